//! What tightset can prove of the optimum, also under a node's decisions, in the time that it has.
//!
//! Each question says when it has heard enough, so a weak claim costs little. A claim is refuted
//! only by a schedule, which is checked, or by a bound of `exact`.

mod decisions;
mod small;

use std::sync::Arc;
use std::time::{Duration, Instant};

pub use decisions::{Decisions, precedes};
pub use small::each_order;

use crate::methods::{self, Bounds, Method, Options, Setup};
use crate::model::{Instance, JobId, Objective, Schedule, Value};
use crate::numeric::{Cancel, Cancelled};
use decisions::{Dead, Remainder};

const MEMORY_LIMIT: u64 = 1 << 30;
/// One question under decisions gets at most this part of the time for all of them.
const SHARE_OF_ONE: u32 = 5;
/// So few free jobs are solved even when the time is up.
const ALWAYS_SOLVED: usize = 9;
/// How long a search goes on for the sake of a message, once its question is answered.
const POLISH: Duration = Duration::from_secs(1);

pub type Enough<'a> = &'a dyn Fn(&Bounds) -> bool;

pub struct Oracle {
    instance: Arc<Instance>,
    whole: Bounds,
    /// The search of the whole instance, while it can go on.
    search: Option<Box<dyn Method>>,
    has_begun: bool,
    patience: Duration,
    /// The time that is left for the whole instance, and for questions under decisions.
    left_for_whole: Duration,
    left_for_parts: Duration,
    /// The time of the questions that are always answered.
    spent_on_small: Duration,
}

pub fn is_proved(bounds: &Bounds) -> bool {
    bounds.lower.is_some() && bounds.lower >= bounds.upper() && bounds.schedule.is_some()
}

fn proved(schedule: Schedule) -> Bounds {
    Bounds { lower: Some(schedule.cost().into()), schedule: Some(Arc::new(schedule)) }
}

fn exact(instance: Arc<Instance>) -> Option<Box<dyn Method>> {
    let method = methods::solver(&instance);
    let options = Options::default();
    method.start(&Setup { instance, options, seed: 0, memory_limit: MEMORY_LIMIT }).ok()
}

/// Steps a search until `hear` has enough of its bounds or `allowed` is up, and takes the time off `left`.
fn pursue(
    search: &mut dyn Method,
    allowed: Duration,
    left: &mut Duration,
    cancel: Cancel,
    mut hear: impl FnMut(Bounds) -> bool,
) -> Result<(), Cancelled> {
    let (started, allowed) = (Instant::now(), allowed.min(*left));
    let should_stop = || started.elapsed() >= allowed || cancel.check().is_err();
    while !hear(search.bounds()) && !search.is_finished() && !should_stop() {
        let _ = search.steps(search.cost_of_looking().max(1) as u64, Cancel::new(&should_stop));
    }
    cancel.check()?;
    *left = left.saturating_sub(started.elapsed());
    Ok(())
}

impl Oracle {
    pub fn new(instance: Arc<Instance>, patience: Duration) -> Oracle {
        Oracle {
            instance,
            whole: Bounds::default(),
            search: None,
            has_begun: false,
            patience,
            left_for_whole: patience,
            left_for_parts: patience,
            spent_on_small: Duration::ZERO,
        }
    }

    /// What is known of the whole instance without more work.
    pub fn known(&self) -> &Bounds {
        &self.whole
    }

    pub fn time_spent(&self) -> Duration {
        (self.patience - self.left_for_whole)
            + (self.patience - self.left_for_parts)
            + self.spent_on_small
    }

    /// Takes a schedule from elsewhere into account.
    pub fn offer(&mut self, schedule: &Arc<Schedule>) {
        improve(&mut self.whole, Bounds { lower: None, schedule: Some(schedule.clone()) });
    }

    pub fn whole(&mut self, enough: Enough, cancel: Cancel) -> Result<Bounds, Cancelled> {
        self.whole_within(Duration::MAX, enough, cancel)
    }

    /// The optimum if it comes soon, to be named in a message.
    pub fn polished(&mut self, cancel: Cancel) -> Result<Bounds, Cancelled> {
        self.whole_within(POLISH, &|_| false, cancel)
    }

    fn whole_within(
        &mut self,
        allowed: Duration,
        enough: Enough,
        cancel: Cancel,
    ) -> Result<Bounds, Cancelled> {
        let is_answered = |bounds: &Bounds| is_proved(bounds) || enough(bounds);
        if !is_answered(&self.whole) && !std::mem::replace(&mut self.has_begun, true) {
            if small::takes(&self.instance, self.instance.jobs().len()) {
                let best = self.under(&Decisions::default(), enough, cancel)?;
                improve(&mut self.whole, best.unwrap_or_default());
            } else {
                self.search = exact(self.instance.clone());
            }
        }
        if let Some(search) = self.search.as_mut().filter(|_| !is_answered(&self.whole)) {
            pursue(search.as_mut(), allowed, &mut self.left_for_whole, cancel, |bounds| {
                improve(&mut self.whole, bounds);
                is_answered(&self.whole)
            })?;
        }
        let is_over = is_proved(&self.whole) || self.left_for_whole.is_zero();
        self.search.take_if(|search| is_over || search.is_finished());
        Ok(self.whole.clone())
    }

