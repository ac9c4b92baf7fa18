//! Making an instance smaller for as long as a solver has the same kind of finding on it.
//!
//! Jobs are dropped until none can be. A fault may then still show on fewer jobs with other numbers,
//! so random smaller instances are tried. Arcs and numbers come last, and if they change, all begins again.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use super::cases::{Cases, below};
use super::parallel::first_result;
use super::simplify::Simplification;
use crate::audit::finding::{Finding, Kind};
use crate::audit::optimum::Oracle;
use crate::audit::solver::Solver;
use crate::audit::trial::{Trial, Trials};
use crate::model::{Feature, Instance};
use crate::numeric::{Cancel, Cancelled};

const BATCH: usize = 16;
/// For each smaller number of jobs.
const RANDOM_TRIES: usize = 80;
const MOST_RUNS: usize = 5000;
/// How long tightset searches for an optimum. A candidate that needs longer is of little use.
const PATIENCE: Duration = Duration::from_secs(2);
/// A hang is waited for this long at first. The result is confirmed with the whole limit.
const SHORT_WAIT: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Jobs,
    Random,
    Constraints,
    Numbers,
    Done,
}

pub struct Shrinker {
    /// The smallest so far. It has a finding.
    pub best: Trial,
    pub runs: usize,
    original: Trial,
    finding: Finding,
    trials: Trials,
    quick_trials: Trials,
    cases: Cases,
    phase: Phase,
    /// The next candidate of this pass over the phase, and whether the pass has had a success.
    next: usize,
    has_gained: bool,
    /// Whether a later phase has had one since the jobs were last tried.
    has_changed: bool,
    /// The number of jobs below which random instances have had no finding.
    searched_below: usize,
    tried: HashSet<u64>,
}

fn digest(instance: &Instance) -> u64 {
    let mut hasher = DefaultHasher::new();
    format!("{:?}", instance.to_draft()).hash(&mut hasher);
    hasher.finish()
}

impl Shrinker {
    /// `None` if the trial has no finding. `cases` says which numbers the solver can be given.
    pub fn new(trials: Trials, failure: Trial, cases: Cases) -> Option<Shrinker> {
        let finding = failure.finding.clone()?;
        let mut solver = Solver::clone(&trials.solver);
        solver.rules.patience = solver.rules.patience.min(PATIENCE);
        let wait = if finding.kind == Kind::Timeout { SHORT_WAIT } else { Duration::MAX };
        Some(Shrinker {
            best: failure.clone(),
            runs: 0,
            original: failure,
            finding,
            quick_trials: Trials {
                solver: Arc::new(solver),
                time_limit: trials.time_limit.min(wait),
                ..trials.clone()
            },
            trials,
            cases,
            phase: Phase::Jobs,
            next: 0,
            has_gained: false,
            has_changed: false,
            searched_below: usize::MAX,
            tried: HashSet::new(),
        })
    }

    pub fn solver(&self) -> &Arc<Solver> {
        &self.trials.solver
    }

    pub fn is_finished(&self) -> bool {
        self.phase == Phase::Done
    }

