//! The keys as they are without a `keys.ron`.

use super::{Action, Binding, Scope};
use crate::session::Command;
use crate::tui::views::{Picture, View};

const fn bind(
    scope: Scope,
    keys: &'static [(&'static str, Action)],
    hint: &'static str,
    help: &'static str,
) -> Binding {
    Binding { scope, keys, hint, help }
}

const PAGE: isize = 15;
const UP_DOWN: &[(&str, Action)] = &[("j ↓", Action::Down(1)), ("k ↑", Action::Down(-1))];
const SIDEWAYS: &[(&str, Action)] = &[("h", Action::Right(-1)), ("l", Action::Right(1))];
const ZOOM: &[(&str, Action)] = &[("z", Action::Zoom(1)), ("Z", Action::Zoom(-1))];
const SORT: &[(&str, Action)] = &[("t", Action::Sort)];
const ENTER: &[(&str, Action)] = &[("Enter", Action::Enter)];

#[rustfmt::skip]
pub static BINDINGS: &[Binding] = {
    use Action::*;
    use Picture::{BlockGraph, Cover, Matrix, Parametric, Times};
    use Scope::{Global, In};
    use View::{Blocks, Graph, Jobs, Log, Overview, Schedule, Search, TightSets};
    &[
        bind(Global, &[("n →", Send(Command::Step(1)))], "step", "take one step"),
        bind(Global, &[("b ←", Send(Command::Back(1)))], "back", "go back one step"),
        bind(Global, &[("p Space", Send(Command::Play))], "play", "play, or pause"),
        bind(Global, &[("e End", Send(Command::Run))], "end", "run to the end, or the next breakpoint"),
        bind(Global, &[("m", Methods)], "method", "pick a method"),
        bind(Global, &[("S", Send(Command::Solve))], "solve", "run the strongest method"),
        bind(Global, &[("s", Save)], "save", "save the session"),
        bind(Global, &[("q", Quit)], "quit", "quit; unsaved work is autosaved"),
        bind(Global, &[("o", Files)], "open", "open a file or an example"),
        bind(Global, &[("i", Reading)], "", "how the file was read; change that"),
        bind(Global, &[(":", CommandLine)], "command", "type a command"),
        bind(Global, &[("N", Send(Command::NextUnit)), ("B", Send(Command::PreviousUnit))], "unit", "on or back a sweep, block or round"),
        bind(Global, &[("+ =", Send(Command::Faster)), ("-", Send(Command::Slower))], "speed", "play faster or slower"),
        bind(Global, &[("g", Goto)], "go to", "go to a step by its number"),
        bind(Global, &[("Home", Send(Command::Goto(0)))], "", "rewind to step 0"),
        bind(Global, &[("w", Send(Command::Gap))], "gap", "show where the gap is"),
        bind(Global, &[("A", Send(Command::Audit)), ("O", Send(Command::Output))], "", "your solver's first finding; its output"),
        bind(Global, &[("!", Breakpoint)], "break", "set a breakpoint"),
        bind(Global, &[("E", Send(Command::Reverse))], "", "run back to the last breakpoint"),
        bind(Global, &[("u", Send(Command::Undo)), ("U", Send(Command::Redo))], "", "undo or redo an edit"),
        bind(Global, &[("a", Annotate)], "note", "write a note on this step"),
        bind(Global, &[("[", NextNote(-1)), ("]", NextNote(1))], "", "previous or next note"),
        bind(Global, &[
            ("1", Show(Overview)), ("2", Show(Jobs)), ("3", Show(Blocks)), ("4", Show(TightSets)),
            ("5", Show(Graph)), ("6", Show(Schedule)), ("7", Show(Search)), ("8", Show(Log)),
        ], "", "show a view"),
        bind(Global, &[("Tab", NextView(1)), ("Shift-Tab", NextView(-1))], "", "next or previous view"),
        bind(Global, UP_DOWN, "", "move down or up"),
        bind(Global, &[("PgDn", Down(PAGE)), ("PgUp", Down(-PAGE))], "", "move by a page"),
        bind(Global, &[("J", Down(isize::MAX)), ("K", Down(isize::MIN))], "", "to the last or first row"),
        bind(Global, &[("/", Find)], "", "find a job, a node or a step"),
        bind(Global, &[("f", Follow)], "", "deselect, and follow the steps"),
        bind(Global, &[("Esc", Escape)], "", "close; leave a block; deselect"),
        bind(Global, &[("Ctrl-C", Interrupt)], "", "stop a run, or else quit"),
        bind(Global, &[("Ctrl-Z", Suspend)], "", "suspend"),
        bind(Global, &[("Ctrl-L", Redraw)], "", "redraw"),
        bind(Global, &[("? F1", Help)], "", "this help"),

        bind(In(Overview), ZOOM, "zoom", "zoom the chart in or out"),
        bind(In(Overview), &[("y", ScaleY)], "scale", "the gap on a log scale, all of the bounds, or the bounds without their start"),
        bind(In(Overview), &[("x", ScaleX)], "axis", "steps, log steps or time"),
        bind(In(Overview), SIDEWAYS, "pan", "pan the chart"),
        bind(In(Overview), ENTER, "", "return to the ladder's selected run"),

        bind(In(Jobs), SIDEWAYS, "sort", "sort by the previous or next column"),
        bind(In(Jobs), &[("r", Reverse)], "reverse", "reverse the order"),
        bind(In(Jobs), &[("/", Find)], "find", "find a job"),
        bind(In(Jobs), &[("x", Mark)], "mark", "mark the job, for its set's slack"),
        bind(In(Jobs), ENTER, "graph", "show the job in the graph"),

        bind(In(Blocks), UP_DOWN, "block", "select a block"),
        bind(In(Blocks), ENTER, "open block", "open the block as an instance, or unfold the row"),
        bind(In(Blocks), &[("v", Toggle(Parametric))], "slide λ", "show the parametric cut"),
        bind(In(Blocks), SORT, "sort", "in order, by gap or by size"),
        bind(In(Blocks), ZOOM, "unfold", "unfold or fold the small blocks"),

        bind(Scope::Picture(Parametric), SIDEWAYS, "λ", "slide λ down or up"),
        bind(Scope::Picture(Parametric), UP_DOWN, "breakpoint", "to the next or previous breakpoint"),
        bind(Scope::Picture(Parametric), &[("v", Toggle(Parametric))], "blocks", "show the blocks"),

        bind(In(TightSets), UP_DOWN, "job", "select a job"),
        bind(In(TightSets), SIDEWAYS, "set", "select a set"),
        bind(In(TightSets), &[("x Enter", Mark)], "mark", "mark the job"),
        bind(In(TightSets), &[("X", MarkSet)], "mark set", "mark just the selected set"),
        bind(In(TightSets), &[("c", ClearMarks)], "clear", "clear the marks"),
        bind(In(TightSets), SORT, "sort", "in order, by dual or by the jobs that they add"),
        bind(In(TightSets), ZOOM, "unfold", "unfold or fold the sets that add little"),

        bind(In(Graph), SIDEWAYS, "job", "previous or next job"),
        bind(In(Graph), UP_DOWN, "arc", "select one of the job's arcs"),
        bind(In(Graph), ENTER, "walk", "walk to the arc's other end"),
        bind(In(Graph), &[("x", MoveArc)], "move λ", "take the method's step on the arc"),
        bind(In(Graph), &[("v", Toggle(Matrix))], "pairs", "show the matrix of pairs"),
        bind(In(Graph), &[("G", Toggle(BlockGraph))], "blocks", "show the graph of blocks"),
        bind(In(Graph), &[("c", Toggle(Cover))], "cover", "show the vertex cover graph"),
        bind(In(Graph), ZOOM, "zoom", "show fewer or more jobs"),

        bind(Scope::Picture(BlockGraph), SIDEWAYS, "block", "previous or next block"),
        bind(Scope::Picture(BlockGraph), ZOOM, "zoom", "show fewer or more blocks"),
        bind(Scope::Picture(BlockGraph), ENTER, "open block", "open the block as an instance"),
        bind(Scope::Picture(BlockGraph), &[("G", Toggle(BlockGraph))], "jobs", "show the graph of jobs"),

        bind(Scope::Picture(Cover), UP_DOWN, "node", "select a node"),
        bind(Scope::Picture(Cover), SIDEWAYS, "piece", "previous or next piece"),
        bind(Scope::Picture(Cover), ENTER, "undecided", "go to the next undecided node"),
        bind(Scope::Picture(Cover), &[("c", Toggle(Cover))], "graph", "show the graph"),

        bind(Scope::Picture(Matrix), UP_DOWN, "row", "select a row"),
        bind(Scope::Picture(Matrix), SIDEWAYS, "column", "select a column"),
        bind(Scope::Picture(Matrix), ZOOM, "zoom", "zoom in or out"),
        bind(Scope::Picture(Matrix), ENTER, "undecided", "go to the next undecided pair"),
        bind(Scope::Picture(Matrix), &[("v", Toggle(Matrix))], "graph", "show the graph"),
        bind(Scope::Picture(Matrix), &[("c", Toggle(Cover))], "cover", "show the vertex cover graph"),

        bind(In(Schedule), UP_DOWN, "job", "select a job"),
        bind(In(Schedule), ZOOM, "zoom", "zoom in or out"),
        bind(In(Schedule), &[("v", Toggle(Times))], "by time", "show each job's costs or completion times"),
        bind(In(Schedule), SIDEWAYS, "pan", "pan"),
        bind(In(Schedule), &[("H", Shift(-1)), ("L", Shift(1))], "move job", "run the job earlier or later, and see the cost"),

        bind(Scope::Picture(Times), UP_DOWN, "job", "select a job"),
        bind(Scope::Picture(Times), SIDEWAYS, "time", "select a time"),
        bind(Scope::Picture(Times), &[("v", Toggle(Times))], "schedule", "show the schedule"),
        bind(Scope::Picture(Times), ZOOM, "zoom", "zoom in or out"),
        bind(Scope::Picture(Times), ENTER, "go there", "go to the step that ruled the time out"),

        bind(In(Search), UP_DOWN, "node", "select a node"),
        bind(In(Search), ENTER, "go there", "go to the node's step"),
        bind(In(Search), SIDEWAYS, "fold", "fold or go up; unfold"),

        bind(In(Log), UP_DOWN, "select", "select a step"),
        bind(In(Log), ENTER, "go there", "go to the step"),
        bind(In(Log), &[("/", Find)], "find", "find a headline or a note"),

        bind(Scope::Methods, UP_DOWN, "method", ""),
        bind(Scope::Methods, ENTER, "start", ""),
        bind(Scope::Methods, &[("e", StartAndRun)], "run to the end", ""),
        bind(Scope::Methods, &[("Tab", NextOption)], "option", ""),
        bind(Scope::Methods, &[("← h", Right(-1)), ("→ l Space", Right(1))], "value", ""),
        bind(Scope::Methods, &[("Esc m q", Escape)], "close", ""),

        bind(Scope::Files, UP_DOWN, "select", ""),
        bind(Scope::Files, &[("Enter → l", Enter)], "open", ""),
        bind(Scope::Files, &[("← h Backspace", Right(-1))], "folder above", ""),
        bind(Scope::Files, &[("/", Find)], "find", ""),
        bind(Scope::Files, &[(":", CommandLine)], "command", ""),
        bind(Scope::Files, &[("q", Quit)], "quit", ""),

        bind(Scope::Columns, &[("← h Shift-Tab", Right(-1)), ("→ l Tab", Right(1))], "column", ""),
        bind(Scope::Columns, &[("↓ j Space", Down(1)), ("↑ k", Down(-1))], "meaning", ""),
        bind(Scope::Columns, &[("r", NextOption)], "rows", "the rows, the dates and the unit"),
        bind(Scope::Columns, ENTER, "open", ""),
        bind(Scope::Columns, &[("Esc", Escape)], "cancel", ""),

        bind(Scope::Rows, &[("↓ j", Down(1)), ("↑ k", Down(-1))], "select", ""),
        bind(Scope::Rows, &[("← h", Right(-1)), ("→ l Space", Right(1))], "change", ""),
        bind(Scope::Rows, &[("r", NextOption)], "columns", "back to the columns"),
        bind(Scope::Rows, ENTER, "open", ""),
        bind(Scope::Rows, &[("Esc", Escape)], "cancel", ""),

        bind(Scope::Folder, UP_DOWN, "select", "select a run or a point"),
        bind(Scope::Folder, ENTER, "open", "open it; Esc then returns here"),
        bind(Scope::Folder, &[("Tab", NextView(1))], "view", "the runs, the summary or a plot"),
        bind(Scope::Folder, &[("f", Filter)], "filter", "filter, as in gap>1% status=limit"),
        bind(Scope::Folder, &[("h ←", Right(-1)), ("l → s", Right(1))], "sort", "sort by the previous or next column"),
        bind(Scope::Folder, &[("r", Reverse)], "reverse", "reverse the order"),
        bind(Scope::Folder, &[("/", Find)], "find", "find a file"),
        bind(Scope::Folder, &[("g", Group)], "group", "group the summary and the plots by keys"),
        bind(Scope::Folder, &[("m", Measure)], "", "compare by time, gap, cost or bound"),
        bind(Scope::Folder, &[("q", Quit)], "quit", "quit"),

        bind(Scope::Gap, UP_DOWN, "select", ""),
        bind(Scope::Gap, ENTER, "go there", ""),
        bind(Scope::Gap, &[("Tab", NextOption)], "blocks or parts", ""),
        bind(Scope::Gap, &[("Esc w q", Escape)], "close", ""),

        bind(Scope::Help, UP_DOWN, "scroll", ""),
        bind(Scope::Help, &[("/", Find)], "find", ""),
        bind(Scope::Help, &[("Esc ? F1 q Enter", Escape)], "close", ""),
    ]
};
