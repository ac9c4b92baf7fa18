//! The three relaxations from which α-points are taken, and the steps that solve them.

use std::sync::{Arc, OnceLock};

use super::machine::{Machine, Mode};
use super::relaxed::{Piece, shown};
use super::{BYTES_PER_JOB, least_cost};
use crate::certificate::Witness;
use crate::methods::minsum::time_indexed::TimeIndexed;
use crate::methods::shapes::{Pieces, Shapes};
use crate::methods::words::count;
use crate::methods::{Explanation, Fraction, Method, OptionKind, OptionSpec, Setup};
use crate::model::{Instance, Value};
use crate::numeric::{Cancel, Cancelled};

pub const FROM: OptionSpec = OptionSpec {
    name: "from",
    help: "the relaxation that gives the α-points and the bound",
    kind: OptionKind::Choice(&["preemptive", "split", "time-indexed"]),
};

pub const ITERATIONS: OptionSpec = OptionSpec {
    name: "iterations",
    help: "take the time-indexed LP as it is after this many barrier iterations; 0 solves it",
    kind: OptionKind::Count(0),
};

/// The LP's shares of a job are rounded to this many parts, which drops a barrier's traces and
/// keeps small fractions exact.
const PARTS: i64 = 10_080;

#[derive(Clone)]
enum Kind {
    Machine(Mode),
    Lp(Box<TimeIndexed>),
}

#[derive(Clone)]
pub struct Source {
    pub instance: Arc<Instance>,
    kind: Kind,
    /// The iterations that the barrier may take; 0 for no limit.
    iterations: u64,
    pub lower: Value,
    /// `None` until it is solved.
    pub pieces: Option<Arc<Vec<Piece>>>,
    /// The same as a shape, for a preemptive schedule. It is drawn when someone looks.
    shape: Arc<OnceLock<Pieces>>,
}

impl Source {
    pub fn new(setup: &Setup) -> Result<Source, String> {
        let instance = setup.instance.clone();
        setup.afford(BYTES_PER_JOB * instance.jobs().len() as u64)?;
        let iterations = setup.options.count(&ITERATIONS);
        let kind = match setup.options.choice(&FROM).as_str() {
            "split" if iterations > 0 => {
                return Err("--iterations belongs to --from time-indexed, not to split".into());
            }
            "split" => Kind::Machine(Mode::Split),
            "preemptive" if iterations == 0 => Kind::Machine(Mode::Preemptive),
            _ => Kind::Lp(Box::new(TimeIndexed::new(setup, "banded", |_, _| 0)?)),
        };
        Ok(Source {
            lower: least_cost(&instance).into(),
            instance,
            kind,
            iterations,
            pieces: None,
            shape: Arc::default(),
        })
    }

    /// One iteration of the LP, or all of a preemptive schedule.
    pub fn step(&mut self, cancel: Cancel) -> Result<(), Cancelled> {
        match &mut self.kind {
            Kind::Machine(mode) => {
                let machine = Machine::new(&self.instance, *mode).finish(cancel)?;
                self.lower = machine.cost();
                self.pieces = Some(Arc::new(machine.pieces));
            }
            Kind::Lp(lp) => {
                if !lp.is_finished() {
                    lp.step(cancel)?;
                }
                let is_cut_off = (1..=lp.steps_taken() as u64).contains(&self.iterations);
                let has_ended = lp.is_finished() || is_cut_off;
                self.lower = lp.lower();
                self.pieces = has_ended.then(|| slices(lp).into());
            }
        }
        Ok(())
    }

    /// The α-point that lies in a piece, in the user's units. A slice of the LP is done all at once.
    pub fn point(&self, piece: &Piece, alpha: Fraction) -> f64 {
        let within = piece.start as f64 + alpha.to_f64() * piece.whole as f64 - piece.before as f64;
        let time = match self.kind {
            Kind::Machine(_) => within.min(piece.end as f64),
            Kind::Lp(_) => piece.end as f64,
        };
        self.instance.units().time_f64(time)
    }

