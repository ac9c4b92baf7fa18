//! A set of jobs, for the greatest lateness, delivery or makespan on machines (Carlier, 1982).
//!
//! None of the set starts before its least head. Its work then takes at least an even share of the
//! machines that it can use, and its least tail follows the job that ends last. Heads and tails
//! include the chains of arcs before and after a job.

use super::plain::earliest_starts;
use crate::model::{Instance, JobCost, JobId, Value};

pub(super) fn bound(instance: &Instance, set: &[JobId]) -> Result<Value, String> {
    let jobs = instance.jobs();
    let mut is_member = vec![false; jobs.len()];
    let is_new =
        |&job: &JobId| is_member.get_mut(job).is_some_and(|seen| !std::mem::replace(seen, true));
    if set.is_empty() || !set.iter().all(is_new) {
        return Err("the witness must name jobs of the instance, at least one and each once".into());
    }
    let least = |times: Vec<i64>| set.iter().map(|&job| times[job]).fold(i64::MAX, i64::min);
    let work: i64 = set.iter().map(|&job| jobs[job].length).sum();
    let machines = instance.machines().min(set.len()) as i64;
    let shared = (work + machines - 1) / machines;
    let time = least(earliest_starts(instance)) + shared + least(tails(instance));
    Ok(instance.units().makespan_cost(time).into())
}

/// What the objective adds to each job's end at least, by itself or through its successors.
fn tails(instance: &Instance) -> Vec<i64> {
    let jobs = instance.jobs();
    let order = instance.precedence();
    let mut tails = vec![JobCost::NO_TAIL; jobs.len()];
    for job in order.topological_order().into_iter().rev() {
        if let JobCost::Tail { tail, .. } = instance.job_cost(job) {
            let chains = order.successors(job).map(|after| jobs[after].length + tails[after]);
            tails[job] = chains.fold(tail, i64::max);
        }
    }
    tails
}
