//! The bound of the cheapest path on a coarse grid, whose size does not depend on the horizon.
//!
//! Divide all times by a step s and round down. A job that ran up to C then takes the ⌊p/s⌋ ticks
//! up to ⌊C/s⌋, so a schedule stays one if idle time is allowed, and each job's cost rises by at most
//! a known loss. Jobs that are shorter than a step are left out, and so are the arcs.
//!
//! At the best prices, the cheapest way to the end from each tick bounds the jobs that a search has left.
//! A round costs O(n) for each tick, of which there are at most 400 for each job.

use std::sync::Arc;

use super::prefix::Prefix;
use crate::methods::minsum::context::Context;
use crate::methods::minsum::exact::ascent::Ascent;
use crate::methods::minsum::exact::beam::guide::{DetourCosts, GridGuide};
use crate::methods::minsum::exact::grid::Grid;
use crate::methods::minsum::exact::timeline::{LARGEST, Priced, Scale, Timeline};
use crate::methods::minsum::problem::{Problem, Task};
use crate::model::{Dag, JobId};
use crate::numeric::{Cancel, Cancelled};

/// The ticks for each job: as many as are of use, and the fewest that are.
const MOST_TICKS_PER_JOB: u64 = 400;
const LEAST_TICKS_PER_JOB: u64 = 3;
const MOST_NODES: u64 = 4_000_000;
/// Weights are rounded down to this many bits.
const WEIGHT_BITS: u32 = 16;
/// The prices stop after `PATIENCE` rounds in which the gap has not fallen to `PROGRESS` of itself.
const PATIENCE: u64 = 25;
const PROGRESS: f64 = 0.97;
const PRUNE_EVERY: u64 = 16;
/// How often the range of a prefix's ends is halved in the search for the cheapest.
const HALVINGS: u32 = 8;

/// The rounded problem, and how its costs stand to the real ones.
struct Rounding {
    line: Timeline,
    step: i64,
    /// The real cost of one unit of the rounded cost.
    unit: i128,
    /// The real job of each rounded one.
    kept: Vec<JobId>,
    /// By real job, what it costs at least beyond its rounded cost; it may be negative.
    offsets: Vec<i128>,
}

impl Rounding {
    /// The rounded cost of every schedule below `upper` is below this.
    fn upper(&self, upper: i128) -> i128 {
        (upper - 1 - self.offsets.iter().sum::<i128>()).div_euclid(self.unit) + 1
    }
}

#[derive(Clone)]
pub struct Coarse {
    rounding: Arc<Rounding>,
    grid: Arc<Grid>,
    ascent: Ascent,
    /// The rounded cost below which schedules are of interest.
    upper: i128,
    pub lower: i128,
    pub rounds: u64,
    /// The round and the gap at the last real progress.
    progress: (u64, f64),
}

impl Coarse {
    /// `None` if no grid that is fine enough fits in `memory`.
    pub fn new(
        context: &Context,
        memory: u64,
        cancel: Cancel,
    ) -> Result<Option<Coarse>, Cancelled> {
        let (problem, jobs) = (&context.problem, context.problem.len() as u64);
        let per_tick = (jobs + 1) * Grid::NODE_BYTES as u64 + Grid::TICK_BYTES as u64;
        let ticks = (MOST_TICKS_PER_JOB * jobs).min(MOST_NODES / jobs).min(memory / per_tick);
        if ticks < LEAST_TICKS_PER_JOB * jobs {
            return Ok(None);
        }
        let step = problem.horizon / ticks as i64 + 1;
        let heaviest = problem.tasks.iter().map(|task| task.early.max(task.late)).max();
        let grain = (heaviest.unwrap_or(0) >> WEIGHT_BITS) + 1;
        let kept: Vec<_> =
            (0..problem.len()).filter(|&j| problem.tasks[j].length >= step).collect();
        let mut offsets: Vec<_> = problem.tasks.iter().map(Task::least_cost).collect();
        let tasks = kept.iter().map(|&job| {
            let Task { length, release, due, early, late } = problem.tasks[job];
            let loss = |weight: i64, time: i64| i128::from(weight) * i128::from(time);
            offsets[job] = -loss(late, due % step).max(loss(early, step - 1 - due % step));
            let [length, release, due] = [length, release, due].map(|time| time / step);
            Task { length, release, due, early: early / grain, late: late / grain }
        });
        let rounded = Problem::of(tasks.collect(), Dag::acyclic(kept.len(), [].into_iter()));
        let horizon = problem.horizon / step + 1;
        let ceiling = rounded.tasks.iter().map(|task| task.cost(0).max(task.cost(horizon))).sum();
        let rounded = Problem { horizon, ceiling, ..rounded };
        let scale = Scale::in_units(&rounded, 1, 1);
        if kept.is_empty() || scale.parts == 0 {
            return Ok(None);
        }
        let ends: Vec<_> = kept.iter().map(|&job| context.best().end(job) / step).collect();
        let line = Timeline::new(&rounded, &ends, scale, cancel)?;
        let (grid, ascent) = (Grid::full(&line, cancel)?, Ascent::new(&line, &rounded, &ends));
        let unit = i128::from(step) * i128::from(grain);
        let rounding = Arc::new(Rounding { line, step, unit, kept, offsets });
        let upper = rounding.upper(context.upper()).clamp(0, ceiling + 1);
        let (grid, progress) = (Arc::new(grid), (0, f64::MAX));
        Ok(Some(Coarse { rounding, grid, ascent, upper, lower: 0, rounds: 0, progress }))
    }

