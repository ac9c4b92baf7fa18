//! The table of jobs: their data, and the method's own columns.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::{View, job_after};
use crate::methods::words::number;
use crate::model::{Feature, JobField, JobId, Schedule};
use crate::tui::keys::Action;
use crate::tui::order::{Order, sorted_by};
use crate::tui::paint::Painter;
use crate::tui::scene::Scene;
use crate::tui::table::{Align, Row, Table, moved};
use crate::tui::text::{NONE, grouped, job_list, width};

#[derive(Default)]
pub struct Settings {
    /// The column to sort by.
    column: usize,
    descending: bool,
}

#[derive(Clone, Copy)]
pub enum Field {
    Id,
    Data(JobField),
    Ratio,
    Method(usize),
    Block,
    Start,
    End,
    /// The end less the due date.
    Lateness,
    Machine,
    /// What the job costs in the schedule.
    Cost,
    CostPoints,
    Predecessors,
}

impl Field {
    fn all(scene: &Scene) -> &[Field] {
        scene.cache.fields.get_or_init(|| Field::present(scene))
    }

    fn present(scene: &Scene) -> Vec<Field> {
        let (instance, shapes) = (scene.instance(), scene.shapes());
        let is_project = instance.is_project();
        let mut fields = vec![Field::Id];
        for field in instance.fields() {
            match field {
                JobField::Weight if is_project => {}
                JobField::Weight => fields.extend([Field::Data(field), Field::Ratio]),
                _ => fields.push(Field::Data(field)),
            }
        }
        let has_points = instance.problem().has(Feature::CostPoints);
        if scene.schedule().is_some() {
            fields.extend((instance.machines() > 1).then_some(Field::Machine));
            fields.extend(has_points.then_some(Field::Cost));
        }
        let has_due_dates = instance.fields().any(|field| field == JobField::Due);
        let mut own: Vec<_> = (0..shapes.columns.len()).map(Field::Method).collect();
        own.extend((!shapes.blocks.is_empty()).then_some(Field::Block));
        // With due dates, who is late matters more than the method's numbers, and must not be cut off.
        fields.extend(match scene.schedule() {
            None => own,
            Some(_) if has_due_dates => {
                [vec![Field::Start, Field::End, Field::Lateness], own].concat()
            }
            Some(_) if Schedule::needs_starts(instance) => {
                [vec![Field::Start, Field::End], own].concat()
            }
            Some(_) => [own, vec![Field::End]].concat(),
        });
        fields.extend(has_points.then_some(Field::CostPoints));
        fields.extend((instance.precedence().arc_count() > 0).then_some(Field::Predecessors));
        fields
    }

    fn title(self, scene: &Scene) -> (&'static str, Align) {
        let title = match self {
            Field::Id => return ("job", Align::Left),
            Field::Predecessors => return ("after", Align::Left),
            Field::CostPoints => return ("cost", Align::Left),
            Field::Machine => "machine",
            Field::Cost => "pays",
            Field::Data(field) => field.spec().symbol,
            Field::Ratio => "w/p",
            Field::Lateness => "late",
            Field::Method(index) => scene.shapes().columns[index].name,
            Field::Block => "block",
            Field::Start => "starts",
            Field::End => "ends",
        };
        (title, Align::Right)
    }

    /// What it is sorted by. Ids sort as in the input.
    fn key(self, scene: &Scene, job: JobId) -> Option<f64> {
        let (instance, data) = (scene.instance(), &scene.instance().jobs()[job]);
        Some(match self {
            Field::Id => job as f64,
            Field::Data(field) => field.get(data)? as f64,
            Field::Ratio if data.length == 0 && data.weight == 0 => return None,
            Field::Ratio => instance.units().ratio_f64(data.weight as f64 / data.length as f64),
            Field::Lateness => (scene.schedule()?.end(job) - data.due?) as f64,
            Field::Method(index) => scene.shapes().columns[index].values[job]?,
            Field::Block => scene.order().group_of(job)? as f64 + 1.0,
            Field::Start => (scene.schedule()?.end(job) - data.length) as f64,
            Field::End => scene.schedule()?.end(job) as f64,
            Field::Machine => scene.schedule()?.machine(job)? as f64 + 1.0,
            Field::Cost => instance.job_cost(job).at(scene.schedule()?.end(job)) as f64,
            Field::CostPoints => data.cost.as_ref()?.0.first()?.0 as f64,
            Field::Predecessors => instance.precedence().predecessors(job).len() as f64,
        })
    }

