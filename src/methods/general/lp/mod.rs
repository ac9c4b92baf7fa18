//! The time-indexed LP on M machines, through prices on the jobs.
//!
//! Pay each job its price u whenever it runs, and drop the rule that it runs once. The machines are
//! then independent and alike, so Σu plus M times the shortest path through time is a lower bound.
//! It is computed in integers and holds for any prices; the bundle method only suggests them. A start
//! whose cheapest path would lift that bound past the best schedule can be deleted.

pub mod first_prices;
pub mod fractional;
pub mod grid;
mod network;
mod pairs;
pub mod paths;

use std::sync::Arc;

use super::problem::Window;
use crate::certificate::TimePrices;
use crate::model::JobId;
use crate::numeric::bundle::{Bundle, Part};
use crate::numeric::{Cancel, Cancelled};
use fractional::Fractional;
use grid::Grid;
use network::{DEAD, Distances, Network, Vertex};

/// The bytes of a vertex of the plain network, with its arcs, its distances and a pruned copy.
pub const VERTEX_BYTES: u64 = 72;

/// When to stop improving the prices.
#[derive(Clone, Copy)]
pub struct Goal {
    /// A bound above this closes the relaxation.
    pub cutoff: i64,
    /// The gain that is not worth going on for, as a share of the distance to the cutoff.
    pub tolerance: f64,
    /// Whether to delete what cannot stay within the cutoff.
    pub prunes: bool,
}

/// A split of a job's ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    EndsBy(JobId, i64),
    EndsAfter(JobId, i64),
}

impl Decision {
    pub fn job(self) -> JobId {
        let (Decision::EndsBy(job, _) | Decision::EndsAfter(job, _)) = self;
        job
    }
}

#[derive(Clone)]
pub struct Relaxation {
    pub grid: Arc<Grid>,
    network: Network,
    pub windows: Vec<Window>,
    /// What it costs to postpone each job, where that is still allowed.
    pub postponed: Vec<Option<i64>>,
    bundle: Bundle<Arc<[Vertex]>>,
    /// The best bound, in the grid's units, and the prices that give it.
    pub bound: i64,
    pub prices: Vec<i64>,
    /// The distance to the cutoff when the network was last pruned.
    pruned_at: i64,
    pub iterations: usize,
    pub is_converged: bool,
}

impl Relaxation {
    /// `centre` has the first prices.
    pub fn new(grid: Grid, centre: Vec<f64>, cancel: Cancel) -> Result<Relaxation, Cancelled> {
        let problem = grid.problem.clone();
        let fine = |(job, cost): (JobId, &Option<i128>)| Some(grid.fine(job, (*cost)?));
        let postponed = Vec::from_iter(problem.postponed.iter().enumerate().map(fine));
        let ceilings = Vec::from_iter(postponed.iter().map(|cost| Some((*cost)? as f64)));
        Ok(Relaxation {
            network: Network::plain(&grid, cancel)?,
            grid: Arc::new(grid),
            windows: problem.windows.clone(),
            postponed,
            bundle: Bundle::new(centre, &ceilings),
            bound: 0,
            prices: vec![0; problem.len() + 1],
            pruned_at: i64::MAX,
            iterations: 0,
            is_converged: false,
        })
    }

    fn jobs(&self) -> usize {
        self.windows.len()
    }

    /// Roughly the work of an iteration.
    pub fn size(&self) -> usize {
        self.network.size() + 3 * self.jobs().pow(2)
    }

    pub fn starts_left(&self) -> usize {
        self.network.alive(self.jobs()).count()
    }

    pub fn arcs_left(&self) -> usize {
        self.network.arc_count()
    }

    pub fn is_done(&self, goal: Goal) -> bool {
        self.is_converged || self.bound > goal.cutoff
    }

