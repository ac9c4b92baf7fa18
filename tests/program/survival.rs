//! The workbench among editors, full disks and broken lines: the real binary on a pseudo-terminal.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::common::pty::{BINARY, Terminal};
use crate::common::shell::shell;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rustix::process::Signal;
use tempfile::tempdir;

fn save_by_rename(path: &Path, text: &str) {
    fs::write(path.with_extension("tmp"), text).unwrap();
    fs::rename(path.with_extension("tmp"), path).unwrap();
}

fn generate(folder: &Path, recipe: &str) {
    let words = ["generate", "potts", "--output", "big.csv"].into_iter().chain(recipe.split(' '));
    assert!(
        Command::new(BINARY).args(words).current_dir(folder).output().unwrap().status.success()
    );
}

#[test]
fn three_saves_are_three_reloads_and_a_broken_one_keeps_the_last() {
    let folder = tempdir().unwrap();
    let (path, table) =
        (folder.path().join("j.csv"), |p| format!("job,p,w,after\na,{p},1,\nb,1,3,a\n"));
    fs::write(&path, table(4)).unwrap();
    let mut terminal = Terminal::start(folder.path(), &[BINARY, "j.csv"]);
    terminal.expect("? help").press("e").expect("optimal");
    for number in 1..=3 {
        fs::read(&path).unwrap();
        save_by_rename(&path, &table(4 + number));
        terminal.expect(&format!("reload {number}: p of job a: {} → {}", 3 + number, 4 + number));
        terminal.expect(&format!("upper {}", 19 + 4 * number));
    }
    save_by_rename(&path, "job,p,w,after\na,4,1,\nb,");
    terminal.expect("j.csv, line 3").expect("last good").press("\x1b").expect("upper 31");
    save_by_rename(&path, &table(1));
    assert_eq!(terminal.expect("reload 4").press("q").finish(), 0);
}

