//! `swpt`: whenever the machine is free, start the released job of highest ratio w/p.
//!
//! It never waits for a job, so it has no guarantee: a long job can hold up many that are released
//! just after it starts. It gives no lower bound, and costs O(n log n).
//! Source: Savelsbergh, Uma and Wein (2005), section 2.4.

use super::events::Events;
use super::machine::Mode;
use crate::methods::Descriptor;

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "swpt",
    family: super::FAMILY,
    summary: "a greedy schedule: always start the released job of highest ratio",
    source: "Savelsbergh, Uma and Wein (2005)",
    step: "job",
    unit: "busy period",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| Events::start(setup, Mode::Whole),
};
