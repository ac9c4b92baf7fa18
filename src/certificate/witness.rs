//! The dual solutions that a lower bound can be rebuilt from.

use ethnum::I256;
use serde::{Deserialize, Serialize};

use super::{ArcPrices, Block, JobPrices, Refutation, TimePrices, blocks, job_set, plain, project};
use crate::model::{Environment, Feature, Instance, Job, JobId, Objective, Support, Value};

/// Jobs are given by their place in the instance, from 0. Numbers are in its scaled units. No
/// witness is trusted: whatever it holds, the bound that comes of it is valid.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Witness {
    /// Each job as if it had the machine to itself; for a project, its chains and its total work.
    Alone,
    /// The mean busy times of the preemptive schedule by ratio.
    Preemptive,
    Arcs(ArcPrices),
    Blocks(Vec<Block>),
    Jobs(JobPrices),
    Time(TimePrices),
    Deadline(Refutation),
    /// Jobs whose least head, work and least tail bound a greatest lateness or a makespan.
    Set(Vec<JobId>),
}

impl Witness {
    /// The problems that this kind of witness is known to bound.
    pub fn support(&self) -> Support {
        match self {
            Witness::Alone => Support::GENERAL,
            Witness::Preemptive | Witness::Arcs(_) | Witness::Blocks(_) => Support {
                environments: &[Environment::OneMachine],
                features: &[Feature::ReleaseDates, Feature::Arcs],
                objectives: &[Objective::Completion, Objective::Flow],
            },
            Witness::Time(_) => TimePrices::SUPPORT,
            Witness::Jobs(_) => Support {
                environments: &[Environment::OneMachine],
                features: &[
                    Feature::ReleaseDates,
                    Feature::Arcs,
                    Feature::DueDates,
                    Feature::EarlinessWeights,
                    Feature::CostPoints,
                    Feature::NegativeDueDates,
                ],
                objectives: &[
                    Objective::Completion,
                    Objective::Flow,
                    Objective::Tardiness,
                    Objective::EarlinessTardiness,
                    Objective::TardyJobs,
                    Objective::Cost,
                ],
            },
            Witness::Set(_) => Support {
                environments: &[Environment::OneMachine, Environment::Machines],
                features: &[
                    Feature::ReleaseDates,
                    Feature::Arcs,
                    Feature::DueDates,
                    Feature::NegativeDueDates,
                    Feature::DeliveryTimes,
                    Feature::Deadlines,
                ],
                objectives: &[Objective::Lateness, Objective::Delivery, Objective::Makespan],
            },
            Witness::Deadline(_) => Support {
                environments: &[Environment::Project],
                features: &[Feature::ReleaseDates, Feature::Arcs, Feature::Resources],
                objectives: &[Objective::Makespan],
            },
        }
    }

    /// The lower bound that it proves, or why it is no witness for this instance.
    pub fn bound(&self, instance: &Instance) -> Result<Value, String> {
        let refuse = |why| format!("this kind of witness does not apply: {why}");
        self.support().check(instance).map_err(refuse)?;
        let jobs = instance.jobs();
        match self {
            Witness::Alone if instance.is_project() => Ok(project::work_bound(instance)),
            Witness::Alone => Ok(plain::alone(instance)),
            Witness::Preemptive => Ok(plain::mean_busy_times(jobs) - flow_offset(instance)),
            Witness::Arcs(prices) => {
                let all = Vec::from_iter(0..jobs.len());
                Ok(prices.relax(instance, &all, Some)?.bound - flow_offset(instance))
            }
            Witness::Blocks(list) => Ok(blocks::bound(instance, list)? - flow_offset(instance)),
            Witness::Jobs(prices) => Ok(prices.relax(instance)?.bound),
            Witness::Time(prices) => prices.bound(instance),
            Witness::Deadline(refutation) => refutation.bound(instance),
            Witness::Set(set) => job_set::bound(instance, set),
        }
    }

    pub fn describe(&self) -> &'static str {
        match self {
            Witness::Alone => "each job's earliest end, and the total work",
            Witness::Preemptive => "the preemptive schedule's mean busy times",
            Witness::Arcs(_) => "multipliers on the arcs",
            Witness::Blocks(list) if list.iter().any(|block| block.pairs.is_some()) => {
                "Sidney's blocks and the ordering LP's duals"
            }
            Witness::Blocks(_) => "Sidney's blocks and the completion LP's duals",
            Witness::Jobs(_) => "the time-indexed LP's job prices",
            Witness::Time(prices) if prices.arcs.is_empty() => "prices on time",
            Witness::Time(_) => "prices on time and on the arcs",
            Witness::Deadline(_) => "prices on the resources that refute any shorter makespan",
            Witness::Set(_) => "a critical set of jobs",
        }
    }
}

pub(super) fn positive_scale(scale: i128) -> Result<I256, String> {
    if scale > 0 { Ok(scale.into()) } else { Err("a scale of the witness is not positive".into()) }
}

/// Σ wC less this is the cost, under completion time or flow time.
fn flow_offset(instance: &Instance) -> Value {
    let released = |job: &Job| i128::from(job.weight) * i128::from(job.release);
    match instance.objective() {
        Objective::Flow => instance.jobs().iter().map(released).sum::<i128>().into(),
        _ => Value::ZERO,
    }
}
