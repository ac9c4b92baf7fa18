//! The upper part of the Schedule view: the relaxation and the schedule, each as a whole.

use ratatui::layout::Rect;

use super::bars::{draw_stretches, running_by_column};
use super::gantt::{Timing, focus_time, gantt, late_by, real, relaxed, schedule};
use super::{differences, network, pieces, resources, spread};
use crate::model::{Environment, JobId, Schedule};
use crate::tui::paint::{Cut, Painter};
use crate::tui::plot::{Extent, x_axis};
use crate::tui::scene::Scene;
use crate::tui::text::{cells, count, grouped};

/// Draws from the top of `area` down to the time axis, and leaves the rows that it does not need.
pub fn draw(painter: &mut Painter, area: &mut Rect, scene: &Scene, shown: Extent) {
    match scene.instance().problem().environment {
        Environment::Project => resources::draw(painter, area, scene, schedule(scene), shown),
        Environment::OneMachine | Environment::Machines => {
            draw_machine(painter, area, scene, shown)
        }
    }
    draw_axis(painter, area.cut_top(2), scene, shown);
}

fn draw_machine(painter: &mut Painter, area: &mut Rect, scene: &Scene, shown: Extent) {
    let (theme, shapes, lanes) = (painter.theme, scene.shapes(), &gantt(scene).lanes);
    if let Some(schedule) = schedule(scene).filter(|_| is_crowded(scene, *area, shown)) {
        painter.put(area.cut_top(1), 0, 0, &title(scene, schedule), theme.upper);
        return differences::draw(painter, area, scene, schedule, shown);
    }
    let marks = u16::from(shapes.marks.is_some());
    spread::draw(painter, area, scene, shown, marks + if area.height >= 16 { 7 } else { 4 });
    network::draw(painter, area, scene, shown, 4);
    let above = 3 * cells(lanes.len()) + if shapes.pieces.is_some() { 4 } else { 0 };
    let thickness = if area.height >= 7 + above { 3 } else { 1 };
    pieces::draw(painter, area, scene, shown, thickness);
    if let Some(relaxation) = shapes.relaxation.as_ref().filter(|_| !lanes.is_empty()) {
        let room = usize::from(area.height.saturating_sub(5).max(1));
        let mut title = format!("Relaxation: {}", relaxation.name);
        if lanes.len() > room {
            title += &format!(" ({} not shown)", count(lanes.len() - room, "lane"));
        }
        painter.put(area.cut_top(1), 0, 0, &title, theme.lower);
        for lane in lanes.iter().take(room) {
            draw_lane(painter, area.cut_top(thickness), scene, lane, relaxed, shown);
        }
    }
    if let Some(schedule) = schedule(scene) {
        painter.put(area.cut_top(1), 0, 0, &title(scene, schedule), theme.upper);
        draw_lane(painter, area.cut_top(thickness), scene, schedule.sequence(), real, shown);
    }
}

/// Whether bars would be only stripes, and the method has blocks or ends to show in their place.
fn is_crowded(scene: &Scene, area: Rect, shown: Extent) -> bool {
    let shapes = scene.shapes();
    let jobs = scene.instance().jobs().len() as f64 * shown.length() / gantt(scene).whole.length();
    let has_own_picture =
        shapes.pieces.is_some() || shapes.spread.is_some() || shapes.network.is_some();
    let has_more = shapes.relaxation.is_some() || !shapes.blocks.is_empty();
    jobs > f64::from(area.width) && has_more && !has_own_picture
}

fn title(scene: &Scene, schedule: &Schedule) -> String {
    let (jobs, units) = (scene.instance().jobs(), scene.instance().units());
    let end = schedule.sequence().last().map_or(0, |&job| schedule.end(job));
    let idle = end - jobs.iter().map(|job| job.length).sum::<i64>();
    let idle = if idle > 0 { format!(", idle for {}", units.time(idle)) } else { String::new() };
    let late = match jobs.iter().any(|job| job.due.is_some()) {
        true => {
            let late = (0..jobs.len()).filter(|&job| late_by(scene, job).is_some()).count();
            format!(", {} of {} late", grouped(late as u64), count(jobs.len(), "job"))
        }
        false => String::new(),
    };
    format!("Schedule: cost {}{late}{idle}", units.cost_brief(schedule.cost()))
}

fn draw_axis(painter: &mut Painter, area: Rect, scene: &Scene, shown: Extent) {
    x_axis(painter, area, shown, &shown.ticks(area.width / 8, 0.0));
    if scene.focus().is_some() && shown.holds(focus_time(scene)) {
        let x = shown.share(focus_time(scene)) * f64::from(area.width);
        painter.put(area, x as u16, 0, "▲", painter.theme.strong);
    }
}

fn draw_lane(
    painter: &mut Painter,
    area: Rect,
    scene: &Scene,
    jobs: &[JobId],
    timing: Timing,
    shown: Extent,
) {
    let run = |&job: &JobId| (job, timing(scene, job).unwrap_or(shown));
    let by_column = running_by_column(jobs, run, shown, area.width);
    draw_stretches(painter, area, scene, &by_column, jobs.len() * 3 > area.width.into());
}
