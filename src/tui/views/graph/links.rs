//! The arcs of the selected job.

use crate::model::{ArcId, JobId};
use crate::tui::scene::Scene;

/// An arc of the instance, or an implied one.
#[derive(Clone, Copy)]
pub struct Link {
    pub ends: (JobId, JobId),
    pub arc: Option<ArcId>,
}

impl Link {
    pub fn other_end(self, job: JobId) -> JobId {
        if self.ends.0 == job { self.ends.1 } else { self.ends.0 }
    }

    pub fn value(self, scene: &Scene) -> Option<f64> {
        scene.shapes().arc_values.as_ref()?.values[self.arc?]
    }

    pub fn is_changed(self, scene: &Scene) -> bool {
        self.arc.is_some_and(|arc| scene.shapes().changed_arcs.contains(&arc))
    }
}

/// The job in the middle, its arcs, and which of them is selected.
pub fn selection(scene: &Scene) -> (JobId, Vec<Link>, usize) {
    let (graph, shapes) = (scene.instance().precedence(), scene.shapes());
    let changed = shapes.changed_arcs.first().map(|&arc| graph.arc(arc));
    let job = scene.job.or(changed.map(|ends| ends.0)).or(scene.focus()).unwrap_or(0);
    let incoming =
        graph.incoming(job).map(|(other, arc)| Link { ends: (other, job), arc: Some(arc) });
    let outgoing =
        graph.outgoing(job).map(|(other, arc)| Link { ends: (job, other), arc: Some(arc) });
    let implied = shapes.implied_arcs.iter().filter(|ends| ends.0 == job || ends.1 == job);
    let links: Vec<_> =
        incoming.chain(outgoing).chain(implied.map(|&ends| Link { ends, arc: None })).collect();
    let place = |ends| links.iter().position(|link| link.ends == ends);
    let cursor = scene.settings.graph.arc.and_then(place).or_else(|| place(changed?));
    (job, links, cursor.unwrap_or(0))
}
