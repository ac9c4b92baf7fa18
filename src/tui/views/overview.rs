//! The overview: the chart, the ladder, this step and the order, and on a large screen more.

use ratatui::layout::Rect;

use super::{Outcome, blocks, chart, graph, ladder, log, schedule, step};
use crate::methods::shapes::{Figure, Quantity};
use crate::methods::words;
use crate::model::printable;
use crate::tui::keys::{self, Action, Scope};
use crate::tui::paint::{Cut, Painter};
use crate::tui::scene::Scene;
use crate::tui::table::{Align, Row, Table, window};
use crate::tui::text::{cells, grouped, separator, width};
use crate::tui::views::View;

/// The fewest rows in which the chart is still worth drawing.
const LEAST_CHART: u16 = 7;

pub fn draw(painter: &mut Painter, mut area: Rect, scene: &Scene) {
    order_strip(painter, area.cut_bottom(1), scene);
    if area.height >= 40 && area.width >= 120 {
        let mut row = area.cut_bottom(area.height / 3);
        if row.width >= 190 && !scene.shapes().blocks.is_empty() {
            blocks::draw_profile(painter, row.cut_right(row.width / 4), scene);
        }
        if scene.instance().precedence().arc_count() > 0 {
            graph::draw_picture(painter, row.cut_left(row.width / 2), scene, false);
        }
        schedule::draw_lanes(painter, row, scene);
    }
    let figures = &scene.shapes().figures;
    let side_width = (area.width / 3).max(ladder::width(scene)).min(area.width / 2).min(64);
    let own_pane = area.height >= 26 && !figures.is_empty();
    let inline =
        figures.iter().filter(|_| !own_pane).map(|f| format!("{} {}", name(f), value(scene, f)));
    let mut inline = inline.collect::<Vec<_>>().join(" · ");
    if figures.len() > 3 && !own_pane {
        inline += &keys::advice(" ({help} explains them)");
    }
    step::draw(painter, &mut area, scene, &inline, LEAST_CHART);
    if area.height < LEAST_CHART - 2 {
        return;
    }
    draw_results(painter, area.cut_right(side_width), scene, own_pane);
    chart::draw(painter, area, scene);
    let hints = keys::hints(Scope::In(View::Overview));
    painter.caption(area, &keys::hint_spans(hints, area.width.saturating_sub(4), &painter.theme));
}

/// The overview as a column, beside another view.
pub fn draw_beside(painter: &mut Painter, mut area: Rect, scene: &Scene) {
    chart::draw(painter, area.cut_top(area.height / 3), scene);
    step::draw(painter, &mut area, scene, "", LEAST_CHART);
    let has_figures = !scene.shapes().figures.is_empty() && area.height >= 12;
    draw_results(painter, area, scene, has_figures);
}

/// The ladder, the figures, and the log in what room is left.
fn draw_results(painter: &mut Painter, mut area: Rect, scene: &Scene, with_figures: bool) {
    let figures = if with_figures { cells(scene.shapes().figures.len()) + 2 } else { 0 };
    let figures = figures.min(area.height / 2);
    let spare = area.height.saturating_sub(ladder::height(scene) + figures);
    if spare >= 6 && area.width >= 40 && scene.view != View::Log {
        log::draw_brief(painter, area.cut_bottom(spare), scene);
    }
    draw_figures(painter, area.cut_bottom(figures), scene);
    ladder::draw(painter, area, scene, scene.view == View::Overview);
}

pub fn act(scene: &mut Scene, action: &Action) -> Outcome {
    chart::act(scene, action);
    ladder::act(scene, action)
}

/// The name that it has in the JSON result, as words.
pub fn name(figure: &Figure) -> String {
    figure.name.replace('_', " ")
}

fn value(scene: &Scene, figure: &Figure) -> String {
    match &figure.value {
        Quantity::Cost(cost) => scene.instance().units().cost_brief(*cost),
        Quantity::Count(count) => grouped(*count as u64),
        Quantity::Number(number) => words::number(*number),
        Quantity::Text(text) => printable(text),
    }
}

fn draw_figures(painter: &mut Painter, frame: Rect, scene: &Scene) {
    let figures = &scene.shapes().figures;
    let area = painter.pane(frame, "Figures");
    if scene.view == View::Overview {
        painter.caption(frame, &keys::caption(&[("{help}", "explains them")], &painter.theme));
    }
    let columns = &[("", Align::Left); 3];
    let table = Table { columns, len: figures.len(), cursor: 0, selected: false };
    table.draw(painter, area, |index| {
        let figure = &figures[index];
        Row::new(vec![name(figure), value(scene, figure), figure.meaning.into()])
    });
}

/// The jobs round the focus in the method's order, with a bar between blocks.
fn order_strip(painter: &mut Painter, mut line: Rect, scene: &Scene) {
    let (theme, order) = (painter.theme, scene.order());
    painter.put(line.cut_left(8), 2, 0, "order", theme.muted);
    if scene.shapes().blocks.is_empty()
        && scene.schedule().is_none()
        && scene.shapes().relaxation.is_none()
    {
        let is_infeasible = scene.snapshot.run().mark.conflict.is_some();
        painter.put(
            line,
            0,
            0,
            if is_infeasible { "none is feasible" } else { "none yet" },
            theme.faint,
        );
        return;
    }
    let label = |place: usize| {
        let job = order.jobs[place];
        scene.instance().label(job) + if scene.is_changed(job) { "*" } else { "" }
    };
    let starts_group = |place: usize| order.starts.binary_search(&place).is_ok();
    let (cursor, room) = (scene.cursor(order), line.width.saturating_sub(3));
    let comma = separator(window(order.jobs.len(), cursor, line.width.into()).map(label));
    let before = |place: usize| if starts_group(place) { " │ " } else { comma };
    let size = |place: usize| width(&label(place)) + width(before(place));
    let fitting = |places: &mut dyn Iterator<Item = usize>, mut room: u16| {
        let sizes =
            places.map_while(|place| room.checked_sub(size(place)).inspect(|&left| room = left));
        let (count, left) = sizes.fold((0, None), |(count, _), left| (count + 1, Some(left)));
        (count, left)
    };
    let (_, left) = fitting(&mut (cursor..order.jobs.len()), room / 2);
    let used = room / 2 - left.unwrap_or(0);
    let first = cursor - fitting(&mut (0..cursor).rev(), room - used).0;
    let mut x = painter.put(line, 0, 0, if first > 0 { "…" } else { "" }, theme.muted);
    for place in first..order.jobs.len().min(first + usize::from(line.width)) {
        x = painter.put(line, x, 0, before(place), theme.faint);
        x = painter.put(line, x, 0, &label(place), scene.job_style(order.jobs[place], &theme));
    }
    if painter.put(line, x, 0, " │", theme.faint) == x {
        painter.put_right(line, 0, "…", theme.muted);
    }
}
