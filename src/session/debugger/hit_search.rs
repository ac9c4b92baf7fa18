//! Moving a run to the next or the previous step at which a condition is hit.
//!
//! Conditions on bounds are read in strides that cost as much as reading does. A stride that passes
//! a hit is replayed in halves, so the run still stops at the first step that meets it. Backwards,
//! ever longer stretches before the position are replayed, until one has a hit.

use std::time::Instant;

use super::conditions::{Condition, Reading};
use crate::numeric::{Cancel, Cancelled};
use crate::session::run::{Goal, Run};

const FIRST_STRETCH: u64 = 64;

/// A step, and the place in the list of the condition that it hits.
type Hit = (u64, usize);

pub struct HitSearch {
    conditions: Vec<Condition>,
    /// The stretch that is searched. A hit counts after `from`, up to and including `to`.
    from: u64,
    to: u64,
    backwards: bool,
    /// The furthest step that has been cleared.
    seen: Option<(u64, Vec<Reading>)>,
    /// Set while a hit is narrowed down.
    stride: Option<u64>,
    found: Option<Hit>,
    /// Whether only the way back to the hit is left.
    landing: bool,
}

pub enum Progress {
    Paused,
    /// With the condition that was hit, if any.
    Arrived(Option<usize>),
}

impl HitSearch {
    pub fn forwards(conditions: Vec<Condition>, from: u64, to: u64) -> HitSearch {
        let (seen, stride, found) = (None, None, None);
        HitSearch { conditions, from, to, backwards: false, seen, stride, found, landing: false }
    }

    /// To the last hit before `position`, or else to step 0.
    pub fn backwards(conditions: Vec<Condition>, position: u64) -> HitSearch {
        let to = position.saturating_sub(1);
        HitSearch {
            backwards: true,
            ..HitSearch::forwards(conditions, to.saturating_sub(FIRST_STRETCH), to)
        }
    }

    /// Lets a search that is going forwards go on to `target`, and says whether it does.
    pub fn extend(&mut self, target: u64) -> bool {
        self.to = if self.backwards { self.to } else { target };
        !self.backwards
    }

    pub fn pursue(
        &mut self,
        run: &mut Run,
        pause: Option<Instant>,
        cancel: Cancel,
    ) -> Result<Progress, Cancelled> {
        loop {
            if !run.pursue(Goal::Step(self.aim(run)), pause, cancel)? {
                return Ok(Progress::Paused);
            }
            let Some(engine) = run.engine.as_ref().filter(|_| !self.landing) else {
                return Ok(Progress::Arrived(self.found.map(|hit| hit.1)));
            };
            let (position, method) = (engine.cursor.position, &*engine.cursor.method);
            let readings: Vec<_> = self
                .conditions
                .iter()
                .map(|c| c.read(method, run.transcript.as_ref(), position))
                .collect();
            let mut ended = position >= self.to;
            if let Some((before, earlier)) = &self.seen {
                ended |= position == *before;
                let hit = earlier.iter().zip(&readings).position(|(a, b)| a.is_hit_by(b));
                match (hit, position.saturating_sub(*before)) {
                    (Some(_), distance @ 2..) => {
                        self.stride = Some(distance / 2);
                        continue;
                    }
                    (Some(hit), 1) if !self.backwards => return Ok(Progress::Arrived(Some(hit))),
                    (Some(hit), 1) => (self.found, self.stride) = (Some((position, hit)), None),
                    _ => {}
                }
            }
            self.seen = Some((position, readings));
            match ended {
                false => {}
                true if !self.backwards => return Ok(Progress::Arrived(None)),
                true if self.found.is_some() || self.from == 0 => self.landing = true,
                true => {
                    let stretch = (self.to - self.from).saturating_mul(2);
                    (self.from, self.to) = (self.from.saturating_sub(stretch), self.from);
                    self.seen = None;
                }
            }
        }
    }

    /// The next step to read.
    fn aim(&self, run: &Run) -> u64 {
        let seen = match self.seen {
            _ if self.landing => return self.found.map_or(0, |hit| hit.0),
            None => return self.from,
            Some((seen, _)) => seen,
        };
        let monotone = self.conditions.iter().all(|condition| condition.is_monotone());
        let cost = run.engine.as_ref().map_or(1, |engine| engine.cursor.method.cost_of_looking());
        let stride = self.stride.unwrap_or(if monotone { cost.max(1) as u64 } else { 1 });
        // An edit may lower a bound, so it is a stride of its own.
        let edit = run.edits.iter().map(|edit| edit.0).find(|&step| step > seen);
        let edit = edit.map_or(u64::MAX, |step| (step - 1).max(seen + 1));
        seen.saturating_add(stride).min(edit).min(self.to)
    }
}
