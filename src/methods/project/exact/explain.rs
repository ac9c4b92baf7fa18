//! The rounds of the proof search in words.

use super::deadlines::Deadlines;
use super::lags::Lags;
use crate::methods::Explanation;
use crate::methods::project::context::Context;
use crate::methods::project::prover::Literal;
use crate::methods::words::count;

impl Deadlines {
    pub fn explain(&self, context: &Context) -> Explanation {
        let how = "The search splits windows of starts, lets the arcs and the sure use of resources \
                   narrow the others, and learns from each conflict.";
        let [below, above] = self.provers.each_ref().map(|prover| context.text(prover.deadline));
        let Some(decided) = self.decided.last().filter(|_| self.news > 0) else {
            let conflicts = count(self.conflicts as usize, "conflict");
            let ends =
                if below == above { below.clone() } else { format!("{below}, or by {above}") };
            let nogood = self.provers[0].last_nogood();
            let mut words: Vec<_> = nogood.iter().take(4).map(|&l| statement(context, l)).collect();
            words.extend((nogood.len() > 4).then(|| format!("{} more", nogood.len() - 4)));
            let lesson = match words.is_empty() {
                true => String::new(),
                false => {
                    format!(" Last learnt, to end by {below}: not all of {}.", words.join(", "))
                }
            };
            return Explanation::new(
                format!("Can it end by {ends}? Still open after {conflicts}."),
                format!("{how}{lesson}"),
            );
        };
        let deadline = context.text(decided.deadline);
        let conflicts = count(decided.conflicts as usize, "conflict");
        match decided.met {
            Some(makespan) => Explanation::new(
                format!(
                    "Asked to end by {deadline}, the search finds a schedule of {}.",
                    context.text(makespan)
                ),
                format!("{how} After {conflicts}, every window is down to one start."),
            ),
            None => Explanation::new(
                format!(
                    "No schedule ends by {deadline}, so the bound rises to {}.",
                    context.text(decided.deadline + 1)
                ),
                format!("{how} It took {conflicts}; the last rests on no decision."),
            ),
        }
    }
}

impl Lags {
    pub fn explain(&self, context: &Context) -> Explanation {
        let nodes = count(self.tree.nodes as usize, "node");
        let upper = context.text(context.upper);
        let headline = match self.tree.open().count() {
            _ if self.found => {
                format!("After {nodes}, the tree has a schedule that ends at {upper}.")
            }
            0 => format!("After {nodes}, none is left that could beat {upper}."),
            open => format!("After {nodes}, {open} are open."),
        };
        Explanation::new(
            headline,
            "A node starts every job as early as it can. Where a resource overflows, it branches on \
             whether one of the jobs gives it back before another takes it.",
        )
    }
}

/// "start of 12 ≥ 5".
pub fn statement(context: &Context, literal: Literal) -> String {
    let (sign, time) =
        if literal.is_upper() { ('≤', -literal.value) } else { ('≥', literal.value) };
    format!(
        "start of {} {sign} {}",
        context.instance.label(literal.job()),
        context.text(time.into())
    )
}
