//! The steps of `ordering-lp` in words.

use super::{OrderingLp, Outcome};
use crate::methods::Explanation;
use crate::methods::precedence::explain;
use crate::methods::precedence::relaxations::Solved;
use crate::methods::words::count;

impl OrderingLp {
    pub(super) fn explanation(&self) -> Explanation {
        let context = &self.context;
        let Some(outcome) = self.results.last() else {
            return match self.decomposition.len() {
                0 => explain::start(
                    "The LP has a variable δ for each pair of unrelated jobs: 1 if the first runs before \
                     the second. A job that runs before another also runs before that one's successors.",
                ),
                pieces => Explanation::new(
                    format!("Sidney and series decomposition give {}.", count(pieces, "piece")),
                    format!(
                        "Only pairs within a piece are left to decide, in {}. {}",
                        count(self.queue.len(), "piece"),
                        self.structure.consequence()
                    ),
                ),
            };
        };
        let jobs =
            context.set_text(&self.decomposition.part(self.queue[self.results.len() - 1]).jobs);
        match outcome {
            Outcome::Cut(ordering, sets) => {
                let mut explanation = explain::decided_text(context, ordering);
                if !ordering.kernels.is_empty() {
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
                self.orderings.excuse(*bytes),
            ),
        }
    }
}
