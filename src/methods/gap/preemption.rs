//! The gap to a preemptive schedule that has done the most weight at every time.
//!
//! Σ wC is a constant plus the weight that is left, summed over time. So the gap is the weight by
//! which the real schedule is behind, summed over time, and each job answers for the time up to its end.

use super::{Place, Share};
use crate::methods::shapes::Pieces;
use crate::methods::words::number;
use crate::model::{Instance, JobId, Schedule, Value};

/// From `time` on, the real schedule is behind by `jump` more, and falls behind faster by `rate`.
struct Event {
    time: f64,
    jump: f64,
    rate: f64,
    /// The job that ends here in the real schedule.
    ends: Option<JobId>,
}

fn add_run(events: &mut Vec<Event>, start: f64, end: f64, weight: f64, ends: Option<JobId>) {
    if end > start {
        let rate = weight / (end - start);
        events.push(Event { time: start, jump: 0.0, rate, ends: None });
        events.push(Event { time: end, jump: 0.0, rate: -rate, ends });
    } else {
        events.push(Event { time: end, jump: weight, rate: 0.0, ends });
    }
}

/// `None` unless the pieces have weights.
pub fn by_weight_behind(
    instance: &Instance,
    schedule: &Schedule,
    pieces: &Pieces,
) -> Option<Vec<Share>> {
    if pieces.weights.len() != pieces.runs.len() {
        return None;
    }
    let units = instance.units();
    let time = |time: i64| units.time_f64(time as f64);
    // Where the next piece of each job starts in the real schedule, which runs them back to back.
    let jobs = 0..instance.jobs().len();
    let mut clocks: Vec<_> = jobs.map(|job| time(super::start(instance, schedule, job))).collect();
    let mut events = Vec::new();
    for ((job, run), &weight) in pieces.runs.iter().zip(&pieces.weights) {
        add_run(&mut events, run.start, run.end, weight, None);
        let start = clocks[*job];
        clocks[*job] += run.end - run.start;
        add_run(&mut events, start, clocks[*job], -weight, None);
    }
    for &job in schedule.sequence() {
        let end = time(schedule.end(job));
        add_run(&mut events, end, end, 0.0, Some(job));
    }
    events.sort_by(|a, b| a.time.total_cmp(&b.time));

    let mut shares = Vec::new();
    let mut clock = 0.0;
    let mut since = 0.0;
    let mut behind = 0.0;
    let mut rate = 0.0;
    let mut area = 0.0;
    for event in events {
        let span = event.time - clock;
        area += span * (behind + rate * span / 2.0);
        behind += rate * span + event.jump;
        rate += event.rate;
        clock = event.time;
        if let Some(job) = event.ends.filter(|_| clock > since) {
            shares.push(Share {
                place: Place::Job(job),
                amount: value(area / units.cost_f64(1)),
                why: format!(
                    "from {} to its end at {}, the relaxation is ahead by weight {} on average",
                    number(since),
                    number(clock),
                    number(area / (clock - since))
                ),
            });
            since = clock;
            area = 0.0;
        }
    }
    Some(shares)
}

fn value(cost: f64) -> Value {
    const FINE: f64 = 1e12;
    Value::from(cost as i128) + Value::ratio((cost.fract() * FINE).round() as i128, FINE as i128)
}
