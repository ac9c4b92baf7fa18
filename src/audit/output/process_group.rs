//! Another program with all that it starts, none of which outlives this one.
//!
//! The program leads a process group, which is killed on drop. No destructor runs after SIGKILL or
//! an abort, so the group has one more member: a shell that waits for the end of a pipe from us,
//! and then kills the group. While it lives, the group's number cannot pass to other processes.

use std::io;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process_group};

/// A script that ends with `kill 0`, or reads the terminal, signals its whole group.
const WATCHDOG: &str =
    r#"trap '' HUP INT TERM TTIN TTOU; read -r line; [ $# = 0 ] || rm -f -- "$@"; kill -9 0"#;

pub struct ProcessGroup {
    /// The program itself. It may be waited for.
    pub leader: Child,
    /// `None` on a system without a shell.
    watchdog: Option<Child>,
}

impl ProcessGroup {
    /// `temporary` is a file to remove if this process is killed before its owner can do so.
    pub fn spawn(command: &mut Command, temporary: Option<&Path>) -> io::Result<ProcessGroup> {
        let leader = command.process_group(0).spawn()?;
        let watchdog = Command::new("/bin/sh")
            .args(["-c", WATCHDOG, "tightset-watchdog"])
            .args(temporary)
            .process_group(Pid::from_child(&leader).as_raw_pid())
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn();
        Ok(ProcessGroup { leader, watchdog: watchdog.ok() })
    }

    /// Ends every process of the group, which closes their pipes.
    pub fn kill(&self) {
        // This fails only if all have ended.
        let _ = kill_process_group(Pid::from_child(&self.leader), Signal::KILL);
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        self.kill();
        for child in self.watchdog.iter_mut().chain([&mut self.leader]) {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    /// A program that has ended, and left behind a process that holds its output open.
    fn with_straggler(temporary: Option<&Path>) -> (ProcessGroup, impl Read + use<>) {
        let mut command = Command::new("sh");
        command.args(["-c", "(sleep 30; echo survived) &"]).stdout(Stdio::piped());
        let mut group = ProcessGroup::spawn(&mut command, temporary).unwrap();
        let output = group.leader.stdout.take().unwrap();
        assert!(group.leader.wait().unwrap().success());
        (group, output)
    }

    #[test]
    fn dropping_ends_what_the_program_started() {
        let (group, output) = with_straggler(None);
        drop(group);
        assert_eq!(io::read_to_string(output).unwrap(), "");
    }

    #[test]
    fn the_watchdog_cleans_up_when_its_pipe_closes_as_at_our_death() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let (mut group, output) = with_straggler(Some(file.path()));
        drop(group.watchdog.as_mut().unwrap().stdin.take());
        assert_eq!(io::read_to_string(output).unwrap(), "");
        assert!(!file.path().exists());
    }
}
