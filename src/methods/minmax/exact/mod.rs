//! `exact` for the greatest lateness or delivery: Carlier's search (`search`), one node a step.
//!
//! Each schedule that it finds lowers the target to just under its own value. With hard deadlines,
//! a job's tail is raised until meeting the target also meets its deadline. That ties the tails to
//! one target, so each target gets a search of its own, and the targets halve the gap.

mod explain;

use std::sync::Arc;

use super::deadlines::{self, find_conflict};
use super::repair::repaired;
use super::rules::{JobSet, critical_set};
use super::search::{Search, Visit};
use super::tasks::{Arcs, Task, propagated};
use crate::certificate::Witness;
use crate::methods::incumbent::Incumbent;
use crate::methods::search_log::SearchLog;
use crate::methods::shapes::{Figure, Kind, Quantity, Rung, Shapes};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step};
use crate::model::{Conflict, Feature, Support, Value};
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "exact",
    family: super::FAMILY,
    summary: "Carlier's branch-and-bound, on Schrage's schedules and Jackson's bound",
    source: "Carlier (1982)",
    step: "node",
    unit: "schedule",
    options: &[],
    open_ended: true,
    revision: 1,
    shows: &[Kind::TightSets, Kind::Search],
    support: Support {
        features: &[
            Feature::ReleaseDates,
            Feature::Arcs,
            Feature::DueDates,
            Feature::NegativeDueDates,
            Feature::DeliveryTimes,
            Feature::Deadlines,
        ],
        ..super::SUPPORT
    },
    start: |setup| Ok(Box::new(Exact::new(setup))),
};

/// A search that is still going then may have many independent places to mend.
const NODES_BEFORE_REPAIR: usize = 12;

struct Root {
    tasks: Vec<Task>,
    arcs: Arc<Arcs>,
    set: JobSet,
    /// No schedule without needless idle time has a greater value.
    ceiling: i64,
}

#[derive(Clone)]
struct Exact {
    incumbent: Incumbent,
    root: Arc<Root>,
    /// With its target. `None` between two targets.
    search: Option<(Search, i64)>,
    /// As a time.
    lower: i64,
    conflict: Option<Conflict>,
    nodes: usize,
    last: Option<Arc<Record>>,
    log: SearchLog,
}

/// What the last step did.
struct Record {
    /// `None` if the root's bound was already above the target.
    visit: Option<Visit>,
    /// Whether it was the pass of `repair`, and no node.
    is_repair: bool,
    target: i64,
    improved: bool,
    lower_before: i64,
}

impl Exact {
    fn new(setup: &Setup) -> Exact {
        let (tasks, arcs) = propagated(&setup.instance);
        let set = critical_set(&tasks, &arcs.ranks);
        let greatest = |field: fn(&Task) -> i64| tasks.iter().map(field).max().unwrap_or(0);
        let work: i64 = tasks.iter().map(|task| task.length).sum();
        let last_release = setup.instance.jobs().iter().map(|job| job.release).max().unwrap_or(0);
        let ceiling = last_release + work + greatest(|task| task.tail);
        Exact {
            incumbent: Incumbent::new(&setup.instance),
            lower: set.bound(),
            root: Arc::new(Root { tasks, arcs: Arc::new(arcs), set, ceiling }),
            search: None,
            conflict: None,
            nodes: 0,
            last: None,
            log: SearchLog::default(),
        }
    }

    fn has_deadlines(&self) -> bool {
        self.incumbent.instance.problem().has(Feature::Deadlines)
    }

    fn cost(&self, time: i64) -> Value {
        self.incumbent.instance.units().makespan_cost(time).into()
    }

    fn upper(&self) -> Option<i64> {
        Some((self.incumbent.upper()? / self.incumbent.instance.units().makespan_cost(1)) as i64)
    }

    fn repair(&mut self) {
        let sequence = repaired(self.root.tasks.clone(), &self.root.arcs, self.lower);
        let improved = self.incumbent.offer_sequence(sequence);
        let target = self.upper().unwrap_or(self.root.ceiling) - 1;
        self.search.iter_mut().for_each(|search| search.1 = target);
        let record =
            Record { visit: None, is_repair: true, target, improved, lower_before: self.lower };
        self.last = Some(Arc::new(record));
    }

