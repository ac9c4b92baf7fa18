//! What a line's multipliers, prices or schedule prove by themselves. All of it is in integers.

mod multipliers;
mod prices;
mod schedule;
mod smith_order;
mod time_prices;

pub use multipliers::Order;
pub use prices::Paths;
pub use schedule::{Offered, Timed, offered};

use super::claims::{Claims, Number};
use super::finding::{Finding, Kind};
use super::tolerance::Tolerance;
use crate::certificate::Witness;
use crate::model::{Instance, JobId, Value};

/// The bound that dual values prove.
pub struct Proof {
    pub kind: Kind,
    pub bound: Value,
    /// The size of the terms that it is the sum of.
    pub terms: f64,
    /// How much higher it may have been before the values were rounded for printing.
    pub rounding: f64,
    duals: Duals,
}

enum Duals {
    Multipliers(multipliers::Evaluated),
    Prices(prices::Evaluated),
    TimePrices,
}

pub enum Flaw {
    /// The values are no dual solution.
    Wrong(Box<Finding>),
    /// With why they cannot be evaluated.
    Unchecked(String),
}

impl From<Finding> for Flaw {
    fn from(finding: Finding) -> Flaw {
        Flaw::Wrong(Box::new(finding))
    }
}

/// Evaluates each kind of dual values that a line has.
pub fn proofs(
    instance: &Instance,
    claims: &Claims,
    order: &mut Order,
    paths: Paths,
    tolerance: Tolerance,
) -> Vec<Result<Proof, Flaw>> {
    let of_arcs = claims
        .multipliers
        .as_ref()
        .map(|values| multipliers::prove(instance, values, order, tolerance));
    let of_jobs =
        claims.prices.as_ref().map(|values| prices::prove(instance, values, paths, tolerance));
    let of_time =
        claims.time_prices.as_ref().map(|values| time_prices::prove(instance, values, tolerance));
    [of_arcs, of_jobs, of_time].into_iter().flatten().collect()
}

/// Checks only the signs of multipliers, for a line whose bound does not rest on them alone.
pub fn check_signs(instance: &Instance, claims: &Claims, tolerance: Tolerance) -> Option<Finding> {
    multipliers::negative(instance, claims.multipliers.as_ref()?, tolerance)
}

impl Proof {
    /// "its multipliers".
    pub fn name(&self) -> &'static str {
        match self.duals {
            Duals::Multipliers(_) => "multipliers",
            Duals::Prices(_) => "prices",
            Duals::TimePrices => "prices on time",
        }
    }

    /// Sentences on how a solver may have come to a higher value, and the jobs that they name.
    pub fn diagnose(
        &self,
        instance: &Instance,
        claimed: Value,
        tolerance: Tolerance,
    ) -> (String, Vec<JobId>) {
        match &self.duals {
            Duals::Multipliers(duals) => {
                smith_order::diagnose(instance, duals, claimed - self.bound)
            }
            Duals::Prices(duals) => (duals.diagnose(instance, claimed, tolerance), Vec::new()),
            Duals::TimePrices => (time_prices::RULE.into(), Vec::new()),
        }
    }

    pub fn witness(&self, instance: &Instance) -> Option<Witness> {
        match &self.duals {
            Duals::Multipliers(duals) => Some(Witness::Arcs(duals.prices.clone())),
            Duals::Prices(duals) => Some(Witness::Jobs(duals.witness(instance))),
            Duals::TimePrices => None,
        }
    }

    /// The weights μ in the user's units, and the jobs by falling μ/p, if it rests on multipliers.
    pub fn smith_order(&self, instance: &Instance) -> Option<(Vec<f64>, &[JobId])> {
        let Duals::Multipliers(duals) = &self.duals else { return None };
        Some((duals.weights(instance), &duals.relaxed.order))
    }
}

/// The most decimals, up to 18, with which a sum of this size fits into 128 bits many times over.
fn decimals_for(size: f64) -> Result<u32, Flaw> {
    let room = 36.0 - size.max(1.0).log10();
    let too_large = || Flaw::Unchecked("the dual values are too large to add up".into());
    (room >= 0.0).then_some(room.min(18.0) as u32).ok_or_else(too_large)
}

/// The greatest size among numbers, times `10^decimals`.
fn largest<'a>(numbers: impl Iterator<Item = &'a Number>, decimals: u32) -> f64 {
    numbers.map(|number| number.to_f64().abs()).fold(0.0, f64::max) * 10f64.powi(decimals as i32)
}

/// By how much printing may have changed one of the numbers, times `10^decimals`. A last digit that is
/// too coarse for the tolerance is taken for exact, as that of 0.5 is.
fn printing_error<'a>(
    numbers: impl Iterator<Item = &'a Number>,
    decimals: u32,
    tolerance: Tolerance,
) -> f64 {
    let errors = numbers.map(|number| (number.last_place() / 2.0, number.to_f64().abs().max(1.0)));
    let plausible = errors.filter(|&(error, size)| error <= tolerance.share * size);
    plausible.map(|(error, _)| error).fold(0.0, f64::max) * 10f64.powi(decimals as i32)
}

/// No job costs more than this up to the horizon.
fn dearest_job(instance: &Instance, horizon: i64) -> f64 {
    let dearest = |job| [0, horizon].map(|end| instance.job_cost(job).at(end).abs());
    (0..instance.jobs().len()).flat_map(dearest).max().unwrap_or(0) as f64
}
