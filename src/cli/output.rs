//! The two streams, and the ways in which a command can end other than well.

use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::process::ExitCode;

use rustix::fs::{FileType, fstat};
use rustix::io::Errno;
use serde_json::value::RawValue;

use super::signals;
use super::text::WIDTH;
use crate::model::{Units, Value, printable};

pub type Outcome = Result<(), Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Bad usage or input, or a file that could not be written.
    Refused(String),
    CheckFailed(String),
    /// A signal asked for a stop.
    Interrupted,
    /// Whoever reads the output has seen enough, or the terminal is gone.
    ClosedPipe,
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Refused(message)
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Failure {
        Failure::Refused(message.into())
    }
}

impl Failure {
    pub fn report(self) -> ExitCode {
        if let Failure::Refused(message) | Failure::CheckFailed(message) = &self {
            to_stderr(&format!("error: {message}\n"));
        }
        ExitCode::from(match self {
            Failure::ClosedPipe => 0,
            Failure::CheckFailed(_) => 1,
            Failure::Refused(_) => 2,
            Failure::Interrupted => signals::exit_status(),
        })
    }
}

/// Writes to standard output. Unlike `print!`, it does not panic.
pub fn print(text: &str) -> Outcome {
    let mut stdout = io::stdout().lock();
    // CSV and JSON keep a job's name as it is, which must not steer a terminal.
    let safe = || text.split('\n').map(printable).collect::<Vec<_>>().join("\n");
    let safe = stdout.is_terminal().then(safe);
    let written =
        stdout.write_all(safe.as_deref().unwrap_or(text).as_bytes()).and_then(|()| stdout.flush());
    written.map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ if is_hang_up(&error) => Failure::ClosedPipe,
        _ => Failure::Refused(format!("cannot write to standard output: {error}")),
    })
}

/// A terminal that is gone no longer says that it is one, but it is still a device.
fn is_hang_up(error: &io::Error) -> bool {
    let kind = fstat(io::stdout()).map(|status| FileType::from_raw_mode(status.st_mode));
    Errno::from_io_error(error) == Some(Errno::IO) && kind == Ok(FileType::CharacterDevice)
}

pub fn note(text: &str) {
    to_stderr(&format!("note: {text}\n"));
}

pub fn notes(texts: &[String]) {
    texts.iter().for_each(|text| note(text));
}

/// If this fails there is nowhere left to say so.
pub fn to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// The number of columns, if the stream is a terminal.
pub fn terminal_width(stream: impl AsFd + IsTerminal) -> Option<usize> {
    let columns = rustix::termios::tcgetwinsize(&stream).map_or(0, |size| size.ws_col);
    stream.is_terminal().then_some(if columns == 0 { WIDTH } else { columns.into() })
}

/// A cost for JSON, digit for digit: costs pass what a double holds.
pub fn json_cost(units: Units, cost: Option<Value>) -> Option<Box<RawValue>> {
    RawValue::from_string(units.cost(cost?)).ok()
}
