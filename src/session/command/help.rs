//! The commands of the `:` line in words, for help, completion and errors.

use crate::model::printable;

pub struct CommandHelp {
    pub name: &'static str,
    pub arguments: &'static str,
    pub help: &'static str,
}

const fn help(name: &'static str, arguments: &'static str, help: &'static str) -> CommandHelp {
    CommandHelp { name, arguments, help }
}

pub const COMMANDS: &[CommandHelp] = &[
    help("step", "[N]", "take N steps"),
    help("back", "[N]", "go back N steps"),
    help("next", "", "step to the end of the sweep, block or round"),
    help("previous", "", "go back to the start of the sweep, block or round"),
    help("goto", "N", "go to step N"),
    help("run", "", "run to the next breakpoint, or to the end"),
    help("reverse", "", "run back to the last breakpoint, or to step 0"),
    help("solve", "", "run the strongest method to its end"),
    help("play", "", "play, or pause"),
    help("pause", "", "stop playing or running"),
    help("speed", "N", "play at N steps a second"),
    help("method", "M [--OPTION ...]", "start a method, or return to its run"),
    help("switch", "N", "return to the N-th run"),
    help("restart", "", "run this method again, from step 0"),
    help("lambda", "A B VALUE|F", "set the multiplier of A → B, or those in a CSV"),
    help("move", "A B", "take the ascent's step on the arc A → B"),
    help("break", "[CONDITION]", "stop at gap < 1%, job 6, arc 6 10, blocks…"),
    help("unbreak", "[N]", "remove the N-th breakpoint, or all"),
    help("known", "[VALUE|F]", "stop where the optimum or a schedule is ruled out"),
    help("gap", "", "show where the gap is"),
    help("compare", "[N|F]", "compare with a run, a session or a CSV of bounds"),
    help("solver", "[COMMAND]", "start your own solver, or run it again"),
    help("audit", "", "go to the first claim that fails"),
    help("shrink", "", "make the instance small, and keep the finding"),
    help("output", "", "show what your solver has printed"),
    help("prices", "F", "evaluate the prices in a CSV"),
    help("arcs", "F", "audit the dominance rule in a CSV"),
    help("set", "FIELD JOB VALUE", "change p, w, r, d, e, dbar, q or cost, or `machines M`"),
    help("add", "JOB P [W]", "add a job, and run again"),
    help("remove", "JOB", "remove a job with its arcs, and run again"),
    help("arc", "A B", "add the arc A → B, and run again"),
    help("unarc", "A B", "remove the arc A → B, and run again"),
    help("order", "JOB...|F|best", "try your own order, and see its cost"),
    help("shift", "JOB N", "move a job N places later in the schedule"),
    help("undo", "", "take back the last edit"),
    help("redo", "", "make the undone edit again"),
    help("reload", "", "read the instance's file again"),
    help("export", "F [WHAT]", "write an .svg, .csv, .dot or .lp file"),
    help("note", "TEXT", "write a note on this step; no text removes it"),
    help("block", "N", "open the N-th block as an instance of its own"),
    help("leave", "", "return from a block to its instance"),
    help("save", "[F]", "save the session"),
    help("open", "F [--FLAG ...]", "open an instance, a session or an example"),
    help("theme", "T", "change the colours"),
    help("mouse", "", "turn the mouse off or on"),
    help("quit", "", "leave; unsaved work is autosaved"),
];

/// What to say of a line that begins with `name` and is no command.
pub fn usage(name: &str) -> String {
    if let Some(known) = COMMANDS.iter().find(|command| command.name == name) {
        let form = format!(":{name} {}", known.arguments);
        return format!("write `{}` to {}", form.trim_end(), known.help);
    }
    let near = COMMANDS.iter().find(|c| strsim::damerau_levenshtein(c.name, name) == 1);
    let hint = match near {
        Some(near) => format!("did you mean `{}`?", near.name),
        None => {
            format!("there are {}", COMMANDS.iter().map(|c| c.name).collect::<Vec<_>>().join(", "))
        }
    };
    format!("`{}` is not a command; {hint}", printable(name))
}
