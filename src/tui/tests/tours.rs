//! The notes of the walk-throughs against the screens that they stand on.

use super::{Bench, LARGE};
use crate::session::WALKTHROUGHS;

/// What a reader can open from a note, with the keys that lead there and back.
const SIGHTS: [(&str, &str, &str); 8] = [
    ("{key:jobs}", "2", "1"),
    ("{key:blocks}", "3", "1"),
    ("{key:tight-sets}", "4", "1"),
    ("{key:graph}", "5", "1"),
    ("{key:schedule}", "6", "1"),
    ("{key:search}", "7", "1"),
    ("{key:gap}", "w", "⎋"),
    ("{key:cover}", "5c", "c1"),
];

/// The numbers that a note works out itself, each from numbers on its screen.
const WORKED_OUT: [(&str, f64); 2] =
    [("1527", 1526.71_f64.ceil()), ("4.5625", 0.25 * 0.25 + 2.0 * 2.25)];

fn numbers(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '.');
    let words = words.map(|word| word.trim_matches('.')).filter(|word| !word.is_empty());
    words.map(|word| word.parse::<f64>().map_or(word.into(), |value| value.to_string())).collect()
}

/// The screen with no note on it, so that a note cannot vouch for itself.
fn without_notes(bench: &mut Bench) -> String {
    let mut snapshot = bench.workspace.snapshot();
    snapshot.runs.iter_mut().for_each(|run| run.notes = Default::default());
    bench.app.on_snapshot(snapshot);
    bench.screen(LARGE)
}

#[test]
fn every_number_in_a_note_is_on_its_screen() {
    let mut missing = Vec::new();
    for tour in WALKTHROUGHS {
        let mut bench = Bench::open(tour.name);
        // A note may say from where a bound has come.
        let mut earlier = String::new();
        for (run, number) in bench.workspace.snapshot().runs.iter().zip(1..) {
            for note in run.notes.iter() {
                bench.press(&format!(":switch {number}\n:goto {}\n", note.step));
                let overview = without_notes(&mut bench);
                let mut seen = std::mem::replace(&mut earlier, overview.clone()) + &overview;
                for (_, there, back) in SIGHTS.iter().filter(|sight| note.text.contains(sight.0)) {
                    seen += &without_notes(bench.press(there));
                    bench.press(back);
                }
                let seen = numbers(&seen);
                // Keys and the names of examples are no claims.
                let words = note.text.split(' ').filter(|word| !word.contains("{key:"));
                let text =
                    Vec::from_iter(words.filter(|word| !word.starts_with("potts"))).join(" ");
                for named in numbers(&text) {
                    let is_worked_out =
                        |&(text, value): &(&str, f64)| text == named && text.parse() == Ok(value);
                    if !seen.contains(&named) && !WORKED_OUT.iter().any(is_worked_out) {
                        missing.push(format!("{} {number}:{}: {named}", tour.name, note.step));
                    }
                }
            }
        }
    }
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn what_a_note_promises_is_there() {
    for (tour, keys, expected) in [
        ("tour-time-indexed", "g19\nw", "Upper − lower is 102.88"),
        ("tour-time-indexed", "g20\n6v", "Phase II network of job 1"),
        ("tour-time-indexed", "g44\nS", "lower 1132"),
        ("tour-ordering", "g2\n5c", "Odd cycle: "),
        ("tour-ordering", ":switch 2\ng6\n7", "1 node in all"),
        ("tour-sidney", "g5\n3v", "This is a breakpoint"),
        ("tour-sidney", ":switch 2\ng3\nw", "in 1 part"),
        ("tour-pivot", "g2\n", "Arc D → F enters the tree, and B → F leaves."),
        ("tour-pivot", "g4\n4", "A B C D"),
        ("tour-pivot", "S", "lower 203"),
        ("tour-alpha", ":switch 3\ng5\n", "order  │ blood"),
        ("tour-alpha", ":switch 3\ng7\n6", "Cost against α"),
        ("tour-alpha", "S2", "lower 797"),
    ] {
        let screen = Bench::open(tour).press(keys).screen(LARGE);
        assert!(screen.contains(expected), "{tour} {keys}: no `{expected}` in\n{screen}");
    }
}
