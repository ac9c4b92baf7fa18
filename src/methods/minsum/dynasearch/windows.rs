//! Dynasearch on windows of a schedule, each by itself, so that a round is linear in the jobs.
//!
//! A window keeps its place in time, so its moves change no cost outside it. The windows of a round
//! do not overlap and are shared among the cores. The next round cuts the schedule elsewhere.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::{Kind, Slot, choice, slots};
use crate::methods::minsum::problem::{Problem, Task};
use crate::model::{JobId, Schedule};
use crate::numeric::{Cancel, Cancelled, Cores};

/// The random moves of a kick, and how many may be drawn to find so many feasible ones.
const KICK_MOVES: usize = 4;
const KICK_DRAWS: usize = 40;
/// A descent ends after this many passes at the latest, or passes times slots.
const MOST_PASSES: usize = 60;
const MOST_PASSED_SLOTS: usize = 24_000;

/// How a round cuts the schedule, and what it does in each window.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub size: usize,
    /// The size of the first window.
    pub first: usize,
    pub kicks: usize,
    pub seed: u64,
}

pub struct Improved {
    pub sequence: Vec<JobId>,
    pub windows: usize,
    /// About how many nanoseconds it took, by counting.
    pub work: u64,
}

/// Consecutive slots, with times from the start of the first.
#[derive(Clone)]
struct Window<'a> {
    slots: Vec<Slot>,
    /// For each slot, the place at which it began. `arcs` join such places.
    origins: Vec<usize>,
    arcs: &'a [(usize, usize)],
}

impl<'a> Window<'a> {
    fn new(slots: &[Slot], arcs: &'a [(usize, usize)]) -> Window<'a> {
        let start = slots[0].end - slots[0].task.length;
        let length = slots[slots.len() - 1].end - start;
        // A due date outside the window only adds a constant, and small numbers are quicker.
        let shifted = |slot: &Slot| {
            let due = (slot.task.due - start).clamp(0, length);
            let task = Task { release: (slot.task.release - start).max(0), due, ..slot.task };
            Slot { task, ..*slot }
        };
        let mut window = Window {
            slots: slots.iter().map(shifted).collect(),
            origins: (0..slots.len()).collect(),
            arcs,
        };
        window.settle();
        window
    }

    /// Finds the slots' ends and places anew, and says whether the order is feasible.
    fn settle(&mut self) -> bool {
        let (mut clock, mut is_feasible) = (0, true);
        for slot in &mut self.slots {
            is_feasible &= clock >= slot.task.release;
            clock += slot.task.length;
            *slot = Slot { end: clock, from: 0, until: usize::MAX, ..*slot };
        }
        let places =
            if self.arcs.is_empty() { Vec::new() } else { crate::model::places(&self.origins) };
        for &(before, after) in self.arcs {
            let (before, after) = (places[before], places[after]);
            if after < before {
                return false;
            }
            self.slots[before].until = self.slots[before].until.min(after - 1);
            self.slots[after].from = self.slots[after].from.max(before + 1);
        }
        is_feasible
    }

    fn cost(&self) -> i128 {
        self.slots.iter().map(|slot| slot.task.cost(slot.end)).sum()
    }

    fn apply(&mut self, kind: Kind, first: usize, last: usize) {
        kind.apply(&mut self.slots[first..=last]);
        kind.apply(&mut self.origins[first..=last]);
    }

    /// Takes passes until none saves anything, and returns their number.
    fn descend(&mut self, cancel: Cancel) -> Result<usize, Cancelled> {
        let most = (MOST_PASSED_SLOTS / self.slots.len()).clamp(2, MOST_PASSES);
        for pass in 1..=most {
            cancel.check()?;
            let moves = choice::moves(&choice::choose(&self.slots, usize::MAX, cancel)?);
            if moves.is_empty() {
                return Ok(pass);
            }
            moves.into_iter().for_each(|(kind, first, last)| self.apply(kind, first, last));
            self.settle();
        }
        Ok(most)
    }

    fn kick(&mut self, rng: &mut Pcg64) {
        let mut made = 0;
        for _ in 0..KICK_DRAWS {
            let mut below = |end: usize| rng.random_range(0..end as u64) as usize;
            let first = below(self.slots.len());
            let reach = self.slots.len() >> below(4);
            let last = (first + 1 + below(reach.max(1))).min(self.slots.len() - 1);
            let (kind, back) = [
                (Kind::Swap, Kind::Swap),
                (Kind::Later, Kind::Earlier),
                (Kind::Earlier, Kind::Later),
            ][below(3)];
            self.apply(kind, first, last);
            if self.settle() {
                made += 1;
            } else {
                self.apply(back, first, last);
            }
            if made == KICK_MOVES {
                break;
            }
        }
        self.settle();
    }
}

/// The window's slots in their new order, and the passes that it took.
fn improve(
    mut best: Window,
    kicks: usize,
    mut rng: Pcg64,
    cancel: Cancel,
) -> Result<(Vec<JobId>, usize), Cancelled> {
    let mut passes = best.descend(cancel)?;
    for _ in 0..kicks {
        let mut trial = best.clone();
        trial.kick(&mut rng);
        passes += 1 + trial.descend(cancel)?;
        if trial.cost() <= best.cost() {
            best = trial;
        }
    }
    Ok((best.slots.iter().filter_map(|slot| slot.job).collect(), passes))
}

/// A sequence that costs no more than the schedule.
pub fn round(
    problem: &Problem,
    schedule: &Schedule,
    plan: Plan,
    cancel: Cancel,
) -> Result<Improved, Cancelled> {
    let slots = slots(problem, schedule);
    let (head, tail) = slots.split_at(plan.first.clamp(1, slots.len()));
    let windows: Vec<_> = std::iter::once(head).chain(tail.chunks(plan.size)).collect();
    let mut homes = vec![(0, 0); problem.len()];
    for (window, slots) in windows.iter().enumerate() {
        let jobs = slots.iter().enumerate().filter_map(|(place, slot)| Some((slot.job?, place)));
        jobs.for_each(|(job, place)| homes[job] = (window, place));
    }
    let mut arcs = vec![Vec::new(); windows.len()];
    for (before, after) in problem.dag.arcs().map(|(before, after)| (homes[before], homes[after])) {
        if before.0 == after.0 {
            arcs[before.0].push((before.1, after.1));
        }
    }
    let improved = Cores::all_if(slots.len() >= 200).try_map(0..windows.len(), |index| {
        let rng = Pcg64::seed_from_u64(plan.seed.wrapping_add(index as u64));
        let (jobs, passes) =
            improve(Window::new(windows[index], &arcs[index]), plan.kicks, rng, cancel)?;
        Ok((jobs, passes * windows[index].len() * (windows[index].len() + 60)))
    })?;
    Ok(Improved {
        work: (improved.iter().map(|window| window.1).sum::<usize>() + 200 * slots.len()) as u64,
        sequence: improved.into_iter().flat_map(|window| window.0).collect(),
        windows: windows.len(),
    })
}
