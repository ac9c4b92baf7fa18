//! The transitive closure of a graph, as one row of bits for each job.

use fixedbitset::FixedBitSet;

use crate::model::Dag;
use crate::numeric::{Cancel, Cancelled};

#[derive(Clone, Debug)]
pub struct Reach {
    /// For each job, all jobs that must follow it.
    pub later: Vec<FixedBitSet>,
    /// For each arc, whether a longer path implies it.
    pub implied: Vec<bool>,
}

impl Reach {
    pub fn bytes(jobs: usize) -> u64 {
        (jobs as u64).pow(2) / 8
    }

    pub fn new(dag: &Dag, cancel: Cancel) -> Result<Reach, Cancelled> {
        let jobs = dag.job_count();
        let mut later = vec![FixedBitSet::new(); jobs];
        let mut implied = vec![false; dag.arc_count()];
        for (round, job) in dag.topological_order().into_iter().rev().enumerate() {
            cancel.check_at(round * 33)?;
            let mut row = FixedBitSet::with_capacity(jobs);
            dag.successors(job).for_each(|next| row.union_with(&later[next]));
            dag.outgoing(job).for_each(|(next, arc)| implied[arc] = row.put(next));
            later[job] = row;
        }
        Ok(Reach { later, implied })
    }
}
