//! Dominance rules: does some optimal schedule obey these arcs, or run these blocks in order?

use std::cmp::Reverse;
use std::collections::HashSet;
use std::sync::Arc;

use super::finding::{Finding, Kind, Stop, Verdict, job_list, schedule_words};
use super::optimum::{Decisions, Oracle, is_proved, precedes};
use super::tolerance::Tolerance;
use crate::methods::{self, Bounds, words};
use crate::model::{Dag, Instance, JobId, Schedule, places};
use crate::numeric::{Cancel, Cancelled};

/// The claims that have not been refuted.
pub struct Dominance {
    instance: Arc<Instance>,
    tolerance: Tolerance,
    pub claimed: Decisions,
    listed: HashSet<(JobId, JobId)>,
    /// An optimal schedule that obeys all the arcs, and the blocks if it can. Most claims agree with
    /// it, and need no search.
    witness: Option<Arc<Schedule>>,
}

enum Fate {
    Kept(Arc<Schedule>),
    /// With the bounds under the decisions, unless no schedule obeys them.
    Lost(Option<Bounds>),
    Unknown,
}

impl Dominance {
    pub fn new(instance: Arc<Instance>, tolerance: Tolerance) -> Dominance {
        let (claimed, listed) = (Decisions::default(), HashSet::new());
        Dominance { instance, tolerance, claimed, listed, witness: None }
    }

    /// Takes the arcs in, and returns whether they are proved to keep an optimal schedule.
    pub fn claim_arcs(
        &mut self,
        arcs: &[(JobId, JobId)],
        oracle: &mut Oracle,
        cancel: Cancel,
    ) -> Result<bool, Stop> {
        let mut seen = HashSet::new();
        let mut new = arcs.to_vec();
        new.retain(|arc| !self.listed.contains(arc) && seen.insert(*arc));
        let obeys = |witness: &Arc<Schedule>| {
            let precedes = precedes(&self.instance, witness);
            new.iter().all(|&(a, b)| precedes(a, b))
        };
        if !new.is_empty() && !self.witness.as_ref().is_some_and(obeys) {
            self.witness = match self.fate(&self.with_arcs(&new), oracle, cancel)? {
                Fate::Kept(schedule) => Some(schedule),
                Fate::Unknown => None,
                Fate::Lost(bounds) => return Err(self.blame(&new, bounds, oracle, cancel)?.into()),
            };
        }
        self.claimed.arcs.extend(&new);
        self.listed.extend(new);
        Ok(self.witness.is_some())
    }

    fn with_arcs(&self, new: &[(JobId, JobId)]) -> Decisions {
        Decisions { arcs: [&self.claimed.arcs, new].concat(), ..Decisions::default() }
    }

    /// Finds the first of the new arcs with which the optimum is lost.
    fn blame(
        &self,
        new: &[(JobId, JobId)],
        mut bounds: Option<Bounds>,
        oracle: &mut Oracle,
        cancel: Cancel,
    ) -> Result<Finding, Cancelled> {
        let (mut harmless, mut harmful) = (0, new.len());
        while harmful - harmless > 1 {
            let middle = harmless.midpoint(harmful);
            if let Fate::Lost(fewer) = self.fate(&self.with_arcs(&new[..middle]), oracle, cancel)? {
                harmful = middle;
                bounds = fewer;
            } else {
                harmless = middle;
            }
        }
        let (a, b) = new[harmless];
        let alone = Decisions { arcs: vec![(a, b)], ..Decisions::default() };
        let mut decisions = self.with_arcs(&new[..harmful]);
        if decisions != alone
            && let Fate::Lost(own) = self.fate(&alone, oracle, cancel)?
        {
            decisions = alone;
            bounds = own;
        }
        let mut rule = format!("runs {} before {}", self.instance.label(a), self.instance.label(b));
        match decisions.arcs.len() - 1 {
            0 => {}
            1 => {
                rule += &format!(" and obeys {} too", words::arc(&self.instance, decisions.arcs[0]))
            }
            others => rule += &format!(" and obeys the {others} arcs claimed before"),
        }
        Ok(self.finding(Kind::Arcs, &rule, &decisions, bounds, oracle, cancel)?.about([a, b]))
    }

    /// Returns whether some optimal schedule is proved to run the blocks in this order.
    pub fn claim_blocks(
        &mut self,
        blocks: &[Vec<JobId>],
        oracle: &mut Oracle,
        cancel: Cancel,
    ) -> Result<bool, Stop> {
        let mut seen = HashSet::new();
        if let Some(&job) = blocks.iter().flatten().find(|&&job| !seen.insert(job)) {
            let message = format!("Job {} is in the blocks twice.", self.instance.label(job));
            return Err(Finding::new(Kind::Blocks, Verdict::False, message).about([job]).into());
        }
        let decisions = Decisions { blocks: blocks.to_vec(), ..Decisions::default() };
        let fate = self.fate(&decisions, oracle, cancel)?;
        if let Fate::Lost(bounds) = fate {
            let rule = "runs the blocks in this order";
            return Err(self
                .finding(Kind::Blocks, rule, &decisions, bounds, oracle, cancel)?
                .into());
        }
        self.claimed.blocks = decisions.blocks;
        Ok(matches!(fate, Fate::Kept(_)))
    }

