//! What a schedule is judged by.

use std::fmt;
use std::str::FromStr;

use super::{Environment, Feature, Job, Resource, printable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    Completion,
    Flow,
    Tardiness,
    EarlinessTardiness,
    Makespan,
}

impl Objective {
    pub const ALL: [Objective; 5] = [
        Objective::Completion,
        Objective::Flow,
        Objective::Tardiness,
        Objective::EarlinessTardiness,
        Objective::Makespan,
    ];

    /// The objective of a file that names none.
    pub fn implied_by(jobs: &[Job], resources: &[Resource]) -> Objective {
        if !resources.is_empty() {
            Objective::Makespan
        } else if jobs.iter().any(|job| job.earliness > 0) {
            Objective::EarlinessTardiness
        } else if jobs.iter().any(|job| job.due.is_some()) {
            Objective::Tardiness
        } else {
            Objective::Completion
        }
    }

    /// Where the jobs run under this objective.
    pub(super) fn environment(self) -> Environment {
        match self {
            Objective::Completion
            | Objective::Flow
            | Objective::Tardiness
            | Objective::EarlinessTardiness => Environment::OneMachine,
            Objective::Makespan => Environment::Project,
        }
    }

    /// The data that it prices, and that other objectives leave unused.
    pub fn reads(self) -> &'static [Feature] {
        match self {
            Objective::Completion | Objective::Flow | Objective::Makespan => &[],
            Objective::Tardiness => &[Feature::DueDates],
            Objective::EarlinessTardiness => &[Feature::DueDates, Feature::EarlinessWeights],
        }
    }

    /// The name in flags, files and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Objective::Completion => "completion",
            Objective::Flow => "flow",
            Objective::Tardiness => "tardiness",
            Objective::EarlinessTardiness => "earliness-tardiness",
            Objective::Makespan => "makespan",
        }
    }

    /// The last field of the three-field notation.
    pub(super) fn notation(self) -> &'static str {
        match self {
            Objective::Completion => "sum wC",
            Objective::Flow => "sum wF",
            Objective::Tardiness => "sum wT",
            Objective::EarlinessTardiness => "sum eE+wT",
            Objective::Makespan => "Cmax",
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Objective {
    type Err = String;

    fn from_str(text: &str) -> Result<Objective, String> {
        Objective::ALL.into_iter().find(|o| o.name() == text).ok_or_else(|| {
            let names = Objective::ALL.map(Objective::name).join(", ");
            format!("`{}` is not an objective; there are {names}", printable(text))
        })
    }
}
