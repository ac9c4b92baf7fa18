//! Jobs that follow one another, as labelled bars along a row.

use ratatui::layout::Rect;

use super::gantt::Timing;
use crate::model::JobId;
use crate::tui::paint::{Cut, Painter};
use crate::tui::plot::Extent;
use crate::tui::scene::Scene;
use crate::tui::text::{cells, width};

/// The job that runs in the middle of each column, so the cost does not grow with the jobs. The
/// `runs` follow one another.
pub fn running_by_column<T>(
    runs: &[T],
    run: impl Fn(&T) -> (JobId, Extent),
    shown: Extent,
    width: u16,
) -> Vec<Option<JobId>> {
    let column = shown.length() / f64::from(width);
    let running = |x: u16| {
        let now = shown.at((f64::from(x) + 0.5) / f64::from(width));
        let next = runs.partition_point(|each| run(each).1.high < now);
        // A job shorter than a column must not fall between two of them.
        let shows = |(_, time): &(JobId, Extent)| {
            (now - time.at(0.5)).abs() <= time.length().max(column) / 2.0
        };
        let near = [next, next.wrapping_sub(1)].into_iter().filter_map(|at| runs.get(at));
        near.map(&run).find(shows).map(|(job, _)| job)
    };
    (0..width).map(running).collect()
}

/// Draws a bar for each stretch of columns with the same job.
pub fn draw_stretches(
    painter: &mut Painter,
    area: Rect,
    scene: &Scene,
    by_column: &[Option<JobId>],
    crowded: bool,
) {
    let (theme, mut rest) = (painter.theme, area);
    for (index, stretch) in by_column.chunk_by(|a, b| a == b).enumerate() {
        let bar = rest.cut_left(cells(stretch.len()));
        let Some(job) = stretch[0] else { continue };
        let style = match () {
            () if scene.job == Some(job) => theme.strong.reversed(),
            () if scene.is_changed(job) => theme.changed.reversed(),
            () if index % 2 == 0 => theme.fill,
            () => theme.fill_alternate,
        };
        painter.shade(bar, style);
        let label = scene.instance().label(job);
        // The edge tells neighbours apart without colour.
        for y in (0..bar.height).filter(|_| bar.width > 1) {
            painter.put(bar, 0, y, "▏", style);
        }
        if width(&label) + u16::from(crowded) <= bar.width || bar.width > 4 {
            let x = bar
                .width
                .saturating_sub(width(&label))
                .div_ceil(2)
                .max(u16::from(width(&label) > bar.width));
            painter.put(bar, x, bar.height / 2, &label, style);
            // A label that fills its bar hides the edge, which then goes into the bar before.
            let before = (bar.x.saturating_sub(1), bar.y + bar.height / 2);
            let follows_a_bar =
                bar.x > area.x && by_column[usize::from(bar.x - area.x) - 1].is_some();
            if x == 0
                && follows_a_bar
                && !bar.is_empty()
                && let Some(cell) = painter.buffer.cell_mut(before).filter(|c| c.symbol() == " ")
            {
                cell.set_char('▕');
            }
        }
    }
}

pub fn draw_lane(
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
