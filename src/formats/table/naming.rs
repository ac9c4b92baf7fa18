//! The user's `--columns`: what headings mean where their own words do not tell.

use super::field::{Field, doubt, key, unit};
use super::split::Row;
use crate::formats::ReadOptions;
use crate::formats::error::{InputError, quote};
use crate::formats::unmodelled::Unmodelled;

/// In `--columns lags=_`, this stands for the lags in lists of predecessors.
pub const LAGS: &str = "lags";

/// A field of `None` skips the column.
#[derive(Default)]
pub struct Naming {
    /// All columns in order, if the user has named them so.
    order: Option<Vec<Option<Field>>>,
    renamings: Vec<(String, Option<Field>)>,
    /// The names in the renamings that stand for something other than a column.
    dismissed: Vec<String>,
}

impl Naming {
    pub fn given(options: &ReadOptions) -> Result<Naming, InputError> {
        let list = options.columns.as_deref();
        list.map_or(Ok(Naming::default()), Naming::parse).map_err(InputError::new)
    }

    fn parse(list: &str) -> Result<Naming, String> {
        let field = |name: &str| match Field::named(name) {
            None if name.trim() != "_" => Err(format!(
                "--columns names {}, which is not a column; there are {}, and _ to skip one",
                quote(name),
                Field::all().map(Field::name).collect::<Vec<_>>().join(", ")
            )),
            field => Ok(field),
        };
        let (renamed, ordered): (Vec<_>, Vec<_>) = list.split(',').partition(|i| i.contains('='));
        let mut naming = Naming { dismissed: vec![LAGS.into()], ..Naming::default() };
        for (heading, name) in renamed.iter().filter_map(|item| item.rsplit_once('=')) {
            naming.renamings.push((heading.trim().to_owned(), field(name)?));
        }
        let Some(first) = ordered.first() else { return Ok(naming) };
        if naming.renamings.iter().any(|renaming| renaming.1.is_some()) {
            return Err(format!("in --columns, write {} as HEADING=COLUMN too", quote(first)));
        }
        let fields: Vec<_> = ordered.into_iter().map(field).collect::<Result<_, _>>()?;
        if !fields.contains(&Some(Field::LENGTH)) {
            return Err("--columns must name p, the processing time".into());
        }
        naming.order = Some(fields);
        Ok(naming)
    }

    pub fn in_order(&self) -> Option<&[Option<Field>]> {
        self.order.as_deref()
    }

    /// Refuses the renaming of a column that the header does not have.
    pub fn check_against(&self, header: &Row) -> Result<(), InputError> {
        let absent = |(from, _): &&(String, _)| {
            !self.dismissed.contains(from) && !header.texts().any(|text| means(from, text))
        };
        self.renamings.iter().find(absent).map_or(Ok(()), |(from, _)| {
            Err(ask_for_columns(header, &format!("there is no column {}", quote(from))))
        })
    }

    pub fn renames(&self, heading: &str) -> bool {
        self.renamings.iter().any(|(from, _)| means(from, heading))
    }

    /// Whether the user skips this key, which is no column. If `--columns` speaks of it, the header
    /// need not have it.
    pub fn dismisses(&mut self, key: &str) -> bool {
        let found = self.renamings.iter().find(|(from, _)| means(from, key));
        let Some((from, field)) = found else { return false };
        if !self.dismissed.contains(from) {
            self.dismissed.push(from.clone());
        }
        field.is_none()
    }

    /// Whether a column with this heading is read, or asked about.
    pub fn heeds(&self, heading: &str) -> bool {
        self.renames(heading)
            || Field::named(heading).or_else(|| Field::guessed(heading)).is_some()
            || doubt(heading).is_some()
            || Unmodelled::nested(heading).is_some()
    }

    /// Adds a renaming unless the user has spoken of its heading or its field; says whether it did.
    pub fn assume(&mut self, heading: &str, field: Option<Field>) -> bool {
        let renamings = &mut self.renamings;
        let free = self.order.is_none()
            && !renamings.iter().any(|r| means(&r.0, heading) || field.is_some() && r.1 == field);
        renamings.extend(free.then(|| (heading.into(), field)));
        free
    }

    /// What a heading means. A field that is given to one column is taken from all others.
    pub fn field(&self, heading: &str) -> Option<Field> {
        let renamings = &self.renamings;
        match renamings.iter().find(|(from, _)| means(from, heading)) {
            Some(&(_, field)) => field,
            None => Field::named(heading).filter(|&f| renamings.iter().all(|r| r.1 != Some(f))),
        }
    }

    pub fn likely_field(&self, heading: &str) -> Option<Field> {
        self.field(heading).or_else(|| self.guess(heading))
    }

    /// What the columns under a header are likely to hold, before their cells are looked at.
    pub fn fields_of(&self, header: &Row) -> Vec<Option<Field>> {
        if let Some(fields) = self.in_order() {
            return fields.to_vec();
        }
        let named: Vec<_> = header.texts().map(|heading| self.field(heading)).collect();
        let is_everyday = !named.contains(&Some(Field::LENGTH));
        let fields = header.texts().zip(named);
        fields
            .map(|(heading, field)| field.or_else(|| self.guess(heading).filter(|_| is_everyday)))
            .collect()
    }

    /// What an everyday heading is likely to mean, unless the user has spoken of it or its field.
    pub fn guess(&self, heading: &str) -> Option<Field> {
        let is_free = |&field: &Field| self.renamings.iter().all(|r| r.1 != Some(field));
        Field::guessed(heading).filter(is_free).filter(|_| !self.renames(heading))
    }
}

/// Whether a name in `--columns` stands for this heading. It may leave out the unit.
fn means(name: &str, heading: &str) -> bool {
    name == heading
        || !key(name).is_empty()
            && key(name) == key(heading)
            && unit(name).is_none_or(|given| Some(given) == unit(heading))
}

pub fn ask_for_columns(row: &Row, problem: &str) -> InputError {
    let cells = row.texts().take(30).collect::<Vec<_>>().join(", ");
    let advice = "Name the columns in order with --columns job,p,w,predecessors (_ skips one), \
                  or rename some with --columns HEADING=p";
    let (what, advice) = match row.source {
        "" => ("The headings are", "Say which is which, as in --columns HEADING=p,OTHER=w"),
        _ => ("The first row is", advice),
    };
    InputError::at(row.line, problem).advising(&format!("{what} {}.\n{advice}", quote(&cells)))
}
