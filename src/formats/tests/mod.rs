//! The readers and writers, through their public face.

mod dates;
mod files;
mod graphs;
mod json;
mod layouts;
mod orlib;
mod problems;
mod projects;
mod properties;
mod rows;
mod tables;
mod workbooks;

use super::write::{instance_ron, table_csv};
use super::*;
use crate::model::Objective;

const PSPLIB: &str = include_str!("../../../tests/fixtures/tiny.sm");
const PATTERSON: &str = include_str!("../../../tests/fixtures/tiny.rcp");
const FROZEN: &str = include_str!("../../../tests/frozen/instance-v1.ron");
const STG: &str = "2\n0 0 0\n1 4 1 0\n2 0 1 1\n3 0 1 2\n# Tasks : 2\n";
const WORKFLOW: &str = r#"{"workflow": {
    "specification": {"tasks": [{"name": "x", "id": "s", "parents": [], "children": ["t"]},
        {"name": "x", "id": "t", "parents": ["s"], "children": []}]},
    "execution": {"tasks": [{"id": "t", "runtimeInSeconds": 2.5}, {"id": "s", "runtimeInSeconds": 0}]}}}"#;

/// Reads `text` as the file `name`, with `--columns` unless that is empty.
fn load(name: &str, text: impl AsRef<[u8]>, columns: &str) -> Result<Loaded, String> {
    let columns = (!columns.is_empty()).then(|| columns.to_owned());
    let options = ReadOptions { columns, ..ReadOptions::default() };
    read(name, text.as_ref(), &options).map_err(|error| error.to_string())
}

/// Reads `text` with flags as on the command line. A value runs up to the next flag.
fn with(text: impl AsRef<[u8]>, flags: &str) -> Result<Loaded, String> {
    let mut options = ReadOptions::default();
    for flag in flags.split("--").skip(1) {
        let (name, value) = flag.trim().split_once(' ').unwrap();
        options.set(name, value)?;
    }
    read("t", text.as_ref(), &options).map_err(|error| error.to_string())
}

/// The jobs as the rows of a CSV table, on one line.
fn rows(instance: &Instance) -> String {
    let table = table_csv(instance);
    let lines = table.lines().skip_while(|line| line.starts_with('#'));
    lines.skip(1).collect::<Vec<_>>().join(" / ")
}

#[track_caller]
fn assert_refused(result: Result<Loaded, String>, words: &[&str]) {
    let message = result.map(|loaded| rows(&loaded.instance)).expect_err(&words.join(" "));
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} in {message}");
}
