//! Always run the released job with the longest tail: with interruptions (Jackson) or without (Schrage).
//!
//! Take jobs a (r 0, p 4, q 1) and b (r 1, p 2, q 6). Schrage's rule starts a, so b is delivered at
//! 12. Jackson's interrupts a at 1 and delivers b at 9, which is the bound 1 + 2 + 6 of the set {b}.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tasks::{Side, Task};
use crate::model::JobId;

/// A stretch of time in which one job runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub job: JobId,
    pub start: i64,
    pub end: i64,
    pub ends_job: bool,
    /// How many other jobs were released and unfinished at its start.
    pub rivals: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Jackson,
    Schrage,
}

/// The rule's schedule, in O(n log n).
pub fn run(rule: Rule, tasks: &[Task], ranks: &[usize]) -> Vec<Piece> {
    let mut coming = Vec::from_iter(tasks.iter().enumerate().map(|(job, task)| (task.head, job)));
    coming.sort_unstable_by(|a, b| b.cmp(a));
    let mut left = Vec::from_iter(tasks.iter().map(|task| task.length));
    let mut waiting = BinaryHeap::new();
    let mut pieces: Vec<Piece> = Vec::with_capacity(tasks.len());
    let mut clock = i64::MIN;
    loop {
        while let Some((_, job)) = coming.pop_if(|next| next.0 <= clock) {
            waiting.push((tasks[job].tail, Reverse(ranks[job]), job));
        }
        let release = coming.last().map(|next| next.0);
        let Some(&(.., job)) = waiting.peek() else {
            let Some(release) = release else { return pieces };
            clock = release;
            continue;
        };
        let pause = release.filter(|_| rule == Rule::Jackson).unwrap_or(i64::MAX);
        let end = pause.min(clock + left[job]);
        left[job] -= end - clock;
        let piece = Piece {
            job,
            start: clock,
            end,
            ends_job: left[job] == 0,
            rivals: waiting.len() as u32 - 1,
        };
        match pieces.last_mut().filter(|last| last.job == job) {
            Some(last) => *last = Piece { start: last.start, rivals: last.rivals, ..piece },
            None => pieces.push(piece),
        }
        if piece.ends_job {
            waiting.pop();
        }
        clock = end;
    }
}

/// Jobs with the bound min r + p(J) + min q.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JobSet {
    pub jobs: Vec<JobId>,
    pub head: i64,
    pub work: i64,
    pub tail: i64,
}

impl JobSet {
    /// There must be a job.
    pub fn of(tasks: &[Task], jobs: Vec<JobId>) -> JobSet {
        let own = || jobs.iter().map(|&job| tasks[job]);
        JobSet {
            head: own().map(|task| task.head).min().unwrap_or(0),
            work: own().map(|task| task.length).sum(),
            tail: own().map(|task| task.tail).min().unwrap_or(0),
            jobs,
        }
    }

    pub fn bound(&self) -> i64 {
        self.head + self.work + self.tail
    }

    /// Fewer jobs than machines cannot use them all.
    pub fn bound_on(&self, machines: usize) -> i64 {
        let used = machines.min(self.jobs.len()) as i64;
        self.head + (self.work + used - 1) / used + self.tail
    }

    /// Another job that runs on one side of the whole set.
    pub fn beside(&self, task: Task, side: Side) -> Task {
        match side {
            Side::Before => Task { tail: task.tail.max(self.work + self.tail), ..task },
            Side::After => Task { head: task.head.max(self.head + self.work), ..task },
        }
    }
}

/// The end of a schedule's critical path.
pub struct CriticalPath {
    /// The schedule's greatest C + q.
    pub value: i64,
    /// The job that attains it, and those just before it whose tails are no shorter.
    pub set: JobSet,
    /// The job with a shorter tail that runs just before them, without idle time.
    pub blocker: Option<JobId>,
}

/// There must be a piece. Under Jackson's rule the set's bound is the value.
pub fn critical_path(tasks: &[Task], pieces: &[Piece]) -> CriticalPath {
    let delivery = |place: usize| pieces[place].end + tasks[pieces[place].job].tail;
    path_to(tasks, pieces, (0..pieces.len()).max_by_key(|&place| delivery(place)).unwrap_or(0))
}

/// The same for the job of any piece.
pub fn path_to(tasks: &[Task], pieces: &[Piece], last: usize) -> CriticalPath {
    let tail = tasks[pieces[last].job].tail;
    let follows = |place: usize| place > 0 && pieces[place - 1].end == pieces[place].start;
    let mut first = last;
    while follows(first) && tasks[pieces[first - 1].job].tail >= tail {
        first -= 1;
    }
    let ended = pieces[first..=last].iter().filter(|piece| piece.ends_job);
    let set = JobSet::of(tasks, ended.map(|piece| piece.job).collect());
    let blocker = (first > 0 && set.head < pieces[first].start).then(|| pieces[first - 1].job);
    CriticalPath { value: pieces[last].end + tail, set, blocker }
}

/// The set with the highest bound.
pub fn critical_set(tasks: &[Task], ranks: &[usize]) -> JobSet {
    critical_path(tasks, &run(Rule::Jackson, tasks, ranks)).set
}

/// The jobs in the order of their ends.
pub fn sequence(pieces: &[Piece]) -> Vec<JobId> {
    pieces.iter().filter(|piece| piece.ends_job).map(|piece| piece.job).collect()
}

/// The set with the highest bound min r + p(J)/M + min q on M machines, which share the work as one
/// machine that is M times as fast would. Returns the bound, rounded up, with it.
pub fn critical_set_on(machines: usize, tasks: &[Task], ranks: &[usize]) -> (i64, JobSet) {
    let speed = machines.min(tasks.len()) as i64;
    // Any set gives a valid bound, so times too large to multiply may be cut short in choosing one.
    let faster = |time: i64| time.saturating_mul(speed).clamp(-(1 << 62), 1 << 61);
    let scaled = |task: &Task| Task { head: faster(task.head), tail: faster(task.tail), ..*task };
    let shared = critical_set(&Vec::from_iter(tasks.iter().map(scaled)), ranks);
    let alone = |&job: &JobId| tasks[job].head + tasks[job].length + tasks[job].tail;
    let longest = Vec::from_iter((0..tasks.len()).max_by_key(alone));
    let [shared, longest] = [shared.jobs, longest].map(|jobs| {
        let set = JobSet::of(tasks, jobs);
        (set.bound_on(machines), set)
    });
    if longest.0 > shared.0 { longest } else { shared }
}
