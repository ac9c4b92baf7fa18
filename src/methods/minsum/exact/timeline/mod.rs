//! A problem as strings of symbols on a line of ticks, with costs in fixed point.
//!
//! A schedule is a string that fills the line: each job once, and a symbol for each unit of idle
//! time. The symbols are numbered in the order that breaks ties, with idle time last.

mod best_two;
pub mod dominance;
mod order;
mod path;
mod priced;
mod scale;
pub mod windows;

use std::hint::select_unpredictable;
use std::ops::{Range, RangeInclusive};

use ethnum::I256;
use fixedbitset::FixedBitSet;

pub use self::best_two::BestTwo;
use self::order::Order;
pub use self::path::Path;
pub use self::priced::Priced;
pub use self::scale::Scale;
use self::scale::{TILT, clipped};
use crate::methods::minsum::problem::{Problem, Task};
use crate::model::{JobId, Value};
use crate::numeric::{Cancel, Cancelled};

pub type Symbol = u16;

/// The cost of what cannot be reached. No path costs more than `LARGEST` or less than its
/// negative, so this stays far from all real costs, and from overflow, when they are added to it.
pub const UNREACHED: i64 = 1 << 61;
pub const LARGEST: i64 = 1 << 58;

/// A symbol's length and window in ticks, and its cost function in fixed point.
#[derive(Clone, Copy, Debug, Default)]
pub struct Piece {
    pub length: usize,
    pub first_end: usize,
    pub last_end: usize,
    pub due: i64,
    pub early: i64,
    pub late: i64,
}

impl Piece {
    /// The piece that costs `slope·(t − anchor)` more, and the constant that this takes.
    pub fn tilted(self, slope: i64, anchor: i64) -> (Piece, i64) {
        let piece = Piece { early: self.early - slope, late: self.late + slope, ..self };
        (piece, slope * (self.due - anchor))
    }
}

pub struct Timeline {
    /// By symbol: the jobs, idle time, and the mark at both ends of a path.
    pub pieces: Vec<Piece>,
    /// The job of each symbol below [`Timeline::idle`].
    pub jobs: Vec<JobId>,
    pub ticks: usize,
    /// The greatest length of a symbol.
    pub longest: usize,
    pub has_idle_time: bool,
    /// Whether the rules of `windows` hold.
    pub is_plain: bool,
    pub order: Order,
    /// By symbol, its end in a good schedule, in units of time.
    pub anchors: Vec<i64>,
    /// No price may be greater in size, and no multiplier of an arc.
    pub highest_price: i64,
    pub highest_multiplier: i64,
    scale: Scale,
}

impl Timeline {
    /// The caller has checked that the scale has parts, and that the ticks and jobs are few enough.
    /// `ends` are those of a good schedule, by job.
    pub fn new(
        problem: &Problem,
        ends: &[i64],
        scale: Scale,
        cancel: Cancel,
    ) -> Result<Timeline, Cancelled> {
        let tasks = &problem.tasks;
        // A job that never costs anything counts as due last.
        let due = |task: Task| if task.early + task.late == 0 { i64::MAX } else { task.due };
        let key = |task: Task| (due(task), task.length, -task.late);
        let jobs = problem.order_by(|job| key(clipped(&tasks[job], problem.horizon)));
        let ticks = scale.ticks as usize;
        let in_ticks = |time: i64| ((time / scale.time) as usize) << scale.shift;
        let pieces = jobs.iter().map(|&job| {
            let task = clipped(&tasks[job], problem.horizon);
            let length = in_ticks(task.length).max(1);
            let [early, late] = [task.early, task.late].map(|w| w / scale.weight * scale.parts);
            let (first_end, due) = (in_ticks(task.release) + length, task.due / scale.time);
            Piece { length, first_end, last_end: ticks, due, early, late }
        });
        let length = 1 << scale.shift;
        let idle = Piece { length, first_end: length, last_end: ticks, ..Piece::default() };
        let mut pieces: Vec<_> = pieces.chain([idle, Piece::default()]).collect();
        let highest_price = (problem.ceiling / scale.unit()) as i64 * scale.parts;
        Ok(Timeline {
            order: Order::new(&problem.dag, &jobs, &mut pieces, cancel)?,
            anchors: jobs.iter().map(|&job| ends[job].min(problem.horizon) / scale.time).collect(),
            longest: pieces.iter().map(|piece| piece.length).fold(length, usize::max),
            pieces,
            jobs,
            ticks,
            has_idle_time: problem.has_idle_time(),
            is_plain: scale.is_plain(problem),
            highest_price,
            highest_multiplier: TILT * highest_price / (problem.horizon / scale.time + 1),
            scale,
        })
    }

