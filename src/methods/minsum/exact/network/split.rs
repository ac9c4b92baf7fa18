//! Sublimation: adds jobs to the state, so that every path holds each of them exactly once.
//!
//! Each node is split by which of the new jobs have run. The jobs of earlier splits need no bits:
//! the shape of the network already keeps track of them.

use super::sets::Group;
use super::{MemoryBudget, Network};
use crate::methods::minsum::exact::timeline::{Priced, Symbol};
use crate::numeric::{Cancel, Cancelled};

/// A job is not tracked together with this many others whose windows meet its own.
const OVERLAP: usize = 3;

/// The network that also tracks `jobs`, at most 64, if there is room for it.
pub fn split(
    network: &Network,
    priced: &Priced,
    jobs: &[Symbol],
    room: MemoryBudget,
    cancel: Cancel,
) -> Result<Option<Network>, Cancelled> {
    let group = Group::new(priced.line, jobs);
    let (sides, to_end) = (group.to_end(network, cancel)?, network.to_end(priced, cancel)?);
    let mut parts = Network::with_source(network.nodes[0]);
    // For each new node, the jobs that have run and the least cost so far; and each old one's parts.
    let (mut states, mut starts) = (vec![(0u64, 0i64)], vec![0u32, 1]);
    let (mut arcs, mut work) = (Vec::new(), 0);
    for (index, &node) in network.nodes.iter().enumerate().skip(1) {
        let (after, most) = (sides[index], priced.limit - to_end[index]);
        for part in network.tails_of(index).flat_map(|tail| starts[tail]..starts[tail + 1]) {
            work += 1;
            cancel.check_at(work)?;
            let (done, cost) = states[part as usize];
            if cost <= most && done | after.may == group.all && done & after.must == 0 {
                arcs.push((done, cost, part));
            }
        }
        arcs.sort_unstable();
        for same in arcs.chunk_by(|a, b| a.0 == b.0) {
            same.iter().for_each(|arc| parts.add_arc(arc.2));
            parts.add_node(node);
            states.push((same[0].0 | group.role(node.symbol).bit, same[0].1 + node.cost(priced)));
        }
        if index == network.sink() && arcs.is_empty() {
            parts.add_node(node);
        }
        arcs.clear();
        starts.push(parts.len() as u32);
        if !room.holds(&parts) {
            return Ok(None);
        }
    }
    Ok(Some(parts))
}

/// Which of the faulty jobs to track next. A job at most doubles the nodes within its window, so
/// those with the fewest there go first, and only a few windows may meet.
pub fn choose(network: &Network, faults: &[Symbol], symbols: usize) -> Vec<Symbol> {
    let mut windows = vec![(usize::MAX, 0, 0); symbols];
    for (index, node) in network.nodes.iter().enumerate() {
        let window = &mut windows[usize::from(node.symbol)];
        *window = (window.0.min(index), index, window.2 + 1);
    }
    let window = |symbol: Symbol| windows[usize::from(symbol)];
    let mut faults = faults.to_vec();
    faults.sort_by_key(|&symbol| window(symbol).1.saturating_sub(window(symbol).0));
    let mut chosen: Vec<Symbol> = Vec::new();
    for symbol in faults {
        let meets = |&&other: &&Symbol| {
            window(other).0 <= window(symbol).1 && window(symbol).0 <= window(other).1
        };
        if chosen.len() < 64 && chosen.iter().filter(meets).count() < OVERLAP {
            chosen.push(symbol);
        }
    }
    chosen
}
