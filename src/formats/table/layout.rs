//! Finding the table in the text: its separator, its header and which way up it is.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::aligned::align;
use super::field::Field;
use super::naming::{Naming, ask_for_columns};
use super::preview::Preview;
use super::split::{self, Cell, Row, Separator};
use super::values::is_number;
use crate::formats::error::{InputError, quote};
use crate::formats::machines;
use crate::model::{Invalid, MAX_JOBS};

/// How many lines, and how many comments besides, are searched for the header.
const SAMPLE: usize = 40;

/// One row a job. The header has no cells where the file has none.
pub struct Table<'a> {
    pub header: Row<'a>,
    pub rows: Vec<Row<'a>>,
    /// The line that gives the number of jobs, and that number.
    pub count: Option<(usize, usize)>,
    pub machines: Option<usize>,
    pub separator: Separator,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sureness {
    Guessed,
    Named,
}

/// The first lines, as one separator cuts them.
struct Sample<'a> {
    separator: Separator,
    rows: Vec<Row<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Headed,
    /// Headed, with an everyday word for the lengths.
    Guessed,
    Sideways,
    Bare,
}

/// The sample that reads best, and the row of it at which the table starts.
struct Start<'s, 'a> {
    sample: &'s Sample<'a>,
    row: usize,
    shape: Shape,
}

pub fn table<'a>(
    text: &'a str,
    separator: Option<Separator>,
    naming: &Naming,
    notes: &mut Vec<String>,
) -> Result<Table<'a>, InputError> {
    let samples = samples(text, separator);
    let start = find_start(&samples, naming)?;
    let (above, below) = start.sample.rows.split_at(start.row);
    let (stated, above): (Vec<_>, Vec<_>) =
        above.iter().cloned().partition(|row| machines::in_line(row.source).is_some());
    let machines = stated.first().and_then(|row| {
        let count = machines::count(machines::in_line(row.source)?);
        Some(count.map_err(|why| InputError::at(row.line, why)))
    });
    let machines = machines.transpose()?;
    let count = read_preamble(&above, notes)?;
    let separator = start.sample.separator;
    let mut rows = split::rows(text, below[0].line, separator)?;
    let mut header = Row { line: below[0].line, ..Row::default() };
    if start.shape != Shape::Bare && !rows.is_empty() {
        header = rows.remove(0);
        if !matches!(separator, Separator::Mark(_)) {
            drop_comment_mark(&mut header, &rows, naming);
            align(&mut header, &mut rows);
        }
    }
    let single = start.shape == Shape::Bare && rows.iter().all(|row| row.cells.len() == 1);
    if single && rows.len() > 1 && rows[0].get(0).parse() == Ok(rows.len() - 1) {
        let line = rows.remove(0).line;
        notes.push(format!(
            "line {line} is read as the number of jobs; if it is a job, add a header"
        ));
    }
    drop_margin(&mut header, &mut rows);
    if start.shape == Shape::Sideways {
        rows.insert(0, header);
        rows = transpose(&rows, naming)?;
        header = rows.remove(0);
    }
    Ok(Table { header, rows, count, machines, separator })
}

/// Whether there is a table whose processing times can be told, and how surely.
pub fn has_table(text: &str, separator: Option<Separator>, naming: &Naming) -> Option<Sureness> {
    let is_guessed = find_start(&samples(text, separator), naming).ok()?.shape == Shape::Guessed;
    Some(if is_guessed { Sureness::Guessed } else { Sureness::Named })
}

fn samples(text: &str, separator: Option<Separator>) -> Vec<Sample<'_>> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).peekable();
    let separators = match lines.peek().and_then(|(_, line)| declared_separator(line)) {
        Some(mark) => {
            lines.next();
            vec![if mark == ' ' { Separator::Space } else { Separator::Mark(mark) }]
        }
        None => separator.map_or(Separator::ALL.to_vec(), |separator| vec![separator]),
    };
    let (mut kept, mut comments) = (Vec::new(), 0);
    while let Some((number, line)) = lines.next().filter(|_| kept.len() < SAMPLE + comments) {
        let comment = line.trim_start().starts_with('#');
        if !comment || comments < SAMPLE {
            comments += usize::from(comment);
            kept.push((number, &line[..line.floor_char_boundary(1 << 16)]));
        }
    }
    let sample = |separator| {
        let (mut rows, mut taken) = (Vec::new(), 0);
        for &(number, line) in &kept {
            let rest = &text[line.as_ptr().addr() - text.as_ptr().addr()..];
            if number <= taken {
                continue;
            } else if let Some(row) = split::single_row(line, number, separator) {
                rows.push(row);
            } else if let Some((row, last)) = split::wrapped_row(rest, number, separator) {
                rows.push(row);
                taken = last;
            }
        }
        Sample { separator, rows }
    };
    separators.into_iter().map(sample).collect()
}

