//! A change to an instance that the user asks for.

use crate::formats::{self, Decimal};
use crate::model::{Draft, Fallback, Instance, Job, JobField, JobId, Units, printable};
use crate::session::names::{find_arc, find_job};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Set { field: JobField, job: String, value: String },
    SetCost { job: String, points: String },
    SetMachines(usize),
    Add { job: String, length: String, weight: String },
    Remove(String),
    Arc(String, String),
    Unarc(String, String),
}

impl Change {
    /// A few characters for the chart.
    pub fn label(&self) -> String {
        printable(&match self {
            Change::Set { field, job, value } => format!("{}({job})={value}", field.spec().symbol),
            Change::SetCost { job, .. } => format!("cost({job})"),
            Change::SetMachines(machines) => format!("M={machines}"),
            Change::Add { job, .. } => format!("+{job}"),
            Change::Remove(job) => format!("−{job}"),
            Change::Arc(a, b) => format!("+{a}→{b}"),
            Change::Unarc(a, b) => format!("−{a}→{b}"),
        })
    }

    pub fn apply(&self, instance: &Instance) -> Result<Instance, String> {
        let mut draft = instance.to_draft();
        match self {
            Change::Add { job, length, weight } => {
                draft.jobs.push(Job::new(job.as_str(), 0, 0));
                draft.resources.iter_mut().for_each(|resource| resource.demands.push(0.into()));
                set(&mut draft, JobField::Length, instance.jobs().len(), length)?;
                set(&mut draft, JobField::Weight, instance.jobs().len(), weight)?;
            }
            Change::Remove(id) => {
                let gone = find_job(instance, id)?;
                let kept = Vec::from_iter((0..instance.jobs().len()).filter(|&job| job != gone));
                if kept.is_empty() {
                    return Err("an instance needs a job, and this is its only one".into());
                }
                return instance
                    .restricted(draft.name, &kept)
                    .map_err(|invalid| invalid.to_string());
            }
            Change::SetCost { job, points } => {
                let place = find_job(instance, job)?;
                let refuse = |why| format!("the cost of job {}{why}", instance.label(place));
                formats::set_points(&mut draft, place, points).map_err(refuse)?;
            }
            Change::SetMachines(machines) => draft.machines = Some(*machines),
            Change::Arc(a, b) => draft.arcs.push((find_job(instance, a)?, find_job(instance, b)?)),
            Change::Unarc(a, b) => drop(draft.arcs.remove(find_arc(instance, a, b)?)),
            Change::Set { field, job, value } => {
                let place = find_job(instance, job).map_err(|unknown| match unknown.near {
                    Some(_) => unknown.to_string(),
                    None => format!("{unknown}; `:add JOB P` adds one"),
                })?;
                set(&mut draft, *field, place, value)?;
            }
        }
        draft.build().map_err(|invalid| invalid.to_string())
    }
}

/// A value with more decimals than the instance has scales all numbers of its unit.
fn set(draft: &mut Draft, field: JobField, job: JobId, text: &str) -> Result<(), String> {
    let spec = field.spec();
    if text == "none" && spec.fallback == Fallback::Absent {
        field.set(&mut draft.jobs[job], None);
        return Ok(());
    }
    let plain = Units::default();
    let decimal = plain.read_cost(text).filter(|_| text.contains('/')).map(|v| plain.cost_exact(v));
    let value = Decimal::parse_for(field, decimal.as_deref().unwrap_or(text))
        .map_err(|bad| format!("`{}` {bad}", printable(text)))?;
    draft.refine(spec.unit, value.decimals());
    field.set(&mut draft.jobs[job], Some(value.scaled(draft.units.decimals(spec.unit))));
    Ok(())
}
