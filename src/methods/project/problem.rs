//! A project as the methods see it: times in their greatest common unit, and demands likewise.
//!
//! Some optimal schedule starts every job at a multiple of that unit, so bounds may be rounded up.

use crate::model::{Dag, Feature, Instance, JobId, gcd};

/// What a job holds of a resource during a stretch of time, counted from the job's start.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    pub resource: usize,
    pub from: i64,
    pub to: i64,
    pub amount: i64,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub lengths: Vec<i64>,
    pub releases: Vec<i64>,
    /// The time that must pass after a job. It stands for a release date in the mirror image, and
    /// for a deadline in [`Problem::ending_by`].
    pub deliveries: Vec<i64>,
    /// Empty if no job has one.
    pub deadlines: Vec<Option<i64>>,
    pub order: Dag,
    pub capacities: Vec<i64>,
    /// For each job, by resource and then by time. None is empty or of amount zero.
    pub loads: Vec<Vec<Load>>,
    /// The earliest start that the arcs and release dates allow.
    pub heads: Vec<i64>,
    /// The least time from a job's start to the end of the project.
    pub tails: Vec<i64>,
    /// The latest start that the arcs and deadlines allow. Empty if no job has a deadline.
    latest: Vec<Option<i64>>,
}

/// Neither is negative. A capacity may be as high as `i64` goes, so nothing is added first.
pub fn ceil_div(a: i64, b: i64) -> i64 {
    a / b + i64::from(a % b > 0)
}

/// The greatest common divisor, or 1 if all are 0.
fn common_unit(mut values: impl Iterator<Item = i64>) -> i64 {
    values
        .try_fold(0, |unit, value| Some(gcd(unit, value)).filter(|&unit| unit != 1))
        .unwrap_or(1)
        .max(1)
}

/// Some order that keeps the arcs. Which one does not matter, so it needs no heap.
fn feasible_order(dag: &Dag) -> Vec<JobId> {
    let mut waiting: Vec<_> = (0..dag.job_count()).map(|job| dag.incoming(job).len()).collect();
    let mut order = Vec::with_capacity(waiting.len());
    let mut ready = Vec::new();
    for source in (0..dag.job_count()).filter(|&job| dag.incoming(job).len() == 0) {
        ready.push(source);
        while let Some(job) = ready.pop() {
            order.push(job);
            for next in dag.successors(job) {
                waiting[next] -= 1;
                ready.extend((waiting[next] == 0).then_some(next));
            }
        }
    }
    order
}

impl Problem {
    /// The problem and its unit of time. A resource that all jobs could use at once has no loads.
    pub fn new(instance: &Instance) -> (Problem, i64) {
        let jobs = instance.jobs();
        let mut capacities = Vec::new();
        let mut scarce = Vec::new();
        for (resource, given) in instance.resources().iter().enumerate() {
            let demands = || given.demands.iter().zip(jobs).map(|(d, job)| (d, job.length));
            let amounts = demands().flat_map(|(d, length)| d.stages(length)).map(|s| s.amount);
            let unit = common_unit(amounts);
            capacities.push((given.capacity / unit).max(1));
            if demands().map(|(d, length)| d.peak(length)).sum::<i64>() > given.capacity {
                scarce.push((resource, &given.demands, unit));
            }
        }
        let mut own = Vec::new();
        let loads_of = |job: JobId| {
            own.clear();
            for &(resource, demands, unit) in &scarce {
                let stages = demands[job].stages(jobs[job].length).filter(|stage| stage.amount > 0);
                own.extend(stages.map(|s| Load {
                    resource,
                    from: s.from,
                    to: s.to,
                    amount: s.amount / unit,
                }));
            }
            own.clone()
        };
        let mut loads: Vec<_> = (0..jobs.len()).map(loads_of).collect();
        let times = jobs.iter().flat_map(|job| [job.length, job.release]);
        let times = times.chain(loads.iter().flatten().flat_map(|load| [load.from, load.to]));
        let unit = common_unit(times);
        for load in loads.iter_mut().flatten().take_while(|_| unit > 1) {
            load.from /= unit;
            load.to /= unit;
        }
        let limited = jobs.iter().take_while(|_| instance.problem().has(Feature::Deadlines));
        let problem = Problem {
            deadlines: limited.map(|job| Some(job.deadline? / unit)).collect(),
            lengths: jobs.iter().map(|job| job.length / unit).collect(),
            releases: jobs.iter().map(|job| job.release / unit).collect(),
            deliveries: vec![0; jobs.len()],
            order: instance.precedence().clone(),
            capacities,
            loads,
            heads: Vec::new(),
            tails: Vec::new(),
            latest: Vec::new(),
        };
        (problem.with_paths(), unit)
    }

