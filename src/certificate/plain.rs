//! The bounds that need no numbers from a witness.

use std::collections::BinaryHeap;

use ethnum::I256;

use super::arcs::by_falling_ratio;

use crate::model::{Instance, Job, Value};

/// When each job can start at the earliest, by its release date and its chains of predecessors.
pub(super) fn earliest_starts(instance: &Instance) -> Vec<i64> {
    let (jobs, order) = (instance.jobs(), instance.precedence());
    let mut starts = vec![0; jobs.len()];
    for job in order.topological_order() {
        let ends = order.predecessors(job).map(|before| starts[before] + jobs[before].length);
        starts[job] = ends.fold(jobs[job].release, i64::max);
    }
    starts
}

/// The longest chain of work that must follow each job.
pub(super) fn tails(instance: &Instance) -> Vec<i64> {
    let (jobs, order) = (instance.jobs(), instance.precedence());
    let mut tails = vec![0; jobs.len()];
    for job in order.topological_order().into_iter().rev() {
        let chains = order.successors(job).map(|after| jobs[after].length + tails[after]);
        tails[job] = chains.fold(0, i64::max);
    }
    tails
}

pub(super) fn alone(instance: &Instance) -> Value {
    let least = |(job, start): (usize, i64)| {
        instance.job_cost(job).least_from(start + instance.jobs()[job].length)
    };
    instance.total(earliest_starts(instance).into_iter().enumerate().map(least)).into()
}

/// A job that runs in one piece ends p/2 after its mean busy time, and the weighted sum of those
/// times is least if the released job of highest ratio always runs (Goemans, 1997).
pub(super) fn mean_busy_times(jobs: &[Job]) -> Value {
    let key = |job: &Job| (I256::from(job.weight), job.length);
    let mut ranked: Vec<_> = jobs.iter().filter(|job| job.length > 0).collect();
    ranked.sort_by(|a, b| by_falling_ratio(key(b), key(a)));
    let mut coming: Vec<_> = ranked.iter().map(|job| job.release).zip(0..).collect();
    coming.sort_unstable_by(|a, b| b.cmp(a));
    let mut left: Vec<_> = ranked.iter().map(|job| job.length).collect();
    // Twice the integral of time over each job's pieces.
    let mut moments = vec![0i128; ranked.len()];
    let (mut waiting, mut clock) = (BinaryHeap::<usize>::new(), 0);
    while !(waiting.is_empty() && coming.is_empty()) {
        while let Some((_, rank)) = coming.pop_if(|next| next.0 <= clock) {
            waiting.push(rank);
        }
        let mut until = coming.last().map_or(i64::MAX, |next| next.0);
        if let Some(rank) = waiting.pop() {
            until = until.min(clock + left[rank]);
            moments[rank] += i128::from(until).pow(2) - i128::from(clock).pow(2);
            left[rank] -= until - clock;
            waiting.extend((left[rank] > 0).then_some(rank));
        }
        clock = until;
    }
    let timed = ranked.iter().zip(moments).map(|(job, moment)| {
        let length = i128::from(job.length);
        Value::ratio(I256::from(job.weight) * I256::from(moment + length * length), 2 * length)
    });
    let instant = jobs.iter().filter(|job| job.length == 0);
    timed
        .chain(instant.map(|job| Value::from(i128::from(job.weight) * i128::from(job.release))))
        .sum()
}
