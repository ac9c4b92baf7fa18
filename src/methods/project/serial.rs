//! The serial scheduler: the jobs of a list, one by one, each as early as it fits.
//!
//! Run backwards in time, it puts each job as late as it fits. A pass in the other direction over
//! the jobs in the order of their ends is a justification (Valls, Ballestín and Quintanilla, 2005).

use std::sync::{Arc, OnceLock};

use super::free::{Cells, Changes, Free, Table};
use super::problem::Problem;
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled};

/// A huge project gains a little on each of very many turns, so they end after so many nanoseconds.
const JUSTIFICATION_COST: u64 = 50_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn opposite(self) -> Direction {
        if self == Direction::Forward { Direction::Backward } else { Direction::Forward }
    }
}

/// A schedule with the list that gave it, both in the time of its direction.
#[derive(Clone, Debug)]
pub struct Plan {
    pub direction: Direction,
    /// A job's predecessors in this direction come before it.
    pub list: Vec<JobId>,
    pub starts: Vec<i64>,
    pub makespan: i64,
}

/// The project in one direction.
struct Side {
    problem: Arc<Problem>,
    cells: Option<Cells>,
}

impl Side {
    fn new(problem: Arc<Problem>) -> Side {
        Side { cells: Cells::new(&problem), problem }
    }
}

/// What all schedulers of a project share.
pub struct Serial {
    forward: Side,
    /// A huge project may never get as far as needing it.
    backward: OnceLock<Side>,
}

impl Serial {
    pub fn new(problem: &Arc<Problem>) -> Serial {
        Serial { forward: Side::new(problem.clone()), backward: OnceLock::new() }
    }

    fn side(&self, direction: Direction) -> &Side {
        let mirror = || Side::new(Arc::new(self.forward.problem.mirrored()));
        match direction {
            Direction::Forward => &self.forward,
            Direction::Backward => self.backward.get_or_init(mirror),
        }
    }

    pub fn problem(&self, direction: Direction) -> &Problem {
        &self.side(direction).problem
    }

    /// Roughly the nanoseconds of a pass. It is computed from sizes, so budgets are the same anywhere.
    pub fn pass_cost(&self) -> u64 {
        let Side { problem, cells } = &self.forward;
        let crowding = 1 + problem.len().min(2000) / 150;
        let fitting = cells.as_ref().map_or(60 * problem.load_count(), |cells| cells.count());
        (100 + 30 * problem.len() + problem.order.arc_count() + fitting * crowding) as u64
    }

    pub fn scheduler<'a>(&'a self, cancel: Cancel<'a>) -> Scheduler<'a> {
        let free =
            [Direction::Forward, Direction::Backward].map(|way| self.side(way)).map(|side| {
                match &side.cells {
                    Some(cells) => Box::new(Table::new(cells)) as Box<dyn Free>,
                    None => Box::new(Changes::new(&side.problem)),
                }
            });
        let most_turns = (JUSTIFICATION_COST / self.pass_cost()).max(1);
        Scheduler { serial: self, free, cancel, placed: 0, most_turns, counts: Vec::new() }
    }
}

/// The working memory of one thread.
pub struct Scheduler<'a> {
    pub serial: &'a Serial,
    free: [Box<dyn Free + 'a>; 2],
    cancel: Cancel<'a>,
    placed: usize,
    most_turns: u64,
    counts: Vec<u32>,
}

impl Scheduler<'_> {
    pub fn pass(&mut self, direction: Direction, list: Vec<JobId>) -> Result<Plan, Cancelled> {
        let (problem, free) = (self.serial.problem(direction), &mut self.free[direction as usize]);
        free.reset();
        // Until a job is placed, this holds the earliest time at which it may start.
        let (mut starts, mut makespan) = (problem.releases.clone(), 0);
        for &job in &list {
            self.placed += 1;
            self.cancel.check_at(self.placed)?;
            starts[job] = free.place(job, starts[job]);
            let end = starts[job] + problem.lengths[job];
            problem.order.successors(job).for_each(|next| starts[next] = starts[next].max(end));
            makespan = makespan.max(end + problem.deliveries[job]);
        }
        Ok(Plan { direction, list, starts, makespan })
    }

    /// The jobs in the order in which they start, with time running in `direction`.
    pub fn list(&mut self, plan: &Plan, direction: Direction) -> Vec<JobId> {
        let starts = self.starts(plan, direction);
        // Both sorts are stable, which keeps jobs of length zero behind their predecessors.
        let mut list = plan.list.clone();
        if direction != plan.direction {
            list.reverse();
        }
        if plan.makespan > 16 * list.len() as i64 {
            list.sort_by_key(|&job| starts[job]);
            return list;
        }
        self.counts.clear();
        self.counts.resize(plan.makespan as usize + 2, 0);
        starts.iter().for_each(|&start| self.counts[start as usize + 1] += 1);
        let mut earlier = 0;
        for count in &mut self.counts {
            earlier += *count;
            *count = earlier;
        }
        let mut sorted = vec![0; list.len()];
        for job in list {
            let place = &mut self.counts[starts[job] as usize];
            sorted[*place as usize] = job;
            *place += 1;
        }
        sorted
    }

    /// The plan's starts, with time running in `direction`.
    pub fn starts(&self, plan: &Plan, direction: Direction) -> Vec<i64> {
        if direction == plan.direction {
            return plan.starts.clone();
        }
        let lengths = &self.serial.problem(direction).lengths;
        plan.starts.iter().zip(lengths).map(|(start, p)| plan.makespan - start - p).collect()
    }

    /// One pass in the other direction. Only if demands vary can it make the plan longer.
    pub fn turn(&mut self, plan: &Plan) -> Result<Plan, Cancelled> {
        let direction = plan.direction.opposite();
        let list = self.list(plan, direction);
        self.pass(direction, list)
    }

    /// Turns a plan back and forth while that shortens it.
    pub fn justify(&mut self, mut plan: Plan) -> Result<Plan, Cancelled> {
        for _ in 0..self.most_turns {
            let turned = self.turn(&plan)?;
            if turned.makespan >= plan.makespan {
                return Ok(if turned.makespan == plan.makespan { turned } else { plan });
            }
            plan = turned;
        }
        Ok(plan)
    }
}
