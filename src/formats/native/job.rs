//! A job as RON has it: an id, the fields of the model's table under their symbols, and a cost.

use std::fmt;
use std::sync::LazyLock;

use serde::de::{Error, MapAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::scalars::{Bare, Id};
use crate::formats::error::quote;
use crate::formats::number::{BadNumber, Decimal};
use crate::formats::{assemble, points};
use crate::model::{Draft, Fallback, Job, JobField, Units};

static KEYS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    ["id"]
        .into_iter()
        .chain(JobField::ALL.map(|field| field.spec().symbol))
        .chain(["cost"])
        .collect()
});

#[derive(Clone, Debug, Default, PartialEq)]
pub struct JobRecord {
    id: Option<Id>,
    numbers: [Option<Decimal>; JobField::ALL.len()],
    cost: Option<Box<str>>,
}

impl JobRecord {
    pub fn of(job: &Job, units: Units) -> JobRecord {
        let number = |field: JobField| {
            Some(Decimal::unscaled(field.given(job)?, units.decimals(field.spec().unit)))
        };
        JobRecord {
            id: Some(Id(job.id.as_str().into())),
            numbers: JobField::ALL.map(number),
            cost: job.cost.as_ref().map(|points| points.text(units).into()),
        }
    }

    fn given(&self) -> impl Iterator<Item = (JobField, Decimal)> {
        JobField::ALL.into_iter().zip(self.numbers).filter_map(|(field, n)| Some((field, n?)))
    }

    pub fn add_to(&self, draft: &mut Draft) -> Result<(), String> {
        let place = draft.jobs.len();
        let id =
            || self.id.as_ref().map_or_else(|| (place + 1).to_string(), |id| id.0.as_str().into());
        assemble::add_job(draft, id());
        self.given().for_each(|(field, number)| assemble::set(draft, field, number));
        let Some(cost) = &self.cost else { return Ok(()) };
        points::set(draft, cost).map_err(|problem| format!("the cost of {}{problem}", quote(&id())))
    }
}

impl Serialize for JobRecord {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut job = serializer.serialize_struct("Job", KEYS.len())?;
        self.id.iter().try_for_each(|id| job.serialize_field("id", id))?;
        self.given().try_for_each(|(field, n)| job.serialize_field(field.spec().symbol, &n))?;
        self.cost.iter().try_for_each(|cost| job.serialize_field("cost", cost))?;
        job.end()
    }
}

impl<'de> Deserialize<'de> for JobRecord {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<JobRecord, D::Error> {
        deserializer.deserialize_struct("Job", &KEYS, JobVisitor)
    }
}

struct JobVisitor;

impl<'de> Visitor<'de> for JobVisitor {
    type Value = JobRecord;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a job such as (id: \"a\", p: 3)")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<JobRecord, A::Error> {
        let mut job = JobRecord::default();
        let mut seen = 0u32;
        while let Some(Key(place)) = map.next_key()? {
            if seen & 1 << place != 0 {
                return Err(Error::duplicate_field(KEYS[place]));
            }
            seen |= 1 << place;
            match JobField::with_symbol(KEYS[place]) {
                Some(field) => job.numbers[field as usize] = number(field, &mut map)?,
                None if place == 0 => job.id = map.next_value::<Bare<_>>()?.0,
                None => job.cost = map.next_value::<Bare<_>>()?.0,
            }
        }
        let is_missing = |field: &JobField| {
            field.spec().fallback == Fallback::Required && job.numbers[*field as usize].is_none()
        };
        match JobField::ALL.into_iter().find(is_missing) {
            Some(field) => Err(Error::missing_field(field.spec().symbol)),
            None => Ok(job),
        }
    }
}

/// A field that may be absent may also be written with `Some` and `None`.
fn number<'de, A: MapAccess<'de>>(
    field: JobField,
    map: &mut A,
) -> Result<Option<Decimal>, A::Error> {
    let number: Option<Decimal> = match field.spec().fallback {
        Fallback::Absent => map.next_value::<Bare<_>>()?.0,
        _ => Some(map.next_value()?),
    };
    match number.map(Decimal::to_f64) {
        Some(value) if value < 0.0 && *field.spec().limits.start() >= 0 => {
            Err(Error::custom(format!("`{value}` {}", BadNumber::Negative)))
        }
        _ => Ok(number),
    }
}

/// A place in [`KEYS`].
struct Key(usize);

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Key, D::Error> {
        struct KeyVisitor;

        impl Visitor<'_> for KeyVisitor {
            type Value = Key;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("the name of a field")
            }

            fn visit_str<E: Error>(self, name: &str) -> Result<Key, E> {
                let place = KEYS.iter().position(|key| *key == name);
                place.map(Key).ok_or_else(|| E::unknown_field(name, &KEYS))
            }
        }

        deserializer.deserialize_identifier(KeyVisitor)
    }
}
