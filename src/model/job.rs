//! A job, and the table of its numeric fields.
//!
//! Readers, writers, `:set`, the Jobs view and the checks of an instance all go through
//! [`JobField`], so a new field is added here and in few other places.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{CostPoints, Feature, MAX_VALUE, Unit};

/// One job, in scaled integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Job {
    /// The user's name for it, unchanged. Print `Instance::label` instead.
    pub id: String,
    /// p
    pub length: i64,
    /// w
    pub weight: i64,
    /// r
    pub release: i64,
    /// d
    pub due: Option<i64>,
    /// e, the weight of finishing early
    pub earliness: i64,
    /// dbar, by which it must end
    pub deadline: Option<i64>,
    /// q, which passes after its end and needs no machine
    pub delivery: i64,
    /// f(C) under the objective `cost`
    pub cost: Option<Arc<CostPoints>>,
}

impl Job {
    pub fn new(id: impl Into<String>, length: i64, weight: i64) -> Job {
        Job {
            id: id.into(),
            length,
            weight,
            release: 0,
            due: None,
            earliness: 0,
            deadline: None,
            delivery: 0,
            cost: None,
        }
    }
}

/// A number that each job has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JobField {
    Length,
    Weight,
    Release,
    Due,
    Earliness,
    Deadline,
    Delivery,
}

/// What a field is for a job that does not give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fallback {
    /// It must be given.
    Required,
    /// This number, in the user's units.
    Number(i64),
    /// The job has no such value.
    Absent,
}

/// One row of the table of fields.
#[derive(Debug)]
pub struct FieldSpec {
    /// Its name in tables, JSON, RON and commands.
    pub symbol: &'static str,
    pub meaning: &'static str,
    /// Its other headings, in the singular and in lower case, without spaces or punctuation.
    pub other_names: &'static [&'static str],
    pub unit: Unit,
    pub fallback: Fallback,
    /// After scaling to an integer.
    pub limits: RangeInclusive<i64>,
    /// What a problem has if some job gives this field. `None` for those of every problem.
    pub feature: Option<Feature>,
}

#[rustfmt::skip]
static FIELDS: [FieldSpec; JobField::ALL.len()] = [
    FieldSpec {
        symbol: "p", meaning: "processing time",
        other_names: &["pj", "pi", "processingtime", "processing", "proctime", "duration", "length", "time"],
        unit: Unit::Time, fallback: Fallback::Required, limits: 0..=MAX_VALUE, feature: None,
    },
    FieldSpec {
        symbol: "w", meaning: "weight",
        other_names: &["wj", "wi", "weight", "tardinessweight"],
        unit: Unit::Weight, fallback: Fallback::Number(1), limits: 0..=MAX_VALUE, feature: None,
    },
    FieldSpec {
        symbol: "r", meaning: "release date",
        other_names: &["rj", "ri", "release", "releasedate", "releasetime", "readytime", "arrival", "arrivaltime"],
        unit: Unit::Time, fallback: Fallback::Number(0), limits: 0..=MAX_VALUE, feature: Some(Feature::ReleaseDates),
    },
    FieldSpec {
        symbol: "d", meaning: "due date",
        other_names: &["dj", "di", "due", "duedate", "duetime"],
        unit: Unit::Time, fallback: Fallback::Absent, limits: -MAX_VALUE..=MAX_VALUE, feature: Some(Feature::DueDates),
    },
    FieldSpec {
        symbol: "e", meaning: "earliness weight",
        other_names: &["ej", "ei", "earlinessweight"],
        unit: Unit::Weight, fallback: Fallback::Number(0), limits: 0..=MAX_VALUE, feature: Some(Feature::EarlinessWeights),
    },
    FieldSpec {
        symbol: "dbar", meaning: "hard deadline",
        other_names: &["harddeadline"],
        unit: Unit::Time, fallback: Fallback::Absent, limits: 0..=MAX_VALUE, feature: Some(Feature::Deadlines),
    },
    FieldSpec {
        symbol: "q", meaning: "delivery time",
        other_names: &["qj", "qi", "delivery", "deliverytime", "tail"],
        unit: Unit::Time, fallback: Fallback::Number(0), limits: 0..=MAX_VALUE, feature: Some(Feature::DeliveryTimes),
    },
];

impl JobField {
    /// In the order of the table, which is that of the columns that are written.
    pub const ALL: [JobField; 7] = [
        JobField::Length,
        JobField::Weight,
        JobField::Release,
        JobField::Due,
        JobField::Earliness,
        JobField::Deadline,
        JobField::Delivery,
    ];

    #[inline]
    pub fn spec(self) -> &'static FieldSpec {
        &FIELDS[self as usize]
    }

    pub fn with_symbol(symbol: &str) -> Option<JobField> {
        JobField::ALL.into_iter().find(|field| field.spec().symbol == symbol)
    }

    /// The scaled value; `None` only where the fallback is [`Fallback::Absent`].
    #[inline]
    pub fn get(self, job: &Job) -> Option<i64> {
        match self {
            JobField::Length => Some(job.length),
            JobField::Weight => Some(job.weight),
            JobField::Release => Some(job.release),
            JobField::Due => job.due,
            JobField::Earliness => Some(job.earliness),
            JobField::Deadline => job.deadline,
            JobField::Delivery => Some(job.delivery),
        }
    }

    /// `None` takes the value away, or makes it 0 if it cannot be absent.
    #[inline]
    pub fn set(self, job: &mut Job, value: Option<i64>) {
        let number = value.unwrap_or(0);
        match self {
            JobField::Length => job.length = number,
            JobField::Weight => job.weight = number,
            JobField::Release => job.release = number,
            JobField::Due => job.due = value,
            JobField::Earliness => job.earliness = number,
            JobField::Deadline => job.deadline = value,
            JobField::Delivery => job.delivery = number,
        }
    }

    /// The scaled value, if it is worth writing down: not a zero that goes without saying.
    #[inline]
    pub fn given(self, job: &Job) -> Option<i64> {
        self.get(job).filter(|&value| value != 0 || self.spec().fallback != Fallback::Number(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_field_has_its_own_place_in_a_job_and_in_the_table() {
        let mut job = Job::new("a", 0, 0);
        for (field, value) in JobField::ALL.into_iter().zip(1..) {
            field.set(&mut job, Some(value));
            assert_eq!(JobField::with_symbol(field.spec().symbol), Some(field));
        }
        assert_eq!(
            job,
            Job {
                id: "a".into(),
                length: 1,
                weight: 2,
                release: 3,
                due: Some(4),
                earliness: 5,
                deadline: Some(6),
                delivery: 7,
                cost: None
            }
        );
        assert_eq!(JobField::ALL.map(|field| field.get(&job)), [1, 2, 3, 4, 5, 6, 7].map(Some));
    }
}
