//! How the floating-point engines see costs.

use super::network::{Lane, Network};
use crate::methods::minsum::problem::{Problem, Task};

#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// The cost that they see as 1.
    pub unit: f64,
    cap: f64,
}

impl Scale {
    /// An arc that costs far more than a whole schedule carries next to nothing at any such cost,
    /// and its true cost would drown the digits of the others.
    pub fn new(problem: &Problem, network: &Network, upper: i128) -> Scale {
        if problem.other_costs.is_some() {
            let unit = (problem.ceiling / problem.len() as i128).max(1) as f64;
            return Scale { unit, cap: f64::INFINITY };
        }
        let cap = 1e5 * (upper - network.constant).max(1) as f64;
        let ends = |lane: &Lane| lane.cost(lane.starts.start).max(lane.cost(lane.starts.end - 1));
        let dearest = network.job_lanes().iter().map(ends).max().unwrap_or(0);
        Scale { unit: (dearest.max(1) as f64).min(cap), cap }
    }

    /// The costs of a lane's arcs.
    pub fn costs(self, lane: &Lane) -> impl Iterator<Item = f64> {
        let Task { due, early, late, .. } = lane.task;
        lane.ends().map(move |end| {
            if lane.other_cost.is_some() {
                return lane.cost(end - lane.length) as f64 / self.unit;
            }
            let weight = if (end as i64) < due { -early } else { late };
            (weight as f64 * (end as i64 - due) as f64).min(self.cap) / self.unit
        })
    }
}
