//! Correa and Schulz's (2005) vertex cover graph, read from a matrix of pairs.
//!
//! The node (a, b) says that a runs before b. A schedule that has neither (a, b) nor (c, d) runs b
//! before a and d before c. If the arcs put a no later than d, and c no later than b, that is a
//! cycle, so those two nodes are joined.

use std::collections::{HashMap, VecDeque};

use super::pairs::{Pair, PairMatrix};

/// Two unrelated jobs, by their places in the matrix.
pub type Node = (usize, usize);

#[derive(Clone, Copy)]
pub struct CoverGraph<'a>(pub &'a PairMatrix);

impl CoverGraph<'_> {
    /// Twice the node's δ, or `None` if the arcs order the pair.
    pub fn halves(self, (a, b): Node) -> Option<u8> {
        match self.0.get(a, b)? {
            Pair::After => Some(0),
            Pair::Undecided => Some(1),
            Pair::Before => Some(2),
            Pair::GivenBefore | Pair::GivenAfter => None,
        }
    }

    /// Each node is followed by its mirror image.
    pub fn nodes(self) -> Vec<Node> {
        let rows = self.0.rows.iter().enumerate();
        let pairs = rows.flat_map(|(a, row)| (a + 1..=a + row.len()).map(move |b| (a, b)));
        let free = pairs.filter(|&pair| self.halves(pair).is_some());
        free.flat_map(|(a, b)| [(a, b), (b, a)]).collect()
    }

    fn is_no_later(self, a: usize, b: usize) -> bool {
        a == b || self.0.get(a, b) == Some(Pair::GivenBefore)
    }

    pub fn has_edge(self, (a, b): Node, (c, d): Node) -> bool {
        self.is_no_later(a, d) && self.is_no_later(c, b)
    }

    /// Whether every schedule that has the first node has the second.
    pub fn implies(self, (a, b): Node, other: Node) -> bool {
        self.has_edge((b, a), other)
    }

    /// A shortest chain of undecided nodes from `start` to its mirror image, in which each differs
    /// from the next in one job, and implies it or is implied by it.
    pub fn odd_cycle(self, start: Node) -> Option<Vec<Node>> {
        let is_open = |node: &Node| self.halves(*node) == Some(1);
        let goal = Some((start.1, start.0)).filter(is_open)?;
        let mut parents = HashMap::from([(start, start)]);
        let mut queue = VecDeque::from([start]);
        while !parents.contains_key(&goal) {
            let (a, b) = queue.pop_front()?;
            let related = |job: usize| {
                let all = 0..self.0.jobs.len();
                all.filter(move |&other| other != job && self.halves((job, other)).is_none())
            };
            let near = related(a).map(|c| (c, b)).chain(related(b).map(|d| (a, d)));
            for next in near.filter(is_open) {
                parents.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    (a, b)
                });
            }
        }
        let back = |node: &Node| Some(parents[node]).filter(|_| *node != start);
        let mut chain: Vec<_> = std::iter::successors(Some(goal), back).collect();
        chain.reverse();
        Some(chain)
    }
}
