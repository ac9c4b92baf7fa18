//! The times at which each job ends in some optimal schedule.
//!
//! After the last release date, and the last time that is worth waiting for, no machine need be idle
//! while a job waits. That gives the horizon. A job whose cost ends level, as a tardy job's does, may
//! instead be postponed: it runs after all others, at that cost, and takes no time before the horizon.

use std::sync::Arc;

use crate::methods::minmax::edge_finding::{later_heads, longer_tails};
use crate::methods::minmax::tasks::Task;
use crate::model::{Feature, Instance, JobId, Schedule, gcd};

/// The first and the last time at which a job may end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub first: i64,
    pub last: i64,
}

impl Window {
    pub fn is_empty(self) -> bool {
        self.first > self.last
    }

    pub fn holds(self, end: i64) -> bool {
        (self.first..=self.last).contains(&end)
    }
}

/// When a machine need be idle before a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Idling {
    Never,
    UntilRelease,
    Always,
}

#[derive(Debug)]
pub struct Problem {
    pub instance: Arc<Instance>,
    /// No more than there are jobs.
    pub machines: usize,
    /// They may be empty.
    pub windows: Vec<Window>,
    /// What each job costs if it is postponed, where it may be.
    pub postponed: Vec<Option<i128>>,
    /// The greatest lateness or makespan to reach, which the windows then enforce.
    pub target: Option<i64>,
    pub horizon: i64,
    /// All times are multiples of it.
    pub tick: i64,
    pub idling: Idling,
    /// Whether no machine is idle or job postponed, so that the machines end at about the same time.
    pub is_balanced: bool,
    /// Every machine works at least until then.
    pub least_load: i64,
    /// The jobs in an order that obeys the arcs.
    pub order: Vec<JobId>,
}

impl Problem {
    /// Under a greatest lateness or a makespan, jobs cost nothing, and a `target` for that time
    /// becomes their deadlines.
    pub fn new(instance: &Arc<Instance>, target: Option<i64>) -> Problem {
        let jobs = instance.jobs();
        let machines = instance.machines().min(jobs.len());
        let has_arcs = instance.problem().has(Feature::Arcs);
        let work: i64 = jobs.iter().map(|job| job.length).sum();
        let longest = jobs.iter().map(|job| job.length).max().unwrap_or(0);
        let wait = |job| instance.job_cost(job).falls_until().unwrap_or(0).max(jobs[job].release);
        let shared = if has_arcs { work } else { (work - longest) / machines as i64 + longest };
        let horizon = shared + (0..jobs.len()).map(wait).max().unwrap_or(0);
        let tick = tick(instance);
        let mut windows = Vec::with_capacity(jobs.len());
        let mut postponed = Vec::with_capacity(jobs.len());
        for (place, (job, task)) in jobs.iter().zip(Task::all(instance)).enumerate() {
            let cost = instance.job_cost(place);
            let is_free = job.deadline.is_none() && !has_arcs;
            let level = cost.level_from().filter(|&level| is_free && level <= horizon);
            let limits =
                [job.deadline, target.map(|time| time - task.tail), level.map(|time| time - 1)];
            let last = limits.into_iter().flatten().fold(horizon, i64::min);
            windows.push(Window {
                first: job.release + job.length,
                last: last - last.rem_euclid(tick),
            });
            postponed.push(level.map(|level| cost.at(level)));
        }
        let idling = match instance.has_release_dates() {
            _ if has_arcs || !instance.is_regular() => Idling::Always,
            false => Idling::Never,
            true if jobs.iter().any(|job| job.length == 0) => Idling::Always,
            true => Idling::UntilRelease,
        };
        let is_balanced = idling == Idling::Never && postponed.iter().all(Option::is_none);
        let least_load = if is_balanced {
            (work - longest * (machines as i64 - 1)) / machines as i64
        } else {
            0
        };
        let order = instance.precedence().topological_order();
        let instance = instance.clone();
        let mut problem = Problem {
            instance,
            machines,
            windows: Vec::new(),
            postponed,
            target,
            horizon,
            tick,
            idling,
            is_balanced,
            least_load,
            order,
        };
        problem.propagate(&mut windows);
        if machines == 1 && problem.instance.problem().has(Feature::Deadlines) {
            problem.find_edges(&mut windows);
            problem.propagate(&mut windows);
        }
        problem.horizon = windows.iter().map(|window| window.last).fold(0, i64::max);
        problem.windows = windows;
        problem
    }

    pub fn len(&self) -> usize {
        self.instance.jobs().len()
    }

