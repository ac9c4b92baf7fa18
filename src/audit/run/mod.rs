//! A solver as a method. Its lines are recorded once, and a state is a position among them, so a
//! clone is cheap and going back needs no second run.

mod explain;
mod method;
mod shapes;
mod tape;
mod text;
mod tree;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::finding::Finding;
use super::output::Ending;
use super::solver::{LONGEST_RECORDING, Recording, Solver};
use crate::methods::{Bounds, Method};
use crate::model::{Instance, Value};
use crate::numeric::Cancel;
use tape::Tape;

/// The lines of one run of a solver, with their verdicts. Clones share them.
#[derive(Clone)]
pub struct Transcript {
    /// What its run is called: "own".
    pub title: String,
    pub solver: Arc<Solver>,
    tape: Arc<Mutex<Tape>>,
}

/// What the audit says of a run up to some step.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Standing {
    /// The first.
    pub finding: Option<Arc<Finding>>,
    /// Whether this very step has one.
    pub is_at_finding: bool,
    pub unchecked: u64,
    /// Whether tightset has proved that the best schedule so far is optimal.
    pub is_proved: bool,
    /// The least cost that the solver has claimed, with or without a schedule.
    pub upper: Option<Value>,
    /// Whether the lines end here though the solver had more to say.
    pub is_cut_short: bool,
    /// The part of the run's time so far that went into the audit.
    pub audit_seconds: f64,
    pub remarks: Vec<String>,
}

impl Transcript {
    /// The solver starts when its first step is asked for. The steps are compared with `earlier`.
    pub fn new(
        title: String,
        solver: Arc<Solver>,
        instance: &Arc<Instance>,
        earlier: Option<Transcript>,
    ) -> Transcript {
        let mut tape = Tape::new(solver.clone(), instance.clone(), earlier);
        // It may have crashed before its first step.
        if solver.is_recording() {
            tape.look_ahead();
        }
        Transcript { title, solver, tape: Arc::new(Mutex::new(tape)) }
    }

    /// After a panic the lines so far are still there to be saved.
    fn tape(&self) -> MutexGuard<'_, Tape> {
        self.tape.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The method at step 0.
    pub fn method(&self) -> Box<dyn Method> {
        Box::new(method::Playback { transcript: self.clone(), position: 0, is_exact: false })
    }

    /// The method at a position, with the bound that its dual values prove in place of the claimed one.
    pub fn as_proved(&self, position: u64) -> Box<dyn Method> {
        Box::new(method::Playback { transcript: self.clone(), position, is_exact: true })
    }

    pub fn standing(&self, position: u64) -> Standing {
        self.tape().standing(position)
    }

    pub fn is_at_finding(&self, position: u64) -> bool {
        self.tape().is_at_finding(position)
    }

    /// Where a run stands to show the first finding, if one has been made.
    pub fn first_faulty_step(&self) -> Option<u64> {
        let tape = self.tape();
        tape.findings.keys().next().map(|&step| step.min(tape.len()))
    }

    /// What the solver has printed besides its steps, and then the line and the findings of this one.
    pub fn output(&self, position: u64) -> Vec<String> {
        self.tape().output(position)
    }

    /// What tightset knows of the optimum after a short search.
    pub fn optimum(&self) -> Bounds {
        self.tape().checker.auditor.oracle.polished(Cancel::NEVER).unwrap_or_default()
    }

    /// Ends the solver. Its lines stay.
    pub fn stop(&self) {
        self.tape().end(Ending::Stopped);
    }

    /// The lines to store, unless those up to `position` are too many.
    pub fn recording(&self, position: u64) -> Option<Recording> {
        let tape = self.tape();
        let fitting =
            tape.steps.partition_point(|step| step.end <= LONGEST_RECORDING as u64) as u64;
        if fitting < position {
            return None;
        }
        let mut text = tape.text.read(0..tape.end_of(fitting));
        let ending = tape.ending.clone().filter(|_| fitting == tape.len());
        if ending.is_some() {
            tape.last_log.iter().for_each(|line| text.extend([line, "\n"]));
        }
        Some(Recording {
            origin: self.solver.name(),
            text: text.into(),
            ending: ending.unwrap_or(Ending::Stopped),
        })
    }
}
