//! The number of identical machines, as files and the flag state it.

use super::error::quote;
use super::table::key;
use crate::model::MAX_JOBS;

/// Whether this key, beside the jobs, gives the number of machines.
pub fn is_key(name: &str) -> bool {
    let key = key(name);
    let stem = ["numberof", "number", "num", "noof", "nb", "nr", "n", "identical", "parallel"]
        .into_iter()
        .find_map(|start| key.strip_prefix(start))
        .unwrap_or(&key);
    ["machines", "machinecount", "processors", "processorcount"].contains(&stem)
        || stem == "machine" && stem != key
        || key == "m"
}

pub fn count(text: &str) -> Result<usize, String> {
    let number = text.trim().strip_suffix(".0").unwrap_or(text.trim()).parse().ok();
    number.filter(|number| (1..=MAX_JOBS).contains(number)).ok_or_else(|| {
        format!("{} is not a number of machines; give one from 1 to {MAX_JOBS}", quote(text))
    })
}

/// The number in a line that says no more than `machines: 2`, `# m = 2` or `2 machines`.
pub fn in_line(line: &str) -> Option<&str> {
    let is_mark = |c: char| c.is_whitespace() || "#:=,;|\"".contains(c);
    let line = line.trim_matches(is_mark);
    let is_number = |text: &str| text.parse::<f64>().is_ok_and(f64::is_finite);
    let is_words = |text: &str| !text.contains(|c: char| c.is_ascii_digit() || c == '(');
    let named_first = line.rsplit_once(is_mark);
    let number_first = line.split_once(is_mark).map(|(number, name)| (name, number));
    let states =
        |&(name, number): &(&str, &str)| is_number(number) && is_words(name) && is_key(name);
    let found =
        named_first.filter(states).or(number_first.filter(states).filter(|f| f.0.len() > 1));
    found.map(|(_, number)| number)
}
