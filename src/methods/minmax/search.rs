//! Carlier's branch-and-bound (1982), one node at a time. It looks for a schedule whose greatest
//! C + q is at most a target.
//!
//! At a node, Schrage's schedule is either the best there, or some job c holds up a set J of jobs
//! with longer tails. Any better schedule runs c before all of J or after all of J. The first
//! raises c's tail and the second its head. Jackson's rule bounds each child. In a long search, edge
//! finding first raises the heads and tails that follow from the target alone.

use std::sync::Arc;

use super::edge_finding::{later_heads, longer_tails};
use super::rules::{JobSet, Rule, critical_path, critical_set, run, sequence};
use super::tasks::{Arcs, Side, Task};
use crate::model::JobId;

/// The first nodes are Carlier's own, so that a small search can be followed by hand.
const PLAIN_NODES: usize = 12;
const MOST_PASSES: usize = 4;

/// A job's place beside a set of this many jobs, with the head or tail that follows from it.
#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub job: JobId,
    pub side: Side,
    pub set_size: usize,
    pub first_of_set: JobId,
    task: Task,
}

#[derive(Clone, Debug)]
struct Waiting {
    decision: Option<Decision>,
    depth: usize,
    bound: i64,
    /// The length of the trail at its parent.
    trail: usize,
}

/// What was found at a node.
#[derive(Clone, Debug)]
pub struct Visit {
    pub decision: Option<Decision>,
    pub depth: usize,
    pub bound: i64,
    /// Schrage's schedule, and its value under the node's heads and tails.
    pub sequence: Vec<JobId>,
    pub value: i64,
    pub set: JobSet,
    /// The job that holds the set up. Without one, the schedule is the best of the node.
    pub blocker: Option<JobId>,
    /// The bounds with the blocker before and after the set.
    pub children: [i64; 2],
    /// How many heads and tails edge finding has raised.
    pub moved: usize,
}

#[derive(Clone)]
pub struct Search {
    tasks: Vec<Task>,
    arcs: Arc<Arcs>,
    /// Each task as it was before a change, to go back to a node's parent.
    trail: Vec<(JobId, Task)>,
    waiting: Vec<Waiting>,
    pub nodes: usize,
}

impl Search {
    pub fn new(mut tasks: Vec<Task>, arcs: Arc<Arcs>) -> Search {
        arcs.propagate(&mut tasks, |_, _| ());
        let bound = critical_set(&tasks, &arcs.ranks).bound();
        let root = Waiting { decision: None, depth: 0, bound, trail: 0 };
        Search { tasks, arcs, trail: Vec::new(), waiting: vec![root], nodes: 0 }
    }

    /// The least bound of a node that may still meet the target; `None` when the search is over.
    pub fn bound(&self, target: i64) -> Option<i64> {
        self.waiting.iter().map(|node| node.bound).filter(|&bound| bound <= target).min()
    }

    /// Visits the next node. A schedule that meets the target lowers it for the node's children.
    pub fn visit(&mut self, target: i64) -> Option<Visit> {
        let node = std::iter::from_fn(|| self.waiting.pop()).find(|node| node.bound <= target)?;
        self.nodes += 1;
        self.go_back(node.trail);
        if let Some(decision) = node.decision {
            self.change(decision.job, decision.task);
        }
        self.propagate();
        let pieces = run(Rule::Schrage, &self.tasks, &self.arcs.ranks);
        let path = critical_path(&self.tasks, &pieces);
        let mut visit = Visit {
            decision: node.decision,
            depth: node.depth,
            bound: node.bound,
            sequence: sequence(&pieces),
            value: path.value,
            set: path.set,
            blocker: path.blocker,
            children: [node.bound; 2],
            moved: 0,
        };
        let target = target.min(visit.value - 1);
        if let Some(blocker) = visit.blocker.filter(|_| node.bound <= target) {
            visit.moved = if self.nodes > PLAIN_NODES { self.tighten(target) } else { 0 };
            self.branch(&mut visit, blocker);
        }
        Some(visit)
    }

    /// Edge finding, as long as it finds something. Returns how many heads and tails it has raised.
    fn tighten(&mut self, target: i64) -> usize {
        let mut raised = 0;
        for _ in 0..MOST_PASSES {
            let Some(heads) = later_heads(&self.tasks, target) else { break };
            heads
                .iter()
                .for_each(|&(job, head)| self.change(job, Task { head, ..self.tasks[job] }));
            let Some(tails) = longer_tails(&self.tasks, target) else { break };
            tails
                .iter()
                .for_each(|&(job, tail)| self.change(job, Task { tail, ..self.tasks[job] }));
            raised += heads.len() + tails.len();
            self.propagate();
            if heads.is_empty() && tails.is_empty() {
                break;
            }
        }
        raised
    }

    /// The child with the lower bound is visited first.
    fn branch(&mut self, visit: &mut Visit, job: JobId) {
        let trail = self.trail.len();
        let mut children = [Side::Before, Side::After].map(|side| {
            let task = visit.set.beside(self.tasks[job], side);
            self.change(job, task);
            self.propagate();
            let bound = critical_set(&self.tasks, &self.arcs.ranks).bound().max(visit.bound);
            self.go_back(trail);
            let decision = Decision {
                job,
                side,
                set_size: visit.set.jobs.len(),
                first_of_set: visit.set.jobs[0],
                task,
            };
            Waiting { decision: Some(decision), depth: visit.depth + 1, bound, trail }
        });
        visit.children = [children[0].bound, children[1].bound];
        children.sort_by_key(|child| std::cmp::Reverse(child.bound));
        self.waiting.extend(children);
    }

    fn change(&mut self, job: JobId, task: Task) {
        if self.tasks[job] != task {
            self.trail.push((job, self.tasks[job]));
            self.tasks[job] = task;
        }
    }

    fn propagate(&mut self) {
        self.arcs.propagate(&mut self.tasks, |job, task| self.trail.push((job, task)));
    }

    fn go_back(&mut self, length: usize) {
        for (job, task) in self.trail.drain(length..).rev() {
            self.tasks[job] = task;
        }
    }

    pub fn footprint(&self) -> usize {
        32 * (self.tasks.len() + self.trail.len()) + size_of::<Waiting>() * self.waiting.len()
    }
}
