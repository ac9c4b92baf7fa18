//! How two versions of an instance differ, in words.

use std::collections::HashSet;

use crate::methods::words::count;
use crate::model::{Instance, JobField, printable};
use crate::session::names::jobs_by_id;

/// How `new` differs from `old`, in a line.
pub fn differences(old: &Instance, new: &Instance) -> String {
    const MOST_SHOWN: usize = 6;
    let mut before = jobs_by_id(old);
    let mut found = Vec::new();
    for (place, job) in new.jobs().iter().enumerate() {
        match before.remove(job.id.as_str()) {
            None => found.push(format!("job {} is new", job.id)),
            Some(was) if old.jobs()[was] == *job && old.units() == new.units() => {}
            Some(was) => {
                let points = |instance: &Instance, job: usize| {
                    Some(instance.jobs()[job].cost.as_ref()?.text(instance.units()))
                };
                if points(old, was) != points(new, place) {
                    found.push(format!("the cost of job {} differs", job.id));
                }
                for field in JobField::ALL {
                    let [from, to] = [old.field_text(was, field), new.field_text(place, field)]
                        .map(|text| text.unwrap_or("none".into()));
                    if from != to {
                        found.push(format!(
                            "{} of job {}: {from} → {to}",
                            field.spec().symbol,
                            job.id
                        ));
                    }
                }
            }
        }
    }
    let gone = old.jobs().iter().filter(|job| before.contains_key(job.id.as_str()));
    found.extend(gone.map(|job| format!("job {} is gone", job.id)));
    for (one, other, word) in [(new, old, "new"), (old, new, "gone")] {
        let others: HashSet<_> = arcs(other).collect();
        let own = arcs(one).filter(|arc| !others.contains(arc));
        found.extend(own.map(|(a, b)| format!("arc {a} → {b} is {word}")));
    }
    // Under other decimals, the times within equal demands differ too.
    let is_same_scale = old.units() == new.units();
    found.extend(
        (is_same_scale && old.resources() != new.resources())
            .then(|| "the resources differ".into()),
    );
    found.extend(
        (old.problem().to_string() != new.problem().to_string())
            .then(|| format!("it is now {}", new.problem())),
    );
    if found.len() > MOST_SHOWN {
        let more = found.split_off(MOST_SHOWN - 1).len();
        found.push(format!("and {}", count(more, "more change")));
    }
    if found.is_empty() {
        "only the order of rows differs".into()
    } else {
        printable(&found.join("; "))
    }
}

fn arcs(instance: &Instance) -> impl Iterator<Item = (&str, &str)> {
    let id = |job: usize| instance.jobs()[job].id.as_str();
    instance.precedence().arcs().map(move |(a, b)| (id(a), id(b)))
}
