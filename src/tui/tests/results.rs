//! The screen of results, on a file that is being written.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::channel;
use std::time::Duration;

use super::Bench;
use crate::session::Settings;
use crate::tui::results::{ResultsScreen, Wake};

fn row(file: &str, method: &str, steps: u64, lower: u32) -> String {
    let (method, options) = method.split_once(' ').unwrap_or((method, ""));
    let status = if lower == 1530 { "optimal" } else { "finished" };
    let row = serde_json::json!({"file": file, "pick": 1, "jobs": 10, "method": method, "options": options,
        "status": status, "steps": steps, "seconds": 0.01 * steps as f64, "lower": lower, "upper": 1530,
        "gap": 1530.0 / f64::from(lower) - 1.0, "verdict": status, "version": "1", "seed": 3});
    format!("{row}\n")
}

pub fn with_results(path: &Path) -> Bench {
    let rows = [("potts10", "ascent", 30, 1500), ("potts10", "sidney --finest", 2, 1400)];
    let more = [("crown", "ascent", 4, 1530), ("crown", "sidney --finest", 1, 1530)];
    let lines = rows
        .iter()
        .chain(&more)
        .map(|&(file, method, steps, lower)| row(file, method, steps, lower));
    std::fs::write(path, lines.collect::<String>()).unwrap();
    let mut bench = Bench::open("bicycle");
    bench.app.folder =
        ResultsScreen::new(path.to_str().unwrap(), Default::default(), Settings::default()).ok();
    bench
}

/// The runs of the open instance that have taken steps.
fn runs(bench: &mut Bench) -> (String, Vec<(&'static str, u64)>) {
    let snapshot = bench.workspace.snapshot();
    let runs = snapshot.runs.iter().map(|run| (run.method.name, run.mark.position));
    (snapshot.instance.name().into(), runs.filter(|run| run.1 > 0).collect())
}

#[test]
fn a_row_and_a_point_open_their_instance_with_both_methods() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = with_results(&folder.path().join("r.jsonl"));
    bench.shows("4 runs on 2 instances").press("j\n");
    assert_eq!(runs(&mut bench), ("potts10".into(), vec![("ascent", 30), ("sidney", 2)]));
    bench.press("⎋5").shows("sidney --finest against ascent").press("/crown\n\n");
    assert_eq!(runs(&mut bench), ("crown".into(), vec![("ascent", 4), ("sidney", 1)]));
}

#[test]
fn the_export_is_what_the_filter_and_the_order_show() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let read = |name: &str| std::fs::read_to_string(path(name)).unwrap();
    let mut bench = with_results(path("r.jsonl").as_ref());
    bench.press("fcolour=red\n").shows("no row has the key");
    bench.press("⎋fsteps>1\nr").shows("3 of 4 runs, where steps>1");
    bench.press(&format!(":export {}\n", path("t.csv")));
    let table = read("t.csv");
    let files: Vec<_> = table.lines().filter_map(|line| line.split(',').next()).collect();
    assert_eq!(files, ["file", "crown", "potts10", "potts10"]);
    bench.press(&format!(":export {}\n", path("r.jsonl"))).shows("exists");
    bench.press(&format!("⎋gstatus\n:export {}\n3:export {}\n", path("s.md"), path("p.svg")));
    assert!(
        read("s.md").contains("| optimal | ascent | 1 | 1 |") && read("p.svg").contains("profile")
    );
}

#[test]
fn rows_show_as_they_are_written_and_every_tab_draws_at_any_size() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("r.jsonl");
    let mut bench = with_results(&path);
    let (sender, wakes) = channel();
    let wake: Wake = Arc::new(move || sender.send(()).unwrap_or_default());
    let wait_for = |bench: &mut Bench, text: &str| {
        while bench.app.folder.as_mut().unwrap().refresh(&wake).is_ok()
            && !bench.screen(super::SMALL).contains(text)
        {
            wakes.recv_timeout(Duration::from_secs(60)).unwrap();
        }
    };
    let mut file = std::fs::File::options().append(true).open(&path).unwrap();
    file.write_all((row("crown", "exact", 1, 1600) + "{\"file\": \"half").as_bytes()).unwrap();
    wait_for(&mut bench, "CONTRADICTION: exact on crown");
    for emptied in [false, true] {
        if emptied {
            file.set_len(0).unwrap();
            wait_for(&mut bench, "no rows yet");
        }
        for keys in ["2J", "3m", "4", "5Jlm", "1Jl"] {
            bench.press(keys);
            for size in [(40, 12), (41, 19), super::SMALL, super::LARGE] {
                assert!(bench.screen(size).contains("1 Runs"));
            }
        }
    }
}