    fn next_search(&self) -> (Search, i64) {
        let halfway = |upper: i64| self.lower + (upper - 1 - self.lower) / 2;
        let target = self.upper().map_or(self.root.ceiling, halfway);
        let mut tasks = self.root.tasks.clone();
        for (task, job) in tasks.iter_mut().zip(self.incumbent.instance.jobs()) {
            task.tail = job.deadline.map_or(task.tail, |deadline| task.tail.max(target - deadline));
        }
        (Search::new(tasks, self.root.arcs.clone()), target)
    }
}

impl Method for Exact {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let is_refuted = self.lower > self.root.ceiling;
        if is_refuted {
            self.conflict = Some(find_conflict(&self.incumbent.instance, |_| false, cancel)?);
            return Ok(Step::EndsUnit);
        }
        let is_repaired = self.last.as_ref().is_some_and(|last| last.is_repair);
        if self.nodes == NODES_BEFORE_REPAIR && !is_repaired && !self.has_deadlines() {
            self.repair();
            return Ok(Step::EndsUnit);
        }
        let (mut search, target) = self.search.take().unwrap_or_else(|| self.next_search());
        let visit = search.visit(target);
        let sequence = visit.as_ref().map(|visit| visit.sequence.clone());
        let improved = sequence.is_some_and(|sequence| self.incumbent.offer_sequence(sequence));
        let lower_before = self.lower;
        let is_met = self.upper().is_some_and(|upper| upper <= target);
        let next_target = self.upper().map_or(target, |upper| target.min(upper - 1));
        match search.bound(next_target) {
            _ if is_met && self.has_deadlines() => {}
            None => self.lower = next_target + 1,
            Some(bound) => {
                // Tails that stand for deadlines say nothing about values under the target.
                self.lower = if self.has_deadlines() { self.lower } else { bound };
                self.search = Some((search, next_target));
            }
        }
        let record =
            Record { visit, is_repair: false, target: next_target, improved, lower_before };
        if let Some(visit) = &record.visit {
            self.nodes += 1;
            self.log.push(explain::node(self, &record, visit));
        }
        self.last = Some(Arc::new(record));
        Ok(Step::ending_unit_if(improved || self.search.is_none()))
    }

    fn is_finished(&self) -> bool {
        self.conflict.is_some() || self.upper() == Some(self.lower)
    }

    fn bounds(&self) -> Bounds {
        let lower = if self.lower > self.root.ceiling { self.root.set.bound() } else { self.lower };
        self.incumbent.bounds(self.conflict.is_none().then(|| self.cost(lower)))
    }

    fn conflict(&self) -> Option<Conflict> {
        self.conflict.clone()
    }

    fn place(&self) -> String {
        if self.nodes <= 1 { "root".into() } else { format!("node {}", self.nodes) }
    }

    fn explain(&self) -> Explanation {
        match &self.conflict {
            Some(conflict) => deadlines::explain(&self.incumbent.instance, conflict),
            None => explain::step(self),
        }
    }

    fn rungs(&self) -> Vec<Rung> {
        let lower = Some(self.cost(self.root.set.bound()));
        vec![Rung { name: "jackson".into(), lower, upper: None }]
    }

    fn witness(&self) -> Option<Witness> {
        let set = &self.root.set;
        (set.bound() == self.lower).then(|| Witness::Set(set.jobs.clone()))
    }

    fn shapes(&self) -> Shapes {
        let instance = &self.incumbent.instance;
        let visit = self.last.as_ref().and_then(|record| record.visit.as_ref());
        let critical_set = match &self.conflict {
            Some(conflict) => deadlines::shape(instance, conflict),
            None => super::explain::set_shape(instance, &self.root.set),
        };
        let nodes = Quantity::Count(self.nodes);
        Shapes {
            columns: super::explain::columns(instance, &self.root.tasks),
            changed_jobs: visit.and_then(|visit| visit.blocker).into_iter().collect(),
            critical_set: Some(critical_set),
            search: self.log.shape(self.is_finished()),
            figures: vec![Figure::new("nodes", "the nodes of the search", nodes)],
            ..Shapes::default()
        }
    }

    fn footprint(&self) -> usize {
        let search = self.search.as_ref().map_or(0, |(search, _)| search.footprint());
        search + self.log.footprint() + 32 * self.root.tasks.len()
    }
}
