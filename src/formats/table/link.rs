//! Predecessors with the type of their link, as planning programs write them: `2FS`, `3SS+1 day`,
//! or `{"id": "cut", "lag": 2}`.

use std::borrow::Cow;

use super::field::{Field, key};
use crate::formats::unmodelled::{is_lag, is_nothing};

/// Finish-to-start in English, German, Spanish, French, and Italian or Portuguese.
const PLAIN: [&str; 6] = ["FS", "EA", "FC", "FD", "FI", "TI"];
/// Start-to-start, finish-to-finish and start-to-finish in the same languages.
const OTHERS: [&str; 14] =
    ["SS", "FF", "SF", "AA", "EE", "AE", "CC", "CF", "DD", "DF", "II", "IF", "TT", "IT"];

pub struct Typed<'a> {
    /// All of it, for a message.
    pub text: Cow<'a, str>,
    pub id: Cow<'a, str>,
    /// Whether it says more than that the one job ends before the other starts.
    pub has_lag: bool,
}

impl<'a> Typed<'a> {
    /// The links in a cell, if some have a type and the others are ids.
    pub fn list(cell: &'a str, is_id: impl Fn(&str) -> bool) -> Option<Vec<Typed<'a>>> {
        if cell.starts_with('[') {
            return serde_json::from_str::<Vec<_>>(cell)
                .ok()?
                .iter()
                .map(Typed::of_object)
                .collect();
        }
        // Where a semicolon separates, a comma is a decimal mark.
        let separator = if cell.contains(';') { ';' } else { ',' };
        let items = cell.split(separator).map(str::trim).filter(|item| !item.is_empty());
        let links = |items: &mut dyn Iterator<Item = &'a str>| {
            items.map(|item| Typed::of_text(item, &is_id)).collect::<Option<Vec<_>>>()
        };
        links(&mut items.clone()).or_else(|| links(&mut items.flat_map(str::split_whitespace)))
    }

    fn of_text(text: &'a str, is_id: impl Fn(&str) -> bool) -> Option<Typed<'a>> {
        let link = |id: &'a str, has_lag| Typed { text: text.into(), id: id.into(), has_lag };
        if is_id(text) {
            return Some(link(text, false));
        }
        let is_lag = |lag: &str| lag.trim_start().starts_with(|c: char| c.is_ascii_digit());
        let with_lag = text.rsplit_once(['+', '-']).filter(|(_, lag)| is_lag(lag));
        [Some((text, "")), with_lag].into_iter().flatten().find_map(|(head, lag)| {
            let (head, has_lag) = (head.trim_end(), !is_nothing(lag.trim()));
            let cut = head.split_at_checked(head.len().saturating_sub(2));
            let is_type =
                |names: &[&str], kind: &str| names.iter().any(|n| n.eq_ignore_ascii_case(kind));
            let typed = cut.map(|(id, kind)| (id.trim_end_matches([' ', ':']), kind));
            // A number that is no job's is reported as such; any other unknown word is no link.
            match typed.filter(|(id, _)| is_id(id) || id.parse::<u32>().is_ok()) {
                Some((id, kind)) if is_type(&PLAIN, kind) => Some(link(id, has_lag)),
                Some((id, kind)) if is_type(&OTHERS, kind) => Some(link(id, true)),
                // Without a type, `2-4` may be a range.
                _ if is_id(head) && text.contains('+') => Some(link(head, has_lag)),
                _ => None,
            }
        })
    }

    fn of_object(value: &serde_json::Value) -> Option<Typed<'a>> {
        let text =
            |value: &serde_json::Value| value.as_str().map_or(value.to_string(), String::from);
        let entries = value.as_object()?;
        let is_id = |name: &str| {
            Field::named(name).is_some_and(|f| f == Field::Job || f.is_list()) || key(name) == "on"
        };
        let id = entries.iter().find(|entry| is_id(entry.0))?.1;
        let has_lag = entries.iter().any(|(name, value)| is_lag(name, &text(value)));
        Some(Typed { text: value.to_string().into(), id: text(id).into(), has_lag })
    }
}
