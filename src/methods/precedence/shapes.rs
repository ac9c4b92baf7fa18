//! The shapes that several precedence methods share: multipliers, completion times and tight sets.

use super::context::Context;
use super::decomposition::Decomposition;
use super::order::Structure;
use super::relaxations::{Multipliers, Ordering};
use crate::methods::shapes::{Column, Figure, Quantity, Relaxation, Shapes, TightSet};
use crate::model::{Instance, JobId, places};

pub fn end_column(ends: &[f64]) -> Column {
    Column {
        name: "C",
        meaning: "completion time in the relaxation",
        values: ends.iter().copied().map(Some).collect(),
    }
}

/// Both sides of the inequality of each set in a chain, which is given by the jobs that each set
/// adds and its dual. `ends` are in the user's units.
pub fn tight_sets(
    instance: &Instance,
    chain: Vec<(Vec<JobId>, f64)>,
    ends: &[f64],
) -> Vec<TightSet> {
    let mut clock = 0.0;
    let mut left = 0.0;
    let mut right = 0.0;
    let sets = chain.into_iter().map(|(mut added, dual)| {
        added.sort_unstable();
        for &job in &added {
            let length = instance.units().time_f64(instance.jobs()[job].length as f64);
            clock += length;
            left += length * ends[job];
            right += length * clock;
        }
        TightSet { added, left, right, dual }
    });
    sets.collect()
}

/// The multipliers, the weights that they give, and the relaxation's schedule.
pub fn multiplier_shapes(context: &Context, multipliers: &Multipliers) -> Shapes {
    let whole = &context.whole;
    let units = context.instance.units();
    let scale = multipliers.scale as f64;
    let weights = |scaled: &[i128]| {
        scaled.iter().map(|&value| Some(units.weight_f64(value as f64 / scale))).collect()
    };
    let relative = (0..whole.len())
        .map(|job| Some(context.ratio(multipliers.relative_weight(whole, job)) / scale));
    let mut ends = vec![0.0; whole.len()];
    let mut clock = 0;
    // The order of equal w′ does not change the bound, so they are shown in one that suits the arcs.
    let mut levels = multipliers.levels(whole, 1e-8);
    let places = places(context.sequence());
    levels.iter_mut().for_each(|level| level.sort_unstable_by_key(|&job| places[job]));
    for job in levels.into_iter().flatten() {
        clock += whole.lengths[job];
        ends[job] = units.time_f64(clock as f64);
    }
    Shapes {
        columns: vec![
            Column {
                name: "μ",
                meaning: "weight after the multipliers' moves",
                values: weights(&multipliers.weights),
            },
            Column { name: "w′", meaning: "relative weight, μ/p", values: relative.collect() },
            end_column(&ends),
        ],
        arc_values: Some(Column {
            name: "λ",
            meaning: "multiplier",
            values: weights(&multipliers.arcs),
        }),
        relaxation: Some(Relaxation { name: "by falling w′", ends }),
        ..Shapes::default()
    }
}

/// The LP's completion times in the solved pieces, and those of the best sequence in the others.
pub fn ordering_relaxation(
    context: &Context,
    decomposition: &Decomposition,
    orderings: &[(usize, &Ordering)],
) -> Relaxation {
    let mut ends = vec![0.0; context.whole.len()];
    let mut clock = 0;
    for piece in 0..decomposition.len() {
        let part = decomposition.part(piece);
        for &job in decomposition.order(piece) {
            clock += part.lengths[job];
            ends[part.jobs[job]] = clock as f64;
        }
    }
    for &(piece, ordering) in orderings {
        let jobs = ordering.part.jobs.iter().enumerate();
        jobs.for_each(|(own, &job)| {
            ends[job] = decomposition.start(piece) as f64 + ordering.end(own)
        });
    }
    ends.iter_mut().for_each(|end| *end = context.instance.units().time_f64(*end));
    Relaxation { name: "the ordering LP's completion times", ends }
}

pub fn structure_figure(structure: Structure) -> Figure {
    Figure::new("structure", "kind of order", Quantity::Text(structure.name().into()))
}

/// How many pieces have no ordering LP, if any.
pub fn declined_figure(pieces: usize) -> Option<Figure> {
    let meaning = "pieces left at the completion LP by --memory-limit";
    (pieces > 0).then(|| Figure::new("pieces_too_large", meaning, Quantity::Count(pieces)))
}

/// Each job's place in a sequence, from 1.
pub fn place_column(
    context: &Context,
    name: &'static str,
    meaning: &'static str,
    sequence: &[JobId],
) -> Column {
    let mut values = vec![None; context.whole.len()];
    sequence.iter().zip(1..).for_each(|(&job, place)| values[job] = Some(f64::from(place)));
    Column { name, meaning, values }
}
