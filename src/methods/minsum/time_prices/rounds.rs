//! The search for prices, round by round. `time-prices` and `exact` both run it.

use std::sync::Arc;

use super::arcs::PrimalDual;
use super::costs::Costs;
use super::smoothed::Smoothed;
use super::suggestion::{Evaluated, Suggestion};
use crate::certificate::Witness;
use crate::methods::schedule_of;
use crate::model::{Instance, Schedule, Value};
use crate::numeric::{Cancel, Cancelled, Cores};

/// Prices on time alone are given up once they lie this many times their loss below the best bound.
const HOPELESS: f64 = 4.0;

/// What the last round found.
pub struct Round {
    pub periods: usize,
    /// Whether the arcs had prices too.
    pub has_arcs: bool,
    pub bound: Option<Value>,
    pub is_best: bool,
    /// By job, its median end in the relaxation.
    pub ends: Vec<f64>,
    /// The best of the schedules in the relaxation's orders, if any of them is feasible.
    pub schedule: Option<Arc<Schedule>>,
}

#[derive(Clone)]
pub struct Rounds {
    costs: Arc<Costs>,
    /// The two ways to prices, while they go on, each with its work so far.
    smoothed: Option<(Smoothed, u64)>,
    with_arcs: Option<(PrimalDual, u64)>,
    pub best: Option<Arc<Evaluated>>,
    pub last: Option<Arc<Round>>,
    pub count: usize,
    /// About how many nanoseconds they took, by counting.
    pub work: u64,
}

impl Rounds {
    /// The state after one more round, which may be the first.
    pub fn after(
        rounds: &Option<Rounds>,
        instance: &Instance,
        memory: u64,
        cancel: Cancel,
    ) -> Result<Rounds, Cancelled> {
        match rounds {
            Some(rounds) => rounds.next(instance, cancel),
            None => Rounds::new(instance, memory, cancel)?.next(instance, cancel),
        }
    }

    fn new(instance: &Instance, memory: u64, cancel: Cancel) -> Result<Rounds, Cancelled> {
        let costs = Costs::new(instance);
        cancel.check()?;
        let with_arcs = match instance.precedence() {
            dag if dag.arc_count() > 0 => PrimalDual::new(&costs, dag, memory / 4 * 3, cancel)?,
            _ => None,
        };
        Ok(Rounds {
            smoothed: Some((
                Smoothed::new(&costs, if with_arcs.is_some() { memory / 4 } else { memory }),
                0,
            )),
            with_arcs: with_arcs.map(|search| (search, 0)),
            costs: Arc::new(costs),
            best: None,
            last: None,
            count: 0,
            work: 0,
        })
    }

    pub fn has_ended(&self) -> bool {
        self.smoothed.is_none() && self.with_arcs.is_none()
    }

    pub fn bound(&self) -> Option<Value> {
        self.best.as_ref().map(|best| best.bound)
    }

    /// The best prices, if their bound rounds up to `lower`.
    pub fn witness_of(&self, lower: i128) -> Option<Witness> {
        let best = self.best.as_ref().filter(|best| best.bound.ceil() == lower)?;
        Some(Witness::Time(best.prices.clone()))
    }

    pub fn bytes(&self) -> usize {
        let with_arcs = self.with_arcs.as_ref().map_or(0, |(search, _)| search.bytes());
        let periods = self.last.as_ref().map_or(0, |last| last.periods);
        self.costs.bytes() + with_arcs + 48 * (self.costs.len() + periods)
    }

    /// The way that has had less work suggests the next prices.
    fn suggest(&mut self, cancel: Cancel) -> Result<Option<Suggestion>, Cancelled> {
        let least = self.with_arcs.as_ref().map_or(u64::MAX, |(_, work)| *work);
        let (suggestion, work) = match (&mut self.smoothed, &mut self.with_arcs) {
            (Some((search, work)), _) if *work <= least => {
                (search.step(&self.costs, cancel)?, work)
            }
            (_, Some((search, work))) => (search.step(&self.costs, cancel)?, work),
            _ => return Ok(None),
        };
        *work += suggestion.work;
        Ok(Some(suggestion))
    }

    fn next(&self, instance: &Instance, cancel: Cancel) -> Result<Rounds, Cancelled> {
        let mut next = self.clone();
        let Some(suggestion) = next.suggest(cancel)? else { return Ok(next) };
        let (costs, has_arcs) = (&*self.costs, !suggestion.arcs.is_empty());
        let best_order = || {
            let sequences =
                suggestion.sequences(instance, costs).take_while(|_| cancel.check().is_ok());
            let schedules = sequences.filter_map(|sequence| schedule_of(instance, sequence).ok());
            schedules.min_by_key(Schedule::cost).map(Arc::new)
        };
        let (evaluated, schedule) = Cores::all_if(costs.len() > 200)
            .join(|| suggestion.evaluate(instance, costs, cancel), best_order);
        let evaluated = evaluated?;
        cancel.check()?;
        let bound = evaluated.as_ref().map(|evaluated| evaluated.bound);
        let is_best = bound > self.bound();
        if is_best {
            next.best = evaluated.map(Arc::new);
        }
        let behind = next.bound().zip(bound).map_or(0.0, |(best, own)| (best - own).to_f64());
        let has_rival = next.best.as_ref().is_some_and(|best| !best.prices.arcs.is_empty());
        next.smoothed.take_if(|(search, _)| {
            search.has_ended() || has_rival && !has_arcs && behind > HOPELESS * search.loss(costs)
        });
        next.with_arcs.take_if(|(search, _)| search.has_ended());
        next.count += 1;
        next.work += suggestion.work + 3000 * costs.len() as u64;
        let periods = suggestion.prices.len();
        let ends = suggestion.ends.into_iter().next().unwrap_or_default();
        next.last = Some(Arc::new(Round { periods, has_arcs, bound, is_best, ends, schedule }));
        Ok(next)
    }
}
