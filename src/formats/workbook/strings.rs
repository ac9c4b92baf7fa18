//! The text of XLSX cells: the shared pool, runs of rich text, and escapes.

use std::borrow::Cow;

use super::archive::{Archive, Node};
use super::book::{MAX_TEXT_BYTES, too_much_text};
use crate::formats::error::InputError;

#[derive(Default)]
pub struct Strings {
    text: String,
    ends: Vec<u32>,
}

impl Strings {
    pub fn read(archive: &mut Archive, path: &str) -> Result<Strings, InputError> {
        let (mut strings, mut runs) = (Strings::default(), Runs::default());
        archive.walk(path, |node| {
            strings.text += runs.text(&node);
            if let Node::Close("si") = node {
                strings.ends.push(strings.text.len() as u32);
            }
            let bytes = strings.text.len() + 4 * strings.ends.len();
            if bytes > MAX_TEXT_BYTES { Err(too_much_text()) } else { Ok(()) }
        })?;
        Ok(strings)
    }

    pub fn get(&self, index: &str) -> Option<&str> {
        let index: usize = index.trim().parse().ok()?;
        let end = *self.ends.get(index)?;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        Some(&self.text[start as usize..end as usize])
    }
}

/// Picks the text of values and strings out of the nodes, without the aids to pronunciation.
#[derive(Default)]
pub struct Runs {
    inside: bool,
    phonetic: bool,
}

impl Runs {
    pub fn text<'a>(&mut self, node: &Node<'a>) -> &'a str {
        match *node {
            Node::Open("t" | "v", _) => self.inside = true,
            Node::Close("t" | "v") => self.inside = false,
            Node::Open("rPh", _) => self.phonetic = true,
            Node::Close("rPh") => self.phonetic = false,
            Node::Text(text) if self.inside && !self.phonetic => return text,
            _ => {}
        }
        ""
    }
}

/// `_x000D_` stands for the character with that code, and `_x005F_` for an underscore.
pub fn unescape(mut rest: &str) -> Cow<'_, str> {
    if !rest.contains("_x") {
        return rest.into();
    }
    let mut units = Vec::new();
    while let Some(first) = rest.chars().next() {
        let digits = rest.strip_prefix("_x").and_then(|code| code.get(..5)?.strip_suffix('_'));
        match digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
            Some(unit) => {
                units.push(if unit == 0 { b' '.into() } else { unit });
                rest = &rest[7..];
            }
            None => {
                units.extend_from_slice(first.encode_utf16(&mut [0; 2]));
                rest = &rest[first.len_utf8()..];
            }
        }
    }
    String::from_utf16_lossy(&units).into()
}
