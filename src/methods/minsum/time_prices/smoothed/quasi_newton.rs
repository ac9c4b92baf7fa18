//! Maximises a smooth concave function in a box, by L-BFGS on the variables that are free to move.

use std::collections::VecDeque;

use super::preconditioner::Preconditioner;
use crate::numeric::vector::{add_scaled, dot};
use crate::numeric::{Cancel, Cancelled};

/// The steps from which the curvature is estimated.
const MEMORY: usize = 10;
/// It stops once this many iterations together have gained too little.
const PATIENCE: usize = 6;
const MOST_SHORTENINGS: usize = 8;

/// What is known of each variable: its limits around 0, and the inverse of its curvature.
pub struct Variables {
    pub lowest: Vec<f64>,
    pub highest: Vec<f64>,
    pub scales: Vec<f64>,
    /// How strongly it is tied to its neighbours.
    pub springs: Vec<f64>,
}

pub struct Ascended {
    pub point: Vec<f64>,
    pub gradient: Vec<f64>,
    pub gain: f64,
    pub evaluations: usize,
}

/// A step, the fall of the gradient along it, and their product.
type Secant = (Vec<f64>, Vec<f64>, f64);

fn direction(
    gradient: &[f64],
    is_free: &[bool],
    variables: &Variables,
    secants: &VecDeque<Secant>,
) -> Vec<f64> {
    let keep_free = |values: &mut [f64]| {
        values.iter_mut().zip(is_free).for_each(|(value, &free)| *value *= f64::from(free));
    };
    let mut direction = gradient.to_vec();
    keep_free(&mut direction);
    let mut weights = Vec::with_capacity(secants.len());
    for (step, fall, product) in secants.iter().rev() {
        weights.push(dot(step, &direction) / product);
        add_scaled(&mut direction, -weights[weights.len() - 1], fall);
    }
    let inverse = Preconditioner::new(&variables.scales, &variables.springs, is_free);
    let size =
        secants.back().map_or(0.5, |(_, fall, product)| product / dot(fall, &inverse.times(fall)));
    direction = inverse.times(&direction);
    direction.iter_mut().for_each(|value| *value *= size);
    for ((step, fall, product), weight) in secants.iter().zip(weights.iter().rev()) {
        let correction = weight - dot(fall, &direction) / product;
        add_scaled(&mut direction, correction, step);
    }
    keep_free(&mut direction);
    direction
}

/// Starts from 0. `function` gives the value and the gradient.
pub fn ascend(
    function: impl Fn(&[f64]) -> (f64, Vec<f64>),
    variables: &Variables,
    (most_evaluations, least_gain): (usize, f64),
    cancel: Cancel,
) -> Result<Ascended, Cancelled> {
    let Variables { lowest, highest, .. } = variables;
    let mut point = vec![0.0; lowest.len()];
    let (first, mut gradient) = function(&point);
    let (mut values, mut secants, mut evaluations) = (vec![first], VecDeque::new(), 1);
    while evaluations < most_evaluations {
        let value = values[values.len() - 1];
        if values.len() > PATIENCE && value - values[values.len() - 1 - PATIENCE] < least_gain {
            break;
        }
        let can_move =
            |k: usize| if gradient[k] > 0.0 { point[k] < highest[k] } else { point[k] > lowest[k] };
        let is_free: Vec<_> = (0..point.len()).map(can_move).collect();
        let direction = direction(&gradient, &is_free, variables, &secants);
        let (mut stride, mut accepted) = (1.0, None);
        for _ in 0..MOST_SHORTENINGS {
            cancel.check()?;
            let moved =
                |k: usize| (point[k] + stride * direction[k]).max(lowest[k]).min(highest[k]);
            let next: Vec<_> = (0..point.len()).map(moved).collect();
            let (next_value, next_gradient) = function(&next);
            evaluations += 1;
            if next_value > value {
                accepted = Some((next, next_value, next_gradient));
                break;
            }
            stride /= 4.0;
        }
        let Some((next, next_value, next_gradient)) = accepted else {
            if secants.is_empty() {
                break;
            }
            secants.clear();
            continue;
        };
        let step: Vec<_> = next.iter().zip(&point).map(|(new, old)| new - old).collect();
        let fall = |k: usize| if is_free[k] { gradient[k] - next_gradient[k] } else { 0.0 };
        let fall: Vec<_> = (0..point.len()).map(fall).collect();
        let product = dot(&step, &fall);
        if product > 1e-9 * (next_value - value) {
            secants.push_back((step, fall, product));
        }
        if secants.len() > MEMORY {
            secants.pop_front();
        }
        point = next;
        gradient = next_gradient;
        values.push(next_value);
    }
    Ok(Ascended { point, gradient, gain: values[values.len() - 1] - first, evaluations })
}
