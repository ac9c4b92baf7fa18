//! Whether some jobs can all meet their deadlines, and a few of them that cannot.
//!
//! Only the urgent jobs count: those with a deadline, and those that precede one. Their arcs or their
//! work may rule out a schedule at once. Otherwise `prover` or `branch` decides, if they are few enough.

use std::sync::Arc;

use crate::methods::conflict::shrink;
use crate::methods::project::branch::Tree;
use crate::methods::project::context::Context;
use crate::methods::project::problem::Problem;
use crate::methods::project::prover::{Prover, Verdict};
use crate::model::{Conflict, JobId};
use crate::numeric::{Cancel, Cancelled};

/// In nanoseconds: what the search for a smaller conflict may take at least, for one set and for all.
const ONE_SET: u64 = 20_000_000;
const ALL_SETS: u64 = 1_000_000_000;
/// So many nanoseconds of search need no cancelling.
const ROUND: u64 = 5_000_000;

#[derive(Clone)]
pub enum Test {
    /// A job is late even if resources are plenty.
    Path,
    /// This resource has more work than there is time.
    Work(usize),
    Prover(Box<Prover>),
    Tree(Tree),
    TooLarge,
}

#[derive(Clone)]
pub struct Feasibility {
    /// The urgent ones among the jobs that were given, and their project.
    pub jobs: Vec<JobId>,
    problem: Arc<Problem>,
    horizon: i64,
    pub test: Test,
    pub is_refuted: bool,
}

impl Feasibility {
    /// `jobs` is in rising order.
    pub fn new(context: &Context, jobs: &[JobId]) -> Feasibility {
        let given = context.problem.restricted(jobs);
        let urgent = given.urgent_jobs();
        let problem = Arc::new(given.restricted(&urgent));
        let horizon = problem.urgent_horizon();
        let test = if !problem.meets_deadlines(&problem.heads) {
            Test::Path
        } else if let Some(resource) = overworked(&problem, horizon) {
            Test::Work(resource)
        } else if Prover::applies(&problem, horizon, 1, context.memory_limit) {
            Test::Prover(Box::new(Prover::new(&problem, horizon, &problem.heads)))
        } else if Tree::applies(&problem, context.memory_limit) {
            Test::Tree(Tree::new(&problem, 0))
        } else {
            Test::TooLarge
        };
        let jobs = urgent.into_iter().map(|place| jobs[place]).collect();
        Feasibility { jobs, problem, horizon, test, is_refuted: false }
    }

    /// Searches for about so many nanoseconds, and returns how many it took.
    fn search(&mut self, work: u64) -> (Verdict, u64) {
        let (verdict, spent) = match &mut self.test {
            Test::Path | Test::Work(_) => (Verdict::Refuted, 0),
            Test::TooLarge => (Verdict::Open, work),
            Test::Prover(prover) => prover.search(work),
            Test::Tree(tree) => {
                let mut spent = 0;
                loop {
                    spent += Tree::visit_cost(&self.problem);
                    match tree.visit(&self.problem, self.horizon + 1) {
                        Some(starts) => break (Verdict::Found(starts), spent),
                        None if tree.bound().is_none() => break (Verdict::Refuted, spent),
                        None if spent >= work => break (Verdict::Open, spent),
                        None => {}
                    }
                }
            }
        };
        self.is_refuted = matches!(verdict, Verdict::Refuted);
        (verdict, spent)
    }

    /// A round on all urgent jobs, while the context has no schedule. Returns its nanoseconds.
    pub fn round(&mut self, context: &mut Context, work: u64) -> u64 {
        let (verdict, spent) = self.search(work);
        match verdict {
            Verdict::Open => {}
            Verdict::Refuted => context.lower = context.upper,
            Verdict::Found(urgent) => {
                let end = self.problem.makespan(&urgent);
                let mut starts: Vec<_> = context.starts.iter().map(|start| end + start).collect();
                self.jobs.iter().zip(urgent).for_each(|(&job, start)| starts[job] = start);
                context.offer_early(&starts);
            }
        }
        spent
    }

    pub fn can_go_on(&self) -> bool {
        !matches!(self.test, Test::TooLarge)
    }

    pub fn footprint(&self) -> usize {
        let search = match &self.test {
            Test::Prover(prover) => prover.footprint(),
            Test::Tree(tree) => tree.footprint(),
            Test::Path | Test::Work(_) | Test::TooLarge => 0,
        };
        search + 8 * self.jobs.len()
    }
}

/// A resource whose work does not fit after some earliest start, or before some latest end.
fn overworked(problem: &Problem, horizon: i64) -> Option<usize> {
    let forward = problem.ending_by(horizon);
    let backward = forward.mirrored();
    let bounds = [forward, backward].map(|side| side.work_bound(&side.heads, &side.tails));
    bounds.into_iter().flatten().find(|bound| bound.0 > horizon).map(|bound| bound.1)
}

/// A few jobs that cannot all fit, in a project that took `proof` nanoseconds to refute.
pub fn small_conflict(
    context: &Context,
    proof: u64,
    cancel: Cancel,
) -> Result<Conflict, Cancelled> {
    let mut left = ALL_SETS.max(10 * proof);
    let cannot_fit = |jobs: &[JobId]| {
        let mut feasibility = Feasibility::new(context, jobs);
        let until = left.saturating_sub(ONE_SET.max(proof));
        loop {
            let (verdict, spent) = feasibility.search(ROUND.min(left));
            left -= if feasibility.can_go_on() { spent.min(left) } else { 0 };
            let may_go_on = feasibility.can_go_on() && left > until && cancel.check().is_ok();
            if !matches!(verdict, Verdict::Open) || !may_go_on {
                return feasibility.is_refuted;
            }
        }
    };
    let conflict = shrink(context.problem.urgent_jobs(), cannot_fit, cancel)?;
    // A set that was given up for the cancel may have been a smaller conflict.
    cancel.check().map(|()| conflict)
}
