//! Where the gap is: upper minus lower, split into parts that add up to it exactly.
//!
//! A split comes from the dual solution behind the bound, so no part is negative. Where the bound
//! rests on no dual that is known here, as that of a search does, the gap stays in one part.

mod blocks;
mod critical_path;
mod preemption;
mod prices;
mod window;

use std::cmp::Reverse;

use super::shapes::{Block, Shapes};
use super::{Method, words};
use crate::certificate::{ArcPrices, Witness};
use crate::model::{Instance, JobId, Objective, Schedule, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Job(JobId),
    Arc(JobId, JobId),
    /// Its number from 0, and one of its jobs.
    Block(usize, JobId),
    /// A stretch of idle time, and the job that follows it or else the last.
    Idle(i64, i64, JobId),
    Elsewhere,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Share {
    pub place: Place,
    pub amount: Value,
    pub why: String,
}

/// Two splits of the same gap, each with its greatest part first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub total: Value,
    pub parts: Vec<Share>,
    /// Empty if the method has no blocks, or if `parts` are blocks already.
    pub blocks: Vec<Share>,
    /// Sentences on how to read it.
    pub remarks: Vec<String>,
}

impl Place {
    pub fn label(self, instance: &Instance) -> String {
        match self {
            Place::Job(job) => format!("job {}", instance.label(job)),
            Place::Arc(a, b) => format!("arc {}", words::arc(instance, (a, b))),
            Place::Block(index, _) => format!("block {}", index + 1),
            Place::Idle(from, to, _) => {
                format!("idle {} to {}", instance.units().time(from), instance.units().time(to))
            }
            Place::Elsewhere => "unplaced".into(),
        }
    }
}

impl Gap {
    /// The parts in the user's units, job by job. An arc's goes to its second job, and a block's
    /// is shared by length. `None` if no split is known.
    pub fn by_job(&self, instance: &Instance, blocks: &[Block]) -> Option<Vec<f64>> {
        let mut parts = vec![0.0; instance.jobs().len()];
        for share in &self.parts {
            let amount = instance.units().cost_f64(share.amount);
            match share.place {
                Place::Job(job) | Place::Arc(_, job) | Place::Idle(.., job) => parts[job] += amount,
                Place::Block(index, _) => {
                    let jobs = &blocks.get(index)?.jobs;
                    let length = |job: JobId| (instance.jobs()[job].length as f64).max(1e-9);
                    let total: f64 = jobs.iter().map(|&job| length(job)).sum();
                    jobs.iter().for_each(|&job| parts[job] += amount * length(job) / total);
                }
                Place::Elsewhere if self.parts.len() == 1 => return None,
                Place::Elsewhere => {}
            }
        }
        Some(parts)
    }

    /// Between the method's lower bound and `schedule`.
    pub fn of(
        method: &dyn Method,
        instance: &Instance,
        schedule: Option<&Schedule>,
    ) -> Result<Gap, String> {
        Gap::with_shapes(method, &method.shapes(), instance, schedule)
    }

    /// The same for a caller that has the method's shapes.
    pub fn with_shapes(
        method: &dyn Method,
        shapes: &Shapes,
        instance: &Instance,
        schedule: Option<&Schedule>,
    ) -> Result<Gap, String> {
        let (lower, schedule) = method.bounds().lower.zip(schedule).ok_or(
            "a gap needs both bounds, and this run has only one; step on, or pick another method",
        )?;
        let upper = Value::from(schedule.cost());
        let total = upper - lower;
        let mut gap = Gap { total, parts: Vec::new(), blocks: Vec::new(), remarks: Vec::new() };
        if total == Value::ZERO {
            return Ok(gap);
        }
        let exact = |shares: Option<Vec<Share>>| adding_up(shares?, total, upper);
        let by_block = exact(blocks::by_own_bounds(instance, schedule, &shapes.blocks));
        match (by_duals(method, instance, schedule, shapes, exact), by_block) {
            (Some(parts), by_block) => {
                let sums = || exact(Some(blocks::by_parts(instance, &shapes.blocks, &parts)));
                gap.blocks = by_block.or_else(sums).unwrap_or_default();
                gap.parts = parts;
            }
            (None, Some(by_block)) => gap.parts = by_block,
            (None, None) => {
                let why = "no split is known".into();
                gap.parts.push(Share { place: Place::Elsewhere, amount: total, why });
                gap.remarks.push(why_unsplit(instance, schedule, total));
            }
        }
        Ok(gap)
    }
}

