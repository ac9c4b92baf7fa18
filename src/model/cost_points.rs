//! Any cost of completion, as points `time:cost`.
//!
//! It is level before the first point, linear between points, and keeps its last slope after the
//! last. Two points at one time are a jump, and the first holds at that time. `0:0 10:0 10:5 20:55`
//! is 0 up to time 10, 10 at time 11, and 5 more for each later unit of time.

use super::{MAX_DECIMALS, MAX_VALUE, Units, Value};

const MILLION: i128 = 10i128.pow(MAX_DECIMALS);

/// `(time, cost)`. Times are scaled like the instance's. Costs are in millionths of the user's unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CostPoints(pub Vec<(i64, i64)>);

/// Why some points are not a cost. It completes "the cost of job 3 ...".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadPoints {
    #[error("has no points")]
    Empty,
    #[error("has points out of order; their times must not fall")]
    OutOfOrder,
    #[error("has three points at one time; a jump takes two")]
    ThreeAtOnce,
    #[error("falls for ever, so no schedule is the best; end it with a level or rising part")]
    FallsForEver,
    #[error("has a time, a cost or a last slope beyond 10^12, after scaling to an integer")]
    TooLarge,
}

impl CostPoints {
    pub(super) fn check(&self, units: Units) -> Result<(), BadPoints> {
        let points = &self.0;
        let is_large = |&(time, cost): &(i64, i64)| {
            i128::from(time).abs() > i128::from(MAX_VALUE)
                || i128::from(cost).abs() > i128::from(MAX_VALUE) * MILLION
        };
        if points.is_empty() {
            return Err(BadPoints::Empty);
        } else if points.iter().any(is_large) {
            return Err(BadPoints::TooLarge);
        } else if !points.is_sorted_by_key(|point| point.0) {
            return Err(BadPoints::OutOfOrder);
        } else if points.array_windows().any(|[a, _, c]| a.0 == c.0) {
            return Err(BadPoints::ThreeAtOnce);
        }
        let (rise, run) = self.last_slope();
        if rise < 0 {
            Err(BadPoints::FallsForEver)
        } else if scaled(rise / run, units) > i128::from(MAX_VALUE) {
            Err(BadPoints::TooLarge)
        } else {
            Ok(())
        }
    }

    /// The rise and the run of each part between two times.
    fn slopes(&self) -> impl DoubleEndedIterator<Item = (i128, i128)> + '_ {
        let differences = self.0.array_windows().map(|&[a, b]| slope(a, b));
        differences.filter(|&(_, run)| run > 0)
    }

    fn last_slope(&self) -> (i128, i128) {
        self.slopes().next_back().unwrap_or((0, 1))
    }

    /// The cost at a whole time, rounded to six decimals and then scaled.
    pub(super) fn at(&self, end: i64, units: Units) -> i128 {
        let (from, (rise, run)) = self.part_before(end);
        let climb = rise * (i128::from(end) - i128::from(from.0));
        scaled(i128::from(from.1) + (2 * climb + run).div_euclid(2 * run), units)
    }

    /// The cost between two whole times, which is not rounded.
    pub(super) fn at_fraction(&self, end: Value, units: Units) -> Value {
        let next = end.ceil() as i64;
        if end.is_integer() {
            return self.at(next, units).into();
        }
        let (from, (rise, run)) = self.part_before(next);
        let millionths = (end - i128::from(from.0).into()).times_ratio(rise, run);
        let millionths = millionths + i128::from(from.1).into();
        millionths.times_ratio(10i128.pow(units.cost_decimals()), MILLION)
    }

    /// A point and the slope of the part that reaches `time` from the left.
    fn part_before(&self, time: i64) -> ((i64, i64), (i128, i128)) {
        let points = &self.0;
        match points.partition_point(|point| point.0 < time) {
            0 => (points[0], (0, 1)),
            next if next == points.len() => (points[next - 1], self.last_slope()),
            next => (points[next - 1], slope(points[next - 1], points[next])),
        }
    }

    /// The time from which it never falls, if it falls at all.
    pub(super) fn falls_until(&self) -> Option<i64> {
        let [a, b] = self.0.array_windows().rfind(|[a, b]| b.1 < a.1)?;
        Some(b.0.max(a.0 + 1))
    }

    pub(super) fn ends_level(&self) -> bool {
        self.last_slope().0 == 0
    }

    /// Whether some cost at a whole time has more than six decimals before it is rounded.
    pub(super) fn is_rounded(&self) -> bool {
        self.slopes().any(|(rise, run)| rise % run != 0)
    }

    /// The decimals that its costs at whole times need.
    pub(super) fn decimals(&self) -> u32 {
        let decimals = |millionths: i128| {
            let fits = |&decimals: &u32| millionths % 10i128.pow(MAX_DECIMALS - decimals) == 0;
            (0..MAX_DECIMALS).find(fits).unwrap_or(MAX_DECIMALS)
        };
        if self.is_rounded() {
            return MAX_DECIMALS;
        }
        let costs = self.0.iter().map(|point| i128::from(point.1));
        let steps = self.slopes().map(|(rise, run)| rise / run);
        costs.chain(steps).map(decimals).max().unwrap_or(0)
    }

    /// Each time and cost as the user would write it.
    pub fn texts(&self, units: Units) -> impl Iterator<Item = (String, String)> + '_ {
        let millionths = Units { time_decimals: MAX_DECIMALS, weight_decimals: 0 };
        self.0.iter().map(move |&(time, cost)| (units.time(time), millionths.time(cost)))
    }

    /// "0:0 10:0 20:50".
    pub fn text(&self, units: Units) -> String {
        Vec::from_iter(self.texts(units).map(|(time, cost)| format!("{time}:{cost}"))).join(" ")
    }
}

