//! Noticing that a file has been saved, by any editor and on any file system.
//!
//! A watch on a file dies when an editor saves by rename, so its folder is watched. An event is only
//! a reason to look: the file counts as saved when its identity, size or time has changed, which
//! reading it never does. Network file systems raise no events, so the file is also looked at every
//! two seconds, and more often once events have proved missing.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant, SystemTime};

use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{EventKind, RecursiveMode, Watcher as _};

/// How long a file must rest before it is read.
const REST: Duration = Duration::from_millis(60);
/// The same while a writer has it open, or it is missing between two renames.
const LONG_REST: Duration = Duration::from_secs(2);
const SLOW_POLL: Duration = Duration::from_secs(2);
const FAST_POLL: Duration = Duration::from_millis(300);

enum Sign {
    /// With whether a writer still has the file open.
    Touched(bool),
    Stop,
}

/// Watches one file until it is dropped.
pub struct Watcher {
    path: PathBuf,
    signs: Sender<Sign>,
}

type Stamp = Option<(u64, u64, Option<SystemTime>)>;

fn stamp(path: &Path) -> Stamp {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|data| (data.ino(), data.len(), data.modified().ok()))
}

impl Watcher {
    /// The file need not exist yet.
    pub fn start(path: &Path, on_save: impl Fn() + Send + 'static) -> Watcher {
        let (signs, inbox) = channel();
        let (file, first, events) = (path.to_owned(), stamp(path), listen(path, signs.clone()));
        // Closing a watch takes milliseconds, so that too is left to the thread.
        std::thread::spawn(move || serve(&file, first, events.is_some(), &inbox, on_save));
        Watcher { path: path.into(), signs }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.signs.send(Sign::Stop); // the thread ends only on this
    }
}

/// Watches the file's folder, and that of its target if it is a link.
fn listen(path: &Path, signs: Sender<Sign>) -> Option<notify::RecommendedWatcher> {
    let paths: Vec<_> =
        [std::path::absolute(path), path.canonicalize()].into_iter().flatten().collect();
    let names: Vec<_> =
        paths.iter().filter_map(|path| Some(path.file_name()?.to_owned())).collect();
    let handle = move |event: notify::Result<notify::Event>| {
        let is_ours = |path: &PathBuf| names.iter().any(|name| path.ends_with(name));
        let open = match event.ok().filter(|event| event.paths.iter().any(is_ours)).map(|e| e.kind)
        {
            Some(EventKind::Access(AccessKind::Close(AccessMode::Write))) => false,
            None | Some(EventKind::Access(_)) => return,
            // Only Linux tells when the writer is done.
            Some(EventKind::Modify(ModifyKind::Data(_)) | EventKind::Create(_)) => {
                cfg!(target_os = "linux")
            }
            Some(_) => false,
        };
        let _ = signs.send(Sign::Touched(open));
    };
    let mut watcher = notify::recommended_watcher(handle).ok()?;
    let mut folders = paths.iter().filter_map(|path| path.parent());
    folders.try_for_each(|folder| watcher.watch(folder, RecursiveMode::NonRecursive)).ok()?;
    Some(watcher)
}

fn serve(
    path: &Path,
    mut told: Stamp,
    has_events: bool,
    signs: &Receiver<Sign>,
    on_save: impl Fn(),
) {
    let mut poll = if has_events || told.is_none() { SLOW_POLL } else { FAST_POLL };
    // The file as it was at the last sign of change, and when it will have rested.
    let mut pending: Option<(Stamp, Instant)> = None;
    loop {
        let wait = pending.map_or(poll, |(_, due)| due.saturating_duration_since(Instant::now()));
        let (sign, now) = (signs.recv_timeout(wait), stamp(path));
        let resting = |open| {
            Some((now, Instant::now() + if open || now.is_none() { LONG_REST } else { REST }))
        };
        pending = match (sign, pending) {
            (Ok(Sign::Stop) | Err(RecvTimeoutError::Disconnected), _) => return,
            (Ok(Sign::Touched(open)), _) => resting(open),
            _ if now == told => None,
            (_, Some((before, _))) if before == now => {
                told = now;
                on_save();
                None
            }
            _ => {
                poll = FAST_POLL;
                Some((now, Instant::now() + FAST_POLL))
            }
        };
    }
}
