//! Ctrl-C, which ends every command the same way: nothing is left half-written, and the process then
//! dies of the signal, so that a shell reports status 130 and stops its loop.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use crate::output::console;

/// SIGINT. The other signal that is handled is SIGTERM, after which a scan or a sender ends as after Esc.
const CTRL_C: i32 = 2;

static SIGNAL: AtomicI32 = AtomicI32::new(CTRL_C);
static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Whether the command watches the flag, because it has a camera to close or a terminal to restore.
static WINDS_DOWN: AtomicBool = AtomicBool::new(false);

static TEMPORARY_FILES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Without a handler Ctrl-C still works, only less tidily, so a failure here is passed over.
pub fn install() {
    #[cfg(unix)]
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([CTRL_C, signal_hook::consts::SIGTERM]) {
        let _ = std::thread::Builder::new().spawn(move || signals.forever().for_each(handle));
    }
    #[cfg(windows)]
    let _ = ctrlc::set_handler(|| handle(CTRL_C));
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

pub fn has_happened() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// Ends the process if the command has returned because of Ctrl-C.
pub fn end_if_ctrl_c() {
    if has_happened() && SIGNAL.load(Ordering::SeqCst) == CTRL_C {
        end_process();
    }
}

/// The files that Ctrl-C removes. It waits while this is held.
pub fn temporary_files() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    TEMPORARY_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn end_process() -> ! {
    let held = temporary_files();
    held.iter().for_each(|path| _ = std::fs::remove_file(path));
    console::clear_status();
    console::note("interrupted");
    let signal = SIGNAL.load(Ordering::SeqCst);
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}
