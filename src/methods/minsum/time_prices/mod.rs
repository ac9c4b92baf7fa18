//! `time-prices`: a bound from prices on time, one round of moving them a step.
//!
//! Each job buys the time that suits it best, and the machines' income is taken off the sum. That
//! is a bound at any prices (`certificate::TimePrices` has the proof and evaluates it), and at the
//! best prices it is the time-indexed LP. The prices change only at knots, so a round costs about
//! n·√knots, whatever the horizon is. The knots start few and are doubled.
//!
//! `smoothed` finds the prices of time alone. `arcs` also finds prices for each arc and period, at
//! (n + arcs)·knots an iteration. The jobs' times in the relaxation give the order of a schedule.
//!
//! Source: Fisher (1973); Möhring, Schulz, Stork and Uetz (2003) for the LP with arcs.

mod arcs;
mod costs;
pub(super) mod explain;
mod knots;
pub(super) mod rounds;
pub(super) mod shapes;
mod smoothed;
pub(super) mod suggestion;

use std::sync::Arc;

use self::rounds::Rounds;
use crate::certificate::{TimePrices, Witness};
use crate::methods::shapes::Shapes;
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step, schedule_of};
use crate::model::{Instance, Schedule, Value};
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "time-prices",
    family: super::FAMILY,
    summary: "a bound from prices on time, for any number of jobs and any horizon",
    source: "Fisher (1973)",
    step: "round",
    unit: "set of periods",
    options: &[],
    open_ended: true,
    revision: 2,
    shows: &[],
    support: TimePrices::SUPPORT,
    start: |setup| Ok(Box::new(TimePricing::new(setup)?)),
};

#[derive(Clone)]
struct TimePricing {
    instance: Arc<Instance>,
    memory: u64,
    /// The bound at no prices.
    floor: Value,
    /// `None` before the first step.
    rounds: Option<Rounds>,
    /// With deadlines, no order so far may have been feasible.
    schedule: Option<Arc<Schedule>>,
}

impl TimePricing {
    fn new(setup: &Setup) -> Result<TimePricing, String> {
        let instance = setup.instance.clone();
        let sequence = instance.precedence().order_by(|job| instance.jobs()[job].release);
        Ok(TimePricing {
            memory: super::memory_left(setup)?,
            floor: Witness::Alone.bound(&instance)?,
            rounds: None,
            schedule: schedule_of(&instance, sequence).ok().map(Arc::new),
            instance,
        })
    }

    fn lower(&self) -> Value {
        let lower = self
            .rounds
            .as_ref()
            .and_then(Rounds::bound)
            .map_or(self.floor, |bound| bound.max(self.floor));
        // Costs are whole, so a bound that is less than 1 below a schedule proves it.
        let upper = self.schedule.as_ref().map(|schedule| schedule.cost());
        upper.filter(|&upper| upper == lower.ceil()).map_or(lower, Value::from)
    }

    fn periods(&self) -> usize {
        self.rounds.as_ref().and_then(|rounds| rounds.last.as_ref()).map_or(0, |last| last.periods)
    }
}

impl Method for TimePricing {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let rounds = Rounds::after(&self.rounds, &self.instance, self.memory, cancel)?;
        let found = rounds.last.as_ref().and_then(|last| last.schedule.clone());
        self.schedule = self.schedule.take().into_iter().chain(found).min_by_key(|own| own.cost());
        let periods = self.periods();
        self.rounds = Some(rounds);
        Ok(Step::ending_unit_if(self.periods() != periods || self.is_finished()))
    }

    fn is_finished(&self) -> bool {
        let is_proved = self.bounds().upper().is_some_and(|upper| upper <= self.lower());
        is_proved || self.rounds.as_ref().is_some_and(Rounds::has_ended)
    }

    fn bounds(&self) -> Bounds {
        Bounds { lower: Some(self.lower()), schedule: self.schedule.clone() }
    }

    fn place(&self) -> String {
        match self.periods() {
            0 => "start".into(),
            periods => crate::methods::words::count(periods, "period"),
        }
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.rounds
            .as_ref()
            .map_or_else(Shapes::default, |rounds| shapes::of(&self.instance, rounds))
    }

    fn witness(&self) -> Option<Witness> {
        let best = self.rounds.as_ref()?.best.as_ref().filter(|best| best.bound >= self.floor)?;
        Some(Witness::Time(best.prices.clone()))
    }

    fn footprint(&self) -> usize {
        self.rounds.as_ref().map_or(0, Rounds::bytes) + 16 * self.instance.jobs().len()
    }
}
