//! What if: the same method on another version of the instance, from an edit or from its file.

use std::sync::Arc;

use super::change::Change;
use super::differences::differences;
use super::input_file::InputFile;
use crate::formats;
use crate::methods::{self, Setup};
use crate::model::{Instance, JobId};
use crate::session::names::jobs_by_id;
use crate::session::run::{Goal, Run};
use crate::session::session::Session;
use crate::session::storage::files;

impl Session {
    /// Takes over the instance of the current run, and carries the user's order over to it.
    pub fn follow_instance(&mut self) {
        let new = self.run().setup.instance.clone();
        let old = std::mem::replace(&mut self.instance, new.clone());
        if !Arc::ptr_eq(&old, &new) {
            let places = jobs_by_id(&new);
            let carry = |job: JobId| places.get(old.jobs()[job].id.as_str()).copied();
            self.viewpoint.job = self.viewpoint.job.and_then(carry);
            self.order = self.order.take().and_then(|order| {
                let sequence = order.sequence().iter().map(|&job| carry(job));
                methods::schedule_of(&new, sequence.collect::<Option<_>>()?).ok().map(Arc::new)
            });
        }
    }

    pub fn change(&mut self, change: &Change) -> Result<String, String> {
        let instance = change.apply(&self.instance)?;
        if instance == *self.instance {
            return Ok("that is so already".into());
        }
        self.rerun_on(instance, change.label())
    }

    /// Reads the instance's file again, and says what has changed, if anything has.
    pub fn reload(&mut self) -> Result<Option<String>, String> {
        let InputFile { name, options, instance: last, reloads, .. } =
            self.input.as_ref().ok_or("this instance was not read from a file in this sitting")?;
        let read = files::read_file(name)
            .and_then(|bytes| formats::read(name, &bytes, options).map_err(|e| e.to_string()));
        let loaded = read.map_err(|error| format!("{error}\nThe last good version is kept."))?;
        if loaded.instance == **last {
            return Ok(None);
        }
        let label = format!("reload {}", reloads + 1);
        let mut lines =
            vec![format!("{label}: {}", self.rerun_on(loaded.instance, label.clone())?)];
        if let Some(input) = &mut self.input {
            input.instance = self.instance.clone();
            input.table = loaded.table;
            input.reloads += 1;
        }
        self.reading_notes.clone_from(&loaded.notes);
        lines.extend(loaded.notes);
        Ok(Some(lines.join("\n")))
    }

    /// Starts the current method on another version of the instance, and takes it as far.
    fn rerun_on(&mut self, instance: Instance, label: String) -> Result<String, String> {
        let to_end = self.goal == Some(Goal::END);
        self.stop();
        let bounds = &self.run().mark.bounds;
        let before = [("lower", bounds.lower), ("upper", bounds.upper())].map(|(side, bound)| {
            Some(format!("{side} {}", self.instance.units().cost_brief(bound?)))
        });
        let before = Vec::from_iter(before.into_iter().flatten()).join(", ");
        let mut message = differences(&self.instance, &instance);
        if let Some(unused) =
            instance.unused_data().filter(|new| Some(new) != self.instance.unused_data().as_ref())
        {
            message += &format!("; {unused}");
        }
        if let Some(known) = self.known() {
            let cost = self.instance.units().cost_brief(known.cost);
            message += &format!("; `:known` {cost} is set aside, as it is of the instance before");
        }
        self.undoable(label.clone(), |session| {
            let (old, instance) = (session.run(), Arc::new(instance));
            let same = methods::find_for(old.method.name, &instance).unwrap_or(old.method);
            let options = same.check_options(&old.setup.options.pairs()).unwrap_or_default();
            let setup = Setup { instance, options, ..old.setup.clone() };
            let mut run = match old
                .solver_again(setup.clone())
                .unwrap_or_else(|| Run::start(same, setup.clone(), old.records))
            {
                Ok(run) => run,
                Err(_) => Run::start_first(&setup, old.records)?.0,
            };
            if run.method.name != same.name {
                message +=
                    &format!("; `{}` cannot take it, so this is `{}`", same.name, run.method.name);
            }
            let ended = to_end || (old.mark.finished && old.mark.position > 0);
            let goal = match old.standing() {
                Some(standing) if standing.is_at_finding => Goal::Finding,
                _ if ended => Goal::END,
                _ => Goal::Step(old.mark.position),
            };
            run.version = Some(label);
            session.add(run)?;
            session.head_for(goal)
        })?;
        Ok(if before.is_empty() { message } else { format!("{message} (before: {before})") })
    }
}
