//! What a triage found for one instance: as JSON and as CSV, and the tally of all.

use crate::formats::{csv_row, guard_id};
use crate::methods::words;
use crate::model::{Objective, Units, Value, printable};
use crate::session::{Status, gap};

#[derive(Clone, Debug)]
pub struct Line {
    pub file: String,
    pub pick: Option<usize>,
    pub outcome: Result<Finding, String>,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub name: String,
    pub problem: String,
    pub objective: Objective,
    pub jobs: usize,
    pub arcs: usize,
    pub structure: String,
    /// How many there are and the size of the largest, once the method has taken a step.
    pub blocks: Option<(usize, usize)>,
    pub method: &'static str,
    pub status: Status,
    pub steps: u64,
    pub seconds: f64,
    pub units: Units,
    pub lower: Option<Value>,
    pub upper: Option<Value>,
    pub verdict: String,
    pub notes: Vec<String>,
}

impl Finding {
    /// The share of the pairs of jobs that have an arc.
    pub(super) fn density(&self) -> f64 {
        self.arcs as f64 / (self.jobs * (self.jobs - 1) / 2).max(1) as f64
    }
}

enum Datum {
    Text(String),
    /// With all its digits.
    Number(Option<String>),
}

/// The columns of the CSV, which are the keys of the JSON.
pub(super) const KEYS: &str = "file,pick,instance,problem,objective,jobs,arcs,density,structure,\
    block_count,largest_block,method,status,steps,seconds,lower,upper,gap,verdict,error";

impl Line {
    fn data(&self) -> Vec<(&'static str, Datum)> {
        fn number(number: Option<impl ToString>) -> Datum {
            Datum::Number(number.map(|number| number.to_string()))
        }
        let text = |text: &str| Datum::Text(text.into());
        let mut data = vec![("file", text(&self.file)), ("pick", number(self.pick.or(Some(1))))];
        match &self.outcome {
            Err(error) => data.push(("error", text(error))),
            Ok(found) => data.extend([
                ("instance", text(&found.name)),
                ("problem", text(&found.problem)),
                ("objective", text(found.objective.name())),
                ("jobs", number(Some(found.jobs))),
                ("arcs", number(Some(found.arcs))),
                ("density", number(Some(format!("{:?}", found.density())))),
                ("structure", text(&found.structure)),
                ("block_count", number(found.blocks.map(|blocks| blocks.0))),
                ("largest_block", number(found.blocks.map(|blocks| blocks.1))),
                ("method", text(found.method)),
                ("status", text(found.status.name())),
                ("steps", number(Some(found.steps))),
                ("seconds", number(Some(format!("{:.6}", found.seconds)))),
                ("lower", number(found.lower.map(|cost| found.units.cost(cost)))),
                ("upper", number(found.upper.map(|cost| found.units.cost(cost)))),
                ("gap", number(gap(found.lower, found.upper).map(|gap| format!("{gap:?}")))),
                ("verdict", text(&found.verdict)),
            ]),
        }
        data
    }

    pub fn to_json(&self) -> String {
        let mut line = String::from("{\"schema\":1");
        for (key, datum) in self.data() {
            let value = match datum {
                Datum::Text(text) => serde_json::Value::from(text).to_string(),
                Datum::Number(number) => number.unwrap_or("null".into()),
            };
            line += &format!(",\"{key}\":{value}");
        }
        if !self.notes().is_empty() {
            line += &format!(",\"notes\":{}", serde_json::Value::from(self.notes()));
        }
        line + "}\n"
    }

    pub fn csv_header() -> String {
        format!("{KEYS}\n")
    }

    pub fn to_csv(&self) -> String {
        let data = self.data();
        csv_row(KEYS.split(',').map(|key| match data.iter().find(|datum| datum.0 == key) {
            Some((_, Datum::Text(text))) => csv_text(text),
            Some((_, Datum::Number(number))) => number.clone().unwrap_or_default(),
            None => String::new(),
        }))
    }

    pub fn notes(&self) -> &[String] {
        self.outcome.as_ref().map_or(&[], |found| &found.notes)
    }
}

pub(super) fn one_line(text: &str) -> String {
    printable(&text.lines().map(str::trim).collect::<Vec<_>>().join(" "))
}

/// Text for a cell: on one line, and never a formula.
pub(super) fn csv_text(text: &str) -> String {
    guard_id(&one_line(text))
}

/// How many instances came out which way.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub solved: usize,
    pub open: usize,
    pub contradictions: usize,
    pub errors: usize,
}

impl Tally {
    pub fn add(&mut self, line: &Line) {
        match line.outcome.as_ref().map(|found| found.status) {
            Ok(Status::Optimal) => self.solved += 1,
            Ok(Status::Contradiction) => self.contradictions += 1,
            Ok(_) => self.open += 1,
            Err(_) => self.errors += 1,
        }
    }

    pub fn total(self) -> usize {
        self.solved + self.open + self.contradictions + self.errors
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} solved, {} with a gap", self.solved, self.open)?;
        let others = [(self.contradictions, "CONTRADICTION"), (self.errors, "error")];
        let mut others = others.into_iter().filter(|other| other.0 > 0);
        others.try_for_each(|(count, noun)| write!(f, ", {}", words::count(count, noun)))
    }
}
