//! What a reader of a table or a plot must know: contradictions, mixed terms, and runs that are not there.

use std::collections::{BTreeMap, BTreeSet};

use super::HashMap;
use super::results::{RunView, TERMS};
use super::selection::Selection;
use crate::experiment::rows::{Field, Key, Outcome, number, one_line};
use crate::methods::words::{bytes, count};
use crate::model::printable;

/// So many contradictions and errors are spelled out.
const MOST_NAMED: usize = 5;

impl Selection<'_> {
    /// One line for each run that is in a contradiction.
    pub fn contradictions(&self) -> Vec<String> {
        let runs = self.selected().filter(|run| run.outcome() == Outcome::Contradiction);
        let named =
            runs.clone().take(MOST_NAMED).map(|run| run.row.alarm(&run.name(), &run.verdict()));
        let more = runs.count().saturating_sub(MOST_NAMED);
        let rest = (more > 0).then(|| {
            format!(
                "CONTRADICTION in {} more; contradicts=true selects them all",
                count(more, "run")
            )
        });
        named.chain(rest).collect()
    }

    /// All but the contradictions.
    pub fn caveats(&self) -> Vec<String> {
        let mut kinds = HashMap::default();
        kinds.extend(self.selected().map(|run| (run.terms(), run.place)));
        let kinds: Vec<_> = kinds.into_values().map(|place| self.results.run(place)).collect();
        let mut notes: Vec<_> = TERMS.iter().filter_map(|&key| self.mixed(key, &kinds)).collect();
        let failed = self.selected().filter(|run| run.outcome() == Outcome::Error);
        if let Some(first) = failed.clone().next() {
            let error = one_line(first.row.get(Key::Error));
            notes.push(match failed.count() {
                1 => format!("1 run has failed: {error}"),
                runs => format!("{runs} runs have failed; the first: {error}"),
            });
        }
        let methods = self.results.methods.iter().zip(&self.missing).filter(|pair| *pair.1 > 0);
        let missing: Vec<_> =
            methods.map(|(method, &runs)| format!("{} of {method}", count(runs, "run"))).collect();
        if !missing.is_empty() {
            notes.push(format!(
                "not all methods have run on the same instances; missing: {}",
                missing.join(", ")
            ));
        }
        let planned = self.results.planned;
        let rows = self.results.len();
        if planned > rows {
            notes
                .push(format!("the triage has {planned} runs, and there are rows for only {rows}"));
        }
        match self.results.repeats {
            0 => {}
            1 => notes.push("1 row repeats a run; the last row of a run counts".into()),
            rows => notes.push(format!("{rows} rows repeat a run; the last row of a run counts")),
        }
        notes
    }

    /// Says so if runs with several values of `key` are compared or added up. `kinds` has a run of each
    /// method on each of its terms.
    fn mixed(&self, key: Key, kinds: &[RunView]) -> Option<String> {
        if self.question.by.iter().any(|field| field.key() == Some(key)) {
            return None;
        }
        // Each method has a command of its own, and revisions for each family of problems.
        let is_by_method = matches!(key, Key::Revision | Key::Solver);
        let mut values = BTreeMap::<_, BTreeSet<_>>::new();
        for run in kinds.iter().filter(|run| run.row.has(Key::Status)) {
            // Of a row that has no version, nothing else is known either.
            let problem = if key == Key::Revision { run.row.get(Key::Problem) } else { "" };
            let pair = ((if is_by_method { run.method } else { 0 }, problem), run.row.get(key));
            if key == Key::Version || !pair.1.is_empty() || run.row.has(Key::Version) {
                values.entry(pair.0).or_default().insert(pair.1);
            }
        }
        let (method, values) = values.into_iter().find_map(|((method, _), values)| {
            let mut values = Vec::from_iter(values);
            values.sort_by(|a, b| Field::order(a, b));
            values.dedup_by(|a, b| key != Key::Version && Field::order(a, b).is_eq());
            (values.len() > 1).then_some((method, values))
        })?;
        let shown = |value: &&str| match (key, number(value)) {
            (Key::TimeLimit, Some(seconds)) => format!("{seconds} s"),
            (Key::MemoryLimit, Some(size)) => bytes(size as u64),
            _ if value.is_empty() => "none".into(),
            _ => printable(value),
        };
        let listed = Vec::from_iter(values.iter().take(MOST_NAMED).map(shown)).join(", ");
        let of = if is_by_method {
            format!(" of {}", self.results.methods[method])
        } else {
            String::new()
        };
        let (name, words) = (key.name(), key.name().replace('_', " "));
        Some(format!(
            "these rows mix {} {words}s{of} ({listed}); group by {name} to keep them apart",
            values.len()
        ))
    }
}
