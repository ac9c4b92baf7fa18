//! The chain of tight sets, the tight arcs, and the slack of the set that the user marks.

use fixedbitset::FixedBitSet;
use ratatui::layout::Rect;

use super::arcs::{self, ArcRow};
use super::folds::{Item, Rows};
use super::{critical_set, job_after, lacking};
use crate::methods::shapes::{Kind, Relaxation, TightSet};
use crate::methods::words::{self, number};
use crate::model::{ArcId, JobId};
use crate::tui::keys::{self, Action};
use crate::tui::order::{Order, sorted_by};
use crate::tui::paint::{Cut, Painter, styled};
use crate::tui::scene::Scene;
use crate::tui::table::{Align, Row, Table};
use crate::tui::text::{NONE, count, grouped, job_list};

pub struct Chain {
    /// The jobs that each set adds, then those in no set.
    order: Order,
    /// The arcs whose second job starts just as the first ends, by the place of the first.
    tight_arcs: Vec<ArcId>,
}

/// Both sides of Σ pC ≥ g(J), for the marked jobs.
pub struct Inequality {
    name: String,
    left: f64,
    right: f64,
}

/// `left − right`, or zero if that is only rounding.
fn slack(left: f64, right: f64) -> f64 {
    if (left - right).abs() <= 1e-9 * left.abs().max(right.abs()) { 0.0 } else { left - right }
}

fn end(scene: &Scene, job: JobId) -> Option<f64> {
    scene.shapes().relaxation.as_ref().map(|relaxation| relaxation.ends[job])
}

fn chain(scene: &Scene) -> &Chain {
    scene.cache.chain.get_or_init(|| {
        let (count, sets) = (scene.instance().jobs().len(), &scene.shapes().tight_sets);
        let mut rest = FixedBitSet::with_capacity(count);
        rest.extend(sets.iter().flat_map(|set| set.added.iter().copied()));
        rest.toggle_range(..);
        let groups = sets.iter().map(|set| set.added.clone()).chain([rest.ones().collect()]);
        let by_end = |jobs| sorted_by(jobs, |job| end(scene, job).unwrap_or(0.0));
        let order = Order::new(count, groups.map(by_end));
        Chain { tight_arcs: tight_arcs(scene, &order), order }
    })
}

/// Goes through the jobs as they lie in memory, which on a large instance is many times as fast as
/// following `order`.
fn tight_arcs(scene: &Scene, order: &Order) -> Vec<ArcId> {
    let Some(Relaxation { ends, .. }) = &scene.shapes().relaxation else { return Vec::new() };
    let graph = scene.instance().precedence();
    let mut arcs = Vec::new();
    for (job, &end) in ends.iter().enumerate() {
        let length = scene.length(job);
        let tight = graph.incoming(job).filter(|arc| slack(end, ends[arc.0] + length) == 0.0);
        arcs.extend(tight.map(|(before, arc)| (order.place(before), arc)));
    }
    arcs.sort_unstable();
    arcs.into_iter().map(|(_, arc)| arc).collect()
}

fn inequality(scene: &Scene) -> &Inequality {
    scene.cache.marked.get_or_init(|| {
        let instance = scene.instance();
        let release = |job: JobId| instance.units().time_f64(instance.jobs()[job].release as f64);
        let jobs = sorted_by(scene.marked().ones().collect(), release);
        let (mut left, mut right, mut clock) = (0.0, 0.0, 0.0);
        for &job in &jobs {
            let length = scene.length(job);
            clock = release(job).max(clock) + length;
            left += length * end(scene, job).unwrap_or(0.0);
            right += length * clock;
        }
        Inequality { name: words::job_set(instance, &jobs), left, right }
    })
}

fn rows(scene: &Scene) -> Rows {
    let item = |set: &TightSet| Item { size: set.added.len(), value: set.dual, matters: false };
    Rows::new(
        &Vec::from_iter(scene.shapes().tight_sets.iter().map(item)),
        scene.settings.tight_sets,
    )
}

pub fn act(scene: &mut Scene, action: &Action) {
    if scene.shapes().critical_set.is_some() {
        return critical_set::act(scene, action);
    }
    scene.settings.tight_sets.act(action);
    let order = &chain(scene).order;
    // The jobs in no set are a last group, which counts as a set only if there is no other.
    let sets = scene.shapes().tight_sets.len().max(1);
    let group = order.group_at(scene.cursor(order));
    let first_job = |by| order.group(rows(scene).moved(group, by)?).first().copied();
    match *action {
        Action::Down(by) => scene.job = job_after(scene, order, by),
        Action::Right(by) => scene.job = first_job(by).or(scene.job),
        Action::Sort => scene.job = first_job(isize::MIN).or(scene.job),
        Action::Mark => {
            job_after(scene, order, 0).into_iter().for_each(|job| scene.toggle_mark(job))
        }
        Action::MarkSet => {
            let jobs = (0..sets.min(group + 1)).flat_map(|set| order.group(set)).copied().collect();
            *scene.marked_mut() = jobs;
        }
        Action::ClearMarks => scene.marked_mut().clear(),
        _ => {}
    }
}

