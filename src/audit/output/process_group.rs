//! Another program with all that it starts, none of which outlives this one.
//!
//! The program runs in a process group that is killed on drop. No destructor runs after SIGKILL or an
//! abort, so the group is founded by a shell that waits for the end of a pipe from us, and then kills
//! it. A program such as `timeout` founds a group of its own, which is killed too.

use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process_group};

/// It reads the program's id. A script that ends with `kill 0`, or reads the terminal, signals its
/// whole group.
const WATCHDOG: &str = r#"trap '' HUP INT TERM TTIN TTOU; read -r id; read -r line
[ $# = 0 ] || rm -f -- "$@"; [ -z "$id" ] || kill -s KILL -- "-$id"; kill -s KILL 0"#;

pub struct ProcessGroup {
    /// It may be waited for.
    pub program: Child,
    /// `None` on a system without a shell.
    watchdog: Option<Child>,
}

/// Kills a child with the group that it leads, if it does.
fn end(child: &mut Child) {
    // These fail only if there is nothing to end.
    let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    let _ = child.kill();
    let _ = child.wait();
}

impl ProcessGroup {
    /// `temporary` is a file to remove if this process is killed before its owner can do so.
    pub fn spawn(command: &mut Command, temporary: Option<&Path>) -> io::Result<ProcessGroup> {
        let mut watchdog = Command::new("/bin/sh")
            .args(["-c", WATCHDOG, "tightset-watchdog"])
            .args(temporary)
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .ok();
        let group = watchdog.as_ref().map_or(0, |child| Pid::from_child(child).as_raw_pid());
        let program = command.process_group(group).spawn();
        let program = program.inspect_err(|_| watchdog.iter_mut().for_each(end))?;
        if let Some(pipe) = watchdog.as_mut().and_then(|child| child.stdin.as_mut()) {
            // If the watchdog is gone, dropping still ends the group.
            let _ = pipe.write_all(format!("{}\n", program.id()).as_bytes());
        }
        Ok(ProcessGroup { program, watchdog })
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        self.watchdog.iter_mut().chain([&mut self.program]).for_each(end);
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
        let output = group.program.stdout.take().unwrap();
        assert!(group.program.wait().unwrap().success());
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
