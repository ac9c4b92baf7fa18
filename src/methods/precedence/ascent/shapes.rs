//! The state of `ascent` as shapes.

use super::{Ascent, Event};
use crate::methods::Method;
use crate::methods::precedence::context::Group;
use crate::methods::precedence::order::Part;
use crate::methods::precedence::shapes::multiplier_shapes;
use crate::methods::shapes::{Block, Figure, Quantity, Shapes};

impl Ascent {
    fn blocks(&self) -> Vec<Block> {
        let Event::Converged { blocks, .. } = &self.last else {
            let levels = self.engine.multipliers().levels(&self.context.whole, 1e-6);
            return self.context.blocks(levels.iter().map(|jobs| Group {
                jobs,
                settled: false,
                lower: None,
            }));
        };
        let lower = |part: &Part| Some(self.engine.multipliers().within(part).bound(part));
        self.context.blocks(blocks.iter().map(|part| Group {
            jobs: &part.jobs,
            settled: true,
            lower: lower(part),
        }))
    }

    pub(super) fn state_as_shapes(&self) -> Shapes {
        let mut shapes = multiplier_shapes(&self.context, self.engine.multipliers());
        shapes.blocks = self.blocks();
        (shapes.changed_jobs, shapes.changed_arcs) = self.touched();
        if let Event::Converged { separated, .. } = self.last {
            shapes.blocks_refine_sidney = true;
            let answer = Quantity::Text(if separated { "yes" } else { "no" }.into());
            let meaning = "the levels of w′ are Sidney's blocks";
            shapes.figures.push(Figure::new("blocks_confirmed", meaning, answer));
        }
        shapes
    }
}
