//! The page of the columns: the top of the table, each column under its meaning.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::ColumnPicker;
use crate::formats::{Field, Preview};
use crate::model::{JobField, printable};
use crate::tui::paint::{Cut, Painter};
use crate::tui::text::{clip, width};

const WIDEST_CELL: u16 = 20;

impl ColumnPicker {
    /// The meanings that no other column has. A list may be spread over several.
    fn choices(&self) -> Vec<Option<Field>> {
        let is_free = |field: &Field| {
            self.fields[self.column] == Some(*field)
                || field.is_list()
                || !self.fields.contains(&Some(*field))
        };
        [None].into_iter().chain(Field::all().filter(is_free).map(Some)).collect()
    }

    pub(super) fn change_meaning(&mut self, by: isize) {
        self.fields[self.column] = super::cycled(&self.choices(), self.fields[self.column], by);
    }

    pub(super) fn draw_columns(&self, painter: &mut Painter, mut area: Rect) {
        let theme = painter.theme;
        let chosen = self.fields[self.column];
        let meaning = chosen.map_or("it is left out", Field::meaning);
        let meaning = format!("Column {}: {meaning}.", self.column + 1);
        painter.put(area.cut_bottom(1), 0, 0, &meaning, theme.strong);
        let choices = self.choices();
        let place = choices.iter().position(|&field| field == chosen).unwrap_or(0);
        let first = first_in_view(place, area.width, |choice| width(word(choices[choice])) + 2);
        let choices = choices[first..].iter().flat_map(|&field| {
            let style = if field == chosen { theme.selected } else { theme.muted };
            [Span::styled(word(field), style), Span::raw("  ")]
        });
        painter.spans(area.cut_bottom(1), 0, 0, &choices.collect::<Vec<_>>());
        area.cut_bottom(1);
        self.draw_table(painter, area);
    }

    /// Each column under its meaning. It scrolls sideways to keep the cursor in view.
    fn draw_table(&self, painter: &mut Painter, mut area: Rect) {
        let (theme, Preview { headings, rows, .. }) = (painter.theme, &*self.preview);
        let has_header = headings.iter().any(|heading| !heading.is_empty());
        let lines: Vec<_> = has_header
            .then_some(headings)
            .into_iter()
            .chain(rows)
            .take(area.height.into())
            .collect();
        let text = |line: &Vec<String>, column: usize| {
            clip(&printable(line.get(column).map_or("", |cell| cell)), WIDEST_CELL)
        };
        let name = |column: usize| word(self.fields[column]);
        let room = |column| {
            let widest = lines.iter().map(|line| width(&text(line, column))).max().unwrap_or(0);
            widest.max(width(name(column)).max(4) + 2) + 2
        };
        let first = first_in_view(self.column, area.width, room);
        for column in first..self.fields.len() {
            let strip = area.cut_left(room(column));
            let style = if self.fields[column].is_some() { theme.text } else { theme.muted };
            match column == self.column {
                true => painter.put(strip, 0, 0, &format!("[{}]", name(column)), theme.selected),
                false if self.fields[column].is_some() => {
                    painter.put(strip, 0, 0, name(column), theme.key)
                }
                false => painter.put(strip, 0, 0, name(column), theme.muted),
            };
            painter.put(
                strip,
                0,
                1,
                &"─".repeat(strip.width.saturating_sub(2).into()),
                theme.border,
            );
            for (y, line) in (2..).zip(&lines) {
                let style = if has_header && y == 2 { style.bold() } else { style };
                painter.put(strip, 0, y, &text(line, column), style);
            }
        }
    }
}

/// A meaning in one word, for those who do not know the field's letters.
fn word(field: Option<Field>) -> &'static str {
    match field {
        None => "skip",
        Some(Field::LENGTH) => "time",
        Some(Field::WEIGHT) => "weight",
        Some(Field::RELEASE) => "release",
        Some(Field::DUE) => "due",
        Some(Field::Number(JobField::Earliness)) => "earliness",
        Some(Field::DEADLINE) => "deadline",
        Some(Field::DELIVERY) => "delivery",
        Some(other) => other.name(),
    }
}

/// The first of the items that fit into `room` up to the one at `cursor`.
fn first_in_view(cursor: usize, room: u16, width: impl Fn(usize) -> u16) -> usize {
    let mut used = 0u16;
    let fits = |&item: &usize| {
        used = used.saturating_add(width(item));
        used <= room
    };
    (0..=cursor).rev().take_while(fits).last().unwrap_or(cursor)
}
