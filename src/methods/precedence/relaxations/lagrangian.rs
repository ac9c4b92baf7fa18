//! The Lagrangian bound of any multipliers on the arcs, exactly (van de Velde, 1995, Section 2).
//!
//! Add λ·(C_j + p_k − C_k) ≤ 0 to the cost for each arc j → k. That leaves the modified weights
//! μ = w + λ(out) − λ(in) and no arcs, which Smith's rule on the relative weights w′ = μ/p solves.
//! The result L(λ) is a lower bound for all λ ≥ 0, also where some μ is negative, since a schedule
//! needs no idle time. Multipliers are integers over a common scale.

use std::cmp::Reverse;

use ethnum::I256;

use crate::methods::precedence::order::{Part, Ratio};
use crate::model::Value;

/// Σ|μ| may be up to 2^HEADROOM times the total weight, so that a user can try wild multipliers.
const HEADROOM: u32 = 8;

/// The scale at which every μ times every length fits `i128`. Where there is room, it is a multiple
/// of 1 to 16, so that the fractions of a small example are exact.
pub fn multiplier_scale(part: &Part) -> i128 {
    const SMALL_DIVISORS: i128 = 720_720;
    let bits = |value: i64| 64 - value.leading_zeros();
    let longest = part.lengths.iter().copied().max().unwrap_or(0);
    let room = 125 - HEADROOM - bits(part.total_weight() + 1) - bits(longest);
    if room >= 20 { SMALL_DIVISORS << (room.min(52) - 20) } else { 1 << room }
}

/// Most products fit 128 bits, in which they are many times faster.
fn product(a: i128, b: i64) -> I256 {
    a.checked_mul(b.into()).map_or_else(|| I256::from(a) * I256::from(b), I256::from)
}

#[derive(Clone, Debug)]
pub struct Multipliers {
    pub scale: i128,
    /// λ for each arc.
    pub arcs: Vec<i128>,
    /// μ for each job.
    pub weights: Vec<i128>,
}

impl Multipliers {
    pub fn zero(part: &Part) -> Multipliers {
        Multipliers::new(part, multiplier_scale(part), vec![0; part.dag.arc_count()])
    }

    pub fn new(part: &Part, scale: i128, arcs: Vec<i128>) -> Multipliers {
        let mut weights: Vec<_> = part.weights.iter().map(|&w| i128::from(w) * scale).collect();
        for ((before, after), &multiplier) in part.dag.arcs().zip(&arcs) {
            weights[before] += multiplier;
            weights[after] -= multiplier;
        }
        Multipliers { scale, arcs, weights }
    }

    /// Multipliers near those that floating point suggests, or `None` if they are absurd.
    pub fn suggested(part: &Part, values: impl Iterator<Item = f64>) -> Option<Multipliers> {
        let scale = multiplier_scale(part);
        let most = part.total_weight() as f64;
        let arcs = values.map(|value| (value.clamp(0.0, most) * scale as f64) as i128).collect();
        Some(Multipliers::new(part, scale, arcs))
            .filter(|multipliers| multipliers.is_in_range(part))
    }

    pub fn is_in_range(&self, part: &Part) -> bool {
        let total = self.weights.iter().fold(0i128, |sum, weight| sum.saturating_add(weight.abs()));
        total <= (i128::from(part.total_weight() + 1) * self.scale) << HEADROOM
    }

    /// Raises the multiplier of the arc `before → after`.
    #[inline]
    pub fn raise(&mut self, arc: usize, (before, after): (usize, usize), change: i128) {
        self.arcs[arc] += change;
        self.weights[before] += change;
        self.weights[after] -= change;
    }

    /// w′, times the scale.
    pub fn relative_weight(&self, part: &Part, job: usize) -> Ratio {
        Ratio::new(self.weights[job], part.lengths[job])
    }

    /// The relaxation's optimal order: by falling w′.
    pub fn order(&self, part: &Part) -> Vec<usize> {
        let mut order: Vec<_> = (0..part.len()).collect();
        order.sort_by_key(|&job| Reverse(self.relative_weight(part, job)));
        order
    }

    /// The jobs by falling w′, cut wherever it drops by more than the share `tolerance`.
    pub fn levels(&self, part: &Part, tolerance: f64) -> Vec<Vec<usize>> {
        let ratio = |job| self.relative_weight(part, job).to_f64();
        let order = self.order(part);
        let level = |&a: &usize, &b: &usize| {
            ratio(a) == ratio(b) || ratio(a) - ratio(b) <= tolerance * ratio(b).abs()
        };
        order.chunk_by(level).map(<[usize]>::to_vec).collect()
    }

    /// Σ λ·p over the arcs, with the length of the later job: the part of L(λ) that is not Σ μC.
    pub fn arc_term(&self, part: &Part) -> Value {
        Value::ratio(self.scaled_arc_term(part), self.scale)
    }

    fn scaled_arc_term(&self, part: &Part) -> I256 {
        let terms = part.dag.arcs().zip(&self.arcs).filter(|&(_, &multiplier)| multiplier != 0);
        terms.map(|((_, after), &multiplier)| product(multiplier, part.lengths[after])).sum()
    }

    /// L(λ). The order among equal w′ does not change it.
    pub fn bound(&self, part: &Part) -> Value {
        let mut jobs: Vec<_> =
            self.weights.iter().copied().zip(part.lengths.iter().copied()).collect();
        jobs.sort_unstable_by_key(|&(weight, length)| Reverse(Ratio::new(weight, length)));
        let mut clock = 0;
        let mut total = self.scaled_arc_term(part);
        for (weight, length) in jobs {
            clock += length;
            total += product(weight, clock);
        }
        Value::ratio(total, self.scale)
    }

    /// The multipliers of the whole instance, on the arcs inside one of its parts.
    pub fn within(&self, inner: &Part) -> Multipliers {
        Multipliers::new(inner, self.scale, inner.arcs.iter().map(|&arc| self.arcs[arc]).collect())
    }
}
