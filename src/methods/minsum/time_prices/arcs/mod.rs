//! Finds prices on time and on the arcs, as the duals of the time-indexed LP in its strong form.
//!
//! The LP has periods of one length, and is solved by a first-order method (`iteration`). A round
//! goes on from the mean point of the last. After some rounds the periods are halved.

mod iteration;
mod progress;

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use self::iteration::{Point, Program};
use super::costs::Costs;
use super::knots::interpolated;
use super::suggestion::Suggestion;
use crate::model::{Dag, places};
use crate::numeric::{Cancel, Cancelled, Cores};

const FIRST_PERIODS: u64 = 16;
/// The most rounds before the periods are halved.
const ROUNDS_PER_LEVEL: u32 = 4;
/// The iterations of a round. Fewer are enough while a period holds more than `CROWDED` jobs.
const ITERATIONS: usize = 100;
const CROWDED_ITERATIONS: usize = 40;
const CROWDED: usize = 64;
/// The prices are evaluated on up to this many parts of each period.
const FINER: usize = 4;
/// The periods are not halved beyond this many for each job.
const PERIODS_PER_JOB: usize = 6;
/// The memory that a period takes for each job and for each arc.
const JOB_BYTES: u64 = 48;
const ARC_BYTES: u64 = 40;
/// Arcs that others imply are left out if there are no more jobs than this.
const MOST_JOBS_TO_REDUCE: usize = 5000;
/// The parts of a job, from its first share to its last, whose mean ends order the jobs.
const PARTS: [(f32, f32); 4] = [(0.4, 0.6), (0.0, 1.0), (0.1, 0.4), (0.6, 0.9)];

#[derive(Clone)]
pub struct PrimalDual {
    dag: Arc<Dag>,
    program: Arc<Program>,
    point: Arc<Point>,
    most_periods: usize,
    /// At this length of the periods.
    rounds: u32,
}

/// The arcs that no others imply.
fn reduced(dag: &Dag) -> Dag {
    let jobs = dag.job_count();
    if jobs > MOST_JOBS_TO_REDUCE {
        return dag.clone();
    }
    let order = dag.topological_order();
    let places = places(&order);
    let (mut ancestors, mut arcs) = (vec![FixedBitSet::new(); jobs], Vec::new());
    for job in order {
        let mut direct: Vec<_> = dag.predecessors(job).collect();
        direct.sort_unstable_by_key(|&before| places[before]);
        let mut own = FixedBitSet::with_capacity(jobs);
        for &before in direct.iter().rev() {
            if !own.put(before) {
                own.union_with(&ancestors[before]);
                arcs.push((before, job));
            }
        }
        ancestors[job] = own;
    }
    Dag::acyclic(jobs, arcs.into_iter())
}

impl PrimalDual {
    /// `None` if not even a few periods fit in `memory`.
    pub fn new(
        costs: &Costs,
        dag: &Dag,
        memory: u64,
        cancel: Cancel,
    ) -> Result<Option<PrimalDual>, Cancelled> {
        let dag = reduced(dag);
        let affordable =
            memory / (JOB_BYTES * costs.len() as u64 + ARC_BYTES * dag.arc_count() as u64);
        if affordable <= FIRST_PERIODS {
            return Ok(None);
        }
        let width = (costs.horizon as u64 / FIRST_PERIODS + 1).next_power_of_two() as i64;
        let program = Program::new(costs, &dag, width, cancel)?;
        let periods = program.periods;
        let evenly = |time: f32| time / periods as f32;
        let point = Point {
            shares: program.layouts.iter().flat_map(|job| job.shares(periods, evenly)).collect(),
            idle: vec![0.0; periods],
            falls: vec![0.0; periods],
            arc_prices: vec![0.0; dag.arc_count() * periods],
        };
        Ok(Some(PrimalDual {
            dag: Arc::new(dag),
            program: Arc::new(program),
            point: Arc::new(point),
            most_periods: (affordable as usize / 2).min((PERIODS_PER_JOB * costs.len()).max(64)),
            rounds: 0,
        }))
    }

