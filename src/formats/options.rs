//! The flags that say how to read a file.

use super::error::quote;
use super::{Capacities, DecimalMark, DueFactor, Format, machines};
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
            _ => {
                let known = "--objective, --format, --columns, --decimal, --pick, --due-factor, --capacity and --machines";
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
        let ReadOptions {
            format,
            objective,
            columns,
            decimal,
            pick,
            due_factor,
            capacity,
            machines,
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
