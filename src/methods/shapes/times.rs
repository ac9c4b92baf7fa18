//! What a method knows of each job at each time.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::model::JobId;

/// A number for each job in each of some equal slices of the time from 0 to `horizon`.
#[derive(Clone, Debug, PartialEq)]
pub struct HeatMap {
    /// What it is, for a title: "the cost of a unit of time".
    pub name: &'static str,
    pub horizon: f64,
    /// A slice has the number of the period in its middle, which has this length.
    pub period: f64,
    /// Empty for a job that has no numbers; infinite at a time that is closed to it.
    pub rows: Vec<Vec<f32>>,
}

/// A node for each time, an arc back over each period, and an arc forward for each start of a job.
#[derive(Clone, Debug, PartialEq)]
pub struct PeriodNetwork {
    pub job: JobId,
    /// The time of the first node, and that from one node to the next.
    pub start: f64,
    pub period: f64,
    /// The extra cost of each period.
    pub extras: Vec<f64>,
    /// For each start, the most that the extra costs of the job's periods may add up to.
    pub limits: Vec<f64>,
}

impl PeriodNetwork {
    /// The periods that the job takes.
    pub fn length(&self) -> usize {
        self.extras.len() + 1 - self.limits.len()
    }
}

/// The history of a network with a node for a job and a time at which it can end.
#[derive(Clone, Debug, PartialEq)]
pub struct Deletions {
    /// Slice k has the ends in (k·width, (k + 1)·width].
    pub width: f64,
    pub slices: usize,
    /// Whether a slice has only one time at which a job could end.
    pub is_exact: bool,
    /// The oldest first. Each leaves a part of what the one before has left.
    pub rounds: Vec<Deletion>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Deletion {
    pub step: u64,
    /// Why the nodes that went cannot matter, as a clause.
    pub reason: String,
    /// Job by job, the slices that still have a node.
    pub left: Arc<FixedBitSet>,
}

impl Deletions {
    /// The round that took the last node of a job's slice, if one has.
    pub fn of(&self, job: JobId, slice: usize) -> Option<&Deletion> {
        let is_left = |round: &Deletion| round.left.contains(job * self.slices + slice);
        self.rounds.get(self.rounds.partition_point(is_left))
    }
}
