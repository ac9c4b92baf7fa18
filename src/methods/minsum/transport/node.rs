//! A node of the search: some jobs fixed at one end of the horizon, and a bound for the others.
//!
//! If the machine is never idle, jobs are fixed from the end, where the costs are. Otherwise they
//! are fixed from the start, each with its time: as early as it can run, or up to its due date if
//! it gains by waiting.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::costs::LpSolution;
use crate::methods::minsum::problem::Problem;
use crate::methods::minsum::time_indexed::network::Network;
use crate::model::{JobCost, JobId};
use crate::numeric::transport::{Plan, Table};
use crate::numeric::{Cancel, Cancelled};

/// The most children that a node lists at a time.
pub const BATCH: usize = 128;

/// All that the nodes share. Bounds are in the network's fine units.
pub struct Relaxation {
    pub problem: Arc<Problem>,
    pub network: Arc<Network>,
    pub solution: Arc<LpSolution>,
    pub table: Table,
}

/// A way to fix one more job. The order is that in which children are visited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Child {
    pub bound: i128,
    pub job: JobId,
    pub end: i64,
}

#[derive(Clone)]
pub struct Node {
    /// The job that was fixed last, with its end.
    pub last: Option<(JobId, i64)>,
    pub free: FixedBitSet,
    pub periods: Range<usize>,
    /// What the fixed jobs cost.
    pub cost: i128,
    pub plan: Plan,
    pub bound: i128,
}

impl Relaxation {
    pub fn backwards(&self) -> bool {
        !self.problem.has_idle_time()
    }

    /// The highest bound that leaves room for a schedule cheaper than `upper`.
    pub fn cutoff(&self, upper: i128) -> i128 {
        (upper - 1) << self.network.shift
    }

    pub fn root(&self) -> Node {
        let mut free = FixedBitSet::with_capacity(self.problem.len());
        free.insert_range(..);
        let horizon = self.network.horizon;
        let sources = self.table.sources;
        Node {
            last: None,
            free,
            periods: 0..horizon,
            cost: 0,
            plan: Plan::new(sources, horizon),
            bound: self.problem.least_cost().min(0) << self.network.shift,
        }
    }

    /// A child as a node, with its parent's plan.
    pub fn descend(&self, parent: &Node, Child { bound, job, end }: Child) -> Node {
        let mut free = parent.free.clone();
        free.remove(job);
        let periods = self.periods_left(parent, job, end);
        let cost = parent.cost + self.problem.job_cost(job).at(end);
        Node { last: Some((job, end)), free, periods, cost, plan: parent.plan.clone(), bound }
    }

    fn periods_left(&self, node: &Node, job: JobId, end: i64) -> Range<usize> {
        match self.backwards() {
            true => 0..(end - self.problem.tasks[job].length) as usize,
            false => end as usize..node.periods.end,
        }
    }

    /// By lane, and last the idle periods.
    fn supplies(&self, node: &Node) -> Vec<usize> {
        let lanes = self.network.jobs.iter().zip(&self.network.lanes);
        let mut supplies: Vec<_> =
            lanes.map(|(&job, lane)| if node.free[job] { lane.length } else { 0 }).collect();
        supplies.push(node.periods.len() - supplies.iter().sum::<usize>());
        supplies
    }

    /// The part of the free jobs' cost that no plan changes: the job prices.
    fn job_price(&self, node: &Node, job: JobId) -> i128 {
        let task = &self.problem.tasks[job];
        match self.network.jobs.binary_search(&job) {
            Ok(lane) => self.solution.prices.of_job(&self.network, lane),
            Err(_) => {
                let first = task.release.max(node.periods.start as i64);
                self.problem.least_between(job, first, node.periods.end as i64)
                    << self.network.shift
            }
        }
    }

    fn time_price(&self, periods: &Range<usize>) -> i128 {
        self.solution.prices.times[periods.end] - self.solution.prices.times[periods.start]
    }

    /// The fixed cost, plus the prices of the free jobs, less those of the periods left.
    fn priced(&self, node: &Node) -> i128 {
        let jobs: i128 = node.free.ones().map(|job| self.job_price(node, job)).sum();
        (node.cost << self.network.shift) + jobs - self.time_price(&node.periods)
    }

