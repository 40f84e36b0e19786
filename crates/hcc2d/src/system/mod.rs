//! Reading that needs an operating system: paths, threads and other programs.

mod batch;
mod converter;
#[cfg(feature = "live")]
mod film;
#[cfg(feature = "documents")]
mod helper;
mod input;
mod job;
mod memory;
mod process;
#[cfg(feature = "live")]
mod video;

#[cfg(all(feature = "documents", feature = "bindings"))]
pub use self::helper::serve_as_helper;
pub use self::input::Input;
pub(crate) use self::input::is_picture;
pub use self::job::{read, serve_if_helper};
