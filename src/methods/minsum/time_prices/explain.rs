//! The steps of `time-prices` in words.

use super::TimePricing;
use super::rounds::Rounds;
use crate::methods::Explanation;
use crate::methods::words::count;
use crate::model::Instance;

impl TimePricing {
    pub(super) fn explanation(&self) -> Explanation {
        let units = self.instance.units();
        let Some(rounds) = &self.rounds else {
            return Explanation::new(
                format!("Start with all time free: the bound is {}.", units.cost_brief(self.floor)),
                "Each job then runs when it likes best, as if it were alone. A price on the times \
                 that too many jobs want will send some of them elsewhere.",
            );
        };
        let mut explanation = last_round(&self.instance, rounds);
        if self.schedule.as_ref().is_some_and(|schedule| self.lower() == schedule.cost().into()) {
            explanation.detail +=
                &format!(" The bounds meet: {} is optimal.", units.cost_brief(self.lower()));
        }
        explanation
    }
}

pub fn last_round(instance: &Instance, rounds: &Rounds) -> Explanation {
    let Some(last) = &rounds.last else { return Explanation::default() };
    let (units, periods) = (instance.units(), count(last.periods, "period"));
    let what = if last.has_arcs { "time and the arcs" } else { "time" };
    let headline = match last.bound {
        Some(bound) => {
            format!("Price {what} in {periods}: the bound is {}.", units.cost_brief(bound))
        }
        None => format!("Price {what} in {periods}: the prices are too large to give a bound."),
    };
    let mut detail = String::from(
        "Prices rose where the jobs wanted more time than there is, and fell elsewhere. Each job \
         takes the end at which its cost plus the price of its time is least. The sum of these, \
         less the price of all time, is the bound.",
    );
    if last.has_arcs {
        detail += " On an arc, the first job pays for ending late and the second is paid for starting late.";
    }
    if let Some(best) = rounds.bound().filter(|_| !last.is_best) {
        detail += &format!(" The best prices so far give {}.", units.cost_brief(best));
    }
    detail += &match &last.schedule {
        Some(schedule) => format!(
            " In the order of these ends, the jobs cost {}.",
            units.cost_brief(schedule.cost())
        ),
        None => " In the order of these ends, the jobs miss a deadline.".into(),
    };
    Explanation::new(headline, detail)
}
