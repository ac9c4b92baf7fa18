//! The table of recipes. `generate`, its help and the names of its files are made from it.

use super::parameters::{Kind, Parameter, Takes};
use super::recipes;
#[cfg(test)]
use crate::model::Instance;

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
const RELEASES: Parameter =
    number("spread", "SHARE", "Release dates, up to this share of the total length");
const SLACK: Parameter =
    number("slack", "SHARE", "The most from a job's earliest end to its due date, likewise")
        .or("0.2");
const MACHINES: Parameter =
    count("machines", "M", "Identical machines; dates shrink to the work of one");
const DEADLINES: Parameter = number(
    "deadlines",
    "SHARE",
    "Hard deadlines, up to this share of the total length after the ends in a random schedule",
);
const DUE_OBJECTIVE: Parameter = word(
    "objective",
    &["tardiness", "tardy-jobs", "lateness"],
    "What the due dates are for [default: tardiness]",
);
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
        make: recipes::potts,
    },
    Kind {
        name: "layers",
        summary: "A layered order: each job comes after some jobs of the layer before",
        details: "\
Without --width, a layer has the square root of the number of jobs.

Example:
  tightset generate layers --jobs 400 --width 20 | tightset solve -",
        parameters: &[JOBS.or("100"), LONGEST, WIDTH, PARENTS, MACHINES, DEADLINES],
        make: recipes::layers,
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
            LONGEST, EARLINESS, DENSITY, WIDTH, PARENTS, MACHINES, DEADLINES, DUE_OBJECTIVE,
        ],
        make: recipes::tardiness,
    },
    Kind {
        name: "windows",
        summary: "Weighted tardiness with release dates, and a due date soon after each",
        details: "\
Examples:
  tightset generate windows --jobs 30 --earliness 10 | tightset solve -
  tightset generate windows --jobs 100 --objective tardy-jobs | tightset solve -",
        parameters: &[JOBS.or("40"), SPREAD, SLACK, LONGEST, EARLINESS, DENSITY, WIDTH, PARENTS, MACHINES, DEADLINES, DUE_OBJECTIVE],
        make: recipes::windows,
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
        make: recipes::release,
    },
    Kind {
        name: "deadlines",
        summary: "Weighted completion time with hard deadlines that some schedule meets",
        details: "\
Example:
  tightset generate deadlines --jobs 100 --deadlines 0.4 | tightset solve -",
        parameters: &[JOBS.or("40"), DEADLINES.or("0.3"), LONGEST, RELEASES, DENSITY, WIDTH, PARENTS, MACHINES],
        make: recipes::plain,
    },
    Kind {
        name: "delivery",
        summary: "The greatest C + q, with release dates and delivery times",
        details: "\
Example:
  tightset generate delivery --jobs 1000 | tightset solve -",
        parameters: &[
            JOBS.or("100"),
            number("spread", "SHARE", "The last release date and the longest delivery time, as a share of the total length").or("0.5"),
            LONGEST, DENSITY, WIDTH, PARENTS, MACHINES, DEADLINES,
        ],
        make: recipes::delivery,
    },
    Kind {
        name: "machines",
        summary: "Identical machines: weighted completion time, or the makespan",
        details: "\
For due dates on several machines, give --machines to `tardiness` or `windows`.

Example:
  tightset generate machines --jobs 30 --machines 3 --spread 0.5 | tightset solve -",
        parameters: &[
            JOBS.or("40"), MACHINES.or("2"), LONGEST, RELEASES, DENSITY, WIDTH, PARENTS, DEADLINES,
            word("objective", &["completion", "flow", "makespan"], "What a schedule is judged by [default: completion]"),
        ],
        make: recipes::plain,
    },
    Kind {
        name: "costs",
        summary: "A piecewise linear cost for each job, with slopes from 0 to 10 and jumps",
        details: "\
Example:
  tightset generate costs --jobs 20 --points 4 | tightset solve -",
        parameters: &[
            JOBS.or("40"),
            count("points", "N", "The times at which a job's cost bends or jumps").or("3"),
            LONGEST, RELEASES, DENSITY, WIDTH, PARENTS, MACHINES, DEADLINES,
        ],
        make: recipes::costs,
    },
];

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
            ("windows", "objective=tardy-jobs", "1|r|sum wU"),
            ("tardiness", "objective=lateness", "1||Lmax"),
            ("tardiness", "machines=3", "P3||sum wT"),
            ("deadlines", "", "1|dbar|sum wC"),
            ("delivery", "density=0.1", "1|r,prec|max C+q"),
            ("machines", "spread=0.5 objective=makespan", "P2|r|Cmax"),
            ("costs", "jobs=1 points=500", "1||sum f(C)"),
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
            ("machines", "machines=0", "machines"),
            ("deadlines", "deadlines=-1", "share"),
            ("costs", "points=0", "points"),
            ("windows", "earliness=3 objective=lateness", "--earliness"),
            ("potts", "jobs=ten", "whole numbers"),
        ] {
            let error = made(kind, given, 1).unwrap_err();
            assert!(error.contains(words), "{given}: {error}");
        }
    }
}
