//! All that a screen needs to draw, as a value that can cross threads.

use std::path::PathBuf;
use std::sync::Arc;

use super::debugger::trace::Trace;
use super::result::status::Status;
use super::run::history::Point;
use super::run::{Goal, Mark, Note, Provenance, Run};
use super::session::Viewpoint;
use super::storage::files;
use super::what_if::input_file::InputFile;
use super::workspace::Workspace;
use crate::audit::Standing;
use crate::methods::gap::Gap;
use crate::methods::shapes::Shapes;
use crate::methods::{Descriptor, Explanation};
use crate::model::{Instance, Schedule, Value};

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub instance: Arc<Instance>,
    /// The names of the instances of which this one is a block, outermost first.
    pub parents: Vec<String>,
    /// Where `save` without a path writes, once that is settled.
    pub file: Option<PathBuf>,
    pub unsaved: bool,
    /// Never empty.
    pub runs: Vec<RunView>,
    pub current: usize,
    /// The current run at its position.
    pub frame: Frame,
    /// Each job's part of the gap to the schedule that is shown, where that is quick to find.
    pub gap_by_job: Option<Vec<f64>>,
    pub activity: Activity,
    /// Of play, in steps a second.
    pub speed: u64,
    /// As it was saved, or last reported through `Worker::set_viewpoint`.
    pub viewpoint: Viewpoint,
    /// The instance's file, if a change to it is to be followed by `Command::Reload`.
    pub watched: Option<PathBuf>,
    /// The code of the user's solver, a change to which is to be followed by `Command::Solver`.
    pub solver_files: Vec<PathBuf>,
    pub has_solver: bool,
    /// What the audit says of the current run, if that is of the user's solver.
    pub audit: Option<Standing>,
    /// What work in the background has just finished with.
    pub news: Option<String>,
    /// The instance's file and how it was read, and the notes on that.
    pub input: Option<InputFile>,
    pub reading_notes: Vec<String>,
    pub breakpoints: usize,
    /// The breakpoint that the run stands at.
    pub hit: Option<String>,
    /// The cost that the user knows from elsewhere, and how this step contradicts it.
    pub known: Option<(Value, Option<String>)>,
    /// The user's own schedule, and whether it is shown instead of the run's.
    pub order: Option<(Arc<Schedule>, bool)>,
    pub traces: Vec<Trace>,
    /// How one of those claims what cannot be.
    pub trace_conflict: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Idle,
    Playing,
    /// On its way to the end.
    Running,
    /// On its way to a step.
    Seeking,
    /// Replaying a run from a file.
    Restoring,
}

#[derive(Clone, Debug)]
pub struct RunView {
    pub method: &'static Descriptor,
    /// After an edit or a comparison, not every run is on the current instance.
    pub instance: Arc<Instance>,
    /// The method with its options: "sidney --finest".
    pub label: String,
    /// Position and bounds.
    pub mark: Mark,
    pub status: Status,
    pub provenance: Provenance,
    /// Samples by step. After going back they reach past the position; while the run moves, the
    /// position may have none.
    pub history: Arc<Vec<Point>>,
    pub notes: Vec<Note>,
}

/// What the current method shows at its position. Only the headline is there while a run from a
/// file is being replayed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    /// "sweep 3".
    pub place: String,
    pub explanation: Explanation,
    pub shapes: Shapes,
}

impl Snapshot {
    pub fn run(&self) -> &RunView {
        &self.runs[self.current]
    }

    /// Whether a run's bounds are bounds on the current instance.
    pub fn is_comparable(&self, run: &RunView) -> bool {
        Arc::ptr_eq(&run.instance, &self.instance)
    }

    /// The schedule to show.
    pub fn schedule(&self) -> Option<&Schedule> {
        let own = self.order.as_ref().filter(|order| order.1).map(|order| &*order.0);
        own.or(self.run().mark.bounds.schedule.as_deref())
    }
}

