//! The machine as a method, one piece a step: `preemptive`, `split` and `swpt`.

use std::sync::Arc;

use super::machine::{Event, Machine, Mode};
use super::preemptive::tight_sets;
use super::ratio::Ratio;
use super::relaxed::{by_completion, completion_times, shown};
use super::{BYTES_PER_JOB, bounds, timed};
use crate::methods::shapes::{Column, Figure, Quantity, Relaxation, Shapes};
use crate::methods::words::{count, number, two_numbers};
use crate::methods::{Bounds, Explanation, Method, Setup, Step};
use crate::model::{Instance, JobId, Schedule, Value};
use crate::numeric::{Cancel, Cancelled};

#[derive(Clone)]
pub struct Events {
    instance: Arc<Instance>,
    machine: Machine,
    last: Option<Event>,
    /// The order of release, or at the end that of the pieces if it is better. `swpt` has only
    /// its own.
    schedule: Option<Arc<Schedule>>,
}

impl Events {
    pub fn start(setup: &Setup, mode: Mode) -> Result<Box<dyn Method>, String> {
        let instance = setup.instance.clone();
        setup.afford(BYTES_PER_JOB * instance.jobs().len() as u64)?;
        let machine = Machine::new(&instance, mode);
        let schedule = (mode != Mode::Whole).then(|| timed(&instance, machine.order_of_release()));
        Ok(Box::new(Events { instance, machine, last: None, schedule }))
    }

    fn opening(&self) -> Explanation {
        let cost = self.instance.units().cost_brief(self.machine.cost());
        let rule = match self.machine.mode {
            Mode::Whole => {
                "Whenever the machine is free, it starts the released job of highest ratio w/p, and runs it to its end."
            }
            Mode::Preemptive => {
                "The machine always runs the released job of highest ratio w/p, and interrupts it for a higher one. Each wait adds its length times the weight that the job has left."
            }
            Mode::Split => {
                "The machine always runs the released job of highest ratio. A job that is interrupted moves weight to the part that has to wait, and each wait adds its length times the weight left."
            }
        };
        Explanation::new(format!("Start: on a machine each, the jobs would cost {cost}."), rule)
    }

    fn why(&self, event: &Event) -> String {
        let units = self.instance.units();
        let ratio = |ratio: Ratio| number(ratio.shown(units));
        let mut text =
            format!("Its ratio {} is the highest of the released jobs.", ratio(event.ratio));
        if let Some((rival, higher)) = event.rival {
            let higher = two_numbers(higher.shown(units), event.ratio.shown(units)).0;
            text += &format!(
                " Job {} is released with the ratio {higher}.",
                self.instance.label(rival)
            );
        }
        match event.shifted {
            Some([own, rest]) => {
                let (own, rest) = (ratio(own), ratio(rest));
                text + &format!(
                    " Weight moves back until this piece has the ratio {own} and the rest {rest}."
                )
            }
            None if event.rival.is_some() && self.machine.mode == Mode::Split => {
                text + " No weight can move back without making another order cheaper."
            }
            None => text,
        }
    }

    /// What the jobs that waited during a piece have added to the bound.
    fn waits(&self, event: &Event) -> String {
        const MOST_NAMED: usize = 3;
        if self.machine.mode == Mode::Whole {
            return String::new();
        }
        let units = self.instance.units();
        let waits = self.machine.waits_since(event.piece.start);
        if waits.is_empty() {
            return " No weight waits meanwhile, so the bound stays.".into();
        }
        let sum = |waits: &[(JobId, i64, Value)]| {
            units.cost_brief(waits.iter().map(|wait| wait.2).sum::<Value>())
        };
        let (named, others) =
            waits.split_at(if waits.len() > MOST_NAMED + 1 { MOST_NAMED } else { waits.len() });
        let term = |&(job, wait, charge): &(JobId, i64, Value)| {
            let weight = number(units.weight_f64(charge.to_f64() / wait as f64));
            format!("{}·{weight} ({})", units.time(wait), self.instance.label(job))
        };
        let mut terms: Vec<_> = named.iter().map(term).collect();
        if !others.is_empty() {
            terms.push(format!("{} ({} more)", sum(others), others.len()));
        }
        format!(
            " The bound rises by each wait times the weight left: {} = {}.",
            terms.join(" + "),
            sum(&waits)
        )
    }

