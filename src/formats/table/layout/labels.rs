//! Whether the words along one edge of a table name its fields, or its jobs.

use std::collections::HashSet;

use crate::formats::table::cells::is_value;
use crate::formats::table::field::Field;
use crate::formats::table::naming::Naming;

#[derive(Clone, Copy, Debug)]
pub struct Labels {
    /// How many different fields they name.
    pub known: usize,
    /// Whether most of them count, as 1, 2, 3 or P, Q, R or J1, J2 do.
    pub are_serial: bool,
    /// Whether most of them name no field.
    pub are_strange: bool,
}

impl Labels {
    pub fn of<'t>(labels: impl Iterator<Item = &'t str>, naming: &Naming) -> Labels {
        let labels: Vec<_> = labels.filter(|label| !label.is_empty()).take(200).collect();
        let fields: Vec<_> = labels.iter().map(|label| naming.likely_field(label)).collect();
        // The corner says the same whichever way up the table is.
        let corner = usize::from(fields.first() == Some(&Some(Field::Job)));
        let labels = &labels[corner..];
        let is_run = |start: usize| {
            let is_ids =
                |run: &[&str]| run.is_sorted_by(|a, b| follows(a, b)) && run != ["p", "q", "r"];
            labels.get(start..start + 3).is_some_and(is_ids)
        };
        let counts = |&place: &usize| {
            let is_unknown = fields[corner + place].is_none();
            let neighbours = labels[place.saturating_sub(1)..].windows(2).take(place.min(1) + 1);
            is_value(labels[place])
                || (place.saturating_sub(2)..=place).any(is_run)
                || is_unknown && neighbours.into_iter().any(|pair| follows(pair[0], pair[1]))
        };
        let serial = (0..labels.len()).filter(counts).count();
        let strange = fields.iter().filter(|field| field.is_none()).count();
        Labels {
            known: fields.iter().flatten().collect::<HashSet<_>>().len(),
            are_serial: 2 * serial > labels.len(),
            are_strange: 2 * strange > labels.len(),
        }
    }
}

/// Whether `next` is the letter after `label`, or the same word with a higher number.
pub fn follows(label: &str, next: &str) -> bool {
    if let ([letter], [next]) = (label.as_bytes(), next.as_bytes()) {
        return *next == letter + 1;
    }
    let numbered = |text: &str| {
        let stem = text.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((stem.to_owned(), text[stem.len()..].parse::<u64>().ok()?))
    };
    numbered(label).zip(numbered(next)).is_some_and(|(a, b)| a.0 == b.0 && a.1 < b.1)
}
