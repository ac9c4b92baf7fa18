//! The words that several precedence methods share.

use super::context::Context;
use super::relaxations::Ordering;
use crate::methods::Explanation;
use crate::methods::words::count;

/// Step 0 of a method that starts from Smith's bound.
pub fn start(plan: &str) -> Explanation {
    Explanation::new("Start: Smith's rule, which ignores the arcs, gives the first bound.", plan)
}

/// What the minimum cut of a piece has decided.
pub fn decided_text(context: &Context, ordering: &Ordering) -> Explanation {
    let jobs = context.set_text(&ordering.part.jobs);
    let pairs = count(ordering.pairs.count(), "free pair");
    let value = context.cost_text(ordering.bound());
    match ordering.undecided() {
        0 => Explanation::new(
            format!("A minimum cut decides all {pairs} of {jobs}."),
            format!(
                "No variable is ½, so the LP's solution gives an optimal sequence of this piece. It costs {value}, before waiting."
            ),
        ),
        undecided => Explanation::new(
            format!("A minimum cut leaves {undecided} of the {pairs} of {jobs} undecided."),
            format!(
                "The LP's value is {value}, before waiting. The pairs at ½ form {}, each independent of all other pairs.",
                count(ordering.kernels.len(), "kernel")
            ),
        ),
    }
}
