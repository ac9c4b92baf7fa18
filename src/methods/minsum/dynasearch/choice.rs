//! The dynamic program of a pass: the best set of moves on stretches that do not overlap.
//!
//! For each last slot, the moves from a block of first slots are priced together in vector
//! registers, in the narrowest integers that hold them. A swap is only bounded there, by the slopes
//! of the slots in between. The few stretches that could save something are then looked at one by one.

use std::ops::{Add, Mul, Range, Sub};

use multiversion::multiversion;

use super::{Kind, Slot};
use crate::numeric::{Cancel, Cancelled};

/// The slots in a block.
const LANES: usize = 16;

/// The last move of the best set for some leading slots, with its first slot.
pub type Choice = Option<(usize, Kind)>;

/// A cost, a time or a place.
trait Number: Copy + Ord + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    const ZERO: Self;
    const MAX: Self;
    /// The value must fit.
    fn of(value: i64) -> Self;
}

macro_rules! numbers {
    ($($integer:ty),*) => {$(
        impl Number for $integer {
            const ZERO: Self = 0;
            const MAX: Self = <$integer>::MAX;
            #[inline(always)]
            fn of(value: i64) -> Self {
                value as $integer
            }
        }
    )*};
}
numbers!(i32, i64, i128);

/// For each number of leading slots, from none to all. A stretch has at most `most` slots before its last.
pub fn choose(slots: &[Slot], most: usize, cancel: Cancel) -> Result<Vec<Choice>, Cancelled> {
    let steepness: i128 =
        slots.iter().map(|slot| i128::from(slot.task.early + slot.task.late)).sum();
    let latest = slots.iter().map(|slot| slot.end.max(slot.task.due.abs())).max().unwrap_or(0);
    // No sum is more than a few times this in size.
    match (steepness + 1) * (i128::from(latest) + 1) + slots.len() as i128 {
        size if size < 1 << 27 => choose_in::<i32>(slots, most, cancel),
        size if size < 1 << 59 => choose_in::<i64>(slots, most, cancel),
        _ => choose_in::<i128>(slots, most, cancel),
    }
}

/// The moves of the best set, in order, each with its first and its last slot.
pub fn moves(choices: &[Choice]) -> Vec<(Kind, usize, usize)> {
    let (mut moves, mut end) = (Vec::new(), choices.len() - 1);
    while end > 0 {
        moves.extend(choices[end].map(|(first, kind)| (kind, first, end - 1)));
        end = choices[end].map_or(end - 1, |(first, _)| first);
    }
    moves.reverse();
    moves
}

/// The cost function of a slot, by how late it ends.
#[derive(Clone, Copy)]
struct Slopes<N> {
    before: N,
    /// By how much the slope rises at the due date.
    bend: N,
}

impl<N: Number> Slopes<N> {
    #[inline(always)]
    fn at(self, lateness: N) -> N {
        self.before + if lateness > N::ZERO { self.bend } else { N::ZERO }
    }

    #[inline(always)]
    fn cost(self, lateness: N) -> N {
        self.at(lateness) * lateness
    }
}

/// Consecutive slots, field by field.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block<N> {
    place: [N; LANES],
    until: [N; LANES],
    length: [N; LANES],
    end: [N; LANES],
    lateness: [N; LANES],
    before: [N; LANES],
    bend: [N; LANES],
    cost: [N; LANES],
    /// The sum of the slopes up to it, its own included.
    slopes: [N; LANES],
    /// The least change in the cost of the slots before it.
    best: [N; LANES],
    /// Of the slots after it so far: their change in cost if it is carried past them, and their
    /// least slack.
    pulled: [N; LANES],
    slack: [N; LANES],
}

/// The slot at which the stretches end.
#[derive(Clone, Copy)]
struct Last<N> {
    place: N,
    /// The first places of the stretches, and of those that it may lead.
    reach: N,
    from: N,
    length: N,
    end: N,
    lateness: N,
    own: Slopes<N>,
    slack: N,
    /// The sum of the slopes before it.
    slopes: N,
}

/// For each first slot, the least change up to the last slot if that stretch has this move.
struct Totals<N> {
    later: [N; LANES],
    earlier: [N; LANES],
    /// For a swap: without the slots in between, and a lower bound with them.
    ends: [N; LANES],
    swap: [N; LANES],
}

