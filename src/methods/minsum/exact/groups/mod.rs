//! Splits the jobs into busy periods, and solves each of these groups as if it were alone.
//!
//! Leaving out the other jobs makes no job dearer, so the groups' bounds add up to a bound, however
//! the jobs are split. If their optimal schedules do not meet, they make an optimal schedule. Groups
//! whose schedules do meet are joined and solved again.

mod group;

use std::sync::Arc;

pub use self::group::Group;
use self::group::Surroundings;
use super::proof::Settings;
use crate::methods::minsum::context::Context;
use crate::methods::minsum::dynasearch::timed;
use crate::methods::minsum::problem::Problem;
use crate::model::{Schedule, places};
use crate::numeric::{Cancel, Cancelled, Cores};

/// A step has work for this many cores, on any number of threads. No more runs outlast a step.
const LANES: u64 = 2;
/// The nanoseconds of a lane in a step: at least so many, and so many for each job of the instance.
const LEAST_SLICE: u64 = 20_000_000;
const SLICE_PER_JOB: u64 = 1500;

/// What the last step did.
#[derive(Clone, Default)]
pub struct Progress {
    pub tried: Vec<Arc<Group>>,
    /// The groups that were joined to the one before.
    pub joined: usize,
    pub is_better: bool,
}

#[derive(Clone)]
pub struct Groups {
    /// In order of time. No arc leads to an earlier one.
    pub all: Vec<Arc<Group>>,
    /// By job, a time before which it cannot start.
    heads: Arc<[i64]>,
    pub last: Progress,
}

/// By job, the later of its release date and the earliest ends of its predecessors.
fn heads(problem: &Problem) -> Vec<i64> {
    let mut times: Vec<_> = problem.tasks.iter().map(|task| task.release).collect();
    if problem.dag.arc_count() > 0 {
        for job in problem.dag.topological_order() {
            let end = |before: usize| times[before] + problem.tasks[before].length;
            times[job] = problem.dag.predecessors(job).map(end).fold(times[job], i64::max);
        }
    }
    times
}

impl Groups {
    /// A group ends where the machine stands idle if the jobs run in the order of their best starts.
    pub fn new(context: &Context) -> Groups {
        let (problem, tasks) = (&*context.problem, &context.problem.tasks);
        let order = problem.order_by(|job| match tasks[job] {
            task if task.early > 0 => task.release.max(task.due - task.length),
            task => task.release,
        });
        let schedule = timed(&context.instance, order).map_or(context.shared_best(), Arc::new);
        let periods = schedule
            .sequence()
            .chunk_by(|&job, &next| schedule.end(job) + tasks[next].length == schedule.end(next));
        let heads = heads(problem);
        let all =
            periods.map(|jobs| Arc::new(Group::new(problem, &heads, jobs.to_vec()))).collect();
        Groups { all, heads: heads.into(), last: Progress::default() }
    }

    pub fn lower(&self) -> i128 {
        self.all.iter().map(|group| group.lower).sum()
    }

    /// Whether there is a group to work on, and none has most of the jobs. Such a group is no easier
    /// than the whole instance.
    pub fn are_useful(&self) -> bool {
        self.all.iter().any(|group| group.is_open())
            && self.all.iter().all(|group| 2 * group.jobs.len() <= self.heads.len())
    }

    pub fn bytes(&self) -> usize {
        self.all.iter().map(|group| group.bytes()).sum::<usize>() + 8 * self.heads.len()
    }

    /// The places of the groups whose runs go on, and then of those that have had least, up to a step's work.
    fn due(&self, slice: u64) -> (Vec<usize>, bool) {
        let mut open: Vec<_> = (0..self.all.len()).filter(|&at| self.all[at].is_open()).collect();
        let are_last = open.len() as u64 <= LANES;
        open.sort_by_key(|&at| {
            (!self.all[at].is_running(), self.all[at].allowance / self.all[at].jobs.len() as u64)
        });
        let mut work = 0;
        open.retain(|&at| {
            let fits = work < LANES * slice;
            work += self.all[at].allowance.min(slice);
            fits
        });
        (open, are_last)
    }

