//! A list in which items move without shifting the others, and still compare in O(1).
//!
//! Each item has a rank, and ranks rise along the list, with wide gaps. Where a gap runs out, the next
//! ranks are spread again, as few as leave room for the square of their number (Dietz and Sleator, 1987).

const GONE: u64 = u64::MAX;

#[derive(Clone, Copy)]
struct Link {
    previous: usize,
    next: usize,
    rank: u64,
}

#[derive(Clone)]
pub struct RankedList {
    /// One for each item, and a last one of rank 0 that closes the ring.
    links: Vec<Link>,
}

impl RankedList {
    /// `order` holds each of `0..order.len()` once.
    pub fn new(order: &[usize]) -> RankedList {
        let ring = order.len();
        let mut list =
            RankedList { links: vec![Link { previous: ring, next: ring, rank: 0 }; ring + 1] };
        order.iter().for_each(|&item| list.link_before(item, ring));
        list.spread(ring, order.len(), GONE);
        list
    }

    fn ring(&self) -> usize {
        self.links.len() - 1
    }

    pub fn contains(&self, item: usize) -> bool {
        self.links[item].rank != GONE
    }

    pub fn rank(&self, item: usize) -> u64 {
        self.links[item].rank
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let after = |&item: &usize| Some(self.links[item].next).filter(|&next| next != self.ring());
        std::iter::successors(after(&self.ring()), after)
    }

    pub fn remove(&mut self, item: usize) {
        let Link { previous, next, .. } = self.links[item];
        self.links[previous].next = next;
        self.links[next].previous = previous;
        self.links[item].rank = GONE;
    }

    /// Puts these items, in this order, right before another.
    pub fn move_before(&mut self, items: &[usize], other: usize) {
        items.iter().for_each(|&item| self.remove(item));
        let start = self.links[other].previous;
        items.iter().for_each(|&item| self.link_before(item, other));
        let mut count = items.len();
        let mut end = other;
        loop {
            let limit = if end == self.ring() { GONE } else { self.rank(end) };
            if limit - self.rank(start) > (count as u64).pow(2) {
                return self.spread(start, count, limit);
            } else if end == self.ring() {
                return self.spread(end, self.iter().count(), GONE);
            }
            count += 1;
            end = self.links[end].next;
        }
    }

    fn link_before(&mut self, item: usize, next: usize) {
        let previous = std::mem::replace(&mut self.links[next].previous, item);
        self.links[previous].next = item;
        self.links[item] = Link { previous, next, rank: 0 };
    }

    /// Gives so many items after `start` evenly spaced ranks below `limit`.
    fn spread(&mut self, start: usize, count: usize, limit: u64) {
        let gap = (limit - self.rank(start)) / (count as u64 + 1);
        let mut item = start;
        for _ in 0..count {
            let Link { next, rank, .. } = self.links[item];
            self.links[next].rank = rank + gap;
            item = next;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_keep_rising_however_often_one_gap_is_used() {
        for place in [0, 5, 9] {
            let mut plain: Vec<_> = (0..12).collect();
            let mut list = RankedList::new(&plain);
            for round in 0..2000 {
                let moved = [plain.remove(round % 3), plain.remove(round % 7)];
                list.move_before(&moved, plain[place]);
                plain.splice(place..place, moved);
                assert_eq!(Vec::from_iter(list.iter()), plain);
                assert!(plain.is_sorted_by(|&a, &b| list.rank(a) < list.rank(b)));
            }
        }
    }
}
