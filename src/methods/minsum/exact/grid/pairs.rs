//! Paths on the grid whose adjacent pairs `dominance` allows, and the network of those pairs.
//!
//! Each tick's nodes are sorted by cost, so the search for a node's neighbour stops at the first
//! that is allowed, or as soon as the path would be too dear.

use super::Grid;
use crate::methods::minsum::exact::network::{MemoryBudget, Network, Node};
use crate::methods::minsum::exact::timeline::dominance::{allows_pair, bar, can_wait};
use crate::methods::minsum::exact::timeline::{Path, Priced, Symbol, UNREACHED};
use crate::numeric::{Cancel, Cancelled};

/// The cheapest ways to the end from each node of a grid.
pub struct BackwardPass<'a> {
    grid: &'a Grid,
    priced: &'a Priced<'a>,
    /// For each node, the cost of what follows it; `UNREACHED` if no path of interest passes it.
    rests: Vec<i64>,
    /// The symbol that follows it on that way.
    choices: Vec<Symbol>,
    /// The cost and the first symbol of the cheapest path.
    best: Option<(i64, Symbol)>,
}

impl<'a> BackwardPass<'a> {
    pub fn new(grid: &'a Grid, priced: &'a Priced<'a>, cancel: Cancel) -> Result<Self, Cancelled> {
        let (line, reached) = (priced.line, grid.forward(priced, cancel)?);
        let (mut rests, mut choices) = (vec![UNREACHED; grid.places()], vec![0; grid.places()]);
        // The nodes that start at each tick to come, with their costs to the end, in a ring.
        let ring = (line.longest + 1).next_power_of_two();
        let slot = |tick: usize| tick & (ring - 1);
        let mut starting: Vec<Vec<(i64, Symbol)>> = vec![Vec::new(); ring];
        starting[slot(line.ticks)].push((0, line.mark()));
        let mut followers = Vec::new();
        for end in (1..=line.ticks).rev() {
            grid.poll(end, cancel)?;
            let mut nexts = std::mem::take(&mut starting[slot(end)]);
            nexts.sort_unstable();
            // Those that may follow a symbol that can wait, with their bars and the highest so far.
            followers.clear();
            let mut highest = 0;
            for &next in &nexts {
                let bar = bar(line, next.1, end);
                highest = bar.max(highest);
                followers.extend((bar > 0).then_some((next, bar, highest)));
            }
            for (node, symbol) in grid.at(end) {
                let most = priced.limit - reached.through(priced, symbol, end);
                let allowed = |next: &(i64, Symbol)| {
                    end == line.ticks || allows_pair(line, symbol, next.1, end)
                };
                let next = if can_wait(line, symbol, end) {
                    let first = followers.partition_point(|next| next.2 <= symbol);
                    let within = followers[first..].iter().take_while(|next| next.0.0 <= most);
                    within.filter(|next| symbol < next.1).map(|next| next.0).find(allowed)
                } else {
                    nexts.iter().copied().take_while(|next| next.0 <= most).find(allowed)
                };
                if let Some(next) = next {
                    (rests[node], choices[node]) = next;
                    let start = end - line.piece(symbol).length;
                    starting[slot(start)].push((next.0 + priced.cost(symbol, end), symbol));
                }
            }
            nexts.clear();
            starting[slot(end)] = nexts;
        }
        Ok(BackwardPass { grid, priced, rests, choices, best: starting[0].iter().copied().min() })
    }

    /// The cheapest path, if it is within the limit.
    pub fn path(&self) -> Option<Path> {
        let (line, (sum, mut symbol)) = (self.priced.line, self.best?);
        let (mut visits, mut end) = (Vec::new(), line.piece(symbol).length);
        while let Some((node, _)) = self.grid.at(end).find(|node| node.1 == symbol) {
            visits.extend((symbol != line.idle()).then_some((symbol, end)));
            symbol = self.choices[node];
            end += line.piece(symbol).length;
        }
        self.priced.bound(sum).map(|bound| Path { bound, visits })
    }

    /// The grid of the nodes that paths within the limit may pass.
    pub fn pruned(&self, cancel: Cancel) -> Result<Grid, Cancelled> {
        self.grid.filtered(|node| self.rests[node] != UNREACHED, cancel)
    }

    /// The network of the allowed pairs on paths within the limit, if there is room for it.
    pub fn linked(&self, room: MemoryBudget, cancel: Cancel) -> Result<Option<Network>, Cancelled> {
        let BackwardPass { grid, priced, .. } = *self;
        let (line, room) =
            (priced.line, MemoryBudget(room.0.saturating_sub(10 * grid.places() as u64)));
        let mut network = Network::with_source(Node::new(line.mark(), 0));
        // The nodes of tick t by the cost of reaching them are `reached[starts[t]..starts[t + 1]]`.
        let (mut reached, mut starts) = (vec![(0, 0, line.mark())], vec![0, 1]);
        for end in 1..=line.ticks {
            grid.poll(end, cancel)?;
            for (node, symbol) in grid.at(end).filter(|node| self.rests[node.0] != UNREACHED) {
                let (start, cost) = (end - line.piece(symbol).length, priced.cost(symbol, end));
                let (most, mut least) = (priced.limit - self.rests[node] - cost, None);
                let within = reached[starts[start]..starts[start + 1]].iter();
                for &(sum, tail, before) in within.take_while(|before| before.0 <= most) {
                    if start == 0 || allows_pair(line, before, symbol, start) {
                        network.add_arc(tail);
                        least.get_or_insert(sum);
                    }
                }
                if let Some(least) = least {
                    reached.push((least + cost, network.add_node(Node::new(symbol, end)), symbol));
                }
            }
            reached[starts[end]..].sort_unstable();
            starts.push(reached.len());
            if !room.holds(&network) {
                return Ok(None);
            }
        }
        reached[starts[line.ticks]..].iter().for_each(|last| network.add_arc(last.1));
        network.add_node(Node::new(line.mark(), line.ticks));
        Ok(Some(network))
    }
}
