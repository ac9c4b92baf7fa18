//! One instance under a time limit: its bounds, and why they did or did not meet.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::line::Finding;
use super::plan::Task;
use crate::formats::{Loaded, ReadOptions};
use crate::methods::shapes::{Block, Quantity, Shapes};
use crate::methods::{self, words};
use crate::model::{Feature, Instance, Job, Value, printable};
use crate::session::parse_instance;
use crate::session::{
    Command, Frame, Limit, MethodChoice, Report, Settings, Status, Workspace, read_input,
};

/// What every instance of a triage gets.
#[derive(Clone)]
pub struct Terms {
    pub read: ReadOptions,
    pub settings: Settings,
    /// The method to run in place of the strongest.
    pub method: Option<String>,
    /// For solving, after the file has been read.
    pub time_limit: Duration,
}

impl Terms {
    pub const TIME_LIMIT: Duration = Duration::from_secs(1);
}

pub fn examine(task: &Task, terms: &Terms, stop: &Arc<AtomicBool>) -> Result<Finding, String> {
    let read = || read_input(&task.file).map(|(bytes, _)| Arc::new(bytes));
    let options = ReadOptions { pick: task.pick, ..terms.read.clone() };
    let Loaded { instance, mut notes, .. } =
        parse_instance(&task.file, &task.content.clone().unwrap_or_else(read)?, &options)?;
    let started = Instant::now();
    let limit = Limit { deadline: started.checked_add(terms.time_limit), interrupt: stop.clone() };
    let solver = methods::solver(&instance).name;
    let method = MethodChoice::named(terms.method.as_deref().unwrap_or(solver));
    let settings = Settings { records: false, interactive: false, ..terms.settings.clone() };
    let named = |error| format!("{}: {error}", printable(&task.file));
    let mut workspace = Workspace::start(instance, Some(&method), settings).map_err(named)?;
    workspace.apply(Command::Run).map_err(named)?;
    workspace.settle(&limit, None);
    let (report, seconds) = (workspace.brief_report(), started.elapsed().as_secs_f64());
    let Frame { shapes, place, .. } = workspace.frame();
    notes.extend(text(&shapes, "no_network").map(|why| format!("there is no network: {why}")));
    let instance = &report.instance;
    let sizes = shapes.blocks.iter().map(|block| block.jobs.len());
    let has_begun = report.steps > 0 || report.status != Status::Limit;
    let whole = (has_begun && report.method == solver).then(|| (1, instance.jobs().len()));
    Ok(Finding {
        name: instance.name().into(),
        problem: instance.problem().to_string(),
        objective: instance.objective(),
        jobs: instance.jobs().len(),
        arcs: instance.precedence().arc_count(),
        structure: structure(instance, &shapes),
        blocks: sizes.max().map(|largest| (shapes.blocks.len(), largest)).or(whole),
        verdict: verdict(&report, &shapes, &place),
        method: report.method,
        status: report.status,
        steps: report.steps,
        seconds,
        units: instance.units(),
        lower: report.lower,
        upper: report.upper,
        notes,
    })
}

fn text<'a>(shapes: &'a Shapes, name: &str) -> Option<&'a str> {
    shapes.figures.iter().find_map(|figure| match &figure.value {
        Quantity::Text(text) if figure.name == name => Some(text.as_str()),
        _ => None,
    })
}

/// The special cases that the literature treats apart.
fn structure(instance: &Instance, shapes: &Shapes) -> String {
    let (jobs, order) = (instance.jobs(), instance.precedence());
    let joins = (0..jobs.len()).any(|job| order.incoming(job).len() > 1);
    let forks = (0..jobs.len()).any(|job| order.outgoing(job).len() > 1);
    let arcs = match (joins, forks) {
        _ if order.arc_count() == 0 => None,
        (false, false) => Some("chains"),
        (false, true) => Some("out-trees"),
        (true, false) => Some("in-trees"),
        (true, true) => text(shapes, "structure").filter(|&name| name != "general"),
    };
    let equal = |key: fn(&Job) -> Option<i64>| {
        jobs.len() > 1 && jobs.iter().all(|job| key(job).is_some() && key(job) == key(&jobs[0]))
    };
    let dated = instance.problem().has(Feature::DueDates);
    let kinds = [
        arcs,
        equal(|job| Some(job.length)).then_some("equal lengths"),
        (!instance.is_project() && equal(|j| Some(j.weight))).then_some("equal weights"),
        (dated && equal(|job| job.due)).then_some("common due date"),
    ];
    let kinds: Vec<_> = kinds.into_iter().flatten().collect();
    if kinds.is_empty() { "general".into() } else { kinds.join(", ") }
}

fn verdict(report: &Report, shapes: &Shapes, place: &str) -> String {
    let too_large = shapes.figures.iter().any(|figure| figure.name == "pieces_too_large");
    match (report.status, text(shapes, "no_network"), gap_holders(&shapes.blocks)) {
        (Status::Optimal, ..) => "solved".into(),
        (Status::Contradiction, ..) => "CONTRADICTION: the lower bound is above the upper".into(),
        (Status::Limit, ..) if report.steps == 0 => "too large to start on in this time".into(),
        _ if shapes.is_horizon_too_long => "horizon too long for the time-indexed network".into(),
        (_, Some(why), _) => format!("no time-indexed network: {why}"),
        (_, _, Some(holders)) if too_large => {
            format!("{holders}; --memory-limit rules out the ordering LP")
        }
        (_, _, Some(holders)) => holders,
        (Status::Finished, ..) if report.lower.is_none() => {
            format!("{} gives no lower bound", report.method)
        }
        (Status::Finished, ..) => format!("{} ends with a gap ({place})", report.method),
        _ if report.upper.is_none() => format!("no schedule in this time ({place})"),
        _ => format!("time ran out with a gap ({place})"),
    }
}

/// Where the gap is, if the blocks have bounds of their own.
fn gap_holders(blocks: &[Block]) -> Option<String> {
    let gap =
        |block: &Block| Some((block.upper? - Value::from(block.lower?.ceil()), block.jobs.len()));
    let gaps: Vec<_> = blocks.iter().filter_map(gap).filter(|gap| gap.0 > Value::ZERO).collect();
    let &(most, jobs) = gaps.iter().max()?;
    let share = most.to_f64() / gaps.iter().map(|gap| gap.0).sum::<Value>().to_f64();
    let (jobs, percent) = (words::count(jobs, "job"), (100.0 * share).floor());
    Some(match gaps.len() {
        1 => format!("one block of {jobs} holds all of the gap"),
        _ if share >= 0.5 => format!("one block of {jobs} holds {percent}% of the gap"),
        open => format!("{open} blocks share the gap; one of {jobs} holds {percent}%"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_verdict_names_the_block_that_holds_the_gap() {
        let block = |&(jobs, gap): &(usize, i128)| Block {
            jobs: vec![0; jobs],
            ratio: 1.0,
            settled: true,
            lower: Some(100.into()),
            upper: Some((100 + gap).into()),
        };
        let cases: [(&[_], _); _] = [
            (&[(9, 0)], None),
            (&[(9, 0), (4, 3)], Some("one block of 4 jobs holds all of the gap")),
            (&[(740, 96), (900, 4)], Some("one block of 740 jobs holds 96% of the gap")),
            (&[(5, 3), (6, 4), (7, 3)], Some("3 blocks share the gap; one of 6 jobs holds 40%")),
        ];
        for (blocks, expected) in cases {
            assert_eq!(gap_holders(&Vec::from_iter(blocks.iter().map(block))).as_deref(), expected);
        }
    }
}
