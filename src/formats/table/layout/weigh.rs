//! Choosing among the readings of a table: one is taken only if it clearly wins.
//!
//! `job,p,w` over the jobs A to P can be read upright, or on its side with the lengths in row P.
//! The first wins, as A to P count like ids and mostly name no field. Over the jobs `p` and `w`
//! both are as good, and the user is asked.

use super::fit::Fit;
use super::headed::{self, Headed};
use super::sample::Sample;
use super::sideways::{self, Sideways};
use super::unnamed::{self, Unnamed};
use super::{Layout, Sureness, Terms};
use crate::formats::error::{InputError, Question, quote};
use crate::formats::table::lines::Header;
use crate::formats::table::naming::ask_for_columns;
use crate::formats::table::preview::Preview;
use crate::formats::table::split::Row;

/// The reading that has won.
pub struct Start<'s> {
    pub sample: &'s Sample<'s>,
    /// The place of the table's first row in the sample.
    pub place: usize,
    pub layout: Layout,
    pub has_header: bool,
    pub sureness: Sureness,
}

impl<'s> From<Headed<'s>> for Start<'s> {
    fn from(Headed { sample, place, is_usual, .. }: Headed<'s>) -> Start<'s> {
        let sureness = if is_usual { Sureness::Named } else { Sureness::Guessed };
        Start { sample, place, layout: Layout::Rows, has_header: true, sureness }
    }
}

impl<'s> From<Sideways<'s>> for Start<'s> {
    fn from(Sideways { sample, place, is_usual, .. }: Sideways<'s>) -> Start<'s> {
        let sureness = if is_usual { Sureness::Named } else { Sureness::Guessed };
        Start { sample, place, layout: Layout::Columns, has_header: true, sureness }
    }
}

impl<'s> From<Unnamed<'s>> for Start<'s> {
    fn from(Unnamed { sample, place, has_header }: Unnamed<'s>) -> Start<'s> {
        Start { sample, place, layout: Layout::Rows, has_header, sureness: Sureness::Named }
    }
}

pub fn choose<'s>(samples: &'s [Sample<'s>], terms: &Terms) -> Result<Start<'s>, InputError> {
    let may_turn = terms.layout.is_none() && terms.header.is_none();
    if terms.layout == Some(Layout::Columns) {
        return turned(samples, terms);
    }
    let sideways = may_turn.then(|| sideways::best(samples, terms)).flatten();
    let headed = headed::best(samples, terms);
    if terms.naming.in_order().is_some() {
        return choose_in_order(samples, terms, headed, sideways);
    }
    match (headed, sideways) {
        (Some(headed), Some(sideways)) if headed.fit.is_likely() => contest(headed, sideways),
        (_, Some(sideways)) if is_credible(&sideways) => Ok(sideways.into()),
        (Some(headed), _) => Ok(headed.into()),
        (None, sideways) => Err(ask_for_names(samples, terms, sideways.is_some())),
    }
}

/// Whether the left edge names fields, and is not a list of jobs of which one is called `time`.
fn is_credible(sideways: &Sideways) -> bool {
    let labels = sideways.labels;
    sideways.counts_jobs || !labels.are_serial && !labels.are_strange
}

/// Both edges name the lengths. As tables are mostly upright, that needs less to win.
fn contest<'s>(headed: Headed<'s>, sideways: Sideways<'s>) -> Result<Start<'s>, InputError> {
    let is_flawed = sideways.fit.misfits > 0 && headed.fit.misfits == 0;
    let heads_jobs = headed.labels.are_serial && headed.labels.are_strange;
    if (heads_jobs || headed.is_remark()) && is_credible(&sideways) {
        Ok(sideways.into())
    } else if !heads_jobs && (is_flawed || !is_credible(&sideways)) {
        Ok(headed.into())
    } else {
        Err(ask_for_layout(&headed.sample.rows[headed.place..], true))
    }
}

/// With `--columns` in order, the names in the file matter only to tell the header from the jobs.
fn choose_in_order<'s>(
    samples: &'s [Sample<'s>],
    terms: &Terms,
    headed: Option<Headed<'s>>,
    sideways: Option<Sideways<'s>>,
) -> Result<Start<'s>, InputError> {
    let fields = terms.naming.in_order().unwrap_or_default();
    let unnamed = unnamed::best(samples, terms);
    // A job called `time` is no header, nor is any doubtful row under jobs.
    let is_among_jobs = |headed: &Headed| {
        let header = headed.header();
        let is_plain = headed::is_header(header, terms.naming);
        let rows = unnamed
            .iter()
            .flat_map(|unnamed| &unnamed.sample.rows)
            .filter(|row| !row.is_plain_comment());
        let mut rivals = rows.filter(|row| {
            row.line == header.line || row.line < header.line && !is_plain && row.cells.len() > 1
        });
        terms.header.is_none() && rivals.any(|row| Fit::of([row], fields).numbers > 0)
    };
    let named = headed
        .filter(|headed| headed.fit.is_likely() && !is_among_jobs(headed) && !headed.is_remark());
    let upright: Option<Start> = named.map(Start::from).or(unnamed.map(Start::from));
    let is_rival = |sideways: &Sideways| {
        let rows = sideways.sample.rows[sideways.place..].iter().filter(|row| !row.is_comment());
        sideways.labels.known > 1 && is_credible(sideways) && rows.count() <= fields.len()
    };
    match (upright, sideways.filter(is_rival)) {
        (Some(upright), Some(sideways)) => {
            let rows = &upright.sample.rows[upright.place..];
            let jobs = &rows[usize::from(upright.has_header)..];
            match named.map_or_else(|| Fit::of(jobs, fields), |named| named.fit).misfits {
                0 => Err(ask_for_layout(rows, upright.has_header)),
                _ => Ok(sideways.into()),
            }
        }
        (Some(upright), None) => Ok(upright),
        (None, _) => Err(no_table(terms)),
    }
}

