//! Jobs whose values come with their keys, as in JSON and DOT. They become a table with a column
//! for each key, so that names, numbers, notes and errors are the same in every format.

use std::borrow::Cow;

use super::columns::Columns;
use super::field::{Field, doubt};
use super::lists::Index;
use super::naming::Naming;
use super::parts::{Link, Parts};
use super::preview::Preview;
use super::split::{Cell, Row};
use super::{ids, marks, times};
use crate::formats::error::{InputError, quote, quote_all};
use crate::formats::{ReadOptions, Reading};
use crate::model::{Instance, Invalid, MAX_JOBS, Objective};

/// A key without a meaning gets a column, for the preview, only while there are fewer than this.
const SHOWN_KEYS: usize = 16;
const MAX_KEYS: usize = 40;

/// What a format's own keys mean, unless `--columns` says otherwise.
pub type Vocabulary = &'static [(&'static str, Option<Field>)];

pub struct Records<'a> {
    naming: Naming,
    vocabulary: Vocabulary,
    header: Row<'a>,
    /// Whether each column may hold the ids.
    holds_ids: Vec<bool>,
    left_out: Vec<String>,
    rows: Vec<Row<'a>>,
    /// Whether a source or sink of length zero is a dummy.
    pub is_graph: bool,
    /// Some of the ids in the arcs that stand apart from the jobs.
    pub arc_ends: Vec<Cow<'a, str>>,
    pub objective: Option<Objective>,
}

impl<'a> Records<'a> {
    pub fn new(options: &ReadOptions, vocabulary: Vocabulary) -> Result<Records<'a>, InputError> {
        Ok(Records {
            naming: Naming::given(options)?,
            vocabulary,
            header: Row::default(),
            holds_ids: Vec::new(),
            left_out: Vec::new(),
            rows: Vec::new(),
            is_graph: false,
            arc_ends: Vec::new(),
            objective: None,
        })
    }

    pub fn meaning(&self, key: &str) -> Option<Field> {
        self.naming.field(key)
    }

    /// Whether `--columns` names this key.
    pub fn is_renamed(&self, key: &str) -> bool {
        self.naming.renames(key)
    }

    /// Whether `--columns` skips this key, which stands beside the jobs or on an arc.
    pub fn dismisses(&mut self, key: &str) -> bool {
        self.naming.dismisses(key)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn has_key(&self, key: &str) -> bool {
        self.header.texts().any(|known| known == key)
    }

    /// Whether some key of the jobs means this field.
    pub fn has(&self, field: Field) -> bool {
        self.header.texts().any(|key| self.meaning(key) == Some(field))
    }

    /// Adds a job without values, and returns its place.
    pub fn add(&mut self, line: usize) -> Result<usize, InputError> {
        if self.rows.len() == MAX_JOBS {
            return Err(Invalid::TooManyJobs.into());
        } else if self.rows.is_empty() {
            self.header.line = line;
        }
        self.rows.push(Row { line, ..Row::default() });
        Ok(self.rows.len() - 1)
    }

    /// The column of a key, unless it is left out.
    pub fn column(&mut self, key: &str, line: usize) -> Result<Option<usize>, InputError> {
        if let Some(column) = self.header.texts().position(|known| known == key) {
            return Ok(Some(column));
        }
        let column = self.header.cells.len();
        let matters = || self.naming.heeds(key) || self.vocabulary.iter().any(|word| word.0 == key);
        if column >= SHOWN_KEYS && !matters() {
            if self.left_out.len() <= 20 && !self.left_out.iter().any(|other| other == key) {
                self.left_out.push(key.into());
            }
            return Ok(None);
        } else if column == MAX_KEYS {
            let message = format!("{} is one of too many spellings of the same keys", quote(key));
            return Err(InputError::at(line, message));
        }
        let field = match self.naming.in_order() {
            Some(fields) => fields.get(column).copied().flatten(),
            None => self.naming.field(key),
        };
        self.holds_ids.push(field == Some(Field::Job));
        self.header.cells.push(Cell { text: key.to_owned().into(), line });
        Ok(Some(column))
    }

    /// Sets a value, and returns whether there was one already. A string keeps its spelling where
    /// it is an id.
    pub fn set(&mut self, job: usize, column: usize, value: Datum<'a>, line: usize) -> bool {
        let text = match value {
            Datum::String(id) if self.holds_ids[column] && ids::needs_guard(&id) => {
                ids::guard_id(&id).into()
            }
            Datum::String(Cow::Borrowed(text)) => text.trim().into(),
            Datum::String(text) => text,
            Datum::Bare(text) => text.into(),
        };
        let row = &mut self.rows[job];
        if row.cells.len() <= column {
            row.cells.reserve_exact(self.header.cells.len() - row.cells.len());
            row.cells.resize(column + 1, Cell { line: row.line, ..Cell::default() });
        }
        !std::mem::replace(&mut row.cells[column], Cell { text, line }).text.is_empty()
    }

    /// `links` gives the arcs that stand apart from the jobs.
    pub fn build(
        self,
        links: impl FnOnce(&Index) -> Result<Vec<Link>, InputError>,
        reading: &mut Reading,
    ) -> Result<Instance, InputError> {
        let Records { mut naming, header, mut rows, is_graph, objective, arc_ends, .. } = self;
        if rows.is_empty() {
            return Err(Invalid::Empty.into());
        }
        let (decimal, notes) = (reading.options.decimal, &mut reading.notes);
        for &(key, field) in self.vocabulary.iter().filter(|w| header.texts().any(|key| key == w.0))
        {
            if naming.assume(key, field) && field.is_none() {
                let advice = match doubt(key).map(|doubt| doubt.fields[0]) {
                    Some(field) => format!(
                        "; --columns {key}={} makes it the {}",
                        field.name(),
                        field.meaning()
                    ),
                    None => String::new(),
                };
                notes.push(format!("`{key}` is ignored{advice}"));
            }
        }
        let columns = Columns::new(&header, &rows, &arc_ends, &naming, notes)?;
        if !self.left_out.is_empty() {
            let keys = quote_all(self.left_out.iter().map(String::as_str));
            notes.push(format!("more keys that are ignored: {keys}"));
        }
        let preview = Preview::read_as(&header, &rows, &columns.fields);
        marks::settle(&mut rows, &columns, decimal, marks::Points::Decimal, notes)?;
        let instance = times::settle(&mut rows, &header, &columns, reading).and_then(|()| {
            let outline = Default::default();
            Parts { rows, columns, outline, has_lines: false, is_graph, objective }
                .build(links, reading)
        });
        reading.conclude_table(instance, preview)
    }
}

pub enum Datum<'a> {
    String(Cow<'a, str>),
    /// A number or a list, as it is written.
    Bare(&'a str),
}
