//! The problem that an instance states: its environment, its features and its objective.

use std::fmt;

use super::Objective;

/// What the jobs run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Environment {
    OneMachine,
    /// Jobs run side by side, as far as renewable resources allow.
    Project,
}

/// A kind of data that changes the answer. Whatever does not list it in its `Support` refuses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    ReleaseDates,
    Arcs,
    DueDates,
    EarlinessWeights,
    Resources,
    /// A feature that nothing has been taught.
    #[cfg(test)]
    Untaught,
}

/// The three fields of Graham, Lawler, Lenstra and Rinnooy Kan's notation. It prints in ASCII, as
/// `1|prec|sum wC`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProblemClass {
    pub environment: Environment,
    /// Those that the data has and that count under the objective.
    pub features: Vec<Feature>,
    pub objective: Objective,
}

impl Environment {
    /// "one machine".
    pub fn name(self) -> &'static str {
        match self {
            Environment::OneMachine => "one machine",
            Environment::Project => "a project",
        }
    }
}

impl Feature {
    /// In the plural: "release dates".
    pub fn name(self) -> &'static str {
        match self {
            Feature::ReleaseDates => "release dates",
            Feature::Arcs => "arcs",
            Feature::DueDates => "due dates",
            Feature::EarlinessWeights => "earliness weights",
            Feature::Resources => "resources",
            #[cfg(test)]
            Feature::Untaught => "untaught data",
        }
    }

    /// Its word in the middle field of the notation, unless another field implies it.
    fn notation(self) -> Option<&'static str> {
        match self {
            Feature::ReleaseDates => Some("r"),
            Feature::Arcs => Some("prec"),
            _ => None,
        }
    }

    /// Whether it changes the answer under this objective. A constraint always does.
    fn counts_under(self, objective: Objective) -> bool {
        match self {
            Feature::DueDates | Feature::EarlinessWeights => objective.reads().contains(&self),
            Feature::Resources => objective.environment() == Environment::Project,
            _ => true,
        }
    }
}

impl ProblemClass {
    /// The problem of data that has the features `present`.
    pub(super) fn new(present: &[Feature], objective: Objective) -> ProblemClass {
        let features = present.iter().copied().filter(|feature| feature.counts_under(objective));
        ProblemClass {
            environment: objective.environment(),
            features: features.collect(),
            objective,
        }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }
}

impl fmt::Display for ProblemClass {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let environment = match self.environment {
            Environment::OneMachine => "1",
            Environment::Project => "PS",
        };
        let features: Vec<_> =
            self.features.iter().filter_map(|feature| feature.notation()).collect();
        write!(f, "{environment}|{}|{}", features.join(","), self.objective.notation())
    }
}