fn slope(from: (i64, i64), to: (i64, i64)) -> (i128, i128) {
    (i128::from(to.1) - i128::from(from.1), i128::from(to.0) - i128::from(from.0))
}

/// Millionths in the instance's unit of cost. An instance has the decimals to make this exact.
pub(super) fn scaled(millionths: i128, units: Units) -> i128 {
    match units.cost_decimals().checked_sub(MAX_DECIMALS) {
        Some(more) => millionths * 10i128.pow(more),
        None => millionths / 10i128.pow(MAX_DECIMALS - units.cost_decimals()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(list: &[(i64, i64)]) -> CostPoints {
        CostPoints(list.iter().map(|&(time, cost)| (time, cost * 1_000_000)).collect())
    }

    #[test]
    fn a_cost_is_level_before_its_points_and_keeps_its_last_slope() {
        let cost = points(&[(2, 8), (4, 0), (10, 0), (10, 5), (20, 55)]);
        let costs = [0, 2, 3, 10, 11, 20, 22].map(|end| cost.at(end, Units::default()));
        assert_eq!(costs, [8, 8, 4, 0, 10, 55, 65]);
        assert_eq!(cost.at_fraction(Value::ratio(21, 2), Units::default()), Value::ratio(15, 2));
        assert_eq!((cost.falls_until(), cost.decimals()), (Some(4), 0));
    }

    #[test]
    fn costs_are_rounded_to_six_decimals() {
        let cost = points(&[(0, 0), (3, 2)]);
        let units = Units { time_decimals: 0, weight_decimals: cost.decimals() };
        assert_eq!([1, 2, 3].map(|end| cost.at(end, units)), [666_667, 1_333_333, 2_000_000]);
        assert_eq!(points(&[(0, 0), (4, 1)]).decimals(), 2);
    }

    #[test]
    fn points_that_are_no_cost_are_refused() {
        let check = |list: &[(i64, i64)]| points(list).check(Units::default());
        assert_eq!(check(&[]), Err(BadPoints::Empty));
        assert_eq!(check(&[(5, 0), (4, 0)]), Err(BadPoints::OutOfOrder));
        assert_eq!(check(&[(5, 0), (5, 1), (5, 2)]), Err(BadPoints::ThreeAtOnce));
        assert_eq!(check(&[(0, 5), (9, 0)]), Err(BadPoints::FallsForEver));
        assert_eq!(check(&[(0, 0), (MAX_VALUE + 1, 0)]), Err(BadPoints::TooLarge));
        assert_eq!(check(&[(5, 9), (5, 0)]), Ok(()));
    }
}
