//! Going back, edits, and sessions on disk.

mod auditing;
mod debugging;
mod exports;
mod outside;
mod problems;
mod watching;

use std::path::Path;

use proptest::collection::vec;
use proptest::prelude::*;
use tempfile::tempdir;

use super::run::Mark;
use super::snapshot::Frame;
use super::*;
use crate::formats::ReadOptions;
use crate::methods::applicable;
use crate::methods::tests::check;
use crate::methods::tests::instances::{any_case, layered_case};

const FROZEN: &str = include_str!("../../../tests/frozen/session-v1.ron");

fn open(name: impl AsRef<Path>) -> Result<Workspace, String> {
    let name = name.as_ref().to_str().unwrap();
    Workspace::open(name, &ReadOptions::default(), None, Settings::default())
        .map(|opened| opened.0)
        .map_err(|error| error.to_string())
}

fn open_text(text: &str) -> Result<Workspace, String> {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("s.ron"), text).unwrap();
    open(folder.path().join("s.ron"))
}

impl Workspace {
    /// Applies commands that are separated by semicolons.
    fn attempt(&mut self, commands: &str) -> Result<&mut Workspace, String> {
        self.settle(&Limit::default(), None);
        for command in commands.split(';').filter(|command| !command.is_empty()) {
            self.apply(command.parse()?)?;
            self.settle(&Limit::default(), None);
        }
        Ok(self)
    }

    fn obey(&mut self, commands: &str) -> &mut Workspace {
        self.attempt(commands).unwrap()
    }

    /// All that is shown of the current step, but for its timing.
    fn shown(&mut self) -> (Mark, Frame) {
        let snapshot = self.snapshot();
        (Mark { seconds: 0.0, ..snapshot.run().mark.clone() }, snapshot.frame)
    }

    fn lower(&self) -> String {
        self.session.instance.units().cost_brief(self.report().lower.unwrap())
    }
}

#[test]
fn back_and_forward_and_save_and_open_give_the_same_state() {
    let case = prop_oneof![any_case(9), layered_case(9)];
    check(150, (case, any::<usize>(), 0..40u64, 0..40u64), |(case, method, forward, back)| {
        let instance = case.instance();
        let methods: Vec<_> = applicable(&instance).collect();
        let choice = MethodChoice::named(methods[method % methods.len()].name);
        let start = || Workspace::start((*instance).clone(), Some(&choice), Settings::default());
        let Ok(mut workspace) = start() else { return };
        let there = workspace.obey(&format!("step {forward}")).shown();
        let earlier = workspace.obey(&format!("back {back}")).shown();
        assert_eq!(start().unwrap().obey(&format!("goto {}", earlier.0.position)).shown(), earlier);

        let folder = tempdir().unwrap();
        let path = folder.path().join("s.ron");
        let mut reopened = open(
            workspace.obey(&format!("save {}", path.display())).session.file.as_ref().unwrap(),
        )
        .unwrap();
        assert_eq!(reopened.obey("").shown(), earlier);
        for workspace in [&mut workspace, &mut reopened] {
            assert_eq!(
                workspace.obey(&format!("step {}", there.0.position - earlier.0.position)).shown(),
                there
            );
        }
    });
}

#[test]
fn a_project_comes_back_from_a_session_with_its_schedule() {
    let folder = tempdir().unwrap();
    let (file, path) = (folder.path().join("project.ron"), folder.path().join("saved.ron"));
    let example = include_str!("../../../instances/dye-works.ron");
    std::fs::write(&file, example.replace("p: 7", "p: 7.25, w: 0.5")).unwrap();
    for method in ["time-indexed", "alpha", "improve", "exact"] {
        let mut workspace = open(&file).unwrap();
        workspace.obey(&format!("method {method};step 9;back 2;save {}", path.display()));
        let mut opened = open(&path).unwrap();
        assert_eq!(opened.session.instance, workspace.session.instance);
        assert_eq!(opened.obey("").shown(), workspace.shown(), "{method}");
        assert_eq!(opened.obey("step 3").shown(), workspace.obey("step 3").shown(), "{method}");
    }
    let damaged =
        std::fs::read_to_string(&path).unwrap().replace("starts: [\"0\"", "starts: [\"99\"");
    assert!(open_text(&damaged).is_err_and(|error| error.contains("not feasible")));
}

#[test]
fn going_back_in_a_long_run_passes_through_its_checkpoints() {
    let start = || {
        Workspace::start(crate::generate::potts(300, 0.03, 1).unwrap(), None, Settings::default())
            .unwrap()
    };
    let mut long = start();
    assert_eq!(long.obey("goto 600000").report().steps, 600_000);
    for step in [599_999, 300_001, 3, 500_000] {
        let goto = format!("goto {step}");
        assert_eq!(long.obey(&goto).shown(), start().obey(&goto).shown());
    }
}

#[test]
fn larger_units_are_sweeps() {
    let mut workspace = open("potts10").unwrap();
    for (command, step) in [
        ("next", 7),
        ("next", 13),
        ("step", 14),
        ("previous", 13),
        ("previous", 7),
        ("previous", 0),
    ] {
        assert_eq!(workspace.obey(command).report().steps, step, "{command}");
    }
}

