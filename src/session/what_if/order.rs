//! The user's own order of the jobs, and what it costs.

use std::sync::Arc;

use crate::certificate::{schedule_cost, slot_starts};
use crate::methods;
use crate::model::{Instance, JobId, Schedule, Value, Violation, printable};
use crate::session::debugger::foreign;
use crate::session::names::{find_job, jobs_by_id};
use crate::session::session::Session;
use crate::session::storage::files;

impl Session {
    /// The schedule that is on the screen.
    pub fn shown_schedule(&self) -> Option<&Arc<Schedule>> {
        let own = self.order.as_ref().filter(|_| self.shows_order);
        own.or(self.run().mark.bounds.schedule.as_ref())
    }

    /// The cheapest of the user's order and the schedules of all runs on the current instance.
    pub fn best_schedule(&self) -> Option<&Arc<Schedule>> {
        let schedules = self.comparable_runs().filter_map(|run| run.mark.bounds.schedule.as_ref());
        schedules.chain(&self.order).min_by_key(|schedule| schedule.cost())
    }

    /// The cost of the schedule in a file, which is checked, and the schedule of its order.
    pub fn read_schedule(&self, name: &str) -> Result<(Value, Arc<Schedule>), String> {
        let instance = &self.instance;
        let slots = foreign::schedule(name, &files::read_file(name)?, instance.units())?;
        let infeasible = |why| format!("{} is not feasible: {why}", printable(name));
        let cost = schedule_cost(instance, &slots).map_err(infeasible)?;
        let starts = slot_starts(instance, &slots)?;
        let schedule = if Schedule::needs_starts(instance) {
            // Lengths are whole, so rounding all starts up keeps the arcs and the capacities.
            let starts = Vec::from_iter(starts.iter().map(|start| start.ceil() as i64));
            Schedule::from_starts(instance, &starts)
        } else {
            let key = |job: JobId| (starts[job], instance.jobs()[job].length);
            Schedule::from_sequence(instance, instance.precedence().order_by(key))
        };
        Ok((cost, Arc::new(schedule.map_err(|violation| infeasible(violation.to_string()))?)))
    }

    /// Runs these jobs first, and then the others as they are now. No jobs drops the user's order. A
    /// single word that names no job may be `best`, or a schedule's file.
    pub fn set_order(&mut self, ids: &[String]) -> Result<String, String> {
        self.stop();
        if ids.is_empty() {
            self.undoable("dropping your order".into(), |session| Ok(session.order.take()))?;
            self.shows_order = false;
            return Ok("your order is dropped; `:order JOB...` sets one".into());
        }
        let places = jobs_by_id(&self.instance);
        match ids {
            [word] if places.contains_key(word.as_str()) => {}
            [word] if word == "best" => {
                let best = self.best_schedule().ok_or("no run has a schedule yet")?;
                return self.show_order(best.clone());
            }
            [name] if files::expand_home(name).is_file() => {
                return self.show_order(self.read_schedule(name)?.1);
            }
            _ => {}
        }
        let (mut sequence, mut taken) = (Vec::new(), vec![false; places.len()]);
        for id in ids {
            let job = places
                .get(id.as_str())
                .map_or_else(|| find_job(&self.instance, id), |&job| Ok(job))?;
            if std::mem::replace(&mut taken[job], true) {
                return Err(format!("job {} is in that order twice", printable(id)));
            }
            sequence.push(job);
        }
        sequence.extend(self.shown_sequence().into_iter().filter(|&job| !taken[job]));
        self.try_order(sequence)
    }

    /// Moves a job by some places in the schedule that is shown.
    pub fn shift(&mut self, id: &str, by: isize) -> Result<String, String> {
        self.stop();
        let (job, mut sequence) = (find_job(&self.instance, id)?, self.shown_sequence());
        let place = sequence.iter().position(|&other| other == job).unwrap_or(0);
        sequence.remove(place);
        sequence.insert(place.saturating_add_signed(by).min(sequence.len()), job);
        self.try_order(sequence)
    }

    fn shown_sequence(&self) -> Vec<JobId> {
        let any = || self.instance.precedence().topological_order();
        self.shown_schedule().map_or_else(any, |schedule| schedule.sequence().into())
    }

    fn try_order(&mut self, sequence: Vec<JobId>) -> Result<String, String> {
        let schedule = match first_broken_arc(&self.instance, &sequence) {
            Some(violation) => Err(violation.to_string()),
            None => methods::schedule_of(&self.instance, sequence),
        };
        let schedule = schedule.map_err(|why| format!("that order is not feasible: {why}"))?;
        self.show_order(Arc::new(schedule))
    }

    fn show_order(&mut self, schedule: Arc<Schedule>) -> Result<String, String> {
        let (cost, units) = (Value::from(schedule.cost()), self.instance.units());
        let against = match self.run().mark.bounds.upper() {
            Some(best) if cost > best => format!(", {} more than", units.cost(cost - best)),
            Some(best) if cost < best => format!(", {} less than", units.cost(best - cost)),
            Some(_) => ", the same as".into(),
            None => String::new(),
        };
        self.undoable("your order".into(), |session| Ok(session.order.replace(schedule)))?;
        self.shows_order = true;
        let whose = if against.is_empty() { "" } else { " this run's best" };
        Ok(format!("your order costs {}{against}{whose}", units.cost(cost)))
    }
}

/// The first job of a sequence that is too early, with the first predecessor that follows it.
fn first_broken_arc(instance: &Instance, sequence: &[JobId]) -> Option<Violation> {
    let mut places = vec![0; sequence.len()];
    sequence.iter().enumerate().for_each(|(place, &job)| places[job] = place);
    sequence.iter().find_map(|&job| {
        let later = instance.precedence().predecessors(job).filter(|&p| places[p] > places[job]);
        let before = instance.label(later.min_by_key(|&p| places[p])?);
        Some(Violation::Precedence { before, after: instance.label(job) })
    })
}
