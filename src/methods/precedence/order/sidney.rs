//! Sidney's decomposition by repeated cuts (Margot, Queyranne and Wang, 2003, Section 3).
//!
//! Give each job of a set J the integer gain w·p(J) − p·w(J). If some initial set has a positive
//! gain, its ratio is above ρ(J), and an optimal schedule runs the one of greatest gain first; both
//! sides are then split in turn. Otherwise J is a block of the reduced decomposition, and the flow
//! that proves it is a feasible start for the completion LP. The strong components of its residual
//! graph are the finest decomposition.
//!
//! A job with neither length nor weight joins the block of its last predecessor, or the first.

use std::ops::Range;
use std::sync::Arc;

use super::part::Part;
use crate::model::owners;
use crate::numeric::closure::Closure;
use crate::numeric::{Cancel, Cancelled, Network};

/// The decomposition in progress. Every set is a range of `order`, which is always feasible.
#[derive(Clone)]
pub struct Decomposer {
    part: Arc<Part>,
    network: Arc<Network>,
    closure: Closure<i128>,
    order: Vec<usize>,
    /// The sets that are not known to be blocks, the first last.
    open: Vec<Range<usize>>,
    /// Scratch: each job's place in the set at hand.
    places: Vec<u32>,
}

/// What one cut found, as ranges of [`Decomposer::order`].
#[derive(Clone, Debug)]
pub enum Outcome {
    Split { front: Range<usize>, back: Range<usize> },
    Block(Range<usize>),
}

/// A block of the finest decomposition, with its jobs numbered in a feasible order.
#[derive(Clone, Debug)]
pub struct Piece {
    pub part: Arc<Part>,
    /// The block of the reduced decomposition that it lies in.
    pub block: usize,
    /// On each arc, a flow with net outflow ρ·p − w at every job, times `scale`.
    pub flows: Vec<i128>,
    pub scale: i64,
}

impl Decomposer {
    /// Cuts keep the relative order of `feasible_order` on each side, which never raises its cost.
    pub fn new(part: Arc<Part>, feasible_order: Vec<usize>) -> Decomposer {
        let jobs = part.len();
        let mut network = Network::with_capacity(jobs, part.dag.arc_count());
        (0..jobs).for_each(|job| network.push(part.dag.predecessors(job).map(|job| job as u32)));
        Decomposer {
            part,
            network: Arc::new(network),
            closure: Closure::new(jobs),
            order: feasible_order,
            open: std::iter::once(0..jobs).collect(),
            places: vec![OUTSIDE; jobs],
        }
    }

    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The sets that are still to be cut, in order.
    pub fn open(&self) -> impl Iterator<Item = Range<usize>> {
        self.open.iter().rev().cloned()
    }

    /// Cuts the first open set, if there is one.
    pub fn cut(&mut self, cancel: Cancel) -> Result<Option<Outcome>, Cancelled> {
        let Some(range) = self.open.last().cloned() else { return Ok(None) };
        let part = &*self.part;
        let members = self.members(range.clone());
        let sum = |values: &[i64]| members.iter().map(|&job| values[job as usize]).sum::<i64>();
        let length = sum(&part.lengths);
        let weight = sum(&part.weights);
        let gain = |job: u32| {
            i128::from(part.weights[job as usize]) * i128::from(length)
                - i128::from(part.lengths[job as usize]) * i128::from(weight)
        };
        let best = if members.len() > CACHED_JOBS {
            self.closure.solve_on_copy(&self.network, &members, gain, cancel)?
        } else {
            let saved = self.closure.save(&members);
            let best = self.closure.solve(&self.network, &members, gain, cancel);
            best.inspect_err(|_| self.closure.restore(saved))?
        };
        self.open.pop();
        if best.is_empty() {
            return Ok(Some(Outcome::Block(range)));
        }
        const BACK: u32 = 0;
        members.iter().for_each(|&job| self.places[job as usize] = BACK);
        best.iter().for_each(|&job| self.places[job as usize] = OUTSIDE);
        let has_voids = members.iter().any(|&job| part.is_void(job as usize));
        for &job in self.order[range.clone()].iter().take_while(|_| has_voids) {
            if part.is_void(job) && part.dag.predecessors(job).all(|j| self.places[j] != BACK) {
                self.places[job] = OUTSIDE;
            }
        }
        let is_back = |job: usize| self.places[job] == BACK;
        self.closure.separate(&members, |job| is_back(job as usize));
        let middle = range.start + stable_partition(&mut self.order[range.clone()], is_back);
        members.iter().for_each(|&job| self.places[job as usize] = OUTSIDE);
        let front = range.start..middle;
        let back = middle..range.end;
        self.open.extend([back.clone(), front.clone()]);
        Ok(Some(Outcome::Split { front, back }))
    }

