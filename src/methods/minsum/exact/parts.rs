//! When each part of `exact` is ready, what its step does, and what that is charged.

use std::sync::Arc;

use super::Exact;
use super::groups::Groups;
use super::opening::{NetworkState, NoNetwork, Opening, check_network, has_long_jobs, size};
use super::proof::{Event, Proof, Settings, Size};
use super::sets::Sets;
use super::sets::rest::MOST_JOBS;
use super::turns::{Part, Turns};
use crate::certificate::Witness;
use crate::methods::minsum::problem::Problem;
use crate::methods::minsum::time_prices::rounds::{Round, Rounds};
use crate::methods::minsum::time_prices::suggestion::Evaluated;
use crate::model::Value;
use crate::numeric::{Cancel, Cancelled};

/// Local search ends after so many rounds in a row have found nothing.
const MOST_FRUITLESS_ROUNDS: u32 = 400;
/// A small network has the time of so many passes to itself.
const HEAD_START: u64 = 1000;
const HEAD_START_WITH_ARCS: u64 = 50;
const LEAST_HEAD_START: u64 = 10_000_000;
/// Otherwise the prices have about so many nanoseconds for each job to themselves.
const PRICES_FIRST: u64 = 30_000;
/// A large network is laid out once the other parts have had the time of so many of its passes.
const PASSES_BEFORE_NETWORK: u64 = 10;
/// A step has done little if it closes less than this share of the gap.
const PRICES_MERIT: f64 = 0.005;
const LOCAL_SEARCH_MERIT: f64 = 0.003;
/// How many times the work of a part counts at most, if it has done little of late.
const PRICES_PENALTY: u32 = 8;
const LOCAL_SEARCH_PENALTY: u32 = 8;
/// The network is the better proof for short jobs without arcs, and else the sets are.
const SETS_PENALTY: u64 = 8;
const NETWORK_PENALTY: u64 = 6;
/// Under release dates the sets find the best schedule soonest, and it saves the network most of its
/// arcs. So before these are stored, the prices and the sets get so much work for each node, unless
/// the nodes are few.
const PRICES_BEFORE_ARCS: u64 = 60;
const SETS_BEFORE_ARCS: u64 = 250;
const FEW_NODES: usize = 15_000;
/// With more jobs, the sets only find schedules.
const SETS_PROVE_UP_TO: usize = 200;
/// Fewer jobs are quickly solved together, and their network is worth watching.
const GROUPS_FROM: usize = 64;
/// The groups get so many times the work of a part that takes all jobs together.
const GROUPS_SHARE: u64 = 4;

/// A network that is small enough to be laid out whole goes first, and has about the time of a
/// usual proof to itself.
pub fn first_turns(problem: &Problem, network: &NetworkState) -> Turns {
    let mut turns = Turns::default();
    if let NetworkState::Small { size } = *network {
        let per_node = if problem.dag.arc_count() > 0 { HEAD_START_WITH_ARCS } else { HEAD_START };
        for part in [Part::Prices, Part::LocalSearch, Part::Sets] {
            turns.hold_back(part, per_node * size + LEAST_HEAD_START);
        }
    } else {
        // The order of the first prices is a better start than a descent would find meanwhile.
        turns.hold_back(Part::LocalSearch, PRICES_FIRST * problem.len().min(20_000) as u64);
        turns.hold_back(Part::Sets, PRICES_FIRST * (problem.len() as u64).pow(2) / 100);
    }
    turns
}

/// Whether a gap has lost more than a `share` of what it was.
fn has_closed(share: f64, before: i128, after: i128) -> bool {
    (before - after) as f64 > share * before as f64
}

impl Exact {
    pub(super) fn split_if_useful(&mut self) {
        let problem = &self.context.problem;
        if problem.len() >= GROUPS_FROM && problem.has_idle_time() {
            self.groups = Some(Groups::new(&self.context)).filter(Groups::are_useful);
        }
    }

    pub(super) fn is_split(&self) -> bool {
        self.groups.as_ref().is_some_and(Groups::are_useful)
    }

    pub(super) fn prices(&self) -> Option<&Arc<Evaluated>> {
        self.rounds.as_ref()?.best.as_ref()
    }

