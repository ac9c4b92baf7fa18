//! The checks of `lower` and `upper`.

use super::{Auditor, Step};
use crate::audit::evidence::{Proof, Timed};
use crate::audit::finding::{Finding, Kind, Stop, Verdict, schedule_words, two_costs};
use crate::audit::optimum::is_proved;
use crate::methods::Bounds;
use crate::model::Value;

impl Auditor {
    /// Whether a schedule within these bounds refutes a lower bound.
    pub(super) fn is_above(&self, lower: Value, bounds: &Bounds) -> bool {
        bounds.upper().is_some_and(|cost| self.tolerance.exceeds(lower, cost))
    }

    pub(super) fn is_confirmed(&self, lower: Value, bounds: &Bounds) -> bool {
        bounds.lower.is_some_and(|proved| !self.tolerance.exceeds(lower, proved))
    }

    /// Every cost is a whole number of the instance's smallest unit, so a bound may be rounded up.
    fn follows_from(&self, lower: Value, proof: &Proof) -> bool {
        let rounded_up = proof.bound.ceil().into();
        !self.tolerance.exceeds_with(lower, proof.bound, proof.terms, proof.rounding)
            || lower == rounded_up
    }

    fn repeats_lower(&self, lower: Value) -> bool {
        self.lowers.has(lower.to_f64(), self.tolerance)
    }

    /// Holds the bound against the dual values on its line.
    pub(super) fn check_support(&mut self, step: &Step) -> Result<(), Stop> {
        let best = step.proofs.iter().max_by_key(|proof| proof.bound);
        let (Some(lower), Some(proof)) = (step.claims.lower, best) else { return Ok(()) };
        // A best so far may start at 0 without proof: the problems that have dual values cost no less.
        if self.follows_from(lower, proof) || self.repeats_lower(lower) || lower == Value::ZERO {
            return Ok(());
        }
        let (instance, whole) = (self.instance.clone(), self.oracle.polished(step.cancel)?);
        let units = instance.units();
        let [claimed, proved] = two_costs(units, lower, proof.bound);
        let (reason, jobs) = proof.diagnose(&instance, lower, self.tolerance);
        let (verdict, standing) = match &whole.schedule {
            Some(best) if self.is_above(lower, &whole) => {
                let best = schedule_words(&instance, best, is_proved(&whole));
                (Verdict::False, format!(" The bound is false: {best}."))
            }
            Some(best) if is_proved(&whole) => {
                let optimum = units.cost_brief(best.cost());
                (
                    Verdict::Unsupported,
                    format!(
                        " The bound does not pass the optimum, {optimum}, but nothing proves it."
                    ),
                )
            }
            _ => (Verdict::Unsupported, String::new()),
        };
        let message = format!(
            "The lower bound is {claimed}, but its {} prove only {proved}. {reason}{standing}{}",
            proof.name(),
            self.tolerance.advice(lower, proof.bound)
        );
        Err(Finding::new(proof.kind, verdict, message)
            .with_costs(units, lower, proof.bound)
            .about(jobs)
            .into())
    }

    /// Whether a bound on the whole instance needs no search.
    pub(super) fn is_settled(&self, lower: Value, step: &Step) -> bool {
        step.proofs.iter().any(|proof| self.follows_from(lower, proof)) || self.repeats_lower(lower)
    }

    pub(super) fn check_lower(&mut self, step: &mut Step) -> Result<(), Stop> {
        let Some(lower) = step.claims.lower.filter(|&lower| !self.is_settled(lower, step)) else {
            return Ok(());
        };
        let whole = self.bracket(lower, step)?;
        if self.is_above(lower, &whole) {
            self.oracle.polished(step.cancel)?;
            return self.above_schedule(lower).map_or(Ok(()), |finding| Err(finding.into()));
        }
        if !self.is_confirmed(lower, &whole) {
            step.is_lower_open = true;
            step.leave_unchecked();
        }
        Ok(())
    }

