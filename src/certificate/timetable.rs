//! A list of starts and ends: whether it is a schedule, and what it costs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{Feature, Instance, JobId, Places, Support, Value, printable};

/// Later times could overflow a cost.
const LATEST: i128 = 1 << 62;

/// When a job runs, in scaled time, which need not be whole. One of the two is enough.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slot {
    pub job: String,
    pub start: Option<Value>,
    pub end: Option<Value>,
}

fn whole(time: i64) -> Value {
    i128::from(time).into()
}

/// The cost of the slots, or the first constraint that they break.
pub fn schedule_cost(instance: &Instance, slots: &[Slot]) -> Result<Value, String> {
    Support::GENERAL
        .check(instance)
        .map_err(|why| format!("the check of schedules does not apply: {why}"))?;
    let jobs = instance.jobs();
    let starts = slot_starts(instance, slots)?;
    let end = |job: JobId| starts[job] + whole(jobs[job].length);
    let (time, name) = (|time| instance.units().time_exact(time), |job| instance.label(job));
    if let Some((a, b)) = instance.precedence().arcs().find(|&(a, b)| end(a) > starts[b]) {
        let (a, end, b, start) = (name(a), time(end(a)), name(b), time(starts[b]));
        return Err(format!("job {b} starts at {start}, but its predecessor {a} ends at {end}"));
    }
    for (job, deadline) in jobs.iter().map(|job| job.deadline.map(whole)).enumerate() {
        if let Some(deadline) = deadline.filter(|&deadline| end(job) > deadline) {
            let (job, end, deadline) = (name(job), time(end(job)), time(deadline));
            return Err(format!("job {job} ends at {end}, after its deadline at {deadline}"));
        }
    }
    if instance.problem().has(Feature::Resources) {
        check_resources(instance, &starts)?;
    }
    if !instance.is_project() {
        check_machines(instance, &starts)?;
    }
    Ok(instance.total((0..jobs.len()).map(|job| instance.job_cost(job).at_fraction(end(job)))))
}

/// A job of length zero needs a machine too, so it cannot lie inside the jobs of all machines.
fn check_machines(instance: &Instance, starts: &[Value]) -> Result<(), String> {
    let end = |job: JobId| starts[job] + whole(instance.jobs()[job].length);
    let mut order = Vec::from_iter(0..starts.len());
    order.sort_by_key(|&job| (starts[job], end(job)));
    let mut running = BinaryHeap::new();
    for job in order {
        let first = if running.len() == instance.machines() { running.pop() } else { None };
        if let Some(Reverse((until, other))) =
            first.filter(|first: &Reverse<(Value, JobId)>| first.0.0 > starts[job])
        {
            let [start, until] = [starts[job], until].map(|time| instance.units().time_exact(time));
            let (job, other) = (instance.label(job), instance.label(other));
            let busy = match instance.machines() {
                1 => format!("job {other} runs"),
                machines => format!("all {machines} machines are busy"),
            };
            return Err(format!("job {job} starts at {start}, while {busy} until {until}"));
        }
        running.push(Reverse((end(job), job)));
    }
    Ok(())
}

/// Each job's start, or why the slots do not give one.
pub fn slot_starts(instance: &Instance, slots: &[Slot]) -> Result<Vec<Value>, String> {
    let (jobs, units) = (instance.jobs(), instance.units());
    let places = Places::of(jobs);
    let mut starts = vec![None; jobs.len()];
    for slot in slots {
        let name = printable(&slot.job);
        // A data frame writes the id 3 as 3.0.
        let place = places.get(&slot.job).or_else(|| places.get(slot.job.strip_suffix(".0")?));
        let job = place.ok_or_else(|| format!("the instance has no job `{name}`"))?;
        let (length, release) = (whole(jobs[job].length), whole(jobs[job].release));
        let start = slot.start.or(slot.end.map(|end| end - length));
        let start = start.ok_or_else(|| format!("job {name} has no time"))?;
        if start < release {
            let (start, release) = (units.time_exact(start), units.time_exact(release));
            return Err(format!("job {name} starts at {start}, before its release at {release}"));
        } else if start > LATEST.into() {
            return Err(format!("job {name} starts too late for its cost to be computed"));
        } else if let Some(end) = slot.end.filter(|&end| end != start + length) {
            let [start, end, length] = [start, end, length].map(|time| units.time_exact(time));
            return Err(format!("job {name} runs from {start} to {end}, but takes {length}"));
        } else if starts[job].replace(start).is_some() {
            return Err(format!("job {name} is scheduled twice"));
        }
    }
    let missing = |job| format!("job {} is not scheduled", instance.label(job));
    starts.iter().enumerate().map(|(job, start)| start.ok_or_else(|| missing(job))).collect()
}

fn check_resources(instance: &Instance, starts: &[Value]) -> Result<(), String> {
    for (resource, number) in instance.resources().iter().zip(1..) {
        let mut changes = Vec::new();
        for ((demand, job), &start) in resource.demands.iter().zip(instance.jobs()).zip(starts) {
            for stage in demand.stages(job.length) {
                changes.push((start + whole(stage.from), stage.amount));
                changes.push((start + whole(stage.to), -stage.amount));
            }
        }
        // At one time, what is given back comes first.
        changes.sort_unstable();
        let mut used = 0;
        for (time, change) in changes {
            used += change;
            if used > resource.capacity {
                let (time, capacity) = (instance.units().time_exact(time), resource.capacity);
                return Err(format!(
                    "at time {time}, more than the capacity {capacity} of resource {number} is used"
                ));
            }
        }
    }
    Ok(())
}
