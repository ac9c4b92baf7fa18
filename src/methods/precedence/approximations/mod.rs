//! `approximations`: the rules with a guarantee, side by side.
//!
//! Family A runs the jobs by the completion times of the completion LP, B by those of the ordering
//! LP, and C in any feasible order within Sidney's blocks; all cost at most twice the optimum. On a
//! two-dimensional order, the better of its two defining sequences in each block costs at most 3/2
//! times as much. The guarantees hold against the ordering LP too, which is the lower bound here, so
//! each actual ratio is taken against it: the ratio to the optimum is no larger.
//!
//! The paper proves them for the weighted starts Σ wS = Σ wC − Σ wp, which is the stronger claim.
//!
//! The minimum cuts of the ordering LP take most of the time.
//! Source: Correa and Schulz (2005), Sections 2 and 3.4.

mod explain;
mod shapes;

use std::sync::Arc;

use super::context::Context;
use super::decomposition::Decomposition;
use super::order::{Structure, finest_pieces, realiser};
use super::relaxations::FlowLp;
use super::relaxations::Orderings;
use crate::methods::shapes::{Kind, Rung, Shapes};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step};
use crate::model::Value;
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "approximations",
    family: super::FAMILY,
    summary: "the 2- and 3/2-approximations, each with its actual ratio",
    source: "Correa and Schulz (2005)",
    step: "rule",
    unit: "rule",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[Kind::Blocks, Kind::SidneyBlocks],
    support: super::SUPPORT,
    start: |setup| super::large::start(setup, Approximations::new),
};

/// A rule's sequence, or `None` where it does not apply.
type Attempt = Result<Option<Vec<usize>>, Cancelled>;

struct Rule {
    name: &'static str,
    /// The names of its ratios on Σ wC and on Σ wS.
    figures: [&'static str; 2],
    meaning: &'static str,
    guarantee: &'static str,
    how: &'static str,
    /// What stands in its way where it does not apply.
    obstacle: &'static str,
    order: fn(&Approximations, usize, Cancel) -> Attempt,
}

const RULES: [Rule; 4] = [
    Rule {
        name: "family A",
        figures: ["ratio_a", "start_ratio_a"],
        meaning: "family A over the bound; at most 2",
        guarantee: "2",
        how: "by the completion times of the completion LP (Schulz, 1996)",
        obstacle: "",
        order: |method, piece, cancel| {
            Ok(Some(FlowLp::solve(&method.decomposition.pieces[piece], cancel)?.order(|| 0)))
        },
    },
    Rule {
        name: "family B",
        figures: ["ratio_b", "start_ratio_b"],
        meaning: "family B over the bound; at most 2",
        guarantee: "2",
        how: "by the completion times of the ordering LP (Chudak and Hochbaum, 1999)",
        obstacle: "The ordering LP of a block does not fit --memory-limit.",
        order: |method, piece, _| {
            Ok(method.orderings.solved(piece).map(|ordering| ordering.order()))
        },
    },
    Rule {
        name: "family C",
        figures: ["ratio_c", "start_ratio_c"],
        meaning: "family C over the bound; at most 2",
        guarantee: "2",
        how: "block by block, in any feasible order: here that of the input (Chekuri and Motwani, 1999)",
        obstacle: "",
        order: |method, piece, _| {
            let part = method.decomposition.part(piece);
            Ok(Some(part.dag.order_by(|job| part.jobs[job])))
        },
    },
    Rule {
        name: "3/2 rule",
        figures: ["ratio_two_dimensional", "start_ratio_two_dimensional"],
        meaning: "the 3/2 rule over the bound; at most 1.5",
        guarantee: "3/2",
        how: "block by block, in the better of two sequences that agree only where the arcs order a pair",
        obstacle: "It needs every block to be two-dimensional, and to fit --memory-limit.",
        order: |method, piece, cancel| {
            let part = method.decomposition.part(piece);
            let sequences = method.realiser_of(piece, cancel)?;
            Ok(sequences.into_iter().flatten().min_by_key(|sequence| part.cost(sequence)))
        },
    },
];

#[derive(Clone)]
struct Approximations {
    context: Context,
    memory_limit: u64,
    /// Without pieces before the first step.
    decomposition: Decomposition,
    structure: Structure,
    orderings: Orderings,
    /// The sequence of each rule so far, where it applies.
    sequences: Vec<Option<Arc<Vec<usize>>>>,
    /// The two sequences that define a two-dimensional order, block by block.
    realiser: Option<Arc<[Vec<usize>; 2]>>,
}

impl Approximations {
    fn new(setup: &Setup) -> Approximations {
        Approximations {
            context: Context::new(setup),
            memory_limit: setup.memory_limit,
            decomposition: Decomposition::default(),
            structure: Structure::General,
            orderings: Orderings::default(),
            sequences: Vec::new(),
            realiser: None,
        }
    }

