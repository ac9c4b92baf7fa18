//! Projects written out period by period, with a check, an optimum and an LP that share no code
//! with the methods or the model.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rand::RngExt;
use rand_pcg::Pcg64;

use crate::model::{Demand, Draft, Instance, Job, Objective, Resource};
use crate::numeric::Cancel;
use crate::numeric::lp::Program;

#[derive(Clone, Debug)]
pub struct Case {
    lengths: Vec<usize>,
    releases: Vec<usize>,
    deadlines: Vec<Option<usize>>,
    /// From a lower job to a higher one.
    arcs: Vec<(usize, usize)>,
    capacities: Vec<i64>,
    /// By job, resource and period.
    needs: Vec<Vec<Vec<i64>>>,
}

impl Case {
    /// With zeros, ties, release dates, and demands that are constant, vary or pause.
    pub fn random(rng: &mut Pcg64, jobs: RangeInclusive<usize>) -> Case {
        let n = rng.random_range(jobs);
        let (density, varying, late) =
            (rng.random_range(0.0..0.25), rng.random_bool(0.6), rng.random_bool(0.3));
        let resources = if rng.random_bool(0.03) { 0 } else { rng.random_range(1..=3) };
        let capacities: Vec<_> = (0..resources).map(|_| rng.random_range(0..=7)).collect();
        let lengths: Vec<_> = (0..n).map(|_| rng.random_range(0..=9_usize).div_ceil(2)).collect();
        let releases = (0..n).map(|_| if late { rng.random_range(0..5) } else { 0 }).collect();
        let pairs = (0..n).flat_map(|b| (0..b).map(move |a| (a, b)));
        let arcs = pairs.filter(|_| rng.random_bool(density)).collect();
        let mut profile = |length: usize, capacity: i64| {
            let mut need = rng.random_range(0..=capacity);
            let period = |_| {
                if varying && rng.random_bool(0.5) {
                    need = rng.random_range(0..=capacity);
                }
                need
            };
            (0..length).map(period).collect()
        };
        let needs =
            lengths.iter().map(|&p| capacities.iter().map(|&c| profile(p, c)).collect()).collect();
        Case { lengths, releases, deadlines: vec![None; n], arcs, capacities, needs }
    }

    /// With deadlines on one job, some or all, tight enough that about half have no schedule.
    pub fn with_deadlines(mut self, rng: &mut Pcg64) -> Case {
        let share = [0.0, 0.5, 1.0][rng.random_range(0..3)];
        let slack = rng.random_range(0..=2 * self.lengths.iter().sum::<usize>());
        let sure = rng.random_range(0..self.lengths.len());
        for job in (0..self.lengths.len()).rev() {
            let end = self.releases[job] + self.lengths[job] + rng.random_range(0..=slack);
            let end = end.saturating_sub(usize::from(rng.random_bool(0.05)));
            self.deadlines[job] = (job == sure || rng.random_bool(share)).then_some(end);
        }
        self
    }

    /// The case of some jobs, given in rising order.
    pub fn only(&self, jobs: &[usize]) -> Case {
        let place = |job| jobs.binary_search(&job).ok();
        Case {
            lengths: jobs.iter().map(|&job| self.lengths[job]).collect(),
            releases: jobs.iter().map(|&job| self.releases[job]).collect(),
            deadlines: jobs.iter().map(|&job| self.deadlines[job]).collect(),
            arcs: self.arcs.iter().filter_map(|&(a, b)| place(a).zip(place(b))).collect(),
            capacities: self.capacities.clone(),
            needs: jobs.iter().map(|&job| self.needs[job].clone()).collect(),
        }
    }

    /// By trying every start of every job that has a deadline or precedes one.
    pub fn is_feasible(&self) -> bool {
        let mut is_urgent: Vec<_> = self.deadlines.iter().map(Option::is_some).collect();
        self.arcs.iter().rev().for_each(|&(a, b)| is_urgent[a] |= is_urgent[b]);
        let urgent = Vec::from_iter((0..is_urgent.len()).filter(|&job| is_urgent[job]));
        let in_a_row =
            self.releases.iter().max().unwrap_or(&0) + self.lengths.iter().sum::<usize>();
        let last = self.deadlines.iter().flatten().max().unwrap_or(&0);
        self.only(&urgent).completes(&mut Vec::new(), in_a_row.min(*last))
    }

    pub fn instance(&self) -> Arc<Instance> {
        Arc::new(self.draft(1, 1).build().unwrap())
    }

    /// With all times multiplied.
    pub fn in_units_of(&self, time: i64) -> Arc<Instance> {
        Arc::new(self.draft(time, 1).build().unwrap())
    }

    /// With times and amounts multiplied. One more job, which fits anywhere, hides the common
    /// factors, so the optimum is `time` times the case's, or 1.
    pub fn stretched(&self, time: i64, amount: i64) -> Arc<Instance> {
        let mut draft = self.draft(time, amount);
        draft.jobs.push(Job::new("odd", 1, 1));
        for resource in &mut draft.resources {
            resource.capacity += 1;
            resource.demands.push(1.into());
        }
        Arc::new(draft.build().unwrap())
    }

