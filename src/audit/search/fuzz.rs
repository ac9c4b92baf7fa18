//! Running a solver on random instances until its audit has a finding.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use super::cases::Cases;
use super::parallel::first_result;
use crate::audit::trial::{Trial, Trials};
use crate::numeric::{Cancel, Cancelled};

/// The sums over the cases without a finding.
#[derive(Clone, Default)]
pub struct Tally {
    pub cases: usize,
    pub steps: u64,
    pub unchecked: u64,
    pub remarks: BTreeSet<String>,
}

/// The first of `count` cases that has a finding, with its number from 0. `progress` hears of each
/// case that has none.
pub fn fuzz(
    trials: &Trials,
    cases: &Cases,
    count: usize,
    cancel: Cancel,
    progress: impl FnMut(&Tally) + Send,
) -> Result<(Tally, Option<(usize, Trial)>), Cancelled> {
    let shared = Mutex::new((Tally::default(), progress));
    let found = first_result(count, cancel, |number, cancel| {
        let Some(instance) = cases.numbered(number) else { return Ok(None) };
        let trial = trials.run(Arc::new(instance), cancel)?;
        if trial.finding.is_some() {
            return Ok(Some(trial));
        }
        let (tally, progress) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
        tally.cases += 1;
        tally.steps += trial.steps;
        tally.unchecked += trial.unchecked;
        if tally.remarks.len() < 8 {
            tally.remarks.extend(trial.remarks);
        }
        progress(tally);
        Ok(None)
    })?;
    Ok((shared.into_inner().unwrap_or_else(PoisonError::into_inner).0, found))
}
