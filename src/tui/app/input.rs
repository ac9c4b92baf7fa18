//! From keys, clicks and pasted text to actions.

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Rect;

use super::{App, Message, Request, Tone};
use crate::session::{Activity, Command};
use crate::tui::dialogs::Dialog;
use crate::tui::keys::{self, Action, Scope};
use crate::tui::scene::Scene;
use crate::tui::views;

impl App {
    pub fn is_interrupt(input: &Input) -> bool {
        let action = input.as_key_event().and_then(|key| keys::action(key, Scope::Global));
        matches!(action, Some(Action::Interrupt))
    }

    /// Whether this takes the run a step or a unit further, or back.
    pub fn moves_run(&self, input: &Input) -> bool {
        use Command::{Back, NextUnit, PreviousUnit, Step};
        let action = input.as_key_event().and_then(|key| keys::action(key, self.scope()));
        let moves =
            matches!(action, Some(Action::Send(Step(_) | Back(_) | NextUnit | PreviousUnit)));
        moves && self.prompt.is_none() && self.dialog.is_none()
    }

    /// Whether the run is on its way to a step that was asked for.
    pub fn is_seeking(&self) -> bool {
        self.scene.as_ref().is_some_and(|scene| scene.snapshot.activity == Activity::Seeking)
    }

    pub fn on_input(&mut self, input: &Input) {
        let viewpoint = self.scene.as_ref().map(Scene::viewpoint);
        let sent = self.requests.len();
        match (input, &mut self.prompt) {
            // tui-input knows the keys that move and delete by words under another name.
            (&Input::Key(key @ KeyEvent { code: KeyCode::Char('b' | 'f' | 'd'), .. }), Some(_))
                if key.modifiers == KeyModifiers::ALT =>
            {
                self.on_key(KeyEvent::new(key.code, KeyModifiers::META));
            }
            // Esc and a key that follows at once arrive as that key with Alt.
            (Input::Key(key), _)
                if key.modifiers.contains(KeyModifiers::ALT) && key.code.as_char().is_some() =>
            {
                self.on_key(KeyCode::Esc.into());
                self.on_key(KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT));
            }
            (Input::Key(key), _) => self.on_key(*key),
            (Input::Paste(text), Some(prompt)) => prompt.paste(text),
            (Input::Mouse(event), None) => self.on_mouse(event),
            _ => {}
        }
        if let Some(new) =
            self.scene.as_ref().map(Scene::viewpoint).filter(|new| Some(new) != viewpoint.as_ref())
        {
            self.requests.insert(sent, Request::Viewpoint(new));
        }
    }

    pub fn scope(&self) -> Scope {
        let of_view = || self.scene.as_ref().map_or(Scope::Global, views::scope);
        let of_view = || self.shown_folder().map_or_else(of_view, |_| Scope::Folder);
        self.dialog.as_ref().map_or_else(of_view, Dialog::scope)
    }

    /// The wheel moves as the keys do. A click selects, and one on the selected row opens it.
    fn on_mouse(&mut self, event: &MouseEvent) {
        let is_under =
            |target: &&(Rect, Action)| target.0.contains((event.column, event.row).into());
        let clicked = self.targets.get_mut().iter().rfind(is_under).map(|target| target.1.clone());
        let action = match (event.kind, clicked) {
            (MouseEventKind::ScrollDown, _) => Action::Down(1),
            (MouseEventKind::ScrollUp, _) => Action::Down(-1),
            (MouseEventKind::Down(MouseButton::Left), Some(Action::Down(0))) => Action::Enter,
            (MouseEventKind::Down(MouseButton::Left), Some(action)) => action,
            _ => return,
        };
        self.message = None;
        self.act(action);
    }

    fn on_key(&mut self, key: KeyEvent) {
        let had_message = self.message.take().is_some_and(|message| message.tone != Tone::Hint);
        if had_message && key.code == KeyCode::Esc && self.prompt.is_none() {
            return;
        }
        let action = keys::action(key, self.scope());
        self.may_lose_work &= matches!(action, Some(Action::Quit | Action::Interrupt));
        if let Some(action @ (Action::Interrupt | Action::Suspend | Action::Redraw)) = action {
            return self.act(action);
        }
        if let Some(mut prompt) = self.prompt.take() {
            match key.code {
                KeyCode::Esc => {}
                KeyCode::Backspace if prompt.text().is_empty() => {}
                KeyCode::Enter => self.submit(prompt.purpose, prompt.text().trim()),
                _ => {
                    prompt.edit(key, &self.history, self.scene.as_ref().map(Scene::instance));
                    self.prompt = Some(prompt);
                }
            }
        } else if let Some(Dialog::Methods(picker)) = &mut self.dialog
            && picker.type_digit(key.code)
        {
        } else if let Some(action) = action {
            self.act(action);
        } else if let Some(name) = keys::name(key) {
            let text = format!("{name} does nothing here; {} lists the keys", keys::key("help"));
            self.message = Some(Message { text, tone: Tone::Hint });
        }
    }
}
