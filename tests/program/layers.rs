//! Imports point one way, and only the layers that may do so touch the world.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each layer with those that it may import.
const LAYERS: [(&str, &str); 12] = [
    ("model", ""),
    ("formats", "model"),
    ("generate", "model"),
    ("numeric", "model"),
    ("certificate", "model"),
    ("methods", "model numeric certificate"),
    ("audit", "model numeric formats generate certificate methods"),
    ("session", "model numeric formats certificate methods audit"),
    ("experiment", "model numeric formats generate methods session audit"),
    ("library", "model numeric formats methods session"),
    ("tui", "model formats methods session experiment audit"),
    ("cli", "model formats generate certificate methods session experiment tui numeric audit"),
];

fn sources(path: PathBuf) -> Vec<PathBuf> {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return Vec::new();
    }
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|e| e == "rs").then_some(path)),
    }
}

#[test]
fn each_layer_uses_only_what_it_may() {
    for (layer, allowed) in LAYERS {
        let others = LAYERS.iter().filter(|(other, _)| *other != layer && !allowed.contains(other));
        let mut forbidden: Vec<_> = others.map(|(other, _)| format!("crate::{other}")).collect();
        // A grouped import would hide the names that are looked for.
        forbidden.extend(["crate::{", "std::{"].map(String::from));
        if layer != "tui" {
            forbidden.extend(["ratatui", "crossterm"].map(String::from));
        }
        if !["audit", "session", "experiment", "library", "tui", "cli"].contains(&layer) {
            forbidden.extend(["Instant", "std::fs", "std::env", "println!"].map(String::from));
        }
        let files = sources(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer));
        assert!(!files.is_empty(), "{layer}");
        for file in files {
            let text = std::fs::read_to_string(&file).unwrap();
            let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let found = forbidden.iter().find(|word| product.contains(word.as_str()));
            assert_eq!(found, None, "{}", file.display());
        }
    }
}

/// A module's path from the crate's root, such as `session::run::engine`.
fn module_of(file: &Path, root: &Path) -> String {
    let name = file.strip_prefix(root).unwrap().with_extension("");
    name.to_str().unwrap().trim_end_matches("/mod").replace('/', "::")
}

/// The full paths in a module's `use` lines. A `pub use` only passes a name on.
fn imports(module: &str, text: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for statement in text.split("\nuse ").skip(1) {
        let statement: String = statement.split(';').next().unwrap().split_whitespace().collect();
        let (stem, names) = statement.split_once('{').unwrap_or(("", &statement));
        for name in names.trim_end_matches('}').split(',').filter(|name| !name.is_empty()) {
            let written = format!("{stem}{name}");
            let mut path: Vec<_> = module.split("::").collect();
            for word in written.split("::") {
                match word {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    "self" => {}
                    _ => path.push(word),
                }
            }
            paths.push(path.join("::"));
        }
    }
    paths
}

/// The modules that are left once those that import none of the rest, or that none of the rest
/// imports, have been taken away.
fn in_circles(texts: &BTreeMap<String, String>) -> Vec<&str> {
    let home =
        |path: &str| texts.keys().rfind(|m| format!("{path}::").starts_with(&format!("{m}::")));
    let mut arcs = BTreeSet::new();
    for (module, text) in texts {
        let homes = imports(module, text).into_iter().filter_map(|path| home(&path));
        arcs.extend(homes.filter(|&other| other != module).map(|other| (module, other)));
    }
    loop {
        let before = arcs.clone();
        arcs.retain(|arc| before.iter().any(|next| next.0 == arc.1));
        arcs.retain(|arc| before.iter().any(|last| last.1 == arc.0));
        if arcs == before {
            return BTreeSet::from_iter(arcs.iter().map(|arc| arc.0.as_str()))
                .into_iter()
                .collect();
        }
    }
}

#[test]
fn the_files_of_the_session_import_in_no_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read = |file: PathBuf| (module_of(&file, &root), std::fs::read_to_string(&file).unwrap());
    let mut texts: BTreeMap<_, _> = sources(root.join("session")).into_iter().map(read).collect();
    assert_eq!(in_circles(&texts), [""; 0]);
    // The check does see one.
    texts
        .get_mut("session::run::engine")
        .unwrap()
        .push_str("\nuse crate::session::{reply, worker};");
    assert!(in_circles(&texts).contains(&"session::worker"));
}
