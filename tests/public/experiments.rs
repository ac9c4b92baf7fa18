//! Triage against the public lists of known values, and the manual's line for GNU parallel.

use std::fs;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};
use serde_json::Value;
use tempfile::tempdir;

use crate::common::shell::{BINARY, shell};

fn rows(text: &str) -> Vec<Value> {
    text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
}

#[test]
#[ignore = "needs TIGHTSET_DATA"]
fn or_library_s_lists_meet_their_instances() {
    let folder = Path::new(&std::env::var("TIGHTSET_DATA").unwrap()).join("orlib");
    for (line, count) in [
        ("wt40.txt wt50.txt --reference wtopt50.txt --reference wtopt40.txt --shard 1/25", 10),
        ("wt100.txt --reference wtbest100b.txt --pick 2", 1),
        ("sch10.txt --reference schbest.txt --due-factor 0.4", 10),
    ] {
        let (status, out, err) =
            shell(&folder, &format!("$T triage {line} --time-limit 600 --json"));
        let rows = rows(&out);
        assert_eq!((status, rows.len()), (0, count), "{err}");
        assert!(
            rows.iter().all(|row| row["upper"] == row["reference"] && row["contradicts"] == false),
            "{out}"
        );
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_manual_s_parallel_line_keeps_its_rows_when_it_is_killed_half_way() {
    let place = tempdir().unwrap();
    let mut blocks = include_str!("../../docs/triage.md").split("```sh\n");
    let line =
        blocks.find(|block| block.starts_with("parallel")).unwrap().split("```").next().unwrap();
    // Each of the eight shards has a quick instance, and then one that takes its whole second.
    let made = "$T generate potts --jobs 5 --count 8 -o instances/a && $T generate tardiness --jobs 3000 --count 8 -o instances/b";
    assert_eq!(shell(place.path(), made).0, 0);
    let programs = Path::new(BINARY).parent().unwrap().display();
    let start = || {
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(place.path()).stderr(Stdio::null()).process_group(0);
        command
            .env("HOME", place.path())
            .env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap()));
        command.spawn().unwrap()
    };
    let written = || fs::read_to_string(place.path().join("results.jsonl")).unwrap_or_default();
    let mut first = start();
    let started = Instant::now();
    while !written().contains('\n') && started.elapsed() < Duration::from_secs(120) {
        std::thread::sleep(Duration::from_millis(10));
    }
    kill_process_group(Pid::from_child(&first), Signal::KILL).unwrap();
    first.wait().unwrap();
    // Rows that come only with the end of their shard would include a slow one.
    let kept = written();
    assert!(kept.contains("potts") && !kept.contains("tardiness"), "{kept}");

    assert!(start().wait().unwrap().success());
    let mut files: Vec<_> = rows(&written()).iter().map(|row| row["file"].to_string()).collect();
    assert!(written().starts_with(&kept) && files.len() == 16);
    files.sort();
    files.dedup();
    assert_eq!(files.len(), 16);
}
