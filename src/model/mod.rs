//! What a scheduling problem is: jobs, their order, schedules and exact values.
//!
//! Everything here is in scaled integers; [`Units`] turns them back into what the user typed.

mod calendar;
mod conflict;
mod cost;
mod cost_points;
mod dag;
mod draft;
mod instance;
mod job;
mod objective;
mod order;
mod places;
mod problem;
mod resource;
mod schedule;
mod support;
mod timing;
mod units;
mod value;

pub use calendar::Calendar;
pub use conflict::Conflict;
pub use cost::{DueCost, JobCost};
pub use cost_points::{BadPoints, CostPoints};
pub use dag::Dag;
pub use draft::{Draft, Invalid};
pub use instance::Instance;
pub use job::{Fallback, Job, JobField};
pub use objective::Objective;
pub use order::{owners, places};
pub use places::Places;
pub use problem::{Environment, Feature, ProblemClass};
pub use resource::{Demand, Resource, Stage};
pub use schedule::{Schedule, Violation};
pub use support::{Support, Unsupported};
pub use timing::wait_where_it_pays;
pub use units::{Unit, Units};
pub use value::Value;

/// A job's place in its instance, from 0. The name that the user gave it is [`Job::id`].
pub type JobId = usize;
/// An arc's place in its [`Dag`], from 0, in input order.
pub type ArcId = usize;

/// The most jobs in an instance. With [`MAX_VALUE`] it keeps sums of times or weights in `i64`
/// and costs in `i128`.
pub const MAX_JOBS: usize = 2_000_000;
/// The most arcs in an instance.
pub const MAX_ARCS: usize = 20_000_000;
/// The greatest time or weight, after scaling to an integer.
pub const MAX_VALUE: i64 = 1_000_000_000_000;
/// The most decimals of a time or a weight.
pub const MAX_DECIMALS: u32 = 6;

/// `text` with control and text-direction characters replaced, so that it is safe to print.
pub fn printable(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if steers(c) { '\u{fffd}' } else { c }).collect()
}

/// The greatest common divisor of two numbers that are not negative.
pub fn gcd<T: Copy + Default + PartialEq + std::ops::Rem<Output = T>>(a: T, b: T) -> T {
    if b == T::default() { a } else { gcd(b, a % b) }
}
