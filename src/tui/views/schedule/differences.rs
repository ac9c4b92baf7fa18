//! What sets a schedule of many jobs apart from its relaxation: the blocks, how far each job has
//! moved, and where the gap lies.

use ratatui::layout::Rect;

use super::gantt::{real, relaxed};
use crate::methods::words::number;
use crate::model::Schedule;
use crate::tui::keys;
use crate::tui::paint::{Cut, Painter};
use crate::tui::plot::{Extent, Plot, pillar, set_dot};
use crate::tui::scene::Scene;
use crate::tui::text::{cells, count, grouped, percent, width};

/// The most rows of each of the two plots.
const MOST_ROWS: u16 = 7;
/// A block of fewer columns is not told apart from its neighbours.
const NARROW: usize = 2;

/// Draws from the top of `area`, and leaves two rows for the time axis.
pub fn draw(
    painter: &mut Painter,
    area: &mut Rect,
    scene: &Scene,
    schedule: &Schedule,
    shown: Extent,
) {
    if !scene.shapes().blocks.is_empty() {
        draw_blocks(painter, area.cut_top(1), scene, shown);
    }
    let is_moved = |&job: &usize| {
        real(scene, job)
            .zip(relaxed(scene, job))
            .is_some_and(|(a, b)| (a.high - b.high).abs() > 1e-9)
    };
    let has_moves = schedule.sequence().iter().any(is_moved);
    if !has_moves && relaxed(scene, 0).is_some() {
        painter.put(
            area.cut_top(1),
            0,
            0,
            "Each job ends as in the relaxation",
            painter.theme.lower,
        );
    }
    let room = area.height.saturating_sub(2);
    let gap_rows = if has_moves { room * 2 / 5 } else { room }.min(MOST_ROWS);
    if has_moves {
        let rows = (room - gap_rows).min(MOST_ROWS + 1);
        draw_moves(painter, area.cut_top(rows), scene, schedule, shown);
    }
    if gap_rows >= 2 {
        draw_gap(painter, area.cut_top(gap_rows), scene, shown);
    }
}

/// Each column belongs to the block whose job runs in its middle, or runs next.
fn draw_blocks(painter: &mut Painter, mut row: Rect, scene: &Scene, shown: Extent) {
    let theme = painter.theme;
    let (order, may_idle) = (scene.order(), scene.may_idle());
    let ends: Vec<_> = (order.jobs.iter())
        .scan(0.0, |clock, &job| {
            let end = real(scene, job).filter(|_| may_idle).map_or(0.0, |time| time.high);
            *clock = end.max(*clock + scene.length(job));
            Some(*clock)
        })
        .collect();
    let block = |x: u16| {
        let time = shown.at((f64::from(x) + 0.5) / f64::from(row.width));
        order.group_at(ends.partition_point(|&end| end < time))
    };
    let by_column: Vec<_> = (0..row.width).map(block).collect();
    let stretches: Vec<_> = by_column.chunk_by(|a, b| a == b).collect();
    let is_narrow = |stretch: &[usize]| stretch.len() < NARROW;
    for (run, index) in stretches.chunk_by(|a, b| is_narrow(a) && is_narrow(b)).zip(0..) {
        let bar = row.cut_left(cells(run.iter().map(|stretch| stretch.len()).sum()));
        let first = run[0][0];
        let (style, labels) = if is_narrow(run[0]) {
            painter.put(bar, 0, 0, &"░".repeat(bar.width.into()), theme.faint);
            (theme.muted, vec![" small blocks ".into()])
        } else {
            let style = if index % 2 == 0 { theme.fill } else { theme.fill_alternate };
            painter.shade(bar, style);
            painter.put(bar, 0, 0, "▏", style);
            let number = grouped(first as u64 + 1);
            let size = count(order.group(first).len(), "job");
            (style, vec![format!("block {number}: {size}"), format!("#{number}")])
        };
        if let Some(label) = labels.iter().find(|label| width(label) < bar.width) {
            painter.put(bar, (bar.width - width(label)).div_ceil(2), 0, label, style);
        }
    }
}

