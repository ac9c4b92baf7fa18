//! What kind of instance it is, and why its bounds did or did not meet.

use crate::methods::shapes::{Block, Obstacle, Shapes};
use crate::methods::words;
use crate::model::{Feature, Instance, Job, Value};
use crate::session::{Report, Status};

/// The special cases that the literature treats apart.
pub fn structure(instance: &Instance, shapes: &Shapes) -> String {
    let (jobs, order) = (instance.jobs(), instance.precedence());
    let joins = (0..jobs.len()).any(|job| order.incoming(job).len() > 1);
    let forks = (0..jobs.len()).any(|job| order.outgoing(job).len() > 1);
    let arcs = match (joins, forks) {
        _ if order.arc_count() == 0 => None,
        (false, false) => Some("chains"),
        (false, true) => Some("out-trees"),
        (true, false) => Some("in-trees"),
        (true, true) => shapes.kind_of_order,
    };
    let equal = |key: fn(&Job) -> Option<i64>| {
        jobs.len() > 1 && jobs.iter().all(|job| key(job).is_some() && key(job) == key(&jobs[0]))
    };
    let dated = instance.problem().has(Feature::DueDates);
    let kinds = [
        arcs,
        equal(|job| Some(job.length)).then_some("equal lengths"),
        (!instance.is_project() && equal(|j| Some(j.weight))).then_some("equal weights"),
        (dated && equal(|job| job.due)).then_some("common due date"),
    ];
    let kinds: Vec<_> = kinds.into_iter().flatten().collect();
    if kinds.is_empty() { "general".into() } else { kinds.join(", ") }
}

/// `place` is the stage that the method has reached.
pub fn verdict(report: &Report, method: &str, shapes: &Shapes, place: &str) -> String {
    let place = if place.is_empty() { String::new() } else { format!(" ({place})") };
    match (report.status, &shapes.obstacle, gap_holders(&shapes.blocks)) {
        (Status::Optimal, ..) => "solved".into(),
        (Status::Infeasible, ..) => match report.conflicting_jobs.len() {
            0 => "infeasible: no schedule meets the deadlines".into(),
            1 => "infeasible: one job cannot meet its deadline".into(),
            jobs => format!("infeasible: {jobs} jobs cannot all meet their deadlines"),
        },
        (Status::Contradiction, ..) => "CONTRADICTION: the lower bound is above the upper".into(),
        (Status::Limit, ..) if report.steps == 0 => "too large to start on in this time".into(),
        (_, Some(Obstacle::LongHorizon(_) | Obstacle::CoarseTime), _) => {
            "horizon too long for the time-indexed network".into()
        }
        (_, Some(Obstacle::NoNetwork(why)), _) => format!("no time-indexed network: {why}"),
        (_, Some(Obstacle::LargePieces), Some(holders)) => {
            format!("{holders}; --memory-limit rules out the ordering LP")
        }
        (_, _, Some(holders)) => holders,
        (Status::Finished, ..) if report.lower.is_none() => {
            format!("{method} gives no lower bound")
        }
        (Status::Finished, ..) if report.upper.is_none() => format!("{method} gives no schedule"),
        (Status::Finished, ..) => format!("{method} ends with a gap{place}"),
        _ if report.upper.is_none() => format!("no schedule in this time{place}"),
        _ => format!("time ran out with a gap{place}"),
    }
}

/// Where the gap is, if the blocks have bounds of their own.
fn gap_holders(blocks: &[Block]) -> Option<String> {
    let gap =
        |block: &Block| Some((block.upper? - Value::from(block.lower?.ceil()), block.jobs.len()));
    let gaps: Vec<_> = blocks.iter().filter_map(gap).filter(|gap| gap.0 > Value::ZERO).collect();
    let &(most, jobs) = gaps.iter().max()?;
    let share = most.to_f64() / gaps.iter().map(|gap| gap.0).sum::<Value>().to_f64();
    let (jobs, percent) = (words::count(jobs, "job"), (100.0 * share).floor());
    Some(match gaps.len() {
        1 => format!("one block of {jobs} holds all of the gap"),
        _ if share >= 0.5 => format!("one block of {jobs} holds {percent}% of the gap"),
        open => format!("{open} blocks share the gap; one of {jobs} holds {percent}%"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_verdict_names_the_block_that_holds_the_gap() {
        let block = |&(jobs, gap): &(usize, i128)| Block {
            jobs: vec![0; jobs],
            ratio: 1.0,
            settled: true,
            lower: Some(100.into()),
            upper: Some((100 + gap).into()),
        };
        let cases: [(&[_], _); _] = [
            (&[(9, 0)], None),
            (&[(9, 0), (4, 3)], Some("one block of 4 jobs holds all of the gap")),
            (&[(740, 96), (900, 4)], Some("one block of 740 jobs holds 96% of the gap")),
            (&[(5, 3), (6, 4), (7, 3)], Some("3 blocks share the gap; one of 6 jobs holds 40%")),
        ];
        for (blocks, expected) in cases {
            assert_eq!(gap_holders(&Vec::from_iter(blocks.iter().map(block))).as_deref(), expected);
        }
    }
}
