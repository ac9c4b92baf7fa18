//! The Tight sets view of a critical set or a conflict: what it proves, its window and its jobs.

use ratatui::layout::Rect;

use super::{job_after, schedule};
use crate::methods::shapes::CriticalSet;
use crate::model::JobField;
use crate::tui::keys::Action;
use crate::tui::order::{Order, sorted_by};
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::scene::Scene;
use crate::tui::table::{Align, Row, Table};
use crate::tui::text::{NONE, cells, count};

fn by_release(scene: &Scene, set: &CriticalSet) -> Order {
    let jobs = scene.instance().jobs();
    Order::new(jobs.len(), [sorted_by(set.jobs.clone(), |job| jobs[job].release as f64)])
}

pub fn act(scene: &mut Scene, action: &Action) {
    if let (Action::Down(by), Some(set)) = (action, &scene.shapes().critical_set) {
        scene.job = job_after(scene, &by_release(scene, set), *by);
    }
}

pub fn draw(painter: &mut Painter, mut area: Rect, scene: &Scene, set: &CriticalSet) {
    let instance = scene.instance();
    let lines = styled(&set.statement, area.width.saturating_sub(4), painter.theme.text);
    let inside = painter.pane(area.cut_top(cells(lines.len() + 2)), set.name);
    painter.lines(inside, &lines);
    schedule::draw_lanes(painter, area.cut_top((area.height * 3 / 5).max(10)), scene);
    let order = by_release(scene, set);
    let fields = Vec::from_iter(instance.fields().filter(|&field| field != JobField::Weight));
    let mut columns = vec![("job", Align::Left)];
    columns.extend(fields.iter().map(|field| (field.spec().symbol, Align::Right)));
    let inside = painter.pane(area, &format!("The {} of the set", count(set.jobs.len(), "job")));
    let table = Table {
        columns: &columns,
        len: order.jobs.len(),
        cursor: scene.cursor(&order),
        selected: true,
    };
    table.draw(painter, inside, |place| {
        let job = order.jobs[place];
        let data =
            fields.iter().map(|&field| instance.field_text(job, field).unwrap_or(NONE.into()));
        Row::new([instance.label(job)].into_iter().chain(data).collect())
    });
}