    fn can_refine(&self) -> bool {
        self.program.width > 1 && self.program.periods < self.most_periods
    }

    pub fn has_ended(&self) -> bool {
        !self.can_refine() && self.rounds >= 3 * ROUNDS_PER_LEVEL
    }

    pub fn bytes(&self) -> usize {
        16 * self.point.shares.len() + 4 * self.point.arc_prices.len()
    }

    /// The same point on periods of half the length.
    fn refine(&mut self, costs: &Costs, cancel: Cancel) -> Result<(), Cancelled> {
        let program = Program::new(costs, &self.dag, self.program.width / 2, cancel)?;
        let (old, periods) = (self.program.periods, program.periods);
        let layouts = self.program.layouts.iter().zip(&program.layouts);
        let shares = layouts.zip(self.point.shares.chunks(old)).flat_map(|((from, to), shares)| {
            to.shares(periods, |time| from.share_at(shares, time / 2.0))
        });
        let doubled = |values: &[f32], factor: f32| {
            Vec::from_iter((0..periods).map(|period| factor * values[period / 2]))
        };
        self.point = Arc::new(Point {
            shares: shares.collect(),
            idle: doubled(&self.point.idle, 2.0),
            falls: doubled(&self.point.falls, 0.5),
            arc_prices: self
                .point
                .arc_prices
                .chunks(old)
                .flat_map(|row| doubled(row, 1.0))
                .collect(),
        });
        self.program = Arc::new(program);
        self.rounds = 0;
        Ok(())
    }

    /// Takes a round.
    pub fn step(&mut self, costs: &Costs, cancel: Cancel) -> Result<Suggestion, Cancelled> {
        // While a period holds many jobs, its length takes more from the bound than more rounds add.
        let due = ROUNDS_PER_LEVEL.min(1 + (8 * self.program.periods / costs.len()) as u32);
        if self.can_refine() && self.rounds >= due {
            self.refine(costs, cancel)?;
        }
        let Program { width, periods, unit, ref layouts, .. } = *self.program;
        let iterations =
            if costs.len() > CROWDED * periods { CROWDED_ITERATIONS } else { ITERATIONS };
        let cores = Cores::all_if(costs.len() * periods > 10_000);
        let point = cores.enter(|| {
            self.program.iterate(&self.dag, Point::clone(&self.point), iterations, cancel)
        })?;
        // The jobs of a period would all gain by ending at its beginning. A price of time that falls
        // within it takes that gain away. An arc's price then holds from one middle to the next.
        let room = (2 * self.most_periods / periods).clamp(1, FINER).min(width as usize);
        let parts = if self.program.is_centred { 1 << room.ilog2() } else { 1 };
        let edge = |period: usize| if period == 0 { 0 } else { period * parts + parts / 2 };
        let arcs = self.dag.arcs().zip(point.arc_prices.chunks(periods)).map(|(arc, prices)| {
            let priced = prices.iter().enumerate().filter(|(_, price)| **price > 1e-4);
            let spread = |(period, &price): (usize, &f32)| {
                let own = edge(period)..edge(period + 1).min(periods * parts);
                own.map(move |part| (part, unit * f64::from(price)))
            };
            (arc, priced.flat_map(spread).collect())
        });
        let knots = |parts: usize| {
            Vec::from_iter((0..=periods * parts).map(|knot| knot as i64 * (width / parts as i64)))
        };
        let prices = point.prices().into_iter().map(|price| unit * f64::from(price));
        let ends = PARTS.map(|(from, to)| {
            let jobs = layouts.iter().zip(point.shares.chunks(periods));
            jobs.map(|(job, shares)| width as f64 * job.mean_end(shares, &(from..to))).collect()
        });
        let suggestion = Suggestion {
            times: knots(parts),
            prices: interpolated(&knots(1), &Vec::from_iter(prices), &knots(parts)),
            arcs: arcs.collect(),
            ends: ends.into(),
            work: (iterations * periods * (6 * costs.len() + self.dag.arc_count() / 2)) as u64,
        };
        self.point = Arc::new(point);
        self.rounds += 1;
        Ok(suggestion)
    }
}
