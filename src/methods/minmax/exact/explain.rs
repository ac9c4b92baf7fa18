//! The nodes of Carlier's search in words.

use super::{Exact, Record};
use crate::methods::minmax::explain::{about_arcs, set_bound};
use crate::methods::minmax::search::Visit;
use crate::methods::minmax::tasks::Side;
use crate::methods::shapes::SearchNode;
use crate::methods::words::{count, job_set};
use crate::methods::{Explanation, Method};

pub fn step(method: &Exact) -> Explanation {
    let instance = &method.incumbent.instance;
    let time = |time| method.incumbent.time_text(time);
    let Some(record) = &method.last else {
        let detail = set_bound(instance, &method.root.set) + about_arcs(instance);
        return Explanation::new(
            format!("Start: Jackson's bound is {}.", time(method.lower)),
            detail,
        );
    };
    if record.is_repair {
        let upper = time(method.upper().unwrap_or_default());
        return Explanation::new(
            format!(
                "After mending Schrage's schedule in many places at once, the best reaches {upper}."
            ),
            "Wherever a job misses the bound, the jobs that would hold up its set wait for it.",
        );
    }
    let Some(visit) = &record.visit else {
        let why = "Even with interruptions, the jobs do not fit.";
        return Explanation::new(refutation(method, record), why);
    };
    let place = label(method, visit);
    let upper = time(method.upper().unwrap_or_default());
    let headline = match record.improved {
        true => format!("{place}: Schrage's schedule reaches {upper}, the best so far."),
        false => format!("{place}: {}.", verdict(method, record, visit)),
    };
    let mut detail = reason(method, record, visit);
    if method.is_finished() {
        detail += &format!(" No node is left that could beat {upper}, so that is optimal.");
    } else if method.has_deadlines() && method.lower > record.lower_before {
        detail += &format!(" No node is left. {}", refutation(method, record));
    } else if method.lower > record.lower_before {
        let before = time(record.lower_before);
        let lower = time(method.lower);
        detail += &format!(" The least bound of an open node rises from {before} to {lower}.");
    }
    Explanation::new(headline, detail)
}

fn refutation(method: &Exact, record: &Record) -> String {
    let [target, lower] =
        [record.target, method.lower].map(|time| method.incumbent.time_text(time));
    match method.upper() {
        None => "No schedule meets the deadlines.".into(),
        Some(_) => {
            format!("No schedule within the deadlines reaches {target}; the bound is {lower}.")
        }
    }
}

fn has_branched(record: &Record, visit: &Visit) -> bool {
    visit.blocker.is_some() && visit.bound <= record.target
}

fn reason(method: &Exact, record: &Record, visit: &Visit) -> String {
    let instance = &method.incumbent.instance;
    let time = |time| method.incumbent.time_text(time);
    let names = job_set(instance, &visit.set.jobs);
    let Some(blocker) = visit.blocker.map(|job| instance.label(job)) else {
        return format!("No job holds up its critical set ({names}), so nothing here is better.");
    };
    if !has_branched(record, visit) {
        return format!("The node's bound is {}, so nothing here is better.", time(visit.bound));
    }
    let child = |bound: i64| match bound <= record.target {
        true if method.has_deadlines() => "stays open".into(),
        false if method.has_deadlines() => "misses a deadline or the target".into(),
        true => format!("has the bound {}", time(bound)),
        false => format!("has the bound {} and is closed", time(bound)),
    };
    let [before, after] = visit.children.map(child);
    let moved = match visit.moved {
        0 => String::new(),
        times => format!(
            " Before that, edge finding has put a job on the only side of a set on which it fits, {}.",
            count(times, "time")
        ),
    };
    format!(
        "In Schrage's schedule, job {blocker} holds up the more urgent set ({names}). A better \
         schedule runs it before the whole set, which {before}, or after it, which {after}.{moved}"
    )
}

fn label(method: &Exact, visit: &Visit) -> String {
    match visit.decision {
        Some(decision) => {
            let side = if decision.side == Side::Before { "before" } else { "after" };
            let job = method.incumbent.instance.label(decision.job);
            match decision.set_size {
                1 => format!(
                    "Job {job} {side} {}",
                    method.incumbent.instance.label(decision.first_of_set)
                ),
                size => format!("Job {job} {side} {}", count(size, "job")),
            }
        }
        None => "Root".into(),
    }
}

fn verdict(method: &Exact, record: &Record, visit: &Visit) -> String {
    let open = visit.children.iter().filter(|&&bound| bound <= record.target).count();
    match visit.blocker.filter(|_| has_branched(record, visit)) {
        None => "no schedule here beats Schrage's".into(),
        Some(job) if open == 0 => {
            format!("job {} fits on neither side of its set", method.incumbent.instance.label(job))
        }
        Some(job) => format!("branches on job {}", method.incumbent.instance.label(job)),
    }
}

pub fn node(method: &Exact, record: &Record, visit: &Visit) -> SearchNode {
    let is_open = visit.children.iter().any(|&bound| bound <= record.target);
    let value = |time| (!method.has_deadlines()).then(|| method.cost(time));
    SearchNode {
        depth: visit.depth,
        label: label(method, visit).replacen("Job", "job", 1).replacen("Root", "root", 1),
        lower: value(visit.bound),
        upper: value(visit.value),
        verdict: verdict(method, record, visit),
        closed: !(has_branched(record, visit) && is_open),
        current: false,
    }
}
