//! Signals to a command without a screen.

use std::io::{BufRead, BufReader, read_to_string};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::common::shell::{BINARY, shell};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::tempdir;

/// A run that has printed its first step, and has far more to print than a pipe holds.
fn under_way(folder: &Path, prelude: &str) -> (Child, BufReader<ChildStdout>) {
    shell(folder, "$T generate potts --jobs 300 --density 0.02 --output big.csv");
    let line = format!("{prelude} exec $T run ascent big.csv --steps 2000 --trace --json --save s");
    let mut command = Command::new("sh");
    command.args(["-c", &line]).env("T", BINARY).current_dir(folder);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap());
    lines.read_line(&mut String::new()).unwrap();
    (child, lines)
}

fn last_object(text: &str) -> Value {
    serde_json::from_str(text.lines().last().unwrap()).unwrap()
}

#[test]
fn a_batch_system_s_signal_prints_and_saves_the_result() {
    for (signal, status) in [(Signal::TERM, 143), (Signal::HUP, 129), (Signal::XCPU, 152)] {
        let folder = tempdir().unwrap();
        let (mut child, lines) = under_way(folder.path(), "");
        // As `timeout` does.
        for _ in 0..2 {
            kill_process(Pid::from_child(&child), signal).unwrap();
        }
        let result = last_object(&read_to_string(lines).unwrap());
        assert_eq!(child.wait().unwrap().code(), Some(status));
        assert_eq!(result["status"], "interrupted");
        let saved = last_object(&shell(folder.path(), "$T show s --json").1);
        assert_eq!((&saved["steps"], &saved["lower"]), (&result["steps"], &result["lower"]));
    }
}

#[test]
fn under_nohup_a_hang_up_stops_nothing() {
    let folder = tempdir().unwrap();
    let (mut child, lines) = under_way(folder.path(), "trap '' HUP;");
    kill_process(Pid::from_child(&child), Signal::HUP).unwrap();
    assert_eq!(last_object(&read_to_string(lines).unwrap())["steps"], 2000);
    assert!(child.wait().unwrap().success());
}
