//! The blocks that the ascent's multipliers suggest.

use std::sync::Arc;

use super::reversal::Reversals;
use crate::methods::precedence::context::Context;
use crate::methods::precedence::coordinate_ascent::CoordinateAscent;
use crate::methods::precedence::order::{Part, decompose};
use crate::model::owners;
use crate::numeric::{Cancel, Cancelled};

pub struct Blocks {
    pub converged: bool,
    pub parts: Vec<Arc<Part>>,
    /// Where each block starts in the sequence, and where the last ends.
    pub starts: Vec<usize>,
    pub owners: Vec<usize>,
    /// For each block, whether Sidney's decomposition has a boundary after it.
    pub sidney: Vec<bool>,
    pub reversals: Reversals,
}

impl Blocks {
    /// Sidney's blocks after convergence. Before it, the levels of w′, joined where an arc leads back.
    pub fn new(
        context: &Context,
        engine: &CoordinateAscent,
        converged: bool,
        cancel: Cancel,
    ) -> Result<Blocks, Cancelled> {
        let whole = &context.whole;
        let exact = decompose(whole, context.sequence(), cancel)?;
        let ranks = owners(&exact);
        let levels = if converged { exact } else { engine.multipliers().levels(whole, 1e-6) };
        let level_of = owners(&levels);
        let mut reach = 0;
        let mut sets = Vec::<Vec<usize>>::new();
        for (index, level) in levels.iter().enumerate() {
            match sets.last_mut().filter(|_| reach >= index) {
                Some(set) => set.extend(level),
                None => sets.push(level.clone()),
            }
            reach = level
                .iter()
                .flat_map(|&job| whole.dag.predecessors(job))
                .map(|job| level_of[job])
                .fold(reach, usize::max);
        }
        let owners = owners(&sets);
        sets.iter_mut().for_each(Vec::clear);
        context.sequence().iter().for_each(|&job| sets[owners[job]].push(job));
        // A boundary is Sidney's if as many jobs are before it as lie in the exact blocks that they touch.
        let mut sorted = ranks.clone();
        sorted.sort_unstable();
        let mut starts = vec![0];
        let mut sidney = Vec::new();
        let mut highest = 0;
        for set in &sets {
            let end = starts[sidney.len()] + set.len();
            highest = set.iter().map(|&job| ranks[job]).fold(highest, usize::max);
            sidney.push(sorted.get(end).is_none_or(|&next| next > highest));
            starts.push(end);
        }
        let parts = whole.split(&sets).into_iter().map(Arc::new).collect();
        Ok(Blocks {
            converged,
            parts,
            starts,
            owners,
            sidney,
            reversals: Reversals::new(whole.clone(), engine.multipliers().clone()),
        })
    }

    pub fn range(&self, block: usize) -> std::ops::Range<usize> {
        self.starts[block]..self.starts[block + 1]
    }
}
