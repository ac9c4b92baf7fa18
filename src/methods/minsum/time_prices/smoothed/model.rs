//! The smoothed bound near given prices, with its gradient.
//!
//! A job with the temperature ε takes each choice with a probability in proportion to e^(−cost/ε),
//! and adds −ε·ln Σ e^(−cost/ε) in place of its least cost. The gradient in a period's price is the
//! work that the jobs then bring to it, less what fits.

use super::choices::{Choice, PriceTable};
use crate::methods::minsum::time_prices::costs::Costs;
use crate::model::JobId;
use crate::numeric::vector::{exp_of_negatives, ln};
use crate::numeric::{Cancel, Cancelled, Cores};

/// A job's choices cost at most this many temperatures more than its best.
pub const MARGIN: f64 = 14.0;
/// Choices that are less likely than this bring no work.
const UNLIKELY: f64 = 1e-6;
/// The jobs are dealt to this many parts, on any number of threads.
const PARTS: usize = 2;

/// A job with the number of its choices.
#[derive(Clone, Copy)]
struct Chooser {
    temperature: f64,
    /// Its length over its temperature.
    stiffness: f64,
    /// The variance of its end, in periods squared.
    spread: f64,
    count: usize,
}

/// Some of the jobs.
#[derive(Default)]
struct Part {
    jobs: Vec<Chooser>,
    choices: Vec<Choice>,
    /// The sum of their smoothed costs at the given prices, over all their choices.
    total: f64,
}

pub struct Model<'a> {
    times: &'a [i64],
    parts: Vec<Part>,
    /// How many jobs each one here stands for.
    multiplicity: f64,
    machines: f64,
    /// The smoothed bound at the given prices.
    pub value: f64,
}

/// The variance of the period in which a job ends, and a little for its place within one.
fn spread(choices: &[Choice], odds: &[f64], sum: f64) -> f64 {
    let (mut mean, mut square) = (0.0, 0.0);
    for (choice, odds) in choices.iter().zip(odds) {
        let period = f64::from(choice.periods[1] - choices[0].periods[1]);
        mean += odds * period;
        square += odds * period * period;
    }
    (square / sum - (mean / sum) * (mean / sum)).max(0.0) + 0.25
}

impl Part {
    /// Keeps at most `most` of a job's choices: the best, and others evenly.
    fn add_choices(
        &mut self,
        job: JobId,
        found: &[Choice],
        most: usize,
        temperature: f64,
    ) -> usize {
        // An odd stride alternates between starts and ends at knots.
        let stride = found.len().div_ceil(most) | 1;
        let before = self.choices.len();
        for (place, choice) in found.iter().enumerate() {
            let is_best = choice.cost == 0.0 && self.choices.len() - before < most;
            if (place + job).is_multiple_of(stride) {
                self.choices.push(Choice {
                    cost: choice.cost - temperature * ln(stride as f64),
                    ..*choice
                });
            } else if is_best && (place == 0 || found[place - 1].cost > 0.0) {
                self.choices.push(*choice);
            }
        }
        self.choices.len() - before
    }

    /// The jobs' smoothed costs. `curve` has the change of V at each period's beginning, and of its
    /// price; `loads` gets the derivatives by these, each job's times `factor` of it.
    fn evaluate(
        &self,
        curve: &[[f64; 2]],
        factor: impl Fn(&Chooser) -> f64,
    ) -> (f64, Vec<[f64; 2]>) {
        let (mut total, mut loads) = (0.0, vec![[0.0; 2]; curve.len()]);
        let (mut rest, mut odds) = (&self.choices[..], Vec::new());
        for job @ &Chooser { temperature, count, .. } in &self.jobs {
            let choices = rest.split_off(..count).unwrap_or_default();
            let up_to = |choice: &Choice, side: usize| {
                let [sum, price] = curve[choice.periods[side] as usize];
                sum + price * f64::from(choice.offsets[side])
            };
            odds.clear();
            odds.extend(
                choices.iter().map(|choice| choice.cost + up_to(choice, 1) - up_to(choice, 0)),
            );
            let (least, sum) = exp_of_negatives(&mut odds, 1.0 / temperature);
            total += least - temperature * ln(sum);
            let share = factor(job) / sum;
            for (choice, odds) in choices.iter().zip(&odds).filter(|(_, odds)| **odds > UNLIKELY) {
                for (side, mass) in [(0, -odds * share), (1, odds * share)] {
                    let load = &mut loads[choice.periods[side] as usize];
                    load[0] += mass;
                    load[1] += mass * f64::from(choice.offsets[side]);
                }
            }
        }
        (total, loads)
    }
}

