//! Another solver, GLPK, reads the exported LPs and finds the methods' own values; certificates
//! of public instances prove their LP bounds.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

fn tightset(folder: &Path, words: &[&str]) -> Value {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tightset"));
    let output = command.args(words).arg("--json").current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{words:?}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
#[ignore = "needs glpsol"]
fn glpk_finds_the_value_of_each_exported_lp() {
    let folder = tempfile::tempdir().unwrap();
    let table =
        "job,p,r,d,w,e,after\na,1.5,0,4,2,1,\nb,0,1,1,3,0,\nc,2,0.5,3,0.5,2,a\nd,3,0,4,4,3,\n";
    std::fs::write(folder.path().join("mixed.csv"), table).unwrap();
    for (file, method) in [
        ("potts10", "completion-lp"),
        ("bicycle", "completion-lp"),
        ("potts100", "completion-lp"),
        ("crown", "ordering-lp"),
        ("bicycle", "ordering-lp"),
        ("print-shop", "time-indexed"),
        ("mixed.csv", "time-indexed"),
    ] {
        std::fs::write(folder.path().join("script"), format!("method {method}\nrun\nexport a.lp"))
            .unwrap();
        let lower = tightset(folder.path(), &["script", file, "script"])["lower"].as_f64().unwrap();
        let mut glpk = Command::new("glpsol");
        let solved =
            glpk.args(["--lp", "a.lp", "-w", "a.sol"]).current_dir(folder.path()).output().unwrap();
        assert!(solved.status.success(), "{}", String::from_utf8_lossy(&solved.stdout));
        let solution = std::fs::read_to_string(folder.path().join("a.sol")).unwrap();
        let line = solution.lines().find(|line| line.starts_with("s bas")).unwrap();
        let value: f64 = line.rsplit(' ').next().unwrap().parse().unwrap();
        assert!(
            line.contains(" f f ") && (value - lower).abs() <= 1e-6 * lower,
            "{file}: {line}, {lower}"
        );
    }
}

#[test]
#[ignore = "needs the public data"]
fn certificates_prove_the_root_bounds() {
    let (folder, data) = (tempfile::tempdir().unwrap(), std::env::var("TIGHTSET_DATA").unwrap());
    for (file, flags, method) in [
        ("precedence/potts-500-0.02-1.csv", &[][..], "ordering-lp"),
        ("precedence/potts-2000-0.1-1.csv", &[], "ordering-lp"),
        ("orlib/wt40.txt", &["--pick", "11"], "time-indexed"),
        ("orlib/wt100.txt", &["--pick", "61"], "time-indexed"),
    ] {
        let file = format!("{data}/{file}");
        let with = |words: &[&str]| tightset(folder.path(), &[words, flags].concat());
        let solved = with(&["solve", &file, "--certificate", "c.json"]);
        let (proved, lp) = (with(&["verify", &file, "c.json"]), with(&["run", method, &file]));
        assert_eq!(proved["upper"], solved["upper"]);
        assert!(lp["lower"].as_f64() <= proved["lower"].as_f64(), "{file}: {proved}");
    }
}
