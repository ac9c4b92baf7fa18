//! Decides whether a project can end by a deadline: a search that learns from its conflicts.
//!
//! Each job has a window of starts. A decision splits a window; the arcs, the timetable and the
//! nogoods then narrow the others. When a window empties or a resource overflows, the reasons are
//! traced back to a nogood, which holds for every schedule within the deadline. So a conflict that
//! rests on no decision proves that there is none. All of it is in integers.
//!
//! Source: lazy clause generation, as in Schutt, Feydy, Stuckey and Wallace (2011).

mod activity;
mod learn;
mod nogoods;
mod timetable;
mod trail;

use std::sync::Arc;

use activity::Activity;
use nogoods::Nogoods;
use timetable::{Finding, Timetable};
pub use trail::Literal;
use trail::{Numbering, Reason, Side, Trail};

use super::problem::Problem;
use crate::model::JobId;

/// A prover numbers every start of every job, and walks over periods and loads.
const MOST_STARTS: u64 = 400_000;
const MOST_STARTS_A_JOB: u64 = 3000;
const MOST_CELLS: i64 = 1 << 20;
const MOST_LOADS_AND_ARCS: usize = 30_000;
/// The conflicts between two restarts are this many times a power of two.
const RESTART_UNIT: u64 = 200;
/// The nogoods are halved whenever they reach a count, which grows from the first to the second.
const NOGOODS: (usize, usize) = (4000, 30_000);
/// Roughly the nanoseconds of a unit of work.
const WORK_COST: u64 = 10;

pub enum Verdict {
    Refuted,
    Found(Vec<i64>),
    Open,
}

#[derive(Clone)]
pub struct Prover {
    problem: Arc<Problem>,
    /// For each side, the sides that stay some lag above it.
    arcs: Arc<Vec<Vec<(Side, i32)>>>,
    numbering: Arc<Numbering>,
    trail: Trail,
    timetable: Timetable,
    nogoods: Nogoods,
    activity: Activity,
    /// The pairs taken from the heap, each with the level above which it stays decided.
    taken: Vec<(u32, usize)>,
    /// The first events that the arcs and nogoods, and the timetable, have not seen.
    unseen: (usize, usize),
    /// Decisions lean towards these starts, which follow the bounds that the search has tried.
    guide: Vec<i32>,
    refuted: bool,
    pub deadline: i64,
    pub conflicts: u64,
    restarts: u64,
    next_restart: u64,
    most_nogoods: usize,
    work: u64,
}

impl Prover {
    /// Whether so many provers can take on a project that ends by `deadline`.
    pub fn applies(problem: &Problem, deadline: i64, count: u64, memory_limit: u64) -> bool {
        let starts = problem.start_count(deadline);
        starts <= MOST_STARTS.min(MOST_STARTS_A_JOB * problem.len() as u64)
            && deadline.saturating_mul(problem.capacities.len().max(1) as i64) <= MOST_CELLS
            && problem.load_count() + problem.order.arc_count() <= MOST_LOADS_AND_ARCS
            && count * (150 * starts + 1000 * NOGOODS.1 as u64) <= memory_limit
    }

    /// The deadline is at least the critical path, and the earliest starts meet the jobs' own.
    pub fn new(problem: &Arc<Problem>, deadline: i64, guide: &[i64]) -> Prover {
        let window = |job: JobId| [problem.heads[job], -problem.latest_start(job, deadline)];
        let trail = Trail::new((0..problem.len()).flat_map(window).map(|v| v as i32).collect());
        let mut arcs = vec![Vec::new(); 2 * problem.len()];
        for (before, after) in problem.order.arcs() {
            let lag = problem.lengths[before] as i32;
            arcs[2 * before].push((2 * after as Side, lag));
            arcs[2 * after + 1].push((2 * before as Side + 1, lag));
        }
        let numbering = Arc::new(Numbering::new(&trail));
        Prover {
            problem: problem.clone(),
            arcs: Arc::new(arcs),
            timetable: Timetable::new(problem, &trail, deadline as i32),
            nogoods: Nogoods::new(numbering.clone()),
            activity: Activity::new(numbering.pairs.len()),
            numbering,
            trail,
            taken: Vec::new(),
            unseen: (1, 1),
            guide: guide.iter().map(|&start| start as i32).collect(),
            refuted: false,
            deadline,
            conflicts: 0,
            restarts: 0,
            next_restart: 0,
            most_nogoods: NOGOODS.0,
            work: 0,
        }
    }

    /// Moves the deadline earlier. What was learnt still holds.
    pub fn tighten(&mut self, deadline: i64, guide: &[i64]) {
        self.backjump(0);
        self.deadline = deadline;
        self.guide = guide.iter().map(|&start| start as i32).collect();
        for job in 0..self.problem.len() {
            let literal = Literal::at_most(job, self.problem.latest_start(job, deadline) as i32);
            self.refuted |= self.conclude(literal, Reason::None).is_err();
        }
    }

    /// Searches for about so many nanoseconds, and returns how many it took.
    pub fn search(&mut self, nanoseconds: u64) -> (Verdict, u64) {
        let before = self.work;
        let verdict = self.search_until(before + nanoseconds / WORK_COST);
        (verdict, WORK_COST * (self.work - before + 100))
    }

    /// The decisions that stand, each with the number of bounds that it has moved.
    pub fn decisions(&self) -> impl Iterator<Item = (Literal, usize)> {
        let Trail { decisions, events, .. } = &self.trail;
        let ends = decisions.iter().skip(1).copied().chain([events.len()]);
        decisions.iter().zip(ends).map(|(&place, end)| (events[place].literal, end - place - 1))
    }

