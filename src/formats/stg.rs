//! The Standard Task Graph Set of the Kasahara Laboratory.
//!
//! The number of tasks n, then a row for each of the tasks 0 to n + 1, of which the first and the
//! last are dummies: its number, length, count of predecessors, and predecessors.
//!
//! Files in its style differ. The number of processors may follow n. The dummies may be counted in
//! n, or be missing, and the tasks then start at 0 or 1. Each predecessor may have a communication
//! cost after it, on a line of its own or in the row.

use super::error::InputError;
use super::integers::Integers;
use super::{Reading, assemble};
use crate::model::{Draft, Instance, Invalid, Job, JobId, MAX_ARCS};

fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let rows = (1..).zip(text.lines().map(|line| line.split('#').next().unwrap_or("").trim()));
    rows.filter(|(_, row)| !row.is_empty())
}

/// Whether the text begins with a count, the dummy source, and task 1 after it.
pub fn begins(text: &str) -> bool {
    let head: Vec<Vec<_>> =
        rows(text).take(3).map(|(_, row)| row.split_whitespace().take(5).collect()).collect();
    matches!(&head[..], [count, source, first]
        if count.len() <= 2 && source == &["0"; 3] && matches!(first[..], ["1", _, "1", ..] | ["1", _, "0"]))
}

/// Whether the first task that has predecessors gives two numbers for each.
fn has_costs(text: &str) -> bool {
    let mut rows = rows(text).skip(1).map(|(_, row)| row.split_whitespace());
    let first = rows.find_map(|mut words| {
        let count = words.nth(2)?.parse::<usize>().ok().filter(|&count| count > 0)?;
        Some((count, words.count()))
    });
    match first {
        Some((_, 0)) => rows.next().is_some_and(|words| words.count() == 2),
        Some((count, listed)) => listed == count.saturating_mul(2),
        None => false,
    }
}

#[derive(Default)]
struct Graph {
    jobs: Vec<Job>,
    arcs: Vec<(JobId, JobId)>,
    lines: Vec<usize>,
    /// The number of the first task.
    first: usize,
}

pub fn read(text: &str, reading: &mut Reading) -> Result<Instance, InputError> {
    let head: Vec<_> =
        rows(text).take(1).flat_map(|(_, row)| row.split_whitespace().take(3)).collect();
    let has_costs = has_costs(text);
    let mut numbers = Integers::new(rows(text));
    let count = numbers.job_count()?;
    if let [_, processors] = head[..] {
        numbers.next("the number of processors")?;
        reading.note_processors(processors);
    }
    let starts_at_1 =
        rows(text).nth(1).is_some_and(|(_, row)| row.split_whitespace().next() == Some("1"));
    let mut graph = Graph { first: usize::from(starts_at_1), ..Graph::default() };
    while graph.jobs.len() < count + 2 && !(graph.is_whole(count) && numbers.is_over()) {
        graph.add_task(&mut numbers, count + 2, has_costs)?;
    }
    let Graph { jobs, arcs, lines, first } = graph;
    let last = jobs.len() + first - 1;
    numbers.end(&format!("the last task, {last}"))?;
    if let Some(&(before, after)) = arcs.iter().find(|arc| arc.0 >= jobs.len()) {
        return Err(unknown_predecessor(lines[after], after + first, before + first));
    } else if has_costs {
        reading.note("the communication costs are ignored");
    }
    if jobs.len() == count {
        reading.note(format!("the file has {count} tasks in all, and not two dummies besides"));
    }
    let mut draft = Draft { name: reading.name.clone(), jobs, arcs, ..Draft::default() };
    assemble::unweigh_dummies(&mut draft);
    assemble::build(draft, |job| lines[job], |_, after| lines[after])
}

fn unknown_predecessor(line: usize, task: usize, before: usize) -> InputError {
    InputError::at(line, format!("task {task} has the predecessor {before}, which is not a task"))
}

impl Graph {
    /// Whether these are all `count` tasks. With one dummy and not the other, the file is cut short.
    fn is_whole(&self, count: usize) -> bool {
        let is_dummy = |job: Option<&Job>| job.is_some_and(|job| job.length == 0);
        self.jobs.len() == count
            && count > 1
            && (!is_dummy(self.jobs.first()) || is_dummy(self.jobs.last()))
    }

    fn add_task(
        &mut self,
        numbers: &mut Integers,
        most: usize,
        has_costs: bool,
    ) -> Result<(), InputError> {
        let place = self.jobs.len();
        let task = place + self.first;
        let number = numbers.next(&format!("the row of task {task}"))?;
        if number != task as i64 {
            return Err(numbers.error(format!(
                "task {number} stands where task {task} should; check the counts"
            )));
        }
        self.lines.push(numbers.line);
        self.jobs.push(Job::new(task.to_string(), numbers.next("a task's length")?, 1));
        let predecessors = numbers.next("the number of predecessors")?;
        if predecessors > (MAX_ARCS - self.arcs.len()) as i64 {
            return Err(numbers.error(Invalid::TooManyArcs.to_string()));
        }
        for _ in 0..predecessors {
            let before = numbers.next("a predecessor")? as usize;
            let earlier = before.checked_sub(self.first).filter(|&earlier| earlier < most);
            self.arcs.push((
                earlier.ok_or_else(|| unknown_predecessor(numbers.line, task, before))?,
                place,
            ));
            if has_costs {
                numbers.next("a communication cost")?;
            }
        }
        Ok(())
    }
}
