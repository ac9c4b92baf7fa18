//! Σu plus the cheapest path through time at the costs f − u (Pan and Shi, 2006).
//!
//! A certificate's path may stand idle anywhere. A solver's does so only where waiting can pay, and
//! may forbid a job twice in a row; both raise the bound, so the audit has a path of its own.

use std::str::FromStr;

use super::{Duals, Flaw, Proof, dearest_job, decimals_for, largest, printing_error};
use crate::audit::claims::Number;
use crate::audit::finding::{Kind, job_list};
use crate::audit::tolerance::Tolerance;
use crate::certificate::{JobPrices, Witness, start_windows};
use crate::model::{Instance, JobId, Value};

/// The table of a path takes 256 MiB at this many periods.
const LONGEST_HORIZON: i64 = 1 << 22;
const MOST_STARTS: i64 = 1 << 28;

/// The paths over which a solver takes its minimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paths {
    Plain,
    /// No job follows itself.
    NoRepeats,
}

impl Paths {
    pub const NAMES: [&str; 2] = ["plain", "no-repeats"];

    pub fn name(self) -> &'static str {
        Paths::NAMES[self as usize]
    }
}

impl FromStr for Paths {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Paths, &'static str> {
        let all = [Paths::Plain, Paths::NoRepeats];
        all.into_iter().find(|paths| paths.name() == text).ok_or("give plain or no-repeats")
    }
}

pub struct Evaluated {
    prices: JobPrices,
    paths: Paths,
    /// The jobs of the cheapest path.
    path: Vec<JobId>,
}

/// A path to some time.
#[derive(Clone, Copy)]
struct Arrival {
    cost: i128,
    /// Its last job, or [`NO_JOB`], and when that job started.
    job: u32,
    start: u32,
    /// Whether it continues the second best path to that start.
    follows_second: bool,
}

const NO_JOB: u32 = u32::MAX;
const UNREACHED: Arrival =
    Arrival { cost: i128::MAX, job: NO_JOB, start: 0, follows_second: false };

/// Keeps the cheapest path to a time, and the cheapest with another last job.
fn offer([best, second]: &mut [Arrival; 2], new: Arrival) {
    if new.cost < best.cost {
        if new.job != best.job {
            *second = *best;
        }
        *best = new;
    } else if new.cost < second.cost && new.job != best.job {
        *second = new;
    }
}

pub fn prove(
    instance: &Instance,
    values: &[Number],
    paths: Paths,
    tolerance: Tolerance,
) -> Result<Proof, Flaw> {
    let support = Witness::Jobs(JobPrices { scale: 1, prices: Vec::new() }).support();
    support.check(instance).map_err(|_| {
        Flaw::Unchecked(format!("prices are not evaluated for {}", instance.problem()))
    })?;
    let (horizon, _) = start_windows(instance);
    if horizon > LONGEST_HORIZON.min(MOST_STARTS / values.len() as i64) {
        return Err(Flaw::Unchecked("the horizon is too long for a path through time".into()));
    }
    let shift = instance.units().time_decimals + instance.units().weight_decimals;
    let size = largest(values.iter(), shift);
    let most_jobs = (horizon + values.len() as i64) as f64;
    let decimals = decimals_for((size + dearest_job(instance, horizon)) * most_jobs)?;
    let prices = values.iter().map(|price| price.fixed(shift + decimals)).collect();
    let prices = JobPrices { scale: 10i128.pow(decimals), prices };
    let no_path = || Flaw::Unchecked("no path through time exists".into());
    let (bound, path) = cheapest_path(instance, &prices, paths).ok_or_else(no_path)?;
    let terms = size * (values.len() + path.len()) as f64;
    Ok(Proof {
        kind: Kind::Prices,
        bound,
        terms,
        rounding: printing_error(values.iter(), shift, tolerance)
            * (values.len() + path.len()) as f64,
        duals: Duals::Prices(Evaluated { prices, paths, path }),
    })
}

