//! One machine and any min-sum cost: job j costs f_j(C) if it ends at time C.
//!
//! Release dates, arcs and idle time are allowed. The methods are the public modules. `problem`
//! holds the numbers that they share, `context` the best schedule, and `dispatch`, `dynasearch` and
//! `window_search` make schedules for them.

pub mod exact;
pub mod improve;
pub mod time_indexed;
pub mod time_prices;
pub mod transport;

mod buckets;
mod context;
mod dispatch;
mod dynasearch;
mod problem;
mod window_search;

use crate::model::{Environment, Feature, Objective, Support};

const FAMILY: &str = "min-sum";

const SUPPORT: Support = Support {
    environments: &[Environment::OneMachine],
    features: &[
        Feature::ReleaseDates,
        Feature::Arcs,
        Feature::DueDates,
        Feature::EarlinessWeights,
        Feature::NegativeDueDates,
    ],
    objectives: &[
        Objective::Completion,
        Objective::Flow,
        Objective::Tardiness,
        Objective::EarlinessTardiness,
    ],
};

/// `time-indexed` and `transport` need no shape of the costs.
const ANY_COST: Support = Support {
    features: &[
        Feature::ReleaseDates,
        Feature::Arcs,
        Feature::DueDates,
        Feature::EarlinessWeights,
        Feature::NegativeDueDates,
        Feature::CostPoints,
    ],
    objectives: &[
        Objective::Completion,
        Objective::Flow,
        Objective::Tardiness,
        Objective::EarlinessTardiness,
        Objective::TardyJobs,
        Objective::Cost,
    ],
    ..SUPPORT
};
