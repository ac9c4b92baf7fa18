//! WfCommons workflows. Up to schema 1.4 a task holds its run time; from 1.5 on the graph is under
//! `specification`, and the run times are under `execution`.

use std::collections::HashMap;

use super::Reader;
use super::tree::{Document, Json};
use crate::formats::Reading;
use crate::formats::error::InputError;
use crate::formats::table::{Field, Records, Vocabulary, no_links};
use crate::model::Instance;

const VOCABULARY: Vocabulary = &[
    ("runtimeInSeconds", Some(Field::LENGTH)),
    ("runtime", Some(Field::LENGTH)),
    ("parents", Some(Field::Predecessors)),
    ("children", Some(Field::Successors)),
    ("priority", None),
    // Where a task happened to run.
    ("machine", None),
    ("machines", None),
];

pub fn read<'a>(
    document: Document<'a>,
    workflow: Json<'a>,
    reading: &mut Reading,
) -> Result<Instance, InputError> {
    let tasks_of = |part: Json<'a>| part.get("tasks").or(part.get("jobs")).filter(|t| t.is_list());
    let tasks = tasks_of(workflow.get("specification").unwrap_or(workflow))
        .ok_or_else(|| document.error(workflow, "is a workflow without a list of `tasks`"))?;
    let mut reader = Reader { document, records: Records::new(reading.options, VOCABULARY)? };
    reader.records.is_graph = true;
    reader.document.check_jobs(tasks.items())?;
    let mut places = HashMap::new();
    for task in tasks.items() {
        let job = reader.records.add(reader.document.line(task))?;
        task.entries().try_for_each(|(key, value)| reader.set(job, &key, value))?;
        places.extend(task.get("id").map(|id| (id.text(), job)));
    }
    for run in workflow.get("execution").and_then(tasks_of).iter().flat_map(|runs| runs.items()) {
        let job = run.get("id").and_then(|id| places.get(&id.text())).ok_or_else(|| {
            reader.document.error(run, "is the run of a task that the specification does not have")
        })?;
        let mut values = run.entries().filter(|(key, _)| key != "id" && key != "name");
        values.try_for_each(|(key, value)| reader.set(*job, &key, value))?;
    }
    reader.records.build(no_links, reading)
}
