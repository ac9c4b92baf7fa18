//! Where time 0 lies among a table's dates, and whether their days or their months come first.

use super::column::{Column, Entry};
use crate::formats::Reading;
use crate::formats::dates::{
    DAY, DateOrder, Moment, SECOND, TimeUnit, Written, clock_text, date_text,
};
use crate::formats::error::{InputError, Question, quote};
use crate::formats::number::Decimal;
use crate::formats::table::split::Row;
use crate::model::JobField;

pub struct Origin {
    /// Microseconds since 1970, on the clock of the first timestamp that names its zone.
    pub time: i64,
    offset: Option<i64>,
    /// The start of the day on which a time of day without a date lies.
    day: i64,
    has_date: bool,
    is_given: bool,
    remarks: Vec<String>,
}

impl Origin {
    /// `None` if there are no dates. Also settles the order of the dates in each column.
    pub fn of(
        times: &mut [Column],
        rows: &[Row],
        reading: &Reading,
    ) -> Result<Option<Origin>, InputError> {
        let Some(first) =
            times.iter().find_map(|column| column.dates(rows).next()).map(|found| found.0)
        else {
            return Ok(None);
        };
        let options = reading.options;
        let shown = settle_orders(times, rows, options.dates)?;
        let start = options.start.as_ref().or(reading.start.as_ref());
        let all = || {
            times
                .iter()
                .flat_map(|column| column.dates(rows).map(move |(date, row)| (column, date, row)))
        };
        let has_date = start.map_or(first.has_date, |start| start.written().has_date);
        // A time of day lies on the day of --start, but not on that of some release date.
        let is_odd =
            |date: Written| date.has_date != has_date && (date.has_date || start.is_none());
        if let Some((column, _, row)) = all().find(|found| is_odd(found.1)) {
            let problem = format!(
                "some times have a date and some have none, as {} shows",
                column.quoted(row)
            );
            return Err(InputError::at(column.line(row), problem)
                .advising("Write all with their dates, also --start"));
        }
        let offset = all().find_map(|found| found.1.offset);
        let mut origin = Origin {
            time: 0,
            offset,
            day: 0,
            has_date,
            is_given: start.is_some(),
            remarks: Vec::new(),
        };
        if let Some(start) = start {
            origin.time =
                origin.local(start.written(), start_order(start, options.dates.or(shown))?);
            origin.day = origin.time - origin.time.rem_euclid(DAY);
        } else {
            let releases = all().filter(|found| found.0.field == JobField::Release);
            let earliest = releases.map(|(column, date, _)| origin.local(date, column.order)).min();
            let day = all().map(|(column, date, _)| date.time(column.order).div_euclid(DAY)).min();
            origin.time = earliest.ok_or_else(|| ask_for_start(day.filter(|_| has_date)))?;
        }
        origin.check_midnight(times, rows)?;
        origin.remarks = remarks(times, rows);
        Ok(Some(origin))
    }

    fn local(&self, date: Written, order: DateOrder) -> i64 {
        let shift = self.offset.zip(date.offset).map_or(0, |(ours, theirs)| ours - theirs);
        date.time(order) + shift + if date.has_date { 0 } else { self.day }
    }

    /// The time from 0. A date alone is the start of its day for a release, and else its end.
    pub fn since(&self, date: Written, column: &Column) -> i64 {
        let is_end = date.clock.is_none() && column.field != JobField::Release;
        self.local(date, column.order) + if is_end { DAY } else { 0 } - self.time
    }

    /// A job that is released at 22:00 and due at 02:00 is more likely due on the next day.
    fn check_midnight(&self, times: &[Column], rows: &[Row]) -> Result<(), InputError> {
        let clock = |column: &Column, place: usize| match column.entries[place] {
            Entry::Date(date) if !date.has_date => Some(self.since(date, column)),
            _ => None,
        };
        let releases = times.iter().find(|column| column.field == JobField::Release);
        for column in times.iter().filter(|column| column.field != JobField::Release) {
            let is_early = |&place: &usize| {
                let release = releases.and_then(|releases| clock(releases, place)).unwrap_or(0);
                clock(column, place).is_some_and(|time| time < release)
            };
            if let Some(row) = (0..rows.len()).find(is_early).map(|place| &rows[place]) {
                let (what, text) = (column.field.spec().meaning, column.quoted(row));
                let problem = format!(
                    "the {what} {text} is before the job can start, so it may be on the next day"
                );
                return Err(InputError::at(column.line(row), problem)
                    .advising("Write the times with their dates"));
            }
        }
        Ok(())
    }

