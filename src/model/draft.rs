//! An instance before it is checked, and the checks that every instance has passed.

use std::sync::Arc;

use super::{
    BadPoints, Calendar, Dag, Instance, Job, JobField, JobId, MAX_ARCS, MAX_DECIMALS, MAX_JOBS,
    MAX_VALUE, Objective, Places, Resource, Unit, Units, printable,
};

/// The parts of an instance before they are checked.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub name: String,
    pub jobs: Vec<Job>,
    /// `(before, after)`; repeated and transitive arcs are fine.
    pub arcs: Vec<(JobId, JobId)>,
    pub resources: Vec<Resource>,
    pub units: Units,
    /// The number of identical machines. `None` is one machine, or a project under `makespan`.
    pub machines: Option<usize>,
    pub calendar: Option<Calendar>,
    /// `None` lets the data choose.
    pub objective: Option<Objective>,
}

/// Why a [`Draft`] is not an instance. Jobs are given by place, so that a reader can add lines.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Invalid {
    #[error("there are no jobs")]
    Empty,
    #[error("there are more than {MAX_JOBS} jobs, which is the limit")]
    TooManyJobs,
    #[error("there are more than {MAX_ARCS} arcs, which is the limit")]
    TooManyArcs,
    #[error("there are more than {MAX_DECIMALS} decimals, which is the limit")]
    TooManyDecimals,
    #[error(
        "the {what} of job {id} is not between {} and 10^12 after scaling to an integer",
        least(what)
    )]
    OutOfRange { job: JobId, id: String, what: &'static str, unit: Unit },
    #[error("job {id} needs {peak} of resource {resource}, whose capacity is {capacity}")]
    OverCapacity { job: JobId, id: String, resource: usize, peak: i64, capacity: i64 },
    #[error("the times at which the demand of job {id} changes must rise, from above 0")]
    UnorderedChanges { job: JobId, id: String },
    #[error("the cost of job {id} {why}")]
    Cost { job: JobId, id: String, why: BadPoints },
    #[error("the number of machines must be between 1 and {MAX_JOBS}")]
    Machines,
    #[error("the objective lateness needs a job with a due date")]
    NoDueDate,
    #[error("the id {id} is used twice")]
    RepeatedId { first: JobId, second: JobId, id: String },
    #[error("an arc or a resource refers to a job that does not exist")]
    UnknownJob,
    #[error("the arcs form a cycle: {path}")]
    Cycle { jobs: Vec<JobId>, path: String },
}

/// The lower limit of the field with this meaning, in words.
fn least(meaning: &str) -> &'static str {
    let is_signed =
        |field: JobField| field.spec().meaning == meaning && *field.spec().limits.start() < 0;
    if JobField::ALL.into_iter().any(is_signed) { "-10^12" } else { "0" }
}

impl Draft {
    pub fn build(mut self) -> Result<Instance, Invalid> {
        self.check_sizes()?;
        // A cost is a time by a weight, so the weights get the decimals that the points need.
        let points = self.jobs.iter().filter_map(|job| job.cost.as_deref());
        let decimals = points.map(|points| points.decimals()).max().unwrap_or(0);
        self.refine(Unit::Weight, decimals.saturating_sub(self.units.time_decimals));
        self.check_jobs()?;
        self.check_demands()?;
        let precedence = Dag::new(self.jobs.len(), &self.arcs).map_err(|jobs| {
            let ids: Vec<_> =
                jobs.iter().chain(&jobs[..1]).map(|&j| printable(&self.jobs[j].id)).collect();
            Invalid::Cycle { path: ids.join(" → "), jobs }
        })?;
        Ok(Instance::new(self, precedence))
    }

