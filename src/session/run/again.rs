//! Running a stored run again, when this program cannot replay it.

use super::{Provenance, Run};
use crate::methods::{Setup, own};

impl Run {
    /// Whether there is only its record, and will be no more.
    pub fn is_only_recorded(&self) -> bool {
        matches!(self.provenance, Provenance::Diverged | Provenance::Archived)
    }

    /// Why an archived run cannot be replayed.
    pub fn why_archived(&self) -> String {
        let name = self.method.name;
        let revision = self.method.revision_on(&self.setup.instance);
        if name == own::DESCRIPTOR.name {
            "the solver's lines were too many to store".into()
        } else if self.method.objection(&self.setup.instance).is_some() {
            format!("this program has no method `{name}` for this instance")
        } else if self.revision != revision {
            let stored = self.revision;
            format!(
                "it was made by revision {stored} of `{name}`, and this program has revision {revision}"
            )
        } else {
            format!("this program's `{name}` does not take the options{}", self.setup.options)
        }
    }

    /// A run at step 0 that is as near to this one as the program allows, with its notes and edits.
    pub fn again(&self) -> Result<Run, String> {
        let mut pairs = self.setup.options.pairs();
        pairs.retain(|pair| self.method.check_options(std::slice::from_ref(pair)).is_ok());
        let setup = Setup { options: self.method.check_options(&pairs)?, ..self.setup.clone() };
        let mut run = match self
            .solver_again(setup.clone())
            .unwrap_or_else(|| Run::start(self.method, setup, self.records))
        {
            Ok(run) => Run { edits: self.edits.clone(), ..run },
            Err(_) => Run::start_first(&self.setup, self.records)?.0,
        };
        run.notes.clone_from(&self.notes);
        run.version.clone_from(&self.version);
        run.look();
        Ok(run)
    }
}
