//! A linear program in the CPLEX LP format. Every variable is at least 0.

use std::collections::BTreeMap;

use crate::model::{Instance, Units};

/// The variable that stands for the constant 1, as some readers take no constant in the objective.
pub const ONE: &str = "one";
const MOST_TERMS: u128 = 10_000_000;
/// HiGHS takes this for infinity, as CPLEX and Gurobi do in a bound.
const INFINITE: i128 = 10_i128.pow(20);

pub type Term = (i128, String);

pub struct Program {
    head: String,
    units: Units,
    objective: Vec<Term>,
    rows: String,
    count: usize,
    /// The largest right side, as it is written.
    largest: i128,
}

impl Program {
    /// `terms` is an estimate of its size. Rows are in scaled integers; the objective is in the
    /// user's units. Jobs are numbered from 1, so that no name of the user's is part of the syntax.
    pub fn new(instance: &Instance, about: &str, terms: u128) -> Result<Program, String> {
        if terms > MOST_TERMS {
            return Err(format!("that LP has about {terms} terms, and the limit is {MOST_TERMS}"));
        }
        let units = instance.units();
        let mut head = format!("\\ {about}\n\\ The unit of time is {}.\n", units.time(1));
        let names = (0..instance.jobs().len()).map(|j| (j + 1, instance.label(j)));
        head.extend(names.map(|(number, id)| format!("\\ job {number}: {id:.50}\n")));
        let mut program = Program {
            head,
            units,
            objective: Vec::new(),
            rows: String::new(),
            count: 0,
            largest: 0,
        };
        program.row([(1, ONE.into())], "=", 1);
        Ok(program)
    }

    pub fn charge(&mut self, cost: i128, variable: String) {
        self.objective.push((cost, variable));
    }

    pub fn row(&mut self, terms: impl IntoIterator<Item = Term>, relation: &str, right: i128) {
        self.scaled_row(0, terms, relation, right);
    }

    /// A row that is written divided by 10^`decimals`.
    pub fn scaled_row(
        &mut self,
        decimals: u32,
        terms: impl IntoIterator<Item = Term>,
        relation: &str,
        right: i128,
    ) {
        self.count += 1;
        self.largest = self.largest.max(right.abs() / 10_i128.pow(decimals));
        let left = sum(merged(terms), |size| decimal(size, decimals));
        self.rows += &format!(" r{}:{left} {relation} {}\n", self.count, decimal(right, decimals));
    }

    /// Adds a line to the comment at the top.
    pub fn remark(&mut self, text: &str) {
        self.head += &format!("\\ {text}\n");
    }

    pub fn finish(self) -> Result<String, String> {
        let costs = merged(self.objective);
        let dearest = costs.values().map(|cost| cost.abs()).max().unwrap_or(0);
        // A solver reads doubles, and so rounds up what is just below the limit.
        let dearest: f64 = self.units.cost(dearest).parse().unwrap_or(f64::INFINITY);
        let largest = dearest.max(self.largest as f64);
        if largest >= INFINITE as f64 {
            return Err(format!(
                "that LP has the number {largest:.1e}, and solvers take 1e20 or more for infinity; \
                 give the times or the weights in a larger unit"
            ));
        }
        let objective = sum(costs, |size| self.units.cost(size));
        Ok(format!("{}Minimize\n cost:{objective}\nSubject To\n{}End\n", self.head, self.rows))
    }
}

/// `number` / 10^`decimals`, exactly.
fn decimal(number: i128, decimals: u32) -> String {
    if decimals == 0 { number.to_string() } else { format!("{number}e-{decimals}") }
}

/// Each variable once.
fn merged(terms: impl IntoIterator<Item = Term>) -> BTreeMap<String, i128> {
    let mut merged = BTreeMap::<_, i128>::new();
    terms.into_iter().for_each(|(factor, variable)| *merged.entry(variable).or_default() += factor);
    merged.retain(|_, factor| *factor != 0);
    if merged.is_empty() {
        merged.insert(ONE.into(), 0);
    }
    merged
}

/// A few terms to a line.
fn sum(merged: BTreeMap<String, i128>, text: impl Fn(i128) -> String) -> String {
    let terms = merged.into_iter().enumerate().map(|(index, (variable, factor))| {
        let gap = if index > 0 && index % 4 == 0 { "\n  " } else { " " };
        format!("{gap}{} {} {variable}", if factor < 0 { '-' } else { '+' }, text(factor.abs()))
    });
    terms.collect()
}
