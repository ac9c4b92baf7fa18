//! The three plots, as lines and points on axes. A page and the screen draw the same.
//!
//! A performance profile (Dolan and Moré, 2002) gives, for each factor, the share of the instances
//! that a method solves within that factor of the fastest. Where a method has several seeds, the
//! profile and the comparison of two take its median run on each instance.

use std::collections::BTreeMap;

use super::results::RunView;
use super::scale::{Axis, LogScale, round_number, round_percent};
use super::selection::{Group, Selection};
use crate::experiment::rows::{Key, Outcome};
use crate::methods::words::count;
use crate::session::Status;

/// More lines than this cannot be told apart.
const MOST_SERIES: usize = 12;
/// A shorter time is noise.
const SHORTEST: f64 = 1e-4;
/// A smaller gap or distance is the rounding of a bound, and is drawn as 0.
const SMALLEST: f64 = 1e-8;
/// A line has at most about so many corners.
const SAMPLES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlotKind {
    Profile,
    GapOverTime,
    Versus,
}

/// What methods are compared by. Less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Seconds,
    Gap,
    Lower,
    Upper,
}

impl Measure {
    pub const ALL: [Measure; 4] = [Measure::Seconds, Measure::Gap, Measure::Upper, Measure::Lower];

    pub fn words(self) -> &'static str {
        match self {
            Measure::Seconds => "seconds to solve",
            Measure::Gap => "gap",
            Measure::Lower => "lower bound's distance from the best cost",
            Measure::Upper => "cost's distance from the best",
        }
    }

    /// Infinite for a run that has no such value.
    fn of(self, run: RunView) -> f64 {
        let value = match (self, run.outcome()) {
            (_, Outcome::Error | Outcome::Contradiction | Outcome::Pending) => None,
            (Measure::Seconds, Outcome::Solved) => {
                run.row.number(Key::Seconds).map(|s| s.max(SHORTEST))
            }
            (Measure::Seconds, _) => None,
            _ if run.row.status() == Some(Status::Infeasible) => Some(0.0),
            (Measure::Gap, _) => run.row.number(Key::Gap),
            (Measure::Lower, _) => run.distances()[0],
            (Measure::Upper, _) => run.distances()[1],
        };
        value.map_or(f64::INFINITY, |value| if value < SMALLEST { 0.0 } else { value })
    }

    fn axis(self, scale: LogScale, title: &str) -> Axis {
        match self {
            Measure::Seconds => scale.axis(title, round_number, "unsolved"),
            _ => scale.axis(title, round_percent, "none"),
        }
    }
}

pub struct Plot {
    pub kind: PlotKind,
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    pub legend: Vec<String>,
}

pub struct Series {
    pub name: String,
    /// Places on the axes: the corners of a line from left to right, or single points.
    pub points: Vec<(f64, f64)>,
    /// For each single point, the runs that give its two coordinates.
    pub runs: Vec<[usize; 2]>,
}

/// For each instance, a group's median value with the place of that run.
type Medians = BTreeMap<usize, (f64, usize)>;

