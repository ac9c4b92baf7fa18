//! What the views show, for each kind of problem and of terminal.

use ratatui::style::Color;

use super::{Bench, LARGE, SMALL};
use crate::methods;
use crate::model::{Draft, Job, Value};
use crate::session::{Command, Provenance, Reply, WALKTHROUGHS};
use crate::tui::keys;
use crate::tui::views::View;

#[test]
fn steps_slide_alpha_over_the_relaxation_and_the_plot() {
    let mut bench = Bench::open("lab");
    bench.press("6nnn").shows("Relaxation: the preemptive schedule").shows("blood interrupts it");
    bench.press(":method alpha\nnnnn").shows("Cost against α").shows("α = 0.400");
    bench.shows("Schedule: cost 913").shows("α-point 25.800");
    bench.press("nn").shows("Schedule: cost 909").shows("upper 815");
    bench.press("b").shows("α = 0.625").shows("Schedule: cost 815");
    bench.press(":method alpha --alpha 0.13\ne").shows("α = 0.130").shows("Schedule: cost 947");
    bench.press(":method time-indexed\nnn").shows("fractional schedule").shows("the price of");
    bench.press(":method preemptive\ne4X").shows("It is tight.");
    for method in ["preemptive", "split", "swpt", "alpha", "alpha --from time-indexed", "improve"] {
        bench.press(&format!(":method {method}\n"));
        for keys in ["6", "n", "Nn", "zzjl", "1", "2", "4", "e6"] {
            bench.press(keys);
            for size in [(1, 1), (9, 7), (61, 12), SMALL, (40, 44), LARGE] {
                assert!(!bench.screen(size).contains("NaN"), "{method}");
            }
        }
    }
}

#[test]
fn a_project_shows_its_use_of_resources_against_their_capacities() {
    let mut bench = Bench::open("dye-works");
    bench.press("6").shows("fractional use").shows("▲▲").shows("capacities 6, 2");
    bench.press(":method alpha\ne").shows("Cost against α").shows("●");
    let tried = bench.workspace.snapshot().frame.shapes.trial.unwrap().cost();
    bench.shows(&format!("Schedule: makespan {tried}"));
    bench.press("S").shows("Schedule: makespan").shows("optimal");
    assert!(bench.screen(LARGE).contains("resource 2, capacity 2"));
}

#[test]
fn the_schedule_view_shows_the_network_shrinking() {
    let mut bench = Bench::start(crate::generate::tardiness(40, 0.6, 0.4, 1).unwrap());
    let dots = |bench: &mut Bench| -> u32 {
        let screen = bench.shows("Network: ").shows("Cheapest path").screen(SMALL);
        let cells = screen.chars().map(u32::from).filter(|cell| cell >> 8 == 0x28);
        cells.map(|cell| (cell & 0xff).count_ones()).sum()
    };
    let before = dots(bench.press(":method exact\n6Nnn"));
    let after = dots(bench.press("eb"));
    assert!(2 * after < before, "{before} and then {after}");
}

#[test]
fn doubtful_bounds_are_announced_in_every_view() {
    for view in 1..=View::ALL.len() {
        let mut bench = Bench::open("potts10");
        bench.press(&format!(":method sidney\ne{view}"));
        let mut snapshot = bench.workspace.snapshot();
        snapshot.runs[0].mark.bounds.lower = Some(Value::from(2000));
        bench.app.on_snapshot(snapshot);
        bench.shows("CONTRADICTION: the lower bound 2000 of ascent");
        let mut snapshot = bench.workspace.snapshot();
        (snapshot.runs[1].provenance, snapshot.frame) = (Provenance::Diverged, Default::default());
        bench.app.on_snapshot(snapshot);
        bench.shows("Shown as recorded");
    }
}

#[test]
fn bounds_that_were_not_reproduced_never_meet() {
    let mut bench = Bench::open("potts10");
    let mut snapshot = bench.press("S:switch 1\n").shows("the bounds meet").workspace.snapshot();
    snapshot.runs[1].provenance = Provenance::Diverged;
    bench.app.on_snapshot(snapshot);
    bench.shows("0, as recorded");
}

#[test]
fn another_solvers_bounds_are_on_the_ladder_and_held_against_ours() {
    let folder = tempfile::tempdir().unwrap();
    // The bicycle's optimum is 458, and its costs are scaled.
    for (row, expected) in [
        ("450.5,470", None),
        ("458.0001,", None),
        ("459,", Some("the lower bound 459 of t.csv, at step 7")),
        (",457.5", Some("bound 457.5 of t.csv, at step 7")),
    ] {
        let path = folder.path().join("t.csv");
        std::fs::write(&path, format!("step,lower,upper\n0,1,900\n7,{row}\n")).unwrap();
        let mut bench = Bench::open("bicycle");
        bench.press(&format!("S:compare {}\n1", path.display())).shows("t.csv lower");
        let screen = bench.screen(LARGE);
        assert_eq!(screen.contains("CONTRADICTION"), expected.is_some(), "{screen}");
        assert!(screen.contains(expected.unwrap_or("optimal")), "{screen}");
    }
}

#[test]
fn a_short_ladder_keeps_the_current_run_and_the_best_bounds() {
    let mut bench = Bench::open("potts10");
    bench.press("n:method pieces\neS:switch 1\n");
    let screen = bench.screen((80, 17));
    assert_eq!(screen.matches("▸ ascent").count(), 2, "{screen}");
    assert!(screen.contains("best gap") && screen.contains("Ladder: "), "{screen}");
}

