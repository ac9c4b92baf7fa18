//! An instance as the min-sum methods see it: lengths, release dates, arcs and costs f_j(C).
//!
//! A job of length zero has a place in the sequence like any other, and never lies inside another
//! job. A relaxation may leave it out and charge its least cost for it.

use std::sync::Arc;

use crate::certificate::start_windows;
use crate::model::{Dag, DueCost, Instance, JobCost, JobId};

/// A job with its cost function, which is convex and least at `due`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Task {
    pub length: i64,
    pub release: i64,
    /// 0 for completion time, and the release date for flow time.
    pub due: i64,
    /// The cost of each unit of time by which it ends before `due`.
    pub early: i64,
    /// The cost of each unit of time by which it ends after `due`.
    pub late: i64,
}

impl Task {
    /// Idle time, as a job without cost.
    pub fn idle(length: i64) -> Task {
        Task { length, release: 0, due: 0, early: 0, late: 0 }
    }

    /// f_j(end), which is never negative.
    pub fn cost(&self, end: i64) -> i128 {
        DueCost { due: self.due, early: self.early, late: self.late }.at(end)
    }

    pub fn earliest_end(&self) -> i64 {
        self.release + self.length
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    /// By [`JobId`].
    pub tasks: Vec<Task>,
    pub dag: Dag,
    /// Σp.
    pub work: i64,
    /// Some optimal schedule ends by this time: Σp after the last release date, and after the
    /// last due date that is worth waiting for.
    pub horizon: i64,
    /// No schedule within the horizon costs more.
    pub ceiling: i128,
    /// The instance, if its costs have other shapes. The tasks' own then only stand in for them in the
    /// dispatch rules.
    pub other_costs: Option<Arc<Instance>>,
}

impl Problem {
    pub fn new(instance: &Arc<Instance>) -> Problem {
        let costs = || (0..instance.jobs().len()).map(|job| instance.job_cost(job));
        let tasks = instance.jobs().iter().zip(costs()).map(|(job, cost)| {
            let DueCost { due, early, late } = cost.as_due_cost().unwrap_or_else(|| stand_in(cost));
            Task { length: job.length, release: job.release, due, early, late }
        });
        let mut problem = Problem::of(tasks.collect(), instance.precedence().clone());
        if costs().any(|cost| cost.as_due_cost().is_none()) {
            let horizon = start_windows(instance).0;
            let size = |cost: JobCost| {
                let ends = cost.corners().map(|time| time.clamp(0, horizon)).chain([0, horizon]);
                ends.map(|end| cost.at(end).abs()).fold(0, i128::max)
            };
            problem.horizon = horizon;
            problem.ceiling = costs().map(size).sum();
            problem.other_costs = Some(instance.clone());
        }
        problem
    }

    pub fn of(tasks: Vec<Task>, dag: Dag) -> Problem {
        let work = tasks.iter().map(|task| task.length).sum();
        let wait = |task: &Task| task.release.max(if task.early > 0 { task.due } else { 0 });
        let horizon = work + tasks.iter().map(wait).max().unwrap_or(0);
        let ceiling = tasks.iter().map(|task| task.cost(0).max(task.cost(horizon))).sum();
        Problem { tasks, dag, work, horizon, ceiling, other_costs: None }
    }

    pub fn len(&self) -> usize {
        self.tasks.len()
    }

    /// Whether no job gains by ending later, so that each may run as early as it can.
    pub fn is_regular(&self) -> bool {
        self.tasks.iter().all(|task| task.early == 0 || task.due <= task.earliest_end())
    }

    /// Whether the machine may have to stand idle.
    pub fn has_idle_time(&self) -> bool {
        self.horizon > self.work
    }

    /// The memory of a table with `bytes` for each job at each time up to the horizon.
    pub fn table_bytes(&self, bytes: u64) -> u64 {
        (self.horizon as u64 + 1).saturating_mul(self.len() as u64).saturating_mul(bytes)
    }

    /// The bound that gives every job a machine of its own.
    pub fn least_cost(&self) -> i128 {
        (0..self.len())
            .map(|job| self.least_between(job, self.tasks[job].earliest_end(), self.horizon))
            .sum()
    }

    #[inline]
    pub fn job_cost(&self, job: JobId) -> JobCost<'_> {
        let Task { due, early, late, .. } = self.tasks[job];
        let own = JobCost::Due(DueCost { due, early, late });
        self.other_costs.as_ref().map_or(own, |instance| instance.job_cost(job))
    }

    /// A job's least cost if it ends in this range, or else at `last`.
    pub fn least_between(&self, job: JobId, first: i64, last: i64) -> i128 {
        self.job_cost(job).least_between(first.min(last), last)
    }

    /// The feasible sequence that is closest to the order of `key`.
    pub fn order_by<K: Ord>(&self, key: impl Fn(JobId) -> K) -> Vec<JobId> {
        self.dag.order_by(key)
    }
}

/// Tardiness from the last time at which a cost is least.
fn stand_in(cost: JobCost) -> DueCost {
    let least = cost.least_from(0);
    let due = cost.corners().filter(|&time| cost.at(time) <= least).fold(0, i64::max);
    DueCost { due, early: 0, late: 1 }
}
