//! Local search by swapping two adjacent groups of jobs (Margot, Queyranne and Wang, Section 6).
//!
//! If no arc leads from a group A to the group B right after it, running B first saves
//! w(B)·p(A) − w(A)·p(B), and changes nothing for any other job.
//!
//! From a poor start a job may travel far, ten places a swap, so the whole search can be quadratic.

use std::sync::Arc;

use crate::methods::precedence::large::LARGE;
use crate::methods::precedence::order::Part;
use crate::model::places;
use crate::numeric::{Cancel, Cancelled};

/// The most jobs in a group, as in the paper.
pub const GROUP_SIZE: usize = 10;
/// The swaps that [`improved`] may make for each job of a large part.
const SWAPS_A_JOB: f64 = 4.0;

#[derive(Clone)]
pub struct Swapper {
    part: Arc<Part>,
    group_size: usize,
    sequence: Vec<usize>,
    places: Vec<usize>,
    /// The boundaries, each before its place, at which no swap is known to be useless.
    unsettled: Vec<bool>,
    /// No boundary before this one is unsettled.
    boundary: usize,
}

/// A swap that was made. The group that now runs first is `start..middle`, the other `middle..end`.
#[derive(Clone, Copy, Debug)]
pub struct Swap {
    pub start: usize,
    pub middle: usize,
    pub end: usize,
    pub saving: i128,
}

impl Swapper {
    pub fn new(part: Arc<Part>, sequence: Vec<usize>, group_size: usize) -> Swapper {
        let places = places(&sequence);
        let unsettled = vec![true; sequence.len()];
        Swapper {
            part,
            group_size: group_size.min(sequence.len()),
            sequence,
            places,
            unsettled,
            boundary: 1,
        }
    }

    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    /// Makes the best swap at the first boundary that has one; `None` at a local optimum.
    pub fn swap(&mut self, cancel: Cancel) -> Result<Option<Swap>, Cancelled> {
        let mut work = 0;
        while self.boundary < self.sequence.len() {
            if self.unsettled[self.boundary] {
                work += self.group_size * self.group_size;
                if work > 1 << 16 {
                    work = 0;
                    cancel.check()?;
                }
                if let Some(swap) = self.best_at(self.boundary) {
                    self.apply(swap);
                    return Ok(Some(swap));
                }
                self.unsettled[self.boundary] = false;
            }
            self.boundary += 1;
        }
        Ok(None)
    }

    fn best_at(&self, boundary: usize) -> Option<Swap> {
        let part = &*self.part;
        let mut best = None;
        let mut most = 0;
        let mut earliest = boundary.saturating_sub(self.group_size);
        let mut right_length = 0;
        let mut right_weight = 0;
        for end in boundary + 1..=self.sequence.len().min(boundary + self.group_size) {
            let job = self.sequence[end - 1];
            let blockers = part.dag.predecessors(job).map(|before| self.places[before]);
            earliest = blockers
                .filter(|&place| place < boundary)
                .fold(earliest, |e, place| e.max(place + 1));
            if earliest == boundary {
                break;
            }
            right_length += part.lengths[job];
            right_weight += part.weights[job];
            let mut length = 0;
            let mut weight = 0;
            for start in (earliest..boundary).rev() {
                length += part.lengths[self.sequence[start]];
                weight += part.weights[self.sequence[start]];
                let saving = i128::from(right_weight) * i128::from(length)
                    - i128::from(weight) * i128::from(right_length);
                if saving > most {
                    best = Some(Swap { start, middle: start + end - boundary, end, saving });
                    most = saving;
                }
            }
        }
        best
    }

    fn apply(&mut self, Swap { start, middle, end, .. }: Swap) {
        self.sequence[start..end].rotate_right(middle - start);
        (start..end).for_each(|place| self.places[self.sequence[place]] = place);
        self.boundary = start.saturating_sub(self.group_size).max(1);
        self.unsettled[self.boundary..self.sequence.len().min(end + self.group_size)].fill(true);
    }
}

/// The sequence after swapping groups until no swap helps, or on a large part until the swaps run out.
pub fn improved(
    part: &Arc<Part>,
    sequence: Vec<usize>,
    cancel: Cancel,
) -> Result<Vec<usize>, Cancelled> {
    improved_within(part, sequence, SWAPS_A_JOB, cancel)
}

/// The same with another allowance. It is earned place by place, so that the end of the sequence gets
/// its share: when it is spent, the search moves on to places that it has not seen.
pub fn improved_within(
    part: &Arc<Part>,
    sequence: Vec<usize>,
    swaps_a_job: f64,
    cancel: Cancel,
) -> Result<Vec<usize>, Cancelled> {
    let mut swapper = Swapper::new(part.clone(), sequence, GROUP_SIZE);
    let mut furthest = 0;
    for swaps in 0.. {
        cancel.check_at(swaps)?;
        let Some(swap) = swapper.swap(cancel)? else { break };
        furthest = furthest.max(swap.end);
        let earned_at = ((swaps as f64 / swaps_a_job) as usize).saturating_sub(LARGE);
        if part.len() > LARGE && earned_at > furthest {
            swapper.boundary = earned_at;
        }
    }
    Ok(swapper.sequence)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Draft, Job};

    /// Jobs without arcs in the worst order, from which the swaps lead to Smith's.
    fn reversed(jobs: usize) -> (Arc<Part>, Vec<usize>) {
        let job = |job: usize| Job::new(job.to_string(), 1, job as i64);
        let instance = Draft { jobs: (0..jobs).map(job).collect(), ..Draft::default() };
        (Arc::new(Part::whole(&instance.build().unwrap())), (0..jobs).collect())
    }

    #[test]
    fn the_allowance_holds_only_on_a_large_part_and_reaches_its_end() {
        let (part, start) = reversed(100);
        assert_eq!(improved_within(&part, start, 0.01, Cancel::NEVER), Ok(part.smith_order()));
        let (part, start) = reversed(3 * LARGE);
        let sequence = improved_within(&part, start.clone(), 0.1, Cancel::NEVER).unwrap();
        assert!(part.cost(&part.smith_order()) < part.cost(&sequence));
        for (before, after) in start.chunks(LARGE / 2).zip(sequence.chunks(LARGE / 2)) {
            assert_ne!(before, after);
        }
    }
}
