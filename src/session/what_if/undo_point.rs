//! What an undo returns to.

use std::sync::Arc;

use crate::model::{Instance, Schedule};
use crate::session::debugger::conditions::Known;
use crate::session::debugger::trace::Trace;
use crate::session::run::Run;

/// The session as it was before an edit, or before an undo.
pub struct UndoPoint {
    /// The edit, for messages.
    pub what: String,
    pub runs: Vec<Run>,
    pub current: usize,
    pub known: Option<(Arc<Instance>, Known)>,
    pub order: Option<Arc<Schedule>>,
    pub shows_order: bool,
    pub traces: Vec<Trace>,
}
