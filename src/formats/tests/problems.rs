//! Data that changes the answer is honoured, or refused by name.

use super::*;
use crate::model::Schedule;

fn problem(text: &str, flags: &str) -> Result<String, String> {
    let instance = with(text, flags)?.instance;
    Ok(format!("{} {}", instance.problem(), rows(&instance)))
}

#[test]
fn deadlines_delivery_times_costs_and_machines_are_read_in_every_format() {
    let cases = [
        ("job,p,due,deadline\na,1,-2,3", "", "1|dbar|sum wT a,1,1,-2,3"),
        ("job,p,Hard deadline\na,1,3\nb,1,", "", "1|dbar|sum wC a,1,1,3 / b,1,1,"),
        ("job,p,deadline\na,1,3", "--columns deadline=dbar", "1|dbar|sum wC a,1,1,3"),
        ("job,p,deadline\na,1,3", "--columns deadline=d", "1||sum wT a,1,1,3"),
        (r#"[{"p":1,"due":2,"deadline":3}]"#, "", "1|dbar|sum wT 1,1,1,2,3"),
        (r#"{"jobs":[{"p":1},{"p":2}],"due_date":4}"#, "", "1||sum wT 1,1,1,4 / 2,2,1,4"),
        (r#"{"jobs":[{"p":1},{"p":2}],"weights":[4,5]}"#, "", "1||sum wC 1,1,4 / 2,2,5"),
        ("2\n0 27 78\n140 7 67", "--columns r,p,q", "1|r|max C+q 1,27,1,0,78 / 2,7,1,140,67"),
        ("digraph { a [p=1, tail=2.5] }", "", "1||max C+q a,1,1,2.5"),
        ("job,p,cost\na,1,0:0 2.5:-1 9:12", "", "1||sum f(C) a,1,1,0:0 2.5:-1 9:12"),
        ("job;p;cost\na;1;0:0, 4:2,5", "", "1||sum f(C) a,1,1,0:0 4:2.5"),
        (r#"[{"p":1,"cost":[[0,0],[4, 8]]},{"p":2}]"#, "", "1||sum f(C) 1,1,1,0:0 4:8 / 2,2,1,"),
        (r#"{"machines":2,"jobs":[{"p":1}]}"#, "", "P2||sum wC 1,1,1"),
        (r#"{"num_machines":3,"a":{"p":1}}"#, "", "P3||sum wC a,1,1"),
        (r#"{"setting":{"machines":["x","y"]},"p":[1]}"#, "", "P2||sum wC 1,1,1"),
        (r#"{"machines":2,"jobs":[{"p":1}]}"#, "--columns machines=_", "1||sum wC 1,1,1"),
        (r#"{"machines":2,"jobs":[{"p":1}]}"#, "--machines 4", "P4||sum wC 1,1,1"),
        ("Machines;2\njob;p\na;1", "", "P2||sum wC a,1,1"),
        ("# m = 3\n4 5", "--columns p,w --objective makespan", "P3||Cmax 1,4,5"),
        ("digraph { machines=2 a [p=1] }", "", "P2||sum wC a,1,1"),
        ("(machines: Some(2), jobs: [(p: 1, d: Some(-3), dbar: None)])", "", "P2||sum wT 1,1,1,-3"),
        // These change nothing.
        ("job,p,Cost,Delivery\na,1,50,by post", "", "1||sum wC a,1,1"),
        ("job,p,machine,setup,delay,preemptive\na,1,M1,0,4,no", "", "1||sum wC a,1,1"),
        (r#"{"jobs":[{"p":1},{"p":1}],"arcs":[[1,2,0]]}"#, "", "1|prec|sum wC 1,1,1, / 2,1,1,1"),
        (
            "id,p,after\n1,1,\n2,1,1FS\n3,1,\"1fs+0 days,2\"",
            "",
            "1|prec|sum wC 1,1,1, / 2,1,1,1 / 3,1,1,1 2",
        ),
    ];
    for (text, flags, expected) in cases {
        assert_eq!(problem(text, flags).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn what_cannot_be_honoured_is_refused_with_the_flag_that_ignores_it() {
    let two = r#""jobs":[{"id":"a","p":1},{"id":"b","p":2}]"#;
    let cases = [
        ("job,p,Set-up time (min)\na,1,4".to_owned(), "set-up times"),
        ("job,p,Machine\na,1,M1\nb,1,M2".into(), "machines"),
        ("job,p,machines\na,1,2\nb,1,2".into(), "--machines"),
        ("job,p,M1,M2\na,3,1,2".into(), "shop"),
        ("job,p,preemptive\na,1,yes".into(), "preemption"),
        ("job,p,after,lag\na,1,,\nb,1,a,2".into(), "time lags"),
        ("id,p,after\n1,1,\n2,1,1FS+2 days".into(), "`1FS+2 days`"),
        ("id,p,after\n1,1,\n2,1,1SS".into(), "`1SS`"),
        (r#"[{"id":"a","p":1},{"id":"b","p":1,"after":[{"id":"a","lag":2}]}]"#.into(), "time lags"),
        (r#"[{"p":3,"operations":[[0,1],[1,2]]}]"#.into(), "shop"),
        (format!(r#"{{{two},"arcs":[{{"from":"a","to":"b","delay":5}}]}}"#), "`delay`"),
        (format!(r#"{{{two},"arcs":[{{"from":"a","to":"b","type":"SS"}}]}}"#), "time lags"),
        (format!(r#"{{{two},"arcs":[["a","b",5]]}}"#), "time lags"),
        (format!(r#"{{{two},"setup_times":[[0,1],[2,0]]}}"#), "`setup_times`"),
        (format!(r#"{{{two},"options":{{"preemption":true}}}}"#), "preemption"),
        (format!(r#"{{{two},"machines":[{{"speed":2}},{{"speed":1}}]}}"#), "machines that differ"),
        (format!(r#"{{{two},"resources":[{{"capacity":2}}]}}"#), "resources"),
        (format!(r#"{{{two},"directed":false,"links":[["a","b"]]}}"#), "not directed"),
        ("digraph { node [p=1] a -> b [lag=2] }".into(), "`lag`"),
        ("digraph { a [p=1, setup=2] }".into(), "set-up times"),
        ("digraph { preemption=true a [p=1] }".into(), "preemption"),
    ];
    for (text, words) in cases {
        let message = problem(&text, "").expect_err(&text);
        assert!(message.contains(words), "{words} in {message}");
        let flag = message.rsplit("--columns ").next().and_then(|rest| rest.split(' ').next());
        let ignored = problem(&text, &format!("--columns {}", flag.unwrap()));
        assert!(
            ignored.as_ref().is_ok_and(|problem| problem.starts_with("1|")),
            "{text}: {ignored:?}"
        );
    }
}

#[test]
fn missing_or_bad_data_is_refused() {
    let cases: [(&str, &str, &[&str]); _] = [
        ("job,p,deadline\na,1,3", "", &["deadline=d ", "deadline=dbar", "deadline=_"]),
        ("job,p\na,1", "--objective tardiness", &["needs due dates"]),
        ("job,p,d\na,1,", "--objective lateness", &["needs due dates"]),
        ("job,p,d\na,1,2", "--objective earliness-tardiness", &["needs earliness weights"]),
        ("job,p\na,1", "--objective delivery", &["needs delivery times"]),
        ("job,p,cost\na,1,50", "--objective cost", &["needs cost points"]),
        (r#"{"objective":"tardy-jobs","p":[1]}"#, "", &["needs due dates"]),
        ("job,p,cost\na,1,0:0 7", "", &["line 2", "`7`", "time:cost"]),
        ("job,p,cost\na,1,0:5 7:0", "", &["line 2", "falls for ever"]),
        ("job,p,dbar\na,1,-1", "", &["hard deadline", "negative"]),
        (r#"{"machines":0,"p":[1]}"#, "", &["`0`", "number of machines"]),
        (r#"{"p":[[1,2],[3,4]]}"#, "", &["shop"]),
        (r#"{"jobs":[[[0,3],[1,2]]]}"#, "", &["shop"]),
    ];
    for (text, flags, words) in cases {
        assert_refused(with(text, flags), words);
    }
    assert!(with("job,p,q\na,1,0", "--objective delivery").is_ok());
}

#[test]
fn every_writer_keeps_the_new_data_and_ron_keeps_its_version_where_it_can() {
    let text = "job,p,d,dbar,q,cost\na,1.5,-2,9,3,0:0 3:1.25 3:7\nb,2,,,0,";
    let instance = with(text, "--machines 2").unwrap().instance;
    for target in [Target::Csv, Target::Json, Target::Ron, Target::Dot] {
        let written = target.write(&instance).unwrap();
        assert_eq!(with(&written, "").unwrap().instance, instance, "{written}");
        assert_eq!(target.losses(&instance), [""; 0]);
    }
    assert!(instance_ron(&instance).unwrap().contains("version: 2,"));
    assert!(instance_ron(&with(FROZEN, "").unwrap().instance).unwrap().contains("version: 1,"));
}

#[test]
fn a_schedule_on_several_machines_names_them() {
    let instance = with("job,p,dbar\na,1,9\nb,2,", "--machines 2").unwrap().instance;
    let schedule = Schedule::from_sequence(&instance, vec![0, 1]).unwrap();
    assert_eq!(schedule_csv(&instance, &schedule), "job,start,end,machine\na,0,1,1\nb,0,2,2\n");
    let plan = "job,start,end,due,lateness,deadline,machine\na,0,1,,,9,1\nb,0,2,,,,2\n";
    assert_eq!(plan_csv(&instance, &schedule), plan);
}
