//! Cells of a sheet that are merged across several jobs. Their value holds for each of them.

use std::ops::Range;

use super::{Layout, Table};
use crate::formats::error::InputError;
use crate::formats::table::field::Field;
use crate::formats::table::lines::LineSet;
use crate::formats::table::naming::Naming;
use crate::formats::table::split::Cell;

/// More than there are cells in a workbook, which only areas that overlap can reach.
const MOST_COPIES: usize = 16_000_000;

pub struct Merged {
    /// From 1, as in messages.
    pub lines: Range<usize>,
    /// From 0.
    pub columns: Range<usize>,
}

/// Copies the values among the jobs, and returns the lines on which it has done so. The rows
/// have lost `margin` columns on the left.
pub fn fill(
    areas: &[Merged],
    margin: usize,
    table: &mut Table,
    naming: &Naming,
) -> Result<LineSet, InputError> {
    let Table { header, rows, layout, .. } = table;
    let fields = naming.fields_of(header);
    let width = rows.iter().map(|row| row.cells.len()).fold(header.cells.len(), usize::max);
    let mut lines = Vec::new();
    for area in areas {
        let Ok(top) = rows.binary_search_by_key(&area.lines.start, |row| row.line) else {
            continue;
        };
        let Some(left) = area.columns.start.checked_sub(margin) else { continue };
        let label = rows[top].texts().position(|text| !text.is_empty());
        let Some(value) = rows[top].cells.get(left).filter(|cell| !cell.text.is_empty()) else {
            continue;
        };
        let text = value.text.clone();
        let bottom = rows.partition_point(|row| row.line < area.lines.end);
        let (field, places): (_, Vec<_>) = match layout {
            Layout::Rows => {
                let below = (top + 1..bottom).map(|row| (row, left));
                (fields.get(left).copied().flatten(), below.collect())
            }
            Layout::Columns if label == Some(left) => continue,
            Layout::Columns => {
                let beside = (left + 1..area.columns.end.saturating_sub(margin).min(width))
                    .map(|column| (top, column));
                (naming.likely_field(rows[top].get(label.unwrap_or(0))), beside.collect())
            }
        };
        if !places.is_empty() && matches!(field, Some(Field::LENGTH | Field::Job)) {
            let what = if field == Some(Field::Job) { "an id" } else { "a processing time" };
            let message =
                format!("a cell with {what} is merged across several jobs; give each its own");
            return Err(InputError::at(area.lines.start, message));
        } else if lines.len() + places.len() > MOST_COPIES {
            return Err(InputError::at(area.lines.start, "the merged cells overlap; unmerge them"));
        }
        for (row, column) in places {
            let row = &mut rows[row];
            let empty = Cell { line: row.line, ..Cell::default() };
            row.cells.resize(row.cells.len().max(column + 1), empty);
            row.cells[column].text = text.clone();
            lines.push(row.line);
        }
    }
    Ok(lines.into_iter().collect())
}
