//! `exact`: a project's LP, genetic search and proof search take turns until the bounds meet.
//!
//! The turn goes to the part that has had least of its share of the work so far, counted and not
//! timed. The proof search is `prover` while the times are small enough to number, and otherwise
//! `branch` on a small project. Where neither applies, only the LP raises the bound.
//!
//! The bound rises only past a makespan that one of these has refuted in integers. A step takes
//! some milliseconds, and a proof may take exponentially many.
//!
//! Source: Schutt, Feydy, Stuckey and Wallace (2011) for the proof search; Hartmann (1998).

mod deadlines;
mod explain;
mod lags;
mod shapes;

use std::sync::Arc;

use deadlines::Deadlines;
use lags::Lags;

use super::context::Context;
use super::evolution::Evolution;
use super::points::Points;
use super::relaxation::Relaxation;
use crate::methods::shapes::{Rung, Shapes};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step};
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
    support: super::SUPPORT,
    start: |setup| Ok(Box::new(Exact::new(setup)?)),
};

/// In nanoseconds: the longest round of the proof search, and the longest turn.
const LONGEST_ROUND: u64 = 20_000_000;
const LONGEST_TURN: u64 = 100_000_000;
/// Up to this many jobs a proof is likely, and gets most of the work.
const SMALL: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Component {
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
    search: Option<Search>,
    /// The bounds that the proof search has set itself.
    proved: (Option<i64>, Option<i64>),
    /// Nanoseconds by part.
    spent: [u64; 3],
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
            search: None,
            proved: (None, None),
            spent: [0; 3],
            steps: 0,
            turn: None,
        })
    }

    /// Out of about ten; 0 if the part has nothing to do.
    fn share(&self, part: Component) -> u64 {
        let context = &self.context;
        match part {
            Component::Relax if self.relaxation.is_finished() => 0,
            Component::Relax => 1,
            Component::Evolve => 6,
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
        let parts = [Component::Relax, Component::Evolve, Component::Prove]
            .into_iter()
            .filter(|&p| self.share(p) > 0);
        let part = parts
            .min_by_key(|&p| self.spent[p as usize] / self.share(p))
            .unwrap_or(Component::Evolve);
        let spent = self.spent[part as usize];
        let first = 300 * self.context.serial.pass_cost();
        (part, spent + (spent / 2).max(first).min(LONGEST_TURN))
    }

    /// A round is too short to need cancelling.
    fn prove(&mut self) -> u64 {
        let work =
            (self.spent[Component::Prove as usize] / 8).clamp(LONGEST_ROUND / 100, LONGEST_ROUND);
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
        let (part, until) = self.turn_goes_on().unwrap_or_else(|| self.next_turn());
        self.spent[part as usize] += match part {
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
        self.context.is_closed()
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds()
    }

    fn place(&self) -> String {
        match self.part() {
            None | Some(Component::Relax) => self.relaxation.place(&self.context),
            Some(Component::Evolve) => self.evolution.place(),
            Some(Component::Prove) => "proof search".into(),
        }
    }

    fn explain(&self) -> Explanation {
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
            + search
    }

    fn rungs(&self) -> Vec<Rung> {
        let context = &self.context;
        let mut rungs = vec![
            context.rung("critical path", Some(context.critical_path), None),
            self.relaxation.rung(context),
        ];
        rungs.extend(
            self.evolution.best().map(|best| context.rung("evolution", None, Some(best.makespan))),
        );
        let (lower, upper) = self.proved;
        rungs.extend(lower.or(upper).map(|_| context.rung("proof search", lower, upper)));
        rungs
    }
}
