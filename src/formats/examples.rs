//! The examples in `instances/`, compiled in.

pub struct Example {
    pub name: &'static str,
    pub summary: &'static str,
    pub text: &'static str,
}

macro_rules! example {
    ($name:literal, $summary:literal) => {
        example!($name, ".csv", $summary)
    };
    ($name:literal, $extension:literal, $summary:literal) => {
        Example {
            name: $name,
            summary: $summary,
            text: include_str!(concat!("../../instances/", $name, $extension)),
        }
    };
}

pub const ALL: &[Example] = &[
    example!("potts10", "Potts's ten jobs, with reconstructed arcs: the ascent's example"),
    example!("bicycle", "14 named jobs with decimal hours: building a bicycle"),
    example!("series-parallel", "12 jobs in a series-parallel order"),
    example!("crown", "a ring of 6 weightless set-ups, each shared by two orders"),
    example!("potts100", "100 random jobs by Potts's recipe"),
    example!("print-shop", "12 orders with due dates: weighted tardiness"),
    example!("lab", "7 samples that arrive one by one: release dates and α-points"),
    example!("dye-works", ".ron", "a project of 12 jobs that share a crew and two vats"),
    example!("kiln", ".ron", "6 firings with release and due dates: the greatest lateness"),
    example!("bakery", ".ron", "9 batches on three ovens: identical machines"),
    example!("star", "the completion LP at its weakest: Theorem 4.5's family"),
    example!("expander", "a weak case of the ordering LP: 7 orders that share 7 set-ups"),
    example!("greedy-trap", "two jobs on which SWPT has no guarantee"),
    example!("long-job", ".ron", "one long job that every α rule runs too early"),
];

/// What to know of an example before the first step.
const REMARKS: [(&str, &str); 5] = [
    ("potts10", "The arcs of this example are reconstructed from the paper's results."),
    (
        "star",
        "Every schedule costs 100, and `completion-lp` gives 64. With more jobs, their ratio nears 2.",
    ),
    (
        "expander",
        "The optimum is 41, and `ordering-lp` gives 35. On larger expanders, their ratio nears 2.",
    ),
    (
        "greedy-trap",
        "`swpt` starts the long job at once and pays 101100. Waiting for the other costs 2102.",
    ),
    ("long-job", "The best α of `alpha` costs 641. Running the long job last costs 225."),
];

pub fn remark(name: &str) -> Option<&'static str> {
    REMARKS.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}
