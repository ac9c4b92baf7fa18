//! The manual and the walk-throughs against the workbench: they name all of it, and nothing else.

use std::path::Path;

use super::Bench;
use crate::formats::examples;
use crate::session::{COMMANDS, Command, WALKTHROUGHS};
use crate::tui::app::Tone;
use crate::tui::keys::{self, BINDINGS, Scope};
use crate::tui::views::View;

const WORKBENCH: &str = include_str!("../../../docs/workbench.md");
const SETTINGS: &str = include_str!("../../../docs/settings.md");

/// Values for each word that stands for some. The files are made by [`run_somewhere`].
const PLACEHOLDERS: [(&str, &[&str]); 18] = [
    ("COMMAND", &["true"]),
    ("N", &["1"]),
    ("A", &["6", "3"]),
    ("B", &["10", "1"]),
    ("JOB", &["3", "new"]),
    ("VALUE", &["2"]),
    ("P", &["2"]),
    ("W", &["2"]),
    ("FIELD", &["p"]),
    ("CONDITION", &["blocks"]),
    ("M", &["sidney"]),
    ("--OPTION", &["--finest"]),
    ("F", &["first.ron", "new.csv"]),
    ("FILE", &["first.ron", "plan.csv", "arcs.csv", "prices.csv"]),
    ("FILE.csv", &["arcs.csv"]),
    ("WHAT", &["jobs"]),
    ("TEXT", &["text"]),
    ("T", &["light"]),
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The README and the pages of the manual, each with its name.
fn pages() -> Vec<(String, String)> {
    let folders = ["docs", "docs/replication"].map(|name| root().join(name).read_dir().unwrap());
    let docs = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let paths = docs.chain([root().join("README.md")]);
    let read = |path: &Path| std::fs::read_to_string(path).unwrap();
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|path| (path.file_name().unwrap().to_string_lossy().into(), read(&path))).collect()
}

/// What stands in backticks, outside blocks of code.
fn spans(text: &str) -> impl Iterator<Item = String> {
    let spans = text.split("```").step_by(2).flat_map(|prose| prose.split('`').skip(1).step_by(2));
    spans.map(|span| span.replace("\\|", "|").replace('\n', " "))
}

fn notes() -> Vec<String> {
    let runs =
        WALKTHROUGHS.iter().flat_map(|tour| Bench::open(tour.name).workspace.snapshot().runs);
    runs.flat_map(|run| run.notes).map(|note| note.text).collect()
}

fn is_bound(key: &str, scope: Option<Scope>) -> bool {
    let applies = |own| scope.is_none_or(|scope| own == scope || own == Scope::Global);
    BINDINGS.iter().any(|binding| applies(binding.scope) && binding.keys().any(|own| own == key))
}

/// Other signs stand for what is on the screen or in a file.
fn looks_like_a_key(span: &str) -> bool {
    let is_single = span.len() == 1 && span.starts_with(|c: char| c.is_ascii_alphanumeric());
    is_single
        || ["Ctrl-", "Shift-", "Alt-", "Pg"].iter().any(|start| span.starts_with(start))
        || "← → ↑ ↓ ! ? / : [ ] + Enter Esc Tab Space Home End F1".split(' ').any(|key| key == span)
}

/// Every line with one of the words that `words_for` gives in the place of each of its own.
fn variants<'a>(line: &'a str, words_for: impl Fn(&'a str) -> Vec<&'a str>) -> Vec<String> {
    line.split_whitespace().fold(vec![String::new()], |lines, word| {
        let longer = |line: &String| {
            Vec::from_iter(
                words_for(word).iter().map(|word| format!("{line} {word}").trim().into()),
            )
        };
        lines.iter().flat_map(longer).collect()
    })
}

/// The forms that a line stands for: each of its choices, with and without what is optional.
fn forms(line: &str) -> Vec<String> {
    variants(&line.replace(" ...", "").replace("...", ""), |word| {
        let choices = word.trim_matches(['[', ']']).split('|');
        choices.chain(word.starts_with('[').then_some("")).collect()
    })
}

/// Runs a form with values for its placeholders, until some work.
fn run_form(form: &str) -> Result<(), String> {
    let lines = variants(form, |word| {
        PLACEHOLDERS.iter().find(|entry| entry.0 == word).map_or(vec![word], |e| e.1.into())
    });
    run_somewhere(&lines)
}

/// Runs `lines` after some first steps, on one example after another, until one works.
fn run_somewhere(lines: &[String]) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("prices.csv"), "job,price\n1,20\n").unwrap();
    let in_folder = |word: &str| {
        let is_file = word.rsplit_once('.').is_some_and(|(_, end)| end.parse::<u64>().is_err());
        if is_file { folder.path().join(word).display().to_string() } else { word.into() }
    };
    let typed = |line: &str| line.split(' ').map(in_folder).collect::<Vec<_>>().join(" ") + "\n";
    let beginnings: [&[_]; 4] = [
        &[":save first.ron", ":export plan.csv schedule", ":step 3", ":export arcs.csv arcs"],
        &[":method sidney", ":set p 3 2", ":set p 3 3", ":undo", ":break blocks"],
        &[":method sidney", ":run", ":block 3"],
        &[":solver true"],
    ];
    let file = root().join("instances/potts10.csv").display().to_string();
    let mut first_error = None;
    for name in [file.as_str()].into_iter().chain(examples::ALL.iter().map(|e| e.name)) {
        for (beginning, line) in beginnings.iter().flat_map(|b| lines.iter().map(move |l| (b, l))) {
            let mut bench = Bench::open(name);
            for line in beginning.iter().copied().chain([line.as_str()]) {
                bench.press(&typed(line));
            }
            match bench.app.message.filter(|message| message.tone == Tone::Error) {
                Some(error) => first_error.get_or_insert(error.text),
                None => return Ok(()),
            };
        }
    }
    Err(first_error.unwrap_or_default())
}