/// The bound, and the jobs of its path.
fn cheapest_path(
    instance: &Instance,
    prices: &JobPrices,
    paths: Paths,
) -> Option<(Value, Vec<JobId>)> {
    let (jobs, (horizon, windows)) = (instance.jobs(), start_windows(instance));
    let (timed, instant): (Vec<_>, Vec<_>) = (0..jobs.len()).partition(|&job| jobs[job].length > 0);
    let may_wait = horizon > jobs.iter().map(|job| job.length).sum();
    let costs: Vec<_> = (0..jobs.len()).map(|job| instance.job_cost(job)).collect();
    let mut arrivals = vec![[UNREACHED; 2]; horizon as usize + 1];
    arrivals[0][0].cost = 0;
    for start in 0..horizon {
        let here = arrivals[start as usize];
        if here[0].cost == UNREACHED.cost {
            continue;
        }
        if may_wait {
            here.into_iter().for_each(|arrival| offer(&mut arrivals[start as usize + 1], arrival));
        }
        for &job in timed.iter().filter(|&&job| windows[job].contains(&start)) {
            let follows_second = paths == Paths::NoRepeats && here[0].job == job as u32;
            let before = here[usize::from(follows_second)].cost;
            if before != UNREACHED.cost {
                let end = start + jobs[job].length;
                let cost = before + costs[job].at(end) * prices.scale - prices.prices[job];
                let arrival =
                    Arrival { cost, job: job as u32, start: start as u32, follows_second };
                offer(&mut arrivals[end as usize], arrival);
            }
        }
    }
    let last = Some(arrivals[horizon as usize][0]).filter(|last| last.cost != UNREACHED.cost)?;
    let before = |arrival: &Arrival| {
        Some(arrivals[arrival.start as usize][usize::from(arrival.follows_second)])
    };
    let steps =
        std::iter::successors(Some(last), before).take_while(|arrival| arrival.job != NO_JOB);
    let mut path: Vec<_> = steps.map(|arrival| arrival.job as JobId).collect();
    path.reverse();
    let paid: i128 = timed.iter().map(|&job| prices.prices[job]).sum();
    // A job of length zero has no place on the path, so it costs what it would alone.
    let own: i128 = instant.iter().map(|&job| costs[job].least_from(jobs[job].release)).sum();
    Some((Value::ratio(paid + last.cost, prices.scale) + own.into(), path))
}

impl Evaluated {
    pub fn diagnose(&self, instance: &Instance, claimed: Value, tolerance: Tolerance) -> String {
        let mut text = match self.path.is_empty() {
            true => "The cheapest path through time stands idle throughout.".into(),
            false => {
                format!("The cheapest path through time runs {}.", job_list(instance, &self.path))
            }
        };
        let stricter = (self.paths == Paths::Plain)
            .then(|| cheapest_path(instance, &self.prices, Paths::NoRepeats));
        if stricter.flatten().is_some_and(|(bound, _)| !tolerance.exceeds(claimed, bound)) {
            text += " If the solver forbids a job twice in a row, give --paths no-repeats: the claim then holds.";
        }
        text
    }

    /// Prices for a certificate, whose path may stand idle. If the solver's may not, paying for each
    /// unit of work changes nothing on its paths, and enough pay makes idle time useless.
    pub fn witness(&self, instance: &Instance) -> JobPrices {
        let (jobs, (horizon, _)) = (instance.jobs(), start_windows(instance));
        let JobPrices { scale, prices } = &self.prices;
        // Fewer decimals leave room for the pay.
        let divisor = (*scale).min(1_000_000_000);
        let coarse = JobPrices {
            scale: scale / divisor,
            prices: prices.iter().map(|u| u / divisor).collect(),
        };
        let dearest = dearest_job(instance, horizon) as i128 * coarse.scale;
        let range = dearest + coarse.prices.iter().map(|price| price.abs()).max().unwrap_or(0);
        let pay = range.checked_mul(2 * i128::from(horizon));
        let pay = pay.filter(|_| horizon == jobs.iter().map(|job| job.length).sum::<i64>());
        let paid = |(price, job): (&i128, &crate::model::Job)| {
            price.checked_add(pay?.checked_mul(job.length.into())?)
        };
        let paid = coarse.prices.iter().zip(jobs).map(paid).collect::<Option<_>>();
        paid.map_or_else(|| self.prices.clone(), |prices| JobPrices { scale: coarse.scale, prices })
    }
}
