//! The completion LP of one finest block, as a flow (Margot, Queyranne and Wang, 2003, Section 5).
//!
//! On such a block only one parallel inequality binds: Σ pC ≥ g(J) = (p(J)² + Σ p²)/2. Weigh it by
//! ρ(J), and each arc C_k ≥ C_j + p_k by λ. If λ is a flow with net outflow ρ·p − w at every job,
//! the sum is Σ wC ≥ ρ·g(J) + Σ λ·p_k. So every feasible flow gives a bound, the longest one gives
//! the LP's value, and its potentials are the completion times.

use std::sync::Arc;

use ethnum::I256;

use crate::methods::precedence::order::{Part, Piece};
use crate::model::Value;
use crate::numeric::simplex::{FlowArc, Pivot, Simplex};
use crate::numeric::{Cancel, Cancelled};

/// The LP of a piece, between two pivots.
#[derive(Clone)]
pub struct FlowLp {
    part: Arc<Part>,
    scale: i64,
    simplex: Simplex,
    /// The bound, times twice the scale.
    bound: I256,
}

#[derive(Clone, Debug)]
pub struct LpSolution {
    pub part: Arc<Part>,
    pub value: Value,
    /// The multipliers of the arcs, times `scale`.
    pub flows: Vec<i128>,
    pub scale: i64,
    /// The completion times, but for a common constant.
    potentials: Vec<i64>,
}

/// 2·g(J).
pub fn twice_g(lengths: impl Iterator<Item = i64>) -> i128 {
    let (sum, squares) = lengths.map(i128::from).fold((0, 0), |(s, q), p| (s + p, q + p * p));
    sum * sum + squares
}

fn scaled_bound(piece: &Piece) -> I256 {
    let part = &piece.part;
    // ρ·scale is the weight of the reduced block, an integer.
    let weight = i128::from(part.total_weight()) * i128::from(piece.scale)
        / i128::from(part.total_length().max(1));
    let carrying = part.dag.arcs().zip(&piece.flows).filter(|&(_, &flow)| flow > 0);
    let length: I256 =
        carrying.map(|((_, k), &flow)| I256::from(flow) * I256::from(part.lengths[k])).sum();
    I256::from(weight) * I256::from(twice_g(part.lengths.iter().copied())) + 2 * length
}

impl FlowLp {
    /// The bound of the flow that the decomposition left.
    pub fn initial_bound(piece: &Piece) -> Value {
        Value::ratio(scaled_bound(piece), 2 * i128::from(piece.scale))
    }

    pub fn new(piece: &Piece) -> FlowLp {
        let part = piece.part.clone();
        let arc = |(j, k): (usize, usize)| FlowArc {
            tail: j as u32,
            head: k as u32,
            length: part.lengths[k],
        };
        let simplex = Simplex::new(part.len(), part.dag.arcs().map(arc).collect(), &piece.flows);
        FlowLp { part, scale: piece.scale, simplex, bound: scaled_bound(piece) }
    }

    pub fn solve(piece: &Piece, cancel: Cancel) -> Result<LpSolution, Cancelled> {
        let mut lp = FlowLp::new(piece);
        while lp.pivot().is_some() {
            cancel.check()?;
        }
        Ok(lp.solution())
    }

    pub fn pivot(&mut self) -> Option<Pivot> {
        let pivot = self.simplex.pivot()?;
        self.bound += I256::from(pivot.amount) * I256::from(2 * i128::from(pivot.violation));
        Some(pivot)
    }

    pub fn bound(&self) -> Value {
        Value::ratio(self.bound, 2 * i128::from(self.scale))
    }

    /// The present flow and potentials, which are optimal once no pivot is left.
    pub fn solution(&self) -> LpSolution {
        let part = self.part.clone();
        let mut potentials = self.simplex.potentials();
        let earliest = (0..part.len())
            .filter(|&j| !part.is_void(j))
            .map(|j| potentials[j] - part.lengths[j])
            .min();
        // Nothing holds a job without length and weight in place: it ends as early as it can.
        for job in (0..part.len()).filter(|&job| part.is_void(job)) {
            potentials[job] =
                part.dag.predecessors(job).map(|j| potentials[j]).max().or(earliest).unwrap_or(0);
        }
        LpSolution {
            part,
            value: self.bound(),
            flows: self.simplex.flows(),
            scale: self.scale,
            potentials,
        }
    }
}

impl LpSolution {
    /// Twice the slack of the parallel inequality of `jobs`, if potentials were completion times.
    fn twice_slack(&self, jobs: impl Iterator<Item = usize> + Clone) -> i128 {
        let lengths = &self.part.lengths;
        let left: i128 =
            jobs.clone().map(|j| i128::from(lengths[j]) * i128::from(self.potentials[j])).sum();
        2 * left - twice_g(jobs.map(|job| lengths[job]))
    }

    /// The completion times, from the start of the piece.
    pub fn ends(&self) -> Vec<f64> {
        let length = self.part.total_length();
        if length == 0 {
            return vec![0.0; self.part.len()];
        }
        let shift = Value::ratio(-self.twice_slack(0..self.part.len()), 2 * i128::from(length));
        self.potentials.iter().map(|&end| (shift + i128::from(end).into()).to_f64()).collect()
    }

    /// The jobs by their α-points C − α·p, for each job's α in 65,536ths. The order is feasible.
    pub fn order(&self, mut alpha: impl FnMut() -> u16) -> Vec<usize> {
        let points =
            self.potentials.iter().zip(&self.part.lengths).enumerate().map(|(job, (&end, &p))| {
                // The job's number, which breaks ties feasibly, fits below the point.
                (((i128::from(end) << 16) - i128::from(alpha()) * i128::from(p)) << 32)
                    + job as i128
            });
        let mut points: Vec<_> = points.collect();
        points.sort_unstable();
        points.into_iter().map(|point| point as u32 as usize).collect()
    }

    /// The jobs by completion time, cut wherever the jobs so far form a tight set.
    pub fn tight_chain(&self) -> Vec<Vec<usize>> {
        let order = self.order(|| 0);
        let lengths = &self.part.lengths;
        let total = I256::from(self.part.total_length());
        let offset = I256::from(self.twice_slack(0..self.part.len()));
        let mut chain = Vec::new();
        let mut start = 0;
        let mut clock = 0;
        let mut slack = 0;
        for (place, &job) in order.iter().enumerate() {
            if lengths[job] > 0
                && clock > 0
                && I256::from(slack) * total == offset * I256::from(clock)
            {
                chain.push(order[start..place].to_vec());
                start = place;
            }
            clock += lengths[job];
            slack += 2 * i128::from(lengths[job]) * i128::from(self.potentials[job] - clock);
        }
        chain.push(order[start..].to_vec());
        chain
    }
}
