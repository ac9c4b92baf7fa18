//! The inner loops of the passes over the grid: the work on one block of ticks.

use multiversion::multiversion;

use super::Cell;
use super::lanes::{Distances, LANES, ReducedCost};
use crate::methods::minsum::exact::timeline::{BestTwo, Priced, UNREACHED};

/// Finds the ways to the ticks of the block that begins at the tick `first` and the time `start`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(super) fn reach_block<'a>(
    reached: &mut Distances,
    reduced_costs: &'a [ReducedCost],
    (first, start): (usize, i64),
    (long, short): (&[Cell], &[Cell]),
    // The short symbols' reduced costs and costs, in memory that outlasts the block.
    scratch: &mut Vec<(&'a ReducedCost, [i64; LANES])>,
) {
    let mut lanes = reached.before(first, 0);
    for cell in long {
        let reduced = &reduced_costs[usize::from(cell.symbol)];
        let (before, costs) =
            (reached.before(first, reduced.length), reduced.costs(start, cell.lanes));
        for (lane, cost) in costs.into_iter().enumerate() {
            lanes.offer(lane, before.without(lane, reduced.twin) + cost, reduced.symbol);
        }
    }
    reached.store(first, 0, &lanes);
    if short.is_empty() {
        return;
    }
    scratch.clear();
    for cell in short {
        let reduced = &reduced_costs[usize::from(cell.symbol)];
        scratch.push((reduced, reduced.costs(start, cell.lanes)));
    }
    // The ways to the block before this one, and to this one so far.
    let (before, mut near) = (reached.before(first, LANES), [BestTwo::NONE; 2 * LANES]);
    (0..LANES).for_each(|lane| near[lane] = before.at(lane));
    for lane in 0..LANES {
        let mut best = reached.at(first + lane);
        for (reduced, costs) in scratch.iter() {
            let before = &near[(LANES + lane - reduced.length) % near.len()];
            best.offer(before.without(reduced.twin) + costs[lane], reduced.symbol);
        }
        near[LANES + lane] = best;
        reached.set(first + lane, best);
    }
}

/// Clears the nodes of a block that are too dear, and passes the ways to the end through the others.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(super) fn prune_block(
    reached: &Distances,
    to_end: &mut Distances,
    (priced, reduced_costs): (&Priced, &[ReducedCost]),
    first: usize,
    cells: (&mut [Cell], &mut [Cell]),
) {
    for (lane, end) in (first..first + LANES).enumerate().rev() {
        for cell in cells.1.iter_mut().filter(|cell| cell.has(lane)) {
            let rest = to_end.at(end).without(priced.twin(cell.symbol));
            if reached.through(priced, cell.symbol, end) + rest > priced.limit {
                cell.lanes &= !(1 << lane);
                continue;
            }
            let start = end - priced.line.piece(cell.symbol).length;
            let mut best = to_end.at(start);
            best.offer(rest + priced.cost(cell.symbol, end), cell.symbol);
            to_end.set(start, best);
        }
    }
    let (after, start) = (to_end.before(first, 0), priced.line.units(first));
    for cell in cells.0 {
        let reduced @ &ReducedCost { length, twin, .. } = &reduced_costs[usize::from(cell.symbol)];
        let (before, mut lanes) = (reached.before(first, length), to_end.before(first, length));
        let mut kept = 0;
        for (lane, cost) in reduced.costs(start, cell.lanes).into_iter().enumerate() {
            let rest = after.without(lane, twin) + cost;
            let keep = before.without(lane, twin) + rest <= priced.limit;
            lanes.offer(lane, if keep { rest } else { UNREACHED }, cell.symbol);
            kept |= u8::from(keep) << lane;
        }
        to_end.store(first, length, &lanes);
        cell.lanes = kept;
    }
}
