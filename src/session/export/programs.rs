//! The LP relaxations, written out for another solver.

use super::program::{ONE, Program, Term};
use crate::certificate::start_windows;
use crate::methods::{self, Options, Setup};
use crate::model::{Instance, JobId};
use crate::numeric::Cancel;
use crate::session::Snapshot;

/// The LP that the current method works with.
pub fn behind(snapshot: &Snapshot) -> &'static str {
    let method = snapshot.run().method;
    match (method.family, method.name) {
        ("precedence", "ordering-lp" | "approximations" | "exact") => "ordering-lp",
        ("precedence", _) => "completion-lp",
        _ => "time-indexed",
    }
}

pub fn write(snapshot: &Snapshot, what: &str, setup: &Setup) -> Result<String, String> {
    let instance = &snapshot.instance;
    let program = match what {
        "completion-lp" => completion(setup),
        "ordering-lp" => ordering(instance),
        _ if !instance.is_project() => time_indexed(instance),
        _ => {
            let schedule =
                snapshot.schedule().ok_or("this run has no schedule to take a horizon from")?;
            project(instance, (0..instance.jobs().len()).map(|j| schedule.end(j)).fold(0, i64::max))
        }
    };
    program?.finish()
}

/// Of the parallel inequalities, only those of Sidney's chain are written. They give the LP's value.
fn completion(setup: &Setup) -> Result<Program, String> {
    let setup = Setup { options: Options::default(), ..setup.clone() };
    let (instance, mut sidney) = (&setup.instance, methods::find("sidney")?.start(&setup)?);
    let (jobs, arcs) = (instance.jobs(), instance.precedence().arcs());
    let about = "The LP in completion times C. S is twice the sum of pC over the first blocks.";
    let mut program = Program::new(instance, about, (3 * jobs.len() + 2 * arcs.len()) as u128)?;
    while !sidney.is_finished() && sidney.step(Cancel::NEVER).is_ok() {}
    let (end, length) =
        (|job: JobId| format!("C{}", job + 1), |job: JobId| i128::from(jobs[job].length));
    let decimals = sum_scale((0..jobs.len()).map(length).sum());
    let unit = 10_i128.pow(decimals);
    if decimals > 0 {
        program.remark(&format!("S counts in units of 1e{decimals}."));
    }
    for (place, job) in jobs.iter().enumerate() {
        program.charge(job.weight.into(), end(place));
        program.row([(1, end(place))], ">=", length(place));
    }
    arcs.for_each(|(a, b)| program.row([(1, end(b)), (-1, end(a))], ">=", length(b)));
    let mut total = 0;
    let mut squares = 0;
    for (block, number) in sidney.shapes().blocks.iter().zip(1..) {
        let earlier = if number > 1 { unit } else { 0 };
        let sums = [(-unit, format!("S{number}")), (earlier, format!("S{}", number - 1))];
        let terms = block.jobs.iter().map(|&j| (2 * length(j), end(j))).chain(sums);
        program.scaled_row(decimals, terms, "=", 0);
        for &job in &block.jobs {
            total += length(job);
            squares += length(job).pow(2);
        }
        program.scaled_row(decimals, [(unit, format!("S{number}"))], ">=", total * total + squares);
    }
    Ok(program)
}

/// By how many digits to scale the sums S down. They reach the square of the total length, and a
/// solver's tolerances fail on that well before it counts as infinite.
fn sum_scale(total: i128) -> u32 {
    if total < 1_000_000 { 0 } else { total.ilog10() }
}

/// Chudak and Hochbaum's formulation.
fn ordering(instance: &Instance) -> Result<Program, String> {
    let (jobs, arcs) = (instance.jobs(), instance.precedence().arcs());
    let terms = 2 * jobs.len() as u128 * (jobs.len() + arcs.len()) as u128;
    let mut program =
        Program::new(instance, "The ordering LP: xi_j is 1 if i runs before j.", terms)?;
    let before =
        |a: JobId, b: JobId| if a == b { ONE.into() } else { format!("x{}_{}", a + 1, b + 1) };
    for (a, b) in (0..jobs.len()).flat_map(|a| (0..jobs.len()).map(move |b| (a, b))) {
        program.charge(i128::from(jobs[a].length) * i128::from(jobs[b].weight), before(a, b));
        if a < b {
            program.row([(1, before(a, b)), (1, before(b, a))], "=", 1);
        }
    }
    for (k, i) in arcs {
        for j in (0..jobs.len()).filter(|&j| j != k) {
            program.row([(1, before(k, j)), (-1, before(i, j))], ">=", 0);
        }
    }
    Ok(program)
}

