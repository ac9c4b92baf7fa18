//! How a run came out, and the count of many.

use std::fmt;

use super::{Key, Row};
use crate::methods::words::count;
use crate::session::Status;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It has proved the optimum, or that there is no schedule.
    Solved,
    /// The method ended with a gap.
    Finished,
    Limit,
    /// A bound of it cannot be true, or that of another run cannot.
    Contradiction,
    Error,
    /// It has no result yet.
    Pending,
}

impl Row {
    /// As far as the row itself shows.
    pub fn outcome(&self) -> Outcome {
        match self.status() {
            _ if self.has(Key::Error) => Outcome::Error,
            None => Outcome::Pending,
            _ if self.get(Key::Contradicts) == "true" => Outcome::Contradiction,
            Some(Status::Contradiction) => Outcome::Contradiction,
            Some(Status::Optimal | Status::Infeasible) => Outcome::Solved,
            Some(Status::Finished) => Outcome::Finished,
            Some(Status::Limit | Status::Paused | Status::Interrupted) => Outcome::Limit,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub solved: usize,
    pub finished: usize,
    pub limits: usize,
    pub contradictions: usize,
    pub errors: usize,
}

impl Tally {
    pub fn add(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Solved => self.solved += 1,
            Outcome::Finished => self.finished += 1,
            Outcome::Limit => self.limits += 1,
            Outcome::Contradiction => self.contradictions += 1,
            Outcome::Error => self.errors += 1,
            Outcome::Pending => {}
        }
    }

    pub fn total(self) -> usize {
        self.solved + self.finished + self.limits + self.contradictions + self.errors
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} solved, {} with a gap", self.solved, self.finished + self.limits)?;
        let others = [(self.contradictions, "CONTRADICTION"), (self.errors, "error")];
        let mut others = others.into_iter().filter(|other| other.0 > 0);
        others.try_for_each(|(number, noun)| write!(f, ", {}", count(number, noun)))
    }
}
