//! The prices on time as shapes.

use super::rounds::Rounds;
use crate::certificate::TimePrices;
use crate::methods::shapes::{Column, Figure, Quantity, Relaxation, Shapes, TimeCurve};
use crate::model::{Instance, Value};

/// The most slices of time in the curve.
const SLICES: i64 = 2048;

/// The mean price in each of some equal slices of the time up to the last knot with a price.
fn curve(instance: &Instance, prices: &TimePrices) -> Option<TimeCurve> {
    let (units, pricing) = (instance.units(), prices.on(instance).ok()?);
    let last = prices.prices.iter().rposition(|&price| price > 0).unwrap_or(prices.knots.len() - 1);
    let width = (prices.knots[last] - 1) / SLICES + 1;
    let slices = (prices.knots[last] - 1) / width + 1;
    let mean = |slice: i64| {
        let price = pricing.up_to((slice + 1) * width) - pricing.up_to(slice * width);
        units.weight_f64(price as f64 / prices.scale as f64 / width as f64)
    };
    let horizon = units.time_f64((slices * width) as f64);
    Some(TimeCurve {
        name: "the price of a unit of time",
        horizon,
        values: (0..slices).map(mean).collect(),
    })
}

pub fn of(instance: &Instance, rounds: &Rounds) -> Shapes {
    let (units, mut shapes) = (instance.units(), Shapes::default());
    if let Some(best) = &rounds.best {
        let TimePrices { scale, knots, arcs, .. } = &best.prices;
        let cost = |&cost: &i128| Some(units.cost_f64(Value::ratio(cost, *scale)));
        let values = best.least_costs.iter().map(cost).collect();
        shapes.columns.push(Column { name: "u", meaning: "least cost with what it pays", values });
        shapes.time_curve = curve(instance, &best.prices);
        shapes.figures.push(Figure::new(
            "periods",
            "periods with a price each",
            Quantity::Count(knots.len()),
        ));
        if !arcs.is_empty() {
            let mut values = vec![Some(0.0); instance.precedence().arc_count()];
            for arc in arcs {
                let width =
                    |period: usize| knots[period] - period.checked_sub(1).map_or(0, |k| knots[k]);
                let total: i128 =
                    arc.2.iter().map(|&(period, price)| price * i128::from(width(period))).sum();
                if let Some(place) = instance.precedence().find_arc(arc.0, arc.1) {
                    values[place] = cost(&total);
                }
            }
            shapes.arc_values =
                Some(Column { name: "G", meaning: "the arc's price over all time", values });
        }
    }
    if let Some(last) = &rounds.last {
        // The smoothing may leave a job a hair before its release.
        let ends = last
            .ends
            .iter()
            .zip(instance.jobs())
            .map(|(end, job)| end.max((job.release + job.length) as f64));
        let ends = ends.map(|end| units.time_f64(end)).collect();
        shapes.relaxation = Some(Relaxation { name: "where each job buys its time", ends });
    }
    shapes
}
