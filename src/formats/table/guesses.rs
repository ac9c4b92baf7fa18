//! Columns with everyday headings, such as `Hours` or `Order no`. Such a word may mean something
//! else, so it counts only for a field that no heading names, and it gets a note.
//!
//! A table whose lengths have a usual heading has a meaning without such words, and keeps it: they
//! are only pointed out. Its ids are the exception, as its lists would link the wrong jobs.

use std::borrow::Cow;
use std::collections::HashSet;

use super::columns::Columns;
use super::field::{Field, key};
use super::ids::{as_meant, whole};
use super::lists::Index;
use super::naming::Naming;
use super::split::Row;
use crate::formats::error::quote;

/// Gives the columns their likely fields, and returns the notes on that.
pub fn add(columns: &mut Columns, header: &Row, rows: &[Row], naming: &Naming) -> Vec<String> {
    let (mut guessed, mut notes) = (Vec::new(), Vec::new());
    let guesses: Vec<_> = header.texts().map(|heading| naming.guess(heading)).collect();
    // The ids come last, as they depend on the lists.
    for field in Field::all().rev() {
        let is_filled =
            |column: &usize| rows.is_empty() || rows.iter().any(|row| !row.get(*column).is_empty());
        let mut candidates = (0..header.cells.len())
            .filter(|&column| guesses[column] == Some(field))
            .filter(is_filled);
        let found = if field == Field::Job {
            candidates
                .take(4)
                .find(|&column| holds_ids(columns, header, rows, column, !guessed.is_empty()))
        } else {
            let is_named = columns.of(field).is_some()
                || header.texts().any(|heading| Field::named(heading) == Some(field));
            candidates.next().filter(|_| !is_named && candidates.next().is_none())
        };
        let Some(column) = found else { continue };
        if field == Field::Job || columns.is_everyday {
            columns.set(field, column);
            guessed.push((column, field));
        } else {
            let (heading, name, meaning) = (header.get(column), field.name(), field.meaning());
            let (quoted, key) = (quote(heading), key(heading));
            notes.push(format!(
                "{quoted} is NOT used; to read it as {meaning}, give --columns {key}={name}"
            ));
        }
    }
    guessed.sort_unstable_by_key(|guess| guess.0);
    let words = |&(column, field): &(_, Field)| {
        format!("{} as {}", quote(header.get(column)), field.meaning())
    };
    let guessed: Vec<_> = guessed.iter().map(words).collect();
    if !guessed.is_empty() {
        notes.push(format!("read {}; --columns changes that", guessed.join(", ")));
    }
    notes
}

/// Whether a column names the jobs: the lists use it and no better one, or the table has everyday
/// headings and no ids. One that reads well by its row numbers keeps them, as saved schedules
/// use those.
fn holds_ids(
    columns: &Columns,
    header: &Row,
    rows: &[Row],
    column: usize,
    is_everyday: bool,
) -> bool {
    // A data frame's index has no say.
    let has_heading = |&column: &usize| !["", "Unnamed: 0"].contains(&header.get(column));
    if let Some(ids) = columns.of(Field::Job).filter(has_heading) {
        return is_listed(columns, rows, column) && !is_listed(columns, rows, ids);
    }
    let ids: HashSet<_> = rows.iter().map(|row| row.get(column)).collect();
    is_listed(columns, rows, column) || is_everyday && ids.len() == rows.len()
}

/// Whether some list names values of this column. One is enough: the rest may be typing errors.
fn is_listed(columns: &Columns, rows: &[Row], column: usize) -> bool {
    let cells = rows.iter().map(|row| row.get(column)).filter(|text| !text.is_empty());
    let spellings = |text| [as_meant(text)].into_iter().chain(whole(text).map(Cow::Owned));
    let ids: Vec<_> = cells.flat_map(spellings).collect::<HashSet<_>>().into_iter().collect();
    let mut jobs = Vec::new();
    Index::new(&ids).is_ok_and(|index| {
        columns
            .lists(rows)
            .any(|cell| index.resolve(&cell.text, &mut jobs).is_ok() && !jobs.is_empty())
    })
}
