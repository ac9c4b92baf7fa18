//! What a method, a witness, a writer or an export can take, and the one place that refuses the rest.

use std::fmt;

use super::{Environment, Feature, Instance, Objective};

/// The problems that something takes. Each lists its own, so a new feature or objective is refused
/// everywhere until it has been taught.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Support {
    pub environments: &'static [Environment],
    pub features: &'static [Feature],
    pub objectives: &'static [Objective],
}

/// Why an instance is refused. It prints as a sentence about "it", the one that refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsupported {
    Environment { given: Environment, support: Support },
    Objective { given: Objective, support: Support },
    Feature(Feature),
}

impl Support {
    /// For the parts that serve every problem: the check of schedules, the writers, the tables and
    /// the pictures. List a new feature here once all who use this have been taught it.
    pub const GENERAL: Support = Support {
        environments: &[Environment::OneMachine, Environment::Machines, Environment::Project],
        features: &[
            Feature::ReleaseDates,
            Feature::Arcs,
            Feature::DueDates,
            Feature::EarlinessWeights,
            Feature::Resources,
            Feature::Deadlines,
            Feature::DeliveryTimes,
            Feature::CostPoints,
            Feature::NegativeDueDates,
        ],
        objectives: &[
            Objective::Completion,
            Objective::Flow,
            Objective::Tardiness,
            Objective::EarlinessTardiness,
            Objective::Makespan,
            Objective::TardyJobs,
            Objective::Lateness,
            Objective::Delivery,
            Objective::Cost,
        ],
    };

    pub fn check(self, instance: &Instance) -> Result<(), Unsupported> {
        let problem = instance.problem();
        if !self.environments.contains(&problem.environment) {
            return Err(Unsupported::Environment { given: problem.environment, support: self });
        }
        if !self.objectives.contains(&problem.objective) {
            return Err(Unsupported::Objective { given: problem.objective, support: self });
        }
        match problem.features.iter().find(|feature| !self.features.contains(feature)) {
            Some(&feature) => Err(Unsupported::Feature(feature)),
            None => Ok(()),
        }
    }

    /// "one machine; arcs; completion or flow".
    pub fn describe(self) -> String {
        let features = self.features.iter().map(|feature| feature.name());
        [self.environment_names(), listed(features, "and"), self.objective_names()].join("; ")
    }

    fn environment_names(self) -> String {
        listed(self.environments.iter().map(|environment| environment.name()), "or")
    }

    fn objective_names(self) -> String {
        listed(self.objectives.iter().map(|objective| objective.name()), "or")
    }
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (what, given, support) = match *self {
            Unsupported::Feature(feature) => return write!(f, "it takes no {}", feature.name()),
            Unsupported::Environment { given: Environment::Machines, support } => {
                return write!(
                    f,
                    "it is for {}, not identical machines",
                    support.environment_names()
                );
            }
            Unsupported::Environment { given, support } => {
                (format!("is for {}", support.environment_names()), given.name(), support)
            }
            Unsupported::Objective { given, support } => (
                format!("takes the objective {}", support.objective_names()),
                given.name(),
                support,
            ),
        };
        write!(f, "it {what}, not {given}")?;
        match support.objectives.first() {
            Some(objective) => write!(f, "; `--objective {objective}` asks for that"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Unsupported {}

/// "a, b and c".
fn listed<'a>(names: impl Iterator<Item = &'a str>, conjunction: &str) -> String {
    match Vec::from_iter(names).split_last() {
        None => "none".into(),
        Some((only, [])) => only.to_string(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}
