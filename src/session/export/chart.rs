//! The bounds of every run, or their gap, as SVG.

use super::svg::{COLOURS, Page, Scale, WIDTH};
use crate::model::{Units, Value};
use crate::session::{Point, Snapshot, gap};

const PLOT: (f64, f64) = (44.0, 440.0);
/// Past this many steps, the axis is logarithmic unless the user has chosen.
const LONG_RUN: u64 = 200;

/// What runs from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Across {
    Steps,
    LogSteps,
    Time,
}

impl Across {
    pub fn place(self, step: u64, seconds: f64) -> f64 {
        match self {
            Across::Steps => step as f64,
            Across::LogSteps => (step as f64 + 1.0).log10(),
            Across::Time => seconds,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Across::Steps => "step",
            Across::LogSteps => "step (log)",
            Across::Time => "time",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ChartAxes {
    pub across: Across,
    /// Whether the heights are the decimal logarithm of the gap, and not the bounds.
    pub shows_gap: bool,
    /// The ends of each axis, and its labels.
    pub x: (f64, f64),
    pub y: (f64, f64),
    pub x_ticks: Vec<(f64, String)>,
    pub y_ticks: Vec<(f64, String)>,
}

struct Curve<'a> {
    label: String,
    colour: &'static str,
    is_upper: bool,
    points: Vec<(&'a Point, f64)>,
}

/// A run's or a trace's name, units and points.
type Series<'a> = (&'a String, Units, &'a [Point]);

fn bound_curve<'a>(series: Series<'a>, colour: &'static str, is_upper: bool) -> Option<Curve<'a>> {
    let (name, units, points) = series;
    let values = points.iter().filter_map(|p| Some((p, if is_upper { p.upper } else { p.lower }?)));
    let side = if is_upper { "upper" } else { "lower" };
    let label = format!("{name}: {side} {}", units.cost_brief(values.clone().next_back()?.1));
    let points = values.map(|(point, value)| (point, units.cost_f64(value))).collect();
    Some(Curve { label, colour, is_upper, points })
}

/// A point with one bound only is measured against the `best` other one.
fn gap_curve<'a>(
    (name, _, points): Series<'a>,
    colour: &'static str,
    best: [Option<Value>; 2],
) -> Option<Curve<'a>> {
    let bounded = points.iter().filter(|p| p.lower.or(p.upper).is_some());
    let gaps = bounded.filter_map(|p| Some((p, gap(p.lower.or(best[0]), p.upper.or(best[1]))?)));
    let gaps = gaps.filter(|gap| gap.1 >= 0.0);
    let label = format!("{name}: gap {:.4}%", 100.0 * gaps.clone().next_back()?.1);
    let points = gaps.map(|(point, gap)| (point, gap.log10())).collect();
    Some(Curve { label, colour, is_upper: false, points })
}

fn curves(snapshot: &Snapshot, shows_gap: bool) -> Vec<Curve<'_>> {
    let comparable = snapshot.runs.iter().filter(|run| snapshot.is_comparable(run));
    let best = [
        comparable.clone().filter_map(|run| run.mark.bounds.lower).max(),
        comparable.filter_map(|run| run.mark.bounds.upper()).min(),
    ];
    let runs = snapshot.runs.iter().map(|run| {
        let reached = run.history.partition_point(|point| point.step <= run.mark.position);
        let best = if snapshot.is_comparable(run) { best } else { [None; 2] };
        ((&run.label, run.instance.units(), &run.history[..reached]), best)
    });
    let traces = snapshot.traces.iter();
    let traces =
        traces.map(|trace| ((&trace.name, Units::default(), &trace.points[..]), [None; 2]));
    let of_series = |((series, best), colour)| match shows_gap {
        true => [gap_curve(series, colour, best), None],
        false => [true, false].map(|is_upper| bound_curve(series, colour, is_upper)),
    };
    runs.chain(traces).zip(COLOURS.into_iter().cycle()).flat_map(of_series).flatten().collect()
}

