//! The heaviest set of jobs that can be on time, on one machine without release dates.
//!
//! Those jobs may run by due date. So take the jobs in that order, and keep each pair of work and
//! saved weight that no other beats in both. There are no more pairs than distinct weights or times.
//! Source: Lawler and Moore (1969).

use crate::methods::general::moore_hodgson::due_and_penalty;
use crate::model::{Instance, JobId};
use crate::numeric::{Cancel, Cancelled};

#[derive(Clone, Copy)]
struct State {
    work: i64,
    saved: i128,
    /// Twice its parent's place among the states before, plus 1 if it has the newest job.
    link: u32,
}

/// An optimal sequence, unless more than `most_states` pairs have to be kept.
pub fn solve(
    instance: &Instance,
    most_states: usize,
    cancel: Cancel,
) -> Result<Option<Vec<JobId>>, Cancelled> {
    let mut order = Vec::from_iter(0..instance.jobs().len());
    order.sort_by_key(|&job| due_and_penalty(instance, job).0);
    let mut states = vec![State { work: 0, saved: 0, link: 0 }];
    let mut links: Vec<Vec<u32>> = Vec::new();
    let mut total = 0;
    for &job in &order {
        cancel.check()?;
        states = extended(&states, instance, job);
        total += states.len();
        if total + 16 * states.len() > most_states {
            return Ok(None);
        }
        links.push(states.iter().map(|state| state.link).collect());
    }
    let mut place = states.len() - 1;
    let mut is_tardy = vec![false; order.len()];
    for (&job, links) in order.iter().zip(&links).rev() {
        is_tardy[job] = links[place] % 2 == 0;
        place = links[place] as usize / 2;
    }
    order.sort_by_key(|&job| is_tardy[job]);
    Ok(Some(order))
}

/// The states rise in work and in saved weight, before and after.
fn extended(states: &[State], instance: &Instance, job: JobId) -> Vec<State> {
    let (due, penalty) = due_and_penalty(instance, job);
    let length = instance.jobs()[job].length;
    let without = states.iter().zip(0..).map(|(state, place)| State { link: 2 * place, ..*state });
    let add = |old: State| State {
        work: old.work + length,
        saved: old.saved + penalty,
        link: old.link + 1,
    };
    let mut with = without.clone().map(add).take_while(|state| state.work <= due).peekable();
    let mut merged: Vec<State> = Vec::with_capacity(2 * states.len());
    let mut keep = |state: State| {
        if merged.last().is_none_or(|last| state.saved > last.saved) {
            merged.pop_if(|last| last.work == state.work);
            merged.push(state);
        }
    };
    for state in without {
        std::iter::from_fn(|| with.next_if(|other| other.work <= state.work)).for_each(&mut keep);
        keep(state);
    }
    with.for_each(keep);
    merged
}
