//! Small experiments whose figures can be checked by hand.

use serde_json::{Value, json};

use super::*;
use crate::experiment::{Field, RowReader};

/// Each line is `file method status seconds lower upper`, with `-` for nothing, and more keys as JSON.
fn results(lines: &str) -> Results {
    let row = |line: &str| {
        let words: Vec<_> = line.trim().splitn(7, ' ').collect();
        let [seconds, lower, upper] = [3, 4, 5].map(|k| words[k].parse::<f64>().ok());
        let gap = lower.zip(upper).map(|(lower, upper)| (upper - lower) / lower);
        let mut row = json!({"file": words[0], "method": words[1], "seconds": seconds, "lower": lower,
            "upper": upper, "gap": gap, "jobs": 5, "version": "1", "time_limit": 15});
        row[if words[2] == "crash" { "error" } else { "status" }] = words[2].into();
        let more: Value = serde_json::from_str(words.get(6).unwrap_or(&"{}")).unwrap();
        more.as_object().unwrap().iter().for_each(|(key, value)| row[key] = value.clone());
        format!("{row}\n")
    };
    let mut results = Results::default();
    results
        .extend(RowReader::default().read(lines.lines().map(row).collect::<String>().as_bytes()));
    results.compare();
    results
}

fn by(keys: &str) -> Question {
    Question { by: keys.split_whitespace().map(Field::new).collect(), ..Question::default() }
}

/// These keys of each group, with numbers to six decimals.
fn summary(results: &Results, question: &Question, keys: &str) -> Vec<String> {
    let statistics: Vec<Statistic> = keys.split(' ').filter_map(|key| key.parse().ok()).collect();
    let text = Selection::new(results, question).summary(&statistics, SHIFT).write(Form::Json);
    let shown = |value: &Value| {
        value.as_f64().map_or(value.to_string(), |v| ((v * 1e6).round() / 1e6).to_string())
    };
    let line = |line: &str| {
        let group: Value = serde_json::from_str(line).unwrap();
        Vec::from_iter(keys.split(' ').map(|key| shown(&group[key]))).join(" ").replace('"', "")
    };
    text.lines().map(line).collect()
}

const RACE: &str = "n=10/a A optimal 1 100 100
    n=10/a B optimal 3 100 100
    n=9/b A optimal 7 200 200
    n=9/b B limit 15 160 240
    n=9/c A crash - - -
    n=9/c B finished 0 - 50
    n=9/d A optimal 0 10 10";

#[test]
fn groups_count_limits_failures_and_missing_runs() {
    let race = results(RACE);
    let keys = "method runs solved limit failed missing without_gap mean_gap max_gap mean_seconds";
    // (2·8·16·1)^(1/4) − 1 and (4·16·1)^(1/3) − 1
    assert_eq!(summary(&race, &by(""), keys), ["A 4 3 0 1 0 0 0 0 3", "B 3 1 1 0 1 1 0.25 0.5 3"]);
    let lines =
        summary(&race, &by("n"), "n method runs missing mean_lower_distance mean_upper_distance");
    assert_eq!(lines, ["9 A 3 0 0 0", "9 B 2 1 0.2 0.1", "10 A 1 0 0 0", "10 B 1 0 0 0"]);
    let notes = Selection::new(&race, &by("status")).caveats().join("\n");
    assert!(notes.contains("missing: 1 run of B") && notes.contains("1 run has failed"), "{notes}");
    assert_eq!(summary(&race, &by("status"), "missing"), ["0"; 5]);
}

#[test]
fn a_filter_hides_runs_but_keeps_the_best_bounds() {
    let question =
        Question { filter: "status=limit".parse().unwrap(), baseline: Some("A".into()), ..by("") };
    let keys = "method missing mean(upper/best_lower) max(baseline.seconds/seconds) sd(upper) count(gap) min(lower-baseline.upper) sum(upper-best_upper<40) sum(gap>0.4)";
    assert_eq!(summary(&results(RACE), &question, keys), ["B 0 1.2 0.466667 null 1 -40 0 1"]);
}

