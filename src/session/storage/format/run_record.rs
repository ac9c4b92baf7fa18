//! A run as it is stored.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::solver_record::SolverRecord;
use crate::methods::shapes::Rung;
use crate::methods::{self, Bounds, Descriptor, Edit, Options, Setup, own};
use crate::model::{Conflict, Instance, Schedule, Units, Value, printable};
use crate::session::names::{find_arc, jobs_by_id};
use crate::session::run::history::{History, Point};
use crate::session::run::{Mark, Note, Provenance, Run, next_serial};

/// Costs are decimal text in the user's units, as no RON number holds them all.
type Cost = Option<String>;
/// Step, seconds, lower, upper, headline.
pub type PointRecord = (u64, f64, Cost, Cost, String);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RunRecord {
    /// Which of the session's other instances it is on, from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub instance: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tag: Option<String>,
    method: String,
    /// Left out for revision 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    revision: Option<u32>,
    options: BTreeMap<String, String>,
    seed: u64,
    memory_limit: u64,
    edits: Vec<EditRecord>,
    notes: Vec<(u64, String)>,
    position: u64,
    finished: bool,
    seconds: f64,
    lower: Cost,
    schedule: Option<Sequence>,
    /// The jobs that cannot all fit, if the run has proved that there is no schedule.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    conflict: Vec<String>,
    ladder: Vec<(String, Cost, Cost)>,
    history: Vec<PointRecord>,
    /// For a run of the user's solver, with all that it has printed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    solver: Option<SolverRecord>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    lines: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sequence {
    sequence: Vec<String>,
    /// In the same order. Only a schedule that its sequence does not fix has them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    starts: Vec<String>,
}

#[derive(Serialize, Deserialize)]
enum EditRecord {
    Lambda { step: u64, arc: (String, String), value: String },
    Move { step: u64, arc: (String, String) },
}

