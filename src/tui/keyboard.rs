//! The thread that reads the terminal.
//!
//! It blocks in `read`, as `poll` does not work on a terminal on macOS. The end of the input also
//! tells that the terminal is gone, and SIGHUP does not reach every process.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::AsFd;
use std::thread;
use std::time::{Duration, Instant};

/// The bytes of one read.
pub struct Packet {
    pub bytes: Vec<u8>,
    pub arrival: Instant,
}

/// Passes on each packet while `receive` returns true, and `None` once the terminal is gone.
pub fn listen(receive: impl Fn(Option<Packet>) -> bool + Send + 'static) -> io::Result<()> {
    // Standard input may have been the instance.
    let mut terminal = match io::stdin().is_terminal() {
        true => File::from(io::stdin().as_fd().try_clone_to_owned()?),
        false => File::open("/dev/tty")?,
    };
    thread::Builder::new().spawn(move || {
        while let Some(packet) = read(&mut terminal) {
            if !receive(Some(packet)) {
                return;
            }
        }
        receive(None);
    })?;
    Ok(())
}

fn read(terminal: &mut File) -> Option<Packet> {
    let mut buffer = [0; 4096];
    loop {
        match terminal.read(&mut buffer).map_err(|error| error.kind()) {
            Ok(count @ 1..) => {
                return Some(Packet { bytes: buffer[..count].into(), arrival: Instant::now() });
            }
            Err(io::ErrorKind::Interrupted) => {}
            // Another program has left the terminal in non-blocking mode, which the shell shares.
            Err(io::ErrorKind::WouldBlock) => thread::sleep(Duration::from_millis(10)),
            Ok(0) | Err(_) => return None,
        }
    }
}
