//! The stages of `exact`, each with its state.

use std::sync::Arc;

use super::beams::Beams;
use super::lists::ListSearch;
use super::sequences::SequenceSearch;
use super::tree::Tree;
use crate::methods::Method;
use crate::methods::general::lp::Relaxation;
use crate::methods::minmax::deadlines::DeadlineSearch;

#[derive(Clone)]
pub enum Stage {
    /// The search for any sequence that meets the deadlines.
    Deadlines(DeadlineSearch),
    OnTime,
    /// Local search, until it has had this many rounds.
    Schedules(usize),
    /// A search without the LP, until it has had this many nodes.
    Lists(ListSearch, usize),
    Sequences(SequenceSearch, usize),
    /// With the steps that it has taken.
    TimePrices(Box<dyn Method>, usize),
    /// `None` before its first step.
    Plain(Option<Arc<Relaxation>>),
    /// The plain LP is solved, and the next step spells out its pairs.
    Solved(Arc<Relaxation>),
    Pairs(Arc<Relaxation>),
    Paths(Beams),
    Tree(Tree),
}

impl Stage {
    pub fn name(&self) -> &'static str {
        match self {
            Stage::Deadlines(_) => "deadlines",
            Stage::OnTime => "jobs on time",
            Stage::Schedules(_) => "local search",
            Stage::Lists(..) | Stage::Sequences(..) | Stage::Tree(_) => "search",
            Stage::TimePrices(..) => "time-prices",
            Stage::Plain(_) => "time-indexed",
            Stage::Solved(_) | Stage::Pairs(_) => "arc-time",
            Stage::Paths(..) => "paths",
        }
    }

    pub fn relaxation(&self) -> Option<&Arc<Relaxation>> {
        match self {
            Stage::Plain(lp) => lp.as_ref(),
            Stage::Solved(lp) | Stage::Pairs(lp) => Some(lp),
            Stage::Paths(beams) => Some(&beams.lp),
            Stage::Tree(tree) => Some(&tree.last),
            _ => None,
        }
    }

    pub fn nodes(&self) -> Option<usize> {
        match self {
            Stage::Deadlines(search) => Some(search.nodes()),
            Stage::Lists(search, _) => Some(search.nodes),
            Stage::Sequences(search, _) => Some(search.nodes),
            Stage::Tree(tree) => Some(tree.nodes),
            _ => None,
        }
    }

    pub fn footprint(&self) -> usize {
        match self {
            Stage::Lists(search, _) => search.footprint(),
            Stage::Sequences(search, _) => search.footprint(),
            Stage::TimePrices(method, _) => method.footprint(),
            Stage::Tree(tree) => tree.footprint(),
            _ => self.relaxation().map_or(0, |lp| lp.footprint()),
        }
    }
}
