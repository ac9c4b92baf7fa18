//! Dispatch rules: feasible sequences in O(n log n), by choosing one job after the other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::problem::{Problem, Task};
use crate::model::JobId;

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

    /// Lower goes first; the last 32 bits are the job. Floating point only suggests an order here.
    fn rank(self, task: &Task, job: JobId) -> u128 {
        let per = |weight: i64| (task.length as f64 / (weight as f64 + 1e-9)).to_bits();
        let early = self == Rule::Vee && task.early < task.late && task.due > task.earliest_end();
        let ratio = if early { !per(task.early) } else { per(task.late) };
        u128::from(!early) << 96 | u128::from(ratio) << 32 | job as u128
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

/// The sequence of a rule. The machine waits only if no job is available.
pub fn dispatch(problem: &Problem, rule: Rule) -> Vec<JobId> {
    let (tasks, dag) = (&problem.tasks, &problem.dag);
    let mut waiting: Vec<_> = (0..tasks.len()).map(|job| dag.incoming(job).len()).collect();
    let free = (0..tasks.len()).filter(|&job| waiting[job] == 0);
    let mut sorted: Vec<_> = free.map(|job| (tasks[job].release, job)).collect();
    sorted.sort_unstable_by_key(|next| Reverse(next.0));
    let mut unreleased = Unreleased { sorted, later: BinaryHeap::new() };
    let (mut not_urgent, mut urgent) = (BinaryHeap::new(), BinaryHeap::new());
    let (mut sequence, mut clock) = (Vec::with_capacity(tasks.len()), 0);
    loop {
        while let Some(job) = unreleased.pop(clock) {
            match rule.urgent_from(&tasks[job]) {
                from if from <= clock => urgent.push(Reverse(rule.rank(&tasks[job], job))),
                from => not_urgent.push(Reverse((from, tasks[job].due, job))),
            }
        }
        while let Some(&Reverse((_, _, job))) = not_urgent.peek().filter(|next| next.0.0 <= clock) {
            not_urgent.pop();
            urgent.push(Reverse(rule.rank(&tasks[job], job)));
        }
        let first = urgent.pop().map(|Reverse(rank)| rank as u32 as JobId);
        let Some(job) = first.or_else(|| not_urgent.pop().map(|next| next.0.2)) else {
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
