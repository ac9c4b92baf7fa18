//! The units of a timeline: how long a tick is, and into how many parts a cost is divided.
//!
//! Times are divided by their common factor. With z jobs of length zero, a unit of time is more
//! than z ticks and each such job takes one tick: all symbols then have a length, and the time at
//! any tick of a schedule is its number of whole units.

use super::LARGEST;
use crate::methods::minsum::problem::{Problem, Task};
use crate::model::gcd;

/// The most parts into which a unit of cost is divided.
const FINEST: i128 = 1 << 16;
/// Over the horizon, the multiplier of an arc may change a cost by this many highest prices.
pub const TILT: i64 = 4;

/// The sizes of a timeline, which are known before anything is allocated.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// The common factors of the times and of the weights.
    pub(super) time: i64,
    pub(super) weight: i64,
    /// A unit of time is 2^shift ticks.
    pub(super) shift: u32,
    /// The last tick.
    pub ticks: u128,
    /// The parts of a unit of cost; 0 if paths could overflow even with whole units.
    pub parts: i64,
}

/// The task without the parts of its cost function that lie outside the horizon.
pub fn clipped(task: &Task, horizon: i64) -> Task {
    let late = if task.due < horizon { task.late } else { 0 };
    let early = if task.due > 0 { task.early } else { 0 };
    Task { due: if late + early > 0 { task.due } else { 0 }, early, late, ..*task }
}

impl Scale {
    pub fn of(problem: &Problem) -> Scale {
        let tasks = || problem.tasks.iter().map(|task| clipped(task, problem.horizon));
        let time = tasks().flat_map(|t| [t.length, t.release, t.due.abs()]).fold(0, gcd);
        let time = gcd(time, problem.horizon).max(1);
        let weight = tasks().flat_map(|t| [t.early, t.late]).fold(0, gcd).max(1);
        Scale::in_units(problem, time, weight)
    }

    /// With given common factors of the times and of the weights.
    pub fn in_units(problem: &Problem, time: i64, weight: i64) -> Scale {
        let tasks = || problem.tasks.iter();
        let zeros = tasks().filter(|task| task.length == 0).count() as u128;
        let shift = (zeros + 1).next_power_of_two().ilog2();
        let ticks = (((problem.horizon / time) as u128) << shift) + zeros;
        // A path has at most one job a tick, whose cost and price are each within the ceiling.
        // Each of its arcs can add `TILT` times as much to both.
        let shortest = tasks().map(|task| task.length / time).min().unwrap_or(1).max(1);
        let terms = 2 * (ticks as i128 / i128::from(shortest) + problem.len() as i128);
        let degree =
            |job| problem.dag.predecessors(job).count() + problem.dag.successors(job).count();
        let degree = (0..problem.len()).map(degree).max().unwrap_or(0) as i128;
        let terms = terms * (1 + 2 * i128::from(TILT) * degree);
        let ceiling = problem.ceiling / i128::from(time) / i128::from(weight) + 1;
        let parts = (i128::from(LARGEST) / terms / ceiling).min(FINEST) as i64;
        Scale { time, weight, shift, ticks, parts }
    }

    /// Whether the costs are tardiness, with no idle time, no arcs and no job of length zero.
    pub fn is_plain(&self, problem: &Problem) -> bool {
        !problem.has_idle_time() && problem.dag.arc_count() == 0 && self.shift == 0
    }

    /// Every optimal cost is a multiple of this.
    pub(super) fn unit(&self) -> i128 {
        i128::from(self.time) * i128::from(self.weight)
    }
}