#[test]
fn keys_and_themes_follow_their_files_and_faults_are_shown() {
    let folder = tempdir().unwrap();
    let config = folder.path().join("config/tightset");
    fs::create_dir_all(&config).unwrap();
    fs::write(config.join("keys.ron"), include_str!("../frozen/keys-v1.ron")).unwrap();
    fs::write(config.join("theme.ron"), r#"{"lower": (fg: "bluish")}"#).unwrap();
    let mut terminal = Terminal::start(folder.path(), &[BINARY, "potts10"]);
    terminal
        .expect("`bluish` is not a colour")
        .expect(". step  , back")
        .press("n..,")
        .expect("step 1 ");
    save_by_rename(&config.join("theme.ron"), include_str!("../frozen/theme-v1.ron"));
    terminal.expect_colour(vt100::Color::Idx(201));
    save_by_rename(&config.join("keys.ron"), r#"{"stepp": ["x"]}"#);
    terminal.expect("`stepp`").press(".").expect("step 2 ");
    assert_eq!(terminal.press("q").finish(), 0);
}

#[test]
fn the_mouse_picks_views_and_rows() {
    let folder = tempdir().unwrap();
    let click = |column: u16, row: u16| format!("\x1b[<0;{column};{row}M\x1b[<0;{column};{row}m");
    let mut terminal = Terminal::start(folder.path(), &[BINARY, "potts10"]);
    terminal.expect("? help").press(&click(16, 2)).expect("Job 1 of 10");
    terminal.press(&click(9, 9)).expect("Job 5 of 10").press("\x1b[<65;9;9M").expect("Job 6 of 10");
    assert_eq!(terminal.press("q").finish(), 0);
}

#[test]
fn a_signal_in_the_middle_of_a_search_keeps_the_work() {
    let folder = tempdir().unwrap();
    generate(folder.path(), "--jobs 2000 --density 0.006");
    for signal in [Signal::TERM, Signal::HUP] {
        let mut terminal = Terminal::start(folder.path(), &[BINARY, "big.csv"]);
        terminal.expect("? help").press("S").expect("heuristics").signal(signal);
        assert_eq!(terminal.finish(), 0);
        let mut terminal = Terminal::start(folder.path(), &[BINARY, "big.csv"]);
        terminal.expect("was autosaved").press("o/autosave\r\r").expect("exact");
    }
}

#[test]
fn a_save_that_cannot_be_written_says_so_and_loses_nothing() {
    let folder = tempdir().unwrap();
    // Files may have 4 KiB at most, which is a full disk to all but the shortest session.
    let script = r#"ulimit -S -f 8; exec "$TIGHTSET" potts10"#;
    let mut terminal = Terminal::start(folder.path(), &["sh", "-c", script]);
    terminal.expect("? help").press("n:save s.ron\r").expect("saved s.ron");
    let before = fs::read(folder.path().join("s.ron")).unwrap();
    terminal.press("e").expect("finished").press("s").expect("cannot write s.ron");
    assert_eq!(fs::read(folder.path().join("s.ron")).unwrap(), before);
    terminal.press(":save s.ron/below\r").expect("cannot write s.ron/below");
    // With nowhere to autosave to, quitting would lose the work.
    terminal.press("q").expect("could not be autosaved").press("b").expect("step 642");
    terminal.press("q").expect("could not be autosaved");
    assert_eq!(terminal.press("q").finish(), 2);
    assert_eq!(fs::read(folder.path().join("s.ron")).unwrap(), before);
}

#[test]
fn after_a_kill_during_a_save_the_file_opens_whole() {
    let folder = tempdir().unwrap();
    generate(folder.path(), "--jobs 1000 --density 0.05");
    fs::write(folder.path().join("loop"), "step\nsave s.ron\n".repeat(10_000)).unwrap();
    let tightset = |line: &str| {
        let mut command = Command::new(BINARY);
        command
            .args(line.split(' '))
            .current_dir(folder.path())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        command
    };
    for round in 0..10 {
        let _ = fs::remove_file(folder.path().join("s.ron"));
        let mut child = tightset("script big.csv loop").spawn().unwrap();
        while !folder.path().join("s.ron").exists() {
            assert_eq!(child.try_wait().unwrap(), None);
        }
        std::thread::sleep(Duration::from_millis(3 * round));
        child.kill().and_then(|()| child.wait()).unwrap();
        assert!(tightset("show s.ron").status().unwrap().success());
    }
    // What a kill at the worst moment leaves is not hidden, and goes with the next save.
    fs::write(folder.path().join("s.ron.tightset-part"), "half").unwrap();
    assert!(tightset("run sidney crown --save s.ron").status().unwrap().success());
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}

/// The files in a folder that hold a text.
fn holding(folder: &Path, text: &str) -> Vec<String> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let found = paths.filter(|path| fs::read_to_string(path).is_ok_and(|own| own.contains(text)));
    found.map(|path| path.file_name().unwrap().to_string_lossy().into()).collect()
}

fn with_note(folder: &Path, file: &str, note: &str) -> Terminal {
    let mut terminal = Terminal::start(folder, &[BINARY, file]);
    terminal.expect("? help").press(&format!(":note {note}\rn")).expect("step 1 ");
    terminal
}

#[test]
fn windows_that_are_hung_up_together_each_keep_their_work() {
    let folder = tempdir().unwrap();
    let notes = ["note-a", "note-b", "note-c", "note-d"];
    let mut terminals = notes.map(|note| with_note(folder.path(), "potts10", note));
    for terminal in &mut terminals {
        terminal.signal(Signal::HUP);
    }
    assert_eq!(terminals.each_mut().map(Terminal::finish), [0; 4]);
    for note in notes {
        assert_eq!(holding(&folder.path().join("state/tightset"), note).len(), 1, "{note}");
    }
    Terminal::start(folder.path(), &[BINARY, "potts10"]).expect("was autosaved").expect("3 more");
}

#[test]
fn a_save_never_drops_what_another_window_saved() {
    let folder = tempdir().unwrap();
    shell(folder.path(), "$T run ascent potts10 --steps 0 --save s.ron");
    let [mut first, mut second] =
        ["note-a", "note-b"].map(|n| with_note(folder.path(), "s.ron", n));
    first.press("s").expect("saved s.ron");
    second.press(":save ./s.ron\r").expect("s-2.ron, because another window");
    assert_eq!(holding(folder.path(), "note-a"), ["s.ron"]);
    assert_eq!(holding(folder.path(), "note-b"), ["s-2.ron"]);

    second.press(":save s.ron\r").expect("over an earlier session, kept as");
    assert_eq!(holding(folder.path(), "note-b").len(), 2);
    assert_eq!(holding(&folder.path().join("state/tightset"), "note-a"), ["s.replaced.ron"]);
}

#[test]
fn random_keys_and_sizes_during_play_cause_no_panic() {
    let keys = "n b N B p p + + e E u U w m ? 1 2 3 4 5 6 7 8 j k h l H L z Z x v y \r \t \x1b[B \x1b[<0;9;9M";
    let (keys, mut random) = (Vec::from_iter(keys.split(' ')), rand_pcg::Pcg64::seed_from_u64(6));
    let sizes = [(0, 0), (1, 1), (40, 12), (79, 23), (160, 50), (500, 150), (3, 150), (500, 2)];
    for example in ["potts100", "print-shop"] {
        let folder = tempdir().unwrap();
        let mut terminal = Terminal::start(folder.path(), &[BINARY, example]);
        terminal.expect("? help").press(":speed 30\rp").expect("▶");
        for (columns, rows) in sizes.into_iter().cycle().take(24) {
            terminal.resize(columns, rows);
            for _ in 0..random.random_range(5..20) {
                terminal.press(keys.choose(&mut random).unwrap()).listen(2);
            }
        }
        terminal.resize(80, 24).press(":open crown\r").expect("12 jobs");
        assert_eq!(terminal.press("q").finish(), 0);
    }
}
