//! JSON as programs write it, and WfCommons workflows.

use super::*;

#[test]
fn one_list_of_jobs_in_many_layouts() {
    let forms = [
        r#"[{"id":"a","p":1.5,"w":2},{"id":"b","p":3,"w":4,"after":["a"]}]"#,
        r#"{"Jobs":[{"jobId":"a","duration":"1.5","weight":2.0,"dependsOn":null},
            {"weight":4,"jobId":"b","duration":3e0,"dependsOn":[ "a" ]}]}"#,
        "{\"job\":\"a\",\"p\":1.5,\"w\":2,\"preds\":[]}\n{\"job\":\"b\",\"p\":3,\"w\":4,\"preds\":\"a\"}",
        r#"{"a":{"p":1.5,"w":2,"successors":["b"]},"b":{"p":3,"w":4}}"#,
        r#"{"tasks":{"a":{"p":1.5,"w":2},"b":{"p":3,"w":4}},"edges":[{"from":"a","to":"b"}]}"#,
        r#"{"jobs":["a","b"],"p":[1.5,3],"w":[2,4],"precedences":[["a","b"]]}"#,
        r#"{"p":{"a":1.5,"b":3},"w":{"b":4,"a":2},"dependencies":{"b":["a"]}}"#,
        r#"{"columns":["job","p","w","preds"],"data":[["a",1.5,2,null],["b",3,4,"a"]]}"#,
        r#"[["job","p","w","preds"],["a",1.5,2],["b",3,4,["a"]]]"#,
        r#"{"columns":["p","w","preds"],"index":["a","b"],"data":[[1.5,2,[]],[3,4,["a"]]]}"#,
        r#"{"directed":true,"multigraph":false,"graph":[],"adjacency":[[{"id":"b"}],[]],
            "nodes":[{"p":1.5,"w":2,"id":"a"},{"p":3,"w":4,"id":"b"}]}"#,
        r#"{"jobs":{"a":{"p":1.5,"w":2},"b":{"p":3,"w":4}},"depends_on":{"b":["a"]}}"#,
        r#"{"jobs":{"a":{"p":1.5,"w":2},"b":{"p":3,"w":4}},"edges":[["a","b",{}]]}"#,
        r#"[{"id":"a","p":1.5,"w":2,"after":NaN},{"id":"b","p":3,"w":4,"after":"a"}]"#,
        r#"{"data":[],"directed":true,"elements":{"edges":[{"data":{"source":"a","target":"b"}}],
            "nodes":[{"data":{"p":1.5,"w":2,"id":"a"}},{"data":{"p":3,"w":4,"id":"b"}}]}}"#,
        r#"{"orders":[{"id":"a","p":1.5,"w":2},{"id":"b","p":3,"w":4}],"arcs":[["a","b"]]}"#,
    ];
    for form in forms {
        let found = load("t", form, "").map(|loaded| (rows(&loaded.instance), loaded.notes));
        assert_eq!(found, Ok(("a,1.5,2, / b,3,4,a".into(), vec![])), "{form}");
    }
}

#[test]
fn keys_are_renamed_or_named_in_a_note() {
    let text = r#"{"shop":7,"jobs":[{"id":0,"Dauer":4,"x":{}},{"id":1,"Dauer":5,"after":[0]}]}"#;
    let loaded = load("t", text, "Dauer=p").unwrap();
    assert_eq!(rows(&loaded.instance), "0,4,1, / 1,5,1,0");
    assert!(loaded.notes[0].contains("`shop`") && loaded.notes[1].contains("`x`"));
    assert_eq!(rows(&load("t", "[[2,9],[3,8]]", "w,p").unwrap().instance), "1,9,2 / 2,8,3");
    let named =
        r#"{"nodes":[{"p":1,"name":"x","id":7},{"p":2,"name":"y","id":8}],"links":[[7,8]]}"#;
    assert_eq!(rows(&load("t", named, "").unwrap().instance), "7,1,1, / 8,2,1,7");
    let wide: String = (0..99).map(|key| format!("\"k{key}\":0,")).collect();
    let loaded = load("t", format!("[{{{wide}\"p\":3}}]"), "k98=w").unwrap();
    assert_eq!(rows(&loaded.instance), "1,3,0");
    assert!(loaded.notes[1].contains("`k16`"));
}

#[test]
fn workflows_of_every_schema() {
    let old = r#"{"workflow":{"jobs":[{"name":"s","runtime":0,"parents":[]},
        {"name":"t","runtime":2.5,"parents":["s"]}]}}"#;
    let by_name = r#"{"workflow":{"tasks":[{"id":"1","name":"s","runtimeInSeconds":0,"priority":9},
        {"id":"2","name":"t","runtimeInSeconds":2.5,"parents":["s"],"priority":7}]}}"#;
    for text in [old, by_name, WORKFLOW] {
        assert_eq!(rows(&load("t", text, "").unwrap().instance), "s,0,0, / t,2.5,1,s", "{text}");
    }
    assert!(load("t", by_name, "").unwrap().notes[0].contains("priority=w"));
    assert_eq!(rows(&load("t", by_name, "priority=w").unwrap().instance), "s,0,9, / t,2.5,7,s");
}

#[test]
fn bad_json_is_refused_with_line_and_cause() {
    let cases: [(&str, &[&str]); _] = [
        ("[{\"p\":1},\n{\"p\":2,}]", &["line 2", "not valid JSON"]),
        ("[{\"p\":1},\n{\"p\":-2}]", &["line 2", "`-2`"]),
        ("[{\"p\":1},\n{\"w\":2}]", &["line 2", "missing"]),
        ("[{\"p\":1,\"p\":2}]", &["`p` twice"]),
        ("[{\"p\":1,\"due\":\"2024-01-31\"}]", &["--unit"]),
        ("[{\"p\":1,\"deadline\":3}]", &["--columns deadline=d"]),
        ("[{\"size\":1}]", &["`size`", "--columns"]),
        ("{\"p\":[1,2],\"w\":[1]}", &["`w`", "one value for each job"]),
        (
            "{\"jobs\":[{\"id\":\"weld\",\"p\":1}],\n\"arcs\":[[\"wled\",\"weld\"]]}",
            &["line 2", "wled", "`weld`"],
        ),
        ("{\"jobs\":[{\"p\":1},{\"p\":1}],\"arcs\":[[1,2],\n[2,1]]}", &["`2` before `1` (line 2)"]),
        ("{\"version\":3}", &["`version`", "`jobs`"]),
        ("```json\n// jobs\n[{\"p\":-1}]\n```\n", &["line 3", "negative"]),
        ("[]", &["no jobs"]),
        (&"[".repeat(65), &["64 levels"]),
    ];
    for (text, words) in cases {
        assert_refused(load("t", text, ""), words);
    }
}
