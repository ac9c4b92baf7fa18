//! The thread on which methods run behind a screen. It sleeps when there is nothing to do.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::command::Command;
use super::reply::Reply;
use super::run::Provenance;
use super::session::Viewpoint;
use super::settings::Settings;
use super::snapshot::Snapshot;
use super::workspace::Workspace;
use crate::numeric::Cancel;

/// The least time between two snapshots of a moving run.
const FRAME: Duration = Duration::from_millis(80);
/// How long steps are taken before looking for commands.
const SLICE: Duration = Duration::from_millis(10);

/// What the worker tells the screen.
pub enum Event {
    /// The answer to a command; there is one for each, in order.
    Reply(Result<Reply, String>),
    Snapshot(Box<Snapshot>),
    /// The worker panicked and takes no more commands. Call [`Worker::finish`].
    Crashed,
}

enum Message {
    Command(Command),
    Viewpoint(Viewpoint),
    Finish,
}

impl Message {
    /// Whether a step that is under way is abandoned for it.
    fn is_urgent(&self) -> bool {
        use Command::{Faster, NextUnit, Run, Slower, Speed, Step};
        !matches!(
            self,
            Message::Viewpoint(_)
                | Message::Command(Step(_) | NextUnit | Run | Faster | Slower | Speed(_))
        )
    }
}

pub struct Worker {
    messages: Sender<Message>,
    /// How many urgent messages are waiting.
    urgent: Arc<AtomicUsize>,
    thread: JoinHandle<Result<Vec<String>, String>>,
}

impl Worker {
    /// Starts the thread. Without a workspace, it waits for `Command::Open`.
    pub fn spawn(
        workspace: Option<Workspace>,
        settings: Settings,
        notify: impl Fn(Event) + Send + 'static,
    ) -> Worker {
        let (messages, inbox) = channel();
        let urgent = Arc::new(AtomicUsize::new(0));
        let now = Instant::now();
        let mut state = State {
            workspace,
            settings,
            inbox,
            urgent: urgent.clone(),
            notify: Box::new(notify),
            changed: true,
            next_frame: now,
            overdue: now,
            last_beat: now,
        };
        let thread = std::thread::spawn(move || {
            if catch_unwind(AssertUnwindSafe(|| state.serve())).is_err() {
                // The method may be half-way through a step: save only what was seen before it.
                if let Some(workspace) = &mut state.workspace {
                    workspace.session.run_mut().engine = None;
                }
                (state.notify)(Event::Crashed);
            }
            state.workspace.as_mut().map_or(Ok(Vec::new()), Workspace::autosave)
        });
        Worker { messages, urgent, thread }
    }

    pub fn send(&self, command: Command) {
        self.post(Message::Command(command));
    }

    pub fn set_viewpoint(&self, viewpoint: Viewpoint) {
        self.post(Message::Viewpoint(viewpoint));
    }

    /// Stops the thread and autosaves. Returns a line for each autosave, on how to get it back.
    pub fn finish(self) -> Result<Vec<String>, String> {
        self.post(Message::Finish);
        self.thread.join().unwrap_or_else(|_| Err("the session could not be autosaved".into()))
    }

    fn post(&self, message: Message) {
        self.urgent.fetch_add(usize::from(message.is_urgent()), Ordering::Relaxed);
        // This fails only after a crash, which the screen has been told of.
        let _ = self.messages.send(message);
    }
}

struct State {
    workspace: Option<Workspace>,
    settings: Settings,
    inbox: Receiver<Message>,
    urgent: Arc<AtomicUsize>,
    notify: Box<dyn Fn(Event) + Send>,
    /// Whether the screen has not seen the present state.
    changed: bool,
    next_frame: Instant,
    /// When the screen gets a snapshot even though more commands are waiting.
    overdue: Instant,
    /// When play last took its steps.
    last_beat: Instant,
}

impl State {
    fn serve(&mut self) {
        loop {
            self.publish();
            let mut wait = self.idle_time();
            loop {
                match self.inbox.recv_timeout(std::mem::take(&mut wait)) {
                    Ok(Message::Finish) | Err(RecvTimeoutError::Disconnected) => return,
                    Ok(message) => self.handle(message),
                    Err(RecvTimeoutError::Timeout) => break,
                }
                if Instant::now() >= self.overdue {
                    self.publish();
                }
            }
            self.beat();
            self.work();
        }
    }

