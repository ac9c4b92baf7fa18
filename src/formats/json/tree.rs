//! A checked JSON text, walked in place: nothing is built, numbers keep their digits, and every
//! value knows its line.

use std::borrow::Cow;

use serde::de::IgnoredAny;

use crate::formats::MAX_NESTING;
use crate::formats::error::{InputError, quote, too_deep};
use crate::formats::scan::{Lines, quoted_length};
use crate::model::{Invalid, MAX_ARCS, MAX_JOBS};

/// The text of one valid value.
#[derive(Clone, Copy)]
pub struct Json<'a>(pub &'a str);

/// A key with its value.
pub type Entry<'a> = (Cow<'a, str>, Json<'a>);

pub struct Document<'a> {
    text: &'a str,
    lines: Lines<'a>,
    /// How many values stand side by side, as in JSON Lines.
    count: usize,
    /// No list or object has more items than this.
    longest: usize,
}

impl<'a> Document<'a> {
    /// Checks a text of one value, or of several.
    pub fn new(text: &'a str) -> Result<Document<'a>, InputError> {
        let longest = longest_list(text)?;
        let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
        let count = values.try_fold(0, |count, value| value.map(|_| count + 1));
        let count = count.map_err(|error| syntax_error(text, &error))?;
        Ok(Document { text, lines: Lines::new(text), count, longest: longest.max(count) })
    }

    /// The value, if there is just one.
    pub fn single(&self) -> Option<Json<'a>> {
        (self.count == 1).then(|| Json(self.text.trim()))
    }

    pub fn values(&self) -> impl Iterator<Item = Json<'a>> + Clone + use<'a> {
        sequence(self.text)
    }

    /// Refuses too many jobs before memory is taken for them.
    pub fn check_jobs(&self, jobs: impl Iterator) -> Result<(), Invalid> {
        if self.exceeds(jobs, MAX_JOBS) { Err(Invalid::TooManyJobs) } else { Ok(()) }
    }

    pub fn check_arcs(&self, arcs: impl Iterator) -> Result<(), Invalid> {
        if self.exceeds(arcs, MAX_ARCS) { Err(Invalid::TooManyArcs) } else { Ok(()) }
    }

    fn exceeds(&self, mut items: impl Iterator, limit: usize) -> bool {
        self.longest > limit && items.nth(limit).is_some()
    }

    pub fn line(&self, value: Json) -> usize {
        self.lines.of(value.0)
    }

    pub fn error(&self, value: Json, problem: &str) -> InputError {
        let words: Vec<_> = value.0.split_whitespace().take(40).collect();
        InputError::at(self.line(value), format!("{} {problem}", quote(&words.join(" "))))
    }
}

/// Python writes a missing number as `NaN`, which is no JSON. It becomes the string.
pub fn without_nan(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains("NaN") {
        return text;
    }
    let mut mended = String::with_capacity(text.len());
    let mut rest = &*text;
    while !rest.is_empty() {
        let (outside, after) = rest.split_at(rest.find('"').unwrap_or(rest.len()));
        let (string, after) = after.split_at(quoted_length(after).unwrap_or(after.len()));
        mended += &outside.replace("NaN", "\"NaN\"");
        mended += string;
        rest = after;
    }
    mended.into()
}

fn syntax_error(text: &str, error: &serde_json::Error) -> InputError {
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or("");
    let near = quote(line[line.floor_char_boundary(error.column().saturating_sub(40))..].trim());
    let why = error.to_string();
    let why = why.split(" at line ").next().unwrap_or_default();
    InputError::at(error.line(), format!("this is not valid JSON: {why}, near {near}"))
}

/// The most items of any list or object. Refuses a text that is nested too deeply. The text need
/// not be valid.
fn longest_list(text: &str) -> Result<usize, InputError> {
    let (mut outer, mut items, mut longest, mut at) = (Vec::new(), 1, 0, 0);
    while let Some(byte) = text.as_bytes().get(at) {
        match byte {
            b'"' => at += quoted_length(&text[at..]).unwrap_or(text.len()) - 1,
            b',' => items += 1,
            b']' | b'}' => (longest, items) = (items.max(longest), outer.pop().unwrap_or(1)),
            b'[' | b'{' if outer.len() == MAX_NESTING => {
                return Err(too_deep(Some(Lines::new(text).of(&text[at..]))));
            }
            b'[' | b'{' => outer.push(std::mem::replace(&mut items, 1)),
            _ => {}
        }
        at += 1;
    }
    Ok(longest)
}

/// The values, and keys, up to a closing bracket.
fn sequence(mut rest: &str) -> impl Iterator<Item = Json<'_>> + Clone {
    std::iter::from_fn(move || {
        let between = |byte: u8| matches!(byte, b',' | b':') || byte.is_ascii_whitespace();
        rest = &rest[rest.bytes().position(|byte| !between(byte))?..];
        let length = match rest.as_bytes()[0] {
            b']' | b'}' => return None,
            b'"' => quoted_length(rest)?,
            b'[' | b'{' => bracketed_length(rest)?,
            _ => {
                let ends = |byte| between(byte) || matches!(byte, b'"' | b'[' | b']' | b'{' | b'}');
                rest.bytes().position(ends).unwrap_or(rest.len())
            }
        };
        let value;
        (value, rest) = rest.split_at(length);
        Some(Json(value))
    })
}

fn bracketed_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.as_bytes().get(at)? {
            b'"' => at += quoted_length(&text[at..])? - 1,
            b'[' | b'{' => depth += 1,
            b']' | b'}' if depth == 1 => return Some(at + 1),
            b']' | b'}' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
}

impl<'a> Json<'a> {
    pub fn is_list(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    /// None unless this is a list.
    pub fn items(self) -> impl Iterator<Item = Json<'a>> + Clone {
        sequence(self.0.strip_prefix('[').unwrap_or(""))
    }

    /// None unless this is an object.
    pub fn entries(self) -> impl Iterator<Item = Entry<'a>> + Clone {
        let mut values = sequence(self.0.strip_prefix('{').unwrap_or(""));
        std::iter::from_fn(move || Some((values.next()?.text(), values.next()?)))
    }

    pub fn get(self, key: &str) -> Option<Json<'a>> {
        find(self.entries(), key)
    }

    /// What is under `data` if that is all, as in Cytoscape's nodes and edges; else the value itself.
    pub fn content(self) -> Json<'a> {
        let inside =
            self.0.strip_prefix('{').filter(|rest| rest.trim_start().starts_with("\"data\""));
        let data = inside.and_then(|_| self.get("data")).filter(|data| data.is_object());
        data.filter(|_| self.entries().all(|entry| ["data", "position"].contains(&&*entry.0)))
            .unwrap_or(self)
    }

    pub fn string(self) -> Option<Cow<'a, str>> {
        let inside = self.0.strip_prefix('"')?.strip_suffix('"')?;
        let unescaped = inside
            .bytes()
            .any(|byte| byte == b'\\')
            .then(|| serde_json::from_str(self.0).ok())
            .flatten();
        Some(unescaped.map_or(inside.into(), Cow::Owned))
    }

    /// A string's content, or else the value as it is written.
    pub fn text(self) -> Cow<'a, str> {
        self.string().unwrap_or(self.0.into())
    }
}

/// The value under a key, in any case.
pub fn find<'a>(mut entries: impl Iterator<Item = Entry<'a>>, key: &str) -> Option<Json<'a>> {
    entries.find(|(other, _)| other.eq_ignore_ascii_case(key)).map(|entry| entry.1)
}
