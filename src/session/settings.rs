//! What the caller decides: the settings of new runs, and when work is cut off.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::result::status::Status;
use super::storage::recent;
use crate::audit::{Rules, Solver};

#[derive(Clone, Debug)]
pub struct Settings {
    /// For new runs.
    pub seed: u64,
    /// For new runs, in bytes.
    pub memory_limit: u64,
    /// Whether runs keep a history and checkpoints. Without them they are a little faster, but a
    /// saved session has no chart.
    pub records: bool,
    /// Whether a person is at the screen. Then unsaved work is autosaved, and play has a speed.
    pub interactive: bool,
    /// Where autosaves and the list of recent sessions go.
    pub state_folder: Option<PathBuf>,
    /// The method `own`, and the rules for auditing solvers that are started later.
    pub solver: Option<Arc<Solver>>,
    pub rules: Rules,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            seed: 0,
            memory_limit: 2 << 30,
            records: true,
            interactive: false,
            state_folder: None,
            solver: None,
            rules: Rules::default(),
        }
    }
}

impl Settings {
    /// These settings for a person at the screen, with the platform's folder for state.
    pub fn for_workbench(self) -> Settings {
        Settings { interactive: true, state_folder: recent::state_folder(), ..self }
    }
}

/// When work without a screen is cut off.
#[derive(Clone, Debug, Default)]
pub struct Limit {
    pub deadline: Option<Instant>,
    /// Set by Ctrl-C.
    pub interrupt: Arc<AtomicBool>,
}

impl Limit {
    /// Why work must stop now, if it must: `Interrupted` or `Limit`.
    pub fn reached(&self) -> Option<Status> {
        if self.interrupt.load(Ordering::Relaxed) {
            return Some(Status::Interrupted);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Status::Limit)
    }
}
