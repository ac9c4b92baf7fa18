//! One group of jobs, and the runs of `exact` on it as an instance of its own.

use std::ops::Range;
use std::sync::Arc;

use crate::methods::Method;
use crate::methods::minsum::context::Context;
use crate::methods::minsum::exact::Exact;
use crate::methods::minsum::exact::proof::Settings;
use crate::methods::minsum::problem::Problem;
use crate::model::{Draft, Job, JobId, MAX_VALUE, Objective, Schedule};
use crate::numeric::{Cancel, Cancelled};

/// A group's first run may take about so many nanoseconds for each job, and each later one so many
/// times as much as the one before.
const FIRST_ALLOWANCE: u64 = 15_000;
const GROWTH: u64 = 6;
/// A run has a network only if it can afford this many passes over it. If no job gains by waiting,
/// the search is quicker on fewer jobs than this.
const LEAST_PASSES: u64 = 40;
const REGULAR_NETWORK_FROM: usize = 100;

/// What the runs of a step share.
pub struct Surroundings<'a> {
    pub problem: &'a Problem,
    pub heads: &'a [i64],
    /// By job, its place in the best schedule.
    pub places: Vec<usize>,
    pub settings: Settings,
    /// The work that a run gets in this step.
    pub slice: u64,
    /// Whether a new run may go on to its end, as no other waits.
    pub may_go_on: bool,
}

#[derive(Clone)]
struct Run {
    exact: Exact,
    /// What the group's jobs cost more in the whole instance.
    constant: i128,
}

#[derive(Clone)]
pub struct Group {
    /// In input order, which numbers them in a run.
    pub jobs: Vec<JobId>,
    pub lower: i128,
    /// Its cost alone in the order `best`; `None` if that has not been worked out.
    pub upper: Option<i128>,
    best: Option<Vec<JobId>>,
    /// The work that the current or the next run may take; 0 if no run would get further.
    pub allowance: u64,
    run: Option<Box<Run>>,
}

impl Group {
    pub fn new(problem: &Problem, heads: &[i64], mut jobs: Vec<JobId>) -> Group {
        jobs.sort_unstable();
        let least = |&job: &JobId| {
            problem.least_between(job, heads[job] + problem.tasks[job].length, problem.horizon)
        };
        let lower = jobs.iter().map(least).sum();
        let allowance = FIRST_ALLOWANCE * jobs.len() as u64;
        let upper = (jobs.len() == 1).then_some(lower);
        Group { jobs, lower, upper, best: None, allowance, run: None }
    }

    /// One group of the jobs of some solved ones.
    pub fn joined(groups: &[Arc<Group>]) -> Arc<Group> {
        if let [only] = groups {
            return only.clone();
        }
        let best = groups.iter().flat_map(|group| group.best.as_ref().unwrap_or(&group.jobs));
        let best: Vec<_> = best.copied().collect();
        let mut jobs = best.clone();
        jobs.sort_unstable();
        let allowance = GROWTH.pow(2) * FIRST_ALLOWANCE * jobs.len() as u64;
        let lower = groups.iter().map(|group| group.lower).sum();
        Arc::new(Group { jobs, lower, upper: None, best: Some(best), allowance, run: None })
    }

    pub fn is_solved(&self) -> bool {
        self.upper == Some(self.lower)
    }

    pub fn is_open(&self) -> bool {
        !self.is_solved() && self.allowance > 0
    }

    pub fn is_running(&self) -> bool {
        self.run.is_some()
    }

    pub fn bytes(&self) -> usize {
        let run = self.run.as_ref().map_or(0, |run| run.exact.footprint());
        size_of::<Group>() + 16 * self.jobs.len() + run
    }

    /// From its first start to its last end in a schedule of all jobs.
    pub fn span(&self, problem: &Problem, schedule: &Schedule) -> Range<i64> {
        let starts = self.jobs.iter().map(|&job| schedule.end(job) - problem.tasks[job].length);
        let ends = self.jobs.iter().map(|&job| schedule.end(job));
        starts.min().unwrap_or(0)..ends.max().unwrap_or(0)
    }

    /// Its best order, or else its jobs by their `places`.
    pub fn sequence(&self, places: &[usize]) -> Vec<JobId> {
        self.best.clone().unwrap_or_else(|| self.ordered_by(places))
    }

