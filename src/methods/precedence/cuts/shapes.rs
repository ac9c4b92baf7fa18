//! The state of `cuts` as shapes.

use super::Cuts;
use crate::methods::precedence::shapes;
use crate::methods::shapes::{Column, Relaxation, Shapes};

/// A set is tight within this, with the total length as the unit of time.
const TIGHT: f64 = 1e-8;

impl Cuts {
    pub(super) fn state_as_shapes(&self) -> Shapes {
        let Some(round) = self.last.as_ref().filter(|round| !round.ends.is_empty()) else {
            return Shapes::default();
        };
        let context = &self.context;
        let units = self.context.instance.units();
        let whole = &context.whole;
        let scale = self.multipliers.scale as f64;
        let ends: Vec<_> = round
            .ends
            .iter()
            .map(|end| units.time_f64(end * whole.total_length() as f64))
            .collect();
        let slacks = self.slacks(&round.order, &round.ends);
        let last = whole.len() - 1;
        let tight = |place: usize| {
            slacks[place].abs() < TIGHT
                && (place == last || whole.lengths[round.order[place + 1]] > 0)
        };
        let chain = Cuts::prefixes(&round.order, tight);
        // A set's dual is the drop in relative weight after it.
        let level = |set: &Vec<usize>| {
            let weight: i128 = set.iter().map(|&job| self.multipliers.weights[job]).sum();
            units.ratio_f64(weight as f64 / scale / whole.totals(set).0 as f64)
        };
        let levels: Vec<_> = chain.iter().map(level).chain([0.0]).collect();
        let duals = levels
            .windows(2)
            .map(|pair| Some(pair[0] - pair[1]).filter(|d| d.is_finite() && *d > 1e-6 * pair[0]));
        let chain: Vec<_> = chain.into_iter().zip(duals.map(|dual| dual.unwrap_or(0.0))).collect();
        let multipliers = self
            .multipliers
            .arcs
            .iter()
            .map(|&value| Some((units.weight_f64(value as f64 / scale) * 1e7).round() / 1e7));
        Shapes {
            columns: vec![shapes::end_column(&ends)],
            arc_values: Some(Column {
                name: "λ",
                meaning: "the arc's dual value",
                values: multipliers.collect(),
            }),
            tight_sets: shapes::tight_sets(&context.instance, chain, &ends),
            relaxation: Some(Relaxation { name: "the LP's completion times", ends }),
            ..Shapes::default()
        }
    }
}
