//! The steps of `completion-lp` in words.

use super::{CompletionLp, Event};
use crate::methods::Explanation;
use crate::methods::precedence::explain;
use crate::methods::words::{self, count, number};
use crate::numeric::simplex::Pivot;

impl CompletionLp {
    fn arc_text(&self, arc: usize) -> String {
        let arc = self.pieces[self.solved.len()].part.arcs[arc];
        words::arc(&self.context.instance, self.context.whole.dag.arc(arc))
    }

    fn explain_pivot(&self, pivot: Pivot) -> Explanation {
        let units = self.context.instance.units();
        let scale = self.pieces[self.solved.len()].scale as f64;
        let amount = units.weight_f64(pivot.amount as f64 / scale);
        let violation = units.time_f64(pivot.violation as f64);
        let leaving = pivot
            .leaving
            .map_or(String::new(), |arc| format!(", and {} leaves", self.arc_text(arc)));
        let effect = match pivot.amount {
            0 => "No flow can move round its cycle, so only the completion times change.".into(),
            _ => format!(
                "Sending {} round its cycle raises the bound by {0} · {} = {}.",
                number(amount),
                number(violation),
                number(amount * violation)
            ),
        };
        Explanation::new(
            format!("Arc {} enters the tree{leaving}.", self.arc_text(pivot.entering)),
            format!(
                "The completion times broke this arc by {}. {effect}",
                units.time(pivot.violation)
            ),
        )
    }

    pub(super) fn explanation(&self) -> Explanation {
        let context = &self.context;
        match self.last {
            Event::Start => explain::start(
                "The LP asks for completion times that respect the arcs, and that for every set of jobs \
                 are on average no earlier than in a real schedule: Σ pC ≥ (p(J)² + Σ p²)/2.",
            ),
            Event::Decomposed => Explanation::new(
                format!(
                    "Sidney's decomposition has {}.",
                    count(self.pieces.last().map_or(0, |p| p.block + 1), "block")
                ),
                "In each block only the inequality of the whole block binds, so its LP is a longest \
                 flow along its arcs. The cuts have left a feasible flow, which already gives a bound.",
            ),
            Event::Pivoted(pivot) => self.explain_pivot(pivot),
            Event::Solved(index) => Explanation::new(
                format!(
                    "The flow on {} is optimal.",
                    context.set_text(&self.pieces[index].part.jobs)
                ),
                format!(
                    "Its completion times break no arc, and every arc with flow is tight. With ρ = {}, its \
                     LP value is ρ·g(J) + Σ λ·p = {}, before waiting.",
                    context.ratio_text(&self.pieces[index].part.jobs),
                    context.cost_text(self.values[index])
                ),
            ),
            Event::Ordered { cost, better_pieces } => Explanation::new(
                match self.orders_tried {
                    1 => format!("The jobs in order of C cost {}.", context.cost_text(cost)),
                    _ => format!(
                        "The jobs in order of C − α·p, with random α, cost {}.",
                        context.cost_text(cost)
                    ),
                },
                format!(
                    "Such an order respects the arcs. It is the best so far in {}; the best of each \
                     block together cost {}.",
                    count(better_pieces, "block"),
                    context.cost_text(context.upper())
                ),
            ),
        }
    }
}
