//! Finding the table in a text: its separator, its header and which way up it is.
//!
//! Each separator cuts the top of the text (`sample`). Every reading of that is made (`headed`,
//! `sideways`, `unnamed`) and judged by its names (`labels`) and its cells (`fit`), and one is
//! taken or the user is asked (`weigh`). Then the whole text is cut, and the chosen table is taken
//! from among the others (`sections`) and from under its titles (`preamble`).

mod aligned;
mod fit;
mod headed;
mod labels;
mod merged;
mod preamble;
mod sample;
mod sections;
mod sideways;
mod unnamed;
mod weigh;

use std::str::FromStr;

pub use labels::follows;
pub use merged::Merged;

use super::field::Field;
use super::lines::{Header, LineSet, Omission, Omitted};
use super::naming::Naming;
use super::preview::Preview;
use super::split::{self, Row, Separator};
use super::{ONE_JOB_A_ROW, Source};
use crate::formats::error::{InputError, quote};
use crate::formats::{ReadOptions, Reading};
use crate::model::{Invalid, MAX_JOBS};
use fit::Fit;
use preamble::Count;
use sections::Section;
use weigh::Start;

/// What the jobs of a table are: the user's `--layout`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Rows,
    Columns,
}

impl Layout {
    pub fn name(self) -> &'static str {
        if self == Layout::Rows { "rows" } else { "columns" }
    }
}

impl FromStr for Layout {
    type Err = String;

    fn from_str(text: &str) -> Result<Layout, String> {
        let layout =
            [Layout::Rows, Layout::Columns].into_iter().find(|layout| layout.name() == text);
        layout
            .ok_or_else(|| format!("{} is not a layout; the jobs are rows or columns", quote(text)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sureness {
    Guessed,
    Named,
}

/// One row a job. The header has no cells where the file has none.
pub struct Table<'a> {
    pub header: Row<'a>,
    pub rows: Vec<Row<'a>>,
    pub count: Option<Count>,
    pub separator: Separator,
    pub layout: Layout,
    pub omitted: Omitted,
}

/// What is known of a table before it is looked at.
#[derive(Clone, Copy)]
struct Terms<'t> {
    naming: &'t Naming,
    layout: Option<Layout>,
    header: Option<Header>,
    skip: &'t LineSet,
    is_sheet: bool,
}

impl<'t> Terms<'t> {
    fn new(source: &Source, naming: &'t Naming, options: &'t ReadOptions) -> Terms<'t> {
        let layout = options.layout.or(source.is_plain().then_some(Layout::Rows));
        let is_sheet = source.sheet.is_some();
        Terms { naming, layout, header: options.header, skip: &options.skip, is_sheet }
    }

    fn samples<'a>(&self, text: &'a str) -> Vec<sample::Sample<'a>> {
        let header = if let Some(Header::Line(line)) = self.header { line } else { 0 };
        sample::samples(text, self.is_sheet.then_some(Separator::Mark('\t')), self.skip, header)
    }
}

impl Source<'_> {
    /// Whether the text says that every row is a job.
    pub(super) fn is_plain(&self) -> bool {
        self.text.lines().take(5).any(|line| line.trim() == ONE_JOB_A_ROW)
    }
}

/// Whether there is a table whose processing times can be told, and how surely.
pub fn has_table(source: &Source, naming: &Naming, options: &ReadOptions) -> Option<Sureness> {
    let terms = Terms::new(source, naming, options);
    weigh::choose(&terms.samples(source.text), &terms).ok().map(|start| start.sureness)
}

/// The rows of a text from its first table on.
struct Cut<'a> {
    above: Vec<Row<'a>>,
    rows: Vec<Row<'a>>,
    separator: Separator,
    layout: Layout,
    has_header: bool,
    /// How many empty columns have been removed on the left.
    margin: usize,
}

fn cut<'a>(text: &'a str, terms: &Terms) -> Result<Cut<'a>, InputError> {
    let samples = terms.samples(text);
    let Start { sample, place, layout, has_header, .. } = weigh::choose(&samples, terms)?;
    // The same one, as it borrows from the text and not from `samples`.
    let sample =
        samples.iter().find(|other| other.separator == sample.separator).unwrap_or(&samples[0]);
    let line = sample.rows[place].line;
    let mut separator = sample.separator;
    let mut rows = split::rows(text, line, separator)?;
    // Aligned columns come within one space of each other wherever a number is wide.
    if let Some(fields) =
        terms.naming.in_order().filter(|_| separator == Separator::Gap && !has_header)
    {
        let words = split::rows(text, line, Separator::Space)?;
        if layout == Layout::Columns || Fit::of(&words, fields).cells > Fit::of(&rows, fields).cells
        {
            rows = words;
            separator = Separator::Space;
        }
    }
    let above = sample.rows[..place].to_vec();
    let margin = sample::drop_margin(&mut rows);
    match rows.is_empty() {
        true => Err(InputError::at(line, "there are no jobs in the table")),
        false => Ok(Cut { above, rows, separator, layout, has_header, margin }),
    }
}

