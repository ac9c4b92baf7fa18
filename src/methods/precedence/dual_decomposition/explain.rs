//! The steps of `dual-decomposition` in words.

use super::{Blocks, Boundary, DualDecomposition};
use crate::methods::Explanation;
use crate::methods::precedence::explain::lagrangian_text;
use crate::methods::words::{self, count};

impl DualDecomposition {
    fn explain_boundary(&self, blocks: &Blocks, tested: Boundary) -> Explanation {
        let context = &self.context;
        let after = self.boundaries.len();
        let upper = context.cost_text(context.whole.cost(&self.sequence));
        let closest = tested.closest.map(|(bound, j, k)| {
            format!(
                "with the arc {}, the bound is {}",
                words::arc(&context.instance, (k, j)),
                context.cost_text(bound)
            )
        });
        let settled = format!(
            "Theorem 6 settles {} and Theorem 5 settles {}",
            count(tested.by_step, "pair"),
            tested.by_sweeps
        );
        let (verdict, detail) = match closest {
            None => (
                "holds",
                "Arcs already put every job before it ahead of every job after it.".into(),
            ),
            Some(closest) if tested.proved => (
                "holds",
                format!(
                    "No schedule below {upper} reverses a pair across it. {settled}; at the closest, {closest}."
                ),
            ),
            Some(closest) if blocks.sidney[after - 1] => (
                "holds by Sidney's theorem",
                format!(
                    "{settled}, but {closest}, not enough against {upper}. Exact cuts show that it is a boundary of Sidney's."
                ),
            ),
            Some(closest) => {
                ("is not proved", format!("{settled}, but {closest}, not enough against {upper}."))
            }
        };
        Explanation::new(format!("The boundary after block {after} {verdict}."), detail)
    }

    pub(super) fn explanation(&self) -> Explanation {
        let context = &self.context;
        let mut explanation = self.explain_stage();
        if self.labels.is_empty() && self.sweeps > 0 {
            let bound = lagrangian_text(context, self.engine.multipliers());
            explanation.detail += &format!(" The bound is {bound}.");
        } else if !self.labels.is_empty() && self.lower > self.before.lower {
            explanation.detail += " Between boundaries that hold, a block counts alone, and a solved one with its optimum.";
            explanation.detail += &context.rise_text(self.before.lower, self.lower);
        }
        explanation.detail += &context.saving_text(self.before.upper);
        explanation
    }

    fn explain_stage(&self) -> Explanation {
        let context = &self.context;
        let sweeps = count(self.sweeps as usize, "sweep");
        let Some(blocks) = &self.blocks else {
            return match self.sweeps {
                0 => Explanation::new(
                    "Start: the ascent comes first.",
                    "Its blocks are then sequenced one by one, and each boundary between two is tested: \
                     can a cheaper schedule cross it?",
                ),
                _ => Explanation::new(
                    format!("The ascent has made {sweeps}."),
                    "`ascent` shows them one multiplier at a time.",
                ),
            };
        };
        if let Some(&tested) = self.boundaries.last() {
            return self.explain_boundary(blocks, tested);
        }
        let Some(labels) = self.labels.last() else {
            let (verb, detail) = match blocks.converged {
                true => ("has converged", "They are the levels of w′, which are Sidney's blocks."),
                false => (
                    "is stopped",
                    "They are the levels of w′, joined where an arc would lead back. They may rule out every optimal schedule.",
                ),
            };
            return Explanation::new(
                format!(
                    "The ascent {verb} after {sweeps}, with {}.",
                    count(blocks.parts.len(), "block")
                ),
                detail,
            );
        };
        let number = self.labels.len();
        let jobs = &self.sequence[blocks.range(self.labels.len() - 1)];
        let set = context.set_text(jobs);
        let cost = context.cost_text(context.whole.cost(jobs));
        match labels {
            Some(labels) => Explanation::new(
                format!("Block {number}, {set}, is solved by dynamic programming."),
                format!(
                    "It takes {labels} labels, one for each initial set. The best order costs {cost}, before waiting."
                ),
            ),
            None => Explanation::new(
                format!("Block {number}, {set}, is sequenced by the tree-optimal rule."),
                format!(
                    "It has more than {} initial sets. This order costs {cost}, before waiting.",
                    self.most_labels
                ),
            ),
        }
    }
}
