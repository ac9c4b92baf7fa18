//! Which of the open jobs need not come next. Some optimal order of the open jobs obeys the rules.
//!
//! Backwards, from the time t at which the open jobs end (after Emmons, 1969):
//! - A job that is on time at t goes last.
//! - Job j is not last if a job k could be that is no shorter, no heavier and no dearer at t, and
//!   that follows all of j's predecessors. Swapping the two would cost nothing more.
//!
//! Forwards, if no job gains by waiting: no job starts after another could have ended.

use fixedbitset::FixedBitSet;
use multiversion::multiversion;

use super::prefix::Prefix;
use crate::methods::minsum::problem::Problem;
use crate::model::JobId;

pub struct Rules {
    is_backward: bool,
    is_regular: bool,
    /// For each word of a set and each job, the jobs in that word that must be added before it. It is
    /// empty if there are no arcs.
    needs: Vec<Vec<u64>>,
    /// Backwards, for each job j the jobs k of the second rule, whatever their costs at t.
    rivals: Vec<FixedBitSet>,
}

fn rivals(problem: &Problem) -> Vec<FixedBitSet> {
    let Problem { tasks, dag, .. } = problem;
    let mut ancestors = vec![FixedBitSet::with_capacity(tasks.len()); tasks.len()];
    for job in dag.topological_order() {
        let mut own = std::mem::take(&mut ancestors[job]);
        for before in dag.predecessors(job) {
            own.insert(before);
            own.union_with(&ancestors[before]);
        }
        ancestors[job] = own;
    }
    // No job is its own rival, not even through others.
    let rank = |job: JobId| (tasks[job].length, -tasks[job].late, tasks[job].due, job);
    let is_rival = |job: JobId, rival: JobId| {
        tasks[rival].late <= tasks[job].late
            && rank(rival) > rank(job)
            && ancestors[job].is_subset(&ancestors[rival])
    };
    (0..tasks.len())
        .map(|job| (0..tasks.len()).filter(|&rival| is_rival(job, rival)).collect())
        .collect()
}

/// A bit for each of up to 64 sets that has a member outside `done`.
#[multiversion(targets("x86_64+avx2"))]
fn lacking(needs: &[u64], done: u64) -> u64 {
    needs
        .iter()
        .enumerate()
        .fold(0, |bits, (place, needs)| bits | u64::from(needs & !done != 0) << place)
}

impl Rules {
    pub fn new(problem: &Problem) -> Rules {
        let is_backward = super::is_backward(problem);
        let words = if problem.dag.arc_count() > 0 { problem.len().div_ceil(64) } else { 0 };
        let mut needs = vec![vec![0; problem.len()]; words];
        for (before, after) in problem.dag.arcs() {
            let (first, second) = if is_backward { (after, before) } else { (before, after) };
            needs[first / 64][second] |= 1 << (first % 64);
        }
        Rules {
            is_backward,
            is_regular: problem.is_regular(),
            needs,
            rivals: if is_backward { rivals(problem) } else { Vec::new() },
        }
    }

    /// Fills `next` with the jobs outside `done` that the arcs and the quick rules allow.
    pub fn candidates(
        &self,
        problem: &Problem,
        prefix: &Prefix,
        done: &[u64],
        next: &mut Vec<JobId>,
    ) {
        next.clear();
        for (word, &own) in done.iter().enumerate() {
            let jobs = 64 * word..problem.len().min(64 * word + 64);
            let mut free = !own & u64::MAX >> (64 - jobs.len());
            for (needs, &done) in self.needs.iter().zip(done) {
                free &= !lacking(&needs[jobs.clone()], done);
            }
            while free != 0 {
                next.push(jobs.start + free.trailing_zeros() as usize);
                free &= free - 1;
            }
        }
        let tasks = &problem.tasks;
        if self.is_backward {
            let end = problem.work - prefix.earliest;
            if let Some(&job) =
                next.iter().find(|&&job| tasks[job].due >= end || tasks[job].late == 0)
            {
                next.retain(|&other| other == job);
            }
        } else if self.is_regular {
            let start = |job: JobId| prefix.earliest.max(tasks[job].release);
            if let Some((end, first)) =
                next.iter().map(|&job| (start(job) + tasks[job].length, job)).min()
            {
                next.retain(|&job| job == first || start(job) < end);
            }
        }
    }

    /// Whether another of the `candidates` is as good a choice as `job`.
    pub fn is_dominated(
        &self,
        problem: &Problem,
        prefix: &Prefix,
        job: JobId,
        candidates: &[JobId],
    ) -> bool {
        let Some(rivals) = self.rivals.get(job) else { return false };
        let cost = |job: JobId| problem.tasks[job].cost(problem.work - prefix.earliest);
        let own = cost(job);
        candidates.iter().any(|&rival| rivals.contains(rival) && cost(rival) <= own)
    }

    /// The partial schedule with one more job.
    #[inline]
    pub fn extended(&self, problem: &Problem, prefix: &Prefix, job: JobId) -> Prefix {
        let task = &problem.tasks[job];
        if self.is_backward {
            prefix.plus(prefix.earliest + task.length, task.cost(problem.work - prefix.earliest))
        } else if self.is_regular {
            let end = prefix.earliest.max(task.release) + task.length;
            prefix.plus(end, task.cost(end))
        } else {
            prefix.then(task)
        }
    }
}
