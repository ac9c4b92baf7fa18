//! One line for each group: how its runs came out, their gaps and their time.

use super::column::percent;
use super::results::RunView;
use super::selection::{Group, Selection};
use super::sheet::{Cell, Heading, Sheet};
use super::statistic::{Statistic, mean, shifted_geometric_mean};
use crate::experiment::rows::{Key, Outcome, Tally};
use crate::methods::words::count;
use crate::session::Status;

/// Of the mean time, in seconds.
pub const SHIFT: f64 = 1.0;

/// What the runs of one group add up to.
#[derive(Default)]
struct Totals {
    tally: Tally,
    records: usize,
    /// How many results have no gap, as they lack a bound or the lower is not above zero.
    without_gap: usize,
    gaps: Vec<f64>,
    distances: [Vec<f64>; 2],
    seconds: Vec<f64>,
    /// For each statistic that was asked for.
    asked: Vec<Vec<f64>>,
}

impl Totals {
    fn of(selection: &Selection, group: &Group, statistics: &[Statistic]) -> Totals {
        let mut totals = Totals { asked: vec![Vec::new(); statistics.len()], ..Totals::default() };
        for run in group.runs.iter().map(|&place| selection.results.run(place)) {
            totals.tally.add(run.outcome());
            totals.seconds.extend(charged_seconds(run));
            if matches!(run.outcome(), Outcome::Error | Outcome::Contradiction) {
                continue;
            }
            totals.records += usize::from(run.row.has(Key::Record));
            match run.row.number(Key::Gap) {
                Some(gap) => totals.gaps.push(gap),
                None => {
                    totals.without_gap += usize::from(run.row.status() != Some(Status::Infeasible))
                }
            }
            for (all, distance) in totals.distances.iter_mut().zip(run.distances()) {
                all.extend(distance);
            }
            for (all, statistic) in totals.asked.iter_mut().zip(statistics) {
                all.extend(statistic.of(run, selection));
            }
        }
        totals
    }
}

/// A method gains nothing by failing early, or by being wrong. A file that was not read has taken no time.
fn charged_seconds(run: RunView) -> Option<f64> {
    let seconds = run.row.number(Key::Seconds);
    match run.outcome() {
        Outcome::Error if !run.row.has(Key::Jobs) => None,
        Outcome::Error | Outcome::Contradiction => run.row.number(Key::TimeLimit).or(seconds),
        _ => seconds,
    }
}