impl Selection<'_> {
    /// The first measure by which every method has a value somewhere.
    pub fn usual_measure(&self) -> Measure {
        let suits = |measure: &Measure| {
            let mut has_value = BTreeMap::<_, bool>::new();
            for run in self.selected().filter(|run| run.row.has(Key::Status)) {
                *has_value.entry(run.method).or_default() |= measure.of(run).is_finite();
            }
            has_value.values().all(|&has| has)
        };
        Measure::ALL.into_iter().find(suits).unwrap_or(Measure::Seconds)
    }

    pub fn plot(&self, kind: PlotKind, measure: Measure) -> Result<Plot, String> {
        let is_drawn = |group: &&Group| {
            self.views(group).any(|run| run.row.has(Key::Status) || run.row.has(Key::Jobs))
        };
        let groups: Vec<_> = self.groups.iter().filter(is_drawn).collect();
        match kind {
            _ if groups.is_empty() => Err("there are no results to plot".into()),
            _ if groups.len() > MOST_SERIES => Err(format!(
                "a plot takes {MOST_SERIES} groups, and these are {}; select fewer",
                groups.len()
            )),
            PlotKind::Profile => Ok(self.profile(&groups, measure)),
            PlotKind::GapOverTime => Ok(self.gap_over_time(&groups)),
            PlotKind::Versus => self.versus(&groups, measure),
        }
    }

    /// Files that were not read are left out: they say nothing of any method.
    fn attempts<'b>(&'b self, group: &'b Group) -> impl Iterator<Item = RunView<'b>> + Clone {
        self.views(group).filter(|run| run.row.has(Key::Status) || run.row.has(Key::Jobs))
    }

    fn medians(&self, group: &Group, measure: Measure) -> Medians {
        let mut values: Vec<_> =
            self.attempts(group).map(|run| (run.instance, measure.of(run), run.place)).collect();
        values.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let middles = values.chunk_by(|a, b| a.0 == b.0).map(|seeds| seeds[seeds.len() / 2]);
        middles.map(|(instance, value, place)| (instance, (value, place))).collect()
    }

    fn profile(&self, groups: &[&Group], measure: Measure) -> Plot {
        let medians: Vec<_> = groups.iter().map(|group| self.medians(group, measure)).collect();
        let mut fastest = vec![f64::INFINITY; self.results.instances()];
        for (&instance, &(value, _)) in medians.iter().flatten() {
            fastest[instance] = fastest[instance].min(value);
        }
        let is_time = measure == Measure::Seconds;
        let finite = |medians: &Medians| -> Vec<f64> {
            let values = medians.iter().filter(|(_, median)| median.0.is_finite());
            values
                .map(
                    |(&instance, median)| {
                        if is_time { median.0 / fastest[instance] } else { median.0 }
                    },
                )
                .collect()
        };
        let values: Vec<_> = medians.iter().map(finite).collect();
        let scale = LogScale::over(values.iter().flatten().copied().chain(is_time.then_some(1.0)));
        let series = groups.iter().zip(&values).map(|(group, values)| {
            // An instance on which only others have run counts against it.
            let rivals = groups.iter().zip(&medians).filter(|(other, _)| other.cell == group.cell);
            let mut instances: Vec<_> = rivals.flat_map(|(_, medians)| medians.keys()).collect();
            instances.sort_unstable();
            instances.dedup();
            let mut rises = vec![0; SAMPLES + 1];
            values.iter().for_each(|&value| rises[sample(scale.place(value))] += 1);
            let mut within = 0;
            let heights = rises.iter().map(|rise| {
                within += rise;
                f64::from(within) / instances.len() as f64
            });
            Series { name: self.name_of(group), points: steps(heights), runs: Vec::new() }
        });
        let (title, x) = match is_time {
            true => (
                "Performance profile",
                scale.axis("time to solve, over that of the fastest", round_number, ""),
            ),
            false => ("Quality profile", measure.axis(scale, measure.words())),
        };
        let ticks =
            (0..=5).map(|fifth| (f64::from(fifth) / 5.0, format!("{}%", 20 * fifth))).collect();
        let never = if is_time { "is unsolved" } else { "has no such value" };
        Plot {
            kind: PlotKind::Profile,
            title: title.into(),
            x,
            y: Axis { title: "instances within this".into(), ticks },
            series: series.collect(),
            legend: vec![format!(
                "higher is better; a run that {never}, fails or is missing is never counted"
            )],
        }
    }

    fn gap_over_time(&self, groups: &[&Group]) -> Plot {
        // Sums of whole numbers come back to exactly zero.
        const ONE: f64 = 1e15;
        let histories = |group| self.attempts(group).map(gap_history).collect::<Vec<_>>();
        let histories: Vec<_> = groups.iter().map(|group| histories(group)).collect();
        let time = LogScale::over(histories.iter().flatten().flatten().map(|point| point.0));
        let means = |histories: &Vec<Vec<(f64, f64)>>| -> Vec<f64> {
            let mut falls = vec![0i128; SAMPLES + 1];
            for history in histories {
                let mut before = ONE as i128;
                for &(seconds, gap) in history {
                    falls[sample(time.place(seconds))] += before - (gap * ONE) as i128;
                    before = (gap * ONE) as i128;
                }
            }
            let mut total = histories.len() as i128 * ONE as i128;
            let mean = |fall: &i128| {
                total -= fall;
                Some(total as f64 / ONE / histories.len() as f64)
                    .filter(|&gap| gap >= SMALLEST)
                    .unwrap_or(0.0)
            };
            falls.iter().map(mean).collect()
        };
        let means: Vec<_> = histories.iter().map(means).collect();
        let gaps = LogScale::over(means.iter().flatten().copied().chain([1.0]));
        let series = groups.iter().zip(&means).map(|(group, means)| Series {
            name: self.name_of(group),
            points: steps(means.iter().map(|&mean| gaps.place(mean))),
            runs: Vec::new(),
        });
        Plot {
            kind: PlotKind::GapOverTime,
            title: "Gap against time".into(),
            x: time.axis("seconds", round_number, ""),
            y: gaps.axis("mean gap", round_percent, ""),
            series: series.collect(),
            legend: vec![
                "lower is better; a run counts as 100% until it has a smaller gap".into(),
                "for a method with only one bound, the best of all runs is the other".into(),
            ],
        }
    }

    fn versus(&self, groups: &[&Group], measure: Measure) -> Result<Plot, String> {
        let medians: Vec<_> = groups.iter().map(|group| self.medians(group, measure)).collect();
        let is_named = self.question.baseline.is_some();
        let first = groups.iter().position(|g| is_named && g.method == self.baseline).unwrap_or(0);
        let has_other_methods = groups.iter().any(|group| group.method != groups[first].method);
        // Each group meets the baseline's of the same cell. One method alone meets itself in other cells.
        let base_of = |group: &Group| match has_other_methods {
            true => {
                groups.iter().position(|g| g.method == groups[first].method && g.cell == group.cell)
            }
            false => Some(first),
        };
        let scale = LogScale::over(
            medians.iter().flat_map(|medians| medians.values().map(|median| median.0)),
        );
        let base_name = match has_other_methods {
            true => self.results.methods[groups[first].method].clone(),
            false => self.name_of(groups[first]),
        };
        let mut series = Vec::new();
        let mut legend = Vec::new();
        for (place, group) in groups.iter().enumerate() {
            let Some(base) = base_of(group).filter(|&base| base != place) else { continue };
            let with_base = |(instance, &own)| Some((*medians[base].get(instance)?, own));
            let pairs: Vec<(_, (f64, usize))> =
                medians[place].iter().filter_map(with_base).collect();
            if pairs.is_empty() {
                continue;
            }
            let wins = pairs.iter().filter(|(base, own)| own.0 < base.0).count();
            let losses = pairs.iter().filter(|(base, own)| own.0 > base.0).count();
            let name = self.name_of(group);
            let all = count(pairs.len(), "instance");
            legend.push(format!(
                "{name} is better on {wins} of {all} (below the diagonal), and worse on {losses}"
            ));
            let points =
                pairs.iter().map(|(base, own)| (scale.place(base.0), scale.place(own.0))).collect();
            series.push(Series {
                name,
                points,
                runs: pairs.iter().map(|(base, own)| [base.1, own.1]).collect(),
            });
        }
        let other_name = match &series[..] {
            [] => {
                return Err("this plot needs two methods with results on the same instances".into());
            }
            [only] => only.name.clone(),
            _ => "the other methods".into(),
        };
        Ok(Plot {
            kind: PlotKind::Versus,
            title: format!("{other_name} against {base_name}: {}", measure.words()),
            x: measure.axis(scale, &base_name),
            y: measure.axis(scale, &other_name),
            series,
            legend,
        })
    }
}

