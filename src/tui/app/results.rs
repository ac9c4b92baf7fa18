//! What the app does with the screen of results: its keys, its prompts, and opening its runs.

use super::App;
use crate::session::{Activity, Command};
use crate::tui::dialogs::{Prompt, Purpose};
use crate::tui::keys::Action;
use crate::tui::results::ResultsScreen;

impl App {
    pub(super) fn shown_results(&mut self) -> Option<&mut ResultsScreen> {
        self.folder.as_mut().filter(|results| results.shown)
    }

    pub(super) fn act_on_results(&mut self, action: &Action) {
        let Some(results) = self.shown_results() else { return };
        match action {
            Action::Filter => self.prompt = Some(Prompt::new(Purpose::Filter, results.filter())),
            Action::Group => self.prompt = Some(Prompt::new(Purpose::Group, &results.grouping())),
            _ => match results.act(action) {
                Ok(None) => {}
                Ok(Some(opening)) => {
                    // The last of these is the `Open`, whose reply decides what later keys mean.
                    let is_open = |command: &Command| matches!(command, Command::Open(..));
                    let mut commands = opening.commands;
                    let later = commands
                        .split_off(commands.iter().position(is_open).map_or(0, |at| at + 1));
                    commands.into_iter().for_each(|command| self.send(command));
                    self.agenda = later.into();
                    self.offer = opening.offer;
                }
                Err(why_not) => self.say(why_not),
            },
        }
    }

    pub(super) fn ask_results(&mut self, purpose: Purpose, text: &str) {
        let outcome = match self.shown_results() {
            Some(results) if purpose == Purpose::Filter => results.set_filter(text),
            Some(results) => results.set_grouping(text),
            None => Ok(()),
        };
        outcome.unwrap_or_else(|error| self.complain(error));
    }

    pub(super) fn export_results(&mut self, name: &str) {
        match self.shown_results().map(|results| results.export(name)) {
            Some(Ok(message)) => self.say(message),
            Some(Err(error)) => self.complain(error),
            None => {}
        }
    }

    /// Sends the next command of the agenda, once the one before has taken its steps.
    pub(super) fn follow_agenda(&mut self) {
        let is_idle =
            self.scene.as_ref().is_some_and(|scene| scene.snapshot.activity == Activity::Idle);
        if !is_idle || !self.unanswered.is_empty() || self.shown_folder().is_some() {
            return;
        }
        let mut agenda = std::mem::take(&mut self.agenda);
        let offer = self.offer.take();
        let Some(command) = agenda.pop_front() else {
            if let Some(line) = offer.filter(|_| self.prompt.is_none()) {
                self.prompt = Some(Prompt::new(Purpose::Command, &line));
            }
            return;
        };
        self.send(command);
        self.agenda = agenda;
        self.offer = offer;
    }

    /// The user's own command comes first, and after an error the rest makes no sense.
    pub(super) fn drop_agenda(&mut self) {
        self.agenda.clear();
        self.offer = None;
    }
}
