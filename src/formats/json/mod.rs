//! Jobs in JSON: a list of them, alone or under a key, and the layouts of data frames.

mod arcs;
mod beside;
mod tree;
mod wfcommons;

use std::borrow::Cow;

use super::Reading;
use super::error::{InputError, quote, quote_all};
use super::table::{Datum, Field, Records, key, no_links};
use super::{machines, unmodelled::Unmodelled};
use crate::model::Instance;
use arcs::Arcs;
use tree::{Document, Entry, Json};

const JOB_LISTS: [&str; 5] = ["jobs", "tasks", "activities", "nodes", "data"];
/// The heading of the keys of an object that maps each id to its job.
const INDEX: &str = "index";

struct Reader<'a> {
    document: Document<'a>,
    records: Records<'a>,
}

/// The text without the comment lines above it, and out of its Markdown fence.
fn body(text: &str) -> &str {
    let mut body = text.trim().trim_end_matches('`');
    while ["//", "#", "```"].iter().any(|mark| body.starts_with(mark)) {
        body = body[body.find('\n').unwrap_or(body.len())..].trim_start();
    }
    body
}

pub fn begins(text: &str, extension: &str) -> bool {
    let list = body(text).strip_prefix('[').map(str::trim_start);
    body(text).starts_with('{')
        || list.is_some_and(|list| {
            list.is_empty() || list.starts_with(['{', '[', ']']) || extension == "json"
        })
}

pub fn read(text: &str, reading: &mut Reading) -> Result<Instance, InputError> {
    // Empty lines stand in for what is round the JSON, so that its lines keep their numbers.
    let body = body(text);
    let above = text[..body.as_ptr().addr() - text.as_ptr().addr()].matches('\n').count();
    let text: Cow<str> = if above == 0 { body.into() } else { ("\n".repeat(above) + body).into() };
    let text = tree::without_nan(text);
    let document = Document::new(&text)?;
    let (single, values) = (document.single(), document.values());
    let first = single.or_else(|| values.clone().next()).unwrap_or(Json(""));
    document.check_jobs(first.entries())?;
    // Walking these means passing over the whole text, so it is done once.
    let entries: Vec<_> = first.entries().collect();
    let get = |key| tree::find(entries.iter().cloned(), key);
    if let Some(workflow) = get("workflow").filter(|w| single.is_some() && w.is_object()) {
        return wfcommons::read(document, workflow, reading);
    } else if get("schema").is_some() && get("status").or_else(|| get("error")).is_some() {
        return Err(InputError::new("this is a result of tightset, not an instance"));
    }
    let mut reader = Reader { document, records: Records::new(reading.options, &[])? };
    match single {
        Some(top) if top.is_object() => return reader.read_object(top, entries, reading),
        Some(top) if top.is_list() => reader.add_jobs(top.items(), None)?,
        _ => reader.add_jobs(values, None)?,
    }
    reader.records.build(no_links, reading)
}

