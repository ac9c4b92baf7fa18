//! The new contents of a file, written beside it before they take its place.
//!
//! They are staged as `NAME.tightset-part`. Only one process can have that name, so it is also the
//! lock on saving `NAME`. Its owner holds a lock on the file, which tells it from one that a killed
//! process has left. On Linux the file has no name until it is whole, so a kill leaves nothing.

use std::fs::{self, File, Metadata, Permissions, TryLockError};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rustix::fs::{Mode, OFlags, XattrFlags};

/// How long another process may take to save the same file.
const PATIENCE: Duration = Duration::from_secs(10);

/// It is removed when dropped, unless it has been renamed.
pub struct Staged {
    file: File,
    path: PathBuf,
    /// Whether it has the owner, group and mode of the file that it is to replace.
    pub matches_old: bool,
}

impl Staged {
    /// `old` is the file at `target`, if there is one.
    pub fn write(target: &Path, old: Option<&File>, bytes: &[u8]) -> io::Result<Staged> {
        let path = staging_path(target);
        // A private file must not be readable on the way.
        let mode = if old.is_some() { 0o600 } else { 0o666 };
        #[cfg(target_os = "linux")]
        if let Ok(file) = unnamed::create(folder_of(target), mode) {
            let matches_old = fill(&file, old, bytes)?;
            let _ = file.try_lock(); // not every file system has locks
            match claim(&path, || unnamed::link(&file, &path)) {
                Ok(()) => return Ok(Staged { file, path, matches_old }),
                Err(error) if error.kind() == io::ErrorKind::TimedOut => return Err(error),
                Err(_) => {}
            }
        }
        Staged::write_named(path, mode, old, bytes)
    }

    fn write_named(
        path: PathBuf,
        mode: u32,
        old: Option<&File>,
        bytes: &[u8],
    ) -> io::Result<Staged> {
        let file = claim(&path, || {
            let file = File::options().write(true).create_new(true).mode(mode).open(&path)?;
            let _ = file.lock(); // not every file system has locks
            // Before the lock, another process may have removed it as left behind.
            is_at(&file, &path).then_some(file).ok_or(io::ErrorKind::AlreadyExists.into())
        })?;
        let mut staged = Staged { file, path, matches_old: false };
        staged.matches_old = fill(&staged.file, old, bytes)?;
        Ok(staged)
    }

    pub fn rename_to(self, target: &Path) -> io::Result<()> {
        fs::rename(&self.path, target)?;
        // The new name must survive a power cut too. Some file systems cannot sync a folder.
        let _ = File::open(folder_of(target)).and_then(|folder| sync(&folder));
        Ok(())
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if is_at(&self.file, &self.path) {
            let _ = fs::remove_file(&self.path); // the next save tries again
        }
    }
}

/// macOS has a full sync that network drives refuse, and a plain one.
pub fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(_) if cfg!(target_os = "macos") => Ok(rustix::fs::fsync(file)?),
        outcome => outcome,
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn is_same(a: &Metadata, b: &Metadata) -> bool {
    a.dev() == b.dev() && a.ino() == b.ino()
}

fn is_at(file: &File, path: &Path) -> bool {
    matches!((file.metadata(), fs::symlink_metadata(path)), (Ok(a), Ok(b)) if is_same(&a, &b))
}

/// A name has at most 255 bytes.
fn staging_path(target: &Path) -> PathBuf {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    target.with_file_name(format!("{}.tightset-part", &name[..name.floor_char_boundary(200)]))
}

/// Returns whether the file could be given the owner, group and mode of `old`.
fn fill(mut file: &File, old: Option<&File>, bytes: &[u8]) -> io::Result<bool> {
    let matches_old = old.is_none_or(|old| copy_access(old, file).is_ok());
    file.write_all(bytes)?;
    sync(file)?;
    Ok(matches_old)
}

fn copy_access(old: &File, new: &File) -> io::Result<()> {
    let wanted = old.metadata()?;
    let given = new.metadata()?;
    if (wanted.uid(), wanted.gid()) != (given.uid(), given.gid()) {
        fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
    }
    copy_attributes(old, new);
    new.set_permissions(Permissions::from_mode(wanted.mode() & 0o777))
}

/// Access lists and tags, as far as the system lets them be copied.
fn copy_attributes(old: &File, new: &File) {
    const LONGEST: usize = 1 << 16;
    let mut names = vec![0_u8; LONGEST];
    let mut value = vec![0_u8; LONGEST];
    let listed = rustix::fs::flistxattr(old, &mut names[..]).unwrap_or(0);
    for name in names[..listed].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        if let Ok(length) = rustix::fs::fgetxattr(old, name, &mut value[..]) {
            let _ = rustix::fs::fsetxattr(new, name, &value[..length], XattrFlags::empty());
        }
    }
}

/// Repeats `create` until the name is free: its owner is waited for, and a leftover is removed.
fn claim<T>(path: &Path, mut create: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let started = Instant::now();
    loop {
        match create() {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            outcome => return outcome,
        }
        if started.elapsed() > PATIENCE {
            let words = format!("{} is in use by another program", path.display());
            return Err(io::Error::new(io::ErrorKind::TimedOut, words));
        }
        if !remove_if_left_behind(path, started.elapsed() > PATIENCE / 2) {
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}

/// Where there are no locks, only having waited long tells a leftover.
fn remove_if_left_behind(path: &Path, has_waited_long: bool) -> bool {
    // NFS locks only what is open for writing.
    let flags = OFlags::RDWR | OFlags::NOFOLLOW | OFlags::NONBLOCK | OFlags::CLOEXEC;
    let Ok(file) = rustix::fs::open(path, flags, Mode::empty()).map(File::from) else {
        return false;
    };
    let is_left = match file.try_lock() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(_)) => has_waited_long,
    };
    is_left && is_at(&file, path) && fs::remove_file(path).is_ok()
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD};

    use super::{File, Mode, OFlags, Path, io};

    pub fn create(folder: &Path, mode: u32) -> io::Result<File> {
        let flags = OFlags::WRONLY | OFlags::TMPFILE | OFlags::CLOEXEC;
        Ok(rustix::fs::open(folder, flags, Mode::from_raw_mode(mode))?.into())
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        let source = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, source, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The way of macOS and NFS, which the other tests do not take on Linux.
    #[test]
    fn named_staging_clears_a_leftover_and_lets_one_writer_in_at_a_time() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("count");
        fs::write(&target, "").unwrap();
        fs::write(staging_path(&target), "left by a kill").unwrap();
        let add_one = || {
            let staged = Staged::write_named(staging_path(&target), 0o666, None, b"").unwrap();
            (&staged.file).write_all(&[fs::read(&target).unwrap(), vec![1]].concat()).unwrap();
            staged.rename_to(&target).unwrap();
        };
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| (0..10).for_each(|_| add_one()));
            }
        });
        assert_eq!(fs::read(&target).unwrap().len(), 40);
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
