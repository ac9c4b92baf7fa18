//! All that views draw from: the latest snapshot, the shared selection, and each view's settings.

use std::cell::OnceCell;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use ratatui::style::Style;

use super::order::{Order, sorted_by};
use super::theme::Theme;
use super::views::{self, View};
use crate::methods::shapes::Shapes;
use crate::model::{Instance, JobId, Objective, Schedule};
use crate::session::{Snapshot, Viewpoint};

pub struct Scene {
    pub snapshot: Snapshot,
    pub view: View,
    /// Without a selected job, views follow the steps.
    pub job: Option<JobId>,
    pub settings: views::Settings,
    /// What views work out once for each snapshot.
    pub cache: views::Cache,
    /// The set whose slack is shown.
    marked: FixedBitSet,
    changed: FixedBitSet,
    order: OnceCell<Order>,
}

impl Scene {
    /// The screen on which the session was left.
    pub fn new(snapshot: Snapshot) -> Scene {
        Scene {
            view: View::named(&snapshot.viewpoint.view),
            job: snapshot.viewpoint.job,
            marked: FixedBitSet::new(),
            settings: views::Settings::default(),
            cache: views::Cache::default(),
            changed: snapshot.frame.shapes.changed_jobs.iter().copied().collect(),
            order: OnceCell::new(),
            snapshot,
        }
    }

    /// Takes a later snapshot, of the same instance or another version of it.
    pub fn update(&mut self, snapshot: Snapshot) {
        let place = |snapshot: &Snapshot| (snapshot.current, snapshot.run().mark.position);
        if place(&snapshot) != place(&self.snapshot) {
            self.settings.follow_steps();
        }
        let old = std::mem::replace(self, Scene::new(snapshot));
        (self.view, self.job, self.marked) = (old.view, old.job, old.marked);
        self.settings = old.settings;
        if !Arc::ptr_eq(&old.snapshot.instance, &self.snapshot.instance) {
            let id = self.job.map(|job| &old.snapshot.instance.jobs()[job].id);
            self.job = id.and_then(|id| self.instance().find_job(id));
            self.marked.clear();
            self.settings = std::mem::take(&mut self.settings).for_another_instance();
        }
    }

    pub fn viewpoint(&self) -> Viewpoint {
        Viewpoint { view: self.view.name().into(), job: self.job, chart: None }
    }

    pub fn instance(&self) -> &Instance {
        &self.snapshot.instance
    }

    pub fn shapes(&self) -> &Shapes {
        &self.snapshot.frame.shapes
    }

    pub fn schedule(&self) -> Option<&Schedule> {
        self.snapshot.schedule()
    }

    /// Whether [`Scene::schedule`] is an order that the user made, and not the run's.
    pub fn shows_own_order(&self) -> bool {
        self.snapshot.order.as_ref().is_some_and(|order| order.1)
    }

    /// The job to keep in view: the selected one, or else one that the last step was about.
    pub fn focus(&self) -> Option<JobId> {
        self.job.or(self.shapes().changed_jobs.first().copied())
    }

    /// The place of the focus in `order`, or the first.
    pub fn cursor(&self, order: &Order) -> usize {
        self.focus().and_then(|job| order.place(job)).unwrap_or(0)
    }

    pub fn is_changed(&self, job: JobId) -> bool {
        self.changed.contains(job)
    }

    pub fn job_style(&self, job: JobId, theme: &Theme) -> Style {
        match () {
            () if self.job == Some(job) => theme.selected,
            () if self.is_changed(job) => theme.changed,
            () => theme.text,
        }
    }

    pub fn marked(&self) -> &FixedBitSet {
        &self.marked
    }

    pub fn marked_mut(&mut self) -> &mut FixedBitSet {
        self.cache.forget_marks();
        &mut self.marked
    }

    pub fn toggle_mark(&mut self, job: JobId) {
        self.marked.grow(job + 1);
        self.marked_mut().toggle(job);
    }

    /// The method's order of the jobs. Inside a block, where a relaxation breaks ties as it likes, it
    /// is the schedule's; without blocks it is the relaxation's, if there is one.
    pub fn order(&self) -> &Order {
        self.order.get_or_init(|| {
            let (shapes, count) = (self.shapes(), self.instance().jobs().len());
            let mut groups: Vec<_> = shapes.blocks.iter().map(|block| block.jobs.clone()).collect();
            if groups.is_empty() {
                groups.push(self.schedule().map_or((0..count).collect(), |s| s.sequence().into()));
            }
            let in_order = |mut group: Vec<JobId>| {
                if let Some(schedule) = self.schedule() {
                    group.sort_by_key(|&job| schedule.end(job));
                }
                match &shapes.relaxation {
                    Some(relaxation) if shapes.blocks.is_empty() || self.schedule().is_none() => {
                        sorted_by(group, |job| relaxation.ends[job])
                    }
                    _ => group,
                }
            };
            Order::new(count, groups.into_iter().map(in_order))
        })
    }

    /// Whether the machine can stand idle between two blocks.
    pub fn may_idle(&self) -> bool {
        let instance = self.instance();
        instance.has_release_dates() || instance.objective() == Objective::EarlinessTardiness
    }

    /// A job's length in the user's units.
    pub fn length(&self, job: JobId) -> f64 {
        self.instance().units().time_f64(self.instance().jobs()[job].length as f64)
    }
}
