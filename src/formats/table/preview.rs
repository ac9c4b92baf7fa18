//! The top of a table whose columns the user has to name, and the `--columns` for an answer.

use super::field::{Field, doubt, key};
use super::naming::Naming;
use super::split::Row;

const ROWS: usize = 12;
const COLUMNS: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preview {
    /// One for each column; empty where the file has none.
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// What the headings are known to mean. No field stands twice.
    pub known: Vec<Option<Field>>,
}

impl Preview {
    pub(super) fn of(header: Option<&Row>, rows: &[Row]) -> Preview {
        let texts = |row: &Row| -> Vec<String> {
            row.texts().take(COLUMNS).map(|text| text.chars().take(100).collect()).collect()
        };
        let rows: Vec<_> = rows.iter().filter(|r| !r.is_comment()).take(ROWS).map(texts).collect();
        let mut headings = header.map(texts).unwrap_or_default();
        if headings.is_empty() {
            headings.resize(rows.iter().map(Vec::len).max().unwrap_or(1), String::new());
        }
        let mut known = Vec::new();
        for heading in &headings {
            known.push(Field::named(heading).filter(|&field| !known.contains(&Some(field))));
        }
        for (column, heading) in headings.iter().enumerate() {
            let guess = Field::guessed(heading).filter(|&field| !known.contains(&Some(field)));
            known[column] = known[column].or(guess);
        }
        Preview { headings, rows, known }
    }

    /// The same for a table that has been read.
    pub(super) fn read_as(header: &Row, rows: &[Row], fields: &[Option<Field>]) -> Preview {
        let mut preview = Preview::of(Some(header), rows);
        preview.known = fields.iter().copied().take(COLUMNS).collect();
        preview.headings.resize(preview.known.len(), String::new());
        preview
    }

    /// The first column that may or may not mean a field, with the reason for doubt.
    pub fn doubtful(&self) -> Option<(usize, &'static str)> {
        self.headings.iter().enumerate().find_map(|(column, heading)| {
            let doubt = doubt(heading).filter(|_| self.known[column].is_none())?;
            (!self.known.contains(&Some(doubt.fields[0]))).then_some((column, doubt.why))
        })
    }

    /// The value of `--columns` that gives the columns these meanings.
    pub fn flag(&self, fields: &[Option<Field>]) -> String {
        let name = |field: &Option<Field>| field.map_or("_", Field::name);
        let keys: Vec<_> = self.headings.iter().map(|heading| key(heading)).collect();
        let mut renamings = Vec::new();
        for ((heading, field), key) in self.headings.iter().zip(fields).zip(&keys) {
            let stands = match field {
                Some(_) => Field::named(heading) == *field,
                None => !Naming::default().heeds(heading),
            };
            let alone = keys.iter().filter(|other| *other == key).count() == 1;
            if !stands && (key.is_empty() || !alone || heading.contains(',')) {
                renamings.clear();
                break;
            }
            renamings.extend((!stands).then(|| format!("{heading}={}", name(field))));
        }
        if renamings.is_empty() {
            renamings = fields.iter().map(|field| name(field).into()).collect();
        }
        renamings.join(",")
    }
}