    fn favours_sets(&self) -> bool {
        let problem = &self.context.problem;
        problem.dag.arc_count() > 0 || has_long_jobs(problem, self.scale)
    }

    fn gap(&self) -> i128 {
        self.context.upper() - self.lower
    }

    fn are_prices_ready(&self) -> bool {
        !self.rounds.as_ref().is_some_and(Rounds::has_ended)
    }

    fn is_ready(&self, part: Part) -> bool {
        match part {
            Part::Preemption => {
                let instance = &self.context.instance;
                self.preemptive.is_none()
                    && instance.has_release_dates()
                    && Witness::Preemptive.support().check(instance).is_ok()
            }
            Part::Groups => self.is_split(),
            Part::Sets | Part::Network if self.is_split() => false,
            Part::Prices => self.are_prices_ready(),
            Part::LocalSearch => {
                self.settings.repairs && self.local.fruitless_rounds < MOST_FRUITLESS_ROUNDS
            }
            Part::Sets => {
                let is_stuck = self.sets.as_ref().is_some_and(Sets::is_out_of_memory);
                self.context.problem.len() <= MOST_JOBS && self.prices().is_some() && !is_stuck
            }
            Part::Network => match &self.network {
                NetworkState::Small { .. } => true,
                NetworkState::Large { work, gap, .. } => {
                    self.prices().is_some() && self.gap() < *gap && self.turns.spent >= *work
                }
                NetworkState::Running(proof) => !matches!(proof.last, Event::OutOfMemory),
                NetworkState::Absent(_) => false,
            },
        }
    }

    /// `None` once the optimum is proved, or no part can go on.
    pub(super) fn next_part(&self) -> Option<Part> {
        if self.gap() <= 0 {
            return None;
        }
        let is_small = matches!(self.network, NetworkState::Small { .. });
        if is_small && self.settings.repairs && self.local.is_descending() {
            return Some(Part::LocalSearch);
        }
        self.turns.next(|part| self.is_ready(part))
    }

    /// Takes a step of one part. A cancelled one changes nothing.
    pub(super) fn advance(&mut self, part: Part, cancel: Cancel) -> Result<(), Cancelled> {
        match part {
            Part::Preemption => self.allow_interruptions(),
            Part::Groups => self.solve_groups(cancel)?,
            Part::Prices => self.move_prices(cancel)?,
            Part::LocalSearch => self.search_locally(cancel)?,
            Part::Sets => self.extend_sets(cancel)?,
            Part::Network => self.work_on_network(cancel)?,
        }
        if part != Part::Network
            && self.network.proof().is_some_and(|proof| matches!(proof.last, Event::OutOfMemory))
        {
            self.network = NetworkState::Absent(NoNetwork::Growth);
        }
        self.turns.current = Some(part);
        Ok(())
    }

    /// The other parts gain from better prices even once they have passed their bound.
    fn gap_of_prices(&self) -> i128 {
        self.context.upper() - self.prices().map_or(0, |prices| prices.bound.ceil())
    }

    /// They have the network's share too, if there is none from the start.
    fn memory_of_prices(&self) -> u64 {
        let spare = matches!(self.network, NetworkState::Absent(_)) && !self.is_split();
        let spare = spare.then_some(Part::Network);
        [Part::Prices].into_iter().chain(spare).map(|part| part.memory(self.settings.memory)).sum()
    }

    fn move_prices(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let (instance, gap) = (&self.context.instance, self.gap_of_prices());
        let rounds = Rounds::after(&self.rounds, instance, self.memory_of_prices(), cancel)?;
        let work = rounds.work - self.rounds.as_ref().map_or(0, |old| old.work);
        if let Some(Round { schedule: Some(schedule), is_best, .. }) = rounds.last.as_deref() {
            // The order of better prices often descends further, even from a dearer start.
            if *is_best || schedule.cost() < self.context.upper() {
                self.local.suggest(schedule);
            }
            self.context.offer_schedule(schedule);
        }
        self.lower = rounds.bound().map_or(self.lower, |bound| self.lower.max(bound.ceil()));
        self.rounds = Some(rounds);
        let is_passed = self.is_split() && self.gap() < self.gap_of_prices();
        let has_paid = !is_passed && has_closed(PRICES_MERIT, gap, self.gap_of_prices());
        self.turns.charge_by_merit(Part::Prices, work, has_paid, PRICES_PENALTY);
        Ok(())
    }