    /// Solves the node's transportation problem, or goes as far as to pass `cutoff`.
    pub fn solve(&self, node: &mut Node, cutoff: i128, cancel: Cancel) -> Result<(), Cancelled> {
        let priced = self.priced(node);
        let supplies = self.supplies(node);
        let grain = self.solution.grain;
        let enough = cutoff.saturating_sub(priced) >> grain;
        let value =
            node.plan.solve(&self.table, (&supplies, node.periods.clone()), enough, cancel)?;
        // Costs of other shapes may be negative.
        let fixed = if self.problem.other_costs.is_none() {
            node.cost << self.network.shift
        } else {
            i128::MIN
        };
        node.bound = node.bound.max(priced + (value << grain)).max(fixed);
        Ok(())
    }

    /// The next children of a solved node that come after `after` and do not pass `cutoff`. The
    /// plan's prices stay feasible without a job and its periods, and give each its bound.
    pub fn children(
        &self,
        node: &Node,
        after: Option<Child>,
        cutoff: i128,
        cancel: Cancel,
    ) -> Result<Vec<Child>, Cancelled> {
        let supplies = self.supplies(node);
        let plan = &node.plan;
        let first = node.periods.start;
        let mut sums = vec![0];
        for period in node.periods.clone() {
            sums.push(sums[period - first] + i128::from(plan.sink_price(&self.table, period)));
        }
        let worth = |lane: usize, units: usize| i128::from(plan.source_price(lane)) * units as i128;
        let sources: i128 =
            supplies.iter().enumerate().map(|(lane, &units)| worth(lane, units)).sum();
        let priced = self.priced(node) + self.time_price(&node.periods);
        let idle = supplies.len() - 1;
        let mut children = Vec::new();
        for job in self.candidates(node) {
            cancel.check()?;
            let task = &self.problem.tasks[job];
            let own =
                self.network.jobs.binary_search(&job).map_or(0, |lane| worth(lane, supplies[lane]));
            let others = priced - self.job_price(node, job);
            for end in self.ends(node, job, supplies[idle]) {
                let left = self.periods_left(node, job, end);
                let waited = node.periods.len() - left.len() - task.length as usize;
                let value = sources - own - worth(idle, waited) + sums[left.end - first]
                    - sums[left.start - first];
                let fixed = self.problem.job_cost(job).at(end) << self.network.shift;
                let bound =
                    others + fixed - self.time_price(&left) + (value << self.solution.grain);
                let child = Child { bound: bound.max(node.bound), job, end };
                if child.bound <= cutoff && Some(child) > after {
                    children.push(child);
                }
            }
            if children.len() > BATCH {
                children.select_nth_unstable(BATCH);
                children.truncate(BATCH);
            }
        }
        children.sort_unstable();
        children.shrink_to_fit();
        Ok(children)
    }

    /// The jobs that the arcs allow next. From the end, one that costs nothing there is the only
    /// one needed, as the others lose nothing by running before it (Elmaghraby's rule).
    fn candidates(&self, node: &Node) -> Vec<JobId> {
        let dag = &self.problem.dag;
        let free = |job: JobId| node.free[job];
        if !self.backwards() {
            return node.free.ones().filter(|&job| !dag.predecessors(job).any(free)).collect();
        }
        let jobs: Vec<_> = node.free.ones().filter(|&job| !dag.successors(job).any(free)).collect();
        let is_gratis = |cost: JobCost| cost.at(node.periods.end as i64) == cost.least_from(0);
        let gratis = jobs.iter().find(|&&job| is_gratis(self.problem.job_cost(job)));
        gratis.map_or(jobs.clone(), |&job| vec![job])
    }

    /// The times at which a job may end next, with at most `spare` idle periods before it. A job
    /// that is early is never followed by idle time, as it would gain by moving into it.
    fn ends(&self, node: &Node, job: JobId, spare: usize) -> RangeInclusive<i64> {
        if self.backwards() {
            return node.periods.end as i64..=node.periods.end as i64;
        }
        let task = &self.problem.tasks[job];
        let cost = |job: JobId| self.problem.job_cost(job);
        let eager =
            node.last.is_some_and(|(last, end)| cost(last).at(end + 1) < cost(last).at(end));
        let at_once = node.periods.start as i64 + task.length;
        let first = at_once.max(task.earliest_end());
        let last = cost(job).falls_until().map_or(first, |time| time.max(first));
        first..=last.min(at_once + if eager { 0 } else { spare as i64 })
    }
}
