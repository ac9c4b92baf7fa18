//! The bound of prices on the machine's time (Fisher, 1973). A period is one unit of the user's time.

use super::{Duals, Flaw, Proof, dearest_job, decimals_for, largest, printing_error};
use crate::audit::claims::Number;
use crate::audit::finding::{Finding, Kind, Verdict};
use crate::audit::tolerance::Tolerance;
use crate::certificate::{TimePrices, Witness, start_windows};
use crate::methods::words;
use crate::model::Instance;

pub const RULE: &str = "Each job takes the end at which its cost plus the price of its periods is \
    least, and the price of all periods up to the horizon is taken off.";

pub fn prove(instance: &Instance, values: &[Number], tolerance: Tolerance) -> Result<Proof, Flaw> {
    let support = Witness::Time(TimePrices::of_unit_periods(1, Vec::new())).support();
    support.check(instance).map_err(|_| {
        Flaw::Unchecked(format!("prices on time are not evaluated for {}", instance.problem()))
    })?;
    let (units, (horizon, _)) = (instance.units(), start_windows(instance));
    let may_wait = instance.machines() > 1
        || horizon != instance.jobs().iter().map(|job| job.length).sum::<i64>();
    let negative = values.iter().position(|price| may_wait && price.to_f64() < -tolerance.share);
    if let Some(place) = negative {
        let price = values[place].to_f64();
        let message = format!(
            "Period {} has the price {}. A machine may stand idle here, so no price may be negative.",
            place + 1,
            words::number(price)
        );
        let finding = Finding::new(Kind::TimePrices, Verdict::Unsupported, message);
        return Err(Finding { values: Some([price.to_string(), "0".into()]), ..finding }.into());
    }
    let period = 10i64.pow(units.time_decimals);
    let values = &values[..values.len().min((horizon / period + 1) as usize)];
    let terms = largest(values.iter(), units.weight_decimals) * (horizon + period) as f64;
    let decimals = decimals_for(terms + dearest_job(instance, horizon))?;
    let least = if may_wait { 0 } else { i128::MIN };
    let prices = TimePrices {
        scale: 10i128.pow(decimals),
        knots: (1..=values.len() as i64).map(|number| number * period).collect(),
        prices: values
            .iter()
            .map(|price| price.fixed(units.weight_decimals + decimals).max(least))
            .collect(),
        arcs: Vec::new(),
    };
    let within = ending_by(instance, values.len() as i64 * period);
    let bound = prices.bound(within.as_ref().unwrap_or(instance)).map_err(Flaw::Unchecked)?;
    let terms = terms * instance.jobs().len() as f64;
    let sold = 2.0 * horizon as f64 * instance.machines() as f64;
    let rounding = printing_error(values.iter(), units.weight_decimals, tolerance) * sold;
    Ok(Proof { kind: Kind::TimePrices, bound, terms, rounding, duals: Duals::TimePrices })
}

/// The instance with all jobs due by the end of the prices, if some optimal schedule ends by then. On
/// several machines a solver's horizon is shorter than ours, and no job may escape into the free time
/// after it: a job that starts after the last release and the others' work by machines can move forward.
fn ending_by(instance: &Instance, horizon: i64) -> Option<Instance> {
    let (jobs, machines) = (instance.jobs(), instance.machines() as i64);
    if machines == 1 || instance.precedence().arc_count() > 0 || !instance.is_regular() {
        return None;
    }
    let longest = jobs.iter().map(|job| job.length).max()?;
    let others = jobs.iter().map(|job| job.length).sum::<i64>() - longest;
    if horizon < jobs.iter().map(|job| job.release).max()? + others / machines + longest {
        return None;
    }
    let mut draft = instance.to_draft();
    draft
        .jobs
        .iter_mut()
        .for_each(|job| job.deadline = Some(job.deadline.unwrap_or(horizon).min(horizon)));
    draft.build().ok()
}
