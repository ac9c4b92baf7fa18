//! Between scaled integers and the numbers that the user typed.

use super::Value;

/// How many decimals the user's times and weights have. Inside, both are multiplied up to integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Units {
    pub time_decimals: u32,
    pub weight_decimals: u32,
}

/// What a number of a job measures. All numbers of one unit share a scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Time,
    Weight,
}

impl Units {
    pub fn decimals(self, unit: Unit) -> u32 {
        match unit {
            Unit::Time => self.time_decimals,
            Unit::Weight => self.weight_decimals,
        }
    }

    /// These units, with at least this many decimals for `unit`.
    pub fn with_decimals(mut self, unit: Unit, decimals: u32) -> Units {
        match unit {
            Unit::Time => self.time_decimals = self.time_decimals.max(decimals),
            Unit::Weight => self.weight_decimals = self.weight_decimals.max(decimals),
        }
        self
    }

    /// A scaled number as the user would write it, exactly.
    pub fn text(self, unit: Unit, number: i64) -> String {
        unscaled(number, self.decimals(unit))
    }

    pub(super) fn cost_decimals(self) -> u32 {
        self.time_decimals + self.weight_decimals
    }

    /// The cost of a makespan. It weighs 1, so it prints as the time that it is.
    pub fn makespan_cost(self, time: i64) -> i128 {
        i128::from(time) * 10i128.pow(self.weight_decimals)
    }

    /// A time as the user would write it, exactly.
    pub fn time(self, time: i64) -> String {
        unscaled(time, self.time_decimals)
    }

    /// A weight as the user would write it, exactly.
    pub fn weight(self, weight: i64) -> String {
        unscaled(weight, self.weight_decimals)
    }

    /// A cost for results: integers whole, fractions with at least 12 significant digits.
    pub fn cost(self, cost: impl Into<Value>) -> String {
        let cost = cost.into();
        cost.decimal(self.cost_decimals(), if cost.to_f64().abs() < 1.0 { 18 } else { 12 })
    }

    /// A cost for people: at most two decimals more than the data has.
    pub fn cost_brief(self, cost: impl Into<Value>) -> String {
        cost.into().decimal(self.cost_decimals(), 2)
    }

    /// A cost with every digit, for [`Units::parse_cost`] to read back.
    pub fn cost_exact(self, cost: Value) -> String {
        cost.decimal(self.cost_decimals(), usize::MAX)
    }

    pub fn parse_cost(self, text: &str) -> Option<Value> {
        Value::parse(text, self.cost_decimals())
    }

    /// A cost that a person or another program has written.
    pub fn read_cost(self, text: &str) -> Option<Value> {
        Value::read(text, self.cost_decimals())
    }

    /// A time that a person or another program has written. It need not be whole.
    pub fn read_time(self, text: &str) -> Option<Value> {
        Value::read(text, self.time_decimals)
    }

    pub fn time_exact(self, time: Value) -> String {
        time.decimal(self.time_decimals, usize::MAX)
    }

    /// Reads back what [`Units::time`] wrote.
    pub fn parse_time(self, text: &str) -> Option<i64> {
        Value::parse(text, self.time_decimals)
            .filter(|time| time.is_integer())?
            .ceil()
            .try_into()
            .ok()
    }

    /// A scaled time in the user's units, for drawing.
    pub fn time_f64(self, time: f64) -> f64 {
        time / 10f64.powi(self.time_decimals as i32)
    }

    /// A scaled weight in the user's units, for drawing.
    pub fn weight_f64(self, weight: f64) -> f64 {
        weight / 10f64.powi(self.weight_decimals as i32)
    }

    /// A scaled weight per scaled time in the user's units, for drawing.
    pub fn ratio_f64(self, ratio: f64) -> f64 {
        self.weight_f64(ratio) * 10f64.powi(self.time_decimals as i32)
    }

    /// A cost in the user's units, for drawing.
    pub fn cost_f64(self, cost: impl Into<Value>) -> f64 {
        self.time_f64(self.weight_f64(cost.into().to_f64()))
    }
}

/// `number / 10^decimals` without trailing zeros. Results print millions of these, so it avoids
/// the 256 bits of a [`Value`].
fn unscaled(mut number: i64, mut decimals: u32) -> String {
    while decimals > 0 && number % 10 == 0 {
        (number, decimals) = (number / 10, decimals - 1);
    }
    if decimals == 0 {
        return number.to_string();
    }
    let (size, one, width) = (number.unsigned_abs(), 10u64.pow(decimals), decimals as usize);
    format!("{}{}.{:0width$}", if number < 0 { "-" } else { "" }, size / one, size % one)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_printed_as_its_value_is() {
        for time_decimals in 0..=6 {
            let units = Units { time_decimals, weight_decimals: 0 };
            for time in [0, 1, -1, 50, -1050, 1_000_000, 1_000_001, i64::MAX, i64::MIN] {
                assert_eq!(units.time(time), units.time_exact(i128::from(time).into()));
            }
        }
    }
}
