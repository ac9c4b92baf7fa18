//! The primal simplex method on the sparse formulation, started from a known schedule.
//!
//! A job may run more than once, as leaving it out of a path costs nothing; so its row has a
//! surplus, and the schedule with idle arcs and these surpluses is a first basis. Nearly all of a
//! basis carries no flow. Each of its variables therefore starts a little above its value, which
//! breaks the ties of the ratio test. The arc of the least reduced cost enters.
//!
//! A pivot takes O(nT + n³), as `basis` factors anew. This is the method that Pan and Shi (2006)
//! hold the barrier against.

mod basis;

use std::sync::Arc;

use super::engine::{Iterate, Progress};
use super::network::Network;
use super::prices::Duals;
use super::scale::Scale;
use crate::numeric::{Cancel, Cancelled};
use basis::{Basis, Variable};

const PERTURBATION: f64 = 1e-9;
/// A smaller entry of a direction is taken for rounding.
const LEAST_PIVOT: f64 = 1e-7;
/// A reduced cost counts as negative below this share of the greatest price.
const OPTIMALITY: f64 = 1e-10;
/// A step has a pivot for every few rows, but prices only about so many arcs.
const ROWS_PER_PIVOT: usize = 4;
const MOST_PRICED: usize = 20_000_000;
/// A safeguard against rounding that makes the pivots cycle.
const MOST_PIVOTS_PER_ROW: usize = 1_000;

#[derive(Clone)]
pub struct Simplex {
    basic: Vec<Variable>,
    /// Their perturbed values.
    values: Vec<f64>,
    pivots: usize,
}

impl Simplex {
    /// `known` is a schedule as (lane, start).
    pub fn new(network: &Network, known: &[(usize, usize)]) -> Simplex {
        let idle = network.jobs.len();
        let mut lanes = vec![idle; network.horizon];
        known.iter().for_each(|&(lane, start)| lanes[start] = lane);
        let arcs = lanes.iter().enumerate().map(|(start, &lane)| Variable::Arc { lane, start });
        let basic: Vec<_> = arcs.chain((0..idle).map(Variable::Surplus)).collect();
        // The fractions of the golden ratio's multiples are far apart.
        let offset =
            |place: usize| PERTURBATION * (1.0 + (place as f64 * 0.618_033_988_75).fract());
        let mut values: Vec<_> = (0..basic.len()).map(offset).collect();
        let mut time = 0;
        while let Some(&lane) = lanes.get(time) {
            values[time] += 1.0;
            time += network.lanes[lane].length;
        }
        Simplex { basic, values, pivots: 0 }
    }

    /// Roughly the memory of a step, beside that of the arcs.
    pub fn bytes(network: &Network) -> u64 {
        24 * (network.jobs.len() as u64).pow(2) + 128 * network.horizon as u64
    }

    /// Takes a step's pivots. `None` if floating point has given out.
    pub fn step(
        mut self,
        network: &Network,
        scale: Scale,
        cancel: Cancel,
    ) -> Result<Option<(Simplex, Iterate)>, Cancelled> {
        let costs: Vec<_> = network.lanes.iter().flat_map(|lane| scale.costs(lane)).collect();
        let rows = self.basic.len();
        let before = self.pivots;
        let most = (rows / ROWS_PER_PIVOT).min(MOST_PRICED / costs.len()).max(1);
        let mut stalls = 0;
        loop {
            cancel.check()?;
            let basis = Basis::new(network, &self.basic);
            let Some((duals, basis)) = basis.and_then(|basis| Some((basis.duals(&costs)?, basis)))
            else {
                return Ok(None);
            };
            let entering = entering(network, &costs, &duals, scale);
            let Some(variable) = entering.filter(|_| self.pivots < before + most) else {
                let Some(flows) = basis.flows() else { return Ok(None) };
                let cost = flows.iter().zip(&costs).map(|(flow, cost)| flow * cost).sum::<f64>();
                let progress = Progress::Pivots {
                    pivots: self.pivots - before,
                    stalls,
                    cost: cost * scale.unit,
                };
                let last = entering.is_none() || self.pivots > MOST_PIVOTS_PER_ROW * rows;
                let unscaled = |prices: &[f64]| prices.iter().map(|p| p * scale.unit).collect();
                let duals = Duals { jobs: unscaled(&duals.jobs), times: unscaled(&duals.times) };
                return Ok(Some((self, Iterate { flows: Arc::new(flows), duals, last, progress })));
            };
            let direction = basis.direction(variable);
            let Some(length) = direction.and_then(|along| self.pivot(variable, &along)) else {
                return Ok(None);
            };
            stalls += usize::from(length < PERTURBATION * rows as f64);
        }
    }

    /// Moves along `direction` until a variable reaches 0, and returns how far that was.
    fn pivot(&mut self, entering: Variable, direction: &[f64]) -> Option<f64> {
        let falling = (0..direction.len()).filter(|&place| direction[place] < -LEAST_PIVOT);
        let ratios = falling.map(|place| (self.values[place] / -direction[place], place));
        let (length, leaving) = ratios.min_by(|a, b| a.0.total_cmp(&b.0))?;
        for (value, change) in self.values.iter_mut().zip(direction) {
            *value = (*value + length * change).max(0.0);
        }
        self.basic[leaving] = entering;
        self.values[leaving] = length;
        self.pivots += 1;
        Some(length)
    }
}

/// The variable of the least reduced cost, if that is negative.
fn entering(network: &Network, costs: &[f64], duals: &Duals, scale: Scale) -> Option<Variable> {
    let prices = duals.jobs.iter().chain(&duals.times);
    let mut least =
        -OPTIMALITY * prices.fold(1.0 / scale.unit, |most, price| price.abs().max(most));
    let mut best = None;
    for (index, lane) in network.lanes.iter().enumerate() {
        let price = duals.jobs.get(index).copied().unwrap_or(0.0);
        if price < least {
            least = price;
            best = Some(Variable::Surplus(index));
        }
        let ends = duals.times[lane.starts.clone()].iter().zip(&duals.times[lane.ends()]);
        for (place, (cost, (from, to))) in costs[lane.arcs()].iter().zip(ends).enumerate() {
            let reduced = cost - price + to - from;
            if reduced < least {
                least = reduced;
                best = Some(Variable::Arc { lane: index, start: lane.starts.start + place });
            }
        }
    }
    best
}