    /// Tries a few candidates. A cancelled step can be taken again.
    pub fn step(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let instance = self.best.instance.clone();
        let jobs = instance.jobs().len();
        let simplifications = match self.phase {
            Phase::Jobs => Simplification::of_jobs(&instance, &self.cases),
            Phase::Constraints => Simplification::of_constraints(&instance),
            Phase::Numbers => Simplification::of_numbers(&instance, &self.cases),
            Phase::Random | Phase::Done => Vec::new(),
        };
        let is_random = self.phase == Phase::Random && (3..self.searched_below).contains(&jobs);
        let count =
            if is_random { RANDOM_TRIES * (jobs.min(6) - 2) } else { simplifications.len() };
        if self.next >= count || self.runs >= MOST_RUNS {
            return self.end_pass(cancel);
        }
        let numbers = self.next..count.min(self.next + BATCH);
        let candidate = |number: usize| match simplifications.get(number) {
            Some(simplification) => simplification.apply(&instance),
            None => self.random_candidate(number),
        };
        let mut seen = HashSet::new();
        let candidates = numbers.clone().filter_map(|number| {
            let candidate = candidate(number)?;
            let digest = digest(&candidate);
            (!self.tried.contains(&digest) && seen.insert(digest))
                .then(|| (number, digest, Arc::new(candidate)))
        });
        let candidates = Vec::from_iter(candidates);
        let found = first_result(candidates.len(), cancel, |place, cancel| {
            self.failure_on(&self.quick_trials, &candidates[place].2, cancel)
        })?;
        let ran = found.as_ref().map_or(candidates.len(), |found| found.0 + 1);
        self.tried.extend(candidates[..ran].iter().map(|candidate| candidate.1));
        self.runs += ran;
        self.next = numbers.end;
        if let Some((place, trial)) = found {
            self.best = trial;
            self.has_gained = true;
            self.next = candidates[place].0;
            if self.phase == Phase::Random {
                self.begin(Phase::Jobs);
            }
        }
        Ok(())
    }

    fn failure_on(
        &self,
        trials: &Trials,
        instance: &Arc<Instance>,
        cancel: Cancel,
    ) -> Result<Option<Trial>, Cancelled> {
        // A solver need not cope with deadlines that cannot be met.
        if instance.problem().has(Feature::Deadlines) {
            let bounds = Oracle::new(instance.clone(), PATIENCE)
                .whole(&|bounds| bounds.schedule.is_some(), cancel)?;
            if bounds.schedule.is_none() {
                return Ok(None);
            }
        }
        let trial = trials.run(instance.clone(), cancel)?;
        let is_like = trial.finding.as_ref().is_some_and(|finding| finding.is_like(&self.finding));
        Ok((is_like && trial.obstacle.is_none()).then_some(trial))
    }

    /// A new instance on some of the ids, or the present one with a job less and a number changed.
    fn random_candidate(&self, number: usize) -> Option<Instance> {
        let (instance, mut random) = (&self.best.instance, self.cases.random(usize::MAX - number));
        let jobs = instance.jobs().len();
        if number % 2 == 1 {
            let job = below(&mut random, jobs);
            let smaller = Simplification::DropJobs(job..job + 1).apply(instance)?;
            let largest =
                instance.jobs().iter().map(|job| job.length.max(job.weight)).fold(10, i64::max);
            return self.cases.mutated(&smaller, largest, &mut random);
        }
        let most = (jobs - 1).min(self.cases.most_jobs).max(2);
        let mut draft = self.cases.draw(2 + number / 2 % (most - 1), &mut random)?.to_draft();
        draft
            .jobs
            .iter_mut()
            .zip(instance.jobs())
            .for_each(|(new, old)| new.id.clone_from(&old.id));
        draft.build().ok()
    }

    fn begin(&mut self, phase: Phase) {
        self.phase = phase;
        self.next = 0;
        self.has_gained = false;
    }

    fn end_pass(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let following = match self.phase {
            _ if self.runs >= MOST_RUNS => Phase::Done,
            phase if self.has_gained => phase,
            Phase::Jobs => Phase::Random,
            Phase::Random => Phase::Constraints,
            Phase::Constraints => Phase::Numbers,
            Phase::Numbers if self.has_changed => Phase::Jobs,
            Phase::Numbers | Phase::Done => Phase::Done,
        };
        if following == Phase::Done && self.quick_trials.time_limit < self.trials.time_limit {
            let confirmed = self.failure_on(&self.trials, &self.best.instance, cancel)?;
            self.best = confirmed.unwrap_or_else(|| self.original.clone());
        }
        if self.phase == Phase::Random {
            self.searched_below = self.best.instance.jobs().len();
        }
        self.has_changed = self.phase != Phase::Jobs && (self.has_changed || self.has_gained);
        self.begin(following);
        Ok(())
    }
}
