//! The workbench as a user meets it: the real binary on a pseudo-terminal.

use std::io::{Read, Write};
use std::path::Path;

use crate::common::pty::{BINARY, GIVE_UP, Terminal};
use portable_pty::{PtySize, native_pty_system};
use rustix::process::Signal;
use tempfile::tempdir;

const CTRL_C: &str = "\x03";
const CTRL_Z: &str = "\x1a";

fn open(folder: &Path, file: &str) -> Terminal {
    let mut terminal = Terminal::start(folder, &[BINARY, file]);
    terminal.expect("? help");
    terminal
}

#[test]
fn open_step_back_change_view_save_quit_and_reopen() {
    let folder = tempdir().unwrap();
    let mut terminal = open(folder.path(), "potts10");
    terminal.expect("lower 1055").press("nnn").expect("step 3 ").press("b").expect("step 2 ");
    terminal.press("2/8\r").expect("Job 8 of 10").press("s").expect("save as");
    terminal.press("work.ron\r").expect("saved work.ron").press("2").expect("? help");
    let before = terminal.text();
    assert_eq!(terminal.press("q").finish(), 0);
    assert!(!terminal.text().contains("autosaved"));

    let mut terminal = open(folder.path(), "work.ron");
    for line in before.lines() {
        terminal.expect(line.trim_end());
    }
    assert_eq!(terminal.press("n").expect("step 3 ").press(CTRL_C).finish(), 0);
}

#[test]
fn keys_typed_ahead_all_take_effect() {
    let folder = tempdir().unwrap();
    let mut terminal = open(folder.path(), "crown");
    assert_eq!(terminal.press(":open potts10\rnnnb8s\rnsq").finish(), 0);
    open(folder.path(), "potts10.session.ron").expect("step 3 ").expect("Steps of ascent");
}

#[test]
fn a_bad_file_is_explained_inside_and_refused_outside() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("bad.csv"), "job,p,after\na,1,\nb,2,c\n").unwrap();
    let mut terminal = open(folder.path(), "potts10");
    terminal.press("n:open bad.csv\r").expect("bad.csv, line 3").press("n").expect("step 2 ");

    let mut terminal = Terminal::start(folder.path(), &[BINARY, "bad.csv"]);
    assert_eq!(terminal.finish(), 2);
    terminal.expect("bad.csv, line 3");
}

#[test]
fn every_way_out_restores_the_terminal_and_keeps_the_work() {
    for signal in [None, Some(Signal::TERM), Some(Signal::HUP), Some(Signal::INT)] {
        let folder = tempdir().unwrap();
        let mut terminal = open(folder.path(), "potts10");
        terminal.press("nn").expect("step 2 ");
        match signal {
            Some(signal) => terminal.signal(signal),
            None => terminal.press("q"),
        };
        assert_eq!(terminal.finish(), 0);
        terminal.expect("autosaved");

        let mut terminal = Terminal::start(folder.path(), &[BINARY]);
        terminal.expect("Recent sessions").press("/autosave\r\r").expect("step 2 ");
    }
}

#[test]
fn ctrl_c_stops_a_run_and_then_quits() {
    let folder = tempdir().unwrap();
    let mut terminal = open(folder.path(), "potts100");
    terminal.press("p").expect("▶ 2/s").press(CTRL_C).expect("paused");
    assert_eq!(terminal.press(CTRL_C).finish(), 0);
}

#[test]
fn the_screen_follows_the_size_of_the_terminal() {
    let folder = tempdir().unwrap();
    let mut terminal = open(folder.path(), "potts10");
    terminal.resize(30, 8).expect("too small").resize(160, 50).expect("Relaxation");
}

#[test]
fn the_instance_may_come_from_standard_input() {
    let folder = tempdir().unwrap();
    let script = r#"printf 'job,p,w,after\na,4,1,\nb,1,3,a\n' | "$TIGHTSET" -"#;
    let mut terminal = Terminal::start(folder.path(), &["sh", "-c", script]);
    assert_eq!(terminal.expect("2 jobs").press("n").expect("step 1 ").press("q").finish(), 0);
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_fg() {
    let folder = tempdir().unwrap();
    let script = r#"set -m; "$TIGHTSET" potts10; echo in the shell; read line; fg"#;
    let mut terminal = Terminal::start(folder.path(), &["sh", "-c", script]);
    terminal.expect("? help").press(CTRL_Z).expect("in the shell").assert_restored();
    terminal.press("\r").expect("lower 1055").press("n").expect("step 1 ");
    assert_eq!(terminal.press("q").finish(), 0);
}

#[test]
fn a_terminal_that_vanishes_without_a_signal_ends_the_program() {
    vanish("", "potts10", [("? help", "n"), ("step 1 ", "")]);
    let hard = r#""$TIGHTSET" generate potts --jobs 2000 --density 0.006 |"#;
    vanish(hard, "-", [("? help", "S"), ("heuristics", "")]);
}

fn vanish(pipe: &str, file: &str, dialogue: [(&str, &str); 2]) {
    let folder = tempdir().unwrap();
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    // The shell leads the session, so only it is sent SIGHUP.
    let script = &format!(r#"trap '' HUP; {pipe} "$TIGHTSET" {file}; exit $?"#);
    let mut child = pty
        .slave
        .spawn_command(crate::common::pty::command(folder.path(), &["sh", "-c", script]))
        .unwrap();
    drop(pty.slave);
    let (mut reader, mut keys) =
        (pty.master.try_clone_reader().unwrap(), pty.master.take_writer().unwrap());
    let (mut parser, mut bytes) = (vt100::Parser::default(), [0; 4096]);
    for (text, key) in dialogue {
        while !parser.screen().contents().contains(text) {
            let count = reader.read(&mut bytes).unwrap();
            assert_ne!(count, 0, "{}", parser.screen().contents());
            parser.process(&bytes[..count]);
        }
        keys.write_all(key.as_bytes()).unwrap();
    }
    drop((reader, keys, pty.master));
    let (sender, ended) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(child.wait().unwrap()));
    assert!(ended.recv_timeout(GIVE_UP).unwrap().success());
    let name = if file == "-" { "stdin" } else { file };
    assert!(folder.path().join(format!("state/tightset/{name}.autosave.ron")).is_file());
}

#[test]
fn without_a_terminal_the_error_points_to_solve() {
    let output = std::process::Command::new(BINARY).arg("potts10").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("tightset solve"));
}

