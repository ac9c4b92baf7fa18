//! Steps that the user takes in the method's place: setting multipliers, and moving one.

use crate::methods::Edit;
use crate::methods::words::count;
use crate::model::{ArcId, printable};
use crate::session::debugger::foreign;
use crate::session::names::find_arc;
use crate::session::run::Provenance;
use crate::session::session::Session;
use crate::session::storage::files;

/// Each is a step that looks at the whole instance, and they cannot be cancelled.
const MOST_AT_ONCE: usize = 5000;

impl Session {
    /// Takes a step on an arc. `what` names it in messages, before the arc.
    pub fn edit_arc(
        &mut self,
        what: &str,
        before: &str,
        after: &str,
        edit: impl FnOnce(ArcId) -> Edit,
    ) -> Result<String, String> {
        let edit = edit(find_arc(&self.instance, before, after)?);
        self.edit(printable(&format!("{what} {before} → {after}")), &[edit])
    }

    /// Sets the multipliers that a file lists, with a step for each that differs.
    pub fn load_multipliers(&mut self, name: &str) -> Result<String, String> {
        self.stop();
        let listed = foreign::multipliers(name, &files::read_file(name)?, &self.instance)?;
        let present = self.run().state().and_then(|state| state.shapes().arc_values);
        let mut others = present.as_ref().map(|column| column.values.clone()).unwrap_or_default();
        listed.iter().for_each(|&(arc, _)| _ = others.get_mut(arc).map(Option::take));
        let kept = match others.iter().flatten().filter(|&&value| value > 0.0).count() {
            0 => String::new(),
            arcs => format!(
                "\nλ stays above 0 on {} that the file does not list; at step 0 all are 0.",
                count(arcs, "arc")
            ),
        };
        let differing = listed.into_iter().filter(|&(arc, value)| {
            present.as_ref().is_none_or(|column| column.values[arc] != Some(value.to_f64()))
        });
        let edits: Vec<_> = differing.map(|(arc, value)| Edit::SetMultiplier(arc, value)).collect();
        let (name, multipliers) = (printable(name), count(edits.len(), "multiplier"));
        match edits.len() {
            0 => Ok(format!("{name} changes no multiplier{kept}")),
            1..=MOST_AT_ONCE => {
                let effect = self.edit(format!("the multipliers of {name}"), &edits)?;
                Ok(format!("set {multipliers}; {effect}{kept}"))
            }
            _ => Err(format!("{name} would set {multipliers}, and the limit is {MOST_AT_ONCE}")),
        }
    }

    /// Makes `edits` the next steps, and says what they do to the bound. If the run has been
    /// further, it is kept and a new one branches.
    fn edit(&mut self, what: String, edits: &[Edit]) -> Result<String, String> {
        self.stop();
        if self.run().provenance == Provenance::Archived {
            return Err(
                "this run is only a record; take a step first, which starts a new run beside it"
                    .into(),
            );
        }
        self.make_steppable()?;
        let (run, position) = (self.run(), self.run().mark.position);
        if run.provenance == Provenance::Recorded {
            return Err("the run is still being replayed; try again in a moment".into());
        }
        let edited = run.edited(edits)?;
        let [old, new] = [run, &edited].map(|run| run.mark.bounds.lower.unwrap_or_default());
        let branches =
            run.history.furthest() > position || run.notes.iter().any(|note| note.step > position);
        self.undoable(what, |session| {
            if branches {
                return session.add(edited);
            }
            (*session.run_mut(), session.hit) = (edited, None);
            Ok(())
        })?;
        let [from, to] = [old, new].map(|bound| self.instance.units().cost_brief(bound));
        Ok(match from == to {
            true => format!("the lower bound stays at {to}"),
            false if new > old => format!("the lower bound rises from {from} to {to}"),
            false => format!("the lower bound falls from {from} to {to}"),
        })
    }
}
