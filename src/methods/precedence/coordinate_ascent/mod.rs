//! The moves of the ascent-direction algorithm (van de Velde, 1995, Section 2), in integers.
//!
//! On an arc j → k, a move changes λ by (μ_k·p_j − μ_j·p_k)/(p_j + p_k), which makes the two relative
//! weights equal, but not below 0. L(λ) rises all the way there, so a move that is rounded towards
//! zero never lowers it.

mod active_set;
mod bridge;
mod steepest;
mod step_size;

use std::sync::Arc;

use self::active_set::ActiveSet;
pub use self::steepest::ViolatedArcs;
use self::step_size::{ArcEnds, stay_narrow};
use super::order::{Part, Reach};
use super::relaxations::Multipliers;
use crate::numeric::Cancel;

/// A change of multipliers that moves modified weight from job `from` to job `to`.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub route: Route,
    pub to: usize,
    pub from: usize,
    /// Negative where it lowers an arc's multiplier.
    pub amount: i128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// The arc `to → from`.
    Arc(usize),
    /// Through this job of length zero.
    Bridge(usize),
}

#[derive(Clone)]
pub struct CoordinateAscent {
    part: Arc<Part>,
    ends: Arc<Vec<ArcEnds>>,
    bridges: Arc<Vec<usize>>,
    multipliers: Multipliers,
    /// Whether sweeps can multiply in 64 bits.
    narrow: bool,
    /// Relative weights count as equal if they agree in this many bits.
    precision: u32,
    active: ActiveSet,
    sweeps: u32,
}

/// The sweeps after which the arcs that have come to rest leave the active set.
const PRUNING: u32 = 32;

impl CoordinateAscent {
    /// Nine digits.
    pub const PRECISION: u32 = 30;

    pub fn new(part: Arc<Part>, precision: u32) -> CoordinateAscent {
        let jobs = part.len();
        let dag = &part.dag;
        // Beyond this size, finding the implied arcs takes too long; they only weaken the bound.
        let affordable = jobs <= 1 << 14 && jobs * dag.arc_count() <= 1 << 31;
        let reach = affordable.then(|| Reach::new(dag, Cancel::NEVER).ok()).flatten();
        let multipliers = Multipliers::zero(&part);
        CoordinateAscent::build(part, multipliers, precision, |arc| {
            reach.as_ref().is_some_and(|r| r.implied[arc])
        })
    }

    /// Goes on from other multipliers, on all arcs and at the usual precision.
    pub fn resumed(part: Arc<Part>, multipliers: Multipliers) -> CoordinateAscent {
        CoordinateAscent::build(part, multipliers, CoordinateAscent::PRECISION, |_| false)
    }

    fn build(
        part: Arc<Part>,
        multipliers: Multipliers,
        precision: u32,
        implied: impl Fn(usize) -> bool,
    ) -> CoordinateAscent {
        let jobs = part.len();
        let dag = &part.dag;
        let ends_of = |(arc, (before, after)): (usize, (usize, usize))| ArcEnds {
            before: before as u32,
            after: after as u32,
            lengths: [part.lengths[before], part.lengths[after]],
            implied: implied(arc),
        };
        CoordinateAscent {
            ends: Arc::new(dag.arcs().enumerate().map(ends_of).collect()),
            bridges: Arc::new((0..jobs).filter(|&job| part.lengths[job] == 0).collect()),
            narrow: stay_narrow(&multipliers.weights, &part.lengths),
            multipliers,
            precision,
            active: ActiveSet::everything(dag),
            sweeps: 0,
            part,
        }
    }

    pub fn multipliers(&self) -> &Multipliers {
        &self.multipliers
    }

    pub fn precision(&self) -> u32 {
        self.precision
    }

    pub fn is_implied(&self, arc: usize) -> bool {
        self.ends[arc].implied
    }

    pub fn set_multipliers(&mut self, multipliers: Multipliers) {
        self.narrow = stay_narrow(&multipliers.weights, &self.part.lengths);
        self.multipliers = multipliers;
        self.active = ActiveSet::everything(&self.part.dag);
    }

    pub fn set_precision(&mut self, precision: u32) {
        self.precision = precision;
        self.active = ActiveSet::everything(&self.part.dag);
    }

