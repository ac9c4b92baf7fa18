//! Office Open XML: a list of sheets, a pool of strings, number formats, and a part for each sheet.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use super::archive::{Archive, Node, count, damaged};
use super::book::{Book, MAX_TEXT_BYTES, shown, too_much_text};
use super::display::Display;
use super::parts::{list, related};
use super::strings::{Runs, Strings, unescape};
use crate::formats::error::{InputError, quote};
use crate::formats::table::{Merged, UNCOMPUTED};

/// Stands for a formula's stored 0 until it is known whether that is its result. No cell holds NUL.
const STORED_ZERO: &str = "\0";

/// What all sheets share.
#[derive(Default)]
struct Shared {
    strings: Strings,
    /// One for each cell style.
    displays: Vec<Display>,
    /// The stored number of the first of January 1970.
    epoch: i64,
    /// Whether a program has written it that leaves the formulas to be computed on opening. Such
    /// programs store 0 for a result that they do not know.
    is_uncomputed: bool,
}

/// `path` is that of the workbook's main part.
pub fn read(archive: &mut Archive, path: &str) -> Result<Book, InputError> {
    let mut is_set = |element, attribute| {
        let found = list(archive, path, element, [attribute])?;
        Ok::<_, InputError>(found.iter().any(|[value]| value == "1" || value == "true"))
    };
    let mut shared = Shared {
        epoch: if is_set("workbookPr", "date1904")? { 24_107 } else { 25_569 },
        is_uncomputed: is_set("calcPr", "fullCalcOnLoad")?,
        ..Shared::default()
    };
    let mut sheets = HashMap::new();
    for part in related(archive, path)? {
        match part.kind.as_str() {
            "sharedStrings" if archive.has(&part.path) => {
                shared.strings = Strings::read(archive, &part.path)?
            }
            "styles" if archive.has(&part.path) => shared.displays = displays(archive, &part.path)?,
            "worksheet" => drop(sheets.insert(part.id, part.path)),
            _ => {}
        }
    }
    let mut book = Book::default();
    for [name, id, state] in list(archive, path, "sheet", ["name", "id", "state"])? {
        // A sheet that is only a chart has another kind of part.
        if let Some(path) = sheets.get(&id) {
            book.begin_sheet(&unescape(&name), !["", "visible"].contains(&state.as_str()));
            read_sheet(archive, path, &shared, &mut book)?;
        }
    }
    Ok(book)
}

