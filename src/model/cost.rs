//! A job's cost as a function of its completion time. All other code takes it from here.

use super::cost_points::scaled;
use super::{CostPoints, Job, Objective, Units, Value};

/// f(C), in scaled units. An objective is the sum or the greatest of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JobCost<'a> {
    Due(DueCost),
    /// `penalty` if the job ends after `due`, and else nothing.
    Tardy {
        due: i64,
        penalty: i128,
    },
    Points(&'a CostPoints, Units),
    /// The time C + `tail`, as a cost.
    Tail {
        tail: i64,
        units: Units,
    },
}

/// f(C) = early·max(due − C, 0) + late·max(C − due, 0). It is convex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DueCost {
    /// Where it is least: 0 for completion time, and the release date for flow time.
    pub due: i64,
    /// The cost of each unit of time by which the job ends before `due`.
    pub early: i64,
    /// The cost of each unit of time by which it ends after `due`.
    pub late: i64,
}

impl DueCost {
    #[inline]
    pub fn at(self, end: i64) -> i128 {
        let slope = if end < self.due { -self.early } else { self.late };
        i128::from(slope) * i128::from(end - self.due)
    }
}

impl<'a> JobCost<'a> {
    /// The tail of a job without a due date. It never has the greatest lateness.
    pub const NO_TAIL: i64 = -(1 << 62);

    #[inline]
    pub(super) fn of(objective: Objective, job: &'a Job, units: Units) -> JobCost<'a> {
        let linear = |due, early| JobCost::Due(DueCost { due, early, late: job.weight });
        // A job without a due date is never late, and one without points costs nothing.
        let free = JobCost::Due(DueCost::default());
        match objective {
            Objective::Completion => linear(0, 0),
            Objective::Flow => linear(job.release, 0),
            Objective::Tardiness => job.due.map_or(free, |due| linear(due, 0)),
            Objective::EarlinessTardiness => job.due.map_or(free, |due| linear(due, job.earliness)),
            Objective::TardyJobs => job.due.map_or(free, |due| {
                let penalty = i128::from(job.weight) * 10i128.pow(units.time_decimals);
                JobCost::Tardy { due, penalty }
            }),
            Objective::Cost => {
                job.cost.as_ref().map_or(free, |points| JobCost::Points(points, units))
            }
            Objective::Lateness => {
                JobCost::Tail { tail: job.due.map_or(JobCost::NO_TAIL, |due| -due), units }
            }
            Objective::Delivery => JobCost::Tail { tail: job.delivery, units },
            Objective::Makespan => JobCost::Tail { tail: 0, units },
        }
    }

    #[inline]
    pub fn at(self, end: i64) -> i128 {
        match self {
            JobCost::Due(cost) => cost.at(end),
            JobCost::Tardy { due, penalty } => i128::from(end > due) * penalty,
            JobCost::Points(points, units) => points.at(end, units),
            JobCost::Tail { tail, units } => units.makespan_cost(end + tail),
        }
    }

    /// The same at a time that need not be whole.
    pub fn at_fraction(self, end: Value) -> Value {
        match self {
            JobCost::Due(DueCost { due, early, late }) => {
                let lateness = end - i128::from(due).into();
                lateness.times(if lateness < Value::ZERO { -early } else { late })
            }
            JobCost::Tardy { .. } => self.at(end.ceil() as i64).into(),
            JobCost::Points(points, units) => points.at_fraction(end, units),
            JobCost::Tail { tail, units } => {
                (end + i128::from(tail).into()).times_ratio(units.makespan_cost(1), 1)
            }
        }
    }

    /// Its shape under completion time, flow time, tardiness and earliness-tardiness.
    #[inline]
    pub fn as_due_cost(self) -> Option<DueCost> {
        match self {
            JobCost::Due(cost) => Some(cost),
            _ => None,
        }
    }

    /// Whole times, in no order, between which it is linear but for its [`JobCost::rounding`]. A jump
    /// gives the times on both of its sides.
    pub fn corners(self) -> impl Iterator<Item = i64> + 'a {
        let (own, points): ([Option<i64>; 2], &[(i64, i64)]) = match self {
            JobCost::Due(cost) => ([Some(cost.due), None], &[]),
            JobCost::Tardy { due, .. } => ([Some(due), Some(due + 1)], &[]),
            JobCost::Points(points, _) => ([None; 2], &points.0),
            JobCost::Tail { .. } => ([None; 2], &[]),
        };
        let after_jumps = points.array_windows().filter(|[a, b]| a.0 == b.0).map(|[a, _]| a.0 + 1);
        own.into_iter().flatten().chain(points.iter().map(|point| point.0)).chain(after_jumps)
    }

    /// How far it may lie below the line through its values at two corners, or at any two times
    /// between them. It is 0 unless costs are rounded to six decimals.
    pub fn rounding(self) -> i128 {
        match self {
            JobCost::Points(points, units) if points.is_rounded() => scaled(1, units),
            _ => 0,
        }
    }

    /// The time from which it never falls, if it falls at all. Waiting any longer does not pay.
    pub fn falls_until(self) -> Option<i64> {
        match self {
            JobCost::Due(cost) => (cost.early > 0).then_some(cost.due),
            JobCost::Points(points, _) => points.falls_until(),
            JobCost::Tardy { .. } | JobCost::Tail { .. } => None,
        }
    }

    /// A time from which it stays the same for ever, if there is one.
    pub fn level_from(self) -> Option<i64> {
        let ends_level = match self {
            JobCost::Due(cost) => cost.late == 0,
            JobCost::Tardy { .. } => true,
            JobCost::Points(points, _) => points.ends_level(),
            JobCost::Tail { .. } => false,
        };
        self.corners().max().filter(|_| ends_level)
    }

    /// The least cost of ending at `earliest` or later.
    #[inline]
    pub fn least_from(self, earliest: i64) -> i128 {
        match self {
            JobCost::Due(cost) => cost.at(earliest.max(cost.due)),
            _ => self.least_between(earliest, i64::MAX),
        }
    }

    /// The least cost of ending from `earliest` to `latest`, which is not before it.
    pub fn least_between(self, earliest: i64, latest: i64) -> i128 {
        let corners = self.corners().map(|time| self.at(time.clamp(earliest, latest)));
        corners.fold(self.at(earliest), i128::min)
    }
}
