//! When the jobs of a sequence run: as early as they can, or later where waiting pays.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{DueCost, Instance, JobId};

/// The entries of the table of [`wait_where_it_pays`].
const MOST_ENTRIES: usize = 1 << 22;

/// Each job of a list in turn goes to the machine that is free first. Returns the jobs' ends, and
/// each machine's jobs.
pub fn list_schedule(instance: &Instance, list: &[JobId]) -> (Vec<i64>, Vec<Vec<JobId>>) {
    let jobs = instance.jobs();
    let mut lanes = vec![Vec::new(); instance.machines().min(jobs.len())];
    let mut free = BinaryHeap::from_iter((0..lanes.len()).map(|machine| Reverse((0, machine))));
    let mut ends = vec![0; jobs.len()];
    for &job in list {
        let Some(mut first) = free.peek_mut() else { break };
        let Reverse((time, machine)) = &mut *first;
        let before = instance.precedence().predecessors(job).map(|before| ends[before]);
        ends[job] = before.fold(jobs[job].release.max(*time), i64::max) + jobs[job].length;
        *time = ends[job];
        lanes[*machine].push(job);
    }
    (ends, lanes)
}

/// Each job's machine, from 0, or the first job that finds none free. `order` is by start and end.
pub fn assign_machines(
    instance: &Instance,
    order: &[JobId],
    ends: &[i64],
) -> Result<Vec<u32>, JobId> {
    let mut machines = vec![0; ends.len()];
    let count = instance.machines().min(ends.len()) as u32;
    let mut free = BinaryHeap::from_iter((0..count).map(Reverse));
    let mut busy: BinaryHeap<Reverse<(i64, u32)>> = BinaryHeap::new();
    for &job in order {
        let start = ends[job] - instance.jobs()[job].length;
        while let Some(&Reverse((_, machine))) = busy.peek().filter(|next| next.0.0 <= start) {
            busy.pop();
            free.push(Reverse(machine));
        }
        machines[job] = free.pop().ok_or(job)?.0;
        busy.push(Reverse((ends[job], machines[job])));
    }
    Ok(machines)
}

/// Turns the earliest ends of a sequence into the cheapest, in O(n log n), for earliness and
/// tardiness without deadlines.
///
/// The idle time before a job never falls along the sequence. The least cost of the first jobs,
/// given at most x idle time, is convex and does not rise in x; the heap holds its bends.
pub fn insert_idle_time(instance: &Instance, sequence: &[JobId], ends: &mut [i64]) {
    let jobs = instance.jobs();
    let mut bends: BinaryHeap<(i64, i64)> = BinaryHeap::new();
    let mut work = 0;
    for &place in sequence {
        work += jobs[place].length;
        let DueCost { due, early, late } =
            instance.job_cost(place).as_due_cost().unwrap_or_default();
        if early + late > 0 {
            bends.push((due - work, early + late));
            let mut rise = late;
            while let Some((idle, slope)) = bends.pop() {
                if slope > rise {
                    bends.push((idle, slope - rise));
                    break;
                }
                rise -= slope;
            }
        }
        ends[place] = bends.peek().map_or(ends[place], |bend| ends[place].max(work + bend.0));
    }
    let mut next_start = i64::MAX;
    for &place in sequence.iter().rev() {
        ends[place] = ends[place].min(next_start);
        next_start = ends[place] - jobs[place].length;
    }
}

/// Turns the earliest ends of one machine's jobs, which meet their deadlines, into the cheapest.
///
/// A job's delay is its end less the work up to it, and never falls along the sequence. Jobs that
/// run back to back share a delay, and in a cheapest timing one of them ends at a corner of its cost
/// or at a limit. So a dynamic programme tries those delays alone, whatever the horizon. On a long
/// sequence a job tries only those of its neighbours, and the timing may then not be the cheapest.
pub fn wait_where_it_pays(instance: &Instance, sequence: &[JobId], ends: &mut [i64]) {
    let jobs = instance.jobs();
    let work = Vec::from_iter(sequence.iter().scan(0, |work, &job| {
        *work += jobs[job].length;
        Some(*work)
    }));
    let mut limits = vec![0..=0; sequence.len()];
    let mut delays = vec![Vec::new(); sequence.len()];
    let mut most = i64::MAX;
    for (place, &job) in sequence.iter().enumerate().rev() {
        let least = ends[job] - work[place];
        most = jobs[job].deadline.map_or(most, |deadline| most.min(deadline - work[place]));
        let corners = instance.job_cost(job).corners().map(|time| time - work[place]);
        delays[place] = corners.map(|delay| delay.min(most).max(least)).chain([least]).collect();
        delays[place].extend((most < i64::MAX).then_some(most));
        limits[place] = least..=most;
    }
    let reach = MOST_ENTRIES / delays.iter().map(Vec::len).sum::<usize>().max(1);
    // For each place, the delays at which the cost of the jobs up to it is less than at any before.
    let mut table: Vec<Vec<(i64, i128)>> = Vec::new();
    for (place, &job) in sequence.iter().enumerate() {
        let near = &delays[place.saturating_sub(reach)..delays.len().min(place + reach + 1)];
        let allowed = near.iter().flatten().filter(|delay| limits[place].contains(delay));
        let mut tried = Vec::from_iter(allowed.copied());
        tried.sort_unstable();
        tried.dedup();
        let mut row: Vec<(i64, i128)> = Vec::new();
        for delay in tried {
            let before = table.last().map_or(0, |row| cheapest_within(row, delay).1);
            let cost = before + instance.job_cost(job).at(work[place] + delay);
            if row.last().is_none_or(|best| cost < best.1) {
                row.push((delay, cost));
            }
        }
        table.push(row);
    }
    let mut delay = i64::MAX;
    for (place, &job) in sequence.iter().enumerate().rev() {
        delay = cheapest_within(&table[place], delay).0;
        ends[job] = work[place] + delay;
    }
}

/// A row starts with the least delay that is possible, so one entry always fits.
fn cheapest_within(row: &[(i64, i128)], delay: i64) -> (i64, i128) {
    row[row.partition_point(|entry| entry.0 <= delay) - 1]
}