    /// The step that was last taken in the relaxation.
    pub fn explain(&self) -> Explanation {
        let lower = self.instance.units().cost_brief(self.lower);
        match (&self.kind, &self.pieces) {
            (Kind::Lp(lp), None) if lp.flows().is_some() => Explanation::new(
                format!("The bound is {lower} after the barrier's {}.", lp.place()),
                "The α-points are taken once the time-indexed LP is solved; N goes there.",
            ),
            (_, None) => Explanation::new(
                format!("Start: on a machine each, the jobs would cost {lower}."),
                "First the relaxation is solved. A job's α-point is the time at which the share α of \
                 it is done there, and the jobs then run whole, in the order of their α-points.",
            ),
            (_, Some(pieces)) => Explanation::new(
                format!("The relaxation gives {lower}, with {}.", count(pieces.len(), "piece")),
                format!(
                    "{} The next steps run the jobs whole, in the orders that these pieces suggest.",
                    self.origin()
                ),
            ),
        }
    }

    /// How the solved relaxation comes to its bound and its pieces.
    fn origin(&self) -> String {
        match &self.kind {
            Kind::Machine(_) => {
                let units = self.instance.units();
                let alone = Value::from(least_cost(&self.instance));
                let waits = units.cost_brief(self.lower - alone);
                format!("The jobs alone cost {}, and their waits {waits}.", units.cost_brief(alone))
            }
            Kind::Lp(_) => self.caveat().unwrap_or("They are the barrier's solution.").into(),
        }
    }

    /// Why the pieces are not an optimal solution of the relaxation, if they are not.
    pub fn caveat(&self) -> Option<&'static str> {
        let is_early = matches!(&self.kind, Kind::Lp(lp) if !lp.has_converged());
        is_early.then_some(
            "The barrier stopped before it converged, so the α-points are an iterate's and not \
             the LP's.",
        )
    }

    /// Whether this is the preemptive schedule, for which the rules' guarantees are proved.
    pub fn is_preemptive(&self) -> bool {
        matches!(self.kind, Kind::Machine(Mode::Preemptive))
    }

    pub fn witness(&self) -> Option<Witness> {
        match &self.kind {
            Kind::Lp(lp) => lp.witness(),
            Kind::Machine(_) => None,
        }
    }

    pub fn shapes(&self) -> Shapes {
        match &self.kind {
            Kind::Lp(lp) => Shapes { spread: lp.shapes().spread, ..Shapes::default() },
            Kind::Machine(mode) => {
                let draw = || {
                    let mut machine = Machine::new(&self.instance, *mode);
                    while machine.advance().is_some() {}
                    shown(&self.instance, &machine)
                };
                let pieces = self.pieces.as_ref().map(|_| self.shape.get_or_init(draw).clone());
                Shapes { pieces, ..Shapes::default() }
            }
        }
    }

    /// What a checkpoint holds alone.
    pub fn footprint(&self) -> usize {
        match &self.kind {
            Kind::Lp(lp) if self.pieces.is_none() => lp.footprint(),
            _ => 0,
        }
    }
}

/// The LP's solution as slices, each a share of a job over its whole length. A job for which the
/// LP has none runs where the LP's best schedule has it.
fn slices(lp: &TimeIndexed) -> Vec<Piece> {
    let (jobs, network) = (lp.context.instance.jobs(), &lp.network);
    let (mut pieces, mut sliced) = (Vec::new(), vec![false; jobs.len()]);
    for (&job, lane) in network.jobs.iter().zip(&network.lanes) {
        let Some(flows) = lp.flows().map(|flows| &flows[lane.arcs()]) else { break };
        let (total, mut sum, mut before) = (flows.iter().sum::<f64>(), 0.0, 0);
        for (end, flow) in lane.ends().map(|end| end as i64).zip(flows).filter(|_| total > 0.0) {
            sum += flow;
            let after = (sum / total * PARTS as f64).round() as i64;
            if after > before {
                pieces.push(Piece {
                    job,
                    start: end - jobs[job].length,
                    end,
                    before,
                    after,
                    whole: PARTS,
                });
                (before, sliced[job]) = (after, true);
            }
        }
    }
    let best = lp.context.best();
    for &job in best.sequence().iter().filter(|&&job| !sliced[job]) {
        let end = best.end(job);
        pieces.push(Piece { start: end - jobs[job].length, ..Piece::instant(job, end) });
    }
    pieces.sort_by_key(|piece| (piece.end, piece.start));
    pieces
}
