//! The keys that wait for the worker, and which of them come from a key that is held down.
//!
//! Every key that was typed takes effect. The repeats of a held key do only while the worker keeps
//! up with them, so that the run stops when the key is let go.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use crossterm::event::Event as Input;

/// The time between a keyboard's repeats. Keys that are typed ahead or sent by a script come
/// faster, and fingers tap slower.
const REPEAT_GAP: RangeInclusive<Duration> = Duration::from_millis(8)..=Duration::from_millis(110);
/// A key is held once it has come so often at that pace.
const HELD_AFTER: usize = 3;
/// A repeat that has waited this long is dropped.
const SHELF_LIFE: Duration = Duration::from_millis(200);

pub struct Key {
    pub input: Input,
    /// Whether it repeats a held key that moves the run.
    pub is_repeat: bool,
    arrival: Instant,
}

#[derive(Default)]
pub struct Typed {
    waiting: VecDeque<Key>,
    last: Option<(Input, Instant)>,
    /// How often in a row the last key has come at the pace of repeats.
    streak: usize,
}

impl Typed {
    pub fn push(&mut self, input: Input, arrival: Instant, moves_run: bool) {
        match self.last.replace((input.clone(), arrival)) {
            Some((last, time)) if last == input && arrival <= time + *REPEAT_GAP.end() => {
                self.streak += usize::from(arrival >= time + *REPEAT_GAP.start());
            }
            _ => self.streak = 1,
        }
        // Behind another key, it may turn out to be a letter of a note.
        let is_repeat =
            moves_run && self.streak >= HELD_AFTER && self.inputs().all(|other| *other == input);
        self.waiting.push_back(Key { input, is_repeat, arrival });
    }

    pub fn front(&self) -> Option<&Key> {
        self.waiting.front()
    }

    pub fn pop(&mut self) -> Option<Input> {
        self.waiting.pop_front().map(|key| key.input)
    }

    /// Takes back the key that came last if it is still waiting, and returns whether it did.
    pub fn pop_last_if(&mut self, is_meant: impl Fn(&Input) -> bool) -> bool {
        self.waiting.pop_back_if(|key| is_meant(&key.input)).is_some()
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.waiting.iter().map(|key| &key.input)
    }

    /// When the first key is dropped, if it is a repeat.
    pub fn deadline(&self) -> Option<Instant> {
        self.front().filter(|key| key.is_repeat).map(|key| key.arrival + SHELF_LIFE)
    }

    pub fn drop_stale_repeats(&mut self, now: Instant) {
        while self.deadline().is_some_and(|deadline| deadline <= now) {
            self.waiting.pop_front();
        }
    }
}

#[cfg(test)]
mod tests {
    use crossterm::event::KeyCode;

    use super::*;

    #[test]
    fn only_the_repeats_of_a_held_key_go_stale() {
        // Milliseconds between 30 keys, whether they move the run, and how many must stay.
        for (gap, moves_run, kept) in
            [(1, true, 30), (150, true, 30), (30, false, 30), (30, true, 2)]
        {
            let start = Instant::now();
            let mut typed = Typed::default();
            for index in 0..30 {
                let arrival = start + Duration::from_millis(gap * index);
                typed.push(Input::Key(KeyCode::Char('n').into()), arrival, moves_run);
            }
            let later = || {
                typed.drop_stale_repeats(start + Duration::from_secs(60));
                typed.pop()
            };
            assert_eq!(std::iter::from_fn(later).count(), kept, "{gap} ms apart");
        }
    }
}
