//! An estimate of the inverse of the smoothed bound's curvature.
//!
//! If one price rises, work moves to its neighbours. If many rise together, little moves, as a job
//! looks only so far. So the estimate has two terms: one for each price alone, and one from a chain
//! of springs between neighbours, which takes long steps in smooth directions.

/// How firmly each link of the chain is also held in place, as a share of its own curvature.
const ANCHOR: f64 = 0.01;

/// The chain's tridiagonal matrix in factors, with the prices that cannot move held fast.
pub struct Preconditioner<'a> {
    scales: &'a [f64],
    /// The inverse of each pivot, and what each row passes on to the next.
    inverses: Vec<f64>,
    carries: Vec<f64>,
}

impl<'a> Preconditioner<'a> {
    /// By price: the inverse of its own curvature, and the stiffness of the springs near it.
    pub fn new(scales: &'a [f64], springs: &[f64], is_free: &[bool]) -> Preconditioner<'a> {
        let (mut inverses, mut carries) = (Vec::new(), Vec::new());
        let (mut before, mut carry) = (0.0, 0.0);
        for (place, (scale, own)) in scales.iter().zip(springs).enumerate() {
            let after = springs.get(place + 1).map_or(0.0, |next| (own + next).max(0.0) / 2.0);
            let pivot = before * (1.0 - carry) + after + ANCHOR / scale;
            let inverse = if is_free[place] { 1.0 / pivot } else { 0.0 };
            before = after;
            carry = after * inverse;
            inverses.push(inverse);
            carries.push(carry);
        }
        Preconditioner { scales, inverses, carries }
    }

    pub fn times(&self, slopes: &[f64]) -> Vec<f64> {
        let (mut steps, mut passed) = (slopes.to_vec(), 0.0);
        for (step, carry) in steps.iter_mut().zip(&self.carries) {
            *step += passed;
            passed = carry * *step;
        }
        let mut next = 0.0;
        for place in (0..steps.len()).rev() {
            next = steps[place] * self.inverses[place] + self.carries[place] * next;
            steps[place] = next + self.scales[place] * slopes[place];
        }
        steps
    }
}
