//! The state of `approximations` as shapes.

use super::Approximations;
use crate::methods::precedence::shapes::{place_column, structure_figure};
use crate::methods::shapes::{Figure, Quantity, Shapes};

impl Approximations {
    pub(super) fn state_as_shapes(&self) -> Shapes {
        if self.decomposition.is_empty() {
            return Shapes::default();
        }
        let context = &self.context;
        let mut shapes = Shapes {
            blocks: self.decomposition.blocks(context),
            blocks_refine_sidney: true,
            kind_of_order: self.structure.special_name(),
            figures: vec![structure_figure(self.structure)],
            ..Shapes::default()
        };
        for (rule, sequence, cost) in self.results() {
            shapes.columns.push(place_column(
                context,
                rule.name,
                "place in that rule's sequence",
                sequence,
            ));
            let meanings = [rule.meaning, "the same on the weighted starts, Σ wS"];
            for ((name, meaning), ratio) in
                rule.figures.into_iter().zip(meanings).zip(self.ratios(cost))
            {
                if ratio.is_finite() {
                    shapes.figures.push(Figure::new(name, meaning, Quantity::Number(ratio)));
                }
            }
        }
        for (name, sequence) in
            ["L", "L′"].into_iter().zip(self.realiser.iter().flat_map(|both| both.iter()))
        {
            let meaning = "place in one of the two sequences that define each block's order";
            shapes.columns.push(place_column(context, name, meaning, sequence));
        }
        shapes
    }
}
