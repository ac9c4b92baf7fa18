//! A solver in a session: its shapes, a new version of it, and a log that grows.

use std::fs;
use std::io::Write;
use std::sync::Arc;

use tempfile::tempdir;

use super::open;
use crate::audit::{Solver, Source};
use crate::session::{Command, Status};

#[test]
fn its_multipliers_columns_and_nodes_are_shapes() {
    let folder = tempdir().unwrap();
    let lines = [
        r#"{"multipliers": [[6, 10, 2]], "columns": {"slack": {"3": 1.5}}}"#,
        r#"{"node": {"id": "a"}, "lower": 1000}"#,
        r#"{"node": {"id": "b", "parent": "a", "first": [3]}}"#,
        r#"{"node": {"id": "c", "parent": "a", "first": [1]}}"#,
        r#"{"node": {"id": "d", "parent": "b", "first": [3, 2], "closed": "bound"}}"#,
    ];
    fs::write(folder.path().join("log"), lines.join("\n")).unwrap();
    let mut workspace = open("potts10").unwrap();
    let shapes =
        workspace.obey(&format!("solver cat '{}/log';run", folder.path().display())).frame().shapes;
    assert_eq!(shapes.arc_values.unwrap().values.iter().flatten().sum::<f64>(), 2.0);
    assert_eq!((shapes.columns[0].name, shapes.columns[0].values[2]), ("slack", Some(1.5)));
    let tree = Vec::from_iter(
        shapes.search.iter().map(|node| (&node.label[..1], node.depth, node.closed)),
    );
    assert_eq!(tree, [("a", 0, false), ("b", 1, false), ("d", 2, true), ("c", 1, false)]);
    assert_eq!(workspace.obey("back 3").frame().shapes.search.len(), 1);
}

#[test]
fn a_new_version_runs_past_the_old_finding_and_says_what_changed() {
    let folder = tempdir().unwrap();
    let source = folder.path().join("mine.sh");
    let write = |lower: u32| {
        fs::write(&source, format!("echo {{}}; echo '{{\"lower\": {lower}}}'; echo {{}}")).unwrap()
    };
    write(1600);
    let mut workspace = open("potts10").unwrap();
    let snapshot = workspace.obey(&format!("solver sh '{}';audit", source.display())).snapshot();
    assert_eq!((snapshot.run().mark.position, &snapshot.solver_files), (2, &vec![source.clone()]));
    write(1500);
    let detail = workspace.obey("solver").explanation().detail;
    assert!(
        detail.contains("first differs at step 2") && detail.contains("at step 2 is gone"),
        "{detail}"
    );
    assert_eq!((workspace.report().steps, workspace.report().status), (3, Status::Finished));
}

#[test]
fn a_log_is_followed_as_it_grows() {
    let mut log = tempfile::NamedTempFile::new().unwrap();
    let mut workspace = open("potts10").unwrap();
    let source = Source::Log { name: log.path().display().to_string(), follows: true };
    workspace.settings.solver = Some(Arc::new(Solver::of(source)));
    write!(log, "{{\"lower\": 5}}\n{{\"low").unwrap();
    workspace.obey("method own;step").apply(Command::Step(1)).unwrap();
    let pause = Some(std::time::Instant::now());
    workspace.session.work(pause, crate::numeric::Cancel::NEVER).unwrap();
    assert!(workspace.session.is_busy());
    writeln!(log, "er\": 7}}").unwrap();
    assert_eq!(workspace.obey("").lower(), "7");
}