fn micros(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

fn time(seconds: f64) -> f64 {
    if (0.0..1e12).contains(&seconds) { seconds } else { 0.0 }
}

pub fn parse_cost(text: Cost, units: Units) -> Result<Option<Value>, String> {
    let parse = |text: String| {
        units.parse_cost(&text).ok_or_else(|| format!("`{}` is not a cost", printable(&text)))
    };
    text.map(parse).transpose()
}

pub fn point_records(points: &[Point], units: Units) -> Vec<PointRecord> {
    let cost = |value: Option<Value>| value.map(|value| units.cost_exact(value));
    let record =
        |p: &Point| (p.step, micros(p.seconds), cost(p.lower), cost(p.upper), p.headline.clone());
    points.iter().map(record).collect()
}

pub fn points(records: Vec<PointRecord>, units: Units) -> Result<Vec<Point>, String> {
    if !records.is_sorted_by(|a, b| a.0 < b.0) {
        return Err("the steps of a history are out of order".into());
    }
    let point = |(step, seconds, lower, upper, headline): PointRecord| {
        let (lower, upper) = (parse_cost(lower, units)?, parse_cost(upper, units)?);
        Ok(Point { step, seconds: time(seconds), lower, upper, headline: printable(&headline) })
    };
    records.into_iter().map(point).collect()
}

impl RunRecord {
    /// The oldest version of the format that holds it.
    pub fn version(&self) -> u32 {
        if self.method == own::DESCRIPTOR.name
            || self.revision.is_some()
            || !self.conflict.is_empty()
        {
            2
        } else {
            1
        }
    }

    pub fn of(run: &Run, place: Option<usize>) -> RunRecord {
        let instance = &run.setup.instance;
        let cost = |value: Option<Value>| value.map(|value| instance.units().cost_exact(value));
        let id = |job: usize| instance.jobs()[job].id.clone();
        let ends = |arc| {
            let (before, after) = instance.precedence().arc(arc);
            (id(before), id(after))
        };
        let edits = run.edits.iter().map(|&(step, edit)| match edit {
            Edit::SetMultiplier(arc, value) => {
                EditRecord::Lambda { step, arc: ends(arc), value: value.to_string() }
            }
            Edit::MoveArc(arc) => EditRecord::Move { step, arc: ends(arc) },
        });
        let mark = &run.mark;
        let (solver, lines) =
            run.transcript.as_ref().and_then(|own| SolverRecord::of(own, mark.position)).unzip();
        RunRecord {
            solver,
            lines: lines.unwrap_or_default(),
            instance: place,
            tag: run.version.clone(),
            method: run.method.name.into(),
            revision: (run.revision != 1).then_some(run.revision),
            options: run.setup.options.pairs().into_iter().collect(),
            seed: run.setup.seed,
            memory_limit: run.setup.memory_limit,
            edits: edits.collect(),
            notes: run.notes.iter().map(|note| (note.step, note.text.clone())).collect(),
            position: mark.position,
            finished: mark.finished,
            seconds: micros(mark.seconds),
            lower: cost(mark.bounds.lower),
            schedule: mark
                .bounds
                .schedule
                .as_ref()
                .map(|schedule| Sequence::of(schedule, instance)),
            conflict: mark.conflict.iter().flat_map(|set| &set.jobs).map(|&job| id(job)).collect(),
            ladder: mark
                .rungs
                .iter()
                .map(|r| (r.name.clone(), cost(r.lower), cost(r.upper)))
                .collect(),
            history: point_records(run.history.points(), instance.units()),
        }
    }

    pub fn build(self, instance: &Arc<Instance>) -> Result<Run, String> {
        let cost = |text: Cost| parse_cost(text, instance.units());
        let transcript = self.solver.map(|own| own.build(&self.lines, instance)).transpose()?;
        let method = match transcript {
            Some(_) => &own::DESCRIPTOR,
            None => methods::find_for(&self.method, instance)
                .unwrap_or_else(|_| Descriptor::missing(&printable(&self.method))),
        };
        let revision = self.revision.unwrap_or(1);
        let pairs = Vec::from_iter(self.options);
        let is_known =
            revision == method.revision_on(instance) && method.objection(instance).is_none();
        let (options, provenance) = match method.check_options(&pairs) {
            Ok(options) if is_known => (options, Provenance::Recorded),
            _ => (Options::as_stored(&pairs), Provenance::Archived),
        };
        let edits = self.edits.into_iter().map(|edit| edit.build(instance));
        let edits = edits.collect::<Result<Vec<_>, _>>()?;
        let points = points(self.history, instance.units())?;
        let in_order = edits.is_sorted_by(|a, b| a.0 < b.0) && edits.iter().all(|edit| edit.0 > 0);
        if !in_order {
            return Err("the steps of a run are out of order".into());
        }
        let rungs = self.ladder.into_iter().map(|(name, lower, upper)| {
            Ok(Rung { name: printable(&name), lower: cost(lower)?, upper: cost(upper)? })
        });
        let places =
            if self.conflict.is_empty() { Default::default() } else { jobs_by_id(instance) };
        let jobs = self.conflict.iter().map(|id| places.get(id.as_str()).copied());
        let jobs: Vec<_> = jobs.collect::<Option<_>>().ok_or("a conflict names an unknown job")?;
        let mark = Mark {
            conflict: (!jobs.is_empty()).then_some(Conflict { jobs }),
            position: self.position,
            finished: self.finished,
            bounds: Bounds {
                lower: cost(self.lower)?,
                schedule: self.schedule.map(|s| s.build(instance).map(Arc::new)).transpose()?,
            },
            rungs: rungs.collect::<Result<_, String>>()?,
            seconds: time(self.seconds),
        };
        let mut notes: Vec<_> =
            self.notes.into_iter().map(|(step, text)| Note { step, text }).collect();
        notes.sort_by_key(|note| note.step);
        let Self { seed, memory_limit, .. } = self;
        Ok(Run {
            method,
            transcript,
            setup: Setup { instance: instance.clone(), options, seed, memory_limit },
            serial: next_serial(),
            version: self.tag.as_deref().map(printable),
            edits,
            notes,
            history: History::new(points),
            mark,
            provenance,
            revision,
            engine: None,
            records: true,
        })
    }
}

impl EditRecord {
    fn build(self, instance: &Instance) -> Result<(u64, Edit), String> {
        let arc = |(before, after): (String, String)| find_arc(instance, &before, &after);
        Ok(match self {
            EditRecord::Lambda { step, arc: ends, value } => {
                (step, Edit::SetMultiplier(arc(ends)?, value.parse()?))
            }
            EditRecord::Move { step, arc: ends } => (step, Edit::MoveArc(arc(ends)?)),
        })
    }
}

impl Sequence {
    pub fn of(schedule: &Schedule, instance: &Instance) -> Sequence {
        let (jobs, sequence) = (instance.jobs(), schedule.sequence().iter());
        let timed = sequence.clone().filter(|_| Schedule::needs_starts(instance));
        let start = |&job: &usize| instance.units().time(schedule.end(job) - jobs[job].length);
        Sequence {
            sequence: sequence.map(|&job| jobs[job].id.clone()).collect(),
            starts: timed.map(start).collect(),
        }
    }

    pub fn build(self, instance: &Instance) -> Result<Schedule, String> {
        let places = jobs_by_id(instance);
        let sequence =
            self.sequence.iter().map(|id| places.get(id.as_str()).copied().unwrap_or(usize::MAX));
        let schedule = if self.starts.is_empty() {
            Schedule::from_sequence(instance, sequence.collect())
        } else {
            // A start that is missing or unreadable stays before every release date.
            let mut starts = vec![-1; places.len()];
            for (job, text) in sequence.zip(&self.starts).filter(|(job, _)| *job < places.len()) {
                starts[job] = instance.units().parse_time(text).unwrap_or(-1);
            }
            Schedule::from_starts(instance, &starts)
        };
        schedule.map_err(|violation| format!("a saved schedule is not feasible: {violation}"))
    }
}
