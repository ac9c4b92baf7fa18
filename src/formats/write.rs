//! Instances and schedules as text.

use std::path::Path;
use std::str::FromStr;

use ron::ser::PrettyConfig;

use super::dot::escape;
use super::error::quote;
use super::native::Record;
use super::table::{guard_id, write_list};
use crate::model::{Environment, Feature, Instance, Job, JobId, Objective, Support};

/// What every writer holds, or else names among its losses.
const SUPPORT: Support = Support {
    environments: &[Environment::OneMachine, Environment::Project],
    features: &[
        Feature::ReleaseDates,
        Feature::Arcs,
        Feature::DueDates,
        Feature::EarlinessWeights,
        Feature::Resources,
    ],
    objectives: &[
        Objective::Completion,
        Objective::Flow,
        Objective::Tardiness,
        Objective::EarlinessTardiness,
        Objective::Makespan,
    ],
};

/// A format that instances are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Csv,
    Json,
    Ron,
    Dot,
}

impl FromStr for Target {
    type Err = String;

    fn from_str(text: &str) -> Result<Target, String> {
        match text.to_lowercase().as_str() {
            "csv" => Ok(Target::Csv),
            "json" => Ok(Target::Json),
            "ron" => Ok(Target::Ron),
            "dot" | "gv" => Ok(Target::Dot),
            _ => Err(format!("{} cannot be written; csv, json, ron and dot can", quote(text))),
        }
    }
}

impl Target {
    pub const NAMES: [&str; 4] = ["csv", "json", "ron", "dot"];

    /// The format that a file's extension names.
    pub fn of(path: &Path) -> Option<Target> {
        path.extension()?.to_str()?.parse().ok()
    }

    pub fn write(self, instance: &Instance) -> Result<String, String> {
        let name = Target::NAMES[self as usize].to_uppercase();
        SUPPORT.check(instance).map_err(|why| format!("{name} cannot be written: {why}"))?;
        match self {
            Target::Csv => Ok(table_csv(instance)),
            Target::Json => Ok(instance_json(instance)),
            Target::Ron => instance_ron(instance).map_err(|error| error.to_string()),
            Target::Dot => Ok(instance_dot(instance)),
        }
    }

    /// What of the instance this format cannot hold, each as a note.
    pub fn losses(self, instance: &Instance) -> Vec<String> {
        let (name, jobs) = (Target::NAMES[self as usize].to_uppercase(), instance.jobs());
        let mut losses = Vec::new();
        if self != Target::Ron && !instance.resources().is_empty() {
            losses.push(format!("{name} cannot hold the resources, which are left out; RON can"));
        }
        let implied = Objective::implied_by(jobs, &[]);
        let objective = instance.objective();
        if self == Target::Csv && objective != implied {
            losses.push(format!(
                "CSV cannot hold the objective: read it with --objective {objective}, or it is {implied}"
            ));
        }
        if self == Target::Csv && jobs.iter().any(|job| job.id.contains('\0')) {
            losses.push("CSV cannot hold the character NUL, which an id has; JSON can".into());
        }
        losses
    }
}

/// A heading, whether the column is needed, and each job's cell.
type Column<'a> = (&'a str, bool, &'a dyn Fn(JobId) -> String);

/// The job table, with the columns that hold data. A table has no place for resources.
pub fn table_csv(instance: &Instance) -> String {
    let (jobs, units, order) = (instance.jobs(), instance.units(), instance.precedence());
    let any = |has: fn(&Job) -> bool| jobs.iter().any(has);
    let spaces = any(|job| job.id.contains(' '));
    let list = |job| write_list(order.predecessors(job).map(|j| jobs[j].id.as_str()), spaces);
    let columns: [Column; _] = [
        ("job", true, &|j| guard_id(&jobs[j].id)),
        ("p", true, &|j| units.time(jobs[j].length)),
        ("w", true, &|j| units.weight(jobs[j].weight)),
        ("r", instance.has_release_dates(), &|j| units.time(jobs[j].release)),
        ("d", any(|j| j.due.is_some()), &|j| jobs[j].due.map_or(String::new(), |d| units.time(d))),
        ("e", any(|j| j.earliness > 0), &|j| units.weight(jobs[j].earliness)),
        ("predecessors", order.arc_count() > 0, &list),
    ];
    let columns = || columns.iter().filter(|(_, shown, _)| *shown);
    let mut text = csv_row(columns().map(|(name, ..)| name.to_string()));
    text.extend((0..jobs.len()).map(|job| csv_row(columns().map(|(.., cell)| cell(job)))));
    text
}

