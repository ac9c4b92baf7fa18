//! The papers' pictures, and the views at real sizes.

use super::{Bench, LARGE, SMALL};
use crate::formats::examples;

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
