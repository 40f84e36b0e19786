//! What cameras, videos and frames of the caller's own have in common.

use std::time::Duration;

use crate::{Frame, SourceError};

/// What waiting for a frame gave.
pub(crate) enum Arrival {
    /// With its time since the first frame.
    Frame(Frame, Duration),
    NotYet,
    End,
}

pub(crate) trait Feed {
    /// Returns within about `patience`, so that the caller can mind its window and its deadline.
    fn wait(&mut self, patience: Duration) -> Result<Arrival, SourceError>;

    /// Whether frames were dropped since the last call, because nobody took them in time.
    fn has_skipped(&mut self) -> bool {
        false
    }
}

pub(crate) fn frame_time(number: usize, per_second: f64) -> Duration {
    Duration::try_from_secs_f64(number as f64 / per_second).unwrap_or_default()
}
