//! `alpha`: schedule a project's jobs in the order of their α-points, one list a step.
//!
//! First the time-indexed LP gives the bound and the fractional starts. Then each list of the rule
//! goes through the serial scheduler, with no improvement. Under resources no rule has a guarantee.
//!
//! A list costs one pass of the scheduler. Source: Savelsbergh, Uma and Wein (2005), section 4.

use std::ops::Range;
use std::sync::Arc;

use super::context::Context;
use super::points::{ALPHA, ALPHA_RULES, Candidates, Choice, DRAWS, Rule, in_order};
use super::relaxation::Relaxation;
use crate::methods::shapes::{Column, Figure, Marks, Quantity, Rung, Shapes, Sweep};
use crate::methods::{Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Step};
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled};

const RULE: OptionSpec = OptionSpec {
    name: "rule",
    help: "how α is chosen in a project: `best` tries every breakpoint, `completion` orders by the \
           LP's completion times, and `random-each` draws an α for each job",
    kind: OptionKind::Choice(ALPHA_RULES),
};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "alpha",
    family: super::FAMILY,
    summary: "list scheduling in the order of the α-points of the fractional starts",
    source: "Savelsbergh, Uma and Wein (2005)",
    step: "list",
    unit: "phase",
    options: &[RULE, ALPHA, DRAWS],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| {
        Ok(Box::new(Alpha::new(Context::new(setup)?, Rule::new(setup, &RULE)?, u64::MAX)))
    },
};

/// One list and its schedule.
#[derive(Clone)]
pub(super) struct Trial {
    pub choice: Choice,
    pub makespan: i64,
    pub starts: Arc<[i64]>,
}

/// It is also the first part of `improve`.
#[derive(Clone)]
pub(super) struct Alpha {
    pub context: Context,
    relaxation: Relaxation,
    /// The nanoseconds that the relaxation may still take.
    patience: u64,
    rule: Rule,
    /// There are none until the relaxation has ended.
    candidates: Option<Arc<Candidates>>,
    pub tried: u64,
    pub last: Option<Trial>,
    best: Option<Trial>,
    /// The jobs that start elsewhere than in the trial before.
    moved: Vec<JobId>,
    /// The makespans of the lists with one α, and the longest of all lists.
    curve: Vec<(Range<f64>, f64)>,
    longest: i64,
}

impl Alpha {
    pub fn new(context: Context, rule: Rule, patience: u64) -> Alpha {
        let relaxation = Relaxation::new(&context);
        let mut alpha = Alpha {
            context,
            relaxation,
            patience,
            rule,
            candidates: None,
            tried: 0,
            last: None,
            best: None,
            moved: Vec::new(),
            curve: Vec::new(),
            longest: 0,
        };
        alpha.list_if_relaxed();
        alpha
    }

    fn list_if_relaxed(&mut self) {
        if self.relaxation.is_finished() || self.patience == 0 {
            self.candidates = Some(Arc::new(self.rule.apply(&self.context, &self.relaxation)));
        }
    }

    pub fn candidates(&self) -> Option<&Arc<Candidates>> {
        self.candidates.as_ref()
    }

    pub fn record(&mut self, trial: Trial) {
        let before = self.last.replace(trial.clone()).map_or(trial.starts.clone(), |t| t.starts);
        self.moved = (0..before.len()).filter(|&job| before[job] != trial.starts[job]).collect();
        self.tried += 1;
        self.longest = self.longest.max(trial.makespan);
        if let (Choice::One(alpha), Some(candidates)) = (trial.choice, &self.candidates)
            && let stretch = candidates.stretch(alpha)
            && let Err(place) =
                self.curve.binary_search_by(|known| known.0.end.total_cmp(&stretch.end))
        {
            self.curve.insert(place, (stretch, self.context.drawn(trial.makespan as f64)));
        }
        self.context.offer(&trial.starts);
        if self.best.as_ref().is_none_or(|best| trial.makespan < best.makespan) {
            self.best = Some(trial);
        }
    }
}

impl Method for Alpha {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let Some(candidates) = &self.candidates else {
            let cost = self.relaxation.step(&mut self.context, cancel)?;
            self.patience = self.patience.saturating_sub(cost);
            self.list_if_relaxed();
            return Ok(Step::ending_unit_if(self.candidates.is_some()));
        };
        let choice = candidates.get(self.tried);
        let times = candidates.points.times(&self.context, choice);
        let plan = in_order(&mut self.context.serial.scheduler(cancel), &times)?;
        self.record(Trial { choice, makespan: plan.makespan, starts: plan.starts.into() });
        Ok(Step::ending_unit_if(self.is_finished()))
    }

    fn is_finished(&self) -> bool {
        self.candidates.as_ref().is_some_and(|candidates| self.tried == candidates.count())
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds()
    }

    fn place(&self) -> String {
        match &self.candidates {
            Some(candidates) if self.tried > 0 => {
                format!("list {} of {}", self.tried, candidates.count())
            }
            _ => self.relaxation.place(&self.context),
        }
    }

    fn explain(&self) -> Explanation {
        let Some((last, best)) = self.last.as_ref().zip(self.best.as_ref()) else {
            return self.relaxation.explain(&self.context);
        };
        let order = match last.choice {
            Choice::Completion => "that order",
            _ => "the order of the times by which that share of each has started in the LP",
        };
        let end = |trial: &Trial| self.context.text(trial.makespan);
        Explanation::new(
            format!("With {}, the schedule ends at {}.", last.choice.name(), end(last)),
            format!(
                "The jobs are taken in {order}, and each starts as early as the arcs and resources \
                 allow. The best list so far ends at {}, with {}.",
                end(best),
                best.choice.name()
            ),
        )
    }

    fn shapes(&self) -> Shapes {
        let mut shapes = self.relaxation.shapes(&self.context);
        let Some((candidates, last)) = self.candidates.as_ref().zip(self.last.as_ref()) else {
            return shapes;
        };
        let times = candidates.points.times(&self.context, last.choice).into_iter();
        let times: Vec<_> = times.map(|time| self.context.drawn(time)).collect();
        let values = times.iter().copied().map(Some).collect();
        let name = if last.choice == Choice::Completion { "LP end" } else { "α-point" };
        shapes.columns.push(Column { name, meaning: "the time by which it is ordered", values });
        shapes.figures.push(Figure::new(
            "lists",
            "the lists that were scheduled",
            Quantity::Count(self.tried as usize),
        ));
        if let Some(Choice::One(alpha)) = self.best.as_ref().map(|best| best.choice) {
            shapes.figures.push(Figure::new(
                "alpha",
                "the α of the best list",
                Quantity::Number(alpha),
            ));
        }
        if let Choice::One(alpha) = last.choice {
            let horizon = self.context.drawn(self.longest as f64);
            shapes.sweep =
                Some(Sweep { name: "α", at: Some(alpha), costs: self.curve.clone(), horizon });
        }
        let (marks, trial) = (Some(Marks { name, times }), self.context.schedule(&last.starts));
        Shapes { changed_jobs: self.moved.clone(), marks, trial, ..shapes }
    }

    fn footprint(&self) -> usize {
        2 * self.context.footprint() + self.relaxation.footprint() + 24 * self.curve.len()
    }

    fn rungs(&self) -> Vec<Rung> {
        let lists =
            self.best.iter().map(|best| self.context.rung("α-points", None, Some(best.makespan)));
        [self.relaxation.rung(&self.context)].into_iter().chain(lists).collect()
    }
}
