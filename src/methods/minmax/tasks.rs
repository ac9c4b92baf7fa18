//! Jobs as heads, lengths and tails, and what arcs imply for them.

use crate::model::{Dag, Instance, JobCost, JobId, places};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Task {
    pub head: i64,
    pub length: i64,
    pub tail: i64,
}

impl Task {
    /// Each job, with the tail that the objective gives it. Under a sum no tail counts.
    pub fn all(instance: &Instance) -> Vec<Task> {
        let task = |job: JobId| {
            let tail = match instance.job_cost(job) {
                JobCost::Tail { tail, .. } => tail,
                _ => JobCost::NO_TAIL,
            };
            Task { head: instance.jobs()[job].release, length: instance.jobs()[job].length, tail }
        };
        (0..instance.jobs().len()).map(task).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Before,
    After,
}

/// The arcs, with an order that obeys them.
#[derive(Debug)]
pub struct Arcs {
    dag: Dag,
    order: Vec<JobId>,
    /// Each job's place in that order. It breaks ties, so that the list rules obey the arcs.
    pub ranks: Vec<usize>,
}

impl Arcs {
    pub fn new(dag: Dag) -> Arcs {
        let order = dag.topological_order();
        Arcs { ranks: places(&order), dag, order }
    }

    /// Raises heads and tails to make room for each job's predecessors and successors. `changing`
    /// is told of each task before it changes.
    pub fn propagate(&self, tasks: &mut [Task], mut changing: impl FnMut(JobId, Task)) {
        if self.dag.arc_count() == 0 {
            return;
        }
        for &job in &self.order {
            let ends = self.dag.predecessors(job).map(|j| tasks[j].head + tasks[j].length);
            if let Some(head) = ends.max().filter(|&head| head > tasks[job].head) {
                changing(job, tasks[job]);
                tasks[job].head = head;
            }
        }
        for &job in self.order.iter().rev() {
            let rests = self.dag.successors(job).map(|j| tasks[j].length + tasks[j].tail);
            if let Some(tail) = rests.max().filter(|&tail| tail > tasks[job].tail) {
                changing(job, tasks[job]);
                tasks[job].tail = tail;
            }
        }
    }
}

/// The tasks of an instance with its arcs propagated, and those arcs.
pub fn propagated(instance: &Instance) -> (Vec<Task>, Arcs) {
    let mut tasks = Task::all(instance);
    let arcs = Arcs::new(instance.precedence().clone());
    arcs.propagate(&mut tasks, |_, _| ());
    (tasks, arcs)
}