/// Excel's `sep=;`.
fn declared_separator(line: &str) -> Option<char> {
    let (key, rest) = line.trim_start_matches(['"', ' ']).split_once('=')?;
    let mark = if rest.starts_with("\\t") { '\t' } else { rest.chars().next()? };
    (key.eq_ignore_ascii_case("sep") && mark != '"').then_some(mark)
}

fn find_start<'s, 'a>(
    samples: &'s [Sample<'a>],
    naming: &Naming,
) -> Result<Start<'s, 'a>, InputError> {
    let best_header = |field: &dyn Fn(&str) -> Option<Field>| {
        let headers = samples.iter().flat_map(|sample| {
            let rank = move |row| Some((header_rank(sample, row, naming, field)?, sample, row));
            (0..sample.rows.len()).filter_map(rank)
        });
        headers.min_by_key(|&(rank, sample, row)| (Reverse(rank), sample.rows[row].line))
    };
    let header = best_header(&|text| naming.field(text));
    let sideways = samples.iter().find_map(|sample| {
        Some(Start { sample, row: sideways_start(&sample.rows, naming)?, shape: Shape::Sideways })
    });
    match (header, sideways) {
        // Jobs that are named by letters include a `p`, but most letters name no column.
        (Some(((.., known), sample, row)), Some(sideways))
            if known * 2 < sample.rows[row].cells.len()
                || sample.rows[row]
                    .texts()
                    .filter(|t| t.len() == 1 && naming.field(t).is_none())
                    .count()
                    > 2 =>
        {
            Ok(sideways)
        }
        (Some((_, sample, row)), _) => Ok(Start { sample, row, shape: Shape::Headed }),
        (None, Some(sideways)) => Ok(sideways),
        (None, None) => match best_header(&|text| naming.field(text).or(naming.guess(text))) {
            Some(((is_likely, _, known), sample, row)) if is_likely || known > 1 => {
                Ok(Start { sample, row, shape: Shape::Guessed })
            }
            _ => unnamed_start(samples, naming),
        },
    }
}

/// How well a row does as a header, if it names the lengths.
fn header_rank(
    sample: &Sample,
    place: usize,
    naming: &Naming,
    field: &dyn Fn(&str) -> Option<Field>,
) -> Option<(bool, bool, usize)> {
    let rows = &sample.rows[place..];
    let row = &rows[0];
    let known: HashSet<_> = row.texts().filter_map(field).collect();
    let length = row.texts().position(|text| field(text) == Some(Field::LENGTH))?;
    if known.len() == 1 && row.texts().any(is_number) && !naming.renames(row.get(length)) {
        return None;
    }
    let next = rows[1..].iter().find(|row| !row.is_comment()).or(rows.get(1));
    // A title may hold the names of columns too, but between spaces and with no number below it.
    let only_names =
        matches!(sample.separator, Separator::Mark(_)) && known.len() == row.cells.len().max(2);
    let numbers_follow = next.is_some_and(|next| next.texts().any(is_number));
    let prose = row.is_comment() && known.len() * 2 + 1 < row.cells.len();
    (!prose).then_some((only_names || numbers_follow, !row.is_comment(), known.len()))
}

/// The first row of a table whose first column names the attributes.
fn sideways_start(rows: &[Row], naming: &Naming) -> Option<usize> {
    let is_lengths = |row: &Row| {
        let mut cells = row.texts().skip_while(|text| text.is_empty());
        cells.next().is_some_and(|text| naming.field(text) == Some(Field::LENGTH))
            && cells.next().is_some_and(is_number)
    };
    let lengths = rows.iter().position(is_lengths)?;
    let width = rows[lengths].cells.len();
    let belongs = |row: &&Row| {
        let label = row.texts().find(|text| !text.is_empty()).unwrap_or("");
        naming.field(label).is_some() || !row.is_comment() && row.cells.len() + 1 >= width.max(3)
    };
    let start = lengths - rows[..lengths].iter().rev().take_while(belongs).count();
    // Under --columns in order, a single such row is more likely a job called `time` or `p`.
    let labels = rows.iter().filter(|row| row.texts().take(2).any(|t| naming.field(t).is_some()));
    (naming.in_order().is_none() || labels.count() > 1).then_some(start)
}

