//! A lane for each machine of a schedule.

use ratatui::layout::Rect;

use super::bars::draw_lane;
use super::critical;
use super::gantt::{gantt, real};
use crate::tui::paint::{Cut, Painter};
use crate::tui::plot::Extent;
use crate::tui::scene::Scene;
use crate::tui::text::{cells, count};

/// The rows of the time axis below.
const AXIS: u16 = 2;

/// The rows that the lanes would like to have, with their title.
pub fn height(scene: &Scene) -> u16 {
    cells(gantt(scene).machines.len()).saturating_add(1)
}

/// If not all fit, the lanes shown include that of the selected job.
pub fn draw(painter: &mut Painter, area: &mut Rect, scene: &Scene, title: &str, shown: Extent) {
    let machines = &gantt(scene).machines;
    let room = usize::from(area.height.saturating_sub(AXIS + 1 + critical::height(scene)))
        .clamp(1, machines.len());
    let selected = scene.focus().and_then(|job| machines.iter().position(|own| own.contains(&job)));
    let first = (selected.unwrap_or(0) + 1).saturating_sub(room);
    let which = match machines.len() {
        all if room == all => count(all, "machine"),
        all if room == 1 => format!("machine {} of {all}", first + 1),
        all => format!("machines {} to {} of {all}", first + 1, first + room),
    };
    painter.put(area.cut_top(1), 0, 0, &format!("{title} · {which}"), painter.theme.upper);
    let thickness = if usize::from(area.height) >= 3 * room + 6 { 3 } else { 1 };
    for jobs in &machines[first..first + room] {
        draw_lane(painter, area.cut_top(thickness), scene, jobs, real, shown);
    }
}
