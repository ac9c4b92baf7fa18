//! The ways in which a table shows that some rows stand under others.

use std::collections::{BTreeMap, HashMap};

use crate::formats::MAX_NESTING;
use crate::formats::dates::{DateOrder, Written};
use crate::formats::table::columns::Columns;
use crate::formats::table::field::{Field, key};
use crate::formats::table::layout::Table;
use crate::formats::table::split::{Row, Separator};
use crate::formats::table::values::{narrow, parse};

const CODES: [&str; 8] =
    ["wbs", "wbscode", "wbsid", "wbsno", "wbsnumber", "outlinenumber", "psp", "edt"];
const LEVELS: [&str; 4] = ["outlinelevel", "wbslevel", "indentlevel", "gliederungsebene"];
const PARENTS: [&str; 5] = ["parent", "parentid", "parentkey", "parenttask", "parenttaskid"];
const KINDS: [&str; 6] =
    ["summary", "issummary", "summarytask", "type", "tasktype", "activitytype"];

/// What shows an outline, from the weakest sign to the surest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    /// The start and finish of a row span those of others.
    Dates,
    /// The ids, the indents or a column of parents look like one.
    Form,
    /// A column says which rows are summaries, but not of what.
    Marks,
    Heading,
}

/// The row above each row in the outline.
pub struct Tree {
    parents: Vec<Option<usize>>,
    pub sign: Sign,
}

/// The outlines that the table may have, the surest first.
pub fn trees(table: &Table, columns: &Columns) -> Vec<Tree> {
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
        [headed(&CODES).map(|column| by_code(rows, column, true)), headed(&LEVELS).map(by_level)];
    let others = [
        ids.map(|column| by_code(rows, column, false)),
        first.map(|column| by_code(rows, column, false)),
        headed(&PARENTS).zip(ids).map(|(parents, ids)| {
            by_parent(rows, parents, [Some(ids), headed(&["issueid", "id"])])
        }),
        headed(&["level", "indent"]).map(by_level),
        names.map(|column| by_indent(rows, column)),
    ];
    let marks =
        headed(&KINDS).map(|column| by_marks(rows, column, keys[column].contains("summary")));
    let dates = headed(&["start", "startdate", "begindate"]).zip(headed(&[
        "finish",
        "finishdate",
        "end",
        "enddate",
    ]));
    let tree = |sign| move |parents| Tree { parents, sign };
    let mut trees: Vec<_> = declared.into_iter().flatten().map(tree(Sign::Heading)).collect();
    // A table that declares its outline has no other.
    if trees.is_empty() {
        trees.extend(others.into_iter().flatten().map(tree(Sign::Form)));
        trees.extend(marks.map(tree(Sign::Marks)));
        trees.extend(
            dates.and_then(|(start, finish)| by_dates(rows, start, finish)).map(tree(Sign::Dates)),
        );
    }
    trees
}

/// Rows are marked as summaries, each of the rows up to the next one.
fn by_marks(rows: &[Row], column: usize, is_question: bool) -> Vec<Option<usize>> {
    let words: &[&str] = if is_question {
        &["yes", "true", "1"]
    } else {
        &["summary", "summary task", "phase", "group"]
    };
    let is_marked = |row: &Row| words.iter().any(|word| word.eq_ignore_ascii_case(row.get(column)));
    // Of several in a row, each is above the next.
    let mut depth = usize::MAX;
    let mut depths = Vec::new();
    for row in rows.iter().rev() {
        depth = if is_marked(row) { depth - 1 } else { usize::MAX };
        depths.push(Some(depth));
    }
    by_depth(depths.into_iter().rev())
}

/// A row is above the two or more after it that fill its time from its start to its finish.
fn by_dates(rows: &[Row], start: usize, finish: usize) -> Option<Vec<Option<usize>>> {
    /// No outline that people read has more rows under one.
    const MOST_PARTS: usize = 2000;
    let date = |row: &Row, column| Written::parse(row.get(column)).filter(|date| date.has_date);
    let dates = rows
        .iter()
        .map(|row| Some([date(row, start)?, date(row, finish)?]))
        .collect::<Option<Vec<_>>>()?;
    let order =
        dates.iter().flatten().find_map(|date| date.shown_order()).unwrap_or(DateOrder::MonthFirst);
    let spans: Vec<_> = dates.iter().map(|pair| pair.map(|date| date.time(order))).collect();
    let mut parents = vec![None; rows.len()];
    for (place, &[from, to]) in spans.iter().enumerate() {
        let inside = spans[place + 1..]
            .iter()
            .take(MOST_PARTS)
            .take_while(|span| from <= span[0] && span[1] <= to);
        let has = |wanted: &dyn Fn(&[i64; 2]) -> bool| inside.clone().any(wanted);
        // Jobs that all run side by side share their dates without a summary.
        if has(&|span| span[0] == from && span[1] < to)
            && has(&|span| span[1] == to && span[0] > from)
        {
            parents[place + 1..][..inside.count()].fill(Some(place));
        }
    }
    Some(parents)
}

/// In other tables, spaces only pad the cells.
fn is_indented_by_hand(separator: Separator) -> bool {
    matches!(separator, Separator::Mark('\t' | ',' | ';'))
}

/// `1.2` is under `1`, which may be written `1.0`. A spreadsheet may have made numbers of them.
fn by_code(rows: &[Row], column: usize, is_declared: bool) -> Vec<Option<usize>> {
    if !rows.iter().any(|row| row.get(column).contains(['.', ',', '．'])) {
        return Vec::new();
    }
    let code = |row: &Row| {
        let text: String = row.get(column).chars().map(narrow).collect();
        let number = parse(&text).ok().filter(|_| text.contains('+'));
        let text =
            number.map_or_else(|| text.replace(',', "."), |number| number.to_f64().to_string());
        text.trim_end_matches('.').trim_end_matches(".0").to_owned()
    };
    let codes: Vec<_> = rows.iter().map(code).collect();
    let mut places: HashMap<_, _> = codes.iter().map(String::as_str).zip(0..).collect();
    // A row without a code of its own, right above `2.1`, stands for 2.
    for (place, pair) in codes.windows(2).enumerate() {
        let is_codeless = !pair[0].contains(|c: char| c.is_ascii_digit());
        if let Some(stem) = pair[1].strip_suffix(".1").filter(|_| is_declared && is_codeless) {
            places.entry(stem).or_insert(place);
        }
    }
    let parent = |code: &String| {
        let (stem, last) = code.rsplit_once('.')?;
        places.get(stem).copied().filter(|_| !stem.is_empty() && last.parse::<u32>().is_ok())
    };
    codes.iter().map(parent).collect()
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
    pub fn groups(&self) -> BTreeMap<usize, Vec<usize>> {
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