#[test]
fn a_folder_is_a_table_that_sorts_and_opens_instances() {
    let folder = tempdir().unwrap();
    std::fs::create_dir(folder.path().join("in")).unwrap();
    for (name, text) in [("a.csv", "p\n1"), ("b.csv", "p\n1\n2\n3"), ("c.csv", "p\n-1")] {
        std::fs::write(folder.path().join("in").join(name), text).unwrap();
    }
    let mut terminal = open(folder.path(), "in");
    terminal.expect("2 solved, 0 with a gap, 1 error").press("J").expect("is negative");
    terminal.press("ll").expect("jobs↓").press("\r").expect("3 jobs").expect("Esc results");
    terminal.press("\x1b").expect("jobs↓").press("/a.c\r\r").expect("1 job ");
    assert_eq!(terminal.press("q").finish(), 0);
}

#[test]
fn a_folder_opens_over_an_instance_and_loses_no_work() {
    let folder = tempdir().unwrap();
    for name in ["lab", "empty"] {
        std::fs::create_dir(folder.path().join(name)).unwrap();
    }
    std::fs::write(folder.path().join("lab/a.csv"), "p\n1\n2").unwrap();
    let mut terminal = open(folder.path(), "potts10");
    terminal.press("nn:open empty\r").expect("no instances in empty");
    terminal.press(":open lab/\r").expect("1 solved").expect("Esc close");
    terminal.press("\x1b").expect("step 2 ").press(":open lab\r").expect("autosaved");
    terminal.expect("7 jobs").press("o/lab/\r\r/./\r\r").expect("1 solved");
    terminal.press("\r").expect("2 jobs").expect("Esc results");
    assert_eq!(terminal.press("q").finish(), 0);
}

#[test]
fn unknown_columns_are_asked_for_with_a_preview() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), "tarea,horas\nmontar,12\ncortar,9").unwrap();
    let mut terminal = open(folder.path(), "t.csv");
    terminal
        .expect("Which column is which?")
        .expect("montar")
        .press("\r")
        .expect("must be the processing time");
    terminal.press("jlj").expect("--columns tarea=job,horas=p").press("\r").expect("2 jobs");
    terminal.press(":open t.csv\r").expect("Which column is which?");
    assert_eq!(terminal.press(CTRL_C).finish(), 0);
}

#[test]
fn a_key_that_comes_in_pieces_is_one_key() {
    let folder = tempdir().unwrap();
    let mut terminal = open(folder.path(), "potts10");
    terminal.press("2").expect("Job 1 of 10");
    for (job, (start, rest)) in (2..).zip([("\x1b", "[B"), ("\x1b[", "B"), ("\x1bO", "B")]) {
        terminal.press(start).listen(60).press(rest).expect(&format!("Job {job} of 10"));
    }
    // So late that the first byte has closed the line.
    terminal.press(":goto 3").expect(":goto 3").press("\x1b").expect("? help");
    terminal.press("[D1\r").expect("step 13 ");
}

#[test]
fn a_paste_whose_end_is_lost_does_not_take_the_keyboard() {
    let folder = tempdir().unwrap();
    let mut terminal = open(folder.path(), "potts10");
    terminal.press(":\x1b[200~goto 12").expect(":goto 12").press("\r").expect("step 12 ");
    assert_eq!(terminal.press("\x1b[200~text").listen(200).press(CTRL_C).finish(), 0);
}

#[test]
fn a_locale_without_utf_8_gets_ascii_and_a_dumb_terminal_a_message() {
    let folder = tempdir().unwrap();
    for (locale, is_ascii) in [
        ("LC_ALL=C LANG=en_US.UTF-8", true),
        ("LC_ALL= LC_CTYPE= LANG=de_DE.ISO-8859-1", true),
        ("LC_ALL= LC_CTYPE=UTF-8 LANG=C", false),
        ("LC_ALL=de_DE.utf8", false),
    ] {
        let words = Vec::from_iter(["env"].into_iter().chain(locale.split(' ')));
        let mut terminal =
            Terminal::start(folder.path(), &[&words[..], &[BINARY, "potts10"]].concat());
        assert_eq!(terminal.expect("? help").text().is_ascii(), is_ascii, "{locale}");
    }
    let mut terminal = Terminal::start(folder.path(), &["env", "TERM=dumb", BINARY, "potts10"]);
    assert_eq!(terminal.finish(), 2);
    terminal.expect("TERM is `dumb`");
}
