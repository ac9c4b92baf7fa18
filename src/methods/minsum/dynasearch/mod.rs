//! Dynasearch: the best set of moves on disjoint stretches of a schedule, by dynamic programming.
//!
//! A move swaps the first and the last job of a stretch, or carries one of them to the other end.
//! The stretch keeps its place in time, so the savings of disjoint moves add up. An idle period
//! takes part as a job without cost, and the new sequence is timed afresh, which can only save more.
//!
//! A pass costs O(n²) and a little more: costs are convex, so their slopes rule out most swaps.
//! Source: Congram, Potts and van de Velde (2002); Grosso, Della Croce and Tadei (2004).

mod choice;
pub mod windows;

use rand::RngExt;
use rand_pcg::Pcg64;

use super::problem::{Problem, Task};
use crate::model::{Instance, JobId, Schedule, places};
use crate::numeric::{Cancel, Cancelled};

/// The most jobs in a stretch, which keeps a pass linear on very large instances.
pub const REACH: usize = 400;
/// How many random moves make a kick, and over how many places each may carry a job.
const KICK_MOVES: usize = 6;
const KICK_REACH: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Swap,
    /// The first job goes to the end.
    Later,
    /// The last job goes to the front.
    Earlier,
}

impl Kind {
    pub fn apply<T>(self, stretch: &mut [T]) {
        match self {
            Kind::Swap => stretch.swap(0, stretch.len() - 1),
            Kind::Later => stretch.rotate_left(1),
            Kind::Earlier => stretch.rotate_right(1),
        }
    }
}

/// A move on the stretch from `first` to `last`. `None` is an idle period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub kind: Kind,
    pub first: Option<JobId>,
    pub last: Option<JobId>,
}

/// A job or an idle period in its place.
#[derive(Clone, Copy)]
struct Slot {
    job: Option<JobId>,
    task: Task,
    end: i64,
    /// The places that it may take without passing a predecessor or a successor.
    from: usize,
    until: usize,
}

fn slots(problem: &Problem, schedule: &Schedule) -> Vec<Slot> {
    let mut slots = Vec::with_capacity(problem.len());
    let (mut places, mut clock) = (vec![0; problem.len()], 0);
    let slot = |job, task, end| Slot { job, task, end, from: 0, until: usize::MAX };
    for &job in schedule.sequence() {
        let (task, end) = (problem.tasks[job], schedule.end(job));
        if end - task.length > clock {
            let length = end - task.length - clock;
            slots.push(slot(None, Task::idle(length), clock + length));
        }
        (places[job], clock) = (slots.len(), end);
        slots.push(slot(Some(job), task, end));
    }
    for (before, after) in problem.dag.arcs() {
        let (before, after) = (places[before], places[after]);
        slots[before].until = slots[before].until.min(after - 1);
        slots[after].from = slots[after].from.max(before + 1);
    }
    slots
}

/// One pass: a cheaper schedule with the moves that lead to it, or `None` at a local optimum.
pub fn pass(
    instance: &Instance,
    problem: &Problem,
    schedule: &Schedule,
    cancel: Cancel,
) -> Result<Option<(Schedule, Vec<Move>)>, Cancelled> {
    let mut slots = slots(problem, schedule);
    let mut moves = Vec::new();
    for (kind, first, last) in choice::moves(&choice::choose(&slots, REACH, cancel)?) {
        moves.push(Move { kind, first: slots[first].job, last: slots[last].job });
        kind.apply(&mut slots[first..=last]);
    }
    if moves.is_empty() {
        return Ok(None);
    }
    let better = timed(instance, slots.iter().filter_map(|slot| slot.job).collect());
    assert!(better.as_ref().is_some_and(|better| better.cost() < schedule.cost()));
    Ok(better.map(|better| (better, moves)))
}

/// Passes until none saves anything.
pub fn descend(
    instance: &Instance,
    problem: &Problem,
    mut schedule: Schedule,
    cancel: Cancel,
) -> Result<Schedule, Cancelled> {
    loop {
        cancel.check()?;
        let Some((better, _)) = pass(instance, problem, &schedule, cancel)? else {
            return Ok(schedule);
        };
        schedule = better;
    }
}

/// The schedule of a sequence that is feasible by construction.
pub fn timed(instance: &Instance, sequence: Vec<JobId>) -> Option<Schedule> {
    let schedule = Schedule::from_sequence(instance, sequence);
    assert!(schedule.is_ok(), "{schedule:?}");
    schedule.ok()
}

/// A feasible sequence a few random swaps away.
pub fn kick(problem: &Problem, sequence: &[JobId], rng: &mut Pcg64) -> Vec<JobId> {
    let mut places = places(sequence);
    let mut below = |end: usize| rng.random_range(0..end as u64) as usize;
    for _ in 0..KICK_MOVES {
        let first = below(sequence.len());
        let from = first.saturating_sub(KICK_REACH);
        let second = from + below(sequence.len().min(first + KICK_REACH + 1) - from);
        places.swap(sequence[first], sequence[second]);
    }
    problem.order_by(|job| places[job])
}
