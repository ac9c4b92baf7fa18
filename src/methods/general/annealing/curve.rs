//! A job as the local search sees it: in floating point, with a steep penalty past its deadline.

use crate::methods::general::problem::Problem;
use crate::model::{DueCost, JobCost, JobId};

/// From `after` on, the cost is `cost` and rises by `slope` for each unit of time.
#[derive(Clone, Copy)]
struct Part {
    after: i64,
    cost: f64,
    slope: f64,
}

pub struct Curve {
    pub length: i64,
    pub release: i64,
    /// The end from which the job is postponed, and takes no machine.
    pub postponed_from: i64,
    /// The end at which it is cheapest.
    pub best_end: i64,
    deadline: i64,
    last: Part,
    /// The other parts, from the latest to the first, which holds for all earlier times.
    earlier: Vec<Part>,
}

impl Curve {
    /// Under a greatest lateness or a makespan, a job costs the time by which it passes `target`.
    pub fn new(problem: &Problem, job: JobId, target: i64) -> Curve {
        let data = &problem.instance.jobs()[job];
        let cost = match problem.instance.job_cost(job) {
            JobCost::Tail { tail, .. } => {
                JobCost::Due(DueCost { due: target - tail, early: 0, late: 1 })
            }
            cost => cost,
        };
        let mut times = Vec::from_iter(cost.corners().filter(|&time| time > 0).chain([0]));
        times.sort_unstable_by(|a, b| b.cmp(a));
        times.dedup();
        let part = |from: i64, to: i64| {
            let slope = (cost.at(to) - cost.at(from)) as f64 / (to - from) as f64;
            Part { after: from, cost: cost.at(from) as f64, slope }
        };
        let window = problem.windows[job];
        Curve {
            length: data.length,
            release: data.release,
            postponed_from: problem.postponed[job].and(cost.level_from()).unwrap_or(i64::MAX),
            best_end: problem.cheapest(job, window).map_or(0, |cheapest| cheapest.1),
            deadline: data.deadline.unwrap_or(i64::MAX),
            last: part(times[0], times[0] + (1 << 20)),
            earlier: times.array_windows().map(|&[to, from]| part(from, to)).collect(),
        }
    }

    /// `penalty` is the cost of each unit of time past the deadline.
    #[inline]
    pub fn at(&self, end: i64, penalty: f64) -> f64 {
        let part = match end >= self.last.after {
            true => &self.last,
            false => self.earlier.iter().find(|part| end >= part.after).unwrap_or(&self.last),
        };
        let cost = part.cost + part.slope * (end - part.after) as f64;
        if end > self.deadline { cost + penalty * (end - self.deadline) as f64 } else { cost }
    }
}
