//! The commands that watch a run: breakpoints, what is known from elsewhere, and the gap.

use std::sync::Arc;

use super::breakpoints::Breakpoint;
use super::conditions::{Condition, Known, Reading};
use super::hit_search::HitSearch;
use crate::methods::gap::Gap;
use crate::model::printable;
use crate::session::run::Goal;
use crate::session::session::Session;
use crate::session::storage::files;

impl Session {
    /// What is known of the current instance.
    pub fn known(&self) -> Option<Known> {
        self.known
            .as_ref()
            .filter(|known| Arc::ptr_eq(&known.0, &self.instance))
            .map(|known| known.1)
    }

    /// How the current step contradicts what is known.
    pub fn conflict(&self) -> Option<String> {
        let bounds = &self.run().mark.bounds;
        self.known()?.conflict(bounds.lower, bounds.upper(), self.instance.units())
    }

    /// Each with its words. A breakpoint on a job or arc that an edit has removed is passed over.
    fn conditions(&self) -> Vec<(Condition, String)> {
        let known = self.known().map(|known| (Condition::Contradicts(known), "known".into()));
        let resolved = self.breakpoints.iter().filter_map(|breakpoint| {
            Some((breakpoint.resolve(&self.instance).ok()?, printable(&breakpoint.to_string())))
        });
        known.into_iter().chain(resolved).collect()
    }

    fn bare_conditions(&self) -> Vec<Condition> {
        self.conditions().into_iter().map(|entry| entry.0).collect()
    }

    pub fn record_hit(&mut self, condition: Option<usize>) {
        self.hit =
            condition.and_then(|index| self.conditions().into_iter().nth(index)).map(|c| c.1);
    }

    /// Heads for a later step, but stops at the first hit on the way.
    pub fn advance_to(&mut self, target: u64) -> Result<(), String> {
        if self.hit_search.as_mut().is_some_and(|search| search.extend(target)) {
            self.goal = Some(Goal::Step(target));
            return Ok(());
        }
        let conditions = self.bare_conditions();
        if !conditions.is_empty() {
            self.stop();
        }
        if target == u64::MAX && self.conflict().is_some() {
            self.record_hit(Some(0));
            return Ok(());
        }
        self.head_for(Goal::Step(target))?;
        let from = self.run().mark.position.min(target);
        self.hit_search =
            (!conditions.is_empty()).then(|| HitSearch::forwards(conditions, from, target));
        Ok(())
    }

    /// Heads for the last hit before this step, or else for step 0.
    pub fn reverse(&mut self) -> Result<(), String> {
        self.stop();
        self.head_for(Goal::Step(0))?;
        let (conditions, position) = (self.bare_conditions(), self.run().mark.position);
        self.hit_search =
            (!conditions.is_empty()).then(|| HitSearch::backwards(conditions, position));
        Ok(())
    }

    pub fn add_breakpoint(&mut self, breakpoint: Breakpoint) -> Result<String, String> {
        let condition = breakpoint.resolve(&self.instance)?;
        self.stop();
        let run = self.run();
        let holds = run
            .state()
            .map(|state| condition.read(state, run.transcript.as_ref(), run.mark.position));
        let remark =
            if holds == Some(Reading::Holds(true)) { "; it holds here already" } else { "" };
        self.breakpoints.retain(|other| *other != breakpoint);
        let text = printable(&breakpoint.to_string()) + &breakpoint.remark().unwrap_or_default();
        self.breakpoints.push(breakpoint);
        self.unsaved = true;
        Ok(format!("breakpoint {}: {text}{remark}", self.breakpoints.len()))
    }

    pub fn list_breakpoints(&self) -> String {
        let lines = self.breakpoints.iter().zip(1..).map(|(b, n)| printable(&format!("{n}: {b}")));
        match self.breakpoints.len() {
            0 => "there are no breakpoints; `:break gap < 1%` sets one".into(),
            _ => lines.collect::<Vec<_>>().join("\n"),
        }
    }

    /// Removes one, counted from 0, or all.
    pub fn remove_breakpoints(&mut self, index: Option<usize>) -> Result<String, String> {
        if index.is_some_and(|index| index >= self.breakpoints.len()) {
            return Err(format!("there is no such breakpoint\n{}", self.list_breakpoints()));
        }
        self.stop();
        self.breakpoints.drain(index.map_or(0..self.breakpoints.len(), |index| index..index + 1));
        self.unsaved = true;
        Ok(self.list_breakpoints())
    }

    /// Takes the optimum, or a file with a schedule; without either, forgets what was known.
    pub fn set_known(&mut self, text: Option<&str>) -> Result<String, String> {
        let units = self.instance.units();
        let known = match text.map(|text| (text, units.read_cost(text))) {
            None => None,
            Some((_, Some(cost))) => Some(Known { cost, is_optimum: true }),
            Some((name, None)) if !files::expand_home(name).is_file() => {
                return Err(format!("`{}` is neither a number nor a file", printable(name)));
            }
            Some((name, None)) => {
                let (cost, schedule) = self.read_schedule(name)?;
                // As the user's order it is an upper bound, and is saved.
                self.order.get_or_insert(schedule);
                Some(Known { cost, is_optimum: false })
            }
        };
        self.stop();
        (self.known, self.unsaved) = (known.map(|known| (self.instance.clone(), known)), true);
        let Some(known) = known else { return Ok("nothing is taken as known now".into()) };
        if self.conflict().is_some() && self.run().state().is_some() {
            let position = self.run().mark.position;
            self.head_for(Goal::Step(0))?;
            self.hit_search =
                Some(HitSearch::backwards(vec![Condition::Contradicts(known)], position + 1));
        }
        let what =
            if known.is_optimum { "the optimum is" } else { "that schedule is feasible and costs" };
        Ok(format!(
            "{what} {}; a run stops at the first step that contradicts this",
            units.cost(known.cost)
        ))
    }

    pub fn gap(&mut self) -> Result<Gap, String> {
        self.stop();
        let state = self.run().state().ok_or("this run has not been replayed to here")?;
        // A solver that only bounds is measured against tightset's best schedule.
        let lent = self
            .run()
            .transcript
            .as_ref()
            .filter(|_| self.shown_schedule().is_none())
            .and_then(|own| own.optimum().schedule);
        let shown = self.shown_schedule().or(lent.as_ref());
        let proved =
            self.run().transcript.as_ref().map(|own| own.as_proved(self.run().mark.position));
        let method = proved.as_deref().unwrap_or(state);
        let mut gap = Gap::of(method, &self.instance, shown.map(|schedule| &**schedule))?;
        if let Some(lower) =
            method.bounds().lower.filter(|&lower| Some(lower) != state.bounds().lower)
        {
            let lower = self.instance.units().cost_brief(lower);
            gap.remarks.push(format!(
                "It is measured from {lower}, which the solver's dual values prove."
            ));
        }
        gap.remarks.extend(lent.as_ref().map(|best| {
            format!(
                "The solver has no schedule, so this is the gap to tightset's best, {}.",
                self.instance.units().cost_brief(best.cost())
            )
        }));
        let excess = shown.zip(self.best_schedule()).map(|(own, best)| own.cost() - best.cost());
        gap.remarks.extend(excess.filter(|&excess| excess > 0).map(|excess| {
            let excess = self.instance.units().cost_brief(excess);
            format!("{excess} of it is the schedule's; `:order best` takes a better one.")
        }));
        Ok(gap)
    }
}
