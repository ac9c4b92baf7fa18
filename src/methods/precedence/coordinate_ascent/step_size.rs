//! The size of one move, from the weights and lengths at its two ends.

/// What a sweep reads of an arc, side by side in memory.
#[derive(Clone, Copy)]
pub struct ArcEnds {
    pub before: u32,
    pub after: u32,
    pub lengths: [i64; 2],
    /// The paper works on the transitive reduction: an implied arc is never raised.
    pub implied: bool,
}

impl ArcEnds {
    /// The change of `multiplier` that makes the two w′ meet without taking it below zero. It is
    /// `None` if they agree in `precision` bits. With `NARROW`, the weights must fit 64 bits.
    #[inline(always)]
    pub fn change<const NARROW: bool>(
        &self,
        weights: &[i128],
        multiplier: i128,
        precision: u32,
    ) -> Option<i128> {
        let times = |job: u32, length: i64| match NARROW {
            true => i128::from(weights[job as usize] as i64) * i128::from(length),
            false => weights[job as usize] * i128::from(length as u64),
        };
        let pull = times(self.after, self.lengths[0]);
        let difference = pull - times(self.before, self.lengths[1]);
        let is_barred = if difference > 0 { self.implied } else { multiplier == 0 };
        if is_barred || difference.abs() <= pull.abs() >> precision {
            return None;
        }
        let total = self.lengths[0] + self.lengths[1];
        let amount = match i64::try_from(difference) {
            Ok(small) => i128::from(small / total),
            Err(_) => difference / i128::from(total),
        };
        (amount != 0).then(|| amount.max(-multiplier))
    }
}

/// Whether the weights fit 64 bits after any moves. A move leaves its two w′ between their old
/// values, so none ever passes the greatest one now.
pub fn stay_narrow(weights: &[i128], lengths: &[i64]) -> bool {
    let steepest = i128::from(i64::MAX / lengths.iter().copied().fold(1, i64::max));
    let fits = |(weight, &length): (&i128, &i64)| weight.abs() < steepest * i128::from(length);
    weights.iter().zip(lengths).all(fits)
}