/// The first split by jobs and arcs that `exact` accepts: by the method's own duals, or by those
/// of the simple bounds that methods start from.
fn by_duals(
    method: &dyn Method,
    instance: &Instance,
    schedule: &Schedule,
    shapes: &Shapes,
    exact: impl Fn(Option<Vec<Share>>) -> Option<Vec<Share>>,
) -> Option<Vec<Share>> {
    if instance.is_project() {
        return exact(Some(critical_path::by_waits(instance, schedule)));
    }
    let own = match method.witness() {
        Some(Witness::Arcs(own)) => prices::by_arc_prices(instance, schedule, &own),
        Some(Witness::Jobs(own)) => prices::by_job_prices(instance, schedule, &own),
        Some(Witness::Time(own)) => prices::by_time_prices(instance, schedule, &own),
        Some(Witness::Set(jobs)) => window::by_other_work(instance, schedule, jobs),
        _ => None,
    };
    if !instance.objective().is_sum() {
        return exact(own);
    }
    let is_linear = Witness::Preemptive.support().check(instance).is_ok();
    let smith = ArcPrices { scale: 1, arcs: Vec::new() };
    exact(own)
        .or_else(|| {
            exact(preemption::by_weight_behind(instance, schedule, shapes.pieces.as_ref()?))
        })
        .or_else(|| exact(is_linear.then(|| prices::by_arc_prices(instance, schedule, &smith))?))
        .or_else(|| exact(Some(prices::by_own_costs(instance, schedule))))
}

/// The parts from the greatest down, if none is negative and they add up to `total`. What an
/// engine's tolerance leaves over goes to the greatest.
fn adding_up(mut shares: Vec<Share>, total: Value, upper: Value) -> Option<Vec<Share>> {
    let rest = |shares: &[Share]| total - shares.iter().map(|share| share.amount).sum();
    let tolerance = (1e-7 * upper.to_f64().abs()).min(1e-2 * total.to_f64()).max(1e-9);
    let is_negative = |share: &Share| share.amount.to_f64() < -tolerance;
    if rest(&shares).to_f64().abs() > tolerance || shares.iter().any(is_negative) {
        return None;
    }
    shares.sort_by_key(|share| Reverse(share.amount));
    let least = 1e-5 * shares.first()?.amount.to_f64() / shares.len() as f64;
    let least = least.max(tolerance / 10.0 / shares.len() as f64);
    shares.truncate(shares.partition_point(|share| share.amount.to_f64() > least).max(1));
    let rest = rest(&shares);
    shares[0].amount += rest;
    let is_positive = shares[0].amount > Value::ZERO;
    shares.sort_by_key(|share| Reverse(share.amount));
    is_positive.then_some(shares)
}

fn why_unsplit(instance: &Instance, schedule: &Schedule, total: Value) -> String {
    if !instance.is_project() {
        let priced = match instance.objective() {
            objective if !objective.is_sum() => {
                return "This bound rests on no single set of jobs.".into();
            }
            _ if instance.machines() > 1 => "time-prices",
            Objective::Completion | Objective::Flow if !instance.has_release_dates() => "ascent",
            _ => "time-indexed",
        };
        return format!(
            "This bound rests on no single set of prices. That of `{priced}` does, at its end."
        );
    }
    let waits = critical_path::by_waits(instance, schedule);
    let all: Value = waits.iter().map(|share| share.amount).sum();
    let longest = waits.iter().max_by_key(|share| share.amount);
    let longest = longest
        .map(|share| format!(" The longest: {}, {}.", share.place.label(instance), share.why));
    format!(
        "The schedule is {} longer than the critical path. The bound proves that {} of those waits \
         cannot be avoided, but not which.{}",
        instance.units().cost_brief(all),
        instance.units().cost_brief(all - total),
        longest.unwrap_or_default()
    )
}

fn start(instance: &Instance, schedule: &Schedule, job: JobId) -> i64 {
    schedule.end(job) - instance.jobs()[job].length
}
