//! Another solver: running it, auditing its claims, and looking for instances on which it fails.
//!
//! A solver prints one JSON object for each step. For the arc 6 → 10 of `potts10`,
//!
//! ```text
//! {"multipliers": [[6, 10, 2]], "lower": 1200}
//! ```
//!
//! is read from its `output` and becomes `claims`. The `auditor` holds the bound against its
//! `evidence`, and these multipliers prove only 1098. It then asks for the `optimum`, which is 1530,
//! so the `finding` is that the bound is not supported, and not that it is false.
//!
//! The `checker` does this line by line. A `trial` keeps only the first finding; a `run` records the
//! lines with their verdicts, and shows them as a method. `search` makes
//! instances for a solver: random ones, smaller ones with the same fault, and its worst cases.

mod auditor;
mod checker;
mod claims;
mod dominance;
mod evidence;
mod finding;
mod nodes;
mod optimum;
mod output;
mod run;
mod search;
mod solver;
#[cfg(test)]
mod tests;
mod timed;
mod tolerance;
mod trial;

pub use evidence::Paths;
pub use finding::Finding;
pub use output::{Ending, InputForm};
pub use run::{Standing, Transcript};
pub use search::{Cases, Shrinker, Side, Tally, Worst, WorstSearch, first_result, fuzz};
pub use solver::{Recording, Rules, Solver, Source};
pub use timed::TimedTrial;
pub use trial::{Trial, Trials};
