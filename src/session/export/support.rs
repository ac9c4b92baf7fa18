//! The problems that each export can describe.

use crate::certificate::TimePrices;
use crate::model::{Environment, Feature, Instance, Objective, Support};

const PRECEDENCE_LPS: Support = Support {
    environments: &[Environment::OneMachine],
    features: &[Feature::Arcs],
    objectives: &[Objective::Completion, Objective::Flow],
};

const PROJECT_LP: Support = Support {
    environments: &[Environment::Project],
    features: &[Feature::ReleaseDates, Feature::Arcs, Feature::Resources],
    objectives: &[Objective::Makespan],
};

pub fn check(what: &str, instance: &Instance) -> Result<(), String> {
    let support = match what {
        "completion-lp" | "ordering-lp" => PRECEDENCE_LPS,
        "time-indexed" if instance.is_project() => PROJECT_LP,
        // Prices on time are the duals of this LP.
        "time-indexed" => TimePrices::SUPPORT,
        _ => Support::GENERAL,
    };
    support.check(instance).map_err(|why| format!("`{what}` does not apply: {why}"))
}
