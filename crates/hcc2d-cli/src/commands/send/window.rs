//! A window as the screen.

use hcc2d::live::{Key, Screen};
use hcc2d::{Broadcast, Ladder, Mosaic, Style};

use super::SendArgs;
use super::play::{Command, Stage};
use crate::output::problem::Problem;

/// The window's largest size, unless --scale says otherwise. It fits a 1080p screen with its title and task bars.
const WINDOW_PIXELS: [usize; 2] = [1880, 960];

pub struct Window {
    screen: Screen,
    /// One pixel for each module.
    style: Style,
    /// The window's size in pixels when it was opened.
    size: Option<[usize; 2]>,
}

impl Window {
    pub fn open(args: &SendArgs, broadcast: &Broadcast) -> Result<Window, Problem> {
        let style = args.screen_style().scale(1);
        let modules = broadcast.screen(0)?.to_pixels(&style)?;
        let fitting = (WINDOW_PIXELS[0] / modules.width).min(WINDOW_PIXELS[1] / modules.height).max(1);
        let scale = args.scale.map_or(fitting, |scale| scale as usize);
        let [width, height] =
            [modules.width, modules.height].map(|count| u16::try_from(count * scale).unwrap_or(u16::MAX));
        let title = "hcc2d send";
        let opened = if args.is_fullscreen() {
            Screen::open_full(title)
        } else {
            Screen::open_sized(title, width, height)
        };
        let help = "--terminal, --gif FILE, --frames DIR and --pdf FILE need no window";
        let size =
            if args.is_fullscreen() { args.screen_size() } else { Some([width.into(), height.into()]) };
        Ok(Window { screen: opened.map_err(|error| Problem::new(error).help(help))?, style, size })
    }
}

impl Stage for Window {
    fn ladder(&self, broadcast: &Broadcast) -> Ladder {
        Ladder::new(broadcast, self.size, |_| true)
    }

    fn show(&mut self, screen: &Mosaic, caption: &str) -> Result<(), Problem> {
        let modules = screen.to_pixels(&self.style)?;
        self.screen.show_captioned(modules.width, &modules.rgb, caption).map_err(Problem::new)
    }

    fn next_command(&mut self) -> Option<Command> {
        if self.screen.is_dismissed() {
            return Some(Command::Stop);
        }
        match self.screen.next_key()? {
            Key::Up => Some(Command::Faster),
            Key::Down => Some(Command::Slower),
            Key::Space => Some(Command::Pause),
            _ => None,
        }
    }
}
