//! `jackson`: the least greatest lateness if jobs may be interrupted, and the set that proves it.
//!
//! Always run the released job with the longest tail. Take a job that attains the greatest C + q,
//! and go back from its end for as long as the machine runs jobs whose tails are no shorter. None of
//! them was released earlier, or it would have run. So their min r + p(J) + min q is that greatest
//! C + q, and bounds every schedule. It costs O(n log n).
//! Source: Jackson (1955); the preemptive form is in Carlier (1982).

use super::listing::Listing;
use super::rules::Rule;
use crate::methods::Descriptor;
use crate::methods::shapes::Kind;

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "jackson",
    family: super::FAMILY,
    summary: "the bound of letting jobs interrupt each other, with its critical set",
    source: "Jackson (1955); Carlier (1982)",
    step: "piece",
    unit: "busy period",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[Kind::TightSets],
    support: super::SUPPORT,
    start: |setup| Ok(Listing::start(setup, Rule::Jackson)),
};
