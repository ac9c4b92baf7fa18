//! Files: reading and replacing them safely (`files`), the session `format`, `saving` and
//! `autosave`, the list of `recent` sessions, and noticing that a file has changed (`watch`).

pub mod autosave;
pub mod files;
pub mod format;
pub mod input;
pub mod recent;
pub mod saving;
pub mod walkthroughs;
pub mod watch;
