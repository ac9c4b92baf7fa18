//! Schedules. The only way to make one checks it, so its cost is always an upper bound.

use rayon::prelude::*;

use super::timing::{assign_machines, insert_idle_time, list_schedule, wait_where_it_pays};
use super::{Environment, Feature, Instance, JobId, Resource};

/// With more jobs, the resources are checked side by side.
const MANY_JOBS: usize = 20_000;

/// A feasible schedule, with its cost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    sequence: Vec<JobId>,
    ends: Vec<i64>,
    /// Empty unless there are several machines.
    machines: Vec<u32>,
    cost: i128,
}

/// Why a sequence, or a list of starts, is not a schedule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Violation {
    #[error("it does not hold every job exactly once")]
    NotAPermutation,
    #[error("job {after} runs before its predecessor {before}")]
    Precedence { before: String, after: String },
    #[error("a sequence does not fix the schedule of a project")]
    NeedsStarts,
    #[error("job {0} starts before its release date, or too late to be timed")]
    Start(String),
    #[error("at time {time}, {amount} of resource {resource} is in use, above its capacity")]
    Capacity { resource: usize, time: String, amount: i64 },
    #[error("no machine is free when job {0} starts")]
    NoMachine(String),
    #[error("job {job} ends at {end}, after its deadline at {deadline}")]
    Deadline { job: String, end: String, deadline: String },
}

impl Schedule {
    /// The cheapest schedule of this sequence, and of those the earliest. Each job runs as early
    /// as it can, unless its cost falls and waiting pays. On several machines the sequence is a list:
    /// each job in turn takes the machine that is free first.
    pub fn from_sequence(instance: &Instance, sequence: Vec<JobId>) -> Result<Schedule, Violation> {
        let jobs = instance.jobs();
        let mut places = vec![None; jobs.len()];
        let distinct = sequence.iter().enumerate().all(|(place, &job)| {
            places.get_mut(job).is_some_and(|slot| slot.replace(place).is_none())
        });
        if !distinct || sequence.len() != jobs.len() {
            return Err(Violation::NotAPermutation);
        }
        if let Some((a, b)) = instance.precedence().arcs().find(|&(a, b)| places[a] > places[b]) {
            return Err(Violation::Precedence {
                before: instance.label(a),
                after: instance.label(b),
            });
        }
        if instance.is_project() {
            return Err(Violation::NeedsStarts);
        } else if instance.machines() > 1 {
            return Schedule::from_list(instance, &sequence);
        }
        let mut ends = vec![0; jobs.len()];
        let mut clock = 0;
        for &job in &sequence {
            clock = jobs[job].release.max(clock) + jobs[job].length;
            ends[job] = clock;
        }
        check_deadlines(instance, &ends)?;
        if Schedule::needs_starts(instance) && !instance.is_regular() {
            wait_where_it_pays(instance, &sequence, &mut ends);
        } else if instance.problem().has(Feature::EarlinessWeights) && !instance.is_regular() {
            insert_idle_time(instance, &sequence, &mut ends);
        }
        Ok(Schedule { sequence, cost: cost(instance, &ends), ends, machines: Vec::new() })
    }

    /// With arcs no job waits, since that could hold up a job on another machine.
    fn from_list(instance: &Instance, list: &[JobId]) -> Result<Schedule, Violation> {
        let (mut ends, lanes) = list_schedule(instance, list);
        check_deadlines(instance, &ends)?;
        if !instance.is_regular() && !instance.problem().has(Feature::Arcs) {
            lanes.iter().for_each(|lane| wait_where_it_pays(instance, lane, &mut ends));
        }
        let starts = ends.iter().zip(instance.jobs()).map(|(end, job)| end - job.length);
        Schedule::from_starts(instance, &Vec::from_iter(starts))
    }

    /// Whether [`Schedule::from_sequence`] may not give a schedule back from its sequence.
    pub fn needs_starts(instance: &Instance) -> bool {
        let problem = instance.problem();
        problem.environment != Environment::OneMachine
            || problem.has(Feature::CostPoints)
            || problem.has(Feature::Deadlines)
    }

    /// The schedule in which each job starts at its time.
    pub fn from_starts(instance: &Instance, starts: &[i64]) -> Result<Schedule, Violation> {
        let (jobs, units) = (instance.jobs(), instance.units());
        if starts.len() != jobs.len() {
            return Err(Violation::NotAPermutation);
        }
        let timely = |job: JobId| (jobs[job].release..=i64::MAX / 2).contains(&starts[job]);
        if let Some(job) = (0..jobs.len()).find(|&job| !timely(job)) {
            return Err(Violation::Start(instance.label(job)));
        }
        let ends: Vec<_> = starts.iter().zip(jobs).map(|(start, job)| start + job.length).collect();
        if let Some((a, b)) = instance.precedence().arcs().find(|&(a, b)| ends[a] > starts[b]) {
            let (before, after) = (instance.label(a), instance.label(b));
            return Err(Violation::Precedence { before, after });
        }
        let overload = |(place, resource): (usize, &Resource)| {
            let usage = resource.usage(jobs, |job| starts[job]);
            let &(time, amount) = usage.iter().find(|step| step.1 > resource.capacity)?;
            Some(Violation::Capacity { resource: place + 1, time: units.time(time), amount })
        };
        let resources = instance.resources();
        let overload = match jobs.len() > MANY_JOBS {
            true => resources.par_iter().enumerate().find_map_first(overload),
            false => resources.iter().enumerate().find_map(overload),
        };
        overload.map_or(Ok(()), Err)?;
        let sequence = by_starts(instance, starts, &ends);
        check_deadlines(instance, &ends)?;
        let mut machines = Vec::new();
        if !instance.is_project() {
            let crowded = |job| Violation::NoMachine(instance.label(job));
            machines = assign_machines(instance, &sequence, &ends).map_err(crowded)?;
        }
        machines.retain(|_| instance.machines() > 1);
        Ok(Schedule { sequence, cost: cost(instance, &ends), ends, machines })
    }

