//! Depth-first branch-and-bound, one node at a time.

use std::sync::Arc;

use super::dominance::DominanceTable;
use super::exchange::{REACH, exchange};
use super::node::{BATCH, Child, Node, Relaxation};
use crate::methods::minsum::context::Context;
use crate::model::{JobId, Schedule};
use crate::numeric::{Cancel, Cancelled};

/// Beyond this many records, a closed node's are folded into its own.
pub const MOST_RECORDS: usize = 1500;

/// What became of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// With this many children to visit, or more if it is a whole batch.
    Branched(usize),
    /// Its transportation bound leaves no room for a cheaper schedule.
    Bounded,
    /// Every job is fixed, at less than the best schedule so far.
    Schedule,
    Exchange {
        with: JobId,
        saving: i128,
    },
    Reached {
        cost: i128,
    },
}

impl Verdict {
    /// What became of nodes, for totals.
    pub const REASONS: [&str; 6] = [
        "branched",
        "its prices rule out every child",
        "closed by its bound",
        "closed by an exchange",
        "reached more cheaply before",
        "a better schedule",
    ];

    /// Its place in [`Verdict::REASONS`].
    fn reason(self) -> usize {
        match self {
            Verdict::Branched(1..) => 0,
            Verdict::Branched(0) => 1,
            Verdict::Bounded => 2,
            Verdict::Exchange { .. } => 3,
            Verdict::Reached { .. } => 4,
            Verdict::Schedule => 5,
        }
    }
}

/// A node that has been visited.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub depth: usize,
    pub last: Option<(JobId, i64)>,
    pub cost: i128,
    pub bound: i128,
    pub verdict: Verdict,
    /// Its place among all visits, from 0.
    pub number: usize,
}

/// A node on the path from the root, with the children that wait.
#[derive(Clone)]
pub struct Frame {
    pub node: Arc<Node>,
    children: Arc<Vec<Child>>,
    visited: usize,
    /// Its record's place.
    pub record: usize,
}

impl Frame {
    pub fn waiting(&self, cutoff: i128) -> &[Child] {
        let waiting = &self.children[self.visited..];
        &waiting[..waiting.partition_point(|child| child.bound <= cutoff)]
    }
}

#[derive(Clone)]
pub struct Search {
    pub relaxation: Arc<Relaxation>,
    pub root: Arc<Node>,
    pub path: Vec<Frame>,
    /// In depth-first order.
    pub records: Arc<Vec<Record>>,
    pub nodes: usize,
    /// How many of all the nodes visited were at each depth, and had each of [`Verdict::REASONS`].
    pub by_depth: Vec<usize>,
    pub by_reason: [usize; Verdict::REASONS.len()],
    dominance: DominanceTable,
}

impl Search {
    pub fn new(relaxation: Relaxation, cancel: Cancel) -> Result<Search, Cancelled> {
        let mut root = relaxation.root();
        relaxation.solve(&mut root, i128::MAX, cancel)?;
        let root = Arc::new(root);
        Ok(Search {
            dominance: DominanceTable::new(relaxation.problem.len()),
            relaxation: Arc::new(relaxation),
            path: Vec::new(),
            records: Arc::default(),
            nodes: 0,
            by_depth: Vec::new(),
            by_reason: Default::default(),
            root,
        })
    }

    /// The least bound of a node that waits; `None` when the search is over.
    pub fn bound(&self, upper: i128) -> Option<i128> {
        let cutoff = self.relaxation.cutoff(upper);
        let waiting = self.path.iter().filter_map(|frame| frame.waiting(cutoff).first());
        if self.nodes == 0 { Some(self.root.bound) } else { waiting.map(|child| child.bound).min() }
    }

