//! The signals that ask a command without a screen to stop: Ctrl-C, and those of a batch system
//! or of a lost connection.

use std::ffi::c_int;
use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Once};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::flag;
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// `timeout` and shells send their signal twice, so one that follows so soon is the same request.
const SAME_REQUEST: Duration = Duration::from_secs(2);

/// The last signal that asked for a stop.
static RECEIVED: LazyLock<Arc<AtomicUsize>> =
    LazyLock::new(|| Arc::new(AtomicUsize::new(SIGINT as usize)));

/// Sets `interrupt` when a signal asks for a stop. Asked again later, the program ends at once.
pub fn interrupt_on_signal(interrupt: &Arc<AtomicBool>) -> Result<(), String> {
    for signal in stop_signals() {
        flag::register_usize(signal, RECEIVED.clone(), signal as usize).map_err(cannot_listen)?;
        flag::register(signal, interrupt.clone()).map_err(cannot_listen)?;
    }
    static WATCHING: Once = Once::new();
    // If this fails there is still SIGKILL.
    WATCHING.call_once(|| drop(end_on_second_request()));
    Ok(())
}

fn end_on_second_request() -> io::Result<JoinHandle<()>> {
    let mut requests = Signals::new([SIGINT, SIGTERM])?;
    thread::Builder::new().spawn(move || {
        let mut first = None;
        for signal in requests.forever() {
            if first.get_or_insert_with(Instant::now).elapsed() > SAME_REQUEST {
                let _ = emulate_default_handler(signal);
            }
        }
    })
}

/// Does `work`, before whose end there is no result to print: a signal ends the program at once.
pub fn exiting_on_signal<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    let working = Arc::new(AtomicBool::new(true));
    for signal in stop_signals() {
        flag::register_conditional_shutdown(signal, 128 + signal, working.clone())
            .map_err(cannot_listen)?;
    }
    let result = work();
    working.store(false, Ordering::Relaxed);
    result
}

/// The exit status after a stop, as a shell would give it: 128 plus the signal's number.
pub fn exit_status() -> u8 {
    128 + RECEIVED.load(Ordering::Relaxed) as u8
}

/// Makes a write past `ulimit -f` fail as on a full disk. Otherwise it ends the process.
pub fn survive_file_size_limit() {
    let _ = flag::register(SIGXFSZ, Arc::default()); // it fails only for an unknown signal
}

/// Under `nohup`, a hang-up stays ignored.
fn stop_signals() -> impl Iterator<Item = c_int> {
    [SIGINT, SIGTERM, SIGXCPU].into_iter().chain((!is_ignored(SIGHUP)).then_some(SIGHUP))
}

#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills in the old.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

fn cannot_listen(error: io::Error) -> String {
    format!("cannot listen for signals: {error}")
}
