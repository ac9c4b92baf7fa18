//! Tables as people and programs write them.

use super::*;

#[test]
fn one_table_in_many_forms() {
    let forms = [
        "job,p,w,predecessors\na,1.5,2,\nb,3,4,a\nc,5,6,a b",
        "\u{feff}Task;Duration (h);Weights;Depends on\r\na;1,5;2;-\r\nb;3;4;a\r\nc;5;6;\"a;b\"\r\n",
        "job,p,w,preds\ra,1.5,2,none\rb,3,4,a\rc,5,6,a|b\r",
        "sep=;\nname;p_j;w_j;after\na;1,5;2;\nb;3;4;a\nc;5;6;a, b",
        "Job time and weight\n\n,,,,\n,job,p,w,preds\n,a,1.5,2,\n\n,b,3,4,a\n,c,5,6,a b\n",
        "# job, time\n# \"more\n#Task,duration,w,preds\na,1.5,2,na\n# x,1,1\nb,3,4,a\n#end\nc,5,6,a,b",
        ",job,p,w,preds\n0,a,1.5,2.0,[]\n1,b,3.0,4.0,['a']\n2,c,5.0,6e0,\"['a', 'b']\"",
        "job, p, w, preds\n\"a\", 1.5, 2,\nb, 3, 4, a\nc, 5, 6, \"a, b\"",
        "job\tp\tw\tsuccessors\na\t1.5\t2\tb c\nb\t3\t4\tc\nc\t5\t6\t\nTotal\t9.5\t12\t",
        "job,p,w,preds\na,1.5,2,\nb,3,4,a\nc,5,6,a b\n,9.5,12,",
        "| job | p | w | preds |\n|:--|--:|---|---|\n| a | 1.5 | 2 | |\n| b | 3 | 4 | a |\n| c | 5 | 6 | a, b |",
        "job p w preds\na 1.5 2\nb 3 4 a\nc 5 6 a b",
        "# job p w preds\na 1.5 2\nb 3 4 a\nc 5 6 a b",
        "job  after  processing time  weight\n---  -----\na           1.5              2\nb    a      3                4\nc    a b    5                6",
        "  job    p  w preds\n0   a  1.5  2   NaN\n1   b  3.0  4     a\n2   c  5.0  6   a b",
        "job,a,b,c\np,1.5,3,5\nw,2,4,6\npredecessors,,a,a b",
        "j    a    b  c\np_j  1.5  3  5\npred      a  a,b\nw_j  2    4  6",
        "job,\"Processing\ntime\",w,\"Depends\r\non\"\na,1.5,2,\nb,3,4,a\nc,5,6,\"a\nb\"",
        "Order,Note,Hours,w,Follows\na,\"rush\nit\",1.5,2,\nb,,3,4,a\nc,,5,6,a b",
        "3\njob,p,w,preds\na,1.5,2,\nb,3,4,a\nc,5,6,a b",
        "name,id,p,w,preds\nSaw,a,1.5,2,\nGlue,b,3,4,a\nPaint,c,5,6,a b",
    ];
    for form in forms {
        let found = load("t.csv", form, "").map(|loaded| rows(&loaded.instance));
        assert_eq!(found.as_deref(), Ok("a,1.5,2, / b,3,4,a / c,5,6,a b"), "{form}");
    }
}

