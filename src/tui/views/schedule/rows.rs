//! The lower part of the Schedule view: a row for each job, and the selected one's times in words.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::gantt::{Timing, gantt, late_by, real, relaxed, schedule};
use super::{critical, network, pieces, spread};
use crate::methods::words::number;
use crate::model::JobId;
use crate::tui::paint::{Cut, Painter};
use crate::tui::plot::Extent;
use crate::tui::scene::Scene;
use crate::tui::table::{scroll_bar, window};
use crate::tui::text::{clip, width};

/// The columns that the ids need at the left of `area`.
pub fn label_width(scene: &Scene, area: Rect) -> u16 {
    let order = &gantt(scene).order;
    let near = window(order.jobs.len(), scene.cursor(order), area.height.into());
    let widest = near.map(|place| width(&scene.instance().label(order.jobs[place]))).max();
    widest.unwrap_or(0).min((area.width / 4).max(14)) + 2
}

pub fn draw(painter: &mut Painter, labels: Rect, mut area: Rect, scene: &Scene, shown: Extent) {
    let (theme, order) = (painter.theme, &gantt(scene).order);
    let cursor = scene.cursor(order);
    let visible = window(order.jobs.len(), cursor, area.height.into());
    scroll_bar(painter, area, &visible, order.jobs.len());
    for (place, y) in visible.zip(0..) {
        let job = order.jobs[place];
        let (style, solid) = match place == cursor {
            true => (theme.selected, theme.strong),
            false if late_by(scene, job).is_some() => (scene.job_style(job, &theme), theme.alarm),
            false => (scene.job_style(job, &theme), theme.upper),
        };
        let mark = if scene.is_changed(job) { "*" } else { "" };
        let label = clip(&scene.instance().label(job), labels.width.saturating_sub(2)) + mark;
        painter.put(labels, 0, y, &label, style);
        draw_row(painter, area.cut_top(1), scene, job, shown, solid);
    }
}

/// What is drawn later lies on top.
fn draw_row(
    painter: &mut Painter,
    row: Rect,
    scene: &Scene,
    job: JobId,
    shown: Extent,
    solid: Style,
) {
    let theme = painter.theme;
    spread::draw_job(painter, row, scene, job, shown);
    network::draw_job(painter, row, scene, job, shown);
    draw_bar(painter, row, relaxed(scene, job), shown, "░", theme.lower);
    draw_bar(painter, row, critical::earliest(scene, job), shown, "░", theme.lower);
    let covered = draw_bar(painter, row, real(scene, job), shown, "▇", solid);
    pieces::draw_job(painter, row, scene, job, shown, (covered, solid));
    for (symbol, _, date) in dates(scene, job).filter(|date| shown.holds(date.2)) {
        let x = shown.edge(date, row.width).min(row.width.saturating_sub(1));
        painter.put(row, x, 0, symbol, theme.note);
    }
    pieces::draw_mark(painter, row, scene, job, shown);
}

/// Returns the columns that the bar covers: at least one, if it is in view.
fn draw_bar(
    painter: &mut Painter,
    row: Rect,
    time: Option<Extent>,
    shown: Extent,
    symbol: &str,
    style: Style,
) -> Range<u16> {
    let Some(time) = time.filter(|time| time.high >= shown.low && time.low <= shown.high) else {
        return 0..0;
    };
    let bar = shown.edge(time.low, row.width)..shown.edge(time.high, row.width);
    let x = bar.start.min(row.width.saturating_sub(1));
    x..painter.put(row, x, 0, &symbol.repeat(bar.len().max(1)), style)
}

/// A job's release date, due date and deadline, each with its symbol and its name.
fn dates(scene: &Scene, job: JobId) -> impl Iterator<Item = (&str, &str, f64)> {
    let (units, job) = (scene.instance().units(), &scene.instance().jobs()[job]);
    let dates = [
        ("▸", "released", Some(job.release).filter(|&r| r > 0)),
        ("◆", "due", job.due),
        ("!", "deadline", job.deadline),
    ];
    dates
        .into_iter()
        .filter_map(move |(symbol, name, date)| Some((symbol, name, units.time_f64(date? as f64))))
}

pub fn draw_caption(painter: &mut Painter, frame: Rect, scene: &Scene, job: JobId) {
    let words = |timing: Timing, name: &str| {
        timing(scene, job)
            .map(|time| format!("{name} {} to {}", number(time.low), number(time.high)))
    };
    let mut times: Vec<_> =
        [words(real, "▇ runs"), words(relaxed, "░ relaxed")].into_iter().flatten().collect();
    let units = scene.instance().units();
    let machine = schedule(scene).and_then(|schedule| schedule.machine(job));
    times.extend(machine.map(|machine| format!("on machine {}", machine + 1)));
    times.extend(words(critical::earliest, "░ at the earliest"));
    times.extend(late_by(scene, job).map(|late| format!("late by {}", units.time(late))));
    let marks = scene.shapes().marks.as_ref();
    times.extend(
        marks.map(|marks| format!("{} {} {}", pieces::MARK, marks.name, number(marks.times[job]))),
    );
    times.extend(scene.shapes().pieces.as_ref().map(|_| "▀ pieces".into()));
    times.extend(scene.shapes().spread.as_ref().map(|_| "░▒ relaxed".into()));
    times.extend(scene.shapes().network.as_ref().map(|_| "░ path, dots: can end".into()));
    times.extend(
        dates(scene, job).map(|(symbol, name, date)| format!("{symbol} {name} {}", number(date))),
    );
    let caption =
        |parts| format!("job {}: {}", scene.instance().label(job), times[..parts].join(" · "));
    let fitting = (1..=times.len()).rev().map(caption).find(|text| width(text) + 4 <= frame.width);
    painter.caption(frame, &[Span::styled(fitting.unwrap_or_default(), painter.theme.text)]);
}
