//! The problem that an instance states: its environment, its features and its objective.

use std::fmt;

use super::Objective;

/// What the jobs run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Environment {
    OneMachine,
    /// Several identical machines. The makespan on a stated number of machines is here also if
    /// that number is 1, since without a number it is a project's.
    Machines,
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
    Deadlines,
    DeliveryTimes,
    CostPoints,
    NegativeDueDates,
    /// A feature that nothing has been taught.
    #[cfg(test)]
    Untaught,
}

/// The three fields of Graham, Lawler, Lenstra and Rinnooy Kan's notation. It prints in ASCII, as
/// `1|prec|sum wC`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProblemClass {
    pub environment: Environment,
    /// 1 unless the environment is [`Environment::Machines`].
    pub machines: usize,
    /// Those that the data has and that count under the objective.
    pub features: Vec<Feature>,
    pub objective: Objective,
}

impl Environment {
    /// "one machine".
    pub fn name(self) -> &'static str {
        match self {
            Environment::OneMachine => "one machine",
            Environment::Machines => "identical machines",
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
            Feature::Deadlines => "hard deadlines",
            Feature::DeliveryTimes => "delivery times",
            Feature::CostPoints => "cost points",
            Feature::NegativeDueDates => "negative due dates",
            #[cfg(test)]
            Feature::Untaught => "untaught data",
        }
    }

    /// Its word in the middle field of the notation, unless another field implies it.
    fn notation(self) -> Option<&'static str> {
        match self {
            Feature::ReleaseDates => Some("r"),
            Feature::Arcs => Some("prec"),
            Feature::Deadlines => Some("dbar"),
            _ => None,
        }
    }

    /// Whether it changes the answer to this problem. A constraint always does.
    fn counts_in(self, problem: &ProblemClass) -> bool {
        let reads = problem.objective.reads();
        match self {
            Feature::DueDates
            | Feature::EarlinessWeights
            | Feature::DeliveryTimes
            | Feature::CostPoints => reads.contains(&self),
            Feature::NegativeDueDates => reads.contains(&Feature::DueDates),
            // One job at a time always fits.
            Feature::Resources => {
                problem.environment == Environment::Project || problem.machines > 1
            }
            _ => true,
        }
    }
}

impl ProblemClass {
    /// The problem of data that has the features `present`, and perhaps states its machines.
    pub(super) fn new(
        present: &[Feature],
        objective: Objective,
        machines: Option<usize>,
    ) -> ProblemClass {
        let environment = match (machines, objective) {
            (None, Objective::Makespan) => Environment::Project,
            (Some(2..), _) | (Some(_), Objective::Makespan) => Environment::Machines,
            _ => Environment::OneMachine,
        };
        let machines = machines.unwrap_or(1);
        let bare = ProblemClass { environment, machines, features: Vec::new(), objective };
        let features = present.iter().copied().filter(|feature| feature.counts_in(&bare));
        ProblemClass { features: features.collect(), ..bare }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }
}

impl fmt::Display for ProblemClass {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let environment = match self.environment {
            Environment::Project => "PS".into(),
            _ if self.machines == 1 => "1".into(),
            _ => format!("P{}", self.machines),
        };
        let features: Vec<_> =
            self.features.iter().filter_map(|feature| feature.notation()).collect();
        write!(f, "{environment}|{}|{}", features.join(","), self.objective.notation())
    }
}
