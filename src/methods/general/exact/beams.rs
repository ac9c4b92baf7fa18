//! Passes of the search for paths, forwards and backwards side by side, and ever wider.

use std::sync::Arc;

use crate::methods::Explanation;
use crate::methods::general::context::Context;
use crate::methods::general::lp::Relaxation;
use crate::methods::general::lp::paths::{Direction, LABEL_BYTES, Outcome};
use crate::methods::words::count;
use crate::numeric::{Cancel, Cancelled, Cores};

const FIRST_WIDTH: usize = 4;
const GROWTH: usize = 4;
/// A pass may keep this many labels, and more only if the bound has risen by a share of the gap.
const FEW_LABELS: usize = 4_000_000;
const MOST_LABELS: usize = 60_000_000;
const PROMISING: f64 = 0.1;

#[derive(Clone)]
pub struct Beams {
    pub lp: Arc<Relaxation>,
    width: usize,
    /// In the units of [`Relaxation::size`].
    pub work: usize,
    /// Whether a wider pass is not worth its work.
    pub has_ended: bool,
}

impl Beams {
    pub fn new(lp: Arc<Relaxation>) -> Beams {
        Beams { lp, width: FIRST_WIDTH, work: 0, has_ended: false }
    }

    pub fn pass(
        &mut self,
        context: &mut Context,
        memory: u64,
        cancel: Cancel,
    ) -> Result<Explanation, Cancelled> {
        let lp = &*self.lp;
        let problem = &lp.grid.problem;
        let cutoff = context.goal(lp, 0.0, true).cutoff;
        let search = |direction| lp.search_paths(direction, self.width, cutoff, cancel);
        let cores = Cores::all_if(lp.size() * self.width > 50_000);
        let (forwards, backwards) =
            cores.join(|| search(Direction::Forwards), || search(Direction::Backwards));
        let outcomes = [forwards?, backwards?];
        let schedules =
            outcomes.iter().filter_map(|outcome| problem.schedule(outcome.ends.as_ref()?));
        schedules.for_each(|schedule| _ = context.incumbent.offer(Some(schedule)));
        let bound = outcomes
            .iter()
            .map(|outcome| outcome.lost.unwrap_or(i64::MAX))
            .fold(lp.bound, i64::max);
        if !context.has_met(problem) {
            context.raise(context.bound_at(lp, bound));
        }
        let words = self.explain(&outcomes);
        let new_cutoff = context.goal(lp, 0.0, true).cutoff;
        let labels = GROWTH * outcomes.iter().map(|outcome| outcome.labels).max().unwrap_or(0);
        let is_promising =
            bound.saturating_sub(lp.bound) as f64 >= PROMISING * (new_cutoff - lp.bound) as f64;
        let longest = (0..problem.len()).map(|job| lp.grid.length(job)).max().unwrap_or(1);
        let bytes = 16 * labels + 3 * LABEL_BYTES * GROWTH * self.width * longest;
        let most_labels = if is_promising { MOST_LABELS } else { FEW_LABELS };
        self.has_ended = labels > most_labels || 2 * bytes as u64 > memory;
        self.work +=
            30 * outcomes.iter().map(|outcome| outcome.work).max().unwrap_or(0) + 10 * lp.size();
        self.width *= GROWTH;
        if new_cutoff < cutoff && !context.is_proved() {
            Arc::make_mut(&mut self.lp).prune(new_cutoff);
        }
        Ok(words)
    }

    fn explain(&self, outcomes: &[Outcome; 2]) -> Explanation {
        let labels = count(outcomes.iter().map(|outcome| outcome.labels).sum(), "label");
        let fate = match outcomes.iter().all(|outcome| outcome.lost.is_some()) {
            true => {
                "Some were lost for lack of room, and the least bound among those holds for all."
            }
            false => "None that could beat the best schedule was lost.",
        };
        Explanation::new(
            format!("A search for paths that run each job once keeps {labels}."),
            format!(
                "A label is the beginning or the end of a schedule. At each time, the {} with the best bounds go on. {fate}",
                self.width
            ),
        )
    }
}
