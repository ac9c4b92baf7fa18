//! Readings with one job a row, under a header that names the lengths.

use std::cmp::Reverse;

use super::fit::{Fit, number_cells};
use super::labels::Labels;
use super::sample::Sample;
use super::{Terms, aligned};
use crate::formats::table::cells::is_value;
use crate::formats::table::field::Field;
use crate::formats::table::lines::Header;
use crate::formats::table::naming::Naming;
use crate::formats::table::split::{Row, Separator};

#[derive(Clone, Copy)]
pub struct Headed<'s> {
    pub sample: &'s Sample<'s>,
    /// The header's place in the sample.
    pub place: usize,
    pub labels: Labels,
    pub fit: Fit,
    /// Whether the lengths have a usual heading, and not only an everyday one.
    pub is_usual: bool,
}

impl Headed<'_> {
    pub fn header(&self) -> &Row<'_> {
        &self.sample.rows[self.place]
    }

    /// A comment is a header only if the rows suit it.
    pub fn is_remark(&self) -> bool {
        self.header().is_comment() && self.fit.misfits > 0
    }

    fn rank(&self) -> impl Ord + use<> {
        let header = self.header();
        let is_words = !header.texts().any(is_value);
        // Cut at its spaces, `job, p` still has its commas.
        let is_cut = !header.texts().any(|text| text.ends_with([',', ';', '|']));
        let form = (self.fit.is_likely(), is_cut, !header.is_comment(), is_words, self.is_usual);
        (form, self.labels.known, Reverse(self.fit.misfits), Reverse(header.line))
    }
}

/// The best of them. Of several tables, it is the first.
pub fn best<'s>(samples: &'s [Sample<'s>], terms: &Terms) -> Option<Headed<'s>> {
    let of_sample = |sample: &'s Sample<'s>| {
        (0..sample.rows.len()).filter_map(move |place| weigh(sample, place, terms))
    };
    let best = samples.iter().flat_map(of_sample).min_by_key(|headed| Reverse(headed.rank()))?;
    let heads_a_table =
        |other: &Headed| other.fit.is_likely() && is_header(other.header(), terms.naming);
    let earlier = (0..best.place).filter_map(|place| weigh(best.sample, place, terms));
    Some(earlier.into_iter().find(heads_a_table).unwrap_or(best))
}

/// Whether a row is plainly a header: it names the lengths and another field, and holds no number.
pub fn is_header(row: &Row, naming: &Naming) -> bool {
    !row.is_comment()
        && !row.texts().any(is_value)
        && row.texts().any(|text| naming.likely_field(text) == Some(Field::LENGTH))
        && Labels::of(row.texts(), naming).known > 1
}

fn weigh<'s>(sample: &'s Sample<'s>, place: usize, terms: &Terms) -> Option<Headed<'s>> {
    let naming = terms.naming;
    let row = &sample.rows[place];
    let is_given = terms.header == Some(Header::Line(row.line));
    // Of a table on its side, only so many cells are looked at.
    let mut headings = row.texts().take(1000);
    let length = headings.find(|text| naming.likely_field(text) == Some(Field::LENGTH))?;
    let labels = Labels::of(row.texts(), naming);
    let is_job = match naming.in_order() {
        Some(fields) => number_cells(row, fields).any(is_value),
        None => labels.known == 1 && row.texts().any(is_value) && !naming.renames(length),
    };
    let is_prose = row.is_comment() && labels.known * 2 + 1 < row.cells.len();
    if !is_given && (terms.header.is_some() || is_job || is_prose) {
        return None;
    }
    let below = sample.rows[place + 1..].iter().take_while(|row| !is_header(row, naming));
    let mut rows: Vec<_> = below.cloned().collect();
    let mut header = row.clone();
    aligned::arrange(&mut header, &mut rows, sample.separator, naming);
    let mut fields = naming.fields_of(&header);
    if terms.is_sheet {
        fields.resize(rows.iter().map(|row| row.cells.len()).fold(fields.len(), usize::max), None);
    }
    let fit = Fit::of(&rows, &fields);
    let is_usual = row.texts().any(|text| naming.field(text) == Some(Field::LENGTH));
    // Without lengths under it, a title that holds the word `time` must not pass for a header.
    let is_cut = matches!(sample.separator, Separator::Mark(_)) && row.cells.len() > 1;
    let speaks_for_itself =
        (is_cut || 2 * labels.known > row.cells.len()) && (is_usual || labels.known > 1);
    let headed = Headed { sample, place, labels, fit, is_usual };
    (is_given || fit.is_likely() || speaks_for_itself).then_some(headed)
}
