//! The steps of the current run, with the notes on them.

use std::borrow::Cow;

use ratatui::layout::Rect;

use crate::model::{Value, printable};
use crate::session::{Command, Note, Point};
use crate::tui::keys::{self, Action};
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::query::Query;
use crate::tui::scene::Scene;
use crate::tui::table::{Align, GUTTER, Row, SPACING, Table, moved, window};
use crate::tui::text::{cells, cost, grouped, width};

enum Entry<'a> {
    Step(Cow<'a, Point>),
    Note(&'a Note),
}

impl Entry<'_> {
    fn step(&self) -> u64 {
        match self {
            Entry::Step(point) => point.step,
            Entry::Note(note) => note.step,
        }
    }

    fn text(&self) -> String {
        match self {
            Entry::Step(point) => point.headline.clone(),
            Entry::Note(note) => keys::in_note(&note.text),
        }
    }
}

/// The rows, and the selected one. A history has a bounded length, and so have they.
fn entries(scene: &Scene) -> (Vec<Entry<'_>>, usize) {
    let (run, mark) = (scene.snapshot.run(), &scene.snapshot.run().mark);
    let mut entries: Vec<_> = run.history.iter().map(|p| Entry::Step(Cow::Borrowed(p))).collect();
    if let Err(place) = entries.binary_search_by_key(&mark.position, Entry::step) {
        let headline = scene.snapshot.frame.explanation.headline.clone();
        let (lower, upper) = (mark.bounds.lower, mark.bounds.upper());
        let point = Point { step: mark.position, seconds: mark.seconds, lower, upper, headline };
        entries.insert(place, Entry::Step(Cow::Owned(point)));
    }
    entries.extend(run.notes.iter().map(Entry::Note));
    entries.sort_by_key(Entry::step);
    let here = entries.partition_point(|entry| entry.step() < mark.position);
    let cursor = scene.settings.log.unwrap_or(here).min(entries.len() - 1);
    (entries, cursor)
}

pub fn act(scene: &mut Scene, action: &Action) -> Option<Command> {
    let (entries, cursor) = entries(scene);
    match *action {
        Action::Down(by) => scene.settings.log = Some(moved(cursor, by, entries.len())),
        Action::Enter => return Some(Command::Goto(entries[cursor].step())),
        _ => {}
    }
    None
}

pub fn find(scene: &mut Scene, query: &Query) -> bool {
    let (entries, cursor) = entries(scene);
    let found = query.find(entries.len(), cursor, |index| entries[index].text());
    scene.settings.log = found.or(scene.settings.log);
    found.is_some()
}

/// The step above a row.
fn previous<'a>(entries: &'a [Entry], index: usize) -> Option<&'a Point> {
    entries[..index].iter().rev().find_map(|entry| match entry {
        Entry::Step(point) => Some(&**point),
        _ => None,
    })
}

/// How many steps the change in a row covers.
fn steps_since(entries: &[Entry], index: usize) -> u64 {
    previous(entries, index).map_or(0, |above| entries[index].step() - above.step)
}

/// "+77" for the lower bound, "−12" for the upper, both, or nothing.
fn change(scene: &Scene, before: &Point, after: &Point) -> String {
    let units = scene.instance().units();
    let signed = |old: Option<Value>, new: Option<Value>| {
        let (old, new) = old.zip(new).filter(|(old, new)| old != new)?;
        let size = new.max(old) - new.min(old);
        let size = match units.cost_f64(size) {
            tiny @ ..0.005 => format!("{tiny:.0e}"),
            large @ 1000.0.. => format!("{large:.0}"),
            _ => units.cost_brief(size),
        };
        Some(format!("{}{size}", if new > old { "+" } else { "−" }))
    };
    let both = [signed(before.lower, after.lower), signed(before.upper, after.upper)];
    Vec::from_iter(both.into_iter().flatten()).join(" ")
}

/// Shortens a line that does not fit: by the first words that it shares with the one above, and
/// then by words without a number, until its last number shows.
fn leading_with_news(line: &str, above: &str, room: u16) -> String {
    let mut words: Vec<_> = line.split(' ').map(Some).collect();
    let joined = |words: &[Option<&str>]| {
        let runs = words.chunk_by(|a, b| a.is_none() && b.is_none());
        let text = Vec::from_iter(runs.map(|run| run[0].unwrap_or("…"))).join(" ");
        text.replace("… ", "…")
    };
    let shared = line.split(' ').zip(above.split(' ')).take_while(|(a, b)| a == b).count();
    for place in 0..shared.min(words.len() - 1) {
        if width(&joined(&words)) > room {
            words[place] = None;
        }
    }
    let has_digit =
        |word: &Option<&str>| word.is_some_and(|w| w == "→" || w.contains(char::is_numeric));
    let last = words.iter().rposition(has_digit).unwrap_or(0);
    // What is cut off after the last number leaves a sign of its own.
    let sign = u16::from(last + 1 < words.len());
    for place in 0..last {
        if width(&joined(&words[..=last])) + sign > room && !has_digit(&words[place]) {
            words[place] = None;
        }
    }
    joined(&words)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Brief,
    Plain,
    WithBounds,
}

