//! `exact`: climbs the ladder of bounds until they meet.
//!
//! The instance is split into pieces, which some optimal schedule runs in order. Each gets the
//! completion LP and a good sequence, and then, if a gap is left, the ordering LP. The problem is
//! exactly that LP's 0/1 form, a vertex cover problem (Correa and Schulz, 2005; Ambühl and
//! Mastrolilli, 2009), so the pairs that the LP decides can stay decided. The undecided ones fall
//! into independent kernels, which are closed by odd cycles and branching (`numeric/cover`).
//!
//! Every bound is rebuilt in integers and rounded up, and "optimal" means that the bound has met
//! the cost of a checked schedule. The worst case is exponential.
//! Source: Correa and Schulz (2005), Section 3, up to the ordering LP; the search is our own.

mod explain;
mod kernels;
mod shapes;

use std::sync::Arc;

use rayon::prelude::*;

use self::kernels::Kernels;
use super::context::{Before, Context};
use super::decomposition::Decomposition;
use super::heuristics::{improved, tree_optimal};
use super::order::Structure;
use super::relaxations::FlowLp;
use super::relaxations::Orderings;
use crate::methods::shapes::{Kind, Rung, Shapes};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step};
use crate::model::Value;
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "exact",
    family: super::FAMILY,
    summary: "climbs the ladder of bounds to a proved optimum",
    source: "Correa and Schulz (2005); Ambühl and Mastrolilli (2009)",
    step: "block or round",
    unit: "stage",
    options: &[],
    open_ended: true,
    revision: 1,
    shows: &[Kind::Blocks, Kind::SidneyBlocks, Kind::Search],
    support: super::SUPPORT,
    start: |setup| super::large::start(setup, Exact::new),
};

#[derive(Clone)]
struct Exact {
    context: Context,
    seed: u64,
    memory_limit: u64,
    /// Without pieces before the first step.
    decomposition: Decomposition,
    structure: Structure,
    /// The pieces that need the ordering LP, largest first, and how many have had it.
    queue: Arc<Vec<usize>>,
    orderings: Orderings,
    ordered: usize,
    /// Those that were too large for it.
    declined: Vec<usize>,
    kernels: Kernels,
    rungs: Vec<Rung>,
    before: Before,
    last: Event,
}

#[derive(Clone, Copy, PartialEq)]
enum Event {
    Start,
    Decomposed,
    Relaxed,
    Sequenced,
    Ordered,
    /// A piece would have needed this many bytes.
    Declined(u64),
    Searched,
}

impl Exact {
    fn new(setup: &Setup) -> Exact {
        Exact {
            context: Context::new(setup),
            seed: setup.seed,
            memory_limit: setup.memory_limit,
            decomposition: Decomposition::default(),
            structure: Structure::General,
            queue: Arc::default(),
            orderings: Orderings::default(),
            ordered: 0,
            declined: Vec::new(),
            kernels: Kernels::default(),
            rungs: Vec::new(),
            before: Before::default(),
            last: Event::Start,
        }
    }

    fn open_pieces(&self) -> Vec<usize> {
        let is_open = |&piece: &usize| {
            self.decomposition.lowers[piece].ceil() < self.decomposition.costs[piece]
        };
        (0..self.decomposition.len()).filter(is_open).collect()
    }

    fn add_rung(&mut self, name: &str, lower: Option<Value>, upper: Option<Value>) {
        self.rungs.push(Rung { name: name.into(), lower, upper });
    }

    fn decompose(&mut self, cancel: Cancel) -> Result<Event, Cancelled> {
        (self.decomposition, self.structure) = Decomposition::primes(&self.context, cancel)?;
        self.add_rung("sidney", Some(self.decomposition.lower()), None);
        Ok(Event::Decomposed)
    }

    fn relax(&mut self, cancel: Cancel) -> Result<Event, Cancelled> {
        let solve =
            |piece: usize| Ok((piece, FlowLp::solve(&self.decomposition.pieces[piece], cancel)?));
        for (piece, lp) in
            self.open_pieces().into_par_iter().map(solve).collect::<Result<Vec<_>, _>>()?
        {
            self.decomposition.raise(piece, lp.value);
            self.decomposition.offer(piece, &lp.order(|| u16::MAX / 2));
        }
        self.add_rung("completion-lp", Some(self.decomposition.lower()), None);
        Ok(Event::Relaxed)
    }

