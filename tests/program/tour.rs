//! The tour in the manual, typed into the real binary on a pseudo-terminal.
//!
//! In each row of its tables, the first cell is what to type and the second what the screen then
//! shows, both in backticks.

use crate::common::pty::{BINARY, Terminal};

const PAGE: &str = include_str!("../../docs/tour.md");

fn spans(cell: &str) -> Vec<&str> {
    cell.split('`').skip(1).step_by(2).collect()
}

fn bytes_of(key: &str) -> &str {
    match key {
        "Enter" => "\r",
        "Home" => "\x1b[H",
        text => text,
    }
}

#[test]
fn the_screen_shows_what_the_tour_quotes() {
    let folder = tempfile::tempdir().unwrap();
    let rows = PAGE.lines().filter(|line| line.starts_with("| `"));
    let mut running: Option<Terminal> = None;
    assert!(rows.clone().count() > 15);
    for row in rows {
        let cells: Vec<_> = row.split('|').collect();
        let (typed, quotes) = (spans(cells[1]), spans(cells[2]));
        if let Some(file) = typed[0].strip_prefix("tightset ") {
            assert!(running.is_none(), "the workbench is still open at {row}");
            running.insert(Terminal::start(folder.path(), &[BINARY, file])).expect_all(&quotes);
            continue;
        }
        let terminal = running.as_mut().unwrap();
        let before = terminal.text();
        terminal.press(&typed.into_iter().map(bytes_of).collect::<String>());
        if quotes.is_empty() {
            assert_eq!(running.take().unwrap().finish(), 0);
        } else {
            assert!(quotes.iter().any(|quote| !before.contains(quote)), "nothing new at {row}");
            terminal.expect_all(&quotes);
        }
    }
}
