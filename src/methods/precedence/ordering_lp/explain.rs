//! The steps of `ordering-lp` in words.

use super::{OrderingLp, Outcome};
use crate::methods::Explanation;
use crate::methods::precedence::explain;
use crate::methods::precedence::relaxations::Solved;
use crate::methods::words::count;

impl OrderingLp {
    pub(super) fn explanation(&self) -> Explanation {
        let mut explanation = self.explain_outcome();
        if !self.results.is_empty() {
            explanation.detail +=
                &self.context.rise_text(self.before.lower, self.decomposition.lower());
        }
        explanation.detail += &self.context.saving_text(self.before.upper);
        explanation
    }

    fn explain_outcome(&self) -> Explanation {
        let context = &self.context;
        let Some(outcome) = self.results.last() else {
            return match self.decomposition.len() {
                0 => explain::start(
                    "The LP has a variable δ for each pair of unrelated jobs: 1 if the first runs before \
                     the second. A job that runs before another also runs before that one's successors.",
                ),
                _ if !self.decomposes => Explanation::new(
                    "All jobs stay in one piece.",
                    format!(
                        "Its LP keeps to Sidney's blocks by itself (Theorem 3.1). {}",
                        self.structure.consequence()
                    ),
                ),
                pieces => Explanation::new(
                    format!("Sidney and series decomposition give {}.", count(pieces, "piece")),
                    format!(
                        "{} {}",
                        explain::block_bounds_text(context, &self.decomposition),
                        match self.queue.len() {
                            0 => "Each piece is a single job, so no pair is left to decide.",
                            _ => self.structure.consequence(),
                        }
                    ),
                ),
            };
        };
        let jobs =
            context.set_text(&self.decomposition.part(self.queue[self.results.len() - 1]).jobs);
        match outcome {
            Outcome::Cut(ordering, sets) => {
                let mut explanation = explain::decided_text(context, ordering);
                if sets.len() > 1 && !(self.decomposes && ordering.kernels.is_empty()) {
                    explanation.detail += &format!(
                        " The decided pairs split the piece into {}.",
                        count(sets.len(), "block")
                    );
                }
                explanation
            }
            Outcome::General(Solved { bound, rows, rounds }) => Explanation::new(
                format!("The LP of {jobs} gives {}, before waiting.", context.cost_text(*bound)),
                format!(
                    "The solver took {} and {}. The bound is rebuilt exactly from its duals.",
                    count(*rounds, "round"),
                    count(*rows, "row")
                ),
            ),
            Outcome::Declined(bytes) => Explanation::new(
                format!("A piece of {jobs} is too large for this LP."),
                self.orderings.excuse(
                    *bytes,
                    if self.decomposes { "the completion LP" } else { "Smith's rule" },
                ),
            ),
        }
    }
}
