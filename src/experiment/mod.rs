//! Experiments: which instances are hard, and which method is better where.
//!
//! A `triage` runs instances × methods × seeds, and each run gives one of the `rows`. Their bounds
//! are held against a `reference` and against each other (`claims`). A `report` reads rows back, and
//! makes tables and plots of them.

mod claims;
mod reference;
pub mod report;
mod rows;
mod triage;

pub use reference::Reference;
pub use rows::{Field, Filter, Key, Outcome, Row, RowReader, Tally, is_results};
pub use triage::{Contender, Earlier, Plan, Pool, Referee, Run, Seeds, Shard, Task, Terms};
