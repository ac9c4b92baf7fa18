//! What is wrong with a file, and where.

use std::fmt;

use super::{LineSet, MAX_NESTING, Moment, Preview};
use crate::model::{Invalid, printable};

/// A complete message for the user: file, line, the offending text and what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    file: String,
    sheet: Option<String>,
    line: Option<usize>,
    message: String,
    /// How much of the message is the cause; the rest speaks of flags.
    cause: usize,
    preview: Option<Box<Preview>>,
    question: Option<Box<Question>>,
}

/// What the user must say of a table, other than the meaning of its columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Question {
    Layout,
    /// Whether these lines are jobs.
    Lines(LineSet),
    Pick,
    Unit,
    DateOrder,
    /// When time 0 is. This may be it.
    Start(Moment),
}

impl InputError {
    pub(super) fn new(message: impl Into<String>) -> InputError {
        let message = message.into();
        InputError {
            file: String::new(),
            sheet: None,
            line: None,
            cause: message.len(),
            message,
            preview: None,
            question: None,
        }
    }

    pub(super) fn at(line: usize, message: impl Into<String>) -> InputError {
        InputError { line: Some(line), ..InputError::new(message) }
    }

    pub(super) fn in_file(self, file: &str) -> InputError {
        let file = if file == "-" { "standard input".into() } else { printable(file) };
        InputError { file, ..self }
    }

    pub(super) fn in_sheet(self, sheet: &str) -> InputError {
        InputError { sheet: Some(quote(sheet)), ..self }
    }

    /// Adds what to do on the command line.
    pub(super) fn advising(mut self, advice: &str) -> InputError {
        self.message += ". ";
        self.message += advice;
        self
    }

    /// What is wrong, without the place and the flags that would settle it.
    pub fn cause(&self) -> &str {
        &self.message[..self.cause]
    }

    pub(super) fn showing(self, preview: Preview) -> InputError {
        InputError { preview: Some(Box::new(preview)), ..self }
    }

    pub(super) fn amending(mut self, amend: impl FnOnce(&mut Preview)) -> InputError {
        if let Some(preview) = &mut self.preview {
            amend(preview);
        }
        self
    }

    pub(super) fn asking(self, question: Question) -> InputError {
        InputError { question: Some(Box::new(question)), ..self }
    }

    pub(super) fn on_line(self, line: usize) -> InputError {
        InputError { line: Some(line), ..self }
    }

    pub fn question(&self) -> Option<&Question> {
        self.question.as_deref()
    }

    /// The top of the table, if saying how to read it would settle this.
    pub fn preview(&self) -> Option<&Preview> {
        self.preview.as_deref()
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let InputError { file, message, .. } = self;
        match (&self.sheet, self.line) {
            (Some(sheet), Some(row)) => write!(f, "{file}, sheet {sheet}, row {row}: {message}"),
            (Some(sheet), None) => write!(f, "{file}, sheet {sheet}: {message}"),
            (None, Some(line)) => write!(f, "{file}, line {line}: {message}"),
            (None, None) if file.is_empty() => f.write_str(message),
            (None, None) => write!(f, "{file}: {message}"),
        }
    }
}

impl std::error::Error for InputError {}

impl From<Invalid> for InputError {
    fn from(invalid: Invalid) -> InputError {
        InputError::new(invalid.to_string())
    }
}

/// The user's text for a message: in backticks, safe to print, and cut short.
pub(super) fn quote(text: &str) -> String {
    let safe = |text: &str| printable(&text.replace('\t', " "));
    match text.char_indices().nth(70) {
        Some((end, _)) => format!("`{}…`", safe(&text[..end])),
        None => format!("`{}`", safe(text)),
    }
}

/// The first of some texts, each quoted.
pub(super) fn quote_all<'a>(texts: impl Iterator<Item = &'a str>) -> String {
    let shown = |(place, text)| if place < 20 { quote(text) } else { "…".into() };
    texts.take(21).enumerate().map(shown).collect::<Vec<_>>().join(", ")
}

pub(super) fn too_deep(line: Option<usize>) -> InputError {
    let message = format!("the nesting is deeper than {MAX_NESTING} levels, which is the limit");
    InputError { line, ..InputError::new(message) }
}

/// The end of a message about an id that no job has: the nearest id, or else what to do.
pub(super) fn suggest_id<'a>(wanted: &str, ids: impl Iterator<Item = &'a str>) -> String {
    // The distance is quadratic in the length, and there may be millions of ids.
    let head = |text: &str| text.chars().take(32).collect::<String>().to_lowercase();
    let wanted = head(wanted);
    let unlikeness = |id: &&str| {
        let id = head(id);
        1000 * strsim::osa_distance(&wanted, &id) / (wanted.len() + id.len()).max(1)
    };
    match ids.min_by_key(unlikeness) {
        Some(id) => format!("the nearest id is {}. Correct it, or add the job", quote(id)),
        None => "add the job".into(),
    }
}
