//! A precedence graph, stored for fast scans in both directions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{ArcId, JobId};

/// Arcs grouped by one of their ends: for each job, the other end and the arc.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Star {
    first: Vec<u32>,
    entries: Vec<(u32, u32)>,
}

impl Star {
    fn new(jobs: usize, arcs: impl Iterator<Item = (u32, u32)> + Clone) -> Star {
        let mut first = vec![0u32; jobs + 1];
        for (from, _) in arcs.clone() {
            first[from as usize + 1] += 1;
        }
        for job in 0..jobs {
            first[job + 1] += first[job];
        }
        let mut next = first.clone();
        let mut entries = vec![(0, 0); first[jobs] as usize];
        for (arc, (from, to)) in arcs.enumerate() {
            entries[next[from as usize] as usize] = (to, arc as u32);
            next[from as usize] += 1;
        }
        Star { first, entries }
    }

    fn incoming(jobs: usize, arcs: &[(u32, u32)]) -> Star {
        Star::new(jobs, arcs.iter().map(|&(a, b)| (b, a)))
    }

    fn of(&self, job: JobId) -> impl ExactSizeIterator<Item = (JobId, ArcId)> + Clone + '_ {
        let range = self.first[job] as usize..self.first[job + 1] as usize;
        self.entries[range].iter().map(|&(other, arc)| (other as usize, arc as usize))
    }
}

/// An acyclic graph on jobs `0..len` without repeated arcs. Transitive arcs are kept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dag {
    arcs: Vec<(u32, u32)>,
    outgoing: Star,
    incoming: Star,
}

impl Dag {
    /// Builds the graph from arcs `(before, after)`, keeping the first of each repeated arc.
    /// The error is a cycle: each of its jobs precedes the next, and the last the first.
    pub fn new(jobs: usize, arcs: &[(JobId, JobId)]) -> Result<Dag, Vec<JobId>> {
        let mut arcs: Vec<_> = arcs.iter().map(|&(a, b)| (a as u32, b as u32)).collect();
        // Tables list arcs by their later job, so this star is the one that is built in order.
        let mut incoming = Star::incoming(jobs, &arcs);
        let (mut repeated, mut seen_by) = (vec![false; arcs.len()], vec![u32::MAX; jobs]);
        for job in 0..jobs as u32 {
            for (before, arc) in incoming.of(job as JobId) {
                if std::mem::replace(&mut seen_by[before], job) == job {
                    repeated[arc] = true;
                }
            }
        }
        if repeated.contains(&true) {
            let mut repeated = repeated.into_iter();
            arcs.retain(|_| repeated.next() == Some(false));
            drop(incoming);
            incoming = Star::incoming(jobs, &arcs);
        }
        let dag = Dag { outgoing: Star::new(jobs, arcs.iter().copied()), incoming, arcs };
        dag.cycle().map_or(Ok(dag), Err)
    }

    /// Builds the graph from arcs that are known to be distinct and acyclic.
    pub fn acyclic(jobs: usize, arcs: impl Iterator<Item = (JobId, JobId)>) -> Dag {
        let arcs: Vec<_> = arcs.map(|(a, b)| (a as u32, b as u32)).collect();
        let outgoing = Star::new(jobs, arcs.iter().copied());
        let incoming = Star::incoming(jobs, &arcs);
        Dag { arcs, outgoing, incoming }
    }

    /// The same graph with every arc turned round.
    pub fn reversed(&self) -> Dag {
        Dag {
            arcs: self.arcs.iter().map(|&(a, b)| (b, a)).collect(),
            outgoing: self.incoming.clone(),
            incoming: self.outgoing.clone(),
        }
    }

    pub fn job_count(&self) -> usize {
        self.outgoing.first.len() - 1
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// The ends of an arc: `(before, after)`.
    pub fn arc(&self, arc: ArcId) -> (JobId, JobId) {
        let (before, after) = self.arcs[arc];
        (before as usize, after as usize)
    }

    pub fn arcs(&self) -> impl ExactSizeIterator<Item = (JobId, JobId)> + Clone + '_ {
        self.arcs.iter().map(|&(a, b)| (a as usize, b as usize))
    }

