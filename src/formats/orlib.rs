//! OR-Library's two one-machine formats. Each file is a stream of integers with many instances.
//!
//! `wt`: 125 instances, each n lengths, n weights and n due dates; n follows from the count.
//! `sch`: the number of instances, then for each its n and, job by job, the length, the earliness
//! weight and the tardiness weight. The common due date is not in the file.

use std::str::FromStr;

use super::Reading;
use super::error::{InputError, quote};
use super::integers::{Integers, is_integer};
use super::number::Decimal;
use crate::model::{Draft, Instance, Job, MAX_DECIMALS, MAX_VALUE, Objective};

pub const WT_INSTANCES: usize = 125;
/// A line of more numbers than this is no row of a job table.
const WIDEST_TABLE: usize = 9;

/// A common due date as a share of the total length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DueFactor(Decimal);

impl std::fmt::Display for DueFactor {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}", self.0.scaled(MAX_DECIMALS) as f64 / 10f64.powi(MAX_DECIMALS as i32))
    }
}

impl FromStr for DueFactor {
    type Err = String;

    fn from_str(text: &str) -> Result<DueFactor, String> {
        let factor = Decimal::parse(text).map(DueFactor);
        factor.map_err(|why| format!("the due factor {} {why}", quote(text)))
    }
}

impl DueFactor {
    /// This share of `work`, rounded down; `None` above the limit.
    fn of(self, work: i64) -> Option<i64> {
        let scaled = i128::from(self.0.scaled(MAX_DECIMALS)) * i128::from(work);
        i64::try_from(scaled / 10i128.pow(MAX_DECIMALS)).ok().filter(|&due| due <= MAX_VALUE)
    }
}

/// For each line that is not empty, how many numbers it holds; `None` if it holds anything else.
fn widths(text: &str) -> impl Iterator<Item = Option<usize>> {
    let integer = |word: &str| is_integer(word).then_some(1);
    let widths = text.lines().map(move |line| line.split_whitespace().map(integer).sum());
    widths.filter(|&width| width != Some(0))
}

/// Whether the text is laid out as a `wt` file. One that is named so may have any number of
/// values, so that its reader can say what is wrong with them.
pub fn is_wt(name: &str, text: &str) -> bool {
    let wide = widths(text).next().flatten().is_some_and(|width| width > WIDEST_TABLE);
    let whole = || text.split_whitespace().count().is_multiple_of(3 * WT_INSTANCES);
    wide && (name.to_lowercase().starts_with("wt") || whole())
}

/// Whether the text begins as an `sch` file does: two counts, then a job.
pub fn is_sch(text: &str) -> bool {
    widths(text).take(3).eq([Some(1), Some(1), Some(3)])
}

/// The number of instances in an `sch` file that can be read.
pub fn sch_count(text: &str) -> Option<usize> {
    text.split_whitespace().next()?.parse().ok()
}

pub fn read_wt(text: &str, reading: &mut Reading) -> Result<Instance, InputError> {
    let (mut numbers, mut values) = (Integers::of(text), Vec::new());
    while !numbers.is_over() {
        values.push(numbers.next("a length, weight or due date")?);
    }
    let count = values.len();
    let size = count / (3 * WT_INSTANCES);
    if count != 3 * WT_INSTANCES * size {
        return Err(InputError::new(format!(
            "an OR-Library wt file holds {WT_INSTANCES} instances of 3n numbers each, but this one \
             holds {count} numbers; is it cut short? For a table, give --columns"
        )));
    }
    let pick = reading.pick(WT_INSTANCES)?;
    let values = &values[3 * size * (pick - 1)..];
    let jobs = (0..size).map(|job| Job {
        due: Some(values[2 * size + job]),
        ..Job::new((job + 1).to_string(), values[job], values[size + job])
    });
    build(format!("{}-{pick}", reading.name), jobs.collect(), Objective::Tardiness)
}

pub fn read_sch(text: &str, reading: &mut Reading) -> Result<Instance, InputError> {
    let mut numbers = Integers::of(text);
    let count = numbers.next("the number of instances")? as usize;
    let mut jobs = Vec::new();
    for instance in 1..=count {
        for job in 1..=numbers.job_count()? {
            let length = numbers.next("a job's length")?;
            let earliness = numbers.next("an earliness weight")?;
            let weight = numbers.next("a tardiness weight")?;
            if instance == reading.options.pick.unwrap_or(1) {
                jobs.push(Job { earliness, ..Job::new(job.to_string(), length, weight) });
            }
        }
    }
    numbers.end(&format!("the last of the {count} instances"))?;
    let pick = reading.pick(count)?;
    let factor = reading.options.due_factor.ok_or_else(|| {
        InputError::new(
            "an OR-Library sch file does not hold its due date; give it as a share of the total \
             length, such as --due-factor 0.4 (the literature uses 0.2, 0.4, 0.6 and 0.8)",
        )
    })?;
    let due = factor.of(jobs.iter().map(|job| job.length).sum()).ok_or_else(|| {
        InputError::new("the due date is above 10^12, which is the limit; lower --due-factor")
    })?;
    jobs.iter_mut().for_each(|job| job.due = Some(due));
    let name = format!("{}-{pick}-{}", reading.name, factor.0.to_f64());
    build(name, jobs, Objective::EarlinessTardiness)
}

/// Every number has been checked on its line, so no error here has one of its own.
fn build(name: String, jobs: Vec<Job>, objective: Objective) -> Result<Instance, InputError> {
    let draft = Draft { name, jobs, objective: Some(objective), ..Draft::default() };
    Ok(draft.build()?)
}