    /// Bounds on the best schedule that obeys the decisions; `None` if none does.
    pub fn under(
        &mut self,
        decisions: &Decisions,
        enough: Enough,
        cancel: Cancel,
    ) -> Result<Option<Bounds>, Cancelled> {
        let instance = self.instance.clone();
        let mut found = Bounds { lower: self.whole.lower, schedule: None };
        let remainder = match decisions.remainder(&instance) {
            Ok(remainder) => remainder,
            Err(Dead::Infeasible) => return Ok(None),
            Err(Dead::Unclear) => return Ok(Some(found)),
        };
        let (free, has_time) = (remainder.free.len(), !self.left_for_parts.is_zero());
        if small::takes(&instance, free)
            && (has_time || free <= ALWAYS_SOLVED || decisions.is_empty())
        {
            let started = Instant::now();
            let best = small::solve(&instance, &remainder);
            if free > ALWAYS_SOLVED {
                self.left_for_parts = self.left_for_parts.saturating_sub(started.elapsed());
            } else {
                self.spent_on_small += started.elapsed();
            }
            return Ok(best.map(proved));
        }
        let part = has_time.then(|| Part::of(&instance, &remainder)).flatten();
        if let Some((mut search, part)) =
            part.and_then(|part| Some((exact(part.instance.clone())?, part)))
        {
            let allowed = self.patience / SHARE_OF_ONE;
            pursue(search.as_mut(), allowed, &mut self.left_for_parts, cancel, |bounds| {
                improve(&mut found, part.bounds_of_whole(&instance, &remainder, bounds));
                is_proved(&found) || enough(&found)
            })?;
        }
        Ok(Some(found))
    }
}

fn improve(best: &mut Bounds, new: Bounds) {
    best.lower = best.lower.max(new.lower.map(|lower| lower.ceil().into()));
    if new.upper().is_some_and(|new| best.upper().is_none_or(|best| new < best)) {
        best.schedule = new.schedule;
    }
}

/// A remainder as an instance that `exact` can take.
struct Part {
    instance: Arc<Instance>,
    /// What the whole costs more, if the part has only the free jobs.
    offset: Option<i128>,
}

impl Part {
    /// If the fixed jobs only delay the free ones, they are left out. Otherwise arcs hold them in place.
    fn of(whole: &Instance, remainder: &Remainder) -> Option<Part> {
        let mut draft = whole.to_draft();
        let is_separable = small::REGULAR.check(whole).is_ok()
            && (remainder.last.is_empty() || !whole.has_release_dates());
        if !is_separable {
            draft.arcs.extend(remainder.arcs());
            return Some(Part { instance: Arc::new(draft.build().ok()?), offset: None });
        }
        let after = |time: i64, &job: &JobId| {
            time.max(whole.jobs()[job].release) + whole.jobs()[job].length
        };
        let start = remainder.first.iter().fold(0, after);
        draft.jobs = remainder.free.iter().map(|&job| whole.jobs()[job].clone()).collect();
        for job in &mut draft.jobs {
            job.release = (job.release - start).max(0);
            job.due = job.due.map(|due| (due - start).max(0));
        }
        draft.arcs = remainder.order.arcs().collect();
        draft.resources.clear();
        draft
            .objective
            .iter_mut()
            .filter(|o| **o == Objective::Flow)
            .for_each(|o| *o = Objective::Completion);
        let part = draft.build().ok()?;
        // The two differ by the same amount on every order, so any order tells it.
        let order = remainder.order.topological_order();
        let cost = Schedule::from_sequence(whole, remainder.sequence(&order)).ok()?.cost();
        let offset = cost - Schedule::from_sequence(&part, order).ok()?.cost();
        Some(Part { instance: Arc::new(part), offset: Some(offset) })
    }

    fn bounds_of_whole(&self, whole: &Instance, remainder: &Remainder, own: Bounds) -> Bounds {
        let Some(offset) = self.offset else { return own };
        let sequence = own.schedule.map(|schedule| remainder.sequence(schedule.sequence()));
        let schedule = sequence.and_then(|jobs| Schedule::from_sequence(whole, jobs).ok());
        Bounds {
            lower: own.lower.map(|lower| lower + Value::from(offset)),
            schedule: schedule.map(Arc::new),
        }
    }
}
