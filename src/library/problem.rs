//! An instance with its objective, built in code or read.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use super::{Error, Run};
use crate::formats::{self, Loaded, ReadOptions};
use crate::methods::{self, Setup};
use crate::model::{self, Draft, printable};
use crate::session::{Settings, read_input};

/// A job for [`Problem::new`], in whole numbers. [`Problem::parse`] takes decimals and cost points.
#[derive(Clone, Debug)]
#[must_use]
pub struct Job {
    data: model::Job,
    predecessors: Vec<String>,
}

impl Job {
    /// A job of weight 1 with this name and processing time.
    pub fn new(id: impl Into<String>, length: i64) -> Job {
        Job { data: model::Job::new(id, length, 1), predecessors: Vec::new() }
    }

    /// Sets the weight, w.
    pub fn weight(mut self, weight: i64) -> Job {
        self.data.weight = weight;
        self
    }

    /// Sets the release date, r.
    pub fn release(mut self, time: i64) -> Job {
        self.data.release = time;
        self
    }

    /// Sets the due date, d.
    pub fn due(mut self, time: i64) -> Job {
        self.data.due = Some(time);
        self
    }

    /// Sets the weight of ending early, e.
    pub fn earliness_weight(mut self, weight: i64) -> Job {
        self.data.earliness = weight;
        self
    }

    /// Sets the hard deadline, dbar.
    pub fn deadline(mut self, time: i64) -> Job {
        self.data.deadline = Some(time);
        self
    }

    /// Sets the delivery time, q.
    pub fn delivery(mut self, time: i64) -> Job {
        self.data.delivery = time;
        self
    }

    /// Adds an arc from the job with this name.
    pub fn after(mut self, id: impl Into<String>) -> Job {
        self.predecessors.push(id.into());
        self
    }
}

/// An instance that has been checked, with its objective.
///
/// `flags` are those with which the program reads a file, without their dashes:
/// `&[("objective", "flow"), ("machines", "2")]`.
#[derive(Clone, Debug)]
pub struct Problem {
    instance: Arc<model::Instance>,
    notes: Vec<String>,
}

impl Problem {
    /// Builds one from its jobs.
    pub fn new(
        jobs: impl IntoIterator<Item = Job>,
        flags: &[(&str, &str)],
    ) -> Result<Problem, Error> {
        let jobs = Vec::from_iter(jobs);
        let places: HashMap<_, _> = jobs.iter().map(|job| &job.data.id).zip(0..).collect();
        let mut arcs = Vec::new();
        for (place, job) in jobs.iter().enumerate() {
            for id in &job.predecessors {
                let unknown = || {
                    Error(printable(&format!("job {} is after {id}, which is no job", job.data.id)))
                };
                arcs.push((*places.get(id).ok_or_else(unknown)?, place));
            }
        }
        let jobs = jobs.into_iter().map(|job| job.data).collect();
        let instance = Draft { jobs, arcs, ..Draft::default() }.build().map_err(Error::of)?;
        Problem::of(formats::with_flags(instance, &read_options(flags)?))
    }

    /// Reads a file in any format that the program reads, or a built-in example such as `potts10`.
    pub fn read(path: &str, flags: &[(&str, &str)]) -> Result<Problem, Error> {
        let bytes = read_input(path).map_err(Error)?.0;
        Problem::of(formats::read(path, &bytes, &read_options(flags)?))
    }

    /// Reads the text of such a file.
    pub fn parse(text: &str, flags: &[(&str, &str)]) -> Result<Problem, Error> {
        Problem::of(formats::read("text", text.as_bytes(), &read_options(flags)?))
    }

    fn of(loaded: Result<Loaded, formats::InputError>) -> Result<Problem, Error> {
        let Loaded { instance, notes, .. } = loaded.map_err(Error::of)?;
        Ok(Problem { instance: Arc::new(instance), notes })
    }

    /// How it was read, and which of its data the objective does not use.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Starts a method of `tightset methods`, with options such as `&[("engine", "columns")]`.
    pub fn start(&self, method: &str, options: &[(&str, &str)]) -> Result<Run, Error> {
        let method = methods::find_for(method, &self.instance).map_err(Error)?;
        let given =
            Vec::from_iter(options.iter().map(|&(name, value)| (name.into(), value.into())));
        let options = method.check_options(&given).map_err(Error)?;
        let Settings { seed, memory_limit, .. } = Settings::default();
        let setup = Setup { instance: self.instance.clone(), options, seed, memory_limit };
        Ok(Run::new(method.start(&setup).map_err(Error)?, setup.instance))
    }

    /// Runs the method `exact` until it has a proof or the time is up, as `tightset solve` does.
    pub fn solve(&self, time_limit: Duration) -> Result<Run, Error> {
        let mut run = self.start("exact", &[])?;
        run.finish(time_limit);
        Ok(run)
    }
}

fn read_options(flags: &[(&str, &str)]) -> Result<ReadOptions, Error> {
    let mut options = ReadOptions::default();
    for (name, value) in flags {
        options.set(name, value).map_err(|why| Error(format!("--{}: {why}", printable(name))))?;
    }
    Ok(options)
}
