//! Several tables in one file, each under its header or under the count of its jobs.

use super::Terms;
use super::headed::is_header;
use super::labels::Labels;
use crate::formats::error::{InputError, Question};
use crate::formats::table::cells::is_value;
use crate::formats::table::field::Field;
use crate::formats::table::split::{Row, Separator};

/// Places among the rows of the file.
#[derive(Clone, Copy)]
pub struct Section {
    /// Its first title, or else its start.
    pub top: usize,
    /// Its header, or else its first job.
    pub start: usize,
    pub end: usize,
}

/// `rows` begin with a header.
pub fn under_headers(rows: &[Row], separator: Separator, terms: &Terms) -> Vec<Section> {
    let mut sections = Vec::new();
    let mut current = Section { top: 0, start: 0, end: rows.len() };
    let mut fields = terms.naming.fields_of(&rows[0]);
    for (place, row) in rows.iter().enumerate().skip(1) {
        let length = length_column(&fields);
        if is_value(row.get(length)) || terms.skip.contains(row.line) {
            continue;
        }
        let is_same = row.texts().eq(rows[current.start].texts());
        if !is_same && !is_header(row, terms.naming) {
            continue;
        }
        // Between spaces, a title such as `Week 12` has a number where the lengths are.
        let full = fields.iter().filter(|field| !field.is_some_and(Field::is_list)).count();
        let is_title = |&above: &usize| {
            let cells = rows[above].cells.len();
            let is_short = cells == 1 || !matches!(separator, Separator::Mark(_));
            !is_value(rows[above].get(length)) || is_short && cells < full
        };
        let first = (current.start + 1..place).rev().take_while(is_title).last().unwrap_or(place);
        let top = (first..=place).find(|&top| follows_gap(rows, top));
        if (is_same || top.is_some()) && place + 1 < rows.len() {
            let top = top.unwrap_or(first);
            sections.push(Section { end: top, ..current });
            current = Section { top, start: place, end: rows.len() };
            fields = terms.naming.fields_of(row);
        }
    }
    sections.push(current);
    sections
}

/// `rows` follow a line that gives `count`. They are one table unless all the counts are right.
pub fn under_counts(rows: &[Row], count: Option<usize>) -> Vec<Section> {
    let whole = Section { top: 0, start: 0, end: rows.len() };
    let split = || {
        let mut sections = vec![Section { end: count?, ..whole }];
        let width = rows.first()?.cells.len();
        while let Some(top) = sections.last().map(|last| last.end).filter(|&end| end != rows.len())
        {
            let line = rows.get(top).filter(|row| row.cells.len() < width)?;
            let jobs = line.get(0).parse::<usize>().ok().filter(|&jobs| jobs > 0)?;
            sections.push(Section { top, start: top + 1, end: (top + 1).checked_add(jobs)? });
        }
        Some(sections)
    };
    split().unwrap_or_else(|| vec![whole])
}

fn length_column(fields: &[Option<Field>]) -> usize {
    fields.iter().position(|&field| field == Some(Field::LENGTH)).unwrap_or(0)
}

fn follows_gap(rows: &[Row], place: usize) -> bool {
    rows[place].line > rows[place - 1].line + 1
}

/// Refuses to take the first table unasked if it may be half of one, or only a table of settings.
pub fn check_first(rows: &[Row], sections: &[Section], terms: &Terms) -> Result<(), InputError> {
    let known = |section: &Section| Labels::of(rows[section.start].texts(), terms.naming).known;
    let is_joined =
        |section: &&Section| section.top == section.start && !follows_gap(rows, section.top);
    let repeats = sections[1..].iter().filter(is_joined).map(|section| rows[section.start].line);
    let repeats: crate::formats::LineSet = repeats.collect();
    if !repeats.is_empty() {
        let problem = format!("the header stands again on {}", repeats.words());
        let advice =
            format!("Give --skip {} for one table, or --pick K for the K-th", repeats.flag());
        return Err(InputError::new(problem).advising(&advice).asking(Question::Lines(repeats)));
    }
    let first = known(&sections[0]);
    let Some(fuller) = sections.iter().position(|section| known(section) > first) else {
        return Ok(());
    };
    let line = rows[sections[fuller].start].line;
    let problem = format!("the file holds {} tables with different columns", sections.len());
    let advice =
        format!("Give --pick 1 for the first, or --pick {} for the one on line {line}", fuller + 1);
    Err(InputError::new(problem).advising(&advice).asking(Question::Pick))
}
