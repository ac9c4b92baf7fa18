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

use crate::methods::Setup;
use crate::model::{Environment, Feature, Objective, Support};

/// With more jobs than this, the memory that goes by size counts against the limit.
const MANY_JOBS: usize = 2000;

/// What the instance, its numbers and a few schedules leave of the memory limit, if they fit.
fn memory_left(setup: &Setup) -> Result<u64, String> {
    let (jobs, arcs) = (setup.instance.jobs().len(), setup.instance.precedence().arc_count());
    let taken = if jobs > MANY_JOBS { 800 * jobs as u64 + 100 * arcs as u64 } else { 0 };
    setup.afford(taken).map(|()| setup.memory_limit - taken)
}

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
