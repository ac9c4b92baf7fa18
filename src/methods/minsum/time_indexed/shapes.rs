//! The fractional schedule and the prices, as shapes.

use super::network::Network;
use super::{Point, TimeIndexed};
use crate::methods::shapes::{Column, Figure, Quantity, Shapes, Spread, TimeCurve};
use crate::numeric::vector::sum;

/// The most slices of the horizon in a shape, and the most numbers in a fractional schedule.
const MOST_SLICES: usize = 1024;
const MOST_SHARES: usize = 1 << 18;

pub fn shapes(method: &TimeIndexed) -> Shapes {
    let network = &method.network;
    let units = method.context.instance.units();
    let figures = vec![
        Figure::new(
            "periods",
            "the length of the horizon, in periods",
            Quantity::Count(network.horizon),
        ),
        Figure::new(
            "variables",
            "the starts of jobs and the idle periods",
            Quantity::Count(network.arc_count()),
        ),
    ];
    let Some(point) = &method.latest else { return Shapes { figures, ..Shapes::default() } };
    let flows = &point.iterate.flows;
    let jobs = method.context.problem.len();
    let mut ends = vec![None; jobs];
    let mut prices = vec![None; jobs];
    for ((&job, lane), price) in
        network.jobs.iter().zip(&network.lanes).zip(&point.iterate.duals.jobs)
    {
        let (flows, total) = (&flows[lane.arcs()], sum(&flows[lane.arcs()]));
        let moment: f64 = lane.ends().zip(flows).map(|(end, flow)| end as f64 * flow).sum();
        ends[job] = (total > 0.0).then(|| units.time_f64(moment / total));
        prices[job] = Some(units.time_f64(units.weight_f64(*price)));
    }
    Shapes {
        columns: vec![
            Column { name: "C", meaning: "the mean completion time in the LP", values: ends },
            Column {
                name: "u",
                meaning: "the price that the job is paid for running",
                values: prices,
            },
        ],
        spread: Some(spread(method, "the LP's fractional schedule", |lane| {
            running(network, lane, flows)
        })),
        time_curve: Some(time_prices(method, point)),
        figures,
        ..Shapes::default()
    }
}

/// How much of a lane's job runs in each period.
fn running(network: &Network, lane: usize, flows: &[f64]) -> Vec<f64> {
    let lane = &network.lanes[lane];
    let mut share = 0.0;
    let flow = |start: usize| lane.arc_from(start).map_or(0.0, |arc| flows[arc]);
    let periods = (0..network.horizon).map(|time| {
        share += flow(time) - flow(time.wrapping_sub(lane.length));
        share.clamp(0.0, 1.0)
    });
    periods.collect()
}

/// A fractional schedule, from each lane's share of each period.
pub fn spread(
    method: &TimeIndexed,
    name: &'static str,
    periods: impl Fn(usize) -> Vec<f64>,
) -> Spread {
    let network = &method.network;
    let jobs = method.context.problem.len();
    let slices = (MOST_SHARES / jobs).clamp(1, MOST_SLICES);
    let mut shares = vec![Vec::new(); jobs];
    for (lane, &job) in network.jobs.iter().enumerate() {
        shares[job] = means(&periods(lane), slices).map(|share| share as f32).collect();
    }
    Spread { name, horizon: horizon(method), shares }
}

/// Where the machine is never idle, prices are only fixed up to a constant; the least is shown as 0.
fn time_prices(method: &TimeIndexed, point: &Point) -> TimeCurve {
    let network = &method.network;
    let exact = |price: &i128| *price as f64 / (1i64 << network.shift) as f64;
    let times = match &point.iterate.duals.times[..] {
        [] => point.prices.times.iter().map(exact).collect(),
        suggested => suggested.to_vec(),
    };
    // Where no job can end, the LP does not say which period a price belongs to; it fixes only
    // the price of as many periods as a job takes. So each is shown as the mean of that many.
    let half = method.context.problem.work as usize / network.jobs.len() / 2;
    let around = |time: usize| {
        let from = time.saturating_sub(half);
        let to = network.horizon.min(time + half + 1);
        (times[to] - times[from]) / (to - from) as f64
    };
    let mut curve = curve(method, "the price of a unit of time", (0..network.horizon).map(around));
    if !method.context.problem.has_idle_time() {
        let least = curve.values.iter().copied().fold(f64::INFINITY, f64::min);
        curve.values.iter_mut().for_each(|value| *value -= least);
    }
    curve
}

/// A curve, from a cost for each period.
pub fn curve(
    method: &TimeIndexed,
    name: &'static str,
    costs: impl Iterator<Item = f64>,
) -> TimeCurve {
    let rates: Vec<_> =
        costs.map(|cost| method.context.instance.units().weight_f64(cost)).collect();
    TimeCurve { name, horizon: horizon(method), values: means(&rates, MOST_SLICES).collect() }
}

fn horizon(method: &TimeIndexed) -> f64 {
    method.context.instance.units().time_f64(method.network.horizon as f64)
}

/// The means over at most `most` slices, whose lengths differ by at most one.
fn means(values: &[f64], most: usize) -> impl Iterator<Item = f64> {
    let slices = most.min(values.len());
    let slice = move |index: usize| {
        &values[index * values.len() / slices..(index + 1) * values.len() / slices]
    };
    (0..slices).map(slice).map(|slice| sum(slice) / slice.len() as f64)
}
