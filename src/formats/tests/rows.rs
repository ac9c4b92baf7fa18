//! Which lines of a table are its jobs, and formats that are no tables.

use super::*;

#[test]
fn each_line_gets_its_role() {
    let two = "Monday\njob,p\na,1\nb,2\n\nTuesday\njob,w,p\nc,3,4";
    let cases = [
        ("P,4\nQ,6\nR,2", "--columns job,p", "P,4,1 / Q,6,1 / R,2,1"),
        ("job,p,w\nP,4,1\nQ,6,2\nR,2,3", "", "P,4,1 / Q,6,2 / R,2,3"),
        ("2\n  80  136   6\n  89 1338   2", "--columns p,d,w", "1,80,6,136 / 2,89,2,1338"),
        ("   p    d   w\n  80  136   6\n 89 133    2", "", "1,80,6,136 / 2,89,2,133"),
        ("task,9,p\ndrill,5,q", "--columns job,p,_", "task,9,1 / drill,5,1"),
        ("#1,3\n#2,7", "--columns job,p", "'#1,3,1 / '#2,7,1"),
        ("2 3\n0 27 78\n9 7 67", "--columns r,p,q", "1,27,1,0,78 / 2,7,1,9,67"),
        ("1\n4 5\n2\n6 7\n8 9", "--columns p,w --pick 2", "1,6,7 / 2,8,9"),
        ("4 5 6\n1 2 3", "--columns p,w --layout columns", "1,4,1 / 2,5,2 / 3,6,3"),
        ("job,p,w\np,1,2\nw,3,4", "--layout columns", "p,1,3 / w,2,4"),
        ("\"job\" \"p\"\n\"1\" \"a\" 2\n\"2\" \"b\" 6", "", "a,2,1 / b,6,1"),
        ("p w\n1 5 3\n2 4 4", "", "1,5,3 / 2,4,4"),
        ("job,p\n1,a,2\n2,b,6", "", "a,2,1 / b,6,1"),
        ("Jobs,1,2\nProcessing Time,2,7\nPredecessors,,1", "", "1,2,1, / 2,7,1,1"),
        (two, "--pick 1", "a,1,1 / b,2,1"),
        (two, "--pick 2", "c,4,3"),
        ("job,p\na,1\njob,p\nb,2", "--skip 3", "a,1,1 / b,2,1"),
        ("job,p\na,1\nb,2\n\nPrinted by: the office", "", "a,1,1 / b,2,1"),
        ("job,p\na,1\nb,2\nSum,3", "--keep 4", "a,1,1 / b,2,1 / 'Sum,3,1"),
        ("p,after\n1,\n,\n2,\n3,2", "--skip 2", "2,2,1, / 3,3,1,2"),
        ("x,y\nname,size\na,1", "--header 2 --columns size=p", "a,1,1"),
        ("task,duration,M,T,W,R,F\na,8,1,1,0,1,0", "--columns W=_,R=_", "a,8,1"),
        ("Issue key, Time Spent, Estimate\nS-1, 4, 7", "", "S-1,7,1"),
        (
            "job,p\na,2\nb,3\nSubtotal,5\nc,4\nd,1\nSubtotal 2,5\nTotal,10",
            "",
            "a,2,1 / b,3,1 / c,4,1 / d,1,1",
        ),
        ("Jobs:  1 2 3\nProcessing times: 4 5 6\nWeights: 1 2 3", "", "1,4,1 / 2,5,2 / 3,6,3"),
        ("n = 3\np = 4 5 6\nw = 1 2 3", "", "1,4,1 / 2,5,2 / 3,6,3"),
        (
            "name,duration,type\nAll,5,summary\nPhase,5,summary\na,2,task\nb,3,task",
            "",
            "a,2,1 / b,3,1",
        ),
        ("job,p,text\na,1,\"Steps:\n- first: saw\"", "", "a,1,1"),
        ("job;p;w\nparam check;3;\n", "", "param check,3,1"),
        ("j,p,w,d,C,T\na,8,2,5,8,3", "", "a,8,2,5"),
        (
            "Issue key,Priority,Σ Time Spent,Original Estimate\nS-1,High,,3600",
            "--unit hours",
            "S-1,1,1",
        ),
    ];
    for (text, flags, expected) in cases {
        let found = with(text, flags).map(|loaded| rows(&loaded.instance));
        assert_eq!(found.as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn summary_rows_are_no_jobs_but_their_links_count() {
    let expected = "a,6,1, / b,3,1, / c,1,1,a b";
    let forms = [
        "WBS,Task,Duration,After\n1,Prepare,7,\n1.1,a,6,\n1.2,b,3,\n2,Finish,1,Prepare\n2.1,c,1,",
        "WBS;Task;Duration;After\n;Prepare;7;\n1,1;a;6;\n1,2;b;3;\n2;c;1;Prepare",
        "Task,Duration,Outline Level,After\nAll,,1,\nPrepare,6,2,\na,6,3,\nb,3,3,\nc,1,2,Prepare",
        "Task,Duration,After\nPrepare,9,\n   a,6,\n   b,3,Prepare\nc,1,Prepare",
        "Task,Duration,Parent,After\na,6,Prepare,\nPrepare,,,\nb,3,Prepare,\nc,1,,Prepare",
    ];
    for form in forms {
        let loaded = with(form, "").unwrap();
        assert_eq!(rows(&loaded.instance), expected, "{form}");
        assert!(loaded.notes.iter().any(|note| note.contains("`Prepare`")), "{form}");
    }
    let numbered = "Duration,Outline Level,Predecessors\n9,1,\n6,2,\n3,2,2\n1,1,1FS";
    assert_eq!(rows(&with(numbered, "").unwrap().instance), "2,6,1, / 3,3,1,2 / 4,1,1,2 3");
    let unsure = "id,p\n1,7\n1.1,6\n1.2,3";
    assert_refused(with(unsure, ""), &["--skip 2", "--keep 2"]);
    assert_eq!(rows(&with(unsure, "--skip 2").unwrap().instance), "1.1,6,1 / 1.2,3,1");
    let kept = with(unsure, "--keep 2").unwrap().instance;
    assert_eq!(rows(&kept), "1,7,1 / 1.1,6,1 / 1.2,3,1");
    assert_eq!(with(table_csv(&kept), "").unwrap().instance, kept);
}

#[test]
fn what_is_unclear_is_asked() {
    let cases: [(&str, &str, &[&str]); _] = [
        ("job,p,w\np,1,2\nw,3,4", "", &["--layout rows"]),
        ("P,4,4\nQ,6,9\nR,2,2", "", &["no header"]),
        ("sand,4,4\ntime,6,9\ncoat,2,2", "", &["no header"]),
        ("sand,tbd,tbd\ndrill,9,2", "--columns job,p,w", &["line 1", "`tbd`"]),
        ("J1,soon\nJ2,9", "--columns job,p", &["line 1", "`soon`"]),
        ("job,p\na,1\n#REF!,#REF!", "", &["line 3", "#REF!"]),
        ("job,p\na,1\n#7,tbd", "", &["line 3", "`tbd`"]),
        ("job,p,after\na,1,#N/A", "", &["line 2", "#N/A"]),
        ("task,duration,M,T,W,R,F\na,8,1,1,0,1,0", "", &["--columns W=w,R=r", "W=_,R=_"]),
        ("2 5\n1 2 3\n4 5 6", "--columns p,w,d", &["--skip 1", "--machines"]),
        ("job,p\na,1\njob,p\nb,2", "", &["line 3", "--skip 3", "--pick"]),
        ("name,time\nplan,5\n\njob,p,w\na,1,2", "", &["2 tables", "--pick 2"]),
        ("job,p\na,\nb,1\nc,", "", &["line 2", "--skip 2,4"]),
        ("name,duration,Summary\nPhase,4,Yes\na,2,No\nb,3,No", "", &["`Phase`", "--skip 2"]),
        (
            "Task,Duration,Start,Finish\nPhase,5,1/4/27,1/8/27\na,2,1/4/27,1/5/27\nb,3,1/6/27,1/8/27",
            "",
            &["`Phase`", "--keep 2"],
        ),
        ("job,p\na,1\nb,3\n\nfrom,to\na,b", "", &["line 5", "--skip 5-6"]),
        ("job,p,after\na,1,\nb,3,1", "", &["count the rows"]),
        (",0,1\n0,4,5\n1,6,7", "--columns _,p,w", &["--skip 1"]),
        ("job,Mon,Tue,W,duration\na,1,0,1,4", "", &["W=_"]),
        ("Instance,p\n1,4\n1,5\n2,6", "", &["instance=_"]),
        ("[{\"p\":1}]", "--skip 1", &["for tables"]),
    ];
    for (text, flags, words) in cases {
        assert_refused(with(text, flags), words);
    }
}

#[test]
fn the_account_names_every_line_and_column() {
    let loaded =
        with("Plan\njob,p,colour\n,h,\na,1,red\n# b,5\nc,2\nd,9\nTotal,3", "--skip 7").unwrap();
    let account = [
        "2 jobs are read, one a row, under the header on line 2",
        "columns: `job` as the job's name, `p` as processing time",
        "no jobs: line 1 (title), line 5 (comment), line 3 (units), line 8 (sums), line 7 (skipped)",
    ];
    assert_eq!(loaded.table.unwrap().account(), account);
    let bicycle = with(examples::ALL[1].text, "").unwrap().instance;
    for target in [Target::Csv, Target::Json, Target::Dot] {
        let table = with(target.write(&bicycle).unwrap(), "").unwrap().table.unwrap();
        assert_eq!(table.account(), [""; 0]);
    }
    assert!(loaded.notes.iter().any(|note| note.contains("`colour`")));
}

#[test]
fn other_formats_are_called_by_their_names() {
    let cases = [
        ("NAME  X\nROWS\n N  COST\nCOLUMNS\n  A  COST  2", "MPS"),
        ("Minimize\n obj: x\nSubject To\n c: x >= 1", "LP"),
        ("param n := 3;\nparam p := 1 4 2 5;\n", "AMPL"),
        ("jobs:\n  - id: a\n    duration: 3", "YAML"),
        ("graph [\n  node [\n    id 0\n    p 3\n  ]\n]", "GML"),
        (
            "<?xml version='1.0'?><Project xmlns='http://schemas.microsoft.com/project'/>",
            "Microsoft Project",
        ),
        ("<graphml></graphml>", "GraphML"),
        ("2 2\n0 4 1 3\n1 2 0 6", "job shop"),
        ("2 2 1.5\n1 2 1 4 2 5\n2 1 1 3 1 2 6", "flexible job shop"),
        ("5 2\n1 2 3 4 5\n6 7 8 9 1", "shop"),
        ("0 0\n1 0\n2 2 0 1", "MineLib"),
        ("1\t1\t0\t0\n0\t1\t1\t1\t[0]", "ProGen/max"),
        ("1 7 3\n4\n9 9 9 9 9", "may be"),
        ("Dear all,\nno numbers here", "no other"),
        ("PAR1\u{15}", "Parquet"),
    ];
    for (text, name) in cases {
        assert_refused(with(text, ""), &[name, "format"]);
    }
}

#[test]
fn a_question_keeps_earlier_answers_and_proposes_no_doubtful_letter() {
    let known = |text: &str, columns: Option<&str>| {
        let options = ReadOptions { columns: columns.map(String::from), ..ReadOptions::default() };
        read("t", text.as_bytes(), &options).unwrap_err().preview().unwrap().known.clone()
    };
    let length = Some(Field::LENGTH);
    assert_eq!(known("duration,M,T,W\n8,1,1,0", None), [length, None, None, None]);
    assert_eq!(known("time,Dauer,priority\n1,2,3", Some("Dauer=p")), [None, length, None]);
}
