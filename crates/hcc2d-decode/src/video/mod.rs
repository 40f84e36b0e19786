//! Reads a run of frames, where each can learn from those before it.

mod band;
mod glimpse;
mod novelty;
mod pace;
mod run;
mod seam;
mod stack;
mod stitch;
mod track;
mod tracker;
mod watcher;
mod window;

pub use self::tracker::Tracker;
pub use self::watcher::{Watched, Watcher};
