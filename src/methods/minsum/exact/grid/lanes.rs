//! The two cheapest ways to each tick, laid out so that a block of ticks fills a vector register.

use crate::methods::minsum::exact::timeline::{
    BestTwo, Piece, Priced, Symbol, Timeline, UNREACHED,
};

/// The ticks in a block.
pub const LANES: usize = 8;

/// What a node costs more where there is none: enough that no way through it is below `UNREACHED`,
/// and so little that two unreached ways can still be added to it.
const ABSENT: i64 = UNREACHED + UNREACHED / 2;

/// For each set of lanes, as bits: `ABSENT` in the others.
static PENALTIES: [[i64; LANES]; 1 << LANES] = {
    let (mut penalties, mut place) = ([[ABSENT; LANES]; 1 << LANES], 0);
    while place < LANES << LANES {
        let (set, lane) = (place / LANES, place % LANES);
        if set >> lane & 1 == 1 {
            penalties[set][lane] = 0;
        }
        place += 1;
    }
    penalties
};

/// A symbol's priced cost over a block. But for the block of its due date that is a straight line,
/// which takes no vector multiplication.
#[repr(align(64))]
pub struct ReducedCost {
    /// Before the due date and after it: the cost of each lane if the first is at that date.
    ramps: [[i64; LANES]; 2],
    slopes: [i64; 2],
    due: i64,
    pub length: usize,
    pub symbol: Symbol,
    pub twin: Symbol,
}

impl ReducedCost {
    /// By symbol.
    pub fn all(priced: &Priced) -> Vec<ReducedCost> {
        let reduced = |symbol| {
            let &(Piece { length, due, early, late, .. }, price) = priced.rate(symbol);
            let ramp = |slope| std::array::from_fn(|lane| slope * priced.line.units(lane) - price);
            let (slopes, twin) = ([-early, late], priced.twin(symbol));
            ReducedCost { ramps: slopes.map(ramp), slopes, due, length, symbol, twin }
        };
        (0..=priced.line.idle()).map(reduced).collect()
    }

    /// The costs in a set of lanes, in the block that begins at the time `start`.
    #[inline(always)]
    pub fn costs(&self, start: i64, lanes: u8) -> [i64; LANES] {
        let (lateness, mut costs) = (start - self.due, PENALTIES[usize::from(lanes)]);
        let side = usize::from(lateness >= 0);
        for (cost, ramp) in costs.iter_mut().zip(&self.ramps[side]) {
            *cost += ramp + self.slopes[side] * lateness;
        }
        if (1 - LANES as i64..0).contains(&lateness) {
            // The cost is convex, so it is the higher of its two lines.
            let penalties = PENALTIES[usize::from(lanes)];
            for ((cost, ramp), penalty) in costs.iter_mut().zip(&self.ramps[1]).zip(penalties) {
                *cost = (penalty + ramp + self.slopes[1] * lateness).max(*cost);
            }
        }
        costs
    }
}

/// A [`BestTwo`] for each tick, with a block to spare before the first.
pub struct Distances {
    best: Vec<i64>,
    second: Vec<i64>,
    by: Vec<i64>,
}

/// The same for one block.
#[derive(Clone, Copy)]
pub struct Lanes {
    best: [i64; LANES],
    second: [i64; LANES],
    by: [i64; LANES],
}

impl Distances {
    /// Only the tick `origin` is reached.
    pub fn from(origin: usize, line: &Timeline) -> Distances {
        let len = line.ticks + 2 * LANES;
        let mut distances = Distances {
            best: vec![UNREACHED; len],
            second: vec![UNREACHED; len],
            by: vec![0; len],
        };
        distances.set(origin, BestTwo::ZERO);
        distances
    }

    #[inline(always)]
    pub fn at(&self, tick: usize) -> BestTwo {
        let place = tick + LANES;
        BestTwo { best: self.best[place], second: self.second[place], by: self.by[place] as Symbol }
    }

    #[inline(always)]
    pub fn set(&mut self, tick: usize, two: BestTwo) {
        let place = tick + LANES;
        (self.best[place], self.second[place], self.by[place]) =
            (two.best, two.second, two.by.into());
    }

    /// The block that lies `length` ticks before the one that begins at `first`.
    #[inline(always)]
    pub fn before(&self, first: usize, length: usize) -> Lanes {
        // Cut to one length, the three take one check of the range.
        let (place, len) = (first + LANES - length, self.best.len());
        let load = |values: &[i64]| {
            let mut lanes = [0; LANES];
            lanes.copy_from_slice(&values[..len][place..place + LANES]);
            lanes
        };
        Lanes { best: load(&self.best), second: load(&self.second), by: load(&self.by) }
    }

    #[inline(always)]
    pub fn store(&mut self, first: usize, length: usize, lanes: &Lanes) {
        let place = first + LANES - length;
        self.best[place..][..LANES].copy_from_slice(&lanes.best);
        self.second[place..][..LANES].copy_from_slice(&lanes.second);
        self.by[place..][..LANES].copy_from_slice(&lanes.by);
    }

    /// The least cost up to and including a node, if these are the ways from the start.
    #[inline(always)]
    pub fn through(&self, priced: &Priced, symbol: Symbol, end: usize) -> i64 {
        let before = self.at(end - priced.line.piece(symbol).length);
        before.without(priced.twin(symbol)) + priced.cost(symbol, end)
    }
}

impl Lanes {
    #[inline(always)]
    pub fn at(&self, lane: usize) -> BestTwo {
        BestTwo { best: self.best[lane], second: self.second[lane], by: self.by[lane] as Symbol }
    }

    #[inline(always)]
    pub fn without(&self, lane: usize, symbol: Symbol) -> i64 {
        let (best, second) = (self.best[lane], self.second[lane]);
        if self.by[lane] == i64::from(symbol) { second } else { best }
    }

    /// Each symbol is offered at most once for a tick.
    #[inline(always)]
    pub fn offer(&mut self, lane: usize, cost: i64, by: Symbol) {
        let (best, old) = (self.best[lane], self.by[lane]);
        self.second[lane] = self.second[lane].min(best.max(cost));
        self.by[lane] = if cost < best { by.into() } else { old };
        self.best[lane] = best.min(cost);
    }
}
