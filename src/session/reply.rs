//! What a command has to say.

use crate::methods::gap::Gap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    Done,
    Message(String),
    /// Another instance or session is now the current one, with the reader's notes.
    Opened(Vec<String>),
    /// For the screen to act on.
    Theme(String),
    Mouse,
    Gap(Gap),
    /// With a line on each autosave.
    Quit(Vec<String>),
}
