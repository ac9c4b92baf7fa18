//! Readings with one job a column, and the names of the fields down the left edge.

use std::cmp::Reverse;

use super::fit::Fit;
use super::labels::{Labels, follows};
use super::sample::Sample;
use super::{Terms, aligned};
use crate::formats::table::cells::is_value;
use crate::formats::table::field::Field;
use crate::formats::table::naming::Naming;
use crate::formats::table::split::{Cell, Row, Separator};

/// A table with more rows than this is not on its side.
pub const MOST_FIELDS: usize = 40;

#[derive(Clone, Copy)]
pub struct Sideways<'s> {
    pub sample: &'s Sample<'s>,
    /// The place of its first row in the sample.
    pub place: usize,
    pub labels: Labels,
    pub fit: Fit,
    /// Whether its first row counts the jobs, as `Job, 1, 2, 3` does.
    pub counts_jobs: bool,
    pub is_usual: bool,
}

pub fn best<'s>(samples: &'s [Sample<'s>], terms: &Terms) -> Option<Sideways<'s>> {
    let all = samples.iter().filter_map(|sample| weigh(sample, terms.naming));
    all.min_by_key(|found| Reverse((found.labels.known, found.fit.cells)))
}

fn label<'r>(row: &'r Row) -> &'r str {
    row.texts().find(|text| !text.is_empty()).unwrap_or("")
}

fn weigh<'s>(sample: &'s Sample<'s>, naming: &Naming) -> Option<Sideways<'s>> {
    let mut rows = sample.rows.clone();
    rows.iter_mut().for_each(|row| join_label(row, sample.separator));
    let is_lengths = |row: &Row| {
        let mut cells = row.texts().skip_while(|text| text.is_empty()).skip(1);
        naming.likely_field(label(row)) == Some(Field::LENGTH)
            && !row.is_comment()
            && cells.any(is_value)
    };
    let lengths = rows.iter().position(is_lengths)?;
    let width = rows[lengths].cells.len();
    // Between spaces, a title has cells too.
    let is_marked = matches!(sample.separator, Separator::Mark(_));
    let belongs = |&place: &usize| {
        let row = &rows[place];
        let cells = row.cells.len();
        let is_as_wide = match is_marked {
            true => cells + 1 >= width.max(3),
            false => {
                (cells == width || cells + 1 == width.max(3))
                    && naming.field(label(&rows[place + 1])) != Some(Field::Job)
            }
        };
        naming.field(label(row)).is_some() && cells > 1 || !row.is_comment() && is_as_wide
    };
    let place = (0..lengths).rev().take_while(belongs).last().unwrap_or(lengths);
    let mut first = rows[place].clone();
    let mut others: Vec<_> =
        rows[place + 1..].iter().filter(|r| !r.is_comment()).cloned().collect();
    if others.len() >= MOST_FIELDS {
        return None;
    }
    aligned::align(&mut first, &mut others, sample.separator, naming);
    super::drop_margin(&mut first, &mut others);
    let ids: Vec<_> = first.texts().skip(1).collect();
    let counts_jobs = ids.len() > 1
        && (first.get(0).is_empty() || naming.likely_field(first.get(0)) == Some(Field::Job))
        && ids.is_sorted_by(|a, b| follows(a, b))
        && Labels::of(ids.into_iter(), naming).are_strange;
    others.insert(0, first);
    let turned = turn(&others, naming);
    let (header, jobs) = turned.split_first()?;
    let fit = Fit::of(jobs, &naming.fields_of(header));
    let labels = Labels::of(header.texts(), naming);
    let is_usual = naming.field(label(&rows[lengths])).is_some();
    fit.is_likely().then_some(Sideways { sample, place, labels, fit, counts_jobs, is_usual })
}

/// Between spaces, makes one cell of the words up to a colon or an equals sign: `Due dates: 4 5`.
pub fn join_label(row: &mut Row, separator: Separator) {
    let words = row.texts().take(4).take_while(|word| !is_value(word));
    let last = words.into_iter().position(|word| word.ends_with([':', '=']));
    if let Some(last) = last.filter(|_| separator == Separator::Space) {
        let label = row.texts().take(last + 1).collect::<Vec<_>>().join(" ");
        row.cells.drain(1..=last);
        row.cells[0].text = label.into();
    }
}

/// Makes a row of each column that is not empty.
pub fn turn<'a>(rows: &[Row<'a>], naming: &Naming) -> Vec<Row<'a>> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut turned = Vec::new();
    for column in 0..width {
        let cell = |row: &Row<'a>| {
            row.cells.get(column).cloned().unwrap_or(Cell { line: row.line, ..Cell::default() })
        };
        let cells: Vec<_> = rows.iter().map(cell).collect();
        if cells.iter().any(|cell| !cell.text.is_empty()) {
            turned.push(Row { line: rows[0].line, source: "", cells });
        }
    }
    // The corner holds a symbol such as `j` or `i` as often as a name.
    if let Some(corner) = turned.first_mut().map(|header| &mut header.cells[0])
        && corner.text.len() == 1
        && corner.text.starts_with(char::is_alphabetic)
        && naming.field(&corner.text).is_none()
    {
        corner.text = "".into();
    }
    turned
}
