//! Dispatch rules: feasible sequences in O(n log n), by choosing one job after the other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::problem::{Problem, Task};
use crate::model::JobId;
use crate::numeric::Cores;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Of the released jobs, the one with the highest ratio w/p.
    Ratio,
    /// Of the released jobs, the one that is due first.
    DueDate,
    /// The late job of highest ratio w/p, or the one that is due first if none is late.
    LateRatio,
    /// Early jobs by rising e/p, then the others by falling w/p.
    Vee,
}

impl Rule {
    pub const ALL: [Rule; 4] = [Rule::LateRatio, Rule::DueDate, Rule::Ratio, Rule::Vee];

    /// What it takes next, to follow "always take".
    pub fn choice(self) -> &'static str {
        match self {
            Rule::Ratio => "the job of highest ratio w/p",
            Rule::DueDate => "the job that is due first",
            Rule::LateRatio => {
                "the late job of highest ratio w/p, or else the job that is due first"
            }
            Rule::Vee => "the job that loses least by being early, then those of highest ratio w/p",
        }
    }

    /// The time from which a job is ranked by its ratio, and not by its due date.
    fn urgent_from(self, task: &Task) -> i64 {
        match self {
            Rule::Ratio | Rule::Vee => 0,
            Rule::DueDate => i64::MAX,
            Rule::LateRatio => task.due - task.length,
        }
    }

    /// Lower goes first. Floating point only suggests an order here.
    fn rank(self, task: &Task) -> u64 {
        let per = |weight: i64| (task.length as f64 / (weight as f64 + 1e-9)).to_bits();
        let early = self == Rule::Vee && task.early < task.late && task.due > task.earliest_end();
        // The highest bit of a number that is not negative is free.
        if early { !per(task.early) & !(1 << 63) } else { per(task.late) | 1 << 63 }
    }
}

/// The jobs that wait only for their release date. Sorting those without predecessors once is far
/// quicker than taking a million of them through a heap.
struct Unreleased {
    /// The earliest last.
    sorted: Vec<(i64, JobId)>,
    later: BinaryHeap<Reverse<(i64, JobId)>>,
}

impl Unreleased {
    fn next_release(&self) -> Option<i64> {
        let later = self.later.peek().map(|next| &next.0);
        self.sorted.last().into_iter().chain(later).map(|next| next.0).min()
    }

    /// Takes any job that is released by `clock`.
    fn pop(&mut self, clock: i64) -> Option<JobId> {
        let next = self.sorted.pop_if(|next| next.0 <= clock).or_else(|| {
            Some(PeekMut::pop(self.later.peek_mut().filter(|next| next.0.0 <= clock)?).0)
        });
        next.map(|next| next.1)
    }
}

/// Some of the jobs, by a fixed key. All are sorted once, so the heap holds only small numbers.
struct Queue {
    by_key: Vec<u32>,
    places: Vec<u32>,
    heap: BinaryHeap<Reverse<u32>>,
}

impl Queue {
    fn new<K: Ord>(jobs: usize, key: impl Fn(JobId) -> K) -> Queue {
        let mut keyed: Vec<_> = (0..jobs).map(|job| (key(job), job as u32)).collect();
        keyed.sort_unstable();
        let by_key: Vec<_> = keyed.into_iter().map(|entry| entry.1).collect();
        let mut places = vec![0; jobs];
        by_key.iter().zip(0..).for_each(|(&job, place)| places[job as usize] = place);
        Queue { by_key, places, heap: BinaryHeap::new() }
    }

    fn push(&mut self, job: JobId) {
        self.heap.push(Reverse(self.places[job]));
    }

    /// Takes the first job, if it passes the test.
    fn pop_if(&mut self, test: impl Fn(JobId) -> bool) -> Option<JobId> {
        let job = self.by_key[self.heap.peek()?.0 as usize] as JobId;
        test(job).then(|| self.heap.pop()).map(|_| job)
    }
}

/// The sequence of a rule. The machine waits only if no job is available.
pub fn dispatch(problem: &Problem, rule: Rule) -> Vec<JobId> {
    let (tasks, dag) = (&problem.tasks, &problem.dag);
    let mut waiting: Vec<_> = (0..tasks.len()).map(|job| dag.incoming(job).len()).collect();
    let free = (0..tasks.len()).filter(|&job| waiting[job] == 0);
    let mut sorted: Vec<_> = free.map(|job| (tasks[job].release, job)).collect();
    sorted.sort_unstable_by_key(|next| Reverse(next.0));
    let mut unreleased = Unreleased { sorted, later: BinaryHeap::new() };
    let urgent_from = |job: JobId| rule.urgent_from(&tasks[job]);
    let (mut not_urgent, mut urgent) = Cores::all_if(tasks.len() > 20_000).join(
        || Queue::new(tasks.len(), |job| (urgent_from(job), tasks[job].due)),
        || Queue::new(tasks.len(), |job| rule.rank(&tasks[job])),
    );
    let (mut sequence, mut clock) = (Vec::with_capacity(tasks.len()), 0);
    loop {
        while let Some(job) = unreleased.pop(clock) {
            if urgent_from(job) <= clock { urgent.push(job) } else { not_urgent.push(job) }
        }
        while let Some(job) = not_urgent.pop_if(|job| urgent_from(job) <= clock) {
            urgent.push(job);
        }
        let Some(job) = urgent.pop_if(|_| true).or_else(|| not_urgent.pop_if(|_| true)) else {
            let Some(release) = unreleased.next_release() else { return sequence };
            clock = release;
            continue;
        };
        sequence.push(job);
        clock += tasks[job].length;
        for next in dag.successors(job) {
            waiting[next] -= 1;
            if waiting[next] == 0 {
                unreleased.later.push(Reverse((tasks[next].release, next)));
            }
        }
    }
}
