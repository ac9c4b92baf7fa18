//! A basis of the sparse formulation: a tree that spans the times, and one more variable for each job.
//!
//! Each of those closes a cycle with the tree. A unit round the cycle keeps the flow conserved and
//! changes how often some jobs run, so all that is left to solve is a dense system of n rows.

use super::super::network::Network;
use super::super::prices::Duals;

#[derive(Clone, Copy)]
pub enum Variable {
    Arc {
        lane: usize,
        start: usize,
    },
    /// By how much a lane's job runs more than once.
    Surplus(usize),
}

/// The arc that leads from a time towards the horizon, which is the root.
#[derive(Clone, Copy, Default)]
struct Branch {
    /// Its place among the basic variables.
    place: usize,
    lane: usize,
    parent: usize,
    /// 1 if the arc points to the parent, and else −1.
    sign: f64,
}

pub struct Basis<'a> {
    network: &'a Network,
    basic: &'a [Variable],
    branches: Vec<Branch>,
    /// The times but the horizon, each after its parent.
    order: Vec<usize>,
    /// The places of the variables outside the tree, and how often each one's cycle runs each job.
    others: Vec<usize>,
    cycles: Vec<Vec<f64>>,
}

impl<'a> Basis<'a> {
    /// `None` if the arcs do not span the times.
    pub fn new(network: &'a Network, basic: &'a [Variable]) -> Option<Basis<'a>> {
        let root = network.horizon;
        // The arcs at each time, as linked lists in one vector.
        let mut firsts = vec![None; root + 1];
        let mut links = Vec::with_capacity(2 * basic.len());
        for (place, &variable) in basic.iter().enumerate() {
            let Variable::Arc { lane, start } = variable else { continue };
            let end = start + network.lanes[lane].length;
            for (parent, child, sign) in [(end, start, 1.0), (start, end, -1.0)] {
                let next = firsts[parent].replace(links.len());
                links.push((child, Branch { place, lane, parent, sign }, next));
            }
        }
        let mut branches = vec![Branch::default(); root];
        let mut is_in_tree = vec![false; basic.len()];
        let mut order = vec![root];
        let mut visited = 0;
        while let Some(&time) = order.get(visited) {
            let mut link = firsts[time];
            while let Some((child, branch, next)) = link.map(|link| links[link]) {
                if child != root && branches[child].sign == 0.0 {
                    branches[child] = branch;
                    is_in_tree[branch.place] = true;
                    order.push(child);
                }
                link = next;
            }
            visited += 1;
        }
        order.remove(0);
        if order.len() < root {
            return None;
        }
        let others = (0..basic.len()).filter(|&place| !is_in_tree[place]).collect();
        let mut basis = Basis { network, basic, branches, order, others, cycles: Vec::new() };
        basis.cycles = basis.others.iter().map(|&place| basis.cycle(basic[place])).collect();
        Some(basis)
    }

    /// Adds how often each job runs if `amount` goes through the tree from `time` to the horizon.
    fn add_path(&self, mut time: usize, amount: f64, runs: &mut [f64]) {
        while let Some(branch) = self.branches.get(time) {
            if let Some(runs) = runs.get_mut(branch.lane) {
                *runs += amount * branch.sign;
            }
            time = branch.parent;
        }
    }

    /// What a unit of the variable adds to each job's row, once the tree has closed its cycle.
    fn cycle(&self, variable: Variable) -> Vec<f64> {
        let mut runs = vec![0.0; self.network.jobs.len()];
        match variable {
            Variable::Surplus(lane) => runs[lane] = -1.0,
            Variable::Arc { lane, start } => {
                runs.get_mut(lane).into_iter().for_each(|runs| *runs = 1.0);
                self.add_path(start + self.network.lanes[lane].length, 1.0, &mut runs);
                self.add_path(start, -1.0, &mut runs);
            }
        }
        runs
    }

    fn cost(&self, place: usize, costs: &[f64]) -> f64 {
        match self.basic[place] {
            Variable::Arc { lane, start } => {
                self.network.lanes[lane].arc_from(start).map_or(0.0, |arc| costs[arc])
            }
            Variable::Surplus(_) => 0.0,
        }
    }

    /// The prices of the times at which the tree's arcs have no reduced cost.
    fn potentials(&self, costs: &[f64], jobs: &[f64]) -> Vec<f64> {
        let mut times = vec![0.0; self.network.horizon + 1];
        for &time in &self.order {
            let Branch { place, lane, parent, sign } = self.branches[time];
            let price = jobs.get(lane).copied().unwrap_or(0.0);
            times[time] = times[parent] + sign * (self.cost(place, costs) - price);
        }
        times
    }

    /// The prices at which no basic variable has a reduced cost.
    pub fn duals(&self, costs: &[f64]) -> Option<Duals> {
        let unpriced = self.potentials(costs, &[]);
        let equation = |(&place, cycle): (&usize, &Vec<f64>)| {
            let back = self.ends(self.basic[place]).map(|(from, to)| unpriced[to] - unpriced[from]);
            [cycle, &[self.cost(place, costs) + back.unwrap_or(0.0)][..]].concat()
        };
        let jobs = solve(self.others.iter().zip(&self.cycles).map(equation).collect())?;
        Some(Duals { times: self.potentials(costs, &jobs), jobs })
    }

    fn ends(&self, variable: Variable) -> Option<(usize, usize)> {
        let Variable::Arc { lane, start } = variable else { return None };
        Some((start, start + self.network.lanes[lane].length))
    }

    /// The basic values that carry off each time's `supplies`, and whose cycles add `runs`.
    fn values(&self, mut supplies: Vec<f64>, runs: &[f64]) -> Option<Vec<f64>> {
        let equation = |(job, &right): (usize, &f64)| {
            self.cycles.iter().map(|cycle| cycle[job]).chain([right]).collect()
        };
        let amounts = solve(runs.iter().enumerate().map(equation).collect())?;
        let mut values = vec![0.0; self.basic.len()];
        for (&place, amount) in self.others.iter().zip(amounts) {
            values[place] = amount;
            if let Some((from, to)) = self.ends(self.basic[place]) {
                supplies[from] -= amount;
                supplies[to] += amount;
            }
        }
        for &time in self.order.iter().rev() {
            let Branch { place, parent, sign, .. } = self.branches[time];
            values[place] = sign * supplies[time];
            supplies[parent] += supplies[time];
        }
        Some(values)
    }

    /// How the basic variables change with a unit of another.
    pub fn direction(&self, entering: Variable) -> Option<Vec<f64>> {
        let mut supplies = vec![0.0; self.network.horizon + 1];
        if let Some((from, to)) = self.ends(entering) {
            supplies[from] = -1.0;
            supplies[to] = 1.0;
        }
        self.values(supplies, &Vec::from_iter(self.cycle(entering).iter().map(|runs| -runs)))
    }

    /// The flow on every arc of the network, without the perturbation.
    pub fn flows(&self) -> Option<Vec<f64>> {
        let mut supplies = vec![0.0; self.network.horizon + 1];
        supplies[0] = 1.0;
        let mut missing = vec![1.0; self.network.jobs.len()];
        self.add_path(0, -1.0, &mut missing);
        let mut flows = vec![0.0; self.network.arc_count()];
        for (&variable, value) in self.basic.iter().zip(self.values(supplies, &missing)?) {
            if let Variable::Arc { lane, start } = variable {
                flows[self.network.lanes[lane].arc_from(start)?] = value.max(0.0);
            }
        }
        Some(flows)
    }
}

/// Gaussian elimination on rows that end with their right sides. `None` if they are singular.
fn solve(mut rows: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let size = rows.len();
    for column in 0..size {
        let height = |row: usize| rows[row][column].abs();
        let best = (column..size).max_by(|&a, &b| height(a).total_cmp(&height(b)));
        let best = best.filter(|&row| height(row) > 1e-12)?;
        rows.swap(column, best);
        let (pivot, below) = rows[column..].split_first_mut()?;
        for row in below.iter_mut().filter(|row| row[column] != 0.0) {
            let factor = row[column] / pivot[column];
            row[column..].iter_mut().zip(&pivot[column..]).for_each(|(a, b)| *a -= factor * b);
        }
    }
    let mut values = vec![0.0; size];
    for (index, row) in rows.iter().enumerate().rev() {
        let known: f64 = (index + 1..size).map(|later| row[later] * values[later]).sum();
        values[index] = (row[size] - known) / row[index];
    }
    Some(values)
}
