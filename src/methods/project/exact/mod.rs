//! `exact`: a project's LP, genetic search and proof search take turns until the bounds meet.
//!
//! The turn goes to the part that has had least of its share of the work so far, counted and not
//! timed. The proof search is `prover` while the times are small enough to number, and otherwise
//! `branch` on a small project. Where neither applies, only the LP raises the bound.
//!
//! Until a schedule meets the jobs' deadlines, `feasibility` takes the proof search's turns. If there
//! is none, a last step looks for a few jobs that show it.
//!
//! The bound rises only past a makespan that one of these has refuted in integers. A step takes
//! some milliseconds, and a proof may take exponentially many.
//!
//! Source: Schutt, Feydy, Stuckey and Wallace (2011) for the proof search; Hartmann (1998).

mod deadlines;
mod explain;
mod feasibility;
mod lags;
mod shapes;

use std::sync::Arc;

use deadlines::Deadlines;
use feasibility::{Feasibility, small_conflict};
use lags::Lags;

use super::context::Context;
use super::evolution::Evolution;
use super::points::Points;
use super::relaxation::Relaxation;
use crate::methods::shapes::{Kind, Rung, Shapes};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step};
use crate::model::{Conflict, Feature, Support};
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "exact",
    family: super::FAMILY,
    summary: "the LP, a genetic search and a search that learns from conflicts, until the bounds meet",
    source: "Schutt, Feydy, Stuckey and Wallace (2011); Hartmann (1998)",
    step: "cut, generation or round",
    unit: "turn",
    options: &[],
    open_ended: true,
    revision: 1,
    shows: &[Kind::Search],
    support: Support {
        features: &[Feature::ReleaseDates, Feature::Arcs, Feature::Resources, Feature::Deadlines],
        ..super::SUPPORT
    },
    start: |setup| Ok(Box::new(Exact::new(setup)?)),
};

/// In nanoseconds: the longest round of the proof search, and the longest turn.
const LONGEST_ROUND: u64 = 20_000_000;
const LONGEST_TURN: u64 = 100_000_000;
/// Up to this many jobs a proof is likely, and gets most of the work.
const SMALL: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Component {
    Fit,
    Relax,
    Evolve,
    Prove,
}

#[derive(Clone)]
enum Search {
    Deadlines(Box<Deadlines>),
    Lags(Lags),
}

#[derive(Clone)]
struct Exact {
    context: Context,
    relaxation: Relaxation,
    evolution: Evolution,
    feasibility: Option<Feasibility>,
    /// The small one, once there is no schedule.
    conflict: Option<Conflict>,
    search: Option<Search>,
    /// The bounds that the proof search has set itself.
    proved: (Option<i64>, Option<i64>),
    /// Nanoseconds by part.
    spent: [u64; 4],
    steps: u64,
    /// The part that took the last step, and how much it may have spent when its turn ends.
    turn: Option<(Component, u64)>,
}

impl Exact {
    fn new(setup: &Setup) -> Result<Exact, String> {
        let context = Context::new(setup)?;
        let relaxation = Relaxation::new(&context);
        let evolution = Evolution::new(setup.seed);
        Ok(Exact {
            context,
            relaxation,
            evolution,
            feasibility: None,
            conflict: None,
            search: None,
            proved: (None, None),
            spent: [0; 4],
            steps: 0,
            turn: None,
        })
    }

    /// Out of about ten; 0 if the part has nothing to do.
    fn share(&self, part: Component) -> u64 {
        let context = &self.context;
        match part {
            Component::Fit if context.has_schedule() => 0,
            Component::Fit if self.feasibility.as_ref().is_none_or(Feasibility::can_go_on) => 12,
            Component::Fit => 0,
            Component::Relax if self.relaxation.is_finished() => 0,
            Component::Relax => 1,
            Component::Evolve => 6,
            Component::Prove if !context.has_schedule() => 0,
            Component::Prove if !Deadlines::applies(context) && !Lags::applies(context) => 0,
            Component::Prove if context.problem.len() <= SMALL => 18,
            Component::Prove => 3,
        }
    }

    fn turn_goes_on(&self) -> Option<(Component, u64)> {
        self.turn.filter(|&(part, until)| self.spent[part as usize] < until && self.share(part) > 0)
    }

    /// Turns begin short, so that an easy project is not kept waiting.
    fn next_turn(&self) -> (Component, u64) {
        let parts = [Component::Fit, Component::Relax, Component::Evolve, Component::Prove]
            .into_iter()
            .filter(|&p| self.share(p) > 0);
        let part = parts
            .min_by_key(|&p| self.spent[p as usize] / self.share(p))
            .unwrap_or(Component::Evolve);
        let spent = self.spent[part as usize];
        let first = 300 * self.context.serial.pass_cost();
        (part, spent + (spent / 2).max(first).min(LONGEST_TURN))
    }

    /// In nanoseconds. A round is too short to need cancelling.
    fn round_length(&self, part: Component) -> u64 {
        (self.spent[part as usize] / 8).clamp(LONGEST_ROUND / 100, LONGEST_ROUND)
    }

