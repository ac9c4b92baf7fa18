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

#[derive(Clone)]
struct Round {
    step: u64,
    /// The rules that paths had to keep, and the cost that they had to beat. `None` at the start.
    rules: Option<(Stage, i128)>,
    left: Arc<FixedBitSet>,
}

#[derive(Clone, Default)]
pub struct DeletionLog {
    steps: u64,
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

    /// To be called once the network is laid out, and after each step.
    pub(super) fn log_deletions(&mut self, upper: i128) {
        self.deletions.steps += 1;
        let rules = match self.last {
            Event::Laid => None,
            Event::Pruned { .. } | Event::Linked | Event::Split { .. } => Some((self.stage, upper)),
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
        rounds.push(Round { step: log.steps, rules, left });
    }

    pub fn deletions(&self, units: Units) -> Deletions {
        let (width, slices) = self.slicing();
        let unit = self.line.time(self.line.ticks) / self.line.units(self.line.ticks).max(1);
        let round = |round: &Round| Deletion {
            steps_ago: self.deletions.steps - round.step,
            reason: reason(round.rules, units),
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

fn reason(rules: Option<(Stage, i128)>, units: Units) -> String {
    let Some((stage, upper)) = rules else {
        return "its length, its release date or the arcs leave no room for that".into();
    };
    let paths = match stage {
        Stage::Repeats => "no path through that node",
        Stage::Pairs => "no path through that node without a pair that is better swapped",
        Stage::Runs => "no path through that node without a short run that is better reordered",
        Stage::Tracking => "no undominated path through that node with each tracked job once",
    };
    format!("at the prices, {paths} beats the schedule of {}", units.cost_brief(upper))
}