/// The numbers of a row: its step, perhaps both bounds, and its change.
fn numbers(scene: &Scene, entries: &[Entry], index: usize, form: Form) -> Vec<String> {
    let bounds = form == Form::WithBounds;
    let Entry::Step(point) = &entries[index] else {
        return vec![String::new(); if bounds { 4 } else { 2 }];
    };
    let mut cells = vec![grouped(point.step)];
    if bounds {
        cells.extend([point.lower, point.upper].map(|bound| cost(scene.instance(), bound)));
    }
    let before = previous(entries, index);
    let change = before.map(|before| change(scene, before, point)).unwrap_or_default();
    cells.push(match steps_since(entries, index) {
        steps @ 2.. if form != Form::Brief && !change.is_empty() => {
            format!("{change} in {}", grouped(steps))
        }
        _ => change,
    });
    cells
}

/// The columns before the words, for the rows in view.
fn numbers_width(scene: &Scene, entries: &[Entry], cursor: usize, area: Rect, form: Form) -> u16 {
    let titles: &[_] = match form {
        Form::Brief => &["", ""],
        Form::Plain => &["step", "change"],
        Form::WithBounds => &["step", "lower", "upper", "change"],
    };
    let mut widths: Vec<_> = titles.iter().map(|title| width(title)).collect();
    for index in window(entries.len(), cursor, area.height.into()) {
        let cells = numbers(scene, entries, index, form);
        widths.iter_mut().zip(cells).for_each(|(most, cell)| *most = width(&cell).max(*most));
    }
    GUTTER + widths.iter().filter(|&&width| width > 0).map(|width| width + SPACING).sum::<u16>()
}

fn draw_table(
    painter: &mut Painter,
    area: Rect,
    scene: &Scene,
    (entries, cursor): (&[Entry], usize),
    is_brief: bool,
) {
    let theme = painter.theme;
    let position = scene.snapshot.run().mark.position;
    let room = |form| area.width.saturating_sub(numbers_width(scene, entries, cursor, area, form));
    // The bounds themselves are shown only where the words keep enough room.
    let form = match room(Form::WithBounds) {
        _ if is_brief => Form::Brief,
        38.. => Form::WithBounds,
        _ => Form::Plain,
    };
    let room = room(form);
    let titles: &[_] =
        if form == Form::WithBounds { &["step", "lower", "upper"] } else { &["step"] };
    let columns = titles.iter().map(|&title| (title, Align::Right));
    let columns = columns.chain([("change", Align::Left), ("what happened", Align::Left)]);
    let columns: Vec<_> = columns.map(|c| (if is_brief { "" } else { c.0 }, c.1)).collect();
    let table = Table { columns: &columns, len: entries.len(), cursor, selected: !is_brief };
    table.draw(painter, area, |index| {
        let mut cells = numbers(scene, entries, index, form);
        match &entries[index] {
            Entry::Step(point) => {
                let above = previous(entries, index).map_or("", |above| &above.headline);
                cells.push(printable(&leading_with_news(&point.headline, above, room)));
                Row::new(cells).marked_if(point.step > position, "·", theme.muted).marked_if(
                    point.step == position,
                    "●",
                    theme.strong,
                )
            }
            note @ Entry::Note(_) => {
                cells.push(printable(&note.text()));
                Row { mark: "◆", cells, style: theme.note }
            }
        }
    });
}

pub fn draw(painter: &mut Painter, area: Rect, scene: &Scene) {
    let mut area = painter.pane(area, &format!("Steps of {}", scene.snapshot.run().label));
    let (entries, cursor) = entries(scene);
    let selected = &entries[cursor];
    // The line under every view has the words of the position.
    if selected.step() != scene.snapshot.run().mark.position || matches!(selected, Entry::Note(_)) {
        let lines = styled(&selected.text(), area.width, painter.theme.strong);
        painter.lines(area.cut_bottom(cells(lines.len()).min(area.height / 3)), &lines);
    }
    draw_table(painter, area, scene, (&entries, cursor), false);
}

/// Only the steps with their changes and headlines, for a narrow pane.
pub fn draw_brief(painter: &mut Painter, area: Rect, scene: &Scene) {
    let (entries, cursor) = entries(scene);
    let mut shown = window(entries.len(), cursor, area.height.into());
    let is_sampled = shown.any(|index| steps_since(&entries, index) > 1);
    let title = if is_sampled { "Log: a sample, with changes between rows" } else { "Log" };
    let area = painter.pane(area, title);
    draw_table(painter, area, scene, (&entries, cursor), true);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shared_words_give_way_only_as_far_as_needed() {
        let line = |room| leading_with_news("The bound is 12.", "The bound is 7.", room);
        assert_eq!([line(16), line(13), line(2)], ["The bound is 12.", "…bound is 12.", "…12."]);
        let line = leading_with_news("The order by C costs 1530.", "Start.", 15);
        assert_eq!(line, "…C costs 1530.");
        let line = leading_with_news("Job 5 gets its costs in 282 pivots.", "Job 4 gets", 14);
        assert_eq!(line, "…5 …in 282 pivots.");
    }
}
