//! How far a claim may be off: solvers use floating point.

use std::collections::BTreeSet;

use crate::model::{Units, Value};

#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    pub share: f64,
    /// A cost of 1 in scaled units. Below it the tolerance is absolute.
    one: f64,
}

impl Tolerance {
    pub fn new(share: f64, units: Units) -> Tolerance {
        Tolerance { share, one: 1.0 / units.cost_f64(1) }
    }

    fn around(self, size: f64) -> f64 {
        self.share * size.abs().max(self.one)
    }

    /// Whether `high` is above `low` by more than the tolerance.
    pub fn exceeds(self, high: Value, low: Value) -> bool {
        self.exceeds_with(high, low, 0.0, 0.0)
    }

    /// The same for a value that was summed from terms of this size, whose rounding it carries, and
    /// that may be off by `error` besides.
    pub fn exceeds_with(self, high: Value, low: Value, terms: f64, error: f64) -> bool {
        let size = high.to_f64().abs().max(low.to_f64().abs());
        let rounding = terms * self.share.min(1e-14);
        high > low && (high - low).to_f64() > self.around(size) + rounding + error
    }

    /// A sentence to add if two values differ by no more than six printed digits would explain.
    pub fn advice(self, high: Value, low: Value) -> &'static str {
        let is_slight = self.share < 1e-5 && !Tolerance { share: 1e-5, ..self }.exceeds(high, low);
        if is_slight {
            " The difference is slight; if the solver prints few digits, give --tolerance 1e-4."
        } else {
            ""
        }
    }

    pub fn agree(self, a: Value, b: Value) -> bool {
        !self.exceeds(a, b) && !self.exceeds(b, a)
    }

    /// The whole number that a value stands for, if it is off one by rounding alone.
    pub fn snapped(self, value: Value) -> Value {
        let nearest = Value::from((value - Value::ratio(1, 2)).ceil());
        let distance = (value.max(nearest) - value.min(nearest)).to_f64();
        if distance <= self.around(value.to_f64()).min(1e-3) { nearest } else { value }
    }
}

/// The bounds that a solver has claimed, to tell a best so far from a new claim.
#[derive(Default)]
pub struct Earlier(BTreeSet<i64>);

impl Earlier {
    /// Beyond this many, the weakest are forgotten.
    const MOST: usize = 1 << 21;

    /// Sorts as the number does.
    fn key(number: f64) -> i64 {
        let bits = number.abs().to_bits() as i64;
        if number < 0.0 { -bits } else { bits }
    }

    /// The greater `strength` is, the more the bound says.
    pub fn insert(&mut self, strength: f64) {
        self.0.insert(Earlier::key(strength));
        if self.0.len() > Earlier::MOST {
            self.0.pop_first();
        }
    }

    pub fn has(&self, strength: f64, tolerance: Tolerance) -> bool {
        let room = tolerance.around(strength);
        let near = Earlier::key(strength - room)..=Earlier::key(strength + room);
        self.0.range(near).next().is_some()
    }
}
