//! The tasks of the proof that look for better schedules, and how much work they may take.

use super::{Event, Graph, Proof};
use crate::methods::Method;
use crate::methods::minsum::context::Context;
use crate::methods::minsum::dynasearch::{descend, timed};
use crate::methods::minsum::exact::beam::guide::{GridGuide, NetworkGuide};
use crate::methods::minsum::exact::beam::{beam, bytes_per_width};
use crate::methods::minsum::exact::timeline::Priced;
use crate::methods::minsum::improve::Improve;
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled};

/// A repair takes a kick of the local search for this many arcs for each pair of jobs.
const ARCS_PER_PAIR: u64 = 16;
/// The width of the first beam search, and by what it grows each time.
pub const FIRST_WIDTH: u64 = 4;
const WIDENING: u64 = 4;
/// A beam search is due once pruning has visited this many arcs for each of its partial schedules.
const ARCS_PER_LABEL: u64 = 5;

impl Proof {
    /// Dynasearch is weak with idle time or arcs, so there the first search is due at once.
    pub fn is_beam_due(&self) -> bool {
        let earned = self.visited / ARCS_PER_LABEL >= self.width * self.line.ticks as u64;
        let fits =
            self.width.saturating_mul(bytes_per_width(&self.line)) <= self.memory_left().0 / 4;
        let is_first = self.width == FIRST_WIDTH;
        self.settings.repairs
            && fits
            && (earned || is_first && (self.line.has_idle_time || self.line.has_arcs()))
    }

    /// Makes a schedule of the path: a job that is not on it once stays near its place in the best.
    pub fn repair(&mut self, context: &mut Context, cancel: Cancel) -> Result<Event, Cancelled> {
        let (best, problem) = (context.best(), &context.problem);
        let ends = self.path.as_ref().map(|path| path.ends(&self.line, best));
        let middle =
            |job: usize| ends.as_ref().map(|ends| 2 * ends[job] - problem.tasks[job].length);
        let upper = context.upper();
        let cost = polish(problem.order_by(middle), context, cancel)?;
        let arcs = self.size().arcs.unwrap_or(0) as u64;
        let kicks = arcs / ARCS_PER_PAIR / (self.line.len() * self.line.len()) as u64;
        if kicks > 0 {
            self.settings.seed = self.settings.seed.wrapping_add(1);
            let mut improve =
                Improve::new(context.clone(), self.settings.seed, kicks).without_rules();
            while !improve.is_finished() {
                cancel.check()?;
                improve.step(cancel)?;
            }
            *context = improve.context;
        }
        Ok(Event::Repaired { cost, better: context.upper() < upper })
    }

    pub fn beam(&mut self, context: &mut Context, cancel: Cancel) -> Result<Event, Cancelled> {
        let priced = &Priced::new(&self.line, &self.ascent.best_prices, context.upper());
        let width = self.width;
        let found = match &self.graph {
            Graph::Grid(grid) => {
                beam(GridGuide::new(grid, priced, cancel)?, priced, width as usize, cancel)?
            }
            Graph::Network(network) => {
                beam(NetworkGuide::new(network, priced, cancel)?, priced, width as usize, cancel)?
            }
        };
        let upper = context.upper();
        found.map(|sequence| polish(sequence, context, cancel)).transpose()?;
        self.width *= WIDENING;
        Ok(Event::Beamed { width, better: context.upper() < upper })
    }
}

/// Takes a feasible sequence to a local optimum, offers that, and returns its cost.
fn polish(sequence: Vec<JobId>, context: &mut Context, cancel: Cancel) -> Result<i128, Cancelled> {
    let start = timed(&context.instance, sequence).unwrap_or_else(|| context.best().clone());
    let schedule = descend(&context.instance, &context.problem, start, cancel)?;
    context.offer(schedule.sequence().to_vec());
    Ok(schedule.cost())
}
