//! Prices, under which the cheapest path is a lower bound.
//!
//! With a price u_j on each job, a path costs Σ u plus f_j(t) − u_j for each job on it. A schedule
//! holds each job once, so it costs the same as a path whatever the prices are.
//!
//! With a multiplier λ ≥ 0 on an arc from i to j, a path also costs λ·(C_i + p_j − C_j), which is
//! not positive for a schedule. On a path, C_j is the job's anchor plus each visit's distance from it.

use super::{Piece, Symbol, Timeline};

/// A timeline with prices, and the most that a path may cost to be of interest.
pub struct Priced<'a> {
    pub line: &'a Timeline,
    /// By symbol: its piece with the multipliers of its arcs, and its price, in fixed point.
    rates: Vec<(Piece, i64)>,
    /// The limit on the sum of [`Priced::cost`] along a path.
    pub limit: i64,
    total: i64,
}

impl<'a> Priced<'a> {
    /// For the schedules that are cheaper than `upper`. `prices` has one for each job's symbol, and
    /// then may have a multiplier for each arc of the order.
    pub fn new(line: &'a Timeline, prices: &[i64], upper: i128) -> Priced<'a> {
        let (prices, multipliers) = prices.split_at(line.len());
        let (mut slopes, mut total) = (vec![0; line.len()], prices.iter().sum());
        for (&(before, after), multiplier) in line.order.arcs.iter().zip(multipliers) {
            slopes[before] += multiplier;
            slopes[after] -= multiplier;
            total += multiplier * line.excess((before, after));
        }
        let mut rates: Vec<_> = line.pieces.iter().map(|&piece| (piece, 0)).collect();
        for (symbol, price) in prices.iter().enumerate() {
            let (piece, constant) =
                line.pieces[symbol].tilted(slopes[symbol], line.anchors[symbol]);
            rates[symbol] = (piece, price - constant);
        }
        Priced { line, rates, limit: line.below(upper) - total, total }
    }

    /// f_j(t) − u_j, with the multipliers' share.
    #[inline]
    pub fn cost(&self, symbol: Symbol, end: usize) -> i64 {
        let (piece, price) = self.rate(symbol);
        self.line.cost(piece, end) - price
    }

    #[inline]
    pub fn rate(&self, symbol: Symbol) -> &(Piece, i64) {
        &self.rates[usize::from(symbol)]
    }

    /// The bound that the cheapest path gives, if it is within the limit.
    pub fn bound(&self, sum: i64) -> Option<i64> {
        assert!(sum > -super::LARGEST);
        (sum <= self.limit).then(|| sum + self.total)
    }

    /// The symbol that may not be near this one: itself, if it is a job.
    #[inline]
    pub fn twin(&self, symbol: Symbol) -> Symbol {
        if symbol < self.line.idle() { symbol } else { Symbol::MAX }
    }
}
