//! The costs, the search tree and a node's plan, as shapes.

use std::sync::Arc;

use super::costs::{LpSolution, PeriodCosts};
use super::explain::{label, verdict};
use super::search::{MOST_RECORDS, Search, Verdict};
use crate::methods::Method;
use crate::methods::minsum::time_indexed::prices::value;
use crate::methods::minsum::time_indexed::{TimeIndexed, shapes};
use crate::methods::shapes::{
    Figure, HeatMap, PeriodNetwork, Quantity, SearchHistory, SearchNode, Shapes,
};
use crate::methods::words::count;

/// The LP's solution, with the last job's extra costs in the place of the time prices.
pub fn costs(lp: &TimeIndexed, solution: &LpSolution, done: &[Arc<PeriodCosts>]) -> Shapes {
    let network = &lp.network;
    let index = done.len() - 1;
    let lane = &network.lanes[index];
    let unit = value(network, 1 << solution.grain).to_f64();
    let own = lane.starts.start..lane.ends().end - 1;
    let periods = done[index].by_period.iter().enumerate();
    let periods =
        periods.map(|(period, &e)| if own.contains(&period) { e as f64 * unit } else { 0.0 });
    let time_curve = Some(shapes::curve(lp, "this job's extra cost e of a unit of time", periods));
    let heat_map =
        Some(heat_map(lp, solution, done.len(), |lane, period| done[lane].by_period[period]));
    let units = lp.context.instance.units();
    let cost = |fine: i64| units.time_f64(units.weight_f64(fine as f64 * unit));
    let period_network = Some(PeriodNetwork {
        job: network.jobs[index],
        start: units.time_f64(lane.starts.start as f64),
        period: units.time_f64(1.0),
        extras: done[index].by_period[own].iter().map(|&extra| cost(extra)).collect(),
        limits: solution.allowances(network, index).0.into_iter().map(cost).collect(),
    });
    let changed_jobs = vec![network.jobs[index]];
    Shapes { changed_jobs, time_curve, heat_map, period_network, ..lp.shapes() }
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
    let (nodes, steps) = nodes(lp, search).into_iter().unzip();
    let by_reason = Verdict::REASONS.into_iter().zip(search.by_reason).collect();
    let table = &search.relaxation.table;
    let extra = |lane: usize, period: usize| table.costs[period * table.sources + lane];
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
        search: nodes,
        search_history: Some(SearchHistory { steps, by_depth: search.by_depth.clone(), by_reason }),
        heat_map: Some(heat_map(lp, &search.relaxation.solution, network.jobs.len(), extra)),
        figures: vec![
            Figure::new("root_bound", "the transportation bound at the root", root),
            Figure::new("nodes", "the nodes visited", Quantity::Count(search.nodes)),
        ],
        ..Shapes::default()
    }
}

/// The costs c_jt of the first `lanes`, from their extra costs e_jt, at evenly spaced periods.
fn heat_map(
    lp: &TimeIndexed,
    solution: &LpSolution,
    lanes: usize,
    extra: impl Fn(usize, usize) -> i64,
) -> HeatMap {
    const MOST_SLICES: usize = 512;
    let network = &lp.network;
    let units = lp.context.instance.units();
    let prices = &solution.prices;
    let slices = network.horizon.min(MOST_SLICES);
    let mut rows = vec![Vec::new(); lp.context.problem.len()];
    for (index, lane) in network.lanes.iter().enumerate().take(lanes) {
        let cost = |period: usize| {
            if !(lane.starts.start..lane.ends().end - 1).contains(&period) {
                return f32::INFINITY;
            }
            let own = prices.of_job(network, index) as f64 / lane.length as f64;
            let time = (prices.times[period + 1] - prices.times[period]) as f64;
            let extra = extra(index, period) as f64 * 2f64.powi(solution.grain as i32);
            units.weight_f64((own - time + extra) / 2f64.powi(network.shift as i32)) as f32
        };
        let periods = (0..slices).map(|slice| (2 * slice + 1) * network.horizon / (2 * slices));
        rows[network.jobs[index]] = periods.map(cost).collect();
    }
    HeatMap {
        name: "the transportation costs c",
        horizon: units.time_f64(network.horizon as f64),
        period: units.time_f64(1.0),
        rows,
    }
}

/// The visited nodes, and after the descendants of each on the path, its children that wait.
/// Each comes with its step. One row stands for each run of nodes that were not kept.
fn nodes(lp: &TimeIndexed, search: &Search) -> Vec<(SearchNode, Option<u64>)> {
    // Phase II takes a step for each job, and one for the root's bound.
    let step = |number: usize| (lp.steps_taken() + lp.network.jobs.len() + 2 + number) as u64;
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
    let visited = search.records.iter().enumerate().flat_map(|(place, record)| {
        let node = SearchNode {
            verdict: verdict(lp, record),
            upper: (record.verdict == Verdict::Schedule).then(|| record.cost.into()),
            closed: path.get(record.depth).is_none_or(|frame| frame.record != place),
            current: place + 1 == search.records.len(),
            ..waiting(record.depth, record.last, record.bound)
        };
        let dropped = record.number + 1
            ..search.records.get(place + 1).map_or(search.nodes, |next| next.number);
        let stand_in = (!dropped.is_empty()).then(|| SearchNode {
            label: format!("{} not kept", count(dropped.len(), "node")),
            lower: None,
            verdict: match dropped.len() {
                1 => "visited and closed".into(),
                _ => format!("visited from step {} on", step(dropped.start)),
            },
            closed: true,
            ..waiting(record.depth + 1, None, 0)
        });
        // At the last of their steps, the tree still lists the upper levels of these nodes.
        let stand_in = stand_in.map(|node| (node, Some(step(dropped.end - 1))));
        [(node, Some(step(record.number)))].into_iter().chain(stand_in)
    });
    let children = path.iter().enumerate().rev().flat_map(|(depth, frame)| {
        frame
            .waiting(cutoff)
            .iter()
            .map(move |child| waiting(depth + 1, Some((child.job, child.end)), child.bound))
    });
    let root = (search.nodes == 0).then(|| waiting(0, None, search.root.bound));
    visited.chain(children.take(MOST_RECORDS).chain(root).map(|node| (node, None))).collect()
}
