//! From a name that the user typed to a session, and from a method's name to its run.

use std::sync::Arc;

use super::command::MethodChoice;
use super::reply::Reply;
use super::run::Run;
use super::session::Session;
use super::settings::Settings;
use super::storage::{files, format, recent};
use super::what_if::input_file::InputFile;
use crate::audit::Transcript;
use crate::formats::{self, InputError, ReadOptions};
use crate::methods::{self, Options, Setup, own};
use crate::model::{Instance, printable};

/// Why a file was not opened.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    /// A reader has refused it.
    #[error("{0}")]
    Input(InputError),
    #[error("{0}")]
    Other(String),
}

impl From<String> for OpenError {
    fn from(message: String) -> OpenError {
        OpenError::Other(message)
    }
}

impl OpenError {
    /// A table that can be read in several ways is a question.
    pub(super) fn into_reply(self) -> Result<Reply, String> {
        match self {
            OpenError::Input(error) if error.preview().is_some() => {
                Ok(Reply::Unclear(Box::new(error)))
            }
            other => Err(other.to_string()),
        }
    }
}

fn setup(instance: &Arc<Instance>, options: Options, settings: &Settings) -> Setup {
    let Settings { seed, memory_limit, .. } = *settings;
    Setup { instance: instance.clone(), options, seed, memory_limit }
}

pub fn select(
    session: &mut Session,
    choice: &MethodChoice,
    settings: &Settings,
) -> Result<(), String> {
    if choice.name == own::DESCRIPTOR.name {
        own::DESCRIPTOR.check_options(&choice.options)?;
        return session.select_solver(settings.solver.as_ref());
    }
    let method = methods::find_for(&choice.name, &session.instance)?;
    let options = method.check_options(&choice.options)?;
    session.select(method, setup(&session.instance, options, settings))
}

/// Without a choice, the session starts on the user's solver, or else on the first method that can, with a note if that is not the
/// usual one.
pub fn new_session(
    instance: Instance,
    source: Option<String>,
    choice: Option<&MethodChoice>,
    settings: &Settings,
) -> Result<(Session, Option<String>), String> {
    let instance = Arc::new(instance);
    if choice.map_or(settings.solver.is_some(), |choice| choice.name == own::DESCRIPTOR.name) {
        let solver = settings.solver.clone().ok_or(own::MISSING)?;
        let transcript = Transcript::new(own::DESCRIPTOR.name.into(), solver, &instance, None);
        let run = Run::of_transcript(
            transcript,
            setup(&instance, Options::default(), settings),
            settings.records,
        )?;
        return Ok((Session::new(source, run), None));
    }
    let Some(choice) = choice else {
        let (run, obstacle) =
            Run::start_first(&setup(&instance, Options::default(), settings), settings.records)?;
        let note = obstacle.map(|why| format!("this is `{}`, as {why}", run.method.name));
        return Ok((Session::new(source, run), note));
    };
    let method = methods::find_for(&choice.name, &instance)?;
    let options = method.check_options(&choice.options)?;
    let run = Run::start(method, setup(&instance, options, settings), settings.records)?;
    Ok((Session::new(source, run), None))
}

pub fn open_session(
    name: &str,
    options: &ReadOptions,
    method: Option<&MethodChoice>,
    settings: &Settings,
) -> Result<(Session, Vec<String>), OpenError> {
    let (bytes, path) = files::read_input(name)?;
    if formats::is_session(&bytes) {
        let mut session = format::load(name, &bytes)?;
        if let Some(path) = &path {
            recent::remember(settings.state_folder.as_deref(), path);
        }
        (session.is_tour, session.file) = (path.is_none() && name != "-", path);
        session.file_digest = files::digest(&bytes);
        if let Some(choice) = method {
            select(&mut session, choice, settings)?;
        }
        return Ok((session, Vec::new()));
    }
    let formats::Loaded { instance, mut notes, table } =
        formats::read(name, &bytes, options).map_err(OpenError::Input)?;
    let (mut session, obstacle) =
        new_session(instance, path.as_ref().map(|_| name.into()), method, settings)
            .map_err(|error| format!("{}: {error}", printable(name)))?;
    session.reading_notes.clone_from(&notes);
    notes.extend(obstacle);
    if path.is_some_and(|path| path.is_file()) {
        let (name, options, instance) = (name.into(), options.clone(), session.instance.clone());
        session.input = Some(InputFile { name, options, instance, table, reloads: 0 });
    }
    notes.extend(recent::autosave_note(settings.state_folder.as_deref(), session.instance.name()));
    Ok((session, notes))
}
