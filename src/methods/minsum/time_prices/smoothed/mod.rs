//! Finds prices on time as if there were no arcs, by smoothing the bound with entropy.
//!
//! A round collects each job's nearly best ends (`choices`), and raises the smoothed bound on those
//! (`model`) by a quasi-Newton method, within a box in which they stay the best. When a round gains
//! little, the periods are halved, and the smoothing with them. A few periods need only a sample of
//! the jobs.
//!
//! Ends that were left out may become the best after all. If the next round finds that the bound has
//! not risen as promised, it takes most of the move back, and collects ends more broadly from then on.

mod choices;
mod model;
mod preconditioner;
mod quasi_newton;

use std::sync::Arc;

use self::choices::{Choice, PriceTable};
use self::model::{MARGIN, Model};
use self::quasi_newton::{Variables, ascend};
use super::costs::Costs;
use super::knots::{BusyTime, interpolated};
use super::suggestion::Suggestion;
use crate::numeric::vector::exp_of_negatives;
use crate::numeric::{Cancel, Cancelled, Cores};

const FIRST_PERIODS: i64 = 8;
/// The periods are not halved beyond this many for each job, or in all.
const PERIODS_PER_JOB: usize = 6;
const MOST_PERIODS: usize = 1 << 17;
/// The prices are evaluated on up to this many parts of each period.
const FINER: usize = 8;
/// The memory of a period, and of a choice while its list grows.
const PERIOD_BYTES: u64 = 600;
const CHOICE_BYTES: u64 = 2 * size_of::<Choice>() as u64;
const MOST_CHOICES: u64 = 2_000_000;
/// Once the periods are as short as they get, the smoothing alone is halved this often.
const COOLINGS: u32 = 4;
const MOST_ROUNDS_PER_LEVEL: u32 = 16;
/// A job's temperature is its softness times this share of a period.
const SMOOTHING: f64 = 0.09;
/// A round may change a cost by this share of the margin within which choices are kept.
const REACH: f64 = 0.7;
/// About the nanoseconds that it takes to evaluate prices and order the jobs.
const WORK_PER_JOB: usize = 2000;
const MOST_EVALUATIONS: usize = 80;
/// As shares of the loss: the gains below which a round ends, and below which its periods are halved.
const LEAST_GAIN: f64 = 0.002;
const SETTLED: f64 = 0.3;
/// Nor are they halved while prices at the end of their reach promise this much more.
const WITHHELD: f64 = 0.04;
/// Such a price may go so many times as far in the next round, up to a limit.
const MOMENTUM_GROWTH: f64 = 3.0;
const MOST_MOMENTUM: f64 = 256.0;
/// A move stands if it keeps this share of its promise. Else these shares of it and of the momenta stay.
const KEPT_PROMISE: f64 = 0.1;
const RETREAT: f64 = 0.4;
const BRAKING: f64 = 0.2;
/// The margin grows so many times, up to a limit, if a job has fewer choices in the mean than these:
/// the first after a move that did not stand, and the second after one that went to its reach.
const BROADENING: f64 = 2.5;
const MOST_BREADTH: f64 = 256.0;
const BROAD_CHOICES: usize = 80;
const FEW_CHOICES: usize = 25;

/// Where the last move began, with the smoothed bound there and the rise that was promised.
#[derive(Clone)]
struct Origin {
    prices: Arc<Vec<f64>>,
    value: f64,
    promise: f64,
}

#[derive(Clone)]
pub struct Smoothed {
    busy: Arc<BusyTime>,
    memory: u64,
    /// The length of a period in busy time.
    width: i64,
    /// 0 and the knots.
    times: Arc<Vec<i64>>,
    prices: Arc<Vec<f64>>,
    /// For each period, by what its reach is multiplied. It is negative if the price is falling.
    momenta: Arc<Vec<f64>>,
    /// `None` if there is no move to check.
    origin: Option<Origin>,
    /// By what the margin and the reach are multiplied.
    breadth: f64,
    coolings: u32,
    /// The rounds at this width and smoothing, and whether the last of them gained little.
    rounds: u32,
    has_settled: bool,
}

impl Smoothed {
    pub fn new(costs: &Costs, memory: u64) -> Smoothed {
        let busy = BusyTime::new(costs);
        let width = busy.length() / FIRST_PERIODS + 1;
        let times = busy.times(width);
        Smoothed {
            busy: Arc::new(busy),
            memory,
            width,
            prices: Arc::new(vec![0.0; times.len() - 1]),
            momenta: Arc::new(vec![0.0; times.len() - 1]),
            times: Arc::new(times),
            origin: None,
            breadth: 1.0,
            coolings: 0,
            rounds: 0,
            has_settled: false,
        }
    }