    /// Multiplies all numbers of a unit up, so that they have at least this many decimals.
    pub fn refine(&mut self, unit: Unit, decimals: u32) {
        let factor = 10i64.pow(decimals.saturating_sub(self.units.decimals(unit)));
        self.units = self.units.with_decimals(unit, decimals);
        if factor == 1 {
            return;
        }
        for field in JobField::ALL.into_iter().filter(|field| field.spec().unit == unit) {
            for job in &mut self.jobs {
                field.set(job, field.get(job).map(|value| value.saturating_mul(factor)));
            }
        }
        if unit == Unit::Time {
            let costs = self.jobs.iter_mut().filter_map(|job| job.cost.as_mut());
            for (time, _) in costs.flat_map(|points| &mut Arc::make_mut(points).0) {
                *time = time.saturating_mul(factor);
            }
            let demands = self.resources.iter_mut().flat_map(|resource| &mut resource.demands);
            for (time, _) in demands.flat_map(|demand| &mut demand.changes) {
                *time = time.saturating_mul(factor);
            }
        }
    }

    fn check_sizes(&self) -> Result<(), Invalid> {
        let n = self.jobs.len();
        if n == 0 {
            Err(Invalid::Empty)
        } else if n > MAX_JOBS {
            Err(Invalid::TooManyJobs)
        } else if self.machines.is_some_and(|machines| !(1..=MAX_JOBS).contains(&machines)) {
            Err(Invalid::Machines)
        } else if self.objective == Some(Objective::Lateness)
            && self.jobs.iter().all(|job| job.due.is_none())
        {
            Err(Invalid::NoDueDate)
        } else if self.arcs.len() > MAX_ARCS {
            Err(Invalid::TooManyArcs)
        } else if self.units.time_decimals.max(self.units.weight_decimals) > MAX_DECIMALS {
            Err(Invalid::TooManyDecimals)
        } else if self.arcs.iter().any(|&(a, b)| a.max(b) >= n)
            || self.resources.iter().any(|resource| resource.demands.len() != n)
        {
            Err(Invalid::UnknownJob)
        } else {
            Ok(())
        }
    }

    fn check_jobs(&self) -> Result<(), Invalid> {
        for (place, job) in self.jobs.iter().enumerate() {
            let out_of_range =
                |what, unit| Invalid::OutOfRange { job: place, id: printable(&job.id), what, unit };
            for field in JobField::ALL {
                let spec = field.spec();
                if field.get(job).is_some_and(|value| !spec.limits.contains(&value)) {
                    return Err(out_of_range(spec.meaning, spec.unit));
                }
            }
            if let Some(Err(why)) = job.cost.as_ref().map(|points| points.check(self.units)) {
                return Err(Invalid::Cost { job: place, id: printable(&job.id), why });
            }
            let mut demands = self.resources.iter().map(|r| &r.demands[place]).flat_map(|demand| {
                demand
                    .changes
                    .iter()
                    .flat_map(|&change| <[_; 2]>::from(change))
                    .chain([demand.first])
            });
            if demands.any(|value| !(0..=MAX_VALUE).contains(&value)) {
                return Err(out_of_range("resource demand", Unit::Time));
            }
        }
        Places::first_repeat(&self.jobs).map_or(Ok(()), |(first, second)| {
            Err(Invalid::RepeatedId { first, second, id: printable(&self.jobs[second].id) })
        })
    }

    fn check_demands(&self) -> Result<(), Invalid> {
        for (resource, &Resource { capacity, ref demands }) in (1..).zip(&self.resources) {
            for (job, demand) in demands.iter().enumerate() {
                let id = || printable(&self.jobs[job].id);
                let times = [0].into_iter().chain(demand.changes.iter().map(|change| change.0));
                if !times.is_sorted_by(|a, b| a < b) {
                    return Err(Invalid::UnorderedChanges { job, id: id() });
                }
                let peak = demand.peak(self.jobs[job].length);
                if peak > capacity {
                    return Err(Invalid::OverCapacity { job, id: id(), resource, peak, capacity });
                }
            }
        }
        Ok(())
    }
}
