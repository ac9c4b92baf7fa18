//! The duals of the completion LP and the ordering LP, in the form of a certificate.

use std::sync::Arc;

use rayon::prelude::*;

use super::order::{Pairs, Part, Piece, finest_pieces};
use super::relaxations::{FlowLp, Multipliers};
use crate::certificate::{ArcPrices, Block, PairPrices, Witness};
use crate::methods::Setup;
use crate::numeric::Cancel;
use crate::numeric::closure::Closure;

fn arc_prices(part: &Part, scale: i128, flows: &[i128]) -> ArcPrices {
    let carrying = part.dag.arcs().zip(flows).filter(|&(_, &flow)| flow > 0);
    let arcs = carrying.map(|((a, b), &flow)| (part.jobs[a], part.jobs[b], flow));
    ArcPrices { scale, arcs: arcs.collect() }
}

pub fn of_multipliers(part: &Part, multipliers: &Multipliers) -> Witness {
    Witness::Arcs(arc_prices(part, multipliers.scale, &multipliers.arcs))
}

/// The finest blocks, each with the best duals that time and memory allow. Release dates are ignored.
pub fn blocks(setup: &Setup, cancel: Cancel) -> Option<Witness> {
    let whole = Arc::new(Part::whole(&setup.instance));
    let pieces = finest_pieces(&whole, &whole.greedy_order(), cancel).ok()?;
    let block = |piece: &Piece| {
        let lp = FlowLp::solve(piece, cancel).ok();
        let flows = lp.as_ref().map_or(&piece.flows, |lp| &lp.flows);
        let arcs = arc_prices(&piece.part, piece.scale.into(), flows);
        Block { jobs: piece.part.jobs.clone(), arcs, pairs: None }
    };
    let mut blocks: Vec<_> = pieces.par_iter().map(block).collect();
    // One at a time, as each may take most of the memory.
    for (block, piece) in blocks.iter_mut().zip(&pieces) {
        block.pairs = pair_prices(&piece.part, setup.memory_limit, cancel);
    }
    Some(Witness::Blocks(blocks))
}

/// The flow of the ordering LP's minimum cut. Each implication is in the network twice, once as its
/// contrapositive, so the prices are over a scale of 2.
fn pair_prices(part: &Part, memory_limit: u64, cancel: Cancel) -> Option<PairPrices> {
    let room = memory_limit.checked_sub(Pairs::index_bytes(part.len()))?;
    let pairs = Pairs::new(&part.dag, cancel).ok().filter(|pairs| pairs.count() > 0)?;
    pairs.network_bytes().filter(|&bytes| bytes <= room / 2)?;
    let network = pairs.network(cancel).ok()?;
    let all = Vec::from_iter(pairs.all());
    // The two jobs of a literal, in the order that it gives them.
    let jobs = |literal: u32| {
        let (i, j) = all[literal as usize / 2];
        if literal % 2 == 1 { (i, j) } else { (j, i) }
    };
    let gain = |literal| {
        let (first, second) = jobs(literal);
        part.wait(second, first) - part.wait(first, second)
    };
    let literals = Vec::from_iter(0..network.node_count() as u32);
    let mut closure = Closure::new(literals.len());
    closure.solve(&network, &literals, gain, cancel).ok()?;
    let flows = literals.into_iter().filter_map(|literal| closure.flow(literal));
    let implications = flows.map(|(tail, head, flow)| {
        let (a, b) = jobs(tail);
        let (c, d) = jobs(head);
        let (k, i, j) = if b == d { (c, a, b) } else { (b, d, a) };
        (part.jobs[k], part.jobs[i], part.jobs[j], flow)
    });
    Some(PairPrices { scale: 2, implications: implications.collect() })
}
