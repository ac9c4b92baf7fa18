//! The sparse formulation as a network: a node for each time, and an arc for each start of a job.
//!
//! One unit flows from time 0 to the horizon, over arcs of jobs and arcs of idle time, and each
//! job's arcs carry one unit in all. The instance's arcs only narrow the times at which a job may
//! start. A job of length zero would be a loop, so it is left out and charged its least cost.

use std::ops::Range;
use std::sync::Arc;

use crate::methods::minsum::problem::{Problem, Task};
use crate::model::{Instance, JobId};
use crate::numeric::Cores;
use crate::numeric::banded::Sizes;

/// From this many arcs on, a step is shared between the cores.
const SHARED_ARCS: usize = 50_000;

/// The arcs of one job, or those of idle time, in the order of their starts.
#[derive(Clone, Debug)]
pub struct Lane {
    pub task: Task,
    /// The instance and the job, if the task only stands in for its cost.
    pub other_cost: Option<(Arc<Instance>, JobId)>,
    /// The engines need costs that are not negative, so such a job's least cost is left out of its arcs'
    /// costs and its price. It counts in [`Network::constant`].
    pub floor: i128,
    pub length: usize,
    pub starts: Range<usize>,
    /// The place of its first arc among all arcs.
    offset: usize,
}

impl Lane {
    /// The places of its arcs among all arcs.
    pub fn arcs(&self) -> Range<usize> {
        self.offset..self.offset + self.starts.len()
    }

    /// The place of the arc that starts at `time`, if there is one.
    pub fn arc_from(&self, time: usize) -> Option<usize> {
        self.starts.contains(&time).then(|| self.offset + time - self.starts.start)
    }

    pub fn ends(&self) -> Range<usize> {
        self.starts.start + self.length..self.starts.end + self.length
    }

    pub fn cost(&self, start: usize) -> i128 {
        let end = (start + self.length) as i64;
        match &self.other_cost {
            None => self.task.cost(end),
            Some((instance, job)) => instance.job_cost(*job).at(end) - self.floor,
        }
    }
}

#[derive(Debug)]
pub struct Network {
    pub horizon: usize,
    /// The jobs that take time.
    pub jobs: Vec<JobId>,
    /// One for each of those, and last the lane of idle time.
    pub lanes: Vec<Lane>,
    /// What the jobs of length zero cost at least, and the lanes' floors.
    pub constant: i128,
    /// Exact prices count in units of 2^−shift.
    pub shift: u32,
    /// No exact price is further from 0, so that sums along paths fit in `i128`.
    pub reach: f64,
}

impl Network {
    /// It takes O(n) memory. The horizon times the jobs must fit in `usize`.
    pub fn new(problem: &Problem) -> Network {
        let tasks = &problem.tasks;
        let horizon = problem.horizon as usize;
        let jobs: Vec<_> = (0..tasks.len()).filter(|&job| tasks[job].length > 0).collect();
        let windows = start_windows(problem);
        let least = |job: JobId| problem.job_cost(job).least_from(tasks[job].release);
        let is_left_out = |&job: &JobId| tasks[job].length == 0 || problem.other_costs.is_some();
        let mut offset = 0;
        let lanes = jobs.iter().map(|&job| {
            (tasks[job], problem.other_costs.clone().zip(Some(job)), windows[job].clone())
        });
        let lanes =
            lanes.chain([(Task::idle(1), None, 0..horizon)]).map(|(task, other_cost, starts)| {
                let floor = other_cost.as_ref().map_or(0, |(_, job): &(_, JobId)| least(*job));
                let lane =
                    Lane { task, other_cost, floor, length: task.length as usize, starts, offset };
                offset = lane.arcs().end;
                lane
            });
        let bits = (problem.ceiling + 1).ilog2() + 11;
        let shift = 100u32.saturating_sub(bits + (horizon + 1).ilog2()).min(40);
        Network {
            lanes: lanes.collect(),
            constant: (0..tasks.len()).filter(is_left_out).map(least).sum(),
            reach: (1i128 << (bits + shift).min(126)) as f64,
            horizon,
            jobs,
            shift,
        }
    }

    pub fn arc_count(&self) -> usize {
        self.lanes.last().map_or(0, |lane| lane.arcs().end)
    }

    pub fn job_lanes(&self) -> &[Lane] {
        &self.lanes[..self.jobs.len()]
    }

    /// A value for each arc, lane by lane.
    pub fn by_lane<'a>(&self, mut values: &'a mut [f64]) -> impl Iterator<Item = &'a mut [f64]> {
        self.lanes.iter().filter_map(move |lane| values.split_off_mut(..lane.starts.len()))
    }

    pub fn cores(&self) -> Cores {
        Cores::all_if(self.arc_count() >= SHARED_ARCS)
    }

    /// Those of the normal equations: a row for each time, bordered by one for each job.
    pub fn sizes(&self) -> Sizes {
        let width = self.lanes.iter().map(|lane| lane.length).max().unwrap_or(1);
        Sizes { nodes: self.horizon, width, border: self.jobs.len() }
    }
}

/// The starts that leave room for the longest chains of predecessors and of successors.
fn start_windows(problem: &Problem) -> Vec<Range<usize>> {
    let tasks = &problem.tasks;
    let dag = &problem.dag;
    let order = problem.dag.topological_order();
    let mut first = vec![0; tasks.len()];
    let mut last = vec![0; tasks.len()];
    for &job in &order {
        let ends = dag.predecessors(job).map(|before| first[before] + tasks[before].length);
        first[job] = ends.fold(tasks[job].release, i64::max);
    }
    for &job in order.iter().rev() {
        let end = dag.successors(job).map(|after| last[after]).fold(problem.horizon, i64::min);
        last[job] = end - tasks[job].length;
    }
    first.iter().zip(last).map(|(&first, last)| first as usize..last as usize + 1).collect()
}
