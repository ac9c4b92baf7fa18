//! The ways to make an instance simpler. Each takes something away or makes a number smaller, so
//! shrinking comes to an end.

use std::ops::Range;
use std::sync::Arc;

use super::cases::Cases;
use crate::model::{Dag, Draft, Instance, JobField, JobId, Unit};

/// Pairs of jobs are merged, and single numbers changed, only among so few.
const FEW_JOBS: usize = 12;
const SOME_JOBS: usize = 100;

#[derive(Clone)]
pub enum Simplification {
    DropJobs(Range<JobId>),
    /// Drops a job, and joins its predecessors to its successors.
    Bypass(JobId),
    /// Drops the second, and gives its length and weight to the first.
    Merge(JobId, JobId),
    DropArcs(Range<usize>),
    DropResource(usize),
    DropPoint(JobId, usize),
    /// Takes the digits of these numbers for whole numbers.
    DropDecimals(Unit),
    Divide(Unit, i64),
    Set(JobField, Range<JobId>, i64),
}

/// Halves, then quarters, and so on down to single places.
fn chunks(count: usize) -> impl Iterator<Item = Range<usize>> {
    let sizes = std::iter::successors(Some(count.div_ceil(2).max(1)), |&size| {
        (size > 1).then(|| size.div_ceil(2))
    });
    sizes.flat_map(move |size| {
        (0..count).step_by(size).map(move |from| from..count.min(from + size))
    })
}

impl Simplification {
    pub fn of_jobs(instance: &Instance, cases: &Cases) -> Vec<Simplification> {
        let (count, order) = (instance.jobs().len(), instance.precedence());
        let mut all = Vec::from_iter(chunks(count).map(Simplification::DropJobs));
        let is_inner =
            |&job: &JobId| order.predecessors(job).len() > 0 && order.successors(job).len() > 0;
        all.extend((0..count).filter(is_inner).map(Simplification::Bypass));
        if count <= FEW_JOBS && !cases.fields.iter().any(|values| values.is_fixed()) {
            all.extend((0..count).flat_map(|b| (0..b).map(move |a| Simplification::Merge(a, b))));
        }
        all
    }

    pub fn of_constraints(instance: &Instance) -> Vec<Simplification> {
        let mut all =
            Vec::from_iter(chunks(instance.precedence().arc_count()).map(Simplification::DropArcs));
        let resources = instance.resources().len();
        all.extend((0..resources).filter(|_| resources > 1).map(Simplification::DropResource));
        for (place, job) in instance.jobs().iter().enumerate().take(SOME_JOBS) {
            let points = job.cost.as_ref().map_or(0, |points| points.0.len());
            all.extend((0..points).map(|point| Simplification::DropPoint(place, point)));
        }
        all
    }

    /// A number becomes 0 only in a field in which the example has a 0.
    pub fn of_numbers(instance: &Instance, cases: &Cases) -> Vec<Simplification> {
        let mut all = Vec::new();
        for unit in [Unit::Time, Unit::Weight] {
            all.push(Simplification::DropDecimals(unit));
            all.extend(
                [1_000_000, 1000, 10, 3, 2].map(|divisor| Simplification::Divide(unit, divisor)),
            );
        }
        let count = instance.jobs().len();
        for values in &cases.fields {
            let field = values.field;
            let one = 10i64.pow(instance.units().decimals(field.spec().unit));
            let least = i64::from(!(values.has_zero || cases.has_extremes));
            let singles = (0..count)
                .map(|job| job..job + 1)
                .filter(|_| !values.is_common && count <= SOME_JOBS);
            for jobs in std::iter::once(0..count).chain(singles) {
                let olds = instance.jobs()[jobs.clone()].iter().filter_map(|job| field.get(job));
                let Some(old) = olds.min_by_key(|old| old.abs()) else { continue };
                let size = old.abs();
                let digit = 10i64.pow(size.max(10).ilog10() - 1);
                let sizes = [
                    0,
                    one,
                    2 * one,
                    3 * one,
                    size / 2,
                    size * 3 / 4,
                    size / one * one,
                    (size - 1) / digit * digit,
                ];
                let smaller = sizes
                    .into_iter()
                    .filter(|new| (least..size + i64::from(jobs.len() > 1)).contains(new));
                all.extend(
                    smaller.map(|new| Simplification::Set(field, jobs.clone(), new * old.signum())),
                );
            }
        }
        all
    }

