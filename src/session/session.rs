//! An instance with all its runs, one of which is current and may be on its way somewhere.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use super::debugger::breakpoints::Breakpoint;
use super::debugger::conditions::Known;
use super::debugger::hit_search::{HitSearch, Progress};
use super::debugger::shrinking::Shrinking;
use super::debugger::trace::Trace;
use super::run::{Goal, Provenance, Run};
use super::what_if::input_file::InputFile;
use super::what_if::undo_point::UndoPoint;
use crate::methods::{Descriptor, Setup};
use crate::model::{Instance, JobId, Schedule};
use crate::numeric::{Cancel, Cancelled};

/// What the user was looking at, so that a session reopens on the same screen.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Viewpoint {
    /// The name of a view; empty or unknown means the first.
    pub view: String,
    pub job: Option<JobId>,
    /// The chart's axes, which are sent for an export and not saved.
    pub chart: Option<super::ChartAxes>,
}

pub struct Session {
    /// That of the current run. Other runs may be on other versions of it.
    pub(super) instance: Arc<Instance>,
    /// The path that the instance came from, as it was typed.
    pub(super) source: Option<String>,
    /// What the reader said of the file: the data that it left out, and what it took for granted.
    pub(super) reading_notes: Vec<String>,
    /// Where `save` writes when it is given no path.
    pub(super) file: Option<PathBuf>,
    /// Of what that file held when it was last read or written.
    pub(super) file_digest: u64,
    /// Never empty.
    pub(super) runs: Vec<Run>,
    pub(super) current: usize,
    pub(super) viewpoint: Viewpoint,
    pub(super) goal: Option<Goal>,
    pub(super) unsaved: bool,
    /// Whether it is a built-in lesson. Walking through one is no work to save; notes and edits are.
    pub(super) is_tour: bool,
    pub(super) breakpoints: Vec<Breakpoint>,
    /// With the instance that it is known of.
    pub(super) known: Option<(Arc<Instance>, Known)>,
    /// Takes the place of the goal while there is something to stop at.
    pub(super) hit_search: Option<HitSearch>,
    /// Takes the place of the goal too, and leaves `news` at its end.
    pub(super) shrinking: Option<Shrinking>,
    pub(super) news: Option<String>,
    /// The breakpoint that the run has stopped at.
    pub(super) hit: Option<String>,
    /// The user's own schedule, and whether it is shown instead of the run's.
    pub(super) order: Option<Arc<Schedule>>,
    pub(super) shows_order: bool,
    pub(super) traces: Vec<Trace>,
    /// `None` unless the instance was read from a file in this sitting.
    pub(super) input: Option<InputFile>,
    pub(super) done: Vec<UndoPoint>,
    pub(super) undone: Vec<UndoPoint>,
}

impl Session {
    pub(super) fn new(source: Option<String>, run: Run) -> Session {
        Session {
            instance: run.setup.instance.clone(),
            source,
            reading_notes: Vec::new(),
            file: None,
            file_digest: 0,
            runs: vec![run],
            current: 0,
            viewpoint: Viewpoint::default(),
            goal: None,
            unsaved: false,
            is_tour: false,
            breakpoints: Vec::new(),
            known: None,
            hit_search: None,
            shrinking: None,
            news: None,
            hit: None,
            order: None,
            shows_order: false,
            traces: Vec::new(),
            input: None,
            done: Vec::new(),
            undone: Vec::new(),
        }
    }

    pub(super) fn run(&self) -> &Run {
        &self.runs[self.current]
    }

    pub(super) fn run_mut(&mut self) -> &mut Run {
        &mut self.runs[self.current]
    }

