//! The product's own format: an instance in RON, alone in a file or inside a session.
//!
//! Files of every released version must stay readable; `tests/frozen` holds one of each.

mod job;
mod record;
mod scalars;
mod syntax;

use std::cell::LazyCell;

pub use record::{Record, version};
pub(super) use syntax::struct_name;

use super::error::{InputError, quote};
use super::project::set_capacities;
use super::{Reading, assemble};
use crate::model::{Draft, Instance, printable};

/// Reads a stand-alone file.
pub(super) fn read(text: &str, reading: &Reading) -> Result<Instance, InputError> {
    syntax::check_limits(text)?;
    let mut draft = draft(text)?;
    if draft.name.is_empty() {
        draft.name.clone_from(&reading.name);
    }
    set_capacities(&mut draft.resources, reading)?;
    let job_lines = LazyCell::new(|| syntax::item_lines(text, "jobs"));
    let arc_lines = LazyCell::new(|| syntax::item_lines(text, "arcs"));
    let arcs = draft.arcs.clone();
    let arc_line = |a, b| line(&arc_lines, arcs.iter().position(|&arc| arc == (a, b)).unwrap_or(0));
    assemble::build(draft, |job| line(&job_lines, job), arc_line)
}

fn draft(text: &str) -> Result<Draft, InputError> {
    let blame = |field: &str, item, message| {
        InputError::at(line(&syntax::item_lines(text, field), item), message)
    };
    // The parser is far quicker when told to expect plain strings, which ids nearly always are.
    if let Ok(record) = ron::from_str::<Record<&str>>(text) {
        return record.draft(blame);
    }
    let record: Record = ron::from_str(text).map_err(|error| {
        let line = error.span.end.line;
        let source = quote(text.lines().nth(line.saturating_sub(1)).unwrap_or("").trim());
        InputError::at(line, format!("{}\n  in {source}", printable(&error.code.to_string())))
    })?;
    record.draft(blame)
}

fn line(lines: &[usize], item: usize) -> usize {
    lines.get(item).copied().unwrap_or(1)
}
