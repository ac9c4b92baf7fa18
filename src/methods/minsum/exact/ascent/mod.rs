//! Raises the bound by a proximal bundle method on the jobs' prices (Kiwiel, 1990).
//!
//! A job that is missing from the cheapest path gets dearer to leave out, and one that is on it
//! twice gets less attractive. Floating point only suggests the prices; they are used as integers.
//!
//! If the prices of jobs that run near each other rise together, in proportion to their lengths,
//! the cheapest path hardly changes. The metric takes long steps in such directions.

mod bundle;

use std::sync::Arc;

use self::bundle::{Bundle, dot};
use super::timeline::{Path, Timeline};
use crate::methods::minsum::problem::Problem;

/// How strongly a price pulls those of its neighbours along, and over about how many places.
const COUPLING: f64 = 4.0;
const COUPLED_PLACES: f64 = 15.0;
/// A multiplier moves as if its jobs were this many mean lengths from their anchors.
const LEVER: f64 = 10.0;
/// The share of the gap that the first step on a network aims to close.
const FIRST_AIM: f64 = 0.3;
/// What the stride is multiplied by after a step that kept half its promise, less, or none of it.
const AFTER_GOOD: f64 = 2.0;
const AFTER_FAIR: f64 = 1.05;
const AFTER_BAD: f64 = 0.94;
const LEAST_STRIDE: f64 = 1e-3;

#[derive(Clone)]
pub struct Ascent {
    /// In fixed point, by symbol and then by arc: the prices to try next, and the best so far.
    pub prices: Vec<i64>,
    pub best_prices: Vec<i64>,
    pub best: Option<i64>,
    bundle: Bundle,
    stride: Option<f64>,
    /// The rise that the bundle expects of `prices`; `None` if they are the best prices.
    promise: Option<f64>,
    /// The symbols in the order of a good schedule, each with its length over the mean length.
    order: Arc<[(usize, f64)]>,
    /// The metric of a multiplier.
    leverage: f64,
}

/// What each job costs in a schedule, with the delay that it causes the others.
fn marginal_costs(problem: &Problem, ends: &[i64]) -> Vec<f64> {
    let mut marginal_costs = vec![0.0; problem.len()];
    let (mut pressure, mut next_start) = (0.0f64, i64::MAX);
    for job in problem.order_by(|job| (ends[job], -problem.tasks[job].length)).into_iter().rev() {
        let (task, end) = (&problem.tasks[job], ends[job]);
        if end < next_start {
            pressure = 0.0;
        }
        let slope = if end > task.due { task.late } else { -task.early } as f64;
        marginal_costs[job] = task.cost(end) as f64 + task.length as f64 * (pressure + slope / 2.0);
        (pressure, next_start) = (pressure + slope, end - task.length);
        if problem.has_idle_time() {
            pressure = pressure.max(0.0);
        }
    }
    marginal_costs
}

impl Ascent {
    /// It begins at the `given` prices, by job, or else at the marginal costs in a good schedule.
    pub fn new(line: &Timeline, problem: &Problem, ends: &[i64], given: &[f64]) -> Ascent {
        let first = if given.is_empty() { marginal_costs(problem, ends) } else { given.to_vec() };
        let prices = line.jobs.iter().map(|&job| bounded(line, first[job] * line.rate()));
        let prices: Vec<_> = prices.chain(line.order.arcs.iter().map(|_| 0)).collect();
        let lengths = line.pieces[..line.len()].iter().map(|piece| piece.length as f64);
        let mean = lengths.clone().sum::<f64>() / line.len() as f64;
        let mut order: Vec<_> = lengths.map(|length| length / mean).enumerate().collect();
        order.sort_by_key(|&(symbol, _)| line.anchors[symbol]);
        let lever = LEVER * line.units(mean as usize).max(1) as f64;
        Ascent {
            best_prices: prices.clone(),
            prices,
            best: None,
            bundle: Bundle::default(),
            stride: None,
            promise: None,
            order: order.into(),
            leverage: 1.0 / (lever * lever),
        }
    }

    /// Goes back to the best prices and forgets the paths so far, which may have been deleted.
    pub fn forget_paths(&mut self) {
        self.prices.clone_from(&self.best_prices);
        (self.bundle, self.promise) = (Bundle::default(), None);
    }

    /// The same for a new network, on which the old stride says nothing.
    pub fn restart(&mut self) {
        self.forget_paths();
        self.stride = None;
    }

    /// The metric times a slope.
    fn lift(&self, slope: &[f64]) -> Vec<f64> {
        let fade = 1.0 - 1.0 / COUPLED_PLACES;
        let mut lift: Vec<_> = slope.iter().map(|slope| slope * self.leverage).collect();
        let (mut before, mut after) = (0.0, 0.0);
        for &(symbol, length) in self.order.iter() {
            before = fade * before + length * slope[symbol];
            lift[symbol] = length * (slope[symbol] + COUPLING * before);
        }
        for &(symbol, length) in self.order.iter().rev() {
            lift[symbol] += length * COUPLING * fade * after;
            after = fade * after + length * slope[symbol];
        }
        lift
    }

    /// Takes note of the cheapest path at the current prices, and chooses the next ones. No bound
    /// can pass `target`.
    pub fn advance(&mut self, line: &Timeline, path: &Path, target: f64) {
        let slope = path.slopes(line);
        let lift = self.lift(&slope);
        let moves = self.prices.iter().zip(&self.best_prices);
        let step: Vec<_> = moves.map(|(price, best)| (price - best) as f64).collect();
        let rise = self.best.map_or(0.0, |best| (path.bound - best) as f64);
        let (factor, height) = match self.promise {
            None => (1.0, None),
            Some(promise) if rise > promise / 2.0 => (AFTER_GOOD, None),
            Some(_) if rise > 0.0 => (AFTER_FAIR, None),
            Some(_) => (AFTER_BAD, Some(rise - dot(&slope, &step))),
        };
        if height.is_none() {
            self.bundle.recentre(&step, rise);
            self.best_prices.clone_from(&self.prices);
            self.best = Some(path.bound);
        }
        let first = FIRST_AIM * (target - path.bound as f64) / dot(&slope, &lift).max(1.0);
        let stride = (self.stride.unwrap_or(first) * factor).max(LEAST_STRIDE);
        self.bundle.add(slope, lift, height.unwrap_or(0.0));
        let falls: Vec<_> =
            self.best_prices[line.len()..].iter().map(|&best| best as f64).collect();
        let (step, promise) = self.bundle.suggest(stride, &falls);
        (self.stride, self.promise) = (Some(stride), Some(promise.max(0.0)));
        for (index, step) in step.into_iter().enumerate() {
            let price = self.best_prices[index] as f64 + step;
            self.prices[index] = match index < line.len() {
                true => bounded(line, price),
                false => (price as i64).clamp(0, line.highest_multiplier),
            };
        }
    }
}

fn bounded(line: &Timeline, price: f64) -> i64 {
    (price as i64).clamp(-line.highest_price, line.highest_price)
}
