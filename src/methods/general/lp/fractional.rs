//! The LP's solution: the share of each job that ends at each time.

use std::sync::Arc;

use super::Relaxation;
use super::grid::Grid;
use super::network::Vertex;
use crate::methods::shapes::{Column, Shapes, Spread};
use crate::model::{JobId, Schedule};
use crate::numeric::bundle::Part;

/// The most numbers in the picture of a fractional schedule, and the most for one job.
const MOST_SHARES: usize = 1 << 18;
const MOST_SLICES: usize = 1024;

pub struct Fractional {
    grid: Arc<Grid>,
    /// For each job, by rising time. `None` comes last and stands for being postponed. The shares add
    /// up to 1, and there is one at least.
    pub ends: Vec<Vec<(Option<i64>, f64)>>,
}

impl Fractional {
    pub(super) fn new<'a>(
        relaxation: &Relaxation,
        mixture: impl Iterator<Item = (f64, &'a Part<Arc<[Vertex]>>)>,
    ) -> Fractional {
        let grid = relaxation.grid.clone();
        let mut ends = vec![Vec::new(); grid.problem.len()];
        for (weight, part) in mixture.filter(|&(weight, _)| weight > 1e-9) {
            match part {
                Part::Ceiling(job) => ends[*job].push((None, weight)),
                Part::Plane(path) => {
                    for vertex in path.iter() {
                        let job = vertex.job as usize;
                        let end = grid.ends(job, vertex.end as usize - grid.length(job)).first;
                        ends[job].push((Some(end), weight * grid.problem.machines as f64));
                    }
                }
            }
        }
        for (job, shares) in ends.iter_mut().enumerate() {
            if shares.is_empty() {
                let timed = grid.problem.cheapest(job, relaxation.windows[job]);
                let late = relaxation.postponed[job].and(grid.problem.postponed[job]);
                let timed = timed.filter(|(cost, _)| late.is_none_or(|late| *cost <= late));
                shares.push((timed.map(|(_, end)| end), 1.0));
            }
            shares.sort_by_key(|share| (share.0.is_none(), share.0));
            shares.dedup_by(|next, kept| {
                kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
                next.0 == kept.0
            });
            let total: f64 = shares.iter().map(|share| share.1).sum();
            shares.iter_mut().for_each(|share| share.1 /= total);
        }
        Fractional { grid, ends }
    }

    /// The end by which the share `alpha` of each job has ended.
    pub fn alpha_points(&self, alpha: f64) -> Vec<Option<i64>> {
        let point = |shares: &Vec<(Option<i64>, f64)>| {
            let mut missing = alpha;
            let reached = shares.iter().find(|share| {
                missing -= share.1;
                missing <= 0.0
            });
            reached.unwrap_or(&shares[shares.len() - 1]).0
        };
        self.ends.iter().map(point).collect()
    }

    pub fn schedule(&self, alpha: f64) -> Option<Schedule> {
        self.grid.problem.schedule(&self.alpha_points(alpha))
    }

    pub fn shapes(&self, prices: &[i64]) -> Shapes {
        let problem = &self.grid.problem;
        let units = problem.instance.units();
        let mean = |shares: &Vec<(Option<i64>, f64)>| {
            let timed = || shares.iter().filter_map(|&(end, share)| Some((end? as f64, share)));
            let total: f64 = timed().map(|(_, share)| share).sum();
            let moment: f64 = timed().map(|(end, share)| end * share).sum();
            (total > 0.0).then(|| units.time_f64(moment / total))
        };
        let price = |job| Some(units.cost_f64(self.grid.prices(job..job + 1, prices)));
        let columns = vec![
            Column {
                name: "C",
                meaning: "the mean completion time in the LP",
                values: self.ends.iter().map(mean).collect(),
            },
            Column {
                name: "u",
                meaning: "the price that the job is paid for running",
                values: (0..problem.len()).map(price).collect(),
            },
        ];
        let spread = (problem.horizon > 0).then(|| Spread {
            name: "the LP's fractional schedule",
            horizon: units.time_f64(problem.horizon as f64),
            shares: (0..problem.len()).map(|job| self.running(job)).collect(),
        });
        Shapes { columns, spread, ..Shapes::default() }
    }

    /// How much of a job runs in each slice of the horizon.
    fn running(&self, job: JobId) -> Vec<f32> {
        let problem = &self.grid.problem;
        if problem.length(job) == 0 {
            return Vec::new();
        }
        let slices =
            (MOST_SHARES / problem.len()).clamp(1, MOST_SLICES).min(problem.horizon as usize);
        let mut shares = vec![0.0; slices];
        let place = |time: i64| time as f64 * slices as f64 / problem.horizon as f64;
        for (end, share) in self.ends[job].iter().filter_map(|&(end, share)| Some((end?, share))) {
            let from = place(end - problem.length(job));
            let to = place(end);
            for (slice, sum) in
                shares.iter_mut().enumerate().take(to.ceil() as usize).skip(from as usize)
            {
                *sum += (share * (to.min(slice as f64 + 1.0) - from.max(slice as f64))) as f32;
            }
        }
        shares
    }
}
