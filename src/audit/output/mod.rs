//! A solver's output as lines, from a process, a file, a method or a recording.
//!
//! Nothing is read before it is asked for, so a solver that is ahead waits at its full pipe.

mod ending;
mod feed;
mod input;
mod log;
mod process;
mod process_group;
mod streams;

pub use ending::Ending;
pub use feed::{Event, Feed, NOT_TEXT};
pub use input::InputForm;
pub use streams::start_method;
