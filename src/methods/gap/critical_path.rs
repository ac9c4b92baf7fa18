//! The gap between a project's schedule and its critical path.

use super::{Place, Share, start};
use crate::model::{Instance, JobId, Schedule};

/// A longest chain of arcs, release dates included.
fn critical_path(instance: &Instance) -> Vec<JobId> {
    let jobs = instance.jobs();
    let order = instance.precedence();
    let mut ends = vec![0; jobs.len()];
    let mut binding = vec![None; jobs.len()];
    for job in order.topological_order() {
        let latest = order.predecessors(job).max_by_key(|&before| ends[before]);
        binding[job] = latest.filter(|&before| ends[before] >= jobs[job].release);
        ends[job] =
            binding[job].map_or(jobs[job].release, |before| ends[before]) + jobs[job].length;
    }
    let last = (0..jobs.len()).max_by_key(|&job| ends[job]);
    let mut path: Vec<_> = std::iter::successors(last, |&job| binding[job]).collect();
    path.reverse();
    path
}

/// The waits along the critical path, and after it. They add up to the makespan less its length.
pub fn by_waits(instance: &Instance, schedule: &Schedule) -> Vec<Share> {
    let units = instance.units();
    let share = |job, from: i64, to: i64, what: &str| Share {
        place: Place::Job(job),
        amount: units.makespan_cost(to - from).into(),
        why: format!("{what} from {} to {}", units.time(from), units.time(to)),
    };
    let path = critical_path(instance);
    let mut ready = instance.jobs()[path[0]].release;
    let mut shares = Vec::new();
    for job in path {
        shares.push(share(
            job,
            ready,
            start(instance, schedule, job),
            "on the critical path, waits",
        ));
        ready = schedule.end(job);
    }
    let last = schedule.sequence().iter().copied().max_by_key(|&job| schedule.end(job));
    let after = "ends last; after the critical path, the project goes on";
    shares.extend(last.map(|job| share(job, ready, schedule.end(job), after)));
    shares
}
