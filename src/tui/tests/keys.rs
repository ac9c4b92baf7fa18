//! What keys and typed commands do.

use super::Bench;
use crate::tui::keys::rebind;

#[test]
fn keys_do_what_the_help_says() {
    let cases = [
        ("nnnb", "step 2 "),
        ("g7\n", "step 7 "),
        (":lambda 6 10 17/7\n", "lower 1106"),
        ("5/6\njx", "lower 1106"),
        ("nnn8kk\n", "step 1 "),
        ("nn:method sidney\nnk\n", "▸ ascent"),
        ("mj\n", "▸ sidney"),
        ("mjl\n", "sidney --finest"),
        (":method sidney\ne3jj\n", "potts10 › block-3  1|prec|ΣwC  7 jobs"),
        (":method sidney\ne3jj\n⎋", "3 blocks"),
        ("2lrK", "▸  2 "),
        ("2/10\n", "Job 10 of 10"),
        ("2/x\n", "nothing here matches `x`"),
        (":method completion-lp\ne4lX", "It is tight."),
        (":method completion-lp\ne4lllX", "Σ pC   987 "),
        (":method completion-lp\ne4Xjx", "J = {2, 3}"),
        (":method completion-lp\ne4Jx", "It is not tight."),
        (":method sidney\n4", "m to pick a method"),
        ("nahere\nnn[", "│ here "),
        (":meth\tsid\t--f\t", ":method sidney --finest"),
        (":move 5 \t\t\t", ":move 5 9"),
        (":open bicy\t\n", "14 jobs"),
        (":order bes\t", ":order best"),
        (":lambda Cargo.to\t", ":lambda Cargo.toml"),
        (":step 3\n:note x\n:s↑\n", "step 6 "),
        (":theme none\n", "`none` is not a theme"),
        (":open -\n", "only at the start"),
        ("o/crown\n\n", "crown "),
        (":help\n", "Everywhere"),
        ("2?", "relative weight"),
        ("?/unbreak\n", ":unbreak [N]"),
        ("d", "d does nothing here"),
        (":block 1\nd⎋", "10 jobs"),
        ("e4", "such as completion-lp"),
        ("N", "│ 8* 10* │"),
        ("S", "sidney in exact"),
        (":open bicycle\n:method completion-lp\nn4llX", "J = {invoice}"),
        (":open print-shop\nS6", "cost 759, 7 of 12 jobs late"),
        (":open dye-works\n", "scour linen, scour wool"),
        (":open dye-works\n2", "p  r  starts  ends"),
        (":open dye-works\n2", "mix blue, bleach"),
        (":open tour-sidney\n", "▸ sidney"),
        ("?J", ":quit"),
        ("!lower > 1500\ne", "Stopped at the breakpoint lower > 1500"),
        ("e!job 8\nEE⎋", "e/E next/last hit"),
        (":known 1500\ne2", "CONTRADICTION: the lower bound"),
        ("ew", "Upper − lower is 3.29"),
        ("ew\t", "block 3"),
        ("ew\n", "Arcs of job"),
        ("Sw", "there is no gap"),
        ("S:set p 3 2\n", "exact [original]"),
        ("S:set p 3 2\nu", "lower 1530"),
        ("S6/3\nL", "your order costs 1606"),
        ("S6LL", "your order costs 1627"),
        (":open lab\n:method alpha\nnn6L", "Schedule: cost 1140"),
        ("m/comple\n\n", "▸ completion-lp"),
        ("mj?⎋\n", "▸ sidney"),
        ("m?", "run to the end"),
        ("ew/7 → 9\n", "arc 7 → 9: λ 0.143 × slack 9"),
        ("S6/4\nH", "before its predecessor 2"),
        (":open crown\n:method ordering-lp\ne5v\n", "are undecided."),
        (":open crown\nS7Kh", "+ block 1"),
        (":open crown\nS7Kh/kernel of\n", "▾ block 1"),
    ];
    for (keys, expected) in cases {
        Bench::open("potts10").press(keys).shows(expected);
    }
}

#[test]
fn rebound_keys_act_and_are_what_the_hints_name() {
    rebind(r#"{"step": ["j"], "method": ["F5", "ctrl-k"], "help": []}"#).unwrap();
    let mut bench = Bench::open("potts10");
    bench
        .press("jjn")
        .shows("n does nothing")
        .press("1")
        .shows("step 2 ")
        .shows("j step")
        .shows("F5 method");
    bench.press("4").shows("Press j or e to see if that changes, or F5 to pick");
    Bench::open("tour-ascent").shows("Press j for the first step").press("8/press j\n").shows("▸◆");
    bench.press("1a{key:method}, {end}, {key:x}\n").shows("│ F5, {end}, {key:x} ");
    for (text, cause) in [
        (r#"{"step": ["x"], "back": ["x"]}"#, "both"),
        (r#"{"step": ["Ctrl-C"]}"#, "cannot"),
        (r#"{"step": ["xy"]}"#, "not a key"),
        ("{", "1:"),
    ] {
        assert!(rebind(text).unwrap_err().contains(cause), "{text}");
    }
    bench.press("j").shows("step 3 ");
}
