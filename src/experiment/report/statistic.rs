//! A column of a summary that the user asks for, such as `mean(upper/best_lower)`.

use std::cmp::Ordering;
use std::str::FromStr;

use super::results::{Results, RunView};
use super::selection::Selection;
use crate::experiment::rows::{Field, number, read_cost};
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
    /// `/` or `-`, with what follows it.
    second: Option<(char, Operand)>,
    /// `<` or `>` and a number, which make the value 1 where they hold and 0 elsewhere.
    test: Option<(Ordering, f64)>,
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
        let (formula, test) = match inside.split_once(['<', '>']) {
            Some((formula, limit)) => {
                let limit = number(limit.trim()).ok_or("a number must follow < or >")?;
                (
                    formula,
                    Some((
                        if inside.contains('<') { Ordering::Less } else { Ordering::Greater },
                        limit,
                    )),
                )
            }
            None => (inside, None),
        };
        let split = ['/', '-'].into_iter().find_map(|sign| Some((sign, formula.split_once(sign)?)));
        let value = operand(split.map_or(formula, |(_, (first, _))| first));
        let second = split.map(|(sign, (_, second))| (sign, operand(second)));
        Ok(Statistic { name, function, value, second, test })
    }
}

impl Statistic {
    pub fn check(&self, results: &Results) -> Result<(), String> {
        results.check(&self.value.field)?;
        self.second.iter().try_for_each(|(_, operand)| results.check(&operand.field))
    }

    /// Two equal values have the ratio 1, even if they are 0.
    pub(super) fn of(&self, run: RunView, selection: &Selection) -> Option<f64> {
        let text = |operand: &Operand| match operand.is_of_baseline {
            true => Some(selection.baseline_of(run)?.value(&operand.field).into_owned()),
            false => Some(run.value(&operand.field).into_owned()),
        };
        let first = text(&self.value)?;
        let value = match &self.second {
            None => number(&first)?,
            // Costs may have more digits than a double, and differ only in the last.
            Some(('-', second)) => (read_cost(&first)? - read_cost(&text(second)?)?).to_f64(),
            Some((_, second)) => match (number(&first)?, number(&text(second)?)?) {
                (top, bottom) if top == bottom => 1.0,
                (top, bottom) => Some(top / bottom).filter(|ratio| ratio.is_finite())?,
            },
        };
        Some(
            self.test.map_or(value, |(order, limit)| {
                f64::from(value.partial_cmp(&limit) == Some(order))
            }),
        )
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
