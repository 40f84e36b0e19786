//! Reads a series of frames, where each can learn from those before it.

mod band;
mod glimpse;
mod learnt;
mod novelty;
mod pace;
mod stack;
mod track;
mod tracker;
mod watcher;
mod window;

pub use self::tracker::Tracker;
pub use self::watcher::{Watched, Watcher};
