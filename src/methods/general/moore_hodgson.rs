//! `moore-hodgson`: the fewest tardy jobs on one machine, one job a step.
//!
//! Add the jobs by due date. If the one just added is late, one of those kept so far must be tardy,
//! and giving up the longest leaves the most room. So after k such steps, every schedule has k tardy
//! jobs among those seen. The rule ignores weights; with them, the k lightest give the bound.
//! It costs O(n log n). Source: Moore (1968), who credits this form to Hodgson.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::methods::incumbent::Incumbent;
use crate::methods::shapes::{Pieces, Shapes};
use crate::methods::words::{count, rise};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Step};
use crate::model::{ArcId, Environment, Feature, Instance, JobCost, JobId, Objective, Support};
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "moore-hodgson",
    family: super::FAMILY,
    summary: "the fewest tardy jobs: add by due date, give up the longest",
    source: "Moore (1968)",
    step: "job",
    unit: "tardy job",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: Support {
        environments: &[Environment::OneMachine],
        features: &[Feature::DueDates, Feature::NegativeDueDates],
        objectives: &[Objective::TardyJobs],
    },
    start: |setup| {
        let plan = Arc::new(Plan::new(&setup.instance));
        Ok(Box::new(MooreHodgson { plan, incumbent: Incumbent::new(&setup.instance), steps: 0 }))
    },
};

/// What adding one job does.
#[derive(Clone, Copy)]
struct Addition {
    job: JobId,
    /// When it would end, after the jobs that have been kept.
    end: i64,
    given_up: Option<JobId>,
    tardy: usize,
    lower: i128,
}

pub struct Plan(Vec<Addition>);

/// The due date and what it costs to miss it. A job without one is never late.
pub fn due_and_penalty(instance: &Instance, job: JobId) -> (i64, i128) {
    match instance.job_cost(job) {
        JobCost::Tardy { due, penalty } => (due, penalty),
        _ => (i64::MAX, 0),
    }
}

impl Plan {
    pub fn new(instance: &Instance) -> Plan {
        let jobs = instance.jobs();
        let mut order = Vec::from_iter(0..jobs.len());
        order.sort_by_key(|&job| due_and_penalty(instance, job).0);
        let mut kept = BinaryHeap::new();
        // The penalties seen so far that the bound does not count.
        let mut others = BinaryHeap::new();
        let mut additions = Vec::with_capacity(jobs.len());
        let mut clock = 0;
        let mut tardy = 0;
        let mut lower = 0;
        for job in order {
            let (due, penalty) = due_and_penalty(instance, job);
            let end = clock + jobs[job].length;
            kept.push((jobs[job].length, Reverse(penalty), job));
            others.push(Reverse(penalty));
            let longest = if end > due { kept.pop() } else { None };
            clock = end - longest.map_or(0, |longest| longest.0);
            // The i-th tardy job is among the jobs seen when the i-th was given up.
            if let Some(Reverse(lightest)) = longest.and_then(|_| others.pop()) {
                tardy += 1;
                lower += lightest;
            }
            let given_up = longest.map(|longest| longest.2);
            additions.push(Addition { job, end, given_up, tardy, lower });
        }
        Plan(additions)
    }

    pub fn lower(&self) -> i128 {
        self.0.last().map_or(0, |last| last.lower)
    }

    /// The jobs that are kept after some steps, by due date.
    fn kept(&self, steps: usize) -> impl Iterator<Item = JobId> {
        let mut is_kept = vec![true; self.0.len()];
        self.0[..steps]
            .iter()
            .filter_map(|step| step.given_up)
            .for_each(|job| is_kept[job] = false);
        self.0[..steps].iter().map(|step| step.job).filter(move |&job| is_kept[job])
    }

    pub fn sequence(&self) -> Vec<JobId> {
        self.kept(self.0.len()).chain(self.0.iter().filter_map(|step| step.given_up)).collect()
    }
}

#[derive(Clone)]
struct MooreHodgson {
    plan: Arc<Plan>,
    incumbent: Incumbent,
    steps: usize,
}