#[test]
fn a_run_counts_once_unless_its_terms_differ() {
    let lines = r#"a A crash - - -
        ./a A limit 15 1 3
        a A crash - - -
        a A limit 15 1 2
        a A optimal 20 2 2 {"time_limit": 60, "version": "2"}
        a A optimal 1 9 9 {"objective": "flow", "input": "--due-factor 0.2", "planned": 9}"#;
    let results = results(lines);
    let lines =
        summary(&results, &by("time_limit"), "time_limit runs failed contradictions max_gap");
    assert_eq!(lines, ["15 2 0 0 1", "60 1 0 0 0"]);
    let notes = Selection::new(&results, &by("")).caveats().join("\n");
    for words in [
        "2 versions (1, 2)",
        "2 time limits (15 s, 60 s)",
        "1 row repeats",
        "9 runs, and there are rows for only 3",
    ] {
        assert!(notes.contains(words), "{notes}");
    }
    assert!(
        !Selection::new(&results, &by("time_limit")).caveats().join("").contains("time limits")
    );
}

#[test]
fn runs_that_contradict_each_other_are_named_and_are_not_solved() {
    let lines = r#"a A optimal 1 10 10
        a B optimal 1 11 11
        a C limit 1 5 20
        b A infeasible 1 - -
        b B limit 1 1 2
        c A optimal 1 10 10
        c B optimal 1 10.000001 10.000001 {"solver": "x"}
        c C optimal 1 12 12 {"reference": 10, "reference_upper": 10, "contradicts": true}
        d A optimal 1 3 3 {"objective": "flow"}
        d B optimal 1 7 7 {"objective": "completion"}"#;
    let results = results(lines);
    assert_eq!(
        summary(&results, &by(""), "method solved contradictions"),
        ["A 2 2", "B 2 2", "C 0 1"]
    );
    let alarms = Selection::new(&results, &by("")).contradictions();
    assert_eq!(alarms[1], "CONTRADICTION: B on a: its lower bound 11 is above the cost 10 from A");
}

#[test]
fn the_plots_follow_their_definitions() {
    let (race, question) = (results(RACE), by(""));
    let selection = Selection::new(&race, &question);
    let plot = |kind| selection.plot(kind, selection.usual_measure()).unwrap();
    // The height of each line just after a labelled place.
    let heights = |plot: &Plot, label: &str| {
        let x = plot.x.ticks.iter().find(|tick| tick.1 == label).unwrap().0 + 0.003;
        Vec::from_iter(
            plot.series.iter().map(|s| s.points.iter().rfind(|point| point.0 <= x).unwrap().1),
        )
    };
    let profile = plot(PlotKind::Profile);
    assert_eq!([heights(&profile, "2"), heights(&profile, "5")], [[0.75, 0.0], [0.75, 0.25]]);

    // At 10 s, A has closed three of four gaps, and B one of three. The axis is from 10% to 100%.
    let expected = [0.25f64, 2.0 / 3.0].map(|gap| gap.log10() + 1.0);
    let found = heights(&plot(PlotKind::GapOverTime), "10");
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?}");

    let versus = plot(PlotKind::Versus);
    assert_eq!(versus.series[0].runs, [[0, 1], [2, 3], [4, 5]]);
    assert_eq!(versus.series[0].points[2], (1.0, 1.0));
    assert!(
        versus.legend[0].contains("better on 0 of 3") && versus.legend[0].ends_with("worse on 2")
    );
}

#[test]
fn names_are_escaped_in_every_form() {
    let (results, question) = (results("a [x]_&%|<\\ optimal 1 1 1\na =1+1 optimal 1 1 1"), by(""));
    let selection = Selection::new(&results, &question);
    let table = |form| selection.summary(&[], SHIFT).write(form);
    assert!(
        table(Form::Latex)
            .contains("\n{[}x]\\_\\&\\%\\textbar{}\\textless{}\\textbackslash{} & 1 & 1 & 0\\%")
    );
    assert!(table(Form::Markdown).contains("| \\[x]\\_&%\\|\\<\\\\ | 1 |"));
    assert!(table(Form::Csv).contains("\n'=1+1,,1,1,"));
    for kind in [PlotKind::Profile, PlotKind::GapOverTime, PlotKind::Versus] {
        let svg = selection.plot(kind, Measure::Gap).unwrap().to_svg(&results, &["<note>".into()]);
        let page = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            page.descendants().any(|node| node.text() == Some("<note>")) && !svg.contains("NaN")
        );
    }
}
