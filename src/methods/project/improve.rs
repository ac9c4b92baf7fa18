//! `improve`: local search from every α-point schedule of a project, then evolution from the best.
//!
//! The lower bound comes from the time-indexed LP. Each list of the rule is scheduled, justified
//! and shaken; the lists share a fixed number of tries. The best of the results, if they are far
//! enough apart, are the first population of `evolution.rs`.
//!
//! A try or a child costs about three passes of the scheduler. Source: Savelsbergh, Uma and Wein
//! (2005), section 4, for improving every candidate, and Hartmann (1998) for the genetic search.

use std::sync::Arc;

use super::alpha::{Alpha, Trial};
use super::context::Context;
use super::evolution::{Evolution, Member};
use super::moves::descend;
use super::points::{ALPHA, Candidates, DRAWS, Rule, START_RULES, generator, in_order};
use crate::methods::shapes::{Rung, Shapes};
use crate::methods::words::count;
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::numeric::{Cancel, Cancelled};

const RULE: OptionSpec = OptionSpec {
    name: "rule",
    help: "the schedules of a project to start from: a rule of `alpha`; `all` is completion, best and random-each",
    kind: OptionKind::Choice(START_RULES),
};

const ERAS: OptionSpec = OptionSpec {
    name: "eras",
    help: "the eras of evolution after the local search, each twice as long as the one before",
    kind: OptionKind::Count(8),
};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "improve",
    family: super::FAMILY,
    summary: "local search from every α-point schedule, then a genetic search from the best",
    source: "Savelsbergh, Uma and Wein (2005); Hartmann (1998)",
    step: "list or generation",
    unit: "phase",
    options: &[RULE, ALPHA, DRAWS, ERAS],
    open_ended: true,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| Ok(Box::new(Improve::new(setup)?)),
};

/// The LP is cut short after about so many nanoseconds: its last cuts do little for the lists.
const MOST_LP_COST: u64 = 400_000_000;
/// The lists share this many tries for each job, or as many as take so many nanoseconds.
const TRIES_A_JOB: u64 = 100;
const MOST_DESCENT_COST: u64 = 300_000_000;

#[derive(Clone)]
struct Improve {
    alpha: Alpha,
    evolution: Evolution,
    seed: u64,
    eras: u64,
    /// The makespans after local search: the last, and the best.
    descents: Option<(i64, i64)>,
    evolving: bool,
}

impl Improve {
    fn new(setup: &Setup) -> Result<Improve, String> {
        Ok(Improve {
            alpha: Alpha::new(Context::new(setup)?, Rule::new(setup, &RULE)?, MOST_LP_COST),
            evolution: Evolution::new(setup.seed),
            seed: setup.seed,
            eras: setup.options.count(&ERAS),
            descents: None,
            evolving: false,
        })
    }

    fn tries(&self) -> u64 {
        let context = &self.alpha.context;
        let all = (TRIES_A_JOB * context.problem.len() as u64)
            .min(MOST_DESCENT_COST / (3 * context.serial.pass_cost()));
        all / self.alpha.candidates().map_or(1, |candidates| candidates.count())
    }

    fn descend(&mut self, candidates: &Candidates, cancel: Cancel) -> Result<(), Cancelled> {
        let (serial, choice) =
            (self.alpha.context.serial.clone(), candidates.get(self.alpha.tried));
        let mut scheduler = serial.scheduler(cancel);
        let plan = in_order(&mut scheduler, &candidates.points.times(&self.alpha.context, choice))?;
        let trial =
            Trial { choice, makespan: plan.makespan, starts: plan.starts.as_slice().into() };
        let mut rng = generator(!self.seed, self.alpha.tried);
        let plan = descend(&mut scheduler, plan, self.tries(), &mut rng)?;
        let member = Member::new(&mut scheduler, &plan);
        self.alpha.record(trial);
        self.alpha.context.offer_early(&member.starts);
        self.evolution.admit(&self.alpha.context, vec![member]);
        self.descents =
            Some((plan.makespan, self.descents.map_or(plan.makespan, |d| d.1.min(plan.makespan))));
        Ok(())
    }
}

impl Method for Improve {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let Some(candidates) = self.alpha.candidates().map(Arc::clone) else {
            return self.alpha.step(cancel);
        };
        if !self.alpha.is_finished() {
            self.descend(&candidates, cancel)?;
            return Ok(Step::ending_unit_if(self.alpha.is_finished()));
        }
        self.evolution.step(&mut self.alpha.context, || candidates.points.clone(), cancel)?;
        self.evolving = true;
        Ok(Step::ending_unit_if(self.evolution.ended_era(&self.alpha.context)))
    }

    fn is_finished(&self) -> bool {
        let eras = u64::from(self.evolution.era)
            + u64::from(self.evolution.ended_era(&self.alpha.context));
        self.alpha.context.is_closed() || self.alpha.is_finished() && eras >= self.eras
    }

    fn bounds(&self) -> Bounds {
        self.alpha.bounds()
    }

    fn place(&self) -> String {
        if self.evolving { self.evolution.place() } else { self.alpha.place() }
    }

    fn explain(&self) -> Explanation {
        let context = &self.alpha.context;
        match self.alpha.last.as_ref().zip(self.descents) {
            _ if self.evolving => self.evolution.explain(context),
            None => self.alpha.explain(),
            Some((trial, (last, best))) => Explanation::new(
                format!(
                    "With {}, local search leads from {} to {}.",
                    trial.choice.name(),
                    context.text(trial.makespan),
                    context.text(last)
                ),
                format!(
                    "The schedule is justified: all jobs go as late as they can, then as early, while \
                     that shortens it. Then a few jobs are moved in its list, {}, and a result is \
                     kept unless it is longer. The best so far ends at {}.",
                    count(self.tries() as usize, "time"),
                    context.text(best)
                ),
            ),
        }
    }

    fn shapes(&self) -> Shapes {
        match self.evolving {
            true => Shapes { figures: self.alpha.context.figures(), ..Shapes::default() },
            false => Shapes { trial: None, sweep: None, ..self.alpha.shapes() },
        }
    }

    fn footprint(&self) -> usize {
        self.alpha.footprint() + self.evolution.footprint(&self.alpha.context)
    }

    fn rungs(&self) -> Vec<Rung> {
        let rung = |name, upper| self.alpha.context.rung(name, None, Some(upper));
        let mut rungs = self.alpha.rungs();
        rungs.extend(self.descents.map(|(_, best)| rung("local search", best)));
        rungs.extend(
            self.evolution.best().filter(|_| self.evolving).map(|best| rung("evolution", best)),
        );
        rungs
    }
}
