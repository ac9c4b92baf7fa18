//! A live method at a position, with the checkpoints that let it go back.

use std::time::Instant;

use crate::methods::{Edit, Method, Step};
use crate::numeric::{Cancel, Cancelled};

/// The memory that the checkpoints of one run may take, if that is at most an eighth of its limit.
const CHECKPOINT_BYTES: usize = 96 << 20;
const MOST_CHECKPOINTS: usize = 512;
/// The work between two checkpoints before any are thinned out, which is what going back costs.
const CHECKPOINT_SECONDS: f64 = 0.008;
/// Steps are taken in batches between readings of the clock; a batch aims to last this long.
const BATCH_SECONDS: f64 = 0.001;
const LARGEST_BATCH: u64 = 1 << 16;

/// A method's state with its place in the run.
#[derive(Clone)]
pub struct Cursor {
    pub method: Box<dyn Method>,
    pub position: u64,
    /// The position before the first step of the unit that the last step belongs to.
    pub unit_start: u64,
    /// Whether the last step ended its unit.
    pub between_units: bool,
    /// The time that the steps up to here took.
    pub seconds: f64,
}

pub struct Engine {
    pub cursor: Cursor,
    /// By position. The first is step 0.
    checkpoints: Vec<Cursor>,
    /// For the checkpoints after the first.
    most_bytes: usize,
    batch: u64,
}

impl Engine {
    /// With a `memory_limit` of 0, it keeps no checkpoint but the first.
    pub fn new(method: Box<dyn Method>, seconds: f64, memory_limit: u64) -> Engine {
        let most_bytes = (memory_limit / 8).min(CHECKPOINT_BYTES as u64) as usize;
        let cursor = Cursor { method, position: 0, unit_start: 0, between_units: true, seconds };
        Engine { checkpoints: vec![cursor.clone()], cursor, most_bytes, batch: 1 }
    }

    /// An engine at the same position that knows nothing of later steps.
    pub fn branch(&self) -> Engine {
        let start = self.checkpoints[0].clone();
        Engine { cursor: self.cursor.clone(), checkpoints: vec![start], batch: 1, ..*self }
    }

    /// Jumps to the known state that is nearest to `target` and not past it.
    pub fn approach(&mut self, target: u64) {
        let nearest = &self.checkpoints[self.checkpoints_up_to(target) - 1];
        if self.cursor.position > target || self.cursor.position < nearest.position {
            self.cursor = nearest.clone();
            self.batch = 1;
        }
    }

    /// Takes a batch of at most `most` steps, which does not pass the end of a unit.
    pub fn advance(&mut self, most: u64, cancel: Cancel) -> Result<(), Cancelled> {
        let clock = Instant::now();
        let (taken, outcome) = self.cursor.method.steps(most.min(self.batch), cancel);
        let seconds = clock.elapsed().as_secs_f64();
        self.cursor.seconds += seconds;
        if seconds > 4.0 * BATCH_SECONDS {
            self.batch = 1;
        } else if seconds < BATCH_SECONDS && taken == self.batch {
            self.batch = LARGEST_BATCH.min(2 * taken);
        }
        if taken > 0 {
            self.count(taken, outcome == Ok(Step::EndsUnit));
        }
        outcome.map(drop)
    }

    /// Applies an edit as one step.
    pub fn edit(&mut self, edit: Edit) -> Result<(), String> {
        self.cursor.method.edit(edit)?;
        self.count(1, false);
        Ok(())
    }

    /// Frees the checkpoints of a run that the user has left, but for a few.
    pub fn shrink(&mut self) {
        self.thin(self.most_bytes / 16);
    }

    fn count(&mut self, steps: u64, ends_unit: bool) {
        let cursor = &mut self.cursor;
        if std::mem::replace(&mut cursor.between_units, ends_unit) {
            cursor.unit_start = cursor.position;
        }
        cursor.position += steps;
        if self.most_bytes == 0 {
            return;
        }
        let place = self.checkpoints_up_to(self.cursor.position);
        let last = &self.checkpoints[place - 1];
        // Copying must stay a small part of the work, also for a very large state.
        let spacing = CHECKPOINT_SECONDS.max(self.cursor.method.footprint() as f64 * 1e-8);
        if last.position < self.cursor.position && self.cursor.seconds - last.seconds >= spacing {
            self.checkpoints.insert(place, self.cursor.clone());
            self.thin(self.most_bytes);
        }
    }

    fn checkpoints_up_to(&self, position: u64) -> usize {
        self.checkpoints.partition_point(|checkpoint| checkpoint.position <= position)
    }

    /// Drops the checkpoints whose loss leaves the shortest replays, sparing those near the cursor.
    fn thin(&mut self, budget: usize) {
        let mut bytes: usize = self.checkpoints.iter().map(|c| c.method.footprint()).sum();
        while bytes > budget || self.checkpoints.len() > MOST_CHECKPOINTS {
            let loss = |place: usize| {
                let [before, this] = [place - 1, place].map(|i| self.checkpoints[i].seconds);
                let after = self.checkpoints.get(place + 1).map_or(this, |next| next.seconds);
                (after - before) / ((this - self.cursor.seconds).abs() + CHECKPOINT_SECONDS).sqrt()
            };
            let places = 1..self.checkpoints.len();
            let Some(place) = places.min_by(|&a, &b| loss(a).total_cmp(&loss(b))) else { return };
            bytes -= self.checkpoints.remove(place).method.footprint();
        }
    }
}
