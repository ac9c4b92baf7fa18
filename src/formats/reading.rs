//! What every reader is given, and the flags that mean the same in every format.

use std::sync::Arc;

use super::dates::{DateOrder, Moment, TimeUnit, calendar};
use super::table::key;
use super::{Field, Format, InputError, Loaded, Preview, ReadOptions, machines};
use crate::model::{Calendar, Draft, Fallback, Instance, JobField};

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
    /// Time 0, if it stands beside the jobs.
    pub start: Option<Moment>,
    /// That of the file's bare numbers, and once they are settled that of the instance.
    pub unit: Option<TimeUnit>,
    /// That of the file's dates.
    pub calendar: Option<Calendar>,
    /// How many the file holds.
    pub instances: usize,
}

/// The instance that the user's `--pick` chooses of `count`, from 1.
pub fn check_pick(pick: Option<usize>, count: usize) -> Result<usize, InputError> {
    match pick.unwrap_or(1) {
        pick if (1..=count).contains(&pick) => Ok(pick),
        pick => Err(InputError::new(format!(
            "--pick {pick} asks for an instance that is not there: the file holds {count}"
        ))),
    }
}

impl<'a> Reading<'a> {
    pub fn new(name: String, options: &'a ReadOptions) -> Reading<'a> {
        Reading {
            name,
            options,
            notes: Vec::new(),
            table: None,
            machines: None,
            start: None,
            unit: None,
            calendar: None,
            instances: 1,
        }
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
        if !matches!(format, Wt | Sch | Workbook | Table) {
            self.pick(1)?;
        }
        if self.options.columns.is_some() && !matches!(format, Table | Workbook | Json | Dot) {
            self.note("--columns is ignored: the file is not a table");
        }
        let ReadOptions { layout, header, skip, keep, .. } = self.options;
        let names_lines =
            layout.is_some() || header.is_some() || !skip.is_empty() || !keep.is_empty();
        if names_lines && !matches!(format, Table | Workbook) {
            return Err(InputError::new(
                "--layout, --header, --skip and --keep are for tables and sheets, and this is neither",
            ));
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
        self.instances = count;
        check_pick(self.options.pick, count)
    }

    /// Takes time 0 or the unit from a key beside the jobs, and says whether it gave one.
    pub fn take_time_key(&mut self, name: &str, value: &str) -> bool {
        let start = value.parse().ok().filter(|start: &Moment| !start.written().needs_order());
        match (key(name).as_str(), start, TimeUnit::named(value)) {
            ("start" | "timezero", Some(start), _) => self.start = Some(start),
            ("unit" | "timeunit", _, Some(unit)) => self.unit = Some(unit),
            _ => return false,
        }
        true
    }

    /// The same for a line such as `# unit: hours`.
    pub fn take_time_line(&mut self, line: &str) -> bool {
        let setting = line.trim().strip_prefix("# ").and_then(|line| line.split_once(':'));
        setting.is_some_and(|(name, value)| {
            self.take_time_key(name, value.trim_matches([' ', ',', ';']))
        })
    }

    /// Keeps how a table has been read, or shows it with a question.
    pub fn conclude_table(
        &mut self,
        instance: Result<Instance, InputError>,
        preview: Preview,
    ) -> Result<Instance, InputError> {
        match instance {
            Ok(instance) => {
                self.table = Some(Preview { jobs: Some(instance.jobs().len()), ..preview });
                Ok(instance)
            }
            Err(error) if error.question().is_some() => Err(error.showing(preview)),
            Err(error) => Err(error),
        }
    }

    /// Times that are numbers get a calendar too, once time 0 and the unit are known.
    fn calendar_of(&mut self, instance: &Instance) -> Result<Option<Calendar>, InputError> {
        let options = self.options;
        let own = instance.calendar();
        let own_unit = own.and_then(|own| TimeUnit::of_seconds(own.unit_seconds));
        if own_unit.is_some() && options.unit.is_some_and(|unit| Some(unit) != own_unit) {
            self.note("--unit is ignored: the file states its own");
        }
        let Some(start) =
            options.start.as_ref().or(self.start.as_ref()).filter(|_| self.calendar.is_none())
        else {
            return Ok(self.calendar.or(own));
        };
        let order = options.dates.or((start.written().is_dotted || !start.written().needs_order())
            .then_some(DateOrder::DayFirst));
        match (own_unit.or(self.unit).or(options.unit), order) {
            (Some(unit), Some(order)) => Ok(Some(calendar(start.written(), order, unit))),
            (None, _) if options.start.is_none() => {
                self.note(
                    "the file's start is ignored, as its times have no unit; --unit gives one",
                );
                Ok(None)
            }
            (None, _) => Err(InputError::new(
                "--start needs the unit of the times; give --unit days, hours, minutes or seconds",
            )),
            (_, None) => Err(InputError::new(
                "--start may have the day first, or the month; give --dates dmy or --dates mdy",
            )),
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
        let calendar = self.calendar_of(&instance)?;
        if machines != instance.stated_machines() || calendar != instance.calendar() {
            instance = Draft { machines, calendar, ..instance.to_draft() }.build()?;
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
