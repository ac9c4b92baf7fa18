//! One column of times, with what each of its cells is.

use crate::formats::ReadOptions;
use crate::formats::dates::{DateOrder, Span, TimeUnit, Written};
use crate::formats::error::{InputError, quote};
use crate::formats::number::Decimal;
use crate::formats::table::field::{Field, heading_unit, key};
use crate::formats::table::split::Row;
use crate::formats::table::values::{number, parse_signed};
use crate::model::JobField;

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Bare(Decimal),
    Span(Span),
    Date(Written),
    /// Empty, or wrong in a way that is told later.
    Other,
}

pub struct Column {
    pub field: JobField,
    pub place: usize,
    /// That of its bare numbers.
    pub unit: Option<TimeUnit>,
    pub order: DateOrder,
    /// One for each row, once it is parsed.
    pub entries: Vec<Entry>,
}

impl Column {
    pub fn new(field: JobField, place: usize, header: &Row) -> Column {
        let heading = header.get(place);
        // Jira exports its estimates in seconds.
        let is_jira = key(heading).ends_with("estimate")
            && header.texts().any(|text| key(text) == "issuekey");
        let unit =
            heading_unit(heading, Field::Number(field)).and_then(|word| TimeUnit::named(&word));
        let unit = unit.or(is_jira.then_some(TimeUnit::Seconds));
        Column { field, place, unit, order: DateOrder::DayFirst, entries: Vec::new() }
    }

    fn takes_dates(&self) -> bool {
        [JobField::Release, JobField::Due, JobField::Deadline].contains(&self.field)
    }

    /// `20260304` is a date only where the user speaks of dates.
    fn is_compact(&self, rows: &[Row], options: &ReadOptions) -> bool {
        let mut texts = rows.iter().map(|row| row.get(self.place)).filter(|text| !text.is_empty());
        (options.start.is_some() || options.unit.is_some())
            && self.takes_dates()
            && texts.all(|text| Written::compact(text).is_some())
    }

    fn entry(&self, text: &str, is_compact: bool) -> Entry {
        let date = |parse: fn(&str) -> Option<Written>| {
            self.takes_dates().then(|| parse(text)).flatten().map(Entry::Date)
        };
        let compact = is_compact.then(|| date(Written::compact)).flatten();
        compact
            .or_else(|| parse_signed(text).ok().map(Entry::Bare))
            .or_else(|| date(Written::parse))
            .or_else(|| date(Written::of_milliseconds))
            .or_else(|| Span::parse(text).map(Entry::Span))
            .unwrap_or(Entry::Other)
    }

    /// Whether it holds neither dates nor units.
    pub fn is_plain(&self, rows: &[Row], options: &ReadOptions) -> bool {
        let is_compact = self.is_compact(rows, options);
        let mut texts = rows.iter().map(|row| row.get(self.place)).filter(|text| !text.is_empty());
        texts.all(|text| matches!(self.entry(text, is_compact), Entry::Bare(_) | Entry::Other))
    }

    pub fn parse(&mut self, rows: &[Row], options: &ReadOptions) {
        let is_compact = self.is_compact(rows, options);
        self.entries = rows.iter().map(|row| self.entry(row.get(self.place), is_compact)).collect();
    }

    /// Its dates, each with its row.
    pub fn dates<'r>(&self, rows: &'r [Row<'r>]) -> impl Iterator<Item = (Written, &'r Row<'r>)> {
        self.entries.iter().zip(rows).filter_map(|(entry, row)| match entry {
            Entry::Date(date) => Some((*date, row)),
            _ => None,
        })
    }

    /// The unit of each value that is no date.
    pub fn units(&self) -> impl Iterator<Item = TimeUnit> {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Span(span) => Some(span.unit),
            Entry::Bare(_) => self.unit,
            _ => None,
        })
    }

    pub fn smallest_unit(&self) -> Option<TimeUnit> {
        self.units().min()
    }

    /// The unit that all its cells name, if they name just one.
    pub fn only_unit(&self, rows: &[Row]) -> Option<TimeUnit> {
        let is_simple = |row: &Row| {
            let figures =
                row.get(self.place).split(|c: char| !c.is_ascii_digit() && !".,".contains(c));
            figures.filter(|run| run.contains(|c: char| c.is_ascii_digit())).count() <= 1
        };
        self.smallest_unit()
            .filter(|&unit| self.units().all(|other| other == unit) && rows.iter().all(is_simple))
    }

    /// Refuses a mistyped date or length at once, as a question about the others would hide it.
    pub fn check_spelling(&self, rows: &[Row]) -> Result<(), InputError> {
        for (_, row) in self.entries.iter().zip(rows).filter(|found| *found.0 == Entry::Other) {
            let text = row.get(self.place);
            if text.starts_with(|c: char| c.is_ascii_digit())
                && let Err(problem) = number(text, Field::Number(self.field))
            {
                return Err(InputError::at(
                    self.line(row),
                    format!("the {}{problem}", self.field.spec().meaning),
                ));
            }
        }
        Ok(())
    }

    /// Refuses numbers whose unit is not known, and numbers among dates.
    pub fn check(&self, rows: &[Row]) -> Result<(), InputError> {
        let is_bare =
            |entry: &Entry| matches!(entry, Entry::Bare(number) if *number != Decimal::ZERO);
        let Some(row) = self.entries.iter().position(is_bare).map(|place| &rows[place]) else {
            return Ok(());
        };
        let (what, text) = (self.field.spec().meaning, self.quoted(row));
        if let Some((_, dated)) = self.dates(rows).next() {
            let date = self.quoted(dated);
            let message = format!(
                "the {what} {text} is a number among dates such as {date}; write it as a date too"
            );
            return Err(InputError::at(self.line(row), message));
        }
        match self.unit {
            Some(_) => Ok(()),
            None => {
                let problem =
                    format!("the {what} {text} has no unit, but other times are dates or have one");
                Err(super::ask_for_unit(self.line(row), problem))
            }
        }
    }

    pub fn line(&self, row: &Row) -> usize {
        row.line_of(Some(self.place))
    }

    pub fn quoted(&self, row: &Row) -> String {
        quote(row.get(self.place))
    }
}