    fn closing(&self) -> String {
        let Some(schedule) = self.schedule.as_ref().filter(|_| self.is_finished()) else {
            return String::new();
        };
        let cost = self.instance.units().cost_brief(schedule.cost());
        match self.machine.mode {
            Mode::Whole => format!(" That was the last job; the schedule costs {cost}."),
            _ if self.bounds().lower == self.bounds().upper() => {
                format!(" That was the last piece, and a schedule of {cost} meets the bound.")
            }
            _ => format!(
                " That was the last piece. The better of the orders by release and by mean time costs {cost}; `alpha` tries more."
            ),
        }
    }
}

impl Method for Events {
    fn step(&mut self, _: Cancel) -> Result<Step, Cancelled> {
        self.last = self.machine.advance();
        if self.is_finished() {
            let own = timed(&self.instance, by_completion(&self.instance, &self.machine.pieces));
            self.schedule =
                self.schedule.take().filter(|old| old.cost() < own.cost()).or(Some(own));
        }
        Ok(Step::ending_unit_if(self.machine.waiting() == 0))
    }

    fn is_finished(&self) -> bool {
        self.machine.is_finished()
    }

    fn bounds(&self) -> Bounds {
        match self.machine.mode {
            Mode::Whole => Bounds { lower: None, schedule: self.schedule.clone() },
            _ => bounds(self.machine.cost(), self.schedule.clone()),
        }
    }

    fn place(&self) -> String {
        format!("time {}", self.instance.units().time(self.last.map_or(0, |last| last.piece.end)))
    }

    fn explain(&self) -> Explanation {
        let Some(event) = &self.last else { return self.opening() };
        let (piece, instance) = (event.piece, &self.instance);
        let [start, end] = [piece.start, piece.end].map(|time| instance.units().time(time));
        let verb = if piece.before > 0 { "goes on" } else { "runs" };
        let outcome = match event.rival {
            Some((rival, _)) if self.machine.mode == Mode::Split => {
                format!("is split as {} is released", instance.label(rival))
            }
            Some((rival, _)) => format!("{} interrupts it", instance.label(rival)),
            None if self.machine.waiting() == 0 => "ends".into(),
            None => format!("ends; {} left waiting", count(self.machine.waiting(), "job")),
        };
        Explanation::new(
            format!(
                "Job {} {verb} from {start} to {end}, and {outcome}.",
                instance.label(piece.job)
            ),
            self.why(event) + &self.waits(event) + &self.closing(),
        )
    }

    fn shapes(&self) -> Shapes {
        let (instance, Machine { mode, pieces, .. }) = (&self.instance, &self.machine);
        let changed = self
            .last
            .iter()
            .flat_map(|last| [Some(last.piece.job), last.rival.map(|rival| rival.0)]);
        let mut shapes = Shapes { changed_jobs: changed.flatten().collect(), ..Shapes::default() };
        if *mode == Mode::Whole {
            shapes.pieces = (!self.is_finished()).then(|| shown(instance, &self.machine));
            return shapes;
        }
        shapes.pieces = Some(shown(instance, &self.machine));
        let stops = pieces.iter().filter(|piece| piece.after < piece.whole).count();
        shapes.figures =
            vec![Figure::new("splits", "how often a job was cut in two", Quantity::Count(stops))];
        if *mode == Mode::Preemptive {
            let values = completion_times(instance, pieces);
            if let Some(ends) = values.iter().copied().collect::<Option<Vec<_>>>() {
                shapes.tight_sets = tight_sets(instance, &ends);
                shapes.relaxation = Some(Relaxation { name: "the LP's completion times", ends });
            }
            shapes.columns = vec![Column {
                name: "C",
                meaning: "the mean time at which it runs, plus p/2",
                values,
            }];
        }
        shapes
    }

    fn footprint(&self) -> usize {
        self.machine.footprint()
    }

    fn cost_of_looking(&self) -> usize {
        1 + self.machine.waiting() / 8
    }
}
