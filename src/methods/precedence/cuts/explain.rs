//! The steps of `cuts` in words.

use super::Cuts;
use crate::methods::Explanation;
use crate::methods::precedence::explain;
use crate::methods::words::{count, number};

impl Cuts {
    pub(super) fn explanation(&self) -> Explanation {
        let Some(round) = &self.last else {
            return explain::start(
                "The first LP has the arcs, and the inequalities Σ pC ≥ (p(J)² + Σ p²)/2 of the sets \
                 that begin Smith's order. Each round adds the sets that its solution violates.",
            );
        };
        let bound = format!(
            "The duals of the arcs give the exact bound {}.",
            self.context.cost_text(self.lower)
        );
        let sets = count(round.sets, "set");
        let unit = self.context.instance.units().time_f64(self.context.whole.total_length() as f64);
        match round.added {
            _ if round.ends.is_empty() => Explanation::new(
                "The solver failed on this LP.",
                "The bound so far stays valid; `completion-lp` solves the LP exactly.",
            ),
            0 => Explanation::new(
                format!("The LP on {sets} violates no other: it is solved."),
                bound,
            ),
            added => Explanation::new(
                format!("The LP on {sets} violates {added} more, which join it."),
                format!(
                    "For the worst, of {}, Σ pC is short of g(J) by {}. {bound}",
                    count(round.worst.0, "job"),
                    number(round.worst.1 * unit * unit)
                ),
            ),
        }
    }
}
