//! Local search at any size: rounds of dynasearch on windows, first downhill and then with kicks.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::context::Context;
use super::dynasearch::timed;
use super::dynasearch::windows::{Plan, round};
use crate::methods::Explanation;
use crate::methods::words::count;
use crate::model::Schedule;
use crate::numeric::{Cancel, Cancelled};

/// The sizes of the windows in turn. Short ones put neighbours in order cheaply, and long ones
/// carry jobs far.
const DESCENT_SIZES: [usize; 3] = [48, 160, 400];
const KICKED_SIZES: [usize; 4] = [32, 64, 128, 400];
/// Every so many rounds, the windows are so long that a pass has about this many pairs of slots.
const LONG_EVERY: usize = 13;
const PAIRS_OF_LONG_PASS: usize = 50_000_000;
/// The kicks in a window, times its size.
const KICKED_SLOTS: usize = 256;
/// A descent ends when a turn of the sizes closes less than this share of its gap.
const PROGRESS: f64 = 0.1;

#[derive(Clone)]
pub struct WindowSearch {
    pub current: Arc<Schedule>,
    /// A schedule from elsewhere, from which to descend next.
    waiting: Option<Arc<Schedule>>,
    /// While it descends, its cost at the beginning of this turn of the sizes.
    descending_from: Option<i128>,
    rounds: usize,
    /// The rounds since it last improved on the best schedule.
    pub fruitless_rounds: u32,
    rng: Pcg64,
    /// The last round's plan, its number of windows, and what it saved.
    last: Option<(Plan, usize, i128)>,
}

impl WindowSearch {
    pub fn new(context: &Context, seed: u64) -> WindowSearch {
        WindowSearch {
            current: context.shared_best(),
            waiting: None,
            descending_from: Some(context.upper()),
            rounds: 0,
            fruitless_rounds: 0,
            rng: Pcg64::seed_from_u64(seed),
            last: None,
        }
    }

    /// Whether it has a descent to finish or to begin.
    pub fn is_descending(&self) -> bool {
        self.descending_from.is_some() || self.waiting.is_some()
    }

    /// Takes note of a start for the next descent.
    pub fn suggest(&mut self, start: &Arc<Schedule>) {
        self.waiting = Some(start.clone());
        self.fruitless_rounds = 0;
    }

    /// Takes a round and offers its schedule. Returns about how many nanoseconds it took, by counting.
    pub fn step(
        &mut self,
        context: &mut Context,
        lower: i128,
        cancel: Cancel,
    ) -> Result<u64, Cancelled> {
        let mut next = self.clone();
        let is_free = next.descending_from.is_none();
        if let Some(start) =
            next.waiting.take_if(|start| is_free || start.cost() < self.current.cost())
        {
            next.descending_from = Some(start.cost());
            next.current = start;
            next.rounds = 0;
        } else if is_free {
            next.current = context.shared_best();
        }
        let (size, kicks) = match next.descending_from {
            Some(_) => (DESCENT_SIZES[next.rounds % DESCENT_SIZES.len()], 0),
            None if (next.rounds + 1).is_multiple_of(LONG_EVERY) => {
                ((PAIRS_OF_LONG_PASS / context.problem.len()).max(400), 0)
            }
            None => {
                let size = KICKED_SIZES[next.rounds % KICKED_SIZES.len()];
                (size, KICKED_SLOTS / size)
            }
        };
        let first = match size < context.problem.len() {
            true => next.rng.random_range(1..=size as u64) as usize,
            false => 2 * size,
        };
        let plan = Plan { size, first, kicks, seed: next.rng.random() };
        let improved = round(&context.problem, &next.current, plan, cancel)?;
        let before = next.current.cost();
        if let Some(schedule) = timed(&context.instance, improved.sequence) {
            next.current = Arc::new(schedule);
        }
        next.fruitless_rounds =
            if next.current.cost() < context.upper() { 0 } else { next.fruitless_rounds + 1 };
        context.offer_schedule(&next.current);
        next.last = Some((plan, improved.windows, before - next.current.cost()));
        next.rounds += 1;
        if let Some(from) =
            next.descending_from.filter(|_| next.rounds.is_multiple_of(DESCENT_SIZES.len()))
        {
            let cost = next.current.cost();
            let goes_on = (from - cost) as f64 > PROGRESS * (from - lower) as f64;
            next.descending_from = goes_on.then_some(cost);
        }
        *self = next;
        Ok(improved.work)
    }

    pub fn explanation(&self, context: &Context) -> Explanation {
        let Some((plan, windows, saving)) = self.last else { return Explanation::default() };
        let (cost, best) =
            (context.cost_text(self.current.cost()), context.cost_text(context.upper()));
        let place =
            if windows == 1 { "the whole schedule".into() } else { count(windows, "window") };
        let headline = match saving {
            0 => format!("Local search in {place} finds nothing below {cost}."),
            _ => format!("Local search in {place} saves {}.", context.cost_text(saving)),
        };
        let cut = match windows {
            1 => String::new(),
            _ => format!("A window has up to {} jobs and keeps its place in time. ", plan.size),
        };
        let kicks = match plan.kicks {
            0 => String::new(),
            kicks => format!(", and again after {} of a few random moves", count(kicks, "kick")),
        };
        let detail = format!(
            "{cut}Dynasearch makes the best swaps and moves until none saves anything{kicks}. This \
             sequence costs {cost}, and the best so far {best}."
        );
        Explanation::new(headline, detail)
    }
}
