//! A solver that is a program.
//!
//! Its standard input is a file, so nothing waits if it never reads.

use std::io::{self, Seek, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use tempfile::NamedTempFile;

use super::ending::Ending;
use super::input::InputForm;
use super::log::Log;
use super::process_group::ProcessGroup;
use super::streams::{Stream, WAIT, read_some, ready};
use crate::model::{Instance, printable};

/// How many lines of standard error the finding of a crash shows.
const ERROR_LINES: usize = 12;
/// Once the program has ended, a pipe is read so often at most. Something that has left the group
/// may still be writing to it.
const LAST_READS: usize = 64;

pub struct Process {
    group: ProcessGroup,
    /// Standard error and standard output, each until its end.
    pipes: [Option<OwnedFd>; 2],
    errors: Log,
    /// How long to sleep if the program has closed both and not yet ended.
    nap: Duration,
    _instance_file: Option<NamedTempFile>,
}

/// What stands before the `{}` of a word that is to name the instance's file.
fn before_file(word: &str) -> Option<&str> {
    let is_flag = |head: &str| head.starts_with('-') && head.ends_with('=') && !head.contains(' ');
    word.strip_suffix("{}").filter(|head| head.is_empty() || is_flag(head))
}

impl Process {
    pub fn start(
        words: &[String],
        form: &InputForm,
        instance: &Instance,
    ) -> Result<Process, String> {
        let text = form.write(instance)?;
        let unwritten = |error: io::Error| format!("its input cannot be written: {}", error.kind());
        let mut command = Command::new(&words[0]);
        let mut named = None;
        if words.iter().any(|word| before_file(word).is_some()) {
            let file =
                tempfile::Builder::new().prefix("tightset-").suffix(&form.extension()).tempfile();
            let file = named.insert(file.map_err(unwritten)?);
            file.write_all(text.as_bytes()).map_err(unwritten)?;
            let path = file.path().to_string_lossy();
            let filled = |word: &String| {
                before_file(word).map_or(word.clone(), |head| format!("{head}{path}"))
            };
            command.args(words[1..].iter().map(filled)).stdin(Stdio::null());
        } else {
            let mut file = tempfile::tempfile().map_err(unwritten)?;
            file.write_all(text.as_bytes()).and_then(|()| file.rewind()).map_err(unwritten)?;
            command.args(&words[1..]).stdin(file);
        }
        command.env("PYTHONUNBUFFERED", "1").stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut group = ProcessGroup::spawn(&mut command, named.as_ref().map(NamedTempFile::path))
            .map_err(|error| format!("{}: {error}", printable(&words[0])))?;
        let pipes = [
            group.program.stderr.take().map(OwnedFd::from),
            group.program.stdout.take().map(OwnedFd::from),
        ];
        let nap = Duration::from_micros(50);
        Ok(Process { group, pipes, errors: Log::default(), nap, _instance_file: named })
    }

    /// Reads what has come on either pipe, and returns whether anything has.
    fn read_pipes(&mut self, output: &mut Vec<u8>, log: &mut Log, wait: Duration) -> bool {
        let are_ready =
            ready(self.pipes.each_ref().map(|pipe| pipe.as_ref().map(AsFd::as_fd)), wait);
        let [error_pipe, output_pipe] = &mut self.pipes;
        output_pipe.take_if(|pipe| are_ready[1] && !read_some(pipe.as_fd(), output));
        // This comes second, so that nothing is read after a step that was printed before it.
        let mut errors = Vec::new();
        error_pipe.take_if(|pipe| {
            ready([Some(pipe.as_fd())], Duration::ZERO) == [true]
                && !read_some(pipe.as_fd(), &mut errors)
        });
        self.errors.add(&errors);
        log.add(&errors);
        are_ready.contains(&true)
    }

    fn ending(&mut self, status: ExitStatus) -> Ending {
        let status = match (status.code(), status.signal()) {
            (Some(0), _) => return Ending::Finished,
            (Some(code), _) => format!("exited with status {code}"),
            (None, signal) => {
                let name = signal.and_then(signal_hook::low_level::signal_name);
                format!("was ended by {}", name.unwrap_or("a signal"))
            }
        };
        let mut errors = self.errors.take();
        errors.retain(|line| !line.is_empty());
        errors.drain(..errors.len().saturating_sub(ERROR_LINES));
        for line in &mut errors {
            line.drain(..line.ceil_char_boundary(line.len().saturating_sub(300)));
        }
        Ending::Crashed { status, errors }
    }
}

impl Stream for Process {
    fn read(&mut self, output: &mut Vec<u8>, log: &mut Log) -> Option<Ending> {
        if self.pipes.iter().any(Option::is_some) {
            self.read_pipes(output, log, WAIT);
        } else {
            std::thread::sleep(self.nap);
            self.nap = WAIT.min(2 * self.nap);
        }
        // The pipes do not tell: what the program has started may hold them open.
        let status = self.group.program.try_wait().ok()??;
        // A filter such as `tee` may still be passing the last lines on.
        for _ in 0..LAST_READS {
            if self.pipes.iter().all(Option::is_none) || !self.read_pipes(output, log, WAIT) {
                break;
            }
        }
        Some(self.ending(status))
    }
}
