//! Streams of integers, which most benchmark formats are.

use std::iter::Peekable;

use super::error::{InputError, quote};
use crate::model::{MAX_JOBS, MAX_VALUE};

/// The words of some numbered lines, read as integers.
pub struct Integers<'a> {
    words: Peekable<Box<dyn Iterator<Item = (usize, &'a str)> + 'a>>,
    /// The line of the last word.
    pub line: usize,
}

impl<'a> Integers<'a> {
    pub fn new(lines: impl Iterator<Item = (usize, &'a str)> + 'a) -> Integers<'a> {
        let words = lines.flat_map(|(line, text)| text.split_whitespace().map(move |w| (line, w)));
        let words: Box<dyn Iterator<Item = _>> = Box::new(words);
        Integers { words: words.peekable(), line: 1 }
    }

    /// All of a text.
    pub fn of(text: &'a str) -> Integers<'a> {
        Integers::new((1..).zip(text.lines()))
    }

    /// `what` names the number in a message.
    pub fn next(&mut self, what: &str) -> Result<i64, InputError> {
        let Some((line, word)) = self.words.next() else {
            return Err(self.error(format!("{what} is missing; is the file cut short?")));
        };
        self.line = line;
        word.parse().ok().filter(|number| (0..=MAX_VALUE).contains(number)).ok_or_else(|| {
            self.error(format!("{what} is {}; it must be a whole number up to 10^12", quote(word)))
        })
    }

    pub fn job_count(&mut self) -> Result<usize, InputError> {
        let count = self.next("the number of jobs")?;
        if count > MAX_JOBS as i64 {
            return Err(self.error(format!("{count} jobs are more than {MAX_JOBS}, the limit")));
        }
        Ok(count as usize)
    }

    pub fn is_over(&mut self) -> bool {
        self.words.peek().is_none()
    }

    /// Checks that nothing follows `last`.
    pub fn end(mut self, last: &str) -> Result<(), InputError> {
        self.words.next().map_or(Ok(()), |(line, word)| {
            Err(InputError::at(line, format!("{} follows {last}; check the counts", quote(word))))
        })
    }

    pub fn error(&self, message: String) -> InputError {
        InputError::at(self.line, message)
    }
}

pub fn is_integer(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}
