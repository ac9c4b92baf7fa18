//! XLSX and ODS workbooks. Each table of jobs on a visible sheet is an instance.
//!
//! The `calamine` crate (0.36) would not do. It lays an ODS sheet out as a full grid of up to 10^8
//! cells, and drops its rows past 2^20 with only a log line. It reads an ODS error cell as empty,
//! and tells neither whether formulas are yet to be computed nor the unit in which a time is shown.

mod archive;
mod book;
mod display;
mod ods;
mod parts;
mod strings;
mod xlsx;

use super::error::{InputError, quote, quote_all};
use super::table::{LineSet, Points, SheetFacts, Source};
use super::{ReadOptions, Reading};
use crate::model::Instance;
use archive::Archive;
use book::{Book, Sheet};

pub fn begins(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

fn open(bytes: &[u8]) -> Result<Book, InputError> {
    if !begins(bytes) {
        return Err(InputError::new("this is not an XLSX or ODS workbook; leave out --format"));
    }
    let mut archive = Archive::open(bytes)?;
    let other = match parts::main_part(&mut archive)? {
        Some(path) if path.ends_with(".bin") => "an XLSB workbook",
        Some(path) if path.starts_with("word/") => "a Word document",
        Some(path) if path.starts_with("ppt/") => "a PowerPoint presentation",
        Some(path) => return xlsx::read(&mut archive, &path),
        None if archive.has(ods::CONTENT) => return ods::read(&mut archive),
        None if archive.has("Index/Document.iwa") => "an Apple Numbers document",
        None => {
            let message = "this ZIP archive is not an XLSX or ODS workbook";
            return Err(InputError::new(format!("{message}; unpack it, or save the table as CSV")));
        }
    };
    Err(InputError::new(format!(
        "this is {other}, a format that tightset does not read; save the table as XLSX or CSV"
    )))
}

fn source(sheet: &Sheet) -> Source<'_> {
    let points = if sheet.has_thousandths { Points::Decimal } else { Points::Suspect };
    Source { text: &sheet.text, sheet: Some(SheetFacts { points, merged: &sheet.merged }) }
}

/// The sheets that hold jobs, of which there is at least one, and the others that are not empty.
fn sheets(bytes: &[u8], options: &ReadOptions) -> Result<(Vec<Sheet>, Vec<Sheet>), InputError> {
    let book = open(bytes)?;
    let sureness = |sheet: &Sheet| source(sheet).has_jobs(options).filter(|_| !sheet.hidden);
    // Beside a job table, a sheet with a column of `Hours` is more likely a rota.
    let surest = book.sheets.iter().filter_map(sureness).max();
    let holds_jobs = |sheet: &Sheet| surest.is_some() && sureness(sheet) == surest;
    let filled = book.sheets.into_iter().filter(|sheet| !sheet.text.is_empty());
    let (mut tables, mut others): (Vec<_>, Vec<_>) = filled.partition(holds_jobs);
    if tables.is_empty() {
        // The largest sheet is the likeliest to be meant, and its error says what it lacks.
        let largest = (0..others.len()).max_by_key(|&i| (!others[i].hidden, others[i].text.len()));
        tables
            .push(others.remove(largest.ok_or_else(|| InputError::new("the workbook is empty"))?));
    }
    Ok((tables, others))
}

/// Each sheet with the number of a table on it, where it has several.
fn instances<'s>(sheets: &'s [Sheet], options: &ReadOptions) -> Vec<(&'s Sheet, Option<usize>)> {
    let tables = |sheet: &'s Sheet| {
        let count = source(sheet).count(options);
        (1..=count).map(move |table| (sheet, (count > 1).then_some(table)))
    };
    sheets.iter().flat_map(tables).collect()
}

pub fn count(bytes: &[u8], options: &ReadOptions) -> usize {
    sheets(bytes, options).map_or(1, |(tables, _)| instances(&tables, options).len())
}

pub fn read(bytes: &[u8], reading: &mut Reading) -> Result<Instance, InputError> {
    let options = reading.options;
    let (tables, others) = sheets(bytes, options)?;
    let (sheet, table) = match &tables[..] {
        [only] => (only, options.pick),
        _ => {
            let instances = instances(&tables, options);
            let (sheet, table) = instances[reading.pick(instances.len())? - 1];
            reading.name += &format!("-{}", sheet.name);
            (sheet, table.filter(|_| options.pick.is_some()))
        }
    };
    if !others.is_empty() {
        let (read, names) = (quote(&sheet.name), quote_all(others.iter().map(|s| &*s.name)));
        reading.note(format!("the sheet {read} is read; hidden, or without a job table: {names}"));
    }
    let hidden = sheet.hidden_lines.iter().copied().filter(|&line| !options.skip.contains(line));
    let hidden: LineSet = hidden.collect();
    if !hidden.is_empty() {
        reading
            .note(format!("hidden rows are read too: {}; --skip leaves them out", hidden.words()));
    }
    source(sheet).read(table, reading).map_err(|error| error.in_sheet(&sheet.name))
}
