//! The order round the selected job, drawn in layers, beside the list of that job's arcs.

mod blocks;
mod layers;
mod links;
mod picture;
mod wires;

use ratatui::layout::Rect;
use ratatui::text::Span;

pub use blocks::{BlockArcs, act as act_on_blocks, draw as draw_blocks};
use links::selection;
pub use picture::draw_picture;

use super::Outcome;
use super::arcs::{self, ArcRow};
use crate::methods::words::number;
use crate::model::JobId;
use crate::session::Command;
use crate::tui::keys::{self, Action};
use crate::tui::paint::{Cut, Painter};
use crate::tui::scene::Scene;
use crate::tui::table::moved;

#[derive(Default)]
pub struct Settings {
    /// How often the user has zoomed out.
    pub reach: usize,
    /// The ends of the selected arc.
    pub arc: Option<(JobId, JobId)>,
}

impl Settings {
    fn zoom(&mut self, by: i32) {
        self.reach = moved(self.reach, -by as isize, 3);
    }
}

pub fn act(scene: &mut Scene, action: &Action) -> Outcome {
    if let Action::Zoom(by) = *action {
        scene.settings.graph.zoom(by);
    }
    let (job, links, cursor) = selection(scene);
    let (job, link) = match (action, links.get(cursor)) {
        (&Action::Right(by), _) => (moved(job, by, scene.instance().jobs().len()), None),
        (&Action::Down(by), Some(_)) => (job, links.get(moved(cursor, by, links.len()))),
        (Action::Enter, Some(link)) => (link.other_end(job), Some(link)),
        (Action::MoveArc, Some(link)) => {
            let id = |job: JobId| scene.instance().jobs()[job].id.clone();
            return Ok(vec![Command::Move { before: id(link.ends.0), after: id(link.ends.1) }]);
        }
        (Action::Down(_) | Action::Enter | Action::MoveArc, None) => {
            return Err(keys::advice("this job has no arcs; {left} and {right} select another"));
        }
        _ => return Ok(Vec::new()),
    };
    scene.job = Some(job);
    scene.settings.graph.arc = link.map(|link| link.ends);
    Ok(Vec::new())
}

pub fn draw(painter: &mut Painter, mut area: Rect, scene: &Scene) {
    let (theme, instance) = (painter.theme, scene.instance());
    let (job, links, cursor) = selection(scene);
    let side = match area.height {
        36.. => area.cut_bottom(area.height / 4),
        _ => area.cut_right((area.width * 7 / 20).min(40)),
    };
    draw_picture(painter, area, scene, true);
    let list = painter.pane(side, &format!("Arcs of job {}", instance.label(job)));
    if links.is_empty() {
        return painter.empty(
            list,
            "It has none.",
            &keys::advice("{left} and {right} select another job."),
        );
    }
    arcs::draw(painter, list, scene, (links.len(), cursor, true), |index| {
        let link = links[index];
        let value = link.arc.map_or(Some("implied".into()), |_| link.value(scene).map(number));
        let mark = link.is_changed(scene).then_some(("*", theme.changed));
        ArcRow { ends: link.ends, value: value.unwrap_or_default(), mark }
    });
    if let Some(values) = &scene.shapes().arc_values {
        painter.caption(
            side,
            &[Span::styled(format!("{}: {}", values.name, values.meaning), theme.muted)],
        );
    }
}
