//! The order of pairs of jobs.

use crate::model::JobId;

/// What is known of the order of two jobs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pair {
    /// The arcs put the first job before the second.
    GivenBefore,
    GivenAfter,
    /// The method puts the first job before the second.
    Before,
    After,
    Undecided,
}

impl Pair {
    /// The same fact with the two jobs exchanged.
    pub fn mirror(self) -> Pair {
        match self {
            Pair::GivenBefore => Pair::GivenAfter,
            Pair::GivenAfter => Pair::GivenBefore,
            Pair::Before => Pair::After,
            Pair::After => Pair::Before,
            Pair::Undecided => Pair::Undecided,
        }
    }
}

/// The order of all pairs in a group of jobs, held as a band above the diagonal.
#[derive(Clone, Debug, PartialEq)]
pub struct PairMatrix {
    /// The rows and columns, in a feasible order.
    pub jobs: Vec<JobId>,
    /// Row `i` starts at column `i + 1`, and is [`Pair::GivenBefore`] past its end.
    pub(in crate::methods) rows: Vec<Vec<Pair>>,
}

impl PairMatrix {
    /// How `jobs[row]` stands to `jobs[column]`; `None` on the diagonal.
    pub fn get(&self, row: usize, column: usize) -> Option<Pair> {
        let (first, second) = (row.min(column), row.max(column));
        let pair = self.rows.get(first)?.get((second - first).checked_sub(1)?);
        let pair = pair.copied().unwrap_or(Pair::GivenBefore);
        Some(if row < column { pair } else { pair.mirror() })
    }
}
