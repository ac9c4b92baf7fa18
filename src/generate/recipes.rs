//! How each kind makes an instance from the values of its parameters.

use super::deadlines::with_deadlines;
use super::parameters::Values;
use super::random::Random;
use super::release::{Distribution, Family};
use super::{USUAL_LONGEST, build, dates, order, release, usual_jobs};
use crate::model::{Draft, Instance, Job, Objective};

fn longest(values: &Values) -> Result<i64, String> {
    Ok(values.optional("longest")?.unwrap_or(USUAL_LONGEST))
}

/// Dates are shares of the work of one machine.
fn machines(values: &Values) -> Result<usize, String> {
    match values.optional("machines")? {
        Some(0) => Err("--machines takes 1 or more".into()),
        machines => Ok(machines.unwrap_or(1)),
    }
}

/// The usual jobs, with what `draw` adds to them.
fn drafted(
    values: &Values,
    draw: impl FnOnce(&mut [Job], &mut Random) -> Result<(), String>,
) -> Result<Draft, String> {
    let mut random = Random::new(values.seed);
    let mut jobs = usual_jobs(values.get("jobs")?, longest(values)?, &mut random)?;
    draw(&mut jobs, &mut random)?;
    dates::draw_earliness(&mut jobs, values.optional("earliness")?.unwrap_or(0), &mut random);
    let objective = values.optional::<String>("objective")?.map(|name| name.parse()).transpose()?;
    if objective.is_some() && jobs.iter().any(|job| job.earliness > 0) {
        return Err("give --earliness or --objective, not both".into());
    }
    let machines = values.optional("machines")?;
    Ok(Draft { name: values.instance_name(), jobs, machines, objective, ..Draft::default() })
}

/// Adds the arcs and deadlines that are asked for. They have random numbers of their own, so that a seed gives the
/// same jobs with and without them.
fn ordered(mut draft: Draft, values: &Values, width: Option<usize>) -> Result<Instance, String> {
    let mut random = Random::new(!values.seed);
    let jobs = draft.jobs.len();
    let width = values.optional("width")?.or(width);
    draft.arcs = match (values.optional("density")?, width, values.optional("parents")?) {
        (None, None, None) => Vec::new(),
        (Some(density), None, None) => order::random_arcs(jobs, density, &mut random)?,
        (None, Some(width), parents) => {
            order::layered_arcs(jobs, width, parents.unwrap_or(3), &mut random)?
        }
        (Some(_), Some(_), _) => return Err("give --density or --width, not both".into()),
        (_, None, Some(_)) => return Err("--parents needs --width".into()),
    };
    let instance = build(draft)?;
    match values.optional("deadlines")? {
        Some(room) => with_deadlines(&instance, room, &mut random),
        None => Ok(instance),
    }
}

pub fn potts(values: &Values) -> Result<Instance, String> {
    order::potts_up_to(values.get("jobs")?, longest(values)?, values.get("density")?, values.seed)
}

pub fn layers(values: &Values) -> Result<Instance, String> {
    let draft = drafted(values, |_, _| Ok(()))?;
    let width = draft.jobs.len().isqrt();
    ordered(draft, values, Some(width))
}

pub fn tardiness(values: &Values) -> Result<Instance, String> {
    let draft = drafted(values, |jobs, random| {
        dates::draw_due_dates(
            jobs,
            values.get("tardiness")?,
            values.get("range")?,
            machines(values)?,
            random,
        )
    })?;
    ordered(draft, values, None)
}

pub fn windows(values: &Values) -> Result<Instance, String> {
    let draft = drafted(values, |jobs, random| {
        dates::draw_windows(
            jobs,
            values.get("spread")?,
            values.get("slack")?,
            machines(values)?,
            random,
        )
    })?;
    ordered(draft, values, None)
}

fn draw_releases(jobs: &mut [Job], values: &Values, random: &mut Random) -> Result<(), String> {
    let machines = machines(values)?;
    let Some(spread) = values.optional("spread")? else { return Ok(()) };
    dates::draw_up_to(jobs, spread, machines, random, |job, time| job.release = time)
}

pub fn plain(values: &Values) -> Result<Instance, String> {
    ordered(drafted(values, |jobs, random| draw_releases(jobs, values, random))?, values, None)
}

pub fn delivery(values: &Values) -> Result<Instance, String> {
    let draft = drafted(values, |jobs, random| {
        draw_releases(jobs, values, random)?;
        jobs.iter_mut().for_each(|job| job.weight = 1);
        dates::draw_up_to(jobs, values.get("spread")?, machines(values)?, random, |job, time| {
            job.delivery = time
        })
    })?;
    ordered(Draft { objective: Some(Objective::Delivery), ..draft }, values, None)
}

pub fn costs(values: &Values) -> Result<Instance, String> {
    let draft = drafted(values, |jobs, random| {
        draw_releases(jobs, values, random)?;
        dates::draw_costs(jobs, values.get("points")?, machines(values)?, random)
    })?;
    ordered(draft, values, None)
}

pub fn release(values: &Values) -> Result<Instance, String> {
    let instance = release::release(family(values)?, values.get("jobs")?, values.seed)?;
    ordered(instance.to_draft(), values, None)
}

fn family(values: &Values) -> Result<Family, String> {
    let distribution = |name| -> Result<_, String> {
        Ok(values.optional::<String>(name)?.map(|word| match word.as_str() {
            "normal" => Distribution::Normal,
            "bimodal" => Distribution::Bimodal,
            _ => Distribution::Uniform,
        }))
    };
    let lengths = distribution("lengths")?;
    let weights = distribution("weights")?;
    let arrivals = values.optional("arrivals")?;
    match (values.get::<String>("family")?.as_str(), values.optional("longest")?) {
        ("synthetic", Some(_)) => Err("--longest belongs to the families optimal and hard".into()),
        ("synthetic", None) => {
            let [lengths, weights] = [lengths, weights].map(|d| d.unwrap_or(Distribution::Uniform));
            Ok(Family::Synthetic { arrivals, lengths, weights })
        }
        _ if arrivals.is_some() || lengths.or(weights).is_some() => {
            Err("--arrivals, --lengths and --weights need --family synthetic".into())
        }
        ("hard", longest) => Ok(Family::Hard { longest: longest.unwrap_or(20) }),
        (_, longest) => Ok(Family::Optimal { longest: longest.unwrap_or(10) }),
    }
}
