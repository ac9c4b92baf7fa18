//! The keys as they are without a `keys.ron`.

use super::{Action, Binding, Scope};
use crate::session::Command;
use crate::tui::views::View;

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
const ENTER: &[(&str, Action)] = &[("Enter", Action::Enter)];

#[rustfmt::skip]
pub static BINDINGS: &[Binding] = {
    use Action::*;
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
        bind(In(Overview), &[("y", ScaleY)], "log gap", "bounds, or the gap on a log scale"),
        bind(In(Overview), &[("x", ScaleX)], "axis", "steps, log steps or time"),
        bind(In(Overview), SIDEWAYS, "pan", "pan the chart"),
        bind(In(Overview), ENTER, "", "return to the ladder's selected run"),

        bind(In(Jobs), SIDEWAYS, "sort", "sort by the previous or next column"),
        bind(In(Jobs), &[("r", Reverse)], "reverse", "reverse the order"),
        bind(In(Jobs), &[("/", Find)], "find", "find a job"),
        bind(In(Jobs), &[("x", Mark)], "mark", "mark the job, for its set's slack"),
        bind(In(Jobs), ENTER, "graph", "show the job in the graph"),

        bind(In(Blocks), UP_DOWN, "block", "select a block"),
        bind(In(Blocks), ENTER, "open block", "open the block as an instance"),

        bind(In(TightSets), UP_DOWN, "job", "select a job"),
        bind(In(TightSets), SIDEWAYS, "set", "select a set"),
        bind(In(TightSets), &[("x Enter", Mark)], "mark", "mark the job"),
        bind(In(TightSets), &[("X", MarkSet)], "mark set", "mark just the selected set"),
        bind(In(TightSets), &[("c", ClearMarks)], "clear", "clear the marks"),

        bind(In(Graph), SIDEWAYS, "job", "previous or next job"),
        bind(In(Graph), UP_DOWN, "arc", "select one of the job's arcs"),
        bind(In(Graph), ENTER, "walk", "walk to the arc's other end"),
        bind(In(Graph), &[("x", MoveArc)], "move λ", "take the method's step on the arc"),
        bind(In(Graph), &[("v", Matrix)], "pairs", "show the matrix of pairs"),

        bind(Scope::Matrix, UP_DOWN, "row", "select a row"),
        bind(Scope::Matrix, SIDEWAYS, "column", "select a column"),
        bind(Scope::Matrix, ZOOM, "zoom", "zoom in or out"),
        bind(Scope::Matrix, ENTER, "undecided", "go to the next undecided pair"),
        bind(Scope::Matrix, &[("v", Matrix)], "graph", "show the graph"),

        bind(In(Schedule), UP_DOWN, "job", "select a job"),
        bind(In(Schedule), ZOOM, "zoom", "zoom in or out"),
        bind(In(Schedule), SIDEWAYS, "pan", "pan"),
        bind(In(Schedule), &[("H", Shift(-1)), ("L", Shift(1))], "move job", "run the job earlier or later, and see the cost"),

        bind(In(Search), UP_DOWN, "node", "select a node"),
        bind(In(Search), ENTER, "fold", "fold or unfold the node"),
        bind(In(Search), SIDEWAYS, "out/in", "fold or go up; unfold"),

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
        bind(Scope::Columns, ENTER, "open", ""),
        bind(Scope::Columns, &[("Esc", Escape)], "cancel", ""),

        bind(Scope::Folder, UP_DOWN, "select", "select an instance"),
        bind(Scope::Folder, ENTER, "open", "open it; Esc then returns here"),
        bind(Scope::Folder, &[("h ←", Right(-1)), ("l → s", Right(1))], "sort", "sort by the previous or next column"),
        bind(Scope::Folder, &[("r", Reverse)], "reverse", "reverse the order"),
        bind(Scope::Folder, &[("/", Find)], "find", "find a file"),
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
