//! A list of starts and ends: whether it is a schedule, and what it costs.

use crate::model::{
    Environment, Feature, Instance, JobId, Objective, Places, Support, Value, printable,
};

/// The problems whose every constraint is checked here.
const SCHEDULES: Support = Support {
    environments: &[Environment::OneMachine, Environment::Project],
    features: &[
        Feature::ReleaseDates,
        Feature::Arcs,
        Feature::DueDates,
        Feature::EarlinessWeights,
        Feature::Resources,
    ],
    objectives: &[
        Objective::Completion,
        Objective::Flow,
        Objective::Tardiness,
        Objective::EarlinessTardiness,
        Objective::Makespan,
    ],
};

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
    SCHEDULES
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
    if instance.is_project() {
        check_resources(instance, &starts)?;
        let last = (0..jobs.len()).map(end).max().unwrap_or_default();
        return Ok(last.times(instance.units().makespan_cost(1) as i64));
    }
    let mut order = Vec::from_iter(0..jobs.len());
    order.sort_by_key(|&job| (starts[job], end(job)));
    if let Some(&[a, b]) = order.array_windows().find(|&&[a, b]| end(a) > starts[b]) {
        let (a, end, b, start) = (name(a), time(end(a)), name(b), time(starts[b]));
        return Err(format!("job {b} starts at {start}, while job {a} runs until {end}"));
    }
    Ok((0..jobs.len()).map(|job| instance.job_cost(job).at_fraction(end(job))).sum())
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
