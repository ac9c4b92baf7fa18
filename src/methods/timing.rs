//! From an order of the jobs to a schedule, for any objective.

use super::project;
use crate::model::{Instance, JobId, Schedule, Violation};

/// The schedule that an order stands for, or the constraint that it breaks. In a project, each job
/// in turn starts as early as it fits.
pub fn schedule_of(instance: &Instance, sequence: Vec<JobId>) -> Result<Schedule, String> {
    match Schedule::from_sequence(instance, sequence.clone()) {
        Err(Violation::NeedsStarts) => project::schedule_list(instance, sequence),
        other => other.map_err(|violation| violation.to_string()),
    }
}
