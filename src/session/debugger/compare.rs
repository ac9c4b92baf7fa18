//! Two runs side by side, and the first step at which they part.

use std::sync::Arc;
use std::time::Instant;

use super::foreign;
use super::trace::{ROUNDING, Trace};
use crate::formats;
use crate::model::{Units, Value, printable};
use crate::numeric::Cancel;
use crate::session::run::history::Point;
use crate::session::run::{Goal, Provenance, Run};
use crate::session::session::Session;
use crate::session::storage::{files, format};

/// A history, and how to read it.
#[derive(Clone, Copy)]
struct Side<'a> {
    name: &'a str,
    units: Units,
    /// Whether it is another program's, which has no words and may have rounded.
    foreign: bool,
}

impl Session {
    /// Compares the current run with the one before it, with the run of this number, or with a
    /// file: a session, or a history of bounds. A file is added to the chart. Runs are replayed step
    /// by step until `deadline`; past it, only their samples are compared.
    pub fn compare(&mut self, with: Option<&str>, deadline: Instant) -> Result<String, String> {
        self.stop();
        let other = match with.map(|text| (text, text.parse::<usize>())) {
            None => self.current.checked_sub(1).unwrap_or(1),
            Some((_, Ok(number))) => number.wrapping_sub(1),
            Some((name, Err(_))) => {
                let bytes = files::read_file(name)?;
                if !formats::is_session(&bytes) {
                    return self.compare_with_trace(name, &bytes, deadline);
                }
                self.import(name, format::load(name, &bytes)?)?
            }
        };
        let other = self.runs.get(other).filter(|_| other != self.current).ok_or(
            "there is no such other run; give a run's number, a session, or a CSV of bounds",
        )?;
        Ok(compare_runs(self.run(), other, deadline))
    }

    /// Adds the current run of another session, and returns its place.
    fn import(&mut self, name: &str, mut other: Session) -> Result<usize, String> {
        let mut run = other.runs.swap_remove(other.current);
        let name = file_name(name);
        run.version = Some(name.clone());
        if run.setup.instance == self.instance {
            run.setup.instance = Arc::clone(&self.instance);
        }
        self.undoable(format!("comparing with {name}"), |session| {
            session.runs.push(run);
            Ok(session.runs.len() - 1)
        })
    }

    fn compare_with_trace(
        &mut self,
        name: &str,
        bytes: &[u8],
        deadline: Instant,
    ) -> Result<String, String> {
        let points = foreign::history(name, bytes)?;
        let trace =
            Trace::thinned(file_name(name), &points, self.first_conflict(&points), &self.instance);
        let (run, label) = (self.run(), self.run().label());
        let ours = Side { name: &label, units: self.instance.units(), foreign: false };
        let theirs = Side { name: &trace.name, units: Units::default(), foreign: true };
        let mut replay = Some(run.fork());
        let mut compared = 0;
        let mut reached = points.iter().take_while(|p| p.step <= run.history.furthest());
        let parted = reached.find_map(|point| {
            let own = point_at(run, &mut replay, point.step, deadline)?;
            compared += 1;
            difference([(ours, &own), (theirs, point)])
        });
        let name = &trace.name;
        let message = parted.unwrap_or_else(|| match compared {
            0 => format!("{name} is on the chart; this run has not reached any of its steps"),
            1 => format!("{name} is on the chart, and agrees at the one step compared"),
            _ => format!("{name} is on the chart, and agrees at all {compared} steps compared"),
        });
        let lines = match self.conflict_of(&trace) {
            Some(conflict) => {
                vec![format!("{name} is on the chart, and cannot be right: {conflict}")]
            }
            None => [message].into_iter().chain(self.standing_of(&trace)).collect(),
        };
        self.undoable(format!("comparing with {name}"), |session| {
            session.traces.retain(|other| other.name != trace.name);
            session.traces.push(trace);
            Ok(lines.join("\n"))
        })
    }
}

