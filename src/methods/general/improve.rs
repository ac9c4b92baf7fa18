//! `improve`: the best list schedule, and then local search (`annealing`), one round a step.

use std::sync::Arc;

use super::context::Context;
use super::local_search::LocalSearch;
use crate::methods::shapes::Shapes;
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::numeric::{Cancel, Cancelled};

const KICKS: OptionSpec = OptionSpec {
    name: "kicks",
    help: "how often to leave a local optimum by random swaps",
    kind: OptionKind::Count(40),
};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "improve",
    family: super::FAMILY,
    summary: "local search on the list of a list schedule",
    source: "Dueck and Scheuer (1990)",
    step: "round",
    unit: "round",
    options: &[KICKS],
    open_ended: true,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| Ok(Box::new(Improve::new(setup))),
};

#[derive(Clone)]
struct Improve {
    context: Context,
    search: LocalSearch,
    all_rounds: usize,
    explanation: Arc<Explanation>,
}

impl Improve {
    fn new(setup: &Setup) -> Improve {
        let mut context = Context::new(&setup.instance);
        let search = LocalSearch::new(&mut context, setup.seed);
        let passes = (setup.options.count(&KICKS) as usize).saturating_add(1);
        let words = Explanation::new(
            format!(
                "Start: the best list schedule {}.",
                context.outcome(context.incumbent.best.as_deref())
            ),
            "Each round changes the list at random, first freely and then only for the better.",
        );
        let all_rounds = passes.saturating_mul(search.rounds_per_pass());
        Improve { context, search, all_rounds, explanation: Arc::new(words) }
    }
}

impl Method for Improve {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let before = self.bounds();
        let words = self.search.round(&mut self.context, cancel)?;
        self.explanation = self.context.with_changes(&before, words);
        Ok(Step::EndsUnit)
    }

    fn is_finished(&self) -> bool {
        self.search.rounds == self.all_rounds || self.context.is_proved()
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds()
    }

    fn place(&self) -> String {
        format!("round {} of {}", self.search.rounds, self.all_rounds)
    }

    fn explain(&self) -> Explanation {
        (*self.explanation).clone()
    }

    fn shapes(&self) -> Shapes {
        self.context.shapes(Shapes::default())
    }

    fn footprint(&self) -> usize {
        self.context.footprint() + self.search.footprint()
    }
}
