//! The state of `:shrink`, which takes its steps between frames as a run does.

use crate::audit::{Shrinker, Trials};
use crate::methods::{Explanation, words};

/// A shrinking that is under way.
pub enum Shrinking {
    /// The finding has yet to be made on the whole instance.
    Confirming(Trials),
    Searching(Box<Shrinker>),
}

impl Shrinking {
    pub fn explain(&self) -> Explanation {
        let detail = match self {
            Shrinking::Confirming(_) => "The solver runs on the whole instance first.".into(),
            Shrinking::Searching(shrinker) => format!(
                "After {}, the finding shows on {}.",
                words::count(shrinker.runs, "run"),
                words::count(shrinker.best.instance.jobs().len(), "job")
            ),
        };
        Explanation::new("Shrinking the instance.", detail + " Any other command stops this.")
    }
}
