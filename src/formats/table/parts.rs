//! From rows whose columns are known to the instance.

use super::cells::{fault_words, is_fault, is_value};
use super::columns::{BY_ROW_NUMBERS, Columns};
use super::field::Field;
use super::lines::LineSet;
use super::lists::Index;
use super::naming::{LAGS, Naming};
use super::outline::{self, Outline};
use super::split::{Cell, Row};
use super::{ids, values};
use crate::formats::error::{InputError, Question, quote};
use crate::formats::unmodelled::Unmodelled;
use crate::formats::{Reading, assemble};
use crate::model::{Draft, Instance, Invalid, JobId, MAX_ARCS, Objective};

const LISTS: [(Field, &str); 2] =
    [(Field::Predecessors, "predecessor"), (Field::Successors, "successor")];

/// An arc that is not in a job's list. It is small, as there may be 20,000,000.
#[derive(Clone, Copy)]
pub struct Link {
    pub before: u32,
    pub after: u32,
    pub line: u32,
}

/// For a file whose arcs are all in its jobs' lists.
pub fn no_links(_: &Index) -> Result<Vec<Link>, InputError> {
    Ok(Vec::new())
}

/// One row a job, and what each column means.
pub struct Parts<'a> {
    pub rows: Vec<Row<'a>>,
    pub columns: Columns,
    pub outline: Outline<'a>,
    /// Whether each job has a line of its own, which `--skip` can name.
    pub has_lines: bool,
    /// Whether a source or sink of length zero is a dummy.
    pub is_graph: bool,
    pub objective: Option<Objective>,
}

impl Parts<'_> {
    /// `links` gives the arcs that stand apart from the jobs.
    pub fn build(
        self,
        links: impl FnOnce(&Index) -> Result<Vec<Link>, InputError>,
        reading: &mut Reading,
    ) -> Result<Instance, InputError> {
        let Parts { mut rows, columns, outline, has_lines, is_graph, objective } = self;
        if has_lines {
            check_lengths(&rows, &columns)?;
        }
        // The summaries follow the jobs for as long as lists are resolved.
        let jobs = rows.len();
        let mut parts = Vec::new();
        for (mut summary, lines) in outline.summaries {
            let place = |line: &usize| rows[..jobs].binary_search_by_key(line, |row| row.line).ok();
            parts.push(lines.iter().filter_map(place).collect());
            name_if_nameless(&mut summary, &columns);
            rows.push(summary);
        }
        let ids = match columns.of(Field::Job) {
            None if !outline.numbered.is_empty() => {
                let number = |row: &Row| outline.numbered.partition_point(|&line| line <= row.line);
                rows.iter().map(|row| number(row).to_string().into()).collect()
            }
            column => ids::read(&rows, column)?,
        };
        let index = Index::new(&ids).map_err(|(first, second)| {
            let line = |job: JobId| rows[job].line_of(columns.of(Field::Job));
            assemble::repeated_id(&ids[second], line(first), line(second))
        })?;
        let mut arcs = read_arcs(&rows, &columns, &index)?;
        if let Some((line, link)) = index.first_lag(columns.lists(&rows)) {
            if !Naming::given(reading.options)?.dismisses(LAGS) {
                let what = format!("the link {}", quote(&link));
                return Err(Unmodelled::Lags.refusal(line, &what, LAGS));
            }
            reading.note("every link is read as finish-to-start, without its lag");
        }
        if !parts.is_empty() {
            arcs = outline::expand(&arcs, jobs, &parts)?;
        }
        let links = links(&index)?;
        let ends = |link: &Link| (link.before as JobId, link.after as JobId);
        arcs.extend(links.iter().map(ends));
        // An arc is on the line of its later job, unless the earlier one lists it as a successor.
        let arc_line = |before: JobId, after: JobId| {
            let mut jobs = Vec::new();
            let names_it = |cell: &Cell| {
                index.resolve(&cell.text, &mut jobs).is_ok() && jobs.contains(&before)
            };
            if let Some(link) = links.iter().find(|link| ends(link) == (before, after)) {
                link.line as usize
            } else if columns.list(&rows[after], Field::Predecessors).any(names_it) {
                rows[after].line_of(columns.of(Field::Predecessors))
            } else {
                rows[before].line_of(columns.of(Field::Successors))
            }
        };
        let mut draft = Draft { name: reading.name.clone(), arcs, objective, ..Draft::default() };
        values::add_jobs(&mut draft, &rows[..jobs], &columns, &ids, &mut reading.notes)?;
        if is_graph && columns.of(Field::WEIGHT).is_none() {
            assemble::unweigh_dummies(&mut draft);
        }
        assemble::build(draft, |job| rows[job].line, arc_line)
    }
}

