//! The nodes that a depth-first search has visited, for the Search view.

use std::sync::Arc;

use super::shapes::SearchNode;

/// Beyond this many nodes, only the ancestors of the newest are kept.
const MOST_NODES: usize = 2000;

#[derive(Clone, Default)]
pub struct SearchLog(Arc<Vec<SearchNode>>);

impl SearchLog {
    pub fn push(&mut self, node: SearchNode) {
        let nodes = Arc::make_mut(&mut self.0);
        if nodes.len() >= MOST_NODES.max(2 * node.depth) {
            let mut depth = node.depth;
            nodes.reverse();
            nodes.retain(|old| {
                let is_ancestor = old.depth < depth;
                depth = depth.min(old.depth);
                is_ancestor
            });
            nodes.reverse();
        }
        nodes.push(node);
    }

    /// A node that has branched is open while the newest lies below it.
    pub fn shape(&self, is_over: bool) -> Vec<SearchNode> {
        let mut nodes = self.0.to_vec();
        let mut depth = usize::MAX;
        for node in nodes.iter_mut().rev() {
            node.current = depth == usize::MAX;
            node.closed |= is_over || node.depth >= depth;
            depth = depth.min(node.depth);
        }
        nodes
    }

    pub fn footprint(&self) -> usize {
        (size_of::<SearchNode>() + 96) * self.0.len()
    }
}
