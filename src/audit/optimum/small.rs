//! The optimum of a few free jobs on one machine, in microseconds.
//!
//! Fuzzing asks for it at every node of every case. Where waiting never pays, dynamic programming
//! over sets keeps, for each set that runs first, the pairs of end and cost that no other beats.
//! For any other problem on one machine, every order is tried.

use super::decisions::Remainder;
use crate::model::{Environment, Feature, Instance, JobId, Objective, Schedule, Support};

/// Sums of costs that never fall with time.
pub const REGULAR: Support = Support {
    environments: &[Environment::OneMachine],
    features: &[Feature::ReleaseDates, Feature::Arcs, Feature::DueDates],
    objectives: &[Objective::Completion, Objective::Flow, Objective::Tardiness],
};
const ONE_MACHINE: Support = Support {
    environments: &[Environment::OneMachine],
    features: &[
        Feature::ReleaseDates,
        Feature::Arcs,
        Feature::DueDates,
        Feature::EarlinessWeights,
        Feature::Deadlines,
        Feature::DeliveryTimes,
        Feature::CostPoints,
        Feature::NegativeDueDates,
    ],
    objectives: &[
        Objective::Completion,
        Objective::Flow,
        Objective::Tardiness,
        Objective::EarlinessTardiness,
        Objective::TardyJobs,
        Objective::Lateness,
        Objective::Delivery,
        Objective::Cost,
    ],
};
const MOST_BY_SETS: usize = 14;
const MOST_BY_ORDERS: usize = 7;
const NONE: usize = usize::MAX;

/// One way to run a set of jobs first.
#[derive(Clone, Copy)]
struct Label {
    end: i64,
    cost: i128,
    /// The place of its last job, and the label before that job.
    place: usize,
    before: usize,
    /// Another label of the same set.
    next: usize,
}

/// Whether [`solve`] takes this many free jobs.
pub fn takes(instance: &Instance, free: usize) -> bool {
    free <= MOST_BY_SETS
        && ONE_MACHINE.check(instance).is_ok()
        && (free <= MOST_BY_ORDERS || instance.is_regular())
}

/// The best schedule, unless there is none.
pub fn solve(instance: &Instance, remainder: &Remainder) -> Option<Schedule> {
    let mask = |place| remainder.order.predecessors(place).map(|before| 1 << before).sum();
    let needs: Vec<usize> = (0..remainder.free.len()).map(mask).collect();
    if instance.is_regular() {
        let order = by_sets(instance, remainder, &needs)?;
        return Schedule::from_sequence(instance, remainder.sequence(&order)).ok();
    }
    let mut best: Option<Schedule> = None;
    each_order(&needs, 0, &mut Vec::new(), &mut |order| {
        if let Ok(schedule) = Schedule::from_sequence(instance, remainder.sequence(order))
            && best.as_ref().is_none_or(|best| schedule.cost() < best.cost())
        {
            best = Some(schedule);
        }
    });
    best
}

/// The places that may follow a set.
fn available(needs: &[usize], set: usize) -> impl Iterator<Item = usize> {
    (0..needs.len()).filter(move |&place| set >> place & 1 == 0 && needs[place] & !set == 0)
}

/// Visits every order in which each place follows the set that it needs.
pub fn each_order(
    needs: &[usize],
    set: usize,
    order: &mut Vec<usize>,
    visit: &mut impl FnMut(&[usize]),
) {
    if order.len() == needs.len() {
        return visit(order);
    }
    for place in available(needs, set) {
        order.push(place);
        each_order(needs, set | 1 << place, order, visit);
        order.pop();
    }
}

fn by_sets(instance: &Instance, remainder: &Remainder, needs: &[usize]) -> Option<Vec<usize>> {
    let append = |label: Label, &job: &JobId| {
        let end = label.end.max(instance.jobs()[job].release) + instance.jobs()[job].length;
        let cost = instance.total([label.cost, instance.job_cost(job).at(end)].into_iter());
        instance.jobs()[job].deadline.is_none_or(|deadline| end <= deadline).then_some(Label {
            end,
            cost,
            ..label
        })
    };
    let cost = if instance.objective().is_sum() { 0 } else { i128::MIN };
    let empty = Label { end: 0, cost, place: NONE, before: NONE, next: NONE };
    let mut labels = vec![remainder.first.iter().try_fold(empty, append)?];
    let mut heads = vec![NONE; 1 << needs.len()];
    heads[0] = 0;
    for set in 0..heads.len() {
        let mut before = heads[set];
        while before != NONE {
            for place in available(needs, set) {
                if let Some(label) = append(labels[before], &remainder.free[place]) {
                    insert(
                        &mut labels,
                        &mut heads[set | 1 << place],
                        Label { place, before, ..label },
                    );
                }
            }
            before = labels[before].next;
        }
    }
    let linked = |index: usize| labels.get(index).copied();
    let whole = std::iter::successors(linked(*heads.last()?), |label| linked(label.next));
    let best = whole
        .filter_map(|label| remainder.last.iter().try_fold(label, append))
        .min_by_key(|label| label.cost)?;
    let path = std::iter::successors(Some(best), |label| linked(label.before));
    let mut order: Vec<_> = path.map(|label| label.place).filter(|&place| place != NONE).collect();
    order.reverse();
    Some(order)
}

/// Adds a label to the list of its set, unless one there is as good. Nothing follows from that set
/// yet, so a label that it beats can be written over.
fn insert(labels: &mut Vec<Label>, head: &mut usize, label: Label) {
    let mut index = *head;
    while let Some(other) = labels.get_mut(index) {
        if other.end <= label.end && other.cost <= label.cost {
            return;
        } else if label.end <= other.end && label.cost <= other.cost {
            return *other = Label { next: other.next, ..label };
        }
        index = other.next;
    }
    labels.push(Label { next: *head, ..label });
    *head = labels.len() - 1;
}
