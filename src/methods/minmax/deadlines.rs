//! Whether hard deadlines can be met, and if not, which jobs are to blame.
//!
//! With −dbar as each job's tail, a schedule meets the deadlines if its greatest C + q is at most 0.
//! On one machine Carlier's search decides that. On several, this only finds sets with more work
//! than their time window holds.

use std::collections::HashMap;
use std::sync::Arc;

use super::rules::{JobSet, critical_set_on};
use super::search::Search;
use super::tasks::{Arcs, Task};
use crate::methods::shapes::CriticalSet;
use crate::methods::words::{count, job_set};
use crate::methods::{Explanation, conflict};
use crate::model::{Conflict, Dag, Instance, JobCost, JobId};
use crate::numeric::{Cancel, Cancelled};

/// The nodes that may be spent on telling whether a part of a conflict is one too.
const NODES_PER_TEST: usize = 300;

/// Some jobs with their deadlines as tails, and the arcs among them.
fn tasks(instance: &Instance, jobs: &[JobId]) -> (Vec<Task>, Arcs) {
    let task = |&job: &JobId| {
        let job = &instance.jobs()[job];
        let tail = job.deadline.map_or(JobCost::NO_TAIL, |deadline| -deadline);
        Task { head: job.release, length: job.length, tail }
    };
    let places: HashMap<_, _> = jobs.iter().copied().zip(0..).collect();
    let inside = |(a, b)| Some((*places.get(&a)?, *places.get(&b)?));
    let outgoing = |&a: &JobId| instance.precedence().successors(a).map(move |b| (a, b));
    let dag = Dag::acyclic(jobs.len(), jobs.iter().flat_map(outgoing).filter_map(inside));
    (jobs.iter().map(task).collect(), Arcs::new(dag))
}

fn all_jobs(instance: &Instance) -> Vec<JobId> {
    (0..instance.jobs().len()).collect()
}

/// Whether some of the jobs have more work than their window holds, once arcs have narrowed it.
pub fn is_overloaded(instance: &Instance, jobs: &[JobId]) -> bool {
    let (mut tasks, arcs) = tasks(instance, jobs);
    arcs.propagate(&mut tasks, |_, _| ());
    critical_set_on(instance.machines(), &tasks, &arcs.ranks).0 > 0
}

/// The search for a sequence of some jobs that meets their deadlines on one machine.
#[derive(Clone)]
pub struct DeadlineSearch(Search);

pub enum Answer {
    /// By place among the jobs that were given.
    Sequence(Vec<JobId>),
    None,
    NotYet,
}

impl DeadlineSearch {
    pub fn new(instance: &Instance) -> DeadlineSearch {
        DeadlineSearch::of(instance, &all_jobs(instance))
    }

    fn of(instance: &Instance, jobs: &[JobId]) -> DeadlineSearch {
        let (tasks, arcs) = tasks(instance, jobs);
        DeadlineSearch(Search::new(tasks, Arc::new(arcs)))
    }

    pub fn advance(&mut self, nodes: usize) -> Answer {
        for _ in 0..nodes {
            match self.0.visit(0) {
                None => return Answer::None,
                Some(visit) if visit.value <= 0 => return Answer::Sequence(visit.sequence),
                Some(_) => {}
            }
        }
        Answer::NotYet
    }

    pub fn nodes(&self) -> usize {
        self.0.nodes
    }
}

/// A small conflict of an instance that is known to have no schedule. On several machines,
/// `cannot_fit` is asked about the sets that are not overloaded.
pub fn find_conflict(
    instance: &Instance,
    mut cannot_fit: impl FnMut(&[JobId]) -> bool,
    cancel: Cancel,
) -> Result<Conflict, Cancelled> {
    let all = all_jobs(instance);
    let (unpropagated, arcs) = tasks(instance, &all);
    let (excess, set) = critical_set_on(instance.machines(), &unpropagated, &arcs.ranks);
    let mut jobs = if excess > 0 { set.jobs } else { all };
    // Short jobs come first, so that they are the first to be left out.
    jobs.sort_by_key(|&job| instance.jobs()[job].length);
    let is_conflict = |jobs: &[JobId]| match instance.machines() {
        _ if is_overloaded(instance, jobs) => true,
        _ if excess > 0 => false,
        1 => matches!(DeadlineSearch::of(instance, jobs).advance(NODES_PER_TEST), Answer::None),
        _ => cannot_fit(jobs),
    };
    conflict::shrink(jobs, is_conflict, cancel)
}

/// The conflict's jobs, from their first release date to their last deadline.
fn span(instance: &Instance, conflict: &Conflict) -> (JobSet, i64) {
    let jobs = conflict.jobs.iter().map(|&job| &instance.jobs()[job]);
    let head = jobs.clone().map(|job| job.release).min().unwrap_or(0);
    let last = jobs.clone().filter_map(|job| job.deadline).max().unwrap_or(head);
    let work = jobs.map(|job| job.length).sum();
    (JobSet { jobs: conflict.jobs.clone(), head, work, tail: -last }, last)
}

pub fn explain(instance: &Instance, conflict: &Conflict) -> Explanation {
    let (set, last) = span(instance, conflict);
    let [from, to, work] = [set.head, last, set.work].map(|time| instance.units().time(time));
    let names = job_set(instance, &set.jobs);
    let all_have_one = set.jobs.iter().all(|&job| instance.jobs()[job].deadline.is_some());
    let on = match instance.machines() {
        1 => String::new(),
        machines => format!(", more than {} can do", count(machines, "machine")),
    };
    let detail = match set.jobs[..] {
        [job] => {
            let job = instance.label(job);
            let headline = format!("There is no schedule: job {job} cannot meet its deadline.");
            let detail = format!("It is released at {from}, takes {work}, and must end by {to}.");
            return Explanation::new(headline, detail);
        }
        _ if all_have_one && set.bound_on(instance.machines()) > 0 => {
            format!("They must run between {from} and {to}, but their work is {work}{on}.")
        }
        _ => format!(
            "They have {work} of work, from {from} to the last deadline at {to}. However they are \
             ordered, one of them misses its deadline."
        ),
    };
    Explanation::new(format!("There is no schedule: {names} cannot all fit."), detail)
}

pub fn shape(instance: &Instance, conflict: &Conflict) -> CriticalSet {
    let (set, last) = span(instance, conflict);
    let time = |time: i64| instance.units().time_f64(time as f64);
    let Explanation { headline, detail } = explain(instance, conflict);
    CriticalSet {
        name: "Conflict",
        statement: format!("{headline} {detail}"),
        window: time(set.head)..time(last),
        jobs: set.jobs,
    }
}
