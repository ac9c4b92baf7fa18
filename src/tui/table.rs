//! Lists of any length. Only the visible rows are ever made.
//!
//! The window follows from the cursor alone, so a list keeps no scroll position of its own.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::keys::Action;
use super::paint::{Cut, Painter};
use super::text::{cells, clip, width};

pub const GUTTER: u16 = 3;
pub const SPACING: u16 = 2;
/// The most that a column of text takes, unless it is the last.
const WIDEST_TEXT: u16 = 40;
/// The least that the first column is cut to, if all numbers then fit.
const NARROWEST_TEXT: u16 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

pub struct Row {
    /// One character before the cells.
    pub mark: &'static str,
    pub cells: Vec<String>,
    pub style: Style,
}

impl Row {
    pub fn new(cells: Vec<String>) -> Row {
        Row { mark: "", cells, style: Style::new() }
    }

    pub fn marked_if(self, condition: bool, mark: &'static str, style: Style) -> Row {
        if condition { Row { mark, style, ..self } } else { self }
    }
}

pub struct Table<'a> {
    /// Without any title, there is no row of headings.
    pub columns: &'a [(&'a str, Align)],
    pub len: usize,
    /// The row that is kept in view.
    pub cursor: usize,
    /// Whether that row is shown as selected.
    pub selected: bool,
}

/// The `room` items of `len` that have `cursor` nearest their middle.
pub fn window(len: usize, cursor: usize, room: usize) -> Range<usize> {
    let start = cursor.saturating_sub(room / 2).min(len.saturating_sub(room));
    start..len.min(start + room)
}

/// A cursor moved by `by` in a list of `len`.
pub fn moved(cursor: usize, by: isize, len: usize) -> usize {
    cursor.saturating_add_signed(by).min(len.saturating_sub(1))
}

impl Table<'_> {
    /// Draws into the inside of a pane, whose free right column gets the scroll bar.
    pub fn draw(&self, painter: &mut Painter, area: Rect, row: impl Fn(usize) -> Row) {
        self.draw_moved_by(Action::Down, painter, area, row);
    }

    /// A click on a row takes the action that moves the cursor there.
    pub fn draw_moved_by(
        &self,
        moves: fn(isize) -> Action,
        painter: &mut Painter,
        mut area: Rect,
        row: impl Fn(usize) -> Row,
    ) {
        let theme = painter.theme;
        let headings = area.cut_top(self.columns.iter().any(|c| !c.0.is_empty()).into());
        let visible = window(self.len, self.cursor, area.height.into());
        let mut rows: Vec<_> = visible.clone().map(row).collect();
        for (column, _) in self.columns.iter().enumerate().filter(|(_, c)| c.1 == Align::Right) {
            align_points(&mut rows, column);
        }
        let widths = self.widths(&rows, area.width);
        self.draw_cells(painter, headings, &widths, self.columns.iter().map(|c| c.0), theme.muted);
        scroll_bar(painter, area, &visible, self.len);
        for (index, row) in visible.zip(&rows) {
            let line = area.cut_top(1);
            painter.put(line, 1, 0, row.mark, row.style);
            self.draw_cells(painter, line, &widths, row.cells.iter().map(|c| &**c), row.style);
            if self.selected {
                painter.targets.push((line, moves(index as isize - self.cursor as isize)));
            }
            if self.selected && index == self.cursor {
                painter.put(line, 0, 0, "▸", theme.selected);
                painter.shade(line, theme.selected);
            }
        }
    }

    /// Text gives way first. A number is never cut: its column is left out instead.
    fn widths(&self, rows: &[Row], room: u16) -> Vec<u16> {
        let last = self.columns.len().saturating_sub(1);
        let natural = |(index, (title, align)): (usize, &(&str, Align))| {
            let cells = rows.iter().filter_map(|row| row.cells.get(index)).map(|c| width(c));
            let widest = cells.fold(width(title), u16::max);
            let is_only_text = self.columns.iter().skip(1).all(|c| c.1 == Align::Right);
            let most =
                if index == last || is_only_text { room } else { WIDEST_TEXT.min(room * 3 / 5) };
            if *align == Align::Left { widest.min(most) } else { widest }
        };
        let mut widths: Vec<_> = self.columns.iter().enumerate().map(natural).collect();
        let numbers = self.columns.iter().rposition(|column| column.1 == Align::Right).unwrap_or(0);
        let needed: u16 = widths
            .iter()
            .take(numbers + 1)
            .fold(0, |sum, width| sum.saturating_add(width + SPACING));
        let excess = needed.saturating_sub((room + SPACING).saturating_sub(GUTTER));
        if let (Some((_, Align::Left)), Some(first)) = (self.columns.first(), widths.first_mut())
            && numbers > 0
            && first.saturating_sub(excess) >= NARROWEST_TEXT
        {
            *first -= excess;
        }
        widths
    }

    fn draw_cells<'c>(
        &self,
        painter: &mut Painter,
        mut line: Rect,
        widths: &[u16],
        texts: impl Iterator<Item = &'c str>,
        style: Style,
    ) {
        line.cut_left(GUTTER);
        for ((text, &width), (_, align)) in texts.zip(widths).zip(self.columns) {
            let cell = line.cut_left(width);
            match align {
                Align::Left => drop(painter.put(cell, 0, 0, &clip(text, width), style)),
                Align::Right if cell.width == width => painter.put_right(cell, 0, text, style),
                Align::Right => drop(painter.put(cell, 0, 0, "…", painter.theme.faint)),
            }
            line.cut_left(SPACING);
        }
    }
}

/// Pads the numbers of a column so that their decimal points are in line.
fn align_points(rows: &mut [Row], column: usize) {
    let tail = |text: &str| text.trim_start_matches(|c: char| !matches!(c, '.' | '%')).len();
    let longest = rows.iter().filter_map(|row| row.cells.get(column)).map(|cell| tail(cell)).max();
    for cell in rows.iter_mut().filter_map(|row| row.cells.get_mut(column)) {
        *cell += &" ".repeat(longest.unwrap_or(0) - tail(cell));
    }
}

pub fn scroll_bar(painter: &mut Painter, area: Rect, visible: &Range<usize>, len: usize) {
    if visible.len() >= len || area.is_empty() {
        return;
    }
    let (track, rows) = (Rect { x: area.right(), width: 1, ..area }, usize::from(area.height));
    let size = (rows * visible.len() / len).max(1);
    let top = (rows - size) * visible.start / (len - visible.len());
    for y in top..top + size {
        painter.put(track, 0, cells(y), "┃", painter.theme.faint);
    }
}
