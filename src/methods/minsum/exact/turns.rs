//! Which part of `exact` works next: the one that has had the least work, in its own reckoning.
//!
//! Work is counted and never timed, so the turns are the same on every machine. A part that has
//! lately done little for the gap has its work counted several times. Whichever part suits the
//! instance thus gets a fixed share of the time, however much memory the others may use.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Prices,
    LocalSearch,
    Sets,
    Network,
    Groups,
    Preemption,
}

impl Part {
    pub const ALL: [Part; 6] = [
        Part::Preemption,
        Part::Groups,
        Part::Prices,
        Part::LocalSearch,
        Part::Sets,
        Part::Network,
    ];

    /// Its share of the memory limit.
    pub fn memory(self, limit: u64) -> u64 {
        match self {
            Part::LocalSearch | Part::Preemption => 0,
            Part::Prices | Part::Sets => limit / 4,
            // The groups run in place of the network.
            Part::Network | Part::Groups => limit / 2,
        }
    }
}

#[derive(Clone, Default)]
pub struct Turns {
    /// By part, in about nanoseconds.
    counted: [u64; Part::ALL.len()],
    /// By part, its steps in a row that have done little.
    failures: [u32; Part::ALL.len()],
    /// By part, work that it may do out of turn.
    loans: [u64; Part::ALL.len()],
    /// The work of all parts, counted once.
    pub spent: u64,
    pub current: Option<Part>,
}

impl Turns {
    /// Lets a part wait until the others have had this much more work.
    pub fn hold_back(&mut self, part: Part, work: u64) {
        self.counted[part as usize] = self.counted[part as usize].saturating_add(work);
    }

    /// Lets a part go first for so much work.
    pub fn lend(&mut self, part: Part, work: u64) {
        self.loans[part as usize] = work;
    }

    /// Counts a step's work `factor` times.
    pub fn charge(&mut self, part: Part, work: u64, factor: u64) {
        self.loans[part as usize] = self.loans[part as usize].saturating_sub(work);
        self.spent = self.spent.saturating_add(work);
        self.hold_back(part, work.saturating_mul(factor));
    }

    /// Charges a step once if it has paid, and else once more for each failure in a row, up to `most`.
    pub fn charge_by_merit(&mut self, part: Part, work: u64, has_paid: bool, most: u32) {
        let failures = &mut self.failures[part as usize];
        *failures = if has_paid { 0 } else { (*failures + 1).min(most - 1) };
        let factor = u64::from(1 + *failures);
        self.charge(part, work, factor);
    }

    /// A part keeps its turn until it is a quarter ahead, so that its steps can be followed.
    pub fn next(&self, is_ready: impl Fn(Part) -> bool) -> Option<Part> {
        let counted = |part: Part| match self.counted[part as usize] {
            _ if self.loans[part as usize] > 0 => 0,
            work if self.current == Some(part) => work / 5 * 4,
            work => work,
        };
        Part::ALL.into_iter().filter(|&part| is_ready(part)).min_by_key(|&part| counted(part))
    }
}
