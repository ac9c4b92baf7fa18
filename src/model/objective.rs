//! What a schedule is judged by.

use std::fmt;
use std::str::FromStr;

use super::{Feature, Job, Resource, printable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    Completion,
    Flow,
    Tardiness,
    EarlinessTardiness,
    Makespan,
    TardyJobs,
    Lateness,
    Delivery,
    Cost,
}

impl Objective {
    pub const ALL: [Objective; 9] = [
        Objective::Completion,
        Objective::Flow,
        Objective::Tardiness,
        Objective::EarlinessTardiness,
        Objective::Makespan,
        Objective::TardyJobs,
        Objective::Lateness,
        Objective::Delivery,
        Objective::Cost,
    ];

    /// The objective of a file that names none.
    pub fn implied_by(jobs: &[Job], resources: &[Resource]) -> Objective {
        if !resources.is_empty() {
            Objective::Makespan
        } else if jobs.iter().any(|job| job.cost.is_some()) {
            Objective::Cost
        } else if jobs.iter().any(|job| job.delivery > 0) {
            Objective::Delivery
        } else if jobs.iter().any(|job| job.earliness > 0) {
            Objective::EarlinessTardiness
        } else if jobs.iter().any(|job| job.due.is_some()) {
            Objective::Tardiness
        } else {
            Objective::Completion
        }
    }

    /// Whether it adds the jobs' costs up. The others take the greatest.
    pub fn is_sum(self) -> bool {
        !matches!(self, Objective::Makespan | Objective::Lateness | Objective::Delivery)
    }

    /// The data that it prices, and that other objectives leave unused.
    pub fn reads(self) -> &'static [Feature] {
        match self {
            Objective::Completion | Objective::Flow | Objective::Makespan => &[],
            Objective::Tardiness | Objective::TardyJobs | Objective::Lateness => {
                &[Feature::DueDates]
            }
            Objective::Delivery => &[Feature::DeliveryTimes],
            Objective::Cost => &[Feature::CostPoints],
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
            Objective::TardyJobs => "tardy-jobs",
            Objective::Lateness => "lateness",
            Objective::Delivery => "delivery",
            Objective::Cost => "cost",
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
            Objective::TardyJobs => "sum wU",
            Objective::Lateness => "Lmax",
            Objective::Delivery => "max C+q",
            Objective::Cost => "sum f(C)",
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