    pub fn has_ended(&self) -> bool {
        self.has_settled && self.coolings == COOLINGS
    }

    /// A job's temperature is its softness times this delay.
    fn delay(&self) -> f64 {
        SMOOTHING * self.width as f64 / f64::from(1 << self.coolings)
    }

    /// About what smoothing and the length of the periods take from the bound.
    pub fn loss(&self, costs: &Costs) -> f64 {
        costs.softness.iter().sum::<f64>() * self.delay()
    }

    fn most_periods(&self, costs: &Costs) -> usize {
        let affordable = (self.memory / 2 / PERIOD_BYTES) as usize;
        (PERIODS_PER_JOB * costs.len()).clamp(64, MOST_PERIODS).min(affordable / 2)
    }

    fn refine(&mut self, costs: &Costs) {
        if self.width > 1 && self.prices.len() < self.most_periods(costs) {
            self.width = (self.width + 1) / 2;
            let times = self.busy.times(self.width);
            self.prices = Arc::new(interpolated(&self.times, &self.prices, &times));
            self.momenta = Arc::new(interpolated(&self.times, &self.momenta, &times));
            self.times = Arc::new(times);
        } else {
            self.coolings += 1;
        }
        self.rounds = 0;
        self.origin = None;
    }

    /// Takes most of the last move back.
    fn retreat(&mut self, origin: Origin, costs: &Costs) {
        let prices = origin.prices.iter().zip(&*self.prices);
        self.prices = Arc::new(prices.map(|(old, new)| old + RETREAT * (new - old)).collect());
        self.momenta = Arc::new(self.momenta.iter().map(|momentum| BRAKING * momentum).collect());
        let promise = RETREAT * origin.promise;
        self.origin =
            Some(Origin { promise, ..origin }).filter(|_| self.is_notable(promise, costs));
    }

    fn broaden_if(&mut self, is_narrow: bool) {
        if is_narrow {
            self.breadth = (BROADENING * self.breadth).min(MOST_BREADTH);
        }
    }

    fn is_notable(&self, promise: f64, costs: &Costs) -> bool {
        promise > 5.0 * LEAST_GAIN * self.loss(costs)
    }

    /// Takes a round, or several if they are quick beside the exact evaluation that follows.
    pub fn step(&mut self, costs: &Costs, cancel: Cancel) -> Result<Suggestion, Cancelled> {
        let mut last = self.round(costs, cancel)?;
        let mut work = last;
        // A round may take four times as long as the one before.
        while work + 4 * last < WORK_PER_JOB * costs.len() && !self.has_ended() {
            last = self.round(costs, cancel)?;
            work += last;
        }
        // While a period holds many jobs, they gain by all ending at its beginning. A price that
        // falls within it takes that gain away.
        let parts = (costs.len() / self.prices.len())
            .clamp(1, FINER)
            .min(self.most_periods(costs) / self.prices.len())
            .max(1);
        let times = self.busy.times((self.width - 1) / parts as i64 + 1);
        Ok(Suggestion {
            prices: interpolated(&self.times, &self.prices, &times),
            times,
            arcs: Vec::new(),
            ends: self.typical_ends(costs, cancel)?,
            work: work as u64,
        })
    }

