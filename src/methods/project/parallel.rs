//! The parallel scheduler: a schedule in O(n log n), for a project too large for a serial pass.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::problem::Problem;
use crate::model::{JobId, places};

/// At equal times, releases come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Event {
    time: i64,
    is_end: bool,
    job: JobId,
}

/// The releases are sorted once, which keeps the heap as small as the set of running jobs.
struct Events {
    /// The next is last.
    releases: Vec<Event>,
    ends: BinaryHeap<Reverse<Event>>,
}

impl Events {
    fn peek(&self) -> Option<Event> {
        self.releases.last().into_iter().chain(self.ends.peek().map(|end| &end.0)).min().copied()
    }

    fn pop(&mut self) -> Option<Event> {
        if self.peek()?.is_end { self.ends.pop().map(|end| end.0) } else { self.releases.pop() }
    }
}

/// Of the jobs whose predecessors have ended, the one with the longest tail starts as soon as its
/// peak demands are free. Time never goes back.
pub fn starts(problem: &Problem) -> Vec<i64> {
    let peaks = |job: usize| {
        let by_resource = problem.loads[job].chunk_by(|a, b| a.resource == b.resource);
        by_resource
            .map(|loads| (loads[0].resource, loads.iter().map(|l| l.amount).fold(0, i64::max)))
    };
    let jobs = 0..problem.len();
    // A release counts as one more predecessor.
    let mut waiting: Vec<_> =
        jobs.clone().map(|j| problem.order.incoming(j).len() as u32 + 1).collect();
    let release = |job: JobId| Event { time: problem.releases[job], is_end: false, job };
    let mut events =
        Events { releases: jobs.clone().map(release).collect(), ends: BinaryHeap::new() };
    events.releases.sort_unstable_by_key(|&event| Reverse(event));
    let mut by_tail: Vec<_> = jobs.map(|job| (Reverse(problem.tails[job]), job)).collect();
    by_tail.sort_unstable();
    let by_tail: Vec<_> = by_tail.into_iter().map(|entry| entry.1).collect();
    let ranks = places(&by_tail);
    let mut ready = BinaryHeap::new();
    let mut free = problem.capacities.clone();
    let mut starts = vec![0; problem.len()];
    while let Some(Event { time: now, is_end, job }) = events.pop() {
        let end =
            |job: JobId| Reverse(Event { time: now + problem.lengths[job], is_end: true, job });
        let successors = problem.order.successors(job).filter(|_| is_end);
        for next in successors.chain((!is_end).then_some(job)) {
            waiting[next] -= 1;
            match waiting[next] {
                0 if problem.loads[next].is_empty() => {
                    starts[next] = now;
                    events.ends.push(end(next));
                }
                0 => ready.push(Reverse(ranks[next] as u32)),
                _ => {}
            }
        }
        if is_end {
            peaks(job).for_each(|(resource, peak)| free[resource] += peak);
        }
        while events.peek().is_none_or(|next| next.time > now)
            && let Some(job) = ready.peek().map(|rank| by_tail[rank.0 as usize])
            && peaks(job).all(|(resource, peak)| peak <= free[resource])
        {
            ready.pop();
            peaks(job).for_each(|(resource, peak)| free[resource] -= peak);
            starts[job] = now;
            events.ends.push(end(job));
        }
    }
    starts
}