/// A stand-alone RON file, one job or arc a line.
pub fn instance_ron(instance: &Instance) -> Result<String, ron::Error> {
    let layout = PrettyConfig::new().depth_limit(2).new_line("\n");
    Ok(format!("Instance{}\n", ron::ser::to_string_pretty(&Record::of(instance), layout)?))
}

/// A job's numbers under their keys, without the dates and earliness weights that it does not have.
fn numbers(instance: &Instance, job: &Job) -> impl Iterator<Item = (&'static str, String)> {
    let units = instance.units();
    let numbers = [
        ("p", Some(units.time(job.length))),
        ("w", Some(units.weight(job.weight))),
        ("r", (job.release > 0).then(|| units.time(job.release))),
        ("d", job.due.map(|due| units.time(due))),
        ("e", (job.earliness > 0).then(|| units.weight(job.earliness))),
    ];
    numbers.into_iter().filter_map(|(key, number)| Some((key, number?)))
}

/// One job a line.
fn instance_json(instance: &Instance) -> String {
    let (jobs, string) = (instance.jobs(), |text: &str| serde_json::Value::from(text).to_string());
    let lines = jobs.iter().enumerate().map(|(place, job)| {
        let mut line = format!("    {{\"job\": {}", string(&job.id));
        line.extend(numbers(instance, job).map(|(key, number)| format!(", \"{key}\": {number}")));
        let before = instance.precedence().predecessors(place).map(|j| string(&jobs[j].id));
        if before.len() > 0 {
            line += &format!(", \"predecessors\": [{}]", before.collect::<Vec<_>>().join(", "));
        }
        line + "}"
    });
    format!(
        "{{\n  \"name\": {},\n  \"objective\": \"{}\",\n  \"jobs\": [\n{}\n  ]\n}}\n",
        string(instance.name()),
        instance.objective(),
        lines.collect::<Vec<_>>().join(",\n")
    )
}

/// A graph for Graphviz to draw, which also reads back as the instance.
fn instance_dot(instance: &Instance) -> String {
    let (name, objective) = (escape(instance.name()), instance.objective());
    let mut text = format!("digraph \"{name}\" {{\n  objective=\"{objective}\"\n");
    text += "  rankdir=LR\n  node [shape=box, style=rounded]\n";
    let ids: Vec<_> = instance.jobs().iter().map(|job| escape(&job.id)).collect();
    for (place, job) in instance.jobs().iter().enumerate() {
        let values: Vec<_> = numbers(instance, job).map(|(key, n)| format!("{key}={n}")).collect();
        let label = format!("{}\\n{}", escape(&instance.label(place)), values.join(" "));
        text += &format!("  \"{}\" [{}, label=\"{label}\"]\n", ids[place], values.join(", "));
    }
    let arcs = instance.precedence().arcs();
    text.extend(
        arcs.map(|(before, after)| format!("  \"{}\" -> \"{}\"\n", ids[before], ids[after])),
    );
    text + "}\n"
}

/// Also quotes the separators of other locales, so that no spreadsheet begins a cell inside a name.
pub fn csv_row(cells: impl IntoIterator<Item = String>) -> String {
    let quoted = cells.into_iter().map(|cell| {
        let plain = !cell.contains([',', ';', '\t', '"', '\n', '\r']) && cell.trim() == cell;
        if plain { cell } else { format!("\"{}\"", cell.replace('"', "\"\"")) }
    });
    quoted.collect::<Vec<_>>().join(",") + "\n"
}
