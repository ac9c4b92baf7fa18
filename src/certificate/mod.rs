//! Checking a schedule and a lower bound that come from anywhere.
//!
//! All of it is exact and uses the model's data alone. It shares no code with the methods, so a
//! fault of theirs cannot vouch for itself. `docs/certificates.md` has the format and the proofs.

mod arcs;
mod blocks;
mod document;
mod plain;
mod project;
mod time_path;
mod timetable;
mod witness;

pub use arcs::ArcPrices;
pub use blocks::{Block, PairPrices};
pub use document::{Certificate, Proved, Rejection};

pub use project::Refutation;
pub use time_path::{JobPrices, start_windows};
pub use timetable::{Slot, schedule_cost, slot_starts};
pub use witness::Witness;
