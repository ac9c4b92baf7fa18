//! Gantt charts on one time axis: the relaxation, the real schedule, and both job by job.

mod bars;
mod critical;
mod differences;
mod gantt;
mod lanes;
mod machines;
mod network;
mod pieces;
mod resources;
mod rows;
mod spread;
mod sweep;

use ratatui::layout::Rect;

pub use gantt::Gantt;
pub use resources::Use;

use super::{job_after, lacking};
use crate::methods::shapes::Kind;
use crate::session::Command;
use crate::tui::keys::Action;
use crate::tui::paint::{Cut, Painter};
use crate::tui::plot::Extent;
use crate::tui::scene::Scene;
use crate::tui::text::cells;
use gantt::{focus_time, gantt};

pub fn act(scene: &mut Scene, action: &Action) -> Option<Command> {
    match *action {
        Action::Down(by) => {
            scene.job = job_after(scene, &gantt(scene).order, by).or(scene.job);
            scene.settings.gantt.recentre();
        }
        Action::Zoom(by) => scene.settings.gantt.zoom(by),
        Action::Right(by) => {
            let focus = gantt(scene).whole.share(focus_time(scene));
            scene.settings.gantt.pan(by, focus);
        }
        Action::Shift(by) => {
            // The job stays selected, so that the next key moves it further.
            scene.job = scene.job.or(job_after(scene, &gantt(scene).order, 0));
            return Some(Command::Shift(scene.instance().jobs()[scene.job?].id.clone(), by));
        }
        _ => {}
    }
    None
}

pub fn draw(painter: &mut Painter, mut frame: Rect, scene: &Scene) {
    sweep::draw(painter, &mut frame, scene);
    let Some((inside, shown)) = open_pane(painter, frame, scene) else { return };
    let (order, shapes) = (&gantt(scene).order, scene.shapes());
    let mut area = inside;
    let label_width = area.cut_left(rows::label_width(scene, area)).width;
    let (jobs, height) = (order.jobs.len(), usize::from(area.height));
    let percent_for_rows = match (&shapes.network, &shapes.spread) {
        _ if lanes::is_crowded(scene, area, shown) => 25,
        // Once a run has ended, its schedule matters more than how it was found.
        _ if scene.snapshot.run().mark.finished => 55,
        (Some(_), _) => 25,
        (_, Some(_)) => 45,
        _ => 55,
    };
    area.cut_bottom(cells(jobs.min(height * percent_for_rows / 100)));
    lanes::draw(painter, &mut area, scene, shown);
    let mut below = inside;
    below.cut_top(area.y - inside.y);
    rows::draw(painter, below.cut_left(label_width), below, scene, shown);
    rows::draw_caption(painter, frame, scene, order.jobs[scene.cursor(order)]);
}

/// The relaxation and the schedule alone, for the overview.
pub fn draw_lanes(painter: &mut Painter, frame: Rect, scene: &Scene) {
    if let Some((mut area, shown)) = open_pane(painter, frame, scene) {
        lanes::draw(painter, &mut area, scene, shown);
    }
}

/// The inside of the pane and the times that it shows, if there is anything to draw.
fn open_pane(painter: &mut Painter, frame: Rect, scene: &Scene) -> Option<(Rect, Extent)> {
    let (gantt, lens) = (gantt(scene), scene.settings.gantt);
    let area = painter.pane(frame, &format!("Schedule{}", lens.suffix()));
    if gantt.order.jobs.is_empty() {
        lacking(painter, area, scene, Kind::Schedule);
        return None;
    }
    Some((area, lens.show(gantt.whole, focus_time(scene))))
}
