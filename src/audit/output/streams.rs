//! The sources of lines other than a process, and reading without waiting for long.

use std::fs::File;
use std::os::fd::{AsFd, BorrowedFd};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;

use super::ending::Ending;
use super::log::Log;
use crate::audit::solver::Recording;
use crate::methods::{self, Bounds, Method, Setup};
use crate::model::{Instance, printable};
use crate::numeric::Cancel;

/// The longest wait for output before the caller may look at its clock and its keys.
pub const WAIT: Duration = Duration::from_millis(25);
const CHUNK: usize = 64 << 10;

pub trait Stream: Send {
    /// Adds some output, or waits a moment for it. After the last it says how the solver ended.
    fn read(&mut self, output: &mut Vec<u8>, log: &mut Log) -> Option<Ending>;
}

/// Waits until one of the files can be read, and says which can.
pub fn ready<const N: usize>(files: [Option<BorrowedFd>; N], wait: Duration) -> [bool; N] {
    let mut polled =
        Vec::from_iter(files.iter().flatten().map(|fd| PollFd::new(fd, PollFlags::IN)));
    let timeout = Timespec { tv_sec: 0, tv_nsec: wait.subsec_nanos().into() };
    // After a signal none is ready, and the caller asks again.
    let _ = poll(&mut polled, Some(&timeout));
    let mut answers = polled.iter().map(|file| !file.revents().is_empty());
    files.map(|file| file.is_some() && answers.next() == Some(true))
}

/// Reads once from a file that is ready, and returns whether there may be more.
pub fn read_some(file: BorrowedFd, target: &mut Vec<u8>) -> bool {
    target.reserve(CHUNK);
    let outcome = rustix::io::read(file, rustix::buffer::spare_capacity(target));
    matches!(outcome, Ok(1..) | Err(Errno::INTR | Errno::AGAIN))
}

/// A file or a pipe with recorded lines.
pub struct LogFile {
    file: File,
    follows: bool,
    offset: u64,
}

impl LogFile {
    pub fn open(name: &str, follows: bool) -> Result<LogFile, String> {
        // Opening a named pipe would otherwise wait for its writer.
        let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        let opened = match name {
            "-" => std::io::stdin().as_fd().try_clone_to_owned(),
            _ => rustix::fs::open(name, flags, Mode::empty()).map_err(Into::into),
        };
        let file = File::from(opened.map_err(|e| format!("{}: {}", printable(name), e.kind()))?);
        let follows = follows && file.metadata().is_ok_and(|data| data.is_file());
        Ok(LogFile { file, follows, offset: 0 })
    }
}

impl Stream for LogFile {
    fn read(&mut self, output: &mut Vec<u8>, log: &mut Log) -> Option<Ending> {
        let before = output.len();
        if ready([Some(self.file.as_fd())], WAIT) == [false] || read_some(self.file.as_fd(), output)
        {
            self.offset += (output.len() - before) as u64;
            return None;
        }
        if !self.follows {
            return Some(Ending::Finished);
        }
        if self.file.metadata().is_ok_and(|data| data.len() < self.offset) {
            log.add(b"(the file has been written anew; `:restart` reads it from its start)\n");
            return Some(Ending::Stopped);
        }
        std::thread::sleep(WAIT);
        None
    }
}

pub struct Replay {
    pub recording: Recording,
    pub offset: usize,
}

impl Stream for Replay {
    fn read(&mut self, output: &mut Vec<u8>, _: &mut Log) -> Option<Ending> {
        let text = self.recording.text.as_bytes();
        // A piece that ends in a log's long tail would hide that the last step is the last.
        let end =
            if text.len() - self.offset < 2 * CHUNK { text.len() } else { self.offset + CHUNK };
        output.extend_from_slice(&text[self.offset..end]);
        self.offset = end;
        (end == text.len()).then(|| self.recording.ending.clone())
    }
}

pub fn start_method(
    name: &str,
    options: &[(String, String)],
    seed: u64,
    instance: &Arc<Instance>,
) -> Result<Box<dyn Method>, String> {
    let method = methods::find_for(name, instance)?;
    let options = method.check_options(options)?;
    let setup = Setup { instance: instance.clone(), options, seed, memory_limit: 2 << 30 };
    catch_unwind(AssertUnwindSafe(|| method.start(&setup)))
        .map_err(|_| format!("`{name}` panicked"))?
}

/// A method of this program, whose steps are printed as a solver's would be.
pub struct Stepped {
    method: Box<dyn Method>,
    instance: Arc<Instance>,
    told: Bounds,
    has_begun: bool,
    /// How long a step may take before it is given up, to be tried again for twice as long.
    allowance: Duration,
}

impl Stepped {
    pub fn start(
        name: &str,
        options: &[(String, String)],
        seed: u64,
        instance: &Arc<Instance>,
    ) -> Result<Stepped, String> {
        Ok(Stepped {
            method: start_method(name, options, seed, instance)?,
            instance: instance.clone(),
            told: Bounds::default(),
            has_begun: false,
            allowance: Duration::from_secs(1),
        })
    }

    /// The bounds that the last step has changed, for a method that gives no evidence.
    fn changes(&mut self) -> String {
        let (bounds, units) = (self.method.bounds(), self.instance.units());
        let mut entries = Vec::new();
        if let Some(lower) = bounds.lower.filter(|_| bounds.lower != self.told.lower) {
            entries.push(format!("\"lower\": {}", units.cost_exact(lower)));
        }
        if let Some(schedule) =
            bounds.schedule.as_ref().filter(|_| bounds.upper() != self.told.upper())
        {
            let slot = |&job: &usize| {
                let id = serde_json::Value::from(self.instance.jobs()[job].id.as_str());
                format!("{{\"job\": {id}, \"end\": {}}}", units.time(schedule.end(job)))
            };
            let slots: Vec<_> = schedule.sequence().iter().map(slot).collect();
            entries.push(format!("\"upper\": {}", units.cost(schedule.cost())));
            entries.push(format!("\"schedule\": [{}]", slots.join(", ")));
        }
        self.told = bounds;
        format!("{{{}}}", entries.join(", "))
    }
}

impl Stream for Stepped {
    fn read(&mut self, output: &mut Vec<u8>, _: &mut Log) -> Option<Ending> {
        if !self.method.is_finished() {
            let deadline = Instant::now() + self.allowance;
            let is_late = || Instant::now() >= deadline;
            match catch_unwind(AssertUnwindSafe(|| self.method.step(Cancel::new(&is_late)))) {
                Ok(Ok(_)) => {}
                Ok(Err(_)) => {
                    self.allowance *= 2;
                    return None;
                }
                Err(_) => {
                    return Some(Ending::Crashed { status: "panicked".into(), errors: Vec::new() });
                }
            }
        } else if self.has_begun {
            return Some(Ending::Finished);
        }
        self.has_begun = true;
        let line = self.method.claims().unwrap_or_else(|| self.changes());
        output.extend(line.bytes().chain([b'\n']));
        None
    }
}
