//! `:export`. Another solver reads the LPs in `tests/public/exports.rs`.

use tempfile::tempdir;

use super::open;
use crate::model::{Draft, Job};
use crate::session::{Settings, Workspace};

#[test]
fn names_stay_text_in_every_export() {
    let name = "=1+1 <b>&\"\u{1b}\nEnd";
    let jobs = vec![Job::new(name, 4, 1), Job::new("b", 1, 3), Job::new("c", 2, 1)];
    let draft = Draft { name: name.into(), jobs, arcs: vec![(0, 1)], ..Draft::default() };
    let mut workspace =
        Workspace::start(draft.build().unwrap(), None, Settings::default()).unwrap();
    workspace.obey("step;method completion-lp;run");
    let folder = tempdir().unwrap();
    let mut export = |file: &str| {
        let path = folder.path().join(file);
        workspace.obey(&format!("export {}", path.display()));
        std::fs::read_to_string(path).unwrap()
    };
    for (file, mark) in [("chart.svg", "completion-lp: lower"), ("gantt.svg", "b: 4 to 5")] {
        let text = export(file);
        let picture = roxmltree::Document::parse(&text).unwrap();
        let words: String =
            picture.descendants().filter(|node| node.is_text()).filter_map(|n| n.text()).collect();
        assert!(words.contains("=1+1 <b>&\"") && words.contains(mark), "{words}");
    }
    for table in ["jobs", "arcs", "schedule"] {
        assert!(export(&format!("{table}.csv")).contains("\"'=1+1"), "{table}");
    }
    for table in ["blocks", "tight-sets"] {
        assert!(export(&format!("{table}.csv")).contains(r#","[""=1+1"#), "{table}");
    }
    for (file, header) in [("my_log2.csv", "step,"), ("plan.csv", "job,p,")] {
        assert!(export(file).starts_with(header), "{file}");
    }
    assert_eq!(export("a.lp").lines().filter(|line| line.starts_with("End")).count(), 1);
    for file in ["a.dot", "jobs.csv", "instance.csv"] {
        export(file);
        let read = open(folder.path().join(file)).unwrap().session.instance;
        assert_eq!((read.jobs()[1].weight, read.precedence().arc_count()), (3, 1), "{file}");
    }
}

#[test]
fn what_cannot_be_exported_is_named() {
    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    std::fs::write(path("in.csv"), "job,p,d\na,1,0\n").unwrap();
    let mut workspace = open(path("in.csv")).unwrap();
    workspace.obey(&format!("save {}", path("s.ron")));
    for (file, cause) in [
        ("in.csv", "own file"),
        ("s.ron", "a session"),
        ("a.png", ".svg"),
        ("a.svg jobs", "chart, gantt"),
        ("a.csv tight-sets", "no tight-sets"),
        ("a.lp ordering-lp", "does not apply"),
        ("a.csv everything", "gap, ladder"),
        ("no/a.svg", "cannot write"),
    ] {
        let answer = workspace.answer(&format!("export {}", path(file)));
        assert!(answer.contains(cause), "{file}: {answer}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

fn workbench(name: &str) -> Workspace {
    let mut workspace = open(name).unwrap();
    workspace.settings.interactive = true;
    workspace
}

#[test]
fn only_the_workbench_guesses_from_a_name_and_a_script_gets_a_hint() {
    let folder = tempdir().unwrap();
    for (file, guessed, literal) in [
        ("plan.csv", "plan", "jobs"),
        ("lambda.csv", "arcs", "jobs"),
        ("ladder.csv", "ladder", "jobs"),
        ("backlog.csv", "jobs", "log"),
        ("my-schedule.svg", "gantt", "gantt"),
    ] {
        let export = format!("export {}", folder.path().join(file).display());
        assert!(
            workbench("potts10").answer(&export).starts_with(&format!("exported the {guessed}"))
        );
        let answer = open("potts10").unwrap().answer(&export);
        assert!(answer.starts_with(&format!("exported the {literal} over")), "{answer}");
        assert_eq!(answer.contains(&format!("for the {guessed}, write")), literal == "jobs");
    }
}

#[test]
fn another_table_is_replaced_only_on_the_users_word() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("mine.csv");
    let export = |what| workbench("potts10").answer(&format!("export {} {what}", path.display()));
    std::fs::write(&path, "job,p,w\na,1,1\n").unwrap();
    assert!(export("").contains("holds another table"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "job,p,w\na,1,1\n");
    for what in ["jobs", "", "ladder"] {
        assert!(export(what).starts_with("exported"), "{what}");
    }
    let ladder = std::fs::read_to_string(&path).unwrap();
    assert!(ladder.contains("\nascent,,1055,1602,paused,0,"), "{ladder}");
}

#[test]
fn the_workbench_replaces_another_instance_only_on_the_users_word() {
    let folder = tempdir().unwrap();
    for (file, what) in [("a.ron", "instance"), ("a.json", "instance"), ("a.dot", "graph")] {
        let export = format!("export {}", folder.path().join(file).display());
        open("crown").unwrap().obey(&export).obey(&export);
        let mut workspace = workbench("potts10");
        assert!(workspace.answer(&export).contains("may hold another instance"), "{file}");
        assert_eq!(open(folder.path().join(file)).unwrap().session.instance.jobs().len(), 12);
        workspace.obey(&format!("{export} {what};{export}"));
        open("crown").unwrap().obey(&export);
    }
}