/// The user has said that the table is on its side.
fn turned<'s>(samples: &'s [Sample<'s>], terms: &Terms) -> Result<Start<'s>, InputError> {
    let has_labels = terms.header != Some(Header::Absent);
    if let Some(sideways) = sideways::best(samples, terms).filter(|_| has_labels) {
        return Ok(sideways.into());
    }
    let naming = Default::default();
    let unnamed = unnamed::best(samples, &Terms { naming: &naming, header: None, ..*terms });
    let start = Start::from(unnamed.ok_or_else(|| no_table(terms))?);
    let is_word = |row: &Row| !crate::formats::table::cells::is_value(row.get(0));
    let has_header = has_labels && start.sample.rows[start.place..].iter().all(is_word);
    Ok(Start { layout: Layout::Columns, has_header, ..start })
}

fn no_table(terms: &Terms) -> InputError {
    match terms.header {
        Some(Header::Line(line)) => {
            InputError::new(format!("--header {line} names no row of the file"))
        }
        _ => InputError::new(
            "there is no table of jobs in the file, as no row has a number, and it is in no other \
             format that tightset reads",
        ),
    }
}

fn ask_for_layout(rows: &[Row], has_header: bool) -> InputError {
    let preview =
        Preview::upright(rows.first().filter(|_| has_header), &rows[usize::from(has_header)..]);
    let problem = "the first row and the first column both look like names of fields, so the jobs \
                   may be the rows or the columns";
    InputError::at(rows[0].line, problem)
        .advising("Give --layout rows, or --layout columns")
        .asking(Question::Layout)
        .showing(preview)
}

/// No reading names the lengths.
fn ask_for_names(samples: &[Sample], terms: &Terms, may_be_turned: bool) -> InputError {
    let Some(unnamed) = unnamed::best(samples, terms) else { return no_table(terms) };
    let first = &unnamed.sample.rows[unnamed.place];
    let jobs = unnamed.jobs();
    let widths = || jobs.iter().filter(|row| !row.is_comment()).map(|row| row.cells.len());
    let error = if unnamed.has_header {
        terms.naming.check_against(first).err().unwrap_or_else(|| {
            ask_for_columns(first, "no column is known to hold the processing times")
        })
    } else if widths().min() == widths().max() {
        ask_for_columns(first, "there is no header")
    } else {
        let problem = "there is no header and the rows differ in length, so this may be a format \
                       that tightset does not read";
        ask_for_columns(first, problem)
    };
    let is_long = widths().max().is_some_and(|width| width > 9) && jobs.len() < 6;
    let error = match may_be_turned || is_long {
        true => error.advising(&format!(
            "If {} begins a row of one field, give --layout columns",
            quote(jobs.first().unwrap_or(first).get(0))
        )),
        false => error,
    };
    error.showing(Preview::upright(unnamed.has_header.then_some(first), jobs))
}
