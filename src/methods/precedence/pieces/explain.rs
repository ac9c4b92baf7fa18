//! The steps of `pieces` in words.

use super::{Event, Pieces};
use crate::methods::Explanation;
use crate::methods::words::count;

impl Pieces {
    pub(super) fn explanation(&self) -> Explanation {
        let mut explanation = self.explain_event();
        if !matches!(self.last, Event::Start) {
            explanation.detail += &self.context.rise_text(self.before.lower, self.lower());
            explanation.detail += &self.context.saving_text(self.before.upper);
        }
        explanation
    }

    fn explain_event(&self) -> Explanation {
        let context = &self.context;
        match &self.last {
            Event::Start => Explanation::new(
                "Start: one subproblem, bounded by Smith's rule.",
                "Each step splits the first subproblem in series, or else by Sidney's decomposition. One \
                 that neither splits is a piece, and is bounded and sequenced alone.",
            ),
            Event::Split { in_series, sets } => {
                let (how, why) = match in_series {
                    true => (
                        "in series",
                        "Arcs put every job of each part before every job of the next.",
                    ),
                    false => (
                        "by Sidney's decomposition",
                        "Each part is an initial set of highest ratio among those that follow it.",
                    ),
                };
                let largest = count(sets.iter().map(Vec::len).max().unwrap_or(0), "job");
                Explanation::new(
                    format!(
                        "Split {} {how}, into {}.",
                        context.set_text(&sets.concat()),
                        count(sets.len(), "part")
                    ),
                    format!(
                        "{why} The largest has {largest}. Smith's rule now bounds each part alone."
                    ),
                )
            }
            &Event::Evaluated(index) => {
                let done = &self.done[index];
                let [wp, lp, lpl, oub, ub] = [done.wp, done.lp, done.lpl, done.oub, done.ub]
                    .map(|value| context.cost_text(value));
                Explanation::new(
                    format!(
                        "Piece {}, {}, costs between {lpl} and {ub}, before waiting.",
                        index + 1,
                        context.set_text(&done.jobs)
                    ),
                    format!(
                        "WP = w(J)·p(J)/2 = {wp}; the LP gives {lp}, and forced slack raises it to LPL = {lpl}. \
                         The LP's order costs OUB = {oub}; random α and swaps give UB = {ub}."
                    ),
                )
            }
        }
    }
}