#[test]
fn cells_mean_what_they_say() {
    let cases = [
        ("p\n4\n2", "", "1,4,1 / 2,2,1"),
        ("2\n9 20\n31 12", "w,p", "1,20,9 / 2,12,31"),
        ("tarea,x,duracion\na,?,4", "job,_,p", "a,4,1"),
        ("job,Weight,time\na,4,9", "Weight=p", "a,4,1"),
        ("job,p,Priority\na,4,9", "priority=w", "a,4,9"),
        ("job,p,preds\n1.0,4,\n2.0,5,1.0", "", "1,4,1, / 2,5,1,1"),
        ("job,p,preds\n1.1,4,\n1.10,5,1.1", "", "1.1,4,1, / 1.10,5,1,1.1"),
        ("job p preds\n1.0e+01 4\n2E+01 5 10", "", "10,4,1, / 20,5,1,10"),
        ("job,p,succ\nJ\u{a0}1,4,\nb,5,J 1", "", "J 1,4,1,b / b,5,1,"),
        ("# p,w\n# by hand\n1,2\n3,4\n5,6\n9,12", "", "1,1,2 / 2,3,4 / 3,5,6"),
        ("2\n5\n6", "p", "1,5,1 / 2,6,1"),
        (",p,preds\n0,4,\n1,5,0", "", "0,4,1, / 1,5,1,0"),
        ("job,p,preds\nna,4,\nb,5,na", "", "na,4,1, / b,5,1,na"),
        (
            "job,p,preds\nJ,1,\nJ 1,4,\nb,5,J 1 J",
            "",
            r#"J,1,1, / J 1,4,1, / b,5,1,"[""J 1"",""J""]""#,
        ),
        ("job,p\na,1\nb,2\nc,3", "", "a,1,1 / b,2,1 / c,3,1"),
        ("job;p;w\na;1,250;0,5\nb;1.234,5;1 000", "", "a,1.25,0.5 / b,1234.5,1000"),
        ("job,p,r,d,e\na,1,2,3.5,4\nb,1,,-,", "", "a,1,1,2,3.5,4 / b,1,1,0,,0"),
        ("job  p  w  d\na    1     7\nb    2  3  8", "", "a,1,1,7 / b,2,3,8"),
        ("job;p\na;1.250\nb;0,5\nSum;1.250,5", "", "a,1250,1 / b,0.5,1"),
        ("job\tp\tw\na\t1,250\t0.5", "", "a,1250,0.5"),
        ("job,time（h）\n,hours\na,１．５", "", "a,1.5,1"),
        ("job,k,l,m,p,q\np,1,2,3,4,5", "", "k,1,1 / l,2,1 / m,3,1 / p,4,1 / q,5,1"),
    ];
    for (text, columns, expected) in cases {
        let found = load("t.csv", text, columns).map(|loaded| rows(&loaded.instance));
        assert_eq!(found.as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn everyday_headings_count_where_no_column_has_the_usual_one() {
    let cases = [
        (
            "Week 12\nOrder,Hours,Due by,Must come after\nA,2,5,\nB,1,3,A",
            "",
            "A,2,1,5, / B,1,1,3,A",
        ),
        ("Order no,p,after\n2,4,\n3,5,\n1,6,2", "", "2,4,1, / 3,5,1, / 1,6,1,2"),
        (",Order no,p,after\n0,1,4,\n1,2,5,1", "", "1,4,1, / 2,5,1,1"),
        ("Order no,Task,p,after\n7,cut,4,\n8,weld,5,7", "", "7,4,1, / 8,5,1,7"),
        ("Order;Hours\nA;8\nB;3\nTotal hours;11", "", "A,8,1 / B,3,1"),
        ("Order;Hours\nA;0,33\nB;0,33\nWeek total;0,67", "", "A,0.33,1 / B,0.33,1"),
        ("Order;Hours\nA;8\nB;3\nTotal recall;2", "", "A,8,1 / B,3,1 / Total recall,2,1"),
        ("Batch,Duration in days,Due in days\nx,1,2\ny,2,3\nTotal,3,", "", "x,1,1,2 / y,2,1,3"),
        (r#"[{"order": "A", "hours": 2, "dueBy": 3}]"#, "", "A,2,1,3"),
        // Here they mean something else, or the table reads well without them.
        ("job,p,Due by,Follows\na,1,2027-01-06,x", "", "a,1,1"),
        ("job,p,hours,due,due by\na,1,9,2,9", "", "a,1,1,2"),
        ("job,order,p,after\n1.0,2,4,\n2.0,1,5,1\n,,9,", "", "1,4,1, / 2,5,1,1"),
        ("No,order,p,after\n1,2,4,\n2,1,5,1", "", "1,4,1, / 2,5,1,1"),
        ("Order,p,after\nA,4,\nB,5,1", "", "1,4,1, / 2,5,1,1"),
        ("Order,p\n2,4\n1,5", "", "1,4,1 / 2,5,1"),
        ("Order,Hours\nA,4\nA,5", "", "1,4,1 / 2,5,1"),
        ("job,p,colour\n,hours,\na,1,red\nb,2,", "", "a,1,1 / b,2,1"),
        ("job,Hours,Due by\na,1,2", "Due by=_", "a,1,1"),
    ];
    for (text, columns, expected) in cases {
        let found = load("t.csv", text, columns).map(|loaded| rows(&loaded.instance));
        assert_eq!(found.as_deref(), Ok(expected), "{text}");
    }
    let notes = |text| load("t.csv", text, "").unwrap().notes.join("\n");
    assert!(notes("job,Hours\na,1").contains("`Hours` as processing time"));
    assert!(notes("job,p,Due by\na,1,2").contains("--columns dueby=d"));
    assert!(notes("job,Hours,Due in days\na,1,2").contains("a day has 24 hours"));
    assert!(notes("Auftrag,p,after\n2,4,\n1,5,1").contains("row numbers"));
    assert_refused(load("t", "Auftrag,p,after\nA,4,\nB,5,A", ""), &["HEADING=job"]);
    assert_refused(load("t", "Order,p,after\n5,4,\n6,5,5\n7,1,1", ""), &["line 4", "`1`"]);
    assert_refused(load("t", "job,Hours,Days\na,8,1", ""), &["--columns"]);
}

#[test]
fn nothing_is_left_out_or_assumed_in_silence() {
    let cases: [(&[u8], &str); _] = [
        (b"job,p,colour\na,1,red", "`colour`"),
        (b"job,p\nS\xe4gen,1", "Windows-1252"),
        (b"Plan\njob,p\na,1", "line 1"),
        (b"job,p\na,1\nb,2\nSum,3", "left out"),
        (b"job,p\na,1\nb,2\nTotal,4", "read as a job"),
        (b"job,p\na,1\nb,2\nWeek total,3", "read as a job"),
        (b"job;p;d\na;2,5;06.01", "not as dates"),
        (b"job,p,d\na,1,20270104\nb,1,", "not as a date"),
        (b"job,p,d\na,1,46085\nb,1,46090", "format its cells as dates"),
        (b"job,p,w\na,1,\nb,2,3", "empty weight"),
        (b"job,p,d\na,1,#N/A\nb,2,3", "`#N/A` counts as no date"),
        (b"job,p\na,1\n#b,2", "line 3 is read as a job"),
        (b"job,p (h),d (shifts)\na,1,2", "different units"),
        (b"job;p\na;1.250", "decimal point"),
        (b"job;p\na;1.250\nb;0,5", "read as 1250"),
        (b"p,w\n[h],-\n1,2", "units"),
    ];
    for (text, words) in cases {
        let notes = load("t.csv", text, "").unwrap().notes;
        assert!(notes.len() == 1 && notes[0].contains(words), "{words} in {notes:?}");
    }
}

#[test]
fn bad_tables_are_refused_with_line_and_cause() {
    let cases: [(&str, &str, &[&str]); _] = [
        (
            "job,p,preds\na,1,c\nb,1,a\nc,1,b",
            "",
            &["cycle", "`a` before `b` (line 3)", "`c` before `a` (line 2)"],
        ),
        ("job,p,succ\na,1,b\nb,1,a", "", &["`a` before `b` (line 2)"]),
        (
            "job,p,preds\nweld,1,\npaint,2,wled",
            "",
            &["t.csv, line 3", "`wled`", "nearest id is `weld`"],
        ),
        ("job,p\na,1\nb,2\na,3", "", &["line 4", "line 2", "`a`"]),
        ("job;p;w\na;1;06.01.2027", "", &["line 2", "is a date"]),
        ("job,p\na,-2", "", &["line 2", "`-2`", "negative"]),
        ("job,p,w\na,1,NaN", "", &["weight", "`NaN`"]),
        (",1,2\np,5,2\nw,3,x", "", &["line 3", "`x`"]),
        ("job,p\na,\nb,1", "", &["line 2", "missing"]),
        ("job,p\n,4\nb,1", "", &["line 2", "no id"]),
        ("job,p\na,0.1234567", "", &["6 decimals"]),
        ("job,p\na,0.5\nb,1000000000000", "", &["line 3", "10^12"]),
        ("job;p\na;1,250", "", &["`1,250`", "thousands", "--decimal"]),
        ("job,p,w\na,1,5,2", "", &["line 2", "4 cells for 3 columns"]),
        ("job,p\n\"a,1\nb,2\n\"c\",3", "", &["line 2", "not closed"]),
        ("job,p,priority\na,1,2", "", &["`priority`", "--columns priority=w"]),
        ("job,p,deadline\na,1,2", "", &["`deadline`", "--columns"]),
        (
            "p,Priority,Deadline\n1,2,3",
            "",
            &["--columns priority=w,deadline=d to use them", "deadline=dbar"],
        ),
        ("Order,Hours\n", "", &["no jobs"]),
        ("job,time,duration\na,1,2", "", &["both mean p", "--columns"]),
        ("tarea,duracion\na,1", "", &["`tarea, duracion`", "--columns"]),
        ("2\n9 20\n31 12", "", &["no header", "`9, 20`", "--columns"]),
        ("3\n9 20\n31 12", "w,p", &["line 1", "3 jobs", "2 rows"]),
        ("9000000000\n9 20", "w,p", &["2000000"]),
        ("9 20 1\n31 12 1", "w,p", &["3 cells for 2 columns"]),
        ("name,x\nb,y\nc,1", "job,p", &["line 2", "`y`"]),
        ("job,p\na,1", "size=p", &["no column `size`"]),
        ("job,p\na,1", "job,z", &["`z`", "not a column"]),
        ("job,p\n", "", &["no jobs"]),
        ("job,p\na\u{1b}[2J,x", "", &["a\u{fffd}[2J"]),
    ];
    for (text, columns, words) in cases {
        assert_refused(load("t.csv", text, columns), words);
    }
}

#[test]
fn utf16_is_read_with_or_without_its_mark() {
    for text in ["\u{feff}job\tp\r\n切断\t4\r\n", "job\tp\r\n切断\t4\r\n"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<_> = text.encode_utf16().flat_map(to_bytes).collect();
            assert_eq!(rows(&load("t.txt", bytes, "").unwrap().instance), "切断,4,1");
        }
    }
}

#[test]
fn a_preview_gives_the_flag_that_settles_it() {
    let [job, length, weight, due] =
        [Field::Job, Field::LENGTH, Field::WEIGHT, Field::DUE].map(Some);
    let cases: [(&str, &[_], &str, &str); _] = [
        ("2\n9 20\n31 12", &[weight, length], "w,p", "1,20,9 / 2,12,31"),
        ("tarea;x;horas\na;?;4", &[job, None, length], "tarea=job,horas=p", "a,4,1"),
        ("p,priority,deadline\n1,2,3", &[length, None, due], "priority=_,deadline=d", "1,1,1,3"),
        ("time,time\n1,2", &[None, length], "_,p", "1,2,1"),
        ("digraph { a [Weight=3] }", &[job, length], "Weight=p", "a,3,1"),
    ];
    for (text, fields, flag, expected) in cases {
        let error = read("t", text.as_bytes(), &ReadOptions::default()).unwrap_err();
        assert_eq!(error.preview().unwrap().flag(fields), flag);
        assert_eq!(rows(&load("t", text, flag).unwrap().instance), expected);
    }
}

#[test]
fn the_decimal_flag_settles_a_mark_that_could_be_either() {
    let cases = [
        ("p;w\n1,250;2.500", "comma", "1,1.25,2500"),
        ("p;w\n1,250;2.500", "point", "1,1250,2.5"),
        (r#"[{"p": "1,250", "w": 2.125}]"#, "comma", "1,1.25,2.125"),
    ];
    for (text, mark, expected) in cases {
        let options = ReadOptions { decimal: mark.parse().ok(), ..ReadOptions::default() };
        assert_eq!(rows(&read("t", text.as_bytes(), &options).unwrap().instance), expected);
    }
}

#[test]
fn rows_that_may_or_may_not_be_jobs_are_named() {
    let notes =
        load("t.csv", "job,p\na,2\n# 3 order,3\nSubtotal,4\n# a remark\nb,1\n", "").unwrap().notes;
    assert!(
        notes[0].contains("as a comment, on line 3")
            && notes[1].starts_with("line 4 looks like a row of sums"),
        "{notes:?}"
    );
}
