//! Holds each row against the reference, and against the rows of its instance that came before.

use std::collections::BTreeSet;

use crate::experiment::claims::{Claim, Leaders};
use crate::experiment::reference::Reference;
use crate::experiment::rows::{Key, Row};

/// It takes all rows of one task before those of the next.
#[derive(Default)]
pub struct Referee {
    reference: Option<Reference>,
    task: Option<usize>,
    /// The claims of the task's rows, with the methods that made them.
    claims: Vec<(Claim, String)>,
    leaders: Leaders,
    /// The tasks that have had results but no reference value.
    pub without_reference: BTreeSet<usize>,
    pub records: usize,
}

impl Referee {
    pub fn new(reference: Option<Reference>) -> Referee {
        Referee { reference, ..Referee::default() }
    }

    pub fn judge(&mut self, task: usize, row: &mut Row) {
        if self.task.replace(task) != Some(task) {
            self.claims.clear();
            self.leaders = Leaders::default();
        }
        if row.has(Key::Error) {
            return;
        }
        if let Some(reference) = &self.reference {
            reference.apply(row);
            self.without_reference.extend((!row.has(Key::Reference)).then_some(task));
            self.records += usize::from(row.has(Key::Record));
        }
        if row.is_refuted() {
            return;
        }
        let claim = Claim::of(row);
        self.claims.push((claim, row.label()));
        let claim_at = |place: usize| self.claims[place].0;
        if let Some(place) = self.leaders.opponent(&claim, claim_at) {
            let (other, name) = &self.claims[place];
            row.contradict(&claim.contradiction(other, name).unwrap_or_default());
        }
        self.leaders.add(self.claims.len() - 1, claim_at);
    }
}
