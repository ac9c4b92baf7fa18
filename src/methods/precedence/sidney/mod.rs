//! `sidney`: Sidney's (1975) decomposition, one cut a step.
//!
//! Some optimal schedule runs the sets in their order, so bounds on the sets add up. An open set
//! is bounded by Smith's rule. In a block no initial set has a ratio above the block's, and every
//! sequence costs at least (w(J)·p(J) + Σ wp)/2 (Correa and Schulz, 2005, Lemma 3.2).
//!
//! There are fewer than two cuts a block, each on the flow of the one before.
//! Source: Margot, Queyranne and Wang (2003), Section 3.

mod explain;
mod shapes;

use std::ops::Range;

use super::context::{Context, Group};
use super::order::{Decomposer, Outcome};
use crate::methods::shapes::{Kind, Shapes};
use crate::methods::words::count;
use crate::methods::{
    Bounds, Descriptor, Explanation, Method, OptionKind, OptionSpec, Setup, Step,
};
use crate::numeric::{Cancel, Cancelled};

const FINEST: OptionSpec = OptionSpec {
    name: "finest",
    help: "split blocks into their finest parts of equal ratio",
    kind: OptionKind::Flag,
};

/// How many jobs may be checked so that each of the first cuts shows its schedule.
const EARLY_CHECKS: usize = 2_000_000;

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "sidney",
    family: super::FAMILY,
    summary: "Sidney's decomposition into blocks, by minimum cuts",
    source: "Margot, Queyranne and Wang (2003)",
    step: "cut",
    unit: "block",
    options: &[FINEST],
    open_ended: false,
    revision: 1,
    shows: &[Kind::Blocks, Kind::SidneyBlocks],
    support: super::SUPPORT,
    start: |setup| super::large::start(setup, Sidney::new),
};

#[derive(Clone)]
struct Sidney {
    context: Context,
    finest: bool,
    decomposer: Decomposer,
    blocks: Vec<Range<usize>>,
    cuts: usize,
    last: Option<Outcome>,
    upper_before: i128,
}

impl Sidney {
    fn new(setup: &Setup) -> Sidney {
        let context = Context::new(setup);
        let decomposer = Decomposer::new(context.whole.clone(), context.sequence().to_vec());
        let finest = setup.options.flag(&FINEST);
        Sidney {
            context,
            finest,
            decomposer,
            blocks: Vec::new(),
            cuts: 0,
            last: None,
            upper_before: 0,
        }
    }

    fn jobs(&self, range: &Range<usize>) -> &[usize] {
        &self.decomposer.order()[range.clone()]
    }

    fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        let whole = &self.context.whole;
        let blocks = self.blocks.iter().map(|range| {
            let jobs = self.jobs(range);
            Group { jobs, settled: true, lower: Some(whole.block_bound(jobs)) }
        });
        let open = self.decomposer.open().map(|range| {
            let jobs = self.jobs(&range);
            Group { jobs, settled: false, lower: Some(whole.smith_cost(jobs).into()) }
        });
        blocks.chain(open)
    }
}

impl Method for Sidney {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        self.last = self.decomposer.cut(cancel)?;
        self.cuts += 1;
        self.upper_before = self.context.upper();
        match self.last.clone() {
            Some(Outcome::Block(block)) if self.finest => {
                self.blocks.extend(self.decomposer.refine(block))
            }
            Some(Outcome::Block(block)) => self.blocks.push(block),
            _ => {}
        }
        // Checking a schedule costs more than most cuts, so it is done ever more rarely.
        let is_early = self.cuts < 16 && self.cuts * self.context.whole.len() < EARLY_CHECKS;
        if is_early || self.cuts.is_power_of_two() || self.is_finished() {
            self.context.offer(self.decomposer.order().to_vec());
        }
        Ok(Step::ending_unit_if(matches!(self.last, Some(Outcome::Block(_)))))
    }

    fn is_finished(&self) -> bool {
        self.decomposer.open().next().is_none()
    }

    fn bounds(&self) -> Bounds {
        let sets = self.groups().map(|group| (group.jobs, group.lower.unwrap_or_default()));
        self.context.bounds(Some(self.context.paste(sets)))
    }

    fn cost_of_looking(&self) -> usize {
        self.context.whole.len()
    }

    fn place(&self) -> String {
        count(self.blocks.len(), "block")
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn shapes(&self) -> Shapes {
        self.state_as_shapes()
    }

    fn footprint(&self) -> usize {
        100 * self.context.whole.len()
    }
}
