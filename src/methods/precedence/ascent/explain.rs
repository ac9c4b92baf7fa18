//! The steps of `ascent` in words.

use super::{Ascent, Event, Stall};
use crate::methods::Explanation;
use crate::methods::precedence::coordinate_ascent::{Move, Route};
use crate::methods::precedence::explain::lagrangian_text;
use crate::methods::precedence::order::Ratio;
use crate::methods::words::{self, count, number, two_numbers};

impl Ascent {
    /// A multiplier or modified weight in the user's units.
    fn weight(&self, scaled: i128) -> f64 {
        self.context
            .instance
            .units()
            .weight_f64(scaled as f64 / self.engine.multipliers().scale as f64)
    }

    /// A job's w′ in the user's units, if its modified weight were higher by `change`.
    fn relative_weight(&self, job: usize, change: i128) -> f64 {
        let multipliers = self.engine.multipliers();
        let ratio = Ratio::new(multipliers.weights[job] + change, self.context.whole.lengths[job]);
        self.context.ratio(ratio) / multipliers.scale as f64
    }

    /// The bound after a move on one arc, as its two sums, and what it was before.
    fn bound_text(&self, arc: usize, Move { to, from, amount, .. }: Move) -> String {
        let mut earlier = self.engine.multipliers().clone();
        earlier.raise(arc, (to, from), -amount);
        let before = self.context.cost_text(earlier.bound(&self.context.whole));
        format!(
            "The bound, {before} before, is {}.",
            lagrangian_text(&self.context, self.engine.multipliers())
        )
    }

    /// What else is new at a move: a better schedule, or that the ascent has stalled.
    fn asides(&self) -> String {
        let mut text = String::new();
        if self
            .schedule_found
            .is_some_and(|(sweep, slot)| sweep == self.sweep && slot + 1 == self.slot)
        {
            let upper = self.context.cost_text(self.context.upper());
            text +=
                &format!(" Between sweeps, the order by w′ and swaps gave a schedule of {upper}.");
        }
        if let Some(Stall { sweeps, rise }) = self.stall {
            text += &format!(
                " The ascent has stalled: {sweeps} sweeps added {}. `completion-lp` reaches the best λ exactly.",
                self.context.cost_text(rise)
            );
        }
        text
    }

    fn explain_move(&self, step: Move) -> Explanation {
        let Move { route, to, from, amount } = step;
        let instance = &self.context.instance;
        let j = instance.label(to);
        let k = instance.label(from);
        let (old_j, old_k) =
            two_numbers(self.relative_weight(to, -amount), self.relative_weight(from, amount));
        let new_j = number(self.relative_weight(to, 0));
        let new_k = number(self.relative_weight(from, 0));
        let result = match new_j == new_k {
            true => format!("Both now have w′ {new_j}."),
            false => format!("Job {j} now has w′ {new_j}, and job {k} has {new_k}."),
        };
        let size = number(self.weight(amount.abs()));
        let arc = match route {
            Route::Arc(arc) => arc,
            Route::Bridge(job) => {
                return Explanation::new(
                    format!(
                        "Move weight {size} from job {k} to job {j}, through job {}.",
                        instance.label(job)
                    ),
                    format!(
                        "A job of length zero cannot hold weight, so λ changes along the whole path between \
                         job {j} (w′ {old_j}) and job {k} (w′ {old_k}). {result} The bound is {}.",
                        lagrangian_text(&self.context, self.engine.multipliers())
                    ),
                );
            }
        };
        let [p_j, p_k] = [to, from].map(|job| instance.units().time(instance.jobs()[job].length));
        let (high, low) = if amount > 0 { (&old_k, &old_j) } else { (&old_j, &old_k) };
        let formula = if self.engine.multipliers().arcs[arc] == 0 {
            format!("all of its {size}")
        } else if self.context.whole.lengths[to].min(self.context.whole.lengths[from]) == 0 {
            format!("{size}, which leaves no weight on the job of length zero")
        } else {
            let difference = match low.strip_prefix('-') {
                Some(size) => format!("{high} + {size}"),
                None => format!("{high} − {low}"),
            };
            format!("({difference})·{p_j}·{p_k} / ({p_j} + {p_k}) = {size}")
        };
        let (verb, reason) = match amount > 0 {
            true => (
                "Raise",
                format!(
                    "The arc is violated: job {k} (w′ {old_k}) runs before job {j} (w′ {old_j})."
                ),
            ),
            false => (
                "Lower",
                format!(
                    "The arc has slack: job {j} (w′ {old_j}) is ahead of job {k} (w′ {old_k})."
                ),
            ),
        };
        Explanation::new(
            format!(
                "{verb} λ on {j} → {k} to {}.",
                number(self.weight(self.engine.multipliers().arcs[arc]))
            ),
            format!("{reason} {verb} λ by {formula}. {result} {}", self.bound_text(arc, step)),
        )
    }

