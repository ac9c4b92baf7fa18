//! The rounds of the proof search, and of the search for any schedule, in words.

use super::deadlines::Deadlines;
use super::feasibility::{Feasibility, Test};
use super::lags::Lags;
use crate::methods::Explanation;
use crate::methods::project::context::Context;
use crate::methods::project::prover::Literal;
use crate::methods::words::{count, job_set};
use crate::model::Conflict;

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

const NO_SCHEDULE: &str = "There is no schedule that meets the deadlines.";

impl Feasibility {
    pub fn explain(&self, context: &Context) -> Explanation {
        let urgent = format!(
            "Only jobs that have a deadline or precede one can rule a schedule out; there {}.",
            if self.jobs.len() == 1 { "is 1".into() } else { format!("are {}", self.jobs.len()) }
        );
        let effort = match &self.test {
            Test::Path => {
                let why = "One is late even with all resources to itself.";
                return Explanation::new(NO_SCHEDULE, format!("{urgent} {why}"));
            }
            Test::Work(resource) => {
                let why =
                    "have more work than it can do between their earliest starts and latest ends";
                let detail = format!("{urgent} On resource {}, some {why}.", resource + 1);
                return Explanation::new(NO_SCHEDULE, detail);
            }
            Test::TooLarge => {
                return Explanation::new(
                    "No schedule found yet, and the project is too large for the proof search.",
                    format!(
                        "{urgent} The genetic search looks for a schedule, and the LP may refute them all."
                    ),
                );
            }
            Test::Prover(prover) => count(prover.conflicts as usize, "conflict"),
            Test::Tree(tree) => count(tree.nodes as usize, "node"),
        };
        let (headline, outcome) = if self.is_refuted {
            (
                NO_SCHEDULE.into(),
                format!("A search over their starts has ruled out all, after {effort}."),
            )
        } else if context.has_schedule() {
            (
                format!(
                    "A schedule meets the deadlines, and ends at {}.",
                    context.text(context.upper)
                ),
                format!("A search has placed them after {effort}, and any others are fitted in."),
            )
        } else {
            (
                format!("Can the deadlines be met? No schedule found yet, after {effort}."),
                "A search over their starts will place them all, or prove that it cannot.".into(),
            )
        };
        Explanation::new(headline, format!("{urgent} {outcome}"))
    }
}

/// The lower bound has passed the time by which a schedule would end.
pub fn past_the_horizon(context: &Context) -> Explanation {
    let horizon = context.text(context.upper - 1);
    let detail = format!(
        "If one did, one would also end by {horizon}. But the resources cannot do their work by then."
    );
    Explanation::new(NO_SCHEDULE, detail)
}

pub fn conflict(context: &Context, Conflict { jobs }: &Conflict) -> Explanation {
    let headline = match jobs[..] {
        [job] => format!(
            "There is no schedule: job {} cannot meet its deadline.",
            context.instance.label(job)
        ),
        _ => format!("There is no schedule: {} cannot all fit.", job_set(&context.instance, jobs)),
    };
    let detail = format!(
        "Jobs were left out for as long as the rest still had no schedule, which leaves {} of {}. \
         A date, a length, an arc or a demand among them must change, or a capacity.",
        jobs.len(),
        context.problem.len()
    );
    Explanation::new(headline, detail)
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
