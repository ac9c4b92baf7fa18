//! The bundle method's quadratic programme, by an active set with an updated Cholesky factor.
//!
//! It minimises (t/2)·|Σ z·slope|² + Σ z·error over weights z ≥ 0, where those of the planes add up
//! to 1. The support's Gram matrix gets 1 added for each two planes, which changes nothing on that
//! simplex, and a little on its diagonal, so that it stays definite when the slopes are dependent.

use std::sync::Arc;

use crate::numeric::vector::{add_scaled, dot};

const RIDGE: f64 = 1e-10;
const TOLERANCE: f64 = 1e-7;
/// A safeguard against rounding errors that would make the active set cycle.
const MOST_ENTRIES: usize = 60;

#[derive(Clone)]
pub struct Column<T> {
    slope: Arc<[f64]>,
    intercept: f64,
    /// How far a plane lies above the function at the centre, or a limit above the centre.
    pub error: f64,
    pub is_plane: bool,
    pub weight: f64,
    /// For how many solutions in a row it has had no weight.
    pub unused: u32,
    pub tag: T,
}

impl<T> Column<T> {
    pub fn plane(slope: Vec<f64>, intercept: f64, tag: T) -> Column<T> {
        let slope = slope.into();
        Column { slope, intercept, error: 0.0, is_plane: true, weight: 0.0, unused: 0, tag }
    }

    /// The constraint intercept + slope·x ≥ 0.
    pub fn limit(slope: Vec<f64>, intercept: f64, tag: T) -> Column<T> {
        Column { is_plane: false, ..Column::plane(slope, intercept, tag) }
    }

    pub fn measure(&mut self, centre: &[f64], value: f64) {
        let height = self.intercept + dot(&self.slope, centre);
        self.error = (height - self.share() * value).max(0.0);
    }

    fn share(&self) -> f64 {
        f64::from(self.is_plane)
    }

    fn product(&self, other: &Column<T>) -> f64 {
        dot(&self.slope, &other.slope) + self.share() * other.share()
    }
}

#[derive(Clone)]
pub struct Master<T> {
    support: Vec<Column<T>>,
    others: Vec<Column<T>>,
    /// The rows of the lower triangular factor of the support's matrix.
    factor: Vec<Vec<f64>>,
}

impl<T> Default for Master<T> {
    fn default() -> Master<T> {
        Master { support: Vec::new(), others: Vec::new(), factor: Vec::new() }
    }
}

impl<T> Master<T> {
    pub fn add(&mut self, column: Column<T>) {
        self.others.push(column);
    }

    pub fn support(&self) -> impl Iterator<Item = &Column<T>> {
        self.support.iter()
    }

    pub fn retain(&mut self, keep: impl Fn(&Column<T>) -> bool) {
        self.others.retain(&keep);
        for place in (0..self.support.len()).rev() {
            if !keep(&self.support[place]) {
                self.leave(place);
            }
        }
    }

    pub fn measure(&mut self, centre: &[f64], value: f64) {
        let columns = self.support.iter_mut().chain(&mut self.others);
        columns.for_each(|column| column.measure(centre, value));
    }

    /// The best mixture's slope and error. There must be a plane.
    pub fn solve(&mut self, step: f64) -> (Vec<f64>, f64) {
        self.make_feasible();
        let mut slope = Vec::new();
        for round in 0..=MOST_ENTRIES {
            self.settle(step);
            slope = vec![0.0; self.support[0].slope.len()];
            self.support.iter().for_each(|own| add_scaled(&mut slope, own.weight, &own.slope));
            let gradient = |column: &Column<T>| dot(&column.slope, &slope) + column.error / step;
            let level: f64 = self.support.iter().map(|own| own.weight * gradient(own)).sum();
            let reduced = self.others.iter().map(|other| gradient(other) - other.share() * level);
            let best = reduced.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
            match best.filter(|best| best.1 < -TOLERANCE - 1e-3 * level && round < MOST_ENTRIES) {
                Some((place, _)) => self.enter(place),
                None => break,
            }
        }
        self.others.iter_mut().for_each(|other| other.unused += 1);
        (slope, self.support.iter().map(|own| own.weight * own.error).sum())
    }

