//! The costs, the search tree and a node's plan, as shapes.

use std::sync::Arc;

use super::costs::{LpSolution, PeriodCosts};
use super::explain::{label, verdict};
use super::search::{MOST_RECORDS, Search, Verdict};
use crate::methods::Method;
use crate::methods::minsum::time_indexed::prices::value;
use crate::methods::minsum::time_indexed::{TimeIndexed, shapes};
use crate::methods::shapes::{Figure, Quantity, SearchNode, Shapes};

/// The LP's solution, with the last job's surcharges in the place of the time prices.
pub fn costs(lp: &TimeIndexed, solution: &LpSolution, done: &[Arc<PeriodCosts>]) -> Shapes {
    let network = &lp.network;
    let index = done.len() - 1;
    let lane = &network.lanes[index];
    let unit = value(network, 1 << solution.grain).to_f64();
    let own = lane.starts.start..lane.ends().end - 1;
    let periods = done[index].by_period.iter().enumerate();
    let periods =
        periods.map(|(period, &e)| if own.contains(&period) { e as f64 * unit } else { 0.0 });
    let time_curve = Some(shapes::curve(lp, "this job's surcharge on a unit of time", periods));
    Shapes { changed_jobs: vec![network.jobs[index]], time_curve, ..lp.shapes() }
}

pub fn shapes(lp: &TimeIndexed, search: &Search) -> Shapes {
    // The deepest node on the path, as a closed one may have been left before it was solved.
    let network = &lp.network;
    let node = search.path.last().map_or(&search.root, |last| &last.node);
    let mut ends = vec![0; lp.context.problem.len()];
    for (job, end) in search.path.iter().filter_map(|frame| frame.node.last) {
        ends[job] = end as usize;
    }
    let periods = |lane: usize| {
        let job = network.jobs[lane];
        let length = network.lanes[lane].length;
        let runs = |period: usize| match node.free[job] {
            true => node.periods.contains(&period) && node.plan.owner(period) == lane,
            false => (ends[job] - length..ends[job]).contains(&period),
        };
        (0..network.horizon).map(|period| f64::from(u8::from(runs(period)))).collect()
    };
    let root = Quantity::Cost(value(network, search.root.bound));
    Shapes {
        changed_jobs: search
            .records
            .last()
            .and_then(|record| record.last)
            .map(|last| last.0)
            .into_iter()
            .collect(),
        spread: Some(shapes::spread(lp, "the transportation plan", periods)),
        search: nodes(lp, search),
        figures: vec![
            Figure::new("root_bound", "the transportation bound at the root", root),
            Figure::new("nodes", "the nodes visited", Quantity::Count(search.nodes)),
        ],
        ..Shapes::default()
    }
}

/// The visited nodes, and after the descendants of each on the path, its children that wait.
fn nodes(lp: &TimeIndexed, search: &Search) -> Vec<SearchNode> {
    let cutoff = search.relaxation.cutoff(lp.context.upper());
    let open = search.path.iter().rposition(|frame| !frame.waiting(cutoff).is_empty());
    let path = &search.path[..open.map_or(0, |deepest| deepest + 1)];
    let waiting = |depth, last, bound| SearchNode {
        depth,
        label: label(lp, last),
        lower: Some(value(&lp.network, bound)),
        upper: None,
        verdict: "waits".into(),
        closed: false,
        current: false,
    };
    let visited = search.records.iter().enumerate().map(|(place, record)| {
        let next = search.records.get(place + 1).map_or(search.nodes, |next| next.number);
        SearchNode {
            verdict: verdict(lp, record, next - record.number - 1),
            upper: (record.verdict == Verdict::Schedule).then(|| record.cost.into()),
            closed: path.get(record.depth).is_none_or(|frame| frame.record != place),
            current: place + 1 == search.records.len(),
            ..waiting(record.depth, record.last, record.bound)
        }
    });
    let children = path.iter().enumerate().rev().flat_map(|(depth, frame)| {
        frame
            .waiting(cutoff)
            .iter()
            .map(move |child| waiting(depth + 1, Some((child.job, child.end)), child.bound))
    });
    let root = (search.nodes == 0).then(|| waiting(0, None, search.root.bound));
    visited.chain(children.take(MOST_RECORDS)).chain(root).collect()
}
