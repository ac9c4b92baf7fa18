//! The numbers in a table, as people in different places write them.

use std::borrow::Cow;

use super::cells::{fault_words, is_fault};
use super::columns::Columns;
use super::field::Field;
use super::ids::is_none;
use super::split::Row;
use crate::formats::dates::Written;
use crate::formats::error::{InputError, quote};
use crate::formats::number::{BadNumber, Decimal};
use crate::formats::{assemble, points};
use crate::model::{Draft, Fallback, JobField};

const DATES: [Field; 3] = [Field::RELEASE, Field::DUE, Field::DEADLINE];

/// Whether the text is meant as a number, even one that will be refused.
pub fn is_number(text: &str) -> bool {
    parse(text) != Err(BadNumber::Malformed)
}

/// Reads a number. A point or comma that stands alone is the decimal mark.
pub fn parse(text: &str) -> Result<Decimal, BadNumber> {
    Decimal::parse(text).or_else(|bad| match bad {
        BadNumber::Malformed if text.contains(is_wide) => {
            parse(&text.chars().map(narrow).collect::<String>())
        }
        BadNumber::Malformed => Decimal::parse(&plain(text).ok_or(bad)?),
        _ => Err(bad),
    })
}

/// The same for a number that may be negative.
pub fn parse_signed(text: &str) -> Result<Decimal, BadNumber> {
    match parse(text) {
        Err(BadNumber::Negative) => Ok(-parse(&text[text.ceil_char_boundary(1)..])?),
        other => other,
    }
}

/// Whether this is the full-width form of an ASCII character, as East Asian keyboards type it.
fn is_wide(c: char) -> bool {
    ('！'..='～').contains(&c)
}

pub fn narrow(c: char) -> char {
    if is_wide(c) { char::from((c as u32 - 0xfee0) as u8) } else { c }
}

/// Whether the text is meant as a date or a time, even one that does not exist.
fn is_like_date(text: &str) -> bool {
    let marks = text.bytes().filter(|byte| b"-/.".contains(byte)).count();
    text.starts_with(|c: char| c.is_ascii_digit()) && (marks > 1 || text.contains(':'))
}

/// The last point or comma, if there is no other of its kind.
pub fn decimal_mark(text: &str) -> Option<char> {
    let last = text.bytes().rposition(|byte| matches!(byte, b'.' | b','))?;
    let mark = text.as_bytes()[last];
    text.bytes().take(last).all(|byte| byte != mark).then_some(mark.into())
}

/// The text with a decimal point, and without the marks between its groups of three digits.
pub fn plain(text: &str) -> Option<Cow<'_, str>> {
    let cut = decimal_mark(text).and_then(|mark| text.split_once(mark));
    let (whole, part) = cut.unwrap_or((text, ""));
    let groups: Vec<_> = whole.split(['.', ',', ' ', '\'', '’', '\u{a0}', '\u{202f}']).collect();
    let grouped = (1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|g| g.len() == 3);
    (groups.len() == 1 || grouped).then(|| format!("{}.{part}", groups.concat()).into())
}

