//! Sets of jobs that run one after another.

use std::ops::Range;

use crate::model::{Instance, JobId, Objective, Schedule, Value};

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// In input order.
    pub jobs: Vec<JobId>,
    /// ρ = w(J)/p(J); infinite for length zero.
    pub ratio: f64,
    /// Whether the method is done with deciding which jobs are in it.
    pub settled: bool,
    /// Its part of the bounds, waiting for the earlier blocks included.
    pub lower: Option<Value>,
    pub upper: Option<Value>,
}

/// What each block costs if the blocks run in turn, each in the order of `schedule`. `None` where
/// that does not fix the cost: with release dates, or another objective than Σ wC.
pub fn block_costs(
    instance: &Instance,
    schedule: &Schedule,
    blocks: &[Block],
) -> Option<Vec<Value>> {
    let is_linear = matches!(instance.objective(), Objective::Completion | Objective::Flow);
    if !is_linear || instance.has_release_dates() {
        return None;
    }
    let mut clock = 0;
    let cost = |block: &Block| {
        let jobs = block.jobs.iter().map(|&job| (schedule.end(job), &instance.jobs()[job]));
        let mut jobs: Vec<_> = jobs.map(|(end, job)| (end, -job.length, job.weight)).collect();
        // Of the jobs that end at one time, that with a length runs first.
        jobs.sort_unstable();
        let costs = jobs.into_iter().map(|(_, minus_length, weight)| {
            clock -= minus_length;
            i128::from(weight) * i128::from(clock)
        });
        Value::from(costs.sum::<i128>())
    };
    Some(blocks.iter().map(cost).collect())
}

/// A value of λ at which the initial set of greatest w − λ·p grows.
#[derive(Clone, Debug, PartialEq)]
pub struct Breakpoint {
    /// The ratio of the blocks that join; infinite if they take no time.
    pub lambda: f64,
    pub blocks: Range<usize>,
    /// The size, weight and length of the set with them.
    pub jobs: usize,
    pub weight: f64,
    pub length: f64,
}

/// The breakpoints from the highest down, for `blocks` that refine Sidney's. Pooling neighbours
/// whose ratio does not fall gives the reduced blocks back.
pub fn breakpoints(instance: &Instance, blocks: &[Block]) -> Vec<Breakpoint> {
    // For each pool, its last block's number from 1, and the sums up to there.
    let mut hull = vec![(0, 0, 0i128, 0i128)];
    for (index, block) in blocks.iter().enumerate() {
        let (_, mut jobs, mut weight, mut length) = hull[hull.len() - 1];
        for job in block.jobs.iter().map(|&job| &instance.jobs()[job]) {
            jobs += 1;
            weight += i128::from(job.weight);
            length += i128::from(job.length);
        }
        while let [.., a, b] = hull[..]
            && (b.2 - a.2) * (length - b.3) <= (weight - b.2) * (b.3 - a.3)
        {
            hull.pop();
        }
        hull.push((index + 1, jobs, weight, length));
    }
    let units = instance.units();
    let weight = |weight: i128| units.weight_f64(weight as f64);
    let time = |time: i128| units.time_f64(time as f64);
    let pools = hull.iter().zip(&hull[1..]);
    let breakpoints = pools.map(|(a, b)| Breakpoint {
        lambda: if a.2 == b.2 { 0.0 } else { weight(b.2 - a.2) / time(b.3 - a.3) },
        blocks: a.0..b.0,
        jobs: b.1,
        weight: weight(b.2),
        length: time(b.3),
    });
    breakpoints.collect()
}
