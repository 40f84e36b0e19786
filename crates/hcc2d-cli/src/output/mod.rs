//! Where results go: the terminal, pipes, files and folders.

pub mod console;
pub mod delivery;
pub mod json;
pub mod problem;
pub mod saving;
