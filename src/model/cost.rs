//! A job's cost as a function of its completion time. All other code takes it from here.

use super::{Job, Objective, Value};

/// f(C) = early·max(due − C, 0) + late·max(C − due, 0), in scaled units. It is convex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct JobCost {
    /// Where it is least: 0 for completion time, and the release date for flow time.
    pub due: i64,
    /// The cost of each unit of time by which the job ends before `due`.
    pub early: i64,
    /// The cost of each unit of time by which it ends after `due`.
    pub late: i64,
}

impl JobCost {
    #[inline]
    pub fn of(objective: Objective, job: &Job) -> JobCost {
        let late = job.weight;
        match (objective, job.due) {
            (Objective::Completion, _) => JobCost { due: 0, early: 0, late },
            (Objective::Flow, _) => JobCost { due: job.release, early: 0, late },
            (Objective::Tardiness, Some(due)) => JobCost { due, early: 0, late },
            (Objective::EarlinessTardiness, Some(due)) => {
                JobCost { due, early: job.earliness, late }
            }
            // A job without a due date is never late, and a makespan is no sum over jobs.
            (Objective::Tardiness | Objective::EarlinessTardiness, None)
            | (Objective::Makespan, _) => JobCost::default(),
        }
    }

    #[inline]
    pub fn at(self, end: i64) -> i128 {
        let slope = if end < self.due { -self.early } else { self.late };
        i128::from(slope) * i128::from(end - self.due)
    }

    /// The same at a time that need not be whole.
    pub fn at_fraction(self, end: Value) -> Value {
        let lateness = end - i128::from(self.due).into();
        lateness.times(if lateness < Value::ZERO { -self.early } else { self.late })
    }

    /// The least cost of ending at `earliest` or later.
    #[inline]
    pub fn least_from(self, earliest: i64) -> i128 {
        self.at(earliest.max(self.due))
    }
}