    /// Bounds on the optimum that lie on one side of `value`, if they can be had.
    pub(super) fn bracket(&mut self, value: Value, step: &Step) -> Result<Bounds, Stop> {
        let tolerance = self.tolerance;
        let enough = |bounds: &Bounds| {
            bounds.upper().is_some_and(|cost| tolerance.exceeds(value, cost))
                || bounds.lower.is_some_and(|proved| !tolerance.exceeds(value, proved))
        };
        Ok(self.oracle.whole(&enough, step.cancel)?)
    }

    /// The finding for a lower bound above the best schedule that is known.
    fn above_schedule(&self, lower: Value) -> Option<Finding> {
        let (whole, units) = (self.oracle.known(), self.instance.units());
        let best = whole.schedule.as_ref()?;
        let [claimed, _] = two_costs(units, lower, best.cost().into());
        let schedule = schedule_words(&self.instance, best, is_proved(whole));
        let advice = self.tolerance.advice(lower, best.cost().into());
        let message = format!("The lower bound is {claimed}, but {schedule}.{advice}");
        Some(Finding::new(Kind::Lower, Verdict::False, message).with_costs(
            units,
            lower,
            best.cost().into(),
        ))
    }

    /// The first of the undecided lower bounds that a schedule has refuted since.
    pub(super) fn refuted_earlier(&mut self) -> Option<Finding> {
        let standing =
            self.open_lowers.partition_point(|open| !self.is_above(open.1, self.oracle.known()));
        let (step, lower) = self.open_lowers.drain(standing..).next()?;
        Some(Finding { step, ..self.above_schedule(lower)? })
    }

    pub(super) fn check_upper(&mut self, step: &mut Step) -> Result<(), Stop> {
        let (tolerance, units) = (self.tolerance, self.instance.units());
        let is_new = |upper: &Value| !self.uppers.has(-upper.to_f64(), tolerance);
        let Some(upper) = step.claims.upper.filter(is_new) else { return Ok(()) };
        if let Some(offered) = &step.offered {
            let is_dearer = upper > offered.cost && offered.timing != Timed::Exactly;
            if is_dearer || tolerance.agree(upper, offered.cost) {
                return Ok(());
            }
            if offered.timing != Timed::Loosely {
                let [claimed, cost] = two_costs(units, upper, offered.cost);
                let what = if step.claims.schedule.is_some() { "schedule" } else { "sequence" };
                let mut message =
                    format!("The upper bound is {claimed}, but its {what} costs {cost}.");
                let mut verdict = Verdict::Unsupported;
                let proved = self.oracle.polished(step.cancel)?.lower;
                if let Some(proved) = proved.filter(|&proved| tolerance.exceeds(proved, upper)) {
                    message +=
                        &format!(" No schedule costs less than {}.", units.cost_brief(proved));
                    verdict = Verdict::False;
                }
                return Err(Finding::new(Kind::Upper, verdict, message)
                    .with_costs(units, upper, offered.cost)
                    .into());
            }
        }
        let is_below =
            |bounds: &Bounds| bounds.lower.is_some_and(|proved| tolerance.exceeds(proved, upper));
        let is_reached =
            |bounds: &Bounds| bounds.upper().is_some_and(|cost| !tolerance.exceeds(cost, upper));
        let whole =
            self.oracle.whole(&|bounds| is_below(bounds) || is_reached(bounds), step.cancel)?;
        if is_below(&whole) {
            let whole = self.oracle.polished(step.cancel)?;
            let proved = whole.lower.unwrap_or_default();
            let [claimed, least] = two_costs(units, upper, proved);
            let truth =
                if is_proved(&whole) { "the optimum is" } else { "no schedule costs less than" };
            let message = format!("The upper bound is {claimed}, but {truth} {least}.");
            return Err(Finding::new(Kind::Upper, Verdict::False, message)
                .with_costs(units, upper, proved)
                .into());
        }
        if !is_reached(&whole) {
            step.leave_unchecked();
        }
        Ok(())
    }
}