impl<'a> Reader<'a> {
    /// `entries` are those of `top`.
    fn read_object(
        mut self,
        top: Json<'a>,
        mut entries: Vec<Entry<'a>>,
        reading: &mut Reading,
    ) -> Result<Instance, InputError> {
        let nested = |value: Json| value.is_list() || value.is_object();
        // Cytoscape has its nodes and edges one level down, and the graph's attributes as `data`.
        if let Some(elements) =
            take(&mut entries, |key, value| key == "elements" && value.get("nodes").is_some())
        {
            entries
                .iter_mut()
                .filter(|entry| entry.0 == "data")
                .for_each(|entry| entry.0 = "graph".into());
            entries.extend(elements.entries());
        }
        let is_lengths = |key: &str| self.records.meaning(key) == Some(Field::LENGTH);
        let is_job = |value: Json| value.entries().any(|(key, _)| is_lengths(&key));
        let lengths = entries.iter().find(|(k, v)| is_lengths(k) && nested(*v) && !is_job(*v));
        let lengths = lengths.map(|entry| entry.1);
        let is_column = |key: &str| lengths.is_some() && self.records.meaning(key).is_some();
        let is_arcs = |name: &str| {
            arcs::LISTS.contains(&key(name).as_str())
                && !is_column(name)
                && !self.records.is_renamed(name)
        };
        let mut arcs = Vec::from_iter(
            take(&mut entries, |key, v| is_arcs(key) && v.is_list()).map(Arcs::Listed),
        );
        let title = take(&mut entries, |key, value| key == "name" && value.string().is_some());
        let objective =
            take(&mut entries, |key, value| key == "objective" && value.string().is_some());
        let is_count = |(name, value): &mut Entry| {
            (machines::is_key(name) || ["start", "unit"].contains(&&**name)) && !nested(*value)
        };
        let counts: Vec<_> = entries.extract_if(.., is_count).collect();
        if let Some(lengths) = lengths {
            self.add_columns(lengths, &mut entries)?;
        } else if let Some(jobs) =
            take(&mut entries, |key, value| JOB_LISTS.contains(&key) && nested(value))
                .or_else(|| take(&mut entries, |_, value| value.items().next().is_some_and(is_job)))
        {
            let headings = take(&mut entries, |key, value| key == "columns" && value.is_list());
            self.add_jobs(jobs.items(), headings)?;
            self.add_keyed_jobs(jobs.entries())?;
            if let Some(index) = take(&mut entries, |key, value| key == INDEX && value.is_list()) {
                self.add_index(index)?;
            }
        } else if entries.iter().all(|(_, value)| value.is_object()) {
            self.add_keyed_jobs(std::mem::take(&mut entries).into_iter())?;
        } else if is_job(top) {
            self.add_jobs([top].into_iter(), None)?;
            return self.records.build(no_links, reading);
        } else {
            let keys = quote_all(entries.iter().map(|entry| &*entry.0));
            return Err(InputError::new(format!(
                "none of the keys {keys} is known to hold the jobs. Put a list of them under \
                 `jobs`, or name the list of processing times with --columns KEY=p"
            )));
        }
        match objective.map(|objective| objective.text().parse()) {
            Some(Ok(objective)) => self.records.objective = Some(objective),
            Some(Err(why)) => reading.note(format!("the objective follows the data, as {why}")),
            None => {}
        }
        entries.extend(counts);
        self.read_beside(entries, &mut arcs, reading)?;
        self.review_arcs(&arcs, reading)?;
        let Reader { document, records } = self;
        if let Some(title) = title {
            reading.name = title.text().into();
        }
        records.build(|index| arcs::links(&document, &arcs, index), reading)
    }

    /// The labels of a data frame's rows. They are the ids, unless they only count and no list
    /// needs them.
    fn add_index(&mut self, index: Json<'a>) -> Result<(), InputError> {
        let has_lists =
            self.records.has(Field::Predecessors) || self.records.has(Field::Successors);
        let counts = index.items().zip(0..).all(|(label, place)| label.0.parse() == Ok(place));
        if index.items().count() != self.records.len() {
            return Err(self.document.error(index, "does not have one label for each job"));
        } else if self.records.has(Field::Job) || counts && !has_lists {
            return Ok(());
        }
        index.items().enumerate().try_for_each(|(job, label)| self.set(job, "id", label))
    }

    /// Jobs that are objects, or rows under `headings` or under a first row of strings.
    fn add_jobs(
        &mut self,
        jobs: impl Iterator<Item = Json<'a>> + Clone,
        headings: Option<Json<'a>>,
    ) -> Result<(), InputError> {
        let mut jobs = jobs.peekable();
        let is_header = |row: &Json| row.is_list() && row.items().all(|v| v.0.starts_with('"'));
        let headings = headings.or_else(|| jobs.next_if(is_header));
        let headings: Vec<_> = headings.iter().flat_map(|h| h.items()).take(1000).collect();
        self.document.check_jobs(jobs.clone())?;
        let is_route = |job: &Json| {
            headings.is_empty()
                && job.items().next().is_some_and(|step| step.is_list() || step.is_object())
        };
        if let Some(job) = jobs.next_if(is_route) {
            let problem =
                format!("gives {}, which tightset cannot honour", Unmodelled::Shop.name());
            return Err(self.document.error(job, &problem));
        }
        for value in jobs {
            let value = value.content();
            let job = self.records.add(self.document.line(value))?;
            value.entries().try_for_each(|(key, value)| self.set(job, &key, value))?;
            let single = Some(value).filter(|value| !value.is_list() && !value.is_object());
            for (place, value) in value.items().chain(single).enumerate() {
                let key = headings.get(place).map_or((place + 1).to_string().into(), |h| h.text());
                self.set(job, &key, value)?;
            }
        }
        Ok(())
    }

