//! The numbers in a table, as people in different places write them.

use std::borrow::Cow;

use super::columns::Columns;
use super::field::Field;
use super::ids::is_none;
use super::split::Row;
use crate::formats::error::{InputError, quote};
use crate::formats::number::{BadNumber, Decimal};
use crate::formats::{assemble, points};
use crate::model::{Draft, Fallback, JobField};

const DATES: [Field; 3] = [Field::RELEASE, Field::DUE, Field::DEADLINE];
/// Follows the value of a sheet's cell that is formatted as a date, so that it is no number.
pub const DATED: &str = " (a date or time)";
/// Stands for a formula that a program wrote without its result.
pub const UNCOMPUTED: &str = "(a formula never computed)";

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

/// Whether this is the full-width form of an ASCII character, as East Asian keyboards type it.
fn is_wide(c: char) -> bool {
    ('！'..='～').contains(&c)
}

pub fn narrow(c: char) -> char {
    if is_wide(c) { char::from((c as u32 - 0xfee0) as u8) } else { c }
}

/// `2024-01-31`, `31/1/24`, `31.01.2024` or `8:30`.
pub fn is_date(text: &str) -> bool {
    let marks = text.bytes().filter(|byte| b"-/".contains(byte)).count();
    let is_dotted =
        matches!(text.split('.').collect::<Vec<_>>()[..], [_, month, _] if month.len() <= 2);
    text.starts_with(|c: char| c.is_ascii_digit()) && (marks > 1 || is_dotted || text.contains(':'))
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
    let is_compact_date = |text: &str| {
        let [year, month, day] = [0..4, 4..6, 6..8].map(|part| text.get(part)?.parse::<u32>().ok());
        text.len() == 8
            && matches!([year, month, day], [Some(2000..2100), Some(1..=12), Some(1..=31)])
    };
    for (field, column) in DATES.iter().filter_map(|&field| Some((field, columns.of(field)?))) {
        let mut texts = rows.iter().map(|row| row.get(column)).filter(|text| !text.is_empty());
        if let Some(first) = texts.next().filter(|first| is_compact_date(first))
            && texts.all(is_compact_date)
        {
            let (meaning, first) = (field.meaning(), quote(first));
            notes.push(format!(
                "the {meaning} {first} is read as a time from the plan's start, not as a date"
            ));
        }
    }
    for (lines, what) in
        [(unweighted, "an empty weight counts as 1"), (failed, "`#N/A` counts as no date")]
    {
        let note = |line| format!("{what} ({} in all, the first on line {line})", lines.len());
        notes.extend(lines.first().map(note));
    }
    Ok(())
}

/// The value in a cell that is not empty. The error goes on from "the weight of `a`".
fn number(text: &str, field: Field) -> Result<Option<Decimal>, String> {
    const ADVICE: &str = "a date or a time of day; write the time from the plan's start as a number, \
        such as the working hours =NETWORKDAYS(start, date)*8";
    match parse(text) {
        Ok(number) => Ok(Some(number)),
        Err(BadNumber::Negative) if field.may_be_negative() => {
            let size = parse(&text[text.ceil_char_boundary(1)..]);
            size.map(|size| Some(-size)).map_err(|bad| format!(", {}, {bad}", quote(text)))
        }
        Err(_) if field == Field::LENGTH && text.starts_with(['[', '{']) => Err(format!(
            ", {}, is a list, as in a shop or on machines that differ, which tightset cannot honour; \
             give each job one time",
            quote(text)
        )),
        // Only a date can be absent; a weight of `NaN` is a failed calculation.
        Err(_) if is_none(text) && (DATES.contains(&field) || field == Field::DELIVERY) => Ok(None),
        Err(_) if text.ends_with(DATED) => Err(format!(" is formatted as {ADVICE}")),
        Err(_) if text == UNCOMPUTED => {
            Err(" is a formula never computed; open the file in a spreadsheet and save it".into())
        }
        Err(_) if is_date(text) => Err(format!(", {}, is {ADVICE}", quote(text))),
        Err(bad) => Err(format!(", {}, {bad}", quote(text))),
    }
}
