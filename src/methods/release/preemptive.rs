//! `preemptive`: the y-LP, which is also the LP in completion times and the bound BPP1.
//!
//! Let jobs be interrupted, and take a job's completion time C to be the mean of the times at
//! which it runs, plus p/2. For a job that runs whole that is its end, so the least Σ wC is a lower
//! bound. Always running the released job of highest ratio w/p attains it.
//!
//! The proof is a chain of tight sets. Every set J has Σ pC ≥ g(J), its sum on a machine of its
//! own that never waits without need. The jobs down to any ratio run as if they were alone, so they
//! meet that, and Σ wC is the sum of their inequalities, each times the step to the next ratio.
//!
//! It costs O(n log n). Source: Dyer and Wolsey (1990) and Goemans (1996), as in Savelsbergh, Uma
//! and Wein (2005), sections 2.1 and 2.2.

use std::cmp::Reverse;

use super::events::Events;
use super::machine::Mode;
use super::ratio::Ratio;
use crate::methods::Descriptor;
use crate::methods::shapes::Kind;
use crate::methods::shapes::TightSet;
use crate::model::Instance;

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "preemptive",
    family: super::FAMILY,
    summary: "the bound of letting jobs interrupt each other, with its tight sets",
    source: "Dyer and Wolsey (1990); Goemans (1996)",
    step: "piece",
    unit: "busy period",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[Kind::TightSets],
    support: super::SUPPORT,
    start: |setup| Events::start(setup, Mode::Preemptive),
};

/// One set for each ratio of the jobs that take time, from their completion times in the LP.
pub fn tight_sets(instance: &Instance, ends: &[f64]) -> Vec<TightSet> {
    let (jobs, units) = (instance.jobs().iter().zip(ends).enumerate(), instance.units());
    let ranked = jobs.filter(|(_, (job, _))| job.length > 0).map(|(id, (job, end))| {
        (Ratio::of(job.weight, job.length), id, units.time_f64(job.length as f64) * end)
    });
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_by_key(|&(ratio, ..)| Reverse(ratio));
    let (mut sum, mut size) = (0.0, 0);
    let sets = ranked.chunk_by(|a, b| a.0 == b.0).map(|equals| {
        sum += equals.iter().map(|job| job.2).sum::<f64>();
        size += equals.len();
        let next = ranked.get(size).map_or(Ratio::ZERO, |job| job.0);
        let dual = equals[0].0.shown(units) - next.shown(units);
        TightSet { added: equals.iter().map(|job| job.1).collect(), left: sum, right: sum, dual }
    });
    sets.collect()
}
