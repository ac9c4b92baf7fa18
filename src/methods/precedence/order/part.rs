//! Some jobs of an instance with the arcs among them, numbered from 0.

use std::cmp::Reverse;

use super::ratio::Ratio;
use crate::model::{ArcId, Dag, Instance, JobId, Value};

#[derive(Clone, Debug)]
pub struct Part {
    /// The number of each job in the instance.
    pub jobs: Vec<JobId>,
    /// The number of each arc in the instance.
    pub arcs: Vec<ArcId>,
    pub lengths: Vec<i64>,
    pub weights: Vec<i64>,
    pub dag: Dag,
}

impl Part {
    pub fn whole(instance: &Instance) -> Part {
        let jobs = instance.jobs();
        let dag = instance.precedence().clone();
        Part {
            jobs: (0..jobs.len()).collect(),
            arcs: (0..dag.arc_count()).collect(),
            lengths: jobs.iter().map(|job| job.length).collect(),
            weights: jobs.iter().map(|job| job.weight).collect(),
            dag,
        }
    }

    /// One part for each of some disjoint sets, with its jobs numbered in the set's order. No path
    /// may leave a set and come back.
    pub fn split<S: AsRef<[usize]>>(&self, sets: &[S]) -> Vec<Part> {
        let mut places = vec![(u32::MAX, 0); self.len()];
        for (index, set) in sets.iter().enumerate() {
            set.as_ref()
                .iter()
                .enumerate()
                .for_each(|(place, &job)| places[job] = (index as u32, place as u32));
        }
        let build = |(index, set): (usize, &S)| {
            let set = set.as_ref();
            let mut arcs = Vec::new();
            let mut ends = Vec::new();
            for (after, &job) in set.iter().enumerate() {
                for (before, arc) in
                    self.dag.incoming(job).filter(|&(b, _)| places[b].0 == index as u32)
                {
                    arcs.push(self.arcs[arc]);
                    ends.push((places[before].1 as usize, after));
                }
            }
            Part {
                jobs: self.in_instance(set),
                arcs,
                lengths: set.iter().map(|&job| self.lengths[job]).collect(),
                weights: set.iter().map(|&job| self.weights[job]).collect(),
                dag: Dag::acyclic(set.len(), ends.into_iter()),
            }
        };
        sets.iter().enumerate().map(build).collect()
    }

    /// The same problem with time running backwards: the arcs are turned round, lengths and weights
    /// change places, and every reversed sequence keeps its cost.
    pub fn mirrored(&self) -> Part {
        Part {
            jobs: self.jobs.clone(),
            arcs: self.arcs.clone(),
            lengths: self.weights.clone(),
            weights: self.lengths.clone(),
            dag: self.dag.reversed(),
        }
    }

    pub fn len(&self) -> usize {
        self.jobs.len()
    }

    /// The instance's numbers for some of this part's jobs.
    pub fn in_instance(&self, jobs: &[usize]) -> Vec<JobId> {
        jobs.iter().map(|&job| self.jobs[job]).collect()
    }

    pub fn ratio(&self, job: usize) -> Ratio {
        Ratio::new(self.weights[job], self.lengths[job])
    }

    /// Whether a job has neither length nor weight, and so no ratio.
    pub fn is_void(&self, job: usize) -> bool {
        self.lengths[job] == 0 && self.weights[job] == 0
    }

    /// p(J) and w(J).
    pub fn totals(&self, jobs: &[usize]) -> (i64, i64) {
        jobs.iter().fold((0, 0), |(p, w), &job| (p + self.lengths[job], w + self.weights[job]))
    }

    pub fn total_length(&self) -> i64 {
        self.lengths.iter().sum()
    }

    pub fn total_weight(&self) -> i64 {
        self.weights.iter().sum()
    }

    /// What the second job pays for running after the first.
    pub fn wait(&self, first: usize, second: usize) -> i128 {
        i128::from(self.lengths[first]) * i128::from(self.weights[second])
    }

    /// Σ wC for these jobs in this order, from time 0.
    pub fn cost(&self, sequence: &[usize]) -> i128 {
        let mut clock = 0;
        let costs = sequence.iter().map(|&job| {
            clock += self.lengths[job];
            i128::from(self.weights[job]) * i128::from(clock)
        });
        costs.sum()
    }

    /// What a Sidney block costs at least, in any feasible order: (w(J)·p(J) + Σ wp)/2.
    pub fn block_bound(&self, jobs: &[usize]) -> Value {
        let (length, weight) = self.totals(jobs);
        let own: i128 = jobs.iter().map(|&job| self.cost(&[job])).sum();
        Value::ratio(i128::from(length) * i128::from(weight) + own, 2)
    }

    /// By falling ratio, which is optimal without the arcs (Smith, 1956).
    pub fn smith_order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.len()).collect();
        order.sort_by_key(|&job| Reverse(self.ratio(job)));
        order
    }

    /// The optimum of some jobs without their arcs.
    pub fn smith_cost(&self, jobs: &[usize]) -> i128 {
        // Sorting the numbers themselves saves a million jobs as many trips to memory.
        let mut jobs: Vec<_> =
            jobs.iter().map(|&job| (self.weights[job], self.lengths[job])).collect();
        jobs.sort_unstable_by_key(|&(weight, length)| Reverse(Ratio::new(weight, length)));
        let mut clock = 0;
        let costs = jobs.into_iter().map(|(weight, length)| {
            clock += length;
            i128::from(weight) * i128::from(clock)
        });
        costs.sum()
    }

    /// The optimum without the arcs.
    pub fn smith_bound(&self) -> Value {
        self.smith_cost(&Vec::from_iter(0..self.len())).into()
    }

    /// The feasible order that always takes the available job of highest ratio.
    pub fn greedy_order(&self) -> Vec<usize> {
        self.dag.order_by(|job| {
            Reverse(if self.is_void(job) { Ratio::INFINITE } else { self.ratio(job) })
        })
    }

    /// The cost that parts add by waiting for those before them.
    pub fn waiting<'a>(parts: impl IntoIterator<Item = &'a Part>) -> i128 {
        let mut clock = 0;
        let costs = parts.into_iter().map(|part| {
            let start = clock;
            clock += part.total_length();
            i128::from(start) * i128::from(part.total_weight())
        });
        costs.sum()
    }
}
