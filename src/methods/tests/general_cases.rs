//! Small instances with every mix of machines, deadlines and costs, and their optima by enumeration.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::model::{CostPoints, Draft, Instance, Job, Objective, Support};

const MILLION: i64 = 1_000_000;

#[derive(Clone, Debug)]
pub struct Case {
    pub jobs: Vec<Job>,
    /// From a lower place to a higher one.
    pub arcs: Vec<(usize, usize)>,
    pub machines: usize,
    pub objective: Objective,
}

/// Points with whole slopes, falling parts and jumps. The last slope does not fall.
fn points(latest: i64) -> impl Strategy<Value = CostPoints> {
    let parts = vec((0..=latest / 2, -3..4i64, -6..7i64), 0..4);
    (-1..=latest / 2, -5..9i64, parts, 0..3i64).prop_map(|(first, cost, parts, last_slope)| {
        let mut points = vec![(first, cost)];
        for (run, slope, jump) in parts {
            let (time, cost) = points[points.len() - 1];
            let is_jump = run == 0 && points.iter().filter(|point| point.0 == time).count() == 1;
            points.push(if is_jump {
                (time, cost + jump)
            } else {
                (time + run.max(1), cost + slope * run.max(1))
            });
        }
        let (time, cost) = points[points.len() - 1];
        points.push((time + 1, cost + last_slope));
        CostPoints(points.into_iter().map(|(time, cost)| (time, cost * MILLION)).collect())
    })
}

fn job(longest: i64, latest: i64, heaviest: i64) -> impl Strategy<Value = Job> {
    let length = prop_oneof![1 => Just(0), 12 => 1..=longest];
    let weights = (0..=heaviest, 0..=heaviest.min(3));
    let dates =
        (0..=latest, -2..=latest + longest, 0..=latest, prop::option::weighted(0.6, 0..=latest));
    (length, weights, dates, points(latest.min(1000))).prop_map(
        |(length, (weight, earliness), dates, points)| {
            let (release, due, delivery, slack) = dates;
            Job {
                release,
                due: Some(due),
                earliness,
                delivery,
                deadline: slack.map(|slack| release + length + slack),
                cost: Some(Arc::new(points)),
                ..Job::new("", length, weight)
            }
        },
    )
}

fn case(
    jobs: impl Strategy<Value = Vec<Job>>,
    objectives: Vec<Objective>,
) -> impl Strategy<Value = Case> {
    let arcs = prop_oneof![2 => Just(Vec::new()), 1 => vec((0..9usize, 0..9usize), 1..7)];
    let machines = prop_oneof![3 => Just(1), 3 => Just(2), 1 => Just(3)];
    let parts = (jobs, arcs, machines, select(objectives), any::<[bool; 2]>());
    parts.prop_map(|(mut jobs, mut arcs, machines, objective, [has_releases, has_deadlines])| {
        for (place, job) in jobs.iter_mut().enumerate() {
            job.id = place.to_string();
            job.release *= i64::from(has_releases);
            job.deadline = job.deadline.filter(|_| has_deadlines);
        }
        arcs.retain(|&(before, after)| before < after && after < jobs.len());
        arcs.sort_unstable();
        arcs.dedup();
        Case { jobs, arcs, machines, objective }
    })
}

/// Any objective, with times so short that every start can be tried.
pub fn short_case() -> impl Strategy<Value = Case> {
    let mut objectives = Support::GENERAL.objectives.to_vec();
    objectives.extend([Objective::Cost; 3]);
    case(vec(job(3, 5, 5), 1..=5), objectives)
}

/// An objective under which no job gains by waiting, with more jobs and longer or huge times.
pub fn regular_case(most_jobs: usize) -> impl Strategy<Value = Case> {
    let mut objectives = Support::GENERAL.objectives.to_vec();
    objectives
        .retain(|objective| ![Objective::Cost, Objective::EarlinessTardiness].contains(objective));
    let huge = 200_000_000_000;
    let jobs = prop_oneof![
        5 => vec(job(9, 18, 9), 4..=most_jobs),
        1 => vec(job(4, 8, 4 * huge), 4..=most_jobs),
        1 => vec(job(huge, huge, 4 * huge), 2..=most_jobs),
    ];
    case(jobs, objectives)
}

impl Case {
    pub fn instance(&self) -> Arc<Instance> {
        let draft = Draft {
            jobs: self.jobs.clone(),
            arcs: self.arcs.clone(),
            machines: Some(self.machines),
            ..Draft::default()
        };
        Arc::new(draft.build().unwrap().with_objective(self.objective))
    }

    /// Only these jobs, and the arcs among them.
    pub fn part(&self, jobs: &[usize]) -> Case {
        let place = |job: usize| jobs.iter().position(|&own| own == job);
        let arcs = self.arcs.iter().filter_map(|&(before, after)| place(before).zip(place(after)));
        let jobs = jobs.iter().map(|&job| self.jobs[job].clone());
        Case { jobs: jobs.collect(), arcs: arcs.collect(), ..self.clone() }
    }

