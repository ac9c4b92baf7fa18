//! `improve`: dispatch rules, then iterated dynasearch, one pass a step.
//!
//! Each rule gives a start. `dynasearch` takes it to a local optimum; then a few
//! random swaps kick the search on, from the last local optimum or now and then from the best.
//! The only lower bound is that of giving each job a machine of its own, which proves a cost of 0.
//!
//! A pass costs O(n²). Source: Congram, Potts and van de Velde (2002).

use std::sync::Arc;

use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::context::Context;
use super::dispatch::{Rule, dispatch};
use super::dynasearch::{Kind, Move, kick, pass, timed};
use crate::methods::shapes::{Column, Shapes};
use crate::methods::words::count;
use crate::methods::{Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Step};
use crate::model::{JobId, Schedule, places};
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
    support: super::SUPPORT,
    start: |setup| {
        Ok(Box::new(Improve::new(Context::new(setup)?, setup.seed, setup.options.count(&KICKS))))
    },
};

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

    fn move_text(&self, step: &Move) -> String {
        let name = |job: Option<JobId>| {
            job.map_or("an idle period".into(), |job| self.context.instance.label(job))
        };
        let (first, last) = (name(step.first), name(step.last));
        match step.kind {
            Kind::Swap => format!("swap {first} and {last}"),
            Kind::Later => format!("put {first} after {last}"),
            Kind::Earlier => format!("put {last} before {first}"),
        }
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
        let text = |cost: i128| self.context.cost_text(cost);
        let cost = text(self.current.cost());
        match &self.last {
            Event::Dispatched(rule) => Explanation::new(
                format!("Begin at {cost}, from a dispatch rule."),
                format!(
                    "The rule: always take {}. Each pass then makes the best set of swaps and moves \
                     on stretches of the schedule that do not overlap.",
                    rule.choice()
                ),
            ),
            Event::Kicked { from } => Explanation::new(
                format!("Kick: a few random swaps lead from {} to {cost}.", text(*from)),
                "The passes start again from here, and may end in another local optimum.",
            ),
            Event::Moved { moves, saving } => {
                let shown: Vec<_> = moves.iter().take(5).map(|step| self.move_text(step)).collect();
                let more = if moves.len() > shown.len() { "; and more" } else { "" };
                Explanation::new(
                    format!("Make {}, saving {}.", count(moves.len(), "move"), text(*saving)),
                    format!(
                        "In one pass: {}{more}. Their stretches do not overlap, so the savings add \
                         up. This sequence now costs {cost}.",
                        shown.join("; ")
                    ),
                )
            }
            Event::Ended => Explanation::new(
                format!("No set of moves improves on {cost}."),
                format!("The best schedule so far costs {}.", text(self.context.upper())),
            ),
        }
    }

    fn shapes(&self) -> Shapes {
        let Context { instance, problem, .. } = &self.context;
        let places = places(self.current.sequence()).into_iter();
        let places = places.map(|place| Some((place + 1) as f64)).collect();
        let costs = problem.tasks.iter().enumerate();
        let costs =
            costs.map(|(j, task)| instance.units().cost_f64(task.cost(self.current.end(j))));
        let changed_jobs = match &self.last {
            Event::Moved { moves, .. } => {
                moves.iter().flat_map(|step| [step.first, step.last]).flatten().collect()
            }
            _ => Vec::new(),
        };
        let columns = vec![
            Column {
                name: "place",
                meaning: "place in the sequence being improved",
                values: places,
            },
            Column { name: "cost", meaning: "its cost there", values: costs.map(Some).collect() },
        ];
        Shapes { columns, changed_jobs, ..Shapes::default() }
    }

    fn footprint(&self) -> usize {
        50 * self.context.problem.len()
    }
}