    fn with_paths(mut self) -> Problem {
        let sorted = feasible_order(&self.order);
        self.heads = self.releases.clone();
        self.tails = self.deliveries.clone();
        self.latest = self.deadlines.clone();
        for &job in &sorted {
            let ends = self.order.predecessors(job).map(|p| self.heads[p] + self.lengths[p]);
            self.heads[job] = ends.fold(self.heads[job], i64::max);
        }
        for &job in sorted.iter().rev() {
            let tails = self.order.successors(job).map(|next| self.tails[next]);
            self.tails[job] = tails.fold(self.tails[job], i64::max) + self.lengths[job];
        }
        for &job in sorted.iter().rev().take(self.latest.len()) {
            let starts = self.order.successors(job).filter_map(|next| self.latest[next]);
            self.latest[job] =
                starts.chain(self.latest[job]).min().map(|end| end - self.lengths[job]);
        }
        self
    }

    pub fn has_deadlines(&self) -> bool {
        !self.deadlines.is_empty()
    }

    pub fn meets_deadlines(&self, starts: &[i64]) -> bool {
        self.latest.iter().zip(starts).all(|(latest, &start)| latest.is_none_or(|l| start <= l))
    }

    /// A job's latest start, if the project ends by `makespan`.
    pub fn latest_start(&self, job: JobId, makespan: i64) -> i64 {
        let latest = self.latest.get(job).copied().flatten();
        latest.unwrap_or(i64::MAX).min(makespan - self.tails[job])
    }

    /// The jobs that have a deadline or precede one that has. The others can wait until these have
    /// ended, so these alone decide whether there is a schedule.
    pub fn urgent_jobs(&self) -> Vec<JobId> {
        (0..self.latest.len()).filter(|&job| self.latest[job].is_some()).collect()
    }

    /// If the urgent jobs can meet their deadlines, they can do so and end by this time.
    pub fn urgent_horizon(&self) -> i64 {
        let jobs = self.urgent_jobs();
        let last_release = jobs.iter().map(|&job| self.releases[job]).max().unwrap_or(0);
        let in_a_row = last_release + jobs.iter().map(|&job| self.lengths[job]).sum::<i64>();
        in_a_row.min(self.deadlines.iter().flatten().copied().max().unwrap_or(0))
    }

    /// The project with delivery times in place of its deadlines. A schedule of it ends by `target`
    /// exactly if, here, it ends by `target` and meets the deadlines.
    pub fn ending_by(&self, target: i64) -> Problem {
        let delivery = |deadline: &Option<i64>| deadline.map_or(0, |end| (target - end).max(0));
        let deliveries = self.deadlines.iter().map(delivery).collect();
        Problem { deliveries, deadlines: Vec::new(), ..self.clone() }.with_paths()
    }

    /// The project of some jobs, given in rising order, with the arcs among them.
    pub fn restricted(&self, jobs: &[JobId]) -> Problem {
        fn pick<T: Clone>(all: &[T], jobs: &[JobId]) -> Vec<T> {
            jobs.iter().filter_map(|&job| all.get(job).cloned()).collect()
        }
        let arcs = jobs.iter().enumerate().flat_map(|(place, &job)| {
            let successors = self.order.successors(job);
            successors.filter_map(move |next| Some((place, jobs.binary_search(&next).ok()?)))
        });
        let restricted = Problem {
            lengths: pick(&self.lengths, jobs),
            releases: pick(&self.releases, jobs),
            deliveries: pick(&self.deliveries, jobs),
            deadlines: pick(&self.deadlines, jobs),
            order: Dag::acyclic(jobs.len(), arcs),
            capacities: self.capacities.clone(),
            loads: pick(&self.loads, jobs),
            heads: Vec::new(),
            tails: Vec::new(),
            latest: Vec::new(),
        };
        restricted.with_paths()
    }

    pub fn len(&self) -> usize {
        self.lengths.len()
    }