    pub fn notes(&self, unit: TimeUnit) -> Vec<String> {
        let seconds = self.time.div_euclid(SECOND);
        let start =
            date_text(seconds).filter(|_| self.has_date).unwrap_or_else(|| clock_text(seconds));
        let why = if self.is_given { "" } else { ", the earliest release date" };
        let unit = unit.name();
        let clock = format!(
            "time 0 is {start}{why}; times are in {unit} and run round the clock, through nights and weekends"
        );
        [clock].into_iter().chain(self.remarks.iter().cloned()).collect()
    }
}

/// What else a user might have meant otherwise.
fn remarks(times: &[Column], rows: &[Row]) -> Vec<String> {
    let mut remarks = Vec::new();
    for column in times
        .iter()
        .filter(|column| ![JobField::Length, JobField::Delivery].contains(&column.field))
    {
        let what = column.field.spec().meaning;
        let dates = || column.dates(rows).map(|found| found.0);
        let is_end = column.field != JobField::Release;
        if is_end && dates().any(|date| date.clock.is_none()) {
            remarks.push(format!("a {what} without a time of day means the end of that day"));
        } else if is_end && dates().next().is_some() && dates().all(|date| date.clock == Some(0)) {
            remarks.push(format!(
                "every {what} is at 00:00, the start of its day; a date alone means its end"
            ));
        } else if column
            .entries
            .iter()
            .any(|entry| matches!(entry, Entry::Bare(number) if *number != Decimal::ZERO))
        {
            remarks.push(format!("a {what} that is a number counts from time 0"));
        }
        if let Some((_, row)) =
            column.dates(rows).find(|found| found.0.needs_order() && !found.0.is_dotted)
        {
            let first = if column.order == DateOrder::DayFirst { "day" } else { "month" };
            remarks
                .push(format!("the {what} {} is read with the {first} first", column.quoted(row)));
        }
    }
    remarks
}

/// A column's own dates settle its order, or else the flag, or else the other columns. Returns the
/// order that the table shows.
fn settle_orders(
    times: &mut [Column],
    rows: &[Row],
    given: Option<DateOrder>,
) -> Result<Option<DateOrder>, InputError> {
    let own = times.iter().map(|column| own_order(column, rows)).collect::<Result<Vec<_>, _>>()?;
    let mut orders = own.iter().flatten().copied();
    let shown = orders.next().filter(|&first| orders.all(|order| order == first));
    for (column, own) in times.iter_mut().zip(own) {
        let doubtful = column.dates(rows).find(|found| found.0.needs_order() && !found.0.is_dotted);
        column.order = match (own.or(given).or(shown), doubtful) {
            (Some(order), _) => order,
            (None, None) => DateOrder::DayFirst,
            (None, Some((_, row))) => {
                return Err(ask_for_order(&column.quoted(row)).on_line(column.line(row)));
            }
        };
    }
    Ok(shown)
}

fn own_order(column: &Column, rows: &[Row]) -> Result<Option<DateOrder>, InputError> {
    let mut sure = column.dates(rows).filter_map(|(date, row)| Some((date.shown_order()?, row)));
    let Some((order, first)) = sure.next() else { return Ok(None) };
    match sure.find(|other| other.0 != order) {
        None => Ok(Some(order)),
        Some((_, other)) => {
            let (one, two) = (column.quoted(first), column.quoted(other));
            let message = format!(
                "of the dates {one} and {two}, one has the day first and one the month; write them alike"
            );
            Err(InputError::at(column.line(other), message))
        }
    }
}

fn start_order(start: &Moment, known: Option<DateOrder>) -> Result<DateOrder, InputError> {
    let is_clear = !start.written().needs_order() || start.written().is_dotted;
    known
        .or(is_clear.then_some(DateOrder::DayFirst))
        .ok_or_else(|| ask_for_order(&quote(&start.to_string())))
}

fn ask_for_order(date: &str) -> InputError {
    InputError::new(format!("the date {date} may have the day first, or the month"))
        .advising("Give --dates dmy or --dates mdy")
        .asking(Question::DateOrder)
}

/// `day` is that of the earliest date, unless there are only times of day.
fn ask_for_start(day: Option<i64>) -> InputError {
    let example = day.and_then(Moment::of_day).or_else(|| "08:00".parse().ok());
    let error = InputError::new(
        "the table has dates but no release date, so it does not say when the work can start",
    );
    match example {
        Some(example) => error
            .advising(&format!("Give time 0, as in --start {example}"))
            .asking(Question::Start(example)),
        None => error,
    }
}
