//! The columns that have no meaning: which are refused, which asked about, and which only named.

use std::collections::HashSet;

use super::cells::is_value;
use super::columns::{BY_ROW_NUMBERS, Columns};
use super::field::{Doubt, Field, doubt, key};
use super::ids::is_none;
use super::layout::follows;
use super::naming::Naming;
use super::preview::Preview;
use super::split::Row;
use super::values::is_number;
use crate::formats::error::{InputError, quote, quote_all};
use crate::formats::unmodelled::{Unmodelled, is_nothing};

const WEEKDAYS: &str = "mo tu th fr sa su mon tue tues thu thur fri sat sun";

/// A table whose columns have got their meanings.
pub struct Review<'t> {
    pub columns: &'t Columns,
    pub header: &'t Row<'t>,
    pub rows: &'t [Row<'t>],
    pub naming: &'t Naming,
}

impl Review<'_> {
    /// The columns of which neither a heading nor the user has said anything.
    fn unused(&self) -> impl Iterator<Item = (usize, &str)> {
        let headings = self.header.texts().enumerate();
        headings.filter(|&(column, heading)| {
            self.columns.fields[column].is_none() && !self.naming.renames(heading)
        })
    }

    fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.get(column)).filter(|text| !is_none(text))
    }

    /// Refuses a column that would change the answer.
    pub fn refuse_unmodelled(&self) -> Result<(), InputError> {
        let line = self.header.line;
        for (column, heading) in self.unused() {
            let is_nested =
                || self.values(column).next().is_some_and(|v| v.starts_with(['[', '{']));
            let kind = Unmodelled::named(heading)
                .or_else(|| Unmodelled::nested(heading).filter(|_| is_nested()));
            if let Some(kind) = kind.filter(|&kind| self.changes_answer(kind, column)) {
                return Err(kind.refusal(line, &format!("the column {}", quote(heading)), heading));
            }
        }
        let is_times = |column| self.values(column).next().is_some_and(is_number);
        let stages =
            self.unused().filter(|&(column, heading)| is_stage(heading) && is_times(column));
        let stages: Vec<_> = stages.map(|(_, heading)| heading).take(30).collect();
        if let [first, .., last] = stages[..] {
            let what = format!("a time in each column from {} to {}", quote(first), quote(last));
            return Err(Unmodelled::Shop.refusal_of_all(line, &what, &stages));
        }
        Ok(())
    }

    /// Asks about a letter that names a field but stands in a row of letters that name none, as the
    /// `W` and `R` among `M, T, W, R, F` do.
    pub fn check_letters(&self) -> Result<(), InputError> {
        let is_short =
            |text: &str| (1..=2).contains(&text.len()) && text.chars().all(char::is_alphabetic);
        let style = |text: &str| (text.len(), text.starts_with(char::is_uppercase));
        let lengths = self.columns.of(Field::LENGTH).map_or("", |column| self.header.get(column));
        let is_weekday = |text: &str| WEEKDAYS.split(' ').any(|day| day.eq_ignore_ascii_case(text));
        let strangers: Vec<_> =
            self.unused().filter(|found| is_short(found.1) || is_weekday(found.1)).collect();
        let has_weekdays = strangers.iter().filter(|other| is_weekday(other.1)).count() > 1;
        let is_doubtful = |&(column, heading): &(usize, &str)| {
            let is_guessed = matches!(self.columns.fields[column], Some(Field::Number(_)))
                && !self.naming.renames(heading);
            let alike = || strangers.iter().filter(|other| style(other.1) == style(heading));
            let comes_third =
                alike().filter(|other| other.0 < column && other.0 + 2 >= column).count() == 2;
            let is_among = alike().count() > 1 && (comes_third || style(lengths) != style(heading));
            let is_in_run = comes_third && follows(self.header.get(column - 1), heading);
            is_guessed
                && is_short(heading)
                && if heading == lengths {
                    is_in_run
                } else {
                    is_among || has_weekdays && ["W", "R"].contains(&heading)
                }
        };
        let doubtful: Vec<_> = self.header.texts().enumerate().filter(is_doubtful).collect();
        if doubtful.is_empty() {
            return Ok(());
        }
        let fields = || {
            doubtful
                .iter()
                .filter_map(|&(column, heading)| Some((heading, self.columns.fields[column]?)))
        };
        let list = |words: &dyn Fn(&str, Field) -> String, between| {
            fields().map(|(heading, field)| words(heading, field)).collect::<Vec<_>>().join(between)
        };
        let meanings = list(
            &|heading, field| format!("{} may be the {}", quote(heading), field.meaning()),
            " and ",
        );
        let others = quote_all(strangers.iter().map(|other| other.1));
        let used = list(&|heading, field| format!("{heading}={}", field.name()), ",");
        let skipped = list(&|heading, _| format!("{heading}=_"), ",");
        let mut preview = Preview::read_as(self.header, self.rows, &self.columns.fields);
        for (column, known) in preview.known.iter_mut().enumerate() {
            known.take_if(|_| doubtful.iter().any(|other| other.0 == column));
        }
        Err(InputError::at(
            self.header.line,
            format!("{meanings}, or something else like {others}"),
        )
        .advising(&format!(
            "Give --columns {used} for the first, or --columns {skipped} for the second"
        ))
        .showing(preview))
    }

    /// Refuses a column that sorts the rows into several instances.
    pub fn check_instances(&self) -> Result<(), InputError> {
        let is_grouping = |&(column, heading): &(usize, &str)| {
            let groups = || self.values(column).collect::<HashSet<_>>().len();
            names_instances(heading) && (2..self.rows.len()).contains(&groups())
        };
        let Some((_, heading)) = self.unused().find(is_grouping) else { return Ok(()) };
        let problem =
            format!("the column {} seems to sort the rows into several instances", quote(heading));
        let advice = format!(
            "Give each a file or a table of its own, or read them as one with --columns {}=_",
            key(heading)
        );
        Err(InputError::at(self.header.line, problem).advising(&advice))
    }

    fn changes_answer(&self, kind: Unmodelled, column: usize) -> bool {
        let mut values = self.values(column);
        match kind {
            // One machine for all jobs is the usual problem, whatever its name.
            Unmodelled::Assignment => values.next().is_some_and(|first| {
                let is_count = key(self.header.get(column)) == "machines" && is_number(first);
                let is_list = first.starts_with('[') && first.contains(',');
                is_count && first != "1" || is_list || values.any(|value| value != first)
            }),
            // Without arcs, a delay or a wait is what some schedule came to.
            Unmodelled::Lags => self.columns.has_arcs && values.any(|value| !is_nothing(value)),
            _ => values.any(|value| !is_nothing(value)),
        }
    }

    /// Refuses to guess at doubtful columns, and names those that are left out.
    pub fn name_the_rest(&self, notes: &mut Vec<String>) -> Result<(), InputError> {
        let (mut ignored, mut doubts) = (Vec::new(), Vec::new());
        for (column, heading) in self.unused() {
            // A priority such as `High` cannot be a weight.
            let is_filled = || self.values(column).any(is_value);
            let is_open = |doubt: &&Doubt| !self.columns.is_filled(doubt.fields[0], self.rows);
            if let Some(doubt) = doubt(heading).filter(is_open).filter(|_| is_filled()) {
                doubts.push((heading, doubt));
            } else if ignored.len() > 20 {
                continue;
            } else if !heading.is_empty() {
                ignored.push(quote(heading));
            } else if self.rows.iter().any(|row| !row.get(column).is_empty()) {
                ignored.push(format!("column {} (no heading)", column + 1));
            }
        }
        if !doubts.is_empty() {
            return Err(ask_about(self.header.line, &doubts));
        } else if ignored.is_empty() {
            return Ok(());
        }
        let more = if ignored.len() > 20 { ", …" } else { "" };
        ignored.truncate(20);
        notes.push(format!("columns that are ignored: {}{more}", ignored.join(", ")));
        let may_be_ids =
            self.header.texts().any(|text| self.naming.guess(text) == Some(Field::Job));
        let has_lists = self.columns.lists(self.rows).next().is_some();
        if self.columns.of(Field::Job).is_none() && (may_be_ids || has_lists) {
            notes.push(BY_ROW_NUMBERS.into());
        }
        Ok(())
    }
}