    fn sequence(&mut self, cancel: Cancel) -> Result<Event, Cancelled> {
        let search = |piece: usize| {
            let part = self.decomposition.part(piece);
            let (merged, swapped) = rayon::join(
                || improved(part, tree_optimal(part, cancel)?, cancel),
                || improved(part, self.decomposition.order(piece).to_vec(), cancel),
            );
            Ok((piece, [merged?, swapped?]))
        };
        for (piece, orders) in
            self.open_pieces().into_par_iter().map(search).collect::<Result<Vec<_>, _>>()?
        {
            orders.iter().for_each(|order| _ = self.decomposition.offer(piece, order));
        }
        self.add_rung("improve", None, Some(self.decomposition.upper()));
        let mut queue = self.open_pieces();
        queue.sort_by_key(|&piece| std::cmp::Reverse(self.decomposition.part(piece).len()));
        self.orderings = Orderings::new(
            queue.iter().map(|&piece| self.decomposition.part(piece).clone()),
            &self.context.instance,
            self.memory_limit,
        );
        self.queue = Arc::new(queue);
        Ok(Event::Sequenced)
    }

    fn order(&mut self, cancel: Cancel) -> Result<Event, Cancelled> {
        let piece = self.queue[self.ordered];
        let event = match self.orderings.get(self.ordered, cancel)? {
            Ok(ordering) => {
                self.kernels.add(piece, ordering, &mut self.decomposition, self.seed, cancel)?;
                Event::Ordered
            }
            Err(bytes) => {
                self.declined.push(piece);
                Event::Declined(bytes)
            }
        };
        self.ordered += 1;
        if self.ordered == self.queue.len() && self.declined.len() < self.ordered {
            self.add_rung("ordering-lp", Some(self.lower()), None);
        }
        Ok(event)
    }

    fn lower(&self) -> Value {
        match self.last {
            Event::Start => self.context.whole.smith_bound(),
            _ => self
                .decomposition
                .paste(self.decomposition.lowers.iter().map(|lower| lower.ceil().into())),
        }
    }
}

impl Method for Exact {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let before = Before { lower: self.lower(), upper: self.context.upper() };
        self.last = match self.last {
            Event::Start => self.decompose(cancel)?,
            Event::Decomposed => self.relax(cancel)?,
            Event::Relaxed => self.sequence(cancel)?,
            _ if self.ordered < self.queue.len() => self.order(cancel)?,
            _ => self
                .kernels
                .advance(&mut self.decomposition, self.memory_limit, cancel)
                .map(|()| Event::Searched)?,
        };
        self.decomposition.publish(&mut self.context);
        self.before = before;
        Ok(Step::ending_unit_if(match self.last {
            Event::Ordered | Event::Declined(_) => self.ordered == self.queue.len(),
            Event::Searched => false,
            _ => true,
        }))
    }

    fn is_finished(&self) -> bool {
        match self.last {
            Event::Start => false,
            Event::Decomposed | Event::Relaxed => self.open_pieces().is_empty(),
            _ => self.ordered == self.queue.len() && self.kernels.is_finished(),
        }
    }

    fn bounds(&self) -> Bounds {
        self.context.bounds(Some(self.lower()))
    }

    fn rungs(&self) -> Vec<Rung> {
        self.rungs.clone()
    }

    fn place(&self) -> String {
        match self.last {
            Event::Start | Event::Decomposed => "decomposing".into(),
            Event::Relaxed => "completion LP".into(),
            Event::Sequenced => "heuristics".into(),
            Event::Ordered | Event::Declined(_) => {
                format!("ordering LP {}/{}", self.ordered, self.queue.len())
            }
            Event::Searched => format!("round {}", self.kernels.rounds),
        }
    }

    fn explain(&self) -> Explanation {
        explain::explain(self)
    }

    fn shapes(&self) -> Shapes {
        shapes::shapes(self)
    }

    fn footprint(&self) -> usize {
        self.decomposition.footprint() + 16 * self.context.whole.len() + self.kernels.footprint()
    }
}
