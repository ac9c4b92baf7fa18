//! `alpha`: run the jobs in the order of their α-points in a relaxation, one α a step.
//!
//! The lower bound is the relaxation's, and the upper one the best of the rule's own schedules.
//! From the preemptive schedule, ordering by completion times is within a factor 3 of the bound on
//! Σ wC (Hall, Schulz, Shmoys and Wein, 1997), α = 1/√2 within 1 + √2 (Goemans, 1997), and the best
//! α within 1.7451 (Goemans, Queyranne, Schulz, Skutella and Wang, 2002).
//!
//! An α costs O(n) once the relaxation is solved, and a preemptive schedule has at most n
//! breakpoints. Source: Savelsbergh, Uma and Wein (2005), sections 2.4 and 3.2.2.

use std::sync::{Arc, OnceLock};

use super::bounds;
use super::candidates::{ALPHA, ALPHA_RULES, Candidates, Choice, K};
use super::relaxed::{completion_times, holding};
use super::source::{FROM, ITERATIONS};
use crate::certificate::Witness;
use crate::methods::shapes::{Column, Figure, Marks, Quantity, Shapes, Sweep};
use crate::methods::words::{count, job_set};
use crate::methods::{Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Step};
use crate::model::{Instance, JobId, Schedule};
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "alpha",
    family: super::FAMILY,
    summary: "schedules in the order of a relaxation's α-points; the steps slide α",
    source: "Savelsbergh, Uma and Wein (2005)",
    step: "α",
    unit: "phase",
    options: &[RULE, FROM, ALPHA, K, ITERATIONS],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| {
        let candidates = Candidates::new(setup, &RULE)?;
        let (tried, curve) = (Vec::new(), Arc::default());
        Ok(Box::new(Alpha {
            candidates,
            steps: 0,
            last: None,
            before: None,
            best: None,
            tried,
            curve,
        }))
    },
};

const RULE: OptionSpec = OptionSpec {
    name: "rule",
    help: "how α is chosen: `best` tries every breakpoint, `completion` orders by the LP's \
           completion times, and `random-each` draws an α for each job",
    kind: OptionKind::Choice(ALPHA_RULES),
};

/// The cost of every α is plotted if the breakpoints times the pieces are at most this many;
/// otherwise that of the first few that were tried.
const MOST_PLOT_WORK: usize = 1 << 20;
const MOST_TRIED: usize = 512;

#[derive(Clone)]
struct Trial {
    choice: Choice,
    schedule: Arc<Schedule>,
}

#[derive(Clone)]
struct Alpha {
    candidates: Candidates,
    /// Those after the relaxation: one for each candidate, and if there are several, one that
    /// returns to the best.
    steps: u64,
    last: Option<Trial>,
    before: Option<Arc<Schedule>>,
    best: Option<Trial>,
    /// As (α, cost) in the user's units.
    tried: Vec<(f64, f64)>,
    /// The cost and the last end at each breakpoint, if someone has looked.
    curve: Arc<OnceLock<Vec<(i128, i64)>>>,
}

impl Alpha {
    fn instance(&self) -> &Instance {
        &self.candidates.source.instance
    }

    /// The jobs that the last step put behind a job that they had been ahead of.
    fn moved(&self) -> Vec<JobId> {
        let Some((last, before)) = self.last.as_ref().zip(self.before.as_ref()) else {
            return Vec::new();
        };
        let mut places = vec![0; before.sequence().len()];
        before.sequence().iter().enumerate().for_each(|(place, &job)| places[job] = place);
        let mut furthest = 0;
        let overtaken = |&job: &JobId| {
            furthest = places[job].max(furthest);
            places[job] < furthest
        };
        last.schedule.sequence().iter().copied().filter(overtaken).collect()
    }

    /// The best schedule over the bound.
    fn ratio(&self) -> Option<f64> {
        let lower = self.candidates.source.lower.to_f64();
        self.best.as_ref().filter(|_| lower > 0.0).map(|best| best.schedule.cost() as f64 / lower)
    }

