//! The bound from prices on time, against its definition, brute force and the time-indexed LP.

use proptest::collection::vec;
use proptest::prelude::*;

use super::minsum_cases::{Case, any_case, modest_case};
use super::{check, finished, start};
use crate::certificate::{PricedArc, TimePrices, narrow_windows};
use crate::methods::gap::{Gap, Place};
use crate::model::Value;
use crate::numeric::Cancel;

/// The bound as it is defined, one unit of time after the other.
fn by_definition(case: &Case, prices: &TimePrices) -> Value {
    let (horizon, starts) = narrow_windows(&case.instance());
    let period = |time: i64| prices.knots.iter().position(|&knot| time < knot);
    let up_to =
        |end: i64, price: &dyn Fn(usize) -> i128| (0..end).filter_map(period).map(price).sum();
    let machine = |end: i64| -> i128 { up_to(end, &|period| prices.prices[period]) };
    let of_arc = |arc: &PricedArc, end: i64| -> i128 {
        up_to(end, &|period| arc.2.iter().filter(|own| own.0 == period).map(|own| own.1).sum())
    };
    let cost = |job: usize, start: i64| {
        let end = start + case.jobs[job].length;
        let pays = prices.arcs.iter().filter(|arc| arc.0 == job).map(|arc| of_arc(arc, end));
        let is_paid = prices.arcs.iter().filter(|arc| arc.1 == job).map(|arc| of_arc(arc, start));
        case.cost(job, end) * prices.scale + machine(end) - machine(start) + pays.sum::<i128>()
            - is_paid.sum::<i128>()
    };
    let least = |job: usize| starts[job].clone().map(|start| cost(job, start)).min().unwrap();
    Value::ratio((0..case.jobs.len()).map(least).sum::<i128>() - machine(horizon), prices.scale)
}

#[test]
fn any_prices_give_the_bound_of_the_definition_and_never_pass_the_optimum() {
    let periods = vec((1..4i64, 0..60i128), 1..45);
    let arc_prices = vec((any::<usize>(), any::<usize>(), 0..30i128), 0..4);
    let shift = prop_oneof![3 => Just(0), 1 => Just(-20i128)];
    check(300, (modest_case(1, 7), periods, arc_prices, shift), |(case, periods, arcs, shift)| {
        let ends = periods.iter().scan(0, |end, period| {
            *end += period.0;
            Some(*end)
        });
        let priced = arcs.iter().filter(|_| !case.arcs.is_empty()).map(|&(arc, period, price)| {
            let (before, after) = case.arcs[arc % case.arcs.len()];
            PricedArc(before, after, vec![(period % periods.len(), price)])
        });
        let prices = TimePrices {
            scale: 3,
            knots: ends.collect(),
            prices: periods.iter().map(|period| period.1 + shift).collect(),
            arcs: priced.collect(),
        };
        let instance = case.instance();
        let may_idle = narrow_windows(&instance).0 > case.jobs.iter().map(|job| job.length).sum();
        if may_idle && prices.prices.iter().any(|&price| price < 0) {
            return assert!(prices.bound(&instance).unwrap_err().contains("negative"));
        }
        let bound = prices.bound(&instance).unwrap();
        assert_eq!(bound, by_definition(&case, &prices));
        assert!(bound <= case.optimum().into());
    });
}

#[test]
fn the_method_has_a_witness_of_its_bound_at_every_step() {
    check(100, any_case(7), |case| {
        let (instance, optimum) = (case.instance(), case.optimum());
        let mut method = start("time-prices", &instance);
        while !method.is_finished() {
            method.step(Cancel::NEVER).unwrap();
            let lower = method.bounds().lower.unwrap();
            let witness = method.witness().unwrap_or(crate::certificate::Witness::Alone);
            assert_eq!(witness.bound(&instance).unwrap().ceil(), lower.ceil());
            assert!(lower <= optimum.into());
        }
    });
}

#[test]
fn the_method_comes_close_to_the_time_indexed_lp() {
    check(40, modest_case(5, 12), |mut case| {
        case.arcs.clear();
        case.jobs.iter_mut().for_each(|job| job.length = job.length.max(1));
        let bound = |line| finished(line, &case.instance()).bounds().lower.unwrap().to_f64();
        let (own, lp) = (bound("time-prices"), bound("time-indexed"));
        assert!(own <= lp + 1.0 && own >= 0.99 * lp - 1.0, "{own} against {lp}");
    });
}

#[test]
fn the_gap_is_split_among_jobs_arcs_and_idle_time() {
    let split = std::cell::Cell::new(0);
    check(60, modest_case(6, 10), |case| {
        let (instance, method) = (case.instance(), finished("time-prices", &case.instance()));
        let schedule = method.bounds().schedule;
        let gap = Gap::of(&*method, &instance, schedule.as_deref()).unwrap();
        if gap.total > Value::ZERO && method.witness().is_some() {
            assert!(gap.parts.iter().all(|share| share.place != Place::Elsewhere), "{gap:?}");
            split.set(split.get() + 1);
        }
    });
    assert!(split.get() > 5, "{split:?}");
}
