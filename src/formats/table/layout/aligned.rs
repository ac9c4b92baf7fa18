//! Cells that do not stand under their headings by count alone. Between spaces, an empty cell leaves
//! no trace but the position of its neighbours, and R gives its row names no heading.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::formats::table::cells::is_value;
use crate::formats::table::field::Field;
use crate::formats::table::naming::Naming;
use crate::formats::table::split::{Cell, Row, Separator, single_row};

/// Matches the cells of a table with one job a row with its header.
pub fn arrange<'a>(
    header: &mut Row<'a>,
    rows: &mut [Row<'a>],
    separator: Separator,
    naming: &Naming,
) {
    if !matches!(separator, Separator::Mark(_)) {
        drop_comment_mark(header, rows, naming);
    }
    if has_row_names(header, rows, separator, naming) {
        header.cells.insert(0, Cell { line: header.line, ..Cell::default() });
    } else {
        align(header, rows, separator, naming);
    }
}

/// In `# p w` the mark either heads a column of row numbers or makes the header a comment.
fn drop_comment_mark(header: &mut Row, rows: &[Row], naming: &Naming) {
    let lists = header.texts().filter(|text| naming.field(text).is_some_and(Field::is_list));
    let full = header.cells.len() - lists.count();
    if header.get(0) == "#" && rows.iter().any(|row| row.cells.len() < full) {
        header.cells.remove(0);
    }
}

/// Whether every row has one cell more than the header, and that is its first. A stray separator in
/// every row looks the same, so the quotes, the row numbers or the lengths must show it.
fn has_row_names(header: &Row, rows: &[Row], separator: Separator, naming: &Naming) -> bool {
    let width = header.cells.len();
    let ends_empty = |row: &Row| row.source.ends_with("\"\"") || row.source.ends_with([',', ';']);
    let is_wider =
        |row: &Row| row.cells.len() == width + 1 || row.cells.len() <= width && ends_empty(row);
    if !rows.iter().all(is_wider) || !rows.iter().any(|row| row.cells.len() > width) {
        return false;
    }
    let fields: Vec<_> = header.texts().map(|text| naming.likely_field(text)).collect();
    let length = fields.iter().position(|&field| field == Some(Field::LENGTH));
    let are_lengths = |column| rows.iter().all(|row| is_value(row.get(column)));
    let is_quoted = |row: &Row| row.source.starts_with('"');
    let are_numbered =
        rows.iter().zip(1usize..).all(|(row, number)| row.get(0).parse() == Ok(number));
    let is_spaced = !matches!(separator, Separator::Mark(',' | ';'));
    // Under `job`, numbers before a comma are as likely the ids.
    let are_ids = fields[0] == Some(Field::Job) && !is_spaced;
    let spills = fields[width - 1].is_some_and(Field::is_list);
    match length {
        Some(length) if !are_lengths(length + 1) => false,
        Some(length) if !are_lengths(length) => are_numbered || rows.iter().all(is_quoted),
        _ if is_quoted(header) => {
            rows.iter().all(is_quoted) && (is_spaced || are_numbered && !are_ids)
        }
        _ => {
            are_numbered && is_spaced && rows.len() > 1 && !spills && fields[0] != Some(Field::Job)
        }
    }
}

/// Moves the cells of `rows` under their headings, where the spacing shows which those are.
pub fn align<'a>(
    header: &mut Row<'a>,
    rows: &mut [Row<'a>],
    separator: Separator,
    naming: &Naming,
) {
    let Some(mut headings) = spans(header).filter(|_| !matches!(separator, Separator::Mark(_)))
    else {
        return;
    };
    let indent = headings.first().map_or(0, |heading| heading.start);
    let starts_earlier = |row: &Row| spans(row).is_some_and(|spans| spans[0].end < indent);
    if !header.is_comment() && !rows.is_empty() && rows.iter().all(starts_earlier) {
        headings.insert(0, 0..indent - 1);
        header.cells.insert(0, Cell { line: header.line, ..Cell::default() });
    }
    let fields = naming.fields_of(header);
    // `89 133` under one heading is two wide numbers if the row then has all its cells.
    let joins_numbers = |placed: &Row| {
        let mut cells = placed.texts().zip(&fields);
        cells.any(|(text, field)| matches!(field, Some(Field::Number(_))) && text.contains(' '))
    };
    for row in rows.iter_mut().filter(|row| row.cells.len() != headings.len()) {
        let words = single_row(row.source, row.line, Separator::Space);
        let is_whole = words.as_ref().is_some_and(|words| words.cells.len() == headings.len());
        if let Some(placed) =
            place(row, &headings).filter(|placed| !(is_whole && joins_numbers(placed)))
        {
            *row = placed;
        } else if let Some(words) = words {
            *row = place(&words, &headings).unwrap_or(words);
        }
    }
}

/// The row with empty cells put in, if it is padded and each cell lies under a heading of its own.
fn place<'a>(row: &Row<'a>, headings: &[Range<usize>]) -> Option<Row<'a>> {
    if !row.source.contains("  ") || row.source.contains('\t') {
        return None;
    }
    let mut cells = Vec::new();
    for (cell, span) in row.cells.iter().zip(spans(row)?) {
        let column = headings.partition_point(|heading| heading.end <= span.start);
        let under = |column: usize| headings.get(column).is_some_and(|h| h.start < span.end);
        if column < cells.len() || !under(column) || under(column + 1) {
            return None;
        }
        cells.resize(column, Cell { line: row.line, ..Cell::default() });
        cells.push(cell.clone());
    }
    Some(Row { cells, ..*row })
}

/// The screen columns that each cell covers.
fn spans(row: &Row) -> Option<Vec<Range<usize>>> {
    let (mut rest, mut column) = (row.source, 0);
    let span = |text: &str| {
        let (before, after) = rest.split_once(text)?;
        let start = column + before.width();
        (rest, column) = (after, start + text.width());
        Some(start..column)
    };
    row.texts().map(span).collect()
}
