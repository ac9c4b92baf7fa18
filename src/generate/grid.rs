//! Every combination of some values of a recipe's parameters, with several seeds.

use super::parameters::{Kind, Parameter, Values};

/// More files than this are taken for a slip.
const MOST_INSTANCES: u64 = 1_000_000;

pub struct Grid {
    /// Each combination, with the first seed.
    cells: Vec<Values>,
    count: u64,
}

impl Grid {
    /// `given` has a parameter's values, or none for its default. Each combination gets the same
    /// `count` seeds from `seed` on, so a grid can be extended without changing what it has.
    pub fn new(
        kind: &'static Kind,
        given: impl Fn(&Parameter) -> Vec<String>,
        seed: u64,
        count: u64,
    ) -> Result<Grid, String> {
        if count == 0 || seed.checked_add(count - 1).is_none() {
            return Err(format!("--count {count} gives no range of seeds from {seed} on"));
        }
        let mut cells = vec![Values { kind, given: Vec::new(), seed }];
        for parameter in kind.parameters {
            let mut values = Vec::new();
            for text in given(parameter) {
                let value = parameter.normalise(&text)?;
                if !values.contains(&value) {
                    values.push(value);
                }
            }
            if values.is_empty() {
                let Some(default) = parameter.default else { continue };
                values.push(default.into());
            }
            if count.saturating_mul((cells.len() * values.len()) as u64) > MOST_INSTANCES {
                return Err(format!("a grid has at most {MOST_INSTANCES} instances"));
            }
            let with = |cell: &Values, value: &String| {
                let mut cell = cell.clone();
                cell.given.push((parameter.name, value.clone()));
                cell
            };
            cells = cells.iter().flat_map(|c| values.iter().map(move |v| with(c, v))).collect();
        }
        Ok(Grid { cells, count })
    }

    pub fn size(&self) -> usize {
        self.cells.len() * self.count as usize
    }

    /// Each combination once, with the first seed.
    pub fn cells(&self) -> &[Values] {
        &self.cells
    }

    pub fn points(&self) -> impl Iterator<Item = Values> {
        self.cells.iter().flat_map(|cell| {
            (0..self.count).map(|draw| Values { seed: cell.seed + draw, ..cell.clone() })
        })
    }
}
