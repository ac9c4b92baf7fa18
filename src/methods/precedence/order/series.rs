//! Series decomposition, alone and in turn with Sidney's, and series-parallel orders.

use std::sync::Arc;

use petgraph::unionfind::UnionFind;

use super::part::Part;
use super::sidney::{Piece, finest_pieces};
use crate::model::places;
use crate::numeric::{Cancel, Cancelled};

/// The most sets such that all jobs of each must precede all jobs of the next, in O(n + m).
///
/// Every feasible order has them as runs. It splits after a place exactly if each job without a
/// successor up to there has an arc to each job without a predecessor from there on.
pub fn series_sets(part: &Part) -> Vec<Vec<usize>> {
    let order = part.dag.topological_order();
    let dag = &part.dag;
    let places = places(&order);
    // The places after which a job is last of the front, or first of the back.
    let last =
        |job| places[job]..dag.successors(job).map(|k| places[k]).min().unwrap_or(order.len());
    let first = |job| dag.predecessors(job).map(|k| places[k]).max().unwrap_or(0)..places[job];
    let (lasts, firsts): (Vec<_>, Vec<_>) =
        (0..order.len()).map(|job| (last(job), first(job))).unzip();
    let joining = dag
        .arcs()
        .map(|(a, b)| lasts[a].start.max(firsts[b].start)..lasts[a].end.min(firsts[b].end));
    let mut changes = vec![[0i64; 3]; order.len() + 1];
    let ranges =
        lasts.iter().cloned().map(|r| (0, r)).chain(firsts.iter().cloned().map(|r| (1, r)));
    for (kind, range) in
        ranges.chain(joining.map(|range| (2, range))).filter(|(_, range)| !range.is_empty())
    {
        changes[range.start][kind] += 1;
        changes[range.end][kind] -= 1;
    }
    let mut counts = [0; 3];
    let sets = order.split_inclusive(|&job| {
        (0..3).for_each(|kind| counts[kind] += changes[places[job]][kind]);
        counts[2] == counts[0] * counts[1]
    });
    sets.map(<[usize]>::to_vec).collect()
}

/// Splits by Sidney's finest decomposition and in series until neither splits any piece. Each piece
/// keeps the number of its block in the first decomposition.
pub fn prime_pieces(
    part: &Arc<Part>,
    feasible_order: &[usize],
    cancel: Cancel,
) -> Result<Vec<Piece>, Cancelled> {
    let mut waiting = finest_pieces(part, feasible_order, cancel)?;
    let mut primes = Vec::new();
    waiting.reverse();
    while let Some(piece) = waiting.pop() {
        let sets = if piece.part.len() > 1 { series_sets(&piece.part) } else { Vec::new() };
        if sets.len() <= 1 {
            primes.push(piece);
            continue;
        }
        for inner in piece.part.split(&sets).into_iter().rev().map(Arc::new) {
            let pieces = finest_pieces(&inner, &Vec::from_iter(0..inner.len()), cancel)?;
            waiting.extend(
                pieces.into_iter().rev().map(|inner| Piece { block: piece.block, ..inner }),
            );
        }
    }
    Ok(primes)
}

/// Whether the order is built from single jobs by putting parts in series or side by side.
pub fn is_series_parallel(part: &Part, cancel: Cancel) -> Result<bool, Cancelled> {
    let mut waiting = vec![part.clone()];
    while let Some(part) = waiting.pop() {
        cancel.check()?;
        let mut sets = components(&part);
        if sets.len() == 1 {
            sets = series_sets(&part);
        }
        if sets.len() == 1 && part.len() > 1 {
            return Ok(false);
        }
        // Every order on three jobs is series-parallel.
        sets.retain(|set| set.len() > 3);
        waiting.extend(part.split(&sets));
    }
    Ok(true)
}

/// The sets of jobs that arcs connect, each in a feasible order.
pub fn components(part: &Part) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::new(part.len());
    part.dag.arcs().for_each(|(a, b)| _ = sets.union(a, b));
    let labels = sets.into_labeling();
    let mut order = part.dag.topological_order();
    order.sort_by_key(|&job| labels[job]);
    order.chunk_by(|&a, &b| labels[a] == labels[b]).map(<[usize]>::to_vec).collect()
}
