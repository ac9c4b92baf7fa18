//! `own`: the name under which the user's solver runs.
//!
//! Its steps come from the audit's transcript, so it cannot be started from a setup alone and is not
//! in the list of methods.

use super::Descriptor;
use crate::model::Support;

pub const MISSING: &str =
    "`own` is your solver; name it with --solver 'COMMAND' or `:solver COMMAND`";

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "own",
    family: "any",
    summary: "your solver, with every step audited",
    source: "--solver",
    step: "line",
    unit: "improvement",
    options: &[],
    open_ended: true,
    revision: 1,
    shows: &[],
    support: Support::GENERAL,
    start: |_| Err(MISSING.into()),
};
