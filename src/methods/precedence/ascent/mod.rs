//! `ascent`: van de Velde's ascent-direction algorithm, one multiplier a step.
//!
//! Multipliers λ on the arcs move weight from each job to its predecessors, and Smith's rule on the
//! relative weights w′ gives the bound L(λ) (`relaxations/lagrangian.rs`). A step evens out w′ on one arc
//! (`coordinate_ascent`) and never lowers the bound.
//!
//! Where no step is left, w′ is the isotonic regression of w/p on the order, so its levels are the
//! reduced Sidney blocks. That is reached only in the limit: the ascent stops at a tolerance, and
//! its last step confirms the blocks by exact cuts.
//!
//! A step costs O(1), and the bound a sort. Source: van de Velde (1995), Section 2.

mod explain;
mod shapes;

use std::sync::Arc;

use ethnum::I256;

use super::context::Context;
use super::coordinate_ascent::{CoordinateAscent, Move, Route, ViolatedArcs};
use super::heuristics::{improved, improved_within, tree_optimal};
use super::order::{Part, decompose};
use crate::certificate::Witness;
use crate::methods::method::one_by_one;
use crate::methods::shapes::{Kind, Shapes};
use crate::methods::{
    Bounds, Descriptor, Edit, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::model::{ArcId, JobId, Value};
use crate::numeric::{Cancel, Cancelled};

const ORDER: OptionSpec = OptionSpec {
    name: "order",
    help: "take the arcs in input order, or always the most violated",
    kind: OptionKind::Choice(&["input", "violated"]),
};
const DIGITS: OptionSpec = OptionSpec {
    name: "digits",
    help: "relative weights that agree in this many digits count as equal",
    kind: OptionKind::Count(9),
};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "ascent",
    family: super::FAMILY,
    summary: "a Lagrangian bound, raised one multiplier at a time",
    source: "van de Velde (1995)",
    step: "multiplier",
    unit: "sweep",
    options: &[ORDER, DIGITS],
    open_ended: false,
    revision: 1,
    shows: &[Kind::Blocks],
    support: super::SUPPORT,
    start: |setup| super::large::start(setup, Ascent::new),
};

/// The finest precision, in bits, that the ascent goes to for telling blocks apart.
const FINEST: u32 = 60;
/// What a schedule between two sweeps may take on a large instance. A swap costs as much as 500 steps.
const SWAPS_A_JOB: f64 = 0.1;

#[derive(Clone)]
struct Ascent {
    context: Context,
    engine: CoordinateAscent,
    /// Present for the most violated first.
    steepest: Option<ViolatedArcs>,
    sweep: u64,
    /// The slot after that of the last move.
    slot: usize,
    /// The next move of this sweep, if it has been found.
    upcoming: Option<(usize, Move)>,
    /// The sweep after which a schedule is next drawn from the relaxation.
    schedule_due: u64,
    /// The sweep that began with the last better schedule, and the slot of its first move.
    schedule_found: Option<(u64, usize)>,
    /// The bound when a schedule was last drawn, after that sweep.
    sample: Option<(u64, Value)>,
    stall: Option<Stall>,
    last: Event,
}

/// Some sweeps that together closed next to nothing of the gap.
#[derive(Clone, Copy)]
struct Stall {
    sweeps: u64,
    rise: Value,
}

/// The ascent has stalled if the last third of its sweeps closed less than this share of the gap.
const STALLED: f64 = 0.01;

#[derive(Clone)]
enum Event {
    Start,
    Moved(Move),
    /// The user set this arc's multiplier, which changed it by this move.
    Set(ArcId, Move),
    Sharpened,
    Converged {
        blocks: Arc<Vec<Part>>,
        separated: bool,
    },
}

impl Ascent {
    fn new(setup: &Setup) -> Ascent {
        let context = Context::new(setup);
        let precision = (setup.options.count(&DIGITS).min(18) * 10).div_ceil(3) as u32;
        let engine = CoordinateAscent::new(context.whole.clone(), precision);
        let greedy = setup.options.choice(&ORDER) == "violated";
        let steepest = greedy.then(|| ViolatedArcs::new(&engine, &context.whole));
        Ascent {
            context,
            engine,
            steepest,
            sweep: 1,
            slot: 0,
            upcoming: None,
            schedule_due: 1,
            schedule_found: None,
            sample: None,
            stall: None,
            last: Event::Start,
        }
    }

