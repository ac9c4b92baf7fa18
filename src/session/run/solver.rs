//! A run of the user's solver, and what its audit says.

use std::sync::Arc;

use super::Run;
use crate::audit::{Standing, Transcript};
use crate::methods::{Setup, own};
use crate::model::Value;

impl Run {
    pub fn of_transcript(
        transcript: Transcript,
        setup: Setup,
        records: bool,
    ) -> Result<Run, String> {
        own::DESCRIPTOR.check_applies(&setup.instance)?;
        Run::begin(&own::DESCRIPTOR, setup, Some(transcript), records)
    }

    /// The same solver from its start. Recorded lines are of one instance only.
    pub fn solver_again(&self, setup: Setup) -> Option<Result<Run, String>> {
        let is_same = Arc::ptr_eq(&setup.instance, &self.setup.instance);
        let old = self.transcript.as_ref().filter(|old| is_same || old.solver.takes_instances())?;
        let transcript =
            Transcript::new(old.title.clone(), old.solver.clone(), &setup.instance, None);
        Some(Run::of_transcript(transcript, setup, self.records))
    }

    /// What the audit says at the mark, once the run has been replayed to there.
    pub fn standing(&self) -> Option<Standing> {
        self.state()?;
        Some(self.transcript.as_ref()?.standing(self.mark.position))
    }

    /// The cost of its best schedule, or a lower one that a solver has claimed.
    pub fn upper(&self) -> Option<Value> {
        let claimed = self
            .mark
            .rungs
            .iter()
            .filter(|_| self.transcript.is_some())
            .filter_map(|rung| rung.upper);
        claimed.chain(self.mark.bounds.upper()).min()
    }
}
