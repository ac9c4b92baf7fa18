//! A critical set or a conflict on the time line: its window, and the room that each job has.

use ratatui::layout::Rect;

use super::gantt::real;
use crate::methods::words::{job_set, number};
use crate::model::JobId;
use crate::tui::paint::{Cut, Painter};
use crate::tui::plot::Extent;
use crate::tui::scene::Scene;

/// The rows that [`draw`] takes.
pub fn height(scene: &Scene) -> u16 {
    if scene.shapes().critical_set.is_some() { 2 } else { 0 }
}

pub fn draw(painter: &mut Painter, area: &mut Rect, scene: &Scene, shown: Extent) {
    let Some(set) = &scene.shapes().critical_set else { return };
    let style = painter.theme.lower;
    let work: f64 = set.jobs.iter().map(|&job| scene.length(job)).sum();
    let [work, from, to] = [work, set.window.start, set.window.end].map(number);
    let names = job_set(scene.instance(), &set.jobs);
    let title = format!("{}: {names}, with {work} of work from {from} to {to}", set.name);
    painter.put(area.cut_top(1), 0, 0, &title, style);
    let row = area.cut_top(1);
    let [first, end] = [set.window.start, set.window.end].map(|time| shown.edge(time, row.width));
    let bracket = match usize::from(end.saturating_sub(first)) {
        _ if set.window.end < shown.low || set.window.start > shown.high => return,
        ..2 => "│".into(),
        width => format!("├{}┤", "─".repeat(width - 2)),
    };
    painter.put(row, first.min(row.width.saturating_sub(1)), 0, &bracket, style);
}

/// Without a schedule, a job of a conflict is drawn as early as it could run.
pub fn earliest(scene: &Scene, job: JobId) -> Option<Extent> {
    let set = scene.shapes().critical_set.as_ref().filter(|_| real(scene, job).is_none())?;
    let low = scene.instance().units().time_f64(scene.instance().jobs()[job].release as f64);
    set.jobs.contains(&job).then(|| Extent { low, high: low + scene.length(job) })
}
