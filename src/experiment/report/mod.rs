//! From rows to tables and plots.
//!
//! The `results` hold all rows, and what they show together. A `selection` filters them and puts
//! them in groups, of which there is a `summary` and there are `plots`. A `sheet` is a table in any
//! form, and the `caveats` say what a reader must know of it.

mod caveats;
mod column;
mod plots;
mod results;
mod scale;
mod selection;
mod sheet;
mod statistic;
mod summary;
mod svg;
#[cfg(test)]
mod tests;

pub use column::Column;
pub use plots::{Measure, Plot, PlotKind};
pub use results::{Results, RunView};
pub use selection::{Question, Selection};
pub use sheet::{Form, Sheet};
pub use statistic::Statistic;
pub use summary::SHIFT;

/// The standard hash function is slow for a million short keys.
type HashMap<K, V> = std::collections::HashMap<K, V, foldhash::fast::RandomState>;
