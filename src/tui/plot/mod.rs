//! Drawing on scales: axes, lines of braille dots and pillars.

mod extent;
mod lens;

use ratatui::layout::Rect;
use ratatui::style::Style;

pub use extent::{Extent, Tick, label};
pub use lens::Lens;

use super::paint::{Cut, Painter};
use super::text::width;

/// An area with a scale on both axes.
pub struct Plot {
    pub area: Rect,
    pub x: Extent,
    pub y: Extent,
}

impl Plot {
    /// Draws the vertical axis at the left of `area`, and keeps two rows for [`x_axis`].
    pub fn new(
        painter: &mut Painter,
        mut area: Rect,
        x: Extent,
        y: Extent,
        ticks: &[Tick],
    ) -> Plot {
        let theme = painter.theme;
        area.cut_bottom(2);
        let labels = area.cut_left(ticks.iter().map(|tick| width(&tick.1)).max().unwrap_or(0));
        let axis = area.cut_left(1);
        let plot = Plot { area, x, y };
        for row in 0..axis.height {
            painter.put(axis, 0, row, "│", theme.faint);
        }
        painter.put(Rect { y: axis.bottom(), height: 1, ..axis }, 0, 0, "└", theme.faint);
        for (value, text) in ticks {
            let row = plot.row(*value);
            painter.put(labels, 0, row, &" ".repeat(labels.width.into()), theme.muted);
            painter.put_right(labels, row, text, theme.muted);
            painter.put(axis, 0, row, "┤", theme.faint);
        }
        plot
    }

    /// The two rows under the plot.
    pub fn below(&self) -> Rect {
        Rect {
            y: self.area.bottom(),
            height: if self.area.is_empty() { 0 } else { 2 },
            ..self.area
        }
    }

    pub fn column(&self, x: f64) -> u16 {
        (self.dot((x, self.y.low)).0.max(0.0) as u16 / 2).min(self.area.width.saturating_sub(1))
    }

    pub fn row(&self, y: f64) -> u16 {
        (self.dot((self.x.low, y)).1.max(0.0) as u16 / 4).min(self.area.height.saturating_sub(1))
    }

    fn dot(&self, (x, y): (f64, f64)) -> (f64, f64) {
        let (across, down) = (f64::from(self.area.width) * 2.0, f64::from(self.area.height) * 4.0);
        let share = (self.x.share(x), 1.0 - self.y.share(y));
        ((share.0 * (across - 1.0)).round(), (share.1 * (down - 1.0)).round())
    }

    /// A line from left to right, with a dot in every `spacing` columns of dots.
    pub fn line(&self, painter: &mut Painter, ends: [(f64, f64); 2], spacing: u32, style: Style) {
        let [from, to] = ends.map(|end| self.dot(end));
        let height = |x: f64| match to.0 - from.0 {
            0.0 => to.1,
            run => from.1 + (to.1 - from.1) * ((x - from.0) / run).clamp(0.0, 1.0),
        };
        let (last_x, last_y) = (i64::from(self.area.width) * 2, i64::from(self.area.height) * 4);
        for x in (from.0 as i64).max(0)..=(to.0 as i64).min(last_x - 1) {
            let entry = if x == from.0 as i64 { from.1 } else { height(x as f64 - 0.5) };
            let (a, b) = (entry.round() as i64, height(x as f64 + 0.499).round() as i64);
            for y in a.min(b).max(0)..=a.max(b).min(last_y - 1) {
                if (if a == b { x } else { x + y }) % i64::from(spacing) == 0 {
                    set_dot(painter, self.area, x as u16, y as u16, style);
                }
            }
        }
    }

    /// A blank place for `text` near a point, in one of the rows at `offsets` from it.
    pub fn room_for(
        &self,
        painter: &Painter,
        text: &str,
        at: (f64, f64),
        offsets: &[i16],
    ) -> Option<(u16, u16)> {
        let size = width(text);
        let rightmost = self.area.width.checked_sub(size)?;
        let ideal = self.column(at.0).saturating_sub(size / 2).min(rightmost);
        let is_free = |&(_, (x, y)): &(u16, (u16, u16))| {
            let cell = |x| painter.buffer.cell((self.area.x + x, self.area.y + y));
            let mut columns = x.saturating_sub(2)..(x + size + 2).min(self.area.width);
            y < self.area.height && columns.all(|x| cell(x).is_some_and(|c| c.symbol() == " "))
        };
        let rows = offsets.iter().filter_map(|&offset| self.row(at.1).checked_add_signed(offset));
        let places = rows.zip(0..).flat_map(|(y, rank)| {
            (0..=rightmost).map(move |x| (x.abs_diff(ideal) + 6 * rank, (x, y)))
        });
        places.filter(is_free).min().map(|(_, place)| place)
    }
}

/// Sets one of the 2 by 4 dots that each cell has.
pub fn set_dot(painter: &mut Painter, area: Rect, x: u16, y: u16, style: Style) {
    const BITS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
    let place = (area.x + x / 2, area.y + y / 4);
    let Some(cell) = painter.buffer.cell_mut(place) else { return };
    let old = cell.symbol().chars().next().map_or(0, u32::from);
    let old = if old >> 8 == 0x28 { old } else { 0x2800 };
    let dots = char::from_u32(old | BITS[usize::from(x % 2)][usize::from(y % 4)]);
    cell.set_char(dots.unwrap_or(' ')).set_style(style);
}

/// Fills a `share` of the column `x` of `area` from below, to the nearest eighth of a cell.
pub fn pillar(painter: &mut Painter, area: Rect, x: u16, share: f64, style: Style) {
    const EIGHTHS: [&str; 8] = ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
    let height = (share.clamp(0.0, 1.0) * 8.0 * f64::from(area.height)).round() as usize;
    for (y, below) in (0..area.height).rev().zip((0..height).step_by(8)) {
        painter.put(area, x, y, EIGHTHS[(height - below).min(8) - 1], style);
    }
}

/// Draws a horizontal axis into two rows.
pub fn x_axis(painter: &mut Painter, area: Rect, extent: Extent, ticks: &[Tick]) {
    let theme = painter.theme;
    painter.put(area, 0, 0, &"─".repeat(area.width.into()), theme.faint);
    let mut free = 0;
    for (value, text) in ticks {
        let dot = (extent.share(*value) * (f64::from(area.width) * 2.0 - 1.0)).round();
        let (column, size) = (dot as u16 / 2, width(text));
        let start = column.saturating_sub(size / 2).min(area.width.saturating_sub(size));
        if start >= free {
            painter.put(area, column, 0, "┬", theme.faint);
            free = painter.put(area, start, 1, text, theme.muted) + 2;
        }
    }
}
