//! The words and shapes that the min-max methods share. Lateness speaks of due dates, not of tails.

use super::rules::{JobSet, Piece};
use super::tasks::Task;
use crate::methods::shapes::{Column, CriticalSet};
use crate::methods::words::{count, job_set};
use crate::model::{Instance, JobCost, JobId, Objective};

fn is_lateness(instance: &Instance) -> bool {
    instance.objective() == Objective::Lateness
}

fn has_tail(tail: i64) -> bool {
    tail > JobCost::NO_TAIL / 2
}

/// "earliest due date".
pub fn priority(instance: &Instance) -> &'static str {
    if is_lateness(instance) { "earliest due date" } else { "longest delivery time" }
}

/// What arcs have done to the numbers that the explanations quote.
pub fn about_arcs(instance: &Instance) -> &'static str {
    match instance.precedence().arc_count() {
        0 => "",
        _ if is_lateness(instance) => {
            " Release dates are first raised, and due dates lowered, to leave room for predecessors and successors."
        }
        _ => {
            " Release dates and delivery times are first raised to leave room for predecessors and successors."
        }
    }
}

/// Why a rule has chosen the job of this piece.
pub fn choice(instance: &Instance, task: Task, piece: &Piece) -> String {
    let value = if is_lateness(instance) { -task.tail } else { task.tail };
    let released = count(piece.rivals as usize + 1, "released job");
    match piece.rivals {
        0 => "It is the only job that is waiting.".into(),
        _ if !has_tail(task.tail) => format!("None of the {released} has a due date."),
        _ => {
            let value = instance.units().time(value);
            format!("Of the {released}, it has the {}, {value}.", priority(instance))
        }
    }
}

/// "Its lateness is 12 − 9 = 3."
pub fn outcome(instance: &Instance, task: Task, end: i64) -> String {
    let [end_text, value] = [end, end + task.tail].map(|time| instance.units().time(time));
    let tail = plus_tail(instance, task.tail);
    match instance.objective() {
        _ if !has_tail(task.tail) => "It has no due date.".into(),
        Objective::Lateness => format!("Its lateness is {end_text} {tail} = {value}."),
        _ => format!("It is delivered at {end_text} {tail} = {value}."),
    }
}

fn plus_tail(instance: &Instance, tail: i64) -> String {
    let is_minus = tail < 0 || tail == 0 && is_lateness(instance);
    format!("{} {}", if is_minus { '−' } else { '+' }, instance.units().time(tail.abs()))
}

/// Why no schedule beats a set's bound.
pub fn set_bound(instance: &Instance, set: &JobSet) -> String {
    let time = |time| instance.units().time(time);
    let head = time(set.head);
    let work = time(set.work);
    let bound = time(set.bound_on(instance.machines()));
    let names = job_set(instance, &set.jobs);
    let used = instance.machines().min(set.jobs.len());
    let (shared, rounded) = match used {
        1 => (work.clone(), ""),
        _ if set.work % used as i64 == 0 => (format!("{work}/{used}"), ""),
        _ => (format!("{work}/{used}"), ", rounded up"),
    };
    let (ending, tail) = match instance.objective() {
        Objective::Makespan if set.tail == 0 => (String::new(), String::new()),
        Objective::Lateness => {
            (format!(", and all are due by {}", time(-set.tail)), plus_tail(instance, set.tail))
        }
        _ => (
            format!(", and at least {} follows the last", time(set.tail)),
            plus_tail(instance, set.tail),
        ),
    };
    let sum = format!("{head} + {shared} {tail}");
    format!(
        "No job of the set ({names}) starts before {head}, its work is {work}{ending}. So no schedule \
         beats {} = {bound}{rounded}.",
        sum.trim_end()
    )
}

pub fn set_shape(instance: &Instance, set: &JobSet) -> CriticalSet {
    let time = |time: i64| instance.units().time_f64(time as f64);
    CriticalSet {
        name: "Critical set",
        statement: set_bound(instance, set),
        window: time(set.head)..time(set.bound_on(instance.machines()) - set.tail),
        jobs: set.jobs.clone(),
    }
}

/// The heads and tails, where arcs have changed them.
pub fn columns(instance: &Instance, tasks: &[Task]) -> Vec<Column> {
    let column = |name, meaning, value: &dyn Fn(Task) -> Option<i64>| {
        let shown = |job: JobId| Some(instance.units().time_f64(value(tasks[job])? as f64));
        Column { name, meaning, values: (0..tasks.len()).map(shown).collect() }
    };
    if instance.precedence().arc_count() == 0 {
        return Vec::new();
    }
    let tails = match is_lateness(instance) {
        true => column("d′", "the due date that leaves room for the successors", &|task| {
            has_tail(task.tail).then_some(-task.tail)
        }),
        false => column("q′", "the delivery time with room for the successors", &|task| {
            Some(task.tail)
        }),
    };
    vec![
        column("r′", "the release date with room for the predecessors", &|task| Some(task.head)),
        tails,
    ]
}
