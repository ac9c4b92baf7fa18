//! Taking edits back and making them again, without losing the notes and runs made since.

use std::sync::Arc;

use super::undo_point::UndoPoint;
use crate::session::run::Run;
use crate::session::session::Session;

/// Each keeps a state of every run, so there cannot be many.
const MOST_UNDO_POINTS: usize = 50;

impl Session {
    fn undo_point(&self, what: String) -> UndoPoint {
        let runs = self.runs.iter().map(Run::fork).collect();
        let (known, order) = (self.known.clone(), self.order.clone());
        let (current, shows_order, traces) = (self.current, self.shows_order, self.traces.clone());
        UndoPoint { what, runs, current, known, order, shows_order, traces }
    }

    /// Makes an edit that can be undone. It must change nothing if it fails.
    pub fn undoable<T>(
        &mut self,
        what: String,
        edit: impl FnOnce(&mut Session) -> Result<T, String>,
    ) -> Result<T, String> {
        self.stop();
        let before = self.undo_point(what);
        let outcome = edit(self)?;
        self.undone.clear();
        self.done.push(before);
        self.done.drain(..self.done.len().saturating_sub(MOST_UNDO_POINTS));
        self.unsaved = true;
        Ok(outcome)
    }

    pub fn undo(&mut self) -> Result<String, String> {
        let point = self.done.pop().ok_or("there is no edit to undo")?;
        let left = self.restore(point);
        let message = format!("undid {}", left.what);
        self.undone.push(left);
        Ok(message)
    }

    pub fn redo(&mut self) -> Result<String, String> {
        let point = self.undone.pop().ok_or("there is no edit to redo")?;
        let left = self.restore(point);
        let message = format!("redid {}", left.what);
        self.done.push(left);
        Ok(message)
    }

    /// Returns what it replaces.
    fn restore(&mut self, point: UndoPoint) -> UndoPoint {
        let UndoPoint { what, runs, current, known, order, shows_order, traces } = point;
        self.stop();
        let left = self.undo_point(what);
        let later = std::mem::replace(&mut self.runs, runs);
        (self.current, self.known, self.traces) = (current, known, traces);
        later.into_iter().for_each(|run| self.keep_work(run));
        self.follow_instance();
        (self.order, self.shows_order) = (order, shows_order);
        (self.hit, self.unsaved) = (None, true);
        left
    }

    /// Keeps what was done since an undo point, but for the runs of the edit itself that have no new note.
    fn keep_work(&mut self, run: Run) {
        let is_new = |note| self.runs.iter().all(|other| !other.notes.contains(note));
        let is_beside = |other: &Run| {
            Arc::ptr_eq(&other.setup.instance, &run.setup.instance) && other.version == run.version
        };
        let is_worth = run.notes.iter().any(is_new)
            || (run.edits.is_empty() && self.runs.iter().any(is_beside));
        match self.runs.iter_mut().find(|other| other.serial == run.serial) {
            Some(earlier) => *earlier = run,
            None => self.runs.extend(is_worth.then_some(run)),
        }
    }
}
