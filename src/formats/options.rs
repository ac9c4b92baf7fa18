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
}

fn from_one(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(0) => Err("counting starts at 1".into()),
        Ok(number) => Ok(number),
        Err(_) => Err(format!("{} is not a whole number", quote(text))),
    }
}