    /// Returns about how many nanoseconds it took, by counting.
    fn round(&mut self, costs: &Costs, cancel: Cancel) -> Result<usize, Cancelled> {
        if self.has_settled {
            self.refine(costs);
        }
        let periods = self.prices.len();
        let is_coarse = self.coolings == 0 && self.width > 1;
        let stride =
            if is_coarse { costs.len().div_ceil((periods * periods / 4).max(2000)) } else { 1 };
        let choices = MOST_CHOICES.min(self.memory / 2 / CHOICE_BYTES) as usize;
        let most = (choices * stride / costs.len()).max(4);
        let table = PriceTable::new(costs, &self.times, &self.prices);
        let margin = (self.delay(), self.breadth);
        let model = Model::new((costs, &self.times, &table), (stride, most), margin, cancel)?;
        let (value, choices) = (model.value, model.choices());
        let has_fewer = |each: usize| choices * stride < each.min(most / 2) * costs.len();
        if let Some(origin) =
            self.origin.take_if(|old| value - old.value < KEPT_PROMISE * old.promise)
        {
            self.broaden_if(has_fewer(BROAD_CHOICES));
            self.retreat(origin, costs);
            return Ok(30 * choices + 40 * periods);
        }
        let sensitivities = model.sensitivities();
        let reach = |period: usize, sign: f64| {
            REACH
                * MARGIN
                * self.breadth
                * sensitivities[period]
                * (sign * self.momenta[period]).max(1.0)
        };
        let capacity = |period: usize| {
            costs.machines as f64 * (self.times[period + 1] - self.times[period]) as f64
        };
        let variables = Variables {
            springs: model.springs(),
            lowest: (0..periods)
                .map(|period| -reach(period, -1.0).min(self.prices[period]))
                .collect(),
            highest: (0..periods).map(|period| reach(period, 1.0)).collect(),
            scales: (0..periods).map(|period| sensitivities[period] / capacity(period)).collect(),
        };
        let limits = (MOST_EVALUATIONS, LEAST_GAIN * self.loss(costs));
        let cores = Cores::all_if(model.choices() > 10_000);
        let ascended =
            cores.enter(|| ascend(|change| model.bound(change), &variables, limits, cancel))?;
        let work = (ascended.evaluations + 6) * (6 * model.choices() + 40 * periods);
        drop(model);
        let (mut momenta, mut withheld) = (vec![0.0; periods], 0.0);
        for (period, &change) in ascended.point.iter().enumerate() {
            let sign = change.signum();
            if change.abs() >= reach(period, sign) {
                withheld += (ascended.gradient[period] * change).max(0.0);
                momenta[period] = sign
                    * (MOMENTUM_GROWTH * (sign * self.momenta[period]).max(1.0)).min(MOST_MOMENTUM);
            }
        }
        self.momenta = Arc::new(momenta);
        let origin = Origin { prices: self.prices.clone(), value, promise: ascended.gain };
        self.origin = Some(origin).filter(|_| self.is_notable(ascended.gain, costs));
        let prices = self.prices.iter().zip(&ascended.point).map(|(old, change)| old + change);
        self.prices = Arc::new(prices.collect());
        self.rounds += 1;
        self.broaden_if(withheld > 0.0 && has_fewer(FEW_CHOICES));
        let is_calm =
            ascended.gain < SETTLED * self.loss(costs) && withheld < WITHHELD * self.loss(costs);
        self.has_settled = is_calm || self.rounds >= MOST_ROUNDS_PER_LEVEL;
        Ok(work)
    }

    /// The median of each job's end, and the mean.
    fn typical_ends(&self, costs: &Costs, cancel: Cancel) -> Result<Vec<Vec<f64>>, Cancelled> {
        const BATCH: usize = 256;
        let (table, delay) = (PriceTable::new(costs, &self.times, &self.prices), self.delay());
        let batches = (0..costs.len()).step_by(BATCH);
        let batches = Cores::all_if(costs.len() > BATCH).try_map(batches, |first| {
            cancel.check()?;
            let (mut found, mut odds) = (Vec::new(), Vec::new());
            let typical = |job: usize| {
                let temperature = costs.softness[job] * delay;
                table.choices(job, MARGIN / 2.0 * temperature, &mut found);
                odds.clear();
                odds.extend(found.iter().map(|choice| choice.cost));
                let sum = exp_of_negatives(&mut odds, 1.0 / temperature).1;
                let ends = found.iter().map(|choice| table.end(choice));
                median_and_mean(ends.zip(odds.iter().map(|odds| odds / sum)))
            };
            Ok(Vec::from_iter((first..costs.len().min(first + BATCH)).map(typical)))
        })?;
        let column = |kind: usize| batches.iter().flatten().map(|ends| ends[kind]).collect();
        Ok(vec![column(0), column(1)])
    }
}

/// Of times with their probabilities, in order. The median is the mean of the middle fifth, which
/// tells apart jobs that share a knot.
fn median_and_mean(ends: impl Iterator<Item = (f64, f64)>) -> [f64; 2] {
    let (mut median, mut mean, mut below) = (0.0, 0.0, 0.0f64);
    for (end, probability) in ends {
        median += end * ((below + probability).min(0.6) - below.max(0.4)).max(0.0) * 5.0;
        mean += end * probability;
        below += probability;
    }
    [median, mean]
}
