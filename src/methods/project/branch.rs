//! Branch and bound on the order of two loads, for a small project whose times are large.
//!
//! A node holds the least distances between the starts of all jobs, and its schedule starts each
//! job as early as those allow. If some loads overflow a resource at one moment of that schedule,
//! then in any feasible one two of them do not overlap, since intervals that overlap in pairs share
//! a moment. So a node branches on whether one of them ends before another begins.
//!
//! The work does not depend on the size of the numbers. A node costs O(n²), and there may be
//! exponentially many. Source: Bartusch, Möhring and Radermacher (1988).

use std::sync::Arc;

use super::problem::{Load, Problem};
use crate::model::JobId;

const MOST_JOBS: usize = 64;
const MOST_LOADS: usize = 1000;
const UNRELATED: i64 = i64::MIN / 4;

/// The job `after` starts at least `lag` later than the job `before`.
#[derive(Clone, Copy)]
pub struct Lag {
    pub before: JobId,
    pub after: JobId,
    pub lag: i64,
}

#[derive(Clone)]
struct Node {
    /// Row by row: how much later than one job another must start. It may be negative.
    distances: Vec<i64>,
    heads: Vec<i64>,
    tails: Vec<i64>,
    /// The latest starts that the deadlines allow.
    latest: Vec<i64>,
    /// No schedule of this node is shorter.
    bound: i64,
    lag: Option<Lag>,
}

impl Node {
    fn with(mut self, Lag { before, after, lag }: Lag) -> Node {
        let n = self.heads.len();
        let onward = self.distances[after * n..][..n].to_vec();
        let head = self.heads[before] + lag;
        let tail = lag + self.tails[after];
        let latest = self.latest[after] - lag;
        for (job, row) in self.distances.chunks_mut(n).enumerate() {
            self.heads[job] = self.heads[job].max(head + onward[job]);
            let reach = row[before];
            if reach > UNRELATED {
                self.tails[job] = self.tails[job].max(reach + tail);
                self.latest[job] = self.latest[job].min(latest - reach);
                let related = row.iter_mut().zip(&onward).filter(|(_, on)| **on > UNRELATED);
                related.for_each(|(distance, on)| *distance = (reach + lag + on).max(*distance));
            }
        }
        Node {
            bound: self.bound.max(head + self.tails[after]),
            lag: Some(Lag { before, after, lag }),
            ..self
        }
    }

    /// The makespan that a lag forces at least, unless it contradicts the others or a deadline.
    fn try_lag(&self, Lag { before, after, lag }: Lag) -> Option<i64> {
        let possible = self.distances[after * self.heads.len() + before] + lag <= 0
            && self.heads[before] + lag <= self.latest[after];
        possible.then(|| self.heads[before] + lag + self.tails[after])
    }
}

/// The nodes that are still open, the next one last.
#[derive(Clone)]
pub struct Tree {
    open: Vec<Arc<Node>>,
    pub nodes: u64,
}

impl Tree {
    pub fn applies(problem: &Problem, memory_limit: u64) -> bool {
        let jobs = problem.len();
        let loads = problem.load_count();
        // Paths of the tree seldom come near ten decisions a load.
        let bytes = 80 * (jobs as u64).pow(2) * loads.min(MOST_LOADS) as u64;
        jobs <= MOST_JOBS && loads <= MOST_LOADS && bytes <= memory_limit
    }

    pub fn new(problem: &Problem, lower: i64) -> Tree {
        let n = problem.len();
        let distances = (0..n * n).map(|cell| if cell % (n + 1) == 0 { 0 } else { UNRELATED });
        let root = Node {
            distances: distances.collect(),
            heads: problem.heads.clone(),
            tails: problem.tails.clone(),
            latest: (0..n).map(|job| problem.latest_start(job, -UNRELATED)).collect(),
            bound: lower,
            lag: None,
        };
        let lags = problem.order.arcs().map(|(before, after)| Lag {
            before,
            after,
            lag: problem.lengths[before],
        });
        Tree { open: vec![Arc::new(Node { lag: None, ..lags.fold(root, Node::with) })], nodes: 0 }
    }

    /// Works on the next node, and returns its schedule if that is feasible and beats `upper`.
    pub fn visit(&mut self, problem: &Problem, upper: i64) -> Option<Vec<i64>> {
        let mut node = Arc::unwrap_or_clone(self.open.pop()?);
        self.nodes += 1;
        let work = problem.work_bound(&node.heads, &node.tails).map_or(0, |bound| bound.0);
        node.bound = node.bound.max(work);
        if node.bound >= upper || !problem.meets_deadlines(&node.heads) {
            return None;
        }
        let ways = |loads: Vec<(JobId, Load)>| {
            let lags = loads.iter().flat_map(|&(before, first)| {
                loads.iter().map(move |&(after, second)| Lag {
                    before,
                    after,
                    lag: first.to - second.from,
                })
            });
            let ways =
                lags.filter_map(|lag| Some((node.try_lag(lag).filter(|&end| end < upper)?, lag)));
            (ways.clone().count(), ways.min_by_key(|way| way.0).map(|way| way.1))
        };
        // The overflow with the fewest ways out goes first, and its most promising way.
        let Some((count, lag)) =
            overflows(problem, &node.heads).map(ways).min_by_key(|ways| ways.0)
        else {
            return Some(node.heads);
        };
        let lag = lag?;
        if count > 1 {
            let not = Lag { before: lag.after, after: lag.before, lag: 1 - lag.lag };
            self.open.push(Arc::new(node.clone().with(not)));
        }
        self.open.push(Arc::new(node.with(lag)));
        None
    }

    /// What all open nodes need at least, if there are any.
    pub fn bound(&self) -> Option<i64> {
        self.open.iter().map(|node| node.bound).min()
    }

    /// The open nodes from the root down, each with its last lag and its bound.
    pub fn open(&self) -> impl Iterator<Item = (Option<Lag>, i64)> {
        self.open.iter().map(|node| (node.lag, node.bound))
    }

    /// Roughly the nanoseconds of a visit.
    pub fn visit_cost(problem: &Problem) -> u64 {
        (300 + 2 * problem.len().pow(2) + problem.load_count() * (50 + 3 * problem.len())) as u64
    }

    pub fn footprint(&self) -> usize {
        self.open.iter().map(|node| 8 * node.distances.len()).sum()
    }
}

/// For each load that begins in an overflow, as few of the loads in use then as overflow.
fn overflows<'a>(
    problem: &'a Problem,
    starts: &'a [i64],
) -> impl Iterator<Item = Vec<(JobId, Load)>> + 'a {
    let mut all: Vec<_> = problem
        .loads
        .iter()
        .enumerate()
        .flat_map(|(job, own)| own.iter().map(move |&load| (job, load)))
        .collect();
    all.sort_by_key(|(job, load)| (load.resource, starts[*job] + load.from));
    let mut running: Vec<(JobId, Load)> = Vec::new();
    all.into_iter().filter_map(move |(job, load)| {
        let now = starts[job] + load.from;
        running.retain(|(job, other)| {
            other.resource == load.resource && starts[*job] + other.to > now
        });
        running.insert(running.partition_point(|other| other.1.amount >= load.amount), (job, load));
        let mut free = problem.capacities[load.resource];
        let last = running.iter().position(|(_, load)| {
            free -= load.amount;
            free < 0
        });
        last.map(|last| running[..=last].to_vec())
    })
}
