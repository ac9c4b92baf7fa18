//! A line's sequence or schedule, held against every constraint.

use std::sync::Arc;

use crate::audit::claims::{Claims, Number, Timing};
use crate::audit::finding::{Finding, Kind, Verdict};
use crate::audit::tolerance::Tolerance;
use crate::certificate::{Slot, schedule_cost, slot_starts};
use crate::methods;
use crate::model::{Environment, Instance, JobId, Schedule, Value, places};

/// A feasible schedule of the solver's.
pub struct Offered {
    /// Its jobs in the same order, timed by tightset. It costs no more.
    pub schedule: Option<Arc<Schedule>>,
    pub cost: Value,
    pub timing: Timed,
}

/// How far a line settles the cost of its schedule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timed {
    Exactly,
    /// The sequence has dearer timings that a solver may well choose.
    AtBest,
    /// The sequence is only a list of priorities.
    Loosely,
}

fn infeasible(what: &str, why: &str) -> Box<Finding> {
    Box::new(Finding::new(
        Kind::Schedule,
        Verdict::False,
        format!("The {what} is not feasible: {why}."),
    ))
}

/// If a line has both, both are checked and the times count.
pub fn offered(
    instance: &Instance,
    claims: &Claims,
    tolerance: Tolerance,
) -> Result<Option<Offered>, Box<Finding>> {
    let ordered = claims.sequence.as_ref().map(|jobs| of_sequence(instance, jobs)).transpose()?;
    let timed = claims.schedule.as_ref().map(|slots| of_timings(instance, slots, tolerance));
    Ok(timed.transpose()?.or(ordered))
}

fn of_sequence(instance: &Instance, sequence: &[JobId]) -> Result<Offered, Box<Finding>> {
    let refuse = |why: String, jobs: &[JobId]| {
        Box::new(infeasible("sequence", &why).about(jobs.iter().copied()))
    };
    let mut is_listed = vec![false; instance.jobs().len()];
    if let Some(&job) = sequence.iter().find(|&&job| std::mem::replace(&mut is_listed[job], true)) {
        return Err(refuse(format!("job {} is in it twice", instance.label(job)), &[job]));
    }
    if let Some(job) = is_listed.iter().position(|is_listed| !is_listed) {
        return Err(refuse(format!("job {} is not in it", instance.label(job)), &[job]));
    }
    let schedule = methods::schedule_of(instance, sequence.to_vec()).map_err(|why| {
        let places = places(sequence);
        let broken = instance.precedence().arcs().find(|&(a, b)| places[a] > places[b]);
        refuse(why, &broken.map_or(Vec::new(), |(a, b)| vec![a, b]))
    })?;
    let timing = if instance.problem().environment != Environment::OneMachine {
        Timed::Loosely
    } else if !instance.is_regular() {
        Timed::AtBest
    } else {
        Timed::Exactly
    };
    Ok(Offered { cost: schedule.cost().into(), schedule: Some(Arc::new(schedule)), timing })
}

fn of_timings(
    instance: &Instance,
    timings: &[Timing],
    tolerance: Tolerance,
) -> Result<Offered, Box<Finding>> {
    let (jobs, decimals) = (instance.jobs(), instance.units().time_decimals);
    // A sum of floats misses a whole tick by a hair.
    let time = |time: Number| {
        let (value, size) = (time.value(decimals), time.to_f64().abs().max(1.0));
        let tick = Value::from((value - Value::ratio(1, 2)).ceil());
        let distance = instance.units().time_f64((value.max(tick) - value.min(tick)).to_f64());
        if distance <= tolerance.share * size { tick } else { value }
    };
    let slot = |timing: &Timing| Slot {
        job: jobs[timing.job].id.clone(),
        start: timing.start.map(time),
        end: timing.end.map(time),
    };
    let slots: Vec<_> = timings.iter().map(slot).collect();
    let cost = schedule_cost(instance, &slots).map_err(|why| infeasible("schedule", &why))?;
    let starts = slot_starts(instance, &slots).map_err(|why| infeasible("schedule", &why))?;
    let schedule = if Schedule::needs_starts(instance) {
        Schedule::from_starts(
            instance,
            &Vec::from_iter(starts.iter().map(|start| start.ceil() as i64)),
        )
        .ok()
    } else {
        let sequence = instance.precedence().order_by(|job| (starts[job], jobs[job].length));
        methods::schedule_of(instance, sequence).ok()
    };
    Ok(Offered { schedule: schedule.map(Arc::new), cost, timing: Timed::Exactly })
}
