//! Phase II: from the LP's prices to the costs of a transportation problem.
//!
//! Job j pays c_jt for period t. If no p_j periods in a row cost it more than f_j of their end,
//! the transportation problem is a relaxation. Here c_jt = u_j/p_j − q_t + e_jt, with the LP's
//! prices u and q and an extra cost e ≥ 0, so that the prices stay feasible and the bound at the root
//! is the LP's. The extra costs of each start's periods may add up to its reduced cost, and their
//! total over all starts is made as large as possible.
//!
//! In the partial sums E of e, each row is a difference: E_(t+p) − E_t ≤ the reduced cost, and
//! E_t ≤ E_(t+1). So the E are the potentials of a flow problem, which network simplex solves. A
//! start that the LP uses has no reduced cost and fixes its periods at 0, which cuts the problem
//! into independent stretches.

use std::sync::Arc;

use crate::methods::minsum::time_indexed::network::Network;
use crate::methods::minsum::time_indexed::prices::Prices;
use crate::numeric::simplex::{FlowArc, Simplex};
use crate::numeric::transport::Table;
use crate::numeric::{Cancel, Cancelled};

/// A start with more flow than this counts as used.
const USED: f64 = 1e-3;

/// The LP's solution, and the units of the extra costs.
pub struct LpSolution {
    pub flows: Arc<Vec<f64>>,
    pub prices: Prices,
    /// Extra costs count in 2^grain of the prices' units, rounded down, so that they fit in `i64`.
    pub grain: u32,
    /// The highest extra cost, which is also that of a period in which a job cannot run.
    most: i64,
}

/// One job's extra costs.
pub struct PeriodCosts {
    pub by_period: Vec<i64>,
    pub fixed: usize,
    pub pivots: usize,
    /// The share of the reduced costs that the extra costs take up.
    pub share: f64,
}

impl LpSolution {
    pub fn new(
        network: &Network,
        (flows, prices): (Arc<Vec<f64>>, Prices),
        ceiling: i128,
    ) -> LpSolution {
        let room = 59 - (network.horizon + 1).ilog2();
        let bits = (ceiling + 1).ilog2() + 3 + network.shift;
        LpSolution { flows, prices, grain: bits.saturating_sub(room), most: 1 << bits.min(room) }
    }

    fn allowance(&self, network: &Network, lane: usize, start: usize) -> i64 {
        (self.prices.reduced_cost(network, lane, start) >> self.grain).min(self.most.into()) as i64
    }

    /// The most that the extra costs of each of a lane's starts may add up to, and the starts that
    /// the LP uses, which allow nothing.
    pub fn allowances(&self, network: &Network, index: usize) -> (Vec<i64>, Vec<usize>) {
        let lane = &network.lanes[index];
        let flows = self.flows.get(lane.arcs()).unwrap_or_default();
        let mut allowances: Vec<_> =
            lane.starts.clone().map(|start| self.allowance(network, index, start)).collect();
        let used: Vec<_> = (0..flows.len()).filter(|&start| flows[start] > USED).collect();
        used.iter().for_each(|&start| allowances[start] = 0);
        (allowances, used)
    }

    pub fn period_costs(
        &self,
        network: &Network,
        index: usize,
        cancel: Cancel,
    ) -> Result<PeriodCosts, Cancelled> {
        let lane = &network.lanes[index];
        let (allowances, mut cuts) = self.allowances(network, index);
        let fixed = cuts.windows(2).map(|pair| lane.length.min(pair[1] - pair[0])).sum::<usize>()
            + cuts.first().map_or(0, |_| lane.length);
        cuts.insert(0, 0);
        cuts.push(allowances.len() - 1);
        let mut by_period = vec![self.most; network.horizon];
        let mut pivots = 0;
        for pair in cuts.windows(2) {
            let allowances = &allowances[pair[0]..=pair[1]];
            let out =
                &mut by_period[lane.starts.start + pair[0]..][..allowances.len() - 1 + lane.length];
            pivots += share_out(allowances, lane.length, out, cancel)?;
        }
        let periods =
            by_period[lane.starts.start..][..allowances.len() - 1 + lane.length].iter().enumerate();
        let starts_over = |period: usize| {
            (period + 1).min(allowances.len()) - (period + 1).saturating_sub(lane.length)
        };
        let taken: f64 = periods.map(|(period, &e)| e as f64 * starts_over(period) as f64).sum();
        let allowed: f64 = allowances.iter().map(|&allowance| allowance as f64).sum();
        Ok(PeriodCosts {
            by_period,
            fixed,
            pivots,
            share: if allowed > 0.0 { taken / allowed } else { 1.0 },
        })
    }

