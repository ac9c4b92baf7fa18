//! The proof search and a conflict as shapes.

use super::deadlines::Deadlines;
use super::explain::statement;
use super::lags::Lags;
use crate::methods::project::branch::Lag;
use crate::methods::project::context::Context;
use crate::methods::shapes::{CriticalSet, Figure, Quantity, SearchHistory, SearchNode, Shapes};
use crate::methods::words::count;
use crate::model::Conflict;

const MOST_SHOWN: usize = 200;

impl Deadlines {
    pub fn show(&self, context: &Context, shapes: &mut Shapes) {
        let node = |depth, label, verdict, closed| SearchNode {
            depth,
            label,
            lower: None,
            upper: None,
            verdict,
            closed,
            current: false,
        };
        let label = |deadline| format!("end by {}", context.text(deadline));
        let mut steps = Vec::new();
        for (age, decided) in self.decided.iter().rev().take(MOST_SHOWN).enumerate().rev() {
            steps.push(Some(decided.step));
            let word = if decided.met.is_some() { "met" } else { "refuted" };
            let verdict = format!("{word} after {}", count(decided.conflicts as usize, "conflict"));
            shapes.search.push(SearchNode {
                lower: decided.met.is_none().then(|| context.cost(decided.deadline + 1)),
                upper: decided.met.map(|makespan| context.cost(makespan)),
                current: age < self.news,
                ..node(0, label(decided.deadline), verdict, true)
            });
        }
        let open =
            self.provers.iter().filter(|p| (context.lower..context.upper).contains(&p.deadline));
        for prover in open.clone() {
            let verdict = format!("open after {}", count(prover.conflicts as usize, "conflict"));
            shapes.search.push(node(0, label(prover.deadline), verdict, false));
            for (depth, (literal, consequences)) in (1..=MOST_SHOWN).zip(prover.decisions()) {
                let verdict = format!("decided; {} moved", count(consequences, "bound"));
                shapes.search.push(node(depth, statement(context, literal), verdict, false));
            }
        }
        steps.resize(shapes.search.len(), None);
        shapes.search_history = Some(SearchHistory { steps, ..SearchHistory::default() });
        if let Some(prover) = open.max_by_key(|prover| prover.deadline) {
            let windows = prover.windows();
            let earliest = windows.iter().map(|w| w.0);
            let latest = windows.iter().map(|w| w.1);
            shapes.columns.push(context.column(
                "earliest",
                "its earliest start in a better schedule",
                earliest,
            ));
            shapes.columns.push(context.column(
                "latest",
                "its latest start in a better schedule",
                latest,
            ));
        }
        let conflicts = Quantity::Count(self.conflicts as usize);
        shapes.figures.push(Figure::new(
            "conflicts",
            "conflicts that the search learnt from",
            conflicts,
        ));
    }
}

impl Lags {
    pub fn show(&self, context: &Context, shapes: &mut Shapes) {
        let name = |job| context.instance.label(job);
        let label = |Lag { before, after, lag }: Lag| {
            let sign = if lag < 0 { '−' } else { '+' };
            format!(
                "start of {} ≥ start of {} {sign} {}",
                name(after),
                name(before),
                context.text(lag.abs())
            )
        };
        for (lag, bound) in self.tree.open().filter(|node| node.1 < context.upper) {
            shapes.search.push(SearchNode {
                depth: 0,
                label: lag.map_or("the root".into(), label),
                lower: Some(context.cost(bound)),
                upper: None,
                verdict: "open".into(),
                closed: false,
                current: false,
            });
        }
        let nodes = Quantity::Count(self.tree.nodes as usize);
        shapes.figures.push(Figure::new("nodes", "nodes of the branch and bound", nodes));
    }
}

/// The jobs, from their first release date to their last deadline.
pub fn conflict(context: &Context, conflict: &Conflict) -> CriticalSet {
    let jobs = conflict.jobs.iter().map(|&job| &context.instance.jobs()[job]);
    let first = jobs.clone().map(|job| job.release).min().unwrap_or(0);
    let last = jobs.filter_map(|job| job.deadline).fold(first, i64::max);
    let [from, to] = [first, last].map(|time| context.instance.units().time_f64(time as f64));
    CriticalSet {
        name: "Conflict",
        statement:
            "Their arcs and the capacities do not let them all meet their deadlines, even if \
                    every other job is left out."
                .into(),
        window: from..to,
        jobs: conflict.jobs.clone(),
    }
}
