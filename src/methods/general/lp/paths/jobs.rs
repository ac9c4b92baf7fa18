//! A set of jobs that is small enough to copy.

use crate::model::JobId;

pub const MOST_JOBS: usize = 256;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Jobs([u64; MOST_JOBS / 64]);

impl Jobs {
    pub fn has(&self, job: JobId) -> bool {
        self.0[job / 64] >> (job % 64) & 1 == 1
    }

    pub fn with(mut self, job: JobId) -> Jobs {
        self.0[job / 64] |= 1 << (job % 64);
        self
    }

    pub fn add(&mut self, other: &Jobs) {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own |= other);
    }

    pub fn without(&self, other: &Jobs) -> Jobs {
        Jobs(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }

    pub fn iter(mut self) -> impl Iterator<Item = JobId> {
        std::iter::from_fn(move || {
            let word = self.0.iter().position(|&bits| bits != 0)?;
            let bit = self.0[word].trailing_zeros() as usize;
            self.0[word] &= self.0[word] - 1;
            Some(64 * word + bit)
        })
    }

    pub fn holds(&self, other: &Jobs) -> bool {
        self.0.iter().zip(other.0).all(|(own, other)| other & !own == 0)
    }
}
