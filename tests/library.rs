//! The library from another crate. The program takes over its process, so this test has no harness:
//! it runs itself, and is the example or a faulty program in the child.

#[path = "../examples/greedy.rs"]
mod greedy;

use std::process::{Command, ExitCode};

use tightset::{Instance, Method, Program, Step};

const ROLE: &str = "TIGHTSET_TEST_ROLE";

/// Offers a sequence against the arcs, then a good one with a bound above its cost.
#[derive(Clone)]
struct Faulty(bool);

impl Method for Faulty {
    const NAME: &'static str = "faulty";
    const SUMMARY: &'static str = "";

    fn objection(_: Instance) -> Option<String> {
        None
    }

    fn start(_: Instance) -> Faulty {
        Faulty(true)
    }

    fn step(&mut self, _: Instance) -> Step {
        match std::mem::take(&mut self.0) {
            true => Step::new("Wrong.").sequence(vec![2, 1, 0]),
            false => Step::new("Wrong.").sequence(vec![0, 1, 2]).lower_bound(i128::MAX).last(),
        }
    }
}

/// Gives each kind of evidence for the table below. Only its last bound is too high.
#[derive(Clone)]
struct Priced(usize);

impl Method for Priced {
    const NAME: &'static str = "priced";
    const SUMMARY: &'static str = "";

    fn objection(_: Instance) -> Option<String> {
        None
    }

    fn start(_: Instance) -> Priced {
        Priced(0)
    }

    fn step(&mut self, _: Instance) -> Step {
        self.0 += 1;
        let step = Step::new("Priced.");
        match self.0 {
            1 => step.multipliers(vec![(0, 1, 1.0)]).lower_bound(360),
            2 => step.prices(vec![15.0, 180.0, 30.0]).lower_bound(225),
            3 => step.time_prices(vec![1.0]).lower_bound(230).arcs(vec![(0, 1)]),
            4 => step
                .node(1, None, vec![2], vec![])
                .lower_bound(460)
                .blocks(vec![vec![2], vec![0, 1]]),
            5 => step.sequence(vec![2, 0, 1]).optimal(),
            _ => step.multipliers(vec![(0, 1, 1.0)]).lower_bound(361).last(),
        }
    }
}

fn main() -> ExitCode {
    match std::env::var(ROLE).as_deref() {
        Ok("example") => return greedy::main(),
        Ok("faulty") => return Program::new().with_method::<Faulty>().run(),
        Ok("priced") => return Program::new().with_method::<Priced>().run(),
        Ok(_) => return Program::new().with_method::<Faulty>().with_method::<Faulty>().run(),
        Err(_) => {}
    }
    let folder = tempfile::tempdir().unwrap();
    let table = "job,p,w,after\na,1.5,1,\nb,2,9,a\nc,1,3,\n";
    std::fs::write(folder.path().join("t.csv"), table).unwrap();
    std::fs::write(folder.path().join("moves"), "method greedy\nrun\nback\nsave s.ron").unwrap();
    let cases = [
        ("example", "run greedy t.csv --json", 0, r#""lower":36,"upper":46,"#),
        ("example", "run greedy t.csv --trace", 0, "Job c is next."),
        ("example", "script t.csv moves --json", 0, r#""lower":4.5,"upper":null,"#),
        ("example", "show s.ron --json", 0, r#""method":"greedy","status":"paused","steps":2"#),
        ("example", "run greedy print-shop", 2, "it bounds completion times only"),
        ("example", "--help", 0, "highest ratio"),
        ("faulty", "run faulty t.csv --trace --steps 1", 0, "before its predecessor a"),
        ("faulty", "run faulty t.csv", 1, "CONTRADICTION"),
        ("faulty", "check t.csv --method faulty", 1, "step 1, schedule"),
        ("example", "fuzz t.csv --method greedy --cases 50", 0, "no finding"),
        ("priced", "check t.csv --method priced", 1, "step 6, multipliers"),
        ("twice", "methods", 2, "`faulty`"),
    ];
    for (role, line, status, words) in cases {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(line.split(' ')).env(ROLE, role).current_dir(folder.path());
        let output = command.output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.code() == Some(status) && text.contains(words), "{line}: {text}");
    }
    ExitCode::SUCCESS
}
