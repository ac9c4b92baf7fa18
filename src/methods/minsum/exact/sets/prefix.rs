//! The cost of the first jobs of a sequence, by the time at which they end.

use crate::methods::minsum::problem::Task;

/// The least cost of some jobs in a fixed order, as a function of the time by which they end.
/// It is convex and does not rise; without earliness it is constant.
#[derive(Clone, Debug, Default)]
pub struct Prefix {
    /// They cannot end before this.
    pub earliest: i64,
    /// Their cost with all the time that they want.
    pub least: i128,
    /// In order of time: each unit by which the end is before this time costs so much more.
    bends: Vec<(i64, i64)>,
}

impl Prefix {
    pub fn at(&self, end: i64) -> i128 {
        let extra =
            |&(time, slope): &(i64, i64)| i128::from(slope) * i128::from((time - end).max(0));
        self.least + self.bends.iter().map(extra).sum::<i128>()
    }

    pub fn bends(&self) -> &[(i64, i64)] {
        &self.bends
    }

    /// With one more job, where no job gains by waiting.
    #[inline]
    pub fn plus(&self, end: i64, cost: i128) -> Prefix {
        Prefix { earliest: end, least: self.least + cost, bends: Vec::new() }
    }

    pub fn then(&self, task: &Task) -> Prefix {
        let earliest = self.earliest.max(task.release) + task.length;
        let shifted = self.bends.iter().map(|&(time, slope)| (time + task.length, slope));
        let mut bends: Vec<_> = shifted.filter(|bend| bend.0 > earliest).collect();
        // The job costs late·(C − due), plus (early + late)·(due − C) if it is early.
        let (mut least, mut rise) = (self.least, task.late);
        if task.due > earliest {
            let place = bends.partition_point(|bend| bend.0 < task.due);
            bends.insert(place, (task.due, task.early + task.late));
        }
        while let Some((time, slope)) = bends.pop() {
            least += i128::from(slope.min(rise)) * i128::from(time - task.due);
            if slope > rise {
                bends.push((time, slope - rise));
                return Prefix { earliest, least, bends };
            }
            rise -= slope;
        }
        Prefix {
            earliest,
            least: least + i128::from(rise) * i128::from(earliest - task.due),
            bends,
        }
    }

    /// Whether it costs no more than `other` at any end that `other` can meet.
    #[inline]
    pub fn covers(&self, other: &Prefix) -> bool {
        let bends = self.bends.iter().chain(&other.bends).map(|bend| bend.0.max(other.earliest));
        self.earliest <= other.earliest
            && self.least <= other.least
            && (self.bends.is_empty()
                || bends.chain([other.earliest]).all(|end| self.at(end) <= other.at(end)))
    }
}
