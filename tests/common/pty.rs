//! A program on a pseudo-terminal, with a terminal emulator reading what it draws.

// Each test program uses a part of it.
#![allow(dead_code)]

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};

/// Only a test that has failed waits this long.
pub const GIVE_UP: Duration = Duration::from_secs(60);
pub const BINARY: &str = env!("CARGO_BIN_EXE_tightset");

/// A command that works in `folder` and keeps its state there.
pub fn command(folder: &Path, words: &[&str]) -> CommandBuilder {
    let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
    command.cwd(folder);
    command.env("XDG_STATE_HOME", folder.join("state"));
    command.env("XDG_CONFIG_HOME", folder.join("config"));
    command.env("TERM", "xterm-256color");
    command.env("LC_ALL", "C.UTF-8");
    command.env_remove("NO_COLOR");
    command.env("TIGHTSET", BINARY);
    command
}

pub struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    first_modes: String,
}

impl Terminal {
    pub fn start(folder: &Path, words: &[&str]) -> Terminal {
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let first_modes = format!("{:?}", pty.master.get_termios().unwrap());
        let child = pty.slave.spawn_command(command(folder, words)).unwrap();
        let (mut reader, (sender, output)) = (pty.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..count].to_vec()).is_ok()
            {}
        });
        let (keys, parser) = (pty.master.take_writer().unwrap(), vt100::Parser::default());
        Terminal { master: pty.master, child, keys, output, parser, first_modes }
    }

    pub fn press(&mut self, keys: &str) -> &mut Terminal {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn text(&self) -> String {
        self.parser.screen().contents()
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Terminal {
        self.expect_all(&[text])
    }

    /// Waits for one screen that has all the texts.
    #[track_caller]
    pub fn expect_all(&mut self, texts: &[&str]) -> &mut Terminal {
        let has_all = |contents: String| texts.iter().all(|text| contents.contains(text));
        self.wait_for(&texts.join("`, `"), |screen| has_all(screen.contents()))
    }

    #[track_caller]
    pub fn expect_colour(&mut self, colour: vt100::Color) -> &mut Terminal {
        let cells = || (0..24).flat_map(|row| (0..80).map(move |column| (row, column)));
        self.wait_for("colour", |screen| {
            cells().any(|(r, c)| screen.cell(r, c).unwrap().fgcolor() == colour)
        })
    }

    #[track_caller]
    fn wait_for(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Terminal {
        let deadline = std::time::Instant::now() + GIVE_UP;
        while !holds(self.parser.screen()) {
            let Ok(bytes) = self.output.recv_timeout(deadline - std::time::Instant::now()) else {
                panic!("no `{what}` in\n{}", self.text());
            };
            self.parser.process(&bytes);
        }
        self
    }

    /// Lets the program work for a moment.
    pub fn listen(&mut self, milliseconds: u64) -> &mut Terminal {
        std::thread::sleep(Duration::from_millis(milliseconds));
        self.output.try_iter().for_each(|bytes| self.parser.process(&bytes));
        self
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Terminal {
        self.parser.screen_mut().set_size(rows.max(2), cols.max(2));
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Terminal {
        let pid = Pid::from_raw(self.child.process_id().unwrap() as i32).unwrap();
        kill_process(pid, signal).unwrap();
        self
    }

    #[track_caller]
    pub fn assert_restored(&mut self) -> &mut Terminal {
        let screen = self.parser.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(format!("{:?}", self.master.get_termios().unwrap()), self.first_modes);
        self
    }

    /// Waits for the end of a script, and leaves each workbench that it opens.
    pub fn quit_each_workbench(&mut self) -> u32 {
        while let Ok(bytes) = self.output.recv_timeout(10 * GIVE_UP) {
            self.parser.process(&bytes);
            if String::from_utf8_lossy(&bytes).contains("[?1049h") {
                self.press("q");
            }
        }
        self.finish()
    }

    /// Waits for the end, which must leave the terminal as it was, and returns the exit status.
    #[track_caller]
    pub fn finish(&mut self) -> u32 {
        loop {
            match self.output.recv_timeout(GIVE_UP) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => panic!("still running:\n{}", self.text()),
            }
        }
        self.assert_restored();
        self.child.wait().unwrap().exit_code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
        }
    }
}
