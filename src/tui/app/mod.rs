//! The workbench's state, and what the worker's answers do to it. It does no waiting.

mod actions;
mod input;
mod results;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::PathBuf;

use ratatui::Frame;
use ratatui::layout::Rect;

use super::config::Config;
use super::dialogs::{ColumnPicker, Dialog, GapList, Output, Prompt};
use super::keys::{self, Action};
use super::paint::Painter;
use super::results::ResultsScreen;
use super::scene::Scene;
use super::theme::Theme;
use super::{ascii, chrome, text};
use crate::formats::ReadOptions;
use crate::methods::gap::Gap;
use crate::session::{Activity, Command, MethodChoice, Reply, Snapshot, Viewpoint};

/// What the app asks of the loop round it.
pub enum Request {
    Command(Command),
    Viewpoint(Viewpoint),
    /// Find the instances in a folder, which may take long, and call [`App::on_listed`].
    List(String, ReadOptions),
    Redraw,
    Mouse(bool),
    Suspend,
    /// With the lines to print on the restored terminal.
    Quit(Vec<String>),
}

/// What the screen has asked for and not seen yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lag {
    None,
    /// A command that may take long, and that keys may overtake.
    Step,
    /// Opening or saving, whose outcome decides what later keys mean.
    File,
}

/// Something to tell the user. It stays until the next key.
pub struct Message {
    pub text: String,
    pub tone: Tone,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    /// Too slight for Esc to be spent on closing it.
    Hint,
    Notice,
    Error,
}

#[derive(Default)]
pub struct App {
    pub theme: Theme,
    pub config: Config,
    no_mouse: bool,
    /// Whether the last key was an attempt to quit that could not autosave.
    may_lose_work: bool,
    /// What clicks on the last frame do.
    targets: RefCell<Vec<(Rect, Action)>>,
    pub ascii: bool,
    pub colour: bool,
    pub state_folder: Option<PathBuf>,
    /// `None` until an instance is open.
    pub scene: Option<Scene>,
    pub folder: Option<ResultsScreen>,
    /// The folder whose instances are being found.
    listing: Option<String>,
    pub dialog: Option<Dialog>,
    pub prompt: Option<Prompt>,
    pub message: Option<Message>,
    /// The lines that were typed after `:`, oldest first.
    history: Vec<String>,
    last_search: String,
    /// From the command line, for the first file that is picked.
    first_file: Option<(ReadOptions, Option<MethodChoice>)>,
    requests: Vec<Request>,
    /// The commands that have no reply yet.
    unanswered: VecDeque<Command>,
    /// Commands that wait for the steps of the one before, and a line to offer after the last.
    agenda: VecDeque<Command>,
    offer: Option<String>,
    /// Whether a reply has come and its snapshot has not.
    stale: bool,
    /// The reader's notes, if the next snapshot is of another instance.
    opened: Option<Vec<String>>,
    /// To be shown with the next snapshot, whose jobs it names.
    gap: Option<Gap>,
}

impl App {
    pub fn new(theme: Theme) -> App {
        App { theme, colour: true, ..App::default() }
    }

    pub fn start_without_file(&mut self, read: ReadOptions, method: Option<MethodChoice>) {
        self.first_file = Some((read, method));
        self.act(Action::Files);
    }

    pub fn shown_folder(&self) -> Option<&ResultsScreen> {
        self.folder.as_ref().filter(|folder| folder.shown)
    }

    /// Shows another instance.
    pub fn open(&mut self, snapshot: Snapshot, notes: &[String]) {
        // In a block, Esc is the way out.
        let tone = if snapshot.parents.is_empty() { Tone::Notice } else { Tone::Hint };
        (self.scene, self.dialog) = (Some(Scene::new(snapshot)), None);
        self.folder.iter_mut().for_each(|folder| (folder.shown, folder.closes) = (false, false));
        if !notes.is_empty() {
            self.message = Some(Message { text: notes.join("\n"), tone });
        }
        if let Some((_, Some(method))) = self.first_file.take() {
            self.send(Command::Method(method));
        }
    }

