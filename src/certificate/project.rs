//! Bounds on a project's makespan: from its work, and from prices that refute a deadline.
//!
//! Both count time in the greatest unit that divides all times, and each resource in the greatest
//! that divides its demands. Rounding all starts down to whole units keeps a schedule feasible.

use std::ops::RangeInclusive;

use ethnum::I256;
use serde::{Deserialize, Serialize};

use super::plain::{earliest_starts, tails};
use crate::model::{Instance, JobId, Stage, Value, gcd};

/// The most stages times periods that a check goes through.
const MOST_WORK: i128 = 1 << 30;

/// A proof that no schedule ends by the deadline (Möhring, Schulz, Stork and Uetz, 2003).
///
/// Let the jobs pay for what they use. A feasible schedule pays at most what all capacity is worth.
/// Add y·(\[a starts at t or later\] − \[b starts at t + p_a or later\]) ≤ 0 for some arcs a → b; then
/// each job alone takes its cheapest start. If even that costs more, there is no such schedule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Refutation {
    pub deadline: u32,
    /// For each resource, the price of each period.
    pub prices: Vec<Vec<u64>>,
    /// (a, b, t, y).
    pub implications: Vec<(JobId, JobId, u32, u64)>,
}

/// A time, and what every start from then on costs more.
type Rise = (i64, i128);

/// The project in those units.
struct Reduced {
    unit: i64,
    /// For each job its earliest start, its length, and the least time after its end.
    jobs: Vec<[i64; 3]>,
    /// For each resource its capacity, and who holds what.
    resources: Vec<(i64, Vec<(JobId, Stage)>)>,
}

impl Reduced {
    fn of(instance: &Instance) -> Reduced {
        let jobs = instance.jobs();
        let held = instance.resources().iter().map(|resource| {
            let stages = resource.demands.iter().enumerate().flat_map(|(job, demand)| {
                demand.stages(jobs[job].length).map(move |stage| (job, stage))
            });
            (resource.capacity, stages.filter(|entry| entry.1.amount > 0).collect::<Vec<_>>())
        });
        let mut resources: Vec<_> = held.collect();
        let stages =
            resources.iter().flat_map(|resource| &resource.1).flat_map(|(_, s)| [s.from, s.to]);
        let unit =
            jobs.iter().flat_map(|job| [job.length, job.release]).chain(stages).fold(0, gcd).max(1);
        for (capacity, stages) in &mut resources {
            let share = stages.iter().map(|entry| entry.1.amount).fold(0, gcd).max(1);
            *capacity /= share;
            for (_, stage) in stages {
                *stage = Stage {
                    from: stage.from / unit,
                    to: stage.to / unit,
                    amount: stage.amount / share,
                };
            }
        }
        let chains = earliest_starts(instance).into_iter().zip(jobs).zip(tails(instance));
        let jobs =
            chains.map(|((head, job), tail)| [head, job.length, tail].map(|time| time / unit));
        Reduced { unit, jobs: jobs.collect(), resources }
    }

    fn cost(&self, instance: &Instance, makespan: i64) -> Value {
        instance.units().makespan_cost(makespan * self.unit).into()
    }
}

/// The critical path; or some time, then the work that cannot begin before it, then its shortest tail.
pub(super) fn work_bound(instance: &Instance) -> Value {
    let project = Reduced::of(instance);
    let mut best = project.jobs.iter().map(|times| times.iter().sum()).fold(0, i64::max);
    for (capacity, stages) in &project.resources {
        let timed = stages.iter().map(|&(job, Stage { from, to, amount })| {
            let [head, length, tail] = project.jobs[job];
            (head + from, i128::from(amount) * i128::from(to - from), length - to + tail)
        });
        let mut timed: Vec<_> = timed.collect();
        timed.sort_unstable();
        let (mut total, mut shortest) = (0, i64::MAX);
        for (begin, work, tail) in timed.into_iter().rev() {
            (total, shortest) = (total + work, shortest.min(tail));
            let time = (total + i128::from(capacity - 1)) / i128::from(*capacity);
            best = best.max(begin + time as i64 + shortest);
        }
    }
    project.cost(instance, best)
}

impl Refutation {
    pub(super) fn bound(&self, instance: &Instance) -> Result<Value, String> {
        let (project, deadline) = (Reduced::of(instance), i64::from(self.deadline));
        let fits = self.prices.len() == project.resources.len()
            && self.prices.iter().all(|prices| prices.len() == self.deadline as usize)
            && project.jobs.iter().all(|times| times.iter().sum::<i64>() <= deadline);
        let size = project.resources.iter().map(|r| r.1.len()).sum::<usize>() + project.jobs.len();
        if !fits || size as i128 * i128::from(deadline) > MOST_WORK {
            return Err("the witness does not price each period of a project".into());
        }
        let sums: Vec<_> = self.prices.iter().map(|prices| running_sums(prices)).collect();
        let (mut worth, mut loads) = (I256::ZERO, vec![Vec::new(); project.jobs.len()]);
        for ((capacity, stages), sums) in project.resources.iter().zip(&sums) {
            worth += I256::from(*capacity) * I256::from(sums[self.deadline as usize]);
            stages.iter().for_each(|&(job, stage)| loads[job].push((stage, &sums[..])));
        }
        let jobs = project.jobs.iter().zip(loads).zip(self.rises(instance, &project)?);
        let bills = jobs.map(|((&[head, length, tail], loads), rises)| {
            cheapest_start(head..=deadline - length - tail, &loads, rises)
        });
        (bills.sum::<I256>() > worth)
            .then(|| project.cost(instance, deadline + 1))
            .ok_or("the witness's prices do not refute its deadline".into())
    }

    /// For each job, what the implications add to the cost of its start.
    fn rises(&self, instance: &Instance, project: &Reduced) -> Result<Vec<Vec<Rise>>, String> {
        let mut rises = vec![Vec::new(); project.jobs.len()];
        for &(a, b, time, price) in &self.implications {
            if a >= rises.len() || instance.precedence().find_arc(a, b).is_none() {
                return Err("the witness prices an arc that is not there".into());
            }
            rises[a].push((i64::from(time), i128::from(price)));
            rises[b].push((i64::from(time) + project.jobs[a][1], -i128::from(price)));
        }
        Ok(rises)
    }
}

/// For each time, the sum of the prices before it.
fn running_sums(prices: &[u64]) -> Vec<i128> {
    let mut sums = vec![0];
    for (time, &price) in prices.iter().enumerate() {
        sums.push(sums[time] + i128::from(price));
    }
    sums
}

/// The least that a job pays. Each of its stages comes with the running sums of its resource.
fn cheapest_start(
    starts: RangeInclusive<i64>,
    loads: &[(Stage, &[i128])],
    mut rises: Vec<Rise>,
) -> I256 {
    rises.sort_unstable_by(|a, b| b.cmp(a));
    let mut risen = I256::ZERO;
    let costs = starts.map(|start| {
        while let Some((_, rise)) = rises.pop_if(|rise| rise.0 <= start) {
            risen += rise;
        }
        let paid = loads.iter().map(|(stage, sums)| {
            let price = sums[(start + stage.to) as usize] - sums[(start + stage.from) as usize];
            I256::from(stage.amount) * I256::from(price)
        });
        risen + paid.sum::<I256>()
    });
    costs.min().unwrap_or_default()
}
