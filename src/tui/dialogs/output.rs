//! What the user's solver has printed: its log, its standard error, and the line of this step.

use std::cell::Cell;

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::tui::keys::Action;
use crate::tui::paint::Painter;
use crate::tui::query::Query;
use crate::tui::table::scroll_bar;
use crate::tui::text::cells;

const WIDTH: u16 = 130;

pub struct Output {
    lines: Vec<String>,
    /// How many rows are below the last that is shown. Drawing keeps it within the text.
    below: Cell<usize>,
    /// The line that a search has found, until the user scrolls.
    found: Option<usize>,
}

impl Output {
    pub fn new(lines: Vec<String>) -> Output {
        Output { lines, below: Cell::new(0), found: None }
    }

    pub fn find(&mut self, query: &Query) -> bool {
        let from = self.found.unwrap_or(self.lines.len().saturating_sub(1));
        self.found = query.find(self.lines.len(), from, |index| self.lines[index].clone());
        self.found.is_some()
    }

    pub fn act(&mut self, action: &Action) {
        if let Action::Down(by) = *action {
            self.below.set(self.below.get().saturating_add_signed(by.saturating_neg()));
            self.found = None;
        }
    }

    pub fn draw(&self, painter: &mut Painter, screen: Rect) {
        let (theme, room) = (painter.theme, WIDTH.min(screen.width).saturating_sub(6).max(1));
        let (mut rows, mut found) = (Vec::new(), None);
        for (index, line) in self.lines.iter().enumerate() {
            let mut style = if line.starts_with("──") { theme.title } else { theme.text };
            if self.found == Some(index) {
                found = Some(rows.len());
                style = theme.selected;
            }
            let parts = textwrap::wrap(line, usize::from(room));
            rows.extend(parts.into_iter().map(|part| Line::styled(part.into_owned(), style)));
        }
        let area = painter.dialog(
            screen,
            WIDTH,
            cells(rows.len()).saturating_add(2),
            "What the solver has printed",
        );
        let height = usize::from(area.height);
        let last_top = rows.len().saturating_sub(height);
        let top = found.map_or(last_top.saturating_sub(self.below.get()), |row| {
            row.saturating_sub(height / 2).min(last_top)
        });
        self.below.set(last_top - top);
        scroll_bar(painter, area, &(top..top + height), rows.len());
        painter.lines(area, &rows[top..]);
    }
}
