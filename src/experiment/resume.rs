//! The lines of earlier runs, in JSON or CSV, so that their instances need not be done again.

use std::collections::HashMap;
use std::path::Path;

use serde::Deserialize;

use super::line::{KEYS, Line, csv_text};
use super::plan::Task;
use crate::formats::{csv_cells, decode};
use crate::model::printable;
use crate::session::read_input;

/// Whether a file begins as the output of a triage does. Later shards' CSV has no header.
pub fn is_results(head: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head);
    let line = head.lines().next().unwrap_or_default();
    let cells = csv_cells(line).unwrap_or_default();
    let is_row = cells.get(1).is_some_and(|pick| pick.parse::<usize>().is_ok())
        && (cells.get(3).is_some_and(|problem| problem.matches('|').count() == 2)
            && cells.get(4).is_some_and(|name| name.parse::<crate::model::Objective>().is_ok()));
    line.starts_with("{\"schema\":") || line == KEYS || is_row
}

/// For each instance that has a line, its error if that is all it has had.
#[derive(Default)]
pub struct Earlier {
    errors: HashMap<(String, usize), Option<String>>,
    /// Whether there was nothing in the file, not even a header.
    pub is_blank: bool,
    /// Whether the last line has no end, as when its writer was killed.
    pub is_torn: bool,
}

#[derive(Deserialize)]
struct Record {
    file: String,
    pick: Option<usize>,
    verdict: Option<String>,
    error: Option<String>,
}

impl Record {
    fn parse(line: &str, is_whole: bool) -> Option<Record> {
        if let Ok(record) = serde_json::from_str::<Record>(line) {
            let [file, error] =
                [Some(record.file), record.error].map(|text| Some(csv_text(&text?)));
            return Some(Record { file: file?, error, ..record });
        }
        let cells = csv_cells(line).filter(|_| is_whole)?;
        let cell = |key| cells.get(KEYS.split(',').position(|other| other == key)?).cloned();
        let (file, pick) = (cell("file")?, Some(cell("pick")?.parse().ok()?));
        Some(Record { file, pick, verdict: cell("verdict"), error: cell("error") })
    }
}

/// `data/a.csv` and `./data/a.csv` are the same file.
fn key(file: &str, pick: Option<usize>) -> (String, usize) {
    let real = Path::new(file).canonicalize();
    (real.map_or(file.into(), |path| path.to_string_lossy().into()), pick.unwrap_or(1))
}

impl Earlier {
    /// A file that does not exist yet holds no results, so one command both starts and resumes.
    pub fn read(name: &str) -> Result<Earlier, String> {
        if name != "-" && !Path::new(name).exists() {
            return Ok(Earlier { is_blank: true, ..Earlier::default() });
        }
        let bytes = read_input(name)?.0;
        // A cut may fall inside a character, which must not change how the rest is decoded.
        let whole = std::str::from_utf8(&bytes).map_or_else(
            |error| if error.error_len().is_none() { error.valid_up_to() } else { bytes.len() },
            str::len,
        );
        let text =
            decode(&bytes[..whole]).map_err(|why| format!("{}: {why}", printable(name)))?.text;
        let is_torn = !text.is_empty() && !text.ends_with('\n');
        let mut earlier =
            Earlier { is_blank: text.trim().is_empty(), is_torn, ..Earlier::default() };
        for line in text.split_inclusive('\n') {
            let record = Record::parse(line.trim(), line.ends_with('\n'));
            if let Some(record) = record.filter(|r| r.verdict.is_some() || r.error.is_some()) {
                // A result stands, whatever errors come before or after it.
                let known = earlier.errors.entry(key(&record.file, record.pick));
                let known = known.or_insert(Some(String::new()));
                *known = known.take().and(record.error);
            }
        }
        let is_start =
            text.starts_with("{\"") && text.lines().count() == 1 || text.starts_with(KEYS);
        if earlier.errors.is_empty() && !earlier.is_blank && !is_start && text.contains('\n') {
            let name = printable(name);
            return Err(format!("{name} holds no lines of `triage --json` or `triage --csv`"));
        }
        Ok(earlier)
    }

    /// An instance that has only had errors is tried again.
    pub fn has_done(&self, task: &Task) -> bool {
        self.errors.get(&key(&csv_text(&task.file), task.pick)) == Some(&None)
    }

    /// Whether this is an error that is there already.
    pub fn has(&self, line: &Line) -> bool {
        let known = || self.errors.get(&key(&csv_text(&line.file), line.pick));
        line.outcome.as_ref().is_err_and(|error| known() == Some(&Some(csv_text(error))))
    }
}
