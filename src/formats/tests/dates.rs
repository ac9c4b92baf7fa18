//! Dates, timestamps and lengths with units.

use super::*;
use crate::model::Schedule;

#[test]
fn dates_and_units_become_numbers() {
    let cases = [
        ("p,r,d\n1:30,2026-03-02 08:00,2026-03-02", "--unit hours", "1,1.5,1,16"),
        (
            "p (days),r,d\n2,2026-03-04,2026-03-05\n1,2026-03-02,2026-03-02",
            "",
            "1,2,1,2,4 / 2,1,1,0,1",
        ),
        ("duration_h,d\n2,2026-03-02 12:15", "--start 2026-03-02 08:00", "1,2,1,4.25"),
        ("p,d\n2,03/04/2026\n1,13/04/2026", "--start 2026-04-01 --unit days", "1,2,1,3 / 2,1,1,13"),
        ("p,d\n2,03/04/2026", "--start 2026-03-01 --unit days --dates mdy", "1,2,1,4"),
        ("p;r;d\n2,5;01.03.2026;03.04.2026", "--unit days", "1,2.5,1,34"),
        ("p,r,d\n2,2/28/2026,3/1/2026", "--unit days", "1,2,1,2"),
        ("p,r,dbar\n2,2026-02-01,2026-03-02", "--start 2026-03-01 --unit days", "1,2,1,2"),
        ("p,d\n2,2026-02-27", "--start 2026-03-01 --unit days", "1,2,1,-1"),
        ("p,r,d\n1,2026-03-29T01:00+01:00,2026-03-29T04:00+02:00", "--unit hours", "1,1,1,2"),
        ("p,r,d\n30,8:00,9:15\n10,08:20,12:00", "--unit minutes", "1,30,1,0,75 / 2,10,1,20,240"),
        ("p,d\n1,20260304", "--start 2026-03-01 --unit days", "1,1,1,4"),
        ("p,d\n2 days,9\n1 day?,4", "", "1,2,1,9 / 2,1,1,4"),
        ("p\n2 days\n4h\n0", "", "1,48,1 / 2,4,1 / 3,0,1"),
        ("p,q\n1:20,0:05", "", "1,80,1,5"),
        ("p,r,d\n1 day,2026-03-02 08:00,2026-03-03", "", "1,24,1,40"),
        ("p (h),d (days)\n3,2", "", "1,3,1,48"),
        ("p (h),Due date (d)\n3,2", "", "1,3,1,2"),
        ("p (h),d\n3,2", "--unit minutes", "1,180,1,120"),
        ("job,p,d\n,h,min\na,3,90", "", "a,3,1,1.5"),
        ("p\n20 min", "--unit hours", "1,0.333333,1"),
        (r#"[{"p":"PT2H","r":1772409600000,"d":"2026-03-02T06:00:00"}]"#, "", "1,2,1,6"),
        (
            r#"{"start":"2026-03-02","unit":"h","jobs":[{"p":2,"due":"2026-03-02"}]}"#,
            "",
            "1,2,1,24",
        ),
        (
            r#"digraph { a [p="90 min", d="2026-03-02"] }"#,
            "--start 2026-03-02 --unit hours",
            "a,1.5,1,24",
        ),
    ];
    for (text, flags, expected) in cases {
        let found = with(text, flags).map(|loaded| rows(&loaded.instance));
        assert_eq!(found.as_deref(), Ok(expected), "{text}");
    }
    let notes = |text, flags| with(text, flags).unwrap().notes.join("\n");
    assert!(notes("p,r\n1,2026-03-02", "--unit days").contains("round the clock"));
    assert!(notes("p\n20 min", "--unit hours").contains("rounded"));
}

#[test]
fn what_dates_leave_open_is_asked() {
    let cases: [(&str, &str, &[&str]); _] = [
        ("p,d\n2,2026-03-04", "--unit days", &["--start 2026-03-04"]),
        ("p,r\n2,2026-03-04", "", &["line 2", "--unit"]),
        ("p\n2 days\n3", "", &["line 3", "--unit"]),
        ("p,d\n1:30,4", "", &["`4`", "--unit"]),
        ("p,r\n2h,03/04/2026", "", &["line 2", "--dates dmy"]),
        ("p,r\n2h,13/04/2026\n1h,04/13/2026", "--dates dmy", &["line 3", "alike"]),
        ("p,r\n2h,2026-03-04\n1h,46085", "", &["line 3", "number among dates"]),
        ("p,r\n2h,2026-02-30", "", &["`2026-02-30`", "no date"]),
        ("p,r,d\n2h,2026-02-30,2026-03-01", "", &["line 2", "`2026-02-30`"]),
        ("p,r,d\n1h,22:00,02:00", "", &["next day"]),
        ("p,r,d\n1h,2026-03-04,12:00", "", &["some have none"]),
        ("p,dbar\n1h,2026-03-01", "--start 2026-03-04", &["before the start"]),
        ("p\n2026-03-04", "", &["is a date"]),
        ("p\n2 months", "", &["`2 months`"]),
        ("p\n2", "--start 2026-03-04", &["--unit"]),
    ];
    for (text, flags, words) in cases {
        assert_refused(with(text, flags), words);
    }
}

#[test]
fn a_plan_has_dates_and_the_writers_keep_the_calendar() {
    let text = "job,p,r,d\na,1:30,2026-03-02 23:00,2026-03-02";
    let instance = with(text, "--unit hours").unwrap().instance;
    let schedule = Schedule::from_sequence(&instance, vec![0]).unwrap();
    let plan =
        "job,start,end,due,lateness\na,2026-03-02 23:00,2026-03-03 00:30,2026-03-03 00:00,0.5\n";
    assert_eq!(plan_csv(&instance, &schedule), plan);
    assert_eq!(schedule_csv(&instance, &schedule), "job,start,end\na,0,1.5\n");
    let sheet = plan_xlsx(&instance, &schedule).unwrap();
    let read = with(sheet, "--columns job,r,d,_,p --unit hours").unwrap().instance;
    assert_eq!((rows(&read).as_str(), read.calendar()), ("a,0.5,1,1.5", instance.calendar()));
    for target in [Target::Csv, Target::Json, Target::Ron] {
        let written = target.write(&instance).unwrap();
        assert_eq!(with(&written, "").unwrap().instance, instance, "{written}");
    }
    assert!(Target::Dot.losses(&instance)[0].contains("--start '2026-03-02 23:00' --unit hours"));
}
