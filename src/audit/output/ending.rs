//! How a solver's output has ended, and whether that is a fault.

use serde::{Deserialize, Serialize};

use crate::audit::finding::{Finding, Kind, Verdict};
use crate::model::printable;

/// The longest line, in bytes.
pub const LONGEST_LINE: usize = 64 << 20;
pub const FLUSH: &str = "A program has to flush each line that it prints: `fflush(stdout)` in C, \
    `std::endl` in C++.";

/// Sessions store it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ending {
    Finished,
    /// The solver was stopped with more to say.
    Stopped,
    NotStarted(String),
    /// With how it ended, and the last lines of its standard error.
    Crashed {
        status: String,
        errors: Vec<String>,
    },
    TimedOut {
        seconds: f64,
        was_silent: bool,
    },
    LongLine,
    /// It has printed more than a run keeps.
    Flood(String),
}

impl Ending {
    /// The fault of a solver that ends so after this many steps.
    pub(in crate::audit) fn finding(&self, steps: u64) -> Option<Finding> {
        let when = match steps {
            0 => "before its first step".into(),
            _ => format!("after step {steps}"),
        };
        let (kind, cause, message) = match self {
            Ending::Stopped => return None,
            Ending::Finished if steps > 0 => return None,
            Ending::Finished => {
                let step = "A step is a JSON object on one line of standard output, such as";
                let message = format!("The solver printed no step. {step} {{\"lower\": 0}}.");
                (Kind::Protocol, "no step", message)
            }
            Ending::NotStarted(why) => {
                (Kind::Crash, "", format!("The solver did not start: {why}."))
            }
            Ending::Crashed { status, errors } => {
                let mut message = format!("The solver {status} {when}.");
                if !errors.is_empty() {
                    message += &format!(" Its standard error ends:\n{}", errors.join("\n"));
                }
                // A Python traceback ends with the name of its exception.
                let name = errors.last().and_then(|line| line.split(':').next());
                let is_name = |name: &&str| name.chars().all(|c| c.is_alphabetic() || c == '.');
                (Kind::Crash, name.filter(is_name).unwrap_or(status), message)
            }
            Ending::TimedOut { seconds, was_silent: true } => {
                let message = format!("The solver printed nothing in {seconds} s. {FLUSH}");
                (Kind::Timeout, "", message)
            }
            Ending::TimedOut { seconds, was_silent: false } => {
                let message = format!("The solver had not ended in {seconds} s, {when}.");
                (Kind::Timeout, "", message + " --time-limit gives it longer.")
            }
            Ending::LongLine => {
                let limit = LONGEST_LINE >> 20;
                let message =
                    format!("A line {when} is longer than {limit} MiB, which is the limit.");
                (Kind::Protocol, "long line", message)
            }
            Ending::Flood(limit) => {
                let message = format!("The solver has printed {limit}, which is all that is kept.");
                (Kind::Timeout, "", message + " `tightset check` audits any number of steps.")
            }
        };
        // A session's file may hold any text.
        let message = Vec::from_iter(message.lines().map(printable)).join("\n");
        let finding = Finding::new(kind, Verdict::Fault, message).caused_by(cause);
        Some(Finding { step: steps + 1, ..finding })
    }
}
