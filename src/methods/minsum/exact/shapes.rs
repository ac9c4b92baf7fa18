//! The state of `exact` as shapes.

use std::sync::Arc;

use super::Exact;
use super::groups::{Group, Groups};
use super::opening::NoNetwork;
use super::proof::{Event, Proof};
use super::sets::{Sets, is_backward};
use super::turns::Part;
use crate::methods::minsum::problem::Task;
use crate::methods::minsum::time_prices;
use crate::methods::shapes::{
    Block, Column, Figure, Obstacle, Quantity, SearchHistory, SearchNode, Shapes, TimeNetwork,
};
use crate::model::Value;

/// The most slices of time in the picture of the network.
const SLICES: usize = 1024;

impl Exact {
    /// The network if it took the last step, and else the prices on time. The search is shown beside either.
    pub(super) fn current_shapes(&self) -> Shapes {
        let proof = self
            .network
            .proof()
            .filter(|_| self.turns.current == Some(Part::Network) || self.rounds.is_none());
        let mut shapes = match (proof, &self.rounds) {
            (Some(proof), _) => self.show_proof(proof),
            (None, Some(rounds)) => time_prices::shapes::of(&self.context.instance, rounds),
            (None, None) => Shapes::default(),
        };
        if self.turns.current == Some(Part::LocalSearch) {
            shapes.trial = Some(self.local.current.clone());
        }
        if let Some(sets) = &self.sets {
            self.show_sets(sets, &mut shapes);
        }
        if let Some(groups) = self.groups.as_ref().filter(|_| self.network.proof().is_none()) {
            self.show_groups(groups, &mut shapes);
        }
        self.show_history(&mut shapes);
        shapes.obstacle = self.no_network_text().map(|why| match self.no_network() {
            Some(NoNetwork::Memory(_)) => Obstacle::LongHorizon(why),
            _ => Obstacle::NoNetwork(why),
        });
        let reason = self.no_network_text().map(Quantity::Text);
        shapes.figures.extend(reason.map(|text| Figure::new("no_network", "no network", text)));
        shapes
    }

    /// Each busy period is a block.
    fn show_groups(&self, groups: &Groups, shapes: &mut Shapes) {
        let (tasks, units) = (&self.context.problem.tasks, self.context.instance.units());
        let block = |group: &Arc<Group>| {
            let sum = |of: fn(&Task) -> i64| group.jobs.iter().map(|&j| of(&tasks[j]) as f64).sum();
            let weight = units.weight_f64(sum(|task| task.late));
            Block {
                jobs: group.jobs.clone(),
                ratio: if weight > 0.0 { weight / units.time_f64(sum(|t| t.length)) } else { 0.0 },
                settled: true,
                lower: Some(group.lower.into()),
                upper: group.upper.map(Value::from),
            }
        };
        shapes.blocks = groups.all.iter().map(block).collect();
        if self.turns.current == Some(Part::Groups) {
            let tried = groups.last.tried.iter().flat_map(|group| &group.jobs);
            shapes.changed_jobs = tried.copied().collect();
        }
        let count = Quantity::Count(groups.all.len());
        shapes.figures.push(Figure::new(
            "busy_periods",
            "groups of jobs, each solved alone",
            count,
        ));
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

    /// The best partial schedules of the last layer, as a tree in which they share their beginnings.
    fn show_sets(&self, sets: &Sets, shapes: &mut Shapes) {
        let (upper, jobs) = (self.context.upper(), self.context.problem.len());
        let (is_proved, is_current) = (self.lower >= upper, self.turns.current == Some(Part::Sets));
        let mut nodes = vec![SearchNode {
            depth: 0,
            label: "all sequences".into(),
            lower: Some(self.lower.into()),
            upper: Some(upper.into()),
            verdict: if is_proved {
                "proved".into()
            } else {
                format!("a sweep of width {}", sets.width)
            },
            closed: is_proved,
            current: is_current && sets.last.best.is_empty(),
        }];
        let mut best: Vec<_> = sets.last.best.iter().collect();
        best.sort_by_key(|(_, order)| order);
        let mut previous: &[usize] = &[];
        for (bound, order) in best {
            let shared = order.iter().zip(previous).take_while(|(a, b)| a == b).count();
            for (depth, &job) in (1..).zip(order).skip(shared) {
                let place =
                    if is_backward(&self.context.problem) { jobs + 1 - depth } else { depth };
                let is_last = depth == order.len();
                let closed = is_proved || is_last && *bound >= upper;
                let verdict = match is_last {
                    _ if closed => "cannot beat the best schedule",
                    true => "waits",
                    false => "opened",
                };
                nodes.push(SearchNode {
                    depth,
                    label: format!("{} in place {place}", self.context.instance.label(job)),
                    lower: is_last.then(|| (*bound).into()),
                    upper: None,
                    verdict: verdict.into(),
                    closed,
                    current: is_current && is_last && *order == sets.last.best[0].1,
                });
            }
            previous = order;
        }
        if is_current {
            shapes.changed_jobs =
                sets.last.best.iter().filter_map(|(_, order)| order.last().copied()).collect();
        }
        let steps = nodes.iter().map(|node| self.step_of(node)).collect();
        let by_reason = vec![
            ("kept", sets.labels),
            ("cannot beat the best schedule", sets.totals.too_dear),
            ("another order is as good", sets.totals.dominated),
            ("no room in the sweep", sets.totals.set_aside),
        ];
        shapes.search_history =
            Some(SearchHistory { steps, by_depth: sets.by_depth.to_vec(), by_reason });
        shapes.search = nodes;
        shapes.figures.push(Figure::new(
            "search_nodes",
            "nodes opened by the search",
            Quantity::Count(sets.labels),
        ));
    }
}
