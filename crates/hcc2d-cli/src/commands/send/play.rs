//! A transfer as a loop of screens at a steady rate, which the keys can change.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use hcc2d::{Broadcast, Ladder, Mosaic};

use super::SendArgs;
use crate::interrupt;
use crate::output::console;
use crate::output::problem::Problem;

/// Screens that are made ahead, on another thread, so that a slow one does not break the rhythm.
const AHEAD: usize = 4;

/// How often the keys are looked at between two screens.
const POLL: Duration = Duration::from_millis(20);

/// How long the name of a new speed is shown. The text lies in the symbols' margin, and so should not stay.
const CAPTION_TIME: Duration = Duration::from_secs(2);

/// What the user has asked for with a key.
pub enum Command {
    Faster,
    Slower,
    /// Pauses, or goes on after a pause.
    Pause,
    Stop,
}

/// Somewhere to show screens.
pub trait Stage {
    /// The speeds that fit here.
    fn ladder(&self, broadcast: &Broadcast) -> Ladder;

    fn show(&mut self, screen: &Mosaic, caption: &str) -> Result<(), Problem>;

    fn next_command(&mut self) -> Option<Command>;
}

pub fn play<S: Stage>(
    args: &SendArgs,
    broadcast: &Broadcast,
    open: impl FnOnce() -> Result<S, Problem>,
) -> Result<(), Problem> {
    console::note("warning: the picture flashes, which can harm people who are sensitive to that");
    console::remark("Up and Down change the speed, Space pauses, and Esc stops");
    let pass = broadcast.screen_count() * broadcast.symbols_per_screen();
    let end = args.passes.map_or(usize::MAX, |passes| pass.saturating_mul(passes as usize));
    let (stop, stage) = (interrupt::flag(), open()?);
    let ladder = stage.ladder(broadcast);
    let mut player =
        Player { stage, stop, step: ladder.start, ladder: &ladder, shown: 0, latest: None, changed: None };
    while player.play_until_change(end)? == Turn::Changed {}
    Ok(())
}

#[derive(PartialEq)]
enum Turn {
    /// It is time for the next screen.
    Due,
    Changed,
    Over,
}

struct Player<'a, S> {
    stage: S,
    stop: Arc<AtomicBool>,
    ladder: &'a Ladder,
    step: usize,
    /// The symbols so far, at all speeds. A new speed goes on from here, so that none is left out or shown twice.
    shown: usize,
    latest: Option<Mosaic>,
    /// When the speed was last changed.
    changed: Option<Instant>,
}

impl<S: Stage> Player<'_, S> {
    fn play_until_change(&mut self, end: usize) -> Result<Turn, Problem> {
        let broadcast = &self.ladder.steps[self.step].broadcast;
        let (tiles, period) =
            (broadcast.symbols_per_screen(), Duration::from_secs(1) / broadcast.screens_per_second());
        let mut starts = (self.shown..end).step_by(tiles);
        std::thread::scope(|scope| {
            let (sender, screens) = mpsc::sync_channel(AHEAD);
            scope.spawn(move || starts.try_for_each(|start| sender.send(broadcast.screen_after(start)).ok()));
            let mut due = Instant::now();
            for screen in screens {
                match self.wait_until(due)? {
                    Turn::Due => {}
                    other => return Ok(other),
                }
                let now = Instant::now();
                (self.latest, self.shown) = (Some(screen?), self.shown + tiles);
                self.draw(false)?;
                // Times are counted from the plan, so the rate does not drift. After a stall, no screen is rushed.
                due = (due + period).max(now + period / 2);
            }
            self.wait_until(due).map(|_| Turn::Over)
        })
    }

    /// Handles the keys while it waits. A change of speed also ends a pause.
    fn wait_until(&mut self, due: Instant) -> Result<Turn, Problem> {
        let mut is_paused = false;
        while !self.stop.load(Ordering::Relaxed) {
            match self.stage.next_command() {
                Some(Command::Stop) => break,
                Some(Command::Faster) => {
                    return Ok(self.change_to((self.step + 1).min(self.ladder.steps.len() - 1)));
                }
                Some(Command::Slower) => return Ok(self.change_to(self.step.saturating_sub(1))),
                Some(Command::Pause) => {
                    is_paused = !is_paused;
                    self.draw(is_paused)?;
                }
                None if is_paused => std::thread::sleep(POLL),
                None => match due.checked_duration_since(Instant::now()) {
                    Some(left) => std::thread::sleep(left.min(POLL)),
                    None => return Ok(Turn::Due),
                },
            }
        }
        Ok(Turn::Over)
    }

    fn change_to(&mut self, step: usize) -> Turn {
        (self.step, self.changed) = (step, Some(Instant::now()));
        Turn::Changed
    }

    fn draw(&mut self, is_paused: bool) -> Result<(), Problem> {
        let caption = match self.changed {
            _ if is_paused => "Paused: Space goes on",
            Some(time) if time.elapsed() < CAPTION_TIME => &self.ladder.steps[self.step].description,
            _ => "",
        };
        self.latest.iter().try_for_each(|screen| self.stage.show(screen, caption))
    }
}
