//! The steps of `exact` in words.

use super::{Event, Exact};
use crate::methods::Explanation;
use crate::methods::precedence::explain;
use crate::methods::words::count;
use crate::numeric::cover::{Round, Verdict};

pub fn explain(exact: &Exact) -> Explanation {
    let context = &exact.context;
    let decomposition = &exact.decomposition;
    let lower = context.cost_text(exact.lower());
    let upper = context.cost_text(context.upper());
    let mut explanation = match exact.last {
        Event::Start => explain::start(
            "The stages are decomposition, the completion LP, heuristics, the ordering LP, and a \
             search on the pairs of jobs that it leaves undecided. Each is skipped where the bounds have met.",
        ),
        Event::Decomposed => Explanation::new(
            format!(
                "{}, in {}; the largest has {}.",
                count(decomposition.len(), "piece"),
                count(decomposition.block_count(), "Sidney block"),
                count(decomposition.largest(), "job")
            ),
            format!(
                "{} {}",
                explain::block_bounds_text(context, decomposition),
                exact.structure.consequence()
            ),
        ),
        Event::Relaxed => Explanation::new(
            format!("The bound is {lower} by the completion LP."),
            "It is a longest flow on each piece. Costs are whole numbers of the data's smallest unit, so each piece's bound is rounded up.",
        ),
        Event::Sequenced => Explanation::new(
            format!("The best schedule is {upper} after tree-optimal merging and swaps."),
            match exact.queue.len() {
                0 => "Every piece's sequence meets its bound.".into(),
                open => format!("The bounds still differ on {}.", count(open, "piece")),
            },
        ),
        Event::Ordered => {
            let ordering = exact.kernels.pieces.last().map(|ordered| &ordered.ordering);
            ordering.map(|ordering| explain::decided_text(context, ordering)).unwrap_or_default()
        }
        Event::Declined(bytes) => Explanation::new(
            format!(
                "A piece of {} is too large for the ordering LP.",
                count(decomposition.part(exact.queue[exact.ordered - 1]).len(), "job")
            ),
            exact.orderings.excuse(bytes, "the completion LP"),
        ),
        Event::Searched => explain_round(exact),
    };
    if exact.last != Event::Start {
        if exact.last != Event::Decomposed || exact.lower() != decomposition.lower() {
            explanation.detail += &context.rise_text(exact.before.lower, exact.lower());
        }
        explanation.detail += &context.saving_text(exact.before.upper);
    }
    if exact.lower() == context.upper().into() {
        explanation.detail += &format!(" The bounds have met: {upper} is optimal.");
    }
    explanation
}

/// Tells of the largest kernel that was worked on.
fn explain_round(exact: &Exact) -> Explanation {
    let rounds =
        || exact.kernels.searches().filter_map(|(search, round)| Some((search, (*round)?)));
    let Some((search, round)) = rounds().max_by_key(|(_, round)| round.variables_before) else {
        return Explanation::default();
    };
    let gap = exact.context.cost_text(exact.context.upper() - exact.lower().ceil());
    let Round { variables_before: before, variables_after: after, .. } = round;
    let mut detail = format!(
        "{} {} and {} ({} new).",
        if rounds().count() > 1 { "The largest has" } else { "It has" },
        count(before, "undecided variable"),
        count(round.cuts, "odd cycle"),
        round.cuts_added
    );
    if round.improved {
        detail += " Rounding its LP gives a better order.";
    }
    detail += &match search.tree[round.node].verdict {
        Verdict::Open if after < before => {
            format!(" Pairs that cannot differ within the gap are merged, leaving {after}.")
        }
        Verdict::Open => " Their duals give an exact bound.".into(),
        Verdict::Branched => " The bound has stalled, so the search branches on a pair.".into(),
        Verdict::Bounded => " The bound from their duals reaches the best cost.".into(),
        Verdict::Exhausted => {
            " Merging pairs that cannot differ within the gap leaves nothing cheaper.".into()
        }
    };
    Explanation::new(
        format!(
            "A gap of {gap} is left after cycle cuts on {}.",
            count(rounds().count(), "kernel")
        ),
        detail,
    )
}
