//! Imports point one way, and only the layers that may do so touch the world.

use std::path::{Path, PathBuf};

/// Each layer with those that it may import.
const LAYERS: [(&str, &str); 10] = [
    ("model", ""),
    ("formats", "model"),
    ("generate", "model"),
    ("numeric", "model"),
    ("certificate", "model"),
    ("methods", "model numeric certificate"),
    ("session", "model numeric formats certificate methods"),
    ("experiment", "model numeric formats generate methods session"),
    ("tui", "model formats methods session experiment"),
    ("cli", "model formats generate certificate methods session experiment tui"),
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
        if !["session", "experiment", "tui", "cli"].contains(&layer) {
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
