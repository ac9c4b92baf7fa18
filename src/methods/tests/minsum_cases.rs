//! Random min-sum instances, and a brute force that shares no code with the methods.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::model::{Draft, Instance, Job, MAX_VALUE, Objective};

#[derive(Clone, Debug)]
pub struct Case {
    pub objective: Objective,
    pub jobs: Vec<Job>,
    pub arcs: Vec<(usize, usize)>,
}

impl Case {
    pub fn instance(&self) -> Arc<Instance> {
        let (jobs, arcs, objective) = (self.jobs.clone(), self.arcs.clone(), Some(self.objective));
        let draft = Draft { name: "case".into(), jobs, arcs, objective, ..Draft::default() };
        Arc::new(draft.build().unwrap())
    }

    pub fn cost(&self, job: usize, end: i64) -> i128 {
        let job = &self.jobs[job];
        let times = |weight: i64, time: i64| i128::from(weight) * i128::from(time.max(0));
        match (self.objective, job.due) {
            (Objective::Completion, _) => times(job.weight, end),
            (Objective::Flow, _) => times(job.weight, end - job.release),
            (_, None) => 0,
            (Objective::Tardiness, Some(due)) => times(job.weight, end - due),
            (_, Some(due)) => times(job.weight, end - due) + times(job.earliness, due - end),
        }
    }

    /// By dynamic programming over the set of finished jobs and the time by which they end.
    pub fn optimum(&self) -> i128 {
        let mut needs = vec![0usize; self.jobs.len()];
        self.arcs.iter().for_each(|&(a, b)| needs[b] |= 1 << a);
        self.least(|set, job| needs[job] & !set == 0)
    }

    /// The least cost of one sequence, with any idle time.
    pub fn cost_of(&self, sequence: &[usize]) -> i128 {
        self.least(|set, job| sequence[set.count_ones() as usize] == job)
    }

    fn least(&self, may_follow: impl Fn(usize, usize) -> bool) -> i128 {
        let (n, times) = (self.jobs.len(), self.times());
        // For each set, the times at which its least cost falls, with that cost.
        let mut fronts: Vec<Vec<(i64, i128)>> = vec![Vec::new(); 1 << n];
        fronts[0].push((0, 0));
        for set in 0..(1 << n) - 1 {
            let mut front = std::mem::take(&mut fronts[set]);
            front.sort_unstable();
            front.dedup_by(|later, kept| later.1 >= kept.1);
            let next = |&job: &usize| !front.is_empty() && set >> job & 1 == 0;
            for job in (0..n).filter(next).filter(|&job| may_follow(set, job)) {
                let Job { length, release, .. } = self.jobs[job];
                let starts = front.iter().map(|&(time, _)| time.max(release));
                for start in starts.chain(times.iter().copied().filter(|&t| t >= release)) {
                    if let Some(before) = front[..front.partition_point(|f| f.0 <= start)].last() {
                        let end = start + length;
                        fronts[set | 1 << job].push((end, before.1 + self.cost(job, end)));
                    }
                }
            }
        }
        fronts[(1 << n) - 1].iter().map(|&(_, cost)| cost).min().unwrap()
    }

    /// The times at which a job may start after waiting: a due or release date, less some work.
    fn times(&self) -> Vec<i64> {
        if self.objective != Objective::EarlinessTardiness {
            return Vec::new();
        }
        let dates = self.jobs.iter().flat_map(|job| [job.release, job.due.unwrap_or(0)]);
        let mut times: Vec<_> = dates.collect();
        for job in &self.jobs {
            times.extend(times.clone().iter().map(|t| t - job.length).filter(|&t| t >= 0));
            times.sort_unstable();
            times.dedup();
        }
        times
    }
}

/// Small values with many ties and zeros, ordinary ones, and ones at the limit.
fn value(kind: u8) -> BoxedStrategy<i64> {
    match kind {
        0 => (0..3i64).boxed(),
        1 => (1..4i64).boxed(),
        2 => (1..12i64).boxed(),
        3 => prop_oneof![1 => Just(0), 4 => 0..9i64].boxed(),
        4 => (MAX_VALUE - 3..=MAX_VALUE).boxed(),
        _ => prop_oneof![0..3i64, 0..=MAX_VALUE, Just(MAX_VALUE)].boxed(),
    }
}

/// Dates as hundredths of the total length: all zero, all equal, or spread, some past the end.
fn dates(jobs: usize) -> impl Strategy<Value = Vec<i64>> {
    prop_oneof![
        1 => Just(vec![0; jobs]),
        1 => (0..110i64).prop_map(move |date| vec![date; jobs]),
        3 => vec(0..70i64, jobs),
        1 => vec(prop_oneof![Just(0), 0..150i64], jobs),
    ]
}

fn arcs(jobs: usize) -> impl Strategy<Value = Vec<(usize, usize)>> {
    let pairs = prop_oneof![Just(Vec::new()), vec((0..jobs, 0..jobs), 0..=jobs)];
    (pairs, Just((0..jobs).collect::<Vec<_>>()).prop_shuffle()).prop_map(|(pairs, names)| {
        let pairs = pairs.into_iter().filter(|(a, b)| a != b);
        pairs.map(|(a, b)| (names[a.min(b)], names[a.max(b)])).collect()
    })
}

fn cases(
    jobs: impl Strategy<Value = usize>,
    times: u8,
    weights: u8,
) -> impl Strategy<Value = Case> {
    use Objective::{Completion, EarlinessTardiness, Flow, Tardiness};
    const OBJECTIVES: [Objective; 6] =
        [Tardiness, Tardiness, EarlinessTardiness, EarlinessTardiness, Completion, Flow];
    (jobs, 0..times, 0..weights, 0..OBJECTIVES.len()).prop_flat_map(|(n, time, weight, kind)| {
        let rows = vec((value(time), value(weight), value(weight), 0..20), n);
        let releases = prop_oneof![Just(vec![0; n]), dates(n)];
        let overdue = prop_oneof![3 => Just(0), 1 => 0..90i64];
        (rows, releases, dates(n), overdue, arcs(n)).prop_map(
            move |(rows, releases, dues, overdue, arcs)| {
                let work: i64 = rows.iter().map(|row| row.0).sum();
                let date = |share: i64| (work.max(4) * share / 100).clamp(-MAX_VALUE, MAX_VALUE);
                let jobs =
                    rows.iter().enumerate().map(|(j, &(length, weight, earliness, luck))| {
                        let (release, due) =
                            (date(releases[j]), (luck < 19).then(|| date(dues[j] - overdue)));
                        Job {
                            release,
                            due,
                            earliness,
                            ..Job::new((j + 1).to_string(), length, weight)
                        }
                    });
                Case { objective: OBJECTIVES[kind], jobs: jobs.collect(), arcs }
            },
        )
    })
}

/// Up to `most` jobs under any objective, with ties, zeros, arcs, release dates, negative due dates and huge values.
pub fn any_case(most: usize) -> impl Strategy<Value = Case> {
    cases(1..=most, 6, 6)
}

/// The same with short jobs and small weights, from `least` jobs on.
pub fn modest_case(least: usize, most: usize) -> impl Strategy<Value = Case> {
    cases(least..=most, 4, 4)
}
