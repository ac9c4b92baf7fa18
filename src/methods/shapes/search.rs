//! The tree of a search, and what is known of the nodes that it no longer lists.

use crate::model::Value;

#[derive(Clone, Debug, PartialEq)]
pub struct SearchNode {
    /// 0 for a root. A node's children are the deeper nodes that follow it.
    pub depth: usize,
    /// "block 3", "12 before 40".
    pub label: String,
    /// The bounds on the part of the cost that this node's root stands for.
    pub lower: Option<Value>,
    pub upper: Option<Value>,
    /// Why it was closed, or what it waits for.
    pub verdict: String,
    pub closed: bool,
    /// Whether the last step worked on it.
    pub current: bool,
}

/// Where the nodes of a search come from, and its totals. Those that are empty are counted from the
/// listed nodes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SearchHistory {
    /// For each listed node, the last step that worked on it.
    pub steps: Vec<Option<u64>>,
    /// The nodes visited at each depth.
    pub by_depth: Vec<usize>,
    /// The nodes visited, by what became of them.
    pub by_reason: Vec<(&'static str, usize)>,
}
