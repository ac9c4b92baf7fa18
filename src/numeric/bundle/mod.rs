//! The proximal bundle method, for maximising a concave function that is a minimum of planes.
//!
//! The caller evaluates the function at each point that is proposed, and hands back the plane that
//! attains it. The next point maximises the minimum of the planes so far, less a penalty on the
//! distance from the centre, which is the best point found. That is a quadratic programme (`master`).
//! Its multipliers mix the planes; for a Lagrangian dual they are a fractional primal solution.
//!
//! It only suggests points, so no bound rests on its accuracy. Source: Kiwiel (1990).

mod master;

use super::vector::dot;
use master::{Column, Master};

/// The share of the predicted gain that moves the centre, and the share that lengthens the step.
const SERIOUS: f64 = 0.02;
const GOOD: f64 = 0.5;
/// A plane that has had no weight for this many steps is dropped.
const PATIENCE: u32 = 30;

/// What a column of the master stands for.
#[derive(Clone)]
pub enum Part<T> {
    Plane(T),
    /// The upper limit on one coordinate.
    Ceiling(usize),
}

#[derive(Clone)]
pub struct Bundle<T> {
    centre: Vec<f64>,
    /// The function at the centre; `None` until it has been evaluated.
    value: Option<f64>,
    /// How far a slope of 1 moves the next point.
    pub step: f64,
    master: Master<Part<T>>,
    /// The gain that the planes predict for the point that was proposed last.
    predicted: f64,
    /// The steps in a row that have moved the centre, or if negative, that have not.
    streak: i32,
}

impl<T: Clone> Bundle<T> {
    pub fn new(centre: Vec<f64>, ceilings: &[Option<f64>]) -> Bundle<T> {
        let mut master = Master::default();
        for (place, ceiling) in ceilings.iter().enumerate() {
            let Some(ceiling) = *ceiling else { continue };
            let slope = (0..centre.len()).map(|other| -f64::from(other == place)).collect();
            master.add(Column::limit(slope, ceiling, Part::Ceiling(place)));
        }
        Bundle { centre, value: None, step: 0.0, master, predicted: f64::INFINITY, streak: 0 }
    }

    pub fn centre(&self) -> &[f64] {
        &self.centre
    }

    pub fn predicted_gain(&self) -> f64 {
        self.predicted
    }

    /// Drops the parts that a change of the function has made invalid.
    pub fn retain(&mut self, keep: impl Fn(&Part<T>) -> bool) {
        self.master.retain(|column| keep(&column.tag));
        self.value = None;
        self.streak = 0;
    }

    /// Drops the planes that lie more than `slack` above the function at the centre.
    pub fn retain_near(&mut self, slack: f64) {
        self.master.retain(|column| !column.is_plane || column.error <= slack);
    }

    pub fn propose(&mut self) -> Vec<f64> {
        if self.value.is_none() {
            self.predicted = f64::INFINITY;
            return self.centre.clone();
        }
        let (slope, error) = self.master.solve(self.step);
        self.predicted = error + self.step * dot(&slope, &slope);
        self.centre.iter().zip(slope).map(|(centre, slope)| centre + self.step * slope).collect()
    }

    /// Takes in the plane that attains `value` at `point`.
    pub fn observe(&mut self, point: Vec<f64>, value: f64, slope: Vec<f64>, tag: T) {
        self.master.retain(|column| !column.is_plane || column.unused < PATIENCE);
        let intercept = value - dot(&slope, &point);
        let mut plane = Column::plane(slope, intercept, Part::Plane(tag));
        let gain = self.value.map(|old| value - old);
        if let Some(gain) = gain.filter(|&gain| gain <= SERIOUS * self.predicted) {
            plane.measure(&self.centre, value - gain);
            self.streak = self.streak.min(0) - 1;
            if self.streak <= -5 && plane.error > 10.0 * self.predicted {
                self.step *= 0.8;
                self.streak = 0;
            }
            self.master.add(plane);
            return;
        }
        if gain.is_some_and(|gain| gain >= GOOD * self.predicted) {
            self.step *= 1.5;
        }
        self.streak = self.streak.max(0) + 1;
        self.centre = point;
        self.value = Some(value);
        self.master.add(plane);
        self.master.measure(&self.centre, value);
    }

    /// The parts that have weight. Those of the planes add up to 1, once a point has been proposed.
    pub fn mixture(&self) -> impl Iterator<Item = (f64, &Part<T>)> {
        self.master.support().map(|column| (column.weight, &column.tag))
    }

    pub fn footprint(&self) -> usize {
        self.master.footprint() + 8 * self.centre.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_top_of_a_pyramid_under_a_ceiling() {
        let top = [3.0, -7.0, 20.0];
        let mut bundle = Bundle::new(vec![0.0; 3], &[None, None, Some(12.0)]);
        bundle.step = 1.0;
        for _ in 0..60 {
            let point = bundle.propose();
            let slope = Vec::from_iter(top.iter().zip(&point).map(|(top, x)| f64::signum(top - x)));
            let value = -top.iter().zip(&point).map(|(top, x)| (top - x).abs()).sum::<f64>();
            bundle.observe(point, value, slope, ());
        }
        let misses =
            bundle.centre().iter().zip([3.0, -7.0, 12.0]).map(|(x, best)| (x - best).abs());
        assert!(misses.sum::<f64>() < 1e-4, "{:?}", bundle.centre());
    }
}
