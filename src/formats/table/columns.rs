//! Which column of a table holds each field.

use std::borrow::Cow;

use super::cells::is_fault;
use super::field::{Field, heading_unit, is_deadline, key};
use super::lists::Index;
use super::naming::{Naming, ask_for_columns};
use super::preview::Preview;
use super::review::Review;
use super::split::{Cell, Row, Separator};
use super::{guesses, ids};
use crate::formats::dates::{TimeUnit, Written};
use crate::formats::error::{InputError, quote};
use crate::formats::points::is_points;
use crate::model::JobField;

pub const BY_ROW_NUMBERS: &str =
    "the jobs go by their row numbers; if a column holds their ids, give --columns HEADING=job";

/// The meaning of each column.
pub struct Columns {
    /// Only a list may stand more than once.
    pub fields: Vec<Option<Field>>,
    /// The columns of lists, which are looked at for every row.
    lists: Vec<(usize, Field)>,
    /// Whether no usual heading and no flag names the lengths, so that everyday words count.
    pub is_everyday: bool,
    /// Whether there are arcs, in lists or apart from the jobs.
    pub has_arcs: bool,
}

impl Columns {
    /// `arc_ends` are some of the ids in the arcs that stand apart from the jobs.
    pub fn new(
        header: &Row,
        rows: &[Row],
        arc_ends: &[Cow<str>],
        naming: &Naming,
        notes: &mut Vec<String>,
    ) -> Result<Columns, InputError> {
        Columns::understand(header, rows, arc_ends, naming, notes).map_err(|error| {
            match error.preview() {
                Some(_) => error,
                None => error.showing(Preview::of(Some(header), rows).renamed(naming)),
            }
        })
    }

    fn understand(
        header: &Row,
        rows: &[Row],
        arc_ends: &[Cow<str>],
        naming: &Naming,
        notes: &mut Vec<String>,
    ) -> Result<Columns, InputError> {
        naming.check_against(header)?;
        let meaning = |(column, heading)| {
            let field = naming.field(heading)?;
            (naming.renames(heading) || may_hold(field, rows, column)).then_some(field)
        };
        let by_heading = || header.texts().enumerate().map(meaning).collect();
        let fields: Vec<_> = naming.in_order().map_or_else(by_heading, <[_]>::to_vec);
        let mut columns = Columns {
            fields: vec![None; fields.len()],
            lists: Vec::new(),
            is_everyday: !fields.contains(&Some(Field::LENGTH)),
            has_arcs: !arc_ends.is_empty(),
        };
        let mut id_columns = Vec::new();
        for (column, field) in fields.iter().enumerate().filter_map(|(c, f)| Some((c, (*f)?))) {
            if field == Field::Job {
                id_columns.push(column);
            } else if let Some(first) = (!field.is_list()).then(|| columns.of(field)).flatten() {
                let (first, second, name) = (first + 1, column + 1, field.name());
                let problem = format!("columns {first} and {second} both mean {name}");
                return Err(ask_for_columns(header, &problem));
            } else {
                columns.set(field, column);
            }
        }
        if naming.in_order().is_none() {
            let is_free = fields.first() == Some(&None) && !naming.renames(header.get(0));
            id_columns.extend((is_free && is_index(header.get(0))).then_some(0));
        }
        if let Some(column) = columns.choose_ids(&id_columns, rows, arc_ends) {
            columns.set(Field::Job, column);
        }
        if naming.in_order().is_none() {
            notes.extend(guesses::add(&mut columns, header, rows, naming));
            notes.extend(columns.add_deadlines(header, rows, naming));
            let review = Review { columns: &columns, header, rows, naming };
            review.refuse_unmodelled()?;
            review.check_letters()?;
            review.check_instances()?;
            if columns.of(Field::LENGTH).is_none() {
                let problem = "no column is known to hold the processing times";
                return Err(ask_for_columns(header, problem));
            }
            review.name_the_rest(notes)?;
        } else if header.cells.len() > fields.len() {
            let problem =
                format!("--columns names {} of {} columns", fields.len(), header.cells.len());
            return Err(ask_for_columns(header, &problem));
        } else if !header.cells.is_empty() {
            let headings = quote(&header.texts().collect::<Vec<_>>().join(", "));
            notes
                .push(format!("--columns replaces the header on line {}: {headings}", header.line));
        }
        Ok(columns)
    }

    /// Beside due dates, a `deadline` can only be a hard one. Returns the note on that.
    fn add_deadlines(&mut self, header: &Row, rows: &[Row], naming: &Naming) -> Option<String> {
        let column = header.texts().position(|text| is_deadline(text) && !naming.renames(text))?;
        if self.of(Field::DEADLINE).is_some() || !self.is_filled(Field::DUE, rows) {
            return None;
        }
        self.set(Field::DEADLINE, column);
        let heading = header.get(column);
        self.is_filled(Field::DEADLINE, rows).then(|| {
            format!(
                "{} is read as a hard deadline, as there are due dates too; --columns {}=_ ignores it",
                quote(heading),
                key(heading)
            )
        })
    }

    /// Whether some job has a value of this field.
    pub fn is_filled(&self, field: Field, rows: &[Row]) -> bool {
        self.of(field).is_some_and(|column| rows.iter().any(|row| !ids::is_none(row.get(column))))
    }