    fn add_keyed_jobs(
        &mut self,
        jobs: impl Iterator<Item = Entry<'a>> + Clone,
    ) -> Result<(), InputError> {
        self.document.check_jobs(jobs.clone())?;
        for (id, value) in jobs {
            if !value.is_object() {
                return Err(self.document.error(value, "is not a job; write one as {\"p\": 3}"));
            }
            let job = self.add_indexed(id, value)?;
            value.entries().try_for_each(|(key, value)| self.set(job, &key, value))?;
        }
        Ok(())
    }

    fn add_indexed(&mut self, id: Cow<'a, str>, value: Json) -> Result<usize, InputError> {
        let line = self.document.line(value);
        let job = self.records.add(line)?;
        if let Some(column) = self.records.column(INDEX, line)? {
            self.records.set(job, column, Datum::String(id), line);
        }
        Ok(job)
    }

    /// A list for each attribute, or an object from ids to values. Takes those out of `entries`.
    fn add_columns(
        &mut self,
        lengths: Json<'a>,
        entries: &mut Vec<Entry<'a>>,
    ) -> Result<(), InputError> {
        self.document.check_jobs(lengths.items().chain(lengths.entries().map(|entry| entry.1)))?;
        let mut places = std::collections::HashMap::new();
        for (id, value) in lengths.entries() {
            places.insert(id.clone(), self.add_indexed(id, value)?);
        }
        lengths.items().try_for_each(|v| self.records.add(self.document.line(v)).map(drop))?;
        let count = lengths.items().count();
        for (key, column) in std::mem::take(entries) {
            let fits = match lengths.is_list() {
                true => column.is_list() && column.items().count() == count,
                false => column.is_object() && column.entries().all(|e| places.contains_key(&e.0)),
            };
            if fits {
                let keyed = column.entries().map(|(id, value)| (places[&id], value));
                let mut values = column.items().enumerate().chain(keyed);
                values.try_for_each(|(job, value)| self.set(job, &key, value))?;
            } else if self.records.meaning(&key).is_some_and(|field| field != Field::Job)
                && (column.is_list()
                    || column.is_object()
                    || self.records.meaning(&key) != Some(Field::DUE))
            {
                let problem = format!("under {} does not have one value for each job", quote(&key));
                return Err(self.document.error(column, &problem));
            } else {
                entries.push((key, column));
            }
        }
        Ok(())
    }

    fn set(&mut self, job: usize, key: &str, value: Json<'a>) -> Result<(), InputError> {
        let line = self.document.line(value);
        let Some(column) = self.records.column(key, line)? else { return Ok(()) };
        let empty = value.0 == "null" || value.is_list() && value.0[1..].trim_start() == "]";
        let datum =
            value.string().map_or(Datum::Bare(if empty { "" } else { value.0 }), Datum::String);
        if self.records.set(job, column, datum, line) {
            let message = format!("a job has the key {} twice; remove one", quote(key));
            return Err(InputError::at(line, message));
        }
        Ok(())
    }
}

/// Takes out the value of the first entry that is wanted. It is asked with its key in lower case.
fn take<'a>(entries: &mut Vec<Entry<'a>>, wanted: impl Fn(&str, Json) -> bool) -> Option<Json<'a>> {
    let place = entries.iter().position(|(key, value)| wanted(&key.to_lowercase(), *value))?;
    Some(entries.remove(place).1)
}