    /// All the extra costs. The last source is idle time, which forgoes a period's price.
    pub fn table(
        &self,
        network: &Network,
        jobs: &[&[i64]],
        cancel: Cancel,
    ) -> Result<Table, Cancelled> {
        let mut costs = Vec::with_capacity(network.lanes.len() * network.horizon);
        for period in 0..network.horizon {
            cancel.check_at(period)?;
            costs.extend(jobs.iter().map(|job| job[period]));
            costs.push(self.allowance(network, jobs.len(), period));
        }
        Ok(Table { sources: network.lanes.len(), costs })
    }
}

/// Writes the extra costs of a stretch in which every `length` periods in a row have an allowance,
/// and returns the number of pivots.
fn share_out(
    allowances: &[i64],
    length: usize,
    out: &mut [i64],
    cancel: Cancel,
) -> Result<usize, Cancelled> {
    if allowances.len() <= length + 1
        && allowances.first() == Some(&0)
        && allowances.last() == Some(&0)
    {
        out.fill(0);
        return Ok(0);
    }
    // The potentials are −E. No cycle has a positive length, so no pivot is unbounded.
    let arc =
        |tail: usize, head: usize, length| FlowArc { tail: tail as u32, head: head as u32, length };
    let rows = allowances
        .iter()
        .enumerate()
        .map(|(start, allowance)| arc(start, start + length, -allowance));
    let arcs: Vec<_> =
        rows.chain((0..out.len()).map(|period| arc(period + 1, period, 0))).collect();
    let flows: Vec<_> = (0..arcs.len()).map(|arc| i128::from(arc < allowances.len())).collect();
    let mut simplex = Simplex::new(out.len() + 1, arcs, &flows);
    let mut pivots = 0;
    while simplex.pivot().is_some() {
        pivots += 1;
        if pivots % 16 == 0 {
            cancel.check()?;
        }
    }
    for (out, pair) in out.iter_mut().zip(simplex.potentials().windows(2)) {
        *out = pair[0] - pair[1];
    }
    Ok(pivots)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;

    use super::*;
    use crate::methods::tests::check;
    use crate::numeric::lp::Program;

    #[test]
    fn the_extra_costs_solve_their_lp() {
        check(200, (vec(0..9i64, 1..14), 1..6usize), |(allowances, length)| {
            let mut out = vec![-1; allowances.len() - 1 + length];
            share_out(&allowances, length, &mut out, Cancel::NEVER).unwrap();
            let sums: Vec<i64> = out.windows(length).map(|periods| periods.iter().sum()).collect();
            assert!(
                out.iter().all(|&e| e >= 0)
                    && sums.iter().zip(&allowances).all(|(sum, most)| sum <= most)
            );
            let mut program = Program::default();
            for _ in &out {
                let period = program.variable(0.0);
                program.at_least([(period, 1.0)], 0.0);
            }
            for (start, &most) in allowances.iter().enumerate() {
                let sum = program.variable(-1.0);
                program.equal((start..start + length).map(|t| (t, 1.0)).chain([(sum, -1.0)]), 0.0);
                program.at_least([(sum, -1.0)], -most as f64);
            }
            let values = program.solve(Cancel::NEVER).unwrap().unwrap().values;
            assert_eq!(
                values[out.len()..].iter().sum::<f64>().round() as i64,
                sums.iter().sum::<i64>()
            );
        });
    }
}
