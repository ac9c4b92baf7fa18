//! The keys of a row, which are the columns of its CSV. New ones go at the end: a CSV without a
//! header is read by position.

/// How a cell is written in JSON.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// With all its digits.
    Number,
    /// A truth value, a list or an object.
    Json,
}

macro_rules! keys {
    ($($key:ident $name:literal $kind:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Key {
            $($key,)*
        }

        impl Key {
            pub const ALL: &[Key] = &[$(Key::$key,)*];

            pub fn name(self) -> &'static str {
                [$($name,)*][self as usize]
            }

            pub fn named(name: &str) -> Option<Key> {
                match name {
                    $($name => Some(Key::$key),)*
                    _ => None,
                }
            }

            pub(super) fn kind(self) -> Kind {
                [$(Kind::$kind,)*][self as usize]
            }
        }
    };
}

keys! {
    File "file" Text,
    Pick "pick" Number,
    Instance "instance" Text,
    Problem "problem" Text,
    Objective "objective" Text,
    Jobs "jobs" Number,
    Arcs "arcs" Number,
    Density "density" Number,
    Structure "structure" Text,
    BlockCount "block_count" Number,
    LargestBlock "largest_block" Number,
    Method "method" Text,
    Status "status" Text,
    Steps "steps" Number,
    Seconds "seconds" Number,
    Lower "lower" Number,
    Upper "upper" Number,
    Gap "gap" Number,
    Verdict "verdict" Text,
    Error "error" Text,
    Options "options" Text,
    Seed "seed" Number,
    TimeLimit "time_limit" Number,
    MemoryLimit "memory_limit" Number,
    Version "version" Text,
    Revision "revision" Number,
    Input "input" Text,
    Solver "solver" Text,
    Planned "planned" Number,
    Reference "reference" Number,
    ReferenceLower "reference_lower" Number,
    ReferenceUpper "reference_upper" Number,
    LowerDistance "lower_distance" Number,
    UpperDistance "upper_distance" Number,
    Record "record" Text,
    Contradicts "contradicts" Json,
    Finding "finding" Json,
    Progress "progress" Json,
    Figures "figures" Json,
    Notes "notes" Json,
}

impl Key {
    pub const COUNT: usize = Key::ALL.len();
    /// How many columns the first version of the CSV has.
    pub const FIRST_COUNT: usize = Key::Options as usize;
}
