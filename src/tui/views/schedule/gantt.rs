//! When each job runs in the relaxation and in the schedule, and the rows and lanes that it goes in.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{JobId, Schedule};
use crate::tui::order::Order;
use crate::tui::plot::Extent;
use crate::tui::scene::Scene;
use crate::tui::views::job_after;

pub struct Gantt {
    /// The rows of the chart job by job.
    pub order: Order,
    /// The relaxation's jobs in lanes, in each of which they follow one another.
    pub lanes: Vec<Vec<JobId>>,
    /// The schedule's jobs by machine, if there are several.
    pub machines: Vec<Vec<JobId>>,
    pub whole: Extent,
}

/// When a job runs, in one of the charts.
pub type Timing = fn(&Scene, JobId) -> Option<Extent>;

/// The user's own order while that is shown, or the schedule that the last step tried, or the best.
pub fn schedule(scene: &Scene) -> Option<&Schedule> {
    scene.shapes().trial.as_deref().filter(|_| !scene.shows_own_order()).or(scene.schedule())
}

pub fn real(scene: &Scene, job: JobId) -> Option<Extent> {
    let high = scene.instance().units().time_f64(schedule(scene)?.end(job) as f64);
    Some(Extent { low: high - scene.length(job), high })
}

/// How long after its due date a job ends, if it does.
pub fn late_by(scene: &Scene, job: JobId) -> Option<i64> {
    let due = scene.instance().jobs()[job].due?;
    Some(schedule(scene)?.end(job) - due).filter(|&late| late > 0)
}

pub fn relaxed(scene: &Scene, job: JobId) -> Option<Extent> {
    // The pieces say more than the completion times that they come to.
    let shapes = scene.shapes();
    let high = shapes.relaxation.as_ref().filter(|_| shapes.pieces.is_none())?.ends[job];
    Some(Extent { low: high - scene.length(job), high })
}

pub fn gantt(scene: &Scene) -> &Gantt {
    scene.cache.gantt.get_or_init(|| {
        let jobs = 0..scene.instance().jobs().len();
        let mut timed: Vec<_> =
            jobs.clone().filter_map(|job| Some((relaxed(scene, job)?, job))).collect();
        timed.sort_by(|a, b| a.0.low.total_cmp(&b.0.low).then(a.0.high.total_cmp(&b.0.high)));
        let times = jobs.clone().flat_map(|job| [real(scene, job), relaxed(scene, job)]).flatten();
        let shapes = scene.shapes();
        let horizons = [
            shapes.spread.as_ref().map(|spread| spread.horizon),
            shapes.network.as_ref().map(|network| network.horizon),
            shapes.sweep.as_ref().map(|sweep| sweep.horizon),
            shapes.pieces.as_ref().map(|_| end_without_waiting(scene)),
            shapes.critical_set.as_ref().map(|set| set.window.end),
        ];
        let horizon = horizons.into_iter().flatten().fold(0.0, f64::max);
        let whole = Extent::up_to(times.map(|time| time.high).fold(horizon, f64::max));
        let rows = match schedule(scene) {
            // Rows that stay in their places show how the jobs move from step to step.
            _ if shapes.pieces.is_some() || shapes.sweep.is_some() => by_release(scene),
            Some(schedule) => schedule.sequence().into(),
            None if shapes.spread.is_some() => by_release(scene),
            None if let Some(set) = &shapes.critical_set => set.jobs.clone(),
            None => timed.iter().map(|&(_, job)| job).collect(),
        };
        let machines = schedule(scene).map(by_machine).unwrap_or_default();
        Gantt {
            order: Order::new(jobs.len(), [rows]),
            lanes: lanes(&timed, whole),
            machines,
            whole,
        }
    })
}

/// Each machine's jobs in order. It is empty on one machine.
fn by_machine(schedule: &Schedule) -> Vec<Vec<JobId>> {
    let mut sequences = Vec::new();
    for &job in schedule.sequence() {
        let Some(machine) = schedule.machine(job) else { break };
        sequences.resize(sequences.len().max(machine + 1), Vec::new());
        sequences[machine].push(job);
    }
    sequences
}

fn by_release(scene: &Scene) -> Vec<JobId> {
    let mut jobs: Vec<_> = (0..scene.instance().jobs().len()).collect();
    jobs.sort_by_cached_key(|&job| scene.instance().jobs()[job].release);
    jobs
}

/// When a machine that is never idle without need has done all the work.
fn end_without_waiting(scene: &Scene) -> f64 {
    let jobs = by_release(scene).into_iter().map(|job| &scene.instance().jobs()[job]);
    let end = jobs.fold(0, |clock, job| job.release.max(clock) + job.length);
    scene.instance().units().time_f64(end as f64)
}

/// Puts each job, in order of their starts, into the first lane that is free.
fn lanes(timed: &[(Extent, JobId)], whole: Extent) -> Vec<Vec<JobId>> {
    // Coarse enough that rounding does not make neighbours overlap.
    let tick = |time: f64| (whole.share(time) * 1e10) as i64;
    let (mut lanes, mut busy, mut free) =
        (Vec::<Vec<_>>::new(), BinaryHeap::new(), BinaryHeap::new());
    for &(time, job) in timed {
        while let Some(&Reverse((end, lane))) = busy.peek()
            && end <= tick(time.low) + 1
        {
            busy.pop();
            free.push(Reverse(lane));
        }
        let lane = free.pop().map_or(lanes.len(), |Reverse(lane)| lane);
        lanes.resize(lanes.len().max(lane + 1), Vec::new());
        lanes[lane].push(job);
        busy.push(Reverse((tick(time.high), lane)));
    }
    lanes
}

/// The time that zooming closes in on.
pub fn focus_time(scene: &Scene) -> f64 {
    let job = job_after(scene, &gantt(scene).order, 0);
    job.and_then(|job| real(scene, job).or(relaxed(scene, job))).map_or(0.0, |time| time.at(0.5))
}
