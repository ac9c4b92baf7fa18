//! Taking the terminal over, and giving it back on every way out.

use std::cell::RefCell;
use std::io::{self, Write, stdout};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::style::ResetColor;
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};
use rustix::process::{Signal, kill_current_process_group};

use super::colours::Depth;
use super::line::{self, Line};

pub const MISSING: &str =
    "the workbench needs a terminal; without one, use `tightset solve FILE` or `tightset run`";

/// Refuses a terminal that cannot move its cursor, such as an editor's output pane.
pub fn check_capable() -> Result<(), String> {
    match std::env::var("TERM").as_deref() {
        Ok(name @ ("dumb" | "unknown")) => Err(format!(
            "the workbench cannot draw on this terminal, as TERM is `{name}`. Use another terminal, \
             or `tightset solve FILE` or `tightset run METHOD FILE --trace`, which print plain text"
        )),
        _ => Ok(()),
    }
}

/// Whether the keys come over a network.
pub fn is_remote() -> bool {
    ["SSH_CONNECTION", "SSH_TTY"].iter().any(|name| std::env::var_os(name).is_some())
}

/// Whether the terminal is ours. It changes only under the lock of standard output, so that no
/// frame is written after another thread's panic has given the terminal back.
static TAKEN: AtomicBool = AtomicBool::new(false);

/// Buttons and the wheel. crossterm's own command also asks for every movement, which costs bytes.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1000l";

/// The terminal in raw mode on its alternate screen, until this is dropped.
pub struct Screen {
    terminal: Terminal<CrosstermBackend<Output>>,
    output: Output,
    depth: Depth,
    mouse: bool,
    pub line: Line,
}

impl Screen {
    /// A panic on any thread restores the terminal, prints its message and calls `on_panic`.
    pub fn take(on_panic: impl Fn() + Send + Sync + 'static) -> io::Result<Screen> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            report(panic);
            on_panic();
        }));
        let (output, depth) = (Output::default(), Depth::of_terminal());
        let terminal = Terminal::new(CrosstermBackend::new(output.clone()))?;
        let mut screen = Screen { terminal, output, depth, mouse: true, line: Line::open()? };
        take_over()?;
        screen.use_mouse(true);
        Ok(screen)
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.terminal.draw(draw)?;
        self.line.queue(&self.depth.convert(&self.output.0.take()));
        self.send().map(drop)
    }

    /// Writes what the terminal takes without waiting, and returns whether it must be drawn anew.
    pub fn send(&mut self) -> io::Result<bool> {
        let lock = stdout().lock();
        let dropped = TAKEN.load(Ordering::Relaxed) && self.line.send()?;
        drop(lock);
        if dropped {
            self.forget()?;
        }
        Ok(dropped)
    }

    pub fn use_mouse(&mut self, on: bool) {
        self.mouse = on;
        self.output.0.borrow_mut().extend(if on { MOUSE_ON } else { MOUSE_OFF }.bytes());
    }

    /// Makes the next frame a whole one.
    pub fn forget(&mut self) -> io::Result<()> {
        self.use_mouse(self.mouse);
        let size = self.terminal.size()?;
        self.terminal.resize(size.into())
    }

    /// Stops the job, as Ctrl-Z does outside raw mode, and returns once it is continued.
    pub fn suspend(&mut self) -> io::Result<()> {
        give_back();
        kill_current_process_group(Signal::TSTP)?;
        self.resume()
    }

    /// Takes the terminal anew: during a stop, the shell has reset the terminal's modes.
    pub fn resume(&mut self) -> io::Result<()> {
        give_back();
        self.line.clear();
        take_over()?;
        self.forget()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back();
    }
}

fn take_over() -> io::Result<()> {
    let mut out = stdout().lock();
    terminal::enable_raw_mode()?;
    TAKEN.store(true, Ordering::Relaxed);
    execute!(out, EnterAlternateScreen, EnableBracketedPaste)
}

fn give_back() {
    let mut out = stdout().lock();
    if TAKEN.swap(false, Ordering::Relaxed) {
        line::drop_backlog();
        // These fail only when the terminal is gone.
        let _ = write!(out, "{}{MOUSE_OFF}", line::CANCEL);
        let _ =
            execute!(out, DisableBracketedPaste, ResetColor, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

/// The bytes of the frame that is being drawn.
#[derive(Clone, Default)]
struct Output(Rc<RefCell<Vec<u8>>>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;
    use crate::session::{Command, Settings, Workspace};
    use crate::tui::{app::App, events};

    const AS_CHILD: &str = "TIGHTSET_TEST_PANIC";

    /// The test runs itself on a pseudo-terminal, as no key or file makes the real program panic.
    #[test]
    fn a_panic_is_printed_on_a_restored_terminal() {
        match std::env::var(AS_CHILD).as_deref() {
            Ok("screen") => {
                let mut screen = Screen::take(|| ()).unwrap();
                std::panic::catch_unwind(|| panic!("on purpose")).unwrap_err();
                screen.draw(|frame| frame.render_widget("too late", frame.area())).unwrap();
            }
            Ok(_) => {
                let settings = Settings::default().for_workbench();
                let opened =
                    Workspace::open("potts10", &Default::default(), None, settings.clone());
                let mut app = App::default();
                [Command::Step(2), Command::Panic]
                    .into_iter()
                    .for_each(|command| app.send(command));
                println!(
                    "{}",
                    events::run(app, opened.ok().map(|opened| opened.0), settings).unwrap_err()
                );
            }
            Err(_) => {
                assert!(!panic_of("screen").contains("too late"));
                return assert!(panic_of("worker").contains("autosaved"));
            }
        }
        // Only the hook may have restored anything.
        std::process::exit(0);
    }

    /// What is on the terminal afterwards.
    fn panic_of(thread: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let modes = pty.master.get_termios().unwrap();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["--nocapture", "a_panic_is_printed_on_a_restored_terminal"]);
        command.env(AS_CHILD, thread);
        command.env("XDG_STATE_HOME", folder.path());
        command.env("RUST_BACKTRACE", "0");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut bytes = Vec::new();
        pty.master.try_clone_reader().unwrap().read_to_end(&mut bytes).unwrap();
        assert!(child.wait().unwrap().success());
        assert!(String::from_utf8_lossy(&bytes).contains("\u{1b}[?1049h"));
        let mut parser = vt100::Parser::default();
        parser.process(&bytes);
        let (screen, text) = (parser.screen(), parser.screen().contents());
        assert!(!screen.alternate_screen() && !screen.hide_cursor());
        assert!(text.contains("on purpose"), "{text}");
        assert_eq!(pty.master.get_termios().unwrap(), modes);
        text
    }
}
