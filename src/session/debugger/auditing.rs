//! The commands on the user's solver: starting it, going to its first finding, and shrinking that.

use std::sync::Arc;
use std::time::Duration;

use super::shrinking::Shrinking;
use crate::audit::{Cases, Shrinker, Solver, Source, Transcript, Trial, Trials};
use crate::methods::{self, Options, Setup, own, words};
use crate::model::Draft;
use crate::numeric::{Cancel, Cancelled};
use crate::session::run::{Goal, Run};
use crate::session::session::Session;
use crate::session::settings::Settings;
use crate::session::workspace::Workspace;

/// For each run of the solver while shrinking.
const TIME_LIMIT: Duration = Duration::from_secs(5);

impl Session {
    /// A run of a solver on the current instance, at step 0.
    pub(in crate::session) fn run_of(
        &self,
        title: String,
        solver: Arc<Solver>,
        earlier: Option<Transcript>,
    ) -> Result<Run, String> {
        let setup = Setup { options: Options::default(), ..self.run().setup.clone() };
        let transcript = Transcript::new(title, solver, &self.instance, earlier);
        let run = Run::of_transcript(transcript, setup, self.run().records)?;
        Ok(Run { version: self.run().version.clone(), ..run })
    }

    fn last_run_of(&self, solver: Option<&Arc<Solver>>) -> Option<usize> {
        self.runs.iter().rposition(|run| {
            let is_meant =
                |own: &Transcript| solver.is_none_or(|solver| Arc::ptr_eq(solver, &own.solver));
            Arc::ptr_eq(&run.setup.instance, &self.instance)
                && run.transcript.as_ref().is_some_and(is_meant)
        })
    }

    /// Returns to the solver's run, or starts one. Without a solver, a recorded run will do.
    pub(in crate::session) fn select_solver(
        &mut self,
        solver: Option<&Arc<Solver>>,
    ) -> Result<(), String> {
        match self.last_run_of(solver) {
            Some(index) => self.switch(index),
            None => self.add(self.run_of(
                self.next_title(),
                solver.ok_or(own::MISSING)?.clone(),
                None,
            )?),
        }
    }

    /// "own", "own 2".
    fn next_title(&self) -> String {
        let titles = self.comparable_runs().filter_map(|run| Some(&run.transcript.as_ref()?.title));
        match titles.filter(|title| title.starts_with(own::DESCRIPTOR.name)).count() {
            0 => own::DESCRIPTOR.name.into(),
            earlier => format!("{} {}", own::DESCRIPTOR.name, earlier + 1),
        }
    }

    /// Runs a new version of the solver as far as the last, or past the place where that failed.
    fn run_again(&mut self, solver: &Arc<Solver>) -> Result<(), String> {
        let Some(index) = self.last_run_of(Some(solver)) else {
            return self.select_solver(Some(solver));
        };
        let pending = self.goal.filter(|_| index == self.current);
        self.stop();
        let old = &self.runs[index];
        let goal = pending.unwrap_or(match old.standing() {
            Some(standing) if standing.finding.is_some() => Goal::Finding,
            _ if old.mark.finished => Goal::END,
            _ => Goal::Step(old.mark.position),
        });
        old.transcript.iter().for_each(Transcript::stop);
        self.add(self.run_of(self.next_title(), solver.clone(), old.transcript.clone())?)?;
        self.head_for(goal)
    }

    /// What makes the steps of the current run.
    fn solver_of_run(&self, settings: &Settings) -> Arc<Solver> {
        let Run { method, setup, transcript, .. } = self.run();
        transcript.as_ref().map(|own| own.solver.clone()).unwrap_or_else(|| {
            let source = Source::Method {
                name: method.name.into(),
                options: setup.options.pairs(),
                seed: setup.seed,
            };
            Arc::new(Solver { source, rules: settings.rules.clone() })
        })
    }

    /// Takes a step of the shrinking. At its end the small instance becomes the current one.
    pub(in crate::session) fn shrink_on(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let outcome = match &mut self.shrinking {
            None => return Ok(()),
            Some(Shrinking::Confirming(trials)) => {
                let whole = trials.run(self.instance.clone(), cancel)?;
                let cases = Cases::like(&self.instance, self.runs[self.current].setup.seed);
                self.shrinking = Shrinker::new(trials.clone(), whole, cases)
                    .map(|new| Shrinking::Searching(Box::new(new)));
                if self.shrinking.is_some() {
                    return Ok(());
                }
                Ok("the audit has no finding on this instance, so there is nothing to shrink"
                    .into())
            }
            Some(Shrinking::Searching(shrinker)) if !shrinker.is_finished() => {
                return shrinker.step(cancel);
            }
            Some(Shrinking::Searching(shrinker)) => {
                let (trial, solver) = (shrinker.best.clone(), shrinker.solver().clone());
                self.show_shrunk(&trial, solver)
            }
        };
        self.shrinking = None;
        self.news = Some(outcome.unwrap_or_else(|error| error));
        Ok(())
    }

