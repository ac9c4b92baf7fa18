//! The samples of a run that the chart and the log show, inside a fixed budget.

use std::sync::Arc;

use crate::model::Value;

const MOST_POINTS: usize = 1000;
/// Every step up to this one is sampled; later samples are this share of the run apart.
const FULL_DENSITY: u64 = 400;
/// The samples of each doubling of a run may cost about as much as so many steps.
const SAMPLING_STEPS: u64 = 1 << 18;

/// A run after one of its steps.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub step: u64,
    pub seconds: f64,
    pub lower: Option<Value>,
    pub upper: Option<Value>,
    pub headline: String,
}

/// Points by step. They are dense at the start and grow sparser in proportion, so a chart of any
/// initial part of the run has about the same resolution.
#[derive(Clone, Debug)]
pub struct History {
    points: Arc<Vec<Point>>,
    density: u64,
}

impl History {
    /// `points` must be in order of their steps.
    pub fn new(points: Vec<Point>) -> History {
        History { points: Arc::new(points), density: FULL_DENSITY }
    }

    pub fn points(&self) -> &Arc<Vec<Point>> {
        &self.points
    }

    /// The last step that the run has ever reached.
    pub fn furthest(&self) -> u64 {
        self.points.last().map_or(0, |point| point.step)
    }

    /// The next step to sample, for a method whose bounds cost as much as `cost` of its steps.
    pub fn next_sample(&self, cost: usize) -> u64 {
        let cost = cost.max(1) as u64;
        let furthest = self.furthest();
        let spacing = furthest / self.density.min((SAMPLING_STEPS / cost).max(4));
        // Where a sample is dear, the start gets few, or they would cost far more than its steps.
        let least =
            if cost > SAMPLING_STEPS / 16 { cost.min(furthest.saturating_mul(7)) } else { 1 };
        furthest.saturating_add(spacing.max(least).max(1))
    }

    pub fn has(&self, step: u64) -> bool {
        self.points.binary_search_by_key(&step, |point| point.step).is_ok()
    }

    /// Adds a point for a step that has none.
    pub fn insert(&mut self, mut point: Point) {
        if self.points.len() >= MOST_POINTS {
            self.thin(point.step);
        }
        let points = Arc::make_mut(&mut self.points);
        let place = points.partition_point(|other| other.step < point.step);
        // A replay is timed anew, but time on the chart must not run backwards.
        let earliest = place.checked_sub(1).map_or(0.0, |before| points[before].seconds);
        let latest = points.get(place).map_or(f64::INFINITY, |after| after.seconds);
        point.seconds = point.seconds.max(earliest).min(latest);
        points.insert(place, point);
    }

    /// The history up to and including `step`.
    pub fn until(&self, step: u64) -> History {
        History::new(self.points.iter().take_while(|point| point.step <= step).cloned().collect())
    }

    /// Keeps the last point and those just before `near`, which the user is looking at.
    fn thin(&mut self, near: u64) {
        let furthest = self.furthest();
        let points = Arc::make_mut(&mut self.points);
        while points.len() > MOST_POINTS * 3 / 4 {
            self.density = (self.density * 3 / 4).max(1);
            let mut due = 0;
            points.retain(|point| {
                let sampled = point.step >= due;
                if sampled {
                    due = point.step.saturating_add(point.step / self.density);
                }
                sampled || point.step == furthest || point.step.abs_diff(near) < 60
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_billion_steps_stay_in_budget_and_keep_their_resolution() {
        let point =
            |step| Point { step, seconds: 0.0, lower: None, upper: None, headline: "".into() };
        let mut history = History::new(vec![point(0)]);
        while history.furthest() < 1_000_000_000 {
            history.insert(point(history.next_sample(1)));
            assert!(history.points().len() <= MOST_POINTS);
        }
        assert!((0..20).all(|step| history.has(step)));
        assert!(history.points().windows(2).all(|w| w[1].step - w[0].step <= 1 + w[1].step / 8));
    }
}
