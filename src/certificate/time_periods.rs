//! Finds the period that holds a time, at once if the periods are of about one length.

pub struct PeriodIndex {
    /// Where each period but the first begins.
    knots: Vec<i64>,
    /// For each stretch of 2^`shift` units of time, the period in which it begins.
    shortcuts: Vec<usize>,
    shift: u32,
}

impl PeriodIndex {
    /// The knots rise from above 0. The last period has no end.
    pub fn new(knots: &[i64]) -> PeriodIndex {
        let last = knots.last().copied().unwrap_or(0);
        let shift = (last / (2 * knots.len() as i64 + 1)).max(1).ilog2();
        let shortcut = |stretch: i64| knots.partition_point(|&knot| (knot - 1) >> shift < stretch);
        let shortcuts = (0..=(last >> shift) + 1).map(shortcut).collect();
        PeriodIndex { knots: knots.to_vec(), shortcuts, shift }
    }

    /// For a time that is not negative.
    #[inline]
    pub fn period(&self, time: i64) -> usize {
        match self.shortcuts.get((time >> self.shift) as usize..) {
            Some(&[first, last, ..]) => {
                first + self.knots[first..last].partition_point(|&knot| knot <= time)
            }
            _ => self.knots.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_begins_at_its_knot() {
        for knots in [&[][..], &[1], &[1, 2, 3], &[5, 6, 64, 65, 128, 300], &[7, i64::MAX - 9]] {
            let index = PeriodIndex::new(knots);
            for time in (0..400).chain(i64::MAX - 12..=i64::MAX) {
                assert_eq!(index.period(time), knots.partition_point(|&knot| knot <= time));
            }
        }
    }
}