impl MooreHodgson {
    fn addition(&self, back: usize) -> Option<Addition> {
        self.plan.0.get(self.steps.checked_sub(back + 1)?).copied()
    }

    fn lower(&self, back: usize) -> i128 {
        self.addition(back).map_or(0, |step| step.lower)
    }

    fn explain_addition(&self, step: Addition) -> Explanation {
        let instance = &self.incumbent.instance;
        let job = instance.label(step.job);
        let end = self.incumbent.time_text(step.end);
        let Some(due) = instance.jobs()[step.job].due.map(|due| self.incumbent.time_text(due))
        else {
            return Explanation::new(format!("Job {job} ends at {end}."), "It has no due date.");
        };
        let Some(longest) = step.given_up else {
            let headline = format!("Job {job} ends at {end}, by its due date {due}.");
            return Explanation::new(headline, "It joins the jobs that are on time.");
        };
        let length = self.incumbent.time_text(instance.jobs()[longest].length);
        let rise = rise(instance.units(), self.lower(1).into(), step.lower.into());
        Explanation::new(
            format!(
                "Job {job} would end at {end}, after {due}: give up job {}.",
                instance.label(longest)
            ),
            format!(
                "The jobs kept so far and job {job} cannot all be on time. The longest of them takes \
                 {length}, and leaves the most room by going last. Every schedule has at least {}, and \
                 the bound counts the lightest that they could be.{rise}",
                count(step.tardy, "tardy job")
            ),
        )
    }
}

impl Method for MooreHodgson {
    fn step(&mut self, _: Cancel) -> Result<Step, Cancelled> {
        self.steps += 1;
        if self.is_finished() {
            self.incumbent.offer_sequence(self.plan.sequence());
        }
        let gives_up = self.addition(0).is_some_and(|step| step.given_up.is_some());
        Ok(Step::ending_unit_if(gives_up || self.is_finished()))
    }

    fn is_finished(&self) -> bool {
        self.steps == self.plan.0.len()
    }

    fn bounds(&self) -> Bounds {
        self.incumbent.bounds(Some(self.lower(0).into()))
    }

    fn place(&self) -> String {
        format!("job {} of {}", self.steps, self.plan.0.len())
    }

    fn explain(&self) -> Explanation {
        let Some(step) = self.addition(0) else {
            return Explanation::new(
                "Start: no job is placed.",
                "Jobs that are on time may as well run by due date, and tardy ones last. So the jobs \
                 are added by due date, and one is given up whenever the newest is late.",
            );
        };
        let mut words = self.explain_addition(step);
        if let Some(upper) = self.incumbent.upper() {
            let cost = self.incumbent.cost_text(upper);
            words.detail +=
                &format!(" With the jobs that were given up last, the schedule costs {cost}.");
            if upper > step.lower {
                words.detail += " It has the fewest tardy jobs, but the rule ignores weights; `exact` does not.";
            }
        }
        words
    }

    fn touched(&self) -> (Vec<JobId>, Vec<ArcId>) {
        let jobs = self
            .addition(0)
            .map(|step| [Some(step.job), step.given_up.filter(|&job| job != step.job)]);
        (jobs.into_iter().flatten().flatten().collect(), Vec::new())
    }

    fn shapes(&self) -> Shapes {
        let instance = &self.incumbent.instance;
        let time = |time: i64| instance.units().time_f64(time as f64);
        let runs = self.plan.kept(self.steps).scan(0, |clock, job| {
            let start = *clock;
            *clock += instance.jobs()[job].length;
            Some((job, time(start)..time(*clock)))
        });
        let pieces = Pieces {
            title: "The jobs that are on time",
            runs: runs.collect(),
            weights: Vec::new(),
        };
        Shapes { changed_jobs: self.touched().0, pieces: Some(pieces), ..Shapes::default() }
    }

    fn footprint(&self) -> usize {
        size_of::<MooreHodgson>()
    }
}