/// A dot for each job, at its end in the schedule.
fn draw_moves(
    painter: &mut Painter,
    mut area: Rect,
    scene: &Scene,
    schedule: &Schedule,
    shown: Extent,
) {
    let theme = painter.theme;
    let moved = |job| {
        let end = real(scene, job)?.high;
        Some((job, end, end - relaxed(scene, job)?.high)).filter(|_| shown.holds(end))
    };
    let moves: Vec<_> = schedule.sequence().iter().copied().filter_map(moved).collect();
    let most = moves.iter().map(|entry| entry.2.abs()).fold(0.0, f64::max);
    let title = match most {
        ..1e-9 => "These jobs end as in the relaxation".into(),
        _ => format!("Ends later ↑ or earlier ↓ than relaxed, by up to {}", number(most.ceil())),
    };
    painter.put(area.cut_top(1), 0, 0, &title, theme.lower);
    if area.is_empty() {
        return;
    }
    let most = most.max(1e-9);
    let plot = Plot { area, x: shown, y: Extent { low: -most, high: most } };
    plot.line(painter, [(shown.low, 0.0), (shown.high, 0.0)], 4, theme.faint);
    for &(_, end, by) in &moves {
        let x = shown.share(end) * f64::from(2 * area.width - 1);
        let y = (1.0 - plot.y.share(by)) * f64::from(4 * area.height - 1);
        set_dot(painter, area, x.round() as u16, y.round() as u16, theme.lower);
    }
    if let Some(&(_, end, by)) = moves.iter().find(|entry| Some(entry.0) == scene.focus()) {
        painter.put(area, plot.column(end), plot.row(by), "●", theme.strong);
    }
}

/// Each block's own gap, shared among its jobs by length, if every block has both bounds.
fn gap_by_blocks(scene: &Scene) -> Option<Vec<f64>> {
    let blocks = &scene.shapes().blocks;
    let mut parts = vec![0.0; scene.instance().jobs().len()];
    for block in blocks {
        let gap = (block.upper? - block.lower?).to_f64();
        let length: f64 = block.jobs.iter().map(|&job| scene.length(job)).sum();
        for &job in block.jobs.iter().filter(|_| length > 0.0) {
            parts[job] = gap * scene.length(job) / length;
        }
    }
    (!blocks.is_empty() && !scene.shows_own_order()).then_some(parts)
}

/// Each job's part of the gap, spread over the time in which it runs.
fn draw_gap(painter: &mut Painter, mut area: Rect, scene: &Scene, shown: Extent) {
    let theme = painter.theme;
    let heading = area.cut_top(1);
    let Some(parts) = &scene.snapshot.gap_by_job.clone().or_else(|| gap_by_blocks(scene)) else {
        let advice = keys::advice("{gap} shows where the gap lies, if that is known");
        painter.put(heading, 0, 0, &advice, theme.faint);
        return;
    };
    let mut columns = vec![0.0; area.width.into()];
    for (job, part) in parts.iter().enumerate().filter(|part| *part.1 > 0.0) {
        let Some(time) = real(scene, job) else { continue };
        let [low, high] = [time.low, time.high].map(|t| shown.share(t) * f64::from(area.width));
        let high = high.max(low + 1e-6);
        for x in low as usize..(high.ceil() as usize).min(columns.len()) {
            columns[x] += part * (high.min(x as f64 + 1.0) - low.max(x as f64)) / (high - low);
        }
    }
    let total: f64 = parts.iter().sum();
    let top = columns.iter().copied().fold(0.0, f64::max);
    let title = match top {
        0.0 => "None of the gap lies here".into(),
        _ => format!("Where the gap lies: up to {} of it in a column", percent(top / total)),
    };
    painter.put(heading, 0, 0, &title, theme.note);
    for (x, part) in (0..).zip(columns).filter(|column| column.1 > 0.0) {
        pillar(painter, area, x, part / top, theme.note);
    }
}
