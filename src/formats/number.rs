//! Decimal numbers, read exactly.

use crate::model::{JobField, MAX_DECIMALS, MAX_VALUE};

/// `digits / 10^decimals`, within the limits, with no more decimals than it needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decimal {
    digits: i64,
    decimals: u32,
}

/// Completes a sentence that begins with the number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadNumber {
    #[error("is not a number; write one such as 3 or 2.5")]
    Malformed,
    #[error("is negative; it must be 0 or more")]
    Negative,
    #[error("has more than {MAX_DECIMALS} decimals, which is the limit; round it")]
    TooFine,
    #[error("is above 10^12 after scaling to an integer, which is the limit; use a larger unit")]
    TooLarge,
}

impl Decimal {
    pub const ZERO: Decimal = Decimal { digits: 0, decimals: 0 };

    /// The number that is stored as `digits` under a scale of `decimals`.
    pub fn unscaled(mut digits: i64, mut decimals: u32) -> Decimal {
        while decimals > 0 && digits % 10 == 0 {
            (digits, decimals) = (digits / 10, decimals - 1);
        }
        Decimal { digits, decimals }
    }

    /// Reads `12`, `+1.50`, `.5` or `2e3`.
    pub fn parse(text: &str) -> Result<Decimal, BadNumber> {
        // Nearly all of a large file's numbers are short and whole.
        if let Ok(whole) = text.parse::<u32>() {
            return Ok(Decimal { digits: whole.into(), decimals: 0 });
        }
        let negative = text.strip_prefix(['-', '−']);
        let text = negative.or(text.strip_prefix('+')).unwrap_or(text);
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| BadNumber::Malformed)?;
        let (whole, part) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = || whole.bytes().chain(part.bytes());
        let count = whole.len() + part.len();
        if count == 0 || !all().all(|byte| byte.is_ascii_digit()) {
            return Err(BadNumber::Malformed);
        }
        let zeros = all().rev().take_while(|&byte| byte == b'0').count();
        let shift = i64::from(exponent) + zeros as i64 - part.len() as i64;
        let append = |sum: i64, byte| sum.saturating_mul(10).saturating_add(i64::from(byte - b'0'));
        let digits = all().take(count - zeros).fold(0, append);
        let digits = digits.saturating_mul(10i64.pow(shift.clamp(0, 18) as u32));
        if digits == 0 {
            Ok(Decimal::ZERO)
        } else if negative.is_some() {
            Err(BadNumber::Negative)
        } else if -shift > i64::from(MAX_DECIMALS) {
            Err(BadNumber::TooFine)
        } else if digits > MAX_VALUE {
            Err(BadNumber::TooLarge)
        } else {
            Ok(Decimal { digits, decimals: (-shift).max(0) as u32 })
        }
    }

    /// The same for a number that may be negative.
    pub fn parse_signed(text: &str) -> Result<Decimal, BadNumber> {
        match Decimal::parse(text) {
            Err(BadNumber::Negative) => Ok(-Decimal::parse(&text[text.ceil_char_boundary(1)..])?),
            other => other,
        }
    }

    /// A value of this field, which may be negative if the field's limits allow.
    pub fn parse_for(field: JobField, text: &str) -> Result<Decimal, BadNumber> {
        match *field.spec().limits.start() {
            ..0 => Decimal::parse_signed(text),
            0.. => Decimal::parse(text),
        }
    }

    pub fn decimals(self) -> u32 {
        self.decimals
    }

    /// This number times `10^decimals`, for at least its own decimals and at most the limit.
    pub fn scaled(self, decimals: u32) -> i64 {
        self.digits * 10i64.pow(decimals - self.decimals)
    }

    /// With at most 13 digits, the shortest text of the nearest `f64` is this number exactly.
    pub fn to_f64(self) -> f64 {
        self.digits as f64 / 10i64.pow(self.decimals) as f64
    }
}

impl std::ops::Neg for Decimal {
    type Output = Decimal;

    fn neg(self) -> Decimal {
        Decimal { digits: -self.digits, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::BadNumber::*;
    use super::*;

    #[test]
    fn numbers_are_exact_or_refused() {
        let cases = [
            ("120", Ok((120, 0))),
            ("+1.50", Ok((15, 1))),
            (".000001", Ok((1, 6))),
            ("2.5E+03", Ok((2500, 0))),
            ("1.000000000000000000e+01", Ok((10, 0))),
            ("-0.0", Ok((0, 0))),
            ("1e12", Ok((MAX_VALUE, 0))),
            ("1000000000001", Err(TooLarge)),
            ("1e999", Err(TooLarge)),
            ("0.30000000000000004", Err(TooFine)),
            ("-2", Err(Negative)),
            ("NaN", Err(Malformed)),
            (".", Err(Malformed)),
            ("1e", Err(Malformed)),
        ];
        for (text, expected) in cases {
            assert_eq!(Decimal::parse(text).map(|n| (n.digits, n.decimals)), expected, "{text}");
        }
    }
}
