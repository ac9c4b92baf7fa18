//! The views' tables as CSV.

use crate::formats::{csv_row, guard_id, plan_csv, schedule_csv, write_list};
use crate::methods::gap::Gap;
use crate::methods::shapes::Shapes;
use crate::model::{Instance, Job, JobField, JobId, Units, Value};
use crate::session::{Point, RunView, Snapshot};

fn table(header: &str, rows: impl Iterator<Item = Vec<String>>) -> String {
    std::iter::once(format!("{header}\n")).chain(rows.map(csv_row)).collect()
}

pub fn gap(instance: &Instance, gap: &Gap) -> String {
    let rows = gap.parts.iter().map(|share| {
        vec![share.place.label(instance), instance.units().cost(share.amount), share.why.clone()]
    });
    table("where,amount,why", rows)
}

pub fn write(snapshot: &Snapshot, what: &str) -> Result<String, String> {
    let (instance, shapes, run) = (&snapshot.instance, &snapshot.frame.shapes, snapshot.run());
    let text = match what {
        "jobs" => jobs(instance, shapes),
        "arcs" => arcs(instance, shapes),
        "blocks" => blocks(instance, shapes),
        "tight-sets" => tight_sets(instance, shapes),
        "search" => search(instance.units(), shapes),
        "ladder" => ladder(snapshot),
        "schedule" => snapshot.schedule().map(|s| schedule_csv(instance, s)).unwrap_or_default(),
        "plan" => snapshot.schedule().map(|s| plan_csv(instance, s)).unwrap_or_default(),
        _ => log(instance.units(), &run.history),
    };
    let has_rows = text.lines().nth(1).is_some();
    has_rows.then_some(text).ok_or_else(|| format!("{} has no {what} at this step", run.label))
}

fn cost(units: Units, value: Option<Value>) -> String {
    value.map(|value| units.cost(value)).unwrap_or_default()
}

/// Text that a spreadsheet will not take for a formula. Unlike an id, it may be empty.
fn words(text: &str) -> String {
    if text.is_empty() { String::new() } else { guard_id(text) }
}

fn float(value: Option<f64>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// Writes sets of jobs as cells that can be taken apart again, also if ids have spaces.
fn set_writer(instance: &Instance) -> impl Fn(&[JobId]) -> String {
    let jobs = instance.jobs();
    let spaces = jobs.iter().any(|job| job.id.contains(' '));
    move |set| write_list(set.iter().map(|&job| jobs[job].id.as_str()), spaces)
}

/// It can be read back as an instance.
fn jobs(instance: &Instance, shapes: &Shapes) -> String {
    let set = set_writer(instance);
    // Scripts may count on the columns up to `e`, so those are written even if they are empty.
    let is_written = |&field: &JobField| {
        field as usize <= JobField::Earliness as usize || instance.fields().any(|own| own == field)
    };
    let fields = Vec::from_iter(JobField::ALL.into_iter().filter(is_written));
    let has_points = instance.jobs().iter().any(|job| job.cost.is_some());
    let rows = instance.jobs().iter().enumerate().map(|(place, job)| {
        let numbers =
            fields.iter().map(|&field| instance.field_text(place, field).unwrap_or_default());
        let points = |job: &Job| job.cost.as_ref().map(|points| points.text(instance.units()));
        let numbers = numbers.chain(has_points.then(|| points(job).unwrap_or_default()));
        let before = set(&Vec::from_iter(instance.precedence().predecessors(place)));
        let own = shapes.columns.iter().map(|column| float(column.values[place]));
        [guard_id(&job.id)].into_iter().chain(numbers).chain([before]).chain(own).collect()
    });
    let own: String = shapes.columns.iter().map(|c| format!(",\"{}\"", c.meaning)).collect();
    let symbols =
        fields.iter().map(|field| field.spec().symbol).chain(has_points.then_some("cost"));
    let symbols = Vec::from_iter(symbols).join(",");
    table(&format!("job,{symbols},predecessors{own}"), rows)
}

fn arcs(instance: &Instance, shapes: &Shapes) -> String {
    let (values, id) =
        (shapes.arc_values.as_ref(), |job: JobId| guard_id(&instance.jobs()[job].id));
    let rows = instance.precedence().arcs().enumerate().map(|(arc, (a, b))| {
        vec![id(a), id(b), float(values.and_then(|column| column.values[arc]))]
    });
    table(&format!("before,after,{}", values.map_or("value", |column| column.name)), rows)
}

fn blocks(instance: &Instance, shapes: &Shapes) -> String {
    let set = set_writer(instance);
    let rows = shapes.blocks.iter().zip(1..).map(|(block, number): (_, usize)| {
        let [lower, upper] = [block.lower, block.upper].map(|value| cost(instance.units(), value));
        let (ratio, size) = (block.ratio.to_string(), block.jobs.len().to_string());
        vec![number.to_string(), ratio, size, lower, upper, set(&block.jobs)]
    });
    table("block,ratio,size,lower,upper,jobs", rows)
}

fn tight_sets(instance: &Instance, shapes: &Shapes) -> String {
    let set = set_writer(instance);
    let rows = shapes.tight_sets.iter().map(|tight| {
        let numbers = [tight.left, tight.right, tight.dual].map(|number| number.to_string());
        numbers.into_iter().chain([set(&tight.added)]).collect()
    });
    table("left,right,dual,added", rows)
}

fn search(units: Units, shapes: &Shapes) -> String {
    let rows = shapes.search.iter().map(|node| {
        let [lower, upper] = [node.lower, node.upper].map(|value| cost(units, value));
        vec![node.depth.to_string(), words(&node.label), lower, upper, words(&node.verdict)]
    });
    table("depth,node,lower,upper,verdict", rows)
}

fn log(units: Units, history: &[Point]) -> String {
    let rows = history.iter().map(|point| {
        let [lower, upper] = [point.lower, point.upper].map(|value| cost(units, value));
        let seconds = format!("{:.6}", point.seconds);
        vec![point.step.to_string(), seconds, lower, upper, words(&point.headline)]
    });
    table("step,seconds,lower,upper,headline", rows)
}

/// The bounds of every run, each after those of its stages, and then those that the user gave.
fn ladder(snapshot: &Snapshot) -> String {
    let row = |run: &str, stage: &str, units, bounds: [Option<Value>; 2]| {
        let [lower, upper] = bounds.map(|value| cost(units, value));
        vec![words(run), words(stage), lower, upper]
    };
    let mut rows = Vec::new();
    for RunView { label, instance, mark, status, .. } in &snapshot.runs {
        let stages = mark.rungs.iter();
        rows.extend(stages.map(|s| row(label, &s.name, instance.units(), [s.lower, s.upper])));
        let mut own = row(label, "", instance.units(), [mark.bounds.lower, mark.bounds.upper()]);
        own.extend([
            status.name().into(),
            mark.position.to_string(),
            format!("{:.6}", mark.seconds),
        ]);
        rows.push(own);
    }
    let units = snapshot.instance.units();
    let order = snapshot.order.iter().map(|order| [None, Some(order.0.cost().into())]);
    rows.extend(order.map(|bounds| row("your order", "", units, bounds)));
    rows.extend(snapshot.traces.iter().map(|t| row(&t.name, "", units, t.bounds(units))));
    rows.iter_mut().for_each(|row| row.resize(7, String::new()));
    table("run,stage,lower,upper,status,steps,seconds", rows.into_iter())
}
