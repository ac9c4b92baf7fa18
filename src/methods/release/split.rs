//! `split`: the job-splitting bound BPP2.
//!
//! Share a job's weight out among its pieces, and charge each piece for the work of the job that
//! follows it. A schedule that runs jobs whole costs what it did, whatever the shares. `preemptive`
//! shares in proportion; here an interrupted job moves weight to the part that has to wait.
//!
//! The result is a bound if no other preemptive schedule is cheaper under these shares. That holds
//! if the ratios of a job's pieces never fall, and no piece has a lower ratio than any piece still
//! to come of another released job: an exchange of work then never gets more weight done by any
//! time. Each interruption moves as much as these two rules allow. The same pieces with
//! proportional shares cost no more, so the bound is at least that of `preemptive`.
//!
//! It costs O(n log n). Source: Belouadah, Posner and Potts (1992), as outlined by Savelsbergh,
//! Uma and Wein (2005), section 2.3.

use std::collections::BTreeMap;

use super::events::Events;
use super::machine::Mode;
use super::ratio::Ratio;
use super::relaxed::Piece;
use crate::methods::Descriptor;
use crate::model::JobId;

pub static DESCRIPTOR: Descriptor = Descriptor {
    name: "split",
    family: super::FAMILY,
    summary: "a higher bound: interrupted jobs move weight to their later pieces",
    source: "Belouadah, Posner and Potts (1992)",
    step: "piece",
    unit: "busy period",
    options: &[],
    open_ended: false,
    revision: 1,
    shows: &[],
    support: super::SUPPORT,
    start: |setup| Events::start(setup, Mode::Split),
};

/// What limits the weight that can be moved.
#[derive(Clone, Default)]
pub struct Shifter {
    /// The end and the ratio of each piece whose ratio is below that of all later ones.
    lows: Vec<(i64, Ratio)>,
    /// For each interrupted job, the least and the highest ratio that its next pieces may have.
    limits: BTreeMap<JobId, [Ratio; 2]>,
}

impl Shifter {
    /// Records a piece of a job that has waited from `since` on, at this ratio. If it is
    /// interrupted, `others` has the highest ratio that waited meanwhile and that of the newcomer.
    /// Returns the new ratios of the piece and of the rest, if weight has moved.
    pub fn run(
        &mut self,
        piece: Piece,
        since: i64,
        ratio: Ratio,
        others: Option<[Ratio; 2]>,
    ) -> Option<[Ratio; 2]> {
        let limits = self.limits.remove(&piece.job);
        let shifted = others.and_then(|[waiting, newcomer]| {
            let [floor, cap] = limits.unwrap_or([Ratio::ZERO, Ratio::INFINITE]);
            let passed = self.lows.get(self.lows.partition_point(|&(end, _)| end <= since));
            let cap = passed.map_or(cap, |&(_, low)| cap.min(low));
            let lengths = [piece.end - piece.start, piece.whole - piece.after];
            let shifted = shift(ratio, lengths, floor.max(waiting), cap.min(newcomer));
            // The piece's weight has been rounded down by less than one part.
            let own = shifted.map_or(ratio, |[own, _]| Ratio { weight: own.weight + 1, ..own });
            let exact = shifted.filter(|_| weigh(ratio, lengths[0] + lengths[1]).1);
            self.limits.insert(piece.job, [exact.map_or(own, |[own, _]| own), cap]);
            shifted
        });
        let own = shifted.map_or(ratio, |[own, _]| own);
        self.lows.truncate(self.lows.partition_point(|&(_, low)| low < own));
        self.lows.push((piece.end, own));
        shifted
    }
}

/// The weight of so much work at a finite ratio, rounded down, and whether that is exact.
fn weigh(ratio: Ratio, work: i64) -> (i128, bool) {
    let (weight, length) = (i128::from(ratio.weight) * i128::from(work), i128::from(ratio.length));
    (weight / length, weight % length == 0)
}

/// Moves weight from a piece to the rest of its job, until the piece's ratio falls to `floor` or
/// the rest's rises to `cap`. Nothing is gained if only a job of length zero interrupts.
fn shift(ratio: Ratio, [first, rest]: [i64; 2], floor: Ratio, cap: Ratio) -> Option<[Ratio; 2]> {
    if cap == Ratio::INFINITE {
        return None;
    }
    let (total, (least, exact)) = (weigh(ratio, first + rest).0, weigh(floor, first));
    let later = (total - least - i128::from(!exact)).min(weigh(cap, rest).0);
    let part = |weight: i128, length| Some(Ratio { weight: weight.try_into().ok()?, length });
    Some([part(total - later, first)?, part(later, rest)?]).filter(|[_, rest]| *rest > ratio)
}
