//! Successive sublimation as a sequence of small tasks; `agenda` says which comes next.

pub mod agenda;
mod deletions;
mod schedules;

use std::ops::Range;
use std::sync::Arc;

use self::agenda::{Agenda, Stage, Task};
use self::deletions::DeletionLog;
use self::schedules::FIRST_WIDTH;
use super::ascent::Ascent;
use super::grid::Grid;
use super::grid::pairs::BackwardPass;
use super::network::prune::pruned;
use super::network::split::{choose, split};
use super::network::{MemoryBudget, Network};
use super::opening::Opening;
use super::timeline::{Path, Priced, Scale, Symbol, Timeline};
use crate::methods::minsum::context::Context;
use crate::numeric::{Cancel, Cancelled};

/// For each place of the full grid, the bytes of arcs beyond which pairs are first priced unstored.
const LINK_BYTES: u64 = 200;

#[derive(Clone)]
pub enum Graph {
    Grid(Arc<Grid>),
    Network(Arc<Network>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub nodes: usize,
    pub arcs: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum Event {
    Laid,
    Priced,
    Pruned { from: Size },
    Repaired { cost: i128, better: bool },
    Beamed { width: u64, better: bool },
    Paired,
    Linked,
    Split { jobs: Vec<Symbol>, from: Size },
    OutOfMemory,
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub patience: u64,
    pub repairs: bool,
    pub has_network: bool,
    pub memory: u64,
    pub seed: u64,
}

#[derive(Clone)]
pub struct Proof {
    pub line: Arc<Timeline>,
    pub stage: Stage,
    pub ascent: Ascent,
    /// The last cheapest path.
    pub path: Option<Arc<Path>>,
    pub lower: i128,
    pub tracked: Vec<Symbol>,
    pub last: Event,
    pub graph: Graph,
    pub settings: Settings,
    agenda: Agenda,
    deletions: DeletionLog,
    /// The width of the next beam search, and the arcs that pruning has visited.
    pub width: u64,
    pub visited: u64,
}

impl Proof {
    pub fn new(
        context: &Context,
        scale: Scale,
        opening: &Opening,
        settings: Settings,
        cancel: Cancel,
    ) -> Result<Proof, Cancelled> {
        let ends: Vec<_> = (0..context.problem.len()).map(|job| context.best().end(job)).collect();
        let line = Timeline::new(&context.problem, &ends, scale, cancel)?;
        Ok(Proof {
            graph: Graph::Grid(Arc::new(Grid::new(&line, &opening.windows, cancel)?)),
            ascent: Ascent::new(&line, &context.problem, &ends, &opening.prices),
            line: Arc::new(line),
            stage: Stage::Repeats,
            path: None,
            lower: 0,
            tracked: Vec::new(),
            last: Event::Laid,
            settings,
            agenda: Agenda::new(context.problem.len(), settings.patience),
            width: FIRST_WIDTH,
            visited: 0,
            deletions: DeletionLog::default(),
        })
    }

    pub fn size(&self) -> Size {
        match &self.graph {
            Graph::Grid(grid) => Size { nodes: grid.len(), arcs: None },
            Graph::Network(net) => Size { nodes: net.len() - 2, arcs: Some(net.tails.len()) },
        }
    }

    /// Visits the nodes in order of time, as stretches of a symbol's ends.
    pub fn for_each_stretch(&self, mut visit: impl FnMut(Symbol, Range<usize>)) {
        match &self.graph {
            Graph::Grid(grid) => grid.stretches().for_each(|(symbol, ends)| visit(symbol, ends)),
            Graph::Network(network) => {
                network
                    .nodes
                    .iter()
                    .for_each(|node| visit(node.symbol, node.end()..node.end() + 1));
            }
        }
    }

    pub fn bytes(&self) -> usize {
        match &self.graph {
            Graph::Grid(grid) => grid.bytes(),
            Graph::Network(network) => network.bytes(),
        }
    }

    /// About how many nanoseconds the last task took, by counting.
    pub fn last_work(&self) -> u64 {
        let pass = |size: Size| match size.arcs {
            Some(arcs) => 3 * arcs + 10 * size.nodes,
            None if self.stage == Stage::Repeats => size.nodes + 20 * self.line.ticks,
            None => 25 * size.nodes,
        };
        let jobs = self.line.len();
        let work = match self.last {
            Event::Laid | Event::Priced => pass(self.size()) + 200 * jobs,
            Event::Pruned { from } if from.arcs.is_none() => 3 * pass(from),
            Event::Pruned { from } => 30 * pass(from),
            Event::Repaired { .. } => 20 * jobs * jobs.min(800) + pass(self.size()),
            Event::Beamed { width, .. } => {
                400 * width as usize * self.line.ticks + 10 * pass(self.size())
            }
            _ => 10 * pass(self.size()),
        };
        work as u64
    }

    pub fn is_about_to_refine(&self) -> bool {
        self.agenda.peek() == Task::Refine
    }

    /// Does the next task, on a copy, so that a cancelled one leaves no trace.
    pub fn step(&mut self, context: &mut Context, cancel: Cancel) -> Result<(), Cancelled> {
        let (mut next, mut found) = (self.clone(), context.clone());
        next.last = match next.agenda.pop() {
            Task::Price => next.price(&mut found, cancel)?,
            Task::Repair => next.repair(&mut found, cancel)?,
            Task::Beam => next.beam(&mut found, cancel)?,
            Task::Prune => next.prune(found.upper(), cancel)?,
            Task::Refine => next.refine(&mut found, cancel)?,
        };
        (*self, *context) = (next, found);
        Ok(())
    }

    fn gap(&self, upper: i128) -> f64 {
        upper as f64 * self.line.rate() - self.ascent.best.unwrap_or(0) as f64
    }

    pub fn memory_left(&self) -> MemoryBudget {
        MemoryBudget(self.settings.memory.saturating_sub(self.bytes() as u64))
    }

    fn price(&mut self, context: &mut Context, cancel: Cancel) -> Result<Event, Cancelled> {
        let priced = &Priced::new(&self.line, &self.ascent.prices, context.upper());
        let path = match &self.graph {
            Graph::Grid(grid) if self.stage == Stage::Repeats => grid.shortest(priced, cancel)?,
            Graph::Grid(grid) => BackwardPass::new(grid, priced, cancel)?.path(),
            Graph::Network(network) => network.shortest(priced, cancel)?,
        };
        if let Some(path) = &path {
            self.ascent.advance(&self.line, path, context.upper() as f64 * self.line.rate());
        }
        self.accept(path, context);
        let (gap, beams) = (self.gap(context.upper()), self.is_beam_due());
        self.agenda.after_pricing(self.stage, gap, self.settings.repairs, beams);
        Ok(Event::Priced)
    }

    /// Takes the bound of a cheapest path, and the path itself if it is a schedule.
    fn accept(&mut self, path: Option<Path>, context: &mut Context) {
        let bound = path.as_ref().map_or(context.upper(), |path| self.line.at_least(path.bound));
        if let Some(path) = path.as_ref().filter(|path| path.is_schedule(&self.line)) {
            context.offer(path.visits.iter().map(|visit| self.line.job(visit.0)).collect());
        }
        (self.lower, self.path) = (self.lower.max(bound), path.map(Arc::new));
    }

    fn prune(&mut self, upper: i128, cancel: Cancel) -> Result<Event, Cancelled> {
        let (priced, from) =
            (&Priced::new(&self.line, &self.ascent.best_prices, upper), self.size());
        self.graph = match &self.graph {
            Graph::Grid(grid) if self.stage == Stage::Repeats => {
                Graph::Grid(Arc::new(grid.pruned(priced, cancel)?.0.narrowed(&self.line, cancel)?))
            }
            Graph::Grid(grid) => {
                Graph::Grid(Arc::new(BackwardPass::new(grid, priced, cancel)?.pruned(cancel)?))
            }
            Graph::Network(network) => {
                let network = pruned(network, priced, cancel)?;
                self.ascent.forget_paths();
                Graph::Network(Arc::new(network))
            }
        };
        self.visited += from.arcs.unwrap_or(0) as u64;
        self.agenda.after_pruning(self.gap(upper));
        Ok(Event::Pruned { from })
    }

    /// Goes on to a network that holds the paths to more rules.
    fn refine(&mut self, context: &mut Context, cancel: Cancel) -> Result<Event, Cancelled> {
        let (line, prices) = (self.line.clone(), self.ascent.best_prices.clone());
        let (priced, mut room) =
            (&Priced::new(&line, &prices, context.upper()), self.memory_left());
        let (network, stage, event) = match &self.graph {
            Graph::Grid(grid) => {
                if self.stage == Stage::Repeats {
                    room.0 = room.0.min(LINK_BYTES * (line.len() * line.ticks) as u64);
                }
                let network = BackwardPass::new(grid, priced, cancel)?.linked(room, cancel)?;
                (network, Stage::Runs, Event::Linked)
            }
            Graph::Network(network) => {
                // A schedule can be the cheapest path below its own cost, but not without multipliers.
                let plain = &Priced::new(&line, &prices[..line.len()], context.upper());
                let mut path = network.shortest(priced, cancel)?;
                if path.as_ref().is_some_and(|path| path.is_schedule(&line)) {
                    path = network.shortest(plain, cancel)?;
                }
                let faults = path.as_ref().map_or(Vec::new(), |path| path.faults(&line));
                if faults.is_empty() {
                    self.accept(path, context);
                    return Ok(Event::Priced);
                }
                let jobs = choose(network, &faults, line.pieces.len());
                let network = split(network, priced, &jobs, room, cancel)?;
                self.tracked.extend(jobs.iter().filter(|_| network.is_some()));
                (network, Stage::Tracking, Event::Split { jobs, from: self.size() })
            }
        };
        let (stage, event) = match network {
            Some(network) => {
                self.graph = Graph::Network(Arc::new(network));
                (stage, event)
            }
            None if self.stage == Stage::Repeats => (Stage::Pairs, Event::Paired),
            None => return Ok(Event::OutOfMemory),
        };
        self.stage = stage;
        self.ascent.restart();
        self.agenda.after_refining(stage, self.settings.repairs);
        Ok(event)
    }
}
