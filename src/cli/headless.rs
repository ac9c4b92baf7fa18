//! What the commands without a screen share: opening, working under a limit, and the result.

use std::time::{Duration, Instant};

use super::flags::{Batch, Work};
use super::output::{self, Failure, Outcome};
use super::status_line::StatusLine;
use super::{signals, summary};
use crate::session::{
    Command, Limit, MethodChoice, Provenance, Reply, Report, Settings, Status, Workspace,
};

/// What a search gets when the user sets no limit.
const SEARCH_TIME: Duration = Duration::from_secs(60);

pub struct Headless {
    pub workspace: Workspace,
    pub json: bool,
    pub limit: Limit,
    started: Instant,
    time_limit: Option<Duration>,
    save: Option<String>,
}

impl Headless {
    /// Opens `file`, with the history that a saved session needs if there is to be one.
    pub fn open(file: &str, method: Option<&MethodChoice>, work: Work) -> Result<Headless, String> {
        Headless::open_with(file, method, work.save.is_some(), work)
    }

    /// `records` keeps the history, as for going back.
    pub fn open_with(
        file: &str,
        method: Option<&MethodChoice>,
        records: bool,
        Work { save, batch, input }: Work,
    ) -> Result<Headless, String> {
        let (started, Batch { json, time_limit, computing }) = (Instant::now(), batch);
        let deadline = time_limit.and_then(|limit| started.checked_add(limit));
        let limit = Limit { deadline, ..Limit::default() };
        let settings = Settings { records, ..computing.apply()? };
        let (workspace, notes) = signals::exiting_on_signal(|| {
            signals::interrupt_on_signal(&limit.interrupt)?;
            Workspace::open(file, &input.options(), method, settings).map_err(|e| e.to_string())
        })?;
        output::notes(&notes);
        Ok(Headless { workspace, json, limit, started, time_limit, save })
    }

    /// Gives the work that follows the time of a search, or none, unless the user has set a limit.
    pub fn limit_by_default(&mut self, search: bool) {
        if self.time_limit.is_none() {
            self.limit.deadline = search.then(|| Instant::now() + SEARCH_TIME);
        }
    }

    /// As much time again, for work that follows the search.
    pub fn renewed_limit(&self) -> Limit {
        let deadline = Instant::now().checked_add(self.time_limit.unwrap_or(SEARCH_TIME));
        Limit { deadline, ..self.limit.clone() }
    }

    /// Applies a command and takes its steps.
    pub fn perform(&mut self, command: Command) -> Result<Reply, String> {
        // Settling forgets why the run was cut off, which is still so after one of these.
        let stays = matches!(
            command,
            Command::Save(_)
                | Command::Export(..)
                | Command::Gap
                | Command::Note(_)
                | Command::Theme(_)
                | Command::Quit
        );
        let reply = self.workspace.apply(command)?;
        if !stays {
            self.settle();
        }
        Ok(reply)
    }

    /// Takes the steps that are due, with a line of progress on a terminal.
    pub fn settle(&mut self) {
        let started = self.started;
        let mut show = StatusLine::if_watched().map(|mut line| {
            move |report: &Report| line.show(&summary::progress(report, started.elapsed()))
        });
        self.workspace.settle(&self.limit, show.as_mut().map(|show| show as _));
    }

    /// Does what `--save` asks for.
    pub fn save(&mut self) -> Result<(), String> {
        if let path @ Some(_) = self.save.take()
            && let Reply::Message(message) = self.workspace.apply(Command::Save(path))?
        {
            output::note(&message);
        }
        Ok(())
    }

    /// Prints the result, and only then reports the files that could not be written.
    pub fn finish(self, written: impl IntoIterator<Item = Result<(), String>>) -> Outcome {
        let report = self.workspace.report();
        match report.provenance {
            Provenance::Computed => {}
            Provenance::Recorded => {
                output::note("the result is as recorded; its replay was cut short")
            }
            Provenance::Archived => output::note(&self.workspace.explanation().detail),
            Provenance::Diverged => {
                output::note("the result is as recorded; this release does not reproduce it")
            }
        }
        if let Some(conflict) = &report.conflict {
            output::note(&format!("CONTRADICTION: {conflict}"));
        }
        let text = if self.json { report.to_json() + "\n" } else { summary::result(&report) };
        let printed = output::print(&text);
        let errors: Vec<_> = written.into_iter().filter_map(Result::err).collect();
        if !errors.is_empty() {
            Err(Failure::Refused(errors.join("\nerror: ")))
        } else if report.status == Status::Contradiction {
            Err(Failure::CheckFailed("the lower bound is above the cost of a schedule".into()))
        } else if self.limit.reached() == Some(Status::Interrupted) {
            Err(Failure::Interrupted)
        } else {
            printed
        }
    }
}
