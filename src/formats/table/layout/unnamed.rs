//! Readings with one job a row whose header, if there is one, names no lengths. Only `--columns`
//! can say what their columns mean.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::Terms;
use super::fit::{Fit, number_cells};
use super::labels::follows;
use super::sample::Sample;
use crate::formats::table::cells::{is_placeholder, is_value};
use crate::formats::table::field::Field;
use crate::formats::table::lines::Header;
use crate::formats::table::split::{Row, Separator};

#[derive(Clone, Copy)]
pub struct Unnamed<'s> {
    pub sample: &'s Sample<'s>,
    /// The place in the sample of the header, or else of the first job.
    pub place: usize,
    pub has_header: bool,
}

impl Unnamed<'_> {
    pub fn jobs(&self) -> &[Row<'_>] {
        &self.sample.rows[self.place + usize::from(self.has_header)..]
    }
}

/// `None` if there is no row of numbers.
pub fn best<'s>(samples: &'s [Sample<'s>], terms: &Terms) -> Option<Unnamed<'s>> {
    let fields = terms.naming.in_order();
    let merit = |sample: &&Sample| {
        let rows = || sample.rows.iter().filter(|row| !row.is_plain_comment());
        let cut = rows().filter(|row| row.cells.len() > 1 && row.texts().any(is_value));
        Reverse((fields.map(|fields| Fit::of(rows(), fields).cells), cut.count()))
    };
    let sample = samples.iter().min_by_key(merit)?;
    let rows = &sample.rows;
    if let Some(Header::Line(line)) = terms.header {
        let place = rows.iter().position(|row| row.line == line)?;
        return Some(Unnamed { sample, place, has_header: true });
    }
    let is_wide = |row: &Row| row.cells.len() > 1;
    let has_numbers = |row: &Row| !row.is_plain_comment() && row.texts().any(is_value);
    let wide = rows.iter().any(|row| has_numbers(row) && is_wide(row));
    // `#7` is an id in a row like the next one, and otherwise a comment.
    let is_row = |place: usize| {
        let row = &rows[place];
        let is_like_next = || rows.get(place + 1).is_none_or(|next| is_alike(row, next, fields));
        !row.is_plain_comment() && is_wide(row) == wide && (!row.is_comment() || is_like_next())
    };
    let data = (0..rows.len()).find(|&place| is_row(place) && has_numbers(&rows[place]))?;
    // Between spaces, a title has cells too.
    let is_marked = matches!(sample.separator, Separator::Mark(_));
    let widest = rows[data..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let is_too_wide =
        |row: &Row| !is_marked && row.cells.len() > widest.max(fields.map_or(99, <[_]>::len));
    let last = data.checked_sub(1).filter(|&last| is_row(last) && !is_too_wide(&rows[last]));
    // Only the first of several full rows can be the header; the rest are jobs with bad numbers.
    let first = last.map(|last| {
        let is_full = |&place: &usize| {
            wide && is_row(place) && rows[place].cells.len() == rows[last].cells.len()
        };
        (0..last).rev().take_while(is_full).last().unwrap_or(last)
    });
    let has_header = terms.header.is_none()
        && first
            .is_some_and(|first| fields.is_none_or(|fields| is_heading(&rows[first..], fields)));
    Some(Unnamed { sample, place: first.unwrap_or(data), has_header })
}

fn is_alike(row: &Row, next: &Row, fields: Option<&[Option<Field>]>) -> bool {
    match fields {
        Some(fields) => {
            let filled = |row| number_cells(row, fields).filter(|text| is_value(text)).count();
            Fit::of([row], fields).numbers >= filled(next).max(1)
        }
        None => row.cells.len() == next.cells.len(),
    }
}

/// Whether the first of these rows, which has no numbers, is a header and not a job that lacks them.
fn is_heading(rows: &[Row], fields: &[Option<Field>]) -> bool {
    let row = &rows[0];
    let words: Vec<_> = number_cells(row, fields).filter(|text| !text.is_empty()).collect();
    let are_distinct = words.iter().collect::<HashSet<_>>().len() == words.len();
    // `x` heads a column as often as it fills a gap.
    let is_gap =
        |word: &&str| word.len() > 1 && is_placeholder(word) || !word.contains(char::is_alphabetic);
    let id = fields.iter().position(|&field| field == Some(Field::Job));
    let is_first_id = id.is_some_and(|id| follows(row.get(id), rows[1].get(id)));
    let is_title = words.is_empty() && row.cells.len() > 1;
    (is_title || !words.is_empty()) && are_distinct && !words.iter().any(is_gap) && !is_first_id
}
