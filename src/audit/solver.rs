//! Where a solver's lines come from, and the rules by which they are judged.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::evidence::Paths;
use super::output::{Ending, InputForm};
use crate::model::printable;

/// The most bytes of lines that a session stores for one run.
pub const LONGEST_RECORDING: usize = 64 << 20;

#[derive(Clone, Debug)]
pub struct Solver {
    pub source: Source,
    pub rules: Rules,
}

#[derive(Clone, Debug)]
pub enum Source {
    /// A program, as it was typed and in words.
    Command {
        text: String,
        words: Vec<String>,
    },
    /// A file of lines, or `-`. If it is followed, its end is only a pause.
    Log {
        name: String,
        follows: bool,
    },
    /// A method of this program.
    Method {
        name: String,
        options: Vec<(String, String)>,
        seed: u64,
    },
    Recording(Recording),
}

/// Lines from a session or a table. Nothing can be started from them.
#[derive(Clone, Debug)]
pub struct Recording {
    /// What made them, for people to read.
    pub origin: String,
    pub text: Arc<str>,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rules {
    pub input: InputForm,
    /// Relative, and absolute below 1.
    pub tolerance: f64,
    pub paths: Paths,
    /// How long tightset may search for the optimum, and again for optima under decisions.
    pub patience: Duration,
}

impl Default for Rules {
    fn default() -> Rules {
        Rules {
            input: InputForm::default(),
            tolerance: 1e-6,
            paths: Paths::Plain,
            patience: Duration::from_secs(10),
        }
    }
}

impl Solver {
    /// Splits a command as a shell would, and makes sure that its program exists.
    pub fn command(text: &str) -> Result<Solver, String> {
        let shown = printable(text);
        let words = shell_words::split(text)
            .map_err(|_| format!("a quote is not closed in the command `{shown}`"))?;
        // The whole command may be in quotes, as it is after `--solver`.
        if let [word] = words.as_slice()
            && word.contains(' ')
            && word.len() < text.len()
            && !Path::new(word).exists()
        {
            return Solver::command(word);
        }
        let program = words.first().ok_or("the solver's command is empty")?;
        check_program(program).map_err(|why| format!("cannot start `{shown}`: {why}"))?;
        Ok(Solver::of(Source::Command { text: text.trim().into(), words }))
    }

    pub fn of(source: Source) -> Solver {
        Solver { source, rules: Rules::default() }
    }

    /// The command, or what stands in its place.
    pub fn name(&self) -> String {
        printable(match &self.source {
            Source::Command { text, .. } => text,
            Source::Log { name, .. } | Source::Method { name, .. } => name,
            Source::Recording(recording) => &recording.origin,
        })
    }

    pub fn is_program(&self) -> bool {
        matches!(self.source, Source::Command { .. })
    }

    pub fn is_recording(&self) -> bool {
        matches!(self.source, Source::Recording(_))
    }

    /// Whether it can be given another instance.
    pub fn takes_instances(&self) -> bool {
        matches!(self.source, Source::Command { .. } | Source::Method { .. })
    }

    /// The files that the command names and that may be its code: scripts, or a program by its path.
    pub fn source_files(&self) -> Vec<PathBuf> {
        let Source::Command { words, .. } = &self.source else { return Vec::new() };
        // The solver may write a file that it is given, and must not start itself again by that.
        let is_source = |path: &PathBuf| {
            let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            CODE.contains(&extension.as_str()) && path.is_file()
        };
        let whole =
            words.iter().map(PathBuf::from).filter(|path| is_source(path) || is_executable(path));
        // A program in a shell's line may be compiled by that line, so only sources count there.
        let lines = words.iter().filter(|word| word.contains(' '));
        let inner = lines.flat_map(|line| line.split([' ', ';', '&', '|'])).map(PathBuf::from);
        whole.chain(inner.filter(is_source)).collect()
    }
}

/// The extensions of files that are code.
const CODE: [&str; 22] = [
    "c", "cc", "cpp", "rs", "py", "jl", "r", "rb", "pl", "js", "mjs", "ts", "lua", "sh", "awk",
    "m", "java", "jar", "go", "hs", "scala", "php",
];

fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|data| data.is_file() && data.permissions().mode() & 0o111 != 0)
}

fn check_program(program: &str) -> Result<(), String> {
    let (path, name) = (Path::new(program), printable(program));
    let folders = std::env::var_os("PATH").unwrap_or_else(|| "/usr/bin:/bin".into());
    let is_found = match program.contains('/') {
        true => is_executable(path),
        false => std::env::split_paths(&folders).any(|folder| is_executable(&folder.join(path))),
    };
    if is_found {
        Ok(())
    } else if is_executable(path) {
        Err(format!("{name} is not on the PATH; write ./{name}"))
    } else if path.is_file() {
        Err(format!("{name} is not executable; put its interpreter first, as in `python3 {name}`"))
    } else if program.contains('=') {
        Err("no shell runs it; to set a variable, put `env` first".into())
    } else {
        Err(format!("there is no program {name}"))
    }
}
