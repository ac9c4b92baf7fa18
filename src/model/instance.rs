//! A checked instance, and the problem that it states.

use std::collections::HashMap;
use std::iter::Sum;

use super::{
    Calendar, Dag, Draft, Environment, Feature, Invalid, Job, JobCost, JobField, JobId, Objective,
    ProblemClass, Resource, Units, printable,
};

/// A checked instance: within the limits, with distinct ids and no cycle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    name: String,
    jobs: Vec<Job>,
    precedence: Dag,
    resources: Vec<Resource>,
    units: Units,
    machines: Option<usize>,
    calendar: Option<Calendar>,
    /// The features of the data, also those that the objective leaves unused. They are kept because
    /// every frame asks, and there may be millions of jobs.
    present: Vec<Feature>,
    problem: ProblemClass,
}

impl Instance {
    /// For [`Draft::build`], which has checked the parts.
    pub(super) fn new(draft: Draft, precedence: Dag) -> Instance {
        let Draft { name, jobs, resources, units, objective, machines, calendar, .. } = draft;
        let implied = || Objective::implied_by(&jobs, &resources);
        let objective = objective.unwrap_or_else(implied);
        let is_given = |field: &JobField| jobs.iter().any(|job| field.given(job).is_some());
        let fields = JobField::ALL.into_iter().filter(is_given);
        let mut present: Vec<_> = fields.filter_map(|field| field.spec().feature).collect();
        present.extend((precedence.arc_count() > 0).then_some(Feature::Arcs));
        present.extend((!resources.is_empty()).then_some(Feature::Resources));
        present.extend(jobs.iter().any(|job| job.cost.is_some()).then_some(Feature::CostPoints));
        let is_overdue = |job: &Job| job.due.is_some_and(|due| due < 0);
        present.extend(jobs.iter().any(is_overdue).then_some(Feature::NegativeDueDates));
        let problem = ProblemClass::new(&present, objective, machines);
        Instance { name, jobs, precedence, resources, units, machines, calendar, present, problem }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    pub fn precedence(&self) -> &Dag {
        &self.precedence
    }

    pub fn resources(&self) -> &[Resource] {
        &self.resources
    }

    pub fn units(&self) -> Units {
        self.units
    }

    pub fn calendar(&self) -> Option<Calendar> {
        self.calendar
    }

    pub fn objective(&self) -> Objective {
        self.problem.objective
    }

    pub fn problem(&self) -> &ProblemClass {
        &self.problem
    }

    pub fn is_project(&self) -> bool {
        self.problem.environment == Environment::Project
    }

    /// What a job costs, by the time at which it ends.
    #[inline]
    pub fn job_cost(&self, job: JobId) -> JobCost<'_> {
        JobCost::of(self.objective(), &self.jobs[job], self.units)
    }

    /// The objective's value, from the cost of each job.
    pub fn total<C: Ord + Sum + Default>(&self, costs: impl Iterator<Item = C>) -> C {
        if self.objective().is_sum() { costs.sum() } else { costs.max().unwrap_or_default() }
    }

    /// How many identical machines there are; 1 for a project.
    pub fn machines(&self) -> usize {
        self.problem.machines
    }

    /// The number of machines, if the data or the user gave one.
    pub fn stated_machines(&self) -> Option<usize> {
        self.machines
    }

    /// Whether no job gains by ending later, so that each may run as early as it can.
    pub fn is_regular(&self) -> bool {
        self.jobs.iter().enumerate().all(|(place, job)| {
            self.job_cost(place).falls_until().is_none_or(|time| time <= job.release + job.length)
        })
    }

    /// The fields that every job has, and those that some job gives.
    pub fn fields(&self) -> impl Iterator<Item = JobField> + Clone + '_ {
        let is_present = |field: &JobField| {
            field.spec().feature.is_none_or(|feature| self.present.contains(&feature))
        };
        JobField::ALL.into_iter().filter(is_present)
    }

    /// A field of a job as the user would write it.
    pub fn field_text(&self, job: JobId, field: JobField) -> Option<String> {
        Some(self.units.text(field.spec().unit, field.get(&self.jobs[job])?))
    }

    pub fn with_objective(self, objective: Objective) -> Instance {
        Instance { problem: ProblemClass::new(&self.present, objective, self.machines), ..self }
    }

    #[cfg(test)]
    pub fn with_feature(mut self, feature: Feature) -> Instance {
        self.present.push(feature);
        self.problem = ProblemClass::new(&self.present, self.objective(), self.machines);
        self
    }

    /// A job's id, safe to print.
    pub fn label(&self, job: JobId) -> String {
        printable(&self.jobs[job].id)
    }

    pub fn find_job(&self, id: &str) -> Option<JobId> {
        self.jobs.iter().position(|job| job.id == id)
    }

    pub fn has_release_dates(&self) -> bool {
        self.problem.has(Feature::ReleaseDates)
    }

    /// A note on the data that is present and that the objective ignores, if there is any.
    pub fn unused_data(&self) -> Option<String> {
        let unused = self
            .present
            .iter()
            .filter(|&&feature| feature != Feature::NegativeDueDates && !self.problem.has(feature));
        let names = unused.map(|feature| feature.name()).collect::<Vec<_>>().join(" and ");
        (!names.is_empty())
            .then(|| format!("the objective {} does not use the {names}", self.objective()))
    }

    /// Its parts, to be changed and checked again.
    pub fn to_draft(&self) -> Draft {
        Draft {
            name: self.name.clone(),
            jobs: self.jobs.clone(),
            arcs: self.precedence.arcs().collect(),
            resources: self.resources.clone(),
            units: self.units,
            machines: self.machines,
            calendar: self.calendar,
            objective: Some(self.objective()),
        }
    }

    /// The instance on some of the jobs, with the arcs among them.
    pub fn restricted(&self, name: String, jobs: &[JobId]) -> Result<Instance, Invalid> {
        let place: HashMap<_, _> = jobs.iter().enumerate().map(|(i, &job)| (job, i)).collect();
        let inside = |(a, b)| Some((*place.get(&a)?, *place.get(&b)?));
        let narrow = |resource: &Resource| Resource {
            capacity: resource.capacity,
            demands: jobs.iter().map(|&job| resource.demands[job].clone()).collect(),
        };
        let draft = Draft {
            name,
            jobs: jobs.iter().map(|&job| self.jobs[job].clone()).collect(),
            arcs: self.precedence.arcs().filter_map(inside).collect(),
            resources: self.resources.iter().map(narrow).collect(),
            units: self.units,
            machines: self.machines,
            calendar: self.calendar,
            objective: Some(self.objective()),
        };
        draft.build()
    }
}
