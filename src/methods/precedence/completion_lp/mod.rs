//! `completion-lp`: the LP in completion times, by network simplex on each Sidney block.
//!
//! The LP has C_k ≥ C_j + p_k for each arc, and Σ pC ≥ g(J) for every set J. Its optimum is the sum
//! over the finest blocks, where it is a flow problem (`relaxations/flow_lp.rs` has the proof of the
//! bound). The flow is feasible throughout, so the bound is valid after every pivot and never
//! falls. The last steps order the jobs by their completion times, and by random α-points.
//!
//! A pivot costs O(n) at most. Source: Margot, Queyranne and Wang (2003), Sections 4 to 6.

mod explain;
mod shapes;

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::context::Context;
use super::order::{Part, Piece, finest_pieces};
use super::relaxations::{FlowLp, LpSolution, Multipliers};
use super::{ORDERS, witness};
use crate::certificate::Witness;
use crate::methods::shapes::{Kind, Shapes};
use crate::methods::{Bounds, Descriptor, Explanation, Method, Setup, Step};
use crate::model::Value;
use crate::numeric::simplex::Pivot;
use crate::numeric::{Cancel, Cancelled};

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "completion-lp",
    family: super::FAMILY,
    summary: "the LP in completion times, by network simplex; its tight sets",
    source: "Margot, Queyranne and Wang (2003)",
    step: "pivot",
    unit: "block",
    options: &[ORDERS],
    open_ended: false,
    revision: 1,
    shows: &[Kind::Blocks, Kind::SidneyBlocks, Kind::TightSets],
    support: super::SUPPORT,
    start: |setup| super::large::start(setup, CompletionLp::new),
};

#[derive(Clone)]
struct CompletionLp {
    context: Context,
    /// Empty before the first step.
    pieces: Arc<Vec<Piece>>,
    /// The bound of each piece alone.
    values: Vec<Value>,
    waiting: i128,
    /// The pieces before the one being solved.
    solved: Vec<Arc<LpSolution>>,
    current: Option<FlowLp>,
    /// The best order of each piece so far, one after the other, and each one's cost.
    sequence: Vec<usize>,
    costs: Vec<i128>,
    rng: Pcg64,
    orders_tried: u64,
    random_orders: u64,
    upper_before: i128,
    last: Event,
}

#[derive(Clone, Copy)]
enum Event {
    Start,
    Decomposed,
    Pivoted(Pivot),
    Solved(usize),
    Ordered { cost: i128, better_pieces: usize },
}

impl CompletionLp {
    fn new(setup: &Setup) -> CompletionLp {
        CompletionLp {
            context: Context::new(setup),
            pieces: Arc::default(),
            values: Vec::new(),
            waiting: 0,
            solved: Vec::new(),
            current: None,
            sequence: Vec::new(),
            costs: Vec::new(),
            rng: Pcg64::seed_from_u64(setup.seed),
            orders_tried: 0,
            random_orders: setup.options.count(&ORDERS),
            upper_before: 0,
            last: Event::Start,
        }
    }

    fn decompose(&mut self, cancel: Cancel) -> Result<Event, Cancelled> {
        let whole = &self.context.whole;
        let pieces = finest_pieces(whole, self.context.sequence(), cancel)?;
        self.values = pieces.iter().map(FlowLp::initial_bound).collect();
        self.waiting = Part::waiting(pieces.iter().map(|piece| &*piece.part));
        self.sequence = pieces.iter().flat_map(|piece| piece.part.jobs.iter().copied()).collect();
        self.costs = pieces.iter().map(|piece| whole.cost(&piece.part.jobs)).collect();
        self.pieces = Arc::new(pieces);
        self.context.offer(self.sequence.clone());
        self.skip_single_jobs();
        Ok(Event::Decomposed)
    }

    fn skip_single_jobs(&mut self) {
        while let Some(piece) = self.pieces.get(self.solved.len()).filter(|p| p.part.len() == 1) {
            self.solved.push(Arc::new(FlowLp::new(piece).solution()));
        }
    }

