//! Depth-first search over the lists of list schedules. Its work does not depend on the horizon.
//!
//! If no job gains by waiting, some list gives an optimal schedule. A node is the start of a list. It
//! is closed by a bound, or by an earlier node with the same jobs that cost no more and freed every
//! machine and job no later. A job is not tried next if another would fit before it.

use std::collections::HashMap;
use std::sync::Arc;

use crate::methods::general::lp::Relaxation;
use crate::methods::general::lp::grid::Grid;
use crate::methods::general::problem::Problem;
use crate::methods::incumbent::Incumbent;
use crate::methods::minmax::tasks::{Task, propagated};
use crate::model::{JobId, Value};

/// A set of jobs is one word.
pub const MOST_JOBS: usize = 64;

/// The LP's prices, which bound what the jobs that are left will cost.
struct Prices {
    grid: Arc<Grid>,
    jobs: Vec<i64>,
    rests: Vec<i64>,
}

struct Shared {
    problem: Arc<Problem>,
    tasks: Vec<Task>,
    predecessors: Vec<u64>,
    prices: Option<Prices>,
}

#[derive(Clone)]
struct Node {
    list: Vec<JobId>,
    done: u64,
    /// When each machine is free, in order; then, with arcs, when each job that is left is ready.
    times: Vec<i64>,
    /// `None` for the greatest of no costs.
    cost: Option<i128>,
    bound: Value,
}

type CostAndTimes = (Option<i128>, Box<[i64]>);

#[derive(Clone)]
pub struct ListSearch {
    shared: Arc<Shared>,
    waiting: Vec<Node>,
    /// The nodes that have been visited, by their jobs.
    seen: HashMap<u64, Vec<CostAndTimes>>,
    bytes: usize,
    most_bytes: usize,
    pub nodes: usize,
}

impl ListSearch {
    /// The relaxation's network must not have been pruned.
    pub fn new(
        problem: &Arc<Problem>,
        relaxation: Option<&Relaxation>,
        lower: Value,
        most_bytes: usize,
    ) -> ListSearch {
        let dag = problem.instance.precedence();
        let predecessors =
            (0..problem.len()).map(|job| dag.predecessors(job).map(|before| 1 << before).sum());
        let prices = relaxation.map(|lp| Prices {
            grid: lp.grid.clone(),
            jobs: lp.prices.clone(),
            rests: lp.rests(),
        });
        let tasks = propagated(&problem.instance).0;
        let shared = Shared {
            problem: problem.clone(),
            tasks,
            predecessors: predecessors.collect(),
            prices,
        };
        let width = problem.machines
            + if dag.arc_count() > 0 && problem.machines > 1 { problem.len() } else { 0 };
        let root =
            Node { list: Vec::new(), done: 0, times: vec![0; width], cost: None, bound: lower };
        ListSearch {
            shared: Arc::new(shared),
            waiting: vec![root],
            seen: HashMap::new(),
            bytes: 0,
            most_bytes,
            nodes: 0,
        }
    }

    /// The least bound of a node that waits; `None` when the search is over.
    pub fn bound(&self) -> Option<Value> {
        self.waiting.iter().map(|node| node.bound).min()
    }

    pub fn advance(&mut self, nodes: usize, incumbent: &mut Incumbent) {
        let shared = self.shared.clone();
        let is_open = |node: &Node, incumbent: &Incumbent| {
            incumbent.upper().is_none_or(|upper| node.bound.ceil() < upper)
        };
        for _ in 0..nodes {
            let Some(node) = self.waiting.pop() else { break };
            self.nodes += 1;
            if !is_open(&node, incumbent) || self.is_dominated(&node) {
                continue;
            } else if node.list.len() == shared.problem.len() {
                incumbent.offer_sequence(node.list);
                continue;
            }
            let children =
                shared.next_jobs(&node).into_iter().filter_map(|job| shared.child(&node, job));
            let mut children =
                Vec::from_iter(children.filter(|child| is_open(&child.1, incumbent)));
            children.sort_by_key(|child| std::cmp::Reverse(child.0));
            self.waiting.extend(children.into_iter().map(|child| child.1));
        }
        self.waiting.retain(|node| is_open(node, incumbent));
    }

