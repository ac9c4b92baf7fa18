//! The rows of earlier runs, so that those runs need not be done again.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use super::plan::Task;
use super::terms::{Run, Terms};
use crate::experiment::rows::{Key, Row, RowReader, one_line};
use crate::model::printable;

#[derive(Default)]
pub struct Earlier {
    /// The rows of each task, in the order of the file.
    rows: HashMap<usize, Vec<Row>>,
    /// For a task, a method with its options, and a seed: the places of its rows among the task's.
    places: HashMap<(usize, String, u64), Vec<usize>>,
    pub file: RowReader,
}

/// `data/a.csv` and `./data/a.csv` are the same file. CSV holds a name on one line.
fn real_name(file: &str) -> String {
    let real = Path::new(file).canonicalize();
    one_line(&real.map_or(file.into(), |path| path.to_string_lossy().into_owned()))
}

impl Earlier {
    /// Keeps the rows that are for these tasks, read with the same flags. A file that does not
    /// exist yet holds no results, so one command both starts and resumes.
    pub fn read(name: &str, tasks: &[Task], terms: &Terms) -> Result<Earlier, String> {
        let mut earlier = Earlier::default();
        if name != "-" && !Path::new(name).exists() {
            return Ok(earlier);
        }
        let mut by_name = HashMap::new();
        for (place, task) in tasks.iter().enumerate() {
            for name in [one_line(&task.file), real_name(&task.file)] {
                by_name.insert((name, task.pick.unwrap_or(1)), place);
            }
        }
        let input = one_line(&terms.input());
        let objective = terms.read.objective.map(|objective| objective.name());
        // A row of the first version does not say how its file was read, beyond its objective.
        let is_read_alike = |row: &Row| match row.has(Key::Version) {
            true => one_line(row.get(Key::Input)) == input,
            false => objective.is_none_or(|name| [name, ""].contains(&row.get(Key::Objective))),
        };
        let mut real_names = HashMap::new();
        earlier.file = RowReader::read_file(name, |rows| {
            for row in rows.into_iter().filter(is_read_alike) {
                let file = one_line(row.get(Key::File));
                let task = by_name.get(&(file.clone(), row.pick())).or_else(|| {
                    let real =
                        real_names.entry(file).or_insert_with(|| real_name(row.get(Key::File)));
                    by_name.get(&(real.clone(), row.pick()))
                });
                let Some(&task) = task else { continue };
                let rows = earlier.rows.entry(task).or_default();
                earlier.places.entry((task, row.label(), row.seed())).or_default().push(rows.len());
                rows.push(row);
            }
        })?;
        Ok(earlier)
    }

    fn rows_of(
        &self,
        task: usize,
        label: String,
        seed: u64,
    ) -> impl DoubleEndedIterator<Item = &Row> {
        let places = self.places.get(&(task, label, seed)).into_iter().flatten();
        places.map(move |&place| &self.rows[&task][place])
    }

    /// The last result of a run. One that has only had errors, or another command, is tried again.
    pub fn result(&self, run: Run, terms: &Terms) -> Option<&Row> {
        let contender = &terms.contenders[run.contender];
        let is_result = |row: &&Row| {
            !row.has(Key::Error) && one_line(row.get(Key::Solver)) == one_line(contender.command())
        };
        self.rows_of(run.task, contender.label(), run.seed).rfind(is_result)
    }

    /// The last result of each method and seed on a task, whether this triage has them or not.
    pub fn results_on(&self, task: usize) -> Vec<Row> {
        let rows = self.rows.get(&task).into_iter().flatten().rev();
        let mut seen = BTreeSet::new();
        let is_last = |row: &&Row| !row.has(Key::Error) && seen.insert((row.label(), row.seed()));
        rows.filter(is_last).cloned().collect()
    }

    /// Whether this is an error that is there already. In the first version, an error names no method.
    pub fn has(&self, task: usize, row: &Row) -> bool {
        let last = || self.rows_of(task, row.label(), row.seed()).next_back();
        let last = || last().or_else(|| self.rows_of(task, String::new(), 0).next_back());
        let error = |row: &Row| one_line(row.get(Key::Error));
        row.has(Key::Error) && last().is_some_and(|last| error(last) == error(row))
    }

    /// A note for each way in which the earlier results were made on other terms than `blank`, a row of this triage.
    pub fn differences(&self, blank: &Row) -> Vec<String> {
        let mut notes = Vec::new();
        for key in [Key::Version, Key::TimeLimit, Key::MemoryLimit] {
            let results = self.rows.values().flatten().filter(|row| !row.has(Key::Error));
            let is_other = |row: &&Row| match row.number(key) {
                Some(number) => Some(number) != blank.number(key),
                None => row.get(key) != blank.get(key),
            };
            let stated = results.filter(|row| key == Key::Version || row.has(Key::Version));
            let others: BTreeSet<_> = stated.filter(is_other).map(|row| row.get(key)).collect();
            if !others.is_empty() {
                let shown =
                    |value: &str| if value.is_empty() { "none".into() } else { printable(value) };
                let others = Vec::from_iter(others.into_iter().map(shown)).join(" and ");
                notes.push(format!(
                    "earlier rows have the {} {others}, and this triage has {}. They stand; to do their runs again, write to a new file",
                    key.name().replace('_', " "),
                    shown(blank.get(key))
                ));
            }
        }
        notes
    }
}
