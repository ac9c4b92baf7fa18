//! One Newton step of the barrier: the factor, the predictor, the corrector and the move.
//!
//! Each pass does all that it can on a lane while that is in the cache. The lanes are shared between
//! the cores, and what they add up to is summed in their order.

use super::kernels::{advance, aim, divide, flow_rates, moments, slack_rates};
use crate::methods::minsum::time_indexed::network::{Lane, Network};
use crate::methods::minsum::time_indexed::prices::Duals;
use crate::numeric::banded::{Factor, Matrix, Run};
use crate::numeric::vector::{add_scaled, dot, extremes, sum};
use crate::numeric::{Cancel, Cancelled};

pub struct Newton<'a> {
    network: &'a Network,
    flows: &'a [f64],
    slacks: &'a [f64],
    factor: Factor,
    /// By arc. These two begin as scratch space, and end as the next x and z.
    targets: Vec<f64>,
    rates: Vec<f64>,
    cancel: Cancel<'a>,
}

/// A lane with its parts of the step's vectors.
struct Part<'a> {
    index: usize,
    lane: &'a Lane,
    flows: &'a [f64],
    slacks: &'a [f64],
    targets: &'a mut [f64],
    rates: &'a mut [f64],
}

impl Part<'_> {
    /// Writes Δz/z for a change of the prices, and returns the least and the greatest.
    fn set_rates(&mut self, change: &Duals) -> (f64, f64) {
        let price = change.jobs.get(self.index).copied().unwrap_or(0.0);
        let [starts, ends] =
            [self.lane.starts.clone(), self.lane.ends()].map(|at| &change.times[at]);
        slack_rates(self.rates, price, [starts, ends, self.slacks]);
        extremes(self.rates)
    }
}

impl<'a> Newton<'a> {
    pub fn new(
        network: &'a Network,
        (flows, slacks): (&'a [f64], &'a [f64]),
        factor: Factor,
        cancel: Cancel<'a>,
    ) -> Newton<'a> {
        let targets = vec![0.0; flows.len()];
        let rates = vec![0.0; flows.len()];
        Newton { network, flows, slacks, factor, targets, rates, cancel }
    }

    fn each_lane<R: Send>(&mut self, work: impl Fn(Part) -> R + Sync) -> Result<Vec<R>, Cancelled> {
        let Newton { network, flows, slacks, cancel, .. } = *self;
        let outputs = network.by_lane(&mut self.targets).zip(network.by_lane(&mut self.rates));
        let parts = network.lanes.iter().enumerate().zip(outputs);
        network.cores().try_map(parts, |((index, lane), (targets, rates))| {
            cancel.check()?;
            let flows = &flows[lane.arcs()];
            let slacks = &slacks[lane.arcs()];
            Ok(work(Part { index, lane, flows, slacks, targets, rates }))
        })
    }

    /// Factors A·diag(x/z)·Aᵀ.
    pub fn factor(&mut self) -> Result<(), Cancelled> {
        let diagonal = self.each_lane(|part| {
            divide(part.targets, part.flows, part.slacks);
            sum(part.targets)
        })?;
        let network = self.network;
        let jobs = self.network.jobs.len();
        let leaving = |lane: &Lane, column: usize| Run {
            column,
            first: lane.starts.start,
            sign: 1.0,
            values: &self.targets[lane.arcs()],
        };
        let lanes = network.lanes[jobs..].iter().chain(network.job_lanes());
        let mut links: Vec<_> = lanes.map(|lane| leaving(lane, lane.length - 1)).collect();
        // Neighbouring columns share cache lines.
        links.sort_by_key(|run| run.column);
        let border = network.job_lanes().iter().enumerate().flat_map(|(column, lane)| {
            let run = leaving(lane, column);
            [run, Run { first: lane.ends().start, sign: -1.0, ..run }]
        });
        let matrix =
            Matrix { links: &links, border: &Vec::from_iter(border), diagonal: &diagonal[..jobs] };
        self.factor.compute(&matrix, network.cores(), self.cancel)
    }

    /// The right side for flows that run each job `supply` times.
    fn demand(&self, supply: f64) -> Duals {
        let mut times = vec![0.0; self.network.horizon + 1];
        times[0] = supply;
        Duals { jobs: vec![supply; self.network.jobs.len()], times }
    }

    /// The change of prices that meets a right side.
    fn solve(&self, mut side: Duals) -> Result<Duals, Cancelled> {
        self.factor.solve(&mut side.times, &mut side.jobs, self.network.cores(), self.cancel)?;
        Ok(side)
    }

    /// The product x·z to aim at: the further the predictor gets, the smaller. Under it
    /// Δx/x = −1 − Δz/z, so its products are a polynomial in the rates.
    pub fn predict(&mut self) -> Result<f64, Cancelled> {
        let change = self.solve(self.demand(1.0))?;
        let lanes = self.each_lane(|mut part| {
            (part.set_rates(&change), moments([part.flows, part.slacks, part.rates]))
        })?;
        let mut totals = [0.0; 3];
        let mut fall = 0.0;
        let mut rise = 0.0;
        for ((low, high), moments) in lanes {
            add_scaled(&mut totals, 1.0, &moments);
            fall = low.min(fall);
            rise = high.max(rise);
        }
        let primal = 1.0 / (1.0 + rise);
        let dual = 1.0 / f64::max(-fall, 1.0);
        let factors = [1.0 - primal, (1.0 - primal) * dual - primal, -primal * dual];
        let share = (dot(&factors, &totals) / totals[0]).clamp(0.0, 1.0);
        Ok(share * share * share * totals[0] / self.rates.len() as f64)
    }

    /// The change of prices that aims at the products `centre` and leaves the share `kept` of the
    /// infeasibility, with the least Δx/x and the least Δz/z under it.
    pub fn correct(&mut self, centre: f64, kept: f64) -> Result<(Duals, [f64; 2]), Cancelled> {
        let totals = self.each_lane(|part| {
            aim(part.targets, centre, kept, [part.flows, part.slacks, part.rates]);
            sum(part.targets)
        })?;
        let mut side = self.demand(1.0 - kept);
        add_scaled(&mut side.jobs, -1.0, &totals);
        for lane in &self.network.lanes {
            self.cancel.check()?;
            add_scaled(&mut side.times[lane.starts.clone()], -1.0, &self.targets[lane.arcs()]);
            add_scaled(&mut side.times[lane.ends()], 1.0, &self.targets[lane.arcs()]);
        }
        let change = self.solve(side)?;
        let lanes = self.each_lane(|mut part| {
            let (fall, _) = part.set_rates(&change);
            flow_rates(part.targets, kept, part.flows, part.rates);
            [extremes(part.targets).0, fall]
        })?;
        let least = |side: usize| lanes.iter().map(|falls| falls[side]).fold(0.0, f64::min);
        Ok((change, [least(0), least(1)]))
    }

    /// The next x and z after these shares of the corrector, and the room of the factor.
    pub fn advance(
        mut self,
        primal: f64,
        dual: f64,
    ) -> Result<(Vec<f64>, Vec<f64>, Factor), Cancelled> {
        self.each_lane(|part| {
            advance(part.targets, primal, part.flows);
            advance(part.rates, dual, part.slacks);
        })?;
        Ok((self.targets, self.rates, self.factor))
    }
}
