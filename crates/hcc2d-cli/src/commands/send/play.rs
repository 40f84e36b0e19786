//! A transfer as a loop of screens at a steady rate.

use std::sync::atomic::Ordering;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use hcc2d::live::Screen;
use hcc2d::{Broadcast, Mosaic, Style};

use super::SendArgs;
use crate::interrupt;
use crate::output::console;
use crate::output::problem::Problem;

/// The window's size at most, unless --scale says otherwise. It fits a 1080p screen with its bars.
const WINDOW_PIXELS: [usize; 2] = [1880, 960];

/// Screens that are made ahead, on another thread, so that a slow one does not break the rhythm.
const AHEAD: usize = 4;

/// Somewhere to show screens.
pub trait Stage {
    fn show(&mut self, screen: &Mosaic) -> Result<(), Problem>;

    /// Whether the user has closed it.
    fn is_dismissed(&mut self) -> bool {
        false
    }
}

pub fn play<S: Stage>(
    args: &SendArgs,
    broadcast: &Broadcast,
    open: impl FnOnce() -> Result<S, Problem>,
) -> Result<(), Problem> {
    console::note("warning: the picture flashes, which can harm people who are sensitive to that");
    let count =
        args.passes.map_or(usize::MAX, |passes| broadcast.screen_count().saturating_mul(passes as usize));
    let (stop, period) = (interrupt::flag(), Duration::from_secs(1) / args.screens_per_second());
    let mut stage = open()?;
    let wait_for = |due: Instant, stage: &mut S| loop {
        if stop.load(Ordering::Relaxed) || stage.is_dismissed() {
            return false;
        }
        let Some(left) = due.checked_duration_since(Instant::now()) else { return true };
        std::thread::sleep(left.min(Duration::from_millis(20)));
    };
    std::thread::scope(|scope| {
        let (sender, screens) = mpsc::sync_channel(AHEAD);
        scope.spawn(move || (0..count).try_for_each(|number| sender.send(broadcast.screen(number)).ok()));
        let mut due = Instant::now();
        for screen in screens {
            if !wait_for(due, &mut stage) {
                return Ok(());
            }
            let shown = Instant::now();
            stage.show(&screen?)?;
            // Times are counted from the plan, so the rate does not drift. After a stall, no screen is rushed.
            due = (due + period).max(shown + period / 2);
        }
        wait_for(due, &mut stage);
        Ok(())
    })
}

pub struct Window {
    screen: Screen,
    /// One pixel for each module.
    style: Style,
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
        Ok(Window { screen: opened.map_err(|error| Problem::new(error).help(help))?, style })
    }
}

impl Stage for Window {
    fn show(&mut self, screen: &Mosaic) -> Result<(), Problem> {
        let modules = screen.to_pixels(&self.style)?;
        self.screen.show(modules.width, &modules.rgb).map_err(Problem::new)
    }

    fn is_dismissed(&mut self) -> bool {
        self.screen.is_dismissed()
    }
}