    /// The jobs in the order of their starts.
    pub fn sequence(&self) -> &[JobId] {
        &self.sequence
    }

    /// When `job` ends. It starts its length before that.
    pub fn end(&self, job: JobId) -> i64 {
        self.ends[job]
    }

    /// The machine of `job`, from 0, if there are several.
    pub fn machine(&self, job: JobId) -> Option<usize> {
        self.machines.get(job).map(|&machine| machine as usize)
    }

    pub fn cost(&self) -> i128 {
        self.cost
    }
}

/// Only among jobs of length zero can a plain sort put one before its predecessor.
fn by_starts(instance: &Instance, starts: &[i64], ends: &[i64]) -> Vec<JobId> {
    let mut arcs = instance.precedence().arcs();
    if arcs.any(|(before, after)| starts[before] == ends[after] && before > after) {
        return instance.precedence().order_by(|job| (starts[job], ends[job]));
    }
    let mut jobs: Vec<_> = (0..starts.len()).map(|job| (starts[job], ends[job], job)).collect();
    jobs.sort_unstable();
    jobs.into_iter().map(|entry| entry.2).collect()
}

fn cost(instance: &Instance, ends: &[i64]) -> i128 {
    instance.total(ends.iter().enumerate().map(|(job, &end)| instance.job_cost(job).at(end)))
}

fn check_deadlines(instance: &Instance, ends: &[i64]) -> Result<(), Violation> {
    if !instance.problem().has(Feature::Deadlines) {
        return Ok(());
    }
    let time = |time| instance.units().time(time);
    let missed = |job: JobId| {
        let deadline = instance.jobs()[job].deadline.filter(|&deadline| ends[job] > deadline)?;
        let (end, deadline) = (time(ends[job]), time(deadline));
        Some(Violation::Deadline { job: instance.label(job), end, deadline })
    };
    (0..ends.len()).find_map(missed).map_or(Ok(()), Err)
}

#[cfg(test)]
mod tests {
    use super::super::{Demand, Draft, Job, Resource};
    use super::*;

    #[test]
    fn a_project_is_checked_moment_by_moment() {
        let late = Job { release: 1, ..Job::new("c", 0, 1) };
        let jobs = vec![Job::new("a", 3, 1), Job::new("b", 3, 1), late, Job::new("d", 1, 1)];
        let falling = Demand { first: 3, changes: vec![(1, 1), (3, 9)] };
        let demands = vec![falling.clone(), falling, 9.into(), 0.into()];
        let resources = vec![Resource { capacity: 4, demands }];
        let draft = Draft { jobs, arcs: vec![(0, 3)], resources, ..Draft::default() };
        let project = draft.build().unwrap();
        let cost = |starts: &[i64]| Schedule::from_starts(&project, starts).map(|s| s.cost());
        assert_eq!(cost(&[0, 1, 1, 3]), Ok(4));
        assert!(matches!(cost(&[1, 1, 1, 4]), Err(Violation::Capacity { amount: 6, .. })));
        assert!(matches!(cost(&[0, 1, 1, 2]), Err(Violation::Precedence { .. })));
        assert_eq!(cost(&[0, 1, 0, 3]), Err(Violation::Start("c".into())));
        assert_eq!(cost(&[0, 1, 1, i64::MAX]), Err(Violation::Start("d".into())));
        assert_eq!(cost(&[0, 1, 1]), Err(Violation::NotAPermutation));
    }

    #[test]
    fn only_feasible_permutations_become_schedules() {
        let jobs = vec![Job::new("a", 2, 1), Job::new("b", 0, 5), Job::new("c", 3, 2)];
        let instance = Draft { jobs, arcs: vec![(0, 1)], ..Draft::default() }.build().unwrap();
        let cost =
            |order: &[JobId]| Schedule::from_sequence(&instance, order.to_vec()).map(|s| s.cost());
        assert_eq!(cost(&[0, 1, 2]), Ok(2 + 10 + 10));
        assert!(matches!(cost(&[1, 0, 2]), Err(Violation::Precedence { .. })));
        for bad in [&[0, 1][..], &[0, 1, 1], &[0, 1, 3], &[0, 1, 2, 2]] {
            assert_eq!(cost(bad), Err(Violation::NotAPermutation));
        }
    }
}
