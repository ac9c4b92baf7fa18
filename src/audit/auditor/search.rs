//! The checks of a search: the bound of a node, and the claim to have found the optimum.

use super::{Auditor, Step};
use crate::audit::finding::{Finding, Kind, Stop, Verdict, job_list, schedule_words, two_costs};
use crate::audit::optimum::{Decisions, is_proved};
use crate::methods::{Bounds, words};
use crate::model::{Instance, Value};

/// " with 3, 1 first and 2 last".
fn in_words(instance: &Instance, decisions: &Decisions) -> String {
    let ends = [(&decisions.first, "first"), (&decisions.last, "last")].into_iter();
    let ends = ends.filter(|end| !end.0.is_empty());
    let mut parts: Vec<_> =
        ends.map(|(jobs, end)| format!("{} {end}", job_list(instance, jobs))).collect();
    match decisions.arcs.len() {
        ..=3 => parts.extend(decisions.arcs.iter().map(|&arc| words::arc(instance, arc))),
        arcs => parts.push(words::count(arcs, "arc")),
    }
    if parts.is_empty() { String::new() } else { format!(", with {},", parts.join(" and ")) }
}

impl Auditor {
    /// Bounds on the optimum under decisions that lie on one side of `lower`, if they can be had.
    fn bracket_under(
        &mut self,
        lower: Value,
        decisions: &Decisions,
        step: &Step,
    ) -> Result<Option<Bounds>, Stop> {
        if decisions.is_empty() {
            return self.bracket(lower, step).map(Some);
        }
        let tolerance = self.tolerance;
        let enough = |bounds: &Bounds| {
            bounds.upper().is_some_and(|cost| tolerance.exceeds(lower, cost))
                || bounds.lower.is_some_and(|proved| !tolerance.exceeds(lower, proved))
        };
        Ok(self.oracle.under(decisions, &enough, step.cancel)?)
    }

    pub(super) fn check_node(&mut self, step: &mut Step) -> Result<(), Stop> {
        let Some(lower) = step.claims.lower else { return Ok(()) };
        let Some(own) = step.decisions.clone() else {
            let whole = self.bracket(lower, step)?;
            if !self.is_confirmed(lower, &whole) {
                step.outcome
                    .unchecked
                    .push("a node's decisions are not given, or no longer kept".into());
            }
            return Ok(());
        };
        // No node's optimum is below that of the whole.
        if self.is_settled(lower, step) {
            return Ok(());
        }
        let whole = self.bracket(lower, step)?;
        if self.is_confirmed(lower, &whole) {
            return Ok(());
        }
        let mut decisions = own.clone();
        let mut found = self.bracket_under(lower, &decisions, step)?;
        // The solver's bound may rest on its dominance rules too.
        let claimed = &self.dominance.claimed;
        if let Some(bounds) = found.as_ref().filter(|bounds| self.is_above(lower, bounds))
            && bounds
                .schedule
                .as_ref()
                .is_some_and(|best| !claimed.are_obeyed_by(&self.instance, best))
        {
            decisions.arcs.extend(&claimed.arcs);
            decisions.blocks.clone_from(&claimed.blocks);
            found = self.bracket_under(lower, &decisions, step)?;
        }
        let Some(mut bounds) = found else { return Ok(()) };
        if !self.is_above(lower, &bounds) {
            if !self.is_confirmed(lower, &bounds) {
                step.leave_unchecked();
            }
            return Ok(());
        }
        if !is_proved(&bounds) {
            bounds = self
                .oracle
                .under(&decisions, &|_| false, step.cancel)?
                .filter(is_proved)
                .unwrap_or(bounds);
        }
        let Some(best) = &bounds.schedule else { return Ok(()) };
        let (instance, cost) = (&*self.instance, Value::from(best.cost()));
        let is_optimal = self.oracle.known().lower == Some(cost);
        let [claimed, _] = two_costs(instance.units(), lower, cost);
        let node = step.claims.node.as_ref().and_then(|node| node.id.as_ref());
        let message = format!(
            "{}{} has {}, but {} and lies in it.",
            node.map_or("The node".into(), |id| format!("Node {id}")),
            in_words(instance, &own),
            if lower.to_f64() < 1e37 {
                format!("the lower bound {claimed}")
            } else {
                "an infinite lower bound".into()
            },
            schedule_words(instance, best, is_optimal)
        );
        let finding = Finding::new(Kind::Node, Verdict::False, message);
        Err(finding
            .with_costs(instance.units(), lower, cost)
            .about(own.first.into_iter().chain(own.last))
            .into())
    }

    pub(super) fn check_optimal(&mut self, step: &mut Step) -> Result<(), Stop> {
        if !step.claims.optimal {
            return Ok(());
        }
        let Some(upper) = self.least_upper_with(step) else {
            let message =
                "The solver claims the optimum, but has given no `upper` and no schedule.";
            return Err(Finding::new(Kind::Optimal, Verdict::Unsupported, message.into()).into());
        };
        let whole = self.bracket(upper, step)?;
        if !self.is_above(upper, &whole) {
            if !self.is_confirmed(upper, &whole) {
                step.leave_unchecked();
            }
            return Ok(());
        }
        let whole = self.oracle.polished(step.cancel)?;
        let Some(best) = &whole.schedule else { return Ok(()) };
        let (instance, cost) = (&*self.instance, Value::from(best.cost()));
        let [claimed, _] = two_costs(instance.units(), upper, cost);
        let schedule = schedule_words(instance, best, is_proved(&whole));
        let loss = self.nodes.loss_of(instance, best).map(|loss| format!(" {loss}"));
        let message = format!(
            "The solver calls {claimed} optimal, but {schedule}.{}",
            loss.unwrap_or_default()
        );
        Err(Finding::new(Kind::Optimal, Verdict::False, message)
            .with_costs(instance.units(), upper, cost)
            .into())
    }
}
