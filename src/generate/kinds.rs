//! The table of recipes. `generate`, its help and the names of its files are made from it.

use super::parameters::{Kind, Parameter, Takes, Values};
use super::random::Random;
use super::release::{Distribution, Family};
use super::{USUAL_LONGEST, build, dates, order, release, usual_jobs};
use crate::model::{Draft, Instance, Job};

const fn count(name: &'static str, symbol: &'static str, help: &'static str) -> Parameter {
    Parameter { name, symbol, help, takes: Takes::Count, default: None }
}

const fn number(name: &'static str, symbol: &'static str, help: &'static str) -> Parameter {
    Parameter { name, symbol, help, takes: Takes::Number, default: None }
}

const fn word(name: &'static str, words: &'static [&'static str], help: &'static str) -> Parameter {
    Parameter { name, symbol: "WORD", help, takes: Takes::OneOf(words), default: None }
}

impl Parameter {
    const fn or(self, default: &'static str) -> Parameter {
        Parameter { default: Some(default), ..self }
    }
}

const JOBS: Parameter = count("jobs", "N", "The number of jobs");
const LONGEST: Parameter = count("longest", "P", "The greatest length [default: 100]");
const DENSITY: Parameter =
    number("density", "P", "The probability of each arc from an earlier job to a later one");
const WIDTH: Parameter = count("width", "N", "Put the jobs in layers of this many");
const PARENTS: Parameter =
    count("parents", "N", "Each job's predecessors in the layer before [default: 3]");
const EARLINESS: Parameter = count("earliness", "E", "Give earliness weights from 1 to this");
const SPREAD: Parameter =
    number("spread", "SHARE", "The last release date, as a share of the total length").or("0.5");
const SLACK: Parameter =
    number("slack", "SHARE", "The most from a job's earliest end to its due date, likewise")
        .or("0.2");
const DISTRIBUTIONS: &[&str] = &["uniform", "normal", "bimodal"];

#[rustfmt::skip]
pub static KINDS: &[Kind] = &[
    Kind {
        name: "potts",
        summary: "Potts's recipe: p in 1..100, w in 1..10, and random arcs, transitively reduced",
        details: "\
Examples:
  tightset generate potts --jobs 50 | tightset solve -
  tightset generate potts --jobs 2000 --density 0.02 --seed 1 --output big.csv
  tightset generate potts --jobs 100,500 --density 0.02,0.1 --count 5 --output grid",
        parameters: &[JOBS.or("100"), DENSITY.or("0.1"), LONGEST],
        make: potts,
    },
    Kind {
        name: "layers",
        summary: "A layered order: each job comes after some jobs of the layer before",
        details: "\
Without --width, a layer has the square root of the number of jobs.

Example:
  tightset generate layers --jobs 400 --width 20 | tightset solve -",
        parameters: &[JOBS.or("100"), LONGEST, WIDTH, PARENTS],
        make: layers,
    },
    Kind {
        name: "tardiness",
        summary: "Weighted tardiness: p in 1..100, w in 1..10, and due dates in P·(1 − TF ± RDD/2)",
        details: "\
P is the total length. A due date below zero becomes zero.

Examples:
  tightset generate tardiness --jobs 40 --tardiness 0.6 --range 0.4 | tightset run transport -
  tightset generate tardiness --jobs 50 --range 0.6 --density 0.06 --longest 100000",
        parameters: &[
            JOBS.or("40"),
            number("tardiness", "TF", "The tardiness factor, from 0 to 1: the higher, the earlier the due dates").or("0.6"),
            number("range", "RDD", "The range of the due dates as a share of the total length, from 0 to 1").or("0.4"),
            LONGEST, EARLINESS, DENSITY, WIDTH, PARENTS,
        ],
        make: tardiness,
    },
    Kind {
        name: "windows",
        summary: "Weighted tardiness with release dates, and a due date soon after each",
        details: "\
Example:
  tightset generate windows --jobs 30 --earliness 10 | tightset solve -",
        parameters: &[JOBS.or("40"), SPREAD, SLACK, LONGEST, EARLINESS, DENSITY, WIDTH, PARENTS],
        make: windows,
    },
    Kind {
        name: "release",
        summary: "Release dates: Savelsbergh, Uma and Wein's Optimal, Synthetic and Hard families",
        details: "\
Weights are from 1 to 10, and P is the total length. The families:
  optimal    lengths from 1 to --longest, released evenly over P/2
  synthetic  lengths from 1 to 10, released by --arrivals or else evenly over P/2
  hard       one job in ten takes --longest and the others 1, released evenly over P

Example:
  tightset generate release --family hard --jobs 50 | tightset run alpha - --objective flow",
        parameters: &[
            word("family", &["optimal", "synthetic", "hard"], "One of the families below").or("optimal"),
            JOBS.or("30"),
            count("longest", "P", "optimal and hard: the greatest length [default: 10 and 20]"),
            number("arrivals", "A", "synthetic: a Poisson process with this many jobs in 10 units of time"),
            word("lengths", DISTRIBUTIONS, "synthetic: how lengths are drawn [default: uniform]"),
            word("weights", DISTRIBUTIONS, "synthetic: how weights are drawn [default: uniform]"),
            DENSITY, WIDTH, PARENTS,
        ],
        make: release,
    },
];

fn longest(values: &Values) -> Result<i64, String> {
    Ok(values.optional("longest")?.unwrap_or(USUAL_LONGEST))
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
    Ok(Draft { name: values.instance_name(), jobs, ..Draft::default() })
}

/// Adds the arcs that are asked for. They have random numbers of their own, so that a seed gives the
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
    build(draft)
}

