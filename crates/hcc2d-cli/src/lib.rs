//! The `hcc2d` command: arguments, files and printing. The work is in the `hcc2d` crate.
//!
//! It is a library only so that the Python package can install the same command.

mod commands;
mod input;
mod interrupt;
mod output;

use std::ffi::OsString;
use std::io::Write;
use std::sync::{Mutex, PoisonError};

use crate::output::problem::Problem;

/// What the latest panic said.
static PANIC: Mutex<String> = Mutex::new(String::new());

/// Runs the command, and returns its exit status. `helper` is for [`hcc2d::Reader::helper`].
#[doc(hidden)]
pub fn run(arguments: Vec<OsString>, helper: Vec<OsString>) -> u8 {
    // The libraries turn a panic in a format's decoder into an error about that file. So a panic's
    // own message is shown only if it ends the program.
    std::panic::set_hook(Box::new(|panic| {
        *PANIC.lock().unwrap_or_else(PoisonError::into_inner) = panic.to_string().replace('\n', " ");
    }));
    interrupt::install();
    // The older console of Windows prints colour codes as text until it is told to obey them.
    #[cfg(windows)]
    anstyle_query::windows::enable_ansi_colors();
    let outcome = std::panic::catch_unwind(|| commands::run(arguments, helper)).unwrap_or_else(|_| {
        let message = PANIC.lock().unwrap_or_else(PoisonError::into_inner);
        Err(Problem::new(format!("internal error: {message}")).help("please report it"))
    });
    // Inside Python, nothing else would flush the output. A closed pipe no longer matters.
    let _ = std::io::stdout().flush();
    interrupt::end_if_ctrl_c();
    outcome.unwrap_or_else(|problem| problem.report()) as u8
}
