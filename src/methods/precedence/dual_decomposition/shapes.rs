//! The state of `dual-decomposition` as shapes.

use super::{Blocks, DualDecomposition};
use crate::methods::Method;
use crate::methods::precedence::context::Group;
use crate::methods::precedence::shapes::multiplier_shapes;
use crate::methods::shapes::{Cut, Figure, Quantity, Shapes};

impl DualDecomposition {
    fn figures(&self, blocks: &Blocks) -> Vec<Figure> {
        let bound = Quantity::Cost(blocks.reversals.bound);
        let mut figures = vec![Figure::new("ascent_bound", "L(λ) where the ascent stopped", bound)];
        if self.labels.len() == blocks.parts.len() {
            let cost = self.context.whole.cost(&self.sequence);
            let solved = self.labels.iter().flatten().count();
            figures.push(Figure::new(
                "pasted_cost",
                "cost of the blocks' sequences",
                Quantity::Cost(cost.into()),
            ));
            figures.push(Figure::new(
                "blocks_solved",
                "blocks solved by dynamic programming",
                Quantity::Count(solved),
            ));
        }
        if self.is_finished() {
            let primal = if self.boundaries.iter().all(|boundary| boundary.proved) {
                "yes, by Theorems 5 and 6"
            } else if (0..self.boundaries.len()).all(|boundary| self.holds(blocks, boundary)) {
                "yes, by Sidney's theorem"
            } else {
                "not proved"
            };
            figures.push(Figure::new(
                "primal",
                "the decomposition is primal",
                Quantity::Text(primal.into()),
            ));
        }
        figures
    }

    pub(super) fn state_as_shapes(&self) -> Shapes {
        let mut shapes = multiplier_shapes(&self.context, self.engine.multipliers());
        let Some(blocks) = &self.blocks else { return shapes };
        let jobs = |block| &self.sequence[blocks.range(block)];
        let groups = (0..blocks.parts.len()).map(|block| Group {
            jobs: jobs(block),
            settled: true,
            lower: self.block_bound(blocks, block),
        });
        if let Some(boundary) = self.boundaries.last() {
            let (front, back) = self.sequence.split_at(blocks.starts[self.boundaries.len()]);
            shapes.cut = Some(Cut { front: front.to_vec(), back: back.to_vec() });
            shapes.changed_jobs = boundary.closest.map_or(Vec::new(), |(_, j, k)| vec![j, k]);
        } else if let Some(block) = self.labels.len().checked_sub(1) {
            shapes.changed_jobs = jobs(block).to_vec();
        }
        Shapes {
            blocks: self.context.blocks(groups),
            blocks_refine_sidney: blocks.converged,
            implied_arcs: self.implied.clone(),
            figures: self.figures(blocks),
            ..shapes
        }
    }
}
