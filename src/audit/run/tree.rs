//! The tree of a solver's search: its latest nodes, and those above them.

use std::collections::{BTreeSet, HashMap};

use super::tape::{Part, Tape};
use crate::audit::claims::Node;
use crate::audit::finding::job_list;
use crate::methods::shapes::{SearchHistory, SearchNode, Shapes};
use crate::methods::words;
use crate::model::Instance;

/// So many of the latest steps with a node are read for one frame, and so many of their bytes.
const MOST_NODES: usize = 2000;
const MOST_BYTES: u64 = 4 << 20;

struct Branch {
    node: SearchNode,
    step: u64,
    children: Vec<usize>,
}

/// "7: 3, 1 first".
fn label(instance: &Instance, node: &Node, step: u64) -> String {
    // The nodes above show the rest.
    let first = node.first.as_deref().and_then(|jobs| match jobs {
        [] => None,
        [_, _, _, .., newest] => Some(format!("… {} first", instance.label(*newest))),
        few => Some(format!("{} first", job_list(instance, few))),
    });
    let last = node.last.as_deref().and_then(|jobs| match jobs {
        [] => None,
        [newest, _, _, _, ..] => Some(format!("{} … last", instance.label(*newest))),
        few => Some(format!("{} last", job_list(instance, few))),
    });
    let ends = first.into_iter().chain(last);
    let decisions =
        Vec::from_iter(ends.chain(node.arcs.last().map(|&arc| words::arc(instance, arc))));
    let name = node.id.clone().unwrap_or_else(|| format!("step {step}"));
    if decisions.is_empty() { name } else { format!("{name}: {}", decisions.join("; ")) }
}

impl Tape {
    fn shown_steps(&self, position: u64) -> BTreeSet<u64> {
        let (mut steps, mut bytes) = (BTreeSet::new(), 0);
        for mut step in self.steps_with(Part::Node, position) {
            while let Some(record) = self.record(step)
                && steps.len() < 2 * MOST_NODES
                && steps.insert(step)
            {
                bytes += record.end - self.end_of(step - 1);
                step = record.parent.into();
            }
            if steps.len() >= MOST_NODES || bytes >= MOST_BYTES {
                break;
            }
        }
        steps
    }

    pub fn show_tree(&self, position: u64, shapes: &mut Shapes) {
        let (mut branches, mut roots) = (Vec::<Branch>::new(), Vec::new());
        let mut places = HashMap::<String, usize>::new();
        for step in self.shown_steps(position) {
            let claims = self.claims(step);
            let Some(node) = claims.node else { continue };
            let place_of = |id: &Option<String>| places.get(id.as_ref()?).copied();
            let place = place_of(&node.id).unwrap_or(branches.len());
            if place == branches.len() {
                let parent = place_of(&node.parent);
                parent.map_or(&mut roots, |parent| &mut branches[parent].children).push(place);
                let shown = SearchNode {
                    depth: parent.map_or(0, |parent| branches[parent].node.depth + 1),
                    label: label(&self.instance, &node, step),
                    lower: None,
                    upper: None,
                    verdict: String::new(),
                    closed: false,
                    current: false,
                };
                branches.push(Branch { node: shown, step, children: Vec::new() });
                places.extend(node.id.map(|id| (id, place)));
            }
            branches[place].step = step;
            let shown = &mut branches[place].node;
            shown.lower = claims.lower.filter(|lower| lower.to_f64() < 1e37).or(shown.lower);
            shown.upper = claims.upper.or(shown.upper);
            shown.closed |= node.closed.is_some();
            shown.current = step == position;
            let finding =
                self.findings.get(&step).map(|finding| format!("finding: {}", finding.kind.name()));
            if let Some(verdict) = finding.or(node.closed) {
                shown.verdict = verdict;
            }
        }
        let mut steps = Vec::new();
        roots.reverse();
        while let Some(place) = roots.pop() {
            let branch = &branches[place];
            shapes.search.push(branch.node.clone());
            steps.push(Some(branch.step));
            roots.extend(branch.children.iter().rev());
        }
        shapes.search_history =
            (!steps.is_empty()).then(|| SearchHistory { steps, ..SearchHistory::default() });
    }
}
