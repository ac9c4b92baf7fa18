//! Another solver's history of bounds, as read from a file.

use std::collections::HashSet;
use std::sync::Arc;

use crate::session::run::history::Point;

use crate::model::{Instance, Units, Value};

/// Another program may have rounded its values by this share.
pub const ROUNDING: f64 = 1e-6;

/// A history from a file, to be drawn beside the runs.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    pub name: String,
    /// Costs are as in the file, not scaled.
    pub points: Arc<Vec<Point>>,
    /// The version of the instance that it bounds. A file with several need not say.
    pub instance: Option<Arc<Instance>>,
}

impl Trace {
    /// Keeps few enough points to draw and to save: the first ones, an even sample, the last, and
    /// that of the step `special`. Those that improve a bound are kept too, or a sample of them if
    /// they are very many, since the first to contradict a later run is one of them.
    pub fn thinned(
        name: String,
        points: &[Point],
        special: Option<u64>,
        instance: &Arc<Instance>,
    ) -> Trace {
        const DENSE: usize = 1000;
        const MOST_IMPROVEMENTS: usize = 10_000;
        let (stride, best) = (points.len().div_ceil(DENSE), extremes(points));
        let improving = improving_steps(points);
        let sample = improving.iter().step_by(improving.len().div_ceil(MOST_IMPROVEMENTS).max(1));
        let best = best.iter().flatten().map(|best| best.1);
        let steps: HashSet<_> = sample.copied().chain(best).chain(special).collect();
        let kept = points.iter().enumerate().filter(|&(place, point)| {
            place < DENSE
                || place % stride == 0
                || place + 1 == points.len()
                || steps.contains(&point.step)
        });
        let points = Arc::new(kept.map(|(_, point)| point.clone()).collect());
        Trace { name, points, instance: Some(instance.clone()) }
    }

    /// Its greatest lower bound and its least upper bound, in the scale of these units.
    pub fn bounds(&self, units: Units) -> [Option<Value>; 2] {
        let scaled = |(value, _)| units.read_cost(&Units::default().cost_exact(value));
        extremes(&self.points).map(|best| best.and_then(scaled))
    }
}

/// The greatest lower bound and the least upper bound, each with its first step.
fn extremes(points: &[Point]) -> [Option<(Value, u64)>; 2] {
    let lowers = points.iter().filter_map(|point| Some((point.lower?, point.step)));
    let uppers = points.iter().filter_map(|point| Some((point.upper?, point.step)));
    [lowers.rev().max_by_key(|entry| entry.0), uppers.min()]
}

fn improving_steps(points: &[Point]) -> Vec<u64> {
    let mut best = (None, None);
    let improves = |point: &&Point| {
        let new = (best.0.max(point.lower), best.1.max(point.upper.map(std::cmp::Reverse)));
        std::mem::replace(&mut best, new) != new
    };
    points.iter().filter(improves).map(|point| point.step).collect()
}
