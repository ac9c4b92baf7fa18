//! Other LPs in ordering variables δ, through a general solver (Correa and Schulz, 2005, §2, §3.2).
//!
//! A delta-cycle is a cycle of pairs "i before j" and of arcs taken backwards; every sequence has
//! at least one of its pairs. Each formulation asks for that on some of them. Rows are added as
//! they are violated, and the bound is rebuilt in integers from the duals.

use crate::methods::precedence::order::{Pairs, Part};
use crate::model::Value;
use crate::numeric::cover::Literal;
use crate::numeric::lp::{Program, Suggestion};
use crate::numeric::{Cancel, Cancelled};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formulation {
    /// δ_ij + δ_ji = 1, and all triangles.
    Potts,
    /// δ_ij + δ_ji = 1, and the triangles that contain an arc.
    ChudakHochbaum,
    /// Only δ ≥ 0, and the delta-cycles of up to this many pairs.
    DeltaCycles(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Solved {
    pub bound: Value,
    pub rows: usize,
    pub rounds: usize,
}

const MOST_ROUNDS: usize = 100;

impl Formulation {
    /// The barrier's factor may fill in to a dense triangle over the variables.
    pub fn bytes(pairs: usize) -> u64 {
        (pairs as u64).saturating_pow(2).saturating_mul(16)
    }

    /// The bound, and the jobs in a feasible order by the LP's completion times.
    pub fn solve(
        self,
        part: &Part,
        pairs: &Pairs,
        cancel: Cancel,
    ) -> Result<(Solved, Vec<usize>), Cancelled> {
        let costs: Vec<_> =
            pairs.all().flat_map(|(i, j)| [part.wait(j, i), part.wait(i, j)]).collect();
        let fixed = part.cost(&Vec::from_iter(0..part.len()))
            - costs.iter().skip(1).step_by(2).sum::<i128>();
        let unit = (costs.iter().sum::<i128>() as f64 / costs.len().max(1) as f64).max(1.0);
        let network = pairs.network(cancel)?;
        let implications = (0..costs.len() as Literal)
            .flat_map(|a| network.heads(a).iter().map(move |&b| vec![a ^ 1, b]));
        let mut rows: Vec<_> = implications.filter(|row| row[0] < row[1]).collect();
        rows.extend(
            (0..pairs.count() as Literal)
                .map(|pair| vec![2 * pair, 2 * pair + 1])
                .filter(|_| !self.is_tournament()),
        );
        let mut solved =
            Solved { bound: self.bound(&costs, &[], &[]) + fixed.into(), rows: 0, rounds: 0 };
        let mut values = vec![0.5; costs.len()];
        while solved.rounds < MOST_ROUNDS && solved.rows < rows.len() {
            solved.rows = rows.len();
            solved.rounds += 1;
            let Some(Suggestion { values: found, duals }) =
                self.program(&costs, unit, &rows).solve(cancel)?
            else {
                break;
            };
            let duals: Vec<_> = duals.iter().map(|dual| dual * unit).collect();
            solved.bound = solved.bound.max(self.bound(&costs, &rows, &duals) + fixed.into());
            values = found;
            rows.extend(self.violated(part.len(), pairs, &values, cancel)?);
        }
        let end = |job: usize| {
            let share = |other: usize| {
                pairs.literal(other, job).map_or(f64::from(other <= job), |l| values[l as usize])
            };
            (0..part.len()).map(|other| part.lengths[other] as f64 * share(other)).sum::<f64>()
        };
        Ok((solved, part.dag.order_by(|job| (end(job) * 1024.0) as i128)))
    }

    fn is_tournament(self) -> bool {
        !matches!(self, Formulation::DeltaCycles(_))
    }

    fn program(self, costs: &[i128], unit: f64, rows: &[Vec<Literal>]) -> Program {
        let mut program = Program::default();
        for row in rows {
            program.at_least(row.iter().map(|&literal| (literal as usize, 1.0)), 1.0);
        }
        for &cost in costs {
            let literal = program.variable(cost as f64 / unit);
            program.at_least([(literal, 1.0)], 0.0);
            if !self.is_tournament() {
                program.at_least([(literal, -1.0)], -1.0);
            } else if literal % 2 == 1 {
                program.equal([(literal - 1, 1.0), (literal, 1.0)], 1.0);
            }
        }
        program
    }

    /// The Lagrangian bound of the rows' duals, whatever they are.
    fn bound(self, costs: &[i128], rows: &[Vec<Literal>], duals: &[f64]) -> Value {
        // A dual is at most the total cost, and fewer than 2^36 entries fit in memory.
        let total = costs.iter().sum::<i128>() + 1;
        let scale: i128 = 1 << total.leading_zeros().saturating_sub(38).min(40);
        let most = (total * scale).min(1 << 90);
        let mut reduced: Vec<_> = costs.iter().map(|cost| cost * scale).collect();
        let mut bound = 0;
        for (row, dual) in rows.iter().zip(duals) {
            let dual = ((dual * scale as f64) as i128).clamp(0, most);
            row.iter().for_each(|&literal| reduced[literal as usize] -= dual);
            bound += dual;
        }
        let least = |pair: &[i128]| {
            if self.is_tournament() {
                pair[0].min(pair[1])
            } else {
                pair[0].min(0) + pair[1].min(0)
            }
        };
        Value::ratio(bound + reduced.chunks(2).map(least).sum::<i128>(), scale)
    }

    /// For each pair, the shortest delta-cycle through it, if that is shorter than 1.
    fn violated(
        self,
        jobs: usize,
        pairs: &Pairs,
        values: &[f64],
        cancel: Cancel,
    ) -> Result<Vec<Vec<Literal>>, Cancelled> {
        let size = match self {
            Formulation::ChudakHochbaum => return Ok(Vec::new()),
            Formulation::Potts => 3,
            Formulation::DeltaCycles(size) => size.clamp(2, jobs.max(2)),
        };
        let mut rows = Vec::new();
        for start in 0..jobs {
            cancel.check()?;
            // The shortest paths from the start with ever more pairs, by Bellman and Ford.
            let mut paths = vec![(f64::INFINITY, Vec::new()); jobs];
            paths[start].0 = 0.0;
            for used in 0..size {
                let shorter = if used == 0 { Vec::new() } else { paths.clone() };
                for (from, (length, path)) in
                    shorter.iter().enumerate().filter(|(_, path)| path.0 < 1.0)
                {
                    for (to, literal) in
                        (0..jobs).filter_map(|to| Some((to, pairs.literal(from, to)?)))
                    {
                        let length = length + values[literal as usize].max(0.0) + 1e-9;
                        if length < paths[to].0 {
                            paths[to] = (length, path.iter().copied().chain([literal]).collect());
                        }
                    }
                }
                for job in (0..jobs).rev() {
                    for before in pairs.reduction.predecessors(job) {
                        if paths[job].0 < paths[before].0 {
                            paths[before] = paths[job].clone();
                        }
                    }
                }
            }
            for (end, (length, mut row)) in paths.into_iter().enumerate() {
                if let Some(closing) =
                    pairs.literal(end, start).filter(|&l| length + values[l as usize] < 1.0 - 1e-6)
                {
                    row.push(closing);
                    row.sort_unstable();
                    rows.push(row);
                }
            }
        }
        rows.sort_unstable();
        rows.dedup();
        Ok(rows)
    }
}
