//! A fractional schedule and a curve over time, on the time axis.

use ratatui::layout::Rect;

use super::bars::draw_stretches;
use crate::methods::shapes::{Spread, TimeCurve};
use crate::methods::words::number;
use crate::model::JobId;
use crate::tui::paint::{Cut, Painter};
use crate::tui::plot::{Extent, pillar};
use crate::tui::scene::Scene;

/// A job is shaded where it has more of the machine than this, and darker from the next share on.
const SHADES: [(f64, &str); 2] = [(0.02, "░"), (0.5, "▒")];
/// The most rows of the curve, and of the fractional schedule.
const MOST_ROWS: u16 = 8;

/// The mean of some slices of `horizon` in each column of a chart.
fn by_column<T: Copy + Into<f64>>(
    slices: &[T],
    horizon: f64,
    shown: Extent,
    width: u16,
) -> Vec<f64> {
    let edge = |x: u16| shown.at(f64::from(x) / f64::from(width)) / horizon * slices.len() as f64;
    let mean = |x: u16| {
        let (low, high) = (edge(x), edge(x + 1));
        let touched = slices.iter().enumerate().take(high.ceil() as usize).skip(low as usize);
        let overlap = |index: usize| high.min(index as f64 + 1.0) - low.max(index as f64);
        touched.map(|(index, &value)| value.into() * overlap(index)).sum::<f64>() / (high - low)
    };
    (0..width).map(mean).collect()
}

/// Draws what there is of the two from the top of `area`, and leaves at least `reserved` rows.
pub fn draw(painter: &mut Painter, area: &mut Rect, scene: &Scene, shown: Extent, reserved: u16) {
    let (shapes, room) = (scene.shapes(), area.height.saturating_sub(reserved));
    let mut used = 0;
    if let Some(curve) = shapes.time_curve.as_ref().filter(|_| room >= 4) {
        used = (room / 2).min(MOST_ROWS + 1);
        draw_curve(painter, area.cut_top(used), curve, shown);
    }
    if let Some(spread) = shapes.spread.as_ref().filter(|_| room >= 2) {
        draw_stack(painter, area.cut_top((room - used).min(MOST_ROWS + 1)), scene, spread, shown);
    }
}

fn draw_curve(painter: &mut Painter, mut area: Rect, curve: &TimeCurve, shown: Extent) {
    let values = by_column(&curve.values, curve.horizon, shown, area.width);
    let top = values.iter().copied().fold(0.0, f64::max);
    let title = format!("Over time: {}, 0 to {}", curve.name, number(top));
    painter.put(area.cut_top(1), 0, 0, &title, painter.theme.note);
    for (x, value) in (0..).zip(values) {
        pillar(painter, area, x, value / top, painter.theme.note);
    }
}

/// The height of the chart is all machines, and each job has its share of them.
fn draw_stack(
    painter: &mut Painter,
    mut area: Rect,
    scene: &Scene,
    spread: &Spread,
    shown: Extent,
) {
    painter.put(
        area.cut_top(1),
        0,
        0,
        &format!("Relaxation: {}", spread.name),
        painter.theme.lower,
    );
    let mut rows = vec![vec![None; area.width.into()]; area.height.into()];
    let rows_per_machine = f64::from(area.height) / scene.instance().machines() as f64;
    let mut taken = vec![0.0; area.width.into()];
    let order = scene.schedule().map_or(&scene.order().jobs[..], |schedule| schedule.sequence());
    for &job in order {
        let shares = by_column(&spread.shares[job], spread.horizon, shown, area.width);
        for (x, share) in shares.into_iter().enumerate() {
            let row = |share: f64| (share * rows_per_machine).round() as usize;
            let own = rows.iter_mut().take(row(taken[x] + share)).skip(row(taken[x]));
            own.for_each(|row| row[x] = Some(job));
            taken[x] += share;
        }
    }
    for row in rows {
        draw_stretches(painter, area.cut_top(1), scene, &row, true);
    }
}

/// Shades where one job runs, in its own row.
pub fn draw_job(painter: &mut Painter, row: Rect, scene: &Scene, job: JobId, shown: Extent) {
    let Some(spread) = &scene.shapes().spread else { return };
    for (x, share) in (0..).zip(by_column(&spread.shares[job], spread.horizon, shown, row.width)) {
        if let Some((_, symbol)) = SHADES.iter().rfind(|shade| share > shade.0) {
            painter.put(row, x, 0, symbol, painter.theme.lower);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_is_the_mean_of_what_it_covers() {
        let means =
            |low, high, width| by_column(&[4.0, 0.0, 2.0], 6.0, Extent { low, high }, width);
        assert_eq!(means(0.0, 6.0, 2), [4.0 / 1.5, 2.0 / 1.5]);
        assert_eq!(means(0.0, 12.0, 2), [2.0, 0.0]);
        assert_eq!(means(4.5, 5.5, 2), [2.0, 2.0]);
    }
}