    /// The number of jobs.
    pub fn len(&self) -> usize {
        self.jobs.len()
    }

    pub fn idle(&self) -> Symbol {
        self.len() as Symbol
    }

    /// The symbol of the two ends of a path, which has no length and no cost.
    pub fn mark(&self) -> Symbol {
        self.idle() + 1
    }

    pub fn job(&self, symbol: Symbol) -> JobId {
        self.jobs[usize::from(symbol)]
    }

    pub fn piece(&self, symbol: Symbol) -> &Piece {
        &self.pieces[usize::from(symbol)]
    }

    pub fn has_arcs(&self) -> bool {
        !self.order.ancestors.is_empty()
    }

    pub fn precedes(&self, before: Symbol, after: Symbol) -> bool {
        self.order
            .ancestors
            .get(usize::from(after))
            .is_some_and(|set| set.contains(usize::from(before)))
    }

    /// Whether all that must come before a symbol are in a set of bits.
    pub fn is_ready(&self, symbol: Symbol, done: &[usize]) -> bool {
        let needs =
            self.order.ancestors.get(usize::from(symbol)).map_or(&[][..], FixedBitSet::as_slice);
        needs.iter().zip(done).all(|(needs, done)| needs & !done == 0)
    }

    /// The cost of a piece that ends at a tick, in fixed point.
    #[inline]
    pub fn cost(&self, piece: &Piece, end: usize) -> i64 {
        let lateness = self.units(end) - piece.due;
        lateness * select_unpredictable(lateness > 0, piece.late, -piece.early)
    }

    /// The instance's time at a tick.
    pub fn time(&self, tick: usize) -> i64 {
        self.units(tick) * self.scale.time
    }

    /// The ticks at some of the instance's times, and perhaps a few before them.
    pub fn ticks_within(&self, times: &RangeInclusive<i64>) -> Range<usize> {
        let tick = |units: i64| (units as usize) << self.scale.shift;
        tick(times.start() / self.scale.time)..tick(times.end() / self.scale.time + 1)
    }

    /// The whole units of time in some ticks.
    #[inline]
    pub fn units(&self, ticks: usize) -> i64 {
        (ticks >> self.scale.shift) as i64
    }

    /// By how much the anchors would break an arc, in units of time; it is not positive.
    pub fn excess(&self, (before, after): (usize, usize)) -> i64 {
        self.anchors[before] + self.units(self.pieces[after].length) - self.anchors[after]
    }

    /// In fixed point, the greatest cost that a schedule can have below `upper`.
    pub fn below(&self, upper: i128) -> i64 {
        (upper - 1).div_euclid(self.scale.unit()) as i64 * self.scale.parts
    }

    /// The least cost that a schedule can have at or above a value in fixed point.
    pub fn at_least(&self, value: i64) -> i128 {
        i128::from(-(-value.max(0)).div_euclid(self.scale.parts)).saturating_mul(self.scale.unit())
    }

    /// A value in fixed point as a cost of the instance.
    pub fn value(&self, value: i64) -> Value {
        Value::ratio(I256::from(value) * I256::from(self.scale.unit()), self.scale.parts.into())
    }

    /// What a unit of the instance's cost is in fixed point.
    pub fn rate(&self) -> f64 {
        self.scale.parts as f64 / self.scale.unit() as f64
    }
}
