//! Makes plain numbers in one unit of dates, of lengths with units, and of columns whose headings
//! name different units.
//!
//! With `--unit hours`, the row `1:30, 2026-03-02 08:00, 2026-03-02` under `p, r, d` becomes
//! `1.5, 0, 16`: time 0 is the release, and the job is due when that day ends.

mod column;
mod origin;

use super::columns::Columns;
use super::field::Field;
use super::split::Row;
use crate::formats::Reading;
use crate::formats::dates::{SECOND, Span, TimeUnit};
use crate::formats::error::{InputError, Question, quote};
use crate::model::{Calendar, JobField};
use column::{Column, Entry};
use origin::Origin;

/// Rewrites the cells of times, and tells `reading` the calendar if there is one.
pub fn settle(
    rows: &mut [Row],
    header: &Row,
    columns: &Columns,
    reading: &mut Reading,
) -> Result<(), InputError> {
    let options = reading.options;
    let places = columns.numbers().into_iter().filter(|&(field, _)| Field::Number(field).is_time());
    let mut times: Vec<_> =
        places.map(|(field, place)| Column::new(field, place, header)).collect();
    let lengths = times.first().and_then(|lengths| lengths.unit).or(reading.unit);
    let bare = lengths.or(options.unit);
    let asked = options.unit.or(lengths);
    let is_plain = |column: &Column| {
        column.is_plain(rows, options) && (asked.is_none() || column.unit.or(bare) == asked)
    };
    if times.iter().all(is_plain) {
        reading.notes.extend(columns.mixed_units(header));
        reading.unit = asked;
        return Ok(());
    }
    times.iter_mut().for_each(|column| column.parse(rows, options));
    times.iter().try_for_each(|column| column.check_spelling(rows))?;
    let named = times.first().and_then(|lengths| lengths.only_unit(rows));
    for column in &mut times {
        let is_length = column.field == JobField::Length;
        column.unit = column.unit.or(bare).or(named.filter(|_| !is_length));
        column.check(rows)?;
    }
    let origin = Origin::of(&mut times, rows, reading)?;
    let values =
        times.iter().map(|column| microseconds(column, rows, origin.as_ref(), &mut reading.notes));
    let values = values.collect::<Result<Vec<_>, _>>()?;
    let unit = asked.unwrap_or_else(|| exact_unit(&times, &values));
    let costs = columns.is_filled(Field::Cost, rows);
    if costs && bare.or(named) != Some(unit) {
        let message =
            format!("the times of the cost points would have to be converted to {}", unit.name());
        return Err(InputError::at(header.line, message).advising("Give all times in one unit"));
    }
    write(rows, &times, &values, unit, &mut reading.notes);
    match &origin {
        Some(origin) => reading.notes.extend(origin.notes(unit)),
        None => reading.notes.extend(unit_note(&times, unit)),
    }
    reading.unit = Some(unit);
    reading.calendar = origin.map(|origin| Calendar {
        start: origin.time.div_euclid(SECOND),
        unit_seconds: unit.seconds(),
    });
    Ok(())
}

/// The value of each cell from time 0, where it has one.
fn microseconds(
    column: &Column,
    rows: &[Row],
    origin: Option<&Origin>,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<i128>>, InputError> {
    let mut early = Vec::new();
    let mut value = |(entry, row): (&Entry, &Row)| match *entry {
        Entry::Bare(number) => {
            Ok(Some(Span::of(number, column.unit.unwrap_or(TimeUnit::Seconds)).microseconds))
        }
        Entry::Span(span) => Ok(Some(span.microseconds)),
        Entry::Date(date) => {
            match (origin.map_or(0, |origin| origin.since(date, column)), column.field) {
                (..0, JobField::Release) => {
                    early.push(column.line(row));
                    Ok(Some(0))
                }
                (..0, JobField::Deadline) => {
                    let problem = format!(
                        "the hard deadline {} is before the start of the plan",
                        column.quoted(row)
                    );
                    Err(InputError::at(column.line(row), problem)
                        .advising("Correct it, or give an earlier --start"))
                }
                (time, _) => Ok(Some(time.into())),
            }
        }
        Entry::Other => Ok(None),
    };
    let values = column.entries.iter().zip(rows).map(&mut value).collect::<Result<_, _>>()?;
    if !early.is_empty() {
        let lines = super::LineSet::from_iter(early).words();
        notes.push(format!("a release date before the start counts as the start, on {lines}"));
    }
    Ok(values)
}

/// The smallest unit that a length names, or a smaller one if some time needs it to be exact.
fn exact_unit(times: &[Column], values: &[Vec<Option<i128>>]) -> TimeUnit {
    let named = times.first().and_then(Column::smallest_unit).unwrap_or(TimeUnit::Days);
    let is_exact = |unit: &TimeUnit| {
        values.iter().flatten().flatten().all(|value| value % i128::from(unit.seconds()) == 0)
    };
    let mut smaller = TimeUnit::ALL.into_iter().rev().filter(|&unit| unit <= named);
    smaller.find(is_exact).unwrap_or(TimeUnit::Seconds)
}

/// Puts the values into their cells, rounded to six decimals if they must be.
fn write(
    rows: &mut [Row],
    times: &[Column],
    values: &[Vec<Option<i128>>],
    unit: TimeUnit,
    notes: &mut Vec<String>,
) {
    let seconds = i128::from(unit.seconds());
    let mut rounded = None;
    for (column, values) in times.iter().zip(values) {
        for (row, value) in
            rows.iter_mut().zip(values).filter_map(|(row, value)| Some((row, (*value)?)))
        {
            let millionths = (value.abs() + seconds / 2) / seconds;
            let sign = if value < 0 { "-" } else { "" };
            let text = format!("{sign}{}.{:06}", millionths / 1_000_000, millionths % 1_000_000);
            let text = text.trim_end_matches('0').trim_end_matches('.').to_owned();
            let cell = &mut row.cells[column.place];
            if value % seconds != 0 && rounded.is_none() {
                rounded = Some(format!(
                    "{} on line {} is {text} {}",
                    quote(&cell.text),
                    cell.line,
                    unit.name()
                ));
            }
            cell.text = text.into();
        }
    }
    notes.extend(rounded.map(|example| {
        format!("times are rounded to six decimals: {example}; a smaller --unit keeps them exact")
    }));
}

/// What the user should know of times without dates.
fn unit_note(times: &[Column], unit: TimeUnit) -> Option<String> {
    let units = || times.iter().flat_map(Column::units).chain([unit]);
    let (smallest, largest) = (units().min()?, units().max()?);
    let clock = match largest {
        TimeUnit::Weeks if smallest < largest => {
            ", and run round the clock: a week has 7 days of 24 hours"
        }
        TimeUnit::Days if smallest < largest => ", and run round the clock: a day has 24 hours",
        _ => "",
    };
    Some(format!("times are in {}{clock}", unit.name()))
}

fn ask_for_unit(line: usize, problem: String) -> InputError {
    let advice =
        "Give --unit days, hours, minutes or seconds, or name it in the heading, as in `p (hours)`";
    InputError::at(line, problem).advising(advice).asking(Question::Unit)
}
