//! What a user can ask of a row by name, and conditions on that.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::str::FromStr;

use serde_json::value::RawValue;

use super::parse::plain;
use super::{Key, Row, number};
use crate::generate::named_parameters;
use crate::model::printable;

/// A key of a row, a parameter in its file's name, or a figure of its method.
#[derive(Clone, Debug)]
pub struct Field {
    /// As it was typed.
    pub name: String,
    /// Without its prefix.
    bare: String,
    key: Option<Key>,
    source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    /// The file's name, then the row, then the figures.
    Any,
    Row,
    FileName,
    Figures,
}

impl Field {
    pub fn new(name: &str) -> Field {
        let name = name.trim();
        let (source, bare) = match name.split_once('.') {
            Some(("row", bare)) => (Source::Row, bare),
            Some(("file", bare)) => (Source::FileName, bare),
            Some(("figures", bare)) => (Source::Figures, bare),
            // A generated file has a seed too, which is not that of the run.
            _ if ["seed", "method", "file"].contains(&name) => (Source::Row, name),
            _ => (Source::Any, name),
        };
        Field { name: name.into(), bare: bare.into(), key: Key::named(bare), source }
    }

    /// The key that it is, unless a file's name has a parameter of that name.
    pub fn key(&self) -> Option<Key> {
        self.key.filter(|_| matches!(self.source, Source::Any | Source::Row))
    }

    /// Empty if the row has no such value.
    pub fn of<'a>(&self, row: &'a Row) -> Cow<'a, str> {
        let may_be = |source| self.source == source || self.source == Source::Any;
        let file = row.get(Key::File);
        if may_be(Source::FileName)
            && file.contains('=')
            && let Some((_, value)) = named_parameters(file).rfind(|pair| pair.0 == self.bare)
        {
            return value.into();
        }
        let found = match self.key() {
            Some(key) => Some(row.get(key).into()),
            None if !may_be(Source::Row) => None,
            None if self.bare == "folder" => {
                Some(file.rsplit_once('/').map_or(".", |cut| cut.0).into())
            }
            None => member(row.added(), &self.bare),
        };
        let figure =
            || may_be(Source::Figures).then(|| member(row.get(Key::Figures), &self.bare))?;
        found.or_else(figure).unwrap_or_default()
    }

    /// Refuses a name that no row knows, which is most likely a slip.
    pub fn check<'a>(&self, mut rows: impl Iterator<Item = &'a Row>) -> Result<(), String> {
        let first = rows.next();
        let mut rows = first.into_iter().chain(rows);
        if self.key().is_some() || rows.any(|row| !self.of(row).is_empty()) {
            return Ok(());
        }
        let file = first.map_or("", |row| row.get(Key::File));
        let mut names: Vec<_> = named_parameters(file).map(|pair| pair.0).collect();
        names.retain(|name| Key::named(name).is_none());
        names.extend(Key::ALL.iter().map(|key| key.name()).chain(["folder"]));
        let hint = match self.source {
            Source::Figures => "rows have figures after `triage --figures`".into(),
            _ => printable(&format!("there are {}", names.join(", "))),
        };
        Err(format!("no row has the key `{}`; {hint}", printable(&self.name)))
    }

    /// Numbers by their size, then text, then what has no value.
    pub fn order(a: &str, b: &str) -> Ordering {
        match (number(a), number(b)) {
            (Some(a), Some(b)) => a.total_cmp(&b),
            (x, y) => (a.is_empty(), x.is_none(), a).cmp(&(b.is_empty(), y.is_none(), b)),
        }
    }
}

fn member<'a>(object: &'a str, name: &str) -> Option<Cow<'a, str>> {
    if object.is_empty() {
        return None;
    }
    let members: BTreeMap<Cow<str>, &RawValue> = serde_json::from_str(object).ok()?;
    members.get(name).map(|&value| plain(value.get()))
}

/// Conditions that a row must all meet, such as `jobs>=100 status=limit,finished`.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    pub text: String,
    conditions: Vec<Condition>,
}

#[derive(Clone, Debug)]
enum Condition {
    /// The value is one of these, or none of them.
    Among(Field, Vec<String>, bool),
    /// The value's order to this number is one of these.
    Compares(Field, f64, &'static [Ordering]),
    /// The file, the method or the verdict has this text, in any case.
    Mentions(String),
}

impl FromStr for Filter {
    type Err = String;