    /// Each job's earliest and latest start, before any decision.
    pub fn windows(&self) -> Vec<(i64, i64)> {
        let mut trail = self.trail.clone();
        while trail.pop(trail.decisions.first().map_or(usize::MAX, |&first| first)).is_some() {}
        (0..self.problem.len())
            .map(|job| trail.window(job))
            .map(|w| (w.0.into(), w.1.into()))
            .collect()
    }

    pub fn last_nogood(&self) -> &[Literal] {
        self.nogoods.len().checked_sub(1).map_or(&[], |last| self.nogoods.get(last as u32))
    }

    pub fn footprint(&self) -> usize {
        self.nogoods.footprint() + self.timetable.footprint() + 16 * self.numbering.pairs.len()
    }

    fn search_until(&mut self, until: u64) -> Verdict {
        while !self.refuted {
            if let Err(conflict) = self.propagate() {
                self.conflicts += 1;
                self.refuted = !self.learn(conflict);
                if self.work >= until && !self.refuted {
                    return Verdict::Open;
                }
            } else if self.conflicts >= self.next_restart && !self.trail.decisions.is_empty() {
                self.restart();
            } else if self.work >= until {
                return Verdict::Open;
            } else if let Some(literal) = self.choose() {
                self.trail.decisions.push(self.trail.events.len());
                self.assume(literal, Reason::None);
            } else {
                let start = |job: JobId| i64::from(self.trail.window(job).0);
                return Verdict::Found((0..self.problem.len()).map(start).collect());
            }
        }
        Verdict::Refuted
    }

    fn restart(&mut self) {
        self.backjump(0);
        self.restarts += 1;
        self.next_restart =
            self.conflicts + (RESTART_UNIT << self.restarts.trailing_zeros().min(6));
        if self.nogoods.len() > self.most_nogoods {
            self.nogoods.reduce(&self.trail, self.most_nogoods / 2, self.conflicts);
            self.most_nogoods = (self.most_nogoods + 200).min(NOGOODS.1);
        }
    }

    /// The most active undecided bound, or else the earliest start of the job that can start first.
    fn choose(&mut self) -> Option<Literal> {
        while let Some(pair) = self.activity.pop() {
            self.work += 10;
            let (literal, level) =
                (self.numbering.pairs[pair as usize], self.trail.decisions.len());
            let open = !self.trail.holds(literal) && !self.trail.fails(literal);
            self.taken.push((pair, level + usize::from(open)));
            if open {
                let later = self.guide[literal.job()] >= literal.value;
                return Some(if later { literal } else { literal.negated() });
            }
        }
        self.work += self.problem.len() as u64;
        let windows = (0..self.problem.len()).map(|job| (self.trail.window(job), job));
        let ((earliest, _), job) = windows.filter(|(window, _)| window.0 < window.1).min()?;
        Some(Literal::at_most(job, earliest))
    }

    /// Makes an undecided literal hold.
    fn assume(&mut self, literal: Literal, reason: Reason) {
        let event = self.trail.push(literal, reason);
        self.timetable.account(&self.trail, event, 1);
    }

    /// Makes a literal hold, or returns the literals that clash.
    fn conclude(&mut self, literal: Literal, reason: Reason) -> Result<(), Vec<Literal>> {
        if self.trail.fails(literal) {
            let mut conflict = vec![literal.negated()];
            self.explain(literal, reason, usize::MAX, &mut conflict);
            return Err(conflict);
        } else if !self.trail.holds(literal) {
            self.assume(literal, reason);
        }
        Ok(())
    }

    fn propagate(&mut self) -> Result<(), Vec<Literal>> {
        let (arcs, mut units, mut findings) = (self.arcs.clone(), Vec::new(), Vec::new());
        loop {
            while let Some(&event) = self.trail.events.get(self.unseen.0) {
                self.unseen.0 += 1;
                let Literal { side, value } = event.literal;
                self.work += 15 + arcs[side as usize].len() as u64 + (value - event.old) as u64 / 2;
                if self.trail.values[side as usize] == value {
                    for &(next, lag) in &arcs[side as usize] {
                        self.conclude(
                            Literal { side: next, value: value + lag },
                            Reason::Arc { from: side, lag },
                        )?;
                    }
                }
                for value in event.old + 1..=value {
                    self.work +=
                        self.nogoods.wake(&self.trail, Literal { side, value }, &mut units) as u64;
                    for (open, nogood) in units.drain(..) {
                        self.conclude(open.negated(), Reason::Nogood(nogood))?;
                    }
                }
            }
            self.work += self.timetable.review(&self.trail, &mut findings) as u64;
            let events = &self.trail.events;
            for event in &events[std::mem::replace(&mut self.unseen.1, events.len())..] {
                if self.trail.values[event.literal.side as usize] == event.literal.value {
                    self.timetable.review_job(&self.trail, event.literal, &mut findings);
                }
            }
            if findings.is_empty() {
                return Ok(());
            }
            for finding in findings.drain(..) {
                match finding {
                    Finding::Bound(literal, reason) => self.conclude(literal, reason)?,
                    Finding::Overload { resource, time } => {
                        return Err(self.timetable.explain_overload(&self.trail, resource, time));
                    }
                }
            }
        }
    }

    fn backjump(&mut self, level: usize) {
        let Some(&keep) = self.trail.decisions.get(level) else { return };
        self.trail.decisions.truncate(level);
        while let Some(event) = self.trail.pop(keep) {
            self.timetable.account(&self.trail, event, -1);
            let (guide, value) = (&mut self.guide[event.literal.job()], event.literal.value);
            *guide =
                if event.literal.is_upper() { (-value).min(*guide) } else { value.max(*guide) };
        }
        self.timetable.settle();
        self.unseen = (keep, keep);
        while let Some((pair, _)) = self.taken.pop_if(|taken| taken.1 > level) {
            self.activity.insert(pair);
        }
    }
}
