//! What is open: a session, those whose blocks led to it, and the settings. Taking its steps without
//! a screen, and its result.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::command::MethodChoice;
use super::opening::{OpenError, new_session, open_session};
use super::result::report::Report;
use super::result::status::Status;
use super::run::Provenance;
use super::session::{DIVERGED, Session};
use super::settings::{Limit, Settings};
use crate::certificate::Certificate;
use crate::formats::ReadOptions;
use crate::methods::{self, Descriptor, Explanation};
use crate::model::Instance;
use crate::numeric::Cancel;

pub struct Workspace {
    pub(super) settings: Settings,
    pub(super) session: Session,
    /// The sessions whose blocks were entered to get here, outermost first.
    pub(super) parents: Vec<Session>,
    pub(super) playing: bool,
    pub(super) speed: u64,
    /// The files that `:export` has written, which it may write again.
    pub(super) exported: HashSet<PathBuf>,
    /// Why the last call of `settle` ended early, if it did.
    cut_off: Option<Status>,
}

impl Workspace {
    /// Opens a file, an example or `-`, and returns the reader's notes too. Without a `method`, an
    /// instance starts with the first that applies, and a session where it was saved.
    pub fn open(
        name: &str,
        options: &ReadOptions,
        method: Option<&MethodChoice>,
        settings: Settings,
    ) -> Result<(Workspace, Vec<String>), OpenError> {
        let (session, notes) = open_session(name, options, method, &settings)?;
        Ok((Workspace::with(session, settings), notes))
    }

    /// Starts on an instance that is already in memory.
    pub fn start(
        instance: Instance,
        method: Option<&MethodChoice>,
        settings: Settings,
    ) -> Result<Workspace, String> {
        Ok(Workspace::with(new_session(instance, None, method, &settings)?.0, settings))
    }

    fn with(session: Session, settings: Settings) -> Workspace {
        Workspace {
            settings,
            session,
            parents: Vec::new(),
            playing: false,
            speed: 2,
            exported: HashSet::new(),
            cut_off: None,
        }
    }

    /// The method of the current run.
    pub fn method(&self) -> &'static Descriptor {
        self.session.run().method
    }

    /// Whether the current run is of the user's solver.
    pub fn is_on_solver(&self) -> bool {
        self.session.run().transcript.is_some()
    }

    /// The best schedule with the witness of the best root bound that `limit` leaves time for.
    pub fn certificate(&self, limit: &Limit) -> Result<Certificate, String> {
        let (report, should_stop) = (self.brief_report(), || limit.reached().is_some());
        let schedule = report.schedule.ok_or("no schedule was found in time")?;
        let witness = methods::root_witness(&self.session.run().setup, Cancel::new(&should_stop));
        let reached = report.lower.filter(|_| report.provenance == Provenance::Computed);
        Certificate::new(&report.instance, &schedule, witness, reached)
    }

    /// Takes all the steps that the commands so far ask for, or as many as `limit` allows.
    /// `progress` is called with the result so far, about five times a second.
    pub fn settle(&mut self, limit: &Limit, progress: Option<&mut dyn FnMut(&Report)>) {
        self.settle_looking(limit, &|| Duration::from_millis(200), progress);
    }

    /// The same, where `interval` says each time how long to work before the next call of `progress`.
    pub fn settle_looking(
        &mut self,
        limit: &Limit,
        interval: &dyn Fn() -> Duration,
        mut progress: Option<&mut dyn FnMut(&Report)>,
    ) {
        let should_stop = || limit.reached().is_some();
        self.cut_off = None;
        while self.session.is_busy() {
            let pause = progress.as_ref().map(|_| Instant::now() + interval());
            if self.session.work(pause, Cancel::new(&should_stop)).is_err() {
                self.cut_off = limit.reached();
                return self.session.stop();
            }
            if let Some(progress) = progress.as_mut().filter(|_| self.session.is_busy()) {
                self.session.run_mut().look();
                progress(&self.brief_report());
            }
        }
    }

    /// The result at the current position, without blocks, tight sets and figures.
    pub fn brief_report(&self) -> Report {
        Report::brief(&self.session, self.cut_off)
    }

    /// The result at the current position.
    pub fn report(&self) -> Report {
        self.brief_report().with_shapes(self.session.run())
    }

    /// The current step in words.
    pub fn explanation(&self) -> Explanation {
        if let Some(shrinking) = &self.session.shrinking {
            return shrinking.explain();
        }
        let run = self.session.run();
        run.state().map(|state| state.explain()).unwrap_or_else(|| {
            let point = run.history.points().iter().find(|point| point.step == run.mark.position);
            let detail = match run.provenance {
                Provenance::Diverged => format!("Note: {DIVERGED}."),
                Provenance::Archived => format!(
                    "This is as recorded: {}. A step starts a new run beside it.",
                    run.why_archived()
                ),
                _ => "This is as recorded; the run has not been replayed to here yet.".into(),
            };
            Explanation::new(point.map(|point| point.headline.clone()).unwrap_or_default(), detail)
        })
    }
}
