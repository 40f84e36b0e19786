//! A terminal as the screen, for a machine that is reached only by ssh.

use std::time::Duration;

use crossterm::event::{self, KeyCode, KeyModifiers};
use hcc2d::{Broadcast, Ladder, Mode, Mosaic, SendOptions, Speed, Style, Version};

use super::SendArgs;
use super::play::{Command, Stage};
use crate::interrupt;
use crate::output::problem::Problem;
use crate::output::{console, saving};

/// A terminal has little room, and our reader needs no wider quiet zone.
const QUIET_ZONE: usize = 2;

/// Below this, a shard's header would take most of a symbol.
const MIN_CAPACITY: usize = 150;

/// Escape codes that enter the alternate screen, with no cursor and no wrapping, and that leave it.
const ENTER: &str = "\x1B[?1049h\x1B[?25l\x1B[?7l";
const LEAVE: &str = "\x1B[0m\x1B[?7h\x1B[?25h\x1B[?1049l";

/// Escape codes for synchronised output, which shows all between them at once. The first also goes to the top left.
const BEGIN_SCREEN: &str = "\x1B[?2026h\x1B[H";
const END_SCREEN: &str = "\x1B[?2026l";
const WIPE: &str = "\x1B[2J";

/// The columns and lines that `tiles` symbols of a version take. A character is one module wide and two high.
fn needed(version: Version, tiles: [usize; 2]) -> [usize; 2] {
    let pitch = version.side() + 2 * usize::from(version.mode().is_colored()) + QUIET_ZONE;
    let [across, down] = tiles.map(|count| count.saturating_mul(pitch).saturating_add(QUIET_ZONE));
    [across, down.div_ceil(2)]
}

fn fits([across, down]: [usize; 2]) -> bool {
    let [columns, lines] = console::size();
    across <= columns && down <= lines
}

/// The largest version that the terminal shows whole, or the one that was asked for if it does.
pub fn fitting_version(options: &SendOptions, args: &SendArgs) -> Result<u8, Problem> {
    // The slow speeds are for a poor camera, so they keep their low version even in a large terminal.
    let limit = if matches!(args.speed(), Speed::Plain | Speed::Careful) { options.version } else { u8::MAX };
    let versions: Vec<Version> = match args.version {
        Some(number) => vec![Version::new(options.mode, number)?],
        None => Version::all(options.mode)
            .filter(|version| version.capacity(options.ec_level) >= MIN_CAPACITY && version.number() <= limit)
            .collect(),
    };
    let fitting = versions.iter().rfind(|&&version| fits(needed(version, options.tiles)));
    fitting.map(|version| version.number()).ok_or_else(|| {
        let smallest = versions.first().copied().unwrap_or(Version::largest(options.mode));
        let ([across, down], [columns, lines]) = (needed(smallest, options.tiles), console::size());
        Problem::new(format!(
            "the symbols need a terminal of {across}x{down} characters, and this one has {columns}x{lines}"
        ))
        .help("enlarge the window, or choose a smaller font")
    })
}

pub struct Terminal {
    style: Style,
    has_keys: bool,
    /// The length of the last screen's caption, and its symbols' version. If either changes, the terminal is wiped.
    last: Option<(usize, Version)>,
}

impl Terminal {
    pub fn open(style: Style) -> Result<Terminal, Problem> {
        saving::print(ENTER)?;
        let has_keys = console::is_terminal() && crossterm::terminal::enable_raw_mode().is_ok();
        Ok(Terminal { style: style.quiet_zone(QUIET_ZONE as u32), has_keys, last: None })
    }
}

impl Stage for Terminal {
    fn ladder(&self, broadcast: &Broadcast) -> Ladder {
        // In a terminal each speed shows only one symbol, so `screen` would be slow and yet the hardest to read.
        let is_usable = |version: Version| version.mode() != Mode::Color16 && fits(needed(version, [1, 1]));
        let is_step = |step: &Broadcast| step.symbol(0).is_ok_and(|symbol| is_usable(symbol.version()));
        Ladder::new(broadcast, Some([0, 0]), is_step)
    }

    fn show(&mut self, screen: &Mosaic, caption: &str) -> Result<(), Problem> {
        let now = screen.symbols().first().map(|symbol| (caption.len(), symbol.version()));
        let wipe = if std::mem::replace(&mut self.last, now) == now { "" } else { WIPE };
        // A line break after the last line would scroll. In raw mode, a line feed alone does not return to the
        // left edge.
        let line_break = if self.has_keys { "\r\n" } else { "\n" };
        let symbols = screen.to_terminal(&self.style)?.trim_end_matches('\n').replace('\n', line_break);
        let caption = if caption.is_empty() {
            String::new()
        } else {
            format!("\x1B[{};1H{caption}", console::size()[1])
        };
        saving::print([BEGIN_SCREEN, wipe, &symbols, &caption, END_SCREEN].concat())
    }

    fn next_command(&mut self) -> Option<Command> {
        while self.has_keys && event::poll(Duration::ZERO).ok()? {
            let Some(key) = event::read().ok()?.as_key_press_event() else { continue };
            match key.code {
                KeyCode::Up => return Some(Command::Faster),
                KeyCode::Down => return Some(Command::Slower),
                KeyCode::Char(' ') => return Some(Command::Pause),
                KeyCode::Esc => return Some(Command::Stop),
                // In raw mode, the terminal sends no signal for Ctrl-C.
                KeyCode::Char('c') if key.modifiers.contains(KeyModifiers::CONTROL) => {
                    interrupt::note_ctrl_c()
                }
                _ => {}
            }
        }
        None
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // These fail only if the terminal has gone.
        let _ = (crossterm::terminal::disable_raw_mode(), saving::print(LEAVE));
    }
}