    /// The next move at `slot` or later. A greedy sweep has as many moves as there are arcs.
    #[inline(always)]
    fn find(&self, slot: usize) -> Option<(usize, Move)> {
        let Some(steepest) = &self.steepest else { return self.engine.next_move(slot) };
        let arcs = self.context.whole.dag.arc_count();
        let greedy =
            steepest.best().filter(|_| slot < arcs).and_then(|arc| self.engine.arc_move(arc));
        greedy.map(|step| (slot, step)).or_else(|| self.engine.next_move(slot.max(arcs)))
    }

    #[inline(always)]
    fn apply(&mut self, step: Move) {
        let Some(steepest) = &mut self.steepest else { return self.engine.apply(step) };
        let whole = &self.context.whole;
        let path = match step.route {
            Route::Arc(_) => Vec::new(),
            Route::Bridge(job) => self.engine.bridge_arcs(job),
        };
        self.engine.apply(step);
        steepest.touch(&self.engine, whole, step.to);
        steepest.touch(&self.engine, whole, step.from);
        path.into_iter().for_each(|arc| steepest.update(&self.engine, whole, arc));
    }

    /// Takes note of the last move, and looks for the next.
    #[inline(always)]
    fn moved(&mut self, slot: usize, step: Move) -> Step {
        self.slot = slot + 1;
        self.last = Event::Moved(step);
        self.upcoming = self.find(self.slot);
        Step::ending_unit_if(self.upcoming.is_none())
    }

    fn rank_arcs_anew(&mut self) {
        if let Some(steepest) = &mut self.steepest {
            *steepest = ViolatedArcs::new(&self.engine, &self.context.whole);
        }
    }

    /// Finds the next move where none is waiting: after an edit, or in a new sweep.
    #[cold]
    fn resume(&mut self, cancel: Cancel) -> Result<Option<(usize, Move)>, Cancelled> {
        let found = self.find(self.slot);
        if found.is_some() || self.slot == 0 {
            return Ok(found);
        }
        let found = self.find(0);
        if let Some((slot, _)) = found {
            if self.sweep == self.schedule_due {
                let whole = &self.context.whole;
                let multipliers = self.engine.multipliers();
                let order = whole
                    .dag
                    .order_by(|job| std::cmp::Reverse(multipliers.relative_weight(whole, job)));
                if self.context.offer(improved_within(whole, order, SWAPS_A_JOB, cancel)?) {
                    self.schedule_found = Some((self.sweep + 1, slot));
                }
                self.look_for_stall();
                self.schedule_due += self.schedule_due.div_ceil(2);
            }
            self.sweep += 1;
            self.engine.end_sweep();
        }
        Ok(found)
    }

    fn look_for_stall(&mut self) {
        let lower = self.engine.multipliers().bound(&self.context.whole);
        let gap = (Value::from(self.context.upper()) - lower).to_f64();
        let earlier = self.sample.replace((self.sweep, lower));
        let progress = earlier
            .map(|(sweep, before)| Stall { sweeps: self.sweep - sweep, rise: lower - before });
        self.stall =
            progress.filter(|stall| stall.sweeps > 2 && stall.rise.to_f64() < STALLED * gap);
    }

    /// Compares the order by w′ with the exact blocks, and ends or goes on more finely.
    #[cold]
    fn confirm(&mut self, cancel: Cancel) -> Result<Event, Cancelled> {
        let whole = self.context.whole.clone();
        let blocks = decompose(&whole, self.context.sequence(), cancel)?;
        let ratios = |jobs: &[usize]| {
            let timed = jobs.iter().filter(|&&job| whole.lengths[job] > 0);
            timed
                .map(|&job| self.engine.multipliers().relative_weight(&whole, job))
                .collect::<Vec<_>>()
        };
        let separated = blocks.windows(2).all(|pair| {
            let lowest = ratios(&pair[0]).into_iter().min();
            let highest = ratios(&pair[1]).into_iter().max();
            lowest.zip(highest).is_none_or(|(lowest, highest)| lowest > highest)
        });
        if !separated && self.engine.precision() < FINEST {
            self.engine.set_precision(self.engine.precision() + 6);
            self.rank_arcs_anew();
            return Ok(Event::Sharpened);
        }
        let parts = whole.split(&blocks);
        let mut sequence = Vec::new();
        for part in &parts {
            let part = Arc::new(part.clone());
            let order = part.in_instance(&improved(&part, tree_optimal(&part, cancel)?, cancel)?);
            sequence.extend(if whole.cost(&order) < whole.cost(&part.jobs) {
                &order
            } else {
                &part.jobs
            });
        }
        self.context.offer(sequence);
        Ok(Event::Converged { blocks: Arc::new(parts), separated })
    }
}