    fn idle_time(&self) -> Duration {
        match &self.workspace {
            Some(workspace) if workspace.session.is_busy() => Duration::ZERO,
            Some(workspace) if workspace.playing => {
                beat_length(workspace.speed).saturating_sub(self.last_beat.elapsed())
            }
            _ => Duration::MAX,
        }
    }

    fn handle(&mut self, message: Message) {
        self.urgent.fetch_sub(usize::from(message.is_urgent()), Ordering::Relaxed);
        let reply = match (message, &mut self.workspace) {
            (Message::Viewpoint(viewpoint), Some(workspace)) => {
                return workspace.set_viewpoint(viewpoint);
            }
            (Message::Viewpoint(_) | Message::Finish, _) => return,
            (Message::Command(command), Some(workspace)) => workspace.apply(command),
            (Message::Command(Command::Open(name, options)), None) => {
                match Workspace::open(&name, &options, None, self.settings.clone()) {
                    Ok((opened, notes)) => {
                        self.workspace = Some(opened);
                        Ok(Reply::Opened(notes))
                    }
                    Err(error) => error.into_reply(),
                }
            }
            (Message::Command(Command::Theme(name)), None) => Ok(Reply::Theme(name)),
            (Message::Command(Command::Terms { seed, memory_limit }), None) => {
                self.settings.seed = seed;
                self.settings.memory_limit = memory_limit;
                Ok(Reply::Done)
            }
            (Message::Command(Command::Mouse), None) => Ok(Reply::Mouse),
            (Message::Command(Command::Quit), None) => Ok(Reply::Quit(Vec::new())),
            (Message::Command(_), None) => Err("open an instance first".into()),
        };
        // A quick move shows only where it ends; a slow one shows that it has begun.
        (self.changed, self.last_beat) = (true, Instant::now());
        self.next_frame = self.last_beat + SLICE;
        let opened = matches!(reply, Ok(Reply::Opened(_) | Reply::Gap(_)));
        (self.notify)(Event::Reply(reply));
        if opened {
            self.next_frame = self.last_beat;
            self.publish();
        }
        // Keys that are typed ahead must each see the effect of the one before.
        self.work();
    }

    /// Gives a playing run its next steps. Play stops at the end and at each note.
    fn beat(&mut self) {
        let Some(workspace) = self.workspace.as_mut().filter(|w| w.playing) else { return };
        let length = beat_length(workspace.speed);
        if workspace.session.is_busy() || self.last_beat.elapsed() < length {
            return;
        }
        self.last_beat = Instant::now();
        let run = workspace.session.run();
        let steps = (workspace.speed as f64 * length.as_secs_f64()).round() as u64;
        let note = run.notes.iter().map(|note| note.step).find(|&step| step > run.mark.position);
        let target = run.mark.position.saturating_add(steps).min(note.unwrap_or(u64::MAX));
        workspace.playing = workspace.session.advance_to(target).is_ok();
        self.changed = true;
    }

    fn work(&mut self) {
        let Some(workspace) = self.workspace.as_mut().filter(|w| w.session.is_busy()) else {
            return;
        };
        let should_stop = || self.urgent.load(Ordering::Relaxed) > 0;
        let pause = Instant::now() + SLICE;
        // A cancelled step keeps its goal, and is taken again unless the command changes that.
        let _ = workspace.session.work(Some(pause), Cancel::new(&should_stop));
        if !workspace.session.is_busy() {
            let run = workspace.session.run();
            let at_note = run.notes.iter().any(|note| note.step == run.mark.position);
            workspace.playing &= !(at_note
                || workspace.session.hit.is_some()
                || run.mark.finished
                || run.provenance == Provenance::Diverged);
        }
        self.changed = true;
    }

    fn publish(&mut self) {
        let Some(workspace) = &mut self.workspace else { return };
        let start = Instant::now();
        if self.changed && (start >= self.next_frame || !workspace.session.is_busy()) {
            (self.notify)(Event::Snapshot(Box::new(workspace.snapshot())));
            // On a large instance, looking must not crowd out stepping.
            self.next_frame = Instant::now() + FRAME.max(5 * start.elapsed());
            self.overdue = self.next_frame;
            self.changed = false;
        }
    }
}

/// Slow play takes one step a beat; fast play takes several, ten times a second.
fn beat_length(speed: u64) -> Duration {
    Duration::from_secs_f64((1.0 / speed as f64).max(0.1))
}
