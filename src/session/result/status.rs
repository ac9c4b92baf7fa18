//! Why a run is where it is, and the gap between its bounds.

use crate::methods::{Bounds, own};
use crate::model::Value;
use crate::session::run::{Provenance, Run};

/// Why a run is where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The bounds meet.
    Optimal,
    /// No schedule meets the deadlines.
    Infeasible,
    /// The method ended with a gap.
    Finished,
    /// Time ran out.
    Limit,
    /// It was stopped at a step.
    Paused,
    Interrupted,
    /// The lower bound is above the cost of a schedule, so something is wrong.
    Contradiction,
}

impl Status {
    /// The name in the JSON result.
    pub fn name(self) -> &'static str {
        match self {
            Status::Optimal => "optimal",
            Status::Infeasible => "infeasible",
            Status::Finished => "finished",
            Status::Limit => "limit",
            Status::Paused => "paused",
            Status::Interrupted => "interrupted",
            Status::Contradiction => "contradiction",
        }
    }

    pub fn named(name: &str) -> Option<Status> {
        use Status::*;
        let all = [Optimal, Infeasible, Finished, Limit, Paused, Interrupted, Contradiction];
        all.into_iter().find(|status| status.name() == name)
    }

    /// A stored bound that awaits its replay, or has failed it, proves nothing. One that cannot be
    /// replayed keeps the status that it was stored with.
    pub fn of(run: &Run, bounds: &Bounds, cut_off: Option<Status>) -> Status {
        let is_proved = matches!(run.provenance, Provenance::Computed | Provenance::Archived);
        // A solver's claim to the optimum counts only once the audit has proved it.
        let audit = run.standing();
        let is_proved = is_proved
            && audit
                .as_ref()
                .map_or(run.method.name != own::DESCRIPTOR.name, |audit| audit.is_proved);
        let is_finished = run.mark.finished && !audit.is_some_and(|audit| audit.is_cut_short);
        let is_refuted = run.mark.conflict.is_some();
        match bounds.lower.zip(bounds.upper()) {
            Some((lower, upper)) if lower > upper => Status::Contradiction,
            _ if is_refuted && bounds.schedule.is_some() => Status::Contradiction,
            _ if is_refuted && is_proved => Status::Infeasible,
            Some((lower, upper)) if lower == upper && is_proved => Status::Optimal,
            _ if is_finished && run.provenance != Provenance::Recorded => Status::Finished,
            _ => cut_off.unwrap_or(Status::Paused),
        }
    }
}

/// (upper − lower) / lower; 0 when they are equal, and `None` where it has no meaning.
pub fn gap(lower: Option<Value>, upper: Option<Value>) -> Option<f64> {
    match (lower?, upper?) {
        (lower, upper) if lower == upper => Some(0.0),
        (lower, upper) if lower > Value::ZERO => Some((upper - lower).to_f64() / lower.to_f64()),
        _ => None,
    }
}
