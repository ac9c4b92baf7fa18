//! Triage: which of these instances are hard, and why?
//!
//! Paths become a list of tasks (`plan`), each task is solved for a short time (`examine`) on one
//! of several threads (`pool`), and gives one line (`line`), which a later run can skip (`resume`).

mod column;
mod examine;
mod line;
mod plan;
mod pool;
mod resume;

pub use column::Column;
pub use examine::Terms;
pub use line::{Line, Tally};
pub use plan::{Plan, Shard};
pub use pool::Pool;
pub use resume::Earlier;
