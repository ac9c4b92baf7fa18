//! The first form of the network: for each tick, the symbols that may end there. No arcs are stored.
//!
//! A path on it has no job twice in a row. Ticks are taken in blocks, so that the nodes of a job
//! that is no shorter than a block do not depend on each other and take one vector instruction.

mod blocks;
pub mod lanes;
pub mod pairs;

use std::ops::{Range, RangeInclusive};

use self::blocks::{prune_block, reach_block};
use self::lanes::{Distances, LANES, ReducedCost};
use super::timeline::windows::possible_ends;
use super::timeline::{Path, Piece, Priced, Symbol, Timeline};
use crate::numeric::{Cancel, Cancelled};

/// The nodes of one symbol in one block.
#[derive(Clone, Copy)]
struct Cell {
    symbol: Symbol,
    /// A bit for each tick at which it may end.
    lanes: u8,
}

impl Cell {
    #[inline(always)]
    fn has(self, lane: usize) -> bool {
        self.lanes >> lane & 1 == 1
    }
}

#[derive(Clone)]
pub struct Grid {
    /// Block b is `cells[starts[b]..starts[b + 1]]`, with the long symbols first.
    starts: Vec<u32>,
    cells: Vec<Cell>,
    len: usize,
}

/// How many cells may be visited between two looks at the cancel flag.
const STRIDE: u32 = 1 << 12;

/// For each symbol, a row with the lanes of each block that lie in its stretches of ticks.
fn lanes_of(stretches: &[Vec<Range<usize>>], blocks: usize) -> Vec<u8> {
    let mut lanes = vec![0; stretches.len() * blocks];
    for (row, stretches) in lanes.chunks_mut(blocks).zip(stretches) {
        for stretch in stretches.iter().filter(|stretch| !stretch.is_empty()) {
            let (first, last) = (stretch.start, stretch.end - 1);
            let before = row[first / LANES];
            row[first / LANES..=last / LANES].fill(u8::MAX);
            row[first / LANES] = u8::MAX << (first % LANES);
            row[last / LANES] &= u8::MAX >> (LANES - 1 - last % LANES);
            row[first / LANES] |= before;
        }
    }
    lanes
}

impl Grid {
    /// The memory that any work on a grid may take, for each node and for each tick.
    pub const NODE_BYTES: u128 = 28;
    pub const TICK_BYTES: u128 = 112;

