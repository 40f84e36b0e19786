//! What a live scanner shows its user: each symbol once, and a hint while nothing reads.

use std::time::Duration;

use super::Tracker;
use super::novelty::Novelty;
use crate::decoder::Decoder;
use crate::pixels::ImageView;
use crate::result::{Cause, Decoded, Report};

/// A frame with a lower mean shade than this is too dark to show a symbol.
const DARK_FRAME: usize = 35;

/// A [`Tracker`] that also tells which symbols are new.
pub struct Watcher {
    tracker: Tracker,
    novelty: Novelty,
    frames: u64,
}

/// What one frame showed.
#[derive(Debug)]
#[non_exhaustive]
pub struct Watched {
    /// The frames read before this one.
    pub number: u64,
    /// The symbols that have come into view with this frame.
    pub new: Vec<Decoded>,
    /// Everything in the frame.
    pub report: Report,
    /// What the user could do better, if nothing was read.
    pub hint: Option<&'static str>,
}

impl std::fmt::Debug for Watcher {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Watcher").field("tracker", &self.tracker).finish_non_exhaustive()
    }
}

impl Watcher {
    /// A watcher that has seen nothing yet.
    pub fn new(decoder: Decoder) -> Self {
        Watcher { tracker: Tracker::new(decoder), novelty: Novelty::default(), frames: 0 }
    }

    /// As [`Tracker::note_skipped_frames`].
    pub fn note_skipped_frames(&mut self) {
        self.tracker.note_skipped_frames();
    }

    /// As [`Tracker::set_share`].
    pub fn set_share(&mut self, index: usize, count: usize) {
        self.tracker.set_share(index, count);
    }

    /// Reads the next frame, which was taken at `time` on any steady clock.
    pub fn watch(&mut self, frame: &ImageView, time: Duration) -> Watched {
        let (number, report) = (self.frames, self.tracker.inspect(frame));
        self.frames += 1;
        Watched { number, new: self.novelty.sift(&report, number, time), hint: hint(frame, &report), report }
    }
}

fn hint(frame: &ImageView, report: &Report) -> Option<&'static str> {
    if !report.symbols.is_empty() {
        return None;
    }
    let thumbnail = frame.to_rgb(16, 12);
    let is_dark =
        thumbnail.iter().map(|&shade| usize::from(shade)).sum::<usize>() < DARK_FRAME * thumbnail.len();
    Some(match report.failures.first().map(|failure| failure.cause).or(is_dark.then_some(Cause::TooDark))? {
        Cause::TooSmall => "Move closer",
        Cause::Blurred => "Hold steadier, or move back until it is in focus",
        Cause::TooDark => "More light",
        Cause::CutOff => "Show the whole symbol",
        Cause::NoColor => "This symbol needs a colour camera",
        _ => "Hold it flat and steady, away from glare",
    })
}
