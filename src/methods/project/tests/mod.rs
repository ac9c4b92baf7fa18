//! The project methods and their parts against brute force, on seeded random projects.

mod deadlines;
mod methods;
mod oracle;
mod parts;
mod witness;

use std::ops::RangeInclusive;

use oracle::Case;
use proptest::prelude::any;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::methods::tests::check;

fn cases(count: u32, jobs: RangeInclusive<usize>, property: impl Fn(Case)) {
    check(count, any::<u64>(), |seed| {
        property(Case::random(&mut Pcg64::seed_from_u64(seed), jobs.clone()))
    });
}
