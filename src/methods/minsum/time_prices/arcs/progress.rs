//! A job in the LP: the share of it that has ended, as a function of time that never falls.
//!
//! Time is in periods. A job of length q + φ, with q whole, may end at each knot and φ after it,
//! where it starts at a knot. So each period has two parts, of the lengths φ and 1 − φ, and the job
//! has a share for each part.

use std::ops::Range;

use multiversion::multiversion;

use crate::methods::minsum::time_prices::costs::Costs;
use crate::model::JobId;

/// A part counts as no shorter than this.
const SHORTEST_PART: f32 = 0.02;

/// What does not change while the periods stay the same.
pub struct Layout {
    /// q, and the lengths of the two parts.
    whole: usize,
    parts: [f32; 2],
    /// The periods in which its share may be other than 0 before them and 1 after them.
    window: Range<usize>,
    /// For each part, what the job saves if it has ended by then, in units of `step`.
    savings: Vec<[f32; 2]>,
    step: f32,
}

impl Layout {
    /// `unit` is the cost of a period's delay at which a dual is 1. The job costs as if it ended
    /// later by `delay`.
    pub fn new(
        costs: &Costs,
        job: JobId,
        (width, periods, delay): (i64, usize, i64),
        unit: f64,
        step: f32,
    ) -> Layout {
        let (whole, rest) = (costs.lengths[job] / width, costs.lengths[job] % width);
        let (first, last) = (costs.first_end(job), costs.last_end(job));
        let window = (first / width) as usize..periods.min((last / width) as usize + 1);
        let saving = |period: usize| {
            let begin = period as i64 * width;
            [(begin, begin + rest), (begin + rest, begin + width)].map(|(from, to)| match to {
                _ if to <= first => -1e9,
                _ if from >= last => 1e9,
                _ => ((costs.at(job, to + delay) - costs.at(job, from + delay)) / unit) as f32,
            })
        };
        let share = rest as f32 / width as f32;
        let savings = window.clone().map(saving).collect();
        Layout { whole: whole as usize, parts: [share, 1.0 - share], window, savings, step }
    }

    /// The shares of a job that follows `share`, which takes a time in periods.
    pub fn shares(&self, periods: usize, share: impl Fn(f32) -> f32) -> Vec<[f32; 2]> {
        let at = |period: usize| match period {
            _ if period < self.window.start => [0.0; 2],
            _ if period >= self.window.end => [1.0; 2],
            _ => [0.0, self.parts[0]].map(|offset| share(period as f32 + offset)),
        };
        (0..periods).map(at).collect()
    }

    pub fn share_at(&self, shares: &[[f32; 2]], time: f32) -> f32 {
        shares.get(time as usize).map_or(1.0, |two| two[usize::from(time.fract() >= self.parts[0])])
    }

    /// In periods, the mean end of the part of the job between two shares.
    pub fn mean_end(&self, shares: &[[f32; 2]], between: &Range<f32>) -> f64 {
        let left = |share: f32| {
            (between.end - share.max(between.start).min(between.end))
                / (between.end - between.start)
        };
        let wait =
            |two: &[f32; 2]| f64::from(self.parts[0] * left(two[0]) + self.parts[1] * left(two[1]));
        shares.iter().map(wait).sum()
    }

    /// For each period, the mean share that has ended in it, and that has started.
    #[inline(always)]
    pub fn means(&self, shares: &[[f32; 2]], ended: &mut [f32], started: &mut [f32]) {
        let [early, late] = self.parts;
        for (ended, two) in ended.iter_mut().zip(shares) {
            *ended = early * two[0] + late * two[1];
        }
        let ahead = &shares[self.whole.min(shares.len())..];
        for ((started, two), next) in
            started.iter_mut().zip(ahead).zip(ahead.get(1..).unwrap_or(&[]))
        {
            *started = late * two[1] + early * next[0];
        }
        started[ahead.len().saturating_sub(1)..].fill(1.0);
        if let Some(two) = ahead.last() {
            started[ahead.len() - 1] = late * two[1] + early;
        }
    }
}

