//! A bound that needs no horizon (after Potts and Van Wassenhove, 1985).
//!
//! For a share λ of a job's weight, w·T ≥ λ·(C − d) + (w − λ)·T. Smith's rule on the shares
//! minimises the sum of the first terms, and each second term is least if the job runs at once.
//! Any shares give a valid bound; the subgradient method looks for good ones, at O(n log n) a round.

use crate::methods::minsum::problem::{Problem, Task};
use crate::model::{JobId, Schedule};
use crate::numeric::{Cancel, Cancelled};

/// The jobs that are sorted between two looks at the cancel flag.
const SORTED_AT_ONCE: usize = 1 << 17;

#[derive(Clone)]
pub struct Shares {
    /// Shares and the costs made from them count in this many parts of a unit.
    pub parts: i128,
    pub shares: Vec<i128>,
    /// Smith's order on the shares.
    order: Vec<JobId>,
}

/// The least tardiness of a job that starts at `start` or later.
fn tardiness(task: &Task, start: i64) -> i128 {
    i128::from((start.max(task.release) + task.length - task.due).max(0))
}

impl Shares {
    /// The whole weight for the jobs that are late in a schedule, and none for the others.
    pub fn new(
        problem: &Problem,
        schedule: &Schedule,
        cancel: Cancel,
    ) -> Result<Shares, Cancelled> {
        let tasks = problem.tasks.iter().enumerate();
        let reach = |task: &Task| i128::from(task.late) * i128::from(problem.horizon + task.due);
        let size = problem.ceiling + problem.tasks.iter().map(reach).sum::<i128>();
        let parts = if size < 1 << 110 { 1024 } else { 1 };
        let late =
            tasks.map(|(job, task)| if schedule.end(job) > task.due { task.late } else { 0 });
        Shares::of(problem, parts, late.map(|weight| i128::from(weight) * parts).collect(), cancel)
    }

    fn of(
        problem: &Problem,
        parts: i128,
        shares: Vec<i128>,
        cancel: Cancel,
    ) -> Result<Shares, Cancelled> {
        let rows = problem.tasks.iter().zip(&shares).enumerate();
        let mut rows: Vec<_> =
            rows.map(|(job, (task, &share))| (share, task.length, job)).collect();
        let smith = |a: &(i128, i64, JobId), b: &(i128, i64, JobId)| {
            let by_ratio = (b.0 * i128::from(a.1)).cmp(&(a.0 * i128::from(b.1)));
            (a.1 > 0).cmp(&(b.1 > 0)).then(by_ratio)
        };
        for chunk in rows.chunks_mut(SORTED_AT_ONCE) {
            cancel.check()?;
            chunk.sort_by(smith);
        }
        cancel.check()?;
        // A stable sort only merges what is in order already.
        rows.sort_by(smith);
        cancel.check()?;
        Ok(Shares { parts, shares, order: rows.into_iter().map(|row| row.2).collect() })
    }

    /// In parts, a bound on the jobs that are `open` if none starts before `start`. It is convex
    /// in `start`.
    pub fn bound(&self, problem: &Problem, start: i64, open: impl Fn(JobId) -> bool) -> i128 {
        let (mut end, mut alone, mut queued) = (start, 0, 0);
        for &job in self.order.iter().filter(|&&job| open(job)) {
            let task = &problem.tasks[job];
            let least = tardiness(task, start);
            end += task.length;
            alone += i128::from(task.late) * self.parts * least;
            queued += self.shares[job] * (i128::from(end - task.due) - least);
        }
        alone + queued.max(0)
    }

    /// A cost in parts, rounded up to a whole one.
    pub fn whole(&self, cost: i128) -> i128 {
        -(-cost).div_euclid(self.parts)
    }

    /// The shares after a subgradient step that aims to gain `gain`; `None` if they cannot move.
    pub fn moved(
        &self,
        problem: &Problem,
        gain: f64,
        cancel: Cancel,
    ) -> Result<Option<Shares>, Cancelled> {
        let full = |job: JobId| i128::from(problem.tasks[job].late) * self.parts;
        let (mut slopes, mut end) = (vec![0.0; problem.len()], 0);
        for &job in &self.order {
            let task = &problem.tasks[job];
            end += task.length;
            let slope = i128::from(end - task.due) - tardiness(task, 0);
            let stop = if slope > 0 { full(job) } else { 0 };
            slopes[job] = if self.shares[job] == stop { 0.0 } else { slope as f64 };
        }
        // A share moves in proportion to its job's length, so that the ratios move evenly.
        let length = |job: JobId| problem.tasks[job].length.max(1) as f64;
        let size: f64 = slopes.iter().enumerate().map(|(j, slope)| slope * slope * length(j)).sum();
        if size == 0.0 {
            return Ok(None);
        }
        let step = gain * self.parts as f64 / size;
        let shares = self.shares.iter().enumerate().map(|(job, &share)| {
            share.saturating_add((step * slopes[job] * length(job)) as i128).clamp(0, full(job))
        });
        Shares::of(problem, self.parts, shares.collect(), cancel).map(Some)
    }
}

/// The subgradient method on the shares.
#[derive(Clone)]
pub struct Subgradient {
    pub best: Shares,
    pub lower: i128,
    pub rounds: u32,
    /// `None` once it has ended.
    current: Option<Shares>,
    pace: f64,
}

impl Subgradient {
    const ROUNDS: u32 = 100;
    const COOLING: f64 = 0.96;

    pub fn new(
        problem: &Problem,
        schedule: &Schedule,
        cancel: Cancel,
    ) -> Result<Subgradient, Cancelled> {
        let best = Shares::new(problem, schedule, cancel)?;
        Ok(Subgradient { current: Some(best.clone()), best, lower: 0, rounds: 0, pace: 1.0 })
    }

    pub fn step(
        &mut self,
        problem: &Problem,
        upper: i128,
        cancel: Cancel,
    ) -> Result<(), Cancelled> {
        let Some(shares) = &self.current else { return Ok(()) };
        let bound = shares.whole(shares.bound(problem, 0, |_| true));
        cancel.check()?;
        let gain = self.pace * (upper - bound.max(self.lower)) as f64;
        let goes_on = self.rounds + 1 < Subgradient::ROUNDS;
        let next = if goes_on { shares.moved(problem, gain, cancel)? } else { None };
        if let Some(shares) =
            std::mem::replace(&mut self.current, next).filter(|_| bound > self.lower)
        {
            (self.lower, self.best) = (bound, shares);
        }
        (self.rounds, self.pace) = (self.rounds + 1, self.pace * Subgradient::COOLING);
        Ok(())
    }

    pub fn has_ended(&self) -> bool {
        self.current.is_none()
    }
}
