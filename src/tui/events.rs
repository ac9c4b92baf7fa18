//! The event loop. It waits on one channel, and draws only after something has come.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{Event as Input, KeyCode};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH, SIGXCPU};
use signal_hook::iterator::Signals;

use super::app::{App, Lag, Request};
use super::decode::{Decoded, Decoder};
use super::dialogs::Prompt;
use super::keyboard::{self, Packet};
use super::results::{ResultsScreen, Wake};
use super::terminal::{self, Screen};
use super::typed::Typed;
use crate::formats::ReadOptions;
use crate::session::{self, Settings, Watcher, Worker, Workspace};

/// How long a key waits to see the effect of the one before it.
const PATIENCE: Duration = Duration::from_millis(40);
const CRASHED: &str = "the workbench stopped on an internal error, which is described above";

enum Event {
    Keys(Packet),
    Resized,
    Worker(session::Event),
    /// A folder by its name, with the table of its instances.
    Listed(String, Box<Result<ResultsScreen, String>>),
    /// The triage of a folder has a new line.
    Triaged,
    /// The instance's file was saved, or the solver's code, or one of the user's settings.
    InstanceSaved,
    SolverSaved,
    ConfigSaved,
    Continued,
    /// A signal asks the program to end, or the terminal is gone.
    Terminated,
    Panicked,
}

/// Why the next frame is to be drawn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Due {
    Nothing,
    News,
    Answer,
}

pub fn run(app: App, workspace: Option<Workspace>, settings: Settings) -> Result<(), String> {
    let (sender, events) = channel();
    watch_signals(sender.clone()).map_err(|error| format!("cannot watch for signals: {error}"))?;
    let on_panic = sender.clone();
    let screen = Screen::take(move || drop(on_panic.send(Event::Panicked)))
        .map_err(|_| terminal::MISSING)?;
    let on_keys = sender.clone();
    keyboard::listen(move |keys| on_keys.send(keys.map_or(Event::Terminated, Event::Keys)).is_ok())
        .map_err(|_| terminal::MISSING)?;
    let on_event = sender.clone();
    let notify = move |event| drop(on_event.send(Event::Worker(event)));
    let worker = Worker::spawn(workspace, settings.clone(), notify);
    let event_loop = Loop {
        app,
        screen,
        settings,
        sender,
        events,
        worker: &worker,
        watchers: Vec::new(),
        decoder: Decoder::new(terminal::is_remote(), Instant::now()),
        typed: Typed::default(),
        dismissed: None,
        waiting_since: None,
        farewell: Vec::new(),
    };
    // The screen is dropped with the loop, so all that follows is printed on a restored terminal.
    let outcome = catch_unwind(AssertUnwindSafe(|| event_loop.run()));
    let outcome = outcome.unwrap_or_else(|_| Err(CRASHED.into()));
    match (outcome, worker.finish()) {
        (Ok(first), Ok(lines)) => {
            // The terminal may be gone, and the work is safe either way.
            let _ =
                first.iter().chain(&lines).try_for_each(|line| writeln!(io::stdout(), "{line}"));
            Ok(())
        }
        (Ok(_), Err(error)) => Err(error),
        (Err(error), last) => {
            Err([vec![error], last.unwrap_or_else(|error| vec![error])].concat().join("\n"))
        }
    }
}

fn watch_signals(sender: Sender<Event>) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGXCPU, SIGCONT, SIGWINCH])?;
    thread::spawn(move || {
        for signal in signals.forever() {
            let event = match signal {
                SIGCONT => Event::Continued,
                SIGWINCH => Event::Resized,
                _ => Event::Terminated,
            };
            // Once the loop has ended, Ctrl-C gives up on an autosave that hangs.
            if sender.send(event).is_err() && signal == SIGINT {
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        }
    });
    Ok(())
}

struct Loop<'a> {
    app: App,
    screen: Screen,
    settings: Settings,
    sender: Sender<Event>,
    events: Receiver<Event>,
    worker: &'a Worker,
    /// Of the files whose saving the loop hears of.
    watchers: Vec<Watcher>,
    decoder: Decoder,
    typed: Typed,
    /// The line that the last key closed, if that was Esc, which may yet be retracted.
    dismissed: Option<Prompt>,
    waiting_since: Option<Instant>,
    farewell: Vec<String>,
}