/// All of the bounds by step, for a script.
fn whole_axes(curves: &[Curve]) -> ChartAxes {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let last = points().map(|point| point.0.step).fold(1, u64::max);
    let across = if last > LONG_RUN { Across::LogSteps } else { Across::Steps };
    let x = (0.0, across.place(last, 0.0));
    let [low, high] =
        [f64::min, f64::max].map(|pick| points().map(|p| p.1).reduce(pick).unwrap_or(0.0));
    let margin = ((high - low) / 20.0).max(high.abs() * 1e-9).max(1e-3);
    let y = (low - margin, high + margin);
    let decades = (0..20).map(|power| 10u64.pow(power)).take_while(|&step| step <= last);
    let x_ticks = match last > LONG_RUN {
        true => decades.map(|step| (across.place(step, 0.0), step.to_string())).collect(),
        false => Scale { values: x, page: x }.ticks(1.0),
    };
    let y_ticks = Scale { values: y, page: y }.ticks(0.0);
    ChartAxes { across, shows_gap: false, x, y, x_ticks, y_ticks }
}

/// On the axes that the workbench shows, if it is open.
pub fn draw(snapshot: &Snapshot) -> String {
    let chosen = snapshot.viewpoint.chart.clone();
    let curves = curves(snapshot, chosen.as_ref().is_some_and(|axes| axes.shows_gap));
    let axes = chosen.unwrap_or_else(|| whole_axes(&curves));
    let x = Scale { values: axes.x, page: (100.0, WIDTH - 30.0) };
    let y = Scale { values: axes.y, page: (PLOT.1, PLOT.0) };
    let title = format!("{}  {}", snapshot.instance.name(), snapshot.instance.problem());
    let mut page = Page::new(&title, PLOT.1 + 64.0 + 18.0 * curves.len().div_ceil(2) as f64);
    for (value, label) in &axes.y_ticks {
        page.line([(x.page.0, y.at(*value)), (x.page.1, y.at(*value))], "#e4e4e4", "");
        page.text((x.page.0 - 8.0, y.at(*value) + 4.0), "end", label);
    }
    page.x_axis(x, &axes.x_ticks, PLOT, axes.across.name());
    page.push(&format!(
        r#"<clipPath id="plot"><rect x="{}" y="{}" width="{}" height="{}"/></clipPath>"#,
        x.page.0 - 4.0,
        PLOT.0 - 4.0,
        x.page.1 - x.page.0 + 8.0,
        PLOT.1 - PLOT.0 + 8.0
    ));
    // A gap of zero lies on the lower edge.
    let floor = if axes.shows_gap { axes.y.0 } else { f64::MIN };
    for (index, curve) in curves.iter().enumerate() {
        let mut line: Vec<(f64, f64)> = Vec::new();
        for &(point, value) in &curve.points {
            let left = x.at(axes.across.place(point.step, point.seconds));
            // An upper bound holds until the next schedule is found.
            let held = line.last().filter(|_| curve.is_upper).map(|last| (left, last.1));
            line.extend(held.into_iter().chain([(left, y.at(value.max(floor)))]));
        }
        let dashes = if curve.is_upper { r#" stroke-dasharray="6 4""# } else { "" };
        let style = format!(r#"stroke-width="2"{dashes}"#);
        let colour = curve.colour;
        page.push(r#"<g clip-path="url(#plot)">"#);
        if let Some((x, y)) = line.last() {
            page.push(&format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{colour}"/>"#));
        }
        page.line(line, colour, &style);
        page.push("</g>");
        let left = x.page.0 + 390.0 * (index % 2) as f64;
        let top = PLOT.1 + 58.0 + 18.0 * (index / 2) as f64;
        page.line([(left, top), (left + 26.0, top)], colour, &style);
        page.text((left + 34.0, top + 4.0), "start", &curve.label);
    }
    page.finish()
}
