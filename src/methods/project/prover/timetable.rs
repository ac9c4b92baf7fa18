//! What the jobs use wherever in their windows they start, and the starts that this rules out.
//!
//! A demand that varies is cut into plateaus, which lie on top of one another. A plateau is surely
//! in use from its latest beginning to its earliest end.

use std::ops::Range;
use std::sync::Arc;

use super::trail::{Event, Literal, Reason, Trail};
use crate::methods::project::problem::{Load, Problem};
use crate::model::JobId;

/// A longest stretch of a job in which it holds at least `height`.
#[derive(Clone, Copy)]
struct Plateau {
    job: u32,
    resource: u32,
    from: i32,
    to: i32,
    height: i64,
    /// Above the plateau on which it stands.
    rise: i64,
}

/// Cuts a job's loads on one resource into plateaus.
fn plateaus(job: JobId, loads: &[Load], found: &mut Vec<Plateau>) {
    let mut open: Vec<(i64, i64)> = Vec::new();
    for (place, load) in loads.iter().enumerate() {
        if open.last().is_none_or(|top| top.1 < load.amount) {
            open.push((load.from, load.amount));
        }
        let next = loads.get(place + 1).filter(|n| n.from == load.to).map_or(0, |n| n.amount);
        while let Some((from, height)) = open.pop_if(|top| top.1 > next) {
            let below = open.last().map_or(0, |top| top.1);
            if below < next {
                open.push((from, next));
            }
            let (job, resource, rise) =
                (job as u32, load.resource as u32, height - below.max(next));
            found.push(Plateau {
                job,
                resource,
                from: from as i32,
                to: load.to as i32,
                height,
                rise,
            });
        }
    }
}

struct Shape {
    /// By resource, then by job.
    plateaus: Vec<Plateau>,
    of_resource: Vec<Range<usize>>,
    of_job: Vec<Vec<u32>>,
    capacities: Vec<i64>,
}

#[derive(Clone)]
pub struct Timetable {
    shape: Arc<Shape>,
    /// The sure use of each resource in each period.
    used: Vec<Vec<i64>>,
    /// For each resource, the periods around those whose use has risen since it was looked at.
    risen: Vec<(i32, i32)>,
}

const NOWHERE: (i32, i32) = (i32::MAX, 0);

/// What the timetable concludes.
pub enum Finding {
    Overload { resource: usize, time: i32 },
    Bound(Literal, Reason),
}

impl Timetable {
    pub fn new(problem: &Problem, trail: &Trail, horizon: i32) -> Timetable {
        let mut all = Vec::new();
        for (job, loads) in problem.loads.iter().enumerate() {
            loads
                .chunk_by(|a, b| a.resource == b.resource)
                .for_each(|l| plateaus(job, l, &mut all));
        }
        all.sort_by_key(|plateau| plateau.resource);
        let resources = problem.capacities.len();
        let (mut of_job, mut used) =
            (vec![Vec::new(); problem.len()], vec![vec![0; horizon as usize]; resources]);
        for (plateau, place) in all.iter().zip(0..) {
            of_job[plateau.job as usize].push(place);
            let (earliest, latest) = trail.window(plateau.job as usize);
            for time in latest + plateau.from..earliest + plateau.to {
                used[plateau.resource as usize][time as usize] += plateau.rise;
            }
        }
        let first = |resource: usize| all.partition_point(|p| (p.resource as usize) < resource);
        let of_resource = (0..resources).map(|k| first(k)..first(k + 1)).collect();
        let shape =
            Shape { plateaus: all, of_resource, of_job, capacities: problem.capacities.clone() };
        Timetable { shape: Arc::new(shape), used, risen: vec![(0, horizon); resources] }
    }

    /// Adds the use that an event makes sure, with `sign` 1, or takes it back, with −1.
    pub fn account(&mut self, trail: &Trail, event: Event, sign: i64) {
        let (job, new) = (event.literal.job(), event.literal.value);
        let (earliest, latest) = trail.window(job);
        for &place in &self.shape.of_job[job] {
            let Plateau { resource, from, to, rise, .. } = self.shape.plateaus[place as usize];
            let (begin, end) = match event.literal.is_upper() {
                false => ((latest + from).max(event.old + to), new + to),
                true => (from - new, (from - event.old).min(earliest + to)),
            };
            if begin < end {
                let periods = &mut self.used[resource as usize][begin as usize..end as usize];
                periods.iter_mut().for_each(|used| *used += sign * rise);
                let risen = &mut self.risen[resource as usize];
                *risen = (risen.0.min(begin), risen.1.max(end));
            }
        }
    }

    /// To be called on return to a state in which nothing was left to conclude.
    pub fn settle(&mut self) {
        self.risen.fill(NOWHERE);
    }

