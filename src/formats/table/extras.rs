//! Rows among the jobs that are none: comments, remarks, a row of units, and a row of sums.

use super::cells::{UNCOMPUTED, is_fault, is_value};
use super::columns::Columns;
use super::field::{Field, key};
use super::ids::is_none;
use super::layout::{Layout, Table};
use super::lines::{LineSet, Omission};
use super::split::{self, Row, Separator};
use super::values::{is_number, parse};
use crate::formats::Reading;
use crate::formats::dates::TimeUnit;
use crate::formats::error::quote;
use crate::model::MAX_DECIMALS;

#[rustfmt::skip]
const SUM_LABELS: [&str; 14] = [
    "total", "totals", "grand total", "subtotal", "sum", "sums", "summe", "gesamt", "somme", "suma",
    "totale", "totaal", "Σ", "∑",
];

/// Names the comments that look like jobs, and makes jobs of those that the user keeps.
pub fn review_comments<'a>(text: &'a str, table: &mut Table<'a>, reading: &mut Reading) {
    let (Some(first), Some(last)) = (table.rows.first(), table.rows.last()) else { return };
    let top = table.header.line;
    let end = if reading.instances > 1 { last.line } else { usize::MAX };
    let width = table.header.cells.len().max(first.cells.len());
    let is_bare = table.header.cells.is_empty() && reading.instances == 1;
    let mut found = Vec::new();
    for mut row in split::comments(text, table.separator).filter(|row| row.line <= end) {
        if row.get(0) == "#" {
            row.cells.remove(0);
        }
        let is_placed = row.line > top || is_bare && row.cells.len() == width;
        let is_taken = table.omitted.0.iter().any(|left| left.line == row.line);
        if is_placed && !is_taken && row.cells.len() <= width && row.texts().skip(1).any(is_value) {
            found.push(row);
        }
    }
    let keep = &reading.options.keep;
    if table.layout == Layout::Rows && found.iter().any(|row| keep.contains(row.line)) {
        table.rows.extend(found.extract_if(.., |row| keep.contains(row.line)));
        table.rows.sort_by_key(|row| row.line);
    }
    if let Some(lines) = table.omitted.add_all(found.into_iter(), Omission::Comment) {
        let lines = lines.words();
        reading.note(format!(
            "what looks like a job after `# ` is left out as a comment, on {lines}; --keep reads it"
        ));
    }
}

/// Drops the rows that begin with `#` and hold no number. In the others, the `#` is part of an id.
pub fn drop_remarks(table: &mut Table, columns: &Columns, reading: &mut Reading) {
    let keep = &reading.options.keep;
    let length = columns.of(Field::LENGTH).unwrap_or(0);
    let is_cut = matches!(table.separator, Separator::Mark(_));
    let is_remark = |row: &mut Row| {
        let is_numbered = || row.get(0).strip_prefix('#').is_some_and(is_number);
        let is_job =
            || is_value(row.get(length)) || is_cut && (is_numbered() || row.texts().any(is_value));
        row.is_comment() && !is_job() && !keep.contains(row.line)
    };
    if let Some(lines) =
        table.omitted.add_all(table.rows.extract_if(.., is_remark), Omission::Comment)
    {
        reading.note(format!("what follows `#` is left out as a comment, on {}", lines.words()));
    }
    if let Some(row) = table.rows.iter().find(|row| row.is_comment() && !keep.contains(row.line))
        && !table.rows.iter().all(Row::is_comment)
    {
        reading.note(format!(
            "line {} is read as a job; a comment has a space after the `#`",
            row.line
        ));
    }
}

