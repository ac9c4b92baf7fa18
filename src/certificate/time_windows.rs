//! When a job can start, given that the machines must run all its ancestors before it and all its
//! descendants after it.

use std::ops::RangeInclusive;

use fixedbitset::FixedBitSet;

use super::time_path::start_windows;
use crate::model::{Dag, Instance, JobId, places};

/// The work is quadratic, so with more jobs only the chains of arcs count.
const MOST_JOBS: usize = 2000;

/// A time by which some optimal schedule has ended, and each job's possible starts.
pub fn narrow_windows(instance: &Instance) -> (i64, Vec<RangeInclusive<i64>>) {
    let (horizon, windows) = start_windows(instance);
    let (jobs, dag) = (instance.jobs(), instance.precedence());
    if dag.arc_count() == 0 || jobs.len() > MOST_JOBS || instance.machines() > 1 {
        return (horizon, windows);
    }
    let heads = waits(instance, dag, |job| *windows[job].start());
    let tails = waits(instance, &dag.reversed(), |_| 0);
    let window = |job: JobId| heads[job]..=horizon - tails[job] - jobs[job].length;
    (horizon, (0..jobs.len()).map(window).collect())
}

/// For each job, its `head`, or the end of its ancestors if these run in the order of their heads.
fn waits(instance: &Instance, dag: &Dag, head: impl Fn(JobId) -> i64) -> Vec<i64> {
    // Heads do not fall along an arc, so this order is by head.
    let order = dag.order_by(&head);
    let places = places(&order);
    let mut ancestors = vec![FixedBitSet::new(); order.len()];
    let mut waits = vec![0; order.len()];
    for &job in &order {
        let mut own = FixedBitSet::with_capacity(order.len());
        for before in dag.predecessors(job) {
            if !own.put(places[before]) {
                own.union_with(&ancestors[before]);
            }
        }
        let run = |clock: i64, other: JobId| clock.max(head(other)) + instance.jobs()[other].length;
        waits[job] = own.ones().map(|place| order[place]).fold(0, run).max(head(job));
        ancestors[job] = own;
    }
    waits
}