/// The first sample at or after a place.
fn sample(place: f64) -> usize {
    ((place * SAMPLES as f64 - 1e-9).ceil() as usize).min(SAMPLES)
}

/// A line of stairs through the heights at all samples.
fn steps(heights: impl Iterator<Item = f64>) -> Vec<(f64, f64)> {
    let mut points: Vec<(f64, f64)> = Vec::new();
    for (sample, height) in heights.enumerate() {
        let x = sample as f64 / SAMPLES as f64;
        match points.last() {
            None => points.push((x, height)),
            Some(&(_, before)) if before != height || sample == SAMPLES => {
                points.extend([(x, before), (x, height)])
            }
            Some(_) => {}
        }
    }
    points
}

/// The times at which a run's gap was seen, with that gap, which is at most 1.
fn gap_history(run: RunView) -> Vec<(f64, f64)> {
    if matches!(run.outcome(), Outcome::Error | Outcome::Contradiction) {
        return Vec::new();
    }
    let (own, best) = (run.claim(), run.best());
    let gap = |lower: Option<f64>, upper: Option<f64>| {
        let lower = if own.lower.is_some() { lower? } else { best.lower?.to_f64() };
        let upper = if own.upper.is_some() { upper? } else { best.upper?.to_f64() };
        (own.lower.or(own.upper).is_some() && (lower > 0.0 || upper <= lower))
            .then(|| if upper <= lower { 0.0 } else { ((upper - lower) / lower).min(1.0) })
    };
    let seen: Vec<(f64, Option<f64>, Option<f64>)> = if run.row.has(Key::Progress) {
        serde_json::from_str(run.row.get(Key::Progress)).unwrap_or_default()
    } else {
        Vec::new()
    };
    let last = match run.outcome() {
        Outcome::Solved => Some(0.0),
        _ => gap(run.row.number(Key::Lower), run.row.number(Key::Upper)),
    };
    let points =
        seen.into_iter().filter_map(|(seconds, lower, upper)| Some((seconds, gap(lower, upper)?)));
    let points = points.chain(run.row.number(Key::Seconds).zip(last));
    points.map(|(seconds, gap)| (seconds.max(SHORTEST), gap)).collect()
}