    fn text(self, scene: &Scene, job: JobId) -> Option<String> {
        let (instance, data) = (scene.instance(), &scene.instance().jobs()[job]);
        let units = instance.units();
        Some(match self {
            Field::Id => instance.label(job),
            Field::Data(field) => instance.field_text(job, field)?,
            Field::Lateness => units.time(scene.schedule()?.end(job) - data.due?),
            Field::Start => units.time(scene.schedule()?.end(job) - data.length),
            Field::End => units.time(scene.schedule()?.end(job)),
            Field::Predecessors => job_list(instance, instance.precedence().predecessors(job)),
            Field::Cost => units.cost_brief(instance.job_cost(job).at(scene.schedule()?.end(job))),
            Field::CostPoints => data.cost.as_ref()?.text(units),
            Field::Block | Field::Machine | Field::Ratio | Field::Method(_) => {
                number(self.key(scene, job)?)
            }
        })
    }
}

fn sorted(scene: &Scene) -> &Order {
    scene.cache.jobs.get_or_init(|| {
        let (fields, settings) = (Field::all(scene), &scene.settings.jobs);
        let field = fields[settings.column.min(fields.len() - 1)];
        let sign = if settings.descending { -1.0 } else { 1.0 };
        let count = scene.instance().jobs().len();
        let key = |job| field.key(scene, job).map_or(f64::INFINITY, |key| sign * key);
        Order::new(count, [sorted_by((0..count).collect(), key)])
    })
}

pub fn act(scene: &mut Scene, action: &Action) {
    match *action {
        Action::Down(by) => scene.job = job_after(scene, sorted(scene), by),
        Action::Right(by) => {
            let count = Field::all(scene).len();
            scene.settings.jobs.column =
                moved(scene.settings.jobs.column.min(count - 1), by, count);
            scene.cache.jobs.take();
        }
        Action::Reverse => {
            scene.settings.jobs.descending ^= true;
            scene.cache.jobs.take();
        }
        Action::Mark => {
            job_after(scene, sorted(scene), 0).into_iter().for_each(|job| scene.toggle_mark(job))
        }
        Action::Enter => {
            (scene.job, scene.view) = (job_after(scene, sorted(scene), 0), View::Graph)
        }
        _ => {}
    }
}

pub fn draw(painter: &mut Painter, frame: Rect, scene: &Scene) {
    let (theme, settings) = (painter.theme, &scene.settings.jobs);
    let (fields, order) = (Field::all(scene), sorted(scene));
    let (cursor, len) = (scene.cursor(order), order.jobs.len());
    let area = painter
        .pane(frame, &format!("Job {} of {}", grouped(cursor as u64 + 1), grouped(len as u64)));
    let mut columns: Vec<_> = fields.iter().map(|field| field.title(scene)).collect();
    let by = settings.column.min(fields.len() - 1);
    let title = format!("{}{}", columns[by].0, if settings.descending { "▾" } else { "▴" });
    columns[by].0 = &title;
    Table { columns: &columns, len, cursor, selected: true }.draw(painter, area, |place| {
        let job = order.jobs[place];
        Row::new(fields.iter().map(|field| field.text(scene, job).unwrap_or(NONE.into())).collect())
            .marked_if(scene.marked().contains(job), "✓", theme.note)
            .marked_if(scene.is_changed(job), "*", theme.changed)
    });
    let meanings = scene.shapes().columns.iter().map(|c| format!("{}: {}", c.name, c.meaning));
    let mut legend: Vec<_> = meanings.collect();
    legend.extend(scene.schedule().map(|_| "ends: in the real schedule".into()));
    legend.extend((!scene.shapes().changed_jobs.is_empty()).then(|| "*: this step".into()));
    while legend.len() > 1 && width(&legend.join(" · ")) > area.width {
        legend.pop();
    }
    painter.caption(frame, &[Span::styled(legend.join(" · "), theme.muted)]);
}
