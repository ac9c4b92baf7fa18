//! How another solver's history of bounds stands to the bounds that the session has.

use std::sync::Arc;

use super::trace::{ROUNDING, Trace};
use crate::methods::words::number;
use crate::model::{Instance, Units, Value};
use crate::session::run::Provenance;
use crate::session::run::history::Point;
use crate::session::session::Session;

impl Session {
    /// The greatest lower bound and the least upper bound of all runs on the current instance,
    /// and of what the user knows.
    fn best_bounds(&self) -> [Option<Value>; 2] {
        let computed = self
            .comparable_runs()
            .filter(|run| run.provenance == Provenance::Computed && run.transcript.is_none());
        let optimum = self.known().filter(|known| known.is_optimum).map(|known| known.cost);
        let lower = computed.filter_map(|run| run.mark.bounds.lower).chain(optimum).max();
        let schedule = self.best_schedule().map(|schedule| schedule.cost().into());
        [lower, schedule.into_iter().chain(self.known().map(|known| known.cost)).min()]
    }

    /// How a history from a file claims what cannot be, if one does.
    pub fn trace_conflict(&self) -> Option<String> {
        let is_ours = |own: &Arc<Instance>| Arc::ptr_eq(own, &self.instance);
        let mut ours = self.traces.iter().filter(|t| t.instance.as_ref().is_some_and(is_ours));
        ours.find_map(|trace| self.conflict_of(trace))
    }

    pub fn conflict_of(&self, trace: &Trace) -> Option<String> {
        let ([lower, upper], units) = (self.best_bounds(), self.instance.units());
        trace.points.iter().find_map(|point| conflict_at(point, &trace.name, [lower, upper], units))
    }

    /// The first step of a whole history that claims what cannot be.
    pub fn first_conflict(&self, points: &[Point]) -> Option<u64> {
        let (bounds, units) = (self.best_bounds(), self.instance.units());
        points
            .iter()
            .find(|point| conflict_at(point, "", bounds, units).is_some())
            .map(|point| point.step)
    }

    /// A line for each bound of a history, on how it stands to the session's best.
    pub fn standing_of(&self, trace: &Trace) -> Vec<String> {
        let units = self.instance.units();
        let pairs = trace.bounds(units).into_iter().zip(self.best_bounds());
        let line = |((theirs, ours), side): ((Option<Value>, Option<Value>), &str)| {
            let (theirs, ours) = (theirs?, ours?);
            let percent = 100.0 * (theirs - ours).to_f64() / ours.to_f64().abs();
            let relation = match percent {
                _ if theirs == ours || percent.abs() <= 100.0 * ROUNDING => "equal to".into(),
                _ if percent.is_infinite() => "against".into(),
                0.0.. => format!("{}% above", number(percent)),
                _ => format!("{}% below", number(-percent)),
            };
            let [theirs, ours] = [theirs, ours].map(|bound| units.cost_brief(bound));
            Some(format!("Its {side} bound reaches {theirs}, {relation} the best here, {ours}."))
        };
        pairs.zip(["lower", "upper"]).filter_map(line).collect()
    }
}

/// How a point of the history `name` contradicts the best bounds, if it does.
fn conflict_at(
    point: &Point,
    name: &str,
    [lower, upper]: [Option<Value>; 2],
    units: Units,
) -> Option<String> {
    let sides = [
        (point.lower, upper, 1.0, "lower", "above the upper"),
        (point.upper, lower, -1.0, "upper", "below the lower"),
    ];
    sides.into_iter().find_map(|(theirs, ours, sign, side, against)| {
        let (theirs, ours) = (theirs?, ours?);
        let excess = sign * (theirs.to_f64() - units.cost_f64(ours));
        (excess > ROUNDING * theirs.to_f64().abs().max(1.0)).then(|| {
            let (step, theirs, ours) =
                (point.step, Units::default().cost(theirs), units.cost_brief(ours));
            format!(
                "the {side} bound {theirs} of {name}, at step {step}, is {against} bound {ours}"
            )
        })
    })
}
