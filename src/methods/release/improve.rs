//! `improve`: from each candidate of a rule, switch pairs and triples of jobs while that saves.
//!
//! The search goes round the places of the schedule, and at each makes the best switch that begins
//! there: of pairs until none saves anything, then of pairs and triples. The lower bound is that of
//! the relaxation which gives the candidates.
//!
//! With R the reach, a round of triples costs about n·R² evaluations (`switches`).
//! Source: Savelsbergh, Uma and Wein (2005), section 3.2.5.

use std::sync::Arc;

use super::candidates::{ALPHA, Candidates, Choice, K, START_RULES};
use super::source::FROM;
use super::switches::{Line, Switch};
use super::{bounds, timed};
use crate::certificate::Witness;
use crate::methods::shapes::Shapes;
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::model::{JobId, Schedule};
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "improve",
    family: super::FAMILY,
    summary: "local search: switch pairs and triples, from every α's schedule",
    source: "Savelsbergh, Uma and Wein (2005)",
    step: "switch",
    unit: "start",
    options: &[RULE, FROM, ALPHA, K, REACH],
    open_ended: true,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| Ok(Box::new(Improve::new(setup)?)),
};

const RULE: OptionSpec = OptionSpec {
    name: "rule",
    help: "the schedules to start from: a rule of `alpha`, or `swpt`; `all` is swpt, completion and best",
    kind: OptionKind::Choice(START_RULES),
};

const REACH: OptionSpec = OptionSpec {
    name: "reach",
    help: "how many places apart the jobs of a switch may be",
    kind: OptionKind::Count(100),
};

#[derive(Clone)]
struct Improve {
    candidates: Candidates,
    reach: usize,
    starts: u64,
    descent: Option<Descent>,
    best: Option<Arc<Schedule>>,
}

/// The search from one start.
#[derive(Clone)]
struct Descent {
    origin: Arc<Schedule>,
    schedule: Arc<Schedule>,
    /// Where to look next, and whether the pairs have run out.
    place: usize,
    triples: bool,
    last: Event,
}

#[derive(Clone)]
enum Event {
    Began(Choice),
    /// A start that is the same as the one before.
    Repeated(Choice),
    Switched {
        jobs: Vec<JobId>,
        saving: i128,
    },
    Ended,
}

impl Improve {
    fn new(setup: &Setup) -> Result<Improve, String> {
        let reach = setup.options.count(&REACH).try_into().unwrap_or(usize::MAX);
        Ok(Improve {
            candidates: Candidates::new(setup, &RULE)?,
            reach,
            starts: 0,
            descent: None,
            best: None,
        })
    }

    /// The search that is going on, if one is.
    fn open(&self) -> Option<&Descent> {
        self.descent
            .as_ref()
            .filter(|descent| !matches!(descent.last, Event::Ended | Event::Repeated(_)))
    }

    fn begin(&self, cancel: Cancel) -> Result<Descent, Cancelled> {
        let choice = self.candidates.choice(self.starts);
        let origin = self.candidates.schedule(&choice, cancel)?;
        let repeated = self.descent.as_ref().is_some_and(|before| before.origin == origin);
        let last = if repeated { Event::Repeated(choice) } else { Event::Began(choice) };
        Ok(Descent { schedule: origin.clone(), origin, place: 0, triples: false, last })
    }

    fn descend(&self, from: &Descent, cancel: Cancel) -> Result<Descent, Cancelled> {
        let (instance, sequence) = (&self.candidates.source.instance, from.schedule.sequence());
        let line = Line::new(instance, &from.schedule);
        for triples in [false, true].into_iter().skip(from.triples.into()) {
            for place in (from.place..sequence.len()).chain(0..from.place) {
                cancel.check_at(place)?;
                let Some(switch) = line.best_switch(place, self.reach, triples, cancel)? else {
                    continue;
                };
                let schedule = timed(instance, switch.applied_to(sequence));
                let Switch { places, saving } = switch;
                assert_eq!(schedule.cost(), from.schedule.cost() - saving);
                let last = Event::Switched {
                    jobs: places.iter().map(|&at| sequence[at]).collect(),
                    saving,
                };
                return Ok(Descent { origin: from.origin.clone(), schedule, place, triples, last });
            }
        }
        Ok(Descent { last: Event::Ended, ..from.clone() })
    }
}

impl Method for Improve {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        if !self.candidates.is_ready() {
            self.candidates.source.step(cancel)?;
            return Ok(Step::ending_unit_if(self.candidates.is_ready()));
        }
        let (next, begun) = match self.open() {
            Some(descent) => (self.descend(descent, cancel)?, 0),
            None => (self.begin(cancel)?, 1),
        };
        if self.best.as_ref().is_none_or(|best| next.schedule.cost() < best.cost()) {
            self.best = Some(next.schedule.clone());
        }
        (self.descent, self.starts) = (Some(next), self.starts + begun);
        Ok(Step::ending_unit_if(self.open().is_none()))
    }

    fn is_finished(&self) -> bool {
        let (bounds, ended) = (self.bounds(), self.starts > 0 && self.open().is_none());
        ended && self.starts == self.candidates.count() || bounds.lower == bounds.upper()
    }

    fn bounds(&self) -> Bounds {
        bounds(self.candidates.source.lower, self.best.clone())
    }

    fn place(&self) -> String {
        match self.starts {
            0 => "relaxation".into(),
            starts => format!("start {starts} of {}", self.candidates.count()),
        }
    }

    fn explain(&self) -> Explanation {
        let Some((descent, best)) = self.descent.as_ref().zip(self.best.as_ref()) else {
            return self.candidates.source.explain();
        };
        let instance = &self.candidates.source.instance;
        let text = |cost: i128| instance.units().cost_brief(cost);
        let cost = text(descent.schedule.cost());
        let headline = match &descent.last {
            Event::Began(choice) => format!("Begin at {cost}, with {}.", choice.name()),
            Event::Repeated(choice) => format!("With {}, the start is as before.", choice.name()),
            Event::Switched { jobs, saving } => {
                let names: Vec<_> = jobs.iter().map(|&job| instance.label(job)).collect();
                let (last, others) = (&names[names.len() - 1], names[..names.len() - 1].join(", "));
                format!("Switch {others} and {last}, saving {}.", text(*saving))
            }
            Event::Ended if self.reach < instance.jobs().len() - 1 => {
                format!("No pair or triple within {} places improves on {cost}.", self.reach)
            }
            Event::Ended => format!("No pair or triple improves on {cost}."),
        };
        let detail = format!(
            "The jobs of a switch take each other's places, and every job runs as early as it can. \
             This order costs {cost}, and the best so far {}.",
            text(best.cost())
        );
        Explanation::new(headline, detail)
    }

    fn shapes(&self) -> Shapes {
        let changed_jobs = match self.descent.as_ref().map(|descent| &descent.last) {
            Some(Event::Switched { jobs, .. }) => jobs.clone(),
            _ => Vec::new(),
        };
        let trial = self.descent.as_ref().filter(|_| !self.is_finished());
        Shapes {
            changed_jobs,
            trial: trial.map(|descent| descent.schedule.clone()),
            ..self.candidates.source.shapes()
        }
    }

    fn witness(&self) -> Option<Witness> {
        self.candidates.source.witness()
    }

    fn footprint(&self) -> usize {
        self.candidates.source.footprint() + 48 * self.candidates.source.instance.jobs().len()
    }
}
