//! What a beam search asks of the grid or the network: distances to the end, and detour costs.
//!
//! The cheapest way to the end need not hold the jobs that a partial schedule has left. A job's
//! detour cost is the least that a way through it adds, from some tick on.

use std::ops::Range;

use crate::methods::minsum::exact::grid::Grid;
use crate::methods::minsum::exact::grid::lanes::{Distances, LANES};
use crate::methods::minsum::exact::network::Network;
use crate::methods::minsum::exact::timeline::{LARGEST, Priced, Symbol, Timeline};
use crate::numeric::{Cancel, Cancelled};

/// A symbol that may come next.
#[derive(Clone, Copy)]
pub struct Move {
    pub symbol: Symbol,
    /// Where it leads, if the tick does not say that.
    pub node: u32,
    /// The cost of the cheapest way to the end that begins with it.
    pub rest: i64,
}

pub trait Guide {
    /// The moves from a node, which ends at `tick`. The source is node 0.
    fn moves(&mut self, tick: usize, node: u32) -> &[Move];
}

/// For each block of ticks, the detour cost of each job.
pub struct DetourCosts {
    values: Vec<i64>,
    jobs: usize,
}

impl DetourCosts {
    fn new(line: &Timeline) -> DetourCosts {
        DetourCosts {
            values: vec![LARGEST; (line.ticks / LANES + 1) * line.len()],
            jobs: line.len(),
        }
    }

    fn offer(&mut self, symbol: Symbol, start: usize, detour: i64) {
        if usize::from(symbol) < self.jobs {
            let least = &mut self.values[start / LANES * self.jobs + usize::from(symbol)];
            *least = detour.clamp(0, *least);
        }
    }

    /// Lets each block count the detours of the later ones.
    fn settled(mut self, cancel: Cancel) -> Result<DetourCosts, Cancelled> {
        for place in (self.jobs..self.values.len()).rev() {
            cancel.check_at(place)?;
            self.values[place - self.jobs] = self.values[place - self.jobs].min(self.values[place]);
        }
        Ok(self)
    }

    /// By symbol.
    pub fn at(&self, tick: usize) -> &[i64] {
        &self.values[tick / LANES * self.jobs..][..self.jobs]
    }
}

pub struct GridGuide<'a> {
    priced: &'a Priced<'a>,
    pub to_end: Distances,
    /// By symbol, the ticks at which it may start.
    starts: Vec<Range<usize>>,
    /// The moves of the tick that was last asked for.
    moves: (Option<usize>, Vec<Move>),
}

impl<'a> GridGuide<'a> {
    /// The detour costs are true bounds: any way to the end within the limit costs at least the
    /// cheapest, plus the detour costs of its jobs. A detour is measured against the second best
    /// way for that, since the job before it may bar the best.
    pub fn new(
        grid: &Grid,
        priced: &'a Priced,
        cancel: Cancel,
    ) -> Result<(Self, DetourCosts), Cancelled> {
        let (line, (grid, to_end)) = (priced.line, grid.pruned(priced, cancel)?);
        let windows = grid.windows(line).into_iter().zip(&line.pieces);
        let starts = windows.map(|(ends, piece)| {
            ends.start.saturating_sub(piece.length)..ends.end.saturating_sub(piece.length)
        });
        let guide =
            GridGuide { priced, to_end, starts: starts.collect(), moves: (None, Vec::new()) };
        let mut detours = DetourCosts::new(line);
        for (symbol, starts) in (0..line.idle()).zip(&guide.starts) {
            for start in starts.clone() {
                cancel.check_at(start)?;
                detours.offer(
                    symbol,
                    start,
                    guide.rest(symbol, start) - guide.to_end.at(start).second,
                );
            }
        }
        Ok((guide, detours.settled(cancel)?))
    }

    fn rest(&self, symbol: Symbol, start: usize) -> i64 {
        let end = start + self.priced.line.piece(symbol).length;
        self.priced.cost(symbol, end) + self.to_end.at(end).without(self.priced.twin(symbol))
    }
}

impl Guide for GridGuide<'_> {
    fn moves(&mut self, tick: usize, _: u32) -> &[Move] {
        if self.moves.0 != Some(tick) {
            let mut moves = std::mem::take(&mut self.moves.1);
            let open = (0..).zip(&self.starts).filter(|(_, starts)| starts.contains(&tick));
            moves.clear();
            moves.extend(open.map(|(symbol, _)| Move {
                symbol,
                node: 0,
                rest: self.rest(symbol, tick),
            }));
            self.moves = (Some(tick), moves);
        }
        &self.moves.1
    }
}

pub struct NetworkGuide {
    /// Back to front, so that it lists the arcs out of each node.
    turned: Network,
    to_end: Vec<i64>,
    moves: Vec<Move>,
}

impl NetworkGuide {
    pub fn new(
        network: &Network,
        priced: &Priced,
        cancel: Cancel,
    ) -> Result<(Self, DetourCosts), Cancelled> {
        let (to_end, mut detours) =
            (network.to_end(priced, cancel)?, DetourCosts::new(priced.line));
        for (index, node) in network.nodes.iter().enumerate() {
            cancel.check_at(index)?;
            for tail in network.tails_of(index) {
                let before = network.nodes[tail];
                let detour = before.cost(priced) + to_end[index] - to_end[tail];
                detours.offer(node.symbol, before.end(), detour);
            }
        }
        let turned = network.reversed(&vec![0; network.tails.len()], cancel)?.0;
        Ok((NetworkGuide { turned, to_end, moves: Vec::new() }, detours.settled(cancel)?))
    }
}

impl Guide for NetworkGuide {
    fn moves(&mut self, _: usize, node: u32) -> &[Move] {
        let (turned, last) = (&self.turned, self.turned.sink());
        let heads = turned.tails_of(last - node as usize).filter(|&head| head > 0);
        self.moves.clear();
        self.moves.extend(heads.map(|head| Move {
            symbol: turned.nodes[head].symbol,
            node: (last - head) as u32,
            rest: self.to_end[last - head],
        }));
        &self.moves
    }
}
