//! The labels of the next layer so far, with a hash table that finds those of the same jobs.

use super::layer::{Counts, Label, Layer};

const EMPTY: u64 = u64::MAX;
/// An entry of the table has the upper half of a label's hash, and then its place.
const PLACE: u64 = u32::MAX as u64;

pub struct Children {
    pub labels: Vec<Label>,
    /// No label with this bound or more is wanted.
    pub cutoff: i128,
    pub counts: Counts,
    /// At most half full, and probed linearly. Its length is a power of two.
    table: Vec<u64>,
}

impl Children {
    pub fn new(cutoff: i128) -> Children {
        Children { labels: Vec::new(), cutoff, counts: Counts::default(), table: Vec::new() }
    }

    fn first_slot(&self, hash: u64) -> usize {
        (hash >> 32) as usize & (self.table.len() - 1)
    }

    fn rebuild(&mut self) {
        self.table = vec![EMPTY; (3 * self.labels.len() + 8).next_power_of_two()];
        for (place, label) in self.labels.iter().enumerate() {
            let mut slot = self.first_slot(label.hash);
            while self.table[slot] != EMPTY {
                slot = (slot + 1) & (self.table.len() - 1);
            }
            self.table[slot] = label.hash & !PLACE | place as u64;
        }
    }

    /// Adds a label that follows one of the `parents`, unless its jobs have been reached no worse. It
    /// takes the place of the first that it covers.
    pub fn add(&mut self, parents: &Layer, label: Label) {
        if 2 * self.labels.len() >= self.table.len() {
            self.rebuild();
        }
        self.counts.work += 40;
        let (mut slot, mut covered) = (self.first_slot(label.hash), None);
        while self.table[slot] != EMPTY {
            let entry = self.table[slot];
            slot = (slot + 1) & (self.table.len() - 1);
            let other = &self.labels[(entry & PLACE) as usize];
            if (entry ^ label.hash) > PLACE
                || !parents.set_of_child(other).eq(parents.set_of_child(&label))
            {
                continue;
            }
            if other.prefix.covers(&label.prefix) {
                self.counts.dominated += 1;
                return;
            }
            covered = covered.or(label.prefix.covers(&other.prefix).then_some(entry & PLACE));
        }
        if let Some(place) = covered {
            self.counts.dominated += 1;
            self.labels[place as usize] = label;
        } else {
            self.table[slot] = label.hash & !PLACE | self.labels.len() as u64;
            self.labels.push(label);
        }
    }

    pub fn absorb(&mut self, parents: &Layer, other: Children) {
        self.cutoff = self.cutoff.min(other.cutoff);
        self.counts.add(other.counts);
        other.labels.into_iter().for_each(|label| self.add(parents, label));
    }

    /// Sets aside all but the `width` labels of least bound.
    pub fn thin(&mut self, width: usize) {
        if self.labels.len() <= width {
            return;
        }
        self.counts.work += 30 * self.labels.len();
        self.counts.set_aside += self.labels.len() - width;
        let first_out =
            self.labels.select_nth_unstable_by_key(width, |label| (label.bound, label.link)).1;
        self.cutoff = self.cutoff.min(first_out.bound);
        self.labels.truncate(width);
        self.table.clear();
    }
}
