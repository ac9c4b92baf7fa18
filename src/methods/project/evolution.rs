//! A population of schedules that breeds shorter ones.
//!
//! A child is a cross of two lists (Hartmann, 1998), shaken, scheduled forwards or backwards, and
//! justified. The shortest schedules survive, but none that is close to a shorter one. What counts
//! as close shrinks to nothing during an era, so the search first spreads out and then closes in.
//! Each era is twice as long as the one before, and begins with fresh α-point schedules.
//!
//! Under deadlines a schedule counts by its latest job, against its deadline and the context's target.

use std::sync::Arc;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

use super::context::Context;
use super::moves::{any_direction, cross, shake};
use super::points::{Choice, Points, generator, in_order};
use super::serial::{Direction, Plan, Scheduler};
use crate::methods::Explanation;
use crate::methods::words::count;
use crate::model::JobId;
use crate::numeric::{Cancel, Cancelled};

/// A generation is bred in this many parts, whatever the number of threads.
const PARTS: u64 = 4;
/// A large project has fewer children a generation, so that one takes about so many nanoseconds.
const GENERATION_COST: u64 = 30_000_000;
/// The passes that a child takes, on average.
const PASSES: u64 = 3;
/// The generations of the first era, or one for each job if that is less.
const FIRST_ERA: usize = 40;
/// As an era begins, two lists are close if a job's places in them differ by this much on average.
const RADIUS: f64 = 2.0;
/// The most by which a fresh α-point is disturbed, as a share of the makespan.
const NOISE: f64 = 0.25;

#[derive(Clone)]
pub struct Member {
    pub makespan: i64,
    pub starts: Vec<i64>,
    /// For each direction.
    lists: [Vec<JobId>; 2],
    /// Each job's place in the forward list.
    places: Vec<i32>,
}

impl Member {
    pub fn new(scheduler: &mut Scheduler, plan: &Plan) -> Arc<Member> {
        let lists = [Direction::Forward, Direction::Backward].map(|way| scheduler.list(plan, way));
        let mut places = vec![0; plan.list.len()];
        lists[0].iter().zip(0..).for_each(|(&job, place)| places[job] = place);
        let starts = scheduler.starts(plan, Direction::Forward);
        Arc::new(Member { makespan: plan.makespan, starts, lists, places })
    }

    /// How many places the jobs stand apart in the two lists, in all.
    fn distance(&self, other: &Member) -> u64 {
        let parts = self.places.chunks(1024).zip(other.places.chunks(1024));
        let part =
            |(a, b): (&[i32], &[i32])| a.iter().zip(b).map(|(a, b)| a.abs_diff(*b)).sum::<u32>();
        parts.map(|pair| u64::from(part(pair))).sum()
    }
}

#[derive(Clone)]
pub struct Evolution {
    /// Shortest first.
    members: Vec<Arc<Member>>,
    seed: u64,
    /// From 0.
    pub era: u32,
    /// The generations of this era, and of all.
    age: u64,
    generations: u64,
    /// How many newcomers the last step made, whether they were fresh, and how many survived.
    last: (u64, bool, usize),
    /// Under deadlines: the target that the members' makespans are for, and the makespan of the last
    /// schedule that met one.
    target: Option<i64>,
    found: Option<i64>,
}

impl Evolution {
    pub fn new(seed: u64) -> Evolution {
        Evolution {
            members: Vec::new(),
            seed,
            era: 0,
            age: 0,
            generations: 0,
            last: (0, true, 0),
            target: None,
            found: None,
        }
    }

    fn size(&self, context: &Context) -> usize {
        let affordable = context.memory_limit.min(1 << 29) / (256 * context.problem.len() as u64);
        let timely = 4 * GENERATION_COST / (PASSES * context.serial.pass_cost());
        (20 + 12 * u64::from(self.era)).min(affordable).min(timely).max(2) as usize
    }

    fn era_length(&self, context: &Context) -> u64 {
        (context.problem.len().min(FIRST_ERA) as u64) << self.era.min(40)
    }

    pub fn ended_era(&self, context: &Context) -> bool {
        self.age >= self.era_length(context)
    }

    /// The makespan of its best schedule that meets the deadlines.
    pub fn best(&self) -> Option<i64> {
        match self.target {
            Some(_) => self.found,
            None => self.members.first().map(|member| member.makespan),
        }
    }

    fn follow_target(&mut self, context: &Context) {
        if std::mem::replace(&mut self.target, context.target()) != self.target {
            let problem = context.serial.problem(Direction::Forward);
            for member in self.members.iter_mut().map(Arc::make_mut) {
                member.makespan = problem.makespan(&member.starts);
            }
            self.members.sort_by_key(|member| member.makespan);
        }
    }