    /// By the definitions, without the model's cost function.
    pub fn cost(&self, job: usize, end: i64) -> i128 {
        let job = &self.jobs[job];
        let late = i128::from(end - job.due.unwrap());
        let weight = i128::from(job.weight);
        match self.objective {
            Objective::Completion => weight * i128::from(end),
            Objective::Flow => weight * i128::from(end - job.release),
            Objective::Tardiness => weight * late.max(0),
            Objective::EarlinessTardiness => {
                weight * late.max(0) - i128::from(job.earliness) * late.min(0)
            }
            Objective::TardyJobs => weight * i128::from(late > 0),
            Objective::Lateness => late,
            Objective::Delivery => (end + job.delivery).into(),
            Objective::Makespan => end.into(),
            Objective::Cost => {
                let points = &job.cost.as_ref().unwrap().0;
                let next =
                    points.iter().position(|point| point.0 >= end).unwrap_or(points.len() - 1);
                let Some(&from) = points[..next].last() else {
                    return (points[0].1 / MILLION).into();
                };
                let slope = (points[next].1 - from.1) / MILLION / (points[next].0 - from.0);
                i128::from(from.1 / MILLION) + i128::from(slope) * i128::from(end - from.0)
            }
        }
    }

    fn total(&self, costs: impl Iterator<Item = i128>) -> i128 {
        if self.objective.is_sum() { costs.sum() } else { costs.max().unwrap() }
    }

    pub fn horizon(&self) -> i64 {
        let last_point = |job: &Job| job.cost.as_ref().unwrap().0.last().unwrap().0;
        let dates =
            self.jobs.iter().map(|job| job.release.max(job.due.unwrap()).max(last_point(job)));
        dates.max().unwrap() + self.jobs.iter().map(|job| job.length).sum::<i64>()
    }

    /// The ends that a job's own dates allow.
    pub fn ends(&self, job: usize) -> std::ops::RangeInclusive<i64> {
        let job = &self.jobs[job];
        job.release + job.length..=job.deadline.unwrap_or(i64::MAX).min(self.horizon())
    }

    /// The optimum over all whole ends; `None` if there is no schedule.
    pub fn by_ends(&self) -> Option<i128> {
        let choices = Vec::from_iter((0..self.jobs.len()).map(|job| {
            let mut choices = Vec::from_iter(self.ends(job).map(|end| (self.cost(job, end), end)));
            choices.sort_unstable();
            choices
        }));
        let mut best = None;
        if choices.iter().all(|own| !own.is_empty()) {
            self.try_ends(&choices, &mut Vec::new(), &mut best);
        }
        best
    }

    fn try_ends(
        &self,
        choices: &[Vec<(i128, i64)>],
        chosen: &mut Vec<(i128, i64)>,
        best: &mut Option<i128>,
    ) {
        let others = choices[chosen.len()..].iter().map(|own| own[0].0);
        let bound = self.total(chosen.iter().map(|choice| choice.0).chain(others));
        if best.is_some_and(|best| best <= bound) || !self.fits(chosen) {
            return;
        }
        let Some(own) = choices.get(chosen.len()) else { return *best = Some(bound) };
        for &choice in own {
            chosen.push(choice);
            self.try_ends(choices, chosen, best);
            chosen.pop();
        }
    }

    /// A job of length zero needs a machine that is not in the middle of another.
    fn fits(&self, chosen: &[(i128, i64)]) -> bool {
        let run = |job: usize| (chosen[job].1 - self.jobs[job].length, chosen[job].1);
        let runs = || (0..chosen.len()).map(run);
        let has_machine = |(start, end): (i64, i64)| match start == end {
            true => {
                runs().filter(|other| other.0 < start && start < other.1).count() < self.machines
            }
            false => {
                runs().filter(|other| other.0 <= start && start < other.1).count() <= self.machines
            }
        };
        let mut arcs = self.arcs.iter().filter(|arc| arc.1 < chosen.len());
        runs().all(has_machine) && arcs.all(|&(before, after)| run(before).1 <= run(after).0)
    }

    /// The optimum over all lists, which is the optimum if no job gains by waiting.
    pub fn by_lists(&self) -> Option<i128> {
        self.try_lists(&mut vec![None; self.jobs.len()], &mut vec![0; self.machines])
    }

    fn try_lists(&self, ends: &mut [Option<i64>], free: &mut [i64]) -> Option<i128> {
        if ends.iter().all(Option::is_some) {
            return Some(
                self.total(ends.iter().enumerate().map(|(job, end)| self.cost(job, end.unwrap()))),
            );
        }
        let machine = (0..free.len()).min_by_key(|&machine| free[machine]).unwrap();
        let clock = free[machine];
        let mut best = None;
        for (place, job) in self.jobs.iter().enumerate() {
            let mut before = self.arcs.iter().filter(|arc| arc.1 == place).map(|arc| ends[arc.0]);
            let start = before.try_fold(clock.max(job.release), |start, end| Some(start.max(end?)));
            let Some(end) = start.filter(|_| ends[place].is_none()).map(|start| start + job.length)
            else {
                continue;
            };
            if job.deadline.is_none_or(|deadline| end <= deadline) {
                ends[place] = Some(end);
                free[machine] = end;
                best = best.into_iter().chain(self.try_lists(ends, free)).min();
                ends[place] = None;
                free[machine] = clock;
            }
        }
        best
    }
}
