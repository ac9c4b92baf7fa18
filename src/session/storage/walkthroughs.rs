//! The sessions in `sessions/`, compiled in: lessons on the papers.

use crate::formats::examples::{self, Example};

macro_rules! tour {
    ($name:literal, $summary:literal) => {
        Example {
            name: $name,
            summary: $summary,
            text: include_str!(concat!("../../../sessions/", $name, ".ron")),
        }
    };
}

pub static WALKTHROUGHS: &[Example] = &[
    tour!("tour-ascent", "start here: van de Velde's ascent, step by step"),
    tour!("tour-sidney", "blocks and the completion LP (Margot, Queyranne and Wang)"),
    tour!("tour-pivot", "two pivots of network simplex on a stiff set (the same)"),
    tour!("tour-ordering", "from the ordering LP to a proof (Correa and Schulz)"),
    tour!("tour-time-indexed", "the barrier and the transportation bound (Pan and Shi)"),
    tour!("tour-alpha", "release dates and α-points (Savelsbergh, Uma and Wein)"),
    tour!("tour-lateness", "the greatest lateness: Jackson, Schrage and Carlier"),
    tour!("tour-machines", "identical machines: list schedules and the time-indexed LP"),
];

/// All that opens by its name alone: the examples, and then the lessons.
pub fn built_in() -> impl Iterator<Item = &'static Example> {
    examples::ALL.iter().chain(WALKTHROUGHS)
}