/// Memory that outlasts a job's step.
#[derive(Default)]
pub struct Scratch {
    wanted: Vec<[f32; 2]>,
    pools: Vec<Pool>,
}

/// Moves a job's shares downhill. `pays` has the price of ending later in each period, and `is_paid`
/// that of starting later, from one period before time 0 on.
#[multiversion(targets("x86_64+avx2"))]
pub fn descend(
    layout: &Layout,
    shares: &mut [[f32; 2]],
    pays: &[f32],
    is_paid: &[f32],
    scratch: &mut Scratch,
) {
    let Layout { whole, parts, ref window, ref savings, step } = *layout;
    let weights = parts.map(|part| part.max(SHORTEST_PART));
    let steps = weights.map(|weight| step / weight);
    let shares = &mut shares[window.clone()];
    let (pays, is_paid) =
        (&pays[window.clone()], &is_paid[window.start - whole..][..shares.len() + 1]);
    scratch.wanted.clear();
    let duals = pays.iter().zip(is_paid.iter().zip(&is_paid[1..]));
    scratch.wanted.extend(shares.iter().zip(savings).zip(duals).map(
        |((two, saving), (pays, paid))| {
            let early = two[0] + steps[0] * (saving[0] + parts[0] * (pays - paid.0));
            let late = two[1] + steps[1] * (saving[1] + parts[1] * (pays - paid.1));
            [early.clamp(-1e3, 1e3), late.clamp(-1e3, 1e3)]
        },
    ));
    // The nearest rising shares are 0 up to the least sum of the wanted ones, and 1 from the least
    // sum of those less 1. Only what lies between needs pooling.
    let (mut sum, mut total) = (0.0f32, 0.0f32);
    let (mut zeros, mut ones) = ((0.0, 0), (0.0, 0));
    let both = weights[0] + weights[1];
    for (period, two) in scratch.wanted.iter().enumerate() {
        sum += weights[0] * two[0] + weights[1] * two[1];
        total += both;
        if sum <= zeros.0 {
            zeros = (sum, period + 1);
        }
        if sum - total < ones.0 {
            ones = (sum - total, period + 1);
        }
    }
    let open = zeros.1.min(ones.1).saturating_sub(1)..shares.len().min(ones.1.max(zeros.1) + 1);
    shares[..open.start].fill([0.0; 2]);
    shares[open.end..].fill([1.0; 2]);
    let shares = shares[open.clone()].as_flattened_mut();
    shares.copy_from_slice(scratch.wanted[open].as_flattened());
    make_rising(shares, weights, 1.0, &mut scratch.pools);
}

/// Neighbouring values that share their weighted mean.
#[derive(Clone, Copy)]
pub struct Pool {
    sum: f32,
    weight: f32,
    first: usize,
}

/// Moves to the nearest values that never fall and lie between 0 and `most`, by pooling adjacent
/// violators. The values have the two weights in turn.
#[inline(always)]
pub fn make_rising(values: &mut [f32], weights: [f32; 2], most: f32, pools: &mut Vec<Pool>) {
    pools.clear();
    for (first, value) in values.iter().enumerate() {
        let weight = weights[first % 2];
        let mut pool = Pool { sum: weight * value, weight, first };
        while let Some(last) = pools.pop_if(|last| last.sum * pool.weight >= pool.sum * last.weight)
        {
            pool = Pool {
                sum: last.sum + pool.sum,
                weight: last.weight + pool.weight,
                first: last.first,
            };
        }
        pools.push(pool);
    }
    let mut end = values.len();
    for pool in pools.iter().rev() {
        values[pool.first..end].fill((pool.sum / pool.weight).clamp(0.0, most));
        end = pool.first;
    }
}
