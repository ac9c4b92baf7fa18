//! The JSON result. Users' scripts rely on its fields, which docs/commands.md describes.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::value::RawValue;

use super::report::Report;
use crate::audit::Finding;
use crate::methods::shapes::{Figure, Quantity};
use crate::model::{JobId, Value};
use crate::session::run::Provenance;

#[derive(Serialize)]
struct Json<'a> {
    schema: u32,
    instance: &'a str,
    problem: String,
    objective: &'static str,
    jobs: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    machines: Option<usize>,
    method: &'static str,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    contradicts: Option<&'a str>,
    #[serde(flatten)]
    audit: Option<JsonAudit<'a>>,
    steps: u64,
    seconds: f64,
    lower: Number,
    upper: Number,
    gap: Option<f64>,
    revision: u32,
    replayed: bool,
    notes: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    conflict: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    ladder: Vec<JsonRung<'a>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    figures: BTreeMap<&'static str, Number>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    blocks: Vec<Vec<&'a str>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tight_sets: Vec<Vec<&'a str>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    implied_arcs: Vec<[&'a str; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    schedule: Vec<JsonPiece<'a>>,
}

#[derive(Serialize)]
struct JsonAudit<'a> {
    finding: Option<&'a Finding>,
    unchecked: u64,
    audit_seconds: f64,
    audit_notes: &'a [String],
}

/// Written digit for digit: costs pass what a double holds.
type Number = Option<Box<RawValue>>;

#[derive(Serialize)]
struct JsonRung<'a> {
    method: &'a str,
    lower: Number,
    upper: Number,
}

#[derive(Serialize)]
struct JsonPiece<'a> {
    job: &'a str,
    start: Time,
    end: Time,
    #[serde(skip_serializing_if = "Option::is_none")]
    machine: Option<usize>,
}

/// A million times are written several times as fast if they are whole.
#[derive(Serialize)]
#[serde(untagged)]
enum Time {
    Whole(i64),
    Decimal(Number),
}

impl Report {
    fn figures_by_name(&self) -> BTreeMap<&'static str, Number> {
        let raw = |text: String| RawValue::from_string(text).ok();
        let figure = |figure: &Figure| match &figure.value {
            Quantity::Cost(value) => raw(self.instance.units().cost(*value)),
            Quantity::Count(count) => raw(count.to_string()),
            Quantity::Number(number) => serde_json::value::to_raw_value(number).ok(),
            Quantity::Text(text) => serde_json::value::to_raw_value(text).ok(),
        };
        self.figures.iter().map(|f| (f.name, figure(f))).collect()
    }

    /// The `figures` of the JSON result.
    pub fn figures_json(&self) -> String {
        serde_json::to_string(&self.figures_by_name())
            .expect("numbers and string keys always serialise")
    }

    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        let (jobs, units) = (self.instance.jobs(), self.instance.units());
        let raw = |text: String| RawValue::from_string(text).ok();
        let cost = |value: Option<Value>| raw(units.cost(value?));
        let time = |time: i64| match units.time_decimals {
            0 => Time::Whole(time),
            _ => Time::Decimal(raw(units.time(time))),
        };
        let id = |job: JobId| jobs[job].id.as_str();
        let ids = |sets: &[Vec<JobId>]| -> Vec<Vec<&str>> {
            sets.iter().map(|set| set.iter().map(|&job| id(job)).collect()).collect()
        };
        let pieces = self.schedule.iter().flat_map(|schedule| {
            schedule.sequence().iter().map(|&job| JsonPiece {
                job: id(job),
                start: time(schedule.end(job) - jobs[job].length),
                end: time(schedule.end(job)),
                machine: schedule.machine(job).map(|machine| machine + 1),
            })
        });
        let rungs = self.rungs.iter().map(|rung| JsonRung {
            method: &rung.name,
            lower: cost(rung.lower),
            upper: cost(rung.upper),
        });
        let json = Json {
            schema: 1,
            instance: self.instance.name(),
            problem: self.instance.problem().to_string(),
            objective: self.instance.objective().name(),
            jobs: jobs.len(),
            machines: self.instance.stated_machines(),
            method: self.method,
            status: self.status.name(),
            stopped_by: self.stopped_by.as_deref(),
            contradicts: self.conflict.as_deref(),
            audit: self.audit.as_ref().map(|audit| JsonAudit {
                finding: audit.finding.as_deref(),
                unchecked: audit.unchecked,
                audit_seconds: (audit.audit_seconds * 1e6).round() / 1e6,
                audit_notes: &audit.remarks,
            }),
            steps: self.steps,
            seconds: (self.seconds * 1e6).round() / 1e6,
            lower: cost(self.lower),
            upper: cost(self.upper),
            gap: self.gap(),
            revision: self.revision,
            replayed: self.provenance == Provenance::Computed,
            notes: &self.notes,
            conflict: self.conflicting_jobs.iter().map(|&job| id(job)).collect(),
            ladder: rungs.collect(),
            figures: self.figures_by_name(),
            blocks: ids(&self.blocks),
            tight_sets: ids(&self.tight_sets),
            implied_arcs: self.implied_arcs.iter().map(|&(a, b)| [id(a), id(b)]).collect(),
            schedule: pieces.collect(),
        };
        serde_json::to_string(&json).expect("strings, numbers and string keys always serialise")
    }
}
