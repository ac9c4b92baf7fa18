//! This step in words, and the user's note on it.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::{Outcome, View};
use crate::formats::examples;
use crate::model::printable;
use crate::session::{Command, Snapshot, gap};
use crate::tui::keys;
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::scene::Scene;
use crate::tui::text::{NONE, cells, cost, grouped, percent};

/// The rows kept for the words, so that the panes round them seldom move.
const USUAL_ROWS: u16 = 4;

/// Every note of the session in reading order, each with its run and step.
fn notes(snapshot: &Snapshot) -> impl DoubleEndedIterator<Item = ((usize, u64), &str)> {
    let runs = snapshot.runs.iter().enumerate();
    runs.flat_map(|(index, run)| {
        run.notes.iter().map(move |note| ((index, note.step), &*note.text))
    })
}

fn here(snapshot: &Snapshot) -> (usize, u64) {
    (snapshot.current, snapshot.run().mark.position)
}

pub fn shows_note(scene: &Scene) -> bool {
    scene.view == View::Overview && has_note(&scene.snapshot)
}

fn has_note(snapshot: &Snapshot) -> bool {
    notes(snapshot).any(|note| note.0 == here(snapshot))
}

/// The commands that lead to the next note, or the previous one.
pub fn to_note(scene: &Scene, direction: isize) -> Outcome {
    let here = here(&scene.snapshot);
    let mut places = notes(&scene.snapshot).map(|note| note.0);
    let (found, side) = match direction {
        1.. => (places.find(|&place| place > here), "after"),
        _ => (places.rfind(|&place| place < here), "before"),
    };
    let (run, step) = found.ok_or(format!(
        "there is no note {side} this step; {} writes one here",
        keys::key("note")
    ))?;
    Ok(vec![Command::Switch(run), Command::Goto(step)])
}

/// Takes rows from the bottom of `area`. The note gets all that it needs; the step's words give
/// way so that `reserve` rows are left.
pub fn draw(painter: &mut Painter, area: &mut Rect, scene: &Scene, figures: &str, reserve: u16) {
    let (theme, snapshot) = (painter.theme, &scene.snapshot);
    let room = area.width.saturating_sub(4);
    let note = notes(snapshot).zip(1..).find(|(note, _)| note.0 == here(snapshot));
    if let Some(((_, text), number)) = note {
        let lines = styled(&keys::in_note(text), room, theme.note);
        let frame = area.cut_bottom((cells(lines.len()) + 2).min(area.height.saturating_sub(3)));
        let title = format!("Note {number} of {}", notes(snapshot).count());
        let inside = painter.frame(frame, &title, theme.note, theme.note.bold());
        painter.lines(inside, &lines);
        let hints = [("{previous-note}", "previous"), ("{next-note}", "next note")];
        painter.caption(frame, &keys::caption(&hints, &theme));
    }
    let explanation = &snapshot.frame.explanation;
    let mut lines = styled(&explanation.headline, room, theme.strong);
    lines.extend(styled(&explanation.detail, room, theme.text));
    let most = area.height.saturating_sub(reserve).max(3);
    lines.extend(styled(remark(snapshot), room, theme.note));
    let figures = styled(figures, room, theme.muted);
    if cells(lines.len() + figures.len()) + 2 <= most {
        lines.extend(figures);
    }
    let wanted = cells(lines.len()).max(if note.is_some() { 1 } else { USUAL_ROWS }) + 2;
    let inside = painter.pane(area.cut_bottom(wanted.min(most)), &title(snapshot));
    painter.lines(inside, &lines);
}

/// What there is to say of a built-in example at the start of its first run, unless a note does.
fn remark(snapshot: &Snapshot) -> &'static str {
    let is_built_in = snapshot.watched.is_none() && snapshot.file.is_none();
    let is_fresh = here(snapshot) == (0, 0) && snapshot.runs.len() == 1 && !has_note(snapshot);
    let remark = examples::remark(snapshot.instance.name());
    remark.filter(|_| is_built_in && is_fresh).unwrap_or_default()
}

fn title(snapshot: &Snapshot) -> String {
    match snapshot.run().mark.position {
        0 => "At the start".into(),
        step => format!("Step {}", grouped(step)),
    }
}

/// The bounds and the headline in two rows, under another view.
pub fn draw_headline(painter: &mut Painter, area: Rect, scene: &Scene) {
    let (theme, snapshot) = (painter.theme, &scene.snapshot);
    let bounds = &snapshot.run().mark.bounds;
    let (lower, upper) = (bounds.lower, bounds.upper());
    let mut spans = vec![
        Span::styled(format!("lower {}  ", cost(scene.instance(), lower)), theme.lower),
        Span::styled(format!("upper {}  ", cost(scene.instance(), upper)), theme.upper),
        Span::styled(format!("gap {}", gap(lower, upper).map_or(NONE.into(), percent)), theme.text),
    ];
    if has_note(snapshot) {
        spans.push(Span::styled(keys::advice("  ◆ a note here: {overview} shows it"), theme.note));
    }
    painter.put(area, 2, 0, &printable(&snapshot.frame.explanation.headline), theme.strong);
    painter.spans(area, 2, 1, &spans);
}