pub fn draw(painter: &mut Painter, mut area: Rect, scene: &Scene) {
    let shapes = scene.shapes();
    if let Some(set) = &shapes.critical_set {
        return critical_set::draw(painter, area, scene, set);
    } else if shapes.relaxation.is_none() {
        return draw_chain(painter, area, scene);
    }
    draw_chain(painter, area.cut_top(area.height * 9 / 20), scene);
    // On a narrow screen, names need the room more than an empty pane does.
    let shows_marked = !scene.marked().is_clear() || area.width >= 100;
    if shows_marked {
        draw_marked(painter, area.cut_right(area.width * 3 / 10), scene);
    }
    let jobs = area.cut_left(area.width / 2);
    draw_jobs(painter, jobs, scene);
    draw_arcs(painter, area, scene);
    if !shows_marked {
        painter.caption(
            jobs,
            &keys::caption(&[("{mark}", "mark jobs, for their slack")], &painter.theme),
        );
    }
}

fn draw_chain(painter: &mut Painter, area: Rect, scene: &Scene) {
    let sets = &scene.shapes().tight_sets;
    let title = match scene.settings.tight_sets.suffix("dual") {
        sorted if sorted.is_empty() => "Tight sets J, each inside the next: Σ pC = g(J)".into(),
        sorted => format!("Tight sets J{sorted}: Σ pC = g(J)"),
    };
    let area = painter.pane(area, &title);
    let muted = painter.theme.muted;
    if sets.is_empty() {
        return lacking(painter, area, scene, Kind::TightSets);
    }
    let order = &chain(scene).order;
    let numbers = ["#", "size", "Σ pC", "g(J)", "dual"].map(|title| (title, Align::Right));
    let columns = [&numbers[..], &[("adds", Align::Left)]].concat();
    let rows = rows(scene);
    let cursor = rows.row_of(order.group_at(scene.cursor(order)));
    let table = Table { columns: &columns, len: rows.len(), cursor, selected: true };
    table.draw_moved_by(Action::Right, painter, area, |row| match rows.items(row) {
        &[index] => {
            let set = &sets[index];
            let added = job_list(scene.instance(), order.group(index).iter().copied());
            Row::new(vec![
                grouped(index as u64 + 1),
                grouped(order.starts[index + 1] as u64),
                number(set.right + slack(set.left, set.right)),
                number(set.right),
                number(set.dual),
                match set.added.len() {
                    many @ 9.. => format!("{}: {added}", count(many, "job")),
                    _ => added,
                },
            ])
        }
        folded => {
            let jobs = folded.iter().map(|&index| sets[index].added.len()).sum();
            let mut cells = vec![String::new(); numbers.len()];
            cells.push(format!("{} in {}", count(jobs, "job"), count(folded.len(), "set")));
            Row { mark: "+", cells, style: muted }
        }
    });
}

fn draw_jobs(painter: &mut Painter, area: Rect, scene: &Scene) {
    let (theme, order) = (painter.theme, &chain(scene).order);
    let area = painter.pane(area, "Jobs");
    let columns = &[("job", Align::Left), ("C", Align::Right), ("p", Align::Right)];
    let table =
        Table { columns, len: order.jobs.len(), cursor: scene.cursor(order), selected: true };
    table.draw(painter, area, |place| {
        let (job, instance) = (order.jobs[place], scene.instance());
        let end = end(scene, job).map_or(NONE.into(), number);
        Row::new(vec![instance.label(job), end, instance.units().time(instance.jobs()[job].length)])
            .marked_if(scene.marked().contains(job), "✓", theme.note)
    });
}

fn draw_arcs(painter: &mut Painter, area: Rect, scene: &Scene) {
    let (theme, instance, Chain { order, tight_arcs }) =
        (painter.theme, scene.instance(), chain(scene));
    let area = painter.pane(area, &count(tight_arcs.len(), "tight arc"));
    if tight_arcs.is_empty() {
        return painter.empty(area, "", "No job starts just as a predecessor ends.");
    }
    let (graph, values) = (instance.precedence(), scene.shapes().arc_values.as_ref());
    let place = Some(scene.cursor(order));
    let cursor = tight_arcs.partition_point(|&arc| order.place(graph.arc(arc).0) < place);
    let job = order.jobs[scene.cursor(order)];
    arcs::draw(painter, area, scene, (tight_arcs.len(), cursor, false), |index| {
        let (arc, ends) = (tight_arcs[index], graph.arc(tight_arcs[index]));
        let value = values.and_then(|values| values.values[arc]).map(number).unwrap_or_default();
        ArcRow {
            ends, value, mark: [ends.0, ends.1].contains(&job).then_some(("•", theme.strong))
        }
    });
}

fn draw_marked(painter: &mut Painter, area: Rect, scene: &Scene) {
    let theme = painter.theme;
    let area = painter.pane(area, "Marked set");
    if scene.marked().is_clear() {
        return painter.empty(
            area,
            "",
            &keys::advice("Mark jobs with {mark} to see the slack of their inequality."),
        );
    }
    let &Inequality { ref name, left, right } = inequality(scene);
    let slack = slack(left, right);
    let (verdict, style) = match slack {
        0.0 => ("It is tight.", theme.good),
        ..0.0 => ("It is violated.", theme.alarm),
        _ => ("It is not tight.", theme.muted),
    };
    let sides = format!(
        "Σ pC   {}\ng(J)   {}\nslack  {}",
        number(right + slack),
        number(right),
        number(slack)
    );
    let name = format!("J = {name}");
    let parts = [(name.as_str(), theme.note), (&sides, theme.text), (verdict, style)];
    painter.lines(area, &parts.map(|(text, style)| styled(text, area.width, style)).concat());
}
