//! An instance as RON has it, and the way from the model and back.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

use super::job::JobRecord;
use super::scalars::{Id, bare};
use crate::formats::dates::{DateOrder, Moment, calendar, calendar_texts};
use crate::formats::error::{InputError, quote, suggest_id};
use crate::formats::number::Decimal;
use crate::model::{
    Calendar, Demand, Draft, Instance, Invalid, Job, JobId, MAX_DECIMALS, MAX_VALUE, Objective,
    Places, Resource, Units,
};

/// Version 2 has what [`version`] lists.
const VERSION: u32 = 2;

/// An instance as it is written: ids for places, and numbers in the user's units. `End` holds
/// an end of an arc.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Instance", deny_unknown_fields)]
pub struct Record<End = Id> {
    #[serde(default = "first_version", deserialize_with = "known_version")]
    version: u32,
    #[serde(default)]
    name: String,
    /// Empty lets the data choose.
    #[serde(default)]
    objective: String,
    /// The least scale; the numbers may need more.
    #[serde(default, skip_serializing_if = "is_default")]
    time_decimals: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    weight_decimals: u32,
    #[serde(default, skip_serializing_if = "is_default", with = "bare")]
    machines: Option<usize>,
    /// Time 0 and the unit of time, if the times stand for dates.
    #[serde(default, skip_serializing_if = "is_default")]
    start: String,
    #[serde(default, skip_serializing_if = "is_default")]
    unit: String,
    jobs: Vec<JobRecord>,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    arcs: Vec<(End, End)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    resources: Vec<ResourceRecord>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Resource", deny_unknown_fields)]
struct ResourceRecord {
    capacity: i64,
    /// What each job holds at its start.
    demands: Vec<i64>,
    /// For a job whose demand varies: each time since its start, with the amount from then on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    changes: Vec<(Id, Vec<(Decimal, i64)>)>,
}

impl Record {
    pub fn of(instance: &Instance) -> Record {
        let Units { time_decimals, weight_decimals } = instance.units();
        let time = |time| Decimal::unscaled(time, time_decimals);
        let id = |job: JobId| Id(instance.jobs()[job].id.as_str().into());
        let jobs = instance.jobs().iter().map(|job| JobRecord::of(job, instance.units()));
        let changes = |(job, demand): (JobId, &Demand)| {
            let changes = demand.changes.iter().map(|&(after, amount)| (time(after), amount));
            (!demand.changes.is_empty()).then(|| (id(job), changes.collect()))
        };
        let resource = |r: &Resource| ResourceRecord {
            capacity: r.capacity,
            demands: r.demands.iter().map(|demand| demand.first).collect(),
            changes: r.demands.iter().enumerate().filter_map(changes).collect(),
        };
        let (start, unit) = instance.calendar().and_then(calendar_texts).unwrap_or_default();
        Record {
            start,
            unit: unit.into(),
            version: version(instance),
            name: instance.name().into(),
            objective: instance.objective().name().into(),
            time_decimals,
            weight_decimals,
            machines: instance.stated_machines(),
            jobs: jobs.collect(),
            arcs: instance.precedence().arcs().map(|(a, b)| (id(a), id(b))).collect(),
            resources: instance.resources().iter().map(resource).collect(),
        }
    }

    pub fn build(&self) -> Result<Instance, String> {
        let draft = self.draft(|_, _, message| InputError::new(message));
        draft.map_err(|error| error.to_string())?.build().map_err(|invalid| invalid.to_string())
    }
}

impl<End: AsRef<str>> Record<End> {
    fn calendar(&self) -> Result<Option<Calendar>, String> {
        if self.start.is_empty() && self.unit.is_empty() {
            return Ok(None);
        } else if self.start.is_empty() || self.unit.is_empty() {
            return Err("`start` and `unit` go together; give both or neither".into());
        }
        let start = self.start.parse::<Moment>()?.written();
        if start.needs_order() {
            return Err("write `start` with the year first, as in \"2026-03-04 08:30\"".into());
        }
        Ok(Some(calendar(start, DateOrder::DayFirst, self.unit.parse()?)))
    }

