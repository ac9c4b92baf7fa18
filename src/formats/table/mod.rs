//! Job tables: CSV and its relatives, aligned columns, Markdown, sheets and keyed records.
//!
//! Text is cut into rows of cells (`split`, `aligned`). The header is found (`layout`) and given its
//! meaning (`field`, `naming`, `columns`, `guesses`), and rows that are no jobs are dropped
//! (`extras`). Then the cells become numbers (`marks`, `values`), ids and arcs (`ids`, `lists`), and
//! an instance (`parts`). JSON and DOT join at the header, by way of `records`.

mod aligned;
mod columns;
mod extras;
mod field;
mod guesses;
mod ids;
mod layout;
mod link;
mod lists;
mod marks;
mod named;
mod naming;
mod parts;
mod preview;
mod records;
mod review;
mod split;
mod values;

pub use field::{Field, key};
pub use ids::{as_meant, guard_id, is_none};
pub use lists::{Index, write_list};
pub use marks::{DecimalMark, Points, is_ambiguous};
pub use named::{Record, named_columns};
pub use parts::{Link, no_links};
pub use preview::Preview;
pub use records::{Datum, Records, Vocabulary};
pub use values::{DATED, UNCOMPUTED};

use super::error::InputError;
use super::{ReadOptions, Reading};
use crate::model::{Instance, Invalid, MAX_JOBS};
use columns::Columns;
use layout::Sureness;
use naming::Naming;
use parts::Parts;
use split::{Cell, Separator};

const TABS: Option<Separator> = Some(Separator::Mark('\t'));

pub fn read(text: &str, reading: &mut Reading) -> Result<Instance, InputError> {
    let naming = Naming::given(reading.options)?;
    let table = layout::table(text, None, &naming, &mut reading.notes)?;
    let points =
        if table.separator == Separator::Mark(';') { Points::Suspect } else { Points::Typed };
    reading.notes.extend(split::commented_row(text, &table.header, table.separator).map(|line| {
        format!("line {line} looks like a job, but begins with `# ` and is left out as a comment")
    }));
    finish(table, &naming, points, reading)
}

/// Reads the cells of a sheet, which have tabs between them.
pub fn read_sheet(
    text: &str,
    points: Points,
    reading: &mut Reading,
) -> Result<Instance, InputError> {
    let naming = Naming::given(reading.options)?;
    let mut table = layout::table(text, TABS, &naming, &mut reading.notes)?;
    // In a sheet, a cell beside the table cannot come from a stray separator: it is a remark.
    let header = &mut table.header;
    let last = header.texts().last().and_then(|last| naming.field(last).or(naming.guess(last)));
    let spills = last.is_some_and(Field::is_list);
    if !spills && naming.in_order().is_none() {
        let width =
            table.rows.iter().map(|row| row.cells.len()).fold(header.cells.len(), usize::max);
        header.cells.resize(width, Cell::default());
    }
    finish(table, &naming, points, reading)
}

pub fn sheet_has_jobs(text: &str, options: &ReadOptions) -> Option<Sureness> {
    layout::has_table(text, TABS, &Naming::given(options).ok()?)
}

fn finish(
    table: layout::Table,
    naming: &Naming,
    points: Points,
    reading: &mut Reading,
) -> Result<Instance, InputError> {
    let layout::Table { header, mut rows, count, machines, separator } = table;
    reading.machines = machines;
    let (decimal, notes) = (reading.options.decimal, &mut reading.notes);
    let columns = Columns::new(&header, &rows, &[], naming, notes)?;
    extras::drop_remarks(&mut rows, &columns, notes);
    extras::drop_units(&mut rows, &columns, notes);
    marks::settle(&mut rows, &columns, decimal, points, notes)?;
    extras::drop_sum_row(&mut rows, &columns, notes);
    if rows.is_empty() {
        return Err(InputError::at(header.line, "there are no jobs under the header"));
    } else if rows.len() > MAX_JOBS {
        return Err(Invalid::TooManyJobs.into());
    } else if let Some((line, count)) = count.filter(|&(_, count)| count != rows.len()) {
        let message = format!("this line gives {count} jobs, but {} rows follow", rows.len());
        return Err(InputError::at(line, message + "; correct it or remove it"));
    }
    rows.iter().try_for_each(|row| columns.check_width(row, separator))?;
    Parts { header, rows, columns, is_graph: false, objective: None }.build(no_links, reading)
}
