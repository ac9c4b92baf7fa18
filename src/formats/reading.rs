//! What every reader is given, and the flags that mean the same in every format.

use std::sync::Arc;

use super::{Field, Format, InputError, Loaded, Preview, ReadOptions, machines};
use crate::model::{Draft, Fallback, Instance, JobField};

/// One file on its way to an instance.
pub struct Reading<'a> {
    /// For the instance, unless the file gives one.
    pub name: String,
    pub options: &'a ReadOptions,
    pub notes: Vec<String>,
    /// How a table has been read.
    pub table: Option<Preview>,
    /// The number of machines that stands beside the jobs.
    pub machines: Option<usize>,
}

impl<'a> Reading<'a> {
    pub fn new(name: String, options: &'a ReadOptions) -> Reading<'a> {
        Reading { name, options, notes: Vec::new(), table: None, machines: None }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// A task graph's processors come with costs of communication, so they are no identical machines.
    pub fn note_processors(&mut self, count: &str) {
        if self.options.machines.is_none() && machines::count(count).is_ok_and(|count| count > 1) {
            let count = count.trim();
            self.note(format!(
                "the file speaks of {count} processors, but the tasks run on one machine; \
                 --machines {count} changes that"
            ));
        }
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

    /// Applies the user's objective and machines, and names the data that goes unused.
    pub fn finish(mut self, mut instance: Instance) -> Result<Loaded, InputError> {
        if self.options.capacity.is_some() && instance.resources().is_empty() {
            self.note("--capacity is ignored: the file has no resources");
        }
        let stated = self.machines.or(instance.stated_machines());
        let machines = self.options.machines.or(stated);
        if let Some(stated) = stated.filter(|_| stated != machines) {
            self.note(format!("--machines replaces the file's number of machines, {stated}"));
        }
        if machines != instance.stated_machines() {
            instance = Draft { machines, ..instance.to_draft() }.build()?;
        }
        let objective = self.options.objective.unwrap_or(instance.objective());
        let instance = instance.with_objective(objective);
        self.check_objective(&instance)?;
        self.notes.extend(instance.unused_data());
        Ok(Loaded { instance, notes: self.notes, table: self.table.map(Arc::new) })
    }

    /// Refuses an objective whose data is missing: every schedule would be optimal, or it would be
    /// another objective under this name.
    fn check_objective(&self, instance: &Instance) -> Result<(), InputError> {
        let objective = instance.objective();
        for &feature in objective.reads().iter().filter(|&&f| !instance.problem().has(f)) {
            let field = JobField::ALL.into_iter().find(|f| f.spec().feature == Some(feature));
            let column = field.map_or(Field::Cost, Field::Number);
            // Zeros are data too, and a file that names its objective need not spell them out.
            let has_column = self.table.as_ref().is_some_and(|t| t.known.contains(&Some(column)));
            let may_be_zeros = field.is_some_and(|f| f.spec().fallback != Fallback::Absent);
            if !(may_be_zeros && (has_column || self.options.objective.is_none())) {
                let name = column.name();
                return Err(InputError::new(format!(
                    "the objective {objective} needs {}, and no job has any. Add a column `{name}`, \
                     name one with --columns HEADING={name}, or choose another --objective",
                    feature.name()
                )));
            }
        }
        Ok(())
    }
}
