//! The stages of the proof, and the rules for which of its tasks comes next.
//!
//! The rules only decide how long a proof takes. They count rounds and nodes, never seconds.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// On the grid, no job twice in a row.
    Repeats,
    /// On the grid, allowed pairs only.
    Pairs,
    /// On the network: no job twice within three places, and allowed runs.
    Runs,
    /// Jobs are added to the state.
    Tracking,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Price,
    Repair,
    Beam,
    Prune,
    Refine,
}

/// The patience at which the [`Thresholds`] hold as they stand.
pub const USUAL_PATIENCE: u64 = 30;
/// A stage ends with a pruning if the gap has fallen to this share of itself since the last.
const WORTH_PRUNING: f64 = 0.92;
/// The first pruning by runs is dear, so the prices first adapt to the pairs for so many rounds.
const ROUNDS_BEFORE_RUNS: usize = 3;

struct Thresholds {
    /// The stage ends after `patience` rounds in which the gap has not fallen to `progress` of itself.
    progress: f64,
    patience: u64,
    /// It prunes when the gap has fallen to `shrunk` of itself, but only every `rest` rounds.
    shrunk: f64,
    rest: u64,
    repair_every: u64,
}

impl Stage {
    /// More prices take more rounds to settle.
    fn thresholds(self, jobs: usize) -> Thresholds {
        let (progress, patience, shrunk, rest, repair_every) = match self {
            Stage::Repeats => (0.92, (jobs as u64 / 12).clamp(6, 24), 0.6, 6, 7),
            Stage::Pairs => (0.95, 6, 0.7, 2, 3),
            Stage::Runs => (0.97, 10, 0.6, 1, 10),
            Stage::Tracking => (0.95, 3, 0.5, 1, 10),
        };
        Thresholds { progress, patience, shrunk, rest, repair_every }
    }
}

#[derive(Clone)]
pub struct Agenda {
    /// What comes before the next move of the prices, last first.
    tasks: Vec<Task>,
    jobs: usize,
    patience: u64,
    rounds: u64,
    /// The round and the gap at the last real progress, and at the last pruning.
    progress: (u64, f64),
    pruning: (u64, f64),
}

impl Agenda {
    pub fn new(jobs: usize, patience: u64) -> Agenda {
        let never = (0, f64::MAX);
        Agenda { tasks: Vec::new(), jobs, patience, rounds: 0, progress: never, pruning: never }
    }

    pub fn peek(&self) -> Task {
        self.tasks.last().copied().unwrap_or(Task::Price)
    }

    pub fn pop(&mut self) -> Task {
        self.tasks.pop().unwrap_or(Task::Price)
    }

    /// Plans what follows a move of the prices. `beams` says whether a beam search is due.
    pub fn after_pricing(&mut self, stage: Stage, gap: f64, repairs: bool, beams: bool) {
        let thresholds = stage.thresholds(self.jobs);
        self.rounds += 1;
        if !self.tasks.is_empty() {
            return;
        }
        if gap < self.progress.1 * thresholds.progress {
            self.progress = (self.rounds, gap);
        }
        let patience = thresholds.patience.saturating_mul(self.patience) / USUAL_PATIENCE;
        let ends = self.rounds - self.progress.0 >= patience;
        let rested = self.rounds - self.pruning.0 >= thresholds.rest;
        let prunes = match stage {
            Stage::Repeats | Stage::Pairs | Stage::Runs if ends => {
                gap < self.pruning.1 * WORTH_PRUNING
            }
            _ => !ends && rested && gap < self.pruning.1 * thresholds.shrunk,
        };
        let repairs = repairs && (ends || self.rounds.is_multiple_of(thresholds.repair_every));
        let due = [
            (Task::Refine, ends),
            (Task::Prune, prunes),
            (Task::Beam, ends && beams),
            (Task::Repair, repairs),
        ];
        self.tasks.extend(due.into_iter().filter_map(|(task, is_due)| is_due.then_some(task)));
    }

    pub fn after_pruning(&mut self, gap: f64) {
        self.pruning = (self.rounds, gap);
    }

    pub fn after_refining(&mut self, stage: Stage, repairs: bool) {
        self.progress = (self.rounds, f64::MAX);
        self.tasks.extend((stage >= Stage::Runs).then_some(Task::Prune));
        if stage == Stage::Runs {
            self.tasks.extend(repairs.then_some(Task::Repair));
            self.tasks.extend([Task::Price; ROUNDS_BEFORE_RUNS]);
        }
    }
}
