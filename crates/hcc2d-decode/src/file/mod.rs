//! Searches the pages that `hcc2d-picture` gives.

mod pages;
mod picture;
mod texture;

pub use self::pages::{Pictures, memory_needed, pages};
pub use self::picture::Picture;