fn potts(values: &Values) -> Result<Instance, String> {
    order::potts_up_to(values.get("jobs")?, longest(values)?, values.get("density")?, values.seed)
}

fn layers(values: &Values) -> Result<Instance, String> {
    let draft = drafted(values, |_, _| Ok(()))?;
    let width = draft.jobs.len().isqrt();
    ordered(draft, values, Some(width))
}

fn tardiness(values: &Values) -> Result<Instance, String> {
    let draft = drafted(values, |jobs, random| {
        dates::draw_due_dates(jobs, values.get("tardiness")?, values.get("range")?, random)
    })?;
    ordered(draft, values, None)
}

fn windows(values: &Values) -> Result<Instance, String> {
    let draft = drafted(values, |jobs, random| {
        dates::draw_windows(jobs, values.get("spread")?, values.get("slack")?, random)
    })?;
    ordered(draft, values, None)
}

fn release(values: &Values) -> Result<Instance, String> {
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

/// `given` is `name=a,b name=c`.
#[cfg(test)]
fn grid(kind: &str, given: &str, seed: u64, count: u64) -> Result<super::Grid, String> {
    let values = |parameter: &Parameter| {
        let pairs = given.split(' ').filter_map(|pair| pair.split_once('='));
        let own = pairs.filter(|pair| pair.0 == parameter.name);
        own.flat_map(|pair| pair.1.split(',').map(String::from)).collect()
    };
    super::Grid::new(KINDS.iter().find(|other| other.name == kind).unwrap(), values, seed, count)
}

#[cfg(test)]
pub fn made(kind: &str, given: &str, seed: u64) -> Result<Instance, String> {
    grid(kind, given, seed, 1)?.cells()[0].make()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::named_parameters;

    #[test]
    fn each_mix_is_the_problem_that_it_is_meant_to_be() {
        for (kind, given, problem) in [
            ("layers", "", "1|prec|sum wC"),
            ("tardiness", "density=0.1", "1|prec|sum wT"),
            ("tardiness", "earliness=5 longest=1000000000", "1||sum eE+wT"),
            ("windows", "", "1|r|sum wT"),
            ("windows", "width=5 earliness=10", "1|r,prec|sum eE+wT"),
            ("release", "longest=100000 density=0.1", "1|r,prec|sum wC"),
        ] {
            assert_eq!(made(kind, given, 1).unwrap().problem().to_string(), problem);
        }
    }

    #[test]
    fn arcs_leave_the_jobs_of_a_seed_as_they_are() {
        for kind in ["tardiness", "windows", "release"] {
            let [plain, ordered] = ["", "density=0.2"].map(|given| made(kind, given, 4).unwrap());
            assert_eq!(plain.jobs(), ordered.jobs());
        }
    }

    #[test]
    fn windows_lie_within_their_shares_of_the_work() {
        let instance = made("windows", "jobs=3000", 2).unwrap();
        let jobs = || instance.jobs().iter();
        let work = jobs().map(|job| job.length).sum::<i64>() as f64;
        let last = jobs().map(|job| job.release).max().unwrap();
        let slacks = || jobs().map(|job| job.due.unwrap() - job.release - job.length);
        assert!(slacks().all(|slack| slack >= 0));
        for (found, share) in [(last, 0.5), (slacks().max().unwrap(), 0.2)] {
            assert!((found as f64 / work - share).abs() < 0.002, "{found}");
        }
    }

    #[test]
    fn a_file_s_name_makes_its_instance_again() {
        let grid = grid("tardiness", "jobs=5,9 range=0.10,.1,1e-2", 7, 3).unwrap();
        assert_eq!(grid.points().count(), 12);
        for point in grid.points() {
            let path = format!("in/{}.csv", point.file_stem());
            let pairs: Vec<_> = named_parameters(&path).collect();
            let given = Vec::from_iter(pairs.iter().map(|(name, value)| format!("{name}={value}")));
            let again = made("tardiness", &given.join(" "), pairs[3].1.parse().unwrap());
            assert_eq!(again.unwrap().jobs(), point.make().unwrap().jobs());
        }
    }

    #[test]
    fn impossible_requests_name_their_cause() {
        for (kind, given, words) in [
            ("layers", "width=0", "at least 1"),
            ("layers", "jobs=100000 width=50000 parents=50000", "arcs"),
            ("layers", "longest=0", "longest"),
            ("windows", "parents=2", "--width"),
            ("windows", "density=0.1 width=2", "not both"),
            ("windows", "slack=nan", "share"),
            ("windows", "earliness=99999999999", "too large"),
            ("windows", "jobs=9000 longest=1000000000", "10^12"),
            ("potts", "jobs=ten", "whole numbers"),
        ] {
            let error = made(kind, given, 1).unwrap_err();
            assert!(error.contains(words), "{given}: {error}");
        }
    }
}