    /// After columns have left, the weights of the planes no longer add up to 1.
    fn make_feasible(&mut self) {
        let total: f64 = self.support.iter().map(|own| own.share() * own.weight).sum();
        if total > TOLERANCE {
            self.support.iter_mut().for_each(|own| own.weight /= total);
            return;
        }
        self.factor.clear();
        self.others.append(&mut self.support);
        let planes = self.others.iter().enumerate().filter(|(_, other)| other.is_plane);
        if let Some((place, _)) = planes.min_by(|a, b| a.1.error.total_cmp(&b.1.error)) {
            self.enter(place);
            self.support[0].weight = 1.0;
        }
    }

    /// Moves to the best weights on the support, which loses the columns whose weights reach 0.
    fn settle(&mut self, step: f64) {
        loop {
            let shares = self.forward(self.support.iter().map(Column::share).collect());
            let errors = self.forward(self.support.iter().map(|own| own.error / step).collect());
            let level = (1.0 + dot(&shares, &errors)) / dot(&shares, &shares);
            let mixed = shares.iter().zip(errors).map(|(share, error)| level * share - error);
            let wanted = self.backward(mixed.collect());
            let pairs = self.support.iter().zip(&wanted).enumerate();
            let blocked = pairs.filter(|(_, (_, wanted))| **wanted < 0.0);
            let ways =
                blocked.map(|(place, (own, wanted))| (place, own.weight / (own.weight - wanted)));
            let first = ways.min_by(|a, b| a.1.total_cmp(&b.1));
            let way = first.map_or(1.0, |first| first.1);
            for (own, wanted) in self.support.iter_mut().zip(wanted) {
                own.weight = (own.weight + way * (wanted - own.weight)).max(0.0);
            }
            let Some((place, _)) = first.filter(|_| self.support.len() > 1) else { return };
            let column = self.leave(place);
            self.others.push(column);
        }
    }

    fn enter(&mut self, place: usize) {
        let column = Column { weight: 0.0, unused: 0, ..self.others.swap_remove(place) };
        let mut row = self.forward(self.support.iter().map(|own| own.product(&column)).collect());
        let own = column.product(&column);
        row.push((own - dot(&row, &row)).max(RIDGE * own).sqrt());
        self.factor.push(row);
        self.support.push(column);
    }

    /// Without its row, each later row is one too long. Rotations make the factor triangular again.
    fn leave(&mut self, place: usize) -> Column<T> {
        self.factor.remove(place);
        let mut rotations: Vec<(f64, f64)> = Vec::new();
        for row in &mut self.factor[place..] {
            let mut carried = row[place];
            for (index, &(cos, sin)) in (place..).zip(&rotations) {
                let next = row[index + 1];
                row[index] = cos * carried + sin * next;
                carried = cos * next - sin * carried;
            }
            let last = row.pop().unwrap_or(0.0);
            let length = (carried * carried + last * last).sqrt();
            row[place + rotations.len()] = length;
            rotations.push((carried / length, last / length));
        }
        self.support.remove(place)
    }

    fn forward(&self, mut values: Vec<f64>) -> Vec<f64> {
        for (place, row) in self.factor.iter().enumerate() {
            values[place] = (values[place] - dot(&row[..place], &values[..place])) / row[place];
        }
        values
    }

    fn backward(&self, mut values: Vec<f64>) -> Vec<f64> {
        for (place, row) in self.factor.iter().enumerate().rev() {
            values[place] /= row[place];
            let value = values[place];
            add_scaled(&mut values[..place], -value, &row[..place]);
        }
        values
    }

    pub fn footprint(&self) -> usize {
        let length = self.support.first().map_or(0, |column| column.slope.len());
        let columns = self.support.len() + self.others.len();
        4 * self.support.len().pow(2) + columns * (64 + 16 * length)
    }
}
