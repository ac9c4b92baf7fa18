//! L(λ): the arcs are priced into the weights, and Smith's rule solves what is left.

use std::collections::HashSet;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::{Duals, Flaw, Proof, decimals_for, largest, printing_error};
use crate::audit::claims::Number;
use crate::audit::finding::{Finding, Kind, Verdict};
use crate::audit::tolerance::Tolerance;
use crate::certificate::{ArcPrices, Relaxed, Witness};
use crate::methods::words;
use crate::model::{Instance, JobId, Value};

pub struct Evaluated {
    pub prices: ArcPrices,
    pub relaxed: Relaxed,
}

/// The pairs that may have a multiplier: the instance's arcs, those that the solver has proved, and
/// all that follows from them.
pub struct Order {
    /// The instance, with those of the pairs as arcs that have been needed.
    extended: Arc<Instance>,
    arcs: HashSet<(JobId, JobId), foldhash::fast::RandomState>,
    /// Proved arcs that `extended` does not have yet.
    waiting: Vec<(JobId, JobId)>,
}

impl Order {
    pub fn of(instance: Arc<Instance>) -> Order {
        Order { extended: instance, arcs: HashSet::default(), waiting: Vec::new() }
    }

    /// The arcs must not close a cycle.
    pub fn add(&mut self, arcs: &[(JobId, JobId)]) {
        self.waiting.extend(arcs);
    }

    fn extend(&mut self, arcs: Vec<(JobId, JobId)>) {
        let mut draft = self.extended.to_draft();
        draft.arcs.extend(&arcs);
        if let Ok(extended) = draft.build() {
            self.extended = Arc::new(extended);
            self.arcs.extend(arcs);
        }
    }

    /// Makes arcs of the pairs, or names one that is not in the order.
    fn admit(&mut self, pairs: impl Iterator<Item = (JobId, JobId)>) -> Result<(), (JobId, JobId)> {
        if self.arcs.is_empty() {
            self.arcs.extend(self.extended.precedence().arcs());
        }
        let mut new: Vec<_> = pairs.filter(|pair| !self.arcs.contains(pair)).collect();
        if new.is_empty() {
            return Ok(());
        }
        let waiting = std::mem::take(&mut self.waiting);
        self.extend(waiting);
        new.sort_unstable();
        let order = self.extended.precedence();
        for pairs in new.chunk_by(|a, b| a.0 == b.0) {
            let mut reached = FixedBitSet::with_capacity(order.job_count());
            let mut stack = vec![pairs[0].0];
            while let Some(job) = stack.pop() {
                stack.extend(order.successors(job).filter(|&next| !reached.put(next)));
            }
            pairs
                .iter()
                .find(|pair| !reached.contains(pair.1))
                .map_or(Ok(()), |&pair| Err(pair))?;
        }
        self.extend(new);
        Ok(())
    }
}

pub fn negative(
    instance: &Instance,
    values: &[(JobId, JobId, Number)],
    tolerance: Tolerance,
) -> Option<Finding> {
    let &(a, b, value) = values.iter().find(|entry| entry.2.to_f64() < -tolerance.share)?;
    let (arc, shown) = (words::arc(instance, (a, b)), words::number(value.to_f64()));
    let message = format!(
        "The multiplier of {arc} is {shown}. L(λ) is a bound only for λ ≥ 0, so raise it to 0 after each move."
    );
    let finding = Finding::new(Kind::Multipliers, Verdict::Unsupported, message).about([a, b]);
    Some(Finding { values: Some([value.to_f64().to_string(), "0".into()]), ..finding })
}

pub fn prove(
    instance: &Instance,
    values: &[(JobId, JobId, Number)],
    order: &mut Order,
    tolerance: Tolerance,
) -> Result<Proof, Flaw> {
    if let Some(finding) = negative(instance, values, tolerance) {
        return Err(finding.into());
    }
    let shift = instance.units().weight_decimals;
    let size = largest(values.iter().map(|entry| &entry.2), shift);
    let decimals = decimals_for(size)?;
    let arcs = values.iter().map(|&(a, b, value)| (a, b, value.fixed(shift + decimals)));
    let prices =
        ArcPrices { scale: 10i128.pow(decimals), arcs: arcs.filter(|arc| arc.2 > 0).collect() };
    if let Err((a, b)) = order.admit(prices.arcs.iter().map(|arc| (arc.0, arc.1))) {
        let reverse = instance.precedence().find_arc(b, a).map(|_| words::arc(instance, (b, a)));
        let hint =
            reverse.map(|arc| format!(" The instance has {arc}; a triple is [before, after, λ]."));
        let message = format!(
            "{} has a multiplier, but is no arc of the order.{}",
            words::arc(instance, (a, b)),
            hint.unwrap_or_default()
        );
        return Err(Finding::new(Kind::Multipliers, Verdict::Unsupported, message)
            .about([a, b])
            .into());
    }
    let support = Witness::Arcs(ArcPrices { scale: 1, arcs: Vec::new() }).support();
    support.check(instance).map_err(|_| {
        Flaw::Unchecked(format!("multipliers are not evaluated for {}", instance.problem()))
    })?;
    let all = Vec::from_iter(0..instance.jobs().len());
    let relaxed = prices.relax(&order.extended, &all, Some).map_err(Flaw::Unchecked)?;
    // Under flow time, a job's cost is w·C less a constant.
    let offset: i128 = all
        .iter()
        .map(|&job| {
            let end = instance.jobs()[job].release;
            instance.job_cost(job).at(end)
                - i128::from(instance.jobs()[job].weight) * i128::from(end)
        })
        .sum();
    let work: i64 = instance.jobs().iter().map(|job| job.length).sum();
    Ok(Proof {
        kind: Kind::Multipliers,
        bound: relaxed.bound + Value::from(offset),
        terms: size * work as f64 * values.len() as f64 - offset as f64,
        rounding: printing_error(values.iter().map(|entry| &entry.2), shift, tolerance)
            * work as f64
            * values.len() as f64,
        duals: Duals::Multipliers(Evaluated { prices, relaxed }),
    })
}

impl Evaluated {
    /// μ, in the user's units.
    pub fn weights(&self, instance: &Instance) -> Vec<f64> {
        let weights =
            self.relaxed.weights.iter().map(|weight| weight.as_f64() / self.prices.scale as f64);
        weights.map(|weight| instance.units().weight_f64(weight)).collect()
    }
}
