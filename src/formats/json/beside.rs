//! The keys beside the jobs. Each is used, refused, or named in a note.

use super::Reader;
use super::arcs::Arcs;
use super::tree::{Entry, Json};
use crate::formats::error::{InputError, quote, quote_all};
use crate::formats::table::{Field, key};
use crate::formats::unmodelled::{Unmodelled, is_nothing};
use crate::formats::{Reading, machines};

/// How far objects such as `settings` or `graph` are searched.
const DEPTH: usize = 2;

impl<'a> Reader<'a> {
    /// Takes the keys that are left once the jobs have been added.
    pub(super) fn read_beside(
        &mut self,
        entries: Vec<Entry<'a>>,
        arcs: &mut Vec<Arcs<'a>>,
        reading: &mut Reading,
    ) -> Result<(), InputError> {
        let mut ignored = Vec::new();
        let mut undirected = None;
        for (name, value) in entries {
            if self.records.dismisses(&name) {
                continue;
            } else if name == "directed" || name == "multigraph" {
                undirected =
                    undirected.or((name == "directed" && value.0 == "false").then_some(value));
            } else if value.string().is_some_and(|text| reading.take_time_key(&name, &text)) {
                continue;
            } else if let Some(found) = self.arcs_under(&name, value)? {
                arcs.push(found);
            } else if !self.add_common(&name, value)?
                && !self.read_setting(&name, value, DEPTH, reading)?
                && !matches!(value.0, "{}" | "[]")
            {
                ignored.push(name);
            }
        }
        if let Some(value) = undirected.filter(|_| arcs.iter().any(|arcs| !arcs.is_empty())) {
            let message = "the graph is not directed, so its links do not say which job comes \
                first. Write it from a DiGraph, or give --columns directed=_ to read each link from \
                its source to its target";
            return Err(InputError::at(self.document.line(value), message));
        }
        if !ignored.is_empty() {
            let keys = quote_all(ignored.iter().map(|name| &**name));
            reading.note(format!("keys beside the jobs that are ignored: {keys}"));
        }
        Ok(())
    }

    /// A field of the jobs that stands beside them: a value for each job, or one date for all.
    fn add_common(&mut self, name: &str, value: Json<'a>) -> Result<bool, InputError> {
        let field = match self.records.meaning(name) {
            None if key(name).starts_with("deadline") => Field::DEADLINE,
            None if key(name) == "commonduedate" => return self.add_common("due date", value),
            Some(field @ Field::Number(_)) if !self.records.has(field) => field,
            _ => return Ok(false),
        };
        let jobs = self.records.len();
        if self.records.has_key(name) || value.0 == "null" {
            return Ok(false);
        } else if value.is_list() && value.items().count() == jobs {
            value.items().enumerate().try_for_each(|(job, item)| self.set(job, name, item))?;
        } else if value.is_list() || value.is_object() {
            let advice =
                format!("give it in each job, or ignore it with --columns {}=_", key(name));
            let problem = format!(
                "under {} is not a list with one value for each job; {advice}",
                quote(name)
            );
            return Err(self.document.error(value, &problem));
        } else if [Field::DUE, Field::DEADLINE].contains(&field) {
            (0..jobs).try_for_each(|job| self.set(job, name, value))?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Takes the machines and refuses what cannot be honoured. Says whether all of it has been used.
    fn read_setting(
        &mut self,
        name: &str,
        value: Json<'a>,
        depth: usize,
        reading: &mut Reading,
    ) -> Result<bool, InputError> {
        let line = self.document.line(value);
        let is_nested = value.is_list() || value.is_object();
        if self.records.dismisses(name) {
            return Ok(true);
        } else if machines::is_key(name) && value.0 != "null" {
            reading.machines = Some(self.count_machines(name, value)?);
            return Ok(true);
        }
        let kind = match key(name).as_str() {
            "resources" => Some(Unmodelled::Resources),
            _ => Unmodelled::nested(name),
        };
        let is_label = |kind: &Unmodelled| {
            !is_nested && (*kind == Unmodelled::Assignment || Unmodelled::named(name).is_none())
        };
        if let Some(kind) = kind.filter(|kind| !is_label(kind) && !is_nothing(&value.text())) {
            return Err(kind.refusal_of_key(line, name));
        }
        let mut is_used = value.is_object() && depth > 0;
        for (name, value) in value.entries().filter(|_| depth > 0) {
            is_used &= self.read_setting(&name, value, depth - 1, reading)?;
        }
        Ok(is_used)
    }

    /// A number, or a list of machines that differ in nothing but their names.
    fn count_machines(&self, name: &str, value: Json<'a>) -> Result<usize, InputError> {
        let line = self.document.line(value);
        let listed: Vec<_> = value.items().chain(value.entries().map(|entry| entry.1)).collect();
        let is_name =
            |name: &str| Field::named(name) == Some(Field::Job) || key(name).starts_with("machine");
        let is_plain = |machine: &Json| {
            let is_numbered = machine.0.parse::<usize>().is_ok_and(|n| n <= listed.len());
            machine.string().is_some()
                || is_numbered && value.is_list()
                || machine.is_object() && machine.entries().all(|entry| is_name(&entry.0))
        };
        let count = match value.get("count") {
            Some(count) if listed.len() == 1 => count.text(),
            _ if !listed.iter().all(is_plain) => {
                return Err(Unmodelled::Speeds.refusal_of_key(line, name));
            }
            _ if listed.is_empty() => value.text(),
            _ => listed.len().to_string().into(),
        };
        machines::count(&count).map_err(|why| {
            InputError::at(line, format!("{why}, or ignore it with --columns {}=_", key(name)))
        })
    }
}
