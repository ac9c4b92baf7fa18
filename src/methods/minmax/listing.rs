//! Jackson's or Schrage's rule as a method: one piece a step, and then the critical set.

use std::sync::Arc;

use super::explain;
use super::rules::{self, CriticalPath, Piece, Rule};
use super::tasks::{Task, propagated};
use crate::certificate::Witness;
use crate::methods::incumbent::Incumbent;
use crate::methods::shapes::{Pieces, Shapes};
use crate::methods::words::job_set;
use crate::methods::{Bounds, Explanation, Method, Setup, Step};
use crate::model::{ArcId, JobId};
use crate::numeric::{Cancel, Cancelled};

/// The rule's whole schedule, which the steps reveal.
struct Plan {
    rule: Rule,
    tasks: Vec<Task>,
    pieces: Vec<Piece>,
    path: CriticalPath,
}

#[derive(Clone)]
pub struct Listing {
    plan: Arc<Plan>,
    incumbent: Incumbent,
    steps: usize,
    /// The bound, as a time, and what it was before the last step.
    lower: i64,
    before: i64,
}

impl Listing {
    pub fn start(setup: &Setup, rule: Rule) -> Box<dyn Method> {
        let (tasks, arcs) = propagated(&setup.instance);
        let pieces = rules::run(rule, &tasks, &arcs.ranks);
        let path = rules::critical_path(&tasks, &pieces);
        let lower = tasks.iter().map(|task| task.head + task.length + task.tail).max().unwrap_or(0);
        let plan = Arc::new(Plan { rule, tasks, pieces, path });
        let incumbent = Incumbent::new(&setup.instance);
        Box::new(Listing { plan, incumbent, steps: 0, lower, before: lower })
    }

    fn last_piece(&self) -> Option<&Piece> {
        self.plan.pieces.get(self.steps.checked_sub(1)?)
    }

    fn explain_start(&self) -> Explanation {
        let instance = &self.incumbent.instance;
        let rule = match self.plan.rule {
            Rule::Jackson => "At every moment, Jackson's rule runs",
            Rule::Schrage => "Whenever the machine is free, Schrage's rule starts",
        };
        let effect = match self.plan.rule {
            Rule::Jackson => {
                "It may interrupt a job. No schedule does better, so its value is a lower bound."
            }
            Rule::Schrage => "It neither interrupts a job nor waits for one.",
        };
        let priority = explain::priority(instance);
        let arcs = explain::about_arcs(instance);
        let lower = self.incumbent.time_text(self.lower);
        Explanation::new(
            format!("Start: on a machine each, the jobs would reach {lower}."),
            format!("{rule} the released job with the {priority}. {effect}{arcs}"),
        )
    }

    fn explain_piece(&self, piece: &Piece) -> Explanation {
        let instance = &self.incumbent.instance;
        let task = self.plan.tasks[piece.job];
        let [start, end] = [piece.start, piece.end].map(|time| self.incumbent.time_text(time));
        let runs = format!("Job {} runs from {start} to {end}", instance.label(piece.job));
        let choice = explain::choice(instance, task, piece);
        if let Some(next) = self.plan.pieces.get(self.steps).filter(|_| !piece.ends_job) {
            let next = instance.label(next.job);
            let priority = explain::priority(instance);
            return Explanation::new(
                format!("{runs}, when job {next} interrupts it."),
                format!("{choice} Job {next} is released at {end}, and then has the {priority}."),
            );
        }
        let outcome = explain::outcome(instance, task, piece.end);
        Explanation::new(format!("{runs}."), format!("{choice} {outcome}{}", self.rise()))
    }

    fn rise(&self) -> String {
        let [before, lower] = [self.before, self.lower].map(|time| self.incumbent.time_text(time));
        match self.lower > self.before {
            true => format!(" The bound rises from {before} to {lower}."),
            false => String::new(),
        }
    }

