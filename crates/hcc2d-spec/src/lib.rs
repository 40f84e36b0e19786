//! What the HCC2D, QR and Han Xin standards say. No pixels, no I/O.
//!
//! ```
//! use hcc2d_spec::{EcLevel, Mode, Version};
//!
//! let largest = Version::new(Mode::Hcc2d8, 40)?;
//! assert_eq!(largest.side(), 177);
//! assert_eq!(largest.capacity(EcLevel::L), 8865);
//! # Ok::<(), hcc2d_spec::ParameterError>(())
//! ```
//!
//! The documented items are the public interface. The hidden modules are plumbing for the other
//! `hcc2d` crates, and change with them.

mod capacity;
mod container;
mod mode;
mod palette;
mod version;

#[doc(hidden)]
pub mod bits;
#[doc(hidden)]
pub mod block;
#[doc(hidden)]
pub mod blocks;
#[doc(hidden)]
pub mod charset;
#[doc(hidden)]
pub mod galois;
#[doc(hidden)]
pub mod hanxin;
#[doc(hidden)]
pub mod header;
#[doc(hidden)]
pub mod layout;
#[doc(hidden)]
pub mod placement;
#[doc(hidden)]
pub mod qr;
#[doc(hidden)]
pub mod reed_solomon;
#[doc(hidden)]
pub mod zlib;

pub use charset::Charset;
pub use container::{ContainerError, NamedFile};
#[doc(hidden)]
pub use mode::Family;
pub use mode::{EcLevel, Mode, ParameterError};
pub use palette::{Palette, PaletteError};
pub use version::{Mask, Version};
