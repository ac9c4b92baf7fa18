//! Loops over floating-point vectors, compiled for several instruction sets and chosen at run time.
//!
//! Each gives the same bits on every machine: a product is rounded before it is added, and the
//! order of every sum is written out here, whatever the width of the registers.

use multiversion::multiversion;

/// A sum is kept as this many partial sums, and rows are padded to a multiple of it.
pub const LANES: usize = 8;

/// Σ a·b over the shorter of the two.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) =
        (a[..length].as_chunks::<LANES>(), b[..length].as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest = a_rest.iter().zip(b_rest).map(|(a, b)| a * b);
    sums.into_iter().chain(rest).sum()
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn sum(values: &[f64]) -> f64 {
    let (chunks, rest) = values.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            sums[lane] += chunk[lane];
        }
    }
    sums.iter().chain(rest).sum()
}

/// The least of the values and 0, and the greatest of them and 0. NaN is passed over.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn extremes(values: &[f64]) -> (f64, f64) {
    // The compiler may regroup comparisons of integers. Unsigned, the greatest bits are those of
    // the most negative number; signed, those of the most positive.
    let (mut low, mut high) = (0u64, 0i64);
    for value in values {
        (low, high) = (low.max(value.to_bits()), high.max(value.to_bits() as i64));
    }
    if f64::from_bits(low).is_nan() || f64::from_bits(high as u64).is_nan() {
        return values.iter().fold((0.0, 0.0), |all, &value| (value.min(all.0), value.max(all.1)));
    }
    (f64::from_bits(low).min(0.0), f64::from_bits(high as u64))
}

/// `out += factor·values`, over the shorter of the two.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn add_scaled(out: &mut [f64], factor: f64, values: &[f64]) {
    for (out, value) in out.iter_mut().zip(values) {
        *out += factor * value;
    }
}

/// Replaces each value v by e^(−rate·(v − least)), and returns the least value and the new sum.
/// The library's `exp` may differ from machine to machine. This one is good to about 8 digits.
#[multiversion(targets("x86_64+avx2"))]
pub fn exp_of_negatives(values: &mut [f64], rate: f64) -> (f64, f64) {
    // Adding this rounds a small number to a whole one, which is then in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let lower = |a: f64, b: f64| if b < a { b } else { a };
    let (chunks, rest) = values.as_chunks::<4>();
    let fours = chunks
        .iter()
        .fold([f64::MAX; 4], |least, four| std::array::from_fn(|k| lower(least[k], four[k])));
    let least = fours.iter().chain(rest).copied().fold(f64::MAX, lower);
    for value in values.iter_mut() {
        let power = -lower(1000.0, (*value - least) * rate * std::f64::consts::LOG2_E);
        let rounded = power + ROUNDER;
        let rest = (power - (rounded - ROUNDER)) * std::f64::consts::LN_2;
        let terms = [720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0];
        let series = terms.iter().fold(1.0 / 5040.0, |sum, factorial| sum * rest + 1.0 / factorial);
        *value = series * f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    }
    let (chunks, rest) = values.as_chunks::<4>();
    let fours =
        chunks.iter().fold([0.0; 4], |sums, four| std::array::from_fn(|k| sums[k] + four[k]));
    (least, fours.iter().chain(rest).sum())
}

/// The logarithm of a number of at least 1, to about 10 digits, and the same on every machine.
pub fn ln(value: f64) -> f64 {
    let power = ((value * std::f64::consts::SQRT_2).to_bits() >> 52) as i32 - 1023;
    let rest = f64::from_bits(value.to_bits() - ((power as u64) << 52));
    let ratio = (rest - 1.0) / (rest + 1.0);
    let series = [11.0, 9.0, 7.0, 5.0, 3.0, 1.0]
        .iter()
        .fold(0.0, |sum, odd| sum * ratio * ratio + 1.0 / odd);
    f64::from(power) * std::f64::consts::LN_2 + 2.0 * ratio * series
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chosen_instructions_give_the_bits_of_plain_arithmetic() {
        let values: Vec<_> = (1..400).map(|i| f64::from(i % 17 - 8) / f64::from(i)).collect();
        let products: Vec<_> = values.iter().zip(&values[7..]).map(|(a, b)| a * b).collect();
        let lane = |lane: usize| products[lane..].iter().step_by(LANES).sum::<f64>();
        assert_eq!(
            [dot(&values, &values[7..]), sum(&products)],
            [(0..LANES).map(lane).sum::<f64>(); 2]
        );
        assert_eq!(extremes(&values), (-7.0, 0.5));
        assert_eq!(extremes(&[2.0, f64::NAN, -f64::NAN, 3.0]), (0.0, 3.0));
        assert_eq!(extremes(&[-2.0, -3.0]), (-3.0, 0.0));
    }
}