    fn explain_end(&self) -> Explanation {
        let instance = &self.incumbent.instance;
        let CriticalPath { set, blocker, .. } = &self.plan.path;
        let upper = self.incumbent.cost_text(self.incumbent.upper().unwrap_or_default());
        let names = job_set(instance, &set.jobs);
        let bound = explain::set_bound(instance, set) + &self.rise();
        match (self.plan.rule, blocker) {
            (Rule::Jackson, _) => Explanation::new(
                format!(
                    "The critical set {names} proves {}.",
                    self.incumbent.time_text(self.lower)
                ),
                format!(
                    "{bound} Without interruptions, in the order of their ends, the jobs reach {upper}."
                ),
            ),
            (Rule::Schrage, None) => Explanation::new(
                format!("The schedule reaches {upper}, and is optimal."),
                format!("No job holds up its critical set. {bound}"),
            ),
            (Rule::Schrage, &Some(blocker)) => {
                let blocker = instance.label(blocker);
                Explanation::new(
                    format!("The schedule reaches {upper}; job {blocker} holds up {names}."),
                    format!(
                        "{bound} A better schedule runs job {blocker} before or after the whole set; `exact` tries both."
                    ),
                )
            }
        }
    }
}

impl Method for Listing {
    fn step(&mut self, _: Cancel) -> Result<Step, Cancelled> {
        let plan = self.plan.clone();
        self.steps += 1;
        self.before = self.lower;
        let Some(&piece) = self.last_piece() else {
            self.lower = self.lower.max(plan.path.set.bound());
            self.incumbent.offer_sequence(rules::sequence(&plan.pieces));
            return Ok(Step::EndsUnit);
        };
        if plan.rule == Rule::Jackson && piece.ends_job {
            self.lower = self.lower.max(piece.end + plan.tasks[piece.job].tail);
        }
        let next = plan.pieces.get(self.steps);
        Ok(Step::ending_unit_if(next.is_none_or(|next| next.start > piece.end)))
    }

    fn is_finished(&self) -> bool {
        self.steps > self.plan.pieces.len()
    }

    fn bounds(&self) -> Bounds {
        let lower = self.incumbent.instance.units().makespan_cost(self.lower);
        self.incumbent.bounds(Some(lower.into()))
    }

    fn place(&self) -> String {
        let time = |piece: &Piece| format!("time {}", self.incumbent.time_text(piece.end));
        self.last_piece().map_or(String::new(), time)
    }

    fn explain(&self) -> Explanation {
        match self.last_piece() {
            Some(piece) => self.explain_piece(piece),
            None if self.steps == 0 => self.explain_start(),
            None => self.explain_end(),
        }
    }

    fn touched(&self) -> (Vec<JobId>, Vec<ArcId>) {
        match self.last_piece() {
            _ if self.is_finished() => (self.plan.path.set.jobs.clone(), Vec::new()),
            piece => (piece.iter().map(|piece| piece.job).collect(), Vec::new()),
        }
    }

    fn witness(&self) -> Option<Witness> {
        let set = &self.plan.path.set;
        (self.is_finished() && set.bound() == self.lower).then(|| Witness::Set(set.jobs.clone()))
    }

    fn shapes(&self) -> Shapes {
        let instance = &self.incumbent.instance;
        let time = |time: i64| instance.units().time_f64(time as f64);
        let shown = self.plan.pieces.iter().take(self.steps);
        let runs = shown.map(|piece| (piece.job, time(piece.start)..time(piece.end))).collect();
        let pieces = match self.plan.rule {
            Rule::Jackson => {
                Some(Pieces { title: "Jackson's preemptive schedule", runs, weights: Vec::new() })
            }
            Rule::Schrage if self.is_finished() => None,
            Rule::Schrage => {
                Some(Pieces { title: "Schrage's schedule so far", runs, weights: Vec::new() })
            }
        };
        Shapes {
            columns: explain::columns(instance, &self.plan.tasks),
            changed_jobs: self.touched().0,
            critical_set: self
                .is_finished()
                .then(|| explain::set_shape(instance, &self.plan.path.set)),
            pieces,
            ..Shapes::default()
        }
    }

    fn footprint(&self) -> usize {
        size_of::<Listing>()
    }
}
