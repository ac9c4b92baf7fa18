//! Checking a schedule and a lower bound that come from anywhere.
//!
//! All of it is exact, and it imports only the model: no method's code takes part in a check. It
//! shares the instance and the jobs' cost function with the methods, and they import its witness
//! types. `docs/certificates.md` has the format.

mod arcs;
mod blocks;
mod document;
mod job_set;
mod plain;
mod project;
mod time_path;
mod time_periods;
mod time_prices;
mod time_windows;
mod timetable;
mod witness;

pub use arcs::{ArcPrices, Relaxed};
pub use blocks::{Block, PairPrices};
pub use document::{Certificate, Proved, Rejection};

pub use project::Refutation;
pub use time_path::{JobPrices, start_windows};
pub use time_periods::PeriodIndex;
pub use time_prices::{PricedArc, Pricing, TimePrices, linear_pieces};
pub use time_windows::narrow_windows;
pub use timetable::{Slot, schedule_cost, slot_starts};
pub use witness::Witness;
