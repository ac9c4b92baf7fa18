//! The ladder: the bounds of every run and of its stages, from the highest to the lowest.

use ratatui::layout::Rect;

use super::Outcome;
use super::rungs::{self, Rung, Side, Source};
use crate::session::{Command, gap};
use crate::tui::keys::{self, Action};
use crate::tui::paint::{Cut, Painter};
use crate::tui::scene::Scene;
use crate::tui::table::{moved, scroll_bar, window};
use crate::tui::text::{self, NONE, clip, cost, percent};

/// The columns before a name.
const INDENT: u16 = 8;
/// What is left of a name before its qualifier is cut too.
const SHORTEST_NAME: u16 = 7;

fn cursor(scene: &Scene, rungs: &[Rung]) -> usize {
    let own = || {
        rungs
            .iter()
            .rposition(|rung| rung.run == scene.snapshot.current && rung.source == Source::Run)
    };
    scene.settings.rung.or_else(own).unwrap_or(0).min(rungs.len() - 1)
}

pub fn act(scene: &mut Scene, action: &Action) -> Outcome {
    let rungs = rungs::all(&scene.snapshot);
    let cursor = cursor(scene, &rungs);
    match *action {
        Action::Down(by) => scene.settings.rung = Some(moved(cursor, by, rungs.len())),
        Action::Enter if rungs[cursor].run == scene.snapshot.current => {
            return Err(keys::advice(
                "this is the current run; {down} and {up} select another, {method} starts one",
            ));
        }
        Action::Enter => return Ok(vec![Command::Switch(rungs[cursor].run)]),
        _ => {}
    }
    Ok(Vec::new())
}

/// The width at which nothing is cut.
pub fn width(scene: &Scene) -> u16 {
    let size =
        |rung: &Rung| text::width(&rung.label()) + text::width(&cost(scene.instance(), rung.value));
    rungs::all(&scene.snapshot).iter().map(size).max().unwrap_or(0).max(18) + 14
}

pub fn height(scene: &Scene) -> u16 {
    text::cells(rungs::all(&scene.snapshot).len()) + 3
}

/// The rungs for a pane of this many rows. The current run's own and the best on each side always
/// stay; stages give way first, and then what is farthest from the gap.
fn fitting(mut rungs: Vec<Rung>, current: usize, rows: usize) -> Vec<Rung> {
    while rungs.len() >= rows {
        let uppers = rungs.partition_point(|rung| rung.side == Side::Upper);
        let distance = |at: usize| if at < uppers { uppers - 1 - at } else { at - uppers };
        let is_own = |rung: &Rung| rung.run == current && rung.source == Source::Run;
        let spare = rungs.iter().enumerate().filter(|(at, r)| distance(*at) > 0 && !is_own(r));
        let worth_least = spare.max_by_key(|(at, rung)| {
            let is_stage = rung.source == Source::Stage;
            (is_stage && rung.run != current, rung.source != Source::Outside, distance(*at))
        });
        let Some((at, _)) = worth_least else { break };
        rungs.remove(at);
    }
    rungs
}

pub fn draw(painter: &mut Painter, frame: Rect, scene: &Scene, has_keys: bool) {
    let theme = painter.theme;
    let mut rungs = rungs::all(&scene.snapshot);
    let (total, cursor) =
        (rungs.len(), scene.settings.rung.filter(|_| has_keys).map(|_| cursor(scene, &rungs)));
    if cursor.is_none() {
        rungs = fitting(rungs, scene.snapshot.current, frame.height.saturating_sub(2).into());
    }
    let some = format!("Ladder: {} of {total}", rungs.len());
    let mut area = painter.pane(frame, if rungs.len() < total { &some } else { "Ladder" });
    // The gap has a row of its own, between the two sides.
    let uppers = rungs.partition_point(|rung| rung.side == Side::Upper);
    let selected = cursor.map(|cursor| cursor + usize::from(cursor >= uppers));
    let visible = window(rungs.len() + 1, selected.unwrap_or(uppers), area.height.into());
    scroll_bar(painter, area, &visible, rungs.len() + 1);
    for row in visible.clone() {
        let line = area.cut_top(1);
        if row == uppers {
            draw_gap(painter, line, scene);
            continue;
        }
        let index = row - usize::from(row > uppers);
        let first =
            row == visible.start || index == 0 || rungs[index - 1].side != rungs[index].side;
        draw_rung(painter, line, scene, &rungs[index], first);
        if selected == Some(row) {
            painter.shade(line, theme.selected);
        }
    }
    if has_keys && scene.snapshot.runs.len() > 1 {
        painter.caption(
            frame,
            &keys::caption(&[("{down}/{up}", "select"), ("{enter}", "return")], &theme),
        );
    }
}

fn draw_rung(painter: &mut Painter, mut line: Rect, scene: &Scene, rung: &Rung, first: bool) {
    let theme = painter.theme;
    let (side, style) = match rung.side {
        Side::Upper => ("upper", theme.upper),
        Side::Lower => ("lower", theme.lower),
        Side::Neither => (if rung.value.is_some() { "other" } else { "" }, theme.muted),
    };
    let (mark, name_style) = match (rung.source != Source::Run, rung.run == scene.snapshot.current)
    {
        (true, _) => ("·", theme.muted),
        (false, true) => ("▸", theme.strong),
        (false, false) => (" ", theme.text),
    };
    let value = cost(scene.instance(), rung.value);
    painter.put_right(line.cut_right(text::width(&value) + 1), 0, &value, style);
    painter.put(line, 0, 0, if first { side } else { "" }, style);
    let room = line.width.saturating_sub(INDENT + text::width(&rung.qualifier));
    let name = clip(&rung.name, room.max(SHORTEST_NAME));
    painter.put(line, INDENT - 2, 0, &format!("{mark} {name}{}", rung.qualifier), name_style);
}

fn draw_gap(painter: &mut Painter, line: Rect, scene: &Scene) {
    let (theme, own) = (painter.theme, &scene.snapshot.run().mark.bounds);
    let (lower, upper) = rungs::best(&scene.snapshot);
    let (text, style) = match gap(lower, upper) {
        Some(0.0) if !rungs::is_reproduced(&scene.snapshot, lower) => {
            ("0, as recorded".into(), theme.alarm)
        }
        Some(0.0) if rungs::is_only_claimed(&scene.snapshot, lower) => {
            ("0, as claimed".into(), theme.alarm)
        }
        Some(0.0) => ("0: the bounds meet".into(), theme.good),
        Some(gap) => (percent(gap), if gap < 0.0 { theme.alarm } else { theme.strong }),
        None => (NONE.into(), theme.muted),
    };
    painter.put(line, 0, 0, &"┄".repeat(line.width.into()), theme.faint);
    let name = if (lower, upper) == (own.lower, own.upper()) { "gap " } else { "best gap " };
    painter.put(line, 0, 0, name, theme.text);
    painter.put_right(line, 0, &format!(" {text}"), style);
}