    fn from_str(text: &str) -> Result<Filter, String> {
        let words = shell_words::split(text).map_err(|_| "a quote is not closed")?;
        let is_sign = |c: char| "<>=!".contains(c);
        // `jobs > 100` is one condition.
        let mut joined: Vec<String> = Vec::new();
        for word in words {
            match joined.last_mut() {
                Some(last) if word.starts_with(is_sign) => last.push_str(&word),
                Some(last) if last.ends_with(is_sign) && !word.contains(is_sign) => {
                    last.push_str(&word)
                }
                _ => joined.push(word),
            }
        }
        let conditions = joined.iter().map(|word| condition(word)).collect::<Result<_, _>>()?;
        Ok(Filter { text: printable(text.trim()), conditions })
    }
}

fn condition(word: &str) -> Result<Condition, String> {
    use Ordering::{Equal, Greater, Less};
    let Some(place) = word.find(['<', '>', '=', '!']) else {
        return Ok(Condition::Mentions(word.to_lowercase()));
    };
    let (name, rest) = word.split_at(place);
    let field = Field::new(name);
    let value = rest.trim_start_matches(['<', '>', '=', '!']);
    let values = || value.split(',').map(String::from).collect();
    let orders: &[_] = match &rest[..rest.len() - value.len()] {
        "=" | "==" => return Ok(Condition::Among(field, values(), true)),
        "!=" => return Ok(Condition::Among(field, values(), false)),
        "<" => &[Less],
        "<=" => &[Less, Equal],
        ">" => &[Greater],
        ">=" => &[Greater, Equal],
        _ => &[],
    };
    let limit = match value.strip_suffix('%') {
        Some(percent) => number(percent).map(|percent| percent / 100.0),
        None => number(value),
    };
    match limit.filter(|_| !orders.is_empty()) {
        Some(limit) => Ok(Condition::Compares(field, limit, orders)),
        None => Err(format!(
            "`{}` is not a condition; write one such as jobs>=100, gap>1% or status=limit",
            printable(word)
        )),
    }
}

impl Filter {
    pub fn and(mut self, other: Filter) -> Filter {
        self.text = format!("{} {}", self.text, other.text).trim().into();
        self.conditions.extend(other.conditions);
        self
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.conditions.iter().filter_map(|condition| match condition {
            Condition::Among(field, ..) | Condition::Compares(field, ..) => Some(field),
            Condition::Mentions(_) => None,
        })
    }

    /// `value` looks a field up, which may know more than the row does.
    pub fn admits<'a>(&self, row: &Row, value: impl Fn(&Field) -> Cow<'a, str>) -> bool {
        self.conditions.iter().all(|condition| match condition {
            Condition::Among(field, values, wanted) => {
                let found = value(field);
                values.iter().any(|other| Field::order(&found, other).is_eq()) == *wanted
            }
            Condition::Compares(field, limit, orders) => {
                let order = number(&value(field)).and_then(|found| found.partial_cmp(limit));
                order.is_some_and(|order| orders.contains(&order))
            }
            Condition::Mentions(text) => {
                let keys = [Key::File, Key::Method, Key::Options, Key::Verdict, Key::Error];
                keys.iter().any(|&key| row.get(key).to_lowercase().contains(text))
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::RowReader;

    #[test]
    fn conditions_reach_keys_parameters_and_figures() {
        let line = r#"{"file":"set=hard/potts_jobs=9_density=0.10_seed=4.csv","density":0.07,"seed":1,"status":"limit","gap":0.02,"host":"n1","figures":{"mpc":5,"gap":3}}"#;
        let row = &RowReader::default().read(format!("{line}\n").as_bytes())[0];
        let admits =
            |text: &str| text.parse::<Filter>().unwrap().admits(row, |field| field.of(row));
        let met = "density=0.1 row.density<0.1 seed=1 file.seed=4 set=hard host=n1 mpc>=5 POTTS \
            figures.gap=3 gap > 1% status=finished,limit status!=optimal folder=set=hard upper=";
        assert!(admits(met));
        for unmet in ["gap>2%", "upper<5", "upper>=5", "seed=4", "layers", "status!=limit"] {
            assert!(!admits(unmet), "{unmet}");
        }
        assert!("gap>x".parse::<Filter>().is_err() && "gap=>1".parse::<Filter>().is_err());
        assert!(Field::new("colour").check([row].into_iter()).unwrap_err().contains("set, file"));
    }
}
