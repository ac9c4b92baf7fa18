//! A stretch of the list with its schedule, and what a move within it changes.

use rand::RngExt;
use rand_pcg::Pcg64;

use super::curve::Curve;
use crate::model::{Dag, JobId};

/// A place of the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub job: JobId,
    /// Whichever job is here does not start earlier. It is 0 unless waiting can pay.
    pub wait: i64,
}

/// The whole list's jobs, and when they end.
pub struct Timetable<'a> {
    pub curves: &'a [Curve],
    pub dag: &'a Dag,
    /// Whether a job may have to wait for a predecessor on another machine.
    pub waits_for_arcs: bool,
    pub penalty: f64,
    pub ends: Vec<i64>,
    pub places: Vec<usize>,
}

impl Timetable<'_> {
    /// Runs a job on the machine that is free first, and returns its cost. `free` stays sorted.
    #[inline]
    pub fn run(&mut self, slot: Slot, free: &mut [i64]) -> f64 {
        let curve = &self.curves[slot.job];
        let mut start = free[0].max(curve.release).max(slot.wait);
        if self.waits_for_arcs {
            start = self.dag.predecessors(slot.job).map(|job| self.ends[job]).fold(start, i64::max);
        }
        let end = start + curve.length;
        self.ends[slot.job] = end;
        if end < curve.postponed_from {
            let mut carried = end;
            for machine in 1..free.len() {
                free[machine - 1] = carried.min(free[machine]);
                carried = carried.max(free[machine]);
            }
            free[free.len() - 1] = carried;
        }
        curve.at(end, self.penalty)
    }
}

#[derive(Clone, Copy)]
enum Move {
    Swap(usize, usize),
    /// From a place to another.
    Shift(usize, usize),
    Wait(usize, i64),
}

pub struct Segment<'a, 'b> {
    table: &'a mut Timetable<'b>,
    pub slots: &'a mut [Slot],
    /// The place of the first slot in the whole list.
    offset: usize,
    /// Only this many slots may move. The others show what a move does to later jobs.
    movable: usize,
    machines: usize,
    /// Before each slot and after the last: when the machines are free, and the cost so far.
    free: Vec<i64>,
    costs: Vec<f64>,
    /// The same under the move that is being tried.
    tried_free: Vec<i64>,
    tried_costs: Vec<f64>,
}

impl<'a, 'b> Segment<'a, 'b> {
    pub fn new(
        table: &'a mut Timetable<'b>,
        slots: &'a mut [Slot],
        offset: usize,
        movable: usize,
        free: &[i64],
    ) -> Segment<'a, 'b> {
        let machines = free.len();
        let free = free.repeat(slots.len() + 1);
        let costs = vec![0.0; slots.len() + 1];
        let tried_free = free.clone();
        let tried_costs = costs.clone();
        let mut segment = Segment {
            table,
            slots,
            offset,
            movable,
            machines,
            free,
            costs,
            tried_free,
            tried_costs,
        };
        let end = segment.retime(0, usize::MAX);
        segment.keep(0, end);
        segment
    }

    pub fn cost(&self) -> f64 {
        self.costs[self.slots.len()]
    }

    pub fn penalty(&self) -> f64 {
        self.table.penalty
    }

    /// Tries a random move, and keeps it if it costs at most `threshold`. Returns what it costs.
    pub fn try_move(&mut self, rng: &mut Pcg64, may_wait: bool, threshold: f64) -> Option<f64> {
        let change = self.draw(rng, may_wait).filter(|&change| self.keeps_arcs(change))?;
        let (first, last) = match change {
            Move::Swap(a, b) | Move::Shift(a, b) => (a.min(b), a.max(b)),
            Move::Wait(place, _) => (place, place),
        };
        let undo = self.apply(change);
        let end = self.retime(first, last);
        let rise = self.tried_costs[end] - self.costs[end];
        if rise <= threshold {
            self.keep(first, end);
            (first..=last)
                .for_each(|place| self.table.places[self.slots[place].job] = self.offset + place);
        } else {
            self.apply(undo);
            if self.table.waits_for_arcs {
                self.retime(first, last);
            }
        }
        Some(rise)
    }

