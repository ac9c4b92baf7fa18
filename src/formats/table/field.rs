//! What a column can hold, and the headings that say so.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::model::{JobField, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Job,
    Number(JobField),
    /// Points `time:cost`.
    Cost,
    Predecessors,
    Successors,
}

/// The names of the fields that are no numbers, in the singular and as [`key`] reduces them. Those
/// of the numbers are in the model's table.
static NAMES: [(Field, &str); 4] = [
    (Field::Cost, "cost costpoint costfunction"),
    (
        Field::Job,
        "job id name task activity activities j jobid jobname jobno jobnr jobnumber taskid \
         taskname activityid activityname",
    ),
    (
        Field::Predecessors,
        "predecessor pred immediatepredecessor dependson depend after dependency dependencies dep \
         prerequisite inwardissuelinkblock",
    ),
    (Field::Successors, "successor succ immediatesuccessor outwardissuelinkblock"),
];

/// Everyday words for the fields, which are only guesses.
static EVERYDAY: [(Field, &str); 6] = [
    (
        Field::Job,
        "order orderno ordernr ordernumber orderid ordername workorder batch batchno lot lotno item \
         operation ticket taskno tasknr tasknumber activityno issuekey",
    ),
    (Field::LENGTH, "runtime worktime machinetime timeneeded estimate effort originalestimate"),
    (Field::RELEASE, "availablefrom availableat readyat readyfrom releasedat notbefore"),
    (
        Field::DUE,
        "dueby dueat dueon duein dueday duehour neededby needby requiredby finishby deliverydate",
    ),
    (
        Field::Predecessors,
        "mustcomeafter comesafter mustfollow follows waitsfor waitfor blockedby precededby \
         afterjob afterorder aftertask",
    ),
    (Field::Successors, "mustcomebefore comesbefore mustprecede precedes followedby"),
];

const TIME_UNITS: [&str; 8] =
    ["hours", "hrs", "minutes", "mins", "days", "weeks", "seconds", "secs"];

/// A heading that may mean more than one thing.
pub struct Doubt {
    start: &'static str,
    /// What it may mean, the likeliest first.
    pub fields: &'static [Field],
    /// Goes on from "the column `priority`".
    pub why: &'static str,
}

static DOUBTS: [Doubt; 2] = [
    Doubt {
        start: "priorit",
        fields: &[Field::WEIGHT],
        why: "may be a weight (larger is more urgent) or a rank (1 is first; turn that into weights)",
    },
    Doubt {
        start: "deadline",
        fields: &[Field::DUE, Field::DEADLINE],
        why: "may be a due date or a hard limit",
    },
];

impl Field {
    pub const LENGTH: Field = Field::Number(JobField::Length);
    pub const WEIGHT: Field = Field::Number(JobField::Weight);
    pub const RELEASE: Field = Field::Number(JobField::Release);
    pub const DUE: Field = Field::Number(JobField::Due);
    pub const DEADLINE: Field = Field::Number(JobField::Deadline);
    pub const DELIVERY: Field = Field::Number(JobField::Delivery);

    pub fn all() -> impl DoubleEndedIterator<Item = Field> {
        let others = [Field::Cost, Field::Predecessors, Field::Successors];
        [Field::Job].into_iter().chain(JobField::ALL.map(Field::Number)).chain(others)
    }

    pub(in crate::formats) fn named(heading: &str) -> Option<Field> {
        let key = key(with_letters(heading)?);
        // A list may be spread over `Predecessor 1`, `Predecessor 2` and so on.
        let unnumbered = || look_up(&USUAL, key.trim_end_matches(|c: char| c.is_ascii_digit()));
        look_up(&USUAL, &key).or_else(|| unnumbered().filter(|field| field.is_list()))
    }

