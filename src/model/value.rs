//! The number type of every bound.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub};

use ethnum::I256;

const DIGITS: usize = 18;
const ONE: u64 = 10u64.pow(DIGITS as u32);

/// A cost in scaled units, with 18 decimals. Division rounds down and sums are exact, so a lower
/// bound stays one. Exact rationals would not do: over a thousand blocks their denominators run to
/// thousands of digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value {
    whole: i128,
    part: u64,
}

impl Value {
    pub const ZERO: Value = Value { whole: 0, part: 0 };

    /// `numerator / denominator`, rounded down. The denominator is positive.
    pub fn ratio(numerator: impl Into<I256>, denominator: i128) -> Value {
        let (whole, rest) = numerator.into().div_rem_euclid(I256::from(denominator));
        let part = rest * I256::from(ONE) / I256::from(denominator);
        // No cost comes near this range, so only a uselessly low bound is ever clamped, and to a
        // number that is still below zero.
        let reach = I256::from(i128::MAX / 4);
        Value { whole: whole.clamp(-reach, reach).as_i128(), part: part.as_u64() }
    }

    /// The least integer that is not below this value. Costs are integers, so it is a bound too.
    pub fn ceil(self) -> i128 {
        self.whole + i128::from(self.part > 0)
    }

    pub fn times(self, factor: i64) -> Value {
        Value::ratio(self.to_fixed() * I256::from(factor), ONE.into())
    }

    /// This times `numerator / denominator`, rounded down. Both fit in 64 bits or little more.
    pub(super) fn times_ratio(self, numerator: i128, denominator: i128) -> Value {
        let fixed = (self.to_fixed() * I256::from(numerator)).div_euclid(denominator.into());
        Value::ratio(fixed, ONE.into())
    }

    pub fn is_integer(self) -> bool {
        self.part == 0
    }

    pub fn to_f64(self) -> f64 {
        self.whole as f64 + self.part as f64 / ONE as f64
    }

    fn to_fixed(self) -> I256 {
        I256::from(self.whole) * I256::from(ONE) + I256::from(self.part)
    }

    /// Decimal text of this value divided by `10^shift`, rounded to `keep` decimals of the
    /// unshifted value, without trailing zeros.
    ///
    /// Rounding to the nearest never passes an integer, and the optimum is one: a lower bound is
    /// still valid as printed.
    pub(super) fn decimal(self, shift: u32, keep: usize) -> String {
        let keep = keep.min(DIGITS);
        let grain = I256::from(10u64.pow((DIGITS - keep) as u32));
        let rounded = (self.to_fixed() + grain / 2).div_euclid(grain);
        let places = keep + shift as usize;
        let digits = format!("{:0>width$}", rounded.unsigned_abs().to_string(), width = places + 1);
        let (whole, part) = digits.split_at(digits.len() - places);
        let part = part.trim_end_matches('0');
        let sign = if rounded < 0 { "-" } else { "" };
        let point = if part.is_empty() { "" } else { "." };
        format!("{sign}{whole}{point}{part}")
    }

    /// The inverse of [`Value::decimal`] with all decimals kept.
    pub(super) fn parse(text: &str, shift: u32) -> Option<Value> {
        let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let (whole, part) = text.split_once('.').unwrap_or((text, ""));
        let places = DIGITS + shift as usize;
        let digits = whole.bytes().chain(part.bytes()).all(|b| b.is_ascii_digit());
        if !digits || whole.is_empty() || whole.len() + shift as usize > 38 || part.len() > places {
            return None;
        }
        let fixed: I256 = format!("{whole}{part:0<places$}").parse().ok()?;
        Some(Value::ratio(fixed * sign, i128::from(ONE)))
    }

    /// A number as people and other programs write it: `-2.5`, `1e3` or `17/7`, times `10^shift`.
    /// Digits past the eighteenth decimal are dropped.
    pub(super) fn read(text: &str, shift: u32) -> Option<Value> {
        if let Some((top, bottom)) = text.split_once('/') {
            let bottom = bottom.trim().parse::<u64>().ok().filter(|&bottom| bottom > 0)?;
            let top = Value::read(top, shift)?.to_fixed();
            return Some(Value::ratio(top, i128::from(bottom) * i128::from(ONE)));
        }
        let text = text.trim();
        let (sign, text) =
            text.strip_prefix('-').map_or((1, text.trim_start_matches('+')), |rest| (-1, rest));
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, part) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{whole}{part}");
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let digits = digits.trim_start_matches('0');
        let places = i64::from(exponent.parse::<i32>().ok()?) + i64::from(shift) + DIGITS as i64;
        let length = (digits.len() as i64 - part.len() as i64 + places).max(0) as usize;
        if digits.is_empty() || length > 37 + DIGITS {
            return digits.is_empty().then_some(Value::ZERO);
        }
        let fixed: I256 = format!("0{digits:0<length$.length$}").parse().ok()?;
        Some(Value::ratio(fixed * sign, ONE.into()))
    }
}

impl From<i128> for Value {
    fn from(whole: i128) -> Value {
        Value { whole, part: 0 }
    }
}

impl Add for Value {
    type Output = Value;
    fn add(self, other: Value) -> Value {
        let part = self.part + other.part;
        Value { whole: self.whole + other.whole + i128::from(part >= ONE), part: part % ONE }
    }
}

impl AddAssign for Value {
    fn add_assign(&mut self, other: Value) {
        *self = *self + other;
    }
}

impl Sub for Value {
    type Output = Value;
    fn sub(self, other: Value) -> Value {
        let part = self.part + ONE - other.part;
        Value { whole: self.whole - other.whole - i128::from(part < ONE), part: part % ONE }
    }
}

impl Sum for Value {
    fn sum<I: Iterator<Item = Value>>(values: I) -> Value {
        values.fold(Value::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_rounds_down_on_both_sides_of_zero() {
        assert_eq!(Value::ratio(2, 3).decimal(0, 18), "0.666666666666666666");
        assert_eq!(Value::ratio(-2, 3).decimal(0, 18), "-0.666666666666666667");
        let sum = Value::ratio(1, 3) + Value::ratio(2, 3);
        assert!(sum < Value::from(1));
        assert_eq!((sum.ceil(), sum.decimal(0, 12).as_str()), (1, "1"));
        assert_eq!(sum - Value::ratio(2, 3), Value::ratio(1, 3));
    }

    #[test]
    fn numbers_are_read_as_others_write_them() {
        let cases = [("17/7", "2.4286"), ("1.53e3", "1530"), ("+.5", "0.5"), ("-25E-1", "-2.5")];
        for (text, value) in cases.into_iter().chain([("0e99", "0"), ("7e-99", "0")]) {
            assert_eq!(Value::read(text, 2).unwrap().decimal(2, 2), value);
        }
        for bad in ["", "1/0", "1/2/3", "inf", "1e99", "1,5", "e5"] {
            assert_eq!(Value::read(bad, 0), None, "{bad}");
        }
    }

    #[test]
    fn text_round_trips() {
        let huge = Value::from(4 * 10i128.pow(36));
        for value in [Value::ZERO, Value::ratio(-7, 3), Value::ratio(10687, 7), huge] {
            for shift in [0, 1, 12] {
                assert_eq!(Value::parse(&value.decimal(shift, 18), shift), Some(value));
            }
        }
        for bad in ["", "-", "1e3", "1.2.3", "--1", &"9".repeat(60)] {
            assert_eq!(Value::parse(bad, 0), None, "{bad}");
        }
    }
}
