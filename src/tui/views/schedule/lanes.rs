//! The upper part of the Schedule view: the relaxation and the schedule, each as a whole.

use ratatui::layout::Rect;

use super::bars::draw_lane;
use super::gantt::{focus_time, gantt, late_by, real, relaxed, schedule};
use super::{critical, differences, machines, network, pieces, resources, spread};
use crate::model::{Environment, Schedule};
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
    if area.height >= 2 + critical::height(scene) {
        critical::draw(painter, area, scene, shown);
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
    let below =
        machines::height(scene).saturating_add(2).max(if area.height >= 16 { 7 } else { 4 });
    spread::draw(
        painter,
        area,
        scene,
        shown,
        below.saturating_add(marks + critical::height(scene)),
    );
    network::draw(painter, area, scene, shown, 4);
    let above = 3 * cells(lanes.len())
        + if shapes.pieces.is_some() { 4 } else { 0 }
        + critical::height(scene);
    let thickness =
        if area.height >= 7 + above && scene.instance().machines() == 1 { 3 } else { 1 };
    pieces::draw(painter, area, scene, shown, thickness);
    // The machines' own lanes come first.
    let spare = area.height.saturating_sub(machines::height(scene).max(2).saturating_add(3));
    let has_room = spare > 0 || scene.instance().machines() == 1;
    if let Some(relaxation) = shapes.relaxation.as_ref().filter(|_| !lanes.is_empty() && has_room) {
        let room = usize::from(spare.max(1));
        let mut title = format!("Relaxation: {}", relaxation.name);
        if lanes.len() > room {
            title += &format!(" ({} not shown)", count(lanes.len() - room, "lane"));
        }
        painter.put(area.cut_top(1), 0, 0, &title, theme.lower);
        for lane in lanes.iter().take(room) {
            draw_lane(painter, area.cut_top(thickness), scene, lane, relaxed, shown);
        }
    }
    let Some(schedule) = schedule(scene) else { return };
    if scene.instance().machines() > 1 {
        return machines::draw(painter, area, scene, &title(scene, schedule), shown);
    }
    painter.put(area.cut_top(1), 0, 0, &title(scene, schedule), theme.upper);
    draw_lane(painter, area.cut_top(thickness), scene, schedule.sequence(), real, shown);
}

/// Whether bars would be only stripes, and the method has blocks or ends to show in their place.
pub fn is_crowded(scene: &Scene, area: Rect, shown: Extent) -> bool {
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
    let is_idle = idle > 0 && scene.instance().machines() == 1;
    let idle = if is_idle { format!(", idle for {}", units.time(idle)) } else { String::new() };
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
