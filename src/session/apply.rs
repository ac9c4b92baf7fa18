//! The one place where commands are applied.

use std::time::{Duration, Instant};

use super::command::{Command, MethodChoice};
use super::opening::{open_session, select};
use super::reply::Reply;
use super::run::Goal;
use super::settings::Settings;
use super::workspace::Workspace;
use crate::methods::{self, Edit};

/// The speeds that `+` and `-` move through, in steps a second.
const SPEEDS: [u64; 11] = [1, 2, 4, 10, 30, 100, 300, 1_000, 10_000, 100_000, 1_000_000];

impl Workspace {
    /// Applies a command. One that moves the run only sets its goal. After an error, nothing is lost.
    pub fn apply(&mut self, command: Command) -> Result<Reply, String> {
        use Command::{Faster, Mouse, Note, Save, Slower, Speed, Theme};
        let was_moving =
            self.playing || self.session.goal.is_some() || self.session.shrinking.is_some();
        self.playing &=
            matches!(command, Faster | Slower | Speed(_) | Note(_) | Save(_) | Theme(_) | Mouse);
        let session = &mut self.session;
        match command {
            Command::Step(steps) => {
                let target = session.origin().saturating_add(steps);
                session.advance_to(target)?;
            }
            Command::Back(steps) => {
                session.run_mut().look();
                let target = session.origin().min(session.run().mark.position);
                session.head_for(Goal::Step(target.saturating_sub(steps)))?;
            }
            Command::NextUnit => {
                let origin = session.origin();
                session.head_for(Goal::UnitEndAfter(origin))?;
            }
            Command::PreviousUnit => {
                session.stop();
                session.head_for(Goal::Step(session.run().unit_start()))?;
            }
            Command::Goto(step) => session.head_for(Goal::Step(step))?,
            Command::Run => session.advance_to(u64::MAX)?,
            Command::Reverse => session.reverse()?,
            Command::Play if !self.settings.interactive => session.advance_to(u64::MAX)?,
            Command::Play if !was_moving => {
                session.advance_to(session.run().mark.position.saturating_add(1))?;
                self.playing = true;
            }
            Command::Play | Command::Pause => session.stop(),
            Speed(speed) => self.speed = speed.clamp(1, 1_000_000_000),
            Faster => {
                self.speed = SPEEDS.into_iter().find(|&s| s > self.speed).unwrap_or(self.speed)
            }
            Slower => self.speed = SPEEDS.into_iter().rfind(|&s| s < self.speed).unwrap_or(1),
            Command::Method(choice) => select(session, &choice, &self.settings)?,
            Command::Solve => {
                let solver = MethodChoice::named(methods::solver(&session.instance).name);
                select(session, &solver, &self.settings)?;
                session.advance_to(u64::MAX)?;
            }
            Command::Switch(index) => session.switch(index)?,
            Command::Restart => session.restart()?,
            Command::Lambda { before, after, value } => {
                let edit = |arc| Edit::SetMultiplier(arc, value);
                return session.edit_arc("setting λ on", &before, &after, edit).map(Reply::Message);
            }
            Command::Lambdas(file) => return session.load_multipliers(&file).map(Reply::Message),
            Command::Move { before, after } => {
                let effect = session.edit_arc("the step on", &before, &after, Edit::MoveArc);
                return effect.map(Reply::Message);
            }
            Command::Break(Some(new)) => return session.add_breakpoint(new).map(Reply::Message),
            Command::Break(None) => return Ok(Reply::Message(session.list_breakpoints())),
            Command::Unbreak(index) => {
                return session.remove_breakpoints(index).map(Reply::Message);
            }
            Command::Known(text) => return session.set_known(text.as_deref()).map(Reply::Message),
            Command::Gap => return session.gap().map(Reply::Gap),
            Command::Compare(with) => {
                let patience = Duration::from_secs(if self.settings.interactive { 1 } else { 60 });
                return session
                    .compare(with.as_deref(), Instant::now() + patience)
                    .map(Reply::Message);
            }
            Command::Solver(command) => self.set_solver(command.as_deref())?,
            Command::Audit => self.audit()?,
            Command::Shrink => self.shrink()?,
            Command::Output => return self.output().map(Reply::Output),
            Command::Prices(file) => return self.hold_prices(&file).map(Reply::Message),
            Command::Arcs(file) => return self.hold_arcs(&file).map(Reply::Message),
            Command::Change(change) => return session.change(&change).map(Reply::Message),
            Command::Order(jobs) => return session.set_order(&jobs).map(Reply::Message),
            Command::Shift(job, by) => return session.shift(&job, by).map(Reply::Message),
            Command::Undo => return session.undo().map(Reply::Message),
            Command::Redo => return session.redo().map(Reply::Message),
            Command::Reload => return self.reload(),
            Command::Export(path, what) => {
                return self.export(&path, what.as_deref()).map(Reply::Message);
            }
            Note(text) => session.set_note(text),
            Command::EnterBlock(index) => return self.enter_block(index),
            Command::Leave => return self.leave_block().map(Reply::Opened),
            Save(path) => return self.save(path),
            Command::Open(name, options) => {
                // A log is of the instance that it was opened with.
                let solver = self.settings.solver.clone().filter(|own| own.takes_instances());
                let settings = Settings { solver, ..self.settings.clone() };
                let (session, mut notes) = match open_session(&name, &options, None, &settings) {
                    Ok(opened) => opened,
                    Err(error) => return error.into_reply(),
                };
                notes.extend(self.autosave()?);
                self.session = session;
                self.parents.clear();
                self.settings = settings;
                return Ok(Reply::Opened(notes));
            }
            Command::Terms { seed, memory_limit } => {
                self.settings.seed = seed;
                self.settings.memory_limit = memory_limit;
            }
            Theme(name) => return Ok(Reply::Theme(name)),
            Mouse => return Ok(Reply::Mouse),
            Command::Quit => return Ok(Reply::Quit(self.autosave()?)),
            #[cfg(test)]
            Command::Panic => panic!("on purpose"),
        }
        Ok(Reply::Done)
    }
}