fn name_if_nameless(summary: &mut Row, columns: &Columns) {
    if let Some(column) = columns.of(Field::Job).filter(|&column| summary.get(column).is_empty()) {
        summary.cells.resize(summary.cells.len().max(column + 1), Cell::default());
        summary.cells[column].text = format!("the summary on line {}", summary.line).into();
    }
}

/// Asks about all the rows without a length at once, as an export may have many, and about a table
/// of another kind below the jobs.
fn check_lengths(rows: &[Row], columns: &Columns) -> Result<(), InputError> {
    let column = columns.of(Field::LENGTH).unwrap_or(0);
    let is_apart = |pair: &[Row]| pair[1].line > pair[0].line + 1 && !pair[1].texts().any(is_value);
    let other = rows
        .windows(3)
        .find(|rows| is_apart(rows) && rows[1].cells.len() > 1 && !rows[1].get(column).is_empty());
    if let (Some([_, first, _]), Some(last)) = (other, rows.last()) {
        let lines: LineSet = (first.line..=last.line).collect();
        let problem = format!(
            "{} has no number, and seems to begin a table of something else than jobs",
            quote(first.source.trim())
        );
        let advice = format!(
            "Arcs go into a column `predecessors`; --skip {lines} leaves the rest of the table out"
        );
        return Err(InputError::at(first.line, problem)
            .advising(&advice)
            .asking(Question::Lines(lines)));
    }
    let mut empty = rows.iter().filter(|row| row.get(column).is_empty()).peekable();
    let Some(&first) = empty.peek() else { return Ok(()) };
    let lines: LineSet = empty.map(|row| row.line).collect();
    let id = columns.of(Field::Job).map(|id| first.get(id)).filter(|id| !id.is_empty());
    let mut problem =
        format!("the processing time of {} is missing", quote(id.unwrap_or(first.source.trim())));
    let mut them = "it";
    if !lines.is_single() {
        problem += &format!(", and so are others ({})", lines.words());
        them = "them";
    }
    let advice = format!("Fill {them} in, or leave {them} out with --skip {}", lines.flag());
    Err(InputError::at(first.line, problem).advising(&advice).asking(Question::Lines(lines)))
}

/// Whether a list's item is the number of a row, in a table whose ids are no numbers.
fn is_row_number(item: &str, rows: &[Row], ids: usize) -> bool {
    item.parse().is_ok_and(|number| (1..=rows.len()).contains(&number))
        && !rows.iter().any(|row| row.get(ids).starts_with(|c: char| c.is_numeric()))
}

fn read_arcs(
    rows: &[Row],
    columns: &Columns,
    index: &Index,
) -> Result<Vec<(JobId, JobId)>, InputError> {
    let cells = || columns.lists(rows);
    // Counting is far quicker than looking ids up, and takes no memory.
    if cells().map(|cell| cell.text.len() / 2 + 1).sum::<usize>() > MAX_ARCS
        && cells().map(|cell| index.least_count(&cell.text)).sum::<usize>() > MAX_ARCS
    {
        return Err(Invalid::TooManyArcs.into());
    }
    let (mut arcs, mut others) = (Vec::new(), Vec::new());
    for (job, row) in rows.iter().enumerate() {
        for (field, role) in LISTS {
            for cell in columns.list(row, field) {
                if is_fault(&cell.text) && index.find(&cell.text).is_none() {
                    let (id, fault) = (quote(index.id(job)), fault_words(&cell.text));
                    return Err(InputError::at(cell.line, format!("the {role} of {id}{fault}")));
                }
                index.resolve(&cell.text, &mut others).map_err(|unknown| {
                    let advice = match columns.of(Field::Job) {
                        Some(column) if is_row_number(&unknown, rows, column) => {
                            "if the lists count the rows, skip the names with --columns HEADING=_"
                                .into()
                        }
                        Some(_) => index.suggest(&unknown, Some(job)),
                        None => BY_ROW_NUMBERS.into(),
                    };
                    let id = quote(index.id(job));
                    let message = format!("the {role} {} of {id} is not a job", quote(&unknown));
                    InputError::at(cell.line, format!("{message}; {advice}"))
                })?;
                let arc =
                    |other| if field == Field::Successors { (job, other) } else { (other, job) };
                arcs.extend(others.iter().copied().map(arc));
                if arcs.len() > MAX_ARCS {
                    return Err(InputError::at(cell.line, Invalid::TooManyArcs.to_string()));
                }
            }
        }
    }
    Ok(arcs)
}
