//! Two-dimensional orders: those that are the common part of two sequences.
//!
//! An order is one exactly if its unrelated pairs can be oriented so that no job comes between the
//! ends of an arc to which it is unrelated (Correa and Schulz, 2005, Theorem 3.4). Orienting one
//! pair forces its neighbours, so a search finds either such an orientation or a contradiction.

use super::pairs::Pairs;
use super::part::Part;
use super::series::{components, is_series_parallel};
use crate::model::places;
use crate::numeric::{Cancel, Cancelled};

/// The most jobs in a connected part that are tested for two dimensions.
const MOST_JOBS: usize = 6000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    SeriesParallel,
    TwoDimensional,
    General,
    /// Not series-parallel, and too large to test for two dimensions.
    Untested,
}

impl Structure {
    pub fn of(part: &Part, cancel: Cancel) -> Result<Structure, Cancelled> {
        if is_series_parallel(part, cancel)? {
            return Ok(Structure::SeriesParallel);
        }
        // Parts side by side have two dimensions if each has, as every order on five jobs does.
        let mut sets = components(part);
        sets.retain(|set| set.len() > 5);
        let untested = sets.extract_if(.., |set| set.len() > MOST_JOBS).count() > 0;
        for component in part.split(&sets) {
            if orientation(&Pairs::new(&component.dag, cancel)?, cancel)?.is_none() {
                return Ok(Structure::General);
            }
        }
        Ok(if untested { Structure::Untested } else { Structure::TwoDimensional })
    }

    /// Its name, unless it is the general case.
    pub fn special_name(self) -> Option<&'static str> {
        (self != Structure::General).then(|| self.name())
    }

    pub fn name(self) -> &'static str {
        match self {
            Structure::SeriesParallel => "series-parallel",
            Structure::TwoDimensional => "two-dimensional",
            Structure::General => "general",
            Structure::Untested => "not series-parallel",
        }
    }

    /// What it means for solving, as a sentence.
    pub fn consequence(self) -> &'static str {
        match self {
            Structure::SeriesParallel => {
                "The order is series-parallel, so it is solved in polynomial time."
            }
            Structure::TwoDimensional => {
                "The order is two-dimensional, so the ordering LP will decide every pair."
            }
            Structure::General => "The order is neither series-parallel nor two-dimensional.",
            Structure::Untested => {
                "The order is not series-parallel, and too large to test for two dimensions."
            }
        }
    }
}

fn orientation(pairs: &Pairs, cancel: Cancel) -> Result<Option<Vec<Option<bool>>>, Cancelled> {
    let dag = &pairs.reduction;
    let mut values = vec![None; pairs.count()];
    let neighbours = |job| dag.predecessors(job).chain(dag.successors(job));
    let mut queue = std::collections::VecDeque::new();
    let mut round = 0;
    for (pair, jobs) in pairs.all().enumerate() {
        if values[pair].is_none() {
            values[pair] = Some(false);
            queue.push_back(jobs);
        }
        while let Some((a, b)) = queue.pop_front() {
            round += 1;
            cancel.check_at(round)?;
            for (a, b) in neighbours(a).map(|k| (k, b)).chain(neighbours(b).map(|k| (a, k))) {
                let Some(literal) = pairs.literal(a, b) else { continue };
                match values[literal as usize / 2].replace(literal % 2 == 0) {
                    None => queue.push_back((a, b)),
                    Some(value) if value != (literal % 2 == 0) => return Ok(None),
                    Some(_) => {}
                }
            }
        }
    }
    Ok(Some(values))
}

/// Two sequences that agree on exactly the pairs that the arcs order, if there are such.
pub fn realiser(
    part: &Part,
    pairs: &Pairs,
    cancel: Cancel,
) -> Result<Option<[Vec<usize>; 2]>, Cancelled> {
    let Some(values) = orientation(pairs, cancel)? else { return Ok(None) };
    // Every job may be a pivot here. Quicksort removes cycles and keeps the orientation's property.
    let plain = Part { lengths: vec![1; part.len()], ..part.clone() };
    let first = pairs.sequence(&plain, |pair| values[pair] == Some(true));
    let places = places(&first);
    let opposite: Vec<_> = pairs.all().map(|(i, j)| places[i] < places[j]).collect();
    Ok(Some([first, pairs.sequence(&plain, |pair| opposite[pair])]))
}