    /// The rule's result beside its guarantee.
    fn verdict(&self) -> String {
        let ratio = self.ratio().map(|ratio| format!("That is {ratio:.4} times the bound. "));
        let promise = match self.candidates.guarantee() {
            Some((factor, false)) => format!("The rule guarantees {factor:.4}."),
            Some((factor, true)) => format!("The rule guarantees {factor} on average."),
            None => self
                .candidates
                .source
                .caveat()
                .unwrap_or(
                    "Guarantees are given only for Σ wC, the preemptive schedule and α above 0.",
                )
                .into(),
        };
        ratio.unwrap_or_default() + &promise
    }

    fn sweep(&self, at: Option<f64>) -> Sweep {
        let (candidates, units) = (&self.candidates, self.instance().units());
        let ends: Vec<_> = candidates.breakpoints().iter().map(|alpha| alpha.to_f64()).collect();
        let stretch =
            |place: usize| place.checked_sub(1).map_or(0.0, |before| ends[before])..ends[place];
        if ends.len() * candidates.pieces().len() > MOST_PLOT_WORK {
            let around = |alpha: f64| stretch(ends.partition_point(|&end| end < alpha));
            let costs = self.tried.iter().map(|&(alpha, cost)| (around(alpha), cost)).collect();
            return Sweep { name: "α", at, costs, horizon: 0.0 };
        }
        let outcome = |&alpha| {
            let schedule = candidates.schedule_at(alpha);
            (schedule.cost(), schedule.sequence().last().map_or(0, |&job| schedule.end(job)))
        };
        let curve =
            self.curve.get_or_init(|| candidates.breakpoints().iter().map(outcome).collect());
        let costs = curve
            .iter()
            .enumerate()
            .map(|(place, &(cost, _))| (stretch(place), units.cost_f64(cost)));
        let last = curve.iter().map(|&(_, end)| end).max().unwrap_or(0);
        Sweep { name: "α", at, costs: costs.collect(), horizon: units.time_f64(last as f64) }
    }

    fn marks(&self, choice: &Choice) -> Marks {
        let (source, pieces) = (&self.candidates.source, self.candidates.pieces());
        let alphas: Option<Vec<_>> =
            (0..self.instance().jobs().len()).map(|job| choice.alpha(job)).collect();
        let Some(alphas) = alphas else {
            let times = completion_times(self.instance(), pieces).into_iter().flatten().collect();
            return Marks { name: "LP completion", times };
        };
        let mut times = vec![0.0; alphas.len()];
        for piece in holding(pieces, |job| alphas[job]) {
            times[piece.job] = source.point(piece, alphas[piece.job]);
        }
        Marks { name: "α-point", times }
    }
}