    /// Works on some groups, and offers the schedule of all. Returns about how many nanoseconds it
    /// took, by counting. A cancelled step changes nothing.
    pub fn step(
        &mut self,
        context: &mut Context,
        settings: Settings,
        cancel: Cancel,
    ) -> Result<u64, Cancelled> {
        let jobs = context.problem.len() as u64;
        let slice = LEAST_SLICE.max(SLICE_PER_JOB * jobs);
        let (due, are_last) = self.due(slice);
        let surroundings = Surroundings {
            problem: &context.problem,
            heads: &self.heads,
            places: places(context.best().sequence()),
            settings: Settings { memory: settings.memory / LANES, ..settings },
            slice,
            may_go_on: are_last,
        };
        let tried = Cores::all_if(due.len() > 1)
            .try_map(due.iter(), |&at| self.all[at].tried(&surroundings, cancel))?;
        let work = tried.iter().map(|(_, work)| work).sum::<u64>() + 200 * jobs;
        let tried: Vec<_> = tried.into_iter().map(|(group, _)| Arc::new(group)).collect();
        due.iter().zip(&tried).for_each(|(&at, group)| self.all[at] = group.clone());
        let sequence = self.all.iter().flat_map(|group| group.sequence(&surroundings.places));
        let (before, upper) = (self.all.len(), context.upper());
        if let Some(schedule) = timed(&context.instance, sequence.collect()) {
            self.join_rivals(&context.problem, &schedule);
            context.offer_schedule(&Arc::new(schedule));
        }
        self.last =
            Progress { tried, joined: before - self.all.len(), is_better: context.upper() < upper };
        Ok(work)
    }

    /// Joins solved neighbours that touch in the schedule of all, if one of them costs more there than alone.
    fn join_rivals(&mut self, problem: &Problem, schedule: &Schedule) {
        let is_hindered = |group: &Group| {
            let cost = |&job: &usize| problem.tasks[job].cost(schedule.end(job));
            group.jobs.iter().map(cost).sum::<i128>() > group.lower
        };
        let is_regular = problem.is_regular();
        let are_rivals = |first: &Arc<Group>, second: &Arc<Group>| {
            first.is_solved()
                && second.is_solved()
                && second.span(problem, schedule).start <= first.span(problem, schedule).end
                && (is_hindered(second) || !is_regular && is_hindered(first))
        };
        self.all = self.all.chunk_by(are_rivals).map(Group::joined).collect();
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use proptest::collection::vec;

    use super::*;
    use crate::methods::tests::check;
    use crate::methods::tests::minsum_cases::any_case;
    use crate::model::MAX_VALUE;

    #[test]
    fn the_groups_bound_the_optimum_and_end_at_it() {
        let (split, joined) = (Cell::new(0), Cell::new(0));
        check(1500, (any_case(8), vec((0..5i64, 0..3i64), 8)), |(mut case, pauses)| {
            // The jobs come one after the other, about as fast as they are done.
            let mut clock = 0;
            for (job, (halves, slack)) in case.jobs.iter_mut().zip(pauses) {
                job.release = clock.min(MAX_VALUE);
                job.due = Some((clock + slack * job.length).min(MAX_VALUE));
                clock += halves * job.length / 2 + halves / 3;
            }
            let (optimum, mut context) = (case.optimum(), Context::new(&case.instance()).unwrap());
            let settings = Settings {
                patience: 30,
                repairs: true,
                has_network: true,
                memory: 1 << 30,
                seed: 0,
            };
            let mut groups = Groups::new(&context);
            split.set(split.get() + usize::from(groups.all.len() > 1));
            loop {
                groups.step(&mut context, settings, Cancel::NEVER).unwrap();
                joined.set(joined.get() + groups.last.joined);
                assert!(groups.lower() <= optimum, "{} above {optimum}", groups.lower());
                if !groups.all.iter().any(|group| group.is_open()) {
                    break;
                }
            }
            assert_eq!((groups.lower(), context.upper()), (optimum, optimum));
        });
        assert!(split.get() > 500 && joined.get() > 10, "{split:?} split, {joined:?} joined");
    }
}