#[test]
fn the_manual_names_every_key_and_command() {
    for command in COMMANDS {
        assert!(WORKBENCH.contains(&format!("`:{}", command.name)), ":{}", command.name);
    }
    for name in keys::action_names() {
        assert!(SETTINGS.contains(&format!("`{name}`")), "{name}");
    }
    for binding in BINDINGS {
        for key in binding.label(false).split(['/', '–']).filter(|key| !key.is_empty()) {
            assert!(WORKBENCH.contains(&format!("`{key}`")), "{key}");
        }
    }
}

#[test]
fn every_command_that_is_shown_parses_and_runs() {
    let mut lines: Vec<_> = pages().iter().flat_map(|page| spans(&page.1)).collect();
    for note in notes() {
        let clauses = note.split(" :").skip(1).filter_map(|rest| rest.split(" and ").next());
        lines.extend(clauses.map(|clause| format!(":{}", clause.trim_end_matches('.'))));
    }
    lines.retain(|line| line.strip_prefix(':').is_some_and(|r| r.starts_with(char::is_lowercase)));
    lines.sort();
    lines.dedup();
    assert!(lines.len() > COMMANDS.len());
    for line in lines {
        // A bare name mentions its command, whose full form is run from the table of all.
        let is_mention = COMMANDS.iter().any(|command| command.name == &line[1..]);
        if !is_mention || line.parse::<Command>().is_ok() {
            forms(&line).iter().for_each(|form| assert_eq!(run_form(form), Ok(()), "`{form}`"));
        }
    }
}

#[test]
fn a_wrong_command_would_be_caught() {
    for form in [":stpe N", ":goto", ":method none", ":set x JOB VALUE", ":shift JOB UNKNOWN"] {
        assert!(run_form(form).is_err(), "`{form}`");
    }
}

#[test]
fn every_key_that_is_shown_is_bound() {
    let mut checked = 0;
    // In these, single letters are the columns of a table, and keys are those that could be bound.
    let others = ["formats.md", "settings.md"];
    for (name, text) in pages().into_iter().filter(|page| !others.contains(&page.0.as_str())) {
        for key in spans(&text).filter(|span| looks_like_a_key(span)) {
            assert!(is_bound(&key, None), "`{key}` in {name}");
            checked += 1;
        }
    }
    assert!(checked > 100);
    let everywhere = WORKBENCH.split("## Keys").nth(1).unwrap().split("\n## ").next().unwrap();
    for cell in everywhere.lines().filter_map(|row| row.split('|').nth(1)) {
        spans(cell).for_each(|key| assert!(is_bound(&key, Some(Scope::Global)), "`{key}`"));
    }
}

#[test]
fn the_lessons_name_keys_by_their_actions() {
    for note in notes() {
        assert!(!keys::in_note(&note).contains("{key:"), "{note}");
        for rest in note.split("ress ").skip(1) {
            assert!(rest.starts_with("{key:"), "{note}");
        }
    }
}

#[test]
fn the_keys_of_a_view_work_in_that_view() {
    let check = |row: &str, scope| {
        for key in spans(row.rsplit(" | ").next().unwrap()) {
            assert!(is_bound(&key, Some(scope)), "`{key}` in {scope:?}");
        }
    };
    for (view, number) in View::ALL.into_iter().zip(1..) {
        let start = format!("| `{number}` {} |", view.title());
        let row = WORKBENCH.lines().find(|line| line.starts_with(&start)).unwrap();
        check(row, Scope::In(view));
    }
    for binding in BINDINGS {
        if let Scope::Picture(picture) = binding.scope {
            let key = keys::key(picture.name());
            let start = format!("| `{}` then `{key}` |", picture.view() as usize + 1);
            check(WORKBENCH.lines().find(|line| line.starts_with(&start)).unwrap(), binding.scope);
        }
    }
}

#[test]
fn the_examples_of_settings_are_accepted() {
    let blocks: Vec<_> = SETTINGS.split("```").filter_map(|b| b.strip_prefix("ron")).collect();
    Bench::open("potts10").app.theme.overridden(blocks[0]).unwrap();
    keys::rebind(blocks[1]).unwrap();
    let names = SETTINGS.split("A key is").nth(1).unwrap().split("\n\n").next().unwrap();
    for name in spans(names) {
        keys::rebind(&format!(r#"{{"step": ["{name}"]}}"#)).unwrap();
    }
}
