//! What writing a file does to links, streams, owners and a full disk.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};

use crate::common::shell::shell;
use tempfile::tempdir;

/// Each way to write, with a word of what it writes.
const WRITERS: [(&str, &str); 3] = [
    ("$T solve crown --schedule", "job,start,end"),
    ("$T solve crown --save", "Session("),
    ("$T convert crown --to json", "\"jobs\""),
];

#[test]
fn a_stream_is_added_to_and_keeps_its_order() {
    for (writer, word) in WRITERS {
        for target in ["/dev/stdout >> log", "/dev/fd/3 3>> log", "/dev/stderr 2>> log"] {
            let folder = tempdir().unwrap();
            let line = format!("echo earlier > log; {writer} {target} && {writer} {target}");
            assert_eq!(shell(folder.path(), &line).0, 0, "{line}");
            let log = fs::read_to_string(folder.path().join("log")).unwrap();
            assert!(
                log.starts_with("earlier\n") && log.matches(word).count() == 2,
                "{line}: {log}"
            );
        }
    }
    let folder = tempdir().unwrap();
    let line = "$T solve crown --schedule /dev/stdout --certificate /dev/stdout > log; cat log";
    let log = shell(folder.path(), line).1;
    assert!(log.starts_with("job,start,end") && log.contains("optimal"), "{log}");
}

#[test]
fn links_stay_links() {
    for (writer, word) in WRITERS {
        let folder = tempdir().unwrap();
        let run = |line: String| shell(folder.path(), &line);
        let soft = run(format!(
            "mkdir d; ln -s new d/soft; {writer} d/soft >&2 && test -L d/soft && cat d/new"
        ));
        assert!(soft.1.contains(word), "{soft:?}");
        let hard = run(format!("touch a; ln a b; {writer} a >&2 && test a -ef b && cat b"));
        assert!(hard.1.contains(word), "{hard:?}");
        assert_eq!(run(format!("ln -s ring ring; {writer} ring")).0, 2);
        assert_eq!(run("ls -A".into()).1, "a\nb\nd\nring\n");
    }
}

#[test]
fn a_hard_link_to_the_input_is_the_input() {
    let folder = tempdir().unwrap();
    let before = shell(folder.path(), "$T convert crown a.csv; ln a.csv b.csv; cat a.csv").1;
    for line in
        ["echo export b.csv schedule | $T script a.csv -", "$T convert a.csv b.csv --to json"]
    {
        assert_eq!(shell(folder.path(), line).0, 2, "{line}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("a.csv")).unwrap(), before);
}

#[test]
fn the_mode_and_the_group_are_kept_and_a_read_only_file_is_refused() {
    for (writer, word) in WRITERS {
        let folder = tempdir().unwrap();
        let path = folder.path().join("f");
        let groups = shell(folder.path(), "touch f; chmod 640 f; id -G").1;
        // Root may give it any group, and others one of their own.
        let mut groups =
            groups.split_whitespace().map(|id| id.parse().unwrap()).chain([4321]).rev();
        let group = groups.find(|&group| chown(&path, None, Some(group)).is_ok()).unwrap();
        assert_eq!(shell(folder.path(), &format!("{writer} f")).0, 0);
        let metadata = path.metadata().unwrap();
        assert_eq!((metadata.mode() & 0o777, metadata.gid()), (0o640, group));
        assert!(fs::read_to_string(&path).unwrap().contains(word));

        let (status, _, error) = shell(folder.path(), &format!(": > f; chmod a-w f; {writer} f"));
        assert!(status == 2 && error.contains("cannot write f: it is read-only"), "{error}");
        assert_eq!(path.metadata().unwrap().len(), 0);
    }
}

#[test]
fn a_limit_on_the_size_of_files_is_an_error_that_changes_nothing() {
    for link in ["", "ln s other;"] {
        let folder = tempdir().unwrap();
        let before =
            shell(folder.path(), &format!("$T solve crown --save s >&2; {link} ls -A; cat s"));
        let (status, result, error) =
            shell(folder.path(), "ulimit -f 1; $T solve bicycle --save s");
        assert!(status == 2 && result.contains("optimal"), "{result}");
        assert!(error.contains("cannot write s: file too large"), "{error}");
        assert_eq!(shell(folder.path(), "ls -A; cat s").1, before.1);
    }
}

#[test]
fn an_lp_never_has_a_number_that_solvers_take_for_infinity() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("j.csv"), "job,p,w,after\na,3e11,1e9,\nb,1e11,2e9,a\n").unwrap();
    let export = |what| {
        shell(
            folder.path(),
            &format!("echo export f.lp {what} | $T script j.csv - >&2 && cat f.lp"),
        )
    };
    let text = export("completion-lp").1;
    // Half of it is the least sum of pC: 3·3 + 1·4, in units of 1e11 squared.
    let numbers = text.split_whitespace().filter_map(|word| word.parse::<f64>().ok());
    let numbers: Vec<_> = numbers.collect();
    assert!(text.contains("S counts in units of 1e11") && numbers.contains(&26e11), "{text}");
    assert!(numbers.iter().all(|&number| number < 1e20), "{text}");
    let (status, _, error) = export("ordering-lp");
    assert!(status == 2 && error.contains("6.0e20"), "{error}");
}