impl Method for Ascent {
    #[inline(always)]
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let next = if self.upcoming.is_some() { self.upcoming } else { self.resume(cancel)? };
        let Some((slot, step)) = next else {
            self.last = self.confirm(cancel)?;
            return Ok(Step::EndsUnit);
        };
        self.apply(step);
        Ok(self.moved(slot, step))
    }

    fn steps(&mut self, most: u64, cancel: Cancel) -> (u64, Result<Step, Cancelled>) {
        if self.steepest.is_none() && most > 1 {
            if self.upcoming.is_none() {
                let Ok(next) = self.resume(cancel) else { return (0, Err(Cancelled)) };
                self.upcoming = next;
            }
            let run = self.upcoming.and_then(|(slot, _)| self.engine.move_arcs(slot, most));
            if let Some((taken, slot, step)) = run {
                if self.moved(slot, step) == Step::EndsUnit {
                    return (taken, Ok(Step::EndsUnit));
                }
                // What is left of the sweep goes through jobs of length zero.
                let (more, outcome) = one_by_one(self, most - taken, cancel);
                return (taken + more, outcome);
            }
        }
        one_by_one(self, most, cancel)
    }

    fn is_finished(&self) -> bool {
        matches!(self.last, Event::Converged { .. })
    }

    fn edit(&mut self, edit: Edit) -> Result<(), String> {
        let whole = &self.context.whole;
        self.last = match edit {
            Edit::MoveArc(arc) => {
                let step = self.engine.arc_move(arc).ok_or_else(|| self.why_idle(arc))?;
                self.engine.apply(step);
                Event::Moved(step)
            }
            Edit::SetMultiplier(arc, value) => {
                let too_large = "that multiplier is too large: the weights would move by over 100 times their sum";
                let mut changed = self.engine.multipliers().clone();
                let (to, from) = whole.dag.arc(arc);
                let unit =
                    changed.scale * 10i128.pow(self.context.instance.units().weight_decimals);
                let scaled =
                    I256::from(value.numerator) * I256::from(unit) / I256::from(value.denominator);
                let amount = scaled.min(I256::from(i128::MAX / 4)).as_i128() - changed.arcs[arc];
                changed.raise(arc, (to, from), amount);
                if !changed.is_in_range(whole) {
                    return Err(too_large.into());
                }
                self.engine.set_multipliers(changed);
                Event::Set(arc, Move { route: Route::Arc(arc), to, from, amount })
            }
        };
        self.stall = None;
        self.sample = None;
        self.schedule_found = None;
        self.upcoming = None;
        self.rank_arcs_anew();
        Ok(())
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(Some(self.engine.multipliers().bound(&self.context.whole)))
    }

    fn cost_of_looking(&self) -> usize {
        self.context.size()
    }

    fn place(&self) -> String {
        let is_stalled = self.stall.is_some() && !self.is_finished();
        format!("sweep {}{}", self.sweep, if is_stalled { ", stalled" } else { "" })
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.state_as_shapes()
    }

    fn touched(&self) -> (Vec<JobId>, Vec<ArcId>) {
        let (Event::Moved(step) | Event::Set(_, step)) = self.last else {
            return Default::default();
        };
        match step.route {
            Route::Arc(arc) => (vec![step.to, step.from], vec![arc]),
            Route::Bridge(job) => (vec![step.to, step.from, job], Vec::new()),
        }
    }

    fn witness(&self) -> Option<Witness> {
        Some(super::witness::of_multipliers(&self.context.whole, self.engine.multipliers()))
    }

    fn footprint(&self) -> usize {
        let per_item = if self.steepest.is_some() { 48 } else { 16 };
        per_item * self.context.size() + 16 * self.context.whole.len()
    }
}
