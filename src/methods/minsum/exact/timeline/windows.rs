//! The ends that a job can have in weighted tardiness, given the jobs that must then be on each side.
//!
//! The rules hold in the schedule that `dominance` keeps, if nothing but the machine holds a job back.
//! Symbols are then in the order of the due dates. Let job j end at t.
//!
//! - A job that cannot end after j runs before it, and the other way round.
//! - A job k with a later symbol runs after j if t ≤ d_k. Else some job between them, or k itself,
//!   would be followed by an earlier symbol, and could wait for it at no cost.
//! - A job i that is no longer and no lighter runs before j if it has the earlier symbol, or if it is
//!   heavier and d_i ≤ t. Swapping the two would cost no more, and in the second case less (Emmons,
//!   1969; Rinnooy Kan, Lageweg and Lenstra, 1975).

use std::ops::Range;

use super::{Piece, Timeline};

/// From which end of `job` on `other` must run before it, and up to which it must run after it.
/// `other` has the window of its ends beside it.
#[inline]
fn sides(job: &Piece, (other, ends): (&Piece, &Range<usize>), is_earlier: bool) -> (i64, i64) {
    let (first, last) = (ends.start as i64, ends.end as i64 - 1);
    let (mut from, mut until) = (last - other.length as i64 + 1, first + job.length as i64 - 1);
    let outranks = |a: &Piece, b: &Piece| a.length <= b.length && a.late >= b.late;
    let due = |piece: &Piece| if piece.late == 0 { i64::MAX } else { piece.due };
    if is_earlier {
        if last <= due(job) || outranks(other, job) {
            from = i64::MIN;
        }
        if outranks(job, other) && job.late > other.late && job.due <= first {
            until = i64::MAX;
        }
    } else {
        until = if outranks(job, other) { i64::MAX } else { until.max(due(other)) };
        if outranks(other, job) && other.late > job.late {
            from = from.min(other.due);
        }
    }
    (from, until)
}

/// By symbol, the stretches of its window in which the jobs on both sides fit.
pub fn possible_ends(line: &Timeline, windows: &[Range<usize>]) -> Vec<Vec<Range<usize>>> {
    let (pieces, mut events) = (&line.pieces[..line.len()], Vec::new());
    let stretches = |(symbol, (piece, window)): (usize, (&Piece, &Range<usize>))| {
        let (start, end) = (window.start as i64, window.end as i64);
        // The work that must run before it and after it, and the jobs that must do both.
        let (mut before, mut after) = (piece.length as i64, 0);
        events.clear();
        for (index, other) in pieces.iter().zip(windows).enumerate().filter(|(i, _)| *i != symbol) {
            let (from, until) = sides(piece, other, index < symbol);
            let (length, free) = (other.0.length as i64, until.saturating_add(1));
            // A job that would have to be on both sides takes more room than there is.
            if from < free.min(end) && start < free {
                events.push((from.max(start), line.ticks as i64, 0));
                events.push((free.min(end), -(line.ticks as i64), 0));
            }
            match from {
                _ if from <= start => before += length,
                _ if from < end => events.push((from, length, 0)),
                _ => {}
            }
            if free > start {
                after += length;
                events.extend((free < end).then_some((free, 0, -length)));
            }
        }
        events.sort_unstable_by_key(|event| event.0);
        let (mut stretches, mut time) = (Vec::<Range<usize>>::new(), start);
        for &(next, more_before, more_after) in events.iter().chain([&(end, 0, 0)]) {
            let (first, beyond) = (time.max(before), next.min(line.ticks as i64 - after + 1));
            match stretches.last_mut() {
                _ if first >= beyond => {}
                Some(last) if last.end == first as usize => last.end = beyond as usize,
                _ => stretches.push(first as usize..beyond as usize),
            }
            time = next;
            before += more_before;
            after += more_after;
        }
        stretches
    };
    pieces.iter().zip(windows).enumerate().map(stretches).collect()
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use proptest::collection::vec;

    use super::super::Scale;
    use super::*;
    use crate::methods::minsum::problem::{Problem, Task};
    use crate::methods::tests::check;
    use crate::model::Dag;
    use crate::numeric::Cancel;

    /// The least cost of the symbols outside `done`, and their first order in the dictionary that has it.
    fn first_optimum(line: &Timeline, done: u32, clock: usize) -> (i64, Vec<usize>) {
        let orders = (0..line.len()).filter(|symbol| done >> symbol & 1 == 0).map(|symbol| {
            let end = clock + line.pieces[symbol].length;
            let (cost, rest) = first_optimum(line, done | 1 << symbol, end);
            (cost + line.cost(&line.pieces[symbol], end), [vec![symbol], rest].concat())
        });
        orders.min().unwrap_or_default()
    }

    #[test]
    fn the_first_optimal_schedule_keeps_its_ends_in_any_windows_around_them() {
        let (nodes, left) = (Cell::new(0), Cell::new(0));
        let rows = vec((1..5i64, 0..4i64, -10..110i64, 0..12usize, 0..12usize), 1..8);
        check(1500, rows, |rows| {
            let work: i64 = rows.iter().map(|row| row.0).sum();
            let tasks = rows.iter().map(|&(length, late, due, ..)| Task {
                due: work * due / 100,
                late,
                ..Task::idle(length)
            });
            let problem = Problem::of(tasks.collect(), Dag::new(rows.len(), &[]).unwrap());
            let scale = Scale::of(&problem);
            let line = Timeline::new(&problem, &vec![0; rows.len()], scale, Cancel::NEVER).unwrap();
            let (mut ends, mut clock) = (vec![0; rows.len()], 0);
            for symbol in first_optimum(&line, 0, 0).1 {
                clock += line.pieces[symbol].length;
                ends[symbol] = clock;
            }
            let windows = ends.iter().zip(&rows).zip(&line.pieces).map(|((end, row), piece)| {
                end.saturating_sub(row.3).max(piece.length)..line.ticks.min(end + row.4) + 1
            });
            let windows: Vec<_> = windows.collect();
            for (stretches, end) in possible_ends(&line, &windows).iter().zip(&ends) {
                assert!(stretches.iter().any(|own| own.contains(end)), "{end} in {stretches:?}");
                left.set(left.get() + stretches.iter().map(Range::len).sum::<usize>());
            }
            nodes.set(nodes.get() + windows.iter().map(Range::len).sum::<usize>());
        });
        assert!(2 * left.get() < nodes.get(), "{left:?} of {nodes:?} are left");
    }
}
