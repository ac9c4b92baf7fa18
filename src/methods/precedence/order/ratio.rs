//! Weight per length, for weights that may be negative or scaled up.

/// A weight over a length. Length zero gives ±∞ by the sign of the weight, and 0/0 counts as 0.
pub type Ratio = crate::numeric::Ratio<i128>;

impl Ratio {
    pub const INFINITE: Ratio = Ratio { weight: 1, length: 0 };

    /// The weight times any length that it will be compared with must fit `i128`.
    pub fn new(weight: impl Into<i128>, length: i64) -> Ratio {
        let weight = weight.into();
        Ratio { weight, length: if weight == 0 { 1 } else { length } }
    }

    pub fn to_f64(self) -> f64 {
        self.weight as f64 / self.length as f64
    }
}
