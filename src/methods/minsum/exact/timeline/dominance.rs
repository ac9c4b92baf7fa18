//! Which runs of adjacent symbols cannot be part of the one schedule that the proof must keep.
//!
//! That schedule is the optimal one whose string comes first in dictionary order. A run is ruled
//! out if it repeats a job or breaks an arc, or if a feasible reordering of it costs less, or costs
//! the same and starts with an earlier symbol. Nothing outside the run moves, so the reordered
//! string would be a schedule that is cheaper, or optimal and earlier in the dictionary.

use super::{Symbol, Timeline};

/// Whether `second` may directly follow `first`, which ends at the tick `between`.
#[inline]
pub fn allows_pair(line: &Timeline, first: Symbol, second: Symbol, between: usize) -> bool {
    if first == second {
        return first == line.idle();
    }
    if line.has_arcs() && (line.precedes(first, second) || line.precedes(second, first)) {
        return line.precedes(first, second);
    }
    let (a, b) = (line.piece(first), line.piece(second));
    let end = between + b.length;
    let (kept, swapped) = (
        line.cost(a, between) + line.cost(b, end),
        line.cost(b, end - a.length) + line.cost(a, end),
    );
    (end - a.length < b.first_end) | (kept < swapped + i64::from(first < second))
}

/// Whether a symbol that ends at `end` loses nothing by letting any other go first.
pub fn can_wait(line: &Timeline, symbol: Symbol, end: usize) -> bool {
    let piece = line.piece(symbol);
    !line.has_arcs()
        && line.cost(piece, line.ticks.min(end + line.longest)) <= line.cost(piece, end)
}

/// A symbol that starts at `start` is allowed after one that can wait only if that is below this number.
///
/// If it can go ahead of any other and gains by it, it is never allowed; if it loses nothing, only
/// after earlier symbols. Costs are convex, so the ends of the range decide.
pub fn bar(line: &Timeline, symbol: Symbol, start: usize) -> Symbol {
    let piece = line.piece(symbol);
    let (end, soonest) = (start + piece.length, start.saturating_sub(line.longest) + piece.length);
    let change = line.cost(piece, soonest).max(line.cost(piece, end - 1)) - line.cost(piece, end);
    match change {
        _ if soonest < piece.first_end || symbol >= line.idle() => Symbol::MAX,
        ..0 => 0,
        0 => symbol,
        _ => Symbol::MAX,
    }
}

/// Whether a run of three or more symbols from the tick `start` stands up to the reorderings that
/// involve both of its ends: either goes to the other end, or they swap. For three symbols whose
/// pairs are allowed, these are all that there are.
#[inline(always)]
pub fn allows_run(line: &Timeline, run: &[Symbol], start: usize) -> bool {
    let &[first, ref middle @ .., last] = run else { return true };
    if first == last {
        return first == line.idle();
    }
    let (mut may_wait, mut may_lead) = (true, true);
    if line.has_arcs() {
        if line.precedes(last, first) {
            return false;
        }
        may_wait = !run[1..].iter().any(|&other| line.precedes(first, other));
        may_lead = !run[..run.len() - 1].iter().any(|&other| line.precedes(other, last));
    }
    let (a, z) = (line.piece(first), line.piece(last));
    let (mut end, mut slack) = (start + a.length, usize::MAX);
    let (mut kept, mut waited) = (line.cost(a, end), 0);
    let mut swapped = line.cost(z, start + z.length);
    let mut led = swapped + line.cost(a, end + z.length);
    for piece in middle.iter().map(|&symbol| line.piece(symbol)) {
        end += piece.length;
        kept += line.cost(piece, end);
        waited += line.cost(piece, end - a.length);
        led += line.cost(piece, end + z.length);
        swapped += line.cost(piece, end + z.length - a.length);
        slack = slack.min(end - piece.first_end);
    }
    end += z.length;
    kept += line.cost(z, end);
    waited += line.cost(z, end - a.length) + line.cost(a, end);
    swapped += line.cost(a, end);
    may_lead &= start + z.length >= z.first_end;
    let beats = |cost: i64, head: Symbol| cost < kept + i64::from(head < first);
    let leads = may_lead & beats(led, last);
    let waits = may_wait & (a.length <= slack.min(end - z.first_end)) & beats(waited, run[1]);
    let fits = may_wait & may_lead & (a.length <= slack.saturating_add(z.length));
    !(leads | waits | fits & beats(swapped, last))
}
