//! DOT and the Standard Task Graph Set.

use super::*;

#[test]
fn one_graph_in_many_spellings() {
    let forms = [
        "digraph{a[p=1.5,w=2];b[p=3];c[p=3];a->b;a->c}",
        "/* x */ strict DiGraph \"g\" {\n# 1\n node [p=3 shape=box] a [p=\"1.5\"; w=2]\n a -> {b c} // y\n};",
        "digraph { rankdir=LR; a [p=1.5][w=2, label=<<b>a</b>>] subgraph s { node [p=3] b, c } a:e -> b:w:n, c }",
        "digraph {\n \"a\" [duration=1.5, weight=2] \"b\\\n\" [duration=3] \"\" + \"c\" [duration=3] a -> b a -> c }",
    ];
    for form in forms {
        let found = load("t", form, "").map(|loaded| rows(&loaded.instance));
        assert_eq!(found.as_deref(), Ok("a,1.5,2, / b,3,1,a / c,3,1,a"), "{form}");
    }
}

#[test]
fn a_subgraph_that_is_opened_again_keeps_its_nodes_and_defaults() {
    let cases = [
        (
            "subgraph s { node [p=2] a } c [p=1] subgraph s { b } -> c",
            "a,2,1, / c,1,1,a b / b,2,1,",
        ),
        ("node [p=1] subgraph s { a { b } } c -> subgraph s {}", "a,1,1,c / b,1,1,c / c,1,1,"),
        (
            "node [p=1] subgraph s { a } subgraph t { subgraph s { b } -> c }",
            "a,1,1, / b,1,1, / c,1,1,b",
        ),
        (r#""a" + "b" ["" + "p"="1" + "2"] ab -> c c [p=3]"#, "ab,12,1, / c,3,1,ab"),
    ];
    for (body, expected) in cases {
        let found =
            load("t", format!("digraph {{ {body} }}"), "").map(|loaded| rows(&loaded.instance));
        assert_eq!(found.as_deref(), Ok(expected), "{body}");
    }
}

#[test]
fn dummies_weigh_nothing_and_costs_get_a_note() {
    let dot = "digraph { node [Weight=0] 0; 1 [Weight=4] 0 -> 1 -> 2 -> 3 [Weight=7] }";
    let costs = "2\n0 0 0\n1 4 1\n0 0\n2 0 1\n1 7\n3 0 1\n2 0\n";
    for (text, columns, notes) in [(dot, "Weight=p", 1), (STG, "", 0), (costs, "", 1)] {
        let loaded = load("t", text, columns).unwrap();
        assert_eq!(rows(&loaded.instance), "0,0,0, / 1,4,1,0 / 2,0,1,1 / 3,0,0,2", "{text}");
        assert_eq!(loaded.notes.len(), notes, "{text}");
    }
}

#[test]
fn the_dialects_of_stg() {
    let cases = [
        ("1 4\n0 0 0\n1 4 1 0\n2 0 1 1", "0,0,0, / 1,4,1,0 / 2,0,0,1"),
        ("3\n0 0 0\n1 4 1 0\n2 0 1 1", "0,0,0, / 1,4,1,0 / 2,0,0,1"),
        ("3 2\n0 1 0\n1 6 0\n2 4 2\n0 3\n1 5", "0,1,1, / 1,6,1, / 2,4,1,0 1"),
        ("2\n1 5 0\n2 4 1 1 9", "1,5,1, / 2,4,1,1"),
    ];
    for (text, expected) in cases {
        let found = load("t.stg", text, "").map(|loaded| rows(&loaded.instance));
        assert_eq!(found.as_deref(), Ok(expected), "{text}");
    }
    assert_refused(load("t.stg", "3\n0 0 0\n1 4 1 0\n2 5 1 1", ""), &["task 3", "cut short"]);
}

#[test]
fn bad_graphs_are_refused_with_line_and_cause() {
    let side: String = (0..5000).map(|node| format!("{node} ")).collect();
    let cases: [(&str, &str, &[&str]); _] = [
        ("t", "digraph { a [Weight=3] }", &["Weight", "--columns"]),
        ("t", "digraph { a [p=3]\n a -> b }", &["line 2", "`b`", "missing"]),
        ("t", "graph { a -- b }", &["`--`", "digraph"]),
        ("t", "digraph { node [p=1] a -> b\n b -> a }", &["`b` before `a` (line 2)"]),
        ("t", "digraph { a [p=\"3] }", &["never closed"]),
        ("t", "digraph { a [p=3]", &["end of the file"]),
        ("t", "digraph { a [p=3] }\ndigraph {}", &["line 2", "one graph"]),
        ("t", &format!("digraph {}", "{".repeat(65)), &["64 levels"]),
        ("t", &format!("digraph {{ {{{side}}} -> {{{side}}} }}"), &["20000000 arcs"]),
        ("t.stg", "99999999999\n0 0 0", &["2000000"]),
        ("t.stg", "1\n0 0 0\n1 1 99999999 0", &["line 3", "20000000 arcs"]),
        ("t.stg", "1\n0 0 0\n1 1 1 7", &["line 3", "predecessor 7"]),
        ("t.stg", "1\n0 0 0\n1 1 1 0", &["task 2", "cut short"]),
    ];
    for (name, text, words) in cases {
        assert_refused(load(name, text, ""), words);
    }
}
