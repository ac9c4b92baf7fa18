//! One machine and the greatest lateness or delivery: the greatest C + q, where q = −d for lateness.
//!
//! A job has a head r before which it cannot start, and a tail q that follows its end. No schedule
//! finishes a set J before min r + p(J) + min q. `tasks` holds these numbers, `rules` the two list
//! rules and the best such set, and `search` Carlier's branch-and-bound. `deadlines` turns the same
//! search on hard deadlines, for every objective.

pub mod deadlines;
pub mod edge_finding;
pub mod exact;
pub mod jackson;
pub mod rules;
pub mod schrage;
pub mod tasks;

pub mod explain;
mod listing;
mod repair;
mod search;

use crate::certificate::Witness;
use crate::model::{Environment, Feature, Instance, Objective, Support};

const FAMILY: &str = "min-max";

const SUPPORT: Support = Support {
    environments: &[Environment::OneMachine],
    features: &[
        Feature::ReleaseDates,
        Feature::Arcs,
        Feature::DueDates,
        Feature::NegativeDueDates,
        Feature::DeliveryTimes,
    ],
    objectives: &[Objective::Delivery, Objective::Lateness],
};

/// The set with the highest bound, on any number of machines.
pub fn critical_set(instance: &Instance) -> Witness {
    let (tasks, arcs) = tasks::propagated(instance);
    Witness::Set(rules::critical_set_on(instance.machines(), &tasks, &arcs.ranks).1.jobs)
}
