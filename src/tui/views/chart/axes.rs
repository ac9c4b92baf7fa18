//! The chart's scales: steps or time across, and bounds or the gap's decades upwards.

use crate::session::Across;
use crate::tui::plot::{Extent, Tick, label};
use crate::tui::scene::Scene;

/// Runs longer than this do nearly all of their work at the very start of a linear axis.
const LONG_RUN: u64 = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Axis(pub Across);

impl Axis {
    pub fn of(scene: &Scene) -> Axis {
        let long = ends(scene).any(|end| end.0 > LONG_RUN);
        scene.settings.chart.axis.unwrap_or(Axis(if long {
            Across::LogSteps
        } else {
            Across::Steps
        }))
    }

    pub fn place(self, (step, seconds): (u64, f64)) -> f64 {
        self.0.place(step, seconds)
    }

    /// Up to where a run that ends at `last` counts as starting: its first tenth, or on a linear
    /// axis its first half.
    pub fn end_of_start(self, last: f64) -> f64 {
        if self.0 == Across::LogSteps { last - 1.0 } else { 0.55 * last }
    }

    pub fn next(self) -> Axis {
        Axis(match self.0 {
            Across::Steps => Across::LogSteps,
            Across::LogSteps => Across::Time,
            Across::Time => Across::Steps,
        })
    }

    /// All runs, and the current one's position.
    pub fn whole(self, scene: &Scene) -> (Extent, f64) {
        let ends = ends(scene).map(|end| self.place(end));
        let mark = &scene.snapshot.run().mark;
        let least = self.place((if mark.finished { 1 } else { 10 }, 0.0));
        (Extent::up_to(ends.fold(least, f64::max)), self.place((mark.position, mark.seconds)))
    }

    pub fn ticks(self, x: Extent, most: u16) -> Vec<Tick> {
        match self.0 {
            Across::Steps => x.ticks(most, 1.0),
            Across::LogSteps if x.low > 0.0 && (1.0..2.5).contains(&x.length()) => {
                let steps = (0..20).flat_map(|power| [1.0, 3.0].map(|s| s * 10f64.powi(power)));
                let ticks = steps.map(|s| ((s + 1.0).log10(), label(s, s, s)));
                ticks.filter(|tick| x.holds(tick.0)).collect()
            }
            Across::LogSteps if x.length() < 2.0 => {
                let steps = Extent { low: 10f64.powf(x.low) - 1.0, high: 10f64.powf(x.high) - 1.0 };
                steps
                    .ticks(most, 1.0)
                    .into_iter()
                    .map(|(s, text)| ((s + 1.0).log10(), text))
                    .collect()
            }
            Across::LogSteps => {
                let steps = [0.0].into_iter().chain((0..20).map(|power| 10f64.powi(power)));
                let ticks = steps.map(|s| ((s + 1.0).log10(), label(s, s.max(1.0), s)));
                ticks.filter(|tick| x.holds(tick.0)).collect()
            }
            Across::Time => {
                let (unit, name) = if x.high < 1.0 { (1e3, "ms") } else { (1.0, "s") };
                let ticks = Extent { low: x.low * unit, high: x.high * unit }.ticks(most, 0.0);
                ticks.into_iter().map(|(time, text)| (time / unit, text + name)).collect()
            }
        }
    }
}

/// The steps and times that the runs and traces have reached.
fn ends(scene: &Scene) -> impl Iterator<Item = (u64, f64)> {
    let (runs, traces) = (scene.snapshot.runs.iter(), scene.snapshot.traces.iter());
    let histories = runs.clone().map(|run| &run.history).chain(traces.map(|trace| &trace.points));
    let last =
        histories.filter_map(|points| points.last()).map(|point| (point.step, point.seconds));
    last.chain(runs.map(|run| (run.mark.position, run.mark.seconds)))
}

/// Whole decades round the gaps, and one more at the bottom that stands for a gap of zero.
pub fn gap_scale(heights: &[f64], rows: u16) -> (Extent, Vec<Tick>) {
    let finite = || heights.iter().copied().filter(|height| height.is_finite());
    let high = finite().reduce(f64::max).unwrap_or(0.0).ceil();
    let least = finite().fold(high - 1.0, f64::min).floor();
    let closes = heights.iter().any(|height| height.is_infinite());
    let y = Extent { low: least - f64::from(closes), high };
    let name = |power: f64| match power + 2.0 {
        digits @ -4.0..=4.0 => format!("{}%", label(10f64.powf(digits), 10f64.powf(digits), 0.0)),
        digits => format!("1e{digits}%"),
    };
    let powers = Extent { low: least, high }.ticks(rows, 1.0).into_iter();
    let ticks = powers.map(|(power, _)| (power, name(power)));
    (y, ticks.chain(closes.then(|| (y.low, "0".into()))).collect())
}

pub fn bound_scale(heights: &[f64], rows: u16) -> (Extent, Vec<Tick>) {
    let data = Extent::of(heights.iter().copied()).unwrap_or(Extent::up_to(1.0));
    // A row is kept above the upper bound for its label.
    let margin = data.length() / f64::from(rows.max(3));
    let above = if rows > 5 { 1.6 } else { 0.3 };
    let y = Extent { low: data.low - margin * 0.3, high: data.high + margin * above };
    let ticks = y.ticks((rows / 2).clamp(3, 10), 0.0);
    if ticks.len() > 1 && rows > 5 {
        return (y, ticks);
    }
    // On so few rows a round number would seem to be the value of whatever is in its row.
    let step = 10f64.powf((data.length() / 50.0).log10().floor());
    (y, [data.low, data.high].map(|end| (end, label(end, step, data.high.abs()))).into())
}
