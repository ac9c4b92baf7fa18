//! The steps of `transport` after Phase I, in words.

use std::sync::Arc;

use super::costs::PeriodCosts;
use super::node::BATCH;
use super::search::{Record, Search, Verdict};
use crate::methods::Explanation;
use crate::methods::minsum::time_indexed::TimeIndexed;
use crate::methods::minsum::time_indexed::prices::value;
use crate::methods::words::count;
use crate::model::{JobId, Value};

pub fn costs(lp: &TimeIndexed, done: &[Arc<PeriodCosts>]) -> Explanation {
    let index = done.len() - 1;
    let job = lp.context.instance.label(lp.network.jobs[index]);
    let lane = &lp.network.lanes[index];
    let last = &done[index];
    let how = match last.pivots {
        0 => "without a pivot".into(),
        pivots => format!("in {}", count(pivots, "pivot")),
    };
    let fixed = match last.fixed {
        0 => "The LP gives it no start that would fix a period.".into(),
        fixed => format!("The starts that the LP uses fix e = 0 in {}.", count(fixed, "period")),
    };
    Explanation::new(
        format!("Job {job}: network simplex sets its costs {how}."),
        format!(
            "A period costs c = u/p − q + e: the job's price, the period's, and an extra e ≥ 0. {fixed} The \
             network has a node for each time, an arc for each start that limits the next {} to its reduced \
             cost, and an arc back for each e. The e take up {:.1}% of the reduced costs.",
            count(lane.length, "period"),
            100.0 * last.share,
        ),
    )
}

/// "7 ends at 120".
pub fn label(lp: &TimeIndexed, last: Option<(JobId, i64)>) -> String {
    let instance = &lp.context.instance;
    last.map_or("root".into(), |(job, end)| {
        format!("{} ends at {}", instance.label(job), instance.units().time(end))
    })
}

fn children(children: usize) -> String {
    match children {
        0 => "no child".into(),
        1 => "1 child".into(),
        BATCH => format!("{BATCH} children or more"),
        _ => format!("{children} children"),
    }
}

/// For the tree.
pub fn verdict(lp: &TimeIndexed, record: &Record) -> String {
    match record.verdict {
        Verdict::Branched(0) => "its prices rule out every child".into(),
        Verdict::Branched(number) => children(number),
        Verdict::Bounded => "its bound leaves no room under the best schedule".into(),
        Verdict::Schedule => "a better schedule".into(),
        Verdict::Exchange { with, saving } => {
            format!(
                "an exchange with job {} saves {}",
                lp.context.instance.label(with),
                lp.context.cost_text(saving)
            )
        }
        Verdict::Reached { cost } => {
            format!("an earlier node ran these jobs for {}", lp.context.cost_text(cost))
        }
    }
}

/// `lower` is the bound of the whole search.
pub fn node(lp: &TimeIndexed, search: &Search, lower: Value) -> Explanation {
    let context = &lp.context;
    let network = &lp.network;
    let Some(record) = search.records.last() else { return root(lp, search) };
    let bound = context.cost_text(value(network, record.bound));
    let upper = context.cost_text(context.upper());
    let fixed = match record.depth {
        0 => "No job is fixed".into(),
        depth => format!(
            "With {} fixed, the cost is {}",
            count(depth, "job"),
            context.cost_text(record.cost)
        ),
    };
    let transported =
        format!("{fixed}; transporting the others to the periods left makes it at least {bound}.");
    let (outcome, mut detail) = match record.verdict {
        Verdict::Branched(number) => (
            format!("bound {bound}, {}", children(number)),
            format!(
                "{transported} By its prices, {} could cost less than {upper}.",
                children(number)
            ),
        ),
        Verdict::Bounded => (
            format!("closed by its bound {bound}"),
            format!(
                "{transported} Costs are whole numbers, so nothing here is cheaper than {upper}."
            ),
        ),
        Verdict::Schedule => (
            format!("a schedule of cost {upper}"),
            "Every job is fixed, and it is the best so far.".into(),
        ),
        Verdict::Exchange { with, saving } => (
            "closed by an exchange".into(),
            format!(
                "{fixed}. Another order of the jobs from this one to job {} saves {} in the same time.",
                context.instance.label(with),
                context.cost_text(saving)
            ),
        ),
        Verdict::Reached { cost } => (
            "closed, as it was reached before".into(),
            format!(
                "{fixed}. An earlier node ran the same jobs for {}, and left no less time.",
                context.cost_text(cost)
            ),
        ),
    };
    if search.bound(context.upper()).is_none() {
        detail += &format!(" No node waits, so {upper} is optimal.");
    } else {
        detail += &format!(" No node that waits can cost less than {}.", context.cost_text(lower));
    }
    let name = if record.depth == 0 {
        "The root".into()
    } else {
        format!("Job {}", label(lp, record.last))
    };
    Explanation::new(format!("{name}: {outcome}."), detail)
}

fn root(lp: &TimeIndexed, search: &Search) -> Explanation {
    let context = &lp.context;
    let network = &lp.network;
    let end = if search.relaxation.backwards() { "the end" } else { "the start" };
    Explanation::new(
        format!(
            "The transportation problem gives {} at the root.",
            context.cost_text(value(network, search.root.bound))
        ),
        format!(
            "It gives each of {} to a job or to idle time; the LP's bound is {}. The search fixes \
             jobs from {end}, and solves it again with the same costs at each node.",
            count(network.horizon, "period"),
            context.cost_text(lp.lower())
        ),
    )
}
