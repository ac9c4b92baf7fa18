//! The answer for an instance that has no schedule.

use super::JobId;

/// Jobs that cannot all meet their deadlines, even if the other jobs are left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// In input order.
    pub jobs: Vec<JobId>,
}
