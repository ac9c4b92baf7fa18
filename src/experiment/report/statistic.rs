//! A column of a summary that the user asks for, such as `mean(upper/best_lower)`.

use std::str::FromStr;

use super::results::{Results, RunView};
use super::selection::Selection;
use crate::experiment::rows::{Field, number};
use crate::model::printable;

type Function = fn(&[f64]) -> Option<f64>;

const FUNCTIONS: [(&str, Function); 7] = [
    ("mean", mean),
    ("median", median),
    ("sd", deviation),
    ("min", |values| values.iter().copied().reduce(f64::min)),
    ("max", |values| values.iter().copied().reduce(f64::max)),
    ("sum", |values| Some(values.iter().sum())),
    ("count", |values| Some(values.len() as f64)),
];

#[derive(Clone)]
pub struct Statistic {
    /// As it was typed.
    pub(super) name: String,
    pub(super) function: Function,
    value: Operand,
    divisor: Option<Operand>,
}

#[derive(Clone)]
struct Operand {
    field: Field,
    /// Whether it is of the baseline's run on the same instance.
    is_of_baseline: bool,
}

impl FromStr for Statistic {
    type Err = String;

    fn from_str(text: &str) -> Result<Statistic, String> {
        let name = printable(text.trim());
        let parts = name.strip_suffix(')').and_then(|rest| rest.split_once('('));
        let found = parts
            .and_then(|(word, inside)| Some((FUNCTIONS.iter().find(|f| f.0 == word)?.1, inside)));
        let (function, inside) = found.ok_or_else(|| {
            let names = FUNCTIONS.map(|function| function.0).join(", ");
            format!("write one such as mean(steps) or max(upper/best_lower); there are {names}")
        })?;
        let operand = |text: &str| {
            let bare = text.trim().strip_prefix("baseline.");
            Operand { field: Field::new(bare.unwrap_or(text)), is_of_baseline: bare.is_some() }
        };
        let (value, divisor) = inside.split_once('/').map_or((inside, None), |(a, b)| (a, Some(b)));
        Ok(Statistic {
            function,
            value: operand(value),
            divisor: divisor.map(operand),
            name: name.clone(),
        })
    }
}

impl Statistic {
    pub fn check(&self, results: &Results) -> Result<(), String> {
        [&self.value]
            .into_iter()
            .chain(&self.divisor)
            .try_for_each(|operand| results.check(&operand.field))
    }

    /// Two equal values have the ratio 1, even if they are 0.
    pub(super) fn of(&self, run: RunView, selection: &Selection) -> Option<f64> {
        let read = |operand: &Operand| match operand.is_of_baseline {
            true => number(&selection.baseline_of(run)?.value(&operand.field)),
            false => number(&run.value(&operand.field)),
        };
        let value = read(&self.value)?;
        let Some(divisor) = &self.divisor else { return Some(value) };
        let divisor = read(divisor)?;
        Some(if value == divisor { 1.0 } else { value / divisor }).filter(|ratio| ratio.is_finite())
    }
}

pub(super) fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

fn median(values: &[f64]) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    mean(sorted.get(sorted.len().checked_sub(1)? / 2..=sorted.len() / 2)?)
}

/// Of a sample.
fn deviation(values: &[f64]) -> Option<f64> {
    let centre = mean(values).filter(|_| values.len() > 1)?;
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    Some((squares / (values.len() - 1) as f64).sqrt())
}

/// The geometric mean of the values plus `shift`, less `shift`. The shift keeps very short runs from deciding it.
pub(super) fn shifted_geometric_mean(values: &[f64], shift: f64) -> Option<f64> {
    let logarithms: Vec<_> = values.iter().map(|value| (value.max(0.0) + shift).ln()).collect();
    mean(&logarithms).map(|logarithm| (logarithm.exp() - shift).max(0.0))
}
