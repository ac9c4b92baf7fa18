//! A random change to an instance that keeps it among the cases of its problem.

use super::cases::{Cases, Values, below};
use super::simplify::{built, without_shortcuts};
use crate::generate::Random;
use crate::model::{Draft, Instance, JobId};

impl Cases {
    /// No length or weight becomes greater than `largest`, in the user's units.
    pub(super) fn mutated(
        &self,
        instance: &Instance,
        largest: i64,
        random: &mut Random,
    ) -> Option<Instance> {
        let mut draft = instance.to_draft();
        let free = Vec::from_iter(self.fields.iter().filter(|values| !values.is_fixed()));
        loop {
            let job = below(random, draft.jobs.len());
            if self.has_arcs && random.chance(0.25) {
                self.toggle_arc(&mut draft, job, random);
            } else if !draft.resources.is_empty() && random.chance(0.3) {
                let place = below(random, draft.resources.len());
                let resource = &mut draft.resources[place];
                resource.demands[job] = random.between(0, resource.capacity).into();
            } else if draft.jobs[job].cost.is_some() && random.chance(0.3) {
                self.draw_cost(&mut draft, job, random);
            } else if !free.is_empty() {
                let values = free[below(random, free.len())];
                self.change_number(&mut draft, values, job, largest, random);
            }
            if random.chance(0.6) {
                return built(draft);
            }
        }
    }

    fn toggle_arc(&self, draft: &mut Draft, job: JobId, random: &mut Random) {
        let other = below(random, draft.jobs.len());
        let arc =
            if self.has_backward_arcs { (job, other) } else { (job.min(other), job.max(other)) };
        match draft.arcs.iter().position(|&own| own == arc) {
            Some(place) => drop(draft.arcs.remove(place)),
            None => draft.arcs.extend((job != other).then_some(arc)),
        }
        if !self.has_shortcuts {
            draft.arcs = without_shortcuts(draft.jobs.len(), &draft.arcs);
        }
    }

    /// Bad cases have extreme values, and values that nearly tie, so these are tried often.
    fn change_number(
        &self,
        draft: &mut Draft,
        values: &Values,
        job: JobId,
        largest: i64,
        random: &mut Random,
    ) {
        let field = values.field;
        let count = draft.jobs.len();
        let largest = largest.saturating_mul(10i64.pow(draft.units.decimals(field.spec().unit)));
        let most = largest
            .saturating_mul(if values.is_date() { count as i64 } else { 1 })
            .min(*field.spec().limits.end());
        let least = match values.has_negative {
            true => -most,
            false => i64::from(!(values.has_zero || self.has_extremes)),
        };
        let Some(old) = field.get(&draft.jobs[job]) else { return };
        let other = &draft.jobs[below(random, count)];
        let near = random.between(-1, 1);
        let new = match random.between(0, 7) {
            0 => least,
            1 => most,
            2 => old + 2 * random.between(0, 1) - 1,
            3 => field.get(other).unwrap_or(old) + near,
            4 if values.is_date() => other.release + other.length + near,
            4 | 5 => old * random.between(70, 140) / 100 + near,
            6 => old * random.between(25, 400) / 100,
            _ => random.between(0, most) >> random.between(0, 6),
        };
        let changed = if values.is_common { 0..count } else { job..job + 1 };
        draft.jobs[changed].iter_mut().for_each(|job| field.set(job, Some(new.clamp(least, most))));
    }
}
