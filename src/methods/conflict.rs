//! From jobs that cannot all meet their deadlines to a few of them that cannot.

use crate::model::{Conflict, JobId};
use crate::numeric::{Cancel, Cancelled};

/// The tests of all sets together look at no more jobs than this.
const MOST_WORK: usize = 400_000;

/// Leaves out runs of jobs, ever shorter ones, as long as the rest is known not to fit.
///
/// `cannot_fit` may say no where it does not know. If it always knows, and the set is not huge, no
/// job of the result can be spared.
pub fn shrink(
    mut jobs: Vec<JobId>,
    mut cannot_fit: impl FnMut(&[JobId]) -> bool,
    cancel: Cancel,
) -> Result<Conflict, Cancelled> {
    let mut work = 0;
    let mut run = jobs.len();
    while run > 1 {
        run = run.div_ceil(2);
        let mut from = 0;
        while from < jobs.len() && work < MOST_WORK {
            cancel.check()?;
            let rest = [&jobs[..from], &jobs[jobs.len().min(from + run)..]].concat();
            work += rest.len();
            if !rest.is_empty() && cannot_fit(&rest) {
                jobs = rest;
            } else {
                from += run;
            }
        }
    }
    jobs.sort_unstable();
    Ok(Conflict { jobs })
}
