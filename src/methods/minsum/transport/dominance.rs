//! Closes a node without a bound if its jobs have been run as cheaply before.
//!
//! A node of equal cost is closed only for one that has been searched, so ties cannot close each other.

use fixedbitset::FixedBitSet;

use super::node::Node;
use crate::methods::minsum::buckets::{BUCKET, Buckets};
use crate::model::JobId;

const MOST_BUCKET_BITS: usize = 13;

#[derive(Clone)]
struct Visit {
    free: FixedBitSet,
    periods: usize,
    cost: i128,
}

impl Visit {
    /// Whether it has the same jobs left, cost no more and left no less time.
    fn covers(&self, free: &FixedBitSet, periods: usize, cost: i128) -> bool {
        self.cost <= cost && self.periods >= periods && self.free == *free
    }
}

/// The nodes that have been visited.
#[derive(Clone)]
pub struct DominanceTable(Buckets<Visit>);

impl DominanceTable {
    pub fn new(jobs: usize) -> DominanceTable {
        DominanceTable(Buckets::new(1 << jobs.min(MOST_BUCKET_BITS)))
    }

    pub fn most_bytes(jobs: usize) -> usize {
        (BUCKET << jobs.min(MOST_BUCKET_BITS)) * visit_bytes(jobs)
    }

    pub fn bytes(&self, jobs: usize) -> usize {
        self.0.bytes(visit_bytes(jobs))
    }

    /// The cost of an earlier node that covers this one.
    pub fn better(&self, node: &Node) -> Option<i128> {
        let covers = |visit: &&Visit| visit.covers(&node.free, node.periods.len(), node.cost);
        self.0.near(hash(node)).iter().find(covers).map(|visit| visit.cost)
    }

    pub fn record(&mut self, node: &Node) {
        let visit = Visit { free: node.free.clone(), periods: node.periods.len(), cost: node.cost };
        self.0.insert(hash(node), visit, |new, old| new.covers(&old.free, old.periods, old.cost));
    }
}

fn visit_bytes(jobs: usize) -> usize {
    size_of::<Visit>() + 32 + jobs / 8
}

/// It depends on no machine's word size.
fn hash(node: &Node) -> usize {
    let mix = |hash: u64, job: JobId| {
        (hash.rotate_left(23) ^ (job as u64 + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    (node.free.ones().fold(0, mix) >> 40) as usize
}
