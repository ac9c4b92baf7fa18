//! The LP with arcs on periods of one length, and the primal-dual iteration on it.
//!
//! Each arc has a row for each period: its second job has started only as far as its first has
//! ended. The machines have a row for each knot: the work so far and the idle time so far add up to
//! the time. Its duals are the falls of the price, which are as smooth as the jobs' ratios.

use multiversion::multiversion;

use super::progress::{Layout, Scratch, descend, make_rising};
use crate::methods::minsum::time_prices::costs::Costs;
use crate::model::Dag;
use crate::numeric::{Cancel, Cancelled, Cores};

/// The point is added to the mean after every so many iterations.
const AVERAGE_EVERY: usize = 4;
/// In the steps, the machines count as this many arcs of a job, and idle time as this share of the work.
const MACHINE_ROWS: f64 = 4.0;
const IDLE_SHARE: f64 = 0.25;
/// The jobs for each period from which they count as centred.
const CENTRED_FROM: usize = 8;

pub struct Program {
    pub width: i64,
    pub periods: usize,
    /// Whether a period holds so many jobs that a short one counts as running in its middle.
    pub is_centred: bool,
    /// The price of a unit of time at which a dual is 1.
    pub unit: f64,
    pub layouts: Vec<Layout>,
    /// The capacity of each period.
    capacities: Vec<f32>,
    /// The steps of the machines' duals and of the idle time.
    fall_step: f32,
    idle_step: f32,
}

/// Values of all variables and duals. Tables have a row of periods for each job or arc.
#[derive(Clone)]
pub struct Point {
    pub shares: Vec<[f32; 2]>,
    pub idle: Vec<f32>,
    pub falls: Vec<f32>,
    pub arc_prices: Vec<f32>,
}

impl Point {
    fn tables(&mut self) -> [&mut [f32]; 4] {
        [self.shares.as_flattened_mut(), &mut self.idle, &mut self.falls, &mut self.arc_prices]
    }

    /// Moves this share of the way to another point.
    fn approach(&mut self, other: &mut Point, share: f32) {
        for (own, other) in self.tables().into_iter().zip(other.tables()) {
            approach(own, other, share);
        }
    }

