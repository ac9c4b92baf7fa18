//! Small random instances of the same problem as a given one.
//!
//! A solver may rely on what its example has: no zeros, unit weights, a common due date, jobs listed
//! after their predecessors, no arc that others imply. The cases keep all of that.

use std::sync::Arc;

use super::simplify::{built, without_shortcuts};
use crate::generate::Random;
use crate::methods;
use crate::model::{
    CostPoints, Draft, Instance, Job, JobField, JobId, MAX_VALUE, ProblemClass, Resource, Unit,
};

/// A solver that tries every order still ends in time on so many jobs.
const USUAL_MOST_JOBS: usize = 7;
const MOST_TRIES: usize = 40;
const MOST_SAMPLES: usize = 256;

#[derive(Clone)]
pub struct Cases {
    pub seed: u64,
    pub most_jobs: usize,
    /// Whether there are zeros, decimals and huge values whatever the example has.
    pub has_extremes: bool,
    /// The example without its jobs, arcs and demands.
    frame: Draft,
    problem: ProblemClass,
    pub(super) fields: Vec<Values>,
    pub(super) has_arcs: bool,
    pub(super) has_backward_arcs: bool,
    pub(super) has_shortcuts: bool,
    has_costs: bool,
    has_falling_costs: bool,
}

/// What the example has in one field, scaled.
#[derive(Clone)]
pub(super) struct Values {
    pub field: JobField,
    samples: Vec<i64>,
    greatest: i64,
    pub has_zero: bool,
    pub has_negative: bool,
    has_absent: bool,
    /// Whether all jobs have the same.
    pub is_common: bool,
}

/// How the numbers of one field are drawn.
#[derive(Clone, Copy)]
enum Style {
    /// From 1 to this many of the unit, so that ties are common.
    Small(i64),
    UpToGreatest,
    Sampled,
    Huge,
}

impl Values {
    fn of(instance: &Instance, field: JobField) -> Values {
        let values = Vec::from_iter(instance.jobs().iter().filter_map(|job| field.get(job)));
        Values {
            field,
            samples: values
                .iter()
                .copied()
                .step_by(values.len().div_ceil(MOST_SAMPLES).max(1))
                .collect(),
            greatest: values.iter().copied().fold(1, i64::max),
            has_zero: values.contains(&0),
            has_negative: values.iter().any(|&value| value < 0),
            has_absent: values.len() < instance.jobs().len(),
            is_common: values.len() > 2 && values.iter().all(|&value| value == values[0]),
        }
    }

    /// Whether it is a point in time, which is drawn in proportion to the total length.
    pub fn is_date(&self) -> bool {
        self.field != JobField::Length && self.field.spec().unit == Unit::Time
    }

    /// Equal lengths or weights are part of the problem.
    pub fn is_fixed(&self) -> bool {
        self.is_common && !self.is_date()
    }
}

pub(super) fn below(random: &mut Random, count: usize) -> usize {
    random.between(0, count as i64 - 1) as usize
}

fn one_of<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[below(random, choices.len())]
}

fn shuffled(random: &mut Random, count: usize) -> Vec<JobId> {
    let mut jobs = Vec::from_iter(0..count);
    (1..count).for_each(|place| jobs.swap(place, below(random, place + 1)));
    jobs
}

impl Cases {
    pub fn like(example: &Instance, seed: u64) -> Cases {
        let order = example.precedence();
        let mut frame =
            Draft { jobs: Vec::new(), arcs: Vec::new(), calendar: None, ..example.to_draft() };
        frame.resources.iter_mut().for_each(|resource| resource.demands.clear());
        let has_detour =
            |(a, b)| order.successors(a).take(64).any(|via| order.find_arc(via, b).is_some());
        Cases {
            seed,
            most_jobs: USUAL_MOST_JOBS,
            has_extremes: false,
            frame,
            problem: example.problem().clone(),
            fields: example.fields().map(|field| Values::of(example, field)).collect(),
            has_arcs: order.arc_count() > 0,
            has_backward_arcs: order.arcs().any(|(a, b)| a > b),
            has_shortcuts: order.arcs().take(10_000).any(has_detour),
            has_costs: example.jobs().iter().any(|job| job.cost.is_some()),
            has_falling_costs: !example.is_regular(),
        }
    }

    pub(super) fn random(&self, number: usize) -> Random {
        Random::new(self.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(number as u64))
    }

    /// The case of this number. The first ones are the smallest.
    pub fn numbered(&self, number: usize) -> Option<Instance> {
        let mut random = self.random(number);
        let most = self.most_jobs.min(2 + number / 6);
        let least = if self.has_extremes { 1 } else { 2 }.min(most);
        let jobs = least + below(&mut random, most - least + 1);
        self.draw(jobs, &mut random)
    }

    /// An instance that has a schedule and, if that can be had, every feature of the example.
    pub(super) fn draw(&self, jobs: usize, random: &mut Random) -> Option<Instance> {
        let mut last = None;
        for _ in 0..MOST_TRIES {
            last = built(self.draft(jobs, random)).or(last);
            if last
                .as_ref()
                .is_some_and(|case| self.has_extremes || *case.problem() == self.problem)
            {
                break;
            }
        }
        last
    }