impl<N: Number> Block<N> {
    fn all(slots: &[Slot]) -> Vec<Block<N>> {
        let (zeros, mut slopes) = ([N::ZERO; LANES], N::ZERO);
        let mut blocks = Vec::with_capacity(slots.len().div_ceil(LANES));
        for (chunk, first) in slots.chunks(LANES).zip((0..).step_by(LANES)) {
            let mut block = Block {
                place: std::array::from_fn(|lane| N::of((first + lane) as i64)),
                until: zeros,
                length: zeros,
                end: zeros,
                lateness: zeros,
                before: zeros,
                bend: zeros,
                cost: zeros,
                slopes: zeros,
                best: zeros,
                pulled: zeros,
                slack: [N::MAX; LANES],
            };
            for (lane, Slot { task, end, until, .. }) in chunk.iter().enumerate() {
                let own =
                    Slopes { before: N::of(-task.early), bend: N::of(task.early + task.late) };
                let lateness = N::of(end - task.due);
                slopes = slopes + own.at(lateness);
                block.until[lane] = N::of(slots.len().min(*until) as i64);
                (block.length[lane], block.end[lane]) = (N::of(task.length), N::of(*end));
                (block.before[lane], block.bend[lane]) = (own.before, own.bend);
                (block.lateness[lane], block.cost[lane]) = (lateness, own.cost(lateness));
                block.slopes[lane] = slopes;
            }
            blocks.push(block);
        }
        blocks
    }

    #[inline(always)]
    fn own(&self, lane: usize) -> Slopes<N> {
        Slopes { before: self.before[lane], bend: self.bend[lane] }
    }

    /// What a slot costs more if it is shifted.
    #[inline(always)]
    fn change(&self, lane: usize, shift: N) -> N {
        self.own(lane).cost(self.lateness[lane] + shift) - self.cost[lane]
    }

    #[inline(always)]
    fn last(&self, lane: usize, slot: &Slot, reach: usize) -> Last<N> {
        let (own, lateness) = (self.own(lane), self.lateness[lane]);
        Last {
            place: self.place[lane],
            reach: N::of(reach as i64),
            from: N::of(slot.from as i64),
            length: self.length[lane],
            end: self.end[lane],
            slack: N::of(slot.end - slot.task.earliest_end()),
            slopes: self.slopes[lane] - own.at(lateness),
            lateness,
            own,
        }
    }

    /// Extends the stretches from these slots to `last`. `pushed` is the change in the cost of
    /// each stretch if `last` goes ahead of it. A move that is not allowed costs `MAX`.
    #[inline(always)]
    fn extend_to(&mut self, last: Last<N>, pushed: &[N; LANES]) -> Totals<N> {
        let never = [N::MAX; LANES];
        let mut totals = Totals { later: never, earlier: never, ends: never, swap: never };
        let change = |back: N| last.own.cost(last.lateness - back) - last.own.cost(last.lateness);
        let only = |allowed: bool, total: N| if allowed { total } else { N::MAX };
        for (lane, &pushed) in pushed.iter().enumerate() {
            let (place, length, best) = (self.place[lane], self.length[lane], self.best[lane]);
            let (ahead, shift) = (last.end - self.end[lane], last.length - length);
            let is_first = (last.reach <= place) & (place < last.place);
            let may_wait = is_first & (last.place <= self.until[lane]);
            let may_lead = is_first & (last.from <= place) & (ahead - shift <= last.slack);
            let may_swap = may_wait & may_lead & (N::ZERO - shift <= self.slack[lane]);
            let (waits, leads) = (self.change(lane, ahead), change(ahead - shift));
            let pull = change(length);
            let pulled = self.pulled[lane] + if is_first { pull } else { N::ZERO };
            let slack = self.slack[lane].min(only(is_first, last.slack));
            (self.pulled[lane], self.slack[lane]) = (pulled, slack);
            let (ends, between) = (best + waits + leads, last.slopes - self.slopes[lane]);
            totals.later[lane] = only(may_wait & (length <= slack), best + pulled + waits);
            totals.earlier[lane] = only(may_lead, best + pushed + leads);
            totals.ends[lane] = ends;
            totals.swap[lane] = only(may_swap, ends + between * shift);
        }
        totals
    }
}

impl<N: Number> Totals<N> {
    /// Whether some move may come below `least`.
    #[inline(always)]
    fn promise(&self, least: N) -> bool {
        let mut any = false;
        for totals in [&self.later, &self.earlier, &self.swap] {
            any |= totals.iter().fold(false, |any, &total| any | (total < least));
        }
        any
    }
}

/// What some slots cost more if they are all shifted.
#[inline(always)]
fn shifted<N: Number>(blocks: &[Block<N>], places: Range<usize>, shift: N) -> N {
    let (from, to) = (N::of(places.start as i64), N::of(places.end as i64));
    let mut sums = [N::ZERO; LANES];
    for block in &blocks[places.start / LANES..places.end.div_ceil(LANES)] {
        for (lane, sum) in sums.iter_mut().enumerate() {
            let (place, change) = (block.place[lane], block.change(lane, shift));
            *sum = *sum + if (from <= place) & (place < to) { change } else { N::ZERO };
        }
    }
    sums.into_iter().fold(N::ZERO, N::add)
}

