//! What an audit has found, as text and as JSON.

use serde::Serialize;
use serde_json::value::RawValue;

use crate::audit::{Finding, Trial};
use crate::cli::text::wrapped;
use crate::formats::Target;
use crate::methods::words::count;
use crate::model::{Instance, Objective, printable};
use crate::session::Report;

/// A longer table would not be read.
const MOST_ROWS: usize = 40;

#[derive(Default, Serialize)]
pub struct Line<'a> {
    pub schema: u32,
    pub file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pick: Option<usize>,
    pub jobs: usize,
    pub steps: u64,
    pub valid: bool,
    pub finding: Option<&'a Finding>,
    pub unchecked: u64,
    pub notes: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cases: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instance: Option<Box<RawValue>>,
}

impl<'a> Line<'a> {
    pub fn of(file: &'a str, trial: &'a Trial) -> Line<'a> {
        Line {
            schema: 1,
            file,
            jobs: trial.instance.jobs().len(),
            steps: trial.steps,
            valid: trial.finding.is_none(),
            finding: trial.finding.as_ref(),
            unchecked: trial.unchecked,
            notes: &trial.remarks,
            ..Line::default()
        }
    }
}

pub fn json(line: &impl Serialize) -> Result<String, String> {
    serde_json::to_string(line).map(|line| line + "\n").map_err(|error| error.to_string())
}

/// The instance as a solver reads it, on one line.
pub fn instance_json(instance: &Instance) -> Option<Box<RawValue>> {
    RawValue::from_string(Target::Json.write(instance).ok()?.lines().map(str::trim).collect()).ok()
}

/// "no finding in 300 steps; 2 claims are unchecked".
pub fn no_finding(steps: u64, unchecked: u64) -> String {
    let rest = match unchecked {
        0 => String::new(),
        1 => "; 1 claim is unchecked".into(),
        claims => format!("; {claims} claims are unchecked"),
    };
    format!("no finding in {}{rest}", count(steps as usize, "step"))
}

/// Its title, and its message as a paragraph. A program's standard error keeps its lines.
pub fn finding(finding: &Finding) -> String {
    let mut lines = finding.message.lines();
    let first = wrapped(lines.next().unwrap_or_default(), 2);
    let rest = lines.map(|line| format!("    {}\n", printable(line)));
    format!("{}\n{first}{}", finding.title(), String::from_iter(rest))
}

/// A line on its problem, and a table that tightset reads back.
pub fn table(instance: &Instance) -> Result<String, String> {
    let jobs = instance.jobs().len();
    let mut title = format!("{}, {}", instance.problem(), count(jobs, "job"));
    if jobs > MOST_ROWS {
        return Ok(title + "; --output F writes them\n");
    }
    let form = if instance.resources().is_empty() { Target::Csv } else { Target::Ron };
    if form == Target::Csv && instance.objective() != Objective::implied_by(instance.jobs(), &[]) {
        title += &format!(", --objective {}", instance.objective());
    }
    let rows = form.write(instance)?;
    Ok(format!(
        "{title}:\n\n{}",
        String::from_iter(rows.lines().map(|row| format!("    {}\n", printable(row))))
    ))
}

/// What the audit says of a run of the user's solver; nothing for another method.
pub fn verdict(report: &Report) -> String {
    let Some(standing) = &report.audit else { return String::new() };
    let first = match &standing.finding {
        Some(first) => format!("The first finding is at {}", finding(first)),
        None => format!("The audit has {}.\n", no_finding(report.steps, standing.unchecked)),
    };
    first
        + &String::from_iter(
            standing.remarks.iter().map(|remark| wrapped(&format!("Note: {remark}"), 0)),
        )
}
