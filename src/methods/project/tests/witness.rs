//! Certificates, the gap and the user's own lists, for projects.

use std::cell::Cell;

use super::cases;
use crate::certificate::{Certificate, Witness};
use crate::methods::gap::Gap;
use crate::methods::tests::finished;
use crate::methods::{Options, Setup, root_witness, schedule_of};
use crate::model::Value;
use crate::numeric::Cancel;

#[test]
fn the_witness_proves_the_lps_bound_and_no_change_to_it_proves_more() {
    let refutations = Cell::new(0);
    cases(400, 1..=7, |case| {
        let (instance, optimum) = (case.instance(), Value::from(i128::from(case.optimum())));
        let lp = finished("time-indexed", &instance);
        let (options, bounds) = (Options::default(), lp.bounds());
        let setup = Setup { instance: instance.clone(), options, seed: 0, memory_limit: 1 << 30 };
        let (witness, schedule) = (root_witness(&setup, Cancel::NEVER), bounds.schedule.unwrap());
        let certificate = Certificate::new(&instance, &schedule, witness.clone(), None).unwrap();
        let proved = certificate.check(&instance).unwrap();
        assert_eq!(
            (proved.lower.map(|lower| lower.0), proved.upper),
            (bounds.lower, schedule.cost().into())
        );
        let gap = Gap::of(&*lp, &instance, Some(&schedule)).unwrap();
        assert_eq!(gap.parts.iter().map(|share| share.amount).sum::<Value>(), gap.total);
        assert!(gap.parts.iter().all(|share| share.amount > Value::ZERO), "{gap:?}");
        assert!(
            Value::from(schedule_of(&instance, schedule.sequence().into()).unwrap().cost())
                >= optimum
        );
        let Witness::Deadline(mut refutation) = witness else { return };
        refutations.set(refutations.get() + 1);
        for _ in 0..8 {
            refutation.deadline += 1;
            refutation.prices.iter_mut().for_each(|prices| prices.insert(prices.len() / 2, 0));
            refutation.implications.iter_mut().for_each(|implication| implication.3 *= 2);
            assert!(Witness::Deadline(refutation.clone()).bound(&instance).ok() <= Some(optimum));
        }
    });
    assert!(refutations.get() > 10, "{refutations:?}");
}