impl Loop<'_> {
    fn run(mut self) -> Result<Vec<String>, String> {
        self.refresh_folder()?;
        let mut due = Due::Answer;
        // A terminal that cannot be written to is gone, which is an ordinary way out.
        while self.take_keys().unwrap_or(false)
            && let Ok(delay) = self.show(&mut due)
        {
            let patience = self.waiting_since.map(|since| PATIENCE.saturating_sub(since.elapsed()));
            let deadlines = [self.decoder.deadline(), self.typed.deadline()].into_iter().flatten();
            let deadlines = deadlines.map(|time| time.saturating_duration_since(Instant::now()));
            let wait = deadlines.chain(patience).chain(delay).min().unwrap_or(Duration::MAX);
            let first = self.events.recv_timeout(wait).ok();
            // All that has arrived by now is decoded before any wait is called over.
            let now = Instant::now();
            let queued: Vec<_> = first.into_iter().chain(self.events.try_iter()).collect();
            for event in queued {
                let is_news = matches!(event, Event::Worker(session::Event::Snapshot(_)));
                due = due.max(if is_news { Due::News } else { Due::Answer });
                if !self.handle(event)? {
                    return Ok(Vec::new());
                }
            }
            let decoded = self.decoder.expire(now);
            self.queue(decoded, now);
            if self.typed.front().is_some() {
                due = Due::Answer;
            }
        }
        Ok(self.farewell)
    }

    /// Returns whether to go on.
    fn handle(&mut self, event: Event) -> Result<bool, String> {
        match event {
            Event::Keys(Packet { bytes, arrival }) => {
                let decoded = self.decoder.feed(&bytes, arrival);
                self.queue(decoded, arrival);
            }
            Event::Resized => {}
            Event::Worker(session::Event::Reply(reply)) => self.app.on_reply(reply),
            Event::Worker(session::Event::Snapshot(new)) => self.app.on_snapshot(*new),
            Event::Worker(session::Event::Crashed) | Event::Panicked => return Err(CRASHED.into()),
            Event::InstanceSaved => self.app.reload(),
            Event::SolverSaved => self.app.send(session::Command::Solver(None)),
            Event::ConfigSaved => self.app.configure(),
            Event::Listed(name, table) => {
                self.app.on_listed(&name, *table);
                self.refresh_folder()?;
            }
            Event::Triaged => self.refresh_folder()?,
            Event::Continued => return Ok(self.screen.resume().is_ok()),
            Event::Terminated => return Ok(false),
        }
        Ok(true)
    }

    fn queue(&mut self, decoded: Vec<Decoded>, arrival: Instant) {
        for item in decoded {
            match item {
                Decoded::Input(input) => {
                    let moves_run = self.app.moves_run(&input);
                    self.typed.push(input, arrival, moves_run);
                }
                Decoded::RetractEscape if self.typed.pop_last_if(is_escape) => {}
                Decoded::RetractEscape if self.dismissed.is_some() => {
                    self.app.prompt = self.dismissed.take();
                }
                Decoded::RetractEscape => {}
            }
        }
    }

    /// On a thread of its own, so that Ctrl-C is heard while a large tree is searched.
    fn list_folder(&self, name: String, read: ReadOptions) {
        let (sender, settings) = (self.sender.clone(), self.settings.clone());
        thread::spawn(move || {
            let table = ResultsScreen::new(&name, read, settings);
            drop(sender.send(Event::Listed(name, Box::new(table))));
        });
    }

    fn refresh_folder(&mut self) -> Result<(), String> {
        let sender = self.sender.clone();
        let wake: Wake = Arc::new(move || drop(sender.send(Event::Triaged)));
        self.app.folder.iter_mut().try_for_each(|folder| folder.refresh(&wake))
    }

    /// Watches the user's settings and solver and the file of the open instance, and nothing else.
    fn follow_files(&mut self) {
        let instance = self.app.scene.as_ref().and_then(|scene| scene.snapshot.watched.as_ref());
        let solver = self
            .app
            .scene
            .as_ref()
            .map(|scene| scene.snapshot.solver_files.clone())
            .unwrap_or_default();
        let wanted =
            [self.app.config.files(), Vec::from_iter(instance.cloned()), solver.clone()].concat();
        self.watchers.retain(|watcher| wanted.iter().any(|path| path == watcher.path()));
        for path in &wanted {
            if !self.watchers.iter().any(|watcher| watcher.path() == path) {
                let (sender, is_instance) = (self.sender.clone(), Some(path) == instance);
                let is_solver = solver.contains(path);
                let event = move || match (is_instance, is_solver) {
                    (true, _) => Event::InstanceSaved,
                    (_, true) => Event::SolverSaved,
                    _ => Event::ConfigSaved,
                };
                self.watchers.push(Watcher::start(path, move || drop(sender.send(event()))));
            }
        }
    }

    /// Draws if a frame is due and the line has room, and returns when to try again.
    fn show(&mut self, due: &mut Due) -> io::Result<Option<Duration>> {
        self.follow_files();
        if self.screen.send()? {
            *due = Due::Answer;
        }
        if *due != Due::Nothing && self.screen.line.congestion().is_none() {
            let delay = self.screen.line.delay(*due == Due::Answer || !self.app.is_moving());
            if !delay.is_zero() {
                return Ok(Some(delay));
            }
            self.screen.draw(|frame| self.app.draw(frame))?;
            *due = Due::Nothing;
        }
        Ok(self.screen.line.congestion())
    }

    /// Handles the keys that need not wait, and returns whether to go on.
    fn take_keys(&mut self) -> io::Result<bool> {
        let impatient = self.waiting_since.is_some_and(|since| since.elapsed() >= PATIENCE);
        let mut since = self.waiting_since.take();
        loop {
            for request in self.app.take_requests() {
                match request {
                    Request::Command(command) => self.worker.send(command),
                    Request::Viewpoint(viewpoint) => self.worker.set_viewpoint(viewpoint),
                    Request::List(name, read) => self.list_folder(name, read),
                    Request::Redraw => self.screen.forget()?,
                    Request::Mouse(on) => self.screen.use_mouse(on),
                    Request::Suspend => self.screen.suspend()?,
                    Request::Quit(lines) => {
                        self.farewell = lines;
                        return Ok(false);
                    }
                }
            }
            let is_behind = self.app.lag() != Lag::None || self.app.is_seeking();
            self.typed.drop_stale_repeats(Instant::now());
            let Some(key) = self.typed.front() else { return Ok(true) };
            match self.app.lag() {
                _ if key.is_repeat && is_behind => return Ok(true),
                Lag::File if !self.typed.inputs().any(App::is_interrupt) => return Ok(true),
                Lag::Step if !impatient => {
                    self.waiting_since = since.or_else(|| Some(Instant::now()));
                    return Ok(true);
                }
                _ => {}
            }
            self.dismissed = self.app.prompt.take_if(|_| is_escape(&key.input));
            match self.dismissed {
                Some(_) => self.app.message = None,
                None => self.app.on_input(&key.input),
            }
            self.typed.pop();
            since = None;
        }
    }
}

fn is_escape(input: &Input) -> bool {
    *input == Input::Key(KeyCode::Esc.into())
}
