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
        let context = &self.context;
        let mut bound = match self.lower > round.before.lower {
            true => format!(
                "With the arcs' duals as λ, the bound rises from {} to {}.",
                context.cost_text(round.before.lower),
                explain::lagrangian_text(context, &self.multipliers)
            ),
            false => format!(
                "The arcs' duals give no more than the bound {}.",
                context.cost_text(self.lower)
            ),
        };
        bound += &match round.dropped {
            0 => String::new(),
            1 => " 1 set has the dual 0, and leaves the LP.".into(),
            dropped => format!(" {dropped} sets have the dual 0, and leave the LP."),
        };
        bound += &context.saving_text(round.before.upper);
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
                format!("The LP on {sets} violates {added} more."),
                format!(
                    "Violated sets join it. For the worst, of {}, Σ pC is short of g(J) by {}. {bound}",
                    count(round.worst.0, "job"),
                    number(round.worst.1 * unit * unit)
                ),
            ),
        }
    }
}
