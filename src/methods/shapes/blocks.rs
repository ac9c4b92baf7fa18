//! Sets of jobs that run one after another.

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
