//! The steps of `improve` in words.

use super::{Event, Improve};
use crate::methods::Explanation;
use crate::methods::minsum::dynasearch::{Kind, Move};
use crate::methods::words::count;
use crate::model::JobId;

impl Improve {
    pub(super) fn explanation(&self) -> Explanation {
        let text = |cost: i128| self.context.cost_text(cost);
        let cost = text(self.current.cost());
        match &self.last {
            Event::Dispatched(rule) => Explanation::new(
                format!("Begin at {cost}, from a dispatch rule."),
                format!(
                    "The rule: always take {}. Each pass then makes the best set of swaps and moves \
                     on stretches of the schedule that do not overlap.",
                    rule.choice()
                ),
            ),
            Event::Kicked { from } => Explanation::new(
                format!("Kick: a few random swaps lead from {} to {cost}.", text(*from)),
                "The passes start again from here, and may end in another local optimum.",
            ),
            Event::Moved { moves, saving } => {
                let shown: Vec<_> = moves.iter().take(5).map(|step| self.move_text(step)).collect();
                let more = if moves.len() > shown.len() { "; and more" } else { "" };
                Explanation::new(
                    format!("Make {}, saving {}.", count(moves.len(), "move"), text(*saving)),
                    format!(
                        "In one pass: {}{more}. Their stretches do not overlap, so the savings add \
                         up. This sequence now costs {cost}.",
                        shown.join("; ")
                    ),
                )
            }
            Event::Ended => Explanation::new(
                format!("No set of moves improves on {cost}."),
                format!("The best schedule so far costs {}.", text(self.context.upper())),
            ),
        }
    }

    fn move_text(&self, step: &Move) -> String {
        let name = |job: Option<JobId>| {
            job.map_or("an idle period".into(), |job| self.context.instance.label(job))
        };
        let (first, last) = (name(step.first), name(step.last));
        match step.kind {
            Kind::Swap => format!("swap {first} and {last}"),
            Kind::Later => format!("put {first} after {last}"),
            Kind::Earlier => format!("put {last} before {first}"),
        }
    }
}
