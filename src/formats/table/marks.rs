//! Whether the mark in a number such as `1,250` is a decimal mark or stands between thousands.

use std::str::FromStr;

use super::columns::Columns;
use super::split::{Cell, Row};
use super::values::{decimal_mark, is_number};
use crate::formats::error::{InputError, quote};

/// The user's `--decimal`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DecimalMark(char);

impl std::fmt::Display for DecimalMark {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(if self.0 == ',' { "comma" } else { "point" })
    }
}

impl FromStr for DecimalMark {
    type Err = String;

    fn from_str(text: &str) -> Result<DecimalMark, String> {
        match text {
            "point" | "." => Ok(DecimalMark('.')),
            "comma" | "," => Ok(DecimalMark(',')),
            _ => Err(format!("{} is not a decimal mark; give point or comma", quote(text))),
        }
    }
}

/// What the point in `1.250` can be.
#[derive(Clone, Copy, PartialEq)]
pub enum Points {
    /// A program has written it, as in JSON.
    Decimal,
    /// Someone may have typed it between thousands.
    Typed,
    /// The same, and likely enough for a note.
    Suspect,
}

pub fn is_ambiguous(text: &str) -> bool {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    text.trim_start_matches(['-', '−']).split_once(['.', ',']).is_some_and(|(whole, part)| {
        let leads = (1..=3).contains(&whole.len()) && !whole.starts_with('0');
        leads && part.len() == 3 && digits(whole) && digits(part)
    })
}

/// Takes out the marks between thousands that the flag or the table's other numbers show to be
/// such, and refuses a comma that nothing explains.
pub fn settle(
    rows: &mut [Row],
    columns: &Columns,
    given: Option<DecimalMark>,
    origin: Points,
    notes: &mut Vec<String>,
) -> Result<(), InputError> {
    let places: Vec<_> = columns.numbers().into_iter().map(|number| number.1).collect();
    // The first of the sure and of the doubtful numbers with each mark.
    let mut firsts = [[None; 2]; 2];
    for cell in rows.iter().flat_map(|row| places.iter().filter_map(|&c| row.cells.get(c))) {
        if let Some(mark) = decimal_mark(&cell.text).filter(|_| is_number(&cell.text)) {
            firsts[usize::from(mark == ',')][usize::from(is_ambiguous(&cell.text))]
                .get_or_insert(cell);
        }
    }
    let [[points, doubtful_point], [commas, doubtful_comma]] = firsts;
    let (mark, doubtful) = match (given, points, commas) {
        (Some(DecimalMark('.')), ..) | (None, Some(_), None) => (',', doubtful_comma),
        (Some(_), ..) | (None, None, Some(_)) => {
            ('.', doubtful_point.filter(|_| origin != Points::Decimal))
        }
        (None, Some(point), Some(comma)) => {
            let (point, comma) = (quote(&point.text), quote(&comma.text));
            notes.push(format!("both {point} and {comma} are read as decimals, not as dates"));
            return Ok(());
        }
        (None, None, None) => {
            if let Some(cell) = doubtful_comma {
                let (text, whole) = (quote(&cell.text), cell.text.replace(',', ""));
                return Err(InputError::at(
                    cell.line,
                    format!(
                        "{text} may be a decimal or have a thousands separator. Give --decimal comma \
                     for the first, or --decimal point to read it as {whole}"
                    ),
                ));
            }
            let cell = doubtful_point.filter(|_| origin == Points::Suspect);
            notes.extend(cell.map(|Cell { text, line }| {
                format!(
                    "the point in {} on line {line} is read as a decimal point; --decimal comma \
                     makes it a thousands separator",
                    quote(text)
                )
            }));
            return Ok(());
        }
    };
    let Some(cell) = doubtful else { return Ok(()) };
    if let (None, Some(sure)) = (given, points.or(commas)) {
        let (text, whole) = (quote(&cell.text), cell.text.replace(mark, ""));
        let (line, sure) = (cell.line, quote(&sure.text));
        notes.push(format!(
            "{text} on line {line} is read as {whole}, as {sure} shows the decimal mark"
        ));
    }
    for row in rows {
        for (_, cell) in row.cells.iter_mut().enumerate().filter(|(c, _)| places.contains(c)) {
            if cell.text.contains(mark) && is_ambiguous(&cell.text) {
                cell.text = cell.text.replace(mark, "").into();
            }
        }
    }
    Ok(())
}
