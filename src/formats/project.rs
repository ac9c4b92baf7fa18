//! What the formats of projects share: capacities, and jobs numbered from 1.

use std::str::FromStr;

use super::error::{InputError, quote};
use super::integers::Integers;
use super::{Reading, assemble};
use crate::model::{Draft, Instance, Job, JobId, MAX_ARCS, MAX_VALUE, Objective, Resource};

/// The capacities that the user gives in place of a file's, one for each resource: `18` or `9,4`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capacities(Vec<i64>);

impl std::fmt::Display for Capacities {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&Vec::from_iter(self.0.iter().map(i64::to_string)).join(","))
    }
}

impl FromStr for Capacities {
    type Err = String;

    fn from_str(text: &str) -> Result<Capacities, String> {
        let value = |word: &str| word.trim().parse().ok().filter(|v| (0..=MAX_VALUE).contains(v));
        text.split(',').map(value).collect::<Option<_>>().map(Capacities).ok_or_else(|| {
            let advice = "give a whole number for each resource, such as 18 or 12,13,4";
            format!("{} is not a capacity; {advice}", quote(text))
        })
    }
}

/// Applies `--capacity`.
pub fn set_capacities(resources: &mut [Resource], reading: &Reading) -> Result<(), InputError> {
    let given = reading.options.capacity.as_ref().filter(|_| !resources.is_empty());
    let Some(Capacities(values)) = given else { return Ok(()) };
    if values.len() != resources.len() {
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let (given, needed) = (values.len(), resources.len());
        return Err(InputError::new(format!(
            "--capacity has {given} value{} for {needed} resource{}; give one for each, with commas",
            plural(given),
            plural(needed)
        )));
    }
    resources.iter_mut().zip(values).for_each(|(resource, &value)| resource.capacity = value);
    Ok(())
}

/// A project as it is read. It grows with the data, never by a count that the file claims.
#[derive(Default)]
pub struct Project {
    pub lengths: Vec<i64>,
    pub resources: Vec<Resource>,
    arcs: Vec<(JobId, JobId)>,
    lines: Vec<usize>,
}

impl Project {
    /// Reads the next job's count of successors, and then the successors.
    pub fn read_successors(
        &mut self,
        numbers: &mut Integers,
        jobs: usize,
    ) -> Result<(), InputError> {
        let job = self.lines.len();
        let count = numbers.next("the number of successors")?;
        self.lines.push(numbers.line);
        if count > (MAX_ARCS - self.arcs.len()) as i64 {
            let message = format!("{count} successors make more than {MAX_ARCS} arcs, the limit");
            return Err(numbers.error(message));
        }
        for _ in 0..count {
            let successor = numbers.next("a successor")?;
            if !(1..=jobs as i64).contains(&successor) {
                return Err(numbers.error(format!(
                    "job {} has the successor {successor}, but the jobs are 1 to {jobs}",
                    job + 1
                )));
            }
            self.arcs.push((job, successor as usize - 1));
        }
        Ok(())
    }

    /// Every job weighs 1, except a source or a sink of length zero.
    pub fn build(self, reading: &Reading) -> Result<Instance, InputError> {
        let Project { lengths, mut resources, arcs, lines } = self;
        set_capacities(&mut resources, reading)?;
        let jobs = lengths.iter().zip(1..).map(|(&length, id)| Job::new(id.to_string(), length, 1));
        let (name, jobs, objective) =
            (reading.name.clone(), jobs.collect(), Some(Objective::Makespan));
        let mut draft = Draft { name, jobs, arcs, resources, objective, ..Draft::default() };
        assemble::unweigh_dummies(&mut draft);
        assemble::build(draft, |job| lines[job], |before, _| lines[before])
    }
}
