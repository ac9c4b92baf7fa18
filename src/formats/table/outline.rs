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

use std::collections::{BTreeMap, HashMap};

use super::columns::Columns;
use super::field::{Field, key};
use super::layout::Table;
use super::lines::{LineSet, Omission};
use super::split::{Cell, Row, Separator};
use super::values::parse;
use crate::formats::dates::Span;
use crate::formats::error::{InputError, Question, quote_all};
use crate::formats::{MAX_NESTING, Reading};
use crate::model::{Invalid, JobId, MAX_ARCS, MAX_DECIMALS};

const CODES: [&str; 8] =
    ["wbs", "wbscode", "wbsid", "wbsno", "wbsnumber", "outlinenumber", "psp", "edt"];
const LEVELS: [&str; 4] = ["outlinelevel", "wbslevel", "indentlevel", "gliederungsebene"];
const PARENTS: [&str; 5] = ["parent", "parentid", "parentkey", "parenttask", "parenttaskid"];

/// The rows that have been taken out of a table, as far as its lists may still speak of them.
#[derive(Default)]
pub struct Outline<'a> {
    /// Each summary row, with the lines of the jobs under it.
    pub summaries: Vec<(Row<'a>, Vec<usize>)>,
    /// The lines of all rows, if some have gone, so that the others keep their numbers.
    pub numbered: Vec<usize>,
    pub removed: usize,
}

/// The row above each row in the outline.
struct Tree {
    parents: Vec<Option<usize>>,
    /// Whether a heading says that this is an outline.
    is_declared: bool,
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
                || tree.is_declared && size(place) == Some(0)
        });
        let is_telling = open().any(|(&place, parts)| is_empty(place) || parts.len() > 1);
        let lines: LineSet = open().map(|(&place, _)| rows[place].line).collect();
        if groups.is_empty() {
            continue;
        } else if lines.is_empty() || tree.is_declared && cover || add_up && is_telling {
            return Ok(groups);
        } else if cover || tree.is_declared {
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

/// The outlines that the table may have, the surest first.
fn trees(table: &Table, columns: &Columns) -> Vec<Tree> {
    let rows = &table.rows;
    let keys: Vec<_> = table.header.texts().map(key).collect();
    let headed = |names: &[&str]| keys.iter().position(|key| names.contains(&key.as_str()));
    let by_level = |column| by_depth(rows.iter().map(|row| row.get(column).parse().ok()));
    let ids = columns.of(Field::Job);
    let first = columns.fields.first().filter(|field| field.is_none()).map(|_| 0);
    let is_name = |column: &usize| Field::named(table.header.get(*column)) == Some(Field::Job);
    let names =
        (0..keys.len()).rev().find(is_name).filter(|_| is_indented_by_hand(table.separator));
    let declared =
        [headed(&CODES).map(|column| by_code(rows, column)), headed(&LEVELS).map(by_level)];
    let others = [
        ids.map(|column| by_code(rows, column)),
        first.map(|column| by_code(rows, column)),
        headed(&PARENTS).zip(ids).map(|(parents, ids)| {
            by_parent(rows, parents, [Some(ids), headed(&["issueid", "id"])])
        }),
        headed(&["level", "indent"]).map(by_level),
        names.map(|column| by_indent(rows, column)),
    ];
    let tree = |is_declared| move |parents| Tree { parents, is_declared };
    declared
        .into_iter()
        .flatten()
        .map(tree(true))
        .chain(others.into_iter().flatten().map(tree(false)))
        .collect()
}

/// In other tables, spaces only pad the cells.
fn is_indented_by_hand(separator: Separator) -> bool {
    matches!(separator, Separator::Mark('\t' | ',' | ';'))
}

/// `1.2` is under `1`, which may be written `1.0`.
fn by_code(rows: &[Row], column: usize) -> Vec<Option<usize>> {
    if !rows.iter().any(|row| row.get(column).contains('.')) {
        return Vec::new();
    }
    let codes =
        || rows.iter().map(|row| row.get(column).trim_end_matches('.').trim_end_matches(".0"));
    let places: HashMap<_, _> = codes().zip(0..).collect();
    let parent = |code: &str| {
        let (stem, last) = code.rsplit_once('.')?;
        places.get(stem).copied().filter(|_| !stem.is_empty() && last.parse::<u32>().is_ok())
    };
    codes().map(parent).collect()
}

fn by_parent(rows: &[Row], column: usize, ids: [Option<usize>; 2]) -> Vec<Option<usize>> {
    let of_column = |ids| rows.iter().map(move |row| row.get(ids)).zip(0..);
    let places: HashMap<_, _> = ids.into_iter().flatten().flat_map(of_column).collect();
    let parent =
        |row: &Row| places.get(row.get(column)).copied().filter(|_| !row.get(column).is_empty());
    rows.iter().map(parent).collect()
}

fn by_indent(rows: &[Row], column: usize) -> Vec<Option<usize>> {
    if !rows.iter().any(|row| row.source.contains("  ")) {
        return Vec::new();
    }
    let depth = |row: &Row| {
        let name = Some(row.get(column)).filter(|name| name.starts_with(char::is_alphabetic))?;
        let before = row.source.split_once(name)?.0;
        Some(before.len() - before.trim_end_matches(' ').len())
    };
    // Names that are aligned to the right end in one place.
    let mut ends =
        rows.iter().map(|row| depth(row).map(|depth| depth + row.get(column).chars().count()));
    let first = ends.next();
    match ends.all(|end| Some(end) == first) {
        true => Vec::new(),
        false => by_depth(rows.iter().map(|row| depth(row).map(|spaces| spaces / 2))),
    }
}

/// Each row is under the nearest one above it that is less deep.
fn by_depth(depths: impl Iterator<Item = Option<usize>>) -> Vec<Option<usize>> {
    let mut open: Vec<(usize, usize)> = Vec::new();
    let parent = |(place, depth): (usize, Option<usize>)| {
        let depth = depth?;
        while open.pop_if(|above| above.1 >= depth).is_some() {}
        let parent = open.last().map(|above| above.0);
        open.push((place, depth));
        parent
    };
    depths.enumerate().map(parent).collect()
}

impl Tree {
    /// Each row that has others under it, with those of them that have none.
    fn groups(&self) -> BTreeMap<usize, Vec<usize>> {
        let mut groups: BTreeMap<usize, Vec<usize>> =
            self.parents.iter().flatten().map(|&parent| (parent, Vec::new())).collect();
        for place in 0..self.parents.len() {
            if groups.contains_key(&place) {
                continue;
            }
            let above = std::iter::successors(self.parents[place], |&parent| self.parents[parent]);
            for (depth, parent) in above.enumerate() {
                // So deep a tree is an order of jobs, or runs in a circle.
                if depth == MAX_NESTING {
                    return BTreeMap::new();
                }
                groups.entry(parent).or_default().push(place);
            }
        }
        groups.retain(|_, parts| !parts.is_empty());
        groups
    }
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
