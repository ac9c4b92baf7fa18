//! What surrounds the views: the header, the tabs, warnings, messages and the footer.

mod footer;
mod header;

use ratatui::layout::{Margin, Position, Rect};

use super::app::App;
use super::keys;
use super::paint::{Cut, Painter, styled};
use super::scene::Scene;
use super::text::cells;
use super::views;
use crate::session::Provenance;

const SMALLEST: (u16, u16) = (40, 12);
/// No more than this is drawn on, which keeps all sums of rows and columns far inside `u16`.
const LARGEST: Rect = Rect::new(0, 0, 2000, 1000);

/// Draws the whole screen, and returns where the text cursor is, if anywhere.
pub fn draw(painter: &mut Painter, app: &App) -> Option<Position> {
    let mut area = painter.buffer.area.intersection(LARGEST);
    painter.clear(area);
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        let advice =
            format!("It needs {} by {}; {} quits.", SMALLEST.0, SMALLEST.1, keys::key("quit"));
        painter.empty(area, "The terminal is too small.", &advice);
        return None;
    }
    let footer = area.cut_bottom(1);
    painter.shade(footer, painter.theme.bar);
    match (app.shown_folder(), &app.scene) {
        (Some(folder), _) => folder.draw(painter, area),
        (None, Some(scene)) => {
            header::draw(painter, area.cut_top(1), &scene.snapshot, app.ascii);
            header::draw_tabs(painter, area.cut_top(1), scene.view);
            warning(painter, &mut area, scene);
            views::draw(painter, area, scene);
        }
        (None, None) => header::draw_welcome(painter, area.cut_top(1)),
    }
    if let Some(dialog) = &app.dialog {
        dialog.draw(painter, area);
    }
    if let Some(prompt) = &app.prompt {
        return Some(prompt.draw(painter, area, footer));
    }
    footer::draw(painter, area, footer, app);
    None
}

/// Takes rows from the top of `area` for a breakpoint, or if what is shown is not to be taken at
/// face value.
fn warning(painter: &mut Painter, area: &mut Rect, scene: &Scene) {
    let theme = painter.theme;
    let (text, style) =
        match (views::contradiction(&scene.snapshot), scene.snapshot.run().provenance) {
            (Some(text), _) => (text, theme.alarm.reversed()),
            (_, Provenance::Diverged) => (
                "Shown as recorded: this release steps differently. :restart runs it again.".into(),
                theme.alarm,
            ),
            (_, Provenance::Archived) => (
                keys::advice(
                    "Shown as recorded by another release; {step} starts a new run beside it.",
                ),
                theme.note,
            ),
            (_, Provenance::Recorded) => {
                ("Shown as recorded, while the run is replayed.".into(), theme.note)
            }
            _ if let Some(hit) = &scene.snapshot.hit => {
                (format!("Stopped at the breakpoint {hit}."), theme.changed)
            }
            _ if scene.shows_own_order() => (
                keys::advice(
                    "The schedule shown is your own order, until the run moves; {undo} undoes it.",
                ),
                theme.note,
            ),
            (_, Provenance::Computed) => return,
        };
    let lines = styled(&text, area.width - 2, style);
    let strip = area.cut_top(cells(lines.len()).min(3));
    painter.shade(strip, style);
    painter.lines(strip.inner(Margin::new(1, 0)), &lines);
}
