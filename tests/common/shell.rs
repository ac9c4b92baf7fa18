//! Running the real binary from a shell.

use std::path::Path;
use std::process::Command;

pub const BINARY: &str = env!("CARGO_BIN_EXE_tightset");

/// Runs a line in a shell, where `$T` is the program. Returns the status and both streams.
pub fn shell(folder: &Path, line: &str) -> (i32, String, String) {
    let mut command = Command::new("sh");
    let output = command.args(["-c", line]).current_dir(folder).env("T", BINARY).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap_or(-1), out, err)
}
