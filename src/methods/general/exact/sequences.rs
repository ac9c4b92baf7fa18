//! Depth-first search over each machine's sequence, for few jobs that may gain by waiting.
//!
//! The machines are filled one after the other, and each sequence gets its cheapest timing. The work
//! does not depend on the horizon. The bound is weak: a job that is left pays its least cost.

use std::sync::Arc;

use crate::methods::general::problem::Problem;
use crate::methods::incumbent::Incumbent;
use crate::model::{Feature, JobId, Schedule, Value, wait_where_it_pays};

const MOST_JOBS: usize = 24;
/// With no more corners than this, the timing of a sequence is exact.
const MOST_CORNERS: usize = 50_000;

#[derive(Clone)]
struct Node {
    /// The jobs of the last machine that has any.
    sequence: Vec<JobId>,
    machines_used: usize,
    /// `None` for the jobs that are left.
    ends: Vec<Option<i64>>,
    /// The machines are alike, so each must take the first job that the earlier ones have left.
    owed: JobId,
    bound: i128,
}

#[derive(Clone)]
pub struct SequenceSearch {
    problem: Arc<Problem>,
    waiting: Vec<Node>,
    pub nodes: usize,
}

impl SequenceSearch {
    /// `None` if the cheapest timing of a sequence is not known: where arcs link machines, or costs are
    /// rounded.
    pub fn new(problem: &Arc<Problem>) -> Option<SequenceSearch> {
        let instance = &problem.instance;
        let costs = || (0..problem.len()).map(|job| instance.job_cost(job));
        let is_linked = problem.machines > 1 && instance.problem().has(Feature::Arcs);
        let is_small = problem.len() <= MOST_JOBS
            && costs().flat_map(|cost| cost.corners()).count() <= MOST_CORNERS;
        if is_linked || !is_small || costs().any(|cost| cost.rounding() > 0) {
            return None;
        }
        let bound = costs().map(|cost| cost.least_from(0)).sum();
        let root = Node {
            sequence: Vec::new(),
            machines_used: 1,
            ends: vec![None; problem.len()],
            owed: 0,
            bound,
        };
        Some(SequenceSearch { problem: problem.clone(), waiting: vec![root], nodes: 0 })
    }

    /// The least bound of a node that waits; `None` when the search is over.
    pub fn bound(&self) -> Option<Value> {
        self.waiting.iter().map(|node| node.bound.into()).min()
    }

    pub fn advance(&mut self, nodes: usize, incumbent: &mut Incumbent) {
        for _ in 0..nodes {
            let Some(node) = self.waiting.pop() else { break };
            self.nodes += 1;
            if incumbent.upper().is_some_and(|upper| upper <= node.bound) {
                continue;
            }
            let start =
                |(job, end): (JobId, &Option<i64>)| Some((*end)? - self.problem.length(job));
            if let Some(starts) =
                node.ends.iter().enumerate().map(start).collect::<Option<Vec<_>>>()
            {
                incumbent.offer(Schedule::from_starts(&self.problem.instance, &starts).ok());
            }
            let mut children = self.children(&node);
            children.sort_by_key(|child| std::cmp::Reverse(child.bound));
            self.waiting.extend(children);
        }
        self.waiting.retain(|node| incumbent.upper().is_none_or(|upper| node.bound < upper));
    }

    fn children(&self, node: &Node) -> Vec<Node> {
        let dag = self.problem.instance.precedence();
        let left = (0..self.problem.len()).filter(|&job| node.ends[job].is_none());
        let ready = left
            .clone()
            .filter(|&job| dag.predecessors(job).all(|before| node.ends[before].is_some()));
        let mut children = Vec::from_iter(ready.filter_map(|job| self.child(node, job)));
        let may_close =
            node.ends[node.owed].is_some() && node.machines_used < self.problem.machines;
        if let Some(owed) = left.min().filter(|_| may_close) {
            let machines_used = node.machines_used + 1;
            children.push(Node { sequence: Vec::new(), machines_used, owed, ..node.clone() });
        }
        children
    }

    /// `None` if a deadline can no longer be met.
    fn child(&self, node: &Node, job: JobId) -> Option<Node> {
        let instance = &self.problem.instance;
        let jobs = instance.jobs();
        let mut child = node.clone();
        child.sequence.push(job);
        let mut ends = vec![0; jobs.len()];
        let mut clock = 0;
        for &job in &child.sequence {
            clock = jobs[job].release.max(clock) + jobs[job].length;
            ends[job] = clock;
        }
        if jobs[job].deadline.is_some_and(|deadline| clock > deadline) {
            return None;
        }
        wait_where_it_pays(instance, &child.sequence, &mut ends);
        child.sequence.iter().for_each(|&job| child.ends[job] = Some(ends[job]));
        let free_from = if node.machines_used == self.problem.machines { clock } else { 0 };
        let least = |job: JobId| {
            let first = jobs[job].release.max(free_from) + jobs[job].length;
            let last = jobs[job].deadline.unwrap_or(i64::MAX);
            match child.ends[job] {
                Some(end) => Some(instance.job_cost(job).at(end)),
                None => (first <= last).then(|| instance.job_cost(job).least_between(first, last)),
            }
        };
        child.bound = node.bound.max((0..jobs.len()).map(least).sum::<Option<i128>>()?);
        Some(child)
    }

    pub fn footprint(&self) -> usize {
        self.waiting.len() * (size_of::<Node>() + 24 * self.problem.len())
    }
}