/// Adds the jobs of the rows, with the defaults for what is left out.
pub fn add_jobs(
    draft: &mut Draft,
    rows: &[Row],
    columns: &Columns,
    ids: &[Cow<str>],
    notes: &mut Vec<String>,
) -> Result<(), InputError> {
    let numbers = columns.numbers();
    let costs = columns.of(Field::Cost);
    let (mut unweighted, mut failed) = (Vec::new(), Vec::new());
    draft.jobs.reserve_exact(rows.len());
    for (row, id) in rows.iter().zip(ids) {
        assemble::add_job(draft, id.as_ref().into());
        for &(field, column) in &numbers {
            let (text, line) = (row.get(column), row.line_of(Some(column)));
            let refuse = |problem: &str| {
                InputError::at(
                    line,
                    format!("the {} of {}{problem}", field.spec().meaning, quote(id)),
                )
            };
            let value = if text.is_empty() { Ok(None) } else { number(text, Field::Number(field)) };
            match value.map_err(|problem| refuse(&problem))? {
                Some(value) => assemble::set(draft, field, value),
                None if field.spec().fallback == Fallback::Required => {
                    return Err(refuse(" is missing; fill it in"));
                }
                None if field == JobField::Weight => unweighted.push(line),
                None if text == "#N/A" => failed.push(line),
                None => {}
            }
        }
        if let Some(text) = costs.map(|column| row.get(column)).filter(|text| !is_none(text)) {
            points::set(draft, text).map_err(|problem| {
                InputError::at(row.line_of(costs), format!("the cost of {}{problem}", quote(id)))
            })?;
        }
    }
    notes.extend(
        DATES.iter().find_map(|&field| hidden_dates(rows, field, columns.of(field)?, draft)),
    );
    for (lines, what) in
        [(unweighted, "an empty weight counts as 1"), (failed, "`#N/A` counts as no date")]
    {
        let note = |line| format!("{what} ({} in all, the first on line {line})", lines.len());
        notes.extend(lines.first().map(note));
    }
    Ok(())
}

/// The note on a column of numbers that may be dates: `20260304`, or a spreadsheet's 46085.
fn hidden_dates(rows: &[Row], field: Field, column: usize, draft: &Draft) -> Option<String> {
    let texts = || rows.iter().map(|row| row.get(column)).filter(|text| !text.is_empty());
    let (meaning, first) = (field.meaning(), quote(texts().next()?));
    // The days of the years 2015 to 2040, long after all work is done.
    let is_day = |text| parse(text).is_ok_and(|day| (42_000.0..51_500.0).contains(&day.to_f64()));
    let work = || draft.jobs.iter().map(|job| draft.units.time_f64(job.length as f64)).sum::<f64>();
    if texts().all(|text| Written::compact(text).is_some()) {
        Some(format!(
            "the {meaning} {first} is read as a number, not as a date; --start or --unit makes it one"
        ))
    } else if texts().all(is_day) && work() < 20_000.0 {
        Some(format!(
            "the {meaning} {first} is read as a number, not as a date; if it is one, format its cells as dates"
        ))
    } else {
        None
    }
}

/// The value in a cell that is not empty. The error goes on from "the weight of `a`".
pub fn number(text: &str, field: Field) -> Result<Option<Decimal>, String> {
    match parse(text) {
        Ok(number) => Ok(Some(number)),
        Err(BadNumber::Negative) if field.may_be_negative() => {
            parse_signed(text).map(Some).map_err(|bad| format!(", {}, {bad}", quote(text)))
        }
        Err(_) if field == Field::LENGTH && text.starts_with(['[', '{']) => Err(format!(
            ", {}, is a list, as in a shop or on machines that differ, which tightset cannot honour; \
             give each job one time",
            quote(text)
        )),
        // Only a date can be absent; a weight of `NaN` is a failed calculation.
        Err(_) if is_none(text) && (DATES.contains(&field) || field == Field::DELIVERY) => Ok(None),
        Err(_) if is_fault(text) => Err(fault_words(text)),
        Err(_) if Written::parse(text).is_some() => {
            Err(format!(", {}, is a date or is formatted as one; write a number", quote(text)))
        }
        Err(_) if DATES.contains(&field) && is_like_date(text) => Err(format!(
            ", {}, is no date that can be read; write one as 2026-03-04 or 2026-03-04 08:30",
            quote(text)
        )),
        Err(BadNumber::Malformed)
            if field.is_time() && text.starts_with(|c: char| c.is_ascii_digit()) =>
        {
            Err(format!(
                ", {}, is not a number; write one such as 3, 2.5, 4h or 2 days",
                quote(text)
            ))
        }
        Err(bad) => Err(format!(", {}, {bad}", quote(text))),
    }
}