    /// Looks at the periods whose use has risen, and returns the count of plateaus it looked at.
    pub fn review(&mut self, trail: &Trail, findings: &mut Vec<Finding>) -> usize {
        let mut work = 0;
        for resource in 0..self.used.len() {
            let (begin, end) = std::mem::replace(&mut self.risen[resource], NOWHERE);
            let Some(periods) = self.used[resource].get(begin as usize..end as usize) else {
                continue;
            };
            let (capacity, peak) =
                (self.shape.capacities[resource], periods.iter().copied().fold(0, i64::max));
            if peak > capacity {
                let over: Vec<_> =
                    (begin..).zip(periods).filter(|(_, used)| **used > capacity).collect();
                findings.push(Finding::Overload { resource, time: over[over.len() / 2].0 });
                break;
            }
            let places = self.shape.of_resource[resource].clone();
            work += places.len() + periods.len() / 4;
            for (place, plateau) in places.clone().zip(&self.shape.plateaus[places]) {
                let (earliest, latest) = trail.window(plateau.job as usize);
                if (plateau.height + peak > capacity)
                    & (earliest < latest)
                    & (earliest + plateau.from < end)
                    & (latest + plateau.to > begin)
                {
                    findings.extend(self.push(trail, place, false, (begin, end)));
                    findings.extend(self.push(trail, place, true, (begin, end)));
                }
            }
        }
        work
    }

    /// Looks at a job at the end of its window that `literal` has moved.
    pub fn review_job(&self, trail: &Trail, literal: Literal, findings: &mut Vec<Finding>) {
        let places = self.shape.of_job[literal.job()].iter();
        findings.extend(
            places.filter_map(|&p| self.push(trail, p as usize, literal.is_upper(), (0, i32::MAX))),
        );
    }

    /// Moves one end of a job's window past a period of `within` that has no room for a plateau.
    #[inline]
    fn push(
        &self,
        trail: &Trail,
        place: usize,
        upper: bool,
        within: (i32, i32),
    ) -> Option<Finding> {
        let Plateau { job, resource, from, to, height, .. } = self.shape.plateaus[place];
        let (job, used) = (job as usize, &self.used[resource as usize]);
        let (earliest, latest) = trail.window(job);
        let room = self.shape.capacities[resource as usize] - height;
        let own = |time: i32| -> i64 {
            let plateaus = self.shape.of_job[job].iter().map(|&p| &self.shape.plateaus[p as usize]);
            let sure = plateaus.filter(|p| {
                p.resource == resource && (latest + p.from..earliest + p.to).contains(&time)
            });
            sure.map(|plateau| plateau.rise).sum()
        };
        let crowded =
            |&time: &i32| used[time as usize] > room && used[time as usize] - own(time) > room;
        let (time, literal) = if upper {
            let begin = (latest + from).max(earliest + to).max(within.0);
            let time = (begin..(latest + to).min(within.1)).find(crowded)?;
            (time, Literal::at_most(job, time - to))
        } else {
            let end = (earliest + to).min(latest + from).min(within.1);
            let time = ((earliest + from).max(within.0)..end).rfind(crowded)?;
            (time, Literal::at_least(job, time - from + 1))
        };
        Some(Finding::Bound(literal, Reason::Crowded { plateau: place as u32, time }))
    }

    /// The literals from before event `before` that moved a plateau away from `time`.
    pub fn explain_push(
        &self,
        trail: &Trail,
        (plateau, time): (u32, i32),
        upper: bool,
        before: usize,
        into: &mut Vec<Literal>,
    ) {
        let plateau = self.shape.plateaus[plateau as usize];
        into.push(covering(&plateau, time)[usize::from(upper)]);
        self.explain_use(trail, (plateau.resource as usize, time), Some(plateau), before, into);
    }

    /// The literals from before event `before` by which jobs use too much of a resource at a time:
    /// alone, or the other jobs together with `guest`.
    fn explain_use(
        &self,
        trail: &Trail,
        (resource, time): (usize, i32),
        guest: Option<Plateau>,
        before: usize,
        into: &mut Vec<Literal>,
    ) {
        let mut spare = guest.map_or(0, |guest| guest.height) - self.shape.capacities[resource] - 1;
        let mut users = Vec::with_capacity(16);
        for plateau in &self.shape.plateaus[self.shape.of_resource[resource].clone()] {
            let literals = covering(plateau, time);
            if trail.holds(literals[0]) & trail.holds(literals[1])
                && guest.is_none_or(|g| g.job != plateau.job)
            {
                let since = trail.cause(literals[0]).max(trail.cause(literals[1]));
                if since < before {
                    users.push((since, plateau));
                    spare += plateau.rise;
                }
            }
        }
        assert!(spare >= 0);
        // Leaving out the latest users lets the search jump back furthest.
        users.sort_by_key(|&(since, plateau)| std::cmp::Reverse((since, plateau.height)));
        for (_, plateau) in users {
            if plateau.rise <= spare {
                spare -= plateau.rise;
            } else {
                into.extend(covering(plateau, time));
            }
        }
    }

    pub fn explain_overload(&self, trail: &Trail, resource: usize, time: i32) -> Vec<Literal> {
        let mut literals = Vec::new();
        self.explain_use(trail, (resource, time), None, usize::MAX, &mut literals);
        literals
    }

    pub fn footprint(&self) -> usize {
        8 * self.used.iter().map(Vec::len).sum::<usize>()
    }
}

/// The bounds on a job's start under which its plateau is in use at `time`.
fn covering(plateau: &Plateau, time: i32) -> [Literal; 2] {
    let job = plateau.job as usize;
    [Literal::at_least(job, time - plateau.to + 1), Literal::at_most(job, time - plateau.from)]
}
