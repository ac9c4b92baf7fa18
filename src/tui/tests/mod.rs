//! The workbench, driven by keys on a screen in memory, with the worker's part played in step.

mod keys;
mod manual;
mod pictures;
mod presses;
mod random;
mod results;
mod tours;
mod views;

use crossterm::event::{Event, KeyCode, KeyEvent};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;

use super::app::{App, Request};
use super::text::width;
use super::theme::Theme;
use crate::formats::ReadOptions;
use crate::model::Instance;
use crate::session::{Command, Limit, Settings, Workspace};

const SMALL: (u16, u16) = (80, 24);
const LARGE: (u16, u16) = (160, 50);

struct Bench {
    app: App,
    workspace: Workspace,
}

impl Bench {
    fn new(mut workspace: Workspace) -> Bench {
        workspace.settle(&Limit::default(), None);
        let mut app = App::new(Theme::built_in("dark").unwrap());
        app.open(workspace.snapshot(), &[]);
        Bench { app, workspace }
    }

    fn open(name: &str) -> Bench {
        Bench::new(
            Workspace::open(name, &ReadOptions::default(), None, Settings::default()).unwrap().0,
        )
    }

    fn start(instance: Instance) -> Bench {
        Bench::new(Workspace::start(instance, None, Settings::default()).unwrap())
    }

    /// Types `keys`, in which ⎋ is Esc and ↑ is that arrow.
    fn press(&mut self, keys: &str) -> &mut Bench {
        for key in keys.chars() {
            let code = match key {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '⎋' => KeyCode::Esc,
                '↑' => KeyCode::Up,
                key => KeyCode::Char(key),
            };
            self.hit(code.into());
        }
        self
    }

    /// Presses one key, and returns whether it asks something of the terminal or the event loop.
    fn hit(&mut self, key: KeyEvent) -> bool {
        self.app.on_input(&Event::Key(key));
        let mut asks = false;
        while let requests = self.app.take_requests()
            && !requests.is_empty()
        {
            for request in requests {
                match request {
                    Request::Command(command) => self.apply(command),
                    Request::Viewpoint(viewpoint) => self.workspace.set_viewpoint(viewpoint),
                    _ => asks = true,
                }
            }
        }
        asks
    }

    fn apply(&mut self, command: Command) {
        self.app.on_reply(self.workspace.apply(command));
        self.workspace.settle(&Limit::default(), None);
        self.app.on_snapshot(self.workspace.snapshot());
    }

    fn buffer(&self, (columns, rows): (u16, u16)) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(columns, rows)).unwrap();
        terminal.draw(|frame| self.app.draw(frame)).unwrap().buffer.clone()
    }

    fn screen(&self, size: (u16, u16)) -> String {
        let line = |cells: &[ratatui::buffer::Cell]| {
            let mut line = String::new();
            while let Some(cell) = cells.get(usize::from(width(&line))) {
                line += cell.symbol();
            }
            line.trim_end().to_string() + "\n"
        };
        self.buffer(size).content.chunks(size.0.into()).map(line).collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Bench {
        let screen = self.screen(SMALL);
        assert!(screen.contains(text), "no `{text}` in\n{screen}");
        self
    }
}

#[test]
fn each_view_is_as_it_was() {
    for (name, size) in [("small", SMALL), ("large", LARGE)] {
        let mut bench = Bench::open("potts10");
        let mut screens = String::new();
        let keys = [
            "NNnn",
            "2",
            "5",
            "6",
            "8",
            ":method completion-lp\ne3",
            "4xjjx",
            ":open crown\nS7",
            ":method ordering-lp\ne5v",
        ];
        for keys in keys {
            screens += &(bench.press(keys).screen(size) + "\n");
        }
        insta::assert_snapshot!(name, screens);
    }
}