impl Selection<'_> {
    /// With `statistics`, a table for people has those in place of the gaps and the time.
    pub fn summary(&self, statistics: &[Statistic], shift: f64) -> Sheet {
        let totals: Vec<_> =
            self.groups.iter().map(|group| Totals::of(self, group, statistics)).collect();
        let mut sheet = Sheet::default();
        self.add_names(&mut sheet);
        let mut add_count =
            |key: &str, title: &str, is_usual: bool, of: &dyn Fn(usize) -> usize| {
                let counts: Vec<_> = (0..totals.len()).map(of).collect();
                let is_shown = is_usual || counts.iter().any(|&count| count > 0);
                sheet.add(
                    Heading::number(key, title, is_shown),
                    counts.iter().map(|count| Cell::text(&count.to_string())),
                );
            };
        let is_usual = statistics.is_empty();
        add_count("runs", "runs", true, &|at| totals[at].tally.total());
        add_count("solved", "solved", true, &|at| totals[at].tally.solved);
        add_count("limit", "at limit", false, &|at| totals[at].tally.limits);
        add_count("failed", "failed", false, &|at| totals[at].tally.errors);
        add_count("missing", "missing", false, &|at| self.groups[at].missing);
        add_count("contradictions", "CONTRADICTIONS", false, &|at| totals[at].tally.contradictions);
        add_count("records", "records", false, &|at| totals[at].records);
        add_count("without_gap", "", false, &|at| totals[at].without_gap);

        let has_rivals = self.results.len() > self.results.instances();
        let has_reference = self.selected().any(|run| run.row.has(Key::Reference));
        let shows_distances = is_usual && (has_rivals || has_reference);
        let mut add_share =
            |key: &str, title: &str, is_shown: bool, of: &dyn Fn(&Totals) -> Option<f64>| {
                sheet.add(
                    Heading::number(key, title, is_shown),
                    totals.iter().map(|t| Cell::number(of(t), percent)),
                );
            };
        add_share("mean_gap", "mean gap", is_usual, &|t| mean(&t.gaps));
        add_share("max_gap", "max gap", is_usual, &|t| t.gaps.iter().copied().reduce(f64::max));
        add_share("mean_lower_distance", "lower off", shows_distances, &|t| mean(&t.distances[0]));
        add_share("mean_upper_distance", "upper off", shows_distances, &|t| mean(&t.distances[1]));
        let seconds: Vec<_> =
            totals.iter().map(|t| shifted_geometric_mean(&t.seconds, shift)).collect();
        let decimals = if seconds.iter().flatten().any(|&mean| mean < 0.01) { 4 } else { 3 };
        let cells =
            seconds.iter().map(|&mean| Cell::number(mean, |mean| format!("{mean:.decimals$}")));
        sheet.add(Heading::number("mean_seconds", "seconds", is_usual), cells);
        for (place, statistic) in statistics.iter().enumerate() {
            let values: Vec<_> =
                totals.iter().map(|t| (statistic.function)(&t.asked[place])).collect();
            let decimals = decimals_for(&Vec::from_iter(values.iter().flatten().copied()));
            let cells = values
                .iter()
                .map(|&value| Cell::number(value, |value| format!("{value:.decimals$}")));
            sheet.add(Heading::number(&statistic.name, &statistic.name, true), cells);
        }

        if is_usual {
            sheet.legend = legend(&totals, shift, shows_distances.then_some(has_reference));
        }
        sheet.notes = left_out(&totals, statistics);
        sheet
    }

    /// The columns that say which group a line is.
    fn add_names(&self, sheet: &mut Sheet) {
        let first_row =
            |method| self.results.runs().find(|run| run.method == method).map(|run| run.row);
        let rows: Vec<_> = (0..self.results.methods.len()).map(first_row).collect();
        let of_method = |group: &Group, key| rows[group.method].map_or("", |row| row.get(key));
        for (place, field) in self.question.by.iter().enumerate() {
            if !["method", "options"].contains(&field.name.as_str()) {
                let cells =
                    self.groups.iter().map(|group| Cell::text(&self.cells[group.cell][place]));
                sheet.add(Heading::any(&field.name), cells);
            }
        }
        let method = |group: &Group| Cell {
            exact: of_method(group, Key::Method).into(),
            ..Cell::text(&self.results.methods[group.method])
        };
        sheet.add(Heading::text("method", true), self.groups.iter().map(method));
        sheet.add(
            Heading::text("options", false),
            self.groups.iter().map(|g| Cell::text(of_method(g, Key::Options))),
        );
    }
}

/// `distances` says whether they are from a reference, if they are shown.
fn legend(totals: &[Totals], shift: f64, distances: Option<bool>) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(has_reference) = distances {
        let from = if has_reference { "the reference" } else { "the best cost of all runs" };
        lines.push(format!("lower off, upper off: the bounds' mean distance from {from}"));
    }
    let mut seconds = format!("seconds: the geometric mean, shifted by {shift} s");
    if totals.iter().any(|t| t.tally.limits + t.tally.errors + t.tally.contradictions > 0) {
        seconds += "; a run that is cut off, fails or contradicts counts at the time limit";
    }
    lines.push(seconds);
    lines
}

/// Names the results that a mean has had to leave out.
fn left_out(totals: &[Totals], statistics: &[Statistic]) -> Vec<String> {
    let mut notes = Vec::new();
    // Where no run has a value, the cell is empty and speaks for itself.
    let without_gap: usize =
        totals.iter().filter(|t| !t.gaps.is_empty()).map(|t| t.without_gap).sum();
    if without_gap > 0 && statistics.is_empty() {
        let runs = count(without_gap, "run");
        notes.push(format!("the gaps leave out {runs} with only one bound or none, or with a lower bound that is not above 0"));
    }
    for (place, statistic) in statistics.iter().enumerate() {
        let partial = totals.iter().filter(|t| !t.asked[place].is_empty());
        let lacking: usize = partial.map(|t| t.tally.total() - t.asked[place].len()).sum();
        if lacking > 0 {
            notes.push(format!(
                "{} leaves out {} with no such value",
                statistic.name,
                count(lacking, "run")
            ));
        }
    }
    notes
}

/// Enough for four digits of the differences within a column.
fn decimals_for(values: &[f64]) -> usize {
    let most = values.iter().copied().fold(f64::MIN, f64::max);
    let least = values.iter().copied().fold(f64::MAX, f64::min);
    if values.iter().all(|value| value.fract() == 0.0) {
        return 0;
    }
    let spread = if most > least { most - least } else { most.abs() / 10.0 };
    (3.0 - spread.log10().floor()).clamp(0.0, 6.0) as usize
}
