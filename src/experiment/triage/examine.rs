//! One run under a time limit, from its file to its row.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::own;
use super::plan::Task;
use super::terms::{Entrant, Run, Terms};
use super::verdict::{structure, verdict};
use crate::experiment::rows::{Key, Row};
use crate::formats::Loaded;
use crate::methods;
use crate::methods::shapes::Obstacle;
use crate::model::{Instance, Units, Value, printable};
use crate::session::{Command, Limit, MethodChoice, Report, Settings, Status, Workspace, gap};

/// The bounds of a run are first noted after this long, and then whenever its time has doubled.
const FIRST_LOOK: Duration = Duration::from_millis(4);

/// `starting` is called when a built-in method starts, with the row so far.
pub fn examine(
    task: &Task,
    terms: &Terms,
    run: Run,
    stop: &Arc<AtomicBool>,
    starting: &dyn Fn(&Row),
) -> Row {
    let mut row = terms.blank_row(task, run);
    let outcome = task.load(&terms.read).and_then(|loaded| {
        describe(&mut row, &loaded.instance);
        let solved = match &terms.contenders[run.contender].entrant {
            Entrant::Method(choice) => {
                starting(&row);
                let settings = Settings {
                    seed: run.seed,
                    records: false,
                    interactive: false,
                    ..terms.settings.clone()
                };
                solve(&mut row, loaded, choice, settings, terms, stop)
            }
            // A program can be ended, so it needs no watch.
            Entrant::Solver(solver) => own::solve(&mut row, loaded, solver, terms.time_limit, stop),
        };
        solved.map_err(|why| format!("{}: {why}", printable(&task.file)))
    });
    row.set_optional(Key::Error, outcome.err());
    row
}

fn describe(row: &mut Row, instance: &Instance) {
    let jobs = instance.jobs().len();
    let arcs = instance.precedence().arc_count();
    row.set(Key::Instance, instance.name());
    row.set(Key::Problem, instance.problem());
    row.set(Key::Objective, instance.objective().name());
    row.set(Key::Jobs, jobs);
    row.set(Key::Arcs, arcs);
    row.set_share(Key::Density, Some(arcs as f64 / (jobs * (jobs - 1) / 2).max(1) as f64));
}

fn solve(
    row: &mut Row,
    loaded: Loaded,
    choice: &MethodChoice,
    settings: Settings,
    terms: &Terms,
    stop: &Arc<AtomicBool>,
) -> Result<(), String> {
    let Loaded { instance, mut notes, .. } = loaded;
    let started = Instant::now();
    let limit = Limit { deadline: started.checked_add(terms.time_limit), interrupt: stop.clone() };
    let mut workspace = Workspace::start(instance, Some(choice), settings)?;
    workspace.apply(Command::Run)?;
    let mut progress = Progress::default();
    let mut look = |report: &Report| {
        progress.note(started.elapsed(), [report.lower, report.upper], report.instance.units())
    };
    workspace.settle_looking(&limit, &|| started.elapsed().max(FIRST_LOOK), Some(&mut look));
    let report = workspace.brief_report();
    let time = started.elapsed();

    let (shapes, place) = workspace.shapes_and_place();
    if let Some(Obstacle::LongHorizon(why) | Obstacle::NoNetwork(why)) = &shapes.obstacle {
        notes.push(format!("there is no network: {why}"));
    }
    let instance = &report.instance;
    let largest = shapes.blocks.iter().map(|block| block.jobs.len()).max();
    let has_begun = report.steps > 0 || report.status != Status::Limit;
    let whole = (has_begun && report.method == methods::SOLVER).then(|| (1, instance.jobs().len()));
    let blocks = largest.map(|largest| (shapes.blocks.len(), largest)).or(whole);
    row.set(Key::Structure, structure(instance, &shapes));
    row.set_optional(Key::BlockCount, blocks.map(|blocks| blocks.0));
    row.set_optional(Key::LargestBlock, blocks.map(|blocks| blocks.1));
    row.set(Key::Status, report.status.name());
    row.set(Key::Steps, report.steps);
    row.set(Key::Verdict, verdict(&report, &choice.name, &shapes, &place));
    row.set(Key::Revision, report.revision);
    set_result(row, time, [report.lower, report.upper], instance.units(), progress, notes);
    if terms.figures {
        row.set(Key::Figures, figures(Report { figures: shapes.figures, ..report }));
    }
    Ok(())
}

/// The method's figures, and the bounds of its ladder as `α_points.upper` and so on.
fn figures(report: Report) -> String {
    let own = report.figures_json();
    let mut members = Vec::from_iter(
        own.get(1..own.len() - 1).filter(|inside| !inside.is_empty()).map(String::from),
    );
    for rung in &report.rungs {
        let name = rung.name.replace(|c: char| !c.is_alphanumeric(), "_");
        for (side, cost) in [("lower", rung.lower), ("upper", rung.upper)] {
            members.extend(
                cost.map(|cost| {
                    format!("\"{name}.{side}\":{}", report.instance.units().cost(cost))
                }),
            );
        }
    }
    format!("{{{}}}", members.join(","))
}

pub(super) fn set_result(
    row: &mut Row,
    time: Duration,
    [lower, upper]: [Option<Value>; 2],
    units: Units,
    progress: Progress,
    notes: Vec<String>,
) {
    row.set(Key::Seconds, format_args!("{:.6}", time.as_secs_f64()));
    row.set_optional(Key::Lower, lower.map(|cost| units.cost(cost)));
    row.set_optional(Key::Upper, upper.map(|cost| units.cost(cost)));
    row.set_share(Key::Gap, gap(lower, upper));
    if !progress.points.is_empty() {
        row.set(Key::Progress, format_args!("[{}]", progress.points.join(",")));
    }
    if !notes.is_empty() {
        row.set(Key::Notes, serde_json::Value::from(notes));
    }
}

/// The bounds of a run on its way, each time that they were seen to have changed.
#[derive(Default)]
pub(super) struct Progress {
    /// `[seconds, lower, upper]` in JSON.
    points: Vec<String>,
    last: [Option<Value>; 2],
}

impl Progress {
    pub fn note(&mut self, elapsed: Duration, bounds: [Option<Value>; 2], units: Units) {
        if bounds != self.last {
            let [lower, upper] =
                bounds.map(|cost| cost.map_or("null".into(), |cost| units.cost(cost)));
            self.points.push(format!("[{:.4},{lower},{upper}]", elapsed.as_secs_f64()));
            self.last = bounds;
        }
    }
}