/// Drops a first row that gives the units: no digit, and no id or a length in brackets.
pub fn drop_units(table: &mut Table, columns: &Columns, reading: &mut Reading) {
    let [first, _, ..] = &table.rows[..] else { return };
    let cell = |field| columns.of(field).map(|column| first.get(column));
    let is_unit = |text: &str| {
        text.starts_with(['(', '['])
            || columns.of(Field::Job).is_none() && TimeUnit::named(text).is_some()
    };
    let is_marked = cell(Field::Job) == Some("") || cell(Field::LENGTH).is_some_and(is_unit);
    let has_numbers = first.texts().any(|text| text.contains(char::is_numeric) || is_fault(text));
    if is_marked && !has_numbers && !reading.options.keep.contains(first.line) {
        let cells = quote(&first.texts().collect::<Vec<_>>().join(", "));
        reading.note(format!("line {} is taken for units, and is no job: {cells}", first.line));
        let units = table.rows.remove(0);
        table.omitted.add(&units, Omission::Units);
        for (heading, unit) in table.header.cells.iter_mut().zip(units.texts()) {
            let unit = unit.trim_matches(['(', ')', '[', ']']);
            if TimeUnit::named(unit).is_some() && !heading.text.contains(['(', '[', '（']) {
                heading.text = format!("{} ({unit})", heading.text).into();
            }
        }
    }
}

/// Drops the sentences that stand under the table, after an empty line.
pub fn drop_footer(table: &mut Table, columns: &Columns, reading: &mut Reading) {
    let rows = &table.rows;
    let length = columns.of(Field::LENGTH).unwrap_or(0);
    let is_cut = matches!(table.separator, Separator::Mark(_));
    let is_sentence = |&place: &usize| {
        let row = &rows[place];
        let text = if is_cut { row.get(0) } else { row.source.trim() };
        let is_prose = text.contains(':') || text.ends_with('.') || text.split(' ').count() > 3;
        let is_alone = row.cells.len() == 1 || !is_cut && !row.texts().skip(1).any(is_number);
        is_prose
            && is_alone
            && !is_value(row.get(length))
            && !reading.options.keep.contains(row.line)
    };
    let first = (1..rows.len()).rev().take_while(is_sentence).last().unwrap_or(rows.len());
    let Some(first) =
        (first..rows.len()).find(|&place| rows[place].line > rows[place - 1].line + 1)
    else {
        return;
    };
    let text = quote(rows[first].source.trim());
    if let Some(lines) = table.omitted.add_all(table.rows.drain(first..), Omission::Footer) {
        reading
            .note(format!("what stands under the table is ignored, on {}: {text}", lines.words()));
    }
}

/// Without a header or a mark between the cells, nothing shows which cell a short row lacks.
pub fn note_short_rows(table: &Table, columns: &Columns, reading: &mut Reading) {
    if table.header.cells.is_empty() && !matches!(table.separator, Separator::Mark(_)) {
        let full = columns.numbers().iter().map(|number| number.1 + 1).max().unwrap_or(0);
        let short = table.rows.iter().filter(|row| row.cells.len() < full);
        let lines: LineSet = short.map(|row| row.line).collect();
        if !lines.is_empty() {
            reading.note(format!(
                "a row with too few cells is taken to lack the last ones, on {}",
                lines.words()
            ));
        }
    }
}

pub fn has_sum_word(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(is_sum_label)
}

pub fn is_sum_label(text: &str) -> bool {
    let text = text.trim_matches(['*', ':', ' ']);
    !text.ends_with(|c: char| c.is_ascii_digit())
        && SUM_LABELS.iter().any(|label| label.eq_ignore_ascii_case(text))
}

/// Leaves out the rows such as `Subtotal` that hold the sum of the lengths since the one before.
pub fn drop_subtotals(table: &mut Table, columns: &Columns, reading: &mut Reading) {
    let length = columns.of(Field::LENGTH).unwrap_or(0);
    let id = columns.of(Field::Job).unwrap_or(0);
    let is_labelled = |row: &Row| {
        !row.get(id).starts_with('\'')
            && has_sum_word(row.get(id))
            && !reading.options.keep.contains(row.line)
    };
    let Some((_, others)) = table.rows.split_last() else { return };
    if table.layout == Layout::Columns || !others.iter().any(is_labelled) {
        return;
    }
    let mut sum = 0;
    let mut parts = 0;
    let is_subtotal = |row: &mut Row| {
        let value =
            parse(row.get(length)).map_or(0, |value| i128::from(value.scaled(MAX_DECIMALS)));
        let is_sum = value == sum
            && is_labelled(row)
            && (parts > 1 || parts == 1 && is_sum_label(row.get(id)));
        sum = if is_sum { 0 } else { sum + value };
        parts = if is_sum { 0 } else { parts + 1 };
        is_sum
    };
    if let Some(lines) =
        table.omitted.add_all(table.rows.extract_if(.., is_subtotal), Omission::Sums)
    {
        reading.note(format!(
            "subtotals are left out, on {}; --keep makes jobs of them",
            lines.words()
        ));
    }
}

