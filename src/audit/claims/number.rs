//! A number as a solver has printed it, digit for digit.

use ethnum::I256;

use crate::model::Value;

/// `digits × 10^exponent`. Digits past the thirty-sixth are dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Number {
    digits: i128,
    exponent: i32,
}

/// Solvers write a number of at least this size for infinity.
const INFINITE: f64 = 1e37;

impl Number {
    /// Reads a value that is known to be JSON, if it is a number.
    pub fn of_json(text: &str) -> Option<Number> {
        let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let (mut digits, mut exponent, mut is_past_point) = (0i128, 0i32, false);
        for (place, byte) in text.bytes().enumerate() {
            match byte {
                b'0'..=b'9' if digits < 10i128.pow(35) => {
                    digits = 10 * digits + i128::from(byte - b'0');
                    exponent -= i32::from(is_past_point);
                }
                b'0'..=b'9' => exponent += i32::from(!is_past_point),
                b'.' => is_past_point = true,
                b'e' | b'E' => {
                    exponent += text[place + 1..].parse::<f64>().ok()?.clamp(-1e4, 1e4) as i32;
                    break;
                }
                _ => return None,
            }
        }
        let exponent = if digits == 0 { 0 } else { exponent };
        Some(Number { digits: sign * digits, exponent })
    }

    pub fn to_f64(self) -> f64 {
        match self.exponent {
            ..0 => self.digits as f64 / 10f64.powi(-self.exponent),
            _ => self.digits as f64 * 10f64.powi(self.exponent),
        }
    }

    /// What its last digit counts.
    pub fn last_place(self) -> f64 {
        10f64.powi(self.exponent)
    }

    pub fn is_infinite(self) -> bool {
        self.to_f64().abs() >= INFINITE
    }

    /// The whole part of this number times `10^decimals`, or the nearest that fits.
    pub fn fixed(self, decimals: u32) -> i128 {
        let power = self.exponent + decimals as i32;
        let factor = 10i128.pow(power.unsigned_abs().min(38));
        if power < 0 { self.digits / factor } else { self.digits.saturating_mul(factor) }
    }

    /// This number times `10^decimals`.
    pub fn value(self, decimals: u32) -> Value {
        match self.exponent + decimals as i32 {
            0.. => Value::ratio(I256::from(self.fixed(decimals)), 1),
            power @ -18..0 => Value::ratio(self.digits, 10i128.pow(power.unsigned_abs())),
            _ => Value::ratio(self.fixed(decimals + 18), 10i128.pow(18)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Units;

    #[test]
    fn numbers_are_read_exactly() {
        let long = format!("0.{}", "3".repeat(60));
        let cases = [
            ("0.1", "10"),
            ("-2.5E-1", "-25"),
            ("123456789012345678901234567", "12345678901234567890123456700"),
            ("1e-400", "0"),
            ("0e999", "0"),
            (&long, "33.333333333333333333"),
        ];
        for (text, hundredfold) in cases {
            let value = Number::of_json(text).unwrap().value(2);
            assert_eq!(Units::default().cost_exact(value), hundredfold);
        }
        assert!(Number::of_json("-1e99999999999").unwrap().is_infinite());
        for other in ["\"1\"", "true", "null", "[1]"] {
            assert_eq!(Number::of_json(other), None);
        }
    }
}
