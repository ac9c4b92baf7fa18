//! The periods and the whole-numbered costs in which the LP is solved.
//!
//! A period is one tick if the network then fits in memory. Otherwise it is longer, lengths are
//! rounded down, and a job pays its least cost within a period. That is still a relaxation.

use std::sync::Arc;

use crate::methods::general::problem::{Problem, Window};
use crate::model::{JobId, Value, gcd};

/// A cost may be this many powers of two above the room for a better schedule, before it is capped.
const HEADROOM_BITS: u32 = 8;

pub struct Grid {
    pub problem: Arc<Problem>,
    /// The length of a period, which is a multiple of the tick.
    pub period: i64,
    /// The periods up to the horizon.
    pub periods: usize,
    /// Each job's least cost, and their sum. The LP counts what jobs cost beyond that.
    least: Vec<i128>,
    base: i128,
    /// All those costs are multiples of this, which the LP counts as 2^shift. Rounding is down.
    divisor: i128,
    shift: i32,
    /// No cost or price is further from 0, so that sums along paths fit in 64 bits.
    pub cap: i64,
}

impl Grid {
    /// How many pairs of a job and a period there are, and periods besides.
    pub fn size(problem: &Problem, period: i64) -> u64 {
        let starts = |window: &Window| (window.last - window.first).max(0) / period + 1;
        let jobs = problem.windows.iter().map(starts).chain([problem.horizon / period]);
        jobs.fold(0, |sum, count| sum.saturating_add(count as u64))
    }

    /// `upper` is the cost of the best schedule, or above that of any.
    pub fn new(problem: &Arc<Problem>, period: i64, upper: i128) -> Grid {
        let least = Vec::from_iter((0..problem.len()).map(|job| problem.least(job).unwrap_or(0)));
        let periods = (problem.horizon / period) as usize;
        let terms = (periods + problem.len() + 1) as u64 * problem.machines as u64;
        let bits = (57 - terms.ilog2()).min(42);
        let base = least.iter().sum();
        let problem = problem.clone();
        let mut grid =
            Grid { problem, period, periods, least, base, divisor: 1, shift: 0, cap: 1 << bits };
        grid.divisor = grid.common_divisor();
        let room = ((upper - base) / grid.divisor).max(1);
        grid.shift = bits as i32 - HEADROOM_BITS as i32 - room.ilog2() as i32 - 1;
        grid
    }

    fn common_divisor(&self) -> i128 {
        let mut divisor = 0;
        for job in 0..self.problem.len() {
            if !self.is_exact() || self.length(job) == 0 {
                return 1;
            }
            let Window { first, last } = self.problem.windows[job];
            let costs =
                (first..=last).step_by(self.period as usize).map(|end| self.problem.cost(job, end));
            for cost in costs.chain(self.problem.postponed[job]) {
                divisor = gcd((cost - self.least[job]).abs(), divisor);
                if divisor == 1 {
                    return 1;
                }
            }
        }
        divisor.max(1)
    }

    pub fn is_exact(&self) -> bool {
        self.period == self.problem.tick
    }

    pub fn rounds_costs(&self) -> bool {
        self.shift < 0
    }

    /// In periods. A job of length 0 is left out of the network, and pays its least cost.
    pub fn length(&self, job: JobId) -> usize {
        (self.problem.length(job) / self.period) as usize
    }

    /// The real ends of a job that starts in a period, as far as its window has them.
    pub fn ends(&self, job: JobId, start: usize) -> Window {
        let window = self.problem.windows[job];
        let first = start as i64 * self.period + self.problem.length(job);
        let last = first + self.period - self.problem.tick;
        Window { first: first.max(window.first), last: last.min(window.last) }
    }

    /// A job's cost in the LP's units.
    pub fn fine(&self, job: JobId, cost: i128) -> i64 {
        self.scaled(cost - self.least[job]).min(self.cap.into()) as i64
    }

    /// The same for a cost that need not be whole.
    pub fn fine_ratio(&self, job: JobId, cost: f64) -> f64 {
        (cost - self.least[job] as f64) / self.divisor as f64 * 2f64.powi(self.shift)
    }

    /// A difference of costs in the LP's units.
    pub fn scaled(&self, cost: i128) -> i128 {
        let whole = if self.divisor == 1 { cost } else { cost.div_euclid(self.divisor) };
        match self.shift {
            0.. => whole.saturating_mul(1 << self.shift),
            _ => whole >> -self.shift,
        }
    }

    /// The highest bound that leaves room for a schedule that costs less than `upper`.
    pub fn cutoff(&self, upper: i128) -> i64 {
        self.scaled(upper - 1 - self.base).clamp(-1, self.cap.into()) as i64
    }

    /// The least difference between two costs, in the LP's units.
    pub fn unit(&self) -> i64 {
        1 << self.shift.max(0)
    }

    /// One of the LP's units as a cost: its numerator and denominator.
    pub fn unit_cost(&self) -> (i128, i128) {
        (self.divisor << (-self.shift).max(0), self.unit().into())
    }

    /// An amount in the LP's units as a cost, rounded down.
    pub fn amount(&self, fine: i128) -> Value {
        let (numerator, denominator) = self.unit_cost();
        Value::ratio(ethnum::I256::from(fine) * numerator, denominator)
    }

    pub fn bound(&self, fine: i64) -> Value {
        self.amount(fine.into()) + self.base.into()
    }

    /// The sum of some jobs' prices, with their least costs put back.
    pub fn prices(&self, jobs: impl Iterator<Item = JobId> + Clone, prices: &[i64]) -> Value {
        let least: i128 = jobs.clone().map(|job| self.least[job]).sum();
        self.amount(jobs.map(|job| i128::from(prices[job])).sum()) + least.into()
    }
}
