//! Job tables: CSV and its relatives, aligned columns, Markdown, sheets and keyed records.
//!
//! Text is cut into rows of cells (`split`), among which the table is found (`layout`). Its header
//! gets a meaning (`field`, `naming`, `columns`, `guesses`, `review`), and rows that are no jobs are
//! left out (`extras`, `outline`, `lines`). Then the cells become numbers (`marks`, `times`,
//! `values`), ids and arcs (`ids`, `lists`), and an instance (`parts`). JSON and DOT join at the
//! header, by way of `records`. `preview` keeps how all this went.

mod cells;
mod columns;
mod extras;
mod field;
mod guesses;
mod ids;
mod layout;
mod lines;
mod link;
mod lists;
mod marks;
mod named;
mod naming;
mod outline;
mod parts;
mod preview;
mod records;
mod review;
mod split;
mod times;
mod values;

pub use cells::UNCOMPUTED;
pub use extras::has_sum_word;
pub use field::{Field, key};
pub use ids::{as_meant, guard_id, is_none};
pub use layout::{Layout, Merged, Sureness};
pub use lines::{Header, LineSet, Omission};
pub use lists::{Index, write_list};
pub use marks::{DecimalMark, Points, is_ambiguous};
pub use named::{Record, named_columns};
pub use parts::{Link, no_links};
pub use preview::Preview;
pub use records::{Datum, Records, Vocabulary};
use values::is_number;

use super::error::InputError;
use super::{ReadOptions, Reading};
use crate::model::{Instance, Invalid, MAX_JOBS};
use columns::Columns;
use layout::Table;
use naming::Naming;
use parts::Parts;
use split::{Cell, Separator};

/// At the top of a table, this line rules out jobs in columns and rows that sum up others.
pub const ONE_JOB_A_ROW: &str = "# one job a row";

/// A text that holds tables. That of a sheet has tabs between its cells.
pub struct Source<'a> {
    pub text: &'a str,
    pub sheet: Option<SheetFacts<'a>>,
}

/// What a sheet's text does not show.
#[derive(Clone, Copy)]
pub struct SheetFacts<'a> {
    pub points: Points,
    pub merged: &'a [Merged],
}

impl<'a> Source<'a> {
    pub fn of(text: &'a str) -> Source<'a> {
        Source { text, sheet: None }
    }

    /// Whether it holds a table of jobs, and how surely.
    pub fn has_jobs(&self, options: &ReadOptions) -> Option<Sureness> {
        layout::has_table(self, &Naming::given(options).ok()?, options)
    }

    /// How many tables it holds; 1 if it cannot be read.
    pub fn count(&self, options: &ReadOptions) -> usize {
        Naming::given(options).map_or(1, |naming| layout::count(self, &naming, options))
    }

    /// Reads the table that `pick` chooses, from 1.
    pub fn read(&self, pick: Option<usize>, reading: &mut Reading) -> Result<Instance, InputError> {
        let naming = Naming::given(reading.options)?;
        let table = layout::table(self, pick, &naming, reading);
        let mut table =
            table.map_err(|error| error.amending(|shown| shown.instances = reading.instances))?;
        if !reading.options.skip.is_empty() {
            reading.note(format!("--skip leaves out {}", reading.options.skip.words()));
        }
        if self.sheet.is_some() {
            widen_header(&mut table, &naming);
        }
        extras::review_comments(self.text, &mut table, reading);
        let place = |preview: &mut Preview, table: &Table, reading: &Reading| {
            preview.place(table);
            preview.instances = reading.instances;
        };
        let columns = Columns::new(&table.header, &table.rows, &[], &naming, &mut reading.notes)
            .map_err(|error| error.amending(|preview| place(preview, &table, reading)))?;
        let mut preview = Preview::read_as(&table.header, &table.rows, &columns.fields);
        let instance = self.build(&mut table, columns, reading);
        place(&mut preview, &table, reading);
        reading.conclude_table(instance, preview)
    }

    /// Takes the rows out of `table`, and leaves what says how it was read.
    fn build(
        &self,
        table: &mut Table,
        columns: Columns,
        reading: &mut Reading,
    ) -> Result<Instance, InputError> {
        let mut outline = outline::Outline::default();
        if table.layout == Layout::Rows {
            extras::drop_remarks(table, &columns, reading);
            extras::drop_units(table, &columns, reading);
            extras::drop_footer(table, &columns, reading);
            outline = outline::take(table, &columns, !self.is_plain(), reading)?;
        }
        let typed =
            if table.separator == Separator::Mark(';') { Points::Suspect } else { Points::Typed };
        let points = self.sheet.map_or(typed, |sheet| sheet.points);
        marks::settle(
            &mut table.rows,
            &columns,
            reading.options.decimal,
            points,
            &mut reading.notes,
        )?;
        times::settle(&mut table.rows, &table.header, &columns, reading)?;
        if !self.is_plain() {
            extras::drop_subtotals(table, &columns, reading);
        }
        extras::drop_sum_row(table, &columns, reading);
        check_rows(table, &columns, outline.removed)?;
        extras::note_short_rows(table, &columns, reading);
        let rows = std::mem::take(&mut table.rows);
        let has_lines = table.layout == Layout::Rows;
        Parts { rows, columns, outline, has_lines, is_graph: false, objective: None }
            .build(no_links, reading)
    }
}

/// In a sheet, a cell beside the table cannot come from a stray separator: it is a remark.
fn widen_header(table: &mut Table, naming: &Naming) {
    let last = table.header.texts().last().and_then(|last| naming.likely_field(last));
    if !last.is_some_and(Field::is_list) && naming.in_order().is_none() {
        let widths = table.rows.iter().map(|row| row.cells.len());
        let width = widths.fold(table.header.cells.len(), usize::max);
        table.header.cells.resize(width, Cell::default());
    }
}

/// `removed` rows have been left out, but may be in the count above the table.
fn check_rows(table: &Table, columns: &Columns, removed: usize) -> Result<(), InputError> {
    let jobs = table.rows.len();
    let is_wrong = |&(_, count): &(usize, usize)| count != jobs && count != jobs + removed;
    if jobs == 0 {
        return Err(InputError::at(table.header.line, "there are no jobs under the header"));
    } else if jobs > MAX_JOBS {
        return Err(Invalid::TooManyJobs.into());
    } else if let Some((line, count)) = table.count.filter(is_wrong) {
        let message = format!("this line gives {count} jobs, but {jobs} rows follow");
        return Err(InputError::at(line, message + "; correct it or remove it"));
    }
    table.rows.iter().try_for_each(|row| columns.check_width(row, table.separator))
}
