//! The last stage of every reader: scaling the numbers, and putting lines to the model's checks.

use super::error::{InputError, quote};
use super::number::Decimal;
use crate::model::{Draft, Fallback, Instance, Invalid, Job, JobField, JobId};

/// Adds a job that has the default of every field.
pub fn add_job(draft: &mut Draft, id: String) {
    draft.jobs.push(Job::new(id, 0, 0));
    for field in JobField::ALL {
        if let Fallback::Number(number @ 1..) = field.spec().fallback {
            set(draft, field, Decimal::unscaled(number, 0));
        }
    }
}

/// Sets a field of the last job. A value with more decimals than any before scales all of its unit.
#[inline]
pub fn set(draft: &mut Draft, field: JobField, value: Decimal) {
    let unit = field.spec().unit;
    if value.decimals() > draft.units.decimals(unit) {
        draft.refine(unit, value.decimals());
    }
    if let Some(job) = draft.jobs.last_mut() {
        field.set(job, Some(value.scaled(draft.units.decimals(unit))));
    }
}

/// In a graph without weights, a source or a sink of length zero is a dummy and weighs nothing.
pub fn unweigh_dummies(draft: &mut Draft) {
    let (mut leads, mut follows) = (vec![false; draft.jobs.len()], vec![false; draft.jobs.len()]);
    for &(before, after) in &draft.arcs {
        (leads[before], follows[after]) = (true, true);
    }
    for (place, job) in draft.jobs.iter_mut().enumerate() {
        if job.length == 0 && !(leads[place] && follows[place]) {
            job.weight = 0;
        }
    }
}

/// Builds the instance. The closures give the line of a job and of an arc `(before, after)`.
pub fn build(
    draft: Draft,
    job_line: impl Fn(JobId) -> usize,
    arc_line: impl Fn(JobId, JobId) -> usize,
) -> Result<Instance, InputError> {
    let units = draft.units;
    draft.build().map_err(|invalid| match &invalid {
        Invalid::OutOfRange { job, unit, .. } => {
            let decimals = units.decimals(*unit);
            let advice =
                format!("it is scaled by 10^{decimals}. Use a larger unit or fewer decimals");
            InputError::at(job_line(*job), format!("{invalid}, which is the limit; {advice}"))
        }
        Invalid::OverCapacity { job, .. } => {
            InputError::at(job_line(*job), format!("{invalid}; --capacity sets another"))
        }
        Invalid::UnorderedChanges { job, .. } | Invalid::Cost { job, .. } => {
            InputError::at(job_line(*job), invalid.to_string())
        }
        Invalid::RepeatedId { first, second, id } => {
            repeated_id(id, job_line(*first), job_line(*second))
        }
        Invalid::Cycle { jobs, path } => cycle(jobs, path, arc_line),
        _ => invalid.into(),
    })
}

pub fn repeated_id(id: &str, first_line: usize, line: usize) -> InputError {
    let id = quote(id);
    InputError::at(line, format!("the id {id} is also on line {first_line}; give each job its own"))
}

fn cycle(jobs: &[JobId], path: &str, arc_line: impl Fn(JobId, JobId) -> usize) -> InputError {
    const SHOWN: usize = 40;
    let ids: Vec<_> = path.split(" → ").collect();
    let line = |step: usize| arc_line(jobs[step], jobs[(step + 1) % jobs.len()]);
    let mut message = String::from("the arcs form a cycle; remove one of them:");
    if ids.len() != jobs.len() + 1 {
        // An id holds an arrow itself, so the path cannot be taken apart.
        return InputError::at(line(0), format!("{message} {path}"));
    }
    for (step, pair) in ids.windows(2).enumerate().take(SHOWN) {
        message +=
            &format!("\n  {} before {} (line {})", quote(pair[0]), quote(pair[1]), line(step));
    }
    if jobs.len() > SHOWN {
        message += &format!("\n  and {} more, back to {}", jobs.len() - SHOWN, quote(ids[0]));
    }
    InputError::at(line(0), message)
}
