//! The LP in ordering variables of one piece, by one minimum cut (Correa and Schulz, 2005, §3.2).

use std::sync::{Arc, OnceLock};

use crate::methods::precedence::order::{Pairs, Part};
use crate::methods::shapes::{Pair, PairMatrix};
use crate::model::{Value, places};
use crate::numeric::cover::{HalfIntegral, Problem, half_integral};
use crate::numeric::{Cancel, Cancelled};

/// An optimal solution in which every pair is decided or one half.
pub struct Ordering {
    pub part: Arc<Part>,
    pub pairs: Pairs,
    /// For each pair whether its later job runs first; `None` for one half.
    pub values: Vec<Option<bool>>,
    pub kernels: Vec<Kernel>,
    /// Twice each job's completion time.
    twice_ends: Vec<i64>,
    matrix: OnceLock<Arc<PairMatrix>>,
}

/// Undecided pairs that can be settled without regard to any others.
pub struct Kernel {
    /// The number of each variable's pair, and its two jobs.
    pub pairs: Vec<(u32, u32, u32)>,
    /// Its cost is Σ p_i·w_j over its pairs, where i runs before j.
    pub problem: Problem,
}

impl Kernel {
    /// What its pairs cost in the LP.
    pub fn bound(&self) -> Value {
        Value::ratio(2 * self.problem.constant + self.problem.costs.iter().sum::<i128>(), 2)
    }
}

impl Ordering {
    /// The part's jobs must be numbered in a feasible order.
    pub fn solve(part: Arc<Part>, pairs: Pairs, cancel: Cancel) -> Result<Ordering, Cancelled> {
        let network = pairs.network(cancel)?;
        let costs = pairs.all().map(|(i, j)| part.wait(j, i) - part.wait(i, j));
        let narrow =
            i64::try_from(2 * i128::from(part.total_length()) * i128::from(part.total_weight()))
                .is_ok();
        let HalfIntegral { values, kernels } = match narrow {
            true => {
                half_integral(&network, &costs.map(|cost| cost as i64).collect::<Vec<_>>(), cancel)?
            }
            false => half_integral(&network, &costs.collect::<Vec<_>>(), cancel)?,
        };
        drop(network);
        let mut twice_ends: Vec<_> = part.lengths.iter().map(|length| 2 * length).collect();
        (1..part.len()).for_each(|job| twice_ends[job] += twice_ends[job - 1]);
        let mut halves = Vec::new();
        for (((i, j), value), pair) in pairs.all().zip(&values).zip(0..) {
            let swapped = value.map_or(1, |swapped| 2 * i64::from(swapped));
            twice_ends[i] += swapped * part.lengths[j];
            twice_ends[j] -= swapped * part.lengths[i];
            halves.extend(value.is_none().then_some((pair, i as u32, j as u32)));
        }
        let kernels = kernels.into_iter().map(|(variables, problem)| {
            let pairs: Vec<_> = variables
                .iter()
                .map(|&v| halves[halves.partition_point(|half| half.0 < v)])
                .collect();
            let constant = pairs.iter().map(|&(_, i, j)| part.wait(i as usize, j as usize)).sum();
            Kernel { pairs, problem: Problem { constant, ..problem } }
        });
        Ok(Ordering {
            kernels: kernels.collect(),
            part,
            pairs,
            values,
            twice_ends,
            matrix: OnceLock::new(),
        })
    }

    pub fn undecided(&self) -> usize {
        self.kernels.iter().map(|kernel| kernel.pairs.len()).sum()
    }

    /// Σ wC over some jobs, with the LP's completion times.
    pub fn cost(&self, jobs: impl Iterator<Item = usize>) -> Value {
        Value::ratio(
            jobs.map(|j| i128::from(self.part.weights[j]) * i128::from(self.twice_ends[j]))
                .sum::<i128>(),
            2,
        )
    }

    /// The LP's value.
    pub fn bound(&self) -> Value {
        self.cost(0..self.part.len())
    }

    pub fn end(&self, job: usize) -> f64 {
        self.twice_ends[job] as f64 / 2.0
    }

    /// The jobs by completion time, which is feasible.
    pub fn order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.part.len()).collect();
        order.sort_by_key(|&job| self.twice_ends[job]);
        order
    }

    /// The values that a sequence gives to a kernel's pairs.
    pub fn assignment(&self, kernel: usize, sequence: &[usize]) -> Vec<bool> {
        let places = places(sequence);
        self.kernels[kernel]
            .pairs
            .iter()
            .map(|&(_, i, j)| places[j as usize] < places[i as usize])
            .collect()
    }

    /// A sequence from the decided pairs and an assignment for each kernel.
    pub fn sequence<'a>(&self, assignments: impl Iterator<Item = &'a [bool]>) -> Vec<usize> {
        let mut values = self.values.clone();
        for (kernel, assignment) in self.kernels.iter().zip(assignments) {
            kernel
                .pairs
                .iter()
                .zip(assignment)
                .for_each(|(pair, &value)| values[pair.0 as usize] = Some(value));
        }
        self.pairs.sequence(&self.part, |pair| values[pair] == Some(true))
    }

    /// The finest partition into sets such that all pairs between two sets are decided one way.
    pub fn refinement(&self) -> Vec<Vec<usize>> {
        // Twice the number of jobs before each. The first k are such a set exactly if theirs sum to
        // k·(k − 1), as in Landau's theorem on tournaments.
        let mut ranks: Vec<_> = (0..self.part.len()).map(|job| 2 * job).collect();
        for ((i, j), value) in self.pairs.all().zip(&self.values) {
            let swapped = value.map_or(1, |swapped| 2 * usize::from(swapped));
            ranks[i] += swapped;
            ranks[j] -= swapped;
        }
        let mut order: Vec<_> = (0..ranks.len()).collect();
        order.sort_by_key(|&job| ranks[job]);
        let mut count = 0;
        let mut sum = 0;
        let sets = order.split_inclusive(|&job| {
            count += 1;
            sum += ranks[job];
            sum == count * (count - 1)
        });
        sets.map(<[usize]>::to_vec).collect()
    }

    /// The pairs for display, with the jobs in order of their completion times.
    pub fn matrix(&self) -> Arc<PairMatrix> {
        self.matrix.get_or_init(|| self.new_matrix()).clone()
    }

    fn new_matrix(&self) -> Arc<PairMatrix> {
        let order = self.order();
        let places = places(&order);
        let mut rows = vec![Vec::new(); order.len()];
        for ((i, j), value) in self.pairs.all().zip(&self.values) {
            let pair =
                value.map_or(
                    Pair::Undecided,
                    |swapped| {
                        if swapped { Pair::After } else { Pair::Before }
                    },
                );
            let row = &mut rows[places[i].min(places[j])];
            let offset = places[i].abs_diff(places[j]);
            row.resize(row.len().max(offset), Pair::GivenBefore);
            row[offset - 1] = if places[i] < places[j] { pair } else { pair.mirror() };
        }
        Arc::new(PairMatrix { jobs: self.part.in_instance(&order), rows })
    }
}
