//! What each action does: to a dialog, to the view, or through a command.

use super::{App, Request};
use crate::formats::ReadOptions;
use crate::session::{Activity, Command};
use crate::tui::dialogs::{ColumnPicker, Dialog, FilePicker, Help, MethodPicker, Prompt, Purpose};
use crate::tui::keys::{Action, Scope};
use crate::tui::query::Query;
use crate::tui::results::ResultsScreen;
use crate::tui::views;

impl App {
    pub(super) fn act(&mut self, action: Action) {
        match action {
            Action::Quit => self.quit(),
            Action::Suspend => self.requests.push(Request::Suspend),
            Action::Redraw => self.requests.push(Request::Redraw),
            Action::Interrupt => self.interrupt(),
            Action::CommandLine => self.ask(Purpose::Command, ""),
            Action::Find => self.ask(Purpose::Find, ""),
            Action::Help | Action::Escape if let Some(Dialog::Help(help)) = &mut self.dialog => {
                self.dialog = help.covered.take().map(|covered| *covered);
            }
            Action::Help => {
                let scope = self.scope();
                let scene = self.scene.as_ref().filter(|_| matches!(scope, Scope::In(_)));
                let glossary = scene.map(views::glossary).unwrap_or_default();
                self.dialog = Some(Dialog::Help(Help::new(scope, glossary, self.dialog.take())));
            }
            Action::Files => {
                self.dialog = Some(Dialog::Files(FilePicker::new(self.state_folder.as_deref())));
            }
            Action::Escape if self.scene.is_none() && self.folder.is_none() => {
                self.act(Action::Files)
            }
            Action::Escape if self.dialog.is_some() => self.dialog = None,
            Action::Escape if self.folder.take_if(|folder| folder.closes).is_some() => {}
            action if self.dialog.is_some() => self.act_in_dialog(&action),
            action if self.shown_folder().is_some() => self.act_on_results(&action),
            action => self.act_on_scene(action),
        }
    }

    fn act_in_dialog(&mut self, action: &Action) {
        let result = match &mut self.dialog {
            Some(Dialog::Help(help)) => return help.act(action),
            Some(Dialog::Output(output)) => return output.act(action),
            Some(Dialog::Methods(picker)) => picker.act(action).map(|choice| {
                let Some(choice) = choice else { return };
                self.dialog = None;
                self.send(Command::Method(choice));
                if matches!(action, Action::StartAndRun) {
                    self.send(Command::Run);
                }
            }),
            Some(Dialog::Files(picker)) => picker.act(action).map(|name| {
                let Some(name) = name else { return };
                // A file that needs flags is then one ↑ away on the `:` line.
                self.history.push(format!("open {name}"));
                let read = self.first_file.as_ref().map(|first| first.0.clone());
                self.open_named(name, read.unwrap_or_default());
            }),
            Some(Dialog::Columns(picker)) => {
                picker.act(action).map(|open| open.into_iter().for_each(|open| self.send(open)))
            }
            Some(Dialog::Gap(list)) => list.act(action).map(|place| {
                if let Some((place, scene)) = place.zip(self.scene.as_mut()) {
                    views::go_to(scene, place);
                    self.dialog = None;
                }
            }),
            None => Ok(()),
        };
        result.unwrap_or_else(|error| self.complain(error));
    }

    fn act_on_scene(&mut self, action: Action) {
        let Some(scene) = &mut self.scene else { return };
        let run = scene.snapshot.run();
        match action {
            Action::Send(command) => self.send(command),
            Action::Methods => {
                self.dialog = Some(Dialog::Methods(MethodPicker::new(&scene.snapshot)))
            }
            Action::Reading => match ColumnPicker::of(&scene.snapshot) {
                Ok(picker) => self.dialog = Some(Dialog::Columns(picker)),
                Err(words) => self.say(words),
            },
            Action::Save if scene.snapshot.file.is_some() => self.send(Command::Save(None)),
            Action::Save => self.ask(Purpose::Save, ""),
            Action::Breakpoint => self.ask(Purpose::Command, "break "),
            Action::Goto => self.ask(Purpose::Goto, ""),
            Action::Annotate => {
                let note = run.notes.iter().find(|note| note.step == run.mark.position);
                let text = note.map(|note| note.text.clone()).unwrap_or_default();
                self.send(Command::Pause);
                self.ask(Purpose::Note, &text);
            }
            Action::Escape if !scene.snapshot.parents.is_empty() => self.send(Command::Leave),
            Action::Escape if self.folder.is_some() => {
                self.send(Command::Pause);
                self.folder.iter_mut().for_each(|folder| folder.shown = true);
            }
            action => match views::act(scene, &action) {
                Ok(commands) => commands.into_iter().for_each(|command| self.send(command)),
                Err(why_not) => self.say(why_not),
            },
        }
    }