/// Of equally good moves it takes the shortest stretch, and there the first in the order below.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
fn choose_in<N: Number>(
    slots: &[Slot],
    most: usize,
    cancel: Cancel,
) -> Result<Vec<Choice>, Cancelled> {
    let mut blocks = Block::<N>::all(slots);
    let mut pushed = vec![[N::ZERO; LANES]; blocks.len()];
    let (mut least, mut choices) = (N::ZERO, vec![None; slots.len() + 1]);
    for (j, slot) in slots.iter().enumerate() {
        cancel.check_at(j)?;
        let reach = j.saturating_sub(most);
        let (last, near) =
            (blocks[j / LANES].last(j % LANES, slot, reach), reach / LANES..j.div_ceil(LANES));
        blocks[j / LANES].best[j % LANES] = least;
        for (block, pushed) in blocks[near.clone()].iter().zip(&mut pushed[near.clone()]) {
            let mut changes = [N::ZERO; LANES];
            for (lane, change) in changes.iter_mut().enumerate() {
                *change = block.change(lane, last.length);
            }
            *pushed = changes;
        }
        let mut sum = N::ZERO;
        for pushed in pushed.as_flattened_mut()[reach..j].iter_mut().rev() {
            sum = sum + *pushed;
            *pushed = sum;
        }
        for index in near.rev() {
            let totals = blocks[index].extend_to(last, &pushed[index]);
            if !totals.promise(least) {
                continue;
            }
            for lane in (0..LANES).rev() {
                let i = index * LANES + lane;
                if totals.later[lane] < least {
                    (least, choices[j + 1]) = (totals.later[lane], Some((i, Kind::Later)));
                }
                if totals.earlier[lane] < least {
                    (least, choices[j + 1]) = (totals.earlier[lane], Some((i, Kind::Earlier)));
                }
                if totals.swap[lane] < least {
                    let shift = last.length - blocks[index].length[lane];
                    let total = totals.ends[lane] + shifted(&blocks, i + 1..j, shift);
                    if total < least {
                        (least, choices[j + 1]) = (total, Some((i, Kind::Swap)));
                    }
                }
            }
        }
    }
    Ok(choices)
}

#[cfg(test)]
mod tests {
    use super::super::slots;
    use super::*;
    use crate::methods::minsum::problem::Problem;
    use crate::methods::tests::check;
    use crate::methods::tests::minsum_cases::any_case;
    use crate::model::Schedule;

    /// What a move adds to the cost of a stretch, if it is allowed, by running it afresh.
    fn change(slots: &[Slot], first: usize, last: usize, kind: Kind) -> Option<i128> {
        let mut moved = slots[first..=last].to_vec();
        kind.apply(&mut moved);
        let mut clock = slots[first].end - slots[first].task.length;
        let placed = |place: usize, slot: &Slot| (slot.from..=slot.until).contains(&place);
        let waits = kind == Kind::Earlier || placed(last, &slots[first]);
        let leads = kind == Kind::Later || placed(first, &slots[last]);
        let changes = moved.iter().map(|Slot { task, end, .. }| {
            clock += task.length;
            (clock >= task.earliest_end()).then(|| task.cost(clock) - task.cost(*end))
        });
        changes.sum::<Option<i128>>().filter(|_| waits && leads)
    }

    fn plain(slots: &[Slot]) -> Vec<Choice> {
        let mut best = vec![(0, None)];
        for last in 0..slots.len() {
            let kinds = |first| [Kind::Later, Kind::Earlier, Kind::Swap].map(|kind| (first, kind));
            let moves = (0..last).rev().flat_map(kinds).filter_map(|(first, kind)| {
                Some((best[first].0 + change(slots, first, last, kind)?, Some((first, kind))))
            });
            let none = std::iter::once((best[last].0, None));
            best.push(none.chain(moves).min_by_key(|choice| choice.0).unwrap());
        }
        best.into_iter().map(|choice| choice.1).collect()
    }

    #[test]
    fn blocks_of_any_integers_choose_what_trying_every_move_does() {
        check(200, any_case(40), |case| {
            let instance = case.instance();
            let sequence = instance.precedence().topological_order();
            let schedule = Schedule::from_sequence(&instance, sequence).unwrap();
            let slots = slots(&Problem::new(&instance), &schedule);
            let expected = Ok(plain(&slots));
            assert_eq!(choose(&slots, slots.len(), Cancel::NEVER), expected);
            assert_eq!(choose_in::<i128>(&slots, slots.len(), Cancel::NEVER), expected);
        });
    }
}
