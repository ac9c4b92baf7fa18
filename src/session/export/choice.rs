//! What to export: told by the user's word, by the file's name, or by what is on the screen.

use std::ffi::OsStr;
use std::path::Path;

use super::programs;
use crate::session::Snapshot;

/// Each extension, with what it can hold. The first is the default.
pub const EXPORTS: [(&str, &[&str]); 6] = [
    ("svg", &["chart", "gantt"]),
    (
        "csv",
        &[
            "jobs",
            "arcs",
            "blocks",
            "tight-sets",
            "schedule",
            "search",
            "log",
            "gap",
            "ladder",
            "plan",
            "instance",
        ],
    ),
    ("lp", &["completion-lp", "ordering-lp", "time-indexed"]),
    ("dot", &["graph"]),
    ("json", &["instance"]),
    ("ron", &["instance"]),
];

/// Other words by which a file's name asks for a kind.
const SYNONYMS: [(&str, &str); 7] = [
    ("late", "plan"),
    ("result", "plan"),
    ("plan", "gantt"),
    ("history", "log"),
    ("bounds", "ladder"),
    ("lambda", "arcs"),
    ("multipliers", "arcs"),
];

pub struct Choice {
    pub extension: &'static str,
    kinds: &'static [&'static str],
    /// The kind that the user or the file's name asks for.
    named: Option<&'static str>,
    /// The kind that the file's name would ask for in the workbench.
    pub likely: Option<&'static str>,
}

impl Choice {
    /// What a script writes must not change between releases, so only the workbench guesses.
    pub fn new(path: &Path, what: Option<&str>, guesses: bool) -> Result<Choice, String> {
        let lowered =
            |part: Option<&OsStr>| part.unwrap_or_default().to_string_lossy().to_lowercase();
        let (stem, ending) = (lowered(path.file_stem()), lowered(path.extension()));
        // A word that names no kind has been taken for a part of the file's name.
        let (ending, what) = ending.split_once(' ').map_or((&*ending, what), |(a, b)| (a, Some(b)));
        let &(extension, kinds) = EXPORTS.iter().find(|entry| entry.0 == ending).ok_or(
            "end the name in .svg, .csv, .lp or .dot, or for the instance in .json or .ron",
        )?;
        let find = |holds: &dyn Fn(&str) -> bool| kinds.iter().copied().find(|kind| holds(kind));
        if let Some(what) = what {
            let named = find(&|kind| kind == what)
                .ok_or_else(|| format!("a .{extension} file can hold: {}", kinds.join(", ")))?;
            return Ok(Choice { extension, kinds, named: Some(named), likely: None });
        }
        let likely = find(&|kind| is_named(kind, &stem))
            .or_else(|| find(&|kind| words(&stem).any(|word| SYNONYMS.contains(&(word, kind)))));
        let literal = find(&|kind| !["ladder", "plan"].contains(&kind) && stem.contains(kind))
            .or_else(|| find(&|kind| kind == "gantt" && stem.contains("schedule")));
        Ok(Choice { extension, kinds, named: if guesses { likely } else { literal }, likely })
    }

    pub fn kind(&self, snapshot: &Snapshot) -> &'static str {
        let in_view = match (self.extension, snapshot.viewpoint.view.as_str()) {
            ("svg", "schedule") => "gantt",
            ("csv", "graph") => "arcs",
            ("lp", _) => programs::behind(snapshot),
            (_, view) => view,
        };
        let in_view = self.kinds.iter().copied().find(|&kind| kind == in_view);
        self.named.or(in_view).unwrap_or(self.kinds[0])
    }
}

fn words(stem: &str) -> impl Iterator<Item = &str> {
    stem.split(|c: char| !c.is_alphabetic())
}

/// Whether a file's name asks for this kind. `backlog` and `research` ask for none.
fn is_named(kind: &str, stem: &str) -> bool {
    match kind {
        "log" | "gap" | "search" | "plan" => words(stem).any(|word| word.starts_with(kind)),
        "gantt" => stem.contains(kind) || stem.contains("schedule"),
        _ => stem.contains(kind),
    }
}