    fn is_dominated(&mut self, node: &Node) -> bool {
        let covers = |a: (Option<i128>, &[i64]), b: (Option<i128>, &[i64])| {
            a.0 <= b.0 && a.1.iter().zip(b.1).all(|(a, b)| a <= b)
        };
        let own = (node.cost, &node.times[..]);
        if self
            .seen
            .get(&node.done)
            .is_some_and(|seen| seen.iter().any(|old| covers((old.0, &old.1), own)))
        {
            return true;
        } else if self.bytes < self.most_bytes {
            let seen = self.seen.entry(node.done).or_default();
            seen.retain(|old| !covers(own, (old.0, &old.1)));
            seen.reserve_exact(1);
            seen.push((node.cost, node.times.clone().into()));
            self.bytes += 160 + 8 * node.times.len();
        }
        false
    }

    pub fn footprint(&self) -> usize {
        self.bytes + self.waiting.len() * (size_of::<Node>() + 16 * self.shared.problem.len())
    }
}

impl Shared {
    fn left(&self, node: &Node) -> impl Iterator<Item = JobId> + Clone + use<> {
        let done = node.done;
        (0..self.problem.len()).filter(move |job| done >> job & 1 == 0)
    }

    fn start(&self, node: &Node, job: JobId) -> i64 {
        let ready = node.times.get(self.problem.machines + job).copied().unwrap_or(0);
        node.times[0].max(self.tasks[job].head).max(ready)
    }

    fn next_jobs(&self, node: &Node) -> Vec<JobId> {
        let ready = self.left(node).filter(|&job| self.predecessors[job] & !node.done == 0);
        // A job of length zero fits before another only if it starts earlier.
        let clear_at = |job| self.start(node, job) + self.tasks[job].length.max(1);
        let first_clear = ready.clone().map(clear_at).min().unwrap_or(0);
        ready.filter(|&job| self.start(node, job) < first_clear).collect()
    }

    /// With its own bound, by which it is ranked. `None` if a deadline can no longer be met.
    fn child(&self, node: &Node, job: JobId) -> Option<(Value, Node)> {
        let instance = &self.problem.instance;
        let machines = self.problem.machines;
        let end = self.start(node, job) + self.tasks[job].length;
        let mut child = node.clone();
        child.list.push(job);
        child.done |= 1 << job;
        child.cost =
            Some(instance.total(node.cost.into_iter().chain([instance.job_cost(job).at(end)])));
        child.times[0] = end;
        child.times[..machines].sort_unstable();
        let now = child.times[0];
        if let Some(ready) = child.times.get_mut(machines..).filter(|ready| !ready.is_empty()) {
            instance
                .precedence()
                .successors(job)
                .for_each(|after| ready[after] = ready[after].max(end));
            ready[job] = 0;
            ready.iter_mut().filter(|time| **time <= now).for_each(|time| *time = 0);
        }
        let earliest = |job| self.start(&child, job) + self.tasks[job].length;
        let ends = self.left(&child).map(|job| (job, earliest(job)));
        let misses = |(job, end): (JobId, i64)| {
            instance.jobs()[job].deadline.is_some_and(|deadline| end > deadline)
        };
        if ends.clone().chain([(job, end)]).any(misses) {
            return None;
        }
        let alone =
            instance.total(ends.map(|(job, end)| instance.job_cost(job).at(end)).chain(child.cost));
        let bound =
            self.together(&child).map_or(alone.into(), |together| together.max(alone.into()));
        child.bound = bound.max(node.bound);
        Some((bound, child))
    }

    /// A bound that knows that the jobs that are left share the machines.
    fn together(&self, node: &Node) -> Option<Value> {
        let problem = &self.problem;
        let free = &node.times[..problem.machines];
        if !problem.instance.objective().is_sum() {
            let tail = self.left(node).map(|job| self.tasks[job].tail).min()?;
            let mut work: i128 =
                self.left(node).map(|job| i128::from(self.tasks[job].length)).sum();
            // The work is poured onto the machines that are free first.
            let levels = free.iter().zip(1..).map(|(&time, used)| {
                work += i128::from(time);
                (work + used - 1) / used
            });
            return Some(
                problem.instance.units().makespan_cost(levels.min()? as i64 + tail).into(),
            );
        }
        let Prices { grid, jobs, rests } = self.prices.as_ref()?;
        let rest =
            |time: &i64| i128::from(rests[(rests.len() - 1).min((time / grid.period) as usize)]);
        let paths = grid.amount(free.iter().map(rest).sum());
        Some(grid.prices(self.left(node), jobs) + paths + node.cost?.into())
    }
}
