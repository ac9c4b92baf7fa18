//! The table of runs, and the summary.

use ratatui::layout::Rect;

use super::{ResultsScreen, Source};
use crate::experiment::report::{Column, Results, RunView, Sheet};
use crate::experiment::{Key, Outcome};
use crate::model::printable;
use crate::tui::keys;
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::table::{Align, Row, Table};
use crate::tui::text::{cells, clip, count, width};

/// What other columns must leave to the verdict.
const VERDICT: usize = 20;
const DETAIL_ROWS: u16 = 6;
/// The widths are taken from about so many runs.
const MEASURED: usize = 5000;

pub(super) fn measured_columns(results: &Results) -> Vec<(Column, usize)> {
    let sample =
        || (0..results.len()).step_by(results.len() / MEASURED + 1).map(|place| results.run(place));
    let widest = |column: Column| {
        let cells = sample()
            .filter(|_| column != Column::Verdict)
            .map(|run| width(&column.cell(run)).into());
        cells.fold(column.title().len() + 1, usize::max)
    };
    Column::of(results).into_iter().map(|column| (column, widest(column))).collect()
}

impl ResultsScreen {
    pub(super) fn draw_runs(&self, painter: &mut Painter, mut area: Rect) {
        if area.height >= 3 * DETAIL_ROWS {
            self.draw_detail(
                painter,
                area.cut_bottom(DETAIL_ROWS),
                self.results.run(self.order[self.cursor]),
            );
        }
        let all = self.results.len();
        let title = match self.source {
            _ if !self.filter().is_empty() => {
                format!("{} of {}{}", self.order.len(), count(all, "run"), self.filter_words())
            }
            Source::Folder(_) => format!("{}, up to a second each", count(all, "instance")),
            Source::File(..) => {
                format!("{} on {}", count(all, "run"), count(self.results.instances(), "instance"))
            }
        };
        let inside = painter.pane(area, &title);
        if matches!(self.source, Source::File(..)) && !self.caveats.is_empty() {
            let note = format!("{} in the summary", count(self.caveats.len(), "note"));
            painter.caption(area, &[ratatui::text::Span::styled(note, painter.theme.note)]);
        }
        self.draw_rows(painter, inside);
    }

    fn draw_rows(&self, painter: &mut Painter, area: Rect) {
        let theme = painter.theme;
        let room = usize::from(area.width.saturating_sub(3));
        let width_of = |column: Column| {
            let widest =
                self.columns.iter().find(|other| other.0 == column).map_or(0, |other| other.1);
            match column {
                Column::File => widest.min(usize::from(area.width) / 3),
                Column::Method => widest.min(room / 5),
                Column::Verdict if self.results.methods.len() > 1 => room / 8,
                Column::Verdict => VERDICT.max(room / 4),
                _ => widest,
            }
        };
        let all: Vec<_> = self.columns.iter().map(|column| column.0).collect();
        let columns = Column::fitting(&all, room, self.sort, width_of);
        let arrow = |column| match (column == self.sort, self.descending) {
            (false, _) => "",
            (true, true) => "↓",
            (true, false) => "↑",
        };
        // Headings as wide as their columns keep those still while the table scrolls. They are
        // given as text, as the points of costs in different units have no reason to line up.
        let pad = |column: Column, text: String| {
            let room = cells(width_of(column));
            let blank = " ".repeat(room.saturating_sub(width(&text)).into());
            match column {
                Column::Verdict => text,
                Column::File if width(&text) > room => clip_middle(&without_names(&text), room),
                Column::File | Column::Method => clip_middle(&text, room),
                _ if column.is_text() => clip(&text, room) + &blank,
                _ => blank + &text,
            }
        };
        let titles: Vec<_> = columns.iter().map(|&c| pad(c, c.title() + arrow(c))).collect();
        let headings: Vec<_> = titles.iter().map(|title| (title.as_str(), Align::Left)).collect();
        let table = Table {
            columns: &headings,
            len: self.order.len(),
            cursor: self.cursor,
            selected: true,
        };
        table.draw(painter, area, |row| {
            let run = self.results.run(self.order[row]);
            let cell = |column: Column| match (column, run.outcome()) {
                (Column::Verdict, Outcome::Pending) if self.is_running() => "…".into(),
                _ => column.cell(run),
            };
            let (mark, style) = match run.outcome() {
                Outcome::Pending => ("", theme.muted),
                Outcome::Error | Outcome::Contradiction => ("!", theme.alarm),
                _ if run.row.has(Key::Record) => ("+", theme.good),
                Outcome::Solved => ("", theme.text),
                Outcome::Finished | Outcome::Limit => ("•", theme.changed),
            };
            Row { mark, cells: columns.iter().map(|&c| pad(c, cell(c))).collect(), style }
        });
    }