    fn allow_interruptions(&mut self) {
        let bound = Witness::Preemptive.bound(&self.context.instance).map_or(0, Value::ceil);
        self.preemptive = Some(bound);
        self.lower = self.lower.max(bound);
        self.turns.charge(Part::Preemption, 500 * self.context.problem.len() as u64, 1);
    }

    fn solve_groups(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let Some(groups) = &mut self.groups else { return Ok(()) };
        let memory = Part::Groups.memory(self.settings.memory);
        let work = groups.step(&mut self.context, Settings { memory, ..self.settings }, cancel)?;
        self.lower = self.lower.max(groups.lower());
        self.turns.charge(Part::Groups, work / GROUPS_SHARE, 1);
        Ok(())
    }

    fn search_locally(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let gap = self.gap();
        let work = self.local.step(&mut self.context, self.lower, cancel)?;
        self.turns.charge_by_merit(
            Part::LocalSearch,
            work,
            has_closed(LOCAL_SEARCH_MERIT, gap, self.gap()),
            LOCAL_SEARCH_PENALTY,
        );
        Ok(())
    }

    fn extend_sets(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let Some(prices) = self.prices().cloned() else { return Ok(()) };
        let new = || Sets::new(&self.context.problem, Part::Sets.memory(self.settings.memory));
        let mut sets = self.sets.clone().unwrap_or_else(new);
        let work = sets.step(&mut self.context, &prices, cancel)?;
        self.lower = self.lower.max(sets.lower);
        self.sets = Some(sets);
        let has_network = self.network.proof().is_some() && !self.favours_sets();
        let is_large = self.context.problem.len() > SETS_PROVE_UP_TO;
        self.turns.charge(Part::Sets, work, if has_network || is_large { SETS_PENALTY } else { 1 });
        Ok(())
    }

    fn work_on_network(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        let memory = Part::Network.memory(self.settings.memory);
        let (context, scale) = (&self.context, self.scale);
        let lay = |opening: &Opening| {
            let proof =
                Proof::new(context, scale, opening, Settings { memory, ..self.settings }, cancel)?;
            Ok(NetworkState::Running(Box::new(proof)))
        };
        match &mut self.network {
            NetworkState::Small { .. } => self.network = lay(&Opening::default())?,
            NetworkState::Running(proof) => {
                proof.step(&mut self.context, cancel)?;
                let Size { nodes, arcs } = proof.size();
                let problem = &self.context.problem;
                let has_releases = problem.has_idle_time() && problem.is_regular();
                if has_releases && arcs.is_none() && nodes > FEW_NODES && proof.is_about_to_refine()
                {
                    self.turns.lend(Part::Prices, PRICES_BEFORE_ARCS * nodes as u64);
                    self.turns.lend(Part::Sets, SETS_BEFORE_ARCS * nodes as u64);
                }
                self.lower = self.lower.max(proof.lower);
            }
            NetworkState::Large { .. } | NetworkState::Absent(_) => {
                let Some(prices) = self.prices() else { return Ok(()) };
                let opening = Opening::new(context, prices, cancel)?;
                let nodes = opening.nodes(&context.problem, scale);
                let (work, spent) = (PASSES_BEFORE_NETWORK * size(nodes, scale), self.turns.spent);
                let fits = check_network(&context.problem, scale, nodes, memory).is_ok();
                let gap = if fits { i128::MAX } else { self.gap() / 2 };
                self.network = match fits && work <= spent {
                    true => lay(&opening)?,
                    false => {
                        NetworkState::Large { work: work.min(2 * spent), gap, nodes: Some(nodes) }
                    }
                };
            }
        }
        let factor = if self.favours_sets() { NETWORK_PENALTY } else { 1 };
        self.turns.charge(Part::Network, self.network.proof().map_or(0, Proof::last_work), factor);
        Ok(())
    }
}
