//! OR-Library's files and SiPS job lists.

use super::*;

pub const SCH: &str = "2\n 2\n 7 1 4\n 3 2 0\n 3\n 50 5 6\n 30 0 8\n 20 9 1\n";

/// 125 instances of two jobs: the numbers from 0 up, twenty a line.
pub fn wt() -> String {
    (0..750).map(|n| format!("{n:6}{}", if n % 20 == 19 { "\n" } else { "" })).collect()
}

fn pick(name: &str, text: &str, pick: usize, factor: &str) -> Result<Loaded, String> {
    let due_factor = (!factor.is_empty()).then(|| factor.parse()).transpose()?;
    let options = ReadOptions { pick: Some(pick), due_factor, ..ReadOptions::default() };
    read(name, text.as_bytes(), &options).map_err(|error| error.to_string())
}

#[test]
fn the_picked_instance_is_read() {
    let cases = [
        (pick("a.txt", &wt(), 2, ""), "a-2", "1,6,8,10 / 2,7,9,11"),
        (pick("-", &wt(), 125, ""), "stdin-125", "1,744,746,748 / 2,745,747,749"),
        (pick("a.txt", SCH, 1, "0.39"), "a-1-0.39", "1,7,4,3,1 / 2,3,0,3,2"),
        // In floating point, 0.29 × 100 is below 29.
        (pick("a", SCH, 2, ".29"), "a-2-0.29", "1,50,6,29,5 / 2,30,8,29,0 / 3,20,1,29,9"),
        (load("a.dat", "  2\n 9 14 5\n 4 0 6\n", "p,d,w"), "a", "1,9,5,14 / 2,4,6,0"),
    ];
    for (loaded, name, expected) in cases {
        let Loaded { instance, notes, .. } = loaded.unwrap();
        assert_eq!(rows(&instance), expected);
        assert_eq!((instance.name(), notes), (name, vec![]));
    }
    assert!(load("a", wt(), "").unwrap().notes[0].contains("first of 125"));
    assert!(pick("a", &wt(), 1, "0.2").unwrap().notes[0].contains("--due-factor is ignored"));
}

#[test]
fn bad_files_and_flags_are_refused_with_their_cause() {
    let cases: [(_, &[&str]); _] = [
        (pick("a", &wt(), 126, ""), &["--pick 126", "125"]),
        (pick("wt2.txt", &wt()[..900], 1, ""), &["149 numbers", "cut short"]),
        (pick("a", &wt().replace(" 30 ", " 3o "), 9, ""), &["line 2", "`3o`"]),
        (pick("a", SCH, 1, ""), &["--due-factor"]),
        (pick("a", SCH, 3, "0.2"), &["--pick 3", "holds 2"]),
        (pick("a", SCH, 1, "-0.2"), &["due factor", "negative"]),
        (pick("a", SCH, 1, "1e12"), &["10^12"]),
        (pick("a", &SCH[..SCH.len() - 3], 1, "0.2"), &["line 8", "tardiness weight is missing"]),
        (pick("a", &format!("{SCH}4"), 1, "0.2"), &["line 9", "`4`"]),
        (load("a.dat", "  2\n 9 14 5\n 4 0 6\n", ""), &["--columns"]),
    ];
    for (result, words) in cases {
        assert_refused(result, words);
    }
}