    /// The price of each period.
    pub fn prices(&self) -> Vec<f32> {
        let mut prices = self.falls.clone();
        (1..prices.len()).rev().for_each(|period| prices[period - 1] += prices[period]);
        prices
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn approach(values: &mut [f32], others: &[f32], share: f32) {
    values.iter_mut().zip(others).for_each(|(value, other)| *value += share * (other - *value));
}

#[inline(always)]
fn add(sums: &mut [f32], values: &[f32]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
}

impl Program {
    pub fn new(costs: &Costs, dag: &Dag, width: i64, cancel: Cancel) -> Result<Program, Cancelled> {
        let periods = (costs.horizon / width) as usize + 1;
        let unit = costs.steepness;
        let work = costs.lengths.iter().sum::<i64>().max(1) as f64;
        let mean_length = work / costs.len() as f64;
        let is_centred = costs.len() >= CENTRED_FROM * periods;
        let mut layouts = Vec::with_capacity(costs.len());
        for job in 0..costs.len() {
            cancel.check()?;
            let degree = dag.incoming(job).len() + dag.outgoing(job).len();
            let rows = degree as f64 + MACHINE_ROWS * costs.lengths[job] as f64 / mean_length;
            let step = 1.0 / rows.max(0.5) as f32;
            let delay = if is_centred { (width - costs.lengths[job]).max(0) / 2 } else { 0 };
            let unit = unit * width as f64;
            layouts.push(Layout::new(costs, job, (width, periods, delay), unit, step));
        }
        let capacity = |period: usize| {
            let length = width.min(costs.horizon - period as i64 * width);
            costs.machines as f32 * length as f32 / width as f32
        };
        let factor = MACHINE_ROWS * width as f64 / mean_length;
        let idle = IDLE_SHARE * work / width as f64;
        Ok(Program {
            width,
            periods,
            is_centred,
            unit,
            layouts,
            capacities: (0..periods).map(capacity).collect(),
            fall_step: (factor / (work / width as f64 + idle)) as f32,
            idle_step: (idle / factor) as f32,
        })
    }

    /// The mean point of some iterations from `point` (Chambolle and Pock, 2011).
    pub fn iterate(
        &self,
        dag: &Dag,
        mut point: Point,
        iterations: usize,
        cancel: Cancel,
    ) -> Result<Point, Cancelled> {
        let (periods, jobs) = (self.periods, self.layouts.len());
        let cores = Cores::all_if(jobs * periods > 10_000);
        let (mut mean, mut pools) = (point.clone(), Vec::new());
        // For each job: the mean shares that have ended and started, as far again beyond the new
        // ones as the step went.
        let mut means = vec![0.0; 2 * jobs * periods];
        for iteration in 1..=iterations {
            cancel.check()?;
            let prices = point.prices();
            let duals = (&prices[..], &point.arc_prices[..]);
            let shares = point.shares.split_at_mut(jobs / 2 * periods);
            let halves = means.split_at_mut(jobs / 2 * 2 * periods);
            let (mut work, other) = cores.join(
                || move_jobs(self, dag, 0, duals, shares.0, halves.0),
                || move_jobs(self, dag, jobs / 2, duals, shares.1, halves.1),
            );
            add(&mut work, &other);
            let half = dag.arc_count() / 2;
            let halves = point.arc_prices.split_at_mut(half * periods);
            cores.join(
                || move_arcs(dag, 0, periods, &means, halves.0),
                || move_arcs(dag, half, periods, &means, halves.1),
            );
            let before = point.idle.clone();
            point
                .idle
                .iter_mut()
                .zip(&point.falls)
                .for_each(|(idle, fall)| *idle -= self.idle_step * fall);
            make_rising(&mut point.idle, [1.0; 2], f32::MAX, &mut pools);
            let mut excess = 0.0;
            for period in 0..periods {
                excess += work[period] - self.capacities[period];
                point.falls[period] +=
                    self.fall_step * (excess + 2.0 * point.idle[period] - before[period]);
            }
            if iteration % AVERAGE_EVERY == 0 {
                mean.approach(&mut point, AVERAGE_EVERY as f32 / iteration as f32);
            }
        }
        Ok(mean)
    }
}

/// Moves the jobs from `first` on, fills in their `means`, and returns their work in each period.
#[multiversion(targets("x86_64+avx2"))]
fn move_jobs(
    program: &Program,
    dag: &Dag,
    first: usize,
    (prices, arc_prices): (&[f32], &[f32]),
    shares: &mut [[f32; 2]],
    means: &mut [f32],
) -> Vec<f32> {
    let periods = program.periods;
    let of_arc = |arc: usize| &arc_prices[arc * periods..][..periods];
    let (mut pays, mut is_paid) = (vec![0.0; periods], vec![0.0; periods + 1]);
    let (mut work, mut beyond, mut scratch) =
        (vec![0.0; periods], vec![[0.0; 2]; periods], Scratch::default());
    let rows = shares.chunks_mut(periods).zip(means.chunks_mut(2 * periods));
    for (job, (shares, means)) in (first..).zip(rows) {
        pays.copy_from_slice(prices);
        is_paid[1..].copy_from_slice(prices);
        for (_, arc) in dag.outgoing(job) {
            add(&mut pays, of_arc(arc));
        }
        for (_, arc) in dag.incoming(job) {
            add(&mut is_paid[1..], of_arc(arc));
        }
        beyond.copy_from_slice(shares);
        descend(&program.layouts[job], shares, &pays, &is_paid, &mut scratch);
        for (old, new) in beyond.as_flattened_mut().iter_mut().zip(shares.as_flattened()) {
            *old = 2.0 * new - *old;
        }
        let (ended, started) = means.split_at_mut(periods);
        program.layouts[job].means(&beyond, ended, started);
        for ((work, started), ended) in work.iter_mut().zip(started).zip(ended) {
            *work += *started - *ended;
        }
    }
    work
}

/// Moves the prices of the arcs from `first` on.
#[multiversion(targets("x86_64+avx2"))]
fn move_arcs(dag: &Dag, first: usize, periods: usize, means: &[f32], arc_prices: &mut [f32]) {
    for (arc, prices) in (first..).zip(arc_prices.chunks_mut(periods)) {
        let (before, after) = dag.arc(arc);
        let ended = &means[2 * before * periods..][..periods];
        let started = &means[(2 * after + 1) * periods..][..periods];
        for ((price, started), ended) in prices.iter_mut().zip(started).zip(ended) {
            let moved = *price + 0.5 * (started - ended);
            *price = if moved > 0.0 { moved } else { 0.0 };
        }
    }
}
