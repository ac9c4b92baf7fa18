//! Branch-and-bound on the LP, depth first and one node at a time.

use std::sync::Arc;

use super::branching;
use crate::methods::Explanation;
use crate::methods::general::context::Context;
use crate::methods::general::lp::{Decision, Relaxation};
use crate::methods::search_log::SearchLog;
use crate::methods::shapes::SearchNode;
use crate::methods::words::count;
use crate::model::{JobId, Schedule, Value};
use crate::numeric::{Cancel, Cancelled};

const TOLERANCE: f64 = 0.01;
const MOST_ITERATIONS: usize = 400;

struct Node {
    lp: Relaxation,
    decision: Option<Decision>,
    depth: usize,
}

#[derive(Clone)]
pub struct Tree {
    waiting: Vec<Arc<Node>>,
    /// The LP of the last node, as it was solved.
    pub last: Arc<Relaxation>,
    pub branched_on: Option<JobId>,
    pub nodes: usize,
    /// In the units of [`Relaxation::size`].
    pub work: usize,
    pub log: SearchLog,
}

/// What was found at a node.
struct Visit {
    lp: Relaxation,
    schedules: Vec<Schedule>,
    children: Vec<(Decision, Relaxation)>,
}

impl Tree {
    pub fn new(root: Arc<Relaxation>) -> Tree {
        let node = Node { lp: (*root).clone(), decision: None, depth: 0 };
        Tree {
            waiting: vec![Arc::new(node)],
            last: root,
            branched_on: None,
            nodes: 0,
            work: 0,
            log: SearchLog::default(),
        }
    }

    pub fn is_over(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Visits the next node. Returns a schedule in the order of its LP too, if there is one.
    pub fn visit(
        &mut self,
        context: &mut Context,
        cancel: Cancel,
    ) -> Result<(Explanation, Option<Schedule>), Cancelled> {
        let Some(node) = self.waiting.last().cloned() else { return Ok(Default::default()) };
        let Visit { lp, schedules, children } = solve(&node, context, cancel)?;
        self.waiting.pop();
        self.nodes += 1;
        let trials = if children.is_empty() { 0 } else { branching::WORK };
        self.work += lp.size() * (lp.iterations.saturating_sub(node.lp.iterations) + trials + 10);
        let suggestion = schedules.first().cloned();
        schedules.into_iter().for_each(|schedule| _ = context.incumbent.offer(Some(schedule)));
        let cutoff = context.goal(&lp, 0.0, false).cutoff;
        let (verdict, detail) = judge(context, &lp, &children, cutoff);
        self.branched_on = children.first().map(|child| child.0.job());
        let depth = node.depth + 1;
        let nodes =
            children.into_iter().map(|(decision, lp)| Node { lp, decision: Some(decision), depth });
        self.waiting.extend(nodes.map(Arc::new));
        self.waiting.retain(|node| node.lp.bound <= cutoff);
        let label = node.decision.map_or("root".into(), |decision| describe(context, decision));
        let headline = format!("Node {}, {label}: {verdict}.", self.nodes);
        self.log.push(SearchNode {
            depth: node.depth,
            label,
            lower: lp.grid.problem.target.is_none().then(|| context.bound_of(&lp)),
            upper: None,
            verdict,
            closed: self.waiting.last().is_none_or(|next| next.depth < depth),
            current: false,
        });
        self.last = Arc::new(lp);
        context.raise(self.bound(context));
        Ok((Explanation::new(headline, detail), suggestion))
    }

    fn bound(&self, context: &Context) -> Value {
        let open = self.waiting.iter().map(|node| context.bound_of(&node.lp).ceil().into()).min();
        match open {
            Some(bound) => bound,
            None if context.has_met(&self.last.grid.problem) => context.lower(),
            None => context.bound_beyond(&self.last.grid.problem),
        }
    }

    pub fn footprint(&self) -> usize {
        self.log.footprint() + self.waiting.iter().map(|node| node.lp.footprint()).sum::<usize>()
    }
}

fn solve(node: &Node, context: &Context, cancel: Cancel) -> Result<Visit, Cancelled> {
    let mut lp = node.lp.clone();
    let goal = context.goal(&lp, TOLERANCE, true);
    lp.iterate(MOST_ITERATIONS, goal, cancel)?;
    if lp.bound <= goal.cutoff {
        lp.prune(goal.cutoff);
    }
    if lp.bound > goal.cutoff {
        return Ok(Visit { lp, schedules: Vec::new(), children: Vec::new() });
    }
    lp.narrow_windows();
    let solution = lp.fractional();
    let mut schedules =
        Vec::from_iter([0.5, 0.2, 0.8].into_iter().filter_map(|alpha| solution.schedule(alpha)));
    let children = branching::children(&lp, &solution, goal, cancel)?;
    if children.is_empty() {
        let ends = lp.windows.iter().map(|window| (!window.is_empty()).then_some(window.first));
        schedules.extend(lp.grid.problem.schedule(&Vec::from_iter(ends)));
    }
    Ok(Visit { lp, schedules, children })
}

fn describe(context: &Context, decision: Decision) -> String {
    let (side, time) = match decision {
        Decision::EndsBy(_, time) => ("by", time),
        Decision::EndsAfter(_, time) => ("after", time),
    };
    let job = context.instance().label(decision.job());
    format!("job {job} ends {side} {}", context.incumbent.time_text(time))
}

/// What has become of a node, and why.
fn judge(
    context: &Context,
    lp: &Relaxation,
    children: &[(Decision, Relaxation)],
    cutoff: i64,
) -> (String, String) {
    let aim = match (lp.grid.problem.target, context.incumbent.upper()) {
        (_, None) => "that meets the deadlines".into(),
        (Some(target), _) => format!("that reaches {}", context.incumbent.time_text(target)),
        (None, Some(upper)) => format!("below {}", context.cost_text(upper)),
    };
    let Some((first, _)) = children.first().filter(|_| lp.bound <= cutoff) else {
        return match lp.bound > cutoff {
            true => (
                "closed by its bound".into(),
                format!("Its LP leaves no room for a schedule {aim}."),
            ),
            false => (
                "every job has one end left".into(),
                "Those ends have been tried as a schedule.".into(),
            ),
        };
    };
    let child = |(decision, lp): &(Decision, Relaxation)| {
        let fate = match lp.grid.problem.target {
            _ if lp.bound > cutoff => "the node is closed".into(),
            Some(_) => "the node stays open".into(),
            None => format!("the bound is at least {}", context.cost_text(context.bound_of(lp))),
        };
        format!("If {}, {fate}.", describe(context, *decision))
    };
    let job = context.instance().label(first.job());
    let starts = count(lp.starts_left(), "start");
    let children = Vec::from_iter(children.iter().rev().map(child)).join(" ");
    let detail = format!(
        "A schedule {aim} could use {starts} here. Splitting the ends of job {job} lifts the LP most. {children}"
    );
    (format!("branches on job {job}"), detail)
}