    /// Improves the prices for at most this many iterations.
    pub fn iterate(
        &mut self,
        iterations: usize,
        goal: Goal,
        cancel: Cancel,
    ) -> Result<(), Cancelled> {
        let mut distances = Vec::new();
        for _ in 0..iterations {
            if self.is_done(goal) {
                break;
            }
            cancel.check()?;
            self.iterations += 1;
            let room = (goal.cutoff + self.grid.unit() - self.bound) as f64;
            if self.bundle.step == 0.0 {
                self.bundle.step = room / self.jobs() as f64;
            }
            let point = self.bundle.propose();
            if self.bundle.predicted_gain() < (goal.tolerance * room).max(self.jobs() as f64) {
                // A short step predicts little also where the fractional schedule is far from feasible.
                self.is_converged = self.bundle.step >= room;
                self.bundle.step = room.min(4.0 * self.bundle.step).max(self.bundle.step);
                continue;
            }
            self.evaluate(&point, &mut distances);
            let slack = goal.cutoff - self.bound;
            if goal.prunes && self.iterations.is_multiple_of(10) && slack < self.pruned_at / 4 * 3 {
                self.prune(goal.cutoff);
            }
        }
        Ok(())
    }

    fn rounded(&self, point: &[f64]) -> Vec<i64> {
        let price = |(job, &price): (JobId, &f64)| match self.grid.length(job) {
            0 => 0,
            _ => (price as i64).clamp(-self.grid.cap, self.postponed[job].unwrap_or(self.grid.cap)),
        };
        point.iter().enumerate().map(price).chain([0]).collect()
    }

    /// The bound of some prices, whose shortest path has this length.
    fn value(&self, prices: &[i64], path: i64) -> i64 {
        let mut value: i64 = prices.iter().sum();
        for job in (0..self.jobs()).filter(|&job| self.grid.length(job) == 0) {
            let timed = self.grid.problem.cheapest(job, self.windows[job]);
            let timed = timed.map(|(cost, _)| self.grid.fine(job, cost));
            let Some(least) = timed.into_iter().chain(self.postponed[job]).min() else {
                return DEAD;
            };
            value += least;
        }
        if path == DEAD { DEAD } else { value + self.grid.problem.machines as i64 * path }
    }

    fn evaluate(&mut self, point: &[f64], distances: &mut Vec<i64>) {
        let prices = self.rounded(point);
        self.network.distances(&prices, distances);
        let value = self.value(&prices, distances[distances.len() - 1]);
        if value < DEAD {
            let path = self.network.shortest_path(distances, self.jobs());
            let mut slope =
                Vec::from_iter((0..self.jobs()).map(|job| f64::from(self.grid.length(job) > 0)));
            path.iter()
                .for_each(|vertex| slope[vertex.job as usize] -= self.grid.problem.machines as f64);
            let point = prices[..self.jobs()].iter().map(|&price| price as f64).collect();
            self.bundle.observe(point, value as f64, slope, path.into());
        }
        if value > self.bound {
            self.bound = value;
            self.prices = prices;
        }
    }

    /// The distances at the bundle's centre, and how long a detour may be; `None` if none may.
    fn detours(&mut self, cutoff: i64) -> Option<(Vec<i64>, Distances, i64)> {
        let prices = self.rounded(self.bundle.centre());
        let distances = self.network.both_ways(&prices);
        let value = self.value(&prices, distances.from[0]);
        self.bound = self.bound.max(value);
        (self.bound <= cutoff).then_some((prices, distances, cutoff - value))
    }

    /// Deletes the starts, arcs and postponements that no schedule within the cutoff uses.
    pub fn prune(&mut self, cutoff: i64) {
        let Some((prices, distances, slack)) = self.detours(cutoff) else { return };
        self.pruned_at = cutoff - self.bound;
        self.network = self.network.pruned(&distances, slack);
        self.bundle.retain_near(slack as f64 * self.grid.problem.machines as f64);
        for job in (0..self.jobs()).filter(|&job| self.grid.length(job) > 0) {
            if self.postponed[job].take_if(|cost| *cost - prices[job] > slack).is_some() {
                self.bundle.retain(|part| !matches!(part, Part::Ceiling(own) if *own == job));
            }
        }
    }

