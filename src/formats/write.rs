//! Instances and schedules as text.

use std::path::Path;
use std::str::FromStr;

use ron::ser::PrettyConfig;

use super::dates::calendar_texts;
use super::dot::escape;
use super::error::quote;
use super::native::Record;
use super::table::{Field, ONE_JOB_A_ROW, Source, guard_id, has_sum_word, write_list};
use super::{ReadOptions, Reading};
use crate::model::{Instance, Job, JobField, Objective, Support};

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
        Support::GENERAL
            .check(instance)
            .map_err(|why| format!("{name} cannot be written: {why}"))?;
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
        if let Some((start, unit)) =
            instance.calendar().and_then(calendar_texts).filter(|_| self == Target::Dot)
        {
            losses.push(format!(
                "DOT cannot hold the calendar: read it with --start '{start}' --unit {unit}"
            ));
        }
        losses
    }
}

/// The job table, with the columns that hold data. A table has no place for resources.
pub fn table_csv(instance: &Instance) -> String {
    let (jobs, order) = (instance.jobs(), instance.precedence());
    let fields: Vec<_> = instance.fields().collect();
    let has_arcs = order.arc_count() > 0;
    let spaces = jobs.iter().any(|job| job.id.contains(' '));
    let symbols = fields.iter().map(|field| field.spec().symbol);
    let has_costs = jobs.iter().any(|job| job.cost.is_some());
    let others = has_costs.then_some("cost").into_iter().chain(has_arcs.then_some("predecessors"));
    let mut text =
        instance.stated_machines().map_or(String::new(), |m| format!("# machines: {m}\n"));
    if let Some((start, unit)) = instance.calendar().and_then(calendar_texts) {
        text += &format!("# start: {start}\n# unit: {unit}\n");
    }
    text += &csv_row(["job"].into_iter().chain(symbols).chain(others).map(String::from));
    text.extend((0..jobs.len()).map(|job| {
        let numbers =
            fields.iter().map(|&field| instance.field_text(job, field).unwrap_or_default());
        let before = order.predecessors(job).map(|before| jobs[before].id.as_str());
        let list = has_arcs.then(|| write_list(before, spaces));
        let cost = has_costs.then(|| points(instance, &jobs[job]).unwrap_or_default());
        csv_row([guard_id(&jobs[job].id)].into_iter().chain(numbers).chain(cost).chain(list))
    }));
    if is_open_to_doubt(instance, &text) {
        text.insert_str(0, &format!("{ONE_JOB_A_ROW}\n"));
    }
    text
}

/// Whether a table's ids make it look as if it lay on its side, or had summary rows.
fn is_open_to_doubt(instance: &Instance, table: &str) -> bool {
    let jobs = instance.jobs();
    let is_heading = |job: &Job| {
        Field::named(&job.id).or_else(|| Field::guessed(&job.id)) == Some(Field::LENGTH)
    };
    let may_be = jobs.iter().take(100).any(is_heading)
        || jobs.iter().any(|job| job.id.contains(['.', ',', '．']) || has_sum_word(&job.id));
    let options = ReadOptions::default();
    let read = || Source::of(table).read(None, &mut Reading::new(String::new(), &options));
    may_be
        && !read().is_ok_and(|read| {
            read.jobs().iter().map(|job| &job.id).eq(jobs.iter().map(|job| &job.id))
        })
}

/// A stand-alone RON file, one job or arc a line.
pub fn instance_ron(instance: &Instance) -> Result<String, ron::Error> {
    let layout = PrettyConfig::new().depth_limit(2).new_line("\n");
    Ok(format!("Instance{}\n", ron::ser::to_string_pretty(&Record::of(instance), layout)?))
}

/// A job's numbers under their keys, without those that go without saying.
fn numbers(instance: &Instance, job: &Job) -> impl Iterator<Item = (&'static str, String)> {
    JobField::ALL.into_iter().filter_map(move |field| {
        let spec = field.spec();
        Some((spec.symbol, instance.units().text(spec.unit, field.given(job)?)))
    })
}

fn points(instance: &Instance, job: &Job) -> Option<String> {
    Some(job.cost.as_ref()?.text(instance.units()))
}

/// One job a line.
fn instance_json(instance: &Instance) -> String {
    let (jobs, string) = (instance.jobs(), |text: &str| serde_json::Value::from(text).to_string());
    let lines = jobs.iter().enumerate().map(|(place, job)| {
        let mut line = format!("    {{\"job\": {}", string(&job.id));
        line.extend(numbers(instance, job).map(|(key, number)| format!(", \"{key}\": {number}")));
        if let Some(points) = &job.cost {
            let pairs =
                points.texts(instance.units()).map(|(time, cost)| format!("[{time}, {cost}]"));
            line += &format!(", \"cost\": [{}]", pairs.collect::<Vec<_>>().join(", "));
        }
        let before = instance.precedence().predecessors(place).map(|j| string(&jobs[j].id));
        if before.len() > 0 {
            line += &format!(", \"predecessors\": [{}]", before.collect::<Vec<_>>().join(", "));
        }
        line + "}"
    });
    let mut beside =
        instance.stated_machines().map_or(String::new(), |m| format!("  \"machines\": {m},\n"));
    if let Some((start, unit)) = instance.calendar().and_then(calendar_texts) {
        beside += &format!("  \"start\": \"{start}\",\n  \"unit\": \"{unit}\",\n");
    }
    format!(
        "{{\n  \"name\": {},\n  \"objective\": \"{}\",\n{beside}  \"jobs\": [\n{}\n  ]\n}}\n",
        string(instance.name()),
        instance.objective(),
        lines.collect::<Vec<_>>().join(",\n")
    )
}

/// A graph for Graphviz to draw, which also reads back as the instance.
fn instance_dot(instance: &Instance) -> String {
    let (name, objective) = (escape(instance.name()), instance.objective());
    let mut text = format!("digraph \"{name}\" {{\n  objective=\"{objective}\"\n");
    text.extend(instance.stated_machines().map(|machines| format!("  machines={machines}\n")));
    text += "  rankdir=LR\n  node [shape=box, style=rounded]\n";
    let ids: Vec<_> = instance.jobs().iter().map(|job| escape(&job.id)).collect();
    for (place, job) in instance.jobs().iter().enumerate() {
        let mut values: Vec<_> =
            numbers(instance, job).map(|(key, n)| format!("{key}={n}")).collect();
        let label = format!("{}\\n{}", escape(&instance.label(place)), values.join(" "));
        values.extend(points(instance, job).map(|points| format!("cost=\"{points}\"")));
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