    fn draft(&self, count: usize, random: &mut Random) -> Draft {
        let mut draft = self.frame.clone();
        draft.jobs = (1..=count).map(|id| Job::new(id.to_string(), 0, 0)).collect();
        let style = self.style(random);
        for values in self.fields.iter().filter(|values| values.field != JobField::Deadline) {
            let style = if random.chance(0.3) { self.style(random) } else { style };
            self.fill(&mut draft, values, style, random);
        }
        if self.has_arcs {
            let places =
                if self.has_backward_arcs { shuffled(random, count) } else { (0..count).collect() };
            let density = one_of(random, &[0.15, 0.3, 0.5]);
            let pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
            draft.arcs = pairs
                .filter(|_| random.chance(density))
                .map(|(a, b)| (places[a], places[b]))
                .collect();
            if !self.has_shortcuts {
                draft.arcs = without_shortcuts(count, &draft.arcs);
            }
        }
        for Resource { capacity, demands } in &mut draft.resources {
            *demands = (0..count).map(|_| random.between(0, *capacity).into()).collect();
        }
        (0..count).for_each(|job| self.draw_cost(&mut draft, job, random));
        self.draw_deadlines(&mut draft, random);
        if self.has_extremes && random.chance(0.25) {
            let unit = one_of(random, &[Unit::Time, Unit::Weight]);
            draft.units = draft.units.with_decimals(unit, random.between(1, 3) as u32);
        }
        draft
    }

    fn style(&self, random: &mut Random) -> Style {
        use Style::{Huge, Sampled, Small, UpToGreatest};
        let styles = [Small(3), Small(5), Small(10), UpToGreatest, UpToGreatest, Sampled, Huge];
        one_of(random, &styles[..styles.len() - usize::from(!self.has_extremes)])
    }

    fn fill(&self, draft: &mut Draft, values: &Values, style: Style, random: &mut Random) {
        let field = values.field;
        let unit =
            10i64.pow(random.between(0, draft.units.decimals(field.spec().unit).into()) as u32);
        let work = draft.jobs.iter().map(|job| job.length).sum::<i64>().min(MAX_VALUE);
        let span = (work / one_of(random, &[1, 1, 2, 4])).max(1);
        let zeros = if values.has_zero || self.has_extremes {
            one_of(random, &[0.0, 0.15, 0.4])
        } else {
            0.0
        };
        let mut common = values.samples.first().copied().filter(|_| values.is_fixed());
        for job in &mut draft.jobs {
            let value = match style {
                _ if random.chance(zeros) => 0,
                _ if values.has_negative && random.chance(0.3) => -random.between(1, span),
                _ if values.is_date() => random.between(1, span),
                Style::Small(most) => unit * random.between(1, most),
                Style::UpToGreatest => random.between(1, values.greatest),
                Style::Sampled => one_of(random, &values.samples),
                Style::Huge => {
                    one_of(random, &[1 << 15, 1 << 31, MAX_VALUE - 3]) + random.between(-3, 3)
                }
            };
            let value = if values.is_common { *common.get_or_insert(value) } else { value };
            field.set(job, Some(value).filter(|_| !(values.has_absent && random.chance(0.25))));
        }
    }

    /// Points with whole slopes, and now and then a jump.
    pub(super) fn draw_cost(&self, draft: &mut Draft, job: JobId, random: &mut Random) {
        if !self.has_costs {
            return;
        }
        let work = draft.jobs.iter().map(|job| job.length).sum::<i64>().clamp(2, 1 << 30);
        let per_tick = 10i64.pow(6 - draft.units.time_decimals);
        let (mut time, mut cost) = (0, 0);
        let mut points = Vec::new();
        for part in 0..random.between(1, 3) {
            let (run, slope) = (random.between(1, work / 2), random.between(0, 5));
            if part == 0 && self.has_falling_costs {
                points.push((0, slope * run * per_tick));
                time = run;
            }
            if part == 0 || random.chance(0.25) {
                cost += part.min(1) * random.between(1, 9) * 1_000_000;
                points.push((time, cost));
            }
            time += run;
            cost += slope * run * per_tick;
            points.push((time, cost));
        }
        draft.jobs[job].cost = Some(Arc::new(CostPoints(points)));
    }

    /// At or a little after the ends in some schedule, which thus stays feasible.
    fn draw_deadlines(&self, draft: &mut Draft, random: &mut Random) {
        let Some(values) = self.fields.iter().find(|values| values.field == JobField::Deadline)
        else {
            return;
        };
        let Ok(free) = draft.clone().build() else { return };
        let ranks = shuffled(random, draft.jobs.len());
        let Ok(schedule) =
            methods::schedule_of(&free, free.precedence().order_by(|job| ranks[job]))
        else {
            return;
        };
        let last = (0..ranks.len()).map(|job| schedule.end(job)).fold(1, i64::max);
        for (place, job) in draft.jobs.iter_mut().enumerate() {
            let slack = one_of(random, &[0, last / 4, last]);
            let own = schedule.end(place).max(1) + random.between(0, slack);
            let deadline = if values.is_common { last } else { own };
            job.deadline = Some(deadline).filter(|_| !(values.has_absent && random.chance(0.4)));
        }
    }
}