#[test]
fn an_edit_is_a_step_and_one_in_the_past_keeps_the_old_run() {
    let mut workspace = open("potts10").unwrap();
    assert_eq!(workspace.obey("lambda 6 10 17/7").lower(), "1106");
    assert_eq!(workspace.obey("back").lower(), "1055");
    assert_eq!(workspace.obey("step").lower(), "1106");
    assert_eq!(workspace.obey("step 5;note kept;goto 0;move 2 4").lower(), "1132");
    let runs = workspace.snapshot().runs;
    assert_eq!((runs.len(), runs[0].notes[0].text.as_str()), (2, "kept"));
    for (command, cause) in [
        ("lambda 10 6 1", "there is 6 → 10"),
        ("move 2 4", "both jobs have w′"),
        ("lambda 6 x 1", "no job `x`"),
        ("lambda 6 10 1000000", "too large"),
    ] {
        assert!(workspace.attempt(command).err().unwrap().contains(cause), "{command}");
        assert_eq!(workspace.lower(), "1132");
    }
}

#[test]
fn a_session_of_format_1_opens_whole() {
    let mut workspace = open_text(FROZEN).unwrap();
    let runs = workspace.snapshot().runs;
    let labels: Vec<_> =
        runs.iter().map(|run| (run.label.as_str(), run.mark.position, run.history.len())).collect();
    assert_eq!(labels, [("ascent (edited)", 5, 7), ("sidney --finest", 5, 6), ("exact", 1, 2)]);
    assert_eq!(runs[0].notes, [Note { step: 4, text: "two edits, \"by hand\"".into() }]);
    assert_eq!(runs[2].mark.bounds.upper(), Some(1530.into()));
    assert_eq!(workspace.obey("").report().provenance, Provenance::Computed);
    assert_eq!(workspace.obey("goto 3").explanation().headline, "You set λ on 6 → 10 to 2.429.");
}

#[test]
fn a_run_that_does_not_replay_is_shown_as_recorded_and_proves_nothing() {
    let lower = FROZEN.lines().find(|line| line.trim().starts_with("lower:")).unwrap();
    let mut workspace = open_text(&FROZEN.replacen(lower, "lower: \"1602\",", 1)).unwrap();
    let report = workspace.obey("").report();
    assert_eq!(
        (report.provenance, report.status, report.lower),
        (Provenance::Diverged, Status::Paused, report.upper)
    );
    assert!(workspace.attempt("step").err().unwrap().contains(":restart"));
    assert_eq!(workspace.obey("restart;step").lower(), "1132");
    assert_eq!(workspace.snapshot().runs[0].history.len(), 7);
}

#[test]
fn newer_sessions_and_other_files_are_never_saved_over() {
    let folder = tempdir().unwrap();
    let newer = FROZEN.replacen("version: 1,", "version: 99, novelty: [1],", 1);
    assert!(open_text(&newer).err().unwrap().contains("newer release"));
    for (text, cause) in [(newer.as_str(), "newer release"), ("job,p\na,1\n", "not a session")] {
        let path = folder.path().join("taken");
        std::fs::write(&path, text).unwrap();
        let error =
            open("potts10").unwrap().attempt(&format!("save {}", path.display())).err().unwrap();
        assert!(error.contains(cause), "{error}");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn a_damaged_session_is_an_error_or_a_session() {
    let pieces = ["", "0", "9", "-", "\"", "(", "18446744073709551615", "1e308", "NaN", "\n"];
    check(400, vec((0..FROZEN.len(), 0..4usize, 0..pieces.len()), 1..3), |changes| {
        let mut bytes = FROZEN.as_bytes().to_vec();
        for (place, length, piece) in changes {
            bytes.splice(
                place.min(bytes.len())..(place + length).min(bytes.len()),
                pieces[piece].bytes(),
            );
        }
        match open_text(&String::from_utf8_lossy(&bytes)) {
            Err(error) => assert!(error.contains("s.ron"), "{error}"),
            Ok(mut workspace) => {
                let _ = workspace.attempt("step;back 2;next;switch 2;previous;switch 3;run");
                assert!(workspace.report().to_json().starts_with('{'));
            }
        }
    });
}

#[test]
fn every_walkthrough_replays_to_each_of_its_notes() {
    for walkthrough in WALKTHROUGHS {
        let mut workspace = open(walkthrough.name).unwrap();
        let runs = workspace.snapshot().runs;
        assert!(runs.iter().flat_map(|run| &run.notes).count() > 3);
        for (recorded, number) in runs.iter().zip(1..) {
            for point in recorded.history.iter() {
                let report =
                    workspace.obey(&format!("switch {number};goto {}", point.step)).report();
                assert_eq!(
                    (report.steps, report.lower, report.upper),
                    (point.step, point.lower, point.upper)
                );
            }
            let is_sampled =
                |note: &Note| recorded.history.iter().any(|point| point.step == note.step);
            assert!(recorded.notes.iter().all(is_sampled));
        }
    }
}

#[test]
fn a_tour_is_autosaved_only_with_a_note_or_an_edit_of_the_user() {
    for (name, commands, saves) in [
        ("tour-ascent", "step 9;back;run;solve;switch 1", 0),
        ("tour-ascent", "step;note mine;step", 1),
        ("tour-ascent", "lambda 6 10 2", 1),
        ("potts10", "step", 1),
    ] {
        let folder = tempdir().unwrap();
        let state_folder = Some(folder.path().into());
        let settings = Settings { interactive: true, state_folder, ..Settings::default() };
        let mut workspace =
            Workspace::open(name, &ReadOptions::default(), None, settings).unwrap().0;
        assert_eq!(workspace.obey(commands).autosave().unwrap().len(), saves, "{commands}");
    }
}

#[test]
fn a_slip_in_an_id_names_the_job_that_was_meant() {
    let mut workspace = open("dye-works").unwrap();
    for id in ["blaech", "BLEACH"] {
        assert!(workspace.answer(&format!("break job {id}")).ends_with("did you mean `bleach`?"));
    }
}
