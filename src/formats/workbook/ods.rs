//! OpenDocument spreadsheets: all sheets in one part, with counts for repeated rows and cells.

use std::collections::HashSet;

use super::archive::{Archive, Node, Tag};
use super::book::{Book, MAX_TEXT_BYTES, shown, too_much_text};
use crate::formats::dates::{Span, clock_text};
use crate::formats::error::InputError;
use crate::formats::table::{Merged, UNCOMPUTED};

pub const CONTENT: &str = "content.xml";

#[derive(Default)]
struct Reader {
    book: Book,
    row: usize,
    rows: usize,
    column: usize,
    columns: usize,
    /// A number or a date, which the cell's text only displays.
    value: Option<String>,
    text: String,
    has_formula: bool,
    in_paragraph: bool,
    /// How deep inside a comment or a drawing, whose text is not the cell's.
    aside: usize,
    is_row_hidden: bool,
    /// The name of the style that is being read.
    style: String,
    /// The styles that hide a sheet.
    hiding: HashSet<String>,
}

pub fn read(archive: &mut Archive) -> Result<Book, InputError> {
    let mut reader = Reader::default();
    archive.walk(CONTENT, |node| reader.visit(node))?;
    Ok(reader.book)
}

impl Reader {
    fn visit(&mut self, node: Node) -> Result<(), InputError> {
        match node {
            Node::Open(..) if self.aside > 0 => self.aside += 1,
            Node::Close(_) if self.aside > 0 => self.aside -= 1,
            Node::Open("annotation" | "frame" | "custom-shape" | "shapes", _) => self.aside = 1,
            Node::Open("style", tag) => {
                self.style = tag.get("name").unwrap_or_default().chars().take(100).collect()
            }
            Node::Open("table-properties", tag)
                if tag.get("display").as_deref() == Some("false") =>
            {
                self.hiding.insert(std::mem::take(&mut self.style));
            }
            Node::Open("table", tag) => {
                self.book.sheets.pop_if(|sheet| sheet.text.is_empty());
                let is_hidden =
                    tag.get("style-name").is_some_and(|style| self.hiding.contains(&*style));
                self.book.begin_sheet(&tag.get("name").unwrap_or_default(), is_hidden);
                self.row = 0;
            }
            Node::Open("table-row", tag) => {
                self.rows = tag.number("number-rows-repeated")?.unwrap_or(1);
                self.is_row_hidden = tag.get("visibility").is_some_and(|shown| shown != "visible");
                self.column = 0;
            }
            Node::Close("table-row") => {
                self.book.end_row(self.row, self.rows, self.is_row_hidden)?;
                self.row = self.row.saturating_add(self.rows);
            }
            Node::Open("table-cell" | "covered-table-cell", tag) => self.begin_cell(tag)?,
            Node::Close("table-cell" | "covered-table-cell") => self.end_cell()?,
            Node::Open("p", _) => self.in_paragraph = true,
            Node::Close("p") => {
                self.in_paragraph = false;
                self.text.push(' ');
            }
            Node::Open("s" | "tab" | "line-break", tag) => {
                self.text.extend(std::iter::repeat_n(' ', tag.number("c")?.unwrap_or(1).min(100)));
            }
            Node::Text(text) if self.in_paragraph && self.aside == 0 => self.text += text,
            _ => {}
        }
        if self.text.len() > MAX_TEXT_BYTES / 16 { Err(too_much_text()) } else { Ok(()) }
    }

    fn begin_cell(&mut self, tag: Tag) -> Result<(), InputError> {
        self.columns = tag.number("number-columns-repeated")?.unwrap_or(1);
        self.has_formula = tag.get("formula").is_some() && tag.get("value-type").is_none();
        self.text.clear();
        let rows = tag.number("number-rows-spanned")?.unwrap_or(1);
        let columns = tag.number("number-columns-spanned")?.unwrap_or(1);
        if rows > 1 || columns > 1 {
            let line = self.row.saturating_add(1);
            let lines = line..line.saturating_add(rows);
            self.book.merge(Merged {
                lines,
                columns: self.column..self.column.saturating_add(columns),
            })?;
        }
        self.value = match tag.get("value-type").as_deref() {
            Some("float" | "percentage" | "currency") => tag.get("value").map(|v| shown(&v).into()),
            Some("boolean") => tag.get("boolean-value").map(|value| value.to_uppercase()),
            Some("time") => tag.get("time-value").map(|time| clock(&time)),
            _ => tag.get("date-value").map(String::from),
        };
        self.book.note_number(self.value.as_deref().unwrap_or_default());
        Ok(())
    }

    fn end_cell(&mut self) -> Result<(), InputError> {
        let end = self.column.saturating_add(self.columns);
        let text = match self.value.as_deref().unwrap_or(&self.text).trim_end() {
            "" if self.has_formula && self.text.is_empty() => UNCOMPUTED,
            text => text,
        };
        if !text.is_empty() {
            (self.column..end).try_for_each(|column| self.book.add_cell(column, text))?;
        }
        self.column = end;
        Ok(())
    }
}

/// `06:45` for `PT06H45M00S`, which may be a time of day as well as a length.
fn clock(time: &str) -> String {
    let seconds =
        Span::parse(time).map(|span| span.microseconds).filter(|time| time % 1_000_000 == 0);
    seconds.and_then(|time| i64::try_from(time / 1_000_000).ok()).map_or(time.into(), clock_text)
}
