//! Random instances. The same arguments give the same instance on every machine.
//!
//! `kinds` is the table of recipes and their parameters, and `grid` makes every combination.

mod dates;
mod deadlines;
mod grid;
mod kinds;
mod order;
mod parameters;
mod random;
mod recipes;
mod release;

#[cfg(test)]
pub use dates::tardiness;
pub use grid::Grid;
pub use kinds::KINDS;
#[cfg(test)]
pub use order::potts;
pub use parameters::{Kind, Parameter, Takes, named_parameters};

use crate::model::{Draft, Instance, Job, MAX_JOBS};
pub use random::Random;

/// The greatest length in the papers' recipes.
const USUAL_LONGEST: i64 = 100;
const MOST_LONGEST: i64 = 1_000_000_000;

fn check_jobs(jobs: usize, most: usize) -> Result<(), String> {
    let refusal = || format!("the generator makes 1 to {most} jobs, not {jobs}");
    (1..=most).contains(&jobs).then_some(()).ok_or_else(refusal)
}

fn check_longest(longest: i64) -> Result<(), String> {
    let refusal = || format!("the longest job takes 1 to {MOST_LONGEST}, not {longest}");
    (1..=MOST_LONGEST).contains(&longest).then_some(()).ok_or_else(refusal)
}

fn check_share(name: &str, share: f64) -> Result<(), String> {
    let refusal = || format!("the {name} is a share from 0 to 1, not {share}");
    (0.0..=1.0).contains(&share).then_some(()).ok_or_else(refusal)
}

/// Lengths from 1 to `longest`, and weights from 1 to 10.
fn usual_jobs(jobs: usize, longest: i64, random: &mut Random) -> Result<Vec<Job>, String> {
    check_jobs(jobs, MAX_JOBS)?;
    check_longest(longest)?;
    let job =
        |id: usize| Job::new(id.to_string(), random.between(1, longest), random.between(1, 10));
    Ok((1..=jobs).map(job).collect())
}

/// This share of the total length, rounded.
fn share_of_work(jobs: &[Job], share: f64) -> i64 {
    (jobs.iter().map(|job| job.length).sum::<i64>() as f64 * share).round() as i64
}

fn build(draft: Draft) -> Result<Instance, String> {
    draft.build().map_err(|invalid| invalid.to_string())
}
