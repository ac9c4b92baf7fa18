//! The parallel scheduler: a schedule in O(n log n), for a project too large for a serial pass.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::problem::Problem;
use crate::model::{JobId, places};

/// All events at one time are seen before a job takes any resource, so their order does not matter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Event {
    time: i64,
    is_end: bool,
    rank: u32,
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

/// The jobs by falling tail. They start in about this order, so memory is read in it too.
struct Ranked {
    jobs: Vec<JobId>,
    lengths: Vec<i64>,
    /// The ranks of each job's successors, and its peak on each resource that it uses.
    successors: Lists<u32>,
    peaks: Lists<(usize, i64)>,
}

struct Lists<T> {
    items: Vec<T>,
    /// Where each list begins, and where the last ends.
    firsts: Vec<usize>,
}

impl<T> Lists<T> {
    fn new(lists: impl Iterator<Item = impl Iterator<Item = T>>) -> Lists<T> {
        let mut items = Vec::new();
        let mut firsts = vec![0];
        for list in lists {
            items.extend(list);
            firsts.push(items.len());
        }
        Lists { items, firsts }
    }

    fn of(&self, rank: u32) -> &[T] {
        &self.items[self.firsts[rank as usize]..self.firsts[rank as usize + 1]]
    }
}

impl Ranked {
    fn new(problem: &Problem) -> Ranked {
        let mut by_tail: Vec<_> = problem.tails.iter().map(|tail| -tail).zip(0..).collect();
        by_tail.sort_unstable();
        let jobs: Vec<JobId> = by_tail.into_iter().map(|entry| entry.1).collect();
        let ranks = places(&jobs);
        let successors =
            |&job: &JobId| problem.order.successors(job).map(|next| ranks[next] as u32);
        let peaks = |&job: &JobId| {
            let by_resource = problem.loads[job].chunk_by(|a, b| a.resource == b.resource);
            by_resource
                .map(|loads| (loads[0].resource, loads.iter().map(|l| l.amount).fold(0, i64::max)))
        };
        Ranked {
            lengths: jobs.iter().map(|&job| problem.lengths[job]).collect(),
            successors: Lists::new(jobs.iter().map(successors)),
            peaks: Lists::new(jobs.iter().map(peaks)),
            jobs,
        }
    }
}

/// Of the jobs whose predecessors have ended, the one with the longest tail starts as soon as its
/// peak demands are free. Time never goes back.
pub fn starts(problem: &Problem) -> Vec<i64> {
    let Ranked { jobs, lengths, successors, peaks } = Ranked::new(problem);
    // A release counts as one more predecessor.
    let mut waiting: Vec<_> =
        jobs.iter().map(|&job| problem.order.incoming(job).len() as u32 + 1).collect();
    let release =
        |(&job, rank): (&JobId, u32)| Event { time: problem.releases[job], is_end: false, rank };
    let mut events =
        Events { releases: jobs.iter().zip(0..).map(release).collect(), ends: BinaryHeap::new() };
    events.releases.sort_unstable_by_key(|&event| Reverse(event));
    let mut ready = BinaryHeap::new();
    let mut free = problem.capacities.clone();
    let mut starts = vec![0; jobs.len()];
    while let Some(Event { time: now, is_end, rank }) = events.pop() {
        let mut start = |rank: u32, events: &mut Events| {
            starts[jobs[rank as usize]] = now;
            events.ends.push(Reverse(Event {
                time: now + lengths[rank as usize],
                is_end: true,
                rank,
            }));
        };
        if is_end {
            peaks.of(rank).iter().for_each(|&(resource, peak)| free[resource] += peak);
        }
        for &next in if is_end { successors.of(rank) } else { std::slice::from_ref(&rank) } {
            waiting[next as usize] -= 1;
            match waiting[next as usize] {
                0 if peaks.of(next).is_empty() => start(next, &mut events),
                0 => ready.push(Reverse(next)),
                _ => {}
            }
        }
        while events.peek().is_none_or(|next| next.time > now)
            && let Some(&Reverse(next)) = ready.peek()
            && peaks.of(next).iter().all(|&(resource, peak)| peak <= free[resource])
        {
            ready.pop();
            peaks.of(next).iter().for_each(|&(resource, peak)| free[resource] -= peak);
            start(next, &mut events);
        }
    }
    starts
}
