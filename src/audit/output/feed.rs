//! Splitting a solver's output into its steps and its log.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::ending::{Ending, FLUSH, LONGEST_LINE};
use super::log::{Log, without_escapes};
use super::process::Process;
use super::streams::{LogFile, Replay, Stepped, Stream};
use crate::audit::claims::KEYS;
use crate::audit::solver::{Solver, Source};
use crate::model::Instance;

/// Stands for bytes that are not UTF-8. No JSON may hold it, so a stored line stays as broken.
pub const NOT_TEXT: char = '\x1a';
/// After this long without a byte, the user is told why that may be.
const SUSPICIOUS_SILENCE: Duration = Duration::from_secs(1);

pub enum Event {
    /// The line of a step.
    Step(String),
    Waiting,
    Ended(Ending),
}

pub struct Feed {
    solver: Arc<Solver>,
    instance: Arc<Instance>,
    /// `None` before the first line is asked for, and after the last.
    stream: Option<Box<dyn Stream>>,
    ending: Option<Ending>,
    output: Vec<u8>,
    /// Where the next line begins, and how far it is known to have no end.
    start: usize,
    scanned: usize,
    log: Log,
    /// When the solver started, unless it has printed something since.
    silent_since: Option<Instant>,
}

/// Whether a line is meant as a step. A set or a dict that Python has printed for a person is not.
fn is_step(line: &[u8]) -> bool {
    match line {
        [b'{', b'0'..=b'9' | b'(' | b'\'', .., b'}'] => {
            let text = String::from_utf8_lossy(line);
            KEYS.iter().any(|key| text.contains(&format!("'{key}':")))
        }
        [b'{', ..] => true,
        [0x1b, ..] => without_escapes(&String::from_utf8_lossy(line)).starts_with("{\""),
        _ => false,
    }
}

fn as_text(line: &[u8]) -> String {
    match str::from_utf8(line) {
        Ok(text) => text.into(),
        Err(_) => String::from_utf8_lossy(line).replace('\u{fffd}', &NOT_TEXT.to_string()),
    }
}

impl Feed {
    /// Starts nothing.
    pub fn new(solver: Arc<Solver>, instance: Arc<Instance>) -> Feed {
        Feed {
            solver,
            instance,
            stream: None,
            ending: None,
            output: Vec::new(),
            start: 0,
            scanned: 0,
            log: Log::default(),
            silent_since: None,
        }
    }

    fn open(&self) -> Result<Box<dyn Stream>, String> {
        Ok(match &self.solver.source {
            Source::Command { words, .. } => {
                Box::new(Process::start(words, &self.solver.rules.input, &self.instance)?)
            }
            Source::Log { name, follows } => Box::new(LogFile::open(name, *follows)?),
            Source::Method { name, options, seed } => {
                Box::new(Stepped::start(name, options, *seed, &self.instance)?)
            }
            Source::Recording(recording) => {
                Box::new(Replay { recording: recording.clone(), offset: 0 })
            }
        })
    }

    /// The next step, if it comes within a moment.
    pub fn next(&mut self) -> Event {
        if !self.skip_to_step() && self.ending.is_none() {
            self.read();
        }
        if self.skip_to_step() {
            let line = as_text(self.line());
            self.start = self.scanned + 1;
            self.scanned = self.start;
            return Event::Step(line);
        }
        self.ending.clone().map_or(Event::Waiting, Event::Ended)
    }

    /// Whether a program or a method is still at work, so that a time limit applies.
    pub fn is_running(&self) -> bool {
        self.stream.is_some() && self.solver.takes_instances()
    }

    /// The whole line that has been found.
    fn line(&self) -> &[u8] {
        let line = &self.output[self.start..self.scanned];
        line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii()
    }

    /// Moves whole lines to the log until one is a step, and returns whether one is.
    fn skip_to_step(&mut self) -> bool {
        loop {
            let rest = &self.output[self.scanned..];
            self.scanned += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
            if self.scanned - self.start > LONGEST_LINE {
                self.stop(Ending::LongLine);
            }
            if self.scanned == self.output.len() {
                return false;
            }
            if is_step(self.line()) {
                return true;
            }
            self.log.add(&self.output[self.start..=self.scanned]);
            self.start = self.scanned + 1;
            self.scanned = self.start;
        }
    }

    fn read(&mut self) {
        self.output.drain(..self.start);
        self.scanned -= std::mem::take(&mut self.start);
        let mut stream = match self.stream.take() {
            Some(stream) => stream,
            None => match self.open() {
                Ok(stream) => {
                    self.silent_since = Some(Instant::now());
                    stream
                }
                Err(why) => return self.stop(Ending::NotStarted(why)),
            },
        };
        self.ending = stream.read(&mut self.output, &mut self.log);
        self.silent_since.take_if(|_| !self.output.is_empty());
        let Some(ending) = &self.ending else { return self.stream = Some(stream) };
        let whole = memchr::memrchr(b'\n', &self.output).map_or(0, |end| end + 1);
        if whole == self.output.len() {
            return;
        }
        // A line that a crash has cut short is no fault of its own.
        if *ending != Ending::Finished && !self.output.ends_with(b"}") {
            self.output.splice(whole..whole, *b"| ");
        }
        self.output.push(b'\n');
    }

    /// Ends the solver, and drops the lines that have not been asked for.
    pub fn stop(&mut self, ending: Ending) {
        self.stream = None;
        self.ending = Some(ending);
        self.output = Vec::new();
        self.start = 0;
        self.scanned = 0;
    }

    /// What has been printed since this was last asked, but for the steps.
    pub fn take_log(&mut self) -> Vec<String> {
        self.log.take()
    }

    pub fn peek_log(&self) -> Vec<String> {
        self.log.clone().take()
    }

    pub fn is_silent(&self) -> bool {
        self.silent_since.is_some()
    }

    /// A sentence on a program that has been running for a while without a word.
    pub fn silence(&self) -> Option<String> {
        let is_program = self.stream.is_some() && self.solver.is_program();
        let waited = self.silent_since.filter(|_| is_program)?.elapsed();
        (waited >= SUSPICIOUS_SILENCE)
            .then(|| format!("The solver has printed nothing yet. {FLUSH}"))
    }
}