fn view(run: &Run, current: &Run) -> RunView {
    let before =
        run.version.is_none() && !Arc::ptr_eq(&run.setup.instance, &current.setup.instance);
    RunView {
        method: run.method,
        instance: run.setup.instance.clone(),
        label: run.label() + if before { " [original]" } else { "" },
        mark: run.mark.clone(),
        status: Status::of(run, &run.mark.bounds, None),
        provenance: run.provenance,
        history: run.history.points().clone(),
        notes: run.notes.clone(),
    }
}

impl Workspace {
    /// What the current method shows at its position.
    pub fn frame(&self) -> Frame {
        let state = self.session.run().state();
        Frame {
            place: state.map(|state| state.place()).unwrap_or_default(),
            explanation: self.explanation(),
            shapes: state.map(|state| state.shapes()).unwrap_or_default(),
        }
    }

    /// It takes longer than the rest of a snapshot, which a large instance is spared.
    fn gap_by_job(&self, shapes: &Shapes, activity: Activity) -> Option<Vec<f64>> {
        let session = &self.session;
        let most_jobs = if activity == Activity::Idle { 2_000 } else { 1_000 };
        if shapes.blocks.is_empty() && shapes.relaxation.is_none()
            || session.instance.jobs().len() > most_jobs
        {
            return None;
        }
        let schedule = session.shown_schedule().map(|schedule| &**schedule);
        let gap = Gap::with_shapes(session.run().state()?, shapes, &session.instance, schedule);
        gap.ok()?.by_job(&session.instance, &shapes.blocks)
    }

    /// What a frame has beside the explanation, which takes time to write.
    pub fn shapes_and_place(&self) -> (Shapes, String) {
        self.session.run().state().map(|state| (state.shapes(), state.place())).unwrap_or_default()
    }

    pub fn snapshot(&mut self) -> Snapshot {
        if self.session.goal.is_some() {
            self.session.run_mut().look();
        }
        let news = self.take_news();
        let session = &self.session;
        let whole = self.parents.first().unwrap_or(session);
        let activity = match session.goal {
            _ if session.run().provenance == Provenance::Recorded => Activity::Restoring,
            _ if self.playing => Activity::Playing,
            _ if session.shrinking.is_some() => Activity::Running,
            Some(Goal::END | Goal::Finding) => Activity::Running,
            Some(_) => Activity::Seeking,
            None => Activity::Idle,
        };
        let frame = self.frame();
        Snapshot {
            instance: session.instance.clone(),
            parents: self.parents.iter().map(|parent| parent.instance.name().into()).collect(),
            file: session.file.clone(),
            unsaved: session.unsaved,
            runs: session.runs.iter().map(|run| view(run, session.run())).collect(),
            current: session.current,
            gap_by_job: self.gap_by_job(&frame.shapes, activity),
            frame,
            activity,
            speed: self.speed,
            viewpoint: session.viewpoint.clone(),
            watched: whole.input.as_ref().map(|input| files::expand_home(&input.name)),
            solver_files: self.settings.solver.iter().flat_map(|own| own.source_files()).collect(),
            has_solver: self.settings.solver.is_some()
                || session.runs.iter().any(|run| run.transcript.is_some()),
            audit: session.run().standing(),
            news,
            input: whole.input.clone(),
            reading_notes: whole.reading_notes.clone(),
            breakpoints: session.breakpoints.len(),
            hit: session.hit.clone(),
            known: session.known().map(|known| (known.cost, session.conflict())),
            order: session.order.clone().map(|order| (order, session.shows_order)),
            traces: session.traces.clone(),
            trace_conflict: session.trace_conflict(),
        }
    }

    /// Records what the user is looking at. It is saved with the session, but is not work to save.
    pub fn set_viewpoint(&mut self, viewpoint: Viewpoint) {
        let jobs = self.session.instance.jobs().len();
        self.session.viewpoint =
            Viewpoint { job: viewpoint.job.filter(|&job| job < jobs), ..viewpoint };
    }
}