    /// All nodes, or with `windows` only those at which each job ends within its own.
    pub fn new(
        line: &Timeline,
        windows: &[RangeInclusive<i64>],
        cancel: Cancel,
    ) -> Result<Grid, Cancelled> {
        let ends = |(symbol, piece): (usize, &Piece)| {
            let window = line.jobs.get(symbol).and_then(|&job| windows.get(job));
            let ticks = window.map_or(0..usize::MAX, |window| line.ticks_within(window));
            piece.first_end.max(ticks.start)..(piece.last_end + 1).min(ticks.end)
        };
        let ends: Vec<_> = line.pieces.iter().enumerate().map(ends).collect();
        let ends = match line.is_plain {
            true => possible_ends(line, &ends),
            false => ends.into_iter().map(|ends| vec![ends]).collect(),
        };
        let mut symbols: Vec<_> = (0..line.idle() + Symbol::from(line.has_idle_time)).collect();
        symbols.sort_by_key(|&symbol| line.piece(symbol).length < LANES);
        let blocks = line.ticks / LANES + 1;
        let lanes = lanes_of(&ends, blocks);
        let count = lanes.iter().filter(|&&lanes| lanes != 0).count();
        // Every cell is written, and only one with a node is kept.
        let (mut cells, mut kept) = (vec![Cell { symbol: 0, lanes: 0 }; count + 1], 0);
        let mut starts = vec![0];
        for block in 0..blocks {
            cancel.check_at(block)?;
            for &symbol in &symbols {
                cells[kept] = Cell { symbol, lanes: lanes[usize::from(symbol) * blocks + block] };
                kept += usize::from(cells[kept].lanes != 0);
            }
            starts.push(kept as u32);
        }
        cells.truncate(kept);
        let len = lanes.iter().map(|lanes| lanes.count_ones() as usize).sum();
        Ok(Grid { starts, cells, len })
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The nodes are numbered below this.
    pub fn places(&self) -> usize {
        self.cells.len() * LANES
    }

    pub fn bytes(&self) -> usize {
        4 * (self.starts.capacity() + self.cells.capacity())
    }

    fn blocks(&self) -> usize {
        self.starts.len() - 1
    }

    fn span(&self, block: usize) -> Range<usize> {
        self.starts[block] as usize..self.starts[block + 1] as usize
    }

    /// A block's cells of long symbols and of short ones.
    fn block(&self, line: &Timeline, block: usize) -> (&[Cell], &[Cell]) {
        let cells = &self.cells[self.span(block)];
        let short = cells.iter().rev().take_while(|cell| line.piece(cell.symbol).length < LANES);
        cells.split_at(cells.len() - short.count())
    }

    /// The nodes that end at a tick, with their numbers.
    pub fn at(&self, end: usize) -> impl Iterator<Item = (usize, Symbol)> {
        let (span, lane) = (self.span(end / LANES), end % LANES);
        let cells = span.clone().zip(&self.cells[span]).filter(move |(_, cell)| cell.has(lane));
        cells.map(move |(index, cell)| (index * LANES + lane, cell.symbol))
    }

    /// By symbol, the ticks from its first end to its last.
    pub fn windows(&self, line: &Timeline) -> Vec<Range<usize>> {
        let mut windows = vec![0..0; line.pieces.len()];
        for block in 0..self.blocks() {
            for &Cell { symbol, lanes } in &self.cells[self.span(block)] {
                let window = &mut windows[usize::from(symbol)];
                if window.end == 0 {
                    window.start = block * LANES + lanes.trailing_zeros() as usize;
                }
                window.end = (block + 1) * LANES - lanes.leading_zeros() as usize;
            }
        }
        windows
    }

    /// The nodes, block by block, as unbroken stretches of a symbol's ends.
    pub fn stretches(&self) -> impl Iterator<Item = (Symbol, Range<usize>)> {
        let cells = |block| self.cells[self.span(block)].iter().map(move |&cell| (block, cell));
        (0..self.blocks()).flat_map(cells).flat_map(|(block, Cell { symbol, lanes })| {
            let mut left = u32::from(lanes);
            std::iter::from_fn(move || {
                let from = (left != 0).then(|| left.trailing_zeros())?;
                let to = from + (left >> from).trailing_ones();
                left = left >> to << to;
                Some((symbol, block * LANES + from as usize..block * LANES + to as usize))
            })
        })
    }

    /// Looks at the cancel flag at some ticks, evenly in the number of nodes.
    pub fn poll(&self, end: usize, cancel: Cancel) -> Result<(), Cancelled> {
        let [from, to] = [0, 1].map(|next| self.starts[end / LANES + next] / STRIDE);
        if from == to { cancel.check_at(end / LANES) } else { cancel.check() }
    }

    /// The cheapest ways to fill the line up to each tick.
    pub fn forward(&self, priced: &Priced, cancel: Cancel) -> Result<Distances, Cancelled> {
        let (line, reduced_costs) = (priced.line, ReducedCost::all(priced));
        let (mut reached, mut scratch) = (Distances::from(0, line), Vec::new());
        for block in 0..self.blocks() {
            let (first, cells) = (block * LANES, self.block(line, block));
            self.poll(first, cancel)?;
            reach_block(
                &mut reached,
                &reduced_costs,
                (first, line.units(first)),
                cells,
                &mut scratch,
            );
        }
        Ok(reached)
    }

    /// The cheapest path with no job twice in a row, if it is within the limit.
    pub fn shortest(&self, priced: &Priced, cancel: Cancel) -> Result<Option<Path>, Cancelled> {
        let (line, reached) = (priced.line, self.forward(priced, cancel)?);
        let Some(bound) = priced.bound(reached.at(line.ticks).best) else { return Ok(None) };
        let (mut visits, mut end, mut next) = (Vec::new(), line.ticks, Symbol::MAX);
        while end > 0 {
            let others = self.at(end).map(|node| node.1).filter(|&symbol| symbol != next);
            let symbol = Some(reached.at(end).by).filter(|&best| best != next);
            let symbol = symbol.or_else(|| others.min_by_key(|&s| reached.through(priced, s, end)));
            let Some(symbol) = symbol else { break };
            visits.extend((symbol != line.idle()).then_some((symbol, end)));
            (end, next) = (end - line.piece(symbol).length, priced.twin(symbol));
        }
        visits.reverse();
        Ok(Some(Path { bound, visits }))
    }

    /// The grid without the nodes that only paths above the limit pass, and the distances
    /// from each tick to the end.
    pub fn pruned(&self, priced: &Priced, cancel: Cancel) -> Result<(Grid, Distances), Cancelled> {
        let (line, reached) = (priced.line, self.forward(priced, cancel)?);
        let (mut to_end, mut left) = (Distances::from(line.ticks, line), self.clone());
        let reduced_costs = ReducedCost::all(priced);
        for block in (0..self.blocks()).rev() {
            self.poll(block * LANES, cancel)?;
            let cells = left.cells[self.span(block)].split_at_mut(self.block(line, block).0.len());
            prune_block(&reached, &mut to_end, (priced, &reduced_costs), block * LANES, cells);
        }
        Ok((left.keeping(|_, _, _| u8::MAX, cancel)?, to_end))
    }

    /// The grid without the nodes that leave no room for the jobs on their sides.
    pub fn narrowed(self, line: &Timeline, cancel: Cancel) -> Result<Grid, Cancelled> {
        if !line.is_plain {
            return Ok(self);
        }
        let blocks = self.blocks();
        let lanes = lanes_of(&possible_ends(line, &self.windows(line)), blocks);
        self.keeping(|block, _, symbol| lanes[usize::from(symbol) * blocks + block], cancel)
    }

    /// The grid of the nodes whose numbers pass a test.
    pub fn filtered(
        &self,
        keep: impl Fn(usize) -> bool,
        cancel: Cancel,
    ) -> Result<Grid, Cancelled> {
        let bit = |index: usize, lane: usize| u8::from(keep(index * LANES + lane)) << lane;
        self.clone().keeping(|_, index, _| (0..LANES).map(|lane| bit(index, lane)).sum(), cancel)
    }

    /// Keeps some `lanes` of each cell, which are chosen by its block, its index and its symbol.
    fn keeping(
        mut self,
        lanes: impl Fn(usize, usize, Symbol) -> u8,
        cancel: Cancel,
    ) -> Result<Grid, Cancelled> {
        let (mut first, mut kept) = (0, 0);
        for block in 0..self.blocks() {
            cancel.check_at(block)?;
            let end = self.starts[block + 1] as usize;
            for index in first..end {
                let mut cell = self.cells[index];
                cell.lanes &= lanes(block, index, cell.symbol);
                self.cells[kept] = cell;
                kept += usize::from(cell.lanes != 0);
            }
            self.starts[block + 1] = kept as u32;
            first = end;
        }
        self.cells.truncate(kept);
        self.cells.shrink_to_fit();
        self.len = self.cells.iter().map(|cell| cell.lanes.count_ones() as usize).sum();
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::minsum::exact::timeline::{BestTwo, Scale};
    use crate::methods::minsum::problem::Problem;
    use crate::methods::tests::check;
    use crate::methods::tests::minsum_cases::modest_case;

    /// The ways from the start and those to the end, and the nodes within the limit, node by node.
    fn plain(grid: &Grid, priced: &Priced) -> ([Vec<BestTwo>; 2], Vec<(usize, Symbol)>) {
        let (line, mut kept) = (priced.line, Vec::new());
        let [mut reached, mut to_end] = [(); 2].map(|()| vec![BestTwo::NONE; line.ticks + 1]);
        (reached[0], to_end[line.ticks]) = (BestTwo::ZERO, BestTwo::ZERO);
        let nodes = (0..=line.ticks).flat_map(|end| grid.at(end).map(move |node| (end, node.1)));
        let nodes = nodes.map(|(end, symbol)| (end - line.piece(symbol).length, end, symbol));
        let nodes: Vec<_> = nodes.collect();
        for &(start, end, symbol) in &nodes {
            let before = reached[start].without(priced.twin(symbol));
            reached[end].offer(before + priced.cost(symbol, end), symbol);
        }
        for &(start, end, symbol) in nodes.iter().rev() {
            let rest = to_end[end].without(priced.twin(symbol)) + priced.cost(symbol, end);
            if reached[start].without(priced.twin(symbol)) + rest <= priced.limit {
                to_end[start].offer(rest, symbol);
                kept.push((end, symbol));
            }
        }
        ([reached, to_end], kept)
    }

    #[test]
    fn blocks_of_ticks_give_what_one_node_at_a_time_does() {
        check(200, (modest_case(1, 9), 1..400i128), |(case, upper)| {
            let problem = Problem::new(&case.instance());
            let (ends, scale) = (vec![0; problem.len()], Scale::of(&problem));
            let line = Timeline::new(&problem, &ends, scale, Cancel::NEVER).unwrap();
            let prices = (0..line.len() as i64).map(|symbol| line.highest_price / (symbol + 9));
            let priced = Priced::new(&line, &Vec::from_iter(prices), upper);
            let grid = Grid::new(&line, &[], Cancel::NEVER).unwrap();
            let (expected, kept) = plain(&grid, &priced);
            let reached = grid.forward(&priced, Cancel::NEVER).unwrap();
            let (pruned, to_end) = grid.pruned(&priced, Cancel::NEVER).unwrap();
            for tick in 0..=line.ticks {
                for (distances, plain) in [&reached, &to_end].into_iter().zip(&expected) {
                    let costs = |two: BestTwo| (two.best, two.second);
                    assert_eq!(costs(distances.at(tick)), costs(plain[tick]), "tick {tick}");
                }
                assert_eq!(reached.at(tick).by, expected[0][tick].by, "tick {tick}");
            }
            let nodes = (0..=line.ticks).flat_map(|end| pruned.at(end).map(move |n| (end, n.1)));
            assert!(nodes.eq(kept.into_iter().rev()));
        });
    }
}
