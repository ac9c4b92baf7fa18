//! The papers' pictures, and the views at real sizes.

use super::{Bench, LARGE, SMALL};
use crate::formats::examples;
use crate::model::{Draft, Job};

#[test]
fn the_remark_on_an_example_has_the_numbers_of_its_runs() {
    for (name, lines) in [
        ("star", ["completion-lp", "exact"]),
        ("expander", ["ordering-lp", "exact"]),
        ("greedy-trap", ["swpt", "exact"]),
        ("long-job", ["alpha", "exact"]),
    ] {
        let remark = examples::remark(name).unwrap();
        let mut bench = Bench::open(name);
        bench.shows(&remark[..25]);
        for line in lines {
            let report = bench.press(&format!(":method {line}\ne")).workspace.report();
            let bound = if line.ends_with("lp") { report.lower } else { report.upper };
            let bound = report.instance.units().cost_brief(bound.unwrap());
            assert!(remark.split([' ', '.', ',']).any(|word| word == bound), "{bound}: {remark}");
        }
    }
    Bench::open("potts10").shows("reconstructed");
}

#[test]
fn every_picture_fits_any_size_under_every_method() {
    for name in ["crown", "lab", "print-shop", "dye-works"] {
        let mut bench = Bench::open(name);
        for method in crate::methods::applicable(&bench.workspace.brief_report().instance) {
            bench.press(&format!(":method {}\nNN", method.name));
            for (open, close) in [("3v", "v"), ("5c", "c"), ("5G", "G"), ("6v", "v"), ("7", "")] {
                bench.press(open).press("jlz");
                for size in [(40, 12), SMALL, LARGE] {
                    assert!(!bench.screen(size).contains("NaN"), "{} {open}", method.name);
                }
                bench.press(close);
            }
        }
    }
}

#[test]
fn lambda_slides_over_the_breakpoints_of_the_blocks() {
    let mut bench = Bench::open("potts10");
    bench.press("e3v").shows("λ = 0.857").shows("10 jobs in the set");
    bench.press("l").shows("3 jobs in the set").shows("Some optimal schedule runs it first");
    bench.press("l").shows("λ = 0.917").shows("the block of {2, 4} has ratio λ");
    bench.press("k").shows("λ = 9").shows("1 job in the set");
    bench.press("l").shows("0 jobs in the set");
}

#[test]
fn the_network_says_since_which_step_a_job_cannot_end_at_a_time() {
    let mut bench = Bench::start(crate::generate::tardiness(20, 0.6, 0.4, 1).unwrap());
    bench.press(":method exact\ne6vK");
    let number_after = |screen: &str, words: &str| -> u64 {
        let rest = screen.split_once(words).unwrap_or_else(|| panic!("{screen}")).1;
        rest.split(|c: char| !c.is_ascii_digit()).next().unwrap().parse().unwrap()
    };
    bench.press("llllllllllllllllllllllllllllll").shows("dominance rules");
    let mut screens = (0..20).map(|_| bench.press("j").screen(SMALL));
    let screen = screens.find(|screen| screen.contains("beats the")).unwrap();
    let step = number_after(&screen, "Since step ");
    bench.press("\n").shows(&format!("Since step {step},")).shows("beats the");
    assert_eq!(bench.workspace.report().steps, step);
    bench.press("b").shows("can still end");
}

#[test]
fn enter_on_a_node_goes_to_its_step_and_a_break_stops_at_a_closed_one() {
    let mut bench = Bench::open("tour-time-indexed");
    bench.press("g44\n7Kj\n").shows("step 30").shows("Job 6 ends at 260: closed by its bound");
    bench.press(":break pruned\ne").shows("step 34");
    let mut bench = Bench::open("tour-time-indexed");
    bench.press(":method exact --no-network\n:break pruned\neee7");
    let before = bench.workspace.report().steps;
    bench.press("Kj\n");
    assert!((1..before).contains(&bench.workspace.report().steps));
}

#[test]
fn five_hundred_jobs_show_what_differs() {
    let mut bench = Bench::start(crate::generate::potts(500, 0.04, 1).unwrap());
    let screen = bench.press(":method completion-lp\ne").screen(LARGE);
    for text in ["start cut off", "Where the gap lies", "than relaxed", "14 of 500 jobs"] {
        assert!(screen.contains(text), "no `{text}` in\n{screen}");
    }
    bench.press("3").shows("small blocks").press("t").shows("by gap").press("t").shows("by size");
    let lines = |bench: &Bench| bench.screen(LARGE).matches(" jobs in ").count();
    assert!(lines(bench.press("4")) > lines(bench.press("z")));
    bench.press(":order best\n5G").shows(" blocks");
}

#[test]
fn an_exported_chart_has_the_axes_of_the_screen() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::open("potts10");
    for (keys, name, labels) in [("e", "a", ["step (log)", "lower"]), ("yx", "b", [">time<", "1%"])]
    {
        let path = folder.path().join(format!("{name}.svg"));
        bench.press(&format!("{keys}:export {}\n", path.display()));
        let svg = std::fs::read_to_string(path).unwrap();
        assert!(labels.iter().all(|label| svg.contains(label)), "{svg}");
    }
}

#[test]
fn an_empty_view_suggests_a_method_that_has_its_shape() {
    Bench::open("potts10").press("4").shows("completion-lp").press("5v").shows("ordering-lp");
    Bench::open("dye-works").press("3").shows("No method for this problem shows blocks.");
}

#[test]
fn busy_periods_are_drawn_where_they_run() {
    let job = |job: i64| Job { release: job / 2 * 40, ..Job::new(job.to_string(), 2 + job % 2, 1) };
    let draft = Draft { jobs: (0..300).map(job).collect(), ..Draft::default() };
    let mut bench = Bench::start(draft.build().unwrap());
    let screen = bench.press(":method exact\ne6").screen(SMALL);
    // Laid end to end, they would leave most of the time to the last one.
    assert!(screen.contains("small blocks") && !screen.contains("block 150"), "{screen}");
}
