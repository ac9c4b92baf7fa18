//! The workbench: a screen on a [`Worker`](crate::session::Worker).
//!
//! Bytes become keys (`decode`), and keys actions (`keys`), which change the `App` or queue a
//! `Command`; the worker answers with snapshots, which `views` draw.
//! Only `keyboard`, `terminal` and `line` touch the terminal.

mod app;
mod ascii;
mod chrome;
mod colours;
mod config;
mod decode;
mod dialogs;
mod events;
mod keyboard;
mod keys;
mod line;
mod order;
mod paint;
mod plot;
mod query;
mod results;
mod scene;
mod table;
mod terminal;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod typed;
mod views;

use std::io::{IsTerminal, stdout};

use crate::formats::ReadOptions;
use crate::session::{MethodChoice, OpenError, Settings, Workspace};
use app::App;
use config::Config;
use dialogs::{ColumnPicker, Dialog};
use results::ResultsScreen;
use theme::Theme;

/// What the command line asks of the workbench.
pub struct Launch {
    /// Without one, the workbench starts on the file picker.
    pub file: Option<String>,
    pub read: ReadOptions,
    pub method: Option<MethodChoice>,
    pub settings: Settings,
    pub theme: Option<String>,
    pub ascii: bool,
}

/// Runs the workbench until the user leaves it.
pub fn run(launch: Launch) -> Result<(), String> {
    let Launch { file, read, method, settings, theme, ascii } = launch;
    if stdout().is_terminal() {
        terminal::check_capable()?;
    }
    let settings = settings.for_workbench();
    let mut app = App::new(Theme::built_in(theme::DEFAULT)?);
    app.config = Config::of_user();
    if let Some(name) = theme {
        app.theme = app.config.choose(&name)?;
    }
    app.ascii = ascii || ascii::is_needed_by_locale();
    app.colour = colours::Depth::of_terminal() != colours::Depth::None;
    app.state_folder.clone_from(&settings.state_folder);
    let workspace = match file {
        Some(folder) if std::path::Path::new(&folder).is_dir() || ResultsScreen::takes(&folder) => {
            app.folder = Some(ResultsScreen::new(&folder, read.clone(), settings.clone())?);
            app.start_without_file(read, method);
            app.dialog = None;
            None
        }
        Some(file) => match Workspace::open(&file, &read, method.as_ref(), settings.clone()) {
            Ok((mut workspace, notes)) => {
                app.open(workspace.snapshot(), &notes);
                Some(workspace)
            }
            Err(OpenError::Other(error)) => return Err(error),
            Err(OpenError::Input(error)) => {
                let picker = ColumnPicker::after(&error, &file, &read);
                let picker = picker.filter(|_| stdout().is_terminal()).ok_or(error.to_string())?;
                app.start_without_file(read, method);
                app.dialog = Some(Dialog::Columns(picker));
                None
            }
        },
        None => {
            app.start_without_file(read, method);
            None
        }
    };
    app.configure();
    if !stdout().is_terminal() {
        return Err(terminal::MISSING.into());
    }
    events::run(app, workspace, settings)
}
