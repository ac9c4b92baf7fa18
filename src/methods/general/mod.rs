//! Identical machines, hard deadlines and any cost f_j(C), in every mix with release dates and arcs.
//!
//! These methods assume nothing of a cost's shape. The families that do are faster, and come first
//! in the registry. `problem` has the time windows that all share, `dispatch` and `annealing` make
//! schedules, and `lp` is the time-indexed relaxation.

pub mod exact;
pub mod improve;
pub mod list;
pub mod moore_hodgson;
pub mod time_indexed;

mod annealing;
mod context;
mod dispatch;
mod local_search;
mod lp;
mod problem;
mod root;

use crate::model::{Environment, Feature, Objective, Support};

const FAMILY: &str = "general";

const SUPPORT: Support = Support {
    environments: &[Environment::OneMachine, Environment::Machines],
    features: &[
        Feature::ReleaseDates,
        Feature::Arcs,
        Feature::DueDates,
        Feature::NegativeDueDates,
        Feature::EarlinessWeights,
        Feature::Deadlines,
        Feature::DeliveryTimes,
        Feature::CostPoints,
    ],
    objectives: &[
        Objective::Completion,
        Objective::Flow,
        Objective::Tardiness,
        Objective::EarlinessTardiness,
        Objective::TardyJobs,
        Objective::Cost,
        Objective::Lateness,
        Objective::Delivery,
        Objective::Makespan,
    ],
};
