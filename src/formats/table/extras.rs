//! Rows among the jobs that are none: remarks, a row of units, and a row of sums.

use super::columns::Columns;
use super::field::Field;
use super::ids::is_none;
use super::split::Row;
use super::values::{UNCOMPUTED, is_number, parse};
use crate::formats::error::quote;
use crate::model::MAX_DECIMALS;

#[rustfmt::skip]
const SUM_LABELS: [&str; 14] = [
    "total", "totals", "grand total", "subtotal", "sum", "sums", "summe", "gesamt", "somme", "suma",
    "totale", "totaal", "Σ", "∑",
];

/// Drops the rows that begin with `#` and have no length. With one, the `#` is part of an id.
pub fn drop_remarks(rows: &mut Vec<Row>, columns: &Columns, notes: &mut Vec<String>) {
    let length = columns.of(Field::LENGTH).unwrap_or(0);
    rows.retain(|row| !row.is_comment() || is_number(row.get(length)));
    if let Some(row) = rows.iter().find(|row| row.is_comment())
        && !rows.iter().all(Row::is_comment)
    {
        let line = row.line;
        notes.push(format!("line {line} is read as a job; a comment has a space after the `#`"));
    }
}

/// Drops a first row that gives the units: no digit, and no id or a length in brackets.
pub fn drop_units(rows: &mut Vec<Row>, columns: &Columns, notes: &mut Vec<String>) {
    let [first, _, ..] = &rows[..] else { return };
    let cell = |field| columns.of(field).map(|column| first.get(column));
    let marked = cell(Field::Job) == Some("")
        || cell(Field::LENGTH).is_some_and(|text| text.starts_with(['(', '[']));
    if marked && !first.texts().any(|text| text.contains(char::is_numeric)) {
        let cells = quote(&first.texts().collect::<Vec<_>>().join(", "));
        notes.push(format!("line {} is taken for units and is ignored: {cells}", first.line));
        rows.remove(0);
    }
}

pub fn is_sum_label(text: &str) -> bool {
    let text = text.trim_matches(['*', ':', ' ']);
    !text.ends_with(|c: char| c.is_ascii_digit())
        && SUM_LABELS.iter().any(|label| label.eq_ignore_ascii_case(text))
}

/// Leaves out a last row of sums. The sums alone do not prove it one, as in 1, 2, 3: it must also
/// lack a job's name. Where the signs disagree the row stays, with a note.
pub fn drop_sum_row(rows: &mut Vec<Row>, columns: &Columns, notes: &mut Vec<String>) {
    let Some((last, jobs)) = rows.split_last().filter(|(_, jobs)| !jobs.is_empty()) else { return };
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
    notes.extend(
        subtotal
            .map(|row| format!("line {} looks like a row of sums but is read as a job", row.line)),
    );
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
    let words = last.get(id.unwrap_or(0)).split(|c: char| !c.is_alphabetic());
    let hinted = labelled || words.into_iter().any(is_sum_label);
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
        rows.pop();
    } else if labelled
        || hinted && sums > 0
        || all_sums && jobs.len() > 2 && (sums > 1 || jobs.len() > 5)
    {
        notes.push(format!(
            "the last row, on line {line}, looks like a row of sums but is read as a job"
        ));
    }
}
