//! At which steps the parts of `exact` made or dropped their nodes. Only the views ask.

use super::Exact;
use super::opening::NetworkState;
use super::proof::Event;
use super::turns::Part;
use crate::methods::shapes::{SearchNode, Shapes};

impl Exact {
    /// To be called after each step.
    pub(super) fn record(&mut self, part: Part) {
        match (part, &mut self.network, &self.sets) {
            (Part::Network, NetworkState::Running(proof), _) => {
                proof.log_deletions(self.steps, self.context.upper(), self.rounds.is_some());
            }
            (Part::Sets, _, Some(sets)) => {
                self.layer_steps.truncate(sets.last.depth.saturating_sub(1));
                self.layer_steps.push(self.steps);
            }
            _ => {}
        }
    }

    /// The step that made a listed node of the sets. The root goes with the first layer.
    pub(super) fn step_of(&self, node: &SearchNode) -> Option<u64> {
        let made = self.layer_steps.get(node.depth.saturating_sub(1)).copied();
        if node.current { Some(self.steps) } else { made }
    }

    /// Adds what holds whichever part has taken the last step.
    pub(super) fn show_history(&self, shapes: &mut Shapes) {
        let proof = self.network.proof();
        shapes.deletions = proof.map(|proof| proof.deletions(self.context.instance.units()));
        shapes.has_dropped_nodes = match (self.turns.current, proof, &self.sets) {
            (Some(Part::Network), Some(proof), _) => {
                matches!(proof.last, Event::Pruned { from } if from.nodes > proof.size().nodes)
            }
            (Some(Part::Sets), _, Some(sets)) => {
                sets.last.counts.too_dear + sets.last.counts.dominated > 0
            }
            _ => false,
        };
    }
}
