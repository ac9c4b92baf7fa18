//! The lines above a table: titles, the number of jobs, and what holds for all of them.

use crate::formats::error::{InputError, Question, quote};
use crate::formats::table::lines::{LineSet, Omission, Omitted};
use crate::formats::table::split::Row;
use crate::formats::table::{ONE_JOB_A_ROW, is_number};
use crate::formats::{Reading, machines};
use crate::model::MAX_JOBS;

/// The line that gives the number of jobs, and that number.
pub type Count = (usize, usize);

/// Takes what the lines say, and notes those that say nothing.
pub fn read(
    rows: &[Row],
    omitted: &mut Omitted,
    reading: &mut Reading,
) -> Result<Option<Count>, InputError> {
    let mut count = None;
    for row in rows {
        let why = if let Some(text) = machines::in_line(row.source) {
            let stated = machines::count(text).map_err(|why| InputError::at(row.line, why))?;
            reading.machines = Some(stated);
            Omission::Setting
        } else if row.source.trim() == ONE_JOB_A_ROW || reading.take_time_line(row.source) {
            Omission::Setting
        } else if row.is_plain_comment() {
            continue;
        } else if count.is_none() && is_count(row) {
            count = Some((row.line, job_count(row)?));
            Omission::Setting
        } else {
            let text = quote(row.source.trim());
            reading.note(format!("line {} is above the table and is ignored: {text}", row.line));
            Omission::Title
        };
        omitted.add(row, why);
    }
    Ok(count)
}

pub fn is_count(row: &Row) -> bool {
    row.cells.len() == 1 && row.get(0).bytes().all(|byte| byte.is_ascii_digit())
}

fn job_count(row: &Row) -> Result<usize, InputError> {
    row.get(0).parse().ok().filter(|&jobs| jobs <= MAX_JOBS).ok_or_else(|| {
        let message = format!("{} jobs are more than {MAX_JOBS}, the limit", quote(row.get(0)));
        InputError::at(row.line, message)
    })
}

/// Takes the first row of a table without a header away if it is no job but counts them: `50`, or
/// `50 3` over three columns. `full` is the number of cells of a whole job.
pub fn take_count(
    rows: &mut Vec<Row>,
    full: usize,
    omitted: &mut Omitted,
    reading: &mut Reading,
) -> Result<Option<Count>, InputError> {
    let options = reading.options;
    let [first, next, ..] = &rows[..] else { return Ok(None) };
    let line = first.line;
    if options.keep.contains(line) || options.skip.contains(line) {
        return Ok(None);
    }
    let stated = first.get(0).parse::<usize>().ok().filter(|_| first.texts().all(is_number));
    let is_short = first.cells.len() < full.min(next.cells.len());
    let ends_there = |jobs: usize| match rows.get(jobs.saturating_add(1)) {
        Some(after) => is_short && after.cells.len() == first.cells.len(),
        None => jobs + 1 == rows.len(),
    };
    let jobs = stated.filter(|&jobs| jobs > 0 && ends_there(jobs));
    let second = first.get(1).parse::<usize>().ok();
    let has_known_second =
        second == Some(next.cells.len()) || second.is_some() && second == options.machines;
    let is_single = rows.iter().all(|row| row.cells.len() == 1);
    if let Some(jobs) =
        jobs.filter(|_| is_single || is_short && first.cells.len() == 2 && has_known_second)
    {
        reading.note(count_note(line));
        omitted.add(&rows.remove(0), Omission::Setting);
        return Ok(Some((line, jobs)));
    }
    let source = quote(first.source.trim());
    let is_spaced = !first.source.contains([',', ';', '\t', '|']);
    let is_alone = || rows[1..].iter().all(|row| row.cells.len() >= full);
    if is_short && (jobs.is_some() || is_spaced && is_alone()) {
        let problem = format!("{source} is shorter than the rows below it, so it may be no job");
        let advice = format!(
            "Give --skip {line} to leave it out, with --machines M if it counts machines, or --keep {line}"
        );
        let question = Question::Lines(LineSet::from_iter([line]));
        return Err(InputError::at(line, problem).advising(&advice).asking(question));
    }
    // A data frame without names numbers its columns, after an empty corner if it has an index.
    let has_corner = first.get(0).is_empty();
    let mut numbers = first.texts().skip(has_corner.into()).zip(0..);
    let is_numbering =
        first.cells.len() > 1 && numbers.all(|(text, place)| text.parse() == Ok(place));
    if is_numbering && (has_corner || first.cells.len() > 2 && next.get(0) != "1") {
        let problem = format!("{source} may be the numbers of the columns, or a job");
        let advice = format!("Give --skip {line} for the first, or --keep {line} for the second");
        let question = Question::Lines(LineSet::from_iter([line]));
        return Err(InputError::at(line, problem).advising(&advice).asking(question));
    } else if jobs.is_some() && first.cells.len() == 2 || is_numbering {
        reading.note(format!(
            "line {line}, {source}, is read as a job; if it is none, give --skip {line}"
        ));
    }
    Ok(None)
}

/// Takes a count of the jobs away that stands between the header and rows of several cells.
pub fn take_late_count(
    rows: &mut Vec<Row>,
    omitted: &mut Omitted,
    reading: &mut Reading,
) -> Option<Count> {
    let (first, others) = rows.split_first()?;
    let count = (first.line, others.len());
    let is_right = is_count(first) && first.get(0).parse() == Ok(count.1) && count.1 > 0;
    if !is_right
        || others.iter().any(|row| row.cells.len() == 1)
        || reading.options.keep.contains(count.0)
    {
        return None;
    }
    reading.note(count_note(count.0));
    omitted.add(&rows.remove(0), Omission::Setting);
    Some(count)
}

fn count_note(line: usize) -> String {
    format!("line {line} is read as the number of jobs; if it is a job, give --keep {line}")
}