    fn show_shrunk(&mut self, trial: &Trial, solver: Arc<Solver>) -> Result<String, String> {
        let (before, after) = (self.instance.jobs().len(), trial.instance.jobs().len());
        let setup = Setup {
            instance: trial.instance.clone(),
            options: Options::default(),
            ..self.run().setup.clone()
        };
        let title = self
            .run()
            .transcript
            .as_ref()
            .map_or(own::DESCRIPTOR.name.into(), |own| own.title.clone());
        let run = Run::of_transcript(
            Transcript::new(title, solver, &trial.instance, None),
            setup,
            self.run().records,
        )?;
        self.undoable("the shrinking".into(), |session| {
            session.add(Run { version: Some("shrunk".into()), ..run })?;
            session.head_for(
                trial
                    .finding
                    .as_ref()
                    .filter(|found| found.is_hang())
                    .map_or(Goal::Finding, |_| Goal::Step(trial.steps)),
            )
        })?;
        Ok(format!(
            "shrunk from {before} to {}; `:export small.csv instance` writes it",
            words::count(after, "job")
        ))
    }
}

impl Workspace {
    /// A session that stands at a trial's finding.
    pub fn at_finding(
        trial: &Trial,
        solver: &Arc<Solver>,
        settings: Settings,
    ) -> Result<Workspace, String> {
        let recorded = trial
            .recording
            .clone()
            .map(|lines| Solver { source: Source::Recording(lines), rules: solver.rules.clone() });
        let solver = Some(recorded.map_or_else(|| solver.clone(), Arc::new));
        let draft = Draft {
            name: format!("{}-shrunk", trial.instance.name()),
            ..trial.instance.to_draft()
        };
        let mut workspace = Workspace::start(
            draft.build().map_err(|invalid| invalid.to_string())?,
            None,
            Settings { solver, records: true, ..settings },
        )?;
        workspace.session.head_for(if trial.recording.is_some() {
            Goal::Finding
        } else {
            Goal::Step(trial.steps)
        })?;
        Ok(workspace)
    }

    /// Starts a solver, or without a command runs the present one again.
    pub(in crate::session) fn set_solver(&mut self, command: Option<&str>) -> Result<(), String> {
        let Some(command) = command else {
            let solver = self
                .settings
                .solver
                .as_ref()
                .ok_or("there is no solver to run again; write `:solver COMMAND`")?;
            return self.session.run_again(solver);
        };
        let solver =
            Arc::new(Solver { rules: self.settings.rules.clone(), ..Solver::command(command)? });
        self.session.select_solver(Some(&solver))?;
        self.settings.solver = Some(solver);
        Ok(())
    }

    /// Heads for the first finding. A method of this program is audited in a run beside its own.
    pub(in crate::session) fn audit(&mut self) -> Result<(), String> {
        let session = &mut self.session;
        if session.run().transcript.is_none() {
            let method = session.run().method.name;
            methods::find_for(method, &session.instance)?.check_applies(&session.instance)?;
            session.add(session.run_of(
                format!("{method} (audited)"),
                session.solver_of_run(&self.settings),
                None,
            )?)?;
        }
        session.head_for(Goal::Finding)
    }

    pub(in crate::session) fn shrink(&mut self) -> Result<(), String> {
        let solver = self.session.solver_of_run(&self.settings);
        if !solver.takes_instances() {
            return Err("shrinking runs the solver on other instances, and these lines are only a record; `:solver COMMAND` starts it".into());
        }
        self.session.stop();
        // The whole instance may well take longer than its parts.
        let time_limit =
            TIME_LIMIT.max(Duration::from_secs_f64(3.0 * self.session.run().mark.seconds));
        self.session.shrinking =
            Some(Shrinking::Confirming(Trials { solver, time_limit, keeps_lines: false }));
        Ok(())
    }

    pub(in crate::session) fn output(&mut self) -> Result<Vec<String>, String> {
        self.session.run_mut().look();
        let run = self.session.run();
        let transcript = run
            .transcript
            .as_ref()
            .ok_or("only your own solver prints anything; `:solver COMMAND` starts one")?;
        Ok(transcript.output(run.mark.position))
    }

    /// What work in the background has to say, once.
    pub fn take_news(&mut self) -> Option<String> {
        self.session.news.take()
    }
}