    /// To be called between sweeps. It makes them faster, and changes no move.
    pub fn end_sweep(&mut self) {
        self.sweeps = (self.sweeps + 1) % PRUNING;
        if self.sweeps == 0 {
            self.active = self.active.pruned(|arc| self.arc_move(arc).is_some());
        }
    }

    /// Makes the moves of one sweep, and says whether there were any.
    pub fn sweep(&mut self) -> bool {
        let mut moved = self.move_arcs(0, u64::MAX).is_some();
        let mut next = self.ends.len();
        while let Some((slot, step)) = self.next_bridge(next) {
            self.apply(step);
            next = slot + 1;
            moved = true;
        }
        self.end_sweep();
        moved
    }

    /// Makes the moves on the arcs from `start` on, but no more than `most`, which is positive.
    /// Returns their number, and the last with its arc.
    pub fn move_arcs(&mut self, start: usize, most: u64) -> Option<(u64, usize, Move)> {
        let (count, arc, amount) = match self.narrow {
            true => self.run::<true>(start, most),
            false => self.run::<false>(start, most),
        };
        (count > 0).then(|| (count, arc, self.move_on(arc, amount)))
    }

    fn run<const NARROW: bool>(&mut self, mut start: usize, most: u64) -> (u64, usize, i128) {
        let ends = &self.ends[..];
        let dag = &self.part.dag;
        let precision = self.precision;
        let weights = &mut self.multipliers.weights[..];
        let multipliers = &mut self.multipliers.arcs[..ends.len()];
        let mut last = (0, 0, 0);
        'words: while let Some(mut word) = self.active.word(start) {
            while word != 0 {
                let arc = start + word.trailing_zeros() as usize;
                word &= word - 1;
                let Some(amount) = ends[arc].change::<NARROW>(weights, multipliers[arc], precision)
                else {
                    continue;
                };
                let to = ends[arc].before as usize;
                let from = ends[arc].after as usize;
                multipliers[arc] += amount;
                weights[to] += amount;
                weights[from] -= amount;
                last = (last.0 + 1, arc, amount);
                let grown = self.active.stir(dag, to) | self.active.stir(dag, from);
                if last.0 == most {
                    return last;
                } else if grown {
                    start = arc + 1;
                    continue 'words;
                }
            }
            start = (start | 63) + 1;
        }
        last
    }

    /// The first move at `slot` or later, with its slot. A sweep has one slot for each arc, then one
    /// for each job of length zero.
    #[inline(always)]
    pub fn next_move(&self, slot: usize) -> Option<(usize, Move)> {
        self.active
            .find(
                slot,
                #[inline(always)]
                |arc| Some((arc, self.arc_move(arc)?)),
            )
            .or_else(|| self.next_bridge(slot))
    }

    #[cold]
    fn next_bridge(&self, slot: usize) -> Option<(usize, Move)> {
        let arcs = self.ends.len();
        (slot.max(arcs)..arcs + self.bridges.len())
            .find_map(|slot| Some((slot, self.bridge(self.bridges[slot - arcs])?.0)))
    }

    #[inline(always)]
    pub fn arc_move(&self, arc: usize) -> Option<Move> {
        let Multipliers { weights, arcs, .. } = &self.multipliers;
        Some(self.move_on(arc, self.ends[arc].change::<false>(weights, arcs[arc], self.precision)?))
    }

    #[inline(always)]
    fn move_on(&self, arc: usize, amount: i128) -> Move {
        let ArcEnds { before, after, .. } = self.ends[arc];
        Move { route: Route::Arc(arc), to: before as usize, from: after as usize, amount }
    }

    #[inline(always)]
    pub fn apply(&mut self, step: Move) {
        match step.route {
            Route::Arc(arc) => self.raise(arc, (step.to, step.from), step.amount),
            Route::Bridge(job) => self.apply_bridge(job),
        }
    }

    #[inline(always)]
    fn raise(&mut self, arc: usize, (before, after): (usize, usize), amount: i128) {
        self.multipliers.raise(arc, (before, after), amount);
        self.active.stir(&self.part.dag, before);
        self.active.stir(&self.part.dag, after);
    }
}
