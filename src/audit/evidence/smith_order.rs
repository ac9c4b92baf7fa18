//! Why a solver's value of L(λ) is too high. Its order of the jobs is not on its line, so this
//! looks for an order that costs what it claims. It only chooses words, and uses floating point.

use super::multipliers::Evaluated;
use crate::audit::finding::job_list;
use crate::audit::optimum::each_order;
use crate::methods::words::two_numbers;
use crate::model::{Instance, JobId, Value};

/// Up to this many jobs, every order is tried.
const MOST_PERMUTED: usize = 7;

/// The problem without arcs, in the user's units.
struct Relaxation<'a> {
    instance: &'a Instance,
    weights: Vec<f64>,
    lengths: Vec<f64>,
    best: &'a [JobId],
    /// Σ μC as the solver must have found it, and how near another value counts as that.
    claimed: f64,
    precision: f64,
}

pub fn diagnose(instance: &Instance, duals: &Evaluated, excess: Value) -> (String, Vec<JobId>) {
    let (units, jobs) = (instance.units(), instance.jobs());
    let excess = units.cost_f64(excess);
    let mut relaxation = Relaxation {
        instance,
        weights: duals.weights(instance),
        lengths: jobs.iter().map(|job| units.time_f64(job.length as f64)).collect(),
        best: &duals.relaxed.order,
        claimed: 0.0,
        precision: 1e-4 * excess,
    };
    relaxation.claimed = relaxation.cost(relaxation.best) + excess;
    let by_tails = duals.prices.arcs.iter().map(|&(tail, head, price)| {
        let price = units.weight_f64(price as f64 / duals.prices.scale as f64);
        price * (relaxation.lengths[tail] - relaxation.lengths[head])
    });
    let confuses_ends = (by_tails.sum::<f64>() - excess).abs() <= relaxation.precision;
    let wrong = relaxation.by_wrong_key().or_else(|| Some((relaxation.by_swaps()?, String::new())));
    let smith = format!("By falling μ/p the jobs run {}", job_list(instance, relaxation.best));
    let rule = "where μ is w, plus λ of the arcs out, less λ of the arcs in";
    if let Some((order, cause)) = wrong
        && let Some(&[early, late]) =
            order.array_windows().find(|&&[a, b]| relaxation.loss(a, b) > 0.0)
    {
        let words = relaxation.ratios(late, early);
        let [first, second] = [early, late].map(|job| instance.label(job));
        let text = format!(
            "Jobs {first} and {second} are out of order: the claimed value is that of an order \
             with {first} before {second}, but {words}.{cause}"
        );
        (text, vec![early, late])
    } else if confuses_ends {
        (
            "The claimed value results if an arc j → k adds λ·p of j. It has to add λ·p of k."
                .into(),
            Vec::new(),
        )
    } else if let Some((first, second)) = relaxation.nearest_pair() {
        let words = relaxation.ratios(first, second);
        (format!("{smith}, {rule}. The closest pair there is this: {words}."), vec![first, second])
    } else {
        (
            format!("{smith}, {rule}. L(λ) is Σ μC, plus λ·p of the later job of each arc."),
            Vec::new(),
        )
    }
}

impl Relaxation<'_> {
    fn cost(&self, order: &[JobId]) -> f64 {
        let mut clock = 0.0;
        let cost = |&job: &JobId| {
            clock += self.lengths[job];
            self.weights[job] * clock
        };
        order.iter().map(cost).sum()
    }

    fn is_claimed(&self, order: &[JobId]) -> bool {
        (self.cost(order) - self.claimed).abs() <= self.precision
    }

    fn ratio(&self, job: JobId) -> f64 {
        self.weights[job] / self.lengths[job].max(0.0)
    }

    /// What it costs to run `a` just before `b`, over the other way round.
    fn loss(&self, a: JobId, b: JobId) -> f64 {
        let (waits, saves) = (self.weights[b] * self.lengths[a], self.weights[a] * self.lengths[b]);
        if (waits - saves).abs() <= 1e-12 * waits.abs() { 0.0 } else { waits - saves }
    }

    /// "μ/p is 0.9 for 4 and 0.8 for 2, so 4 goes first".
    fn ratios(&self, first: JobId, second: JobId) -> String {
        let (high, low) = two_numbers(self.ratio(first), self.ratio(second));
        let [first, second] = [first, second].map(|job| self.instance.label(job));
        format!("μ/p is {high} for {first} and {low} for {second}, so {first} goes first")
    }

    /// An order with the claimed cost that a usual slip in the sort key gives, and that slip in words.
    fn by_wrong_key(&self) -> Option<(Vec<JobId>, String)> {
        let sorted_by = |key: &dyn Fn(JobId) -> f64, slip: &str| {
            let mut order = Vec::from_iter(0..self.weights.len());
            order.sort_by(|&a, &b| (key(b) + 0.0).total_cmp(&(key(a) + 0.0)));
            self.is_claimed(&order).then(|| (order, format!(" Sorting {slip} gives that order.")))
        };
        let coarse = (0..=6).find_map(|decimals| {
            let scaled = |job| self.ratio(job) * 10f64.powi(decimals);
            let roundings = [f64::round_ties_even, f64::trunc, f64::floor, f64::ceil];
            // Python rounds the exact value, as printing does.
            let printed =
                |job| format!("{:.*}", decimals as usize, self.ratio(job)).parse().unwrap_or(0.0);
            let slip = "by a rounded μ/p";
            sorted_by(&printed, slip).or_else(|| {
                roundings.iter().find_map(|round| sorted_by(&|job| round(scaled(job)), slip))
            })
        });
        let plain = |job: JobId| self.instance.jobs()[job].weight as f64 / self.lengths[job];
        // With few jobs several slips give the same order, and none should be blamed.
        let mut found = [
            coarse,
            sorted_by(&plain, "by w/p, without the multipliers,"),
            sorted_by(&|job| -self.ratio(job), "by rising μ/p"),
            sorted_by(&|job| self.weights[job], "by μ alone"),
            sorted_by(
                &|job| -self.lengths[job] / self.weights[job],
                "by p/μ, which fails where μ is negative,",
            ),
        ]
        .into_iter()
        .flatten();
        let (order, slip) = found.next()?;
        Some((order, if found.next().is_some() { String::new() } else { slip }))
    }

    /// An order with the claimed cost that is one swap from the best, or any if the jobs are few.
    fn by_swaps(&self) -> Option<Vec<JobId>> {
        let excess = self.claimed - self.cost(self.best);
        let is_cause = |&[a, b]: &[JobId; 2]| (self.loss(b, a) - excess).abs() <= self.precision;
        if let Some(place) = self.best.array_windows().position(is_cause) {
            let mut order = self.best.to_vec();
            order.swap(place, place + 1);
            return Some(order);
        }
        let mut found = None;
        if self.best.len() <= MOST_PERMUTED {
            each_order(&vec![0; self.best.len()], 0, &mut Vec::new(), &mut |order| {
                if found.is_none() && self.is_claimed(order) {
                    found = Some(order.to_vec());
                }
            });
        }
        found
    }

    /// The neighbours whose ratios differ least.
    fn nearest_pair(&self) -> Option<(JobId, JobId)> {
        let pairs =
            self.best.array_windows().map(|&[a, b]| (a, b)).filter(|&(a, b)| self.loss(b, a) > 0.0);
        let distance = |&(a, b): &(JobId, JobId)| self.ratio(a) - self.ratio(b);
        pairs.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}
