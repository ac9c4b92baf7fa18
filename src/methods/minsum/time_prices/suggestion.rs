//! Prices in floating point, and the way from them to a bound and to orders of the jobs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::costs::Costs;
use crate::certificate::{PricedArc, TimePrices};
use crate::model::{Instance, JobId, Objective, Value};
use crate::numeric::{Cancel, Cancelled, Cores};

/// The greatest scale, and the greatest scaled total, in bits.
const SCALE_BITS: u32 = 20;
const TOTAL_BITS: u32 = 110;
/// The jobs that are priced between two looks at the cancel flag.
const BATCH: usize = 128;

/// An arc, and the periods in which it has a price, each with that price.
pub type ArcPrices = ((JobId, JobId), Vec<(usize, f64)>);

pub struct Suggestion {
    /// 0 and the knots.
    pub times: Vec<i64>,
    pub prices: Vec<f64>,
    pub arcs: Vec<ArcPrices>,
    /// Several typical ends of each job in the relaxation; the first is the median.
    pub ends: Vec<Vec<f64>>,
    /// About how many nanoseconds it took, by counting.
    pub work: u64,
}

/// Prices in integers, with what they prove.
pub struct Evaluated {
    pub prices: TimePrices,
    pub bound: Value,
    /// By job, its least cost at these prices, times the scale.
    pub least_costs: Vec<i128>,
}

impl Suggestion {
    fn rounded(&self, costs: &Costs) -> TimePrices {
        let of_arcs = self.arcs.iter().flat_map(|arc| arc.1.iter().copied());
        let all = self.prices.iter().copied().enumerate().chain(of_arcs);
        let width = |period: usize| (self.times[period + 1] - self.times[period]) as f64;
        let total: f64 = all.map(|(period, price)| price.max(0.0) * width(period)).sum();
        let bits = ((total + costs.ceiling) as u128).max(1).ilog2();
        let scale = 1i128 << TOTAL_BITS.saturating_sub(bits).min(SCALE_BITS);
        let whole = |price: f64| (price.max(0.0) * scale as f64).round() as i128;
        let arcs = self.arcs.iter().map(|&((before, after), ref prices)| {
            let prices = prices.iter().map(|&(period, price)| (period, whole(price)));
            PricedArc(before, after, prices.filter(|price| price.1 > 0).collect())
        });
        TimePrices {
            scale,
            knots: self.times[1..].to_vec(),
            prices: self.prices.iter().copied().map(whole).collect(),
            arcs: arcs.filter(|arc| !arc.2.is_empty()).collect(),
        }
    }

    /// `None` if the prices are too large for the checker.
    pub fn evaluate(
        &self,
        instance: &Instance,
        costs: &Costs,
        cancel: Cancel,
    ) -> Result<Option<Evaluated>, Cancelled> {
        let prices = self.rounded(costs);
        let Ok(pricing) = prices.on(instance) else { return Ok(None) };
        let cores = Cores::all_if(costs.len() > BATCH);
        let batches = cores.try_map((0..costs.len()).step_by(BATCH), |first| {
            cancel.check()?;
            let jobs = first..costs.len().min(first + BATCH);
            Ok(Vec::from_iter(jobs.map(|job| pricing.job(job).least())))
        })?;
        let least_costs = batches.concat();
        let bound = pricing.bound(least_costs.iter().copied());
        Ok(Some(Evaluated { prices, bound, least_costs }))
    }

    /// Feasible sequences by the middles of the jobs' runs, for each kind of typical end.
    pub fn sequences(
        &self,
        instance: &Instance,
        costs: &Costs,
    ) -> impl Iterator<Item = Vec<JobId>> {
        let kinds = if instance.has_release_dates() { &[true, false][..] } else { &[true] };
        let both = (self.ends.iter().enumerate())
            .flat_map(move |ends| kinds.iter().map(move |&may_wait| (ends, may_wait)));
        let is_plain = instance.objective() == Objective::Tardiness
            && costs.machines == 1
            && !instance.has_release_dates()
            && instance.precedence().arc_count() == 0;
        both.map(move |((place, ends), may_wait)| {
            // The bits of numbers that are not negative are in their order.
            let middle =
                |job: JobId| (ends[job] - costs.lengths[job] as f64 / 2.0).max(0.0).to_bits();
            match may_wait {
                true if is_plain && place == 0 => {
                    keeping_on_time(instance, instance.precedence().order_by(middle), ends)
                }
                true => instance.precedence().order_by(middle),
                false => without_waiting(instance, costs.machines, middle),
            }
        })
    }
}

/// The `order`, built from its end, but a job that is on time at its typical end is held back until it
/// is on time here too. Otherwise a little work too much before it would make it late.
fn keeping_on_time(instance: &Instance, mut order: Vec<JobId>, ends: &[f64]) -> Vec<JobId> {
    let jobs = instance.jobs();
    let mut clock: i64 = jobs.iter().map(|job| job.length).sum();
    let (mut held, mut sequence) = (BinaryHeap::new(), Vec::with_capacity(order.len()));
    loop {
        let is_free = held.peek().is_some_and(|&(due, _)| due >= clock || order.is_empty());
        let next = if is_free { held.pop().map(|(_, job)| job) } else { order.pop() };
        let Some(job) = next else { break };
        match jobs[job].due {
            Some(due) if !is_free && due < clock && ends[job] < (due + 1) as f64 => {
                held.push((due, job));
            }
            _ => {
                sequence.push(job);
                clock -= jobs[job].length;
            }
        }
    }
    sequence.reverse();
    sequence
}

/// The sequence that always takes the released job of least key, and waits only if there is none.
fn without_waiting(instance: &Instance, machines: i64, key: impl Fn(JobId) -> u64) -> Vec<JobId> {
    let (jobs, dag) = (instance.jobs(), instance.precedence());
    let mut missing: Vec<_> = (0..jobs.len()).map(|job| dag.incoming(job).len()).collect();
    let release = |job: JobId| Reverse((jobs[job].release, job));
    let mut unreleased: BinaryHeap<_> =
        (0..jobs.len()).filter(|&job| missing[job] == 0).map(release).collect();
    let (mut released, mut sequence, mut clock) = (BinaryHeap::new(), Vec::new(), 0);
    loop {
        while let Some(&Reverse((time, job))) = unreleased.peek() {
            if time > clock && !released.is_empty() {
                break;
            }
            clock = clock.max(time);
            unreleased.pop();
            released.push(Reverse((key(job), job)));
        }
        let Some(Reverse((_, job))) = released.pop() else { return sequence };
        sequence.push(job);
        clock += jobs[job].length / machines;
        for next in dag.successors(job) {
            missing[next] -= 1;
            unreleased.extend((missing[next] == 0).then(|| release(next)));
        }
    }
}