    /// What an everyday heading is likely to mean. It may end in a unit, as `Due in days` does.
    pub(in crate::formats) fn guessed(heading: &str) -> Option<Field> {
        let key = key(with_letters(heading)?);
        let mut units = TIME_UNITS.into_iter().chain(short_unit(heading));
        let Some(name) = units.find_map(|unit| key.strip_suffix(unit)) else {
            return look_up(&GUESSED, &key);
        };
        let name = name.strip_suffix("in").unwrap_or(name);
        if ["", "work", "run", "machine", "estimated", "est"].contains(&name) {
            return Some(Field::LENGTH);
        }
        look_up(&USUAL, name).or_else(|| look_up(&GUESSED, name)).filter(|field| field.is_time())
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Field::Job => "the job's name",
            Field::Number(field) => field.spec().meaning,
            Field::Cost => "cost of completion",
            Field::Predecessors => "the jobs before it",
            Field::Successors => "the jobs after it",
        }
    }

    /// Its name in `--columns`.
    pub fn name(self) -> &'static str {
        match self {
            Field::Job => "job",
            Field::Number(field) => field.spec().symbol,
            Field::Cost => "cost",
            Field::Predecessors => "predecessors",
            Field::Successors => "successors",
        }
    }

    pub fn is_list(self) -> bool {
        matches!(self, Field::Predecessors | Field::Successors)
    }

    pub(super) fn may_be_negative(self) -> bool {
        matches!(self, Field::Number(field) if *field.spec().limits.start() < 0)
    }

    pub(super) fn is_time(self) -> bool {
        matches!(self, Field::Number(field) if field.spec().unit == Unit::Time)
    }
}

type Names = HashMap<&'static str, Field>;

static USUAL: LazyLock<Names> = LazyLock::new(|| {
    let numbers = JobField::ALL.into_iter().flat_map(|field| {
        let names = field.spec().other_names.iter().copied().chain([field.spec().symbol]);
        names.map(move |name| (name, Field::Number(field)))
    });
    spellings(&NAMES).chain(numbers).collect()
});
static GUESSED: LazyLock<Names> = LazyLock::new(|| spellings(&EVERYDAY).collect());

fn spellings(table: &'static [(Field, &str)]) -> impl Iterator<Item = (&'static str, Field)> {
    table.iter().flat_map(|&(field, names)| names.split(' ').map(move |name| (name, field)))
}

/// Every cell at the top of a table is tried as a heading, and most are numbers.
fn with_letters(heading: &str) -> Option<&str> {
    heading.bytes().any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii()).then_some(heading)
}

/// Also finds a plural.
fn look_up(names: &Names, key: &str) -> Option<Field> {
    names.get(key).or_else(|| names.get(key.strip_suffix('s')?)).copied()
}

/// A heading in lower case, without its unit, spaces and punctuation.
pub fn key(heading: &str) -> String {
    // Jira gives the kind of a link in brackets.
    let name = match heading.contains(" issue link (") {
        true => heading,
        false => heading.split(['(', '[', '（', '［']).next().unwrap_or_default(),
    };
    name.chars().filter(|c| c.is_alphanumeric()).take(40).flat_map(char::to_lowercase).collect()
}

/// What a heading has in brackets, unless that is only an index as in `p[j]`.
pub fn unit(heading: &str) -> Option<String> {
    Some(key(heading.split_once(['(', '[', '（', '［'])?.1))
        .filter(|unit| !["", "j", "i"].contains(&&**unit))
}

/// The unit of a column of times: in brackets, or the heading's last word. `Due date (d)` has none.
pub fn heading_unit(heading: &str, field: Field) -> Option<String> {
    let last = || TIME_UNITS.into_iter().find(|unit| key(heading).ends_with(unit));
    let bracketed = unit(heading).filter(|unit| Field::named(unit) != Some(field));
    let bracketed =
        bracketed.map(|unit| unit.strip_prefix("in").map_or(unit.clone(), String::from));
    bracketed.or_else(|| last().or_else(|| short_unit(heading)).map(String::from))
}

/// The end of `duration_h` or `due min`. That of `p_min` is more likely a minimum.
fn short_unit(heading: &str) -> Option<&'static str> {
    let (name, last) = heading.rsplit_once([' ', '_', '-', '.'])?;
    ["h", "hr", "min", "sec"]
        .into_iter()
        .find(|unit| name.len() > 1 && unit.eq_ignore_ascii_case(last))
}

pub fn doubt(heading: &str) -> Option<&'static Doubt> {
    let key = key(heading);
    DOUBTS.iter().find(|doubt| key.starts_with(doubt.start))
}

/// Whether a heading says `deadline` and no more, but for its unit.
pub fn is_deadline(heading: &str) -> bool {
    key(heading).strip_prefix("deadline").is_some_and(|rest| {
        let unit = rest.strip_prefix("in").unwrap_or(rest);
        ["", "s", "date", "time"].contains(&rest) || TIME_UNITS.contains(&unit)
    })
}
