//! What other solvers write: a schedule, multipliers or a history of bounds, as a table.

use std::collections::HashSet;

use crate::certificate::Slot;
use crate::formats::{Record, named_columns};
use crate::methods::Fraction;
use crate::model::{ArcId, Instance, Units, Value, printable};
use crate::session::names::find_arc;
use crate::session::run::history::Point;

/// A solver's dual may be this far below zero.
const NOISE: f64 = 1e-7;
/// Solvers write a number of at least this size for a bound that they do not have.
const NO_BOUND: f64 = 1e37;

fn fault(name: &str, line: usize, what: &str) -> String {
    printable(&format!("{name}, line {line}: {what}"))
}

/// A cell as a number; an empty one, or a solver's word for no bound, is none.
fn number(
    name: &str,
    line: usize,
    cell: &str,
    read: impl Fn(&str) -> Option<Value>,
) -> Result<Option<Value>, String> {
    let word = cell.trim_start_matches(['-', '+']).to_lowercase();
    if ["", "inf", "infinity", "nan", "na", "n/a", "none", "null"].contains(&word.as_str()) {
        return Ok(None);
    }
    read(cell).map(Some).ok_or_else(|| fault(name, line, &format!("`{cell:.40}` is not a number")))
}

/// The columns `job,start,end`, of which one time is enough.
pub fn schedule(name: &str, bytes: &[u8], units: Units) -> Result<Vec<Slot>, String> {
    let names = [
        "job id name task activity jobid",
        "start starttime begin s",
        "end endtime finish finishtime completion completiontime c",
    ];
    let enough = |[job, start, end]: [bool; 3]| job && (start || end);
    let records =
        named_columns(name, bytes, names, 1, enough).map_err(|error| error.to_string())?;
    let slot = |Record { line, cells: [job, start, end] }: Record<3>| {
        let time = |cell: &str| number(name, line, cell, |text| units.read_time(text));
        Ok(Slot { job, start: time(&start)?, end: time(&end)? })
    };
    records.into_iter().map(slot).collect()
}

/// The columns `before,after,lambda`, as `:export` writes the arcs.
pub fn multipliers(
    name: &str,
    bytes: &[u8],
    instance: &Instance,
) -> Result<Vec<(ArcId, Fraction)>, String> {
    let names = ["before from tail i", "after to head j", "lambda λ multiplier value flow dual"];
    let records = named_columns(name, bytes, names, 2, |found| found == [true; 3]);
    let mut listed = HashSet::new();
    let row = |Record { line, cells: [before, after, value] }: Record<3>| {
        let is_noise = value.parse().is_ok_and(|value: f64| (-NOISE..=0.0).contains(&value));
        let value = if is_noise { "0" } else { &value };
        let row = find_arc(instance, &before, &after).and_then(|arc| match listed.insert(arc) {
            true => Ok((arc, value.parse()?)),
            false => Err("this arc is listed twice".into()),
        });
        row.map_err(|why| fault(name, line, &why))
    };
    records.map_err(|error| error.to_string())?.into_iter().map(row).collect()
}

/// The columns `step,seconds,lower,upper`, of which one bound is enough. Costs are not scaled.
pub fn history(name: &str, bytes: &[u8]) -> Result<Vec<Point>, String> {
    let names = [
        "step steps iteration iter it node nodes",
        "seconds time sec elapsed",
        "lower lb lowerbound bound bestbound dual dualbound",
        "upper ub upperbound incumbent objective primal primalbound",
    ];
    let enough = |[_, _, lower, upper]: [bool; 4]| lower || upper;
    let records =
        named_columns(name, bytes, names, 0, enough).map_err(|error| error.to_string())?;
    let mut points: Vec<Point> = Vec::new();
    for (Record { line, cells: [step, seconds, lower, upper] }, row) in records.into_iter().zip(0..)
    {
        let plain = |cell: &str| number(name, line, cell, |text| Units::default().read_cost(text));
        let step = plain(&step)?.map_or(Ok(row), |step| u64::try_from(step.ceil()));
        let step = step.ok().filter(|&step| points.last().is_none_or(|last| last.step <= step));
        let step = step.ok_or_else(|| fault(name, line, "the steps must rise from 0 or more"))?;
        points.pop_if(|last| last.step == step);
        let earliest = points.last().map_or(0.0, |last| last.seconds);
        let seconds = plain(&seconds)?.map_or(0.0, Value::to_f64).min(1e11).max(earliest);
        let bound = |cell: &str| match cell.parse::<f64>() {
            Ok(value) if value.abs() >= NO_BOUND => Ok(None),
            _ => plain(cell),
        };
        let (lower, upper) = (bound(&lower)?, bound(&upper)?);
        points.push(Point { step, seconds, lower, upper, headline: String::new() });
    }
    Ok(points)
}