    /// `blame` makes the error for an item of one of the lists.
    pub(super) fn draft(
        &self,
        blame: impl Fn(&str, usize, String) -> InputError,
    ) -> Result<Draft, InputError> {
        if self.time_decimals.max(self.weight_decimals) > MAX_DECIMALS {
            return Err(Invalid::TooManyDecimals.into());
        }
        let objective = (!self.objective.is_empty()).then(|| self.objective.parse());
        let objective = objective.transpose().map_err(InputError::new)?;
        let changes = self.resources.iter().flat_map(|r| &r.changes).flat_map(|job| &job.1);
        let time_decimals = changes.map(|c| c.0.decimals()).fold(self.time_decimals, u32::max);
        let least = Units { time_decimals, weight_decimals: self.weight_decimals };
        let mut draft = Draft {
            units: least,
            calendar: self.calendar().map_err(InputError::new)?,
            machines: self.machines,
            objective,
            ..Draft::default()
        };
        draft.jobs.reserve_exact(self.jobs.len());
        for (place, job) in self.jobs.iter().enumerate() {
            job.add_to(&mut draft).map_err(|message| blame("jobs", place, message))?;
        }
        let (jobs, units) = (&draft.jobs, draft.units);
        let places = Places::of(jobs);
        let place = |arc: usize, id: &End| {
            let id = id.as_ref();
            places.get(id).ok_or_else(|| {
                let advice = suggest_id(id, jobs.iter().map(|job| job.id.as_str()));
                let message = format!("an arc names {}, which is not a job", quote(id));
                blame("arcs", arc, format!("{message}; {advice}"))
            })
        };
        let arcs = self.arcs.iter().enumerate().map(|(k, (a, b))| Ok((place(k, a)?, place(k, b)?)));
        let arcs = arcs.collect::<Result<_, InputError>>()?;
        let resources = self.resources.iter().enumerate().map(|(k, resource)| {
            resource
                .checked(jobs.len(), &places, units)
                .map_err(|message| blame("resources", k, message))
        });
        let resources = resources.collect::<Result<_, _>>()?;
        Ok(Draft { name: self.name.clone(), arcs, resources, ..draft })
    }
}

/// The oldest version that holds an instance, so that an older release opens it if it can.
pub fn version(instance: &Instance) -> u32 {
    use Objective::{Completion, EarlinessTardiness, Flow, Makespan, Tardiness};
    let is_new = |job: &Job| job.cost.is_some() || job.due.is_some_and(|due| due < 0);
    let is_first = [Completion, Flow, Tardiness, EarlinessTardiness, Makespan]
        .contains(&instance.objective())
        && instance.fields().all(|field| ["p", "w", "r", "d", "e"].contains(&field.spec().symbol))
        && instance.stated_machines().is_none()
        && instance.calendar().is_none()
        && !instance.jobs().iter().any(is_new);
    if is_first { 1 } else { VERSION }
}

impl ResourceRecord {
    fn checked(&self, jobs: usize, places: &Places, units: Units) -> Result<Resource, String> {
        let mut values = self.demands.iter().chain([&self.capacity]);
        if let Some(value) = values.find(|value| !(0..=MAX_VALUE).contains(value)) {
            Err(format!("a capacity or demand is {value}; it must be between 0 and 10^12"))
        } else if self.demands.len() != jobs {
            Err(format!(
                "a resource has {} demands for {jobs} jobs; give one a job",
                self.demands.len()
            ))
        } else {
            let mut demands: Vec<Demand> = self.demands.iter().map(|&d| d.into()).collect();
            for (Id(id), changes) in &self.changes {
                let unknown = || format!("`changes` names {}, which is not a job", quote(id));
                let job = places.get(id).ok_or_else(unknown)?;
                let scaled = changes.iter().map(|c| (c.0.scaled(units.time_decimals), c.1));
                demands[job].changes.extend(scaled);
            }
            Ok(Resource { capacity: self.capacity, demands })
        }
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn first_version() -> u32 {
    1
}

/// The version is written first, so a newer file is refused before its new fields are met.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        0 => Err(Error::custom("there is no version 0; write `version: 1`")),
        version @ 1..=VERSION => Ok(version),
        version => Err(Error::custom(format!(
            "this instance has format version {version}, from a newer release of tightset; \
             this one reads up to version {VERSION}. Upgrade to open it"
        ))),
    }
}
