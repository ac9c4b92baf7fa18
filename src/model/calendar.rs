//! How the times of an instance stand to dates.

/// For an instance whose times were given as dates. Time runs round the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Calendar {
    /// Time 0, in seconds since the start of 1970 on the user's clock.
    pub start: i64,
    /// The length of the user's unit of time.
    pub unit_seconds: i64,
}
