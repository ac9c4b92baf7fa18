//! Problems and runs for other crates. The public items here are a promise: they may grow, never
//! change. They use the names of the command line, and the user's units.

mod problem;
mod run;

pub use problem::{Job, Problem};
pub use run::{Cost, Run, Slot};

/// Why a problem cannot be built or read, or a method cannot start. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn of(cause: impl ToString) -> Error {
        Error(cause.to_string())
    }
}
