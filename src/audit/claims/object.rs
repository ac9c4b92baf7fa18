//! A line as a JSON object, with what is wrong with it if it is none.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::audit::output::NOT_TEXT;
use crate::model::printable;

pub type Object<'a> = BTreeMap<String, &'a RawValue>;

/// How Python and C print the numbers that JSON lacks, and what is read in their place.
const NOT_FINITE: [(&str, &str); 5] =
    [("Infinity", "1e999"), ("inf", "1e999"), ("-nan", NAN), ("nan", NAN), ("NaN", NAN)];
pub const NAN: &str = "\"NaN\"";

/// The line with those words replaced outside its strings, so that an error can name their key.
pub fn with_json_numbers(line: &str) -> Cow<'_, str> {
    let mut json = String::new();
    let (mut copied, mut is_quoted, mut is_escaped) = (0, false, false);
    for (place, byte) in line.bytes().enumerate() {
        if is_quoted {
            is_quoted = is_escaped || byte != b'"';
            is_escaped = !is_escaped && byte == b'\\';
        } else if byte == b'"' {
            is_quoted = true;
        } else if place >= copied
            && b"Ii-nN".contains(&byte)
            && let Some((word, number)) = NOT_FINITE.iter().find(|w| line[place..].starts_with(w.0))
        {
            json.extend([&line[copied..place], number]);
            copied = place + word.len();
        }
    }
    if copied == 0 { line.into() } else { (json + &line[copied..]).into() }
}

/// Why a line is no object.
pub fn fault(line: &str, error: &serde_json::Error) -> String {
    let advice = if line.contains(NOT_TEXT) {
        return "The line is not valid UTF-8.".into();
    } else if line.contains('\x1b') {
        "It holds an escape code; print steps without colours."
    } else if line.starts_with("{'") {
        "It looks like a Python dict; print json.dumps(step)."
    } else if error.is_eof() {
        "The line ends before the object does; print each step on one line."
    } else {
        "Each line that begins with { has to be one."
    };
    let place = line.floor_char_boundary(error.column().saturating_sub(40));
    let cut = if place > 0 { "…" } else { "" };
    let excerpt = excerpt(&line[place..]);
    format!("`{cut}{excerpt}` is not a JSON object, from column {} on. {advice}", error.column())
}

/// The beginning of a text, safe to print.
pub fn excerpt(text: &str) -> String {
    let end = text.floor_char_boundary(60);
    printable(&text[..end]) + if end < text.len() { "…" } else { "" }
}
