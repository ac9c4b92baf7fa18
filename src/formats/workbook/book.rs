//! Sheets as text with tabs between the cells and one line a row, for the table reader.

use std::borrow::Cow;

use super::archive::damaged;
use super::parts::MAX_LISTED;
use crate::formats::MAX_ROWS;
use crate::formats::error::InputError;
use crate::formats::table::{Merged, is_ambiguous};
use crate::model::Invalid;

/// Shared strings and repeat counts let a few bytes stand for any number of cells.
pub const MAX_TEXT_BYTES: usize = 256 << 20;
const MAX_CELLS: usize = 16_000_000;
/// The width of a sheet in Excel and in LibreOffice.
const MAX_COLUMNS: usize = 16_384;

#[derive(Default)]
pub struct Sheet {
    pub name: String,
    pub text: String,
    pub hidden: bool,
    /// Whether a stored number looks like `1.125`. If none does, such a cell is typed text.
    pub has_thousandths: bool,
    pub merged: Vec<Merged>,
    /// The rows that are hidden but not empty, from 1.
    pub hidden_lines: Vec<usize>,
}

/// Takes cells from left to right and rows from the top. Both count from 0.
#[derive(Default)]
pub struct Book {
    pub sheets: Vec<Sheet>,
    line: String,
    /// The cells in `line`, and the lines and the filled rows of the last sheet.
    columns: usize,
    lines: usize,
    rows: usize,
    bytes: usize,
    cells: usize,
}

pub fn too_much_text() -> InputError {
    InputError::new("the workbook's cells hold more than 256 MiB, which is the limit; use CSV")
}

impl Book {
    pub fn begin_sheet(&mut self, name: &str, hidden: bool) {
        self.sheets.push(Sheet {
            name: name.chars().take(100).collect(),
            hidden,
            ..Sheet::default()
        });
        self.lines = 0;
        self.rows = 0;
    }

    pub fn add_cell(&mut self, column: usize, text: &str) -> Result<(), InputError> {
        if column >= MAX_COLUMNS {
            let message =
                format!("a sheet has more than {MAX_COLUMNS} columns, which is the limit");
            return Err(InputError::new(message));
        } else if column < self.columns {
            return Err(damaged("its cells are out of order"));
        } else if self.bytes + self.line.len() + text.len() > MAX_TEXT_BYTES {
            return Err(too_much_text());
        }
        self.line.extend(std::iter::repeat_n('\t', column + 1 - self.columns.max(1)));
        self.columns = column + 1;
        if !text.bytes().any(|byte| matches!(byte, b'\t' | b'\n' | b'\r' | b'"')) {
            self.line += text;
            return Ok(());
        }
        let text = text.replace(['\t', '\n', '\r'], " ");
        if text.contains('"') {
            self.line.extend(["\"", &text.replace('"', "\"\""), "\""]);
        } else {
            self.line += &text;
        }
        Ok(())
    }

    /// Tells that this text is a number's, whose point is a decimal point.
    pub fn note_number(&mut self, text: &str) {
        if let Some(sheet) = self.sheets.last_mut() {
            sheet.has_thousandths |= text.len() > 4 && is_ambiguous(text);
        }
    }

    pub fn merge(&mut self, area: Merged) -> Result<(), InputError> {
        let Some(sheet) = self.sheets.last_mut() else { return Ok(()) };
        if sheet.merged.len() == MAX_LISTED {
            return Err(InputError::new(format!(
                "a sheet has more than {MAX_LISTED} merged cells, which is the limit"
            )));
        }
        sheet.merged.push(area);
        Ok(())
    }

    /// Makes the cells so far the row `row` and those after it, `times` in all.
    pub fn end_row(&mut self, row: usize, times: usize, is_hidden: bool) -> Result<(), InputError> {
        let Some(sheet) = self.sheets.last_mut().filter(|_| self.columns > 0) else {
            return Ok(());
        };
        let gap =
            row.checked_sub(self.lines).ok_or_else(|| damaged("its rows are out of order"))?;
        let bytes = times.saturating_mul(self.line.len() + 1).saturating_add(gap);
        self.rows = self.rows.saturating_add(times);
        self.bytes = self.bytes.saturating_add(bytes);
        self.cells = self.cells.saturating_add(times.saturating_mul(self.columns));
        if self.rows > MAX_ROWS {
            return Err(Invalid::TooManyJobs.into());
        } else if self.cells > MAX_CELLS {
            let message =
                format!("the workbook has more than {MAX_CELLS} cells, which is the limit");
            return Err(InputError::new(message + "; use CSV"));
        } else if self.bytes > MAX_TEXT_BYTES {
            return Err(too_much_text());
        }
        sheet.hidden_lines.extend((row + 1..=row + times).filter(|_| is_hidden));
        self.line.push('\n');
        sheet.text.extend(std::iter::repeat_n('\n', gap));
        sheet.text.extend(std::iter::repeat_n(self.line.as_str(), times));
        self.line.clear();
        self.lines = row + times;
        self.columns = 0;
        Ok(())
    }
}

/// A stored number as a spreadsheet shows it: 15 digits, so that 0.1 + 0.2 is 0.3.
pub fn shown(stored: &str) -> Cow<'_, str> {
    let round = |number: f64| format!("{number:.14e}").parse::<f64>().ok();
    let long = stored.len() > 15 && !stored.bytes().all(|byte| byte.is_ascii_digit());
    let number = (long || stored.contains(['e', 'E'])).then(|| stored.parse().ok()).flatten();
    number.and_then(round).map_or_else(|| stored.into(), |number| number.to_string().into())
}
