//! What surrounds the tables and plots: the tally, the tabs and the warnings.

use ratatui::layout::{Margin, Rect};

use super::{Content, ResultsScreen, Source, TABS};
use crate::tui::keys::{self, Action};
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::text::{cells, clip, width};
use crate::tui::views::View;

impl ResultsScreen {
    pub fn draw(&self, painter: &mut Painter, mut area: Rect) {
        self.draw_tally(painter, area.cut_top(1));
        self.draw_tabs(painter, area.cut_top(1));
        if let Some(alarm) = self.alarms.first() {
            let style = painter.theme.alarm.reversed();
            let lines = styled(alarm, area.width.saturating_sub(2), style);
            let strip = area.cut_top(cells(lines.len()).min(2));
            painter.shade(strip, style);
            painter.lines(strip.inner(Margin::new(1, 0)), &lines);
        }
        match &self.content {
            _ if self.results.is_empty() => {
                painter.empty(area, "There are no rows yet.", "They show here as they are written.")
            }
            _ if self.order.is_empty() => {
                let why = format!("No run meets `{}`.", self.filter());
                painter.empty(
                    area,
                    &why,
                    &keys::advice("{filter} changes the filter; an empty one shows all runs."),
                );
            }
            Content::Runs => self.draw_runs(painter, area),
            Content::Summary(sheet, _) => self.draw_summary(painter, area, sheet),
            Content::Plot(Ok(plot)) => self.draw_plot(painter, area, plot),
            Content::Plot(Err(why)) => {
                let advice =
                    "`tightset triage` with several --method and --json writes results to compare.";
                painter.empty(
                    area,
                    &format!("No plot: {why}."),
                    if self.results.methods.len() < 2 { advice } else { "" },
                );
            }
        }
    }

    fn draw_tally(&self, painter: &mut Painter, bar: Rect) {
        let theme = painter.theme;
        painter.shade(bar, theme.bar);
        let done = self.tally.total();
        let total = self.results.len().max(self.results.planned);
        let (state, style) = match self.source {
            Source::File(..) if done < total => (format!("{done}/{total} written "), theme.changed),
            _ if self.is_running() => (format!("{done}/{total} running "), theme.changed),
            _ if done < total => (format!("{done}/{total} stopped "), theme.muted),
            _ if done == 0 => (String::new(), theme.muted),
            _ => ("done ".into(), theme.good),
        };
        let left = Rect { width: bar.width.saturating_sub(width(&state) + 1), ..bar };
        let x = painter.put(left, 1, 0, &clip(&self.name, bar.width / 3), theme.strong);
        painter.put(left, x + 2, 0, &self.tally.to_string(), theme.bar);
        painter.put_right(bar, 0, &state, style);
    }

    fn draw_tabs(&self, painter: &mut Painter, mut line: Rect) {
        let theme = painter.theme;
        for ((tab, title), view) in TABS.into_iter().zip(View::ALL) {
            let key = keys::key(view.name());
            let place = line.cut_left(width(&key) + width(title) + 3);
            let is_present = tab == self.tab;
            let x = painter.put(place, 1, 0, &key, theme.key);
            painter.put(place, x + 1, 0, title, theme.muted);
            if is_present {
                painter.shade(place, theme.tab);
            }
            painter.targets.push((place, Action::Show(view)));
        }
    }

    /// ", where jobs>100"
    pub(super) fn filter_words(&self) -> String {
        if self.filter().is_empty() { String::new() } else { format!(", where {}", self.filter()) }
    }
}
