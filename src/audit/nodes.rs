//! The nodes of a solver's search, kept small: there may be millions.

use std::collections::HashMap;

use compact_str::CompactString;

use super::claims::Node;
use super::optimum::Decisions;
use crate::model::{Instance, JobId, Schedule};

/// When the table holds so many nodes, or so many jobs in their decisions, it starts again.
const MOST_NODES: usize = 1_500_000;
const MOST_JOBS: usize = 24_000_000;

#[derive(Clone, Copy)]
struct Entry {
    /// The last step that was about it.
    step: u64,
    /// Where its first jobs, its last jobs and its arcs begin in the list, and where they end.
    bounds: [u32; 4],
    is_closed: bool,
    has_children: bool,
    /// Whether its decisions are not known.
    is_vague: bool,
}

#[derive(Default)]
pub struct Nodes {
    entries: HashMap<CompactString, Entry, foldhash::fast::RandomState>,
    jobs: Vec<u32>,
    has_forgotten: bool,
    /// Whether some node has left its decisions to its parent, or may have.
    has_inherited: bool,
}

impl Nodes {
    fn entry(&self, id: &Option<String>) -> Option<&Entry> {
        self.entries.get(id.as_deref()?)
    }

    fn stored(&self, entry: &Entry) -> Decisions {
        let part = |k: usize| {
            let range = entry.bounds[k] as usize..entry.bounds[k + 1] as usize;
            Vec::from_iter(self.jobs[range].iter().map(|&job| job as JobId))
        };
        let arcs = part(2).as_chunks().0.iter().map(|&[a, b]| (a, b)).collect();
        Decisions { first: part(0), last: part(1), arcs, blocks: Vec::new() }
    }

    /// A node's decisions, with those that it has from its parent or from an earlier line of its
    /// own. `None` if they may have been forgotten, or if it is a child that names none.
    pub fn decisions(&self, node: &Node) -> Option<Decisions> {
        let is_bare = node.first.is_none() && node.last.is_none() && node.arcs.is_empty();
        let (own, parent) = (self.entry(&node.id), self.entry(&node.parent));
        let earlier = if is_bare { own.or(parent) } else { parent };
        if is_bare && own.map_or(node.parent.is_some(), |own| own.is_vague) {
            return None;
        }
        if earlier.is_none() && self.has_forgotten && (is_bare || self.has_inherited) {
            return None;
        }
        let earlier = earlier.map(|entry| self.stored(entry)).unwrap_or_default();
        let mut arcs = [earlier.arcs, node.arcs.clone()].concat();
        arcs.sort_unstable();
        arcs.dedup();
        Some(Decisions {
            first: node.first.clone().unwrap_or(earlier.first),
            last: node.last.clone().unwrap_or(earlier.last),
            arcs,
            blocks: Vec::new(),
        })
    }

    pub fn record(&mut self, step: u64, node: &Node, decisions: Option<&Decisions>) {
        let Some(id) = &node.id else { return };
        let (is_vague, none) = (decisions.is_none(), Decisions::default());
        let decisions = decisions.unwrap_or(&none);
        if self.entries.len() >= MOST_NODES || self.jobs.len() >= MOST_JOBS {
            self.entries.clear();
            self.jobs.clear();
            self.has_forgotten = true;
        }
        self.has_inherited |= !decisions.arcs.is_empty()
            || node.first.is_none() && !decisions.first.is_empty()
            || node.last.is_none() && !decisions.last.is_empty();
        if let Some(parent) = node.parent.as_deref().and_then(|id| self.entries.get_mut(id)) {
            parent.has_children = true;
        }
        let arcs: Vec<_> = decisions.arcs.iter().flat_map(|&(a, b)| [a, b]).collect();
        let mut bounds = [self.jobs.len() as u32; 4];
        for (k, part) in [&decisions.first, &decisions.last, &arcs].into_iter().enumerate() {
            self.jobs.extend(part.iter().map(|&job| job as u32));
            bounds[k + 1] = self.jobs.len() as u32;
        }
        let has_children = self.entry(&node.id).is_some_and(|entry| entry.has_children);
        let entry =
            Entry { step, bounds, is_closed: node.closed.is_some(), has_children, is_vague };
        self.entries.insert(id.into(), entry);
    }

    /// The last step that was about a node.
    pub fn step_of(&self, id: &str) -> Option<u64> {
        self.entries.get(id).map(|entry| entry.step)
    }

    /// A sentence on where the search has lost a schedule: the deepest node that holds it.
    pub fn loss_of(&self, instance: &Instance, schedule: &Schedule) -> Option<String> {
        let holds = |entry: &Entry| self.stored(entry).are_obeyed_by(instance, schedule);
        let holders = self.entries.iter().filter(|(_, entry)| !entry.is_vague && holds(entry));
        let (id, entry) = holders.max_by_key(|(_, e)| (e.bounds[3] - e.bounds[0], e.step))?;
        let step = entry.step;
        if self.has_forgotten || self.entries.values().any(|entry| entry.is_vague) {
            return None;
        }
        Some(match (entry.has_children, entry.is_closed) {
            (true, _) => format!(
                "Node {id}, of step {step}, holds that schedule, and none of its children does."
            ),
            (false, true) => {
                format!("Node {id} holds that schedule, and was closed at step {step}.")
            }
            (false, false) => {
                format!("Node {id}, of step {step}, holds that schedule and has no children.")
            }
        })
    }
}