    /// Goes over to the arc-time network, if that has at most this many arcs. Says whether it has.
    pub fn spell_out_pairs(
        &mut self,
        cutoff: i64,
        most_arcs: usize,
        cancel: Cancel,
    ) -> Result<bool, Cancelled> {
        self.prune(cutoff);
        let Some((_, distances, slack)) = self.detours(cutoff) else { return Ok(true) };
        let Some(network) =
            pairs::network(&self.grid, &self.network, &distances, slack, most_arcs, cancel)?
        else {
            return Ok(false);
        };
        self.network = network;
        self.bundle.retain(|part| matches!(part, Part::Ceiling(_)));
        self.pruned_at = i64::MAX;
        self.is_converged = false;
        Ok(true)
    }

    /// Shrinks each window to the ends that the network still has. The grid must be exact.
    pub fn narrow_windows(&mut self) {
        let timed = (0..self.jobs()).filter(|&job| self.grid.length(job) > 0);
        timed.for_each(|job| {
            self.windows[job] = Window { first: self.grid.problem.horizon + 1, last: -1 }
        });
        for (_, vertex) in self.network.alive(self.windows.len()) {
            let end = i64::from(vertex.end) * self.grid.period;
            let window = &mut self.windows[vertex.job as usize];
            *window = Window { first: window.first.min(end), last: window.last.max(end) };
        }
    }

    /// The relaxation under one more decision. The grid must be exact.
    pub fn child(&self, decision: Decision) -> Relaxation {
        let mut child = self.clone();
        let Relaxation { grid, network, windows, postponed, bundle, .. } = &mut child;
        match decision {
            Decision::EndsBy(job, time) => {
                windows[job].last = windows[job].last.min(time);
                postponed[job] = None;
            }
            Decision::EndsAfter(job, time) => {
                windows[job].first = windows[job].first.max(time + grid.period)
            }
        }
        grid.problem.propagate(windows);
        let is_out = |vertex: Vertex| {
            let end = i64::from(vertex.end) * grid.period;
            windows.get(vertex.job as usize).is_some_and(|window| !window.holds(end))
        };
        network.rule_out(is_out);
        bundle.retain(|part| match part {
            Part::Plane(path) => !path.iter().any(|&vertex| is_out(vertex)),
            Part::Ceiling(job) => postponed[*job].is_some(),
        });
        if windows.iter().zip(&*postponed).any(|(window, late)| window.is_empty() && late.is_none())
        {
            child.bound = DEAD;
        }
        child.is_converged = false;
        child.iterations = 0;
        child
    }

    pub fn fractional(&self) -> Fractional {
        Fractional::new(self, self.bundle.mixture())
    }

    /// The cheapest way on from the start of each period, under the best prices. The network must be
    /// the plain one, and not pruned.
    pub fn rests(&self) -> Vec<i64> {
        let distances = self.network.both_ways(&self.prices);
        let vertices = self.network.graph.vertices.iter().zip(distances.from);
        vertices
            .filter(|(vertex, _)| vertex.job as usize == self.jobs())
            .map(|(_, rest)| rest)
            .collect()
    }

    /// The prices on time that go with the best prices on the jobs: what a period saves a machine.
    /// The network must be as for [`Relaxation::rests`]. Under a target there are none.
    pub fn time_prices(&self) -> Option<TimePrices> {
        let rests = self.grid.problem.target.is_none().then(|| self.rests())?;
        let (numerator, denominator) = self.grid.unit_cost();
        let price = |[from, to]: &[i64; 2]| i128::from(to - from).checked_mul(numerator);
        Some(TimePrices {
            scale: denominator * i128::from(self.grid.period),
            knots: (1..rests.len() as i64).map(|period| period * self.grid.period).collect(),
            prices: rests.array_windows().map(price).collect::<Option<_>>()?,
            arcs: Vec::new(),
        })
    }

    pub fn footprint(&self) -> usize {
        self.bundle.footprint() + 6 * self.network.size() + 48 * self.jobs()
    }
}