    /// Visits the next node, of which there must be one.
    pub fn visit(&mut self, context: &mut Context, cancel: Cancel) -> Result<(), Cancelled> {
        let relaxation = self.relaxation.clone();
        let cutoff = self.relaxation.cutoff(context.upper());
        let parent = self.path.iter().rposition(|frame| !frame.waiting(cutoff).is_empty());
        let depth = parent.map_or(0, |parent| parent + 1);
        let mut node = (*self.root).clone();
        let mut next_batch = None;
        if let Some(frame) = parent.map(|parent| &self.path[parent]) {
            let child = frame.waiting(cutoff)[0];
            node = relaxation.descend(&frame.node, child);
            if frame.visited + 1 == BATCH {
                next_batch = Some(relaxation.children(&frame.node, Some(child), cutoff, cancel)?);
            }
        }
        let (verdict, children) = self.judge(&mut node, depth, cutoff, cancel)?;
        // Nothing can be cancelled from here on.
        self.return_to(depth, next_batch);
        let Node { last, cost, bound, .. } = node;
        Arc::make_mut(&mut self.records).push(Record {
            depth,
            last,
            cost,
            bound,
            verdict,
            number: self.nodes,
        });
        self.nodes += 1;
        self.by_depth.resize(self.by_depth.len().max(depth + 1), 0);
        self.by_depth[depth] += 1;
        self.by_reason[verdict.reason()] += 1;
        if matches!(verdict, Verdict::Branched(_) | Verdict::Bounded) {
            self.dominance.record(&node);
        }
        if verdict == Verdict::Schedule {
            let mut sequence: Vec<_> = self.fixed(&node, depth).map(|(job, _)| job).collect();
            if !relaxation.backwards() {
                sequence.reverse();
            }
            context.offer(sequence);
            // Where costs are rounded, the model's timing of a sequence may miss this one's cost.
            let mut starts = vec![0; relaxation.problem.len()];
            self.fixed(&node, depth)
                .for_each(|(job, end)| starts[job] = end - relaxation.problem.tasks[job].length);
            if let Ok(schedule) = Schedule::from_starts(&context.instance, &starts) {
                context.offer_schedule(&Arc::new(schedule));
            }
        } else if let Verdict::Branched(_) = verdict {
            let node = Arc::new(node);
            let children = Arc::new(children);
            self.path.push(Frame { node, children, visited: 0, record: self.records.len() - 1 });
        }
        Ok(())
    }

    /// The fixed jobs of a node at `depth` with their ends, from the newest on.
    pub fn fixed(&self, node: &Node, depth: usize) -> impl Iterator<Item = (JobId, i64)> {
        node.last
            .into_iter()
            .chain(self.path[..depth].iter().rev().filter_map(|frame| frame.node.last))
    }

    fn judge(
        &self,
        node: &mut Node,
        depth: usize,
        cutoff: i128,
        cancel: Cancel,
    ) -> Result<(Verdict, Vec<Child>), Cancelled> {
        let relaxation = &self.relaxation;
        let newest: Vec<_> = self.fixed(node, depth).take(REACH).collect();
        if let Some((with, saving)) = exchange(&relaxation.problem, &newest, relaxation.backwards())
        {
            return Ok((Verdict::Exchange { with, saving }, Vec::new()));
        } else if let Some(cost) = self.dominance.better(node) {
            return Ok((Verdict::Reached { cost }, Vec::new()));
        }
        relaxation.solve(node, cutoff, cancel)?;
        if node.bound > cutoff {
            return Ok((Verdict::Bounded, Vec::new()));
        } else if node.free.is_clear() {
            return Ok((Verdict::Schedule, Vec::new()));
        }
        let children = relaxation.children(node, None, cutoff, cancel)?;
        Ok((Verdict::Branched(children.len()), children))
    }

    /// Closes the nodes from `depth` down, and counts a child of the one above them as visited.
    fn return_to(&mut self, depth: usize, next_batch: Option<Vec<Child>>) {
        if self.records.len() > MOST_RECORDS {
            let parent = depth.checked_sub(1).map(|parent| self.path[parent].record);
            // Closed children stay without their descendants, until even they are too many.
            let crowded = self.records.len() > 2 * MOST_RECORDS;
            let closed = self.path.get(depth).map_or(self.records.len(), |frame| frame.record + 1);
            let kept = parent.filter(|_| crowded).map_or(closed, |parent| parent + 1);
            Arc::make_mut(&mut self.records).truncate(kept);
        }
        self.path.truncate(depth);
        if let Some(frame) = self.path.last_mut() {
            frame.visited += 1;
            if let Some(children) = next_batch {
                frame.children = Arc::new(children);
                frame.visited = 0;
            }
        }
    }

    /// The memory of one node on the path.
    pub fn frame_bytes(jobs: usize, horizon: usize) -> usize {
        4 * horizon + 9 * jobs + size_of::<Child>() * BATCH
    }

    /// What a checkpoint may come to hold alone.
    pub fn footprint(&self) -> usize {
        let jobs = self.relaxation.problem.len();
        let horizon = self.relaxation.network.horizon;
        let records = size_of::<Record>() * self.records.len();
        self.path.len() * Search::frame_bytes(jobs, horizon) + records + self.dominance.bytes(jobs)
    }
}
