//! Every kind of problem opens and is stored, or is refused by name.

use std::sync::Arc;

use tempfile::tempdir;

use super::{open, open_text};
use crate::certificate::{ArcPrices, JobPrices, TimePrices, Witness};
use crate::formats::Target;
use crate::methods::{ALL, Options, Setup, applicable};
use crate::model::{Feature, Instance};
use crate::session::{EXPORTS, Provenance, Settings, Status, Workspace};

const FROZEN: &str = include_str!("../../../tests/frozen/session-v2.ron");

fn instance(name: &str) -> Instance {
    (*open(name).unwrap().session.instance).clone()
}

#[test]
fn a_feature_that_nothing_was_taught_is_refused_everywhere() {
    let is_refusal = |message: &str| message.contains("it takes no untaught data");
    let witnesses = [
        Witness::Alone,
        Witness::Preemptive,
        Witness::Arcs(ArcPrices { scale: 1, arcs: Vec::new() }),
        Witness::Blocks(Vec::new()),
        Witness::Jobs(JobPrices { scale: 1, prices: Vec::new() }),
        Witness::Time(TimePrices::of_unit_periods(1, Vec::new())),
        Witness::Set(vec![0]),
    ];
    let tardy = instance("print-shop").with_objective("tardy-jobs".parse().unwrap());
    let examples = ["potts10", "print-shop", "lab", "dye-works", "kiln", "bakery"].map(instance);
    let mut refusing = Vec::new();
    for plain in examples.into_iter().chain([tardy]) {
        let untaught = Arc::new(plain.clone().with_feature(Feature::Untaught));
        assert_eq!(applicable(&untaught).count(), 0);
        for (place, method) in
            ALL.iter().enumerate().filter(|method| method.1.objection(&plain).is_none())
        {
            let setup = Setup {
                instance: untaught.clone(),
                options: Options::default(),
                seed: 0,
                memory_limit: 1 << 30,
            };
            assert!(method.start(&setup).is_err_and(|why| is_refusal(&why)), "{}", method.name);
            refusing.push(place);
        }
        for witness in witnesses.iter().filter(|witness| witness.support().check(&plain).is_ok()) {
            assert!(is_refusal(&witness.bound(&untaught).unwrap_err()), "{witness:?}");
        }
        for target in [Target::Csv, Target::Json, Target::Ron, Target::Dot] {
            assert!(is_refusal(&target.write(&untaught).unwrap_err()));
        }
        assert!(Workspace::start((*untaught).clone(), None, Settings::default()).is_err());
        let mut workspace = Workspace::start(plain, None, Settings::default()).unwrap();
        workspace.session.instance = untaught;
        let folder = tempdir().unwrap();
        for (extension, kinds) in EXPORTS {
            for kind in kinds {
                let command = format!(
                    "export {} {kind}",
                    folder.path().join(format!("a.{extension}")).display()
                );
                assert!(
                    workspace.attempt(&command).is_err_and(|why| why.contains("does not apply")),
                    "{command}"
                );
            }
        }
    }
    assert!((0..ALL.len()).all(|place| refusing.contains(&place)));
}

#[test]
fn an_instance_in_seconds_opens_on_a_method_that_can_start() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("seconds.csv");
    std::fs::write(&path, "job,p,d\na,28800,30000\nb,43201,50000\nc,14400,60000\n").unwrap();
    let mut workspace = open(&path).unwrap();
    assert!(workspace.obey("step").report().steps > 0);
    assert_eq!(workspace.obey("solve").report().status, Status::Optimal);
}

#[test]
fn machines_costs_and_conflicts_come_back_from_a_session() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("saved.ron");
    for (name, commands) in [
        ("bakery", "method alpha;step 5"),
        ("kiln", "method jackson;step 3"),
        ("kiln", "set dbar vase 11;set dbar bath 12;solve"),
        ("bakery", "set machines 2;set dbar rolls 9;solve"),
    ] {
        let mut workspace = open(name).unwrap();
        workspace.obey(&format!("{commands};save {}", path.display()));
        let mut opened = open(&path).unwrap();
        assert_eq!(opened.session.instance, workspace.session.instance);
        assert_eq!(opened.obey("").shown(), workspace.shown(), "{commands}");
    }
}

#[test]
fn a_session_of_format_2_opens_whole() {
    let mut workspace = open_text(FROZEN).unwrap();
    let report = workspace.obey("").report();
    assert_eq!(
        (report.instance.problem().to_string(), report.status),
        ("P2|dbar|sum f(C)".into(), Status::Optimal)
    );
    assert_eq!(workspace.lower(), "3.5");
    assert_eq!(workspace.snapshot().runs.iter().map(|run| run.notes.len()).sum::<usize>(), 1);
}

#[test]
fn a_run_of_another_revision_method_or_option_opens_from_its_record() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("saved.ron");
    let mut workspace = open("potts10").unwrap();
    workspace.obey(&format!("step 2;lambda 6 10 17/7;note mine;step 3;save {}", path.display()));
    let (text, live) = (std::fs::read_to_string(&path).unwrap(), workspace.report());
    for (from, to) in [
        ("method: \"ascent\",", "method: \"ascent\", revision: 77,"),
        ("method: \"ascent\",", "method: \"descent\","),
        ("options: {}", "options: {\"haste\": \"true\"}"),
    ] {
        assert!(text.contains(from));
        let mut opened = open_text(&text.replace("revision: 1,", "").replace(from, to)).unwrap();
        let stored = opened.obey("").report();
        assert_eq!(stored.provenance, Provenance::Archived, "{to}");
        assert_eq!(
            (stored.lower, stored.upper, stored.status),
            (live.lower, live.upper, live.status)
        );
        if to.contains("revision") {
            let again = opened.obey("step;goto 6").snapshot();
            assert_eq!((again.runs.len(), again.run().notes.len()), (2, 1));
            assert_eq!(again.run().mark.bounds.lower, live.lower);
        }
    }
}
