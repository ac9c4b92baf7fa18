//! `ordering-lp`: the LP in variables "i before j", one block a step.
//!
//! Every sequence satisfies its constraints, so it is a bound, and it is the sum of the LPs of the
//! pieces (Theorem 3.1). It is the LP of a vertex cover problem: one minimum cut solves it, every
//! variable is 0, ½ or 1, and some optimal schedule agrees with the decomposition that the decided
//! pairs give. On two-dimensional orders no half is left. Other formulations go through a general
//! solver, for comparison on small instances.
//!
//! A piece of n jobs has up to n² nodes. Source: Correa and Schulz (2005), Sections 3.1 to 3.4.

mod explain;
mod shapes;

use std::sync::Arc;

use super::context::{Before, Context};
use super::decomposition::Decomposition;
use super::heuristics::improved;
use super::order::{Pairs, Structure};
use super::relaxations::Orderings;
use super::relaxations::{FlowLp, Formulation, Ordering, Solved};
use crate::methods::shapes::{Kind, Shapes};
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::model::Value;
use crate::numeric::{Cancel, Cancelled};

const FORMULATION: OptionSpec = OptionSpec {
    name: "formulation",
    help: "solve by a minimum cut, or another formulation by a general solver",
    kind: OptionKind::Choice(&["cut", "potts", "chudak-hochbaum", "delta-cycles"]),
};
const CYCLE_SIZE: OptionSpec = OptionSpec {
    name: "cycle-size",
    help: "the most pairs in a delta-cycle, from 2",
    kind: OptionKind::Count(3),
};

const NO_DECOMPOSITION: OptionSpec = OptionSpec {
    name: "no-decomposition",
    help: "solve one LP on all jobs, without splitting them into pieces first",
    kind: OptionKind::Flag,
};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "ordering-lp",
    family: super::FAMILY,
    summary: "the LP in ordering variables, by one minimum cut a block",
    source: "Correa and Schulz (2005)",
    step: "block",
    unit: "block",
    options: &[FORMULATION, CYCLE_SIZE, NO_DECOMPOSITION],
    open_ended: false,
    revision: 1,
    shows: &[Kind::Blocks, Kind::SidneyBlocks, Kind::Pairs],
    support: super::SUPPORT,
    start: |setup| super::large::start(setup, OrderingLp::new),
};

#[derive(Clone)]
struct OrderingLp {
    context: Context,
    formulation: Option<Formulation>,
    decomposes: bool,
    before: Before,
    memory_limit: u64,
    /// Without pieces before the first step.
    decomposition: Decomposition,
    structure: Structure,
    /// The pieces of more than one job, and what has become of the first of them.
    queue: Arc<Vec<usize>>,
    orderings: Orderings,
    results: Vec<Outcome>,
}

#[derive(Clone)]
enum Outcome {
    /// The LP, and the sets that its decided pairs give.
    Cut(Arc<Ordering>, Arc<Vec<Vec<usize>>>),
    General(Solved),
    /// It would have needed this many bytes.
    Declined(u64),
}

impl OrderingLp {
    fn new(setup: &Setup) -> OrderingLp {
        let formulation = match setup.options.choice(&FORMULATION).as_str() {
            "potts" => Some(Formulation::Potts),
            "chudak-hochbaum" => Some(Formulation::ChudakHochbaum),
            "delta-cycles" => {
                Some(Formulation::DeltaCycles(setup.options.count(&CYCLE_SIZE) as usize))
            }
            _ => None,
        };
        OrderingLp {
            context: Context::new(setup),
            formulation,
            decomposes: !setup.options.flag(&NO_DECOMPOSITION),
            before: Before::default(),
            memory_limit: setup.memory_limit,
            decomposition: Decomposition::default(),
            structure: Structure::General,
            queue: Arc::default(),
            orderings: Orderings::default(),
            results: Vec::new(),
        }
    }

    fn decompose(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        (self.decomposition, self.structure) = match self.decomposes {
            true => Decomposition::primes(&self.context, cancel)?,
            false => (
                Decomposition::undivided(&self.context),
                Structure::of(&self.context.whole, cancel)?,
            ),
        };
        self.queue = Arc::new(
            (0..self.decomposition.len())
                .filter(|&piece| self.decomposition.part(piece).len() > 1)
                .collect(),
        );
        self.orderings = Orderings::new(
            self.queue.iter().map(|&piece| self.decomposition.part(piece).clone()),
            &self.context.instance,
            self.memory_limit,
        );
        Ok(())
    }

    /// A piece's outcome, with its bound and a sequence.
    fn solve(
        &self,
        piece: usize,
        cancel: Cancel,
    ) -> Result<(Outcome, Value, Vec<usize>), Cancelled> {
        let part = self.decomposition.part(piece);
        let mut bytes = Pairs::index_bytes(part.len());
        match self.formulation {
            None => match self.orderings.get(self.results.len(), cancel)? {
                Ok(ordering) => {
                    let order = match ordering.kernels.is_empty() {
                        true => ordering.sequence(std::iter::empty()),
                        false => improved(part, ordering.order(), cancel)?,
                    };
                    let bound = ordering.bound();
                    let sets = ordering.refinement();
                    return Ok((Outcome::Cut(ordering, Arc::new(sets)), bound, order));
                }
                Err(needed) => bytes = needed,
            },
            Some(formulation) if bytes <= self.memory_limit => {
                let pairs = Pairs::new(&part.dag, cancel)?;
                bytes = Formulation::bytes(pairs.count());
                if bytes <= self.memory_limit {
                    let (solved, order) = formulation.solve(part, &pairs, cancel)?;
                    return Ok((
                        Outcome::General(solved),
                        solved.bound,
                        improved(part, order, cancel)?,
                    ));
                }
            }
            Some(_) => {}
        }
        if !self.decomposes {
            return Ok((Outcome::Declined(bytes), part.smith_bound(), (0..part.len()).collect()));
        }
        let lp = FlowLp::solve(&self.decomposition.pieces[piece], cancel)?;
        Ok((Outcome::Declined(bytes), lp.value, lp.order(|| 0)))
    }
}

impl Method for OrderingLp {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let before = self.decomposition.before(&self.context);
        match self.queue.get(self.results.len()).copied() {
            None => self.decompose(cancel)?,
            Some(piece) => {
                let (outcome, bound, order) = self.solve(piece, cancel)?;
                self.decomposition.raise(piece, bound);
                self.decomposition.offer(piece, &order);
                self.results.push(outcome);
            }
        }
        self.decomposition.publish(&mut self.context);
        self.before = before;
        Ok(Step::EndsUnit)
    }

    fn is_finished(&self) -> bool {
        !self.decomposition.is_empty() && self.results.len() == self.queue.len()
    }

    fn bounds(&self) -> Bounds {
        self.decomposition.bounds(&self.context)
    }

    fn place(&self) -> String {
        match self.results.len() {
            0 => "decomposing".into(),
            done => format!("piece {done} of {}", self.queue.len()),
        }
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.state_as_shapes()
    }

    fn footprint(&self) -> usize {
        self.decomposition.footprint() + 16 * self.context.whole.len() + 64 * self.results.len()
    }
}
