//! The row at the bottom: a message, or the keys that are most likely to be wanted.

use ratatui::layout::Rect;

use crate::model::printable;
use crate::session::{Activity, Snapshot};
use crate::tui::app::{App, Message, Tone};
use crate::tui::keys::{self, Action, Scope};
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::text::{cells, width};
use crate::tui::views::{self, View};

/// Keys, and a word for what they do.
type Hint = (String, &'static str);

/// A message that does not fit into `line` goes into a box in `above`.
pub fn draw(painter: &mut Painter, above: Rect, line: Rect, app: &App) {
    match &app.message {
        _ if app.is_opening() => drop(painter.put(line, 1, 0, "opening…", painter.theme.strong)),
        Some(Message { text, tone: Tone::Hint | Tone::Notice })
            if !text.contains('\n') && width(text) < line.width =>
        {
            painter.put(line, 1, 0, &printable(text), painter.theme.strong);
        }
        message => {
            draw_hints(painter, line, app);
            // A note is at the bottom, and is there to be read.
            let on_top = app.dialog.is_none() && app.scene.as_ref().is_some_and(views::shows_note);
            message.iter().for_each(|message| message_box(painter, above, message, on_top));
        }
    }
}

fn draw_hints(painter: &mut Painter, mut line: Rect, app: &App) {
    let theme = painter.theme;
    let help = line.cut_right(width(&keys::key("help")) + 6);
    let spans = keys::hint_spans(hints(app).into_iter(), line.width.saturating_sub(3), &theme);
    painter.spans(line, 1, 0, &spans);
    painter.spans(help, 0, 0, &keys::caption(&[("{help}", "help")], &theme));
    painter.targets.push((help, Action::Help));
}

/// The most important first, as the last may not fit.
fn hints(app: &App) -> Vec<Hint> {
    let scope = app.scope();
    let mut hints = match (scope, &app.scene) {
        (Scope::In(_) | Scope::Picture(_), Some(scene)) => view_hints(scope, &scene.snapshot),
        _ => keys::hints(scope).collect(),
    };
    let escape = match (scope, &app.scene, &app.folder) {
        (Scope::Files, Some(_), _) | (Scope::Files, _, Some(_)) => "close",
        (Scope::Folder, _, Some(folder)) if folder.closes => "close",
        (Scope::In(_) | Scope::Picture(_), Some(scene), _)
            if !scene.snapshot.parents.is_empty() =>
        {
            "leave block"
        }
        (Scope::In(_) | Scope::Picture(_), _, Some(_)) => "results",
        _ => return hints,
    };
    insert_early(&mut hints, [(keys::key("escape"), escape)]);
    hints
}

fn view_hints(scope: Scope, snapshot: &Snapshot) -> Vec<Hint> {
    let mut hints: Vec<_> = keys::hints(Scope::Global).collect();
    // The overview's own keys are on its chart.
    if scope == Scope::In(View::TightSets) && snapshot.frame.shapes.critical_set.is_some() {
        insert_early(&mut hints, keys::hints(scope).take(1));
    } else if scope != Scope::In(View::Overview) {
        insert_early(&mut hints, keys::hints(scope));
    }
    for (_, word) in &mut hints {
        match *word {
            "unit" => *word = snapshot.run().method.unit,
            "play" if snapshot.activity != Activity::Idle => *word = "pause",
            _ => {}
        }
    }
    if snapshot.audit.is_some() {
        insert_early(
            &mut hints,
            [(keys::key("audit"), "first finding"), (keys::key("output"), "output")],
        );
    }
    if snapshot.breakpoints > 0 {
        hints.retain(|hint| hint.1 != "end");
        insert_early(&mut hints, [(keys::advice("{end}/{reverse}"), "next/last hit")]);
    }
    if !snapshot.run().notes.is_empty() {
        hints.insert(0, (keys::key("next-note"), "next note"));
    }
    hints
}

/// The first two hints, such as stepping on and back, keep their places.
fn insert_early(hints: &mut Vec<Hint>, more: impl IntoIterator<Item = Hint>) {
    let third = hints.len().min(2);
    hints.splice(third..third, more);
}

fn message_box(painter: &mut Painter, mut area: Rect, message: &Message, on_top: bool) {
    let theme = painter.theme;
    let (title, style) =
        if message.tone == Tone::Error { ("Error", theme.alarm) } else { ("Notice", theme.note) };
    let lines = styled(&message.text, area.width - 4, theme.text);
    let rows = cells(lines.len()) + 2;
    let area = if on_top { area.cut_top(rows) } else { area.cut_bottom(rows) };
    painter.clear(area);
    let inside = painter.frame(area, title, style, style.bold());
    painter.lines(inside, &lines);
    painter.caption(area, &keys::caption(&[("{escape}", "close")], &theme));
}