/// Splits a text into its tables. Also takes away a first line that counts the jobs.
fn sections<'a>(
    cut: &mut Cut<'a>,
    terms: &Terms,
    omitted: &mut Omitted,
    reading: &mut Reading,
) -> Result<(Vec<Section>, Option<Count>), InputError> {
    let count = preamble::read(&cut.above, omitted, reading)?;
    let whole = vec![Section { top: 0, start: 0, end: cut.rows.len() }];
    Ok(match (cut.layout, cut.has_header) {
        (Layout::Columns, _) => (whole, count),
        (Layout::Rows, true) => (sections::under_headers(&cut.rows, cut.separator, terms), count),
        (Layout::Rows, false) => {
            let fields = terms.naming.in_order().unwrap_or_default();
            let last = fields.iter().rposition(|field| matches!(field, Some(Field::Number(_))));
            let count = match count {
                None => preamble::take_count(
                    &mut cut.rows,
                    last.map_or(0, |last| last + 1),
                    omitted,
                    reading,
                )
                .map_err(|error| error.showing(Preview::upright(None, &cut.rows)))?,
                stated => stated,
            };
            (sections::under_counts(&cut.rows, count.map(|count| count.1)), count)
        }
    })
}

/// How many tables the text holds; 1 if it cannot be read.
pub fn count(source: &Source, naming: &Naming, options: &ReadOptions) -> usize {
    let terms = Terms::new(source, naming, options);
    let mut reading = Reading::new(String::new(), options);
    let found = cut(source.text, &terms)
        .and_then(|mut cut| sections(&mut cut, &terms, &mut Omitted::default(), &mut reading));
    found.map_or(1, |(sections, _)| sections.len())
}

/// The table that `pick` chooses, from 1, or else the first.
pub fn table<'a>(
    source: &Source<'a>,
    pick: Option<usize>,
    naming: &Naming,
    reading: &mut Reading,
) -> Result<Table<'a>, InputError> {
    let terms = Terms::new(source, naming, reading.options);
    let mut cut = cut(source.text, &terms)?;
    let mut omitted = Omitted::default();
    let notes = reading.notes.len();
    let (sections, mut count) = sections(&mut cut, &terms, &mut omitted, reading)?;
    let Cut { mut rows, separator, layout, has_header, margin, .. } = cut;
    reading.instances = reading.instances.max(sections.len());
    if pick.is_none() && has_header {
        let preview = || Preview::upright(rows.first(), &rows[1..]);
        sections::check_first(&rows, &sections, &terms)
            .map_err(|error| error.showing(preview()))?;
    }
    let chosen = crate::formats::reading::check_pick(pick, sections.len())?;
    let Section { top, start, end } = sections[chosen - 1];
    if chosen > 1 {
        reading.notes.truncate(notes);
        omitted = Omitted::default();
        count = preamble::read(&rows[top..start], &mut omitted, reading)?;
    }
    if sections.len() > 1 {
        let (first, last) = (rows[start].line, rows[end - 1].line);
        reading.name += &format!("-{chosen}");
        reading.note(format!(
            "this is table {chosen} of {}, on lines {first}-{last}; --pick K reads another",
            sections.len()
        ));
    }
    rows.truncate(end);
    rows.drain(..start);
    let mut header = Row { line: rows[0].line, ..Row::default() };
    if has_header || layout == Layout::Columns {
        header = rows.remove(0);
    }
    if layout == Layout::Rows && has_header && count.is_none() {
        count = preamble::take_late_count(&mut rows, &mut omitted, reading);
    }
    let mut table = Table { header, rows, count, separator, layout, omitted };
    let areas = source.sheet.map_or(&[][..], |sheet| sheet.merged);
    let merged = merged::fill(areas, margin, &mut table, naming)?;
    if !merged.is_empty() {
        reading.note(format!(
            "a merged cell counts for each job that it covers, on {}",
            merged.words()
        ));
    }
    table.straighten(has_header, naming, reading)?;
    Ok(table)
}

impl Table<'_> {
    /// Puts every cell under its heading.
    fn straighten(
        &mut self,
        has_header: bool,
        naming: &Naming,
        reading: &mut Reading,
    ) -> Result<(), InputError> {
        let Table { header, rows, separator, layout, omitted, .. } = self;
        match layout {
            Layout::Rows if has_header => aligned::arrange(header, rows, *separator, naming),
            Layout::Rows => {}
            Layout::Columns => {
                rows.iter_mut()
                    .chain([&mut *header])
                    .for_each(|row| sideways::join_label(row, *separator));
                aligned::align(header, rows, *separator, naming);
            }
        }
        drop_margin(header, rows);
        if *layout == Layout::Rows {
            return Ok(());
        }
        let skipped = rows.extract_if(.., |row| reading.options.skip.contains(row.line));
        omitted.add_all(skipped, Omission::Skipped);
        rows.insert(0, std::mem::take(header));
        header.line = rows[0].line;
        if rows.len() > sideways::MOST_FIELDS {
            let message = format!(
                "a table on its side has at most {} rows; give --layout rows",
                sideways::MOST_FIELDS
            );
            return Err(InputError::at(header.line, message));
        } else if rows.iter().any(|row| row.cells.len() > MAX_JOBS + 2) {
            return Err(Invalid::TooManyJobs.into());
        }
        *rows = sideways::turn(rows, naming);
        if has_header {
            *header = rows.remove(0);
        }
        Ok(())
    }
}

/// Removes the empty columns to the left of one table among several.
fn drop_margin<'a>(header: &mut Row<'a>, rows: &mut [Row<'a>]) {
    if !header.get(0).is_empty() {
        return;
    }
    let indent = |row: &Row| row.texts().position(|text| !text.is_empty());
    let margin = rows.iter().chain([&*header]).filter_map(indent).min().unwrap_or(0);
    for row in rows.iter_mut().chain([header]).filter(|row| !row.cells.is_empty()) {
        row.cells.drain(..margin);
    }
}