    /// Reorders a block into its finest blocks, and returns them.
    pub fn refine(&mut self, block: Range<usize>) -> Vec<Range<usize>> {
        if block.len() == 1 {
            return vec![block];
        }
        let part = &*self.part;
        let members = self.members(block.clone());
        members.iter().zip(0..).for_each(|(&job, place)| self.places[job as usize] = place);
        let place = |job: u32| {
            Some(self.places[job as usize]).filter(|&p| p != OUTSIDE).map(|p| p as usize)
        };
        let mut components = self.closure.components(&self.network, &members, place);
        components.retain(|jobs| jobs.iter().any(|&job| !part.is_void(job as usize)));
        for (jobs, rank) in components.iter().zip(0..) {
            jobs.iter().for_each(|&job| self.places[job as usize] = rank);
        }
        let jobs = &mut self.order[block.clone()];
        for &job in jobs.iter().filter(|&&job| part.is_void(job)) {
            let ranks = part.dag.predecessors(job).map(|before| self.places[before]);
            self.places[job] = ranks.filter(|&rank| rank != OUTSIDE).max().unwrap_or(0);
        }
        jobs.sort_by_key(|&job| self.places[job]);
        let mut start = block.start;
        let runs = jobs.chunk_by(|&a, &b| self.places[a] == self.places[b]);
        let ranges = runs.map(|run| {
            start += run.len();
            start - run.len()..start
        });
        let ranges = ranges.collect();
        members.iter().for_each(|&job| self.places[job as usize] = OUTSIDE);
        ranges
    }

    /// The arcs with flow at some jobs after their last cut: `(arc, flow times p(J))`.
    pub fn flows(&self, range: Range<usize>) -> impl Iterator<Item = (usize, i128)> {
        self.order[range].iter().filter_map(|&job| {
            let (after, before, flow) = self.closure.flow(job as u32)?;
            let before = before as usize;
            let after = after as usize;
            let dag = &self.part.dag;
            // Look from the child's end, so that no job's arcs are searched twice.
            let arc = match job == before {
                true => dag.find_arc(before, after)?,
                false => dag.incoming(after).find(|&(other, _)| other == before)?.1,
            };
            Some((arc, flow))
        })
    }

    fn members(&self, range: Range<usize>) -> Vec<u32> {
        let mut members: Vec<_> = self.order[range].iter().map(|&job| job as u32).collect();
        if members.len() > CACHED_JOBS {
            members.sort_unstable();
        }
        members
    }

    fn finish(&mut self, cancel: Cancel) -> Result<Vec<Refined>, Cancelled> {
        let mut blocks = Vec::new();
        while let Some(outcome) = self.cut(cancel)? {
            cancel.check()?;
            if let Outcome::Block(block) = outcome {
                blocks.push((block.clone(), self.refine(block)));
            }
        }
        Ok(blocks)
    }
}

/// A block and its finest blocks.
type Refined = (Range<usize>, Vec<Range<usize>>);

const OUTSIDE: u32 = u32::MAX;
/// With more jobs, the order in which memory is visited matters most.
const CACHED_JOBS: usize = 20_000;

/// Moves the items that are not `is_back` to the front, and returns how many they are.
fn stable_partition(items: &mut [usize], is_back: impl Fn(usize) -> bool) -> usize {
    let (back, front): (Vec<_>, Vec<_>) = items.iter().partition(|&&item| is_back(item));
    items[..front.len()].copy_from_slice(&front);
    items[front.len()..].copy_from_slice(&back);
    front.len()
}

/// The reduced decomposition, with the jobs of each block in a feasible order.
pub fn decompose(
    part: &Arc<Part>,
    feasible_order: &[usize],
    cancel: Cancel,
) -> Result<Vec<Vec<usize>>, Cancelled> {
    let mut decomposer = Decomposer::new(part.clone(), feasible_order.to_vec());
    let blocks = decomposer.finish(cancel)?;
    Ok(blocks.into_iter().map(|(block, _)| decomposer.order[block].to_vec()).collect())
}

/// The finest decomposition, with each piece numbered in the order of `feasible_order`.
pub fn finest_pieces(
    part: &Arc<Part>,
    feasible_order: &[usize],
    cancel: Cancel,
) -> Result<Vec<Piece>, Cancelled> {
    let mut decomposer = Decomposer::new(part.clone(), feasible_order.to_vec());
    let blocks = decomposer.finish(cancel)?;
    let mut sets = Vec::new();
    let mut origins = Vec::new();
    for (index, (block, finest)) in blocks.into_iter().enumerate() {
        let scale = part.totals(&decomposer.order[block]).0.max(1);
        origins.extend(finest.iter().map(|_| (index, scale)));
        sets.extend(finest.into_iter().map(|range| &decomposer.order[range]));
    }
    let mut flows = vec![0; part.dag.arc_count()];
    decomposer.flows(0..part.len()).for_each(|(arc, flow)| flows[arc] = flow);
    let owners = owners(&sets);
    let parts = part.split(&sets).into_iter().zip(&sets).zip(origins);
    let pieces = parts.map(|((inner, set), (block, scale))| {
        // In the order in which `Part::split` numbers the arcs.
        let arcs = set.iter().flat_map(|&job| part.dag.incoming(job));
        let inside = arcs.filter(|&(before, _)| owners[before] == owners[set[0]]);
        Piece {
            part: Arc::new(inner),
            block,
            flows: inside.map(|(_, arc)| flows[arc]).collect(),
            scale,
        }
    });
    Ok(pieces.collect())
}
