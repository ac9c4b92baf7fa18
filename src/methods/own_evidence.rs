//! What a step of a method from another crate gives to the audit, and the line that a solver would
//! print for it.

use serde_json::{Value as Json, json};

use crate::model::Instance;

/// In scaled units, with jobs by their places.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub multipliers: Option<Vec<(usize, usize, f64)>>,
    pub prices: Option<Vec<f64>>,
    pub time_prices: Option<Vec<f64>>,
    pub arcs: Vec<(usize, usize)>,
    pub blocks: Option<Vec<Vec<usize>>>,
    pub node: Option<Node>,
    pub is_optimal: bool,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub id: u64,
    pub parent: Option<u64>,
    pub first: Vec<usize>,
    pub last: Vec<usize>,
}

impl Evidence {
    /// A job that is not there and a number that is not finite come out so that the audit names them.
    pub fn line(
        &self,
        instance: &Instance,
        headline: &str,
        lower: Option<i128>,
        sequence: Option<&[usize]>,
    ) -> String {
        let units = instance.units();
        let id = |job: usize| {
            json!(instance.jobs().get(job).map_or(format!("at place {job}"), |job| job.id.clone()))
        };
        let ids = |jobs: &[usize]| Json::from_iter(jobs.iter().map(|&job| id(job)));
        let number = |value: f64| if value.is_finite() { json!(value) } else { json!("NaN") };
        let weight = |value: &f64| number(units.weight_f64(*value));
        let cost = |value: &f64| number(units.time_f64(units.weight_f64(*value)));
        let triple = |(a, b, value): &(usize, usize, f64)| json!([id(*a), id(*b), weight(value)]);
        let node = |node: &Node| json!({"id": node.id, "parent": node.parent, "first": ids(&node.first), "last": ids(&node.last)});
        let entries = [
            ("say", Some(json!(headline))),
            ("sequence", sequence.map(ids)),
            (
                "multipliers",
                self.multipliers.as_ref().map(|values| values.iter().map(triple).collect()),
            ),
            ("prices", self.prices.as_ref().map(|values| values.iter().map(cost).collect())),
            (
                "time_prices",
                self.time_prices.as_ref().map(|values| values.iter().map(weight).collect()),
            ),
            (
                "arcs",
                (!self.arcs.is_empty())
                    .then(|| self.arcs.iter().map(|&(a, b)| ids(&[a, b])).collect()),
            ),
            (
                "blocks",
                self.blocks.as_ref().map(|blocks| blocks.iter().map(|block| ids(block)).collect()),
            ),
            ("node", self.node.as_ref().map(node)),
            ("optimal", self.is_optimal.then_some(json!(true))),
        ];
        // A cost may pass what a JSON value holds, so it is written as text.
        let lower = lower.map(|lower| format!("\"lower\": {}", units.cost(lower)));
        let others =
            entries.into_iter().filter_map(|(key, value)| Some(format!("\"{key}\": {}", value?)));
        format!("{{{}}}", Vec::from_iter(lower.into_iter().chain(others)).join(", "))
    }
}
