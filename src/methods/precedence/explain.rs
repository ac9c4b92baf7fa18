//! The words that several precedence methods share.

use super::context::Context;
use super::decomposition::Decomposition;
use super::relaxations::{Multipliers, Ordering};
use crate::methods::Explanation;
use crate::methods::words::count;
use crate::model::Value;

/// Step 0 of a method that starts from Smith's bound.
pub fn start(plan: &str) -> Explanation {
    Explanation::new("Start: Smith's rule, which ignores the arcs, gives the first bound.", plan)
}

/// How the pieces of a decomposition give a bound before anything is solved in them.
pub fn block_bounds_text(context: &Context, decomposition: &Decomposition) -> String {
    let rule = "costs at least (w(J)·p(J) + Σ wp)/2";
    if let [piece] = &decomposition.pieces[..] {
        let units = context.instance.units();
        let part = &piece.part;
        let own: i128 = (0..part.len()).map(|job| part.cost(&[job])).sum();
        return format!(
            "No initial set has a higher ratio than the whole, so any order {rule} = ({}·{} + {})/2 = {}.",
            units.weight(part.total_weight()),
            units.time(part.total_length()),
            context.cost_text(own),
            context.cost_text(decomposition.lower())
        );
    }
    let waiting = decomposition.waiting();
    format!(
        "Each piece J {rule}. That is {} in all, and waiting for earlier pieces adds {}: {}.",
        context.cost_text(decomposition.lower() - waiting.into()),
        context.cost_text(waiting),
        context.cost_text(decomposition.lower())
    )
}

/// "Σ μC + Σ λp = 1122.25 + 9.75 = 1132".
pub fn lagrangian_text(context: &Context, multipliers: &Multipliers) -> String {
    let bound = multipliers.bound(&context.whole);
    let arcs = multipliers.arc_term(&context.whole);
    let [jobs, arcs, bound] = [bound - arcs, arcs, bound].map(|value| context.cost_text(value));
    format!("Σ μC + Σ λp = {jobs} + {arcs} = {bound}")
}

/// What the minimum cut of a piece has decided.
pub fn decided_text(context: &Context, ordering: &Ordering) -> Explanation {
    let jobs = context.set_text(&ordering.part.jobs);
    let pairs = count(ordering.pairs.count(), "free pair");
    let value = context.cost_text(ordering.bound());
    if ordering.undecided() == 0 {
        return Explanation::new(
            format!("{pairs} of {jobs}: a minimum cut leaves none undecided."),
            format!(
                "No variable is ½, so the LP gives an optimal sequence of this piece. It costs {value}, before waiting."
            ),
        );
    }
    let halves: Value = ordering.kernels.iter().map(|kernel| kernel.bound()).sum();
    Explanation::new(
        format!(
            "{} of the {pairs} of {jobs} stay undecided after a minimum cut.",
            ordering.undecided()
        ),
        format!(
            "Those pairs are at ½, in {}, and cost {}; all else costs {}. So the piece's LP is {value}.",
            count(ordering.kernels.len(), "independent kernel"),
            context.cost_text(halves),
            context.cost_text(ordering.bound() - halves),
        ),
    )
}
