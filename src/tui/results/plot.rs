//! A plot of the results on the screen.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::ResultsScreen;
use crate::experiment::report::{self, Column, PlotKind};
use crate::tui::keys::{self, Action};
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::plot::{Extent, Plot, x_axis};
use crate::tui::text::{cells, width};
use crate::tui::theme::Theme;

/// They tell the series apart where there are no colours.
const MARKS: [&str; 12] = ["o", "x", "+", "#", "%", "@", "a", "b", "c", "d", "e", "f"];

fn style_of(theme: &Theme, series: usize) -> Style {
    let styles = [theme.lower, theme.upper, theme.good, theme.note, theme.key, theme.text];
    styles[series % styles.len()]
}

impl ResultsScreen {
    pub(super) fn draw_plot(&self, painter: &mut Painter, area: Rect, plot: &report::Plot) {
        let theme = painter.theme;
        let mut inside = painter.pane(area, &format!("{}{}", plot.title, self.filter_words()));
        let hints: &[_] = match plot.kind {
            PlotKind::Profile => &[("{measure}", "measure")],
            PlotKind::GapOverTime => &[],
            PlotKind::Versus => &[
                ("{down}/{up}", "point"),
                ("{left}/{right}", "baseline"),
                ("{measure}", "measure"),
            ],
        };
        painter.caption(area, &keys::caption(hints, &theme));
        let lines = self.lines_under(plot, &theme, inside.width);
        let below = inside.cut_bottom(cells(lines.len()).min(inside.height / 3));
        painter.lines(below, &lines);
        painter.put_right(inside.cut_bottom(1), 0, &format!("{} →", plot.x.title), theme.muted);
        painter.put(inside.cut_top(1), 0, 0, &format!("↑ {}", plot.y.title), theme.muted);

        let unit = Extent::up_to(1.0);
        let canvas = Plot::new(painter, inside, unit, unit, &plot.y.ticks);
        if canvas.area.is_empty() {
            return;
        }
        x_axis(painter, canvas.below(), unit, &plot.x.ticks);
        if plot.kind == PlotKind::Versus {
            return self.draw_points(painter, &canvas);
        }
        for (number, series) in plot.series.iter().enumerate() {
            for ends in series.points.windows(2) {
                canvas.line(painter, [ends[0], ends[1]], 1, style_of(&theme, number));
            }
        }
        // Each line has its marks at other places, so that one does not hide under another.
        for (number, series) in plot.series.iter().enumerate() {
            for third in 0..3 {
                let x =
                    (f64::from(third) + (number + 1) as f64 / (plot.series.len() + 1) as f64) / 3.0;
                let y =
                    series.points.iter().rfind(|point| point.0 <= x).map_or(0.0, |point| point.1);
                painter.put(
                    canvas.area,
                    canvas.column(x),
                    canvas.row(y),
                    MARKS[number],
                    style_of(&theme, number),
                );
            }
        }
    }

    fn draw_points(&self, painter: &mut Painter, canvas: &Plot) {
        let theme = painter.theme;
        canvas.line(painter, [(0.0, 0.0), (1.0, 1.0)], 2, theme.faint);
        let points = self.points();
        let selected = points.iter().enumerate().nth(self.item);
        for (place, &(series, (x, y), _)) in points.iter().enumerate().chain(selected) {
            let (column, row) = (canvas.column(x), canvas.row(y));
            let style = style_of(&theme, series);
            painter.put(
                canvas.area,
                column,
                row,
                MARKS[series],
                if place == self.item { style.reversed() } else { style },
            );
            let cell = Rect::new(canvas.area.x + column, canvas.area.y + row, 1, 1);
            painter.targets.push((cell, Action::Down(place as isize - self.item as isize)));
        }
    }

    /// The selected point, the key to the marks, and how to read the plot.
    fn lines_under(&self, plot: &report::Plot, theme: &Theme, room: u16) -> Vec<Line<'static>> {
        let mut lines = Vec::new();
        if let Some(&(_, _, runs)) = self.points().get(self.item) {
            let [base, own] = runs.map(|run| {
                let run = self.results.run(run);
                format!(
                    "{} {} s, gap {}",
                    run.label(),
                    Column::Seconds.cell(run),
                    Column::Gap.cell(run)
                )
            });
            let name = self.results.run(runs[1]).name();
            lines.extend(
                [name, format!("{own}; {base}")]
                    .map(|text| Line::from(Span::styled(text, theme.strong))),
            );
        }
        let mut key = Line::default();
        for (number, series) in plot.series.iter().enumerate() {
            let entry = format!("{} {}   ", MARKS[number], series.name);
            if key.width() > 0 && cells(key.width()) + width(entry.trim_end()) > room {
                lines.push(std::mem::take(&mut key));
            }
            key.push_span(Span::styled(entry, style_of(theme, number)));
        }
        lines.push(key);
        let caveats = self.caveats.iter().map(|note| (note, theme.note));
        let remarks = caveats.chain(plot.legend.iter().map(|line| (line, theme.muted)));
        lines.extend(remarks.flat_map(|(text, style)| styled(text, room, style)));
        lines
    }
}
