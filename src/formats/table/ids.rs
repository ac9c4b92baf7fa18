//! Job ids in cells: reading them, and writing them so that they read back the same.

use std::borrow::Cow;

use super::cells::{fault_words, is_fault};
use super::extras::is_sum_label;
use super::split::{Row, is_blank};
use crate::formats::error::{InputError, quote};
use crate::formats::number::Decimal;

const NO_BREAK_SPACE: char = '\u{a0}';

/// Whether a cell says that it has no value.
pub fn is_none(text: &str) -> bool {
    let words = ["", "-", "--", "–", "—", "na", "n/a", "#n/a", "<na>", "nan", "none", "null"];
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// The ids in a column, or else the row numbers.
pub fn read<'r>(rows: &'r [Row], column: Option<usize>) -> Result<Vec<Cow<'r, str>>, InputError> {
    let Some(column) = column else {
        return Ok((1..=rows.len()).map(|number| number.to_string().into()).collect());
    };
    // Among ids such as `1.0`, `1.1` and `1.10` the decimals are part of the name.
    let integer = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let floats =
        rows.iter().map(|row| row.get(column)).all(|id| integer(id) || whole(id).is_some());
    let id = |row: &'r Row| match row.get(column) {
        "" => {
            let cells = quote(&row.texts().collect::<Vec<_>>().join(", "));
            Err(InputError::at(
                row.line_of(Some(column)),
                format!("the job {cells} has no id; give it one"),
            ))
        }
        text if integer(text) => Ok(text.into()),
        text if is_fault(text) => {
            Err(InputError::at(row.line_of(Some(column)), format!("the id{}", fault_words(text))))
        }
        text => {
            Ok(floats.then(|| whole(text)).flatten().map_or_else(|| as_meant(text), Cow::Owned))
        }
    };
    rows.iter().map(id).collect()
}

/// `3` for `3.0` or `3.0e+00`, as a data frame writes it. A plain `3e1` is a name.
pub fn whole(text: &str) -> Option<String> {
    let float =
        text.bytes().skip(1).any(|byte| byte == b'+') || text.bytes().any(|byte| byte == b'.');
    let number = float.then(|| Decimal::parse(text).ok()).flatten()?;
    (number.decimals() == 0).then(|| number.scaled(0).to_string())
}

/// Whether a spreadsheet would take the id for a formula, or the reader for something else.
pub fn needs_guard(id: &str) -> bool {
    let id = id.trim_start_matches('\'');
    id.is_empty()
        || id.starts_with(['=', '+', '-', '@', '#'])
        || id.trim_matches(is_blank) != id
        || !id.is_ascii() && id.contains(NO_BREAK_SPACE)
        || whole(id).is_some()
        || is_sum_label(id)
        || is_fault(id)
}

/// An id for a cell, after an apostrophe where that is needed to keep it text.
pub fn guard_id(id: &str) -> String {
    if needs_guard(id) { format!("'{id}") } else { id.into() }
}

/// The id in a cell: all that follows a guard, or else the text with its spaces made ordinary.
pub fn as_meant(text: &str) -> Cow<'_, str> {
    match text.strip_prefix('\'').filter(|id| needs_guard(id)) {
        Some(id) => id.into(),
        None if text.is_ascii() => text.into(),
        None => text.replace(NO_BREAK_SPACE, " ").into(),
    }
}