pub fn file_name(path: &str) -> String {
    printable(&std::path::Path::new(path).file_name().unwrap_or_default().to_string_lossy())
}

/// A step of a run: as it was recorded, or else by replay while there is time.
fn point_at(run: &Run, replay: &mut Option<Run>, step: u64, deadline: Instant) -> Option<Point> {
    let points = run.history.points();
    if let Ok(place) = points.binary_search_by_key(&step, |point| point.step) {
        return Some(points[place].clone());
    }
    let is_late = || Instant::now() >= deadline;
    // A run from a file may have been made by a release that steps differently.
    replay.take_if(|replay| {
        replay.provenance == Provenance::Recorded
            && replay.restore(None, Cancel::new(&is_late)).is_err()
    });
    let replay = replay.as_mut().filter(|_| !is_late())?;
    replay.records = false;
    replay.pursue(Goal::Step(step), None, Cancel::new(&is_late)).ok()?;
    replay.look();
    let (bounds, headline) = (&replay.mark.bounds, replay.state()?.explain().headline);
    Some(Point { step, seconds: 0.0, lower: bounds.lower, upper: replay.upper(), headline })
}

fn compare_runs(one: &Run, other: &Run, deadline: Instant) -> String {
    let (runs, names) = ([one, other], [one.label(), other.label()]);
    let side =
        |k: usize| Side { name: &names[k], units: runs[k].setup.instance.units(), foreign: false };
    let mut replays = runs.map(|run| Some(run.fork()));
    let [own_end, other_end] = runs.map(|run| run.history.furthest());
    let (last, mut step, mut cleared) = (own_end.min(other_end), Some(0), 0);
    while let Some(at) = step.filter(|&at| at <= last) {
        let Some([a, b]) = (|| {
            let own = point_at(one, &mut replays[0], at, deadline)?;
            Some([own, point_at(other, &mut replays[1], at, deadline)?])
        })() else {
            let samples = one.history.points().iter().map(|point| point.step);
            step = samples.filter(|&sample| sample > at).find(|&sample| other.history.has(sample));
            continue;
        };
        if let Some(text) = difference([(side(0), &a), (side(1), &b)]) {
            let doubt = format!("\nFrom step {cleared} on, only samples were compared.");
            return text + if cleared < at { &doubt } else { "" };
        }
        cleared += u64::from(cleared == at);
        step = at.checked_add(1);
    }
    let how = if cleared > last { "agree" } else { "agree in their samples" };
    let rest = match own_end.cmp(&other_end) {
        std::cmp::Ordering::Equal => String::new(),
        order => format!(", and only {} has gone further", names[usize::from(order.is_lt())]),
    };
    format!("{} and {} {how} up to step {last}{rest}", names[0], names[1])
}

/// The words for two points of one step, if they differ.
fn difference(pair: [(Side, &Point); 2]) -> Option<String> {
    let [(a, p), (b, q)] = pair;
    let same = |x: Option<Value>, y: Option<Value>| match (x, y) {
        (Some(x), Some(y)) if b.foreign => {
            (a.units.cost_f64(x) - y.to_f64()).abs() <= ROUNDING * y.to_f64().abs()
        }
        (_, None) if b.foreign => true,
        _ => x.map(|x| a.units.cost_exact(x)) == y.map(|y| b.units.cost_exact(y)),
    };
    if same(p.lower, q.lower) && same(p.upper, q.upper) && (b.foreign || p.headline == q.headline) {
        return None;
    }
    let lines = pair.map(|(side, point)| {
        let [lower, upper] = [point.lower, point.upper]
            .map(|value| value.map_or("none".into(), |value| side.units.cost_brief(value)));
        format!("{}: lower {lower}, upper {upper}. {}", side.name, point.headline)
    });
    Some(format!("They first differ at step {}.\n{}\n{}", p.step, lines[0], lines[1].trim_end()))
}
