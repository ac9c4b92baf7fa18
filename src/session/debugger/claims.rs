//! Prices or a dominance rule from a table, audited as one step of a solver.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use serde_json::value::RawValue;
use serde_json::{Value as Json, json};

use crate::audit::{Ending, InputForm, Recording, Rules, Solver, Source};
use crate::formats::{Record, named_columns};
use crate::methods::words::count;
use crate::model::{Instance, Units, printable};
use crate::numeric::Cancel;
use crate::session::names::{find_job, jobs_by_id};
use crate::session::run::{Goal, Run};
use crate::session::storage::files;
use crate::session::workspace::Workspace;

const PRICE: &str = "price u dual multiplier value lambda λ pi π v";

fn fault(name: &str, line: usize, what: impl std::fmt::Display) -> String {
    printable(&format!("{name}, line {line}: {what}"))
}

fn number(name: &str, line: usize, cell: &str) -> Result<Box<RawValue>, String> {
    let exact = Units::default().read_cost(cell).map(|value| Units::default().cost_exact(value));
    exact
        .and_then(|text| RawValue::from_string(text).ok())
        .ok_or_else(|| fault(name, line, format!("`{cell:.40}` is not a number")))
}

/// The step for the columns `job,price`, or `period,price`.
fn price_step(name: &str, bytes: &[u8], instance: &Instance) -> Result<String, String> {
    let names = ["job id name task jobid j", PRICE, "period t time"];
    let enough = |[job, price, period]: [bool; 3]| price && (job || period);
    let records = named_columns(name, bytes, names, 1, enough).map_err(|error| {
        error.to_string().replace("job,price,period", "job,price` or `period,price")
    })?;
    if records.is_empty() {
        return Err(format!("{} has no prices", printable(name)));
    }
    let known = jobs_by_id(instance);
    let (mut of_jobs, mut of_periods) = (BTreeMap::new(), Vec::new());
    let is_by_job = records.iter().any(|record| !record.cells[0].is_empty());
    let first = records[0].cells[2].parse::<usize>().unwrap_or(1).min(1);
    for Record { line, cells: [job, price, period] } in records {
        let price = number(name, line, &price)?;
        if !is_by_job {
            if period.parse() != Ok(first + of_periods.len()) {
                return Err(fault(
                    name,
                    line,
                    "the periods must count up by one, from 1 or from 0",
                ));
            }
            of_periods.push(price);
        } else if !known.contains_key(job.as_str()) {
            find_job(instance, &job).map_err(|unknown| fault(name, line, unknown))?;
        } else if of_jobs.insert(job, price).is_some() {
            return Err(fault(name, line, "this job is listed twice"));
        }
    }
    let step = match is_by_job {
        true => serde_json::to_string(&BTreeMap::from([("prices", of_jobs)])),
        false => serde_json::to_string(&BTreeMap::from([("time_prices", of_periods)])),
    };
    step.map_err(|error| error.to_string())
}

/// The columns `before,after`.
fn arcs(name: &str, bytes: &[u8], instance: &Instance) -> Result<Vec<Json>, String> {
    let names = ["before from tail i predecessor source", "after to head j successor target"];
    let records = named_columns(name, bytes, names, 2, |found| found == [true; 2])
        .map_err(|error| error.to_string())?;
    let known = jobs_by_id(instance);
    let arc = |Record { line, cells }: Record<2>| {
        for id in cells.iter().filter(|id| !known.contains_key(id.as_str())) {
            find_job(instance, id).map_err(|unknown| fault(name, line, unknown))?;
        }
        Ok(json!(cells))
    };
    records.into_iter().map(arc).collect()
}

impl Workspace {
    pub(in crate::session) fn hold_prices(&mut self, name: &str) -> Result<String, String> {
        let run = self
            .audited(name, price_step(name, &files::read_file(name)?, &self.session.instance)?)?;
        let (standing, units) = (run.standing().unwrap_or_default(), self.session.instance.units());
        let message = match (standing.finding, run.mark.bounds.lower) {
            (Some(finding), _) => finding.message.clone(),
            (None, None) => {
                return Err(format!(
                    "{} proves nothing: {}",
                    printable(name),
                    standing.remarks.join("; ")
                ));
            }
            (None, Some(lower)) => {
                let known = run.transcript.as_ref().map(|own| own.optimum()).unwrap_or_default();
                let what = if known.lower == known.upper() {
                    "the optimum is"
                } else {
                    "the best schedule found costs"
                };
                let against =
                    known.upper().map(|best| format!("; {what} {}", units.cost_brief(best)));
                format!(
                    "the prices of {} prove the lower bound {}{}",
                    printable(name),
                    units.cost_brief(lower),
                    against.unwrap_or_default()
                )
            }
        };
        self.session
            .undoable(printable(&format!("the prices of {name}")), |session| session.add(run))?;
        Ok(message)
    }

    pub(in crate::session) fn hold_arcs(&mut self, name: &str) -> Result<String, String> {
        let arcs = arcs(name, &files::read_file(name)?, &self.session.instance)?;
        let what = match arcs.len() {
            0 => return Err(format!("{} has no arcs", printable(name))),
            arcs => format!("the {} of {}", count(arcs, "arc"), printable(name)),
        };
        let run = self.audited(name, json!({"arcs": arcs}).to_string())?;
        let standing = run.standing().unwrap_or_default();
        let message = match (standing.finding, standing.unchecked) {
            (Some(finding), _) => {
                format!("the rule in {} is false. {}", printable(name), finding.message)
            }
            (None, 0) => format!("some optimal schedule obeys {what}"),
            (None, _) => format!(
                "tightset did not prove enough of the optimum in time, and leaves {what} unchecked"
            ),
        };
        self.session.undoable(what, |session| session.add(run))?;
        Ok(message)
    }

    /// A run that stands at this one step.
    fn audited(&mut self, name: &str, step: String) -> Result<Run, String> {
        self.session.stop();
        // No key is heard meanwhile.
        let patience = Duration::from_secs(if self.settings.interactive { 2 } else { 30 });
        let rules = Rules { input: InputForm::default(), patience, ..self.settings.rules.clone() };
        let recording =
            Recording { origin: name.into(), text: (step + "\n").into(), ending: Ending::Finished };
        let solver = Arc::new(Solver { source: Source::Recording(recording), rules });
        let mut run = self.session.run_of(super::compare::file_name(name), solver, None)?;
        let _ = run.pursue(Goal::END, None, Cancel::NEVER); // only a cancellation fails
        run.observe();
        Ok(run)
    }
}
