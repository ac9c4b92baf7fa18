//! The problems that each export can describe.

use crate::model::{Environment, Feature, Instance, Objective, Support};

const PRECEDENCE_LPS: Support = Support {
    environments: &[Environment::OneMachine],
    features: &[Feature::Arcs],
    objectives: &[Objective::Completion, Objective::Flow],
};

const TIME_INDEXED_LP: Support = Support {
    environments: &[Environment::OneMachine, Environment::Project],
    features: &[
        Feature::ReleaseDates,
        Feature::Arcs,
        Feature::DueDates,
        Feature::EarlinessWeights,
        Feature::Resources,
    ],
    objectives: &[
        Objective::Completion,
        Objective::Flow,
        Objective::Tardiness,
        Objective::EarlinessTardiness,
        Objective::Makespan,
    ],
};

pub fn check(what: &str, instance: &Instance) -> Result<(), String> {
    let support = match what {
        "completion-lp" | "ordering-lp" => PRECEDENCE_LPS,
        "time-indexed" => TIME_INDEXED_LP,
        _ => Support::GENERAL,
    };
    support.check(instance).map_err(|why| format!("`{what}` does not apply: {why}"))
}