    /// Lets newcomers compete for a place, and returns how many won one.
    pub fn admit(&mut self, context: &Context, newcomers: Vec<Arc<Member>>) -> usize {
        let (size, length) = (self.size(context), self.era_length(context));
        let left = length.saturating_sub(self.age) as f64 / length as f64;
        let radius = (left * RADIUS * context.problem.len() as f64) as u64;
        // Newcomers win ties, so that the search drifts across schedules of equal makespan.
        let newcomers = newcomers.into_iter().map(|member| (member, true));
        let mut all: Vec<_> = newcomers.chain(self.members.drain(..).map(|m| (m, false))).collect();
        all.sort_by_key(|(member, _)| member.makespan);
        let (mut apart, mut close) = (Vec::<(Arc<Member>, bool)>::new(), Vec::new());
        for (member, new) in all {
            if apart.len() == size {
                break;
            }
            let is_apart = apart.iter().rev().all(|other| other.0.distance(&member) > radius);
            if is_apart { &mut apart } else { &mut close }.push((member, new));
        }
        apart.extend(close.into_iter().take(size - apart.len()));
        apart.sort_by_key(|(member, _)| member.makespan);
        let admitted = apart.iter().filter(|(_, new)| *new).count();
        self.members = apart.into_iter().map(|(member, _)| member).collect();
        admitted
    }

    /// Breeds a generation, or fills the population from `points`. Returns its cost in nanoseconds.
    pub fn step(
        &mut self,
        context: &mut Context,
        points: impl FnOnce() -> Arc<Points>,
        cancel: Cancel,
    ) -> Result<u64, Cancelled> {
        let mut next = self.clone();
        next.follow_target(context);
        if next.ended_era(context) {
            next.era += 1;
            next.age = 0;
            next.members.truncate(1);
        }
        let size = next.size(context);
        let points = (next.members.len() < size).then(points);
        let cost = PASSES * context.serial.pass_cost();
        let each = (2 * size as u64).min(GENERATION_COST / cost).div_ceil(PARTS).max(1);
        let worst = next.members.get(size - 1).map_or(i64::MAX, |member| member.makespan);
        let part = |part: u64| {
            let mut rng = generator(self.seed, !(PARTS * self.generations + part));
            let (mut scheduler, mut kept) = (context.serial.scheduler(cancel), Vec::new());
            for _ in 0..each {
                let plan = match &points {
                    Some(points) => {
                        in_order(&mut scheduler, &fresh_times(context, points, &mut rng))?
                    }
                    None => next.child(&mut scheduler, &mut rng)?,
                };
                let plan = scheduler.justify(plan)?;
                kept.extend((plan.makespan <= worst).then(|| Member::new(&mut scheduler, &plan)));
            }
            Ok(kept)
        };
        let parts: Vec<_> = (0..PARTS).into_par_iter().map(part).collect::<Result<_, _>>()?;
        let admitted = next.admit(context, parts.concat());
        next.last = (each * PARTS, points.is_some(), admitted);
        next.age += 1;
        next.generations += 1;
        *self = next;
        if context.offer_early(&self.members[0].starts) {
            self.found = Some(context.upper);
        }
        Ok(each * PARTS * cost)
    }

    fn child(&self, scheduler: &mut Scheduler, rng: &mut Pcg64Mcg) -> Result<Plan, Cancelled> {
        let direction = any_direction(rng);
        let mut parent =
            || &self.members[rng.random_range(0..self.members.len())].lists[direction as usize];
        let (father, mother) = (parent(), parent());
        let mut list =
            if rng.random_ratio(4, 5) { cross(father, mother, rng) } else { father.clone() };
        shake(scheduler.serial.problem(direction), &mut list, rng);
        scheduler.pass(direction, list)
    }

    pub fn place(&self) -> String {
        format!("era {}", self.era + 1)
    }

    pub fn explain(&self, context: &Context) -> Explanation {
        let (made, fresh, admitted) = self.last;
        let makespan =
            |member: Option<&Arc<Member>>| context.text(member.map_or(0, |m| m.makespan));
        let (best, worst) = (makespan(self.members.first()), makespan(self.members.last()));
        let (era, age, length) = (self.era + 1, self.age, self.era_length(context));
        let population = count(self.members.len(), "schedule");
        let (outcome, spread) = match self.target {
            None => (
                format!("ends at {best}"),
                format!("Its {population} end between {best} and {worst}."),
            ),
            Some(target) => (
                match self.members.first().filter(|_| context.upper > target) {
                    Some(member) => {
                        format!("is {} too late", context.text(member.makespan - target))
                    }
                    None => {
                        format!("meets the deadlines and ends at {}", context.text(context.upper))
                    }
                },
                format!(
                    "A schedule counts by its latest job, which is to end by its deadline and by {}.",
                    context.text(target)
                ),
            ),
        };
        let (headline, how) = match fresh {
            true => (
                format!("Era {era} takes in fresh α-point schedules; its best {outcome}."),
                format!("Each of {made} lists has a random α for each job, and some noise."),
            ),
            false => (
                format!("Generation {age} of {length}: the best schedule {outcome}."),
                format!("Each of {made} children crosses two lists and moves a few jobs."),
            ),
        };
        let detail = format!(
            "{how} They are scheduled and justified, and {admitted} of them join the population. {spread}"
        );
        Explanation::new(headline, detail)
    }

    pub fn footprint(&self, context: &Context) -> usize {
        28 * self.members.len() * context.problem.len()
    }
}

/// Random α-points. Noise keeps them varied where the fractional starts are nearly whole.
fn fresh_times(context: &Context, points: &Points, rng: &mut Pcg64Mcg) -> Vec<f64> {
    let noise = rng.random::<f64>() * context.upper as f64 * NOISE;
    let times = points.times(context, Choice::Each(rng.random()));
    times.into_iter().map(|time| time + noise * rng.random::<f64>()).collect()
}
