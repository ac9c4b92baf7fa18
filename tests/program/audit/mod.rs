//! The user's own solver, through the real binary. These tests need `python3` and `cc`.

mod commands;
mod misbehaviour;
mod planted;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;
use tempfile::TempDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The interpreter itself: a version manager's wrapper takes longer than a whole run.
static PYTHON: LazyLock<String> = LazyLock::new(|| {
    let output = Command::new("python3").args(["-c", "import sys; print(sys.executable)"]).output();
    String::from_utf8(output.expect("python3 is installed").stdout).unwrap().trim().into()
});

/// A folder of its own to run the program in.
struct Place(TempDir);

struct Ended {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Place {
    fn new() -> Place {
        Place(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.path(name), text).unwrap();
    }

    /// `line` is split as a shell would.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tightset"));
        command.args(shell_words::split(line).unwrap()).current_dir(self.0.path());
        command.env("XDG_STATE_HOME", self.0.path());
        command
    }

    fn run(&self, line: &str) -> Ended {
        let output = self.command(line).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Ended { code: output.status.code(), out, err }
    }

    /// `commands` are separated by semicolons.
    fn script(&self, file: &str, commands: &str, flags: &str) -> Ended {
        self.write("commands", commands.replace(';', "\n"));
        self.run(&format!("script {file} commands --json {flags}"))
    }

    /// The flags for a solver of the repository, with one piece of its text replaced.
    fn solver(&self, source: &str, old: &str, new: &str) -> String {
        let text = fs::read_to_string(Path::new(ROOT).join(source)).unwrap();
        assert!(old.is_empty() || text.matches(old).count() == 1, "{source}: {old}");
        let text = text.replacen(old, new, 1);
        if source.ends_with(".py") {
            self.write("solver.py", text);
            return format!("--solver \"'{}' -S solver.py\"", *PYTHON);
        }
        self.write("solver.c", text);
        let compiled =
            Command::new("cc").args(["-o", "solver", "solver.c"]).current_dir(&self.0).status();
        assert!(compiled.unwrap().success());
        "--solver ./solver --solver-input p,d,w".into()
    }

    /// The flag for a shell script as the solver.
    fn shell(&self, script: &str) -> &'static str {
        self.write("solver.sh", script);
        "--solver 'sh solver.sh'"
    }
}

impl Ended {
    #[track_caller]
    fn json(&self, code: i32) -> Value {
        assert_eq!(self.code, Some(code), "{}{}", self.out, self.err);
        serde_json::from_str(self.out.lines().last().unwrap()).unwrap()
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Ended {
        let text = Vec::from_iter(
            [&self.out, &self.err].into_iter().flat_map(|text| text.split_whitespace()),
        );
        assert!(text.join(" ").contains(words), "`{words}` in {}{}", self.out, self.err);
        self
    }
}
