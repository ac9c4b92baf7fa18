//! Watching a run: breakpoints, known values, the gap, and comparisons.
//!
//! A `breakpoints::Breakpoint` is what the user typed. It becomes one of the `conditions`, and
//! `hit_search` moves the run to the step that meets it. `foreign` reads what other solvers write.
//! `auditing` has the commands on the user's solver, and `claims` those on its tables.

pub mod auditing;
pub mod breakpoints;
pub mod claims;
pub mod commands;
pub mod compare;
pub mod conditions;
pub mod foreign;
pub mod hit_search;
pub mod shrinking;
pub mod standing;
pub mod trace;
