//! What takes the keys for a while: the help, the pickers and the line at the bottom.

mod columns;
mod complete;
mod files;
mod gap;
mod help;
mod methods;
mod output;
mod prompt;

pub use columns::ColumnPicker;
pub use files::FilePicker;
pub use gap::GapList;
pub use help::Help;
pub use methods::MethodPicker;
pub use output::Output;
pub use prompt::{Prompt, Purpose};

use ratatui::layout::Rect;

use super::keys::Scope;
use super::paint::Painter;
use super::query::Query;

pub enum Dialog {
    Help(Help),
    Methods(MethodPicker),
    Files(FilePicker),
    Columns(ColumnPicker),
    Gap(GapList),
    Output(Output),
}

impl Dialog {
    pub fn draw(&self, painter: &mut Painter, screen: Rect) {
        match self {
            Dialog::Help(help) => help.draw(painter, screen),
            Dialog::Methods(picker) => picker.draw(painter, screen),
            Dialog::Files(picker) => picker.draw(painter, screen),
            Dialog::Columns(picker) => picker.draw(painter, screen),
            Dialog::Gap(list) => list.draw(painter, screen),
            Dialog::Output(output) => output.draw(painter, screen),
        }
    }

    /// Selects what matches, and returns whether anything does.
    pub fn find(&mut self, query: &Query) -> bool {
        match self {
            Dialog::Help(help) => help.find(query),
            Dialog::Methods(picker) => picker.find(query),
            Dialog::Files(picker) => picker.find(query),
            Dialog::Columns(_) => false,
            Dialog::Gap(list) => list.find(query),
            Dialog::Output(output) => output.find(query),
        }
    }

    pub fn scope(&self) -> Scope {
        match self {
            Dialog::Help(_) | Dialog::Output(_) => Scope::Help,
            Dialog::Methods(_) => Scope::Methods,
            Dialog::Files(_) => Scope::Files,
            Dialog::Columns(picker) => picker.scope(),
            Dialog::Gap(_) => Scope::Gap,
        }
    }
}
