//! The banded barrier: Mehrotra's predictor-corrector on the network's own structure.
//!
//! With flows x, their reduced costs z and the weights d = x/z, Newton's equations have the matrix
//! A·diag(d)·Aᵀ. Its rows of times are a Laplacian whose band is as wide as the longest job, and the
//! rows of jobs are its border. The prices are feasible from the start and stay so; the flows
//! become feasible on the way. No matrix A is stored: each lane is a shift along the times.
//!
//! It only suggests prices, so no bound rests on its accuracy.

mod kernels;
mod newton;

use std::sync::{Arc, Mutex};

use self::newton::Newton;
use super::engine::{Iterate, Progress, TOLERANCE};
use super::network::Network;
use super::prices::Duals;
use super::scale::Scale;
use crate::numeric::banded::Factor;
use crate::numeric::vector::{add_scaled, dot, extremes, sum};
use crate::numeric::{Cancel, Cancelled};

/// A safeguard against an iteration that stalls.
const MOST_ITERATIONS: usize = 150;
/// How much of the way to the boundary a step goes.
const BOLDNESS: f64 = 0.95;
/// The first prices of a job and of the whole horizon, where the dearest arc costs 1, and the most
/// of a period that the first flows take. Chosen for few iterations; any positive ones would do.
const FIRST_JOB_PRICE: f64 = 0.1;
const FIRST_HORIZON_PRICE: f64 = 10.0;
const FIRST_LOAD: f64 = 0.9;

pub struct Barrier {
    /// x and z, by arc.
    flows: Arc<Vec<f64>>,
    slacks: Vec<f64>,
    /// In the units of `scale`.
    duals: Duals,
    scale: Scale,
    /// The share of the first flows' infeasibility that is left, and their mean product x·z.
    infeasible: f64,
    first_product: f64,
    iterations: usize,
    /// The room of the last factor, which the next iteration takes over, as fresh pages are slow.
    /// All iterates of a run share the one, so checkpoints do not pile them up.
    spare: Arc<Mutex<Option<Factor>>>,
}

impl Barrier {
    /// Flows that are inverse to the arcs' reduced costs, and so thin that idle time can fill up
    /// every period. Only the rows of jobs are then infeasible.
    pub fn new(network: &Network, scale: Scale, cancel: Cancel) -> Result<Barrier, Cancelled> {
        let jobs = network.jobs.len();
        let horizon = network.horizon;
        let job_price = FIRST_JOB_PRICE;
        let time_price = FIRST_HORIZON_PRICE / horizon as f64;
        let mut slacks = Vec::with_capacity(network.arc_count());
        let mut flows = Vec::with_capacity(network.arc_count());
        let mut loads = vec![0.0; horizon + 1];
        for lane in network.job_lanes() {
            cancel.check()?;
            let prices = job_price + time_price * lane.length as f64;
            slacks.extend(scale.costs(lane).map(|cost| cost + prices));
            let total: f64 = slacks[lane.arcs()].iter().map(|slack| 1.0 / slack).sum();
            flows.extend(slacks[lane.arcs()].iter().map(|slack| 1.0 / (slack * total)));
            add_scaled(&mut loads[lane.starts.clone()], 1.0, &flows[lane.arcs()]);
            add_scaled(&mut loads[lane.ends()], -1.0, &flows[lane.arcs()]);
        }
        (0..horizon).for_each(|time| loads[time + 1] += loads[time]);
        let thinning = (FIRST_LOAD / extremes(&loads).1).min(1.0);
        flows.iter_mut().for_each(|flow| *flow *= thinning);
        flows.extend(loads[..horizon].iter().map(|load| 1.0 - thinning * load));
        slacks.resize(network.arc_count(), time_price);
        let times = (0..=horizon).map(|time| -time_price * (horizon - time) as f64).collect();
        Ok(Barrier {
            first_product: dot(&flows, &slacks) / flows.len() as f64,
            flows: Arc::new(flows),
            slacks,
            duals: Duals { jobs: vec![-job_price; jobs], times },
            scale,
            infeasible: 1.0,
            iterations: 0,
            spare: Arc::default(),
        })
    }

    /// One iteration; `None` if its numbers are no longer finite.
    pub fn iterate(
        &self,
        network: &Network,
        cancel: Cancel,
    ) -> Result<Option<(Barrier, Iterate)>, Cancelled> {
        let spare = self.spare.lock().ok().and_then(|mut spare| spare.take());
        let factor = spare.unwrap_or_else(|| Factor::new(network.sizes()));
        let newton = Newton::new(network, (&self.flows, &self.slacks), factor, cancel);
        network.cores().enter(|| self.follow(newton))
    }

    fn follow(&self, mut newton: Newton) -> Result<Option<(Barrier, Iterate)>, Cancelled> {
        newton.factor()?;
        let centre = newton.predict()?;
        // Without idle time no feasible flow is strictly positive, and the prices would run away if
        // the flows became feasible faster than the products fall.
        let kept = (centre / self.first_product / self.infeasible).min(1.0);
        let (change, falls) = newton.correct(centre, kept)?;
        let [primal, dual] = falls.map(|rate| BOLDNESS / rate.abs().max(BOLDNESS));
        let (flows, slacks, factor) = newton.advance(primal, dual)?;
        let mut duals = self.duals.clone();
        add_scaled(&mut duals.jobs, dual, &change.jobs);
        add_scaled(&mut duals.times, dual, &change.times);
        let infeasible = self.infeasible * (1.0 - primal * (1.0 - kept));
        let iterations = self.iterations + 1;
        let flows = Arc::new(flows);
        let spare = self.spare.clone();
        let next = Barrier { flows, slacks, duals, infeasible, iterations, spare, ..*self };
        let Some(iterate) = next.report(primal, dual) else { return Ok(None) };
        if let Ok(mut spare) = self.spare.lock() {
            *spare = (!iterate.last).then_some(factor);
        }
        Ok(Some((next, iterate)))
    }

    fn report(&self, primal: f64, dual: f64) -> Option<Iterate> {
        let unscaled =
            |prices: &[f64]| prices.iter().map(|price| price * self.scale.unit).collect();
        let duals = Duals { jobs: unscaled(&self.duals.jobs), times: unscaled(&self.duals.times) };
        let gap = dot(&self.flows, &self.slacks) * self.scale.unit;
        let value = sum(&duals.jobs) + duals.times[0];
        let close = gap / value.max(1.0) / TOLERANCE;
        let solved = close < 1.0 && self.infeasible < TOLERANCE || close < 1e-3;
        let last = solved || self.iterations == MOST_ITERATIONS;
        let progress = Progress::Newton { primal, dual, gap };
        (gap + value).is_finite().then(|| Iterate {
            flows: self.flows.clone(),
            duals,
            last,
            progress,
        })
    }
}
