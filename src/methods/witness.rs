//! The best root bound of an instance, as a witness that can be checked without the methods.

use super::{Options, Setup, find_for, minmax, precedence};
use crate::certificate::{Witness, start_windows};
use crate::numeric::Cancel;

/// The time-indexed LP is a little above the prices on time, and worth its work up to these sizes.
const LONGEST_HORIZON: i64 = 50_000;
const MOST_STARTS: i64 = 5_000_000;

/// Tries the cheap witnesses first, so that there is a good one also when it is cancelled.
pub fn root_witness(setup: &Setup, cancel: Cancel) -> Witness {
    let instance = &setup.instance;
    let mut found = vec![Witness::Alone, Witness::Preemptive];
    if Witness::Set(Vec::new()).support().check(instance).is_ok() {
        return minmax::critical_set(instance);
    }
    let weighted = Witness::Preemptive.support().check(instance).is_ok();
    if weighted {
        found.extend(precedence::witness::blocks(setup, cancel));
    }
    if !weighted || instance.has_release_dates() {
        found.extend(witness_of("time-prices", setup, cancel));
        let horizon = start_windows(instance).0;
        if horizon <= LONGEST_HORIZON.min(MOST_STARTS / instance.jobs().len() as i64) {
            found.extend(witness_of("time-indexed", setup, cancel));
        }
    }
    let bounded = found.into_iter().filter_map(|w| Some((w.bound(instance).ok()?.ceil(), w)));
    bounded.rev().max_by_key(|entry| entry.0).map_or(Witness::Alone, |entry| entry.1)
}

fn witness_of(name: &str, setup: &Setup, cancel: Cancel) -> Option<Witness> {
    let setup = Setup { options: Options::default(), ..setup.clone() };
    let mut method = find_for(name, &setup.instance).ok()?.start(&setup).ok()?;
    while !method.is_finished() && cancel.check().is_ok() && method.step(cancel).is_ok() {}
    method.witness()
}