    pub fn find_arc(&self, before: JobId, after: JobId) -> Option<ArcId> {
        self.outgoing(before).find(|&(job, _)| job == after).map(|(_, arc)| arc)
    }

    /// The direct successors of `job`, each with its arc.
    pub fn outgoing(&self, job: JobId) -> impl ExactSizeIterator<Item = (JobId, ArcId)> + Clone {
        self.outgoing.of(job)
    }

    /// The direct predecessors of `job`, each with its arc.
    pub fn incoming(&self, job: JobId) -> impl ExactSizeIterator<Item = (JobId, ArcId)> + Clone {
        self.incoming.of(job)
    }

    pub fn successors(&self, job: JobId) -> impl ExactSizeIterator<Item = JobId> + Clone {
        self.outgoing(job).map(|(job, _)| job)
    }

    pub fn predecessors(&self, job: JobId) -> impl ExactSizeIterator<Item = JobId> + Clone {
        self.incoming(job).map(|(job, _)| job)
    }

    /// A feasible order that always takes the available job with the least key, then the least id.
    pub fn order_by<K: Ord>(&self, key: impl Fn(JobId) -> K) -> Vec<JobId> {
        let jobs = 0..self.job_count();
        let mut waiting: Vec<_> = jobs.clone().map(|j| self.incoming(j).len()).collect();
        // Sorting those without predecessors once is far quicker than taking them through the heap.
        let mut sources: Vec<_> =
            jobs.filter(|&j| waiting[j] == 0).map(|j| Reverse((key(j), j))).collect();
        sources.sort_unstable();
        let (mut order, mut ready) = (Vec::with_capacity(waiting.len()), BinaryHeap::new());
        while let Some(Reverse((_, job))) =
            sources.pop_if(|next| Some(&*next) > ready.peek()).or_else(|| ready.pop())
        {
            order.push(job);
            for next in self.successors(job) {
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready.push(Reverse((key(next), next)));
                }
            }
        }
        order
    }

    /// The feasible order that is closest to the input's.
    pub fn topological_order(&self) -> Vec<JobId> {
        if self.arcs.iter().all(|(before, after)| before < after) {
            return (0..self.job_count()).collect();
        }
        self.order_by(|_| ())
    }

    fn cycle(&self) -> Option<Vec<JobId>> {
        let mut stuck = vec![true; self.job_count()];
        for job in self.topological_order() {
            stuck[job] = false;
        }
        // Every job that was left out has a predecessor that was left out: walk back to a repeat.
        let mut job = stuck.iter().position(|&s| s)?;
        let mut place = vec![None; stuck.len()];
        let mut walk = Vec::new();
        while place[job].is_none() {
            place[job] = Some(walk.len());
            walk.push(job);
            job = self.predecessors(job).find(|&before| stuck[before])?;
        }
        let mut cycle = walk.split_off(place[job]?);
        cycle[1..].reverse();
        Some(cycle)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeated_arcs_are_dropped_and_the_rest_keep_their_order() {
        let dag = Dag::new(3, &[(2, 1), (1, 0), (2, 1), (2, 0)]).unwrap();
        assert_eq!(dag.arcs().collect::<Vec<_>>(), [(2, 1), (1, 0), (2, 0)]);
        assert_eq!(dag.topological_order(), [2, 1, 0]);
    }

    #[test]
    fn a_cycle_is_named_in_the_direction_of_its_arcs() {
        assert_eq!(Dag::new(4, &[(3, 0), (1, 2), (2, 3), (3, 1)]), Err(vec![3, 1, 2]));
        assert_eq!(Dag::new(2, &[(1, 1)]), Err(vec![1]));
    }
}