    fn ordered_by(&self, places: &[usize]) -> Vec<JobId> {
        let mut jobs = self.jobs.clone();
        jobs.sort_unstable_by_key(|&job| places[job]);
        jobs
    }

    /// A run on its jobs alone, with time counted from the first at which one of them may have to
    /// start.
    fn begin(&self, around: &Surroundings) -> Option<Box<Run>> {
        let Problem { tasks, dag, .. } = around.problem;
        let work: i64 = self.jobs.iter().map(|&job| tasks[job].length).sum();
        let first_head = self.jobs.iter().map(|&job| around.heads[job]).min()?;
        let is_linear = self.jobs.iter().all(|&job| tasks[job].due <= tasks[job].earliest_end());
        // Jobs that all end before the first due date lose nothing by ending later.
        let first_due = self.jobs.iter().map(|&job| tasks[job].due).min()?;
        let origin = first_head.max(first_due - work);
        let mut constant = 0;
        let job = |(place, &job): (usize, &JobId)| {
            let task = tasks[job];
            let due = if is_linear { origin } else { origin.max(task.due) };
            constant += i128::from(task.late) * i128::from(due - task.due);
            Job {
                // Only the arcs can lead beyond the limit, and they stay.
                release: (around.heads[job] - origin).clamp(0, MAX_VALUE),
                due: (!is_linear).then_some(due - origin),
                earliness: if is_linear { 0 } else { task.early },
                ..Job::new(place.to_string(), task.length, task.late)
            }
        };
        let jobs: Vec<_> = self.jobs.iter().enumerate().map(job).collect();
        let place_of = |job: JobId| self.jobs.binary_search(&job).ok();
        let arcs = self.jobs.iter().enumerate().flat_map(|(place, &job)| {
            dag.successors(job).filter_map(place_of).map(move |next| (place, next))
        });
        let objective = match jobs.iter().any(|job| job.earliness > 0) {
            _ if is_linear => Objective::Completion,
            true => Objective::EarlinessTardiness,
            false => Objective::Tardiness,
        };
        let (arcs, objective) = (arcs.collect(), Some(objective));
        let instance = Draft { jobs, arcs, objective, ..Draft::default() }.build().ok()?;
        let mut context = Context::new(&Arc::new(instance)).ok()?;
        for order in self.best.iter().chain([&self.ordered_by(&around.places)]) {
            context.offer(order.iter().copied().filter_map(place_of).collect());
        }
        let problem = &context.problem;
        let has_network = around.settings.has_network
            && self.allowance / LEAST_PASSES >= problem.table_bytes(1)
            && (problem.len() >= REGULAR_NETWORK_FROM || !problem.is_regular());
        let settings = Settings { has_network, ..around.settings };
        Some(Box::new(Run { exact: Exact::whole(context, settings), constant }))
    }

    /// The group after a step's share of a run, and about how many nanoseconds that took.
    pub fn tried(&self, around: &Surroundings, cancel: Cancel) -> Result<(Group, u64), Cancelled> {
        cancel.check()?;
        let mut next = self.clone();
        if around.may_go_on && !self.is_running() {
            next.allowance = u64::MAX;
        }
        let Some(mut run) = next.run.take().or_else(|| next.begin(around)) else {
            return Ok((Group { allowance: 0, ..next }, 0));
        };
        let (before, exact) = (run.exact.turns.spent, &mut run.exact);
        let allowance = next.allowance;
        while let Some(part) = exact.next_part()
            && exact.turns.spent < allowance.min(before + around.slice)
        {
            exact.advance(part, cancel)?;
        }
        next.upper = Some(exact.context.upper() + run.constant);
        next.lower = self.lower.max(exact.lower + run.constant);
        next.best = Some(exact.context.best().sequence().iter().map(|&at| self.jobs[at]).collect());
        let work = exact.turns.spent - before + 2000 * self.jobs.len() as u64;
        match next.is_solved() {
            true => {}
            false if exact.is_finished() && allowance == u64::MAX => next.allowance = 0,
            false if exact.is_finished() => next.allowance = allowance.saturating_mul(GROWTH),
            false if exact.turns.spent < allowance => next.run = Some(run),
            false => next.allowance = exact.turns.spent.saturating_mul(GROWTH),
        }
        Ok((next, work))
    }
}
