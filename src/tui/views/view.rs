//! The eight views and their further pictures: their names, and what the help says of them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Overview,
    Jobs,
    Blocks,
    TightSets,
    Graph,
    Schedule,
    Search,
    Log,
}

impl View {
    pub const ALL: [View; 8] = {
        use View::*;
        [Overview, Jobs, Blocks, TightSets, Graph, Schedule, Search, Log]
    };

    /// The name in session files, the title and what the view shows.
    #[rustfmt::skip]
    fn words(self) -> [&'static str; 3] {
        match self {
            View::Overview => ["overview", "Overview", "The optimum lies between the lower bound and the upper one, which is the cost of a schedule; the gap is their difference over the lower. The ladder has the bounds of every run: ▸ is this one, and · a stage of a run, which may work on finer pieces than the method of its name. Bounds under “other” are of another instance or from elsewhere. Where the start of a run would flatten the rest, the chart cuts it off, and ↑ or ↓ marks a curve outside it. The last row is the method's order of the jobs, with │ between blocks."],
            View::Jobs => ["jobs", "Jobs", "The data, and the method's own numbers. p is the processing time, w the weight, r the release date, d the due date and e the earliness weight. The columns starts, ends and late are those of the real schedule, and after lists the predecessors. * marks what the last step was about."],
            View::Blocks => ["blocks", "Blocks", "Groups of jobs that run one after another, by falling ratio ρ = w/p. ? marks a block that may still change. Its bounds include its wait for the blocks before it; opened by itself it starts at time 0, and costs that much less. In a long list, + is a run of small blocks with next to none of the gap."],
            View::TightSets => ["tight-sets", "Tight sets", "One machine cannot finish many jobs early: over any set J, Σ pC is least if J runs first, and is then g(J) = (p(J)² + Σ p²)/2 in any order. (With release dates, g(J) is the Σ pC of J run alone.) J is tight if the relaxation has Σ pC = g(J), so that J fills the start of it; the dual is what that is worth to the bound. An arc is tight if its second job starts just as its first ends. In a long list, + is a run of sets that each add little. Under a greatest lateness or a makespan, the view shows the critical set instead: jobs whose first release, work and least tail add up to the bound. If there is no schedule, it shows jobs that cannot all fit."],
            View::Graph => ["graph", "Graph", "Arcs run from left to right. The selected arc is heavy, a changed one double and an implied one dashed; lines that cross without a joint do not meet, and ▾ or ▴ shows which way an arc joins another. On a large instance it starts with the job's own arcs and those near it that carry a value, and zooming out adds the others."],
            View::Schedule => ["schedule", "Schedule", "The relaxation, in which jobs may overlap or break arcs, above the best real schedule of this run. Below the time axis each job has a row: ▸ is its release date and ◆ its due date, and a bar that ends past that has the colour of alarm. The lower edge gives the selected job's times."],
            View::Search => ["search", "Search", "The tree of a search, with each node's bounds and why it was closed. * marks the node of this step, and + one that is folded. A long search keeps only some of its nodes; the totals count all."],
            View::Log => ["log", "Log", "The steps of this run, with your notes. A long run keeps a sample of its steps. The change is that since the row above: + for the lower bound and − for the upper, and “in 40” if it took 40 steps. Words that a line shares with the one above give way to … where it would not fit."],
        }
    }

    pub fn name(self) -> &'static str {
        self.words()[0]
    }

    pub fn title(self) -> &'static str {
        self.words()[1]
    }

    pub fn about(self) -> &'static str {
        self.words()[2]
    }

    pub fn named(name: &str) -> View {
        View::ALL.into_iter().find(|view| view.name() == name).unwrap_or(View::Overview)
    }
}

/// A picture that a key puts in the place of a view's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    Parametric,
    Matrix,
    BlockGraph,
    Cover,
    Times,
}

impl Picture {
    pub fn view(self) -> View {
        match self {
            Picture::Parametric => View::Blocks,
            Picture::Matrix | Picture::BlockGraph | Picture::Cover => View::Graph,
            Picture::Times => View::Schedule,
        }
    }

    /// The name of its key's action, the title and what it shows.
    #[rustfmt::skip]
    fn words(self) -> [&'static str; 3] {
        match self {
            Picture::Parametric => ["parametric", "Parametric cut", "Charge λ for each unit of time: a set J is then worth f(J) = w(J) − λ·p(J). A minimum cut finds the initial set of greatest worth, and some optimal schedule runs that set first. As λ falls, the set grows. It changes at the breakpoints, which are the ratios of Sidney's blocks, and each adds its block. The solid curve is the greatest f at each λ, and the dotted line is f of the present set."],
            Picture::Matrix => ["matrix", "Pairs", "For each row's job, whether it runs before or after each column's."],
            Picture::BlockGraph => ["block-graph", "Graph of blocks", "Each block has its number, and its size in brackets if it has several jobs. A line counts the arcs from one block into another. Lines that others imply are left out."],
            Picture::Cover => ["cover", "Vertex cover", "A node i→j stands for running i before j, and weighs p of i times w of j. Two nodes are joined if leaving out both would close a cycle of jobs, so every schedule is a vertex cover. The LP has each node twice: the source feeds its left copy, its right copy feeds the sink, and no edge can be cut. × marks the minimum cut, and δ is half the number of a node's copies that are cut. An odd cycle shows why halves cannot be rounded: along it, a schedule must change from yes to no."],
            Picture::Times => ["times", "Jobs by time", "A row for each job, in the schedule's order. For the transportation bound it has the cost c of each period, darker where it is higher, and below it the network that sets one job's costs. For a network of completion times it has where the job can still end; the words say why it cannot end at the selected time, and since which step."],
        }
    }

    pub fn name(self) -> &'static str {
        self.words()[0]
    }

    pub fn title(self) -> &'static str {
        self.words()[1]
    }

    pub fn about(self) -> &'static str {
        self.words()[2]
    }
}
