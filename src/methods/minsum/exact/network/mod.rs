//! The second form of the network: nodes in order of time, with the arcs into each.
//!
//! A node is a symbol that ends at a tick. Once jobs are tracked, several nodes may share both.
//! The first node is the source and the last the sink; a network can also be held back to front.

pub mod prune;
mod sets;
pub mod split;

use std::ops::Range;

use super::timeline::{BestTwo, Path, Priced, Symbol, UNREACHED};
use crate::numeric::{Cancel, Cancelled};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    end: u32,
    pub symbol: Symbol,
}

impl Node {
    pub fn new(symbol: Symbol, end: usize) -> Node {
        Node { end: end as u32, symbol }
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    #[inline]
    pub fn cost(self, priced: &Priced) -> i64 {
        priced.cost(self.symbol, self.end())
    }
}

pub struct Network {
    pub nodes: Vec<Node>,
    /// The arcs into node v are `starts[v]..starts[v + 1]`.
    starts: Vec<u32>,
    /// The node that each arc comes from.
    pub tails: Vec<u32>,
}

/// The memory, in bytes, that a network and all work on it may take.
#[derive(Clone, Copy)]
pub struct MemoryBudget(pub u64);

impl MemoryBudget {
    /// Pruning holds three networks at once, two of them with a cost on each arc.
    const NODE_BYTES: u64 = 80;
    const ARC_BYTES: u64 = 36;

    pub fn taken_by(network: &Network) -> u64 {
        MemoryBudget::NODE_BYTES * network.len() as u64
            + MemoryBudget::ARC_BYTES * network.tails.len() as u64
    }

    pub fn holds(self, network: &Network) -> bool {
        // Half the range of an index is left for what is added between two of these checks.
        MemoryBudget::taken_by(network) <= self.0 && network.tails.len() < 1 << 31
    }
}

impl Network {
    pub fn with_source(source: Node) -> Network {
        Network { nodes: vec![source], starts: vec![0, 0], tails: Vec::new() }
    }

    /// Adds an arc into the node that is added next.
    #[inline]
    pub fn add_arc(&mut self, tail: u32) {
        self.tails.push(tail);
    }

    #[inline]
    pub fn add_node(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.starts.push(self.tails.len() as u32);
        self.nodes.len() as u32 - 1
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn sink(&self) -> usize {
        self.len() - 1
    }

    pub fn bytes(&self) -> usize {
        8 * self.nodes.capacity() + 4 * (self.starts.capacity() + self.tails.capacity())
    }

    #[inline]
    pub fn arcs_into(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    #[inline]
    pub fn tails_of(&self, node: usize) -> impl Iterator<Item = usize> {
        self.tails[self.arcs_into(node)].iter().map(|&tail| tail as usize)
    }

    /// The cheapest path with no job twice within three places, if it is within the limit.
    pub fn shortest(&self, priced: &Priced, cancel: Cancel) -> Result<Option<Path>, Cancelled> {
        // For each node, the least costs up to and including it, by the symbol before it.
        let mut reached = Vec::with_capacity(self.len());
        reached.push(BestTwo::ZERO);
        for (index, node) in self.nodes.iter().enumerate().skip(1) {
            cancel.check_at(index)?;
            let (mut best, twin) = (BestTwo::NONE, priced.twin(node.symbol));
            for tail in self.tails_of(index) {
                best.offer(reached[tail].without(twin), self.nodes[tail].symbol);
            }
            reached.push(best.plus(node.cost(priced)));
        }
        let Some(bound) = priced.bound(reached[self.sink()].best) else { return Ok(None) };
        let (mut visits, mut index, mut next) = (Vec::new(), self.sink(), Symbol::MAX);
        loop {
            let node = self.nodes[index];
            visits.extend((node.symbol < priced.line.idle()).then_some((node.symbol, node.end())));
            let twin = priced.twin(node.symbol);
            let tails = self.tails_of(index).filter(|&tail| self.nodes[tail].symbol != next);
            let Some(tail) = tails.min_by_key(|&tail| reached[tail].without(twin)) else { break };
            (index, next) = (tail, twin);
        }
        visits.reverse();
        Ok(Some(Path { bound, visits }))
    }

    /// For each node, the least cost from it to the sink, its own included.
    pub fn to_end(&self, priced: &Priced, cancel: Cancel) -> Result<Vec<i64>, Cancelled> {
        let mut to_end = vec![UNREACHED; self.len()];
        to_end[self.sink()] = 0;
        for index in (0..self.len()).rev() {
            cancel.check_at(index)?;
            let cost = to_end[index] + self.nodes[index].cost(priced);
            to_end[index] = cost;
            self.tails_of(index).for_each(|tail| to_end[tail] = to_end[tail].min(cost));
        }
        Ok(to_end)
    }

    /// The network back to front, with the values of the arcs in their new places.
    pub fn reversed(
        &self,
        values: &[i64],
        cancel: Cancel,
    ) -> Result<(Network, Vec<i64>), Cancelled> {
        let mut starts = vec![0u32; self.len() + 1];
        for chunk in self.tails.chunks(1 << 20) {
            cancel.check()?;
            chunk.iter().for_each(|&tail| starts[self.sink() - tail as usize] += 1);
        }
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let (mut tails, mut moved) = (vec![0; self.tails.len()], vec![0; self.tails.len()]);
        for index in 0..self.len() {
            cancel.check_at(index)?;
            for arc in self.arcs_into(index) {
                let place = &mut starts[self.sink() - self.tails[arc] as usize];
                *place -= 1;
                tails[*place as usize] = (self.sink() - index) as u32;
                moved[*place as usize] = values[arc];
            }
        }
        Ok((Network { nodes: self.nodes.iter().rev().copied().collect(), starts, tails }, moved))
    }
}
