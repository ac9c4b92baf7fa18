//! The state of `sidney` as shapes.

use super::Sidney;
use crate::methods::Method;
use crate::methods::precedence::order::Outcome;
use crate::methods::shapes::{Column, Cut, Figure, Quantity, Shapes};

impl Sidney {
    pub(super) fn state_as_shapes(&self) -> Shapes {
        let context = &self.context;
        let blocks = context.blocks(self.groups());
        let mut flows = vec![None; context.whole.dag.arc_count()];
        let mut shapes = Shapes::default();
        let last_set = self.last.as_ref().map(|outcome| match outcome {
            Outcome::Block(range) => range.clone(),
            Outcome::Split { front, back } => {
                shapes.cut =
                    Some(Cut { front: self.jobs(front).to_vec(), back: self.jobs(back).to_vec() });
                front.start..back.end
            }
        });
        if let Some(range) = last_set {
            let scale = context.whole.totals(self.jobs(&range)).0 as f64;
            for (arc, flow) in self.decomposer.flows(range.clone()) {
                flows[arc] = Some(context.instance.units().weight_f64(flow as f64 / scale));
            }
            shapes.changed_jobs =
                shapes.cut.as_ref().map_or(self.jobs(&range), |cut| &cut.front).to_vec();
        }
        let largest = blocks.iter().map(|block| block.jobs.len()).max().unwrap_or(0);
        Shapes {
            columns: vec![context.ratio_column(&blocks)],
            arc_values: Some(Column {
                name: "flow",
                meaning: "flow of the last cut",
                values: flows,
            }),
            figures: vec![Figure::new(
                "largest_block",
                "jobs in the largest set",
                Quantity::Count(largest),
            )],
            blocks,
            blocks_refine_sidney: self.is_finished(),
            ..shapes
        }
    }
}