    /// All of the selected run, whatever the table has room for.
    fn draw_detail(&self, painter: &mut Painter, area: Rect, run: RunView) {
        let theme = painter.theme;
        let inside = painter.pane(area, &run.name());
        let lines = match run.outcome() {
            Outcome::Pending => styled(
                &keys::advice("It has no result yet; {enter} opens it all the same."),
                inside.width,
                theme.muted,
            ),
            Outcome::Error => styled(run.row.get(Key::Error), inside.width, theme.alarm),
            _ => {
                let is_fact = |column: &Column| {
                    !matches!(column, Column::File | Column::Method | Column::Verdict)
                };
                let fact = |column: Column| match column {
                    Column::Problem => column.cell(run),
                    _ => format!("{} {}", column.title(), column.cell(run)),
                };
                let facts: Vec<_> =
                    self.columns.iter().map(|column| column.0).filter(is_fact).map(fact).collect();
                let verdict = Column::Verdict.cell(run);
                let is_named =
                    verdict.starts_with(run.row.get(Key::Method)) && !run.row.has(Key::Options);
                let method = if self.results.methods.len() > 1 && !is_named {
                    format!("{}: ", run.label())
                } else {
                    String::new()
                };
                let mut lines = styled(&(method + &verdict), inside.width, theme.strong);
                lines.extend(styled(&facts.join(", "), inside.width, theme.text));
                lines.extend(styled(
                    &printable(&run.row.notes().join("; ")),
                    inside.width,
                    theme.muted,
                ));
                lines
            }
        };
        painter.lines(inside, &lines);
    }

    pub(super) fn draw_summary(&self, painter: &mut Painter, area: Rect, sheet: &Sheet) {
        let theme = painter.theme;
        let by =
            self.question.by.iter().map(|field| format!(", {}", field.name)).collect::<String>();
        let mut inside =
            painter.pane(area, &format!("By method{}{}", printable(&by), self.filter_words()));
        painter.caption(
            area,
            &keys::caption(&[("{group}", "group by a key"), ("{enter}", "its runs")], &theme),
        );
        let notes = self.caveats.iter().chain(&sheet.notes).map(|note| (note, theme.note));
        let remarks = notes.chain(sheet.legend.iter().map(|line| (line, theme.muted)));
        let lines: Vec<_> =
            remarks.flat_map(|(text, style)| styled(text, inside.width, style)).collect();
        let below = inside.cut_bottom(cells(lines.len()).min(inside.height / 2));
        painter.lines(below, &lines);

        let titles = sheet.titles();
        let kept = sheet.fitting(usize::from(inside.width.saturating_sub(3)));
        let align = |is_text| if is_text { Align::Left } else { Align::Right };
        let headings: Vec<_> =
            kept.iter().map(|&column| (titles[column].0, align(titles[column].1))).collect();
        let table =
            Table { columns: &headings, len: sheet.len(), cursor: self.item, selected: true };
        table.draw(painter, inside, |place| {
            let line = sheet.line(place);
            Row::new(kept.iter().map(|&column| line[column].clone()).collect())
        });
    }
}

/// `potts_jobs=100_seed=3.csv` as `potts_100_3.csv`.
fn without_names(file: &str) -> String {
    let parts = file.split_inclusive(['_', '/']);
    parts.map(|part| part.split_once('=').map_or(part, |cut| cut.1)).collect()
}

/// Fills `room` exactly. Generated names, and methods with options, differ at their ends.
fn clip_middle(text: &str, room: u16) -> String {
    let mut clipped = text.to_string();
    if width(text) > room {
        clipped = clip(text, room / 3 + 1);
        let fits = |tail: &&str| width(&clipped) + width(tail) <= room;
        clipped += text.char_indices().map(|(at, _)| &text[at..]).find(fits).unwrap_or_default();
    }
    let blank = " ".repeat(room.saturating_sub(width(&clipped)).into());
    clipped + &blank
}