    fn fate(
        &self,
        decisions: &Decisions,
        oracle: &mut Oracle,
        cancel: Cancel,
    ) -> Result<Fate, Cancelled> {
        let whole = oracle.whole(&|_| false, cancel)?;
        let is_optimal = |schedule: &Arc<Schedule>| {
            whole.lower.is_some_and(|lower| !self.tolerance.exceeds(schedule.cost().into(), lower))
        };
        let is_lost = |bounds: &Bounds| {
            bounds
                .lower
                .zip(whole.upper())
                .is_some_and(|(lower, best)| self.tolerance.exceeds(lower, best))
        };
        let near = self
            .witness
            .iter()
            .chain(&whole.schedule)
            .flat_map(|best| self.mended(best, decisions));
        let is_best = |schedule: &Arc<Schedule>| Some(schedule.cost().into()) <= whole.upper();
        for schedule in near.filter(|schedule| decisions.are_obeyed_by(&self.instance, schedule)) {
            if is_optimal(&schedule) {
                return Ok(Fate::Kept(schedule));
            } else if is_best(&schedule) {
                return Ok(Fate::Unknown);
            }
        }
        let enough =
            |bounds: &Bounds| is_lost(bounds) || bounds.schedule.as_ref().is_some_and(is_best);
        Ok(match oracle.under(decisions, &enough, cancel)? {
            None => Fate::Lost(None),
            Some(bounds) if is_lost(&bounds) => Fate::Lost(Some(bounds)),
            Some(bounds) => bounds.schedule.filter(is_optimal).map_or(Fate::Unknown, Fate::Kept),
        })
    }

    /// The schedule, and the two that put jobs off or bring them forward as the decisions demand.
    /// Where the decisions only break ties, one of these costs the same.
    fn mended(&self, best: &Arc<Schedule>, decisions: &Decisions) -> Vec<Arc<Schedule>> {
        let mut schedules = vec![best.clone()];
        if !decisions.are_obeyed_by(&self.instance, best)
            && let Ok(remainder) = decisions.remainder(&self.instance)
        {
            let places = places(best.sequence());
            let mut backwards = remainder.order.reversed().order_by(|job| Reverse(places[job]));
            backwards.reverse();
            let orders = [remainder.order.order_by(|job| places[job]), backwards].into_iter();
            schedules.extend(
                orders.flat_map(|order| methods::schedule_of(&self.instance, order)).map(Arc::new),
            );
        }
        schedules
    }

    /// `rule` says what a schedule does that obeys the decisions.
    fn finding(
        &self,
        kind: Kind,
        rule: &str,
        decisions: &Decisions,
        bounds: Option<Bounds>,
        oracle: &mut Oracle,
        cancel: Cancel,
    ) -> Result<Finding, Cancelled> {
        let (instance, whole) = (&*self.instance, oracle.known().clone());
        let refuted = |message| Finding::new(kind, Verdict::False, message);
        let (Some(mut bounds), Some(best)) = (bounds, &whole.schedule) else {
            let arcs: Vec<_> =
                instance.precedence().arcs().chain(decisions.arcs.iter().copied()).collect();
            let why = match Dag::new(instance.jobs().len(), &arcs) {
                Err(cycle) => {
                    format!("the arcs then form a cycle through {}", job_list(instance, &cycle))
                }
                Ok(_) => "the instance's constraints rule that out".into(),
            };
            return Ok(refuted(format!("No schedule {rule}: {why}.")));
        };
        if !is_proved(&bounds) {
            bounds =
                oracle.under(decisions, &|_| false, cancel)?.filter(is_proved).unwrap_or(bounds);
        }
        let (least, units) = (bounds.lower.unwrap_or_default(), instance.units());
        let broken = decisions.broken_pair(instance, best).filter(|_| decisions.arcs.len() != 1);
        let breaks = broken
            .map(|(a, b)| format!(", with {} before {}", instance.label(b), instance.label(a)));
        let message = format!(
            "No optimal schedule {rule}. The best that does costs {}{}, but {}{}.",
            if is_proved(&bounds) { "" } else { "at least " },
            units.cost_brief(least),
            schedule_words(instance, best, is_proved(&whole)),
            breaks.unwrap_or_default()
        );
        let jobs = broken.into_iter().flat_map(<[JobId; 2]>::from);
        Ok(refuted(message).with_costs(units, least, best.cost().into()).about(jobs))
    }
}
