//! The result of a run at its position.

use std::sync::Arc;

use super::status::{Status, gap};
use crate::audit::Standing;
use crate::methods::Bounds;
use crate::methods::shapes::{Figure, Rung};
use crate::model::{Instance, JobId, Schedule, Value};
use crate::session::run::{Provenance, Run};
use crate::session::session::Session;

#[derive(Clone, Debug)]
pub struct Report {
    pub instance: Arc<Instance>,
    pub method: &'static str,
    pub revision: u32,
    pub status: Status,
    /// On the data that goes unused, and on how the file was read.
    pub notes: Vec<String>,
    /// The breakpoint that the run stands at, or `known`.
    pub stopped_by: Option<String>,
    /// How the bounds contradict what the user knows, or a history from a file.
    pub conflict: Option<String>,
    /// What the audit says, if the run is of the user's solver.
    pub audit: Option<Standing>,
    pub provenance: Provenance,
    pub steps: u64,
    pub seconds: f64,
    pub lower: Option<Value>,
    pub upper: Option<Value>,
    pub schedule: Option<Arc<Schedule>>,
    /// The jobs that cannot all fit, if there is no schedule.
    pub conflicting_jobs: Vec<JobId>,
    pub rungs: Vec<Rung>,
    pub blocks: Vec<Vec<JobId>>,
    /// The jobs that each set adds to the one before.
    pub tight_sets: Vec<Vec<JobId>>,
    pub implied_arcs: Vec<(JobId, JobId)>,
    pub figures: Vec<Figure>,
}

impl Report {
    /// The user's own order counts as the schedule while it is shown.
    pub fn brief(session: &Session, cut_off: Option<Status>) -> Report {
        let (run, mark) = (session.run(), &session.run().mark);
        let bounds =
            Bounds { lower: mark.bounds.lower, schedule: session.shown_schedule().cloned() };
        let mut notes = session.reading_notes.clone();
        notes.extend(
            session.instance.unused_data().filter(|note| !session.reading_notes.contains(note)),
        );
        Report {
            notes,
            revision: run.revision,
            stopped_by: session.hit.clone(),
            conflict: session.conflict().or_else(|| session.trace_conflict()),
            instance: run.setup.instance.clone(),
            method: run.method.name,
            status: Status::of(run, &bounds, cut_off),
            audit: run.standing(),
            provenance: run.provenance,
            steps: mark.position,
            seconds: mark.seconds,
            lower: mark.bounds.lower,
            upper: if session.shows_order { bounds.upper() } else { run.upper() },
            schedule: bounds.schedule,
            conflicting_jobs: mark.conflict.clone().map_or(Vec::new(), |set| set.jobs),
            rungs: mark.rungs.clone(),
            blocks: Vec::new(),
            tight_sets: Vec::new(),
            implied_arcs: Vec::new(),
            figures: Vec::new(),
        }
    }

    pub fn with_shapes(self, run: &Run) -> Report {
        let shapes = run.state().map(|state| state.shapes()).unwrap_or_default();
        Report {
            blocks: shapes.blocks.into_iter().map(|block| block.jobs).collect(),
            tight_sets: shapes.tight_sets.into_iter().map(|set| set.added).collect(),
            implied_arcs: shapes.implied_arcs,
            figures: shapes.figures,
            ..self
        }
    }

    pub fn gap(&self) -> Option<f64> {
        gap(self.lower, self.upper)
    }
}