    /// The first column of this field.
    pub fn of(&self, field: Field) -> Option<usize> {
        self.fields.iter().position(|&other| other == Some(field))
    }

    /// Gives a column its field, and takes that from another column unless it is a list.
    pub fn set(&mut self, field: Field, column: usize) {
        if field.is_list() {
            self.lists.push((column, field));
            self.has_arcs = true;
        } else if let Some(other) = self.of(field) {
            self.fields[other] = None;
        }
        self.fields[column] = Some(field);
    }

    /// The fields that are numbers, each with its column.
    pub fn numbers(&self) -> Vec<(JobField, usize)> {
        let place = |field| Some((field, self.of(Field::Number(field))?));
        JobField::ALL.into_iter().filter_map(place).collect()
    }

    /// The cells of a row's lists of this kind. The last column takes all cells that are left.
    pub fn list<'r, 'a>(
        &self,
        row: &'r Row<'a>,
        field: Field,
    ) -> impl Iterator<Item = &'r Cell<'a>> {
        self.lists.iter().filter(move |list| list.1 == field).flat_map(move |&(column, _)| {
            let end = if column + 1 == self.fields.len() { row.cells.len() } else { column + 1 };
            row.cells.get(column..end).unwrap_or_default()
        })
    }

    /// The cells of all lists.
    pub fn lists<'r, 'a>(&self, rows: &'r [Row<'a>]) -> impl Iterator<Item = &'r Cell<'a>> {
        let rows = if self.lists.is_empty() { &[] } else { rows };
        rows.iter().flat_map(move |row| {
            self.list(row, Field::Predecessors).chain(self.list(row, Field::Successors))
        })
    }

    /// Of columns such as `ID` and `Name`, the first whose ids the lists and the arcs use.
    fn choose_ids(
        &self,
        candidates: &[usize],
        rows: &[Row],
        arc_ends: &[Cow<str>],
    ) -> Option<usize> {
        let fits = |&&column: &&usize| {
            let Ok(ids) = ids::read(rows, Some(column)) else { return false };
            let Ok(index) = Index::new(&ids) else { return false };
            let mut jobs = Vec::new();
            arc_ends.iter().all(|end| index.find(end).is_some())
                && self.lists(rows).all(|cell| index.resolve(&cell.text, &mut jobs).is_ok())
        };
        // An unnamed index is the last resort only when it stands alone: a typing error in a list
        // must not make row numbers of the ids.
        let named = &candidates[..candidates.len() - usize::from(candidates.last() == Some(&0))];
        let several = named.len() > 1;
        named.iter().take(4).filter(|_| several).find(fits).or(candidates.first()).copied()
    }

    /// The note on headings whose units differ, and cannot be converted.
    pub fn mixed_units(&self, header: &Row) -> Option<String> {
        let mut units: Vec<_> = Field::all()
            .filter(|f| f.is_time())
            .filter_map(|f| heading_unit(header.get(self.of(f)?), f))
            .collect();
        // `h` is short for `hours`, but `m` may be minutes beside `ms`.
        let is_short = |a: &str, b: &str| b.len() > 2 && b.starts_with(a);
        let is_same = |a: &str, b: &str| {
            a == b || TimeUnit::named(a).is_some_and(|unit| TimeUnit::named(b) == Some(unit))
        };
        units.dedup_by(|a, b| is_same(a, b) || is_short(a, b) || is_short(b, a));
        let names = quote(&units.join(", "));
        (units.len() > 1)
            .then(|| format!("the time columns name different units, {names}; none is converted"))
    }

    /// Refuses a row whose cells cannot be matched with the columns.
    pub fn check_width(&self, row: &Row, separator: Separator) -> Result<(), InputError> {
        let spills = self.fields.last().copied().flatten().is_some_and(Field::is_list);
        if row.cells.len() <= self.fields.len() || spills {
            return Ok(());
        }
        let advice = match separator {
            Separator::Mark(mark) => {
                format!("a cell that holds {}", quote(&mark.escape_debug().to_string()))
            }
            _ => "a cell that holds a space".into(),
        };
        let (cells, width, source) = (row.cells.len(), self.fields.len(), quote(row.source));
        let message = format!("{source} has {cells} cells for {width} columns");
        Err(InputError::at(
            row.line,
            format!("{message}; name every column, and put {advice} in double quotes"),
        ))
    }
}

/// Whether a first column with this heading numbers the rows, as a data frame's index does.
fn is_index(heading: &str) -> bool {
    ["", "unnamed0", "index", "no", "nr"].contains(&key(heading).as_str())
}

/// Whether a column's values suit the meaning of its heading. `Cost` is more often a price than a
/// function of time, and `Delivery` a carrier or a date.
fn may_hold(field: Field, rows: &[Row], column: usize) -> bool {
    let mut values = rows.iter().map(|row| row.get(column));
    let is_time = |text: &str| text.starts_with(|c: char| c.is_numeric() || "+-.".contains(c));
    match field {
        Field::Cost => values.any(is_points),
        Field::DELIVERY => {
            let is_date = |text| Written::parse(text).is_some_and(|date| date.has_date);
            values.any(|text| {
                is_fault(text) || is_time(text) && !is_date(text) && !ids::is_none(text)
            })
        }
        _ => true,
    }
}
