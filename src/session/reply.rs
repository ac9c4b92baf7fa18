//! What a command has to say.

use crate::formats::InputError;
use crate::methods::gap::Gap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    Done,
    Message(String),
    /// Another instance or session is now the current one, with the reader's notes.
    Opened(Vec<String>),
    /// A file that is not opened until the user says how to read it.
    Unclear(Box<InputError>),
    /// For the screen to act on.
    Theme(String),
    Mouse,
    Gap(Gap),
    /// The lines that the user's solver has printed.
    Output(Vec<String>),
    /// With a line on each autosave.
    Quit(Vec<String>),
}
