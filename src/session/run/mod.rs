//! One method on one instance: its edits, notes and history, and moving to a goal.

mod again;
mod engine;
pub mod history;
mod solver;

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use crate::audit::Transcript;
use crate::methods::shapes::Rung;
use crate::methods::{Bounds, Descriptor, Edit, Method, Options, Setup, applicable, inspect};
use crate::model::Conflict;
use crate::numeric::{Cancel, Cancelled};
use engine::Engine;
use history::{History, Point};

/// Where a run is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// This step, or the method's end if that comes first.
    Step(u64),
    /// The first end of a unit after this step.
    UnitEndAfter(u64),
    /// The audit's first finding, or else the end.
    Finding,
}

impl Goal {
    pub const END: Goal = Goal::Step(u64::MAX);
}

/// What a run shows at its position. It is also the fingerprint that a replay must reproduce.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mark {
    pub position: u64,
    pub finished: bool,
    pub bounds: Bounds,
    pub conflict: Option<Conflict>,
    pub rungs: Vec<Rung>,
    pub seconds: f64,
}

/// How far a run's [`Mark`] can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// This program computed it.
    Computed,
    /// It was read from a file, and the replay has not reached it yet.
    Recorded,
    /// It was read from a file, and the replay came out differently.
    Diverged,
    /// It was read from a file, and this program has no method, revision or option to replay it with.
    Archived,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub step: u64,
    pub text: String,
}

pub struct Run {
    /// The same in a run and its forks, until one is edited.
    pub(super) serial: u64,
    pub method: &'static Descriptor,
    /// The method's revision when the steps were taken.
    pub revision: u32,
    pub setup: Setup,
    /// The steps of the user's solver, if it is a run of that.
    pub transcript: Option<Transcript>,
    /// What sets its instance apart from the one that was opened: an edit, or another file.
    pub version: Option<String>,
    /// Each edit with the step that it is, in order.
    pub edits: Vec<(u64, Edit)>,
    /// In order of their steps.
    pub notes: Vec<Note>,
    pub history: History,
    pub mark: Mark,
    pub provenance: Provenance,
    /// `None` until a run from a file is replayed, and after it has diverged.
    pub(super) engine: Option<Engine>,
    /// Whether to keep samples and checkpoints on the way.
    pub(super) records: bool,
}

impl Run {
    pub fn start(method: &'static Descriptor, setup: Setup, records: bool) -> Result<Run, String> {
        Run::begin(method, setup, None, records)
    }

    fn begin(
        method: &'static Descriptor,
        setup: Setup,
        transcript: Option<Transcript>,
        records: bool,
    ) -> Result<Run, String> {
        let mut run = Run {
            engine: Some(start_engine(method, &setup, transcript.as_ref(), records)?),
            transcript,
            method,
            revision: method.revision_on(&setup.instance),
            setup,
            serial: next_serial(),
            version: None,
            edits: Vec::new(),
            notes: Vec::new(),
            history: History::new(Vec::new()),
            mark: Mark::default(),
            provenance: Provenance::Computed,
            records,
        };
        run.observe();
        Ok(run)
    }

    /// The first method that can start on the instance, and why the one before all others could not.
    pub fn start_first(setup: &Setup, records: bool) -> Result<(Run, Option<String>), String> {
        let mut obstacle = None;
        for method in applicable(&setup.instance).chain([&inspect::DESCRIPTOR]) {
            match Run::start(
                method,
                Setup { options: Options::default(), ..setup.clone() },
                records,
            ) {
                Ok(run) => return Ok((run, obstacle)),
                Err(why) => {
                    _ = obstacle.get_or_insert(format!("`{}` cannot start: {why}", method.name))
                }
            }
        }
        Err(obstacle.unwrap_or_default())
    }

    /// The method with its options, as they would be typed.
    pub fn label(&self) -> String {
        let edited = if self.edits.is_empty() { "" } else { " (edited)" };
        let version = self.version.as_ref().map(|version| format!(" [{version}]"));
        let recorded = if self.provenance == Provenance::Archived { " (recorded)" } else { "" };
        format!(
            "{}{}{edited}{recorded}{}",
            self.transcript.as_ref().map_or(self.method.name, |own| &own.title),
            self.setup.options,
            version.unwrap_or_default()
        )
    }

    /// A copy without the checkpoints.
    pub fn fork(&self) -> Run {
        Run {
            setup: self.setup.clone(),
            transcript: self.transcript.clone(),
            version: self.version.clone(),
            edits: self.edits.clone(),
            notes: self.notes.clone(),
            history: self.history.clone(),
            mark: self.mark.clone(),
            engine: self.engine.as_ref().map(Engine::branch),
            ..*self
        }
    }

    /// The method's state, if it is at the position of the mark.
    pub fn state(&self) -> Option<&dyn Method> {
        let cursor = &self.engine.as_ref()?.cursor;
        let current =
            self.provenance == Provenance::Computed && cursor.position == self.mark.position;
        current.then_some(cursor.method.as_ref())
    }

    /// The position before the first step of the current unit.
    pub fn unit_start(&self) -> u64 {
        self.engine.as_ref().map_or(0, |engine| engine.cursor.unit_start)
    }

