//! Projects: jobs with arcs and release dates share renewable resources, and the makespan counts.
//!
//! The four methods are put together from the same parts: `relaxation` bounds the makespan and
//! gives fractional starts, `points` turns those into lists, `serial` turns lists into schedules,
//! `evolution` searches among them, and `prover` or `branch` closes the gap.

pub mod alpha;
pub mod exact;
pub mod improve;
pub mod time_indexed;

mod branch;
mod context;
mod evolution;
mod free;
mod mixture;
mod moves;
mod parallel;
mod points;
mod pricing;
mod problem;
mod prover;
mod relaxation;
mod serial;
#[cfg(test)]
mod tests;

pub use context::schedule_list;

use crate::model::{Environment, Feature, Objective, Support};

const FAMILY: &str = "projects";

const SUPPORT: Support = Support {
    environments: &[Environment::Project],
    features: &[Feature::ReleaseDates, Feature::Arcs, Feature::Resources],
    objectives: &[Objective::Makespan],
};
