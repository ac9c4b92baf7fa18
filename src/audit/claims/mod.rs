//! What one line of a solver claims. docs/own-solver.md describes the keys.

mod number;
mod object;
mod reader;

pub use number::Number;
pub use reader::Reader;

use crate::model::{JobId, Value};

pub const KEYS: [&str; 13] = [
    "say",
    "lower",
    "upper",
    "sequence",
    "schedule",
    "multipliers",
    "prices",
    "time_prices",
    "arcs",
    "blocks",
    "optimal",
    "node",
    "columns",
];

/// A [`Value`] is in scaled units, and a [`Number`] in the user's.
#[derive(Clone, Debug, Default)]
pub struct Claims {
    pub say: Option<String>,
    pub lower: Option<Value>,
    pub upper: Option<Value>,
    pub sequence: Option<Vec<JobId>>,
    pub schedule: Option<Vec<Timing>>,
    pub multipliers: Option<Vec<(JobId, JobId, Number)>>,
    /// One for each job.
    pub prices: Option<Vec<Number>>,
    pub time_prices: Option<Vec<Number>>,
    pub arcs: Vec<(JobId, JobId)>,
    pub blocks: Option<Vec<Vec<JobId>>>,
    pub optimal: bool,
    pub node: Option<Node>,
    pub columns: Vec<(String, Vec<Option<f64>>)>,
    pub unknown_keys: Vec<String>,
}

/// When a job runs. It has a start or an end, or both.
#[derive(Clone, Debug)]
pub struct Timing {
    pub job: JobId,
    pub start: Option<Number>,
    pub end: Option<Number>,
}

/// A node of a search. Where it leaves out the jobs at an end, they are as before, or its parent's.
#[derive(Clone, Debug, Default)]
pub struct Node {
    pub id: Option<String>,
    pub parent: Option<String>,
    pub first: Option<Vec<JobId>>,
    pub last: Option<Vec<JobId>>,
    pub arcs: Vec<(JobId, JobId)>,
    pub closed: Option<String>,
}

impl Claims {
    pub fn has_duals(&self) -> bool {
        self.multipliers.is_some() || self.prices.is_some() || self.time_prices.is_some()
    }
}
