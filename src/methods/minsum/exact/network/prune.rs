//! Deletes the arcs that lie on no path within the limit whose short runs `dominance` allows.
//!
//! A sweep finds for each arc the least cost of the paths up to it, looking back over the few
//! nodes before it. With the like cost from the other end, that bounds every path through the arc.

use super::sets::rule_out;
use super::{Network, Node};
use crate::methods::minsum::exact::timeline::dominance::allows_run;
use crate::methods::minsum::exact::timeline::{Priced, Symbol, UNREACHED};
use crate::numeric::{Cancel, Cancelled};

/// The most symbols in a run that is tested. Runs are shorter the more arcs there are into a node.
const LONGEST_RUN: usize = 5;
/// They are one symbol shorter above each of these mean numbers of arcs.
const DENSITIES: [f64; 2] = [2.5, 5.0];

struct Sweep<'a> {
    priced: &'a Priced<'a>,
    /// Whether the network is held back to front.
    backwards: bool,
    /// The most symbols in a run.
    depth: usize,
    /// What is kept so far. The arcs into a node are in order of `costs`.
    kept: Network,
    /// For each kept arc, the least cost up to and including its tail.
    costs: Vec<i64>,
    /// The run under test, in order of time. It grows from the middle, against the sweep.
    run: [Symbol; 2 * LONGEST_RUN],
    /// The first tick of the arc's head.
    head_start: usize,
}

impl Sweep<'_> {
    fn start_of(&self, node: Node) -> usize {
        node.end() - self.priced.line.piece(node.symbol).length
    }

    /// Makes `node` the symbol at this distance from the arc's head.
    fn place(&mut self, node: Node, distance: usize) {
        let place = if self.backwards { LONGEST_RUN + distance } else { LONGEST_RUN - distance };
        self.run[place] = node.symbol;
    }

    fn allows(&mut self, node: Node, distance: usize) -> bool {
        self.place(node, distance);
        let (first, start) = match self.backwards {
            true => (LONGEST_RUN, self.head_start),
            false => (LONGEST_RUN - distance, self.start_of(node)),
        };
        let (line, run) = (self.priced.line, &self.run[first..]);
        // Each length gets its own code, without a loop.
        match distance {
            2 => allows_run(line, &run[..3], start),
            3 => allows_run(line, &run[..4], start),
            _ => allows_run(line, &run[..=distance], start),
        }
    }

    /// The least cost up to and including a kept node, which is the last that was placed, over the
    /// paths that go on with the run. It is above `most` if there is none within that.
    fn up_to(&mut self, index: usize, distance: usize, most: i64) -> i64 {
        if index == 0 {
            return 0;
        }
        let own = self.kept.nodes[index].cost(self.priced);
        let (mut least, mut most) = (UNREACHED, most - own);
        for arc in self.kept.arcs_into(index) {
            let (mut cost, tail) = (self.costs[arc], self.kept.tails[arc] as usize);
            if cost > most {
                break;
            }
            if tail != 0 && distance + 1 < self.depth {
                if !self.allows(self.kept.nodes[tail], distance + 1) {
                    continue;
                }
                if distance + 2 < self.depth {
                    cost = cost.max(self.up_to(tail, distance + 1, most));
                }
            }
            if cost <= most {
                (least, most) = (cost, cost - 1);
            }
        }
        least + own
    }
}

/// `rest` gives for each node and arc into it a bound on the cost from its head on. Returns what is left of the
/// network, with the least cost up to each arc.
fn sweep(
    network: &Network,
    rest: impl Fn(usize, usize) -> i64,
    (priced, depth, backwards): (&Priced, usize, bool),
    cancel: Cancel,
) -> Result<(Network, Vec<i64>), Cancelled> {
    let (kept, run) = (Network::with_source(network.nodes[0]), [0; 2 * LONGEST_RUN]);
    let mut sweep = Sweep { priced, backwards, depth, kept, costs: Vec::new(), run, head_start: 0 };
    // For each node, the least cost up to and including it, and its place among those kept.
    let (mut places, mut arcs) = (Vec::with_capacity(network.len()), Vec::new());
    places.push((0, 0));
    for (index, &node) in network.nodes.iter().enumerate().skip(1) {
        if index == network.sink() {
            sweep.depth = 0;
        }
        sweep.head_start = sweep.start_of(node);
        sweep.place(node, 0);
        for arc in network.arcs_into(index) {
            cancel.check_at(arc)?;
            let (least, tail) = places[network.tails[arc] as usize];
            let most = priced.limit - rest(index, arc);
            if least > most {
                continue;
            }
            sweep.place(sweep.kept.nodes[tail as usize], 1);
            let cost = sweep.up_to(tail as usize, 1, most);
            arcs.extend((cost <= most).then_some((cost, tail)));
        }
        if arcs.is_empty() && index != network.sink() {
            places.push((i64::MAX, 0));
            continue;
        }
        arcs.sort_unstable();
        let least = arcs.first().map_or(UNREACHED, |arc| arc.0) + node.cost(priced);
        for (cost, tail) in arcs.drain(..) {
            sweep.kept.add_arc(tail);
            sweep.costs.push(cost);
        }
        places.push((least, sweep.kept.add_node(node)));
    }
    Ok((sweep.kept, sweep.costs))
}

/// Sweeps forwards and backwards.
pub fn pruned(network: &Network, priced: &Priced, cancel: Cancel) -> Result<Network, Cancelled> {
    let density = network.tails.len() as f64 / network.len() as f64;
    let depth = LONGEST_RUN - DENSITIES.iter().filter(|&&level| density > level).count();
    let to_end = network.to_end(priced, cancel)?;
    let (kept, mut costs) = sweep(network, |node, _| to_end[node], (priced, depth, false), cancel)?;
    drop(to_end);
    rule_out(&kept, priced.line, &mut costs, cancel)?;
    let (turned, rests) = kept.reversed(&costs, cancel)?;
    drop((kept, costs));
    let (kept, costs) = sweep(&turned, |_, arc| rests[arc], (priced, depth, true), cancel)?;
    drop((turned, rests));
    Ok(kept.reversed(&costs, cancel)?.0)
}
