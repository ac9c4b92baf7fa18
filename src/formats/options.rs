//! The flags that say how to read a file.

use super::error::quote;
use super::{
    Capacities, DateOrder, DecimalMark, DueFactor, Format, Header, Layout, LineSet, Moment,
    TimeUnit, machines,
};
use crate::model::Objective;

/// What the user said about a file, beyond its content.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub format: Option<Format>,
    pub objective: Option<Objective>,
    /// A table's columns in order (`w,_,p`), or new names for some (`Weight=p`).
    pub columns: Option<String>,
    pub decimal: Option<DecimalMark>,
    /// Which instance of the file, from 1.
    pub pick: Option<usize>,
    /// The due date of a file that holds none.
    pub due_factor: Option<DueFactor>,
    /// In place of the file's own.
    pub capacity: Option<Capacities>,
    pub machines: Option<usize>,
    /// Whether a table's jobs are its rows or its columns.
    pub layout: Option<Layout>,
    pub header: Option<Header>,
    /// Lines of a table that are no jobs.
    pub skip: LineSet,
    /// Lines of a table that are jobs, whatever they look like.
    pub keep: LineSet,
    /// Time 0.
    pub start: Option<Moment>,
    /// That of bare lengths, and of the result.
    pub unit: Option<TimeUnit>,
    pub dates: Option<DateOrder>,
}

impl ReadOptions {
    /// Takes the flag `--name value`, as `:open` has it.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        match name {
            "objective" => self.objective = Some(value.parse()?),
            "format" => self.format = Some(value.parse()?),
            "columns" => self.columns = Some(value.into()),
            "decimal" => self.decimal = Some(value.parse()?),
            "pick" => self.pick = Some(from_one(value)?),
            "due-factor" => self.due_factor = Some(value.parse()?),
            "capacity" => self.capacity = Some(value.parse()?),
            "machines" => self.machines = Some(machines::count(value)?),
            "layout" => self.layout = Some(value.parse()?),
            "header" => self.header = Some(value.parse()?),
            "skip" => self.skip = value.parse()?,
            "keep" => self.keep = value.parse()?,
            "start" => self.start = Some(value.parse()?),
            "unit" => self.unit = Some(value.parse()?),
            "dates" => self.dates = Some(value.parse()?),
            _ => {
                let known = "--objective, --format, --columns, --decimal, --pick, --due-factor, --capacity, --machines, --layout, --header, --skip, --keep, --start, --unit and --dates";
                return Err(format!("`:open` takes {known}"));
            }
        }
        Ok(())
    }

    /// The flags that were given, each with a value that [`ReadOptions::set`] takes.
    pub fn flags(&self) -> Vec<(&'static str, String)> {
        fn text(value: &Option<impl ToString>) -> Option<String> {
            value.as_ref().map(ToString::to_string)
        }
        let lines = |lines: &LineSet| (!lines.is_empty()).then(|| lines.to_string());
        let ReadOptions {
            format,
            objective,
            columns,
            decimal,
            pick,
            due_factor,
            capacity,
            machines,
            layout,
            header,
            skip,
            keep,
            start,
            unit,
            dates,
        } = self;
        let flags = [
            ("objective", objective.map(|objective| objective.name().into())),
            ("format", format.map(|format| format.name().into())),
            ("columns", text(columns)),
            ("decimal", text(decimal)),
            ("pick", text(pick)),
            ("due-factor", text(due_factor)),
            ("capacity", text(capacity)),
            ("machines", text(machines)),
            ("layout", layout.map(|layout| layout.name().into())),
            ("header", text(header)),
            ("skip", lines(skip)),
            ("keep", lines(keep)),
            ("start", text(start)),
            ("unit", unit.map(|unit| unit.name().into())),
            ("dates", dates.map(|order| order.name().into())),
        ];
        flags.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
    }
}

fn from_one(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(0) => Err("counting starts at 1".into()),
        Ok(number) => Ok(number),
        Err(_) => Err(format!("{} is not a whole number", quote(text))),
    }
}
