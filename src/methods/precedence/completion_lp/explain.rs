//! The steps of `completion-lp` in words.

use ethnum::I256;

use super::{CompletionLp, Event};
use crate::methods::Explanation;
use crate::methods::precedence::explain;
use crate::methods::precedence::order::Part;
use crate::methods::precedence::relaxations::twice_g;
use crate::methods::words::{self, count, number};
use crate::model::Value;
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

    fn explain_decomposition(&self) -> Explanation {
        let context = &self.context;
        let inequality = |part: &Part| {
            let twice_g = I256::from(twice_g(part.lengths.iter().copied()));
            Value::ratio(
                twice_g * I256::from(part.total_weight()),
                2 * i128::from(part.total_length().max(1)),
            )
        };
        let sets: Value = self.pieces.iter().map(|piece| inequality(&piece.part)).sum();
        let alone: Value = self.values.iter().copied().sum();
        let arcs = (alone - sets).max(Value::ZERO);
        let [sets, arcs, waiting, bound] =
            [sets, arcs, self.waiting.into(), alone + self.waiting.into()]
                .map(|value| context.cost_text(value));
        Explanation::new(
            format!(
                "{} of Sidney's, and the bound {bound}.",
                count(self.pieces.last().map_or(0, |piece| piece.block + 1), "block")
            ),
            format!(
                "In a block only the whole set's inequality binds, so its LP is a longest flow λ along the arcs. \
                 The cuts have left a feasible flow: Σ ρ·g(J) + Σ λp + the waits for earlier blocks = \
                 {sets} + {arcs} + {waiting} = {bound}.{}",
                context.saving_text(self.upper_before)
            ),
        )
    }

    fn explain_solved(&self, index: usize) -> Explanation {
        let context = &self.context;
        let part = &self.pieces[index].part;
        // The theorem is for jobs that take time.
        let theorem = match self.solved[index].tight_chain().len() {
            _ if part.lengths.contains(&0) => "",
            1 => {
                " The set is stiff: each smaller initial set has a lower ratio. So no smaller set is tight (Theorem 4.4)."
            }
            _ => {
                " The set is stiff, yet smaller sets are tight: it is a chain, the exception to Theorem 4.4."
            }
        };
        Explanation::new(
            format!("The flow on {} is optimal.", context.set_text(&part.jobs)),
            format!(
                "Its completion times break no arc, and every arc with flow is tight. With ρ = {}, its LP value is \
                 ρ·g(J) + Σ λp = {}, before waiting.{theorem}",
                context.ratio_text(&part.jobs),
                context.cost_text(self.values[index])
            ),
        )
    }

    fn explain_order(&self, cost: i128, better_pieces: usize) -> Explanation {
        let context = &self.context;
        let cost = context.cost_text(cost);
        let headline = match self.orders_tried {
            1 => format!("The jobs in order of C cost {cost}."),
            _ => format!("The jobs in order of C − α·p, with random α, cost {cost}."),
        };
        let outcome = match better_pieces {
            0 => "In no block is it better than the best order so far.".into(),
            _ => format!(
                "It is the best so far in {}, and the best of each block together cost {}.",
                count(better_pieces, "block"),
                context.cost_text(context.upper())
            ),
        };
        Explanation::new(headline, format!("Such an order respects the arcs. {outcome}"))
    }

    pub(super) fn explanation(&self) -> Explanation {
        match self.last {
            Event::Start => explain::start(
                "The LP asks for completion times that respect the arcs, and that for every set of jobs \
                 are on average no earlier than in a real schedule: Σ pC ≥ (p(J)² + Σ p²)/2.",
            ),
            Event::Decomposed => self.explain_decomposition(),
            Event::Pivoted(pivot) => self.explain_pivot(pivot),
            Event::Solved(index) => self.explain_solved(index),
            Event::Ordered { cost, better_pieces } => self.explain_order(cost, better_pieces),
        }
    }
}