/// Leaves out a last row of sums. The sums alone do not prove it one, as in 1, 2, 3: it must also
/// lack a job's name. Where the signs disagree the row stays, with a note.
pub fn drop_sum_row(table: &mut Table, columns: &Columns, reading: &mut Reading) {
    let Some((last, jobs)) = table.rows.split_last() else { return };
    if jobs.is_empty() || reading.options.keep.contains(last.line) {
        return;
    }
    let notes = &mut reading.notes;
    let value =
        |row: &Row, column| parse(row.get(column)).ok().map(|n| i128::from(n.scaled(MAX_DECIMALS)));
    let is_sum = |column| {
        // No value is negative, so most columns pass their last one after a few rows.
        let mut values = jobs.iter().filter_map(|row| value(row, column));
        let take = |left: i128, value| (left >= value).then_some(left - value);
        value(last, column).and_then(|sum| values.try_fold(sum, take)) == Some(0)
    };
    let numbers = columns.numbers();
    let filled = numbers.iter().map(|number| number.1).filter(|&c| !is_none(last.get(c)));
    let sums = filled.clone().filter(|&column| is_sum(column)).count();
    let all_sums = sums > 0 && sums == filled.count();
    let id = columns.of(Field::Job);
    let subtotal = id.and_then(|column| jobs.iter().find(|row| is_sum_label(row.get(column))));
    notes.extend(subtotal.map(|row| {
        format!(
            "line {} looks like a row of sums but is read as a job; --skip leaves it out",
            row.line
        )
    }));
    let labelled = match id {
        Some(column) => is_sum_label(last.get(column)) || is_sum_label(last.get(0)),
        None => last.texts().any(is_sum_label),
    };
    let nameless = match id {
        // The sum of the ids 1, 2 or 0, 1, 2 is also the next id.
        Some(c) => last.get(c).is_empty() || jobs.len() > 2 && last.get(c) != "3" && is_sum(c),
        None => {
            jobs.len() > 2 && sums > 1 && columns.list(last, Field::Predecessors).next().is_none()
        }
    };
    // Such as `Week total`. Sums that are stale or rounded are trusted only in an everyday table.
    let hinted = labelled || has_sum_word(last.get(id.unwrap_or(0)));
    let length = columns.of(Field::LENGTH).unwrap_or(0);
    let is_largest = || {
        let own = value(last, length);
        last.get(length) == UNCOMPUTED
            || jobs.len() > 1 && jobs.iter().all(|row| value(row, length) < own)
    };
    let is_trusted = columns.is_everyday && hinted && is_largest();
    let line = last.line;
    if labelled && (sums > 0 || last.get(length) == UNCOMPUTED)
        || nameless && all_sums
        || is_trusted
    {
        notes
            .push(format!("the last row, on line {line}, holds the columns' sums and is left out"));
        table.omitted.add_all(table.rows.pop().into_iter(), Omission::Sums);
    } else if ["average", "mean", "avg"].contains(&key(last.get(id.unwrap_or(0))).as_str()) {
        notes.push(format!("the last row, on line {line}, looks like a row of means but is read as a job; --skip leaves it out"));
    } else if labelled
        || hinted && sums > 0
        || all_sums && jobs.len() > 2 && (sums > 1 || jobs.len() > 5)
    {
        notes.push(format!(
            "the last row, on line {line}, looks like a row of sums but is read as a job"
        ));
    }
}
