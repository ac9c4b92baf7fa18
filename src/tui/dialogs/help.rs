//! The help: this view and its keys, the keys that work everywhere, and the commands.

use std::cell::Cell;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::Dialog;
use crate::session::COMMANDS;
use crate::tui::keys::{self, Action, Scope};
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::query::Query;
use crate::tui::table::scroll_bar;
use crate::tui::text::{cells, width, wrap};
use crate::tui::theme::Theme;

/// The width of a column of the help.
const COLUMN: u16 = 76;

pub struct Help {
    /// Where it was asked for.
    scope: Scope,
    /// The method's own names there, with their meanings.
    glossary: Vec<(String, &'static str)>,
    /// The dialog to return to.
    pub covered: Option<Box<Dialog>>,
    /// The first row that is shown. Drawing keeps it within the text.
    top: Cell<usize>,
    /// The line that a search has found, counted through both columns, until the user scrolls.
    found: Option<usize>,
    /// The width that the text was last wrapped to.
    room: Cell<u16>,
}

impl Help {
    pub fn new(
        scope: Scope,
        glossary: Vec<(String, &'static str)>,
        covered: Option<Dialog>,
    ) -> Help {
        let (covered, room) = (covered.map(Box::new), Cell::new(COLUMN));
        Help { scope, glossary, covered, top: Cell::new(0), found: None, room }
    }

    pub fn find(&mut self, query: &Query) -> bool {
        let theme = Theme::default();
        let lines = [self.keys(&theme, self.room.get()), commands(&theme)].concat();
        let from = self.found.unwrap_or(lines.len() - 1);
        self.found = query.find(lines.len(), from, |index| lines[index].to_string());
        self.found.is_some()
    }

    pub fn act(&mut self, action: &Action) {
        if let Action::Down(by) = *action {
            self.top.set(self.top.get().saturating_add_signed(by));
            self.found = None;
        }
    }

    pub fn draw(&self, painter: &mut Painter, screen: Rect) {
        let theme = painter.theme;
        self.room.set(COLUMN.min(screen.width - 4));
        let mut columns = vec![self.keys(&theme, self.room.get()), commands(&theme)];
        if let Some(line) = self.found.and_then(|index| columns.iter_mut().flatten().nth(index)) {
            line.spans.iter_mut().for_each(|span| span.style = theme.selected);
        }
        let mut found = self.found;
        if screen.width < 2 * COLUMN + 4 {
            columns = vec![columns.concat()];
        } else {
            found = found.map(|index| index.checked_sub(columns[0].len()).unwrap_or(index));
        }
        let len = columns.iter().map(Vec::len).max().unwrap_or(0);
        let mut area =
            painter.dialog(screen, cells(columns.len()) * COLUMN + 6, cells(len) + 2, "Help");
        let rows = usize::from(area.height);
        let top = found.map_or(self.top.get(), |row| row.saturating_sub(rows / 2));
        let top = top.min(len.saturating_sub(rows));
        self.top.set(top);
        scroll_bar(painter, area, &(top..top + rows), len);
        for lines in &columns {
            let visible: Vec<_> = lines.iter().skip(top).take(rows).cloned().collect();
            painter.lines(area.cut_left(COLUMN + 2), &visible);
        }
    }

    fn keys(&self, theme: &Theme, room: u16) -> Vec<Line<'static>> {
        let rows = |scope| keys::of(scope).map(|b| row(theme, &b.label(true), 17, b.help()));
        let (title, about) = match self.scope {
            Scope::In(view) => (view.title(), view.about()),
            Scope::Picture(picture) => (picture.title(), picture.about()),
            Scope::Methods => (
                "Methods",
                "• marks a method that has a run, and × one that does not apply. A number can be typed into its option.",
            ),
            Scope::Files => (
                "Open",
                "A walk-through is a session with notes, and an example is an instance. For your own jobs, write a table with the columns job, p, w and predecessors, and open it. Whenever you save that file, the workbench follows.",
            ),
            Scope::Columns => (
                "Which column is which?",
                "Give each column its meaning. Only the processing time is required. The larger a weight, the more its job matters.",
            ),
            Scope::Rows => (
                "Rows and times",
                "Each line of the file is the header, a job, or left out. Dates need a time 0, and lengths beside them a unit. Enter reads the file again.",
            ),
            Scope::Folder => (
                "Results",
                "In a folder, each instance gets a second of the strongest method. • marks a run with a gap, + a new record, and ! an error or a contradiction. :export F writes the table or the plot.",
            ),
            Scope::Gap => (
                "Where the gap is",
                "The parts add up to the upper bound less this run's lower bound.",
            ),
            Scope::Global | Scope::Help => ("", ""),
        };
        let mut lines = Vec::new();
        if !title.is_empty() {
            lines.extend(styled(title, room, theme.title));
            lines.extend(styled(about, room, theme.text));
            lines.extend(rows(self.scope).chain([Line::default()]));
        }
        if !self.glossary.is_empty() {
            lines.extend(styled("This method's numbers", room, theme.title));
            let column = self.glossary.iter().map(|entry| width(&entry.0) + 2).max().unwrap_or(0);
            for (name, meaning) in &self.glossary {
                let parts = wrap(meaning, room.saturating_sub(column + 1));
                let names = [name.as_str()].into_iter().chain(std::iter::repeat(""));
                lines.extend(names.zip(parts).map(|(name, part)| row(theme, name, column, &part)));
            }
            lines.push(Line::default());
        }
        lines.extend(styled("Everywhere", room, theme.title));
        lines.extend(rows(Scope::Global).chain([Line::default()]));
        lines
    }
}

fn commands(theme: &Theme) -> Vec<Line<'static>> {
    let heading = styled("Commands (Tab completes, ↑ recalls)", COLUMN, theme.title);
    let rows =
        COMMANDS.iter().map(|c| row(theme, &format!(":{} {}", c.name, c.arguments), 26, c.help));
    heading.into_iter().chain(rows).collect()
}

fn row(theme: &Theme, name: &str, column: u16, help: &str) -> Line<'static> {
    let padding = " ".repeat(column.saturating_sub(width(name)).max(1).into());
    Line::from(vec![
        Span::styled(format!(" {name}{padding}"), theme.key),
        Span::raw(help.to_string()),
    ])
}
