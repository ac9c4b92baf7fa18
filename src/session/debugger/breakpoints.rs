//! Breakpoints as the user writes them.

use std::fmt;
use std::str::FromStr;

use super::conditions::{Condition, Quantity};
use crate::model::{Instance, Units, Value, printable};
use crate::session::names::split_words;
use crate::session::names::{find_arc, find_job};

const FORMS: &str = "write a condition such as `lower > 1500`, `upper <= 1530`, `gap < 1%`, \
    `job 6`, `arc 6 10`, `blocks`, `pruned` or `finding`";

/// As it was typed, so that it outlives edits of the instance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Breakpoint {
    Bound { quantity: Quantity, relation: &'static str, value: String },
    Job(String),
    Arc(String, String),
    Blocks,
    Pruned,
    Finding,
}

const QUANTITIES: [(&str, Quantity); 3] =
    [("lower", Quantity::Lower), ("upper", Quantity::Upper), ("gap", Quantity::Gap)];

impl FromStr for Breakpoint {
    type Err = String;

    fn from_str(text: &str) -> Result<Breakpoint, String> {
        let named = |&(name, quantity)| Some((quantity, text.trim().strip_prefix(name)?.trim()));
        if let Some((quantity, rest)) = QUANTITIES.iter().find_map(named) {
            let relation = [">=", "<=", ">", "<"].into_iter().find(|r| rest.starts_with(r));
            let relation = relation.ok_or(FORMS)?;
            let value = rest[relation.len()..].trim().to_string();
            threshold(quantity, &value, Units::default())?;
            return Ok(Breakpoint::Bound { quantity, relation, value });
        }
        match split_words(text)?.as_slice() {
            [kind, job @ ..] if kind == "job" && !job.is_empty() => {
                Ok(Breakpoint::Job(job.join(" ")))
            }
            [kind, a, b] if kind == "arc" => Ok(Breakpoint::Arc(a.clone(), b.clone())),
            [kind] if kind == "blocks" => Ok(Breakpoint::Blocks),
            [kind] if kind == "pruned" => Ok(Breakpoint::Pruned),
            [kind] if kind == "finding" => Ok(Breakpoint::Finding),
            _ => Err(FORMS.into()),
        }
    }
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let word = |id: &str| match id.contains(char::is_whitespace) || id.is_empty() {
            true => format!("\"{id}\""),
            false => id.into(),
        };
        match self {
            Breakpoint::Bound { quantity, relation, value } => {
                write!(f, "{} {relation} {value}", QUANTITIES[*quantity as usize].0)
            }
            Breakpoint::Job(id) => write!(f, "job {}", word(id)),
            Breakpoint::Arc(a, b) => write!(f, "arc {} {}", word(a), word(b)),
            Breakpoint::Blocks => f.write_str("blocks"),
            Breakpoint::Pruned => f.write_str("pruned"),
            Breakpoint::Finding => f.write_str("finding"),
        }
    }
}

/// A cost in scaled units, or a gap in percent.
fn threshold(quantity: Quantity, text: &str, units: Units) -> Result<Value, String> {
    let plain = Units::default();
    let value = match (quantity, text.strip_suffix('%')) {
        (Quantity::Gap, Some(percent)) => plain.read_cost(percent),
        (Quantity::Gap, None) => plain.read_cost(text).map(|share| share.times(100)),
        _ => units.read_cost(text),
    };
    value.ok_or_else(|| format!("`{}` is not a value; {FORMS}", printable(text)))
}

impl Breakpoint {
    /// A gap without a percent sign is a share, which is easily taken for a cost.
    pub fn remark(&self) -> Option<String> {
        let Breakpoint::Bound { quantity: Quantity::Gap, value, .. } = self else { return None };
        let percent = threshold(Quantity::Gap, value, Units::default()).ok()?;
        let percent = Units::default().cost(percent);
        (!value.ends_with('%')).then(|| format!(", which is {percent}% of the lower bound"))
    }

    pub fn resolve(&self, instance: &Instance) -> Result<Condition, String> {
        Ok(match self {
            &Breakpoint::Bound { quantity, relation, ref value } => {
                Condition::Bound(quantity, relation, threshold(quantity, value, instance.units())?)
            }
            Breakpoint::Job(id) => Condition::Job(find_job(instance, id)?),
            Breakpoint::Arc(a, b) => Condition::Arc(find_arc(instance, a, b)?),
            Breakpoint::Blocks => Condition::Blocks,
            Breakpoint::Pruned => Condition::Pruned,
            Breakpoint::Finding => Condition::Finding,
        })
    }
}