    fn draw(&self, rng: &mut Pcg64, may_wait: bool) -> Option<Move> {
        let bits: u64 = rng.random();
        let pick = |shift: u32, count: usize| (((bits >> shift) & 0xffff) as usize * count) >> 16;
        let from = pick(0, self.movable);
        let kind = pick(16, 16);
        if may_wait && kind < 3 {
            let curve = &self.table.curves[self.slots[from].job];
            let start = self.slots[from].wait.max(self.free[from * self.machines]);
            let nudge = (curve.length + 1) * (pick(32, 257) as i64 - 128) / 128;
            return Some(Move::Wait(from, [0, curve.best_end - curve.length, start + nudge][kind]));
        }
        let reach = if pick(48, 4) == 0 { self.movable } else { 4 + 2 * self.machines };
        let distance = 1 + pick(32, reach);
        let to = if kind % 2 == 0 { from + distance } else { from.checked_sub(distance)? };
        (to < self.movable).then_some(if kind % 4 < 2 {
            Move::Swap(from, to)
        } else {
            Move::Shift(from, to)
        })
    }

    fn keeps_arcs(&self, change: Move) -> bool {
        let Timetable { dag, places, .. } = &*self.table;
        let may_go = |from: usize, to: usize| {
            let job = self.slots[from].job;
            match from < to {
                true => dag.successors(job).all(|after| places[after] > self.offset + to),
                false => dag.predecessors(job).all(|before| places[before] < self.offset + to),
            }
        };
        match change {
            _ if dag.arc_count() == 0 => true,
            Move::Swap(a, b) => may_go(a, b) && may_go(b, a),
            Move::Shift(from, to) => may_go(from, to),
            Move::Wait(..) => true,
        }
    }

    /// Returns the move that takes it back. The waits stay in their places.
    fn apply(&mut self, change: Move) -> Move {
        match change {
            Move::Swap(a, b) => {
                self.swap(a, b);
                change
            }
            Move::Shift(from, to) => {
                (from..to).for_each(|place| self.swap(place, place + 1));
                (to..from).rev().for_each(|place| self.swap(place, place + 1));
                Move::Shift(to, from)
            }
            Move::Wait(place, wait) => {
                Move::Wait(place, std::mem::replace(&mut self.slots[place].wait, wait))
            }
        }
    }

    fn swap(&mut self, a: usize, b: usize) {
        let job = self.slots[a].job;
        self.slots[a].job = std::mem::replace(&mut self.slots[b].job, job);
    }

    /// Times the slots from `first` on, until past `last` the machines are free as they were before.
    /// Returns the place at which it stopped.
    fn retime(&mut self, first: usize, last: usize) -> usize {
        let width = self.machines;
        let row = |place: usize| place * width..(place + 1) * width;
        let mut cost = self.costs[first];
        for place in first..self.slots.len() {
            let (before, after) = self.tried_free.split_at_mut(row(place + 1).start);
            let source = if place == first { &self.free[row(place)] } else { &before[row(place)] };
            let free = &mut after[..width];
            free.iter_mut().zip(source).for_each(|(new, old)| *new = *old);
            cost += self.table.run(self.slots[place], free);
            self.tried_costs[place + 1] = cost;
            if place >= last
                && !self.table.waits_for_arcs
                && free.iter().eq(&self.free[row(place + 1)])
            {
                return place + 1;
            }
        }
        self.slots.len()
    }

    fn keep(&mut self, first: usize, end: usize) {
        let rise = self.tried_costs[end] - self.costs[end];
        let rows = (first + 1) * self.machines..(end + 1) * self.machines;
        self.free[rows.clone()].copy_from_slice(&self.tried_free[rows]);
        self.costs[first + 1..=end].copy_from_slice(&self.tried_costs[first + 1..=end]);
        self.costs[end + 1..].iter_mut().for_each(|cost| *cost += rise);
    }
}