    pub fn load_count(&self) -> usize {
        self.loads.iter().map(Vec::len).sum()
    }

    /// The same project with time running backwards, and without its deadlines.
    pub fn mirrored(&self) -> Problem {
        let mirror = |(loads, &length): (&Vec<Load>, &i64)| {
            let turned = |l: &Load| Load { from: length - l.to, to: length - l.from, ..*l };
            loads
                .chunk_by(|a, b| a.resource == b.resource)
                .flat_map(|c| c.iter().rev().map(turned))
                .collect()
        };
        let mirrored = Problem {
            lengths: self.lengths.clone(),
            releases: self.deliveries.clone(),
            deliveries: self.releases.clone(),
            deadlines: Vec::new(),
            order: self.order.reversed(),
            capacities: self.capacities.clone(),
            loads: self.loads.iter().zip(&self.lengths).map(mirror).collect(),
            heads: Vec::new(),
            tails: Vec::new(),
            latest: Vec::new(),
        };
        mirrored.with_paths()
    }

    /// A relaxation that looks only at every `grain`-th moment, with capacities up to `most`.
    ///
    /// Rounding the starts of a schedule up to those moments gives a schedule of the relaxation, so
    /// a makespan C here is at most ⌈C/grain⌉ there.
    pub fn coarsened(&self, grain: i64, most: i64) -> Problem {
        let unit = |resource: usize| ceil_div(self.capacities[resource], most);
        let shrink = |load: &Load| {
            let (from, to) = (ceil_div(load.from, grain), load.to / grain);
            let amount = load.amount / unit(load.resource);
            (from < to && amount > 0).then_some(Load { from, to, amount, ..*load })
        };
        let deadline = |(deadline, &length): (&Option<i64>, &i64)| {
            deadline.map(|end| ceil_div((end - length).max(0), grain) + length / grain)
        };
        let coarse = Problem {
            deadlines: self.deadlines.iter().zip(&self.lengths).map(deadline).collect(),
            lengths: self.lengths.iter().map(|length| length / grain).collect(),
            releases: self.releases.iter().map(|&release| ceil_div(release, grain)).collect(),
            capacities: self.capacities.iter().enumerate().map(|(k, c)| c / unit(k)).collect(),
            loads: self.loads.iter().map(|own| own.iter().filter_map(shrink).collect()).collect(),
            deliveries: self.deliveries.clone(),
            order: self.order.clone(),
            heads: Vec::new(),
            tails: Vec::new(),
            latest: Vec::new(),
        };
        coarse.with_paths()
    }

    pub fn makespan(&self, starts: &[i64]) -> i64 {
        let end = |job: JobId| starts[job] + self.lengths[job] + self.deliveries[job];
        (0..self.len()).map(end).max().unwrap_or(0)
    }

    /// The makespan if resources were plenty.
    pub fn critical_path(&self) -> i64 {
        self.makespan(&self.heads)
    }

    /// The best bound of this kind, with its resource: the loads that cannot begin before some
    /// time need their work divided by the capacity after it, and then the shortest of their tails.
    pub fn work_bound(&self, heads: &[i64], tails: &[i64]) -> Option<(i64, usize)> {
        let mut loads = Vec::new();
        for (job, own) in self.loads.iter().enumerate() {
            loads.extend(own.iter().map(|load| (heads[job] + load.from, job, load)));
        }
        loads.sort_unstable_by_key(|&(begin, ..)| std::cmp::Reverse(begin));
        let mut later = vec![(0, i64::MAX); self.capacities.len()];
        let bounds = loads.into_iter().map(|(begin, job, load)| {
            let (work, tail) = &mut later[load.resource];
            *work += load.amount as u128 * (load.to - load.from) as u128;
            *tail = (tails[job] - load.to).min(*tail);
            let time = work.div_ceil(self.capacities[load.resource] as u128) as i64;
            (begin + time + *tail, load.resource)
        });
        bounds.max()
    }

    /// How many starts the jobs have in all, if the project ends by `deadline`.
    pub fn start_count(&self, deadline: i64) -> u64 {
        let window =
            |job: JobId| (self.latest_start(job, deadline) - self.heads[job]).max(0) as u64 + 1;
        (0..self.len()).map(window).fold(0, u64::saturating_add)
    }
}