/// The start of a table whose header, if it has one, means nothing: only `--columns` can help.
fn unnamed_start<'s, 'a>(
    samples: &'s [Sample<'a>],
    naming: &Naming,
) -> Result<Start<'s, 'a>, InputError> {
    let numbers = |row: &Row| row.texts().filter(|text| is_number(text)).count();
    let merit = |sample: &&Sample| {
        let cut = sample.rows.iter().filter(|row| row.cells.len() > 1 && numbers(row) > 0);
        Reverse(cut.count())
    };
    let sample =
        samples.iter().min_by_key(merit).filter(|s| s.rows.iter().any(|r| !r.is_comment()));
    let sample = sample.ok_or_else(|| InputError::new("there is no table of jobs in the file"))?;
    let rows = &sample.rows;
    let wide = rows.iter().any(|row| !row.is_comment() && row.cells.len() > 1);
    let is_data =
        |row: &Row| !row.is_comment() && numbers(row) > 0 && (row.cells.len() > 1) == wide;
    let data = rows.iter().position(is_data);
    let heads = |&row: &usize| !rows[row].is_comment() && (rows[row].cells.len() > 1) == wide;
    // Only the first of several full rows can be the header; the rest are jobs with bad numbers.
    let header = data.and_then(|data| data.checked_sub(1)).filter(heads).map(|last| {
        let full =
            |row: &usize| wide && heads(row) && rows[*row].cells.len() == rows[last].cells.len();
        (0..last).rev().take_while(full).last().unwrap_or(last)
    });
    match (naming.in_order(), data, header) {
        (Some(_), _, Some(row)) => Ok(Start { sample, row, shape: Shape::Headed }),
        (Some(_), Some(row), None) => Ok(Start { sample, row, shape: Shape::Bare }),
        (Some(_), None, None) => Err(InputError::new("there is no row of numbers in the file")),
        (None, Some(row), None) => Err(ask_for_columns(&rows[row], "there is no header")
            .showing(Preview::of(None, &rows[row..]))),
        (None, ..) => {
            let row = header.or(rows.iter().position(|row| !row.is_comment())).unwrap_or(0);
            let error = naming.check_against(&rows[row]).err().unwrap_or_else(|| {
                ask_for_columns(&rows[row], "no column is known to hold the processing times")
            });
            // Without a row of numbers, no naming would help.
            let preview = data.map(|_| Preview::of(Some(&rows[row]), &rows[row + 1..]));
            Err(preview.into_iter().fold(error, InputError::showing))
        }
    }
}

/// Notes the titles above the table, and returns the count of jobs if a line gives it.
fn read_preamble(
    rows: &[Row],
    notes: &mut Vec<String>,
) -> Result<Option<(usize, usize)>, InputError> {
    let mut count = None;
    for row in rows.iter().filter(|row| !row.is_comment()) {
        let digits = row.cells.len() == 1 && row.get(0).bytes().all(|byte| byte.is_ascii_digit());
        if !digits || count.is_some() {
            notes.push(format!(
                "line {} is above the table and is ignored: {}",
                row.line,
                quote(row.source.trim())
            ));
        } else if let Some(jobs) = row.get(0).parse().ok().filter(|&jobs| jobs <= MAX_JOBS) {
            count = Some((row.line, jobs));
        } else {
            let message = format!("{} jobs are more than {MAX_JOBS}, the limit", quote(row.get(0)));
            return Err(InputError::at(row.line, message));
        }
    }
    Ok(count)
}

/// In `# p w` the mark either heads a column of row numbers or makes the header a comment.
fn drop_comment_mark(header: &mut Row, rows: &[Row], naming: &Naming) {
    let lists = header.texts().filter(|text| naming.field(text).is_some_and(Field::is_list));
    let full = header.cells.len() - lists.count();
    if header.get(0) == "#" && rows.iter().any(|row| row.cells.len() < full) {
        header.cells.remove(0);
    }
}

/// Removes the empty columns to the left of the table.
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

fn transpose<'a>(rows: &[Row<'a>], naming: &Naming) -> Result<Vec<Row<'a>>, InputError> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    if rows.len() > SAMPLE {
        let problem = "this looks like a table on its side, but it has too many rows for one";
        return Err(ask_for_columns(&rows[0], problem));
    } else if width > MAX_JOBS + 2 {
        return Err(Invalid::TooManyJobs.into());
    }
    let mut turned = Vec::new();
    for column in 0..width {
        let cell = |row: &Row<'a>| {
            row.cells.get(column).cloned().unwrap_or(Cell { line: row.line, ..Cell::default() })
        };
        let cells: Vec<_> = rows.iter().map(cell).collect();
        if cells.iter().any(|cell| !cell.text.is_empty()) {
            turned.push(Row { line: rows[0].line, source: "", cells });
        }
    }
    // The corner holds a symbol such as `j` or `i` as often as a name.
    if let Some(corner) = turned.first_mut().map(|header| &mut header.cells[0])
        && corner.text.len() == 1
        && naming.field(&corner.text).is_none()
    {
        corner.text = "".into();
    }
    Ok(turned)
}
