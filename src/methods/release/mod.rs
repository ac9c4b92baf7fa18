//! One machine with release dates, and the weighted sum of completion or flow times.
//!
//! `machine` runs the jobs by their ratios, which gives `preemptive`, `split` and `swpt`. `alpha`
//! and `improve` take their orders from the α-points of a relaxation (`candidates`).

pub mod alpha;
pub mod improve;
pub mod preemptive;
pub mod split;
pub mod swpt;

mod candidates;
mod events;
mod machine;
mod ratio;
mod relaxed;
mod source;
mod switches;

use std::sync::Arc;

use super::Bounds;
use crate::model::{Environment, Feature, Instance, JobId, Objective, Schedule, Support, Value};

const FAMILY: &str = "release dates";

/// Roughly the most memory that a method of this family takes for each job.
const BYTES_PER_JOB: u64 = 320;

const SUPPORT: Support = Support {
    environments: &[Environment::OneMachine],
    features: &[Feature::ReleaseDates],
    objectives: &[Objective::Completion, Objective::Flow],
};

/// The schedule of an order of all jobs, each as early as it can run.
fn timed(instance: &Instance, order: Vec<JobId>) -> Arc<Schedule> {
    let schedule = Schedule::from_sequence(instance, order);
    Arc::new(schedule.expect("without arcs, every order of the jobs is a schedule"))
}

/// Costs are integers, so a bound that only its rounding keeps below a schedule proves it.
fn bounds(lower: Value, schedule: Option<Arc<Schedule>>) -> Bounds {
    let meets = |&cost: &i128| lower.ceil() == cost && (Value::from(cost) - lower).to_f64() < 1e-9;
    let proved = schedule.as_ref().map(|schedule| schedule.cost()).filter(meets);
    Bounds { lower: Some(proved.map_or(lower, Value::from)), schedule }
}

/// What the jobs would cost on a machine each.
fn least_cost(instance: &Instance) -> i128 {
    let counts_release = i64::from(instance.objective() == Objective::Completion);
    let jobs = instance.jobs().iter();
    jobs.map(|j| i128::from(j.weight) * i128::from(counts_release * j.release + j.length)).sum()
}
