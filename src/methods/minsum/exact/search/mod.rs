//! Depth-first branch-and-bound over sequences, which needs no horizon and is exact at any size of
//! the numbers.
//!
//! A node fixes the first jobs. It is dropped if its bound (`coarse`, `linear`) reaches the best schedule,
//! if its last two jobs are strictly better swapped, or if its set of jobs was reached no worse.
//! None of these drops the last optimal sequence, so the least bound of the nodes that wait is a
//! lower bound. A node costs O(n²) or a little more, and their number is exponential.

pub mod coarse;
pub mod linear;
mod memo;
mod prefix;

use std::sync::Arc;

use self::coarse::RestBound;
use self::linear::Shares;
use self::memo::Memo;
use self::prefix::Prefix;
use crate::methods::minsum::context::Context;
use crate::methods::minsum::problem::Problem;
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled};

/// A node on the way from the root to the current one.
#[derive(Clone)]
pub struct Frame {
    /// `None` at the root.
    pub job: Option<JobId>,
    pub bound: i128,
    prefix: Prefix,
    /// The children that wait, with their bounds; the best is last.
    pub waiting: Vec<(i128, JobId)>,
}

/// What became of the children of the last node.
#[derive(Clone, Copy, Debug, Default)]
pub struct ChildCounts {
    pub kept: usize,
    pub too_dear: usize,
    pub dominated: usize,
}

#[derive(Clone)]
pub struct Search {
    pub shares: Arc<Shares>,
    rest_bound: Option<Arc<RestBound>>,
    /// Empty before the first step.
    pub frames: Vec<Frame>,
    pub nodes: u64,
    pub children: ChildCounts,
    pub memo: Memo,
    /// The memory that the frames may take.
    room: u64,
}

impl Search {
    pub fn new(
        problem: &Problem,
        shares: Shares,
        rest_bound: Option<RestBound>,
        memory: u64,
    ) -> Search {
        let memo = Memo::new(problem.len(), problem.is_regular(), memory / 4);
        let (shares, children) = (Arc::new(shares), ChildCounts::default());
        let rest_bound = rest_bound.map(Arc::new);
        Search {
            shares,
            rest_bound,
            frames: Vec::new(),
            nodes: 0,
            children,
            memo,
            room: memory / 2,
        }
    }

    /// The least bound of a node that waits, or `upper` if that is less.
    pub fn lower(&self, upper: i128) -> i128 {
        let waiting = self.frames.iter().filter_map(|frame| frame.waiting.last());
        if self.frames.is_empty() { 0 } else { waiting.map(|child| child.0).fold(upper, i128::min) }
    }

    pub fn frame_bytes(&self) -> usize {
        self.frames.iter().map(|frame| size_of::<Frame>() + 32 * frame.waiting.capacity()).sum()
    }

    pub fn is_out_of_memory(&self) -> bool {
        self.frame_bytes() as u64 > self.room
    }

    pub fn sequence(&self) -> Vec<JobId> {
        self.frames.iter().filter_map(|frame| frame.job).collect()
    }

    /// Opens the deepest node that waits and can still beat the best schedule.
    pub fn step(&mut self, context: &mut Context, cancel: Cancel) -> Result<(), Cancelled> {
        let (problem, upper) = (&context.problem, context.upper());
        let next = self.frames.iter().enumerate().rev().find_map(|(depth, frame)| {
            let &(bound, job) = frame.waiting.last().filter(|child| child.0 < upper)?;
            Some((depth + 1, Some(job), bound, frame.prefix.then(&problem.tasks[job])))
        });
        let (depth, job, bound, prefix) = next.unwrap_or_default();
        let mut sequence: Vec<_> = self.frames[..depth].iter().filter_map(|f| f.job).collect();
        sequence.extend(job);
        let mut frame = Frame { job, bound, prefix, waiting: Vec::new() };
        let set = sequence.iter().fold(0, |set, &job| set | bit(job));
        let parent = depth.checked_sub(1).map(|above| &self.frames[above].prefix);
        self.children = self.branch(context, &mut frame, parent, (&sequence, set), cancel)?;
        self.frames.truncate(depth);
        self.frames.last_mut().map(|parent| parent.waiting.pop());
        self.memo.insert(set, frame.prefix.clone());
        self.frames.push(frame);
        self.nodes += 1;
        if sequence.len() == problem.len() {
            context.offer(sequence);
        }
        Ok(())
    }

    fn branch(
        &self,
        context: &Context,
        frame: &mut Frame,
        parent: Option<&Prefix>,
        (sequence, set): (&[JobId], u128),
        cancel: Cancel,
    ) -> Result<ChildCounts, Cancelled> {
        let Problem { tasks, dag, .. } = &*context.problem;
        let (mut open, mut children) = (vec![true; tasks.len()], ChildCounts::default());
        sequence.iter().for_each(|&job| open[job] = false);
        for job in (0..tasks.len()).filter(|&j| open[j] && dag.predecessors(j).all(|i| !open[i])) {
            if tasks.len() > Memo::MOST_JOBS {
                cancel.check()?;
            }
            let prefix = frame.prefix.then(&tasks[job]);
            let last = frame.job.filter(|&last| dag.predecessors(job).all(|other| other != last));
            let swapped = parent.zip(last).map(|(p, last)| p.then(&tasks[job]).then(&tasks[last]));
            if swapped.is_some_and(|swapped| swapped.covers(&prefix) && !prefix.covers(&swapped))
                || self.memo.covers(set | bit(job), &prefix)
            {
                children.dominated += 1;
                continue;
            }
            let bound = self.bound(context, &prefix, |other| open[other] && other != job);
            if bound < context.upper() {
                frame.waiting.push((bound.max(frame.bound), job));
            } else {
                children.too_dear += 1;
            }
        }
        frame.waiting.sort_unstable_by(|a, b| b.cmp(a));
        frame.waiting.shrink_to_fit();
        Ok(ChildCounts { kept: frame.waiting.len(), ..children })
    }

    /// The least, over the time at which the prefix ends, of its cost and the bound on the rest.
    fn bound(&self, context: &Context, prefix: &Prefix, open: impl Fn(JobId) -> bool) -> i128 {
        let (shares, problem, upper) = (&self.shares, &*context.problem, context.upper());
        let coarse =
            self.rest_bound.as_ref().map(|rest_bound| rest_bound.bound(prefix, &open, upper));
        // The linear bound knows nothing of earliness, and is slow where the end is in doubt.
        if let Some(bound) = coarse.filter(|&b| b >= upper || prefix.earliest < prefix.latest()) {
            return bound;
        }
        let total = |end: i64| prefix.at(end) * shares.parts + shares.bound(problem, end, &open);
        let (mut low, mut high) = (prefix.earliest, prefix.latest());
        while low < high {
            let middle = low + (high - low) / 2;
            if total(middle) <= total(middle + 1) { high = middle } else { low = middle + 1 }
        }
        shares.whole(total(low)).max(coarse.unwrap_or(0))
    }
}

/// A job's bit in a set. Sets with more jobs than there are bits are never looked up.
fn bit(job: JobId) -> u128 {
    1 << (job % Memo::MOST_JOBS)
}
