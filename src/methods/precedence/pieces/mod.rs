//! `pieces`: Margot, Queyranne and Wang's whole procedure, with the figures of their Table 1.
//!
//! A subproblem is split in series if it can be, else by the finest Sidney decomposition. One that
//! neither splits is a piece, and gets three bounds: WP = w(J)·p(J)/2, the completion LP, and LPL, which
//! adds forced slack (`relaxations/stars.rs`). It gets two sequences: OUB in the order of the LP, and UB,
//! the best of ten orders by random α after swaps. Some optimal schedule runs the pieces in order, so
//! bounds and sequences are pasted.
//!
//! A split costs a pass over the arcs or a series of cuts, and a piece a network simplex.
//! Source: Margot, Queyranne and Wang (2003), Section 6.

mod explain;
mod shapes;

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::context::{Before, Context, Group};
use super::heuristics::improved;
use super::order::{Part, Piece, finest_pieces, series_sets};
use super::relaxations::{FlowLp, strengthened};
use crate::methods::shapes::{Kind, Rung, Shapes};
use crate::methods::words::count;
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step};
use crate::model::Value;
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "pieces",
    family: super::FAMILY,
    summary: "series and Sidney decomposition in turn; bounds and heuristics on each piece",
    source: "Margot, Queyranne and Wang (2003)",
    step: "split, bound or heuristic",
    unit: "piece",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[Kind::Blocks],
    support: super::SUPPORT,
    start: |setup| super::large::start(setup, Pieces::new),
};

const RANDOM_ORDERS: usize = 10;

#[derive(Clone)]
struct Pieces {
    context: Context,
    /// The pieces that are done, in order.
    done: Vec<Arc<SolvedPiece>>,
    /// The other subproblems, the first last, each numbered in a feasible order and with its bound.
    waiting: Vec<(Arc<Part>, Value)>,
    rng: Pcg64,
    before: Before,
    last: Event,
}

struct SolvedPiece {
    /// In the best order.
    jobs: Vec<usize>,
    wp: Value,
    lp: Value,
    lpl: Value,
    oub: Value,
    ub: Value,
}

#[derive(Clone)]
enum Event {
    Start,
    Split {
        in_series: bool,
        sets: Arc<Vec<Vec<usize>>>,
    },
    /// This one of the pieces that are done.
    Evaluated(usize),
}

impl Pieces {
    fn new(setup: &Setup) -> Pieces {
        let context = Context::new(setup);
        let waiting = context
            .whole
            .split(&[context.sequence()])
            .into_iter()
            .map(|part| (Arc::new(part), context.whole.smith_bound()));
        Pieces {
            waiting: waiting.collect(),
            context,
            done: Vec::new(),
            rng: Pcg64::seed_from_u64(setup.seed),
            before: Before::default(),
            last: Event::Start,
        }
    }

    fn evaluate(piece: &Piece, rng: &mut Pcg64, cancel: Cancel) -> Result<SolvedPiece, Cancelled> {
        let part = &piece.part;
        let lp = FlowLp::solve(piece, cancel)?;
        let mut best = lp.order(|| 0);
        let oub = part.cost(&best).into();
        for _ in 0..if part.len() > 1 { RANDOM_ORDERS } else { 0 } {
            let order = improved(part, lp.order(|| rng.random()), cancel)?;
            best = std::cmp::min_by_key(best, order, |order| part.cost(order));
        }
        let wp = Value::ratio(i128::from(part.total_weight()) * i128::from(part.total_length()), 2);
        Ok(SolvedPiece {
            jobs: part.in_instance(&best),
            wp,
            lp: lp.value,
            lpl: strengthened(&lp),
            oub,
            ub: part.cost(&best).into(),
        })
    }

    fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        let done = self.done.iter().map(|done| Group {
            jobs: &done.jobs,
            settled: true,
            lower: Some(done.lpl),
        });
        done.chain(self.waiting.iter().rev().map(|(part, lower)| Group {
            jobs: &part.jobs,
            settled: false,
            lower: Some(*lower),
        }))
    }

    fn lower(&self) -> Value {
        self.context.paste(self.groups().map(|group| (group.jobs, group.lower.unwrap_or_default())))
    }

    /// One figure of the finished pieces, pasted.
    fn pasted(&self, figure: impl Fn(&SolvedPiece) -> Value) -> Value {
        self.context.paste(self.done.iter().map(|done| (done.jobs.as_slice(), figure(done))))
    }
}

impl Method for Pieces {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let Some((part, _)) = self.waiting.last() else { return Ok(Step::EndsUnit) };
        let mut sets = series_sets(part);
        let mut rng = self.rng.clone();
        let in_series = sets.len() > 1;
        let mut inner = Vec::new();
        let mut evaluated = None;
        if in_series {
            inner.extend(part.split(&sets).into_iter().map(Arc::new));
        } else {
            match finest_pieces(part, &Vec::from_iter(0..part.len()), cancel)?.as_slice() {
                [piece] => evaluated = Some(Pieces::evaluate(piece, &mut rng, cancel)?),
                pieces => inner.extend(pieces.iter().map(|piece| piece.part.clone())),
            }
        }
        self.before = Before { lower: self.lower(), upper: self.context.upper() };
        self.waiting.pop();
        self.rng = rng;
        sets = inner.iter().map(|part| part.jobs.clone()).collect();
        self.last = if evaluated.is_some() {
            Event::Evaluated(self.done.len())
        } else {
            Event::Split { in_series, sets: Arc::new(sets) }
        };
        self.done.extend(evaluated.map(Arc::new));
        self.waiting.extend(inner.into_iter().rev().map(|part| (part.clone(), part.smith_bound())));
        // A single job needs no step of its own.
        while let Some((part, cost)) = self.waiting.pop_if(|(part, _)| part.len() == 1) {
            let wp = Value::ratio(cost.ceil(), 2);
            self.done.push(Arc::new(SolvedPiece {
                jobs: part.jobs.clone(),
                wp,
                lp: cost,
                lpl: cost,
                oub: cost,
                ub: cost,
            }));
        }
        let sequence = self.groups().flat_map(|group| group.jobs.iter().copied()).collect();
        self.context.offer(sequence);
        Ok(Step::ending_unit_if(matches!(self.last, Event::Evaluated(_))))
    }

    fn is_finished(&self) -> bool {
        self.waiting.is_empty()
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(Some(self.lower()))
    }

    fn rungs(&self) -> Vec<Rung> {
        if !self.is_finished() {
            return Vec::new();
        }
        vec![
            Rung { name: "WP".into(), lower: Some(self.pasted(|done| done.wp)), upper: None },
            Rung { name: "LP".into(), lower: Some(self.pasted(|done| done.lp)), upper: None },
            Rung { name: "OUB".into(), lower: None, upper: Some(self.pasted(|done| done.oub)) },
        ]
    }

    fn place(&self) -> String {
        format!("{} done", count(self.done.len(), "piece"))
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.state_as_shapes()
    }

    fn footprint(&self) -> usize {
        40 * self.context.size()
    }
}