    /// Moves towards `goal`, for one batch at least and at most until `pause`. Returns whether it
    /// is there. The mark is left behind until [`Run::observe`].
    pub fn pursue(
        &mut self,
        goal: Goal,
        pause: Option<Instant>,
        cancel: Cancel,
    ) -> Result<bool, Cancelled> {
        if let (Goal::Step(target), Some(engine)) = (goal, &mut self.engine) {
            engine.approach(target);
        }
        loop {
            let Some(engine) = &mut self.engine else { return Ok(true) };
            let faulty = self
                .transcript
                .as_ref()
                .filter(|_| goal == Goal::Finding)
                .and_then(Transcript::first_faulty_step);
            faulty.inspect(|&step| engine.approach(step));
            let cursor = &engine.cursor;
            let position = cursor.position;
            let target = match goal {
                Goal::Step(target) => target,
                Goal::UnitEndAfter(step) if position > step && cursor.between_units => position,
                Goal::UnitEndAfter(_) => u64::MAX,
                Goal::Finding => faulty.unwrap_or(u64::MAX),
            };
            let made = self.edits.partition_point(|(step, _)| *step <= position);
            let next_edit = self.edits.get(made).copied();
            let edit_now = next_edit.filter(|(step, _)| *step == position + 1);
            if position >= target || (edit_now.is_none() && cursor.method.is_finished()) {
                return Ok(true);
            }
            cancel.check()?;
            let samples = self.records && self.provenance == Provenance::Computed;
            let sample = self.history.next_sample(cursor.method.cost_of_looking());
            let sample = if samples { sample.max(position + 1) } else { u64::MAX };
            match edit_now {
                Some((_, edit)) if engine.edit(edit).is_err() => self.diverge(),
                Some(_) => {}
                None => {
                    let before_edit = next_edit.map_or(u64::MAX, |(step, _)| step - 1);
                    engine.advance(target.min(sample).min(before_edit) - position, cancel)?;
                }
            }
            if self.engine.as_ref().is_some_and(|engine| engine.cursor.position == sample) {
                self.observe();
            }
            if pause.is_some_and(|pause| Instant::now() >= pause) {
                return Ok(false);
            }
        }
    }

    /// Replays a run from a file towards its mark, and compares once it is there.
    pub fn restore(&mut self, pause: Option<Instant>, cancel: Cancel) -> Result<(), Cancelled> {
        if self.engine.is_none() {
            self.engine =
                start_engine(self.method, &self.setup, self.transcript.as_ref(), self.records).ok();
        }
        if self.pursue(Goal::Step(self.mark.position), pause, cancel)? {
            let recorded = &self.mark;
            match self.live_mark() {
                Some(live)
                    if (live.position, &live.bounds, &live.conflict)
                        == (recorded.position, &recorded.bounds, &recorded.conflict) =>
                {
                    self.mark = Mark { seconds: recorded.seconds, ..live };
                    self.provenance = Provenance::Computed;
                }
                _ => self.diverge(),
            }
        }
        Ok(())
    }

    fn diverge(&mut self) {
        self.provenance = Provenance::Diverged;
        self.engine = None;
    }

    fn live_mark(&self) -> Option<Mark> {
        let cursor = &self.engine.as_ref()?.cursor;
        let edit_follows = self.edits.iter().any(|(step, _)| *step == cursor.position + 1);
        Some(Mark {
            position: cursor.position,
            finished: cursor.method.is_finished() && !edit_follows,
            bounds: cursor.method.bounds(),
            conflict: cursor.method.conflict(),
            rungs: cursor.method.rungs(),
            seconds: cursor.seconds,
        })
    }

    /// Brings the mark to where the method is, and puts that step into the history.
    pub fn observe(&mut self) {
        self.look();
        let Mark { position: step, seconds, ref bounds, .. } = self.mark;
        if let Some(method) = self.state().filter(|_| self.records && !self.history.has(step)) {
            let (lower, upper, headline) = (bounds.lower, self.upper(), method.explain().headline);
            self.history.insert(Point { step, seconds, lower, upper, headline });
        }
    }

    /// Brings the mark to where the method is.
    pub fn look(&mut self) {
        if self.provenance == Provenance::Computed
            && let Some(mark) = self.live_mark()
        {
            self.mark = mark;
        }
    }

    /// The run with `edits` as its next steps, and nothing after them.
    pub fn edited(&self, edits: &[Edit]) -> Result<Run, String> {
        let mut run = self.fork();
        let engine = run.engine.as_mut().ok_or("this run cannot be edited")?;
        let position = engine.cursor.position;
        edits.iter().try_for_each(|&edit| engine.edit(edit))?;
        run.serial = next_serial();
        run.edits.retain(|(step, _)| *step <= position);
        run.edits.extend((position + 1..).zip(edits.iter().copied()));
        run.notes.retain(|note| note.step <= position);
        run.history = self.history.until(position);
        run.observe();
        Ok(run)
    }

    /// Sets the note on the current step; an empty text removes it.
    pub fn set_note(&mut self, text: String) {
        let step = self.mark.position;
        self.notes.retain(|note| note.step != step);
        if !text.is_empty() {
            self.notes.insert(self.notes.partition_point(|n| n.step < step), Note { step, text });
        }
    }
}

pub fn next_serial() -> u64 {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    COUNT.fetch_add(1, Ordering::Relaxed)
}

fn start_engine(
    method: &Descriptor,
    setup: &Setup,
    transcript: Option<&Transcript>,
    records: bool,
) -> Result<Engine, String> {
    let clock = Instant::now();
    let state = transcript.map_or_else(|| method.start(setup), |own| Ok(own.method()))?;
    let memory_limit = if records { setup.memory_limit } else { 0 };
    Ok(Engine::new(state, clock.elapsed().as_secs_f64(), memory_limit))
}
