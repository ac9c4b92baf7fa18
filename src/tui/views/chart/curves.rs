//! The histories of the runs, and of other solvers, as curves with labels.

use ratatui::style::Style;

use super::axes::Axis;
use crate::model::Value;
use crate::session::{Point, RunView, Trace, gap};
use crate::tui::plot::Extent;
use crate::tui::scene::Scene;
use crate::tui::text::{cost, percent};
use crate::tui::theme::Theme;
use crate::tui::views::rungs;

/// The lower and the upper bound.
type Bounds = (Option<Value>, Option<Value>);

pub struct Curve {
    /// In order of their steps. A gap of zero is at minus infinity.
    pub points: Vec<(f64, f64)>,
    /// How many of them are not past the run's position.
    pub reached: usize,
    pub is_current: bool,
    /// An upper bound holds until the next schedule is found, and is labelled above.
    pub is_upper: bool,
    pub label: String,
    pub style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Measure {
    Upper,
    Lower,
    Gap,
}

impl Measure {
    fn name(self) -> &'static str {
        match self {
            Measure::Upper => "upper",
            Measure::Lower => "lower",
            Measure::Gap => "gap",
        }
    }
}

/// The current run's curves come last, so that they are drawn on top.
pub fn all(scene: &Scene, axis: Axis, theme: &Theme) -> Vec<Curve> {
    let (snapshot, log_gap) = (&scene.snapshot, scene.settings.chart.log_gap());
    let measures: &[_] = if log_gap { &[Measure::Gap] } else { &[Measure::Upper, Measure::Lower] };
    let (best, own_upper) = (rungs::best(snapshot), snapshot.run().mark.bounds.upper());
    // A label is matched to its curve by their colour.
    let shades = [theme.earlier, theme.good, theme.title, theme.text].map(Style::not_bold);
    let mut curves = Vec::new();
    for (index, run) in snapshot.runs.iter().enumerate() {
        let is_current = index == snapshot.current;
        let best = if snapshot.is_comparable(run) { best } else { (None, None) };
        let (lower, upper) = now(run);
        // Beside its lower bound, another run's upper bound is news only if it is the best.
        let upper_is_news =
            lower.is_none() || best.1.is_none() || (upper == best.1 && upper != own_upper);
        for &measure in measures {
            let is_news = run.mark.position > 0 && (measure != Measure::Upper || upper_is_news);
            if is_current || is_news {
                let mut curve = of_run(run, is_current, measure, best, axis, theme);
                if !is_current {
                    curve.style =
                        shades[(index - usize::from(index > snapshot.current)) % shades.len()];
                }
                curves.push(curve);
            }
        }
    }
    for (trace, style) in snapshot.traces.iter().zip([theme.note, theme.alarm].iter().cycle()) {
        let style = style.not_bold();
        curves.extend(measures.iter().map(|&measure| of_trace(trace, measure, axis, style)));
    }
    curves.sort_by_key(|curve| curve.is_current);
    curves
}

fn now(run: &RunView) -> Bounds {
    (run.mark.bounds.lower, run.mark.bounds.upper())
}

/// A run with one bound only is measured against the `best` other one.
fn gap_of((lower, upper): Bounds, best: Bounds) -> Option<f64> {
    lower.or(upper)?;
    gap(lower.or(best.0), upper.or(best.1)).filter(|&gap| gap >= 0.0)
}

