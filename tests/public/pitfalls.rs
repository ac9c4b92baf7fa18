//! Ordinary files that are easily misread, and benchmark sets that must open.

use std::fs;
use std::path::PathBuf;

use serde_json::Value;

use crate::common::shell::shell;

fn data() -> PathBuf {
    std::env::var("TIGHTSET_DATA").expect("TIGHTSET_DATA names the data").into()
}

/// The rows of a table of references. A quote only keeps commas together.
fn references(folder: &str) -> Vec<Vec<String>> {
    let table = fs::read_to_string(data().join(format!("{folder}.csv"))).unwrap();
    let cells = |line: &str| {
        let mut is_quoted = false;
        let ends_cell = |c| {
            is_quoted ^= c == '"';
            c == ',' && !is_quoted
        };
        line.split(ends_cell).map(|cell| cell.replace('"', "")).collect()
    };
    table.lines().skip(1).map(cells).collect()
}

/// The references want these refused, but their machines and hard deadlines are honoured. Their
/// optima are by enumeration.
const HONOURED: [(&str, &str); 2] = [("11-two-lines.json", "102"), ("11-hard-limits.json", "138")];

/// Right is the optimum, or a refusal with all the words that the reference names.
#[test]
#[ignore = "needs TIGHTSET_DATA"]
fn every_pitfall_gives_its_optimum_or_its_refusal() {
    let rows = references("pitfalls");
    let mut wrong = Vec::new();
    for row in &rows {
        let [file, flags, optimum, words, ..] = &row[..] else { panic!("{row:?}") };
        let honoured = HONOURED.iter().find(|(name, _)| name == file);
        let optimum = honoured.map_or(optimum.as_str(), |found| found.1);
        let (status, out, err) =
            shell(&data(), &format!("$T solve pitfalls/{file} {flags} --json"));
        let bounds = format!("\"lower\":{optimum},\"upper\":{optimum},");
        let is_solved = status == 0 && out.contains(&bounds) && out.contains("\"optimal\"");
        let message = err.replace(file, "");
        let is_refused =
            status == 2 && !words.is_empty() && words.split('|').all(|word| message.contains(word));
        if !(is_solved || is_refused) {
            wrong.push(format!("{file} {flags}: {status} {out}{err}"));
        }
    }
    assert!(rows.len() >= 45 && wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Every number of these files is compared with what a plain split at white space finds.
#[test]
#[ignore = "needs TIGHTSET_DATA"]
fn benchmark_sets_open_with_all_their_numbers() {
    for (folder, columns) in [("tanaka", "p,d,w"), ("rpq", "r,p,q"), ("parallel", "job,p,w,d")] {
        let rows = references(folder);
        assert!(!rows.is_empty(), "{folder}");
        for row in rows {
            let path = format!("{folder}/{}", row[0]);
            let flags = match folder {
                "parallel" => format!("--machines {}", row[1]),
                _ => format!("--columns {columns}"),
            };
            let (status, out, err) =
                shell(&data(), &format!("$T convert {path} - --to json {flags}"));
            assert_eq!(status, 0, "{err}");
            let instance: Value = serde_json::from_str(&out).unwrap();
            let cell = |job: &Value, key: &str| match &job[key] {
                Value::Null => "0".to_owned(),
                value => value.to_string().replace('"', ""),
            };
            let jobs = instance["jobs"].as_array().unwrap().iter();
            let read: Vec<_> =
                jobs.flat_map(|job| columns.split(',').map(move |key| cell(job, key))).collect();
            let text = fs::read_to_string(data().join(&path)).unwrap().replace(',', " ");
            let written: Vec<_> = text.lines().skip(1).flat_map(str::split_whitespace).collect();
            assert_eq!(read, written, "{path}");
            assert!(
                folder != "parallel" || instance["machines"].as_u64() == row[1].parse().ok(),
                "{path}"
            );
        }
    }
}
