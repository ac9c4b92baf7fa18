//! Every shell command of the README and the manual runs, on a pseudo-terminal.
//!
//! The files that they name come from the public data, the fixtures and `instances/`. Three things
//! keep it short: benchmarks are rehearsed on a few cases, cargo builds without optimising, and
//! `cargo test`, of which this is a part, only lists the tests that it would run.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::pty::{BINARY, Terminal};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// What a reader puts in place of the words in capitals.
const PLACEHOLDERS: &[(&str, &str)] = &[
    ("COMMANDS", "commands.txt"),
    ("DIR", "$TIGHTSET_DATA"),
    ("DIR/precedence", "$TIGHTSET_DATA/precedence"),
    ("TIGHTSET_DATA=DIR", "TIGHTSET_DATA=$TIGHTSET_DATA"),
    ("F", "hard"),
    ("FILE", "tour.ron"),
    ("[FILE]", "potts10"),
    ("FOLDER", "instances"),
    ("IN", "potts10"),
    ("K", "3"),
    ("KIND", "potts"),
    ("METHOD", "sidney"),
    ("[--method", "--method"),
    ("M]", "sidney"),
    ("N", "20"),
    ("OUT", "out.json"),
    ("PATH...", "instances"),
    ("PATH/sips", "/bin/true"),
    ("PATH/sipsi", "/bin/true"),
    ("PEER.py", "benches/rivals/flows.py"),
    ("PROOF", "proof.json"),
    ("RESULTS", "results.jsonl"),
    ("RESULTS...", "results.jsonl"),
    ("SESSION", "tour.ron"),
    ("SHELL", "zsh"),
    ("URL", "file://$ROOT"),
];

const WITH_FILES: &str = r#"
export HOME=$PWD PATH=$(dirname "$TIGHTSET"):$PATH SLURM_ARRAY_TASK_ID=1
printf 'step 2\nsave tour.ron\n' > commands.txt
tightset script potts10 commands.txt > /dev/null
tightset solve potts10 --certificate proof.json > /dev/null
tightset triage potts10 bicycle --method solve --method ascent --json > results.jsonl 2> /dev/null
"#;

const IN_CHECKOUT: &str = r#"
export TIGHTSET_REHEARSAL=1 TIGHTSET_BINARY=$TIGHTSET CARGO_INSTALL_ROOT=$PWD BROWSER=true PAGER=cat
export PATH=$ROOT/target/venv/bin:$PATH
cargo() {
    case "$*" in
        test*' -- '*) command cargo "$@" --list | grep -c ': test$' ;;
        test*) command cargo "$@" -- --list | grep -c ': test$' ;;
        install*) quickly "$@" --debug ;;
        build* | run*) quickly ${*/--release} ;;
        *) command cargo "$@" ;;
    esac
}
# On the dependencies that the tests have built. The binaries go elsewhere, as the tests' own is in use.
quickly() {
    CARGO_BUILD_BUILD_DIR=$ROOT/target CARGO_TARGET_DIR=$ROOT/target/manual command cargo "$1" \
        --config "$ROOT/tests/quick.toml" "${@:2}"
}
"#;

