//! Local search on the list of a list schedule, by threshold accepting (Dueck and Scheuer, 1990).
//!
//! A move swaps two jobs, shifts one, or changes how long a machine waits. It is kept if it costs less
//! than a random threshold, whose range shrinks to nothing during a round. A long list is improved a
//! segment at a time, so a move costs the same at any size. It only suggests schedules: the model
//! checks each and computes its cost.

mod curve;
mod segment;

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::problem::Problem;
use crate::model::{Feature, JobId, Schedule, places};
use crate::numeric::{Cancel, Cancelled};
use curve::Curve;
use segment::{Segment, Slot, Timetable};

/// The jobs of a segment, and those after it that judge a move.
const SEGMENT: usize = 120;
const LOOKAHEAD: usize = 30;
const SEGMENTS_PER_ROUND: usize = 16;
/// The first thresholds of successive rounds, as shares of what a typical bad move costs.
const HEATS: [f64; 5] = [0.1, 0.4, 0.03, 0.2, 1.0];

#[derive(Clone)]
pub struct Annealing {
    problem: Arc<Problem>,
    slots: Vec<Slot>,
    rng: Pcg64,
    pub rounds: usize,
    /// Where the next round begins, on a long list.
    next_place: usize,
}

impl Annealing {
    pub fn new(problem: &Arc<Problem>, seed: u64) -> Annealing {
        let slots = problem.order.iter().map(|&job| Slot { job, wait: 0 }).collect();
        let rng = Pcg64::seed_from_u64(seed);
        Annealing { problem: problem.clone(), slots, rng, rounds: 0, next_place: 0 }
    }

    /// How many rounds visit every job once.
    pub fn rounds_per_pass(&self) -> usize {
        self.slots.len().div_ceil(SEGMENT * SEGMENTS_PER_ROUND)
    }

    /// Goes on from a list that obeys the arcs.
    pub fn set_list(&mut self, list: &[JobId]) {
        self.slots = list.iter().map(|&job| Slot { job, wait: 0 }).collect();
    }

    pub fn set_schedule(&mut self, schedule: &Schedule) {
        self.set_list(schedule.sequence());
        if self.problem.instance.is_regular() {
            return;
        }
        let curves = self.curves(0);
        let mut table = self.timetable(&curves);
        let mut free = vec![0; self.problem.machines];
        let mut slots = self.slots.clone();
        for slot in &mut slots {
            let start = schedule.end(slot.job) - curves[slot.job].length;
            slot.wait = if start > free[0] { start } else { 0 };
            table.run(*slot, &mut free);
        }
        self.slots = slots;
    }

    /// The schedule of the list as it stands, unless it misses a deadline.
    pub fn schedule(&self) -> Option<Schedule> {
        let curves = self.curves(0);
        let mut table = self.timetable(&curves);
        let mut free = vec![0; self.problem.machines];
        self.slots.iter().for_each(|&slot| _ = table.run(slot, &mut free));
        let ends = table
            .ends
            .iter()
            .zip(&curves)
            .map(|(&end, curve)| (end < curve.postponed_from).then_some(end));
        self.problem.schedule(&Vec::from_iter(ends))
    }

    /// One round, with about `effort` moves for each job. `target` is the makespan or lateness to aim at.
    pub fn round(
        &self,
        effort: usize,
        target: i64,
        cancel: Cancel,
    ) -> Result<Annealing, Cancelled> {
        let mut next = self.clone();
        let curves = self.curves(target);
        let mut table = self.timetable(&curves);
        let mut free = vec![0; self.problem.machines];
        self.slots[..self.next_place].iter().for_each(|&slot| _ = table.run(slot, &mut free));
        let jobs = self.slots.len();
        let is_whole = jobs <= SEGMENT + LOOKAHEAD;
        // Work is counted in jobs timed, each of which looks at every machine.
        let effort = effort.min(20 * jobs).div_ceil(1 + self.problem.machines / 16);
        for _ in 0..SEGMENTS_PER_ROUND {
            let first = next.next_place;
            // The segments' ends move from pass to pass.
            let length = if first == 0 {
                next.rng.random_range(2..=SEGMENT as u32) as usize
            } else {
                SEGMENT
            };
            let movable = if is_whole { jobs } else { length.min(jobs - first) };
            let slots = &mut next.slots[first..jobs.min(first + movable + LOOKAHEAD)];
            let mut segment = Segment::new(&mut table, slots, first, movable, &free);
            let heat = HEATS[self.rounds % HEATS.len()] * if is_whole { 1.0 } else { 0.1 };
            let moves = movable * if is_whole { effort } else { effort.div_ceil(4) };
            let best = self.cool(&mut segment, &mut next.rng, heat, moves, cancel)?;
            for (place, &slot) in (first..).zip(&best[..movable]) {
                next.slots[place] = slot;
                table.places[slot.job] = place;
                table.run(slot, &mut free);
            }
            next.next_place = (first + movable) % jobs;
            if next.next_place == 0 {
                break;
            }
        }
        next.rounds += 1;
        Ok(next)
    }

    /// The best slots that are met on the way.
    fn cool(
        &self,
        segment: &mut Segment,
        rng: &mut Pcg64,
        heat: f64,
        moves: usize,
        cancel: Cancel,
    ) -> Result<Vec<Slot>, Cancelled> {
        let may_wait = !self.problem.instance.is_regular();
        let mut best = segment.slots.to_vec();
        let mut least = segment.cost();
        let samples = (0..200).filter_map(|_| segment.try_move(rng, may_wait, f64::NEG_INFINITY));
        let mut rises = Vec::from_iter(samples.filter(|&rise| rise > 0.0));
        // A move that misses a deadline is not typical, unless all are.
        if rises.iter().any(|&rise| rise < segment.penalty() / 2.0) {
            rises.retain(|&rise| {
                rise < segment.penalty() / 2.0
                    || !self.problem.instance.problem().has(Feature::Deadlines)
            });
        }
        rises.sort_by(f64::total_cmp);
        let typical = rises.get(rises.len() / 4).copied().unwrap_or(0.0);
        for done in 0..moves {
            cancel.check_at(done)?;
            let left = 1.0 - done as f64 / moves as f64;
            let threshold =
                heat * typical * left * left * 4.0 * rng.random::<f64>() * rng.random::<f64>();
            segment.try_move(rng, may_wait, threshold);
            if segment.cost() < least || segment.cost() == least && done + 1 == moves {
                least = segment.cost();
                best.copy_from_slice(segment.slots);
            }
        }
        Ok(best)
    }

    fn curves(&self, target: i64) -> Vec<Curve> {
        (0..self.slots.len()).map(|job| Curve::new(&self.problem, job, target)).collect()
    }

    fn timetable<'a>(&'a self, curves: &'a [Curve]) -> Timetable<'a> {
        let dag = self.problem.instance.precedence();
        let horizon = self.problem.horizon;
        let rise = |curve: &Curve| (curve.at(horizon, 0.0) - curve.at(curve.best_end, 0.0)).abs();
        Timetable {
            curves,
            dag,
            waits_for_arcs: dag.arc_count() > 0 && self.problem.machines > 1,
            penalty: 1.0 + curves.iter().map(rise).fold(0.0, f64::max),
            ends: vec![0; curves.len()],
            places: places(&Vec::from_iter(self.slots.iter().map(|slot| slot.job))),
        }
    }

    pub fn footprint(&self) -> usize {
        size_of::<Slot>() * self.slots.len()
    }
}
