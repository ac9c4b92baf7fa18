//! Mends many places of Schrage's schedule at once. A search would take a node for each job.
//!
//! Wherever a job misses the target, some job holds up its set. That job, and every other that is
//! too long for its place, then waits for the set's release. It is a heuristic, after Potts (1980), and a pass costs O(n log n).

use super::rules::{CriticalPath, Piece, Rule, path_to, run, sequence};
use super::tasks::{Arcs, Task};
use crate::model::JobId;

const PASSES: usize = 30;
const PLACES_PER_PASS: usize = 200;

/// The sequence of the best pass.
pub fn repaired(mut tasks: Vec<Task>, arcs: &Arcs, target: i64) -> Vec<JobId> {
    let mut best = (i64::MAX, Vec::new());
    let tails = Vec::from_iter(tasks.iter().map(|task| task.tail));
    for _ in 0..PASSES {
        let pieces = run(Rule::Schrage, &tasks, &arcs.ranks);
        let value = pieces.iter().map(|piece| piece.end + tails[piece.job]).max().unwrap_or(target);
        if value < best.0 {
            best = (value, sequence(&pieces));
        }
        if value <= target || !mend(&mut tasks, &pieces, target) {
            break;
        }
        arcs.propagate(&mut tasks, |_, _| ());
    }
    best.1
}

/// Says whether it has changed anything.
fn mend(tasks: &mut [Task], pieces: &[Piece], target: i64) -> bool {
    let mut has_changed = false;
    let mut end = pieces.len();
    for _ in 0..PLACES_PER_PASS {
        let misses = |piece: &Piece| piece.end + tasks[piece.job].tail > target;
        let Some(last) = pieces[..end].iter().rposition(misses) else { break };
        let CriticalPath { set, blocker, .. } = path_to(tasks, pieces, last);
        end = last + 1 - set.jobs.len();
        if blocker.is_none() {
            continue;
        }
        let room = target - set.work - set.tail - pieces[end - 1].start;
        for piece in &pieces[end - 1..] {
            let task = &mut tasks[piece.job];
            if task.length > room && task.head < set.head {
                task.head = set.head;
                has_changed = true;
            }
        }
    }
    has_changed
}