    fn fit(&mut self) -> u64 {
        let work = self.round_length(Component::Fit);
        let context = &mut self.context;
        let start = || Feasibility::new(context, &context.problem.urgent_jobs());
        self.feasibility.get_or_insert_with(start).round(context, work)
    }

    fn prove(&mut self) -> u64 {
        let work = self.round_length(Component::Prove);
        let search = self.search.get_or_insert_with(|| match Deadlines::applies(&self.context) {
            true => Search::Deadlines(Box::new(Deadlines::new(&self.context))),
            false => Search::Lags(Lags::new(&self.context)),
        });
        let before = (self.context.lower, self.context.upper);
        let spent = match search {
            Search::Deadlines(search) => search.round(&mut self.context, work, self.steps + 1),
            Search::Lags(search) => search.round(&mut self.context, work),
        };
        self.proved.0 = self.proved.0.max(Some(self.context.lower).filter(|&l| l > before.0));
        self.proved.1 = Some(self.context.upper).filter(|&u| u < before.1).or(self.proved.1);
        spent
    }

    fn part(&self) -> Option<Component> {
        self.turn.map(|turn| turn.0)
    }
}

impl Method for Exact {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        cancel.check()?;
        if self.context.is_infeasible() {
            let proof = self.spent[Component::Fit as usize];
            self.conflict = Some(small_conflict(&self.context, proof, cancel)?);
            return Ok(Step::EndsUnit);
        }
        let (part, until) = self.turn_goes_on().unwrap_or_else(|| self.next_turn());
        self.spent[part as usize] += match part {
            Component::Fit => self.fit(),
            Component::Relax => self.relaxation.step(&mut self.context, cancel)?,
            Component::Evolve => self.evolution.step(
                &mut self.context,
                || Arc::new(Points::new(&self.relaxation)),
                cancel,
            )?,
            Component::Prove => self.prove(),
        };
        self.turn = Some((part, until));
        self.steps += 1;
        Ok(Step::ending_unit_if(self.turn_goes_on().is_none()))
    }

    fn is_finished(&self) -> bool {
        self.context.is_closed() && (self.context.has_schedule() || self.conflict.is_some())
    }

    fn conflict(&self) -> Option<Conflict> {
        let all = || Conflict { jobs: self.context.problem.urgent_jobs() };
        self.context.is_infeasible().then(|| self.conflict.clone().unwrap_or_else(all))
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds()
    }

    fn place(&self) -> String {
        match self.part() {
            _ if self.context.is_infeasible() => "no schedule".into(),
            Some(Component::Fit) => "deadlines".into(),
            None | Some(Component::Relax) => self.relaxation.place(&self.context),
            Some(Component::Evolve) => self.evolution.place(),
            Some(Component::Prove) => "proof search".into(),
        }
    }

    fn explain(&self) -> Explanation {
        let feasibility = self.feasibility.as_ref();
        if let Some(conflict) = &self.conflict {
            return explain::conflict(&self.context, conflict);
        } else if let Some(feasibility) =
            feasibility.filter(|_| self.part() == Some(Component::Fit))
        {
            return feasibility.explain(&self.context);
        } else if self.context.is_infeasible() {
            return explain::past_the_horizon(&self.context);
        }
        let mut explanation = match (self.part(), &self.search) {
            (Some(Component::Evolve), _) => self.evolution.explain(&self.context),
            (Some(Component::Prove), Some(Search::Deadlines(search))) => {
                search.explain(&self.context)
            }
            (Some(Component::Prove), Some(Search::Lags(search))) => search.explain(&self.context),
            _ => self.relaxation.explain(&self.context),
        };
        if self.is_finished() && self.turn.is_some() {
            explanation.detail +=
                &format!(" The bounds meet: {} is optimal.", self.context.text(self.context.upper));
        }
        explanation
    }

    fn shapes(&self) -> Shapes {
        let mut shapes = match self.part() {
            Some(Component::Relax) => self.relaxation.shapes(&self.context),
            _ => Shapes::default(),
        };
        shapes.figures = self.context.figures();
        shapes.critical_set =
            self.conflict.as_ref().map(|jobs| shapes::conflict(&self.context, jobs));
        match &self.search {
            Some(Search::Deadlines(search)) => search.show(&self.context, &mut shapes),
            Some(Search::Lags(search)) => search.show(&self.context, &mut shapes),
            None => {}
        }
        shapes
    }

    fn footprint(&self) -> usize {
        let search = self.search.as_ref().map_or(0, |search| match search {
            Search::Deadlines(search) => search.footprint(),
            Search::Lags(search) => search.footprint(),
        });
        self.context.footprint()
            + self.relaxation.footprint()
            + self.evolution.footprint(&self.context)
            + self.feasibility.as_ref().map_or(0, Feasibility::footprint)
            + search
    }

    fn rungs(&self) -> Vec<Rung> {
        let context = &self.context;
        if context.is_infeasible() {
            return Vec::new();
        }
        let mut rungs = vec![
            context.rung("critical path", Some(context.critical_path), None),
            self.relaxation.rung(context),
        ];
        rungs.extend(self.evolution.best().map(|best| context.rung("evolution", None, Some(best))));
        let (lower, upper) = self.proved;
        rungs.extend(lower.or(upper).map(|_| context.rung("proof search", lower, upper)));
        rungs
    }
}
