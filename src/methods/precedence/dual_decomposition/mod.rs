//! `dual-decomposition`: a schedule from the ascent's blocks, and the proof that they lose nothing.
//!
//! After the ascent, each block is sequenced by dynamic programming if its initial sets fit a
//! budget, and by the tree-optimal rule if not. Then each boundary between blocks is tested
//! (Corollaries 2 and 3): it holds if no last job before it can follow a first job after it in a
//! schedule cheaper than ours (Theorems 5 and 6, `dual_decomposition/reversal.rs`). A boundary of Sidney's
//! decomposition, as those of a converged ascent are, holds in any case.
//!
//! Between boundaries that hold, bounds add up, and a block that was solved counts with its optimum.
//! `--sweeps` and `--labels` bound the cost; a boundary tests each pair of a last and a first job.
//! Source: van de Velde (1995), Sections 3 and 4.

mod blocks;
mod explain;
mod reversal;
mod shapes;
mod subsets;

use std::sync::Arc;

use self::blocks::Blocks;
use self::subsets::{label_bytes, optimal_sequence};
use super::context::{Before, Context};
use super::coordinate_ascent::CoordinateAscent;
use super::heuristics::tree_optimal;
use super::order::Part;
use crate::methods::shapes::{Kind, Shapes};
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::model::Value;
use crate::numeric::{Cancel, Cancelled};

const SWEEPS: OptionSpec = OptionSpec {
    name: "sweeps",
    help: "stop the ascent after this many sweeps",
    kind: OptionKind::Count(1_000_000),
};
const LABELS: OptionSpec = OptionSpec {
    name: "labels",
    help: "the most labels of the dynamic programme on one block",
    kind: OptionKind::Count(15_000),
};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "dual-decomposition",
    family: super::FAMILY,
    summary: "sequences the ascent's blocks, and tests that they lose nothing",
    source: "van de Velde (1995)",
    step: "block or boundary",
    unit: "stage",
    options: &[SWEEPS, LABELS],
    open_ended: false,
    revision: 1,
    shows: &[Kind::Blocks],
    support: super::SUPPORT,
    start: |setup| Ok(Box::new(DualDecomposition::new(setup)?)),
};

/// The arcs that one step of the ascent visits, and that Theorem 5 may visit at one boundary.
const WORK: u64 = 1 << 22;
/// The most implied arcs that are listed.
const MOST_LISTED: usize = 10_000;

#[derive(Clone)]
struct DualDecomposition {
    context: Context,
    engine: CoordinateAscent,
    lower: Value,
    before: Before,
    sweeps: u64,
    most_sweeps: u64,
    most_labels: usize,
    /// Present once the ascent has stopped.
    blocks: Option<Arc<Blocks>>,
    /// The blocks in order, of which the first are sequenced, and the labels that each took.
    sequence: Vec<usize>,
    labels: Vec<Option<usize>>,
    boundaries: Vec<Boundary>,
    implied: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, Default)]
struct Boundary {
    /// How many pairs Theorem 6 and Theorem 5 have settled.
    by_step: usize,
    by_sweeps: usize,
    /// The pair with the lowest bound, which failed if the boundary is not `proved`.
    closest: Option<(Value, usize, usize)>,
    proved: bool,
}

impl DualDecomposition {
    fn new(setup: &Setup) -> Result<DualDecomposition, String> {
        let context = Context::new(setup);
        let jobs = context.whole.len();
        let labels = setup.options.count(&LABELS);
        let bytes = labels.min(1 << jobs.min(63)).saturating_mul(label_bytes(jobs.min(50_000)));
        setup.afford(bytes.saturating_add(super::large::base_bytes(&setup.instance)))?;
        Ok(DualDecomposition {
            engine: CoordinateAscent::new(context.whole.clone(), CoordinateAscent::PRECISION),
            lower: context.whole.smith_bound(),
            before: Before::default(),
            context,
            sweeps: 0,
            most_sweeps: setup.options.count(&SWEEPS),
            most_labels: labels as usize,
            blocks: None,
            sequence: Vec::new(),
            labels: Vec::new(),
            boundaries: Vec::new(),
            implied: Vec::new(),
        })
    }

    fn affordable_sweeps(&self) -> u64 {
        (WORK / self.context.size() as u64).max(1)
    }

    fn ascend(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let mut engine = self.engine.clone();
        let mut sweeps = self.sweeps;
        let mut moves = true;
        while moves && sweeps < self.most_sweeps.min(self.sweeps + self.affordable_sweeps()) {
            cancel.check()?;
            moves = engine.sweep();
            sweeps += u64::from(moves);
        }
        if !moves || sweeps == self.most_sweeps {
            let blocks = Blocks::new(&self.context, &engine, !moves, cancel)?;
            self.sequence =
                blocks.parts.iter().flat_map(|part| part.jobs.iter().copied()).collect();
            self.blocks = Some(Arc::new(blocks));
        }
        self.engine = engine;
        self.sweeps = sweeps;
        Ok(())
    }

    fn sequence_block(&mut self, blocks: &Blocks, cancel: Cancel) -> Result<(), Cancelled> {
        let block = self.labels.len();
        let part = &blocks.parts[self.labels.len()];
        let (order, labels) = match optimal_sequence(part, self.most_labels, cancel)? {
            Some((order, labels)) => (order, Some(labels)),
            None => (tree_optimal(part, cancel)?, None),
        };
        self.sequence[blocks.range(block)].copy_from_slice(&part.in_instance(&order));
        self.labels.push(labels);
        self.context.offer(self.sequence.clone());
        Ok(())
    }

