//! Standard output and standard error, and the one status line that they share on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, atomic::AtomicBool, atomic::Ordering};

use hcc2d::text::one_line;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// indicatif draws it on a terminal only, and no more often than is useful.
static STATUS_LINE: LazyLock<ProgressBar> = LazyLock::new(|| {
    let style =
        ProgressStyle::with_template("{wide_msg}").unwrap_or_else(|_| ProgressStyle::default_spinner());
    ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr()).with_style(style)
});
static HAS_STATUS: AtomicBool = AtomicBool::new(false);
static IS_QUIET: AtomicBool = AtomicBool::new(false);

/// Shows the status line while it lives.
pub struct StatusLine(());

impl StatusLine {
    pub fn new() -> Self {
        StatusLine(())
    }

    pub fn set(&self, text: &str) {
        if is_quiet() {
            return;
        }
        HAS_STATUS.store(true, Ordering::Relaxed);
        STATUS_LINE.set_message(one_line(text));
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        clear_status();
    }
}

pub fn clear_status() {
    if HAS_STATUS.swap(false, Ordering::Relaxed) {
        STATUS_LINE.finish_and_clear();
    }
}

fn above_status<T>(print: impl FnOnce() -> T) -> T {
    if HAS_STATUS.load(Ordering::Relaxed) { STATUS_LINE.suspend(print) } else { print() }
}

/// From now on, only errors are printed.
pub fn be_quiet() {
    IS_QUIET.store(true, Ordering::Relaxed);
}

pub fn is_quiet() -> bool {
    IS_QUIET.load(Ordering::Relaxed)
}

/// One line on standard error. It may quote file names and payloads, so all of it is escaped.
pub fn note(text: impl AsRef<str>) {
    if !is_quiet() {
        complain(text);
    }
}

/// Prints an error on standard error, even with `-q`.
pub fn complain(text: impl AsRef<str>) {
    // With standard error closed, there is nowhere left to complain.
    let _ = above_status(|| io::stderr().write_all(format!("{}\n", one_line(text.as_ref())).as_bytes()));
}

/// A note that a person wants and a script does not.
pub fn remark(text: impl AsRef<str>) {
    if io::stderr().is_terminal() {
        note(text);
    }
}

pub fn is_terminal() -> bool {
    io::stdout().is_terminal()
}

/// The terminal's columns and lines.
pub fn size() -> [usize; 2] {
    let variable =
        |name: &str, usual| std::env::var(name).ok().and_then(|value| value.parse().ok()).unwrap_or(usual);
    match terminal_size::terminal_size_of(io::stdout()) {
        Some((columns, lines)) => [columns.0.into(), lines.0.into()],
        None => [variable("COLUMNS", 80), variable("LINES", 24)],
    }
}

/// Writes bytes to standard output, and flushes it.
pub fn write(bytes: &[u8]) -> io::Result<()> {
    let mut output = io::stdout();
    above_status(|| output.write_all(bytes).and_then(|()| output.flush()))
}
