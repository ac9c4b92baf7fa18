//! A solver's state as shapes. What a step leaves out is shown as it was last printed.

use std::collections::{BTreeMap, HashSet};
use std::sync::{LazyLock, Mutex, PoisonError};

use super::tape::{Part, Tape};
use crate::audit::claims::Claims;
use crate::audit::evidence::Proof;
use crate::methods::shapes::{Block, Column, Relaxation, Shapes, TimeCurve};
use crate::model::{ArcId, Instance, JobId};

/// Columns are gathered from so many of the last steps that have any.
const STEPS_OF_COLUMNS: usize = 8;
const MOST_SLICES: usize = 2000;

/// A heading that lives as long as the program, as those of the methods do.
fn heading(name: &str) -> &'static str {
    const MOST: usize = 10_000;
    static KNOWN: LazyLock<Mutex<HashSet<&'static str>>> = LazyLock::new(Mutex::default);
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if !known.contains(name) && known.len() < MOST {
        known.insert(Box::leak(name.into()));
    }
    known.get(name).copied().unwrap_or("value")
}

/// The multiplier of each of the instance's arcs, if the line has any.
fn arc_values(instance: &Instance, claims: &Claims) -> Option<Vec<f64>> {
    let mut values = vec![0.0; instance.precedence().arc_count()];
    for &(before, after, value) in claims.multipliers.as_ref()? {
        if let Some(arc) = instance.precedence().find_arc(before, after) {
            values[arc] += value.to_f64();
        }
    }
    Some(values)
}

fn column(
    name: &'static str,
    meaning: &'static str,
    values: impl IntoIterator<Item = f64>,
) -> Column {
    Column { name, meaning, values: values.into_iter().map(Some).collect() }
}

impl Tape {
    pub fn best_proof(&mut self, claims: &Claims) -> Option<Proof> {
        self.checker.auditor.proofs(claims).into_iter().flatten().max_by_key(|proof| proof.bound)
    }

    fn last_with(&self, part: Part, position: u64) -> Claims {
        self.steps_with(part, position).next().map(|step| self.claims(step)).unwrap_or_default()
    }

    pub fn shapes(&mut self, position: u64) -> Shapes {
        let (changed_jobs, changed_arcs) = self.touched(position);
        let arcs = self.arcs.at(position).map_or(0, |change| change.1);
        let mut implied_arcs = self.checker.auditor.dominance.claimed.arcs[..arcs].to_vec();
        implied_arcs.retain(|&(a, b)| self.instance.precedence().find_arc(a, b).is_none());
        let mut shapes = Shapes {
            changed_jobs,
            changed_arcs,
            implied_arcs,
            columns: self.columns(position),
            blocks: self.blocks(position),
            trial: self.schedule_of(&self.claims(position)),
            ..Shapes::default()
        };
        self.show_duals(&self.last_with(Part::Duals, position), &mut shapes);
        self.show_tree(position, &mut shapes);
        shapes
    }

    fn columns(&self, position: u64) -> Vec<Column> {
        let mut columns = BTreeMap::new();
        for step in self.steps_with(Part::Columns, position).take(STEPS_OF_COLUMNS) {
            for (name, values) in self.claims(step).columns {
                columns.entry(name).or_insert(values);
            }
        }
        let column = |(name, values): (String, _)| Column {
            name: heading(&name),
            meaning: "from your solver",
            values,
        };
        columns.into_iter().map(column).collect()
    }

    /// Views need a partition, so blocks that leave a job out or repeat one are not shown.
    fn blocks(&self, position: u64) -> Vec<Block> {
        let mut blocks = self.last_with(Part::Blocks, position).blocks.unwrap_or_default();
        blocks.retain(|jobs| !jobs.is_empty());
        let (all, mut listed) = (self.instance.jobs(), blocks.concat());
        listed.sort_unstable();
        if !listed.into_iter().eq(0..all.len()) {
            return Vec::new();
        }
        let block = |mut jobs: Vec<JobId>| {
            jobs.sort_unstable();
            let weight: i64 = jobs.iter().map(|&job| all[job].weight).sum();
            let ratio = match jobs.iter().map(|&job| all[job].length).sum::<i64>() {
                0 => f64::INFINITY,
                length => self.instance.units().ratio_f64(weight as f64 / length as f64),
            };
            Block { jobs, ratio, settled: true, lower: None, upper: None }
        };
        blocks.into_iter().map(block).collect()
    }

    fn show_duals(&mut self, claims: &Claims, shapes: &mut Shapes) {
        let instance = self.instance.clone();
        shapes.arc_values =
            arc_values(&instance, claims).map(|values| column("λ", "multiplier", values));
        if let Some(prices) = &claims.prices {
            shapes.columns.push(column("u", "price", prices.iter().map(|price| price.to_f64())));
        }
        if let Some(prices) = claims.time_prices.as_ref().filter(|prices| !prices.is_empty()) {
            let slices = prices.chunks(prices.len().div_ceil(MOST_SLICES));
            let values = slices.map(|slice| {
                slice.iter().map(|price| price.to_f64()).sum::<f64>() / slice.len() as f64
            });
            let name = "the price of a unit of time";
            shapes.time_curve =
                Some(TimeCurve { name, horizon: prices.len() as f64, values: values.collect() });
        }
        let proof = claims.multipliers.as_ref().and_then(|_| self.best_proof(claims));
        let Some((weights, order)) = proof.as_ref().and_then(|proof| proof.smith_order(&instance))
        else {
            return;
        };
        let length = |job: JobId| instance.units().time_f64(instance.jobs()[job].length as f64);
        let (mut ends, mut clock) = (vec![0.0; order.len()], 0.0);
        for &job in order {
            clock += length(job);
            ends[job] = clock;
        }
        let ratio = |(job, weight): (JobId, &f64)| {
            Some(weight / length(job)).filter(|ratio| !ratio.is_nan())
        };
        let ratios = weights.iter().enumerate().map(ratio).collect();
        shapes.columns.push(column("μ", "w, plus λ out, less λ in", weights));
        shapes.columns.push(Column {
            name: "μ/p",
            meaning: "Smith's ratio under λ",
            values: ratios,
        });
        shapes.relaxation = Some(Relaxation { name: "Smith's order on μ", ends });
    }

    /// The jobs of a finding; or else those of changed multipliers, of new arcs and of a node's ends.
    pub fn touched(&self, position: u64) -> (Vec<JobId>, Vec<ArcId>) {
        let (claims, order) = (self.claims(position), self.instance.precedence());
        let mut arcs = Vec::new();
        if let Some(new) = arc_values(&self.instance, &claims) {
            let old = arc_values(&self.instance, &self.last_with(Part::Duals, position - 1));
            arcs.extend(
                (0..new.len()).filter(|&arc| new[arc] != old.as_ref().map_or(0.0, |old| old[arc])),
            );
        }
        let mut jobs =
            Vec::from_iter(self.findings_at(position).flat_map(|finding| finding.jobs.clone()));
        if jobs.is_empty() {
            let pairs = arcs.iter().map(|&arc| order.arc(arc)).chain(claims.arcs);
            jobs.extend(pairs.flat_map(<[JobId; 2]>::from));
            if let Some(node) = claims.node {
                jobs.extend(node.first.and_then(|first| first.last().copied()));
                jobs.extend(node.last.and_then(|last| last.first().copied()));
                jobs.extend(node.arcs.last().into_iter().flat_map(|&(a, b)| [a, b]));
            }
        }
        jobs.sort_unstable();
        jobs.dedup();
        (jobs, arcs)
    }
}
