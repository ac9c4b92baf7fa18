//! A claim that fails, or a fault of the program that makes the claims.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::value::RawValue;

use crate::methods::words::count;
use crate::model::{Instance, JobId, Schedule, Units, Value};
use crate::numeric::Cancelled;

/// The key whose check has failed, or what the program has done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lower,
    Upper,
    Schedule,
    Multipliers,
    Prices,
    TimePrices,
    Arcs,
    Blocks,
    Optimal,
    Node,
    Crash,
    Timeout,
    Protocol,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Lower => "lower",
            Kind::Upper => "upper",
            Kind::Schedule => "schedule",
            Kind::Multipliers => "multipliers",
            Kind::Prices => "prices",
            Kind::TimePrices => "time_prices",
            Kind::Arcs => "arcs",
            Kind::Blocks => "blocks",
            Kind::Optimal => "optimal",
            Kind::Node => "node",
            Kind::Crash => "crash",
            Kind::Timeout => "timeout",
            Kind::Protocol => "protocol",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The claim contradicts the optimum or the instance.
    False,
    /// The claim may be true, but does not follow from its evidence.
    Unsupported,
    /// The program has failed, whatever it claims.
    Fault,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// From 1. A crash or a hang is at the step that did not come.
    pub step: u64,
    pub kind: Kind,
    pub verdict: Verdict,
    /// The claimed and the true value, in the user's units.
    pub values: Option<[String; 2]>,
    /// Sentences. The end of a program's standard error follows on lines of its own.
    pub message: String,
    /// The jobs that the message is about.
    pub jobs: Vec<JobId>,
    /// Tells faults of one kind apart, so that shrinking does not slip from one to another.
    pub cause: String,
}

impl Finding {
    pub(super) fn new(kind: Kind, verdict: Verdict, message: String) -> Finding {
        let (jobs, cause) = (Vec::new(), String::new());
        Finding { step: 0, kind, verdict, values: None, message, jobs, cause }
    }

    pub(super) fn with_costs(self, units: Units, claimed: Value, actual: Value) -> Finding {
        Finding { values: Some([units.cost(claimed), units.cost(actual)]), ..self }
    }

    pub(super) fn about(self, jobs: impl IntoIterator<Item = JobId>) -> Finding {
        Finding { jobs: jobs.into_iter().collect(), ..self }
    }

    pub(super) fn caused_by(self, cause: &str) -> Finding {
        Finding { cause: cause.into(), ..self }
    }

    pub fn is_hang(&self) -> bool {
        self.kind == Kind::Timeout
    }

    /// Whether the program has failed, and not a claim of it.
    pub fn is_fault(&self) -> bool {
        self.verdict == Verdict::Fault
    }

    pub fn is_like(&self, other: &Finding) -> bool {
        self.kind == other.kind && self.cause == other.cause
    }

    /// "step 4, multipliers: not supported by its evidence".
    pub fn title(&self) -> String {
        let verdict = match self.verdict {
            Verdict::False => ": false",
            Verdict::Unsupported => ": not supported by its evidence",
            Verdict::Fault => "",
        };
        format!("step {}, {}{verdict}", self.step, self.kind.name())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}. {}", self.title(), self.message)
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let number = |side: usize| RawValue::from_string(self.values.as_ref()?[side].clone()).ok();
        let verdict = match self.verdict {
            Verdict::False => Some("false"),
            Verdict::Unsupported => Some("unsupported"),
            Verdict::Fault => None,
        };
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("step", &self.step)?;
        object.serialize_entry("kind", self.kind.name())?;
        object.serialize_entry("verdict", &verdict)?;
        object.serialize_entry("claimed", &number(0))?;
        object.serialize_entry("actual", &number(1))?;
        object.serialize_entry("message", &self.message)?;
        object.end()
    }
}

/// Why the checks of a step end early.
pub(super) enum Stop {
    Found(Box<Finding>),
    Cancelled,
}

impl From<Finding> for Stop {
    fn from(finding: Finding) -> Stop {
        Stop::Found(Box::new(finding))
    }
}

impl From<Cancelled> for Stop {
    fn from(_: Cancelled) -> Stop {
        Stop::Cancelled
    }
}

/// Two costs, with as many decimals as it takes to tell them apart.
pub(super) fn two_costs(units: Units, a: Value, b: Value) -> [String; 2] {
    let brief = [a, b].map(|cost| units.cost_brief(cost));
    if brief[0] == brief[1] { [a, b].map(|cost| units.cost(cost)) } else { brief }
}

/// "3, 1, 2", cut short if it is long.
pub(super) fn job_list(instance: &Instance, jobs: &[JobId]) -> String {
    const MOST: usize = 16;
    let shown = if jobs.len() > MOST { &jobs[..MOST - 4] } else { jobs };
    let labels: Vec<_> = shown.iter().map(|&job| instance.label(job)).collect();
    match jobs.len() - shown.len() {
        0 => labels.join(", "),
        rest => format!("{} and {}", labels.join(", "), count(rest, "more job")),
    }
}

/// "the optimal schedule 3, 1, 2 costs 40".
pub(super) fn schedule_words(instance: &Instance, schedule: &Schedule, is_optimal: bool) -> String {
    let (jobs, cost) = (job_list(instance, schedule.sequence()), schedule.cost());
    let optimal = if is_optimal { "optimal " } else { "" };
    format!("the {optimal}schedule {jobs} costs {}", instance.units().cost_brief(cost))
}