    fn interrupt(&mut self) {
        use Command::{Goto, NextUnit, Play, Reverse, Run, Solve, Step};
        let activity = self.scene.as_ref().map_or(Activity::Idle, |scene| scene.snapshot.activity);
        let starts = |command| {
            matches!(command, &(Step(_) | NextUnit | Goto(_) | Run | Reverse | Solve | Play))
        };
        let moving = matches!(activity, Activity::Playing | Activity::Running | Activity::Seeking);
        let folder = self.folder.as_mut().filter(|folder| folder.shown);
        let has_stopped = self.prompt.take().is_some()
            || self.listing.take().is_some()
            || folder.is_some_and(ResultsScreen::stop);
        if has_stopped {
            return;
        }
        if moving || self.stale || self.unanswered.iter().any(starts) {
            self.send(Command::Pause);
        } else {
            self.quit();
        }
    }

    /// Opens a file or an example, or shows the results of a folder or in a file.
    fn open_named(&mut self, name: String, read: ReadOptions) {
        if !ResultsScreen::takes(&name) {
            return self.send(Command::Open(name, read));
        }
        self.listing = Some(name.clone());
        self.requests.push(Request::List(name, read));
    }

    /// A worker that is reading a file answers late, so it is not asked.
    fn quit(&mut self) {
        match self.may_lose_work || self.is_opening() {
            true => self.requests.push(Request::Quit(Vec::new())),
            false => self.send(Command::Quit),
        }
    }

    fn ask(&mut self, purpose: Purpose, text: &str) {
        self.prompt = Some(Prompt::new(purpose, text));
    }

    pub(super) fn submit(&mut self, purpose: Purpose, text: &str) {
        let command = match purpose {
            Purpose::Find => return self.find(text),
            Purpose::Filter | Purpose::Group => return self.ask_results(purpose, text),
            Purpose::Command | Purpose::Goto if text.is_empty() => return,
            Purpose::Command if text == "help" => return self.act(Action::Help),
            Purpose::Command => {
                self.history.retain(|line| line != text);
                self.history.push(text.into());
                text.parse()
            }
            Purpose::Goto => format!("goto {text}").parse(),
            Purpose::Save => Ok(Command::Save((!text.is_empty()).then(|| text.into()))),
            Purpose::Note => Ok(Command::Note(text.into())),
        };
        match command {
            Ok(Command::Open(name, _)) if name == "-" => {
                self.complain("standard input can be read only at the start: `tightset -`".into());
            }
            Ok(Command::Open(name, read)) => self.open_named(name, read),
            Ok(Command::Export(name, _)) if self.shown_folder().is_some() => {
                self.export_results(&name)
            }
            Ok(command) => self.send(command),
            Err(error) => self.complain(error),
        }
    }

    /// An empty search finds the next match of the one before.
    fn find(&mut self, text: &str) {
        let again = text.is_empty();
        if !again {
            self.last_search = text.into();
        }
        let query = Query::new(&self.last_search, again);
        let found = match (&mut self.dialog, &mut self.scene) {
            _ if self.last_search.is_empty() => true,
            (Some(dialog), _) => dialog.find(&query),
            _ if let Some(folder) = self.folder.as_mut().filter(|f| f.shown) => folder.find(&query),
            (_, Some(scene)) => views::find(scene, &query),
            _ => false,
        };
        if !found {
            self.complain(format!("nothing here matches `{}`", self.last_search));
        }
    }
}
