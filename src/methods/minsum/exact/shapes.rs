//! The state of `exact` as shapes.

use super::no_network::NoNetwork;
use super::proof::{Event, Proof};
use super::search::Search;
use super::search::linear::Shares;
use super::{Exact, Phase};
use crate::methods::Method;
use crate::methods::shapes::{Column, Figure, Quantity, SearchNode, Shapes, TimeNetwork};

/// The most children that are shown for a node of the search.
const SHOWN_CHILDREN: usize = 8;
/// The most slices of time in the picture of the network.
const SLICES: usize = 1024;

impl Exact {
    pub(super) fn current_shapes(&self) -> Shapes {
        let mut shapes = match &self.phase {
            Phase::Start => Shapes::default(),
            Phase::Subgradient(subgradient) | Phase::Coarsening(_, subgradient) => {
                self.show_shares(&subgradient.best)
            }
            Phase::Improving(improve, _) => improve.shapes(),
            Phase::Proving(proof) => self.show_proof(proof),
            Phase::Searching(search) => self.show_search(search),
        };
        shapes.is_horizon_too_long =
            matches!(self.network, Err(NoNetwork::Memory(_) | NoNetwork::FewJobs));
        let reason = self.no_network_text().map(Quantity::Text);
        shapes.figures.extend(reason.map(|text| Figure::new("no_network", "no network", text)));
        shapes
    }

    fn show_shares(&self, shares: &Shares) -> Shapes {
        let units = self.context.instance.units();
        let share = |&share: &i128| Some(units.weight_f64(share as f64 / shares.parts as f64));
        let values = shares.shares.iter().map(share).collect();
        let column = Column { name: "λ", meaning: "share of the weight in Smith's rule", values };
        Shapes { columns: vec![column], ..Shapes::default() }
    }

    fn show_proof(&self, proof: &Proof) -> Shapes {
        let (line, units, size) = (&proof.line, self.context.instance.units(), proof.size());
        let time = |tick: usize| units.time_f64(line.time(tick) as f64);
        let mut windows = vec![None; line.pieces.len()];
        let slices = line.ticks.min(SLICES);
        let (mut open, share) =
            (vec![vec![false; slices]; line.len()], slices as f32 / line.ticks as f32);
        let slice = |end: usize| (((end as f32 - 0.5) * share) as usize).min(slices - 1);
        proof.for_each_stretch(|symbol, ends| {
            if symbol < line.idle() {
                let window = windows[usize::from(symbol)].get_or_insert((ends.start, 0, 0));
                *window = (window.0, ends.end - 1, window.2 + ends.len());
                open[line.job(symbol)][slice(ends.start)..=slice(ends.end - 1)].fill(true);
            }
        });
        let counts = proof.path.as_ref().map(|path| path.counts(line));
        let column = |name, meaning, value: &dyn Fn(usize) -> Option<f64>| {
            let mut values = vec![None; line.len()];
            line.jobs.iter().enumerate().for_each(|(symbol, &job)| values[job] = value(symbol));
            Column { name, meaning, values }
        };
        let price = |s: usize| Some(units.cost_f64(line.value(proof.ascent.best_prices[s])));
        let columns = vec![
            column("u", "price at the best bound", &price),
            column("visits", "times on the cheapest path", &|s| Some(counts.as_ref()?[s].into())),
            column("from", "earliest end left in the network", &|s| Some(time(windows[s]?.0))),
            column("to", "latest end left in the network", &|s| Some(time(windows[s]?.1))),
            column("nodes", "its nodes in the network", &|s| {
                Some(windows[s].map_or(0.0, |w| w.2 as f64))
            }),
        ];
        let changed = match (&proof.last, &proof.path) {
            (Event::Split { jobs, .. }, _) => jobs.clone(),
            (Event::Priced, Some(path)) => path.faults(line),
            _ => Vec::new(),
        };
        let visits = proof.path.iter().flat_map(|path| &path.visits);
        let path = visits.map(|&(symbol, end)| (line.job(symbol), time(end))).collect();
        let horizon = time(line.ticks);
        let network =
            (horizon > 0.0).then_some(TimeNetwork { nodes: size.nodes, horizon, open, path });
        let counted = [
            ("nodes", "nodes in the network", Some(size.nodes)),
            ("arcs", "arcs in the network", size.arcs),
            ("tracked", "jobs in the state", Some(proof.tracked.len())),
        ];
        let figures = counted.into_iter().filter_map(|(name, meaning, count)| {
            Some(Figure::new(name, meaning, Quantity::Count(count?)))
        });
        Shapes {
            columns,
            changed_jobs: changed.into_iter().map(|symbol| line.job(symbol)).collect(),
            network,
            figures: figures.collect(),
            ..Shapes::default()
        }
    }

    /// The way to the current node, and beside it the best of the nodes that wait.
    fn show_search(&self, search: &Search) -> Shapes {
        let upper = self.context.upper();
        let node = |depth: usize, job: Option<usize>, bound: i128, verdict: &str| SearchNode {
            depth,
            label: job.map_or("all sequences".into(), |job| {
                format!("{} in place {depth}", self.context.instance.label(job))
            }),
            lower: Some(if depth == 0 { self.lower } else { bound }.into()),
            upper: (depth == 0).then(|| upper.into()),
            verdict: if bound < upper { verdict } else { "cannot beat the best schedule" }.into(),
            closed: bound >= upper || self.lower >= upper,
            current: false,
        };
        let frames = search.frames.iter().enumerate();
        let mut nodes: Vec<_> =
            frames.clone().map(|(d, f)| node(d, f.job, f.bound, "opened")).collect();
        nodes.last_mut().into_iter().for_each(|node| node.current = true);
        for (depth, frame) in frames.rev() {
            let children = frame.waiting.iter().rev().take(SHOWN_CHILDREN);
            nodes.extend(children.map(|&(bound, job)| node(depth + 1, Some(job), bound, "waits")));
        }
        let opened = Quantity::Count(search.nodes as usize);
        Shapes {
            search: nodes,
            changed_jobs: search.sequence().pop().into_iter().collect(),
            figures: vec![Figure::new("search_nodes", "nodes opened by the search", opened)],
            ..self.show_shares(&search.shares)
        }
    }
}