fn files_under(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_under(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

fn data() -> PathBuf {
    fs::canonicalize(std::env::var("TIGHTSET_DATA").unwrap()).unwrap()
}

/// The shell blocks and the commands in running text, each once, in the order of the pages' names.
fn scripts() -> Vec<String> {
    let mut pages = files_under(Path::new(ROOT).join("docs"));
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.sort();
    pages.push(Path::new(ROOT).join("README.md"));
    let mut scripts = Vec::new();
    for text in pages.iter().map(|page| fs::read_to_string(page).unwrap()) {
        for (place, part) in text.split("```").enumerate() {
            let found: Vec<_> = match place % 2 {
                0 => part.split('`').skip(1).step_by(2).filter_map(inline_command).collect(),
                _ => Vec::from_iter(part.strip_prefix("sh\n").map(filled_in)),
            };
            for script in found {
                if !scripts.contains(&script) {
                    scripts.push(script);
                }
            }
        }
    }
    scripts
}

fn inline_command(span: &str) -> Option<String> {
    let words: Vec<_> = span.split_whitespace().collect();
    let program = words.iter().find(|word| !word.contains('='))?;
    let only_named = matches!(words[..], ["tightset", "script"] | ["tightset", "generate", _]);
    ["tightset", "cargo", "python", "python3", "sh"]
        .contains(program)
        .then(|| filled_in(&words.join(" ")) + if only_named { " --help" } else { "" })
}

fn filled_in(script: &str) -> String {
    fn value(word: &str) -> &str {
        PLACEHOLDERS.iter().find(|(name, _)| *name == word).map_or(word, |(_, value)| value)
    }
    let line = |line: &str| line.split(' ').map(value).collect::<Vec<_>>().join(" ");
    script.lines().map(line).collect::<Vec<_>>().join("\n")
}

fn needs_checkout(script: &str) -> bool {
    script.contains("cargo ") || script.contains("benches/")
}

#[track_caller]
fn run(folder: &Path, prelude: &str, script: &str) {
    let data = data();
    let settings = format!("set -e -o pipefail; ROOT='{ROOT}' TIGHTSET_DATA='{}'", data.display());
    // `set -e` overlooks a failure on the left of `&&`.
    let whole = [&settings, prelude, &script.replace(" && ", "; ")].join("\n");
    let mut terminal = Terminal::start(folder, &["bash", "-c", &whole]);
    assert_eq!(terminal.quit_each_workbench(), 0, "{script}\n{}", terminal.text());
}

#[test]
#[ignore = "needs the public data, Graphviz and GNU parallel"]
fn every_command_on_files_runs() {
    let inputs =
        [files_under(data()), files_under(Path::new(ROOT).join("tests/fixtures"))].concat();
    let scripts: Vec<_> = scripts().into_iter().filter(|script| !needs_checkout(script)).collect();
    assert!(scripts.len() > 30);
    for script in scripts {
        let folder = tempfile::tempdir().unwrap();
        symlink(Path::new(ROOT).join("instances"), folder.path().join("instances")).unwrap();
        symlink(Path::new(ROOT).join("examples"), folder.path().join("examples")).unwrap();
        for word in script.split_whitespace() {
            if let Some(input) = inputs.iter().find(|input| input.ends_with(word)) {
                fs::copy(input, folder.path().join(word)).unwrap();
            }
        }
        run(folder.path(), WITH_FILES, &script);
    }
}

#[test]
#[ignore = "needs the public data, Python, and the registries of cargo and pip"]
fn every_command_in_a_checkout_runs() {
    let scripts: Vec<_> = scripts().into_iter().filter(|script| needs_checkout(script)).collect();
    assert!(scripts.len() > 15);
    for script in scripts {
        let folder = tempfile::tempdir().unwrap();
        symlink(ROOT, folder.path().join("tightset")).unwrap();
        let start = if script.starts_with("cargo new") { "" } else { "cd \"$ROOT\"" };
        run(folder.path(), &format!("{IN_CHECKOUT}{start}"), &script);
    }
}

#[test]
#[ignore = "needs the public data and Python"]
fn a_benchmark_fails_on_a_wrong_answer() {
    let folder = tempfile::tempdir().unwrap();
    for (optimum, agrees) in [(912, false), (913, true), (914, false)] {
        let peer = folder.path().join(format!("says-{optimum}"));
        fs::write(&peer, format!("#!/bin/sh\necho OPT={optimum}\n")).unwrap();
        fs::set_permissions(&peer, fs::Permissions::from_mode(0o755)).unwrap();
        let output = Command::new("python3")
            .args([Path::new(ROOT).join("benches/sips.py"), data(), "--sips".into(), peer])
            .args(["--binary", BINARY, "--parts", "wt40", "--only", "pick 1$"])
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.success(), errors.contains("disagree")), (agrees, !agrees));
    }
}
