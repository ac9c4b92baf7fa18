//! Prices on the jobs, for any sum of costs on one machine (Pan and Shi, 2006).
//!
//! Pay each job its price whenever it runs, and drop the rule that it runs once. Some optimal
//! schedule ends by the horizon; it is a path through time that collects every price once. So the
//! sum of the prices plus the shortest path is a lower bound.

use std::ops::RangeInclusive;

use ethnum::I256;
use serde::{Deserialize, Serialize};

use super::plain::{earliest_starts, tails};

use super::witness::positive_scale;
use crate::model::{Instance, Value};

/// The path's table takes 1 GiB at this many periods.
const LONGEST_HORIZON: i64 = 1 << 25;
const MOST_STARTS: i64 = 1 << 32;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct JobPrices {
    pub scale: i128,
    /// Each job's price, times the scale. That of a job of length zero is not used.
    pub prices: Vec<i128>,
}

pub struct Path {
    /// The cost of the shortest path from each time to the horizon, times the scale.
    pub rest: Vec<I256>,
    pub bound: Value,
}

/// A time by which some optimal schedule on one machine has ended, and each job's possible starts.
pub fn start_windows(instance: &Instance) -> (i64, Vec<RangeInclusive<i64>>) {
    let jobs = instance.jobs();
    let waits = |job| instance.job_cost(job).falls_until().unwrap_or(0);
    let dates = (0..jobs.len()).map(|job| jobs[job].release.max(waits(job)));
    let horizon = dates.fold(0, i64::max) + jobs.iter().map(|job| job.length).sum::<i64>();
    let chains = earliest_starts(instance).into_iter().zip(tails(instance)).zip(jobs);
    (horizon, chains.map(|((head, tail), job)| head..=horizon - tail - job.length).collect())
}

impl JobPrices {
    pub fn relax(&self, instance: &Instance) -> Result<Path, String> {
        let jobs = instance.jobs();
        let scale = positive_scale(self.scale)?;
        if self.prices.len() != jobs.len() {
            return Err("the witness does not have one price for each job on one machine".into());
        }
        let (horizon, windows) = start_windows(instance);
        if horizon > LONGEST_HORIZON.min(MOST_STARTS / jobs.len() as i64) {
            return Err(format!("a horizon of {horizon} periods is too long for job prices"));
        }
        let (timed, instant): (Vec<_>, Vec<_>) = (0..jobs.len()).partition(|&j| jobs[j].length > 0);
        let mut rest = vec![I256::ZERO; horizon as usize + 1];
        for start in (0..horizon).rev() {
            let mut least = rest[start as usize + 1];
            for &job in &timed {
                let end = start + jobs[job].length;
                if windows[job].contains(&start) {
                    let cost = instance.job_cost(job).at(end);
                    let cost = I256::from(cost) * scale - self.prices[job];
                    least = least.min(cost + rest[end as usize]);
                }
            }
            rest[start as usize] = least;
        }
        let paid: I256 = timed.iter().map(|&job| I256::from(self.prices[job])).sum();
        let own = instant
            .iter()
            .map(|&job| Value::from(instance.job_cost(job).least_from(jobs[job].release)));
        Ok(Path { bound: Value::ratio(paid + rest[0], self.scale) + own.sum(), rest })
    }
}
