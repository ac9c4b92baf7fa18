//! The result of one run, as a row of cells. It is the same whether the run has just ended or its
//! line was read from a file, so tables, filters and exports know only this.

mod field;
mod key;
mod parse;
mod reader;
mod tally;
mod write;

use std::fmt::{Display, Write};

pub use field::{Field, Filter};
pub use key::Key;
pub use reader::{RowReader, is_results};
pub use tally::{Outcome, Tally};
pub use write::{json_value, one_line};

use crate::model::{Units, Value, printable};
use crate::session::Status;

/// The cells lie in one string, so that a million rows stay small. An empty cell has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// After the last cell come the keys that a user has added, as one JSON object.
    text: String,
    ends: [u32; Key::COUNT],
}

impl Default for Row {
    fn default() -> Row {
        Row { text: String::new(), ends: [0; Key::COUNT] }
    }
}

impl Row {
    fn start(&self, key: Key) -> usize {
        (key as usize).checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    pub fn get(&self, key: Key) -> &str {
        &self.text[self.start(key)..self.ends[key as usize] as usize]
    }

    pub fn has(&self, key: Key) -> bool {
        self.start(key) < self.ends[key as usize] as usize
    }

    pub fn set(&mut self, key: Key, value: impl Display) {
        let start = self.start(key);
        let old_end = self.ends[key as usize];
        let rest = self.text.split_off(old_end as usize);
        self.text.truncate(start);
        let _ = write!(self.text, "{value}"); // writing to a string cannot fail
        let new_end = self.text.len() as u32;
        self.text.push_str(&rest);
        for end in &mut self.ends[key as usize..] {
            *end = *end - old_end + new_end;
        }
    }

    pub fn set_optional(&mut self, key: Key, value: Option<impl Display>) {
        match value {
            Some(value) => self.set(key, value),
            None => self.set(key, ""),
        }
    }

    /// A share, in the shortest form that reads back the same.
    pub fn set_share(&mut self, key: Key, share: Option<f64>) {
        self.set_optional(key, share.map(|share| format!("{share:?}")));
    }

    /// The keys that are not tightset's, as a JSON object or nothing.
    fn added(&self) -> &str {
        &self.text[self.ends[Key::COUNT - 1] as usize..]
    }

    pub fn number(&self, key: Key) -> Option<f64> {
        number(self.get(key))
    }

    /// Exactly, in the user's units.
    pub fn cost(&self, key: Key) -> Option<Value> {
        read_cost(self.get(key))
    }

    pub fn status(&self) -> Option<Status> {
        Status::named(self.get(Key::Status))
    }

    pub fn pick(&self) -> usize {
        self.get(Key::Pick).parse().unwrap_or(1)
    }

    pub fn seed(&self) -> u64 {
        self.get(Key::Seed).parse().unwrap_or(0)
    }

    /// The method with its options, as it would be typed.
    pub fn label(&self) -> String {
        printable(format!("{} {}", self.get(Key::Method), self.get(Key::Options)).trim())
    }

    pub fn notes(&self) -> Vec<String> {
        if !self.has(Key::Notes) {
            return Vec::new();
        }
        serde_json::from_str(self.get(Key::Notes)).unwrap_or_default()
    }

    /// The reading flags that the run had, each with its value.
    pub fn input(&self) -> Vec<(String, String)> {
        flag_pairs(self.get(Key::Input))
    }

    /// The options of its method or solver, likewise.
    pub fn options(&self) -> Vec<(String, String)> {
        flag_pairs(self.get(Key::Options))
    }
}

/// A finite number.
pub fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// A cost in the user's units.
pub fn read_cost(text: &str) -> Option<Value> {
    // The usual forms are read without 256-bit text conversions, which would slow a long report.
    let (whole, part) = text.split_once('.').unwrap_or((text, ""));
    match (whole.parse::<u64>(), part.parse::<u64>()) {
        _ if text.is_empty() => None,
        (Ok(whole), _) if part.is_empty() => Some(i128::from(whole).into()),
        (Ok(whole), Ok(digits)) if part.len() <= 18 && !part.starts_with('+') => {
            let fraction = Value::ratio(digits, 10i128.pow(part.len() as u32));
            Some(Value::from(i128::from(whole)) + fraction)
        }
        _ => Units::default().read_cost(text),
    }
}

pub fn cost_text(cost: Value) -> String {
    Units::default().cost_exact(cost)
}

/// `--name value` for each pair, as a shell would take it. The value `true` is left out.
pub fn flag_text<N: Display>(pairs: impl IntoIterator<Item = (N, String)>) -> String {
    let flag = |(name, value): (N, String)| match value.as_str() {
        "true" => format!("--{name}"),
        value if value.starts_with('-') => format!("--{name}={}", shell_words::quote(value)),
        value => format!("--{name} {}", shell_words::quote(value)),
    };
    pairs.into_iter().map(flag).collect::<Vec<_>>().join(" ")
}

fn flag_pairs(text: &str) -> Vec<(String, String)> {
    let mut pairs: Vec<(String, String)> = Vec::new();
    for word in shell_words::split(text).unwrap_or_default() {
        if let Some(flag) = word.strip_prefix("--") {
            let (name, value) = flag.split_once('=').unwrap_or((flag, "true"));
            pairs.push((name.into(), value.into()));
        } else if let Some(last) = pairs.last_mut() {
            last.1 = word;
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_reads_back_from_both_of_its_forms() {
        let mut row = Row::default();
        row.set(Key::Notes, r#"["a, \"b\""]"#);
        row.set(Key::File, "a long name that is replaced");
        row.set(Key::File, "=é, \"x\".csv");
        row.set(Key::Pick, 3);
        row.set(Key::Lower, "-12345678901234567890123.5");
        row.set(Key::Status, "limit");
        row.set(Key::Verdict, "time ran out");
        row.set(Key::Options, "--rule best");
        row.set(Key::Contradicts, false);
        for line in [row.to_json(), row.to_csv(Key::COUNT)] {
            assert_eq!(RowReader::default().read(line.as_bytes()), [row.clone()], "{line}");
        }
    }

    #[test]
    fn the_quick_way_to_read_a_cost_agrees_with_the_general_one() {
        let texts =
            ["0", "17", "1.5", "0.000001", "-0.5", "2e3", "1.+5", "x", "9.123456789012345678"];
        for text in texts {
            assert_eq!(read_cost(text), Units::default().read_cost(text), "{text}");
        }
    }

    #[test]
    fn flags_read_back() {
        let pairs = [("columns", "Job name=job,it's=p"), ("finest", "true"), ("start", "--3")];
        let pairs = pairs.map(|(name, value)| (name.to_string(), value.to_string()));
        assert_eq!(flag_pairs(&flag_text(pairs.clone())), pairs);
    }
}