    fn draft(&self, time: i64, amount: i64) -> Draft {
        let job = |j: usize| Job {
            release: self.releases[j] as i64 * time,
            due: Some(1),
            // Between two multiples of the unit, which must not help.
            deadline: self.deadlines[j].map(|end| end as i64 * time + time / 2),
            ..Job::new(j.to_string(), self.lengths[j] as i64 * time, 1)
        };
        let demand = |needs: &Vec<i64>| {
            let changes = (1..needs.len()).filter(|&t| needs[t] != needs[t - 1]);
            let changes = changes.map(|t| (t as i64 * time, needs[t] * amount)).collect();
            Demand { first: needs.first().map_or(0, |need| need * amount), changes }
        };
        let resource = |(k, capacity): (usize, &i64)| Resource {
            capacity: capacity * amount,
            demands: self.needs.iter().map(|needs| demand(&needs[k])).collect(),
        };
        Draft {
            jobs: (0..self.lengths.len()).map(job).collect(),
            arcs: self.arcs.clone(),
            resources: self.capacities.iter().enumerate().map(resource).collect(),
            objective: Some(Objective::Makespan),
            ..Draft::default()
        }
    }

    /// Whether the last of these first jobs goes with those before it.
    fn last_fits(&self, starts: &[usize]) -> bool {
        let job = starts.len() - 1;
        let need = |j: usize, k: usize, t: usize| {
            t.checked_sub(starts[j]).and_then(|t| self.needs[j][k].get(t))
        };
        let room = |t: usize| {
            (0..self.capacities.len())
                .all(|k| (0..=job).filter_map(|j| need(j, k, t)).sum::<i64>() <= self.capacities[k])
        };
        starts[job] >= self.releases[job]
            && self.deadlines[job].is_none_or(|end| starts[job] + self.lengths[job] <= end)
            && self.arcs.iter().all(|&(a, b)| b != job || starts[a] + self.lengths[a] <= starts[b])
            && (starts[job]..starts[job] + self.lengths[job]).all(room)
    }

    /// The makespan of a schedule, which must be feasible.
    #[track_caller]
    pub fn makespan(&self, starts: &[i64]) -> i64 {
        let starts: Vec<usize> = starts.iter().map(|&start| start.try_into().unwrap()).collect();
        assert_eq!(starts.len(), self.lengths.len());
        assert!((1..=starts.len()).all(|n| self.last_fits(&starts[..n])), "{starts:?} in {self:?}");
        starts.iter().zip(&self.lengths).map(|(start, p)| start + p).max().unwrap() as i64
    }

    /// By trying every start of every job.
    pub fn optimum(&self) -> i64 {
        (0..).find(|&deadline| self.completes(&mut Vec::new(), deadline)).unwrap() as i64
    }

    fn completes(&self, starts: &mut Vec<usize>, deadline: usize) -> bool {
        let Some(&length) = self.lengths.get(starts.len()) else { return true };
        (length..=deadline).any(|end| {
            starts.push(end - length);
            let done = self.last_fits(starts) && self.completes(starts, deadline);
            starts.pop();
            done
        })
    }

    /// The least worst overload, as a share of capacity, of the time-indexed LP with this deadline.
    pub fn overload(&self, deadline: usize) -> f64 {
        let mut lp = Program::default();
        let worst = lp.variable(1.0);
        lp.at_least([(worst, 1.0)], 0.0);
        let mut starts = Vec::new();
        for (&release, &length) in self.releases.iter().zip(&self.lengths) {
            let own: Vec<_> =
                (release..=deadline - length).map(|t| (t, lp.variable(0.0))).collect();
            own.iter().for_each(|&(_, x)| _ = lp.at_least([(x, 1.0)], 0.0));
            lp.equal(own.iter().map(|&(_, x)| (x, 1.0)), 1.0);
            starts.push(own);
        }
        for t in 0..=deadline {
            for &(a, b) in &self.arcs {
                let ended =
                    starts[a].iter().filter(|s| s.0 + self.lengths[a] <= t).map(|s| (s.1, 1.0));
                lp.at_least(
                    ended.chain(starts[b].iter().filter(|s| s.0 <= t).map(|s| (s.1, -1.0))),
                    0.0,
                );
            }
            for (k, &capacity) in self.capacities.iter().enumerate() {
                let all =
                    starts.iter().enumerate().flat_map(|(j, own)| own.iter().map(move |s| (j, s)));
                let used = all.filter_map(|(j, s)| {
                    Some((s.1, -*self.needs[j][k].get(t.checked_sub(s.0)?)? as f64))
                });
                lp.at_least(used.chain([(worst, capacity as f64)]), -capacity as f64);
            }
        }
        lp.solve(Cancel::NEVER).unwrap().unwrap().values[worst]
    }
}
