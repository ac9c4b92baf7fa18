//! A row as a line of JSON or CSV.

use super::key::Kind;
use super::{Key, Row};
use crate::formats::{csv_row, guard_id};
use crate::model::printable;

impl Row {
    pub fn to_json(&self) -> String {
        let mut line = String::with_capacity(2 * self.text.len() + 400);
        line.push_str("{\"schema\":1");
        for &key in Key::ALL {
            let cell = self.get(key);
            if cell.is_empty() && !self.is_expected(key) {
                continue;
            }
            line.extend([",\"", key.name(), "\":"]);
            match key.kind() {
                Kind::Text if !cell.is_empty() || key == Key::Options => push_text(&mut line, cell),
                _ if cell.is_empty() => line.push_str("null"),
                _ => line.push_str(cell),
            }
        }
        match self.added().strip_prefix('{') {
            Some(added) => line.extend([",", added, "\n"]),
            None => line.push_str("}\n"),
        }
        line
    }

    /// Whether JSON has this key even where it has no value.
    fn is_expected(&self, key: Key) -> bool {
        use Key::*;
        match key {
            BlockCount | LargestBlock | Lower | Upper | Gap => self.has(Status),
            Options | TimeLimit => self.has(Version),
            Reference | ReferenceLower | ReferenceUpper | LowerDistance | UpperDistance
            | Record => self.has(Contradicts),
            _ => false,
        }
    }

    pub fn csv_header() -> String {
        csv_row(Key::ALL.iter().map(|key| key.name().into()))
    }

    /// The first `columns` cells. Text is on one line, and never a formula.
    pub fn to_csv(&self, columns: usize) -> String {
        csv_row(Key::ALL[..columns].iter().map(|&key| match (self.get(key), key.kind()) {
            (cell, Kind::Text) if !cell.is_empty() => guard_id(&one_line(cell)),
            (cell, _) => cell.into(),
        }))
    }
}

fn push_text(line: &mut String, text: &str) {
    if text.bytes().all(|byte| byte >= b' ' && byte != b'"' && byte != b'\\') {
        line.extend(["\"", text, "\""]);
    } else {
        line.push_str(&serde_json::Value::from(text).to_string());
    }
}

/// A cell of unknown kind in JSON: a number or a truth value if it is one, else text or null.
pub fn json_value(cell: &str) -> String {
    let is_number = cell.trim() == cell && cell.parse::<serde_json::Number>().is_ok();
    match cell {
        "" => "null".into(),
        _ if is_number || cell == "true" || cell == "false" => cell.into(),
        _ => serde_json::Value::from(cell).to_string(),
    }
}

pub fn one_line(text: &str) -> String {
    if !text.contains('\n') {
        return printable(text);
    }
    printable(&text.lines().map(str::trim).collect::<Vec<_>>().join(" "))
}
