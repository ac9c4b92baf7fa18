//! The state of `ordering-lp` as shapes.

use super::{OrderingLp, Outcome};
use crate::methods::precedence::context::Group;
use crate::methods::precedence::relaxations::Ordering;
use crate::methods::precedence::shapes;
use crate::methods::shapes::{Block, Figure, Obstacle, Quantity, Shapes};

impl OrderingLp {
    /// Each piece that a cut has solved, with its LP and its sets.
    fn cuts(&self) -> impl Iterator<Item = (usize, &Ordering, &[Vec<usize>])> {
        self.queue.iter().zip(&self.results).filter_map(|(&piece, outcome)| match outcome {
            Outcome::Cut(ordering, sets) => Some((piece, &**ordering, sets.as_slice())),
            _ => None,
        })
    }

    /// The pieces, each split as far as its decided pairs allow.
    fn blocks(&self) -> Vec<Block> {
        let mut sets = Vec::new();
        let mut cuts = self.cuts().peekable();
        for piece in 0..self.decomposition.len() {
            let part = self.decomposition.part(piece);
            let Some((_, ordering, finer)) = cuts.next_if(|cut| cut.0 == piece) else {
                sets.push((part.jobs.clone(), self.decomposition.lowers[piece]));
                continue;
            };
            let mut clock = 0;
            for set in finer {
                let (length, weight) = part.totals(set);
                let waiting = i128::from(clock) * i128::from(weight);
                sets.push((
                    part.in_instance(set),
                    ordering.cost(set.iter().copied()) - waiting.into(),
                ));
                clock += length;
            }
        }
        self.context.blocks(sets.iter().map(|(jobs, lower)| Group {
            jobs,
            settled: true,
            lower: Some(*lower),
        }))
    }

    pub(super) fn state_as_shapes(&self) -> Shapes {
        if self.decomposition.is_empty() {
            return Shapes::default();
        }
        let mut shapes = Shapes {
            blocks: self.blocks(),
            blocks_refine_sidney: self.decomposes,
            ..Shapes::default()
        };
        shapes.figures.push(shapes::structure_figure(self.structure));
        if self.formulation.is_none() {
            let orderings: Vec<_> =
                self.cuts().map(|(piece, ordering, _)| (piece, ordering)).collect();
            let relaxation =
                shapes::ordering_relaxation(&self.context, &self.decomposition, &orderings);
            let undecided = orderings.iter().map(|(_, ordering)| ordering.undecided()).sum();
            shapes.figures.push(Figure::new(
                "undecided_pairs",
                "pairs left undecided",
                Quantity::Count(undecided),
            ));
            shapes.pairs = orderings.iter().map(|(_, ordering)| ordering.matrix()).collect();
            shapes.columns = vec![shapes::end_column(&relaxation.ends)];
            shapes.relaxation = Some(relaxation);
        }
        let declined =
            self.results.iter().filter(|outcome| matches!(outcome, Outcome::Declined(_))).count();
        shapes.figures.extend(shapes::declined_figure(declined));
        shapes.obstacle = (declined > 0).then_some(Obstacle::LargePieces);
        shapes.kind_of_order = self.structure.special_name();
        if let Some(last) = self.results.len().checked_sub(1) {
            shapes.changed_jobs = self.decomposition.part(self.queue[last]).jobs.clone();
        }
        shapes
    }
}
