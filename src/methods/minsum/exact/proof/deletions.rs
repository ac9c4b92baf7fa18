//! When the network lost each job's completion times, and by which rule. Only the views ask.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::agenda::Stage;
use super::{Event, Proof};
use crate::methods::shapes::{Deletion, Deletions};
use crate::model::Units;

/// The most bits of one round. Beyond it, a bit stands for several times.
const MOST_BITS: usize = 1 << 18;
/// Beyond this many rounds, every second one is forgotten, and the next answers for it.
const MOST_ROUNDS: usize = 256;

#[derive(Clone, Copy)]
enum Cause {
    /// The network was laid out, perhaps only where prices on time left a chance.
    Layout { has_prices: bool },
    /// The rules that paths had to keep.
    Paths(Stage),
}

#[derive(Clone)]
struct Round {
    step: u64,
    cause: Cause,
    /// The cost to beat.
    upper: i128,
    left: Arc<FixedBitSet>,
}

#[derive(Clone, Default)]
pub struct DeletionLog {
    rounds: Arc<Vec<Round>>,
}

impl Proof {
    /// The units of time in a slice, and the number of slices.
    fn slicing(&self) -> (usize, usize) {
        let units = self.line.units(self.line.ticks) as usize;
        let width = (units * self.line.len()).div_ceil(MOST_BITS).next_power_of_two();
        (width, units.div_ceil(width))
    }

    fn times_left(&self) -> FixedBitSet {
        let line = &self.line;
        let (width, slices) = self.slicing();
        let slice = |end: usize| (line.units(end).max(1) as usize - 1) >> width.ilog2();
        let mut left = FixedBitSet::with_capacity(line.len() * slices.max(1));
        self.for_each_stretch(|symbol, ends| {
            if symbol < line.idle() {
                let row = line.job(symbol) * slices;
                match ends.len() {
                    1 => left.insert(row + slice(ends.start)),
                    _ => left.insert_range(row + slice(ends.start)..row + slice(ends.end - 1) + 1),
                }
            }
        });
        left
    }

    /// To be called after each step of the run that has worked on the network.
    pub fn log_deletions(&mut self, step: u64, upper: i128, has_prices: bool) {
        let cause = match self.last {
            Event::Laid => Cause::Layout { has_prices },
            Event::Pruned { .. } | Event::Linked | Event::Split { .. } => Cause::Paths(self.stage),
            _ => return,
        };
        let left = Arc::new(self.times_left());
        let log = &mut self.deletions;
        if log.rounds.last().is_some_and(|last| last.left == left) {
            return;
        }
        let rounds = Arc::make_mut(&mut log.rounds);
        if rounds.len() >= MOST_ROUNDS {
            *rounds = rounds.iter().step_by(2).cloned().collect();
        }
        rounds.push(Round { step, cause, upper, left });
    }

    pub fn deletions(&self, units: Units) -> Deletions {
        let (width, slices) = self.slicing();
        let unit = self.line.time(self.line.ticks) / self.line.units(self.line.ticks).max(1);
        let round = |round: &Round| Deletion {
            step: round.step,
            reason: reason(round.cause, self.line.is_plain, &units.cost_brief(round.upper)),
            left: round.left.clone(),
        };
        Deletions {
            width: units.time_f64(unit as f64 * width as f64),
            slices,
            is_exact: width == 1,
            rounds: self.deletions.rounds.iter().map(round).collect(),
        }
    }
}

fn reason(cause: Cause, is_plain: bool, upper: &str) -> String {
    const CROWDED: &str = "dominance rules put more work before or after it than fits";
    let paths = match cause {
        Cause::Layout { has_prices: false } if is_plain => return CROWDED.into(),
        Cause::Paths(Stage::Repeats) if is_plain => {
            return format!(
                "no path through that node beats the schedule of {upper}, or {CROWDED}"
            );
        }
        Cause::Layout { has_prices: false } => {
            return "its length, its release date or the arcs leave no room for that".into();
        }
        Cause::Layout { has_prices: true } => {
            return format!(
                "it does not fit there, or the prices on time show that no such schedule beats {upper}"
            );
        }
        Cause::Paths(Stage::Repeats) => "no path through that node",
        Cause::Paths(Stage::Pairs) => {
            "no path through that node without a pair that is better swapped"
        }
        Cause::Paths(Stage::Runs) => {
            "no path through that node without a short run that is better reordered"
        }
        Cause::Paths(Stage::Tracking) => {
            "no undominated path through that node with each tracked job once"
        }
    };
    format!("at the prices, {paths} beats the schedule of {upper}")
}
