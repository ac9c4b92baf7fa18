//! `schrage`: whenever the machine is free, start the released job with the longest tail.
//!
//! The schedule misses the optimum by less than the length of one job: the one that has started just
//! before a set of more urgent jobs is released. It costs O(n log n).
//! Source: Schrage (1971), as in Carlier (1982).

use super::listing::Listing;
use super::rules::Rule;
use crate::methods::Descriptor;
use crate::methods::shapes::Kind;

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "schrage",
    family: super::FAMILY,
    summary: "a greedy schedule: always start the most urgent released job",
    source: "Schrage (1971)",
    step: "job",
    unit: "busy period",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[Kind::TightSets],
    support: super::SUPPORT,
    start: |setup| Ok(Listing::start(setup, Rule::Schrage)),
};
