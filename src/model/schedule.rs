//! Schedules. The only way to make one checks it, so its cost is always an upper bound.

use std::collections::BinaryHeap;

use super::{Feature, Instance, JobCost, JobId};

/// A feasible schedule, on one machine or of a project, with its cost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    sequence: Vec<JobId>,
    ends: Vec<i64>,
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
    #[error("jobs may run side by side only under the objective makespan")]
    NotAProject,
}

impl Schedule {
    /// The cheapest schedule of this sequence, and of those the earliest. Each job runs as early
    /// as it can, unless earliness is charged and waiting pays.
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
        }
        let mut ends = vec![0; jobs.len()];
        let mut clock = 0;
        for &job in &sequence {
            clock = jobs[job].release.max(clock) + jobs[job].length;
            ends[job] = clock;
        }
        if instance.problem().has(Feature::EarlinessWeights) {
            insert_idle_time(instance, &sequence, &mut ends);
        }
        let cost = ends.iter().enumerate().map(|(job, &end)| instance.job_cost(job).at(end)).sum();
        Ok(Schedule { sequence, ends, cost })
    }

    /// The schedule of a project in which each job starts at its time.
    pub fn of_project(instance: &Instance, starts: &[i64]) -> Result<Schedule, Violation> {
        let (jobs, units) = (instance.jobs(), instance.units());
        if !instance.is_project() {
            return Err(Violation::NotAProject);
        } else if starts.len() != jobs.len() {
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
        for (number, resource) in (1..).zip(instance.resources()) {
            let usage = resource.usage(jobs, |job| starts[job]);
            if let Some(&(time, amount)) = usage.iter().find(|step| step.1 > resource.capacity) {
                let time = units.time(time);
                return Err(Violation::Capacity { resource: number, time, amount });
            }
        }
        let sequence = instance.precedence().order_by(|job| (starts[job], ends[job]));
        let cost = units.makespan_cost(ends.iter().copied().max().unwrap_or(0));
        Ok(Schedule { sequence, ends, cost })
    }

    /// The jobs in the order of their starts.
    pub fn sequence(&self) -> &[JobId] {
        &self.sequence
    }

    /// When `job` ends. It starts its length before that.
    pub fn end(&self, job: JobId) -> i64 {
        self.ends[job]
    }

    pub fn cost(&self) -> i128 {
        self.cost
    }
}

/// Turns the earliest ends of a sequence into the cheapest, in O(n log n).
///
/// The idle time before a job never falls along the sequence. The least cost of the first jobs,
/// given at most x idle time, is convex and does not rise in x; the heap holds its bends.
fn insert_idle_time(instance: &Instance, sequence: &[JobId], ends: &mut [i64]) {
    let jobs = instance.jobs();
    let mut bends: BinaryHeap<(i64, i64)> = BinaryHeap::new();
    let mut work = 0;
    for &place in sequence {
        work += jobs[place].length;
        let JobCost { due, early, late } = instance.job_cost(place);
        if early + late > 0 {
            bends.push((due - work, early + late));
            let mut rise = late;
            while let Some((idle, slope)) = bends.pop() {
                if slope > rise {
                    bends.push((idle, slope - rise));
                    break;
                }
                rise -= slope;
            }
        }
        ends[place] = bends.peek().map_or(ends[place], |bend| ends[place].max(work + bend.0));
    }
    let mut next_start = i64::MAX;
    for &place in sequence.iter().rev() {
        ends[place] = ends[place].min(next_start);
        next_start = ends[place] - jobs[place].length;
    }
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
        let cost = |starts: &[i64]| Schedule::of_project(&project, starts).map(|s| s.cost());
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