pub fn names_instances(heading: &str) -> bool {
    ["instance", "instanceid", "instanceno", "instancename", "problemid", "dataset"]
        .contains(&key(heading).as_str())
}

/// `M1`, `Machine 2`, `Stage 3` or `p4`.
fn is_stage(heading: &str) -> bool {
    let key = key(heading);
    let stem = key.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.len() < key.len()
        && ["m", "mc", "machine", "stage", "op", "operation", "p", "pj", "timem"].contains(&stem)
}

/// One question about all doubtful headings, as one `--columns` must settle them.
fn ask_about(line: usize, doubts: &[(&str, &Doubt)]) -> InputError {
    let list = |words: &dyn Fn(&str, &Doubt) -> String, between| {
        let items = doubts.iter().take(4).map(|&(heading, doubt)| words(heading, doubt));
        items.collect::<Vec<_>>().join(between)
    };
    let renaming = |heading: &str, field: Field| format!("{}={}", key(heading), field.name());
    let problem =
        list(&|heading, doubt| format!("the column {} {}", quote(heading), doubt.why), ", and ");
    let used = list(&|heading, doubt| renaming(heading, doubt.fields[0]), ",");
    let skipped = list(&|heading, _| format!("{}=_", key(heading)), ",");
    let them = if doubts.len() == 1 { "it" } else { "them" };
    let others = doubts.iter().take(4).flat_map(|&(heading, doubt)| {
        let words =
            move |&field| format!(" ({} for a {})", renaming(heading, field), field.meaning());
        doubt.fields[1..].iter().map(words)
    });
    let others: String = others.collect();
    InputError::at(line, problem).advising(&format!(
        "Give --columns {used} to use {them}{others}, or --columns {skipped} to skip {them}"
    ))
}