    pub fn draw(&self, frame: &mut Frame) {
        let mut painter =
            Painter { buffer: frame.buffer_mut(), theme: self.theme, targets: Vec::new() };
        let cursor = chrome::draw(&mut painter, self);
        self.targets.replace(painter.targets);
        if self.ascii {
            ascii::to_ascii(frame.buffer_mut());
        }
        if !self.colour {
            ascii::to_monochrome(frame.buffer_mut());
        }
        if let Some(cursor) = cursor {
            frame.set_cursor_position(cursor);
        }
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    pub fn lag(&self) -> Lag {
        use Command::{EnterBlock, Gap, Leave, Quit, Save};
        let on_files = |command| matches!(command, &(Save(_) | EnterBlock(_) | Leave | Gap | Quit));
        let awaits_snapshot = self.opened.is_some() || self.gap.is_some();
        if self.is_opening() || awaits_snapshot || self.unanswered.iter().any(on_files) {
            Lag::File
        } else if self.stale || !self.unanswered.is_empty() {
            Lag::Step
        } else {
            Lag::None
        }
    }

    pub fn is_opening(&self) -> bool {
        self.listing.is_some()
            || self.unanswered.iter().any(|command| matches!(command, Command::Open(..)))
    }

    /// Shows the table of a folder, unless the user has given up waiting for it.
    pub fn on_listed(&mut self, name: &str, table: Result<ResultsScreen, String>) {
        if self.listing.take_if(|wanted| wanted == name).is_none() {
            return;
        }
        match table {
            Ok(mut table) => {
                table.closes = self.scene.is_some();
                (self.folder, self.dialog) = (Some(table), None);
                if self.is_moving() {
                    self.send(Command::Pause);
                }
            }
            Err(error) => self.complain(error),
        }
    }

    pub fn on_reply(&mut self, reply: Result<Reply, String>) {
        let command = self.unanswered.pop_front();
        self.stale = self.scene.is_some();
        match reply {
            Ok(Reply::Done) => {}
            Ok(Reply::Message(text)) => self.say(text),
            Ok(Reply::Opened(notes)) => self.opened = Some(notes),
            Ok(Reply::Unclear(error)) => {
                let Some(Command::Open(file, options)) = command else { return };
                match ColumnPicker::after(&error, &file, &options) {
                    Some(picker) => self.dialog = Some(Dialog::Columns(picker)),
                    None => self.complain(error.to_string()),
                }
            }
            Ok(Reply::Theme(name)) => match self.config.choose(&name) {
                Ok(theme) => self.theme = theme,
                Err(error) => self.complain(error),
            },
            Ok(Reply::Mouse) => {
                self.no_mouse ^= true;
                self.requests.push(Request::Mouse(!self.no_mouse));
                self.say(format!("the mouse is {}", if self.no_mouse { "off" } else { "on" }));
            }
            Ok(Reply::Gap(gap)) if gap.parts.is_empty() => {
                self.say("the bounds meet: there is no gap".into())
            }
            Ok(Reply::Gap(gap)) => self.gap = Some(gap),
            Ok(Reply::Output(lines)) => self.dialog = Some(Dialog::Output(Output::new(lines))),
            Ok(Reply::Quit(lines)) => self.requests.push(Request::Quit(lines)),
            Err(error) if matches!(command, Some(Command::Quit)) => {
                self.complain(
                    error
                        + &keys::advice(
                            "\n`:save F` tries another place; {quit} again quits without the work.",
                        ),
                );
                self.may_lose_work = true;
            }
            Err(error) => self.complain(error),
        }
    }

    pub fn on_snapshot(&mut self, snapshot: Snapshot) {
        self.stale = false;
        snapshot.news.iter().for_each(|news| self.say(news.clone()));
        match (self.opened.take(), &mut self.scene) {
            (None, Some(scene)) => {
                let new_speed = Some(snapshot.speed).filter(|&speed| speed != scene.snapshot.speed);
                scene.update(snapshot);
                if let Some(speed) = new_speed {
                    self.say(format!(
                        "play takes {} a second",
                        text::count(speed as usize, "step")
                    ));
                }
            }
            (notes, _) => self.open(snapshot, &notes.unwrap_or_default()),
        }
        self.follow_agenda();
        let Some(instance) = self.scene.as_ref().map(|scene| &scene.snapshot.instance) else {
            return;
        };
        self.dialog.take_if(|dialog| matches!(dialog, Dialog::Gap(list) if !list.is_for(instance)));
        if let Some(gap) = self.gap.take() {
            self.dialog = Some(Dialog::Gap(GapList::new(gap, instance.clone())));
        }
    }

    /// Reads the user's theme and keys. A faulty file leaves what it would have changed as it was.
    pub fn configure(&mut self) {
        let theme = self.config.theme().map(|theme| self.theme = theme);
        let errors: Vec<_> =
            [theme, self.config.bind_keys()].into_iter().filter_map(Result::err).collect();
        self.message.take_if(|message| message.tone == Tone::Error);
        if !errors.is_empty() {
            self.complain(errors.join("\n"));
        }
    }

    /// The instance's file has been saved.
    pub fn reload(&mut self) {
        self.send(Command::Reload);
    }

    /// Whether frames come without a key being pressed.
    pub fn is_moving(&self) -> bool {
        self.scene.as_ref().is_some_and(|scene| scene.snapshot.activity != Activity::Idle)
    }

    pub fn send(&mut self, command: Command) {
        self.drop_agenda();
        if let (Command::Export(..), Some(scene)) = (&command, &self.scene) {
            let chart = Some(super::views::axes_on_screen(scene));
            self.requests.push(Request::Viewpoint(Viewpoint { chart, ..scene.viewpoint() }));
        }
        self.unanswered.push_back(command.clone());
        self.requests.push(Request::Command(command));
    }

    fn say(&mut self, text: String) {
        self.message = Some(Message { text, tone: Tone::Notice });
    }

    fn complain(&mut self, text: String) {
        self.drop_agenda();
        self.message = Some(Message { text, tone: Tone::Error });
    }
}
