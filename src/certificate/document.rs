//! The certificate file: its claims, their evidence, and the check of one against the other.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Slot, Witness, schedule_cost};
use crate::model::{Environment, Instance, Objective, Schedule, Value, printable};

const VERSION: u64 = 1;

/// In the user's units, digit for digit.
type Number = Box<RawValue>;

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    certificate: u64,
    instance: String,
    objective: String,
    /// Absent for one machine and for a project.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    machines: Option<usize>,
    /// What the witness proves.
    lower: Number,
    /// What the schedule costs.
    upper: Number,
    /// A higher bound that the solver reached, for which there is no witness.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lower_by_search: Option<Number>,
    schedule: Vec<Piece>,
    witness: Witness,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Piece {
    job: String,
    start: Number,
    end: Number,
}

/// What a check has shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proved {
    /// The bound, and the kind of witness that it is from.
    pub lower: Option<(Value, &'static str)>,
    pub upper: Value,
    /// Claimed, and not checked.
    pub lower_by_search: Option<Value>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// It is not a certificate that this release can read.
    Unreadable(String),
    /// It is one, and it does not hold.
    False(String),
}

impl Certificate {
    /// `reached` is the solver's own lower bound. Only what the witness proves becomes the claim.
    pub fn new(
        instance: &Instance,
        schedule: &Schedule,
        witness: Witness,
        reached: Option<Value>,
    ) -> Result<Certificate, String> {
        let (jobs, units) = (instance.jobs(), instance.units());
        let number = |text: String| RawValue::from_string(text).map_err(|error| error.to_string());
        let lower = witness.bound(instance)?.ceil();
        let searched = reached.map(Value::ceil).filter(|&reached| reached > lower);
        let pieces = schedule.sequence().iter().map(|&job| {
            let (start, end) = (schedule.end(job) - jobs[job].length, schedule.end(job));
            let (start, end) = (number(units.time(start))?, number(units.time(end))?);
            Ok(Piece { job: jobs[job].id.clone(), start, end })
        });
        Ok(Certificate {
            certificate: VERSION,
            instance: instance.name().into(),
            objective: instance.objective().name().into(),
            machines: machines(instance),
            lower: number(units.cost(lower))?,
            upper: number(units.cost(schedule.cost()))?,
            lower_by_search: searched.map(|cost| number(units.cost(cost))).transpose()?,
            schedule: pieces.collect::<Result<_, String>>()?,
            witness,
        })
    }

    /// JSON with the claims, each job and the witness on lines of their own.
    pub fn to_text(&self) -> String {
        let text =
            serde_json::to_string(self).expect("strings, numbers and lists always serialise");
        // A quote after a comma or a brace is never inside a string, where it has a backslash.
        let keys = ["lower", "upper", "lower_by_search", "schedule", "witness"];
        let text = keys.iter().fold(text, |text, key| {
            text.replacen(&format!(",\"{key}\":"), &format!(",\n\"{key}\": "), 1)
        });
        text.replace("{\"job\":", "\n  {\"job\":") + "\n"
    }

    pub fn parse(text: &str) -> Result<Certificate, Rejection> {
        #[derive(Deserialize)]
        struct Header {
            certificate: u64,
        }
        let cause = |error: serde_json::Error| printable(&error.to_string());
        let header: Header = serde_json::from_str(text)
            .map_err(|e| Rejection::Unreadable(format!("it is not a certificate: {}", cause(e))))?;
        if header.certificate != VERSION {
            let found = header.certificate;
            let why =
                format!("it is a certificate in format {found}; this release reads {VERSION}");
            return Err(Rejection::Unreadable(why));
        }
        serde_json::from_str(text).map_err(|error| Rejection::False(cause(error)))
    }

    pub fn objective(&self) -> Result<Objective, String> {
        self.objective.parse()
    }

    pub fn check(&self, instance: &Instance) -> Result<Proved, String> {
        let units = instance.units();
        if self.objective()? != instance.objective() {
            return Err(format!("it is for the objective {}", self.objective));
        }
        if let Some(count) = self.machines.filter(|&count| Some(count) != machines(instance)) {
            return Err(format!("it is for `--machines {count}`"));
        }
        let bad = |number: &Number| format!("`{:.40}` is not a number", printable(number.get()));
        let cost = |number: &Number| units.read_cost(number.get()).ok_or_else(|| bad(number));
        let time = |number: &Number| units.read_time(number.get()).ok_or_else(|| bad(number));
        let slots = self.schedule.iter().map(|piece| {
            let (start, end) = (Some(time(&piece.start)?), Some(time(&piece.end)?));
            Ok(Slot { job: piece.job.clone(), start, end })
        });
        let upper = schedule_cost(instance, &slots.collect::<Result<Vec<_>, String>>()?)?;
        let (claimed_lower, claimed_upper) = (cost(&self.lower)?, cost(&self.upper)?);
        if claimed_upper != upper {
            let (claimed, upper) = (units.cost_exact(claimed_upper), units.cost_exact(upper));
            return Err(format!("it claims the cost {claimed}, but its schedule costs {upper}"));
        }
        let lower = Value::from(self.witness.bound(instance)?.ceil());
        if claimed_lower > lower {
            let (claimed, lower) = (units.cost_exact(claimed_lower), units.cost_exact(lower));
            return Err(format!("it claims the bound {claimed}, but its witness proves {lower}"));
        }
        let lower_by_search = self.lower_by_search.as_ref().map(cost).transpose()?;
        if lower_by_search > Some(upper) {
            return Err("its bound by search is above the cost of its own schedule".into());
        }
        Ok(Proved { lower: Some((lower, self.witness.describe())), upper, lower_by_search })
    }
}

fn machines(instance: &Instance) -> Option<usize> {
    (instance.problem().environment == Environment::Machines).then(|| instance.machines())
}
