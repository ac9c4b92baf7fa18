//! The bounds of every run, or their gap, against steps or time.

mod axes;
mod curves;

use std::collections::HashSet;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use crate::session::{Across, ChartAxes};
use crate::tui::keys::{self, Action};
use crate::tui::paint::Painter;
use crate::tui::plot::{Extent, Lens, Plot, Tick, x_axis};
use crate::tui::scene::Scene;
use crate::tui::text::width;
use crate::tui::theme::Theme;
use axes::{Axis, bound_scale, gap_scale};
use curves::Curve;

#[derive(Default)]
pub struct Settings {
    /// Until the user chooses, it depends on the length of the runs.
    axis: Option<Axis>,
    heights: Heights,
    lens: Lens,
}

/// What the chart's height is spent on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Heights {
    /// The bounds, without a start that would flatten the rest.
    #[default]
    Settled,
    LogGap,
    Whole,
}

impl Settings {
    fn log_gap(&self) -> bool {
        self.heights == Heights::LogGap
    }
}

/// What is in view.
struct Frame {
    axis: Axis,
    x: Extent,
    /// Where the run stands.
    position: f64,
    curves: Vec<Curve>,
    /// The heights that the vertical scale has to hold.
    heights: Vec<f64>,
    is_cut: bool,
}

impl Frame {
    fn of(scene: &Scene, theme: &Theme) -> Frame {
        let settings = &scene.settings.chart;
        let axis = Axis::of(scene);
        let (whole, position) = axis.whole(scene);
        let mut x = settings.lens.show(whole, position);
        let curves = curves::all(scene, axis, theme);
        let all: Vec<_> = curves::heights(&curves, x, x != whole).collect();
        let may_cut = settings.heights == Heights::Settled && x == whole;
        let settled = curves::settled_heights(&curves, &all, axis).filter(|_| may_cut);
        if let Some(heights) = settled.filter(|_| axis.0 == Across::LogSteps) {
            // Whole decades in which a curve is out of sight would leave most of the width empty.
            let first = curves::last_outside(&curves, heights).min(position).min(x.high - 1.0);
            x.low = first.floor().max(0.0);
        }
        let is_cut = settled.is_some();
        Frame { axis, x, position, curves, heights: settled.map_or(all, Vec::from), is_cut }
    }

    fn scale(&self, scene: &Scene, rows: u16) -> (Extent, Vec<Tick>) {
        match scene.settings.chart.log_gap() {
            true => gap_scale(&self.heights, rows),
            false => bound_scale(&self.heights, rows),
        }
    }
}

/// The axes that the chart has, for an export.
pub fn axes_on_screen(scene: &Scene) -> ChartAxes {
    let frame = Frame::of(scene, &Theme::default());
    let (y, y_ticks) = frame.scale(scene, 20);
    ChartAxes {
        across: frame.axis.0,
        shows_gap: scene.settings.chart.log_gap(),
        x: (frame.x.low, frame.x.high),
        y: (y.low, y.high),
        x_ticks: frame.axis.ticks(frame.x, 10),
        y_ticks,
    }
}

pub fn act(scene: &mut Scene, action: &Action) {
    let axis = Axis::of(scene);
    let (whole, position) = axis.whole(scene);
    let settings = &mut scene.settings.chart;
    match *action {
        Action::Zoom(by) => settings.lens.zoom(by),
        Action::Right(by) => settings.lens.pan(by, whole.share(position)),
        Action::ScaleY => {
            settings.heights = match settings.heights {
                Heights::Settled => Heights::LogGap,
                Heights::LogGap => Heights::Whole,
                Heights::Whole => Heights::Settled,
            }
        }
        Action::ScaleX => settings.axis = Some(axis.next()),
        _ => {}
    }
}

pub fn draw(painter: &mut Painter, area: Rect, scene: &Scene) {
    let settings = &scene.settings.chart;
    let frame = Frame::of(scene, &painter.theme);
    let Frame { axis, x, position, .. } = frame;
    let what = match settings.heights {
        Heights::Settled => "Bounds",
        Heights::LogGap => "Gap",
        Heights::Whole => "All bounds",
    };
    let cut = if frame.is_cut { ", start cut off" } else { "" };
    let title = format!("{what} by {}{}{cut}", axis.0.name(), settings.lens.suffix());
    let area = painter.pane(area, &title);
    if frame.heights.is_empty() {
        let why = if settings.log_gap() { "A gap needs both bounds." } else { "No bound yet." };
        return painter.empty(
            area,
            why,
            &keys::advice("Press {step} for a step, or {end} to run to the end."),
        );
    }
    let (y, ticks) = frame.scale(scene, area.height.saturating_sub(2));
    let plot = Plot::new(painter, area, x, y, &ticks);
    x_axis(painter, plot.below(), x, &axis.ticks(x, plot.area.width / 8));
    let floor = if settings.log_gap() { y.low } else { f64::MIN };
    draw_curves(painter, &plot, &frame.curves, floor);
    draw_marks(painter, &plot, scene, axis, position);
}