    fn bound(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let mut decomposition = Decomposition::new(finest_pieces(
            &self.context.whole,
            self.context.sequence(),
            cancel,
        )?);
        let orderings = Orderings::new(
            decomposition.pieces.iter().map(|piece| piece.part.clone()),
            &self.context.instance,
            self.memory_limit,
        );
        for piece in 0..decomposition.len() {
            let bound = match orderings.get(piece, cancel)? {
                Ok(ordering) => ordering.bound(),
                Err(_) => FlowLp::solve(&decomposition.pieces[piece], cancel)?.value,
            };
            decomposition.raise(piece, bound);
        }
        self.structure = Structure::of(&self.context.whole, cancel)?;
        self.decomposition = decomposition;
        self.orderings = orderings;
        Ok(())
    }

    fn follow(&self, rule: &Rule, cancel: Cancel) -> Attempt {
        let mut sequence = Vec::new();
        for piece in 0..self.decomposition.len() {
            cancel.check()?;
            let Some(order) = (rule.order)(self, piece, cancel)? else { return Ok(None) };
            sequence.extend(self.decomposition.part(piece).in_instance(&order));
        }
        Ok(Some(sequence))
    }

    fn realiser_of(
        &self,
        piece: usize,
        cancel: Cancel,
    ) -> Result<Option<[Vec<usize>; 2]>, Cancelled> {
        let Some(ordering) = self.orderings.solved(piece) else { return Ok(None) };
        realiser(&ordering.part, &ordering.pairs, cancel)
    }

    fn realiser(&self, cancel: Cancel) -> Result<Option<[Vec<usize>; 2]>, Cancelled> {
        let mut both = [Vec::new(), Vec::new()];
        for piece in 0..self.decomposition.len() {
            let Some(own) = self.realiser_of(piece, cancel)? else { return Ok(None) };
            for (sequence, own) in both.iter_mut().zip(own) {
                sequence.extend(self.decomposition.part(piece).in_instance(&own));
            }
        }
        Ok(Some(both))
    }

    /// The rules that have applied, each with its sequence and cost.
    fn results(&self) -> impl Iterator<Item = (&'static Rule, &[usize], Value)> {
        let applied = RULES
            .iter()
            .zip(&self.sequences)
            .filter_map(|(rule, sequence)| Some((rule, sequence.as_ref()?)));
        applied.map(|(rule, sequence)| {
            (rule, sequence.as_slice(), self.context.whole.cost(sequence).into())
        })
    }

    /// A cost over the bound: on Σ wC, and on the weighted starts Σ wS = Σ wC − Σ wp.
    fn ratios(&self, cost: Value) -> [f64; 2] {
        let whole = &self.context.whole;
        let own: i128 = (0..whole.len()).map(|job| whole.cost(&[job])).sum();
        let lower = self.decomposition.lower();
        let ratio = |offset: i128| match cost == lower {
            true => 1.0,
            false => (cost - offset.into()).to_f64() / (lower - offset.into()).to_f64(),
        };
        [0, own].map(ratio)
    }
}

impl Method for Approximations {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        if self.decomposition.is_empty() {
            self.bound(cancel)?;
        } else {
            let sequence = self.follow(&RULES[self.sequences.len()], cancel)?;
            if self.sequences.len() + 1 == RULES.len() {
                self.realiser = self.realiser(cancel)?.map(Arc::new);
            }
            sequence.iter().for_each(|sequence| _ = self.context.offer(sequence.clone()));
            self.sequences.push(sequence.map(Arc::new));
        }
        Ok(Step::EndsUnit)
    }

    fn is_finished(&self) -> bool {
        self.sequences.len() == RULES.len()
    }

    fn bounds(&self) -> Bounds {
        self.decomposition.bounds(&self.context)
    }

    fn rungs(&self) -> Vec<Rung> {
        self.results()
            .map(|(rule, _, cost)| Rung { name: rule.name.into(), lower: None, upper: Some(cost) })
            .collect()
    }

    fn place(&self) -> String {
        self.sequences.len().checked_sub(1).map_or("bounding", |rule| RULES[rule].name).into()
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.state_as_shapes()
    }

    fn footprint(&self) -> usize {
        self.decomposition.footprint() + 32 * self.context.whole.len()
    }
}