/// How each cell style shows a number.
fn displays(archive: &mut Archive, path: &str) -> Result<Vec<Display>, InputError> {
    let mut custom = HashMap::new();
    let mut displays = Vec::new();
    let mut list = String::new();
    archive.walk(path, |node| {
        match node {
            // Conditional formats have numbers of their own, in another list.
            Node::Open(name @ ("numFmts" | "cellXfs" | "cellStyleXfs" | "dxfs"), _) => {
                name.clone_into(&mut list)
            }
            Node::Open("numFmt", tag) if list != "dxfs" => {
                let id = tag.get("numFmtId").and_then(|id| id.parse::<u16>().ok());
                custom.insert(id, Display::of_code(&tag.get("formatCode").unwrap_or_default()));
            }
            Node::Open("xf", tag) if list == "cellXfs" && displays.len() < 1 << 20 => {
                let id = tag.get("numFmtId").and_then(|id| id.parse::<u16>().ok());
                let built_in = Display::built_in(id.unwrap_or(0).into());
                displays.push(custom.get(&id).copied().unwrap_or(built_in));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(displays)
}

#[derive(Default)]
struct Cell {
    kind: String,
    display: Display,
    has_formula: bool,
    value: String,
}

fn read_sheet(
    archive: &mut Archive,
    path: &str,
    shared: &Shared,
    book: &mut Book,
) -> Result<(), InputError> {
    let mut row = 0usize;
    let mut column = 0usize;
    let mut is_hidden = false;
    let mut cell = Cell::default();
    let mut runs = Runs::default();
    // For each column of formulas, whether one of them has a result other than 0.
    let mut is_computed = BTreeMap::new();
    archive.walk(path, |node| {
        cell.value += runs.text(&node);
        match node {
            Node::Open("row", tag) => {
                let [number, hidden] = tag.get_all(["r", "hidden"]);
                row = count("r", number)?.map_or(row, |number| number.saturating_sub(1));
                is_hidden = matches!(hidden.as_deref(), Some("1" | "true"));
                column = 0;
            }
            Node::Open("c", tag) => {
                let [place, style, kind] = tag.get_all(["r", "s", "t"]);
                column = place.map_or(column, |place| column_of(&place));
                let display = count("s", style)?.and_then(|style| shared.displays.get(style));
                cell.display = display.copied().unwrap_or_default();
                kind.as_deref().unwrap_or_default().clone_into(&mut cell.kind);
                cell.has_formula = false;
                cell.value.clear();
            }
            Node::Open("f", _) => cell.has_formula = true,
            Node::Close("c") => {
                let mut text = cell.text(shared)?;
                if cell.has_formula && shared.is_uncomputed && !cell.value.is_empty() {
                    let is_zero = cell.is_number() && cell.value.parse() == Ok(0.0);
                    *is_computed.entry(column).or_default() |= !is_zero;
                    text = if is_zero { STORED_ZERO.into() } else { text };
                }
                if cell.is_number() {
                    book.note_number(&text);
                }
                if !text.trim().is_empty() {
                    book.add_cell(column, &text)?;
                }
                column = column.saturating_add(1);
            }
            Node::Close("row") => {
                book.end_row(row, 1, is_hidden)?;
                row = row.saturating_add(1);
            }
            Node::Open("mergeCell", tag) => {
                tag.get("ref")
                    .and_then(|area| merged(&area))
                    .map_or(Ok(()), |area| book.merge(area))?;
            }
            _ if cell.value.len() > MAX_TEXT_BYTES / 16 => return Err(too_much_text()),
            _ => {}
        }
        Ok(())
    })?;
    if let Some(sheet) = book.sheets.last_mut().filter(|_| !is_computed.is_empty()) {
        sheet.text = settle_zeros(&sheet.text, &is_computed)?;
    }
    Ok(())
}

/// A stored 0 is a result only in a column where the writer has stored other results too.
fn settle_zeros(text: &str, is_computed: &BTreeMap<usize, bool>) -> Result<String, InputError> {
    let mut settled = String::with_capacity(text.len());
    for line in text.lines() {
        for (column, cell) in line.split('\t').enumerate() {
            settled += if column > 0 { "\t" } else { "" };
            settled += match cell {
                STORED_ZERO if is_computed.get(&column) == Some(&true) => "0",
                STORED_ZERO => UNCOMPUTED,
                _ => cell,
            };
        }
        settled.push('\n');
        if settled.len() > MAX_TEXT_BYTES {
            return Err(too_much_text());
        }
    }
    Ok(settled)
}

/// 27 for `AB3`.
fn column_of(place: &str) -> usize {
    let letters = place.bytes().take_while(u8::is_ascii_alphabetic);
    let digit = |letter: u8| usize::from(letter.to_ascii_uppercase() - b'A' + 1);
    letters.take(6).fold(0, |sum, letter| 26 * sum + digit(letter)).saturating_sub(1)
}

/// `C2:C4`.
fn merged(area: &str) -> Option<Merged> {
    let (first, last) = area.split_once(':')?;
    let line = |place: &str| place.trim_start_matches(char::is_alphabetic).parse::<u32>().ok();
    Some(Merged {
        lines: line(first)? as usize..line(last)? as usize + 1,
        columns: column_of(first)..column_of(last) + 1,
    })
}

impl Cell {
    fn is_number(&self) -> bool {
        matches!(self.kind.as_str(), "" | "n")
    }

    /// What is not a plain number must not look like one, nor like an empty cell.
    fn text<'a>(&'a self, shared: &'a Shared) -> Result<Cow<'a, str>, InputError> {
        let value = self.value.as_str();
        Ok(match self.kind.as_str() {
            "" | "n" if value.is_empty() && self.has_formula => UNCOMPUTED.into(),
            _ if value.is_empty() => "".into(),
            "s" => match shared.strings.get(value) {
                None => return Err(damaged(format!("it has no string {}", quote(value)))),
                Some(text) => unescape(text),
            },
            "b" => if value == "0" { "FALSE" } else { "TRUE" }.into(),
            "" | "n" if self.display == Display::Number => shown(value),
            "" | "n" => self.display.text(value, shared.epoch).into(),
            "d" if self.display == Display::Date => {
                value.split("T00:00:00").next().unwrap_or(value).into()
            }
            _ => unescape(value),
        })
    }
}
