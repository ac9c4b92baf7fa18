//! What every reader is given, and the flags that mean the same in every format.

use super::{Format, InputError, Loaded, ReadOptions};
use crate::model::Instance;

/// One file on its way to an instance.
pub struct Reading<'a> {
    /// For the instance, unless the file gives one.
    pub name: String,
    pub options: &'a ReadOptions,
    pub notes: Vec<String>,
}

impl Reading<'_> {
    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Refuses or notes the flags that this format has no use for.
    pub fn check_flags(&mut self, format: Format) -> Result<(), InputError> {
        use Format::{Dot, Json, Sch, Table, Workbook, Wt};
        if !matches!(format, Wt | Sch | Workbook) {
            self.pick(1)?;
        }
        if self.options.columns.is_some() && !matches!(format, Table | Workbook | Json | Dot) {
            self.note("--columns is ignored: the file is not a table");
        }
        if self.options.due_factor.is_some() && format != Sch {
            self.note("--due-factor is ignored: the file is not an OR-Library sch file");
        }
        Ok(())
    }

    /// Which of `count` instances to read, from 1.
    pub fn pick(&mut self, count: usize) -> Result<usize, InputError> {
        if self.options.pick.is_none() && count > 1 {
            self.note(format!("this is the first of {count} instances; --pick K reads another"));
        }
        match self.options.pick.unwrap_or(1) {
            pick if (1..=count).contains(&pick) => Ok(pick),
            pick => Err(InputError::new(format!(
                "--pick {pick} asks for an instance that is not there: the file holds {count}"
            ))),
        }
    }

    /// Applies the user's objective, and names the data that goes unused.
    pub fn finish(mut self, instance: Instance) -> Loaded {
        if self.options.capacity.is_some() && instance.resources().is_empty() {
            self.note("--capacity is ignored: the file has no resources");
        }
        let objective = self.options.objective.unwrap_or(instance.objective());
        let instance = instance.with_objective(objective);
        self.notes.extend(instance.unused_data());
        Loaded { instance, notes: self.notes }
    }
}