    fn holds(&self, blocks: &Blocks, boundary: usize) -> bool {
        self.boundaries.get(boundary).is_some_and(|tested| tested.proved || blocks.sidney[boundary])
    }

    /// Tests the next boundary, as far as the first pair that resists.
    fn test_boundary(&mut self, blocks: &Blocks, cancel: Cancel) -> Result<(), Cancelled> {
        let block = self.boundaries.len();
        let dag = &self.context.whole.dag;
        let owners = &blocks.owners;
        // Jobs before a boundary that the theorems have proved are before all later ones already.
        let since =
            self.boundaries.iter().rposition(|boundary| boundary.proved).map_or(0, |b| b + 1);
        let (front, back) = self.sequence[blocks.starts[since]..]
            .split_at(blocks.starts[block + 1] - blocks.starts[since]);
        let lasts =
            front.iter().rev().filter(|&&j| dag.successors(j).all(|next| owners[next] > block));
        let firsts: Vec<_> =
            back.iter().filter(|&&k| dag.predecessors(k).all(|j| owners[j] <= block)).collect();
        let target = Value::from(self.context.whole.cost(&self.sequence) - 1);
        let mut tested = Boundary { proved: true, ..Boundary::default() };
        let mut implied = Vec::new();
        let pairs = lasts.flat_map(|&j| firsts.iter().map(move |&&k| (j, k)));
        for (round, (j, k)) in pairs.filter(|&(j, k)| dag.find_arc(j, k).is_none()).enumerate() {
            cancel.check_at(round)?;
            let mut bound = blocks.reversals.after_one_step(j, k);
            if bound > target {
                tested.by_step += 1;
            } else {
                let sweeps = self.affordable_sweeps().min(4096) / (1 + tested.by_sweeps as u64 / 8);
                bound = bound.max(blocks.reversals.after_sweeps(j, k, target, sweeps, cancel)?);
                tested.by_sweeps += usize::from(bound > target);
            }
            tested.closest =
                Some(tested.closest.map_or((bound, j, k), |other| other.min((bound, j, k))));
            if bound <= target {
                tested.proved = false;
                break;
            } else if self.implied.len() + implied.len() < MOST_LISTED {
                implied.push((j, k));
            }
        }
        self.boundaries.push(tested);
        self.implied.extend(implied);
        Ok(())
    }

    /// The bound of a block alone, if the boundaries on both its sides hold.
    fn block_bound(&self, blocks: &Blocks, block: usize) -> Option<Value> {
        let enclosed = (block == 0 || self.holds(blocks, block - 1))
            && (block + 1 == blocks.parts.len() || self.holds(blocks, block));
        let part = &blocks.parts[block];
        enclosed.then(|| match self.labels.get(block) {
            Some(Some(_)) => self.context.whole.cost(&self.sequence[blocks.range(block)]).into(),
            _ => self.engine.multipliers().within(part).bound(part),
        })
    }

    fn pasted_bound(&self) -> Value {
        let Some(blocks) = &self.blocks else {
            return self.engine.multipliers().bound(&self.context.whole);
        };
        let count = blocks.parts.len();
        let ends = (0..count).filter(|&b| b + 1 == count || self.holds(blocks, b));
        let mut first = 0;
        let spans: Vec<_> =
            ends.map(|last| std::mem::replace(&mut first, last + 1)..last + 1).collect();
        let sets: Vec<_> = spans
            .iter()
            .map(|span| &self.sequence[blocks.starts[span.start]..blocks.starts[span.end]])
            .collect();
        let parts = self.context.whole.split(&sets);
        let bounds = spans.iter().zip(&parts).map(|(span, part)| {
            self.block_bound(blocks, span.start)
                .unwrap_or_else(|| self.engine.multipliers().within(part).bound(part))
        });
        bounds.sum::<Value>() + Part::waiting(&parts).into()
    }
}

impl Method for DualDecomposition {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let before = Before { lower: self.lower, upper: self.context.upper() };
        let ends_stage = match self.blocks.clone() {
            None => self.ascend(cancel).map(|()| self.blocks.is_some())?,
            Some(blocks) if self.labels.len() < blocks.parts.len() => {
                self.sequence_block(&blocks, cancel)?;
                self.labels.len() == blocks.parts.len()
            }
            Some(blocks) => self.test_boundary(&blocks, cancel).map(|()| false)?,
        };
        self.lower = self.lower.max(self.pasted_bound());
        self.before = before;
        Ok(Step::ending_unit_if(ends_stage))
    }

    fn is_finished(&self) -> bool {
        self.blocks.as_ref().is_some_and(|blocks| {
            self.labels.len() == blocks.parts.len()
                && self.boundaries.len() + 1 == blocks.parts.len()
        })
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(Some(self.lower))
    }

    fn place(&self) -> String {
        match (self.labels.len(), self.boundaries.len()) {
            (0, _) => format!("sweep {}", self.sweeps),
            (block, 0) => format!("block {block}"),
            (_, boundary) => format!("boundary {boundary}"),
        }
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.state_as_shapes()
    }

    fn footprint(&self) -> usize {
        16 * (self.context.size() + self.implied.len()) + 100 * self.context.whole.len()
    }
}