    /// The length of a tick.
    pub fn step_length(&self) -> i64 {
        self.rounding.step
    }

    pub fn nodes(&self) -> usize {
        self.grid.len()
    }

    pub fn bytes(&self) -> usize {
        self.grid.bytes()
    }

    pub fn has_ended(&self) -> bool {
        self.rounds - self.progress.0 >= PATIENCE
    }

    /// Moves the prices once. `upper` is the cost of the schedule with which it began.
    pub fn step(&mut self, upper: i128, cancel: Cancel) -> Result<(), Cancelled> {
        let Rounding { line, unit, offsets, .. } = &*self.rounding;
        let mut grid = self.grid.clone();
        if (self.rounds + 1).is_multiple_of(PRUNE_EVERY) {
            let priced = Priced::new(line, &self.ascent.best_prices, self.upper);
            grid = Arc::new(grid.pruned(&priced, cancel)?.0);
        }
        let path = grid.shortest(&Priced::new(line, &self.ascent.prices, self.upper), cancel)?;
        (self.grid, self.rounds) = (grid, self.rounds + 1);
        let Some(path) = path else {
            self.lower = upper;
            return Ok(());
        };
        let target = self.upper as f64 * line.rate();
        self.ascent.advance(line, &path, target);
        let bound = line.at_least(path.bound) * unit + offsets.iter().sum::<i128>();
        let gap = target - self.ascent.best.unwrap_or(0) as f64;
        self.lower = self.lower.max(bound);
        if gap < self.progress.1 * PROGRESS {
            self.progress = (self.rounds, gap);
        }
        Ok(())
    }

    pub fn rest_bound(&self, cancel: Cancel) -> Result<RestBound, Cancelled> {
        let (line, prices) = (&self.rounding.line, self.ascent.best_prices.clone());
        let priced = Priced::new(line, &prices, self.upper);
        let (guide, detours) = GridGuide::new(&self.grid, &priced, cancel)?;
        let mut to_end: Vec<_> = (0..=line.ticks).map(|tick| guide.to_end.at(tick).best).collect();
        (0..line.ticks).rev().for_each(|tick| to_end[tick] = to_end[tick].min(to_end[tick + 1]));
        let most = line.below(self.upper + 1);
        Ok(RestBound { rounding: self.rounding.clone(), prices, to_end, detours, most })
    }
}

/// Bounds on what is left after the first jobs of a sequence.
pub struct RestBound {
    rounding: Arc<Rounding>,
    prices: Vec<i64>,
    /// The cheapest way to the end from each tick or a later one.
    to_end: Vec<i64>,
    detours: DetourCosts,
    /// In fixed point, a rounded cost that is of no interest.
    most: i64,
}

impl RestBound {
    /// A bound on the schedules that begin with `prefix` and go on with the `open` jobs. It need
    /// only be valid up to `upper`.
    pub fn bound(&self, prefix: &Prefix, open: impl Fn(JobId) -> bool, upper: i128) -> i128 {
        let Rounding { line, step, unit, kept, offsets } = &*self.rounding;
        let symbols: Vec<_> = (0..line.len()).filter(|&s| open(kept[line.jobs[s]])).collect();
        let prices: i64 = symbols.iter().map(|&symbol| self.prices[symbol]).sum();
        let offset: i128 = (0..offsets.len()).filter(|&j| open(j)).map(|j| offsets[j]).sum();
        let real = |value: i64| line.at_least((prices + value).min(self.most)) * unit + offset;
        let tick = |time: i64| line.ticks.min((time / step) as usize);
        // The prefix's cost does not rise with its end, and that of the rest does not fall.
        let (mut least, mut ranges) = (upper, vec![(prefix.earliest, prefix.latest(), HALVINGS)]);
        while let Some((low, high, halvings)) = ranges.pop() {
            let (before, after) = (prefix.at(high), self.to_end[tick(low)]);
            if before + real(after) >= least {
                continue;
            } else if halvings > 0 && tick(low) < tick(high) {
                let middle = low + (high - low) / 2;
                ranges.extend([(low, middle, halvings - 1), (middle + 1, high, halvings - 1)]);
            } else {
                let detours = self.detours.at(tick(low));
                let detour =
                    symbols.iter().fold(0, |sum, &symbol| LARGEST.min(sum + detours[symbol]));
                least = least.min(before + real(after + detour));
            }
        }
        least
    }
}
