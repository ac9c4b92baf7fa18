//! `improve` on many jobs, where a pass over the whole schedule makes few of the moves that are due.
//!
//! Some rounds of prices on time bring every job near its place. Dynasearch on windows does the rest.

use crate::certificate::Witness;
use crate::methods::minsum;
use crate::methods::minsum::context::Context;
use crate::methods::minsum::time_prices::rounds::Rounds;
use crate::methods::minsum::time_prices::{explain, shapes};
use crate::methods::minsum::window_search::WindowSearch;
use crate::methods::shapes::Shapes;
use crate::methods::{Bounds, Explanation, Method, Setup, Step};
use crate::numeric::{Cancel, Cancelled};

/// The nanoseconds that the prices get for each job, and in all.
const PRICES_PER_JOB: u64 = 100_000;
const MOST_FOR_PRICES: u64 = 3_000_000_000;

#[derive(Clone)]
pub struct LargeImprove {
    context: Context,
    memory: u64,
    rounds: Option<Rounds>,
    local: WindowSearch,
    lower: i128,
    /// The rounds of local search so far, and how many in a row may find nothing.
    searches: u64,
    patience: u64,
}

impl LargeImprove {
    pub fn new(setup: &Setup, patience: u64) -> Result<LargeImprove, String> {
        let (memory, context) = (minsum::memory_left(setup)?, Context::new(&setup.instance)?);
        Ok(LargeImprove {
            memory,
            rounds: None,
            local: WindowSearch::new(&context, setup.seed),
            lower: context.problem.least_cost(),
            searches: 0,
            patience,
            context,
        })
    }

    fn is_pricing(&self) -> bool {
        let allowance = MOST_FOR_PRICES.min(PRICES_PER_JOB * self.context.problem.len() as u64);
        self.rounds.as_ref().is_none_or(|rounds| rounds.work < allowance && !rounds.has_ended())
    }

    fn move_prices(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let rounds = Rounds::after(&self.rounds, &self.context.instance, self.memory, cancel)?;
        if let Some(schedule) = rounds.last.as_ref().and_then(|last| last.schedule.as_ref()) {
            self.context.offer_schedule(schedule);
        }
        self.local.suggest(&self.context.shared_best());
        self.lower = rounds.bound().map_or(self.lower, |bound| self.lower.max(bound.ceil()));
        self.rounds = Some(rounds);
        Ok(())
    }
}

impl Method for LargeImprove {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        if self.is_pricing() {
            self.move_prices(cancel)?;
            return Ok(Step::ending_unit_if(!self.is_pricing()));
        }
        self.local.step(&mut self.context, self.lower, cancel)?;
        self.searches += 1;
        Ok(Step::ending_unit_if(!self.local.is_descending()))
    }

    fn is_finished(&self) -> bool {
        let has_ended = self.searches > 0
            && !self.local.is_descending()
            && u64::from(self.local.fruitless_rounds) >= self.patience;
        has_ended || self.context.upper() == self.lower
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(Some(self.lower.into()))
    }

    fn place(&self) -> String {
        match self.searches {
            0 => "prices on time".into(),
            round => format!("round {round}"),
        }
    }

    fn explain(&self) -> Explanation {
        match &self.rounds {
            None => Explanation::new(
                format!(
                    "Begin at {}, from a dispatch rule.",
                    self.context.cost_text(self.context.upper())
                ),
                "With so many jobs, prices on time first bring each job near its place. Local \
                 search then works on windows of the schedule.",
            ),
            Some(rounds) if self.searches == 0 => {
                explain::last_round(&self.context.instance, rounds)
            }
            Some(_) => self.local.explanation(&self.context),
        }
    }

    fn shapes(&self) -> Shapes {
        let prices = self.rounds.as_ref().map(|rounds| shapes::of(&self.context.instance, rounds));
        let trial = (self.searches > 0).then(|| self.local.current.clone());
        Shapes { trial, ..prices.unwrap_or_default() }
    }

    fn witness(&self) -> Option<Witness> {
        self.rounds.as_ref()?.witness_of(self.lower)
    }

    fn footprint(&self) -> usize {
        self.rounds.as_ref().map_or(0, Rounds::bytes) + 100 * self.context.problem.len()
    }
}