/// The sparse formulation. A job of length zero is charged its least cost.
fn time_indexed(instance: &Instance) -> Result<Program, String> {
    let jobs = instance.jobs();
    let (horizon, mut windows) = start_windows(instance);
    for (window, job) in windows.iter_mut().zip(jobs) {
        let last = job.deadline.map_or(i64::MAX, |deadline| deadline - job.length);
        *window = *window.start()..=last.min(*window.end());
    }
    let about = match instance.machines() {
        1 => "The time-indexed LP: xj_t is 1 if job j starts at t, and idle_t if none runs.",
        _ => "The time-indexed LP: xj_t is 1 if job j starts at t, and idle_t machines are idle.",
    };
    let mut program =
        Program::new(instance, about, 4 * (jobs.len() as u128 + 1) * horizon as u128)?;
    let start = |job: JobId, time: i64| format!("x{}_{time}", job + 1);
    for (place, job) in jobs.iter().enumerate() {
        if job.length == 0 {
            program.charge(instance.job_cost(place).least_from(job.release), ONE.into());
            continue;
        }
        for time in windows[place].clone() {
            let cost = instance.job_cost(place).at(time + job.length);
            program.charge(cost, start(place, time));
        }
        program.row(windows[place].clone().map(|time| (1, start(place, time))), "=", 1);
    }
    for time in 0..horizon {
        let mut terms = vec![
            (1, format!("idle_{time}")),
            (-i128::from(time > 0), format!("idle_{}", time - 1)),
        ];
        for (place, job) in jobs.iter().enumerate().filter(|(_, job)| job.length > 0) {
            let arcs = [(1, time), (-1, time - job.length)].into_iter();
            terms.extend(
                arcs.filter(|a| windows[place].contains(&a.1)).map(|a| (a.0, start(place, a.1))),
            );
        }
        program.row(terms, "=", i128::from(time == 0) * instance.machines() as i128);
    }
    Ok(program)
}

/// The makespan's LP in step variables, up to the end of a known schedule.
fn project(instance: &Instance, horizon: i64) -> Result<Program, String> {
    let (jobs, arcs) = (instance.jobs(), instance.precedence().arcs());
    let demands = instance.resources().iter().flat_map(|resource| &resource.demands);
    let stages: usize = demands.map(|demand| demand.changes.len() + 1).sum();
    let terms = 2 * (2 * jobs.len() + arcs.len() + stages) as u128 * horizon as u128;
    let about = "The time-indexed LP: zj_t is 1 if job j has started by t.";
    let mut program = Program::new(instance, about, terms)?;
    let started = |factor: i64, job: JobId, time: i64| -> Term {
        match time {
            _ if time >= horizon - jobs[job].length => (factor.into(), ONE.into()),
            _ if time < jobs[job].release => (0, ONE.into()),
            _ => (factor.into(), format!("z{}_{time}", job + 1)),
        }
    };
    program.charge(instance.units().makespan_cost(1), "Cmax".into());
    for (place, job) in jobs.iter().enumerate() {
        let times = job.release..horizon - job.length;
        times
            .clone()
            .for_each(|t| program.row([started(1, place, t + 1), started(-1, place, t)], ">=", 0));
        let early = times.map(|time| started(1, place, time));
        program.row(early.chain([(1, "Cmax".into())]), ">=", horizon.into());
    }
    for (a, b) in arcs {
        for time in jobs[b].release..=horizon - jobs[b].length {
            program.row([started(1, a, time - jobs[a].length), started(-1, b, time)], ">=", 0);
        }
    }
    for (resource, time) in
        instance.resources().iter().flat_map(|r| (0..horizon).map(move |t| (r, t)))
    {
        let terms = resource.demands.iter().enumerate().flat_map(|(job, demand)| {
            demand.stages(jobs[job].length).flat_map(move |stage| {
                [
                    started(stage.amount, job, time - stage.from),
                    started(-stage.amount, job, time - stage.to),
                ]
            })
        });
        program.row(terms, "<=", resource.capacity.into());
    }
    Ok(program)
}
