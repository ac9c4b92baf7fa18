//! The barrier's loops over the arcs of one lane, with flows x, reduced costs z and rates Δz/z.
//!
//! Like those of `numeric::vector`, they give the same bits with any instruction set.

use multiversion::multiversion;

use crate::numeric::vector::LANES;

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn divide(out: &mut [f64], flows: &[f64], slacks: &[f64]) {
    for ((out, x), z) in out.iter_mut().zip(flows).zip(slacks) {
        *out = x / z;
    }
}

/// The sums of x·z times the rate to the powers 0, 1 and 2.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn moments(rows: [&[f64]; 3]) -> [f64; 3] {
    let [flows, slacks, rates] = rows.map(<[f64]>::as_chunks::<LANES>);
    let terms = |x: f64, z: f64, rate: f64| [x * z, x * z * rate, x * z * rate * rate];
    let mut sums = [[0.0; LANES]; 3];
    for ((x, z), rates) in flows.0.iter().zip(slacks.0).zip(rates.0) {
        for lane in 0..LANES {
            let [zeroth, first, second] = terms(x[lane], z[lane], rates[lane]);
            sums[0][lane] += zeroth;
            sums[1][lane] += first;
            sums[2][lane] += second;
        }
    }
    let rest = || flows.1.iter().zip(slacks.1).zip(rates.1).map(|((x, z), r)| terms(*x, *z, *r));
    [0, 1, 2].map(|power| sums[power].into_iter().chain(rest().map(|terms| terms[power])).sum())
}

/// Δz/z, from the changes of a job's price and of π at each arc's start and end.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn slack_rates(out: &mut [f64], price: f64, rows: [&[f64]; 3]) {
    let [starts, ends, slacks] = rows;
    for (((out, start), end), z) in out.iter_mut().zip(starts).zip(ends).zip(slacks) {
        *out = (end - start - price) / z;
    }
}

/// The flows that make each product `centre`, corrected by the predictor's Δx·Δz, less the
/// share of x that is `kept`.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn aim(out: &mut [f64], centre: f64, kept: f64, rows: [&[f64]; 3]) {
    let [flows, slacks, rates] = rows;
    for (((out, x), z), rate) in out.iter_mut().zip(flows).zip(slacks).zip(rates) {
        *out = centre / z + x * (rate * (1.0 + rate) - kept);
    }
}

/// Turns the targets into Δx/x.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn flow_rates(targets: &mut [f64], kept: f64, flows: &[f64], rates: &[f64]) {
    for ((target, x), rate) in targets.iter_mut().zip(flows).zip(rates) {
        *target = *target / x + kept - 1.0 - rate;
    }
}

/// Turns relative changes into the values after a step of this length.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn advance(rates: &mut [f64], length: f64, values: &[f64]) {
    for (rate, value) in rates.iter_mut().zip(values) {
        *rate = value * (1.0 + length * *rate);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::vector::sum;

    #[test]
    fn whole_lanes_get_the_bits_of_one_arc_at_a_time() {
        let row =
            |shift: u32| Vec::from_iter((1..78).map(|i| f64::from(i % 7 + shift) / f64::from(i)));
        let first = row(4);
        let [x, z, rates] = [1, 2, 3].map(row);
        type Kernel = fn(&mut [f64], [&[f64]; 3]);
        let kernels: [Kernel; 5] = [
            |out, [x, z, _]| divide(out, x, z),
            |out, rows| slack_rates(out, 0.3, rows),
            |out, rows| aim(out, 0.7, 0.1, rows),
            |out, [x, _, rates]| flow_rates(out, 0.1, x, rates),
            |out, [x, ..]| advance(out, 0.9, x),
        ];
        for kernel in kernels {
            let mut whole = first.clone();
            let mut single = first.clone();
            kernel(&mut whole, [&x, &z, &rates]);
            for (arc, out) in single.chunks_mut(1).enumerate() {
                kernel(out, [&x[arc..], &z[arc..], &rates[arc..]]);
            }
            assert!(whole == single && whole != first);
        }
        let mut terms = Vec::from_iter(x.iter().zip(&z).map(|(x, z)| x * z));
        for moment in moments([&x, &z, &rates]) {
            assert_eq!(moment, sum(&terms));
            terms.iter_mut().zip(&rates).for_each(|(term, rate)| *term *= rate);
        }
    }
}