    /// `None` if the result is no instance, or the same one.
    pub fn apply(&self, instance: &Instance) -> Option<Instance> {
        let mut draft = instance.to_draft();
        let mut dropped = 0..0;
        match *self {
            Simplification::DropJobs(ref jobs) => dropped = jobs.clone(),
            Simplification::Bypass(job) => {
                let order = instance.precedence();
                draft.arcs.extend(
                    order
                        .predecessors(job)
                        .flat_map(|a| order.successors(job).map(move |b| (a, b))),
                );
                dropped = job..job + 1;
            }
            Simplification::Merge(kept, gone) => {
                draft.jobs[kept].length += instance.jobs()[gone].length;
                draft.jobs[kept].weight += instance.jobs()[gone].weight;
                let moved = |job| if job == gone { kept } else { job };
                let arcs = draft.arcs.iter().map(|&(a, b)| (moved(a), moved(b)));
                draft.arcs = arcs.filter(|(a, b)| a != b).collect();
                dropped = gone..gone + 1;
            }
            Simplification::DropArcs(ref arcs) => drop(draft.arcs.drain(arcs.clone())),
            Simplification::DropResource(resource) => drop(draft.resources.remove(resource)),
            Simplification::DropPoint(job, point) => {
                Arc::make_mut(draft.jobs[job].cost.as_mut()?).0.remove(point);
            }
            Simplification::DropDecimals(unit) => *decimals(&mut draft, unit) = 0,
            Simplification::Divide(unit, divisor) => {
                let one = 10i64.pow(draft.units.decimals(unit));
                each_number(&mut draft, unit, |old| {
                    *old = old.signum() * (old.abs() / divisor).max(one.min(old.abs()))
                });
            }
            Simplification::Set(field, ref jobs, value) => {
                let given =
                    draft.jobs[jobs.clone()].iter_mut().filter(|job| field.get(job).is_some());
                given.for_each(|job| field.set(job, Some(value)));
            }
        }
        if !dropped.is_empty() {
            let kept = Vec::from_iter((0..draft.jobs.len()).filter(|job| !dropped.contains(job)));
            draft = draft.build().ok()?.restricted(instance.name().into(), &kept).ok()?.to_draft();
        }
        built(draft).filter(|simpler| simpler != instance)
    }
}

fn decimals(draft: &mut Draft, unit: Unit) -> &mut u32 {
    match unit {
        Unit::Time => &mut draft.units.time_decimals,
        Unit::Weight => &mut draft.units.weight_decimals,
    }
}

fn each_number(draft: &mut Draft, unit: Unit, mut visit: impl FnMut(&mut i64)) {
    for field in JobField::ALL.into_iter().filter(|field| field.spec().unit == unit) {
        for job in &mut draft.jobs {
            let mut value = field.get(job);
            value.iter_mut().for_each(&mut visit);
            field.set(job, value);
        }
    }
    if unit == Unit::Time {
        let points = draft
            .jobs
            .iter_mut()
            .filter_map(|job| job.cost.as_mut())
            .flat_map(|cost| &mut Arc::make_mut(cost).0);
        let demands = draft.resources.iter_mut().flat_map(|resource| &mut resource.demands);
        points
            .chain(demands.flat_map(|demand| &mut demand.changes))
            .for_each(|(time, _)| visit(time));
    }
}

/// The instance as it would be read from its file: with no more decimals than its numbers need.
pub fn built(mut draft: Draft) -> Option<Instance> {
    for unit in [Unit::Time, Unit::Weight] {
        while draft.units.decimals(unit) > 0 {
            let mut is_round = true;
            each_number(&mut draft, unit, |number| is_round &= *number % 10 == 0);
            if !is_round {
                break;
            }
            each_number(&mut draft, unit, |number| *number /= 10);
            *decimals(&mut draft, unit) -= 1;
        }
    }
    draft.calendar = None;
    draft.build().ok()
}

/// The arcs that no path of others implies. A cycle is left as it is.
pub fn without_shortcuts(count: usize, arcs: &[(JobId, JobId)]) -> Vec<(JobId, JobId)> {
    let Ok(order) = Dag::new(count, arcs) else { return arcs.into() };
    let mut later = vec![fixedbitset::FixedBitSet::with_capacity(count); count];
    for job in order.topological_order().into_iter().rev() {
        for next in order.successors(job) {
            later[job] = &later[job] | &later[next];
            later[job].insert(next);
        }
    }
    order.arcs().filter(|&(a, b)| !order.successors(a).any(|via| later[via].contains(b))).collect()
}