impl Method for Alpha {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        if !self.candidates.is_ready() {
            self.candidates.source.step(cancel)?;
            return Ok(Step::ending_unit_if(self.candidates.is_ready()));
        }
        if self.steps < self.candidates.count() {
            let choice = self.candidates.choice(self.steps);
            let schedule = self.candidates.schedule(&choice, cancel)?;
            self.before = self.last.take().map(|last| last.schedule);
            if let (Choice::One(alpha), ..MOST_TRIED) = (&choice, self.tried.len()) {
                self.tried
                    .push((alpha.to_f64(), self.instance().units().cost_f64(schedule.cost())));
            }
            let better =
                self.best.as_ref().is_none_or(|best| schedule.cost() < best.schedule.cost());
            self.last = Some(Trial { choice, schedule });
            if better {
                self.best = self.last.clone();
            }
        } else {
            (self.last, self.before) = (self.best.clone(), None);
        }
        self.steps += 1;
        Ok(Step::ending_unit_if(self.is_finished()))
    }

    fn is_finished(&self) -> bool {
        self.steps > 0 && (self.candidates.count() == 1 || self.steps > self.candidates.count())
    }

    fn bounds(&self) -> Bounds {
        bounds(self.candidates.source.lower, self.best.as_ref().map(|best| best.schedule.clone()))
    }

    fn place(&self) -> String {
        match self.steps {
            0 => "relaxation".into(),
            steps if steps > self.candidates.count() => "the best".into(),
            steps => format!("order {steps} of {}", self.candidates.count()),
        }
    }

    fn explain(&self) -> Explanation {
        let Some((last, best)) = self.last.as_ref().zip(self.best.as_ref()) else {
            return self.candidates.source.explain();
        };
        let cost = |trial: &Trial| self.instance().units().cost_brief(trial.schedule.cost());
        if self.steps > self.candidates.count() {
            let all = count(self.candidates.count() as usize, "order");
            return Explanation::new(
                format!("Of {all}, the best costs {}, with {}.", cost(best), best.choice.name()),
                format!("{} Step back to slide through the others.", self.verdict()),
            );
        }
        let mut detail = match last.choice {
            Choice::Greedy | Choice::Completion => "The jobs run whole in that order, each as early as it can.",
            _ => "The jobs run whole, in the order of the times at which that share of each is done in the relaxation.",
        }.to_string();
        if self.before.is_some() {
            detail += &match &self.moved()[..] {
                [] => " The order is as before.".into(),
                [job] => format!(" Job {} has moved back.", self.instance().label(*job)),
                jobs => {
                    format!(" The jobs that have moved back: {}.", job_set(self.instance(), jobs))
                }
            };
            detail += &format!(" The best so far costs {}.", cost(best));
        }
        if self.is_finished() {
            detail += &format!(" {}", self.verdict());
        }
        Explanation::new(
            format!("With {}, the schedule costs {}.", last.choice.name(), cost(last)),
            detail,
        )
    }

    fn shapes(&self) -> Shapes {
        let mut shapes = self.candidates.source.shapes();
        let one = |trial: &Trial| match trial.choice {
            Choice::One(alpha) => Some(alpha.to_f64()),
            _ => None,
        };
        if self.candidates.is_ready() {
            shapes.sweep = Some(self.sweep(self.last.as_ref().and_then(one)));
            let count = Quantity::Count(self.candidates.breakpoints().len());
            shapes.figures.push(Figure::new(
                "breakpoints",
                "the values of α that cover all orders",
                count,
            ));
        }
        if let Some(alpha) = self.best.as_ref().and_then(one) {
            shapes.figures.push(Figure::new(
                "alpha",
                "the α of the best schedule",
                Quantity::Number(alpha),
            ));
        }
        let number = |name, meaning, value| Figure::new(name, meaning, Quantity::Number(value));
        shapes.figures.extend(
            self.ratio().map(|ratio| number("ratio", "the best schedule over the bound", ratio)),
        );
        shapes.figures.extend(self.candidates.guarantee().map(|(factor, on_average)| {
            match on_average {
                true => number("guarantee", "the most that this ratio is on average", factor),
                false => number("guarantee", "the most that this ratio can be at the end", factor),
            }
        }));
        let Some(last) = &self.last else { return shapes };
        if let Choice::Each(alphas) = &last.choice {
            let values = alphas.iter().map(|alpha| Some(alpha.to_f64())).collect();
            shapes.columns.push(Column { name: "α", meaning: "the job's own α", values });
        }
        let marks = self.marks(&last.choice);
        let values = marks.times.iter().copied().map(Some).collect();
        shapes.columns.push(Column {
            name: marks.name,
            meaning: "the time by which it is ordered",
            values,
        });
        Shapes {
            marks: Some(marks),
            trial: Some(last.schedule.clone()),
            changed_jobs: self.moved(),
            ..shapes
        }
    }

    fn witness(&self) -> Option<Witness> {
        self.candidates.source.witness()
    }

    fn footprint(&self) -> usize {
        self.candidates.source.footprint()
            + 48 * self.instance().jobs().len()
            + 16 * self.tried.len()
    }
}