    fn pivot(&mut self) -> Event {
        let index = self.solved.len();
        let lp = self.current.get_or_insert_with(|| FlowLp::new(&self.pieces[index]));
        if let Some(pivot) = lp.pivot() {
            return Event::Pivoted(pivot);
        }
        let solution = lp.solution();
        self.values[index] = solution.value;
        self.current = None;
        self.solved.push(Arc::new(solution));
        self.skip_single_jobs();
        Event::Solved(index)
    }

    fn try_order(&mut self) -> Event {
        let mut start = 0;
        let mut total = self.waiting;
        let mut better_pieces = 0;
        for (solution, best) in self.solved.iter().zip(&mut self.costs) {
            let part = &solution.part;
            let order =
                solution.order(|| if self.orders_tried == 0 { 0 } else { self.rng.random() });
            let cost = part.cost(&order);
            if cost < *best {
                self.sequence[start..start + part.len()].copy_from_slice(&part.in_instance(&order));
                *best = cost;
                better_pieces += 1;
            }
            start += part.len();
            total += cost;
        }
        if better_pieces > 0 {
            self.context.offer(self.sequence.clone());
        }
        self.orders_tried += 1;
        Event::Ordered { cost: total, better_pieces }
    }

    /// Every piece's flow and potentials as they stand.
    fn solutions(&self) -> Vec<Arc<LpSolution>> {
        let current = self.current.iter().map(FlowLp::solution);
        let later = self.pieces.iter().skip(self.solved.len() + current.len());
        let unsolved = current.chain(later.map(|piece| FlowLp::new(piece).solution()));
        self.solved.iter().cloned().chain(unsolved.map(Arc::new)).collect()
    }

    fn value(&self, piece: usize) -> Value {
        self.current
            .as_ref()
            .filter(|_| piece == self.solved.len())
            .map_or(self.values[piece], FlowLp::bound)
    }
}

impl Method for CompletionLp {
    fn step(&mut self, cancel: Cancel) -> Result<Step, Cancelled> {
        let upper = self.context.upper();
        self.last = if self.pieces.is_empty() {
            self.decompose(cancel)?
        } else if self.solved.len() < self.pieces.len() {
            self.pivot()
        } else {
            self.try_order()
        };
        self.upper_before = upper;
        Ok(Step::ending_unit_if(!matches!(self.last, Event::Pivoted(_))))
    }

    fn is_finished(&self) -> bool {
        self.orders_tried > self.random_orders
    }

    fn bounds(&self) -> Bounds {
        let whole = &self.context.whole;
        let lower = match self.pieces.len() {
            0 => whole.smith_bound(),
            pieces => {
                (0..pieces).map(|piece| self.value(piece)).sum::<Value>() + self.waiting.into()
            }
        };
        self.context.bounds(Some(lower))
    }

    fn cost_of_looking(&self) -> usize {
        self.pieces.len()
    }

    fn place(&self) -> String {
        match self.last {
            Event::Start | Event::Decomposed => "decomposing".into(),
            Event::Pivoted(_) => format!("block {}", self.pieces[self.solved.len()].block + 1),
            Event::Solved(piece) => format!("block {}", self.pieces[piece].block + 1),
            Event::Ordered { .. } => format!("order {}", self.orders_tried),
        }
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn witness(&self) -> Option<Witness> {
        let whole = &self.context.whole;
        let mut flows = vec![0.0; whole.dag.arc_count()];
        for solution in self.solutions() {
            for (&arc, &flow) in solution.part.arcs.iter().zip(&solution.flows) {
                flows[arc] = flow as f64 / solution.scale as f64;
            }
        }
        Some(witness::of_multipliers(whole, &Multipliers::suggested(whole, flows.into_iter())?))
    }

    fn shapes(&self) -> Shapes {
        self.state_as_shapes()
    }

    fn footprint(&self) -> usize {
        100 * self.context.size()
    }
}
