//! The searches on the undecided pairs of all pieces, and what they mean for each piece.

use std::sync::Arc;

use rayon::prelude::*;

use crate::methods::precedence::decomposition::Decomposition;
use crate::methods::precedence::heuristics::improved;
use crate::methods::precedence::relaxations::Ordering;
use crate::model::Value;
use crate::numeric::cover::{Round, Search};
use crate::numeric::{Cancel, Cancelled};

/// A piece whose ordering LP is solved.
#[derive(Clone)]
pub struct OrderedPiece {
    pub piece: usize,
    pub ordering: Arc<Ordering>,
    /// One for each kernel, with what it did in the last round.
    pub searches: Vec<(Arc<Search>, Option<Round>)>,
    /// For each node of each search, the last round that made it or worked on it, from 1.
    pub rounds: Vec<Vec<usize>>,
}

#[derive(Clone, Default)]
pub struct Kernels {
    pub pieces: Vec<Arc<OrderedPiece>>,
    pub rounds: usize,
}

impl OrderedPiece {
    /// The LP's value, with each kernel's share replaced by the bound of its search.
    fn lower(&self) -> Value {
        let kernels = self.ordering.kernels.iter().zip(&self.searches);
        self.ordering.bound()
            + kernels
                .map(|(kernel, (search, _))| Value::from(search.lower()) - kernel.bound())
                .sum()
    }

    fn sequence(&self, cancel: Cancel) -> Result<Vec<usize>, Cancelled> {
        let sequence =
            self.ordering.sequence(self.searches.iter().map(|(search, _)| search.best.as_slice()));
        if self.is_finished() {
            Ok(sequence)
        } else {
            improved(&self.ordering.part, sequence, cancel)
        }
    }

    pub fn is_finished(&self) -> bool {
        self.searches.iter().all(|(search, _)| search.is_finished())
    }

    /// After one more round on each open kernel, with a sequence if there may be a better one.
    fn advanced(
        &self,
        number: usize,
        dive: bool,
        cancel: Cancel,
    ) -> Result<(OrderedPiece, Option<Vec<usize>>), Cancelled> {
        let searches = self.searches.par_iter().map(|(search, _)| match search.is_finished() {
            true => Ok((search.clone(), None)),
            false => {
                search.advanced(dive, cancel).map(|(search, round)| (Arc::new(search), Some(round)))
            }
        });
        let searches: Vec<_> = searches.collect::<Result<_, _>>()?;
        let mut rounds = self.rounds.clone();
        for (rounds, (search, round)) in rounds.iter_mut().zip(&searches) {
            rounds.resize(search.tree.len(), number);
            round.iter().for_each(|round| rounds[round.node] = number);
        }
        let next = OrderedPiece { searches, rounds, ordering: self.ordering.clone(), ..*self };
        let mut both = self.searches.iter().zip(&next.searches);
        let sequence =
            both.any(|(old, new)| new.0.upper < old.0.upper).then(|| next.sequence(cancel));
        Ok((next, sequence.transpose()?))
    }
}

impl Kernels {
    /// Starts a search on each kernel of a piece, from the piece's best sequence.
    pub fn add(
        &mut self,
        piece: usize,
        ordering: Arc<Ordering>,
        decomposition: &mut Decomposition,
        seed: u64,
        cancel: Cancel,
    ) -> Result<(), Cancelled> {
        let searches = ordering.kernels.iter().enumerate().map(|(index, kernel)| {
            let start = ordering.assignment(index, decomposition.order(piece));
            (
                Arc::new(Search::new(kernel.problem.clone(), start, kernel.bound().ceil(), seed)),
                None,
            )
        });
        let rounds = vec![vec![0]; ordering.kernels.len()];
        let ordered = OrderedPiece { piece, searches: searches.collect(), rounds, ordering };
        decomposition.offer(piece, &ordered.sequence(cancel)?);
        decomposition.raise(piece, ordered.lower());
        self.pieces.push(Arc::new(ordered));
        Ok(())
    }

    /// Takes one round on every open kernel, in parallel.
    pub fn advance(
        &mut self,
        decomposition: &mut Decomposition,
        memory_limit: u64,
        cancel: Cancel,
    ) -> Result<(), Cancelled> {
        let dive = self.footprint() as u64 > memory_limit / 4;
        let is_active = |ordered: &OrderedPiece| {
            !ordered.is_finished() || ordered.searches.iter().any(|s| s.1.is_some())
        };
        let active = self.pieces.par_iter().enumerate().filter(|(_, ordered)| is_active(ordered));
        let results = active
            .map(|(index, ordered)| Ok((index, ordered.advanced(self.rounds + 1, dive, cancel)?)));
        for (index, (ordered, sequence)) in results.collect::<Result<Vec<_>, _>>()? {
            decomposition.raise(ordered.piece, ordered.lower());
            sequence.inspect(|sequence| _ = decomposition.offer(ordered.piece, sequence));
            self.pieces[index] = Arc::new(ordered);
        }
        self.rounds += 1;
        Ok(())
    }

    pub fn searches(&self) -> impl Iterator<Item = &(Arc<Search>, Option<Round>)> {
        self.pieces.iter().flat_map(|ordered| &ordered.searches)
    }

    pub fn is_finished(&self) -> bool {
        self.pieces.iter().all(|ordered| ordered.is_finished())
    }

    pub fn footprint(&self) -> usize {
        8 * self.pieces.len() + self.searches().map(|(search, _)| search.footprint()).sum::<usize>()
    }
}