    /// Why an arc has no move.
    pub(super) fn why_idle(&self, arc: usize) -> String {
        let (before, after) = self.context.whole.dag.arc(arc);
        let [first, second] = [before, after].map(|job| self.relative_weight(job, 0));
        let reason = if number(first) == number(second) {
            format!("both jobs have w′ {} already", number(first))
        } else if first > second {
            "it is not violated, and its λ is 0".into()
        } else if self.engine.is_implied(arc) {
            "other arcs imply it, so the weight moves along those".into()
        } else {
            "a job of length zero cannot hold weight".into()
        };
        let arc = words::arc(&self.context.instance, (before, after));
        format!("no step is taken on {arc}: {reason}")
    }

    pub(super) fn explanation(&self) -> Explanation {
        match &self.last {
            Event::Start => Explanation::new(
                "Start: all multipliers are 0, so the arcs are ignored.",
                "Running the jobs by falling relative weight w′ = w/p gives the lower bound. Each step \
                 moves weight from a job to its predecessor, by the arc's multiplier λ, to raise it.",
            ),
            Event::Moved(step) => {
                let mut explanation = self.explain_move(*step);
                explanation.detail += &self.asides();
                explanation
            }
            &Event::Set(arc, step @ Move { to, from, .. }) => {
                let instance = &self.context.instance;
                let value = self.engine.multipliers().arcs[arc];
                Explanation::new(
                    format!(
                        "You set λ on {} to {}.",
                        words::arc(instance, (to, from)),
                        number(self.weight(value))
                    ),
                    format!(
                        "Job {} now has w′ {}, and job {} has {}. {} It is valid for any λ ≥ 0.",
                        instance.label(to),
                        number(self.relative_weight(to, 0)),
                        instance.label(from),
                        number(self.relative_weight(from, 0)),
                        self.bound_text(arc, step)
                    ),
                )
            }
            Event::Sharpened => Explanation::new(
                "No multiplier moves, but two blocks are not yet apart.",
                "Exact cuts show blocks whose ratios are closer than the tolerance, so it is made 64 times finer.",
            ),
            Event::Converged { blocks, separated } => Explanation::new(
                format!(
                    "No multiplier moves: the ascent has ended, with {}.",
                    count(blocks.len(), "block")
                ),
                format!(
                    "{} Sequencing each block by the tree-optimal rule and swaps leaves the best schedule at {}.{}",
                    match separated {
                        true => "Exact cuts confirm that the levels of w′ are Sidney's blocks.",
                        false =>
                            "The blocks are from exact cuts, as some ratios are closer than w′ can show.",
                    },
                    self.context.cost_text(self.context.upper()),
                    match self.engine.multipliers().bound(&self.context.whole).ceil()
                        < self.context.upper()
                    {
                        true =>
                            " No single λ can raise the bound. `completion-lp` moves several at once, and `exact` closes the gap.",
                        false => "",
                    }
                ),
            ),
        }
    }
}
