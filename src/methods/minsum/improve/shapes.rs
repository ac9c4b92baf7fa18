//! The state of `improve` as shapes.

use super::{Event, Improve};
use crate::methods::minsum::context::Context;
use crate::methods::shapes::{Column, Shapes};
use crate::model::places;

impl Improve {
    pub(super) fn current_shapes(&self) -> Shapes {
        let Context { instance, problem, .. } = &self.context;
        let places = places(self.current.sequence()).into_iter();
        let places = places.map(|place| Some((place + 1) as f64)).collect();
        let costs = problem.tasks.iter().enumerate();
        let costs =
            costs.map(|(j, task)| instance.units().cost_f64(task.cost(self.current.end(j))));
        let changed_jobs = match &self.last {
            Event::Moved { moves, .. } => {
                moves.iter().flat_map(|step| [step.first, step.last]).flatten().collect()
            }
            _ => Vec::new(),
        };
        let columns = vec![
            Column {
                name: "place",
                meaning: "place in the sequence being improved",
                values: places,
            },
            Column { name: "cost", meaning: "its cost there", values: costs.map(Some).collect() },
        ];
        Shapes { columns, changed_jobs, ..Shapes::default() }
    }
}
