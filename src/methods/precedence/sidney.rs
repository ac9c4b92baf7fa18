//! `sidney`: Sidney's (1975) decomposition, one cut a step.
//!
//! Some optimal schedule runs the sets in their order, so bounds on the sets add up. An open set
//! is bounded by Smith's rule. In a block no initial set has a ratio above the block's, and every
//! sequence costs at least (w(J)·p(J) + Σ wp)/2 (Correa and Schulz, 2005, Lemma 3.2).
//!
//! There are fewer than two cuts a block, each on the flow of the one before.
//! Source: Margot, Queyranne and Wang (2003), Section 3.

use std::ops::Range;

use super::context::{Context, Group};
use super::order::{Decomposer, Outcome};
use crate::methods::shapes::{Column, Cut, Figure, Quantity, Shapes};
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
    support: super::SUPPORT,
    start: |setup| Ok(Box::new(Sidney::new(setup))),
};

#[derive(Clone)]
struct Sidney {
    context: Context,
    finest: bool,
    decomposer: Decomposer,
    blocks: Vec<Range<usize>>,
    cuts: usize,
    last: Option<Outcome>,
}

impl Sidney {
    fn new(setup: &Setup) -> Sidney {
        let context = Context::new(setup);
        let decomposer = Decomposer::new(context.whole.clone(), context.sequence().to_vec());
        let finest = setup.options.flag(&FINEST);
        Sidney { context, finest, decomposer, blocks: Vec::new(), cuts: 0, last: None }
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

    fn explain_block(&self, range: &Range<usize>) -> Explanation {
        let context = &self.context;
        let jobs = self.jobs(range);
        let parts = self.blocks.iter().filter(|block| range.contains(&block.start)).count();
        let set = context.set_text(jobs);
        let ratio = context.ratio_text(jobs);
        let reason = match jobs.len() {
            1 => "A single job cannot be split.".into(),
            _ => format!(
                "No initial set of it has a higher ratio: the flow cancels every gain. So it costs \
                 at least (w(J)·p(J) + Σ wp)/2 = {} in any order, before waiting.",
                context.cost_text(context.whole.block_bound(jobs))
            ),
        };
        match parts {
            1 => Explanation::new(
                format!("Block {}: {set}, with ratio {ratio}.", self.blocks.len()),
                reason,
            ),
            _ => Explanation::new(
                format!("{} of ratio {ratio}: {set}.", count(parts, "block")),
                format!("{reason} Initial sets of equal ratio split it into its finest blocks."),
            ),
        }
    }
}

impl Method for Sidney {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        self.last = self.decomposer.cut(cancel)?;
        self.cuts += 1;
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
        let context = &self.context;
        match &self.last {
            None => Explanation::new(
                format!(
                    "Start: one set of all jobs, with ratio {}.",
                    context.ratio_text(self.decomposer.order())
                ),
                "Each step looks, by a minimum cut, for an initial set with a higher ratio ρ = w(J)/p(J) \
                 than its whole set. Such a set can run first without loss.",
            ),
            Some(Outcome::Block(range)) => self.explain_block(range),
            Some(Outcome::Split { front, back }) => {
                let whole = context.ratio_text(self.jobs(&(front.start..back.end)));
                let front = self.jobs(front);
                let back = self.jobs(back);
                Explanation::new(
                    format!("Cut: {} before {}.", context.set_text(front), context.set_text(back)),
                    format!(
                        "Their ratio together is ρ = {whole}. The initial set with the greatest \
                         w − ρ·p has ratio {}, and the rest {}, so every optimal schedule runs it first.",
                        context.ratio_text(front),
                        context.ratio_text(back)
                    ),
                )
            }
        }
    }

    fn shapes(&self) -> Shapes {
        let context = &self.context;
        let blocks = context.blocks(self.groups());
        let mut flows = vec![None; context.whole.dag.arc_count()];
        let mut shapes = Shapes::default();
        let last_set = self.last.as_ref().map(|outcome| match outcome {
            Outcome::Block(range) => range.clone(),
            Outcome::Split { front, back } => {
                shapes.cut =
                    Some(Cut { front: self.jobs(front).to_vec(), back: self.jobs(back).to_vec() });
                front.start..back.end
            }
        });
        if let Some(range) = last_set {
            let scale = context.whole.totals(self.jobs(&range)).0 as f64;
            for (arc, flow) in self.decomposer.flows(range.clone()) {
                flows[arc] = Some(context.instance.units().weight_f64(flow as f64 / scale));
            }
            shapes.changed_jobs =
                shapes.cut.as_ref().map_or(self.jobs(&range), |cut| &cut.front).to_vec();
        }
        let largest = blocks.iter().map(|block| block.jobs.len()).max().unwrap_or(0);
        Shapes {
            columns: vec![context.ratio_column(&blocks)],
            arc_values: Some(Column {
                name: "flow",
                meaning: "flow of the last cut",
                values: flows,
            }),
            figures: vec![Figure::new(
                "largest_block",
                "jobs in the largest set",
                Quantity::Count(largest),
            )],
            blocks,
            ..shapes
        }
    }

    fn footprint(&self) -> usize {
        100 * self.context.whole.len()
    }
}
