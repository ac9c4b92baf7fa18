//! Summary rows, as a Gantt chart has them, and the rows that the user skips.
//!
//! Here `Preparation` is no job, and `coat` comes after both of its parts:
//!
//! ```text
//! WBS  Task         Duration  Predecessors
//! 1    Preparation  9
//! 1.1  sand         6
//! 1.2  drill        3
//! 2    coat         1         Preparation
//! ```

mod trees;

use std::collections::BTreeMap;

use super::columns::Columns;
use super::field::Field;
use super::layout::Table;
use super::lines::{LineSet, Omission};
use super::split::{Cell, Row};
use super::values::parse;
use crate::formats::Reading;
use crate::formats::dates::Span;
use crate::formats::error::{InputError, Question, quote_all};
use crate::model::{Invalid, JobId, MAX_ARCS, MAX_DECIMALS};
use trees::{Sign, trees};

/// The rows that have been taken out of a table, as far as its lists may still speak of them.
#[derive(Default)]
pub struct Outline<'a> {
    /// Each summary row, with the lines of the jobs under it.
    pub summaries: Vec<(Row<'a>, Vec<usize>)>,
    /// The lines of all rows, if some have gone, so that the others keep their numbers.
    pub numbered: Vec<usize>,
    pub removed: usize,
}

/// Takes the summary rows, if there may be any, and the skipped rows out of the table.
pub fn take<'a>(
    table: &mut Table<'a>,
    columns: &Columns,
    may_have_summaries: bool,
    reading: &mut Reading,
) -> Result<Outline<'a>, InputError> {
    let skip = &reading.options.skip;
    let summaries = match may_have_summaries {
        true => find(table, columns, reading)?,
        false => BTreeMap::new(),
    };
    if summaries.is_empty() && skip.is_empty() {
        return Ok(Outline::default());
    }
    let mut outline = Outline::default();
    let rows = &mut table.rows;
    let is_header = |row: &&Row| row.texts().eq(table.header.texts());
    outline.numbered = rows.iter().filter(|row| !is_header(row)).map(|row| row.line).collect();
    // The innermost summary has the first say.
    for (&place, parts) in summaries.iter().rev() {
        hand_down(rows, place, parts, columns);
    }
    for (&place, parts) in &summaries {
        let lines = parts.iter().map(|&part| rows[part].line);
        outline.summaries.push((rows[place].clone(), lines.collect()));
    }
    let lines: LineSet = summaries.keys().map(|&place| rows[place].line).collect();
    let before = rows.len();
    table.omitted.add_all(rows.extract_if(.., |row| lines.contains(row.line)), Omission::Summary);
    table.omitted.add_all(rows.extract_if(.., |row| skip.contains(row.line)), Omission::Skipped);
    outline.removed = before - rows.len();
    if !lines.is_empty() {
        let names = quote_all(outline.summaries.iter().map(|summary| name(&summary.0)));
        reading.note(format!(
            "summary rows are left out, and their links count for the jobs under them: {names} ({}); \
             --keep makes jobs of them",
            lines.words()
        ));
    }
    Ok(outline)
}

fn name<'r>(row: &'r Row) -> &'r str {
    row.texts().find(|text| text.starts_with(char::is_alphabetic)).unwrap_or(row.get(0))
}

/// A summary's release date and deadline bind the jobs under it that have none.
fn hand_down(rows: &mut [Row], summary: usize, parts: &[usize], columns: &Columns) {
    for column in [Field::RELEASE, Field::DEADLINE].into_iter().filter_map(|f| columns.of(f)) {
        let Some(cell) = rows[summary].cells.get(column).cloned() else { continue };
        for &part in parts {
            let row = &mut rows[part];
            if row.get(column).is_empty() && !cell.text.is_empty() {
                let empty = Cell { line: row.line, ..Cell::default() };
                row.cells.resize(row.cells.len().max(column + 1), empty);
                row.cells[column] = cell.clone();
            }
        }
    }
}

/// The places of the summary rows, each with those of the jobs under it.
fn find(
    table: &Table,
    columns: &Columns,
    reading: &mut Reading,
) -> Result<BTreeMap<usize, Vec<usize>>, InputError> {
    let (rows, options) = (&table.rows, reading.options);
    let length = columns.of(Field::LENGTH).unwrap_or(0);
    let size = |place: usize| {
        let text = rows[place].get(length);
        let number = parse(text).ok().map(|number| i128::from(number.scaled(MAX_DECIMALS)));
        number.or_else(|| Some(Span::parse(text)?.microseconds))
    };
    for tree in trees(table, columns) {
        let mut groups = tree.groups();
        groups.retain(|&place, _| !options.keep.contains(rows[place].line));
        let open = || groups.iter().filter(|group| !options.skip.contains(rows[*group.0].line));
        let sizes =
            |parts: &[usize]| parts.iter().filter_map(|&part| size(part)).collect::<Vec<_>>();
        let is_empty = |place: usize| rows[place].get(length).is_empty();
        let add_up = open().all(|(&place, parts)| {
            is_empty(place) || size(place) == Some(sizes(parts).iter().sum())
        });
        let cover = open().all(|(&place, parts)| {
            is_empty(place)
                || size(place) >= sizes(parts).into_iter().max()
                || tree.sign >= Sign::Marks && size(place) == Some(0)
        });
        let is_telling = open().any(|(&place, parts)| is_empty(place) || parts.len() > 1);
        let lines: LineSet = open().map(|(&place, _)| rows[place].line).collect();
        if groups.is_empty() {
            continue;
        } else if lines.is_empty()
            || tree.sign == Sign::Heading && cover
            || tree.sign != Sign::Dates && add_up && is_telling
        {
            return Ok(groups);
        } else if cover || tree.sign >= Sign::Marks {
            let names = quote_all(open().map(|(&place, _)| name(&rows[place])));
            let problem = format!(
                "{names} ({}) may be summaries of other rows, or jobs of their own",
                lines.words()
            );
            let advice =
                format!("Give --skip {0} for summaries, or --keep {0} for jobs", lines.flag());
            return Err(InputError::new(problem).advising(&advice).asking(Question::Lines(lines)));
        }
    }
    Ok(BTreeMap::new())
}

/// Replaces each summary at the end of an arc by its parts. Summary k stands at place `jobs + k`.
pub fn expand(
    arcs: &[(JobId, JobId)],
    jobs: usize,
    parts: &[Vec<JobId>],
) -> Result<Vec<(JobId, JobId)>, Invalid> {
    let members = |end: JobId| if end < jobs { vec![end] } else { parts[end - jobs].clone() };
    let mut expanded = Vec::new();
    for &(before, after) in arcs {
        let (tails, heads) = (members(before), members(after));
        // A part that names its own summary only says where it belongs.
        let is_inside = |inner: &[JobId], outer: &[JobId]| {
            inner.first().is_some_and(|job| outer.binary_search(job).is_ok())
        };
        if before.max(after) >= jobs && (is_inside(&tails, &heads) || is_inside(&heads, &tails)) {
            continue;
        } else if tails.len().saturating_mul(heads.len()) > MAX_ARCS - expanded.len() {
            return Err(Invalid::TooManyArcs);
        }
        expanded.extend(tails.iter().flat_map(|&tail| heads.iter().map(move |&head| (tail, head))));
    }
    Ok(expanded)
}
