//! How well the cells of some jobs suit the fields that a reading gives them.

use crate::formats::table::cells::is_value;
use crate::formats::table::field::Field;
use crate::formats::table::ids::is_none;
use crate::formats::table::split::Row;

#[derive(Clone, Copy, Debug, Default)]
pub struct Fit {
    /// The jobs that have a length, and those that have a word in its place.
    pub lengths: usize,
    words: usize,
    /// The numbers of the jobs that are wholly in order.
    pub numbers: usize,
    /// Their cells, but for lists, which may be cut in any way.
    pub cells: usize,
    /// The jobs that are not: without a length or an id, with a word for a number, or with too many cells.
    pub misfits: usize,
}

impl Fit {
    pub fn of<'r>(rows: impl IntoIterator<Item = &'r Row<'r>>, fields: &[Option<Field>]) -> Fit {
        let length = fields.iter().position(|&field| field == Some(Field::LENGTH)).unwrap_or(0);
        let spills = fields.last().copied().flatten().is_some_and(Field::is_list);
        let id = fields.iter().position(|&field| field == Some(Field::Job));
        let mut fit = Fit::default();
        for row in rows {
            let has_length = is_value(row.get(length));
            if row.is_comment() && !has_length {
                continue;
            }
            let filled = number_cells(row, fields).filter(|text| !is_none(text));
            let numbers = filled.map(|text| is_value(text).then_some(1)).sum::<Option<usize>>();
            fit.lengths += usize::from(has_length);
            fit.words += usize::from(!has_length && !is_none(row.get(length)));
            let has_id = id.is_none_or(|id| !row.get(id).is_empty());
            match numbers
                .filter(|_| has_length && has_id && (spills || row.cells.len() <= fields.len()))
            {
                Some(numbers) => {
                    let is_counted = |(text, field): &(&str, &Option<Field>)| {
                        !text.is_empty() && !field.is_some_and(Field::is_list)
                    };
                    fit.numbers += numbers;
                    fit.cells += row.texts().zip(fields).filter(is_counted).count();
                }
                None => fit.misfits += 1,
            }
        }
        fit
    }

    /// Whether the column of lengths looks like one.
    pub fn is_likely(self) -> bool {
        self.lengths > 0 && self.lengths >= self.words
    }
}

/// The cells of a row whose fields are numbers.
pub fn number_cells<'r>(row: &'r Row, fields: &[Option<Field>]) -> impl Iterator<Item = &'r str> {
    let is_number = |field: &Option<Field>| matches!(field, Some(Field::Number(_)));
    (0..).zip(fields).filter(move |(_, field)| is_number(field)).map(|(column, _)| row.get(column))
}
