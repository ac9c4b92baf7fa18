//! `improve`: local search from many starts, one swap a step.
//!
//! The starts are the tree-optimal sequence of each Sidney block, the order of the completion LP,
//! and its orders by random α-points. From each, adjacent groups are swapped while that pays
//! (`heuristics/swaps.rs`), and every block keeps its best order of all starts. It has no lower bound.
//!
//! Looking at one place costs O(d²) for groups of up to d jobs.
//! Source: Margot, Queyranne and Wang (2003), Section 6.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::context::Context;
use super::heuristics::{GROUP_SIZE, Swap, Swapper, tree_optimal};
use super::order::finest_pieces;
use super::relaxations::{FlowLp, LpSolution};
use super::{ORDERS, shapes};
use crate::methods::shapes::Shapes;
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::model::owners;
use crate::numeric::{Cancel, Cancelled};

const GROUP: OptionSpec = OptionSpec {
    name: "group",
    help: "the most jobs in each of two swapped groups",
    kind: OptionKind::Count(GROUP_SIZE as u64),
};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "improve",
    family: super::FAMILY,
    summary: "local search: swaps adjacent groups of jobs, from many starts",
    source: "Margot, Queyranne and Wang (2003)",
    step: "swap",
    unit: "start",
    options: &[GROUP, ORDERS],
    open_ended: true,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| super::large::start(setup, Improve::new),
};

/// Looking at one place cannot be cancelled, so groups have a greatest size.
const LARGEST_GROUP: u64 = 2000;

#[derive(Clone)]
struct Improve {
    context: Context,
    /// The LP of each finest block; empty before the first step.
    blocks: Arc<Vec<LpSolution>>,
    /// The best order of each block over the finished starts, one after the other.
    best: Vec<usize>,
    swapper: Option<Swapper>,
    rng: Pcg64,
    group_size: usize,
    starts: u64,
    all_starts: u64,
    last: Option<Event>,
}

#[derive(Clone, Copy)]
enum Event {
    Started,
    Swapped(Swap),
    Ended,
}

impl Improve {
    fn new(setup: &Setup) -> Improve {
        Improve {
            context: Context::new(setup),
            blocks: Arc::default(),
            best: Vec::new(),
            swapper: None,
            rng: Pcg64::seed_from_u64(setup.seed),
            group_size: setup.options.count(&GROUP).min(LARGEST_GROUP) as usize,
            starts: 0,
            all_starts: setup.options.count(&ORDERS).saturating_add(2),
            last: None,
        }
    }

    fn begin(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let mut sequence = Vec::new();
        if self.starts == 0 {
            let mut blocks = Vec::new();
            for piece in finest_pieces(&self.context.whole, self.context.sequence(), cancel)? {
                sequence.extend(piece.part.in_instance(&tree_optimal(&piece.part, cancel)?));
                blocks.push(FlowLp::solve(&piece, cancel)?);
            }
            self.blocks = Arc::new(blocks);
            self.best = sequence.clone();
        } else {
            for block in self.blocks.iter() {
                let order = block.order(|| if self.starts == 1 { 0 } else { self.rng.random() });
                sequence.extend(block.part.in_instance(&order));
            }
        }
        self.swapper = Some(Swapper::new(self.context.whole.clone(), sequence, self.group_size));
        self.starts += 1;
        Ok(())
    }

    fn current(&self) -> &[usize] {
        self.swapper.as_ref().map_or(&[], Swapper::sequence)
    }

    /// For each block, the better of its best order and its current one.
    fn pasted(&self) -> Vec<usize> {
        let whole = &self.context.whole;
        let owners = owners(&Vec::from_iter(self.blocks.iter().map(|block| &block.part.jobs)));
        // A swap may carry jobs over a block's end, but sorting by block never costs more.
        let mut sequence = self.current().to_vec();
        sequence.sort_by_key(|&job| owners[job]);
        let mut start = 0;
        for block in self.blocks.iter() {
            let range = start..start + block.part.len();
            start = range.end;
            if whole.cost(&self.best[range.clone()]) <= whole.cost(&sequence[range.clone()]) {
                sequence[range.clone()].copy_from_slice(&self.best[range]);
            }
        }
        sequence
    }

    fn with_current(&self) -> Context {
        let mut context = self.context.clone();
        if self.swapper.is_some() {
            context.offer(self.pasted());
        }
        context
    }
}

impl Method for Improve {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let event = match (self.last, &mut self.swapper) {
            (Some(Event::Started | Event::Swapped(_)), Some(swapper)) => {
                swapper.swap(cancel)?.map_or(Event::Ended, Event::Swapped)
            }
            _ => self.begin(cancel).map(|()| Event::Started)?,
        };
        self.last = Some(event);
        if !matches!(event, Event::Ended) {
            return Ok(Step::Inside);
        }
        self.best = self.pasted();
        self.context.offer(self.best.clone());
        Ok(Step::EndsUnit)
    }

    fn is_finished(&self) -> bool {
        matches!(self.last, Some(Event::Ended)) && self.starts == self.all_starts
    }

    fn bounds(&self) -> Bounds {
        self.with_current().bounds(None)
    }

    fn cost_of_looking(&self) -> usize {
        self.context.size()
    }

    fn place(&self) -> String {
        format!("start {} of {}", self.starts.max(1), self.all_starts)
    }

    fn explain(&self) -> Explanation {
        let best = self.context.cost_text(self.with_current().upper());
        let context = &self.context;
        let sequence = self.current();
        let cost = context.cost_text(context.whole.cost(sequence));
        match self.last {
            None => Explanation::new(
                "Start: always take the available job of highest ratio w/p.",
                "The search starts from several better sequences in turn, and swaps adjacent groups of \
                 jobs while the later group has the higher ratio and no arc is in the way.",
            ),
            Some(Event::Started) => {
                let origin = match self.starts {
                    1 => "the tree-optimal sequence of each block",
                    2 => "the order of the LP's completion times",
                    _ => "the order of the LP's α-points, with random α",
                };
                Explanation::new(
                    format!("Begin at {cost}, from {origin}."),
                    format!(
                        "The swaps start at the first job. The best order of each block so far gives {best}."
                    ),
                )
            }
            Some(Event::Swapped(Swap { start, middle, end, saving })) => {
                let first = &sequence[start..middle];
                let second = &sequence[middle..end];
                Explanation::new(
                    format!(
                        "Move {} before {}, saving {}.",
                        context.set_text(first),
                        context.set_text(second),
                        context.cost_text(saving)
                    ),
                    format!(
                        "Its ratio {} is above {}, and no arc joins the two. This sequence now costs {cost}, and the best of each block {best}.",
                        context.ratio_text(first),
                        context.ratio_text(second)
                    ),
                )
            }
            Some(Event::Ended) => Explanation::new(
                format!("No swap improves on {cost}."),
                format!(
                    "Each block keeps its best order so far; together they cost {}.",
                    context.cost_text(context.upper())
                ),
            ),
        }
    }

    fn shapes(&self) -> Shapes {
        let changed_jobs = match self.last {
            Some(Event::Swapped(swap)) => self.current()[swap.start..swap.end].to_vec(),
            _ => Vec::new(),
        };
        let meaning = "place in the sequence being improved";
        let column = shapes::place_column(&self.context, "place", meaning, self.current());
        Shapes { columns: vec![column], changed_jobs, ..Shapes::default() }
    }

    fn footprint(&self) -> usize {
        50 * self.context.whole.len()
    }
}
