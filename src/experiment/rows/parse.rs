//! One line of JSON or CSV as a row. Cells are borrowed from the line until the row is put together.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::key::Kind;
use super::{Key, Row, json_value};

/// A longer line is no row.
const LONGEST_LINE: usize = 1 << 28;

struct Cells<'a> {
    own: [Cow<'a, str>; Key::COUNT],
    /// The other keys, as the members of a JSON object.
    added: String,
}

impl Cells<'_> {
    fn new() -> Self {
        Cells { own: [const { Cow::Borrowed("") }; Key::COUNT], added: String::new() }
    }

    fn add(&mut self, name: &str, json: &str) {
        self.added.push(if self.added.is_empty() { '{' } else { ',' });
        self.added.extend([serde_json::Value::from(name).to_string().as_str(), ":", json]);
    }

    /// A row names its file, and has a result or an error.
    fn into_row(self) -> Option<Row> {
        let length = self.own.iter().map(|cell| cell.len()).sum::<usize>() + self.added.len();
        let mut row = Row { text: String::with_capacity(length + 1), ..Row::default() };
        for (cell, end) in self.own.iter().zip(&mut row.ends) {
            if !cell.is_empty() {
                row.text.push_str(cell);
            }
            *end = row.text.len() as u32;
        }
        if !self.added.is_empty() {
            row.text.extend([self.added.as_str(), "}"]);
        }
        let has_outcome = row.has(Key::Error) || row.status().is_some();
        (row.has(Key::File) && has_outcome).then_some(row)
    }
}

#[derive(Deserialize)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> Visitor<'a> for &mut Cells<'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut object: M) -> Result<(), M::Error> {
        while let Some((Name(name), value)) = object.next_entry::<Name, &RawValue>()? {
            match Key::named(&name) {
                Some(key) => self.own[key as usize] = cell_of(key.kind(), value.get()),
                None if name == "schema" => {}
                None => self.add(&name, value.get()),
            }
        }
        Ok(())
    }
}

fn cell_of(kind: Kind, json: &str) -> Cow<'_, str> {
    match kind {
        Kind::Json if json != "null" => json.into(),
        Kind::Number if json.starts_with(|c: char| c == '-' || c.is_ascii_digit()) => json.into(),
        Kind::Number => "".into(),
        _ => plain(json),
    }
}

/// A JSON value as a cell: text without its quotes, and nothing for null.
pub(super) fn plain(json: &str) -> Cow<'_, str> {
    match json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(text) if !text.contains('\\') => text.into(),
        Some(_) => serde_json::from_str::<String>(json).unwrap_or_default().into(),
        None if json == "null" => "".into(),
        None => json.into(),
    }
}

pub(super) fn json_row(line: &str) -> Option<Row> {
    let mut cells = Cells::new();
    let mut reader = serde_json::Deserializer::from_str(line);
    reader.deserialize_map(&mut cells).and_then(|()| reader.end()).ok()?;
    (line.len() < LONGEST_LINE).then(|| cells.into_row())?
}

/// The columns of a CSV file.
#[derive(Clone, Default)]
pub(super) struct Header {
    /// Each with its name. Empty if the columns are in the usual order.
    columns: Vec<(Option<Key>, String)>,
    /// How many there are, if the file has a header.
    pub count: Option<usize>,
}

impl Header {
    pub fn parse(line: &str) -> Option<Header> {
        // Nearly all lines are told from a header without being split.
        if !line.contains("status") || line.starts_with('{') {
            return None;
        }
        let names: Vec<_> = csv_cells(line).collect::<Option<_>>()?;
        let mut columns: Vec<_> = names.iter().map(|n| (Key::named(n), n.to_string())).collect();
        let has = |key| columns.iter().any(|column| column.0 == Some(key));
        if ![Key::File, Key::Method, Key::Status].into_iter().all(has) {
            return None;
        }
        let count = Some(columns.len());
        let keys = columns.iter().map(|column| column.0);
        if keys.eq(Key::ALL.iter().take(columns.len()).map(|&key| Some(key))) {
            columns.clear();
        }
        Some(Header { columns, count })
    }

    pub fn is_usual(&self) -> bool {
        self.columns.is_empty()
    }

    /// A line that was cut short has too few cells.
    pub fn row(&self, line: &str) -> Option<Row> {
        let mut cells = Cells::new();
        let mut count = 0;
        for cell in csv_cells(line) {
            let cell = cell?;
            match self.columns.get(count) {
                None if self.is_usual() => {
                    let key = *Key::ALL.get(count)?;
                    cells.own[key as usize] = checked(key, cell)?;
                }
                None => return None,
                Some(&(Some(key), _)) => cells.own[key as usize] = checked(key, cell)?,
                Some((None, name)) => cells.add(name, &json_value(&cell)),
            }
            count += 1;
        }
        let is_whole = match self.count {
            Some(columns) => count == columns || self.is_usual() && count == Key::COUNT,
            None => count == Key::COUNT || count == Key::FIRST_COUNT,
        };
        (is_whole && line.len() < LONGEST_LINE).then(|| cells.into_row())?
    }
}

/// A cell of CSV as a row holds it, if it is of its column's kind.
fn checked(key: Key, cell: Cow<'_, str>) -> Option<Cow<'_, str>> {
    match key.kind() {
        _ if cell.is_empty() => Some(cell),
        // An apostrophe keeps a spreadsheet from taking text for a formula.
        Kind::Text if cell.starts_with('\'') => {
            Some(crate::formats::as_meant(&cell).to_string().into())
        }
        Kind::Text => Some(cell),
        Kind::Number => cell
            .bytes()
            .all(|b| matches!(b, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e' | b'E'))
            .then_some(cell),
        Kind::Json if key == Key::Contradicts => {
            Some(cell.eq_ignore_ascii_case("true").to_string().into())
        }
        Kind::Json => serde_json::from_str::<&RawValue>(&cell).is_ok().then_some(cell),
    }
}

/// The cells of a line, with `None` for a quote that is not closed.
pub(super) fn csv_cells(line: &str) -> impl Iterator<Item = Option<Cow<'_, str>>> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some(quoted) = text.strip_prefix('"') else {
            let end = text.bytes().position(|byte| byte == b',').unwrap_or(text.len());
            rest = text.get(end + 1..);
            return Some(Some(text[..end].into()));
        };
        let mut end = 0;
        loop {
            let Some(next) = quoted[end..].find('"') else { return Some(None) };
            end += next;
            if !quoted[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        rest = quoted[end + 1..].strip_prefix(',');
        let cell = &quoted[..end];
        Some(Some(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() }))
    })
}