    /// The runs whose bounds are bounds on the current instance.
    pub(super) fn comparable_runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|run| Arc::ptr_eq(&run.setup.instance, &self.instance))
    }

    /// Whether there are steps to take, towards a goal or to restore a run from a file.
    pub(super) fn is_busy(&self) -> bool {
        self.goal.is_some()
            || self.shrinking.is_some()
            || self.run().provenance == Provenance::Recorded
    }

    /// Takes steps until there are none to take, or until `pause`.
    pub(super) fn work(&mut self, pause: Option<Instant>, cancel: Cancel) -> Result<(), Cancelled> {
        self.shrink_on(cancel)?;
        if self.run().provenance == Provenance::Recorded {
            self.run_mut().restore(pause, cancel)?;
        }
        let run = &mut self.runs[self.current];
        let progress = match (self.goal, &mut self.hit_search) {
            _ if run.provenance == Provenance::Recorded => Progress::Paused,
            (Some(_), Some(search)) => search.pursue(run, pause, cancel)?,
            (Some(goal), None) if run.pursue(goal, pause, cancel)? => Progress::Arrived(None),
            _ => Progress::Paused,
        };
        if let Progress::Arrived(hit) = progress {
            self.stop();
            self.record_hit(hit);
        }
        Ok(())
    }

    /// Gives up the goal and stays where the run is.
    pub(super) fn stop(&mut self) {
        self.hit_search = None;
        self.shrinking = None;
        if self.goal.take().is_some() {
            self.run_mut().observe();
        }
    }

    /// The step that relative moves count from: repeated keys add up while a step is under way.
    pub(super) fn origin(&mut self) -> u64 {
        match self.goal {
            Some(Goal::Step(step))
                if step < u64::MAX && (step > 0 || self.hit_search.is_none()) =>
            {
                step
            }
            _ => {
                self.stop();
                self.run().mark.position
            }
        }
    }

    pub(super) fn head_for(&mut self, goal: Goal) -> Result<(), String> {
        self.make_steppable()?;
        self.goal = Some(goal);
        self.shrinking = None;
        self.hit_search = None;
        self.hit = None;
        self.record_move();
        Ok(())
    }

    fn record_move(&mut self) {
        self.shows_order = false;
        self.unsaved |= !self.is_tour;
    }

    /// An archived run is kept as it is, and a new one beside it takes the steps.
    pub(super) fn make_steppable(&mut self) -> Result<(), String> {
        match self.run().provenance {
            Provenance::Diverged => Err(DIVERGED.into()),
            Provenance::Archived => self.restart(),
            Provenance::Computed | Provenance::Recorded => Ok(()),
        }
    }

    /// Runs the current method again. A run that is only a record passes its notes and edits on.
    pub(super) fn restart(&mut self) -> Result<(), String> {
        match self.run() {
            run if run.is_only_recorded() => self.add(run.again()?),
            run if let Some(new) = run.solver_again(run.setup.clone()) => {
                self.add(Run { version: run.version.clone(), ..new? })
            }
            run => self.start(run.method, run.setup.clone()),
        }
    }

    pub(super) fn switch(&mut self, index: usize) -> Result<(), String> {
        if index >= self.runs.len() {
            return Err(format!("there is no such run; the last is {}", self.runs.len()));
        }
        self.stop();
        if index != self.current {
            if let Some(engine) = &mut self.run_mut().engine {
                engine.shrink();
            }
            (self.current, self.hit) = (index, None);
            self.record_move();
            self.follow_instance();
        }
        Ok(())
    }

    pub(super) fn add(&mut self, run: Run) -> Result<(), String> {
        self.runs.push(run);
        self.switch(self.runs.len() - 1)
    }

    /// Returns to the unedited run with this setup, or starts one.
    pub(super) fn select(
        &mut self,
        method: &'static Descriptor,
        setup: Setup,
    ) -> Result<(), String> {
        let same = |run: &Run| {
            run.method.name == method.name
                && (&run.setup.options, run.setup.seed) == (&setup.options, setup.seed)
                && Arc::ptr_eq(&run.setup.instance, &setup.instance)
                && run.edits.is_empty()
                && !run.is_only_recorded()
        };
        match self.runs.iter().rposition(same) {
            Some(index) => self.switch(index),
            None => self.start(method, setup),
        }
    }

    /// Adds a run on the current version of the instance.
    pub(super) fn start(
        &mut self,
        method: &'static Descriptor,
        setup: Setup,
    ) -> Result<(), String> {
        let run = Run::start(method, setup, self.run().records)?;
        self.add(Run { version: self.run().version.clone(), ..run })
    }

    pub(super) fn set_note(&mut self, text: String) {
        self.run_mut().observe();
        self.run_mut().set_note(text);
        self.unsaved = true;
    }
}

pub(super) const DIVERGED: &str = "this release does not reproduce the saved run, so its \
    history is shown as recorded; `:restart` runs it again";
