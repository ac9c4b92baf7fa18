//! Every bound key, pressed where it is bound. The manual shows no others.

use std::path::Path;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{Bench, SMALL};
use crate::tui::app::Tone;
use crate::tui::keys::{self, BINDINGS, Scope};
use crate::tui::views::{Picture, View};

/// What a terminal sends for the key of this name.
fn event(name: &str) -> KeyEvent {
    use KeyCode::*;
    let named = [Left, Right, Up, Down, PageUp, PageDown, Home, End, Enter, Esc, Tab, BackTab];
    let plain = (' '..='~').map(Char).chain(named).chain([Backspace, F(1)]).map(KeyEvent::from);
    let control = ('a'..='z').map(|c| KeyEvent::new(Char(c), KeyModifiers::CONTROL));
    plain.chain(control).find(|&key| keys::name(key).as_deref() == Some(name)).unwrap()
}

/// Examples with the keys that lead to places in this scope.
fn ways_into(scope: Scope) -> &'static [(&'static str, &'static str)] {
    match scope {
        Scope::Global => &[
            ("tour-ascent", "Nn2jj"),
            ("potts10", ":lambda 2 4 1\n:lambda 2 4 2\nu"),
            ("potts10", ":open FOLDER/bare.csv --columns p,w,d\n"),
            ("potts10", ":solver true\n"),
        ],
        Scope::In(View::Overview) => &[("potts10", "Szzzz"), ("potts10", "S:switch 1\neg30\nzzk")],
        Scope::In(View::Jobs) => &[("potts10", "2jl")],
        Scope::In(View::Blocks) => &[("potts10", "e3Kj"), ("potts100", "S3"), ("potts100", "S3z")],
        Scope::In(View::TightSets) => &[
            ("potts10", ":method completion-lp\ne4xl"),
            ("potts100", ":method completion-lp\ne4"),
            ("potts100", ":method completion-lp\ne4z"),
        ],
        Scope::In(View::Graph) => &[
            ("potts10", "5/6\n"),
            ("potts10", "5/6\nj"),
            ("potts100", "5/30\nZ"),
            ("potts100", "5/30\n"),
        ],
        Scope::In(View::Schedule) => &[("potts10", "S6/1\nzz"), ("potts10", "S6/7\nzz")],
        Scope::In(View::Search) => &[("crown", "S7K"), ("crown", "S7Kj"), ("crown", "S7Kh")],
        Scope::In(View::Log) => &[("potts10", "N8kk")],
        Scope::Picture(Picture::Parametric) => &[("potts10", "e3vk")],
        Scope::Picture(Picture::BlockGraph) => {
            &[("potts100", ":method sidney\ne5GhZ"), ("potts100", ":method sidney\ne5G")]
        }
        Scope::Picture(Picture::Cover) => &[
            ("crown", ":method ordering-lp\ne5cj"),
            ("potts100", ":method ordering-lp\ne5c"),
            ("potts100", ":method ordering-lp\ne5ch"),
        ],
        Scope::Picture(Picture::Times) => &[
            ("lab", ":method transport\ne6vKjz"),
            ("print-shop", ":method exact\n:step 15\n6vKhhhh"),
        ],
        Scope::Picture(Picture::Matrix) => {
            &[("potts100", ":method ordering-lp\ne5vZjjll"), ("crown", ":method ordering-lp\ne5v")]
        }
        Scope::Methods => &[("potts10", "mj"), ("lab", "m/alpha\n")],
        Scope::Files => &[("potts10", "oj")],
        Scope::Columns => {
            &[("potts10", ":open FOLDER/bare.csv\nlj"), ("potts10", ":open FOLDER/bare.csv\nljj")]
        }
        Scope::Rows => &[("potts10", ":open FOLDER/bare.csv\nljjrj")],
        Scope::Folder => &[("potts10", "j"), ("potts10", "3")],
        Scope::Gap => &[("potts10", "ew"), ("potts10", "ewj")],
        Scope::Help => &[("potts10", "?j")],
    }
}

/// Whether the key changes the screen, or asks for something, and meets no complaint.
fn works(key: &str, scope: Scope, (name, way): (&str, &str), folder: &Path) -> bool {
    let (mut bench, folder) = (Bench::open(name), folder.display().to_string());
    if scope == Scope::Folder {
        bench = super::results::with_results(&Path::new(&folder).join("results"));
    }
    bench.press(&way.replace("FOLDER", &folder)).app.message = None;
    assert!(scope == Scope::Global || bench.app.scope() == scope, "{way} misses {scope:?}");
    let before = bench.buffer(SMALL);
    let asks = bench.hit(event(key));
    // A notice alone may say why nothing happened, so it does not count, unless it is the effect.
    let tone = bench.app.message.take_if(|m| !m.text.starts_with("play takes")).map(|m| m.tone);
    tone != Some(Tone::Error) && (asks || bench.buffer(SMALL) != before)
}

#[test]
fn every_bound_key_has_an_effect() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bare.csv"), "x,y,z\n3,4,5\n6,7,8\n").unwrap();
    let works =
        |key, scope| ways_into(scope).iter().any(|&way| works(key, scope, way, folder.path()));
    let all = BINDINGS.iter().flat_map(|binding| binding.keys().map(|key| (key, binding.scope)));
    assert_eq!(Vec::from_iter(all.filter(|&(key, scope)| !works(key, scope))), []);
    assert!(!works("d", Scope::Global) && !works("c", Scope::In(View::Log)));
}