#[test]
fn arcs_that_share_jobs_keep_their_own_lines_and_numbers() {
    let jobs = [("A", 3, 1), ("B", 1, 4), ("C", 2, 2), ("D", 2, 6)];
    let jobs = jobs.map(|(id, length, weight)| Job::new(id, length, weight)).into();
    let arcs = vec![(0, 1), (0, 3), (2, 3)];
    let mut bench = Bench::start(Draft { jobs, arcs, ..Draft::default() }.build().unwrap());
    bench.press("e5").shows("2.375▸ B").shows("─│──1.250╮").shows("╰──1.500┴");
}

#[test]
fn the_papers_graph_has_every_multiplier_at_any_usual_size() {
    let mut bench = Bench::open("potts10");
    let values = bench.press("g12\n").workspace.snapshot().frame.shapes.arc_values.unwrap().values;
    for (view, size) in
        [("5", SMALL), ("5", (100, 30)), ("5", LARGE), ("1", (128, 44)), ("1", LARGE)]
    {
        let screen = bench.press(view).screen(size);
        for label in values.iter().map(|value| methods::words::number(value.unwrap())) {
            assert!(
                ["─", "═", "━"].iter().any(|wire| screen.contains(&format!("{wire}{label}"))),
                "{label}\n{screen}"
            );
        }
    }
}

#[test]
fn the_selected_reason_for_the_gap_is_never_cut() {
    let mut bench = Bench::open("bicycle");
    bench.press("S:method sidney\nw");
    let Ok(Reply::Gap(gap)) = bench.workspace.apply(Command::Gap) else { panic!("no gap") };
    assert!(letters(&bench.screen((50, 24))).contains(&letters(&gap.remarks[0])));
    for share in gap.parts {
        assert!(letters(&bench.screen((50, 24))).contains(&letters(&share.why)), "{}", share.why);
        bench.press("j");
    }
}

#[test]
fn the_first_steps_of_every_example_can_be_read_whole_on_a_small_screen() {
    for example in crate::formats::examples::ALL {
        let mut bench = Bench::open(example.name);
        for _ in 0..12 {
            let (words, screen) = (bench.workspace.explanation(), bench.screen(SMALL));
            let words = letters(&(words.headline + &words.detail));
            assert!(letters(&screen).contains(&words) && screen.contains("Ladder"), "{screen}");
            bench.press("n");
        }
    }
}

/// The text without what wrapping it in a frame adds.
fn letters(text: &str) -> String {
    text.replace([' ', '\n', '│'], "")
}

#[test]
fn notes_can_be_read_whole_on_a_small_screen() {
    let mut written = Bench::open("potts10");
    written.press(&format!(
        "na{}\n",
        "This sentence is as long as those that teach a newcomer what a step of the ascent does. "
            .repeat(6)
    ));
    let built_in = WALKTHROUGHS.iter().map(|example| Bench::open(example.name));
    for mut bench in built_in.chain([written]) {
        let runs = bench.workspace.snapshot().runs;
        let notes: Vec<_> = runs.iter().flat_map(|run| &run.notes).collect();
        bench.press(&format!("1{}", "[".repeat(notes.len())));
        for note in notes {
            let screen = bench.screen(SMALL);
            assert!(letters(&screen).contains(&letters(&keys::in_note(&note.text))), "{screen}");
            bench.press("]");
        }
    }
}

#[test]
fn views_and_dialogs_fit_any_size() {
    for keys in ["1", "2", "3", "5", "6", "8", "?", "m", "o", "nw", ":me\t\t\t", "s", ":nonsense\n"]
    {
        let mut bench = Bench::open("potts10");
        bench.press(keys);
        for size in
            [0, 1, 39, 40, 41, 500].into_iter().flat_map(|w| [0, 1, 12, 13, 150].map(|h| (w, h)))
        {
            let drawn = bench.buffer(size).content.iter().any(|cell| cell.symbol() == "╭");
            assert_eq!(drawn, size.0 >= 40 && size.1 >= 12, "{keys} at {size:?}");
        }
    }
}

#[test]
fn ascii_and_no_colour_hold_for_every_method_and_view() {
    let mut bench = Bench::open("crown");
    (bench.app.ascii, bench.app.colour) = (true, false);
    for method in methods::applicable(&bench.workspace.brief_report().instance) {
        bench.press(&format!(":method {}\n:step 5\n", method.name));
        for keys in ["1", "2", "3", "4", "5", "v", "v6", "7", "8", "?", "⎋m"] {
            for cell in bench.press(keys).buffer(LARGE).content {
                assert!(cell.symbol().is_ascii(), "{} in {}", cell.symbol(), method.name);
                assert_eq!((cell.fg, cell.bg), (Color::Reset, Color::Reset));
            }
        }
        bench.press("⎋");
    }
}

#[test]
fn wide_names_keep_the_columns_in_line() {
    let jobs = vec![Job::new("溶接", 7, 1), Job::new("cut", 8, 1), Job::new("🔧", 9, 1)];
    let mut bench = Bench::start(Draft { jobs, ..Draft::default() }.build().unwrap());
    bench.press("2").shows("溶接  7  1").shows("cut   8  1").shows("🔧    9  1");
}
