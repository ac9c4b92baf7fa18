//! A decomposition with a bound and a best sequence for each piece, and their pasting.

use std::sync::Arc;

use super::context::{Before, Context, Group};
use super::order::{Part, Piece, Structure, prime_pieces};
use crate::methods::Bounds;
use crate::methods::shapes::Block;
use crate::model::Value;
use crate::numeric::{Cancel, Cancelled};

/// Pieces that some optimal schedule runs in this order. Bounds and costs are those of a piece
/// alone, started at time 0.
#[derive(Clone, Default)]
pub struct Decomposition {
    pub pieces: Arc<Vec<Piece>>,
    pub lowers: Vec<Value>,
    pub costs: Vec<i128>,
    /// The best sequence of each piece in its own numbers, one after the other.
    orders: Vec<usize>,
    /// Where each piece starts: in `orders`, and in time.
    starts: Arc<Vec<(usize, i64)>>,
    waiting: i128,
}

impl Decomposition {
    /// Starts from each piece's own order, and the bound that holds for every Sidney block.
    pub fn new(pieces: Vec<Piece>) -> Decomposition {
        let parts = || pieces.iter().map(|piece| &*piece.part);
        let mut orders = Vec::new();
        let mut starts = Vec::new();
        let mut lowers = Vec::new();
        let mut costs = Vec::new();
        let mut clock = 0;
        for part in parts() {
            let start = orders.len();
            starts.push((start, clock));
            clock += part.total_length();
            orders.extend(0..part.len());
            lowers.push(part.block_bound(&orders[start..]));
            costs.push(part.cost(&orders[start..]));
        }
        let waiting = Part::waiting(parts());
        Decomposition {
            pieces: Arc::new(pieces),
            lowers,
            costs,
            orders,
            starts: Arc::new(starts),
            waiting,
        }
    }

    /// The pieces that neither Sidney's nor series decomposition splits, and the kind of order.
    pub fn primes(
        context: &Context,
        cancel: Cancel,
    ) -> Result<(Decomposition, Structure), Cancelled> {
        let whole = &context.whole;
        let order = context.sequence();
        let (pieces, structure) =
            rayon::join(|| prime_pieces(whole, order, cancel), || Structure::of(whole, cancel));
        Ok((Decomposition::new(pieces?), structure?))
    }

    /// The whole instance as one piece, which need not be a Sidney block, with Smith's bound. Its
    /// piece has no flow, so the completion LP cannot start from it.
    pub fn undivided(context: &Context) -> Decomposition {
        let parts = context.whole.split(&[context.sequence()]).into_iter();
        let pieces =
            parts.map(|part| Piece { part: Arc::new(part), block: 0, flows: Vec::new(), scale: 1 });
        Decomposition {
            lowers: vec![context.whole.smith_bound()],
            ..Decomposition::new(pieces.collect())
        }
    }

    /// What the pieces cost by waiting for those before them.
    pub fn waiting(&self) -> i128 {
        self.waiting
    }

    /// Whether the instance is still to be decomposed.
    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// Its bound, or Smith's while it is empty.
    pub fn bounds(&self, context: &Context) -> Bounds {
        context.bounds(Some(if self.is_empty() {
            context.whole.smith_bound()
        } else {
            self.lower()
        }))
    }

    /// The bounds as they stand, before a step.
    pub fn before(&self, context: &Context) -> Before {
        Before { lower: self.bounds(context).lower.unwrap_or_default(), upper: context.upper() }
    }

    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    pub fn part(&self, piece: usize) -> &Arc<Part> {
        &self.pieces[piece].part
    }

    /// The number of blocks of the reduced decomposition.
    pub fn block_count(&self) -> usize {
        self.pieces.last().map_or(0, |piece| piece.block + 1)
    }

    pub fn largest(&self) -> usize {
        self.pieces.iter().map(|piece| piece.part.len()).max().unwrap_or(0)
    }

    /// When a piece starts.
    pub fn start(&self, piece: usize) -> i64 {
        self.starts[piece].1
    }

    pub fn order(&self, piece: usize) -> &[usize] {
        &self.orders[self.starts[piece].0..][..self.part(piece).len()]
    }

    /// Keeps a feasible order of a piece if it is the best so far, and says whether it is.
    pub fn offer(&mut self, piece: usize, order: &[usize]) -> bool {
        let cost = self.part(piece).cost(order);
        let better = cost < self.costs[piece];
        if better {
            self.orders[self.starts[piece].0..][..order.len()].copy_from_slice(order);
            self.costs[piece] = cost;
        }
        better
    }

    pub fn raise(&mut self, piece: usize, lower: Value) {
        self.lowers[piece] = self.lowers[piece].max(lower);
    }

    /// The value of the whole, from one for each piece alone.
    pub fn paste(&self, values: impl Iterator<Item = Value>) -> Value {
        values.sum::<Value>() + self.waiting.into()
    }

    pub fn lower(&self) -> Value {
        self.paste(self.lowers.iter().copied())
    }

    pub fn upper(&self) -> Value {
        self.paste(self.costs.iter().map(|&cost| cost.into()))
    }

    /// Offers the pasted sequence to the context.
    pub fn publish(&self, context: &mut Context) {
        if self.upper() < context.upper().into() {
            let jobs = (0..self.len()).flat_map(|piece| {
                self.order(piece).iter().map(move |&job| self.part(piece).jobs[job])
            });
            context.offer(jobs.collect());
        }
    }

    pub fn blocks(&self, context: &Context) -> Vec<Block> {
        reduced_blocks(context, &self.pieces, self.lowers.iter().copied())
    }

    pub fn footprint(&self) -> usize {
        8 * self.orders.len() + 48 * self.len()
    }
}

/// The reduced blocks for display, from their pieces and the bound of each piece alone.
pub fn reduced_blocks(
    context: &Context,
    pieces: &[Piece],
    mut lowers: impl Iterator<Item = Value>,
) -> Vec<Block> {
    let merged = pieces.chunk_by(|a, b| a.block == b.block).map(|pieces| {
        let waiting = Part::waiting(pieces.iter().map(|piece| &*piece.part));
        let jobs = pieces.iter().flat_map(|piece| piece.part.jobs.iter().copied());
        (
            jobs.collect::<Vec<_>>(),
            lowers.by_ref().take(pieces.len()).sum::<Value>() + waiting.into(),
        )
    });
    let merged: Vec<_> = merged.collect();
    context.blocks(merged.iter().map(|(jobs, lower)| Group {
        jobs,
        settled: true,
        lower: Some(*lower),
    }))
}
