//! The instance on which a bound or a schedule is furthest from the optimum.
//!
//! Several chains climb by random changes, and accept small losses. After each round the weakest
//! start again: some from the best instance, and some from a new one.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::cases::Cases;
use super::parallel::first_result;
use crate::audit::optimum::{Oracle, is_proved};
use crate::audit::output::start_method;
use crate::audit::solver::Source;
use crate::audit::trial::{Trial, Trials};
use crate::generate::Random;
use crate::model::{Instance, Value};
use crate::numeric::{Cancel, Cancelled};

const CHAINS: usize = 12;
const RESTARTED: usize = 4;
const LONGEST_ROUND: usize = 200;
/// A search of tightset's own is cut off after this many steps on one instance.
const MOST_STEPS: u64 = 20_000;
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The optimum over the lower bound.
    Lower,
    /// The cost of the schedule over the optimum.
    Upper,
}

#[derive(Clone)]
pub struct Worst {
    pub instance: Arc<Instance>,
    pub side: Side,
    pub ratio: f64,
    pub value: Value,
    pub optimum: Value,
}

pub struct WorstSearch {
    pub trials: Trials,
    pub cases: Cases,
    pub jobs: usize,
    /// The greatest length or weight that a change may bring.
    pub largest: i64,
    /// `None` takes the worse of the two.
    pub side: Option<Side>,
    progress: Mutex<Progress>,
}

#[derive(Clone, Default)]
struct Progress {
    rounds: usize,
    tried: usize,
    /// Where each chain stands, and the best that each has met.
    chains: [Option<Worst>; CHAINS],
    records: [Option<Worst>; CHAINS],
}

enum Measured {
    Ratio(Worst),
    /// A value is missing or not positive, or the optimum is not known.
    Nothing,
    Failure(Box<Trial>),
}

fn ratio(worst: &Option<Worst>) -> f64 {
    worst.as_ref().map_or(0.0, |worst| worst.ratio)
}

impl WorstSearch {
    pub fn new(
        trials: Trials,
        cases: Cases,
        jobs: usize,
        largest: i64,
        side: Option<Side>,
    ) -> WorstSearch {
        WorstSearch { trials, cases, jobs, largest, side, progress: Mutex::default() }
    }

    fn progress(&self) -> std::sync::MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn tried(&self) -> usize {
        self.progress().tried
    }

    pub fn worst(&self) -> Option<Worst> {
        self.progress().records.iter().flatten().max_by(|a, b| a.ratio.total_cmp(&b.ratio)).cloned()
    }

    /// Tries at most `most` more instances. It stops at a run of the solver that has a finding.
    /// What a cancelled round has found is kept.
    pub fn round(&self, most: usize, cancel: Cancel) -> Result<Option<Trial>, Cancelled> {
        let Progress { rounds, mut chains, .. } = self.progress().clone();
        chains.sort_by(|a, b| ratio(b).total_cmp(&ratio(a)));
        for (place, chain) in chains.iter_mut().rev().take(RESTARTED).enumerate() {
            *chain = self.worst().filter(|_| place % 2 == 1);
        }
        let tries = most.min(CHAINS * LONGEST_ROUND.min(5 * (rounds + 1)));
        let failure = first_result(CHAINS, cancel, |chain, cancel| {
            let mut random = self.cases.random(rounds * CHAINS + chain);
            self.progress().chains[chain].clone_from(&chains[chain]);
            for _ in (chain..tries).step_by(CHAINS) {
                cancel.check()?;
                if let Some(failure) = self.climb(chain, &mut random, cancel)? {
                    return Ok(Some(*failure));
                }
            }
            Ok(None)
        })?;
        self.progress().rounds += 1;
        Ok(failure.map(|found| found.1))
    }

    fn climb(
        &self,
        chain: usize,
        random: &mut Random,
        cancel: Cancel,
    ) -> Result<Option<Box<Trial>>, Cancelled> {
        let present = self.progress().chains[chain].clone();
        // A ratio of 1 gives no direction.
        let candidate =
            match present.as_ref().filter(|present| present.ratio > 1.0 || random.chance(0.7)) {
                Some(present) => self.cases.mutated(&present.instance, self.largest, random),
                None => self.cases.draw(self.jobs, random),
            };
        let measured =
            candidate.map_or(Ok(Measured::Nothing), |new| self.measure(Arc::new(new), cancel))?;
        let mut progress = self.progress();
        progress.tried += 1;
        let new = match measured {
            Measured::Ratio(new) => new,
            Measured::Nothing => return Ok(None),
            Measured::Failure(trial) => return Ok(Some(trial)),
        };
        let tolerated = [0.0, 0.003, 0.03][chain % 3] * random.exponential();
        if new.ratio > ratio(&progress.records[chain]) {
            progress.records[chain] = Some(new.clone());
        }
        if new.ratio - 1.0 >= (ratio(&present) - 1.0) * (1.0 - tolerated) {
            progress.chains[chain] = Some(new);
        }
        Ok(None)
    }

    fn measure(&self, instance: Arc<Instance>, cancel: Cancel) -> Result<Measured, Cancelled> {
        let known = Oracle::new(instance.clone(), PATIENCE).whole(&|_| false, cancel)?;
        let Some(optimum) = known.upper().filter(|_| is_proved(&known)) else {
            return Ok(Measured::Nothing);
        };
        let (lower, upper) =
            if let Source::Method { name, options, seed } = &self.trials.solver.source {
                let Ok(mut method) = start_method(name, options, *seed, &instance) else {
                    return Ok(Measured::Nothing);
                };
                let mut steps = 0;
                while !method.is_finished() && steps < MOST_STEPS {
                    let (taken, outcome) = method.steps(MOST_STEPS - steps, cancel);
                    outcome?;
                    steps += taken.max(1);
                }
                let bounds = method.bounds();
                (bounds.lower, bounds.upper())
            } else {
                let trial = self.trials.run(instance.clone(), cancel)?;
                if trial.finding.is_some() {
                    return Ok(Measured::Failure(Box::new(trial)));
                }
                (trial.lower, trial.upper)
            };
        let sides = [(Side::Lower, lower), (Side::Upper, upper)].into_iter();
        let ratios = sides
            .filter(|side| self.side.is_none_or(|wanted| wanted == side.0))
            .filter_map(|(side, value)| {
                let value = value?;
                let (high, low) =
                    if side == Side::Lower { (optimum, value) } else { (value, optimum) };
                let ratio = high.to_f64() / low.to_f64();
                (low > Value::ZERO).then(|| Worst {
                    instance: instance.clone(),
                    side,
                    ratio,
                    value,
                    optimum,
                })
            });
        Ok(ratios
            .max_by(|a, b| a.ratio.total_cmp(&b.ratio))
            .map_or(Measured::Nothing, Measured::Ratio))
    }
}
