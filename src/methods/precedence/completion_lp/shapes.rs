//! The state of `completion-lp` as shapes.

use super::{CompletionLp, Event};
use crate::methods::precedence::decomposition::reduced_blocks;
use crate::methods::precedence::order::Ratio;
use crate::methods::precedence::shapes;
use crate::methods::shapes::{Column, Figure, Quantity, Relaxation, Shapes};

impl CompletionLp {
    /// The chain of the solved pieces. A set's dual is the drop in ratio after it.
    fn chain(&self) -> Vec<(Vec<usize>, f64)> {
        let ratio = |piece: usize| {
            let part = self.pieces.get(piece).map(|piece| &piece.part);
            part.map_or(0.0, |part| {
                self.context.ratio(Ratio::new(part.total_weight(), part.total_length()))
            })
        };
        let mut chain = Vec::new();
        for (index, solution) in self.solved.iter().enumerate() {
            let sets = solution.tight_chain();
            let drop = Some(ratio(index) - ratio(index + 1)).filter(|drop| drop.is_finite());
            let duals = std::iter::repeat_n(0.0, sets.len() - 1).chain([drop.unwrap_or(0.0)]);
            chain.extend(sets.iter().map(|set| solution.part.in_instance(set)).zip(duals));
        }
        chain
    }

    /// Both sides of Theorem 4.4: the instance is stiff exactly if no proper set is tight.
    fn figures(&self) -> Vec<Figure> {
        let stiff = Quantity::Text(if self.pieces.len() == 1 { "yes" } else { "no" }.into());
        let mut figures = vec![
            Figure::new(
                "stiff",
                "every proper initial set has a lower ratio than the whole",
                stiff,
            ),
            Figure::new(
                "stiff_sets",
                "finest blocks, each of which is stiff",
                Quantity::Count(self.pieces.len()),
            ),
        ];
        if self.solved.len() == self.pieces.len() {
            let sets: usize = self.solved.iter().map(|solution| solution.tight_chain().len()).sum();
            let meaning = "0 exactly if stiff, but for a chain (Theorem 4.4)";
            figures.push(Figure::new("proper_tight_sets", meaning, Quantity::Count(sets - 1)));
        }
        figures
    }

    pub(super) fn state_as_shapes(&self) -> Shapes {
        if self.pieces.is_empty() {
            return Shapes::default();
        }
        let whole = &self.context.whole;
        let units = self.context.instance.units();
        let mut ends = vec![0.0; whole.len()];
        let mut flows = vec![Some(0.0); whole.dag.arc_count()];
        let mut clock = 0;
        for solution in self.solutions() {
            let part = &solution.part;
            for (&job, end) in part.jobs.iter().zip(solution.ends()) {
                ends[job] = units.time_f64(clock as f64 + end);
            }
            for (&arc, &flow) in part.arcs.iter().zip(&solution.flows) {
                flows[arc] = Some(units.weight_f64(flow as f64 / solution.scale as f64));
            }
            clock += part.total_length();
        }
        let values = (0..self.pieces.len()).map(|piece| self.value(piece));
        let mut shapes = Shapes {
            blocks: reduced_blocks(&self.context, &self.pieces, values),
            ..Shapes::default()
        };
        match self.last {
            Event::Pivoted(pivot) => {
                let arcs = &self.pieces[self.solved.len()].part.arcs;
                shapes.changed_arcs = [pivot.entering]
                    .into_iter()
                    .chain(pivot.leaving)
                    .map(|arc| arcs[arc])
                    .collect();
                shapes.changed_jobs =
                    <[usize; 2]>::from(whole.dag.arc(arcs[pivot.entering])).to_vec();
            }
            Event::Solved(piece) => shapes.changed_jobs = self.pieces[piece].part.jobs.clone(),
            _ => {}
        }
        Shapes {
            columns: vec![shapes::end_column(&ends), self.context.ratio_column(&shapes.blocks)],
            arc_values: Some(Column {
                name: "λ",
                meaning: "flow, the arc's dual value",
                values: flows,
            }),
            tight_sets: shapes::tight_sets(&self.context.instance, self.chain(), &ends),
            figures: self.figures(),
            blocks_refine_sidney: true,
            relaxation: Some(Relaxation { name: "the LP's completion times", ends }),
            ..shapes
        }
    }
}