/// The current run's labels are placed before other runs are drawn, and so stay near their curves.
fn draw_curves(painter: &mut Painter, plot: &Plot, curves: &[Curve], floor: f64) {
    let (others, own) = curves.split_at(curves.partition_point(|curve| !curve.is_current));
    own.iter().for_each(|curve| draw_curve(painter, plot, curve, floor));
    let places: Vec<_> = own.iter().map(|curve| draw_label(painter, plot, curve, floor)).collect();
    others.iter().for_each(|curve| draw_curve(painter, plot, curve, floor));
    draw_own_curves(painter, plot, own, floor);
    for (curve, place) in own.iter().zip(places) {
        if let Some((x, y)) = place {
            painter.put(plot.area, x.saturating_sub(1), y, " ", curve.style);
            painter.put(plot.area, x, y, &curve.label, curve.style.bold());
            painter.put(plot.area, x + width(&curve.label), y, " ", curve.style);
        }
        draw_overflow(painter, plot, curve, floor);
        if let Some(at) = anchor(plot, curve, floor) {
            painter.put(plot.area, plot.column(at.0), plot.row(at.1), "●", curve.style);
        }
    }
    for curve in others.iter().rev() {
        draw_label(painter, plot, curve, floor);
    }
}

/// A cell has one colour. Where it has dots of both bounds, it takes that of neither.
fn draw_own_curves(painter: &mut Painter, plot: &Plot, own: &[Curve], floor: f64) {
    let mut taken = Vec::new();
    for curve in own {
        let mut alone = Buffer::empty(plot.area);
        let mut scratch = Painter { buffer: &mut alone, theme: painter.theme, targets: Vec::new() };
        draw_curve(&mut scratch, plot, curve, floor);
        draw_curve(painter, plot, curve, floor);
        let is_reached = |&cell: &Position| {
            alone[cell].symbol() != " " && alone[cell].fg == curve.style.fg.unwrap_or_default()
        };
        taken.push(HashSet::<Position>::from_iter(plot.area.positions().filter(is_reached)));
    }
    if let [upper, lower] = &taken[..] {
        let style = Style::new().fg(painter.theme.strong.fg.unwrap_or_default());
        for cell in upper.intersection(lower) {
            painter.shade(Rect::new(cell.x, cell.y, 1, 1), style);
        }
    }
}

/// Marks a curve that starts above or below the chart.
fn draw_overflow(painter: &mut Painter, plot: &Plot, curve: &Curve, floor: f64) {
    let Some(&(x, y)) = curve.points.iter().find(|point| plot.x.holds(point.0)) else { return };
    if !plot.y.holds(y.max(floor)) {
        let symbol = if y > plot.y.high { "↑" } else { "↓" };
        painter.put(plot.area, plot.column(x), plot.row(y), symbol, curve.style);
    }
}

/// What the current run has reached is solid. Its future is dotted, and so are other runs, which
/// go on level from their position.
fn draw_curve(painter: &mut Painter, plot: &Plot, curve: &Curve, floor: f64) {
    let point = |index: usize| (curve.points[index].0, curve.points[index].1.max(floor));
    let shown = if curve.is_current { curve.points.len() } else { curve.reached };
    if let (false, Some(last)) = (curve.is_current, shown.checked_sub(1).map(point)) {
        plot.line(painter, [last, (plot.x.high, last.1)], 4, curve.style);
    }
    for index in (0..shown).rev() {
        let (from, to) = (point(index.saturating_sub(1)), point(index));
        let (spacing, style) = match (curve.is_current, index < curve.reached) {
            (true, true) => (1, curve.style),
            (true, false) => (2, painter.theme.faint),
            (false, _) => (2, curve.style),
        };
        let corner = if curve.is_upper { (to.0, from.1) } else { from };
        plot.line(painter, [from, corner], spacing, style);
        plot.line(painter, [corner, to], spacing, style);
    }
}

/// The notes and the position, on the axis.
fn draw_marks(painter: &mut Painter, plot: &Plot, scene: &Scene, axis: Axis, position: f64) {
    let (theme, run) = (painter.theme, scene.snapshot.run());
    let noted = run.notes.iter().filter_map(|note| {
        let point = &run.history[run.history.binary_search_by_key(&note.step, |p| p.step).ok()?];
        Some((axis.place((point.step, point.seconds)), "◆", theme.note))
    });
    for (x, symbol, style) in noted.chain([(position, "▲", theme.strong)]) {
        if plot.x.holds(x) {
            painter.put(plot.below(), plot.column(x), 0, symbol, style);
        }
    }
}

/// The point that a curve's label belongs to, if it is in view.
fn anchor(plot: &Plot, curve: &Curve, floor: f64) -> Option<(f64, f64)> {
    let &(x, y) = curve.points[..curve.reached].last()?;
    let at = (if curve.is_current { x } else { plot.x.high }, y.max(floor));
    (plot.x.holds(at.0) && plot.y.holds(at.1)).then_some(at)
}

fn draw_label(painter: &mut Painter, plot: &Plot, curve: &Curve, floor: f64) -> Option<(u16, u16)> {
    let offsets: &[i16] = match (curve.is_current, curve.is_upper) {
        (true, true) => &[-1, 0, -2],
        (true, false) if floor > f64::MIN => &[-1, 0, 1, -2],
        (true, false) => &[1, 0, 2, -1],
        (false, true) => &[-1],
        (false, false) => &[1, 2],
    };
    let (x, y) = plot.room_for(painter, &curve.label, anchor(plot, curve, floor)?, offsets)?;
    painter.put(plot.area, x, y, &curve.label, curve.style);
    Some((x, y))
}
