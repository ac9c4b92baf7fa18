//! Edge finding: a job that can run neither before nor inside a set of jobs must follow all of it.
//!
//! To reach a target, each job must end by the target less its tail. If a set and one more job cannot
//! all be done by the set's latest such time, that job is the last of them. So its head rises to the
//! earliest time at which the set can be done. With heads and tails exchanged, the same raises tails.
//! It costs O(n log n). Source: Carlier and Pinson (1989), with the tree of Vilím (2004).

use super::tasks::Task;
use crate::model::JobId;

/// Earlier than any head or tail, and safe to add all the work to.
const NEVER: i64 = -(3 << 61);

/// Some jobs that are neighbours by head. Each is in the set, or a candidate, or neither.
#[derive(Clone, Copy)]
struct Group {
    /// The set's work, and the earliest time at which it can be done.
    work: i64,
    done: i64,
    /// The same with the one candidate that makes each greatest.
    most_work: i64,
    latest_done: i64,
}

const EMPTY: Group = Group { work: 0, done: NEVER, most_work: 0, latest_done: NEVER };

fn joined(early: Group, late: Group) -> Group {
    Group {
        work: early.work + late.work,
        done: late.done.max(early.done + late.work),
        most_work: i64::max(early.most_work + late.work, early.work + late.most_work),
        latest_done: late
            .latest_done
            .max(early.done + late.most_work)
            .max(early.latest_done + late.work),
    }
}

/// A binary tree of groups, whose second half holds single jobs by rising head.
struct Tree(Vec<Group>);

impl Tree {
    fn leaves(&self) -> usize {
        self.0.len() / 2
    }

    fn set(&mut self, place: usize, group: Group) {
        let mut node = self.leaves() + place;
        self.0[node] = group;
        while node > 1 {
            node /= 2;
            self.0[node] = joined(self.0[2 * node], self.0[2 * node + 1]);
        }
    }

    /// The place of the candidate that makes the set end latest. One must make it end later.
    fn worst_candidate(&self) -> usize {
        let mut node = 1;
        let mut is_by_work = false;
        while node < self.leaves() {
            let [own, early, late] = [node, 2 * node, 2 * node + 1].map(|node| self.0[node]);
            let is_late = if is_by_work {
                own.most_work == early.work + late.most_work
            } else if own.latest_done == late.latest_done {
                true
            } else {
                is_by_work = own.latest_done == early.done + late.most_work;
                is_by_work
            };
            node = 2 * node + usize::from(is_late);
        }
        node - self.leaves()
    }
}

/// The jobs whose heads must rise to reach the target, each with its new head. `None` if the target
/// cannot be reached even with interruptions.
pub fn later_heads(tasks: &[Task], target: i64) -> Option<Vec<(JobId, i64)>> {
    let mut by_head = Vec::from_iter(0..tasks.len());
    by_head.sort_unstable_by_key(|&job| (tasks[job].head, job));
    let leaves = tasks.len().next_power_of_two();
    let mut tree = Tree(vec![EMPTY; 2 * leaves]);
    let candidate = |task: Task| Group {
        most_work: task.length,
        latest_done: task.head + task.length,
        ..EMPTY
    };
    for (group, &job) in tree.0[leaves..].iter_mut().zip(&by_head) {
        let task = tasks[job];
        *group = Group { work: task.length, done: task.head + task.length, ..candidate(task) };
    }
    (1..leaves)
        .rev()
        .for_each(|node| tree.0[node] = joined(tree.0[2 * node], tree.0[2 * node + 1]));
    let mut by_tail = Vec::from_iter(by_head.iter().map(|&job| tasks[job].tail).zip(0..));
    by_tail.sort_unstable();
    let mut raised = Vec::new();
    for (tail, place) in by_tail {
        let limit = target.saturating_sub(tail);
        if tree.0[1].done > limit {
            return None;
        }
        while tree.0[1].latest_done > limit {
            let last = tree.worst_candidate();
            let job = by_head[last];
            raised.extend((tree.0[1].done > tasks[job].head).then_some((job, tree.0[1].done)));
            tree.set(last, EMPTY);
        }
        tree.set(place, candidate(tasks[by_head[place]]));
    }
    Some(raised)
}

/// The same for the tails.
pub fn longer_tails(tasks: &[Task], target: i64) -> Option<Vec<(JobId, i64)>> {
    let mirrored = |task: &Task| Task { head: task.tail, tail: task.head, ..*task };
    later_heads(&Vec::from_iter(tasks.iter().map(mirrored)), target)
}
