//! Runs of methods on an instance: commands, history, going back, storage and the worker thread.
//!
//! A [`Workspace`] applies each [`Command`]. Commands that move a run only set its goal; the steps
//! are taken by [`Workspace::settle`] without a screen, and by the [`Worker`] behind one.
//!
//! From the outside in: a workspace has a `session`, which has `run`s, each with an engine that
//! holds the method and its checkpoints. `apply` hands each command to the folder that is named
//! for its job: `debugger`, `what_if`, `storage` or `export`.

mod apply;
mod command;
mod debugger;
mod export;
mod names;
mod opening;
mod reply;
mod result;
mod run;
#[allow(clippy::module_inception)]
mod session;
mod settings;
mod snapshot;
mod storage;
#[cfg(test)]
mod tests;
mod what_if;
mod worker;
mod workspace;

pub use command::{COMMANDS, Command, MethodChoice};
pub use debugger::foreign::schedule as read_schedule;
pub use debugger::trace::Trace;
pub use export::{Across, ChartAxes, EXPORTS, svg};
pub use opening::OpenError;
pub use reply::Reply;
pub use result::report::Report;
pub use result::status::{Status, gap};
pub use run::history::Point;
pub use run::{Note, Provenance};
pub use session::Viewpoint;
pub use settings::{Limit, Settings};
pub use snapshot::{Activity, RunView, Snapshot};
pub use storage::files::{
    expand_home, head, is_same_file, is_stream, read_input, write_atomically,
};
pub use storage::input::{parse_instance, read_instance};
pub use storage::recent::recent_sessions;
pub use storage::walkthroughs::{WALKTHROUGHS, built_in};
pub use storage::watch::Watcher;
pub use worker::{Event, Worker};
pub use workspace::Workspace;
