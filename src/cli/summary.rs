//! A result for people: a few aligned lines, however large the instance.

use std::iter::{once, repeat};
use std::time::Duration;

use unicode_width::UnicodeWidthStr;

use super::text::{WIDTH, aligned, filled, shortened};
use crate::methods::gap::{Gap, Share};
use crate::methods::shapes::Quantity;
use crate::methods::words;
use crate::model::{Feature, Instance, JobId, Schedule, Value, printable};
use crate::session::{Report, Status};

/// The room for a list, beside the name of its row.
const LIST_WIDTH: usize = WIDTH - 14;
const MOST_STARTS: usize = 16;

pub fn result(report: &Report) -> String {
    let instance = &report.instance;
    let (name, problem) = (printable(instance.name()), instance.problem());
    let jobs = words::count(instance.jobs().len(), "job");
    let arcs = words::count(instance.precedence().arc_count(), "arc");
    let steps = words::count(report.steps as usize, "step");
    let mut rows = vec![
        ("instance", format!("{name}  {problem}  {jobs}, {arcs}")),
        ("method", format!("{}  {steps}, {:.3} s", report.method, report.seconds)),
        ("status", status(report)),
        ("lower", cost(report, report.lower)),
        ("upper", cost(report, report.upper)),
        ("gap", gap(report)),
    ];
    for (name, sets) in [("blocks", &report.blocks), ("tight sets", &report.tight_sets)] {
        if !sets.is_empty() {
            rows.push((name, set_list(report, sets)));
        }
    }
    let mut add = |name, lines: Vec<_>| rows.extend(once(name).chain(repeat("")).zip(lines));
    if report.status == Status::Infeasible {
        add("conflict", job_lines(instance, &report.conflicting_jobs, 3, LIST_WIDTH));
    }
    if let Some(schedule) = &report.schedule {
        match instance.machines() {
            1 => add("sequence", job_lines(instance, schedule.sequence(), 3, LIST_WIDTH)),
            _ => add("machines", machines(instance, schedule)),
        }
        if !runs_back_to_back(instance, schedule) {
            add("starts", starts(instance, schedule));
        }
        if instance.jobs().iter().any(|job| job.due.is_some()) {
            add("late", late_jobs(instance, schedule));
        }
    }
    let rows = rows.into_iter().map(|(name, value)| vec![name.into(), value]);
    let parts = [aligned(rows), ladder(report), figures(report), super::audit::verdict(report)];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

/// Whether the order alone tells when each job runs.
fn runs_back_to_back(instance: &Instance, schedule: &Schedule) -> bool {
    let work = instance.jobs().iter().map(|job| job.length).sum();
    let end = schedule.sequence().last().map(|&job| schedule.end(job));
    !instance.is_project() && instance.machines() == 1 && end == Some(work)
}

/// A line for each of the first machines, with its jobs.
fn machines(instance: &Instance, schedule: &Schedule) -> Vec<String> {
    let sequence = schedule.sequence().iter().copied();
    let used =
        sequence.clone().filter_map(|job| schedule.machine(job)).max().map_or(0, |last| last + 1);
    let line = |machine| {
        let jobs = sequence.clone().filter(|&job| schedule.machine(job) == Some(machine));
        let jobs = job_lines(instance, &Vec::from_iter(jobs), 1, LIST_WIDTH - 4);
        format!("{:<3} {}", format!("{}:", machine + 1), jobs.join(" "))
    };
    let rest =
        (used > MOST_STARTS).then(|| format!("and {} more; --json lists all", used - MOST_STARTS));
    (0..used.min(MOST_STARTS)).map(line).chain(rest).collect()
}

/// The jobs' names in about this many lines.
fn job_lines(instance: &Instance, jobs: &[JobId], lines: usize, width: usize) -> Vec<String> {
    let mark = if instance.jobs().iter().any(|job| job.id.contains(',')) { " |" } else { "," };
    let labels = shortened(jobs.iter().map(|&job| instance.label(job)), mark, lines * width);
    filled(labels.into_iter(), mark, width).collect()
}

/// The jobs that end after their due dates, the latest first.
fn late_jobs(instance: &Instance, schedule: &Schedule) -> Vec<String> {
    let lateness = |&job: &JobId| Some((schedule.end(job) - instance.jobs()[job].due?, job));
    let mut late: Vec<_> =
        schedule.sequence().iter().filter_map(lateness).filter(|late| late.0 > 0).collect();
    if late.is_empty() {
        return vec!["none".into()];
    }
    late.sort_by_key(|late| -late.0);
    let words = |&(by, job): &(i64, JobId)| {
        format!("{} by {}", instance.label(job), instance.units().time(by))
    };
    filled(shortened(late.iter().map(words), ",", 2 * LIST_WIDTH).into_iter(), ",", LIST_WIDTH)
        .collect()
}

/// A line for each of the first times at which jobs start.
fn starts(instance: &Instance, schedule: &Schedule) -> Vec<String> {
    let start = |job: JobId| schedule.end(job) - instance.jobs()[job].length;
    let moments = schedule.sequence().chunk_by(|&a, &b| start(a) == start(b)).take(MOST_STARTS);
    let moments: Vec<_> =
        moments.map(|jobs| (instance.units().time(start(jobs[0])), jobs)).collect();
    let width = moments.iter().map(|(time, _)| time.len()).max().unwrap_or(0);
    let line = |(time, jobs): &(String, &[JobId])| {
        format!(
            "{time:>width$}  {}",
            job_lines(instance, jobs, 1, LIST_WIDTH - width - 2).join(" ")
        )
    };
    let left = instance.jobs().len() - moments.iter().map(|(_, jobs)| jobs.len()).sum::<usize>();
    let rest = (left > 0).then(|| format!("and {left} more; --json lists all"));
    moments.iter().map(line).chain(rest).collect()
}

/// The bounds on one line.
pub fn bounds(report: &Report) -> String {
    let (lower, upper) = (cost(report, report.lower), cost(report, report.upper));
    format!("lower {lower}  upper {upper}  gap {}", gap(report))
}

/// The greatest parts of the gap.
pub fn gap_split(report: &Report, gap: &Gap) -> String {
    const MOST_ROWS: usize = 12;
    let cost = |amount: Value| report.instance.units().cost_brief(amount);
    let table = |shares: &[Share]| {
        let (shown, others) = shares.split_at(shares.len().min(MOST_ROWS));
        let rows = shown.iter().map(|s| {
            vec![format!("  {}", s.place.label(&report.instance)), cost(s.amount), s.why.clone()]
        });
        let sum = others.iter().map(|share| share.amount).sum();
        aligned(rows.chain(
            (!others.is_empty()).then(|| vec![format!("  {} more", others.len()), cost(sum)]),
        ))
    };
    let blocks = if gap.blocks.is_empty() {
        String::new()
    } else {
        format!("by block:\n{}", table(&gap.blocks))
    };
    format!("the gap is {}\n{}{blocks}", cost(gap.total), table(&gap.parts)).trim_end().into()
}

pub fn progress(report: &Report, elapsed: Duration) -> String {
    format!("{} s  {}  step {}", elapsed.as_secs(), bounds(report), report.steps)
}

fn status(report: &Report) -> String {
    let lacks_schedule =
        report.schedule.is_none() && report.instance.problem().has(Feature::Deadlines);
    let status = match report.status {
        Status::Limit if lacks_schedule => "limit: time ran out, with no schedule found yet",
        Status::Limit => "limit: time ran out",
        Status::Finished if lacks_schedule => "finished: no schedule found, though one may exist",
        Status::Infeasible => "infeasible: no schedule meets the deadlines of the jobs in conflict",
        Status::Contradiction => "CONTRADICTION: the lower bound is above the upper",
        other => other.name(),
    };
    let stopped = |by| format!("{status}, stopped by `{by}`");
    report.stopped_by.as_ref().map_or(status.into(), stopped)
}

fn cost(report: &Report, value: Option<Value>) -> String {
    value.map_or("-".into(), |value| report.instance.units().cost_brief(value))
}

fn gap(report: &Report) -> String {
    report.gap().map_or("-".into(), |gap| format!("{}%", words::number(100.0 * gap)))
}

fn set_list(report: &Report, sets: &[Vec<JobId>]) -> String {
    let whole: Vec<_> =
        sets.iter().take(20).map(|set| words::job_set(&report.instance, set)).collect();
    let whole = whole.join(", ");
    if sets.len() <= 20 && whole.width() <= LIST_WIDTH {
        return format!("{}: {whole}", sets.len());
    }
    let sizes =
        shortened(sets.iter().map(|set| set.len().to_string()), "", LIST_WIDTH - 24).join(" ");
    format!("{}, of sizes {sizes}", sets.len())
}

fn ladder(report: &Report) -> String {
    let heading = (!report.rungs.is_empty()).then(|| ["stage", "lower", "upper"].map(String::from));
    let rungs = report.rungs.iter();
    let rungs = rungs
        .map(|rung| [printable(&rung.name), cost(report, rung.lower), cost(report, rung.upper)]);
    aligned(heading.into_iter().chain(rungs).map(Vec::from))
}

fn figures(report: &Report) -> String {
    aligned(report.figures.iter().map(|figure| {
        let value = match &figure.value {
            Quantity::Cost(value) => cost(report, Some(*value)),
            Quantity::Count(count) => count.to_string(),
            Quantity::Number(number) => words::number(*number),
            Quantity::Text(text) => printable(text),
        };
        vec![figure.meaning.into(), value]
    }))
}