    pub fn length(&self, job: JobId) -> i64 {
        self.instance.jobs()[job].length
    }

    fn is_sum(&self) -> bool {
        self.instance.objective().is_sum()
    }

    #[inline]
    pub fn cost(&self, job: JobId, end: i64) -> i128 {
        if self.is_sum() { self.instance.job_cost(job).at(end) } else { 0 }
    }

    /// A job's least cost in a window, and the first time with that cost.
    pub fn cheapest(&self, job: JobId, window: Window) -> Option<(i128, i64)> {
        if window.is_empty() {
            return None;
        }
        let corners =
            self.instance.job_cost(job).corners().map(|time| time.clamp(window.first, window.last));
        corners.chain([window.first]).map(|end| (self.cost(job, end), end)).min()
    }

    /// A job's least cost, postponed or not; `None` if it has no time at all.
    pub fn least(&self, job: JobId) -> Option<i128> {
        let timed = self.cheapest(job, self.windows[job]).map(|cheapest| cheapest.0);
        timed.into_iter().chain(self.postponed[job]).min()
    }

    /// No schedule within the windows costs more.
    pub fn ceiling(&self) -> i128 {
        let dearest = |job: JobId| {
            let Window { first, last } = self.windows[job];
            let corners =
                self.instance.job_cost(job).corners().map(|time| time.min(last).max(first));
            let ends = corners.chain([first, last.max(first)]);
            let costs = ends.map(|end| self.instance.job_cost(job).at(end));
            costs.chain(self.postponed[job]).max().unwrap_or(0)
        };
        self.instance.total((0..self.len()).map(dearest))
    }

    /// Narrows windows to leave room for each job's predecessors and successors.
    pub fn propagate(&self, windows: &mut [Window]) {
        let dag = self.instance.precedence();
        for &job in &self.order {
            let ends = dag.predecessors(job).map(|before| windows[before].first + self.length(job));
            windows[job].first = ends.fold(windows[job].first, i64::max);
        }
        for &job in self.order.iter().rev() {
            let starts = dag.successors(job).map(|after| windows[after].last - self.length(after));
            windows[job].last = starts.fold(windows[job].last, i64::min);
        }
    }

    /// Narrows the windows of the jobs that cannot be postponed, by edge finding on one machine.
    fn find_edges(&self, windows: &mut [Window]) {
        let jobs = Vec::from_iter((0..self.len()).filter(|&job| self.postponed[job].is_none()));
        let task = |&job: &JobId| {
            let length = self.length(job);
            Task { head: windows[job].first - length, length, tail: -windows[job].last }
        };
        let tasks = Vec::from_iter(jobs.iter().map(task));
        for (place, head) in later_heads(&tasks, 0).into_iter().flatten() {
            windows[jobs[place]].first = head + tasks[place].length;
        }
        for (place, tail) in longer_tails(&tasks, 0).into_iter().flatten() {
            windows[jobs[place]].last = -tail;
        }
    }

    /// The schedule with these ends, if it is one. Jobs without an end are postponed.
    pub fn schedule(&self, ends: &[Option<i64>]) -> Option<Schedule> {
        let mut clock = ends.iter().flatten().fold(0, |last, &end| end.max(last));
        let start = |(job, end): (JobId, &Option<i64>)| {
            let end = end.unwrap_or_else(|| {
                let level = self.instance.job_cost(job).level_from().unwrap_or(0);
                clock = level.max(clock.max(self.instance.jobs()[job].release) + self.length(job));
                clock
            });
            end - self.length(job)
        };
        let starts = Vec::from_iter(ends.iter().enumerate().map(start));
        let exact = Schedule::from_starts(&self.instance, &starts).ok();
        let order = self.instance.precedence().order_by(|job| (starts[job], self.length(job)));
        let listed = Schedule::from_sequence(&self.instance, order).ok();
        listed.into_iter().chain(exact).min_by_key(Schedule::cost)
    }
}

/// If no job gains by waiting, each starts at a release date or when another ends. Otherwise it may
/// also end at a corner of its cost or at its deadline.
fn tick(instance: &Instance) -> i64 {
    let jobs = instance.jobs();
    let mut tick = jobs.iter().flat_map(|job| [job.length, job.release]).fold(0, gcd);
    if !instance.is_regular() {
        for (place, job) in jobs.iter().enumerate() {
            let cost = instance.job_cost(place);
            let rounded = (cost.rounding() > 0).then_some(1);
            tick = cost.corners().chain(job.deadline).chain(rounded).map(i64::abs).fold(tick, gcd);
        }
    }
    tick.max(1)
}