impl<'a> Model<'a> {
    /// For every `stride`th job, with at most `most` choices each. A job's temperature is its softness
    /// times a `delay`, and its margin is `breadth` times the usual one.
    pub fn new(
        (costs, times, table): (&Costs, &'a [i64], &PriceTable),
        (stride, most): (usize, usize),
        (delay, breadth): (f64, f64),
        cancel: Cancel,
    ) -> Result<Model<'a>, Cancelled> {
        let taken = |first: usize| (first * stride..costs.len()).step_by(PARTS * stride);
        let cores = Cores::all_if(costs.len() / stride * times.len() > 20_000);
        let parts = cores.try_map(0..PARTS, |first| {
            let (mut part, mut found, mut odds) = (Part::default(), Vec::new(), Vec::new());
            for job in taken(first).filter(|&job| costs.lengths[job] > 0) {
                cancel.check_at(part.jobs.len())?;
                let temperature = costs.softness[job] * delay;
                let least = table.choices(job, breadth * MARGIN * temperature, &mut found);
                odds.clear();
                odds.extend(found.iter().map(|choice| choice.cost));
                let sum = exp_of_negatives(&mut odds, 1.0 / temperature).1;
                part.total += least - temperature * ln(sum);
                let count = part.add_choices(job, &found, most, temperature);
                if count > 0 {
                    let stiffness = costs.lengths[job] as f64 / temperature;
                    let spread = spread(&found, &odds, sum);
                    part.jobs.push(Chooser { temperature, stiffness, spread, count });
                }
            }
            Ok(part)
        })?;
        let work: i64 = costs.lengths.iter().sum();
        let sampled: i64 = costs.lengths.iter().step_by(stride).sum();
        let multiplicity = work as f64 / sampled.max(1) as f64;
        let machines = costs.machines as f64;
        let jobs: f64 = parts.iter().map(|part| part.total).sum();
        let value = multiplicity * jobs - machines * table.total();
        Ok(Model { times, parts, multiplicity, machines, value })
    }

    pub fn choices(&self) -> usize {
        self.parts.iter().map(|part| part.choices.len()).sum()
    }

    fn width(&self, period: usize) -> f64 {
        (self.times[period + 1] - self.times[period]) as f64
    }

    /// The jobs' smoothed costs after a change of the prices, and the work in each period.
    fn work(&self, change: &[f64], factor: impl Fn(&Chooser) -> f64 + Sync) -> (f64, Vec<f64>) {
        let mut curve = Vec::with_capacity(change.len());
        let mut sum = 0.0;
        for (period, &price) in change.iter().enumerate() {
            curve.push([sum, price]);
            sum += price * self.width(period);
        }
        let evaluate = |part: usize| self.parts[part].evaluate(&curve, &factor);
        let (first, second) =
            Cores::all_if(self.choices() > 10_000).join(|| evaluate(0), || evaluate(1));
        let (mut work, mut running) = (vec![0.0; change.len()], 0.0);
        for period in (0..change.len()).rev() {
            let inside = first.1[period][1] + second.1[period][1];
            work[period] = self.multiplicity * (inside + running * self.width(period));
            running += first.1[period][0] + second.1[period][0];
        }
        (self.multiplicity * (first.0 + second.0), work)
    }

    /// The smoothed bound after a change of the prices, up to a constant, and its gradient.
    pub fn bound(&self, change: &[f64]) -> (f64, Vec<f64>) {
        let (mut bound, mut gradient) = self.work(change, |_| 1.0);
        for (period, slope) in gradient.iter_mut().enumerate() {
            let capacity = self.machines * self.width(period);
            *slope -= capacity;
            bound -= capacity * change[period];
        }
        (bound, gradient)
    }

    /// For each period, how strongly the jobs there tie its price to those of its neighbours.
    pub fn springs(&self) -> Vec<f64> {
        self.work(&vec![0.0; self.times.len() - 1], |job| job.stiffness * job.spread).1
    }

    /// For each period, the change of its price that changes the work there about e-fold.
    pub fn sensitivities(&self) -> Vec<f64> {
        let unchanged = vec![0.0; self.times.len() - 1];
        let work = self.work(&unchanged, |_| 1.0).1;
        let stiffness = self.work(&unchanged, |job| job.stiffness).1;
        let mean = work.iter().sum::<f64>() / stiffness.iter().sum::<f64>();
        let mean = if mean.is_normal() { mean } else { 1.0 };
        // A little of the mean serves the periods that no job comes to.
        let blend = |period: usize| {
            let little = 0.01 * self.width(period);
            (work[period].max(0.0) + little) / (stiffness[period].max(0.0) + little / mean)
        };
        (0..work.len()).map(blend).collect()
    }
}
