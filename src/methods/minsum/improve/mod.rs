//! `improve`: dispatch rules, then iterated dynasearch, one pass a step.
//!
//! Each rule gives a start. `dynasearch` takes it to a local optimum; then a few
//! random swaps kick the search on, from the last local optimum or now and then from the best.
//! The only lower bound is that of giving each job a machine of its own, which proves a cost of 0.
//!
//! A pass costs O(n²), so many jobs take another route (`large`).
//!
//! Source: Congram, Potts and van de Velde (2002).

mod explain;
mod large;
mod shapes;

use std::sync::Arc;

use rand::SeedableRng;
use rand_pcg::Pcg64;

use self::large::LargeImprove;
use super::context::Context;
use super::dispatch::{Rule, dispatch};
use super::dynasearch::{Move, REACH, kick, pass, timed};
use crate::methods::shapes::Shapes;
use crate::methods::{Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Step};
use crate::model::{Instance, Schedule};
use crate::numeric::{Cancel, Cancelled};

const KICKS: OptionSpec = OptionSpec {
    name: "kicks",
    help: "how often to leave a local optimum by random swaps",
    kind: OptionKind::Count(500),
};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "improve",
    family: super::FAMILY,
    summary: "local search: dispatch rules, then iterated dynasearch",
    source: "Congram, Potts and van de Velde (2002)",
    step: "pass",
    unit: "start",
    options: &[KICKS],
    open_ended: true,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| {
        let kicks = setup.options.count(&KICKS);
        Ok(match is_large(&setup.instance) {
            true => Box::new(LargeImprove::new(setup, kicks)?),
            false => Box::new(Improve::new(Context::new(&setup.instance)?, setup.seed, kicks)),
        })
    },
};

/// Whether it takes the route for many jobs, which is another revision.
pub fn is_large(instance: &Instance) -> bool {
    instance.jobs().len() > REACH
}

/// Every so many kicks, the search goes back to the best schedule.
const RETURN_EVERY: u64 = 5;

#[derive(Clone)]
pub(super) struct Improve {
    pub context: Context,
    current: Arc<Schedule>,
    /// The cost with a machine for each job.
    floor: i128,
    rng: Pcg64,
    starts: u64,
    all_starts: u64,
    last: Event,
}

#[derive(Clone)]
enum Event {
    Dispatched(Rule),
    Kicked { from: i128 },
    Moved { moves: Vec<Move>, saving: i128 },
    Ended,
}

impl Improve {
    pub fn new(context: Context, seed: u64, kicks: u64) -> Improve {
        Improve {
            current: Arc::new(context.best().clone()),
            floor: context.problem.least_cost(),
            context,
            rng: Pcg64::seed_from_u64(seed),
            starts: 1,
            all_starts: kicks.saturating_add(Rule::ALL.len() as u64),
            last: Event::Dispatched(Rule::ALL[0]),
        }
    }

    /// The search that starts only from the best schedule so far.
    pub fn without_rules(self) -> Improve {
        Improve { starts: Rule::ALL.len() as u64, ..self }
    }

    fn begin(&mut self) {
        let (problem, rule) = (&self.context.problem, Rule::ALL.get(self.starts as usize));
        let returns = (self.starts + 1).is_multiple_of(RETURN_EVERY);
        let origin = if returns { self.context.best() } else { &self.current };
        let (sequence, event) = match rule {
            Some(&rule) => (dispatch(problem, rule), Event::Dispatched(rule)),
            None => {
                let sequence = kick(problem, origin.sequence(), &mut self.rng);
                (sequence, Event::Kicked { from: origin.cost() })
            }
        };
        if let Some(schedule) = timed(&self.context.instance, sequence) {
            self.current = Arc::new(schedule);
        }
        (self.starts, self.last) = (self.starts + 1, event);
    }
}

impl Method for Improve {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let Context { instance, problem, .. } = &self.context;
        if matches!(self.last, Event::Ended) {
            self.begin();
        } else if let Some((better, moves)) = pass(instance, problem, &self.current, cancel)? {
            self.last = Event::Moved { moves, saving: self.current.cost() - better.cost() };
            self.current = Arc::new(better);
        } else {
            self.last = Event::Ended;
        }
        if self.current.cost() < self.context.upper() {
            self.context.offer(self.current.sequence().to_vec());
        }
        Ok(Step::ending_unit_if(matches!(self.last, Event::Ended)))
    }

    fn is_finished(&self) -> bool {
        let ended = matches!(self.last, Event::Ended) && self.starts == self.all_starts;
        ended || self.context.upper() == self.floor
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(Some(self.floor.into()))
    }

    fn place(&self) -> String {
        format!("start {} of {}", self.starts, self.all_starts)
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.current_shapes()
    }

    fn footprint(&self) -> usize {
        50 * self.context.problem.len()
    }
}
