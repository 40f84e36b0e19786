//! Ctrl-C, which ends every command the same way: nothing is left half-written, and the process then
//! dies of the signal, so that a shell reports status 130 and stops its loop.

use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use std::sync::{Arc, LazyLock};

use crate::output::{console, saving};

/// SIGINT. SIGHUP and SIGQUIT are handled alike.
const CTRL_C: i32 = 2;

/// SIGTERM, after which a scan or a sender ends as after Esc.
const POLITE_END: i32 = 15;

static SIGNAL: AtomicI32 = AtomicI32::new(CTRL_C);
static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Whether the command watches the flag, because it has a camera to close or a terminal to restore.
static WINDS_DOWN: AtomicBool = AtomicBool::new(false);

/// Without a handler Ctrl-C still works, only less tidily, so a failure here is ignored.
pub fn install() {
    #[cfg(unix)]
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(handled_signals()) {
        let _ = std::thread::Builder::new().spawn(move || signals.forever().for_each(handle));
    }
    #[cfg(windows)]
    let _ = ctrlc::set_handler(|| handle(CTRL_C));
}

#[cfg(unix)]
fn handled_signals() -> impl Iterator<Item = i32> {
    use std::io::IsTerminal;

    use signal_hook::consts::{SIGHUP, SIGQUIT};
    // A handler would undo `nohup`. Linux tells which signals are ignored. Elsewhere, a missing terminal is the
    // sign of `nohup`.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored =
        status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_heeded = move |signal: &i32| {
        ignored.map_or(std::io::stderr().is_terminal(), |mask| mask >> (signal - 1) & 1 == 0)
    };
    [CTRL_C, POLITE_END].into_iter().chain([SIGHUP, SIGQUIT].into_iter().filter(is_heeded))
}

fn handle(signal: i32) {
    SIGNAL.store(signal, Ordering::SeqCst);
    // A second signal does not wait, in case a driver is stuck.
    if IS_INTERRUPTED.swap(true, Ordering::SeqCst) || !WINDS_DOWN.load(Ordering::Relaxed) {
        end_process();
    }
}

/// The flag that Ctrl-C sets. From now on the command must watch it, and return soon after.
pub fn flag() -> Arc<AtomicBool> {
    WINDS_DOWN.store(true, Ordering::Relaxed);
    Arc::clone(&IS_INTERRUPTED)
}

/// The command no longer watches the [`flag`], so Ctrl-C ends it at once.
pub fn stop_watching() {
    WINDS_DOWN.store(false, Ordering::Relaxed);
}

/// For a command that reads Ctrl-C as a key, and watches the [`flag`].
pub fn note_ctrl_c() {
    IS_INTERRUPTED.store(true, Ordering::SeqCst);
}

pub fn has_happened() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// Ends the process if the command has returned because of Ctrl-C.
pub fn end_if_ctrl_c() {
    if has_happened() && SIGNAL.load(Ordering::SeqCst) != POLITE_END {
        end_process();
    }
}

pub fn end_process() -> ! {
    let _held = saving::SAVER.abandon();
    console::clear_status();
    console::note("interrupted");
    let signal = SIGNAL.load(Ordering::SeqCst);
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}