fn of_run(
    run: &RunView,
    is_current: bool,
    measure: Measure,
    best: Bounds,
    axis: Axis,
    theme: &Theme,
) -> Curve {
    let (mark, units) = (&run.mark, run.instance.units());
    let height = |bounds: Bounds| match measure {
        Measure::Upper => bounds.1.map(|value| units.cost_f64(value)),
        Measure::Lower => bounds.0.map(|value| units.cost_f64(value)),
        Measure::Gap => gap_of(bounds, best).map(f64::log10),
    };
    let sample = |p: &Point| Some((axis.place((p.step, p.seconds)), height((p.lower, p.upper))?));
    let before = run.history.iter().filter(|point| point.step < mark.position);
    let mut points: Vec<_> = before.filter_map(sample).collect();
    points.extend(height(now(run)).map(|y| (axis.place((mark.position, mark.seconds)), y)));
    let reached = points.len();
    points.extend(run.history.iter().filter(|point| point.step > mark.position).filter_map(sample));

    let (value, style) = match measure {
        Measure::Upper => (cost(&run.instance, now(run).1), theme.upper),
        Measure::Lower => (cost(&run.instance, now(run).0), theme.lower),
        Measure::Gap => (gap_of(now(run), best).map(percent).unwrap_or_default(), theme.lower),
    };
    let is_upper = measure == Measure::Upper;
    let label = match is_current {
        true => format!("{} {value}", measure.name()),
        false if is_upper => format!("{} upper", run.label),
        false => run.label.clone(),
    };
    Curve { points, reached, is_current, is_upper, label, style }
}

/// Another solver's history, which is in the user's units.
fn of_trace(trace: &Trace, measure: Measure, axis: Axis, style: Style) -> Curve {
    let height = |p: &Point| match measure {
        Measure::Upper => p.upper.map(Value::to_f64),
        Measure::Lower => p.lower.map(Value::to_f64),
        Measure::Gap => gap_of((p.lower, p.upper), (None, None)).map(f64::log10),
    };
    let sample = |p: &Point| Some((axis.place((p.step, p.seconds)), height(p)?));
    let points: Vec<_> = trace.points.iter().filter_map(sample).collect();
    Curve {
        reached: points.len(),
        points,
        is_current: false,
        is_upper: measure == Measure::Upper,
        label: format!("{} {}", trace.name, measure.name()),
        style,
    }
}

/// The heights that the curves have inside `x`. When zoomed in, only the current run counts.
pub fn heights(curves: &[Curve], x: Extent, zoomed: bool) -> impl Iterator<Item = f64> {
    curves.iter().filter(move |curve| curve.is_current || !zoomed).flat_map(move |curve| {
        let first = curve.points.partition_point(|point| point.0 <= x.low).saturating_sub(1);
        let last = curve.points.partition_point(|point| point.0 < x.high);
        curve.points.iter().take(last + 1).skip(first).map(|point| point.1)
    })
}

/// The least and the greatest height worth showing, if the current run's start would take most of
/// the chart. They are round, so that the scale seldom moves.
pub fn settled_heights(curves: &[Curve], all: &[f64], axis: Axis) -> Option<[f64; 2]> {
    /// How many times as high the rest must become, for the start to be cut off.
    const LEAST_GAIN: f64 = 6.0;
    const FEWEST_POINTS: usize = 5;
    let mut kept = Vec::new();
    for curve in curves {
        kept.extend(curve.points[..curve.reached].last().map(|point| point.1));
        if let Some(last) = curve.points.last().filter(|_| curve.is_current) {
            let first = curve.points.partition_point(|point| point.0 < axis.end_of_start(last.0));
            let first = if curve.points.len() < FEWEST_POINTS { 0 } else { first };
            kept.extend(curve.points[first..].iter().map(|point| point.1));
        }
    }
    let [low, high] = [f64::min, f64::max].map(|pick| kept.iter().copied().reduce(pick));
    let (low, high) = low.zip(high).filter(|(low, high)| low < high)?;
    let whole = Extent::of(all.iter().copied())?;
    let step = 2f64.powf(((high - low) / 4.0).log2().ceil());
    let low = ((low / step).floor() * step).max(whole.low);
    let high = ((high / step).ceil() * step).min(whole.high);
    (LEAST_GAIN * (high - low) < whole.length()).then_some([low, high])
}

/// The last place at which a curve of the current run has not yet come between these heights.
pub fn last_outside(curves: &[Curve], [low, high]: [f64; 2]) -> f64 {
    let last = |curve: &Curve| {
        let outside = curve.points.iter().take_while(|point| !(low..=high).contains(&point.1));
        outside.last().map(|point| point.0)
    };
    curves.iter().filter(|curve| curve.is_current).filter_map(last).fold(0.0, f64::max)
}
